//! The page being written, and what it has established so far. Each quantity is derived once, when first needed.

use super::element::Element;
use super::standard::{Standards, pieces};
use super::{Block, Chain, Frame};
use crate::algebra::{Domain, Exact, Tidier};
use crate::math::{Expr, Name, Prose, Relation};
use crate::shape::{Coord, Method, Placed, Quantity, Section, Sweep, Symmetry, Wanted};
use crate::syntax::Outcome;
use foldhash::HashMap;
use std::rc::Rc;

/// A result with more symbols and numbers than this goes by its name in later lines.
pub const BRIEF: usize = 16;
/// And beyond this it is given through named parts.
pub const LONG: usize = 36;

#[derive(Clone)]
pub struct Known {
    pub name: Name,
    /// Of length.
    pub power: i32,
    /// Left out where it would be enormous.
    pub exact: Option<Exact>,
    /// In the declared symbols.
    pub general: Expr,
    /// As the page gives it.
    pub shown: Expr,
    /// What stands for it in later lines.
    pub brief: Expr,
}

impl Known {
    pub fn symbol(&self) -> Expr {
        Expr::from(&self.name)
    }

    pub fn is_zero(&self) -> bool {
        self.general.is_zero()
    }
}

/// The whole shape, or one part in its own axes.
pub struct Subject {
    pub placed: Placed,
    /// The part's number, where there are several.
    pub number: Option<usize>,
    pub symmetry: Option<Symmetry>,
    /// The subject as strips that follow each other along x, and along y, once that has been tried.
    pub strips: [Option<Option<Rc<Sweep>>>; 2],
    pub is_introduced: bool,
}

pub const WHOLE: usize = 0;

pub struct Sheet<'a> {
    pub section: &'a Section,
    pub domain: &'a Domain,
    pub tidier: &'a Tidier<'a>,
    pub wanted: &'a [Wanted],
    pub pieces: Vec<Placed>,
    pub standards: Standards,
    pub subjects: Vec<Subject>,
    pub blocks: Vec<Block>,
    pub known: HashMap<(usize, Quantity), Known>,
    /// Every name that the page has given a value, results and helpers alike.
    pub named: HashMap<Name, Known>,
    pub meanings: Vec<(Name, usize, Quantity)>,
    /// The elements described so far, and for each where its figure goes.
    pub elements: Vec<(Element, usize)>,
    pub element_method: Option<Method>,
    pub route_method: Option<Method>,
    pub mohr_at: Option<usize>,
    pub has_parts_table: bool,
    heading: String,
    working_on: String,
}

/// A chain being written. A note ends it, and it starts again after the note.
pub struct Working {
    pub name: Name,
    pub frame: Frame,
    pub lines: Vec<Expr>,
}

impl Working {
    pub fn new(name: &Name, solid: usize) -> Working {
        Working { name: name.clone(), frame: Frame { solid, ..Frame::default() }, lines: Vec::new() }
    }

    /// Adds a line, unless it would read just as the one before does.
    pub fn line(&mut self, expr: Expr) {
        if !self.lines.last().is_some_and(|last| crate::math::print::latex::reads_alike(last, &expr))
            && expr != Expr::from(&self.name)
        {
            self.lines.push(expr);
        }
    }
}

impl<'a> Sheet<'a> {
    pub fn new(section: &'a Section, tidier: &'a Tidier<'a>, wanted: &'a [Wanted]) -> Sheet<'a> {
        let mut sheet = Sheet {
            section,
            domain: &section.domain,
            tidier,
            wanted,
            pieces: pieces(section),
            standards: Standards::default(),
            subjects: Vec::new(),
            blocks: Vec::new(),
            known: HashMap::default(),
            named: HashMap::default(),
            meanings: Vec::new(),
            elements: Vec::new(),
            element_method: None,
            route_method: None,
            mohr_at: None,
            has_parts_table: false,
            heading: String::new(),
            working_on: String::new(),
        };
        sheet.add_subject(section.whole.clone(), None);
        sheet
    }

    pub fn add_subject(&mut self, placed: Placed, number: Option<usize>) -> usize {
        self.subjects.push(Subject { placed, number, symmetry: None, strips: [None, None], is_introduced: false });
        self.subjects.len() - 1
    }

    pub fn leaves(&self, subject: usize) -> &[Placed] {
        if subject == WHOLE { &self.section.leaves } else { std::slice::from_ref(&self.subjects[subject].placed) }
    }

    pub fn symmetry(&mut self, subject: usize) -> Symmetry {
        let found = self.subjects[subject]
            .symmetry
            .unwrap_or_else(|| self.section.symmetry(&self.subjects[subject].placed.solid, self.leaves(subject)));
        *self.subjects[subject].symmetry.insert(found)
    }

    /// Whether the subject is its own image in a line on which `coord` is constant.
    pub fn is_symmetric(&mut self, subject: usize, coord: Coord) -> bool {
        self.symmetry(subject).mirrors[coord]
    }

    pub fn is_wanted(&self, quantity: &Quantity) -> bool {
        self.wanted.iter().any(|wanted| wanted.quantity == *quantity)
    }

    pub fn need(&mut self, quantity: &Quantity) -> Outcome<Known> {
        self.need_of(WHOLE, quantity)
    }

    pub fn need_of(&mut self, subject: usize, quantity: &Quantity) -> Outcome<Known> {
        let key = (subject, quantity.clone());
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        let known = self.derive(subject, quantity)?;
        self.known.insert(key, known.clone());
        Ok(known)
    }

    /// The name of a quantity on this page. A part's has its number, or a prime.
    pub fn name_of(&mut self, subject: usize, quantity: &Quantity) -> Name {
        if let Some((name, ..)) = self.meanings.iter().find(|(_, s, q)| *s == subject && q == quantity) {
            return name.clone();
        }
        let plain = quantity.symbol();
        let is_placed = matches!(quantity, Quantity::Area);
        let preferred = match self.subjects[subject].number {
            _ if subject == WHOLE => plain.to_string(),
            Some(number) => format!("{plain}_{number}{}", if is_placed { "" } else { "'" }),
            None if is_placed => plain.to_string(),
            None => format!("{plain}'"),
        };
        let others: Vec<Name> =
            self.meanings.iter().filter(|(_, _, q)| q != quantity).map(|(name, ..)| name.clone()).collect();
        let name = self.domain.fresh(&[&preferred], &others);
        self.meanings.push((name.clone(), subject, quantity.clone()));
        name
    }

    /// Opens the part of the page for a quantity whose ingredients are all known.
    pub fn begin(&mut self, subject: usize, quantity: &Quantity) -> Working {
        let heading = match (self.subjects[subject].number, quantity) {
            (Some(number), _) => format!("Part {number}, in its own axes"),
            (_, Quantity::Area) if !self.is_composite() => "Area".into(),
            (_, Quantity::Area) if self.wanted.iter().all(|w| w.quantity == Quantity::Area) => "Area".into(),
            (_, Quantity::Area | Quantity::First(_) | Quantity::Centroid(_)) if self.is_composite() => {
                "Area and centroid".into()
            }
            (_, Quantity::First(_) | Quantity::Centroid(_)) => "Centroid".into(),
            (_, Quantity::Gyration(_)) => "Radii of gyration".into(),
            (_, Quantity::Principal(_) | Quantity::PrincipalAngle) => "Principal axes".into(),
            (_, Quantity::Modulus(..)) => "Elastic section moduli".into(),
            (_, Quantity::Second(_)) if subject != WHOLE => quantity.description().replace("the ", "its own "),
            _ => quantity.description(),
        };
        self.heading(&heading);
        self.working_on = quantity.key();
        Working::new(&self.name_of(subject, quantity), subject)
    }

    pub fn heading(&mut self, heading: &str) {
        if self.heading != heading {
            self.heading = heading.into();
            self.blocks.push(Block::Heading(heading.into()));
        }
    }

    /// Sentences run on into one paragraph until mathematics comes between them.
    pub fn say(&mut self, sentence: Prose) {
        match self.blocks.iter_mut().rev().find(|block| !matches!(block, Block::Claim(_))) {
            _ if sentence.is_empty() => {}
            Some(Block::Paragraph(paragraph)) => paragraph.sentence(sentence),
            _ => self.blocks.push(Block::Paragraph(sentence)),
        }
    }

    pub fn chain(&self, left: Expr, lines: Vec<Expr>, frame: Frame) -> Chain {
        let rounded: Vec<bool> = lines.iter().map(Expr::has_rounded_numbers).collect();
        let relation = |index: usize| {
            if rounded[index] || (index > 0 && rounded[index - 1]) { Relation::About } else { Relation::Equal }
        };
        let lines = lines.into_iter().enumerate().map(|(index, line)| (relation(index), line)).collect();
        Chain {
            left,
            lines,
            boxed: None,
            quantity: self.working_on.clone(),
            frame: frame.into(),
            stands_for: None,
            is_particular: false,
        }
    }

    pub fn flush(&mut self, working: &mut Working, boxed: Option<usize>) {
        if !working.lines.is_empty() {
            let chain =
                self.chain(Expr::from(&working.name), std::mem::take(&mut working.lines), working.frame.clone());
            self.blocks.push(Block::Chain(Chain { boxed, ..chain }));
        }
    }

    pub fn work_towards(&mut self, key: &str) {
        self.working_on = key.into();
    }

    /// A letter for a family of indexed names, none of which is like one of the user's.
    pub fn family(&self, preferred: &[&str]) -> impl Fn(&str) -> Name + use<> {
        let is_taken = |letter: &str| {
            let indexed = |name: &Name| {
                name.spelling().base == letter
                    && name.spelling().subscripts.first().is_some_and(|s| {
                        s.len() == 1 && "ij".contains(s) || s.starts_with(|c: char| c.is_ascii_digit())
                    })
            };
            self.domain.names().iter().chain(self.section.lets.iter().map(|(name, _)| name)).any(indexed)
        };
        let (letter, prime) = preferred
            .iter()
            .find(|letter| !is_taken(letter))
            .map_or((preferred[0].to_string(), "''"), |letter| (letter.to_string(), ""));
        move |index: &str| Name::new(&format!("{letter}_{index}{prime}"))
    }
}
