//! Gives each right-hand side its verdict.

use super::chains::Side;
use super::choices::Choices;
use super::ledger::{Ledger, Meaning, World, Written};
use super::precedence::differentials;
use super::rounding::{Rounding, written_numbers};
use super::samples::{Agreement, Amount, CALLS_PER_SIDE, constant};
use super::tokens::{Read, readings};
use super::truth::Truth;
use super::{Step, Verdict, names};
use crate::math::{Expr, Name};
use crate::shape::Quantity;

const MAX_MEANINGS: usize = 64;

/// A side that has been marked.
#[derive(Clone)]
pub struct Past {
    pub read: Expr,
    /// With the values last written for its names.
    pub written: Written,
    pub is_true: bool,
}

#[derive(Default)]
pub struct Chain {
    pub left: Option<Expr>,
    /// What the chain is worth, if that is known yet: one value for each thing that it may mean.
    pub targets: Vec<Meaning>,
    pub history: Vec<Past>,
    /// It gives a name its value, or a new one.
    pub defines: bool,
    pub has_slip: bool,
}

pub struct Marker<'a> {
    pub ledger: Ledger<'a>,
    pub rounding: Rounding,
    /// The line of a definition of dA that nothing has used yet.
    pub unused_element: Option<usize>,
    last_left: Option<Expr>,
}

pub fn mark(sides: &[Side], truth: Option<&Truth>, text: &str) -> Vec<Step> {
    let mut marker = Marker { ledger: Ledger::new(truth), rounding: Rounding::default(), unused_element: None, last_left: None };
    let bare = text.to_lowercase().replace(['_', '{', '}'], "");
    marker.ledger.lexicon.speaks_of_principal_axes = ["principal", "ixy", "thetap", "θp", "mohr"].iter().any(|word| bare.contains(word));
    if let Some(truth) = truth {
        let given = truth.symbols.iter().map(|(_, row)| Amount::from(*row)).filter(Amount::is_fixed);
        marker.rounding.exact.extend(given.map(|amount| amount.mid()));
        let usual = Quantity::all(&truth.section.definition.axis_names()).into_iter().filter(|quantity| !matches!(quantity, Quantity::Modulus(..)));
        marker.rounding.known.extend(usual.map(|quantity| Amount::from(truth.quantity(&quantity))).filter(Amount::is_fixed).map(|amount| amount.mid()));
    }
    let mut steps: Vec<Step> = sides.chunk_by(|a, b| a.chain == b.chain).flat_map(|chain| marker.chain(chain)).collect();
    steps.sort_by_key(|step| step.span.range.start);
    steps
}

fn plain(value: Expr) -> Meaning {
    Meaning { value, quantity: None, note: None }
}

impl Marker<'_> {
    fn read(&mut self, side: &Side, has_differentials: bool) -> Read<Vec<Expr>> {
        if side.is_cut_off {
            return Err("the mark that closes this mathematics is missing".into());
        }
        let all = readings(&side.text, &self.ledger.lexicon, has_differentials)?;
        all[0].each(&mut |node| match node {
            Expr::Measured(_, unit, _) if unit.is_length() => drop(self.ledger.unit.get_or_insert(*unit)),
            Expr::Integral(b) => {
                self.ledger.lexicon.integrated.retain(|var| *var != b.var);
                self.ledger.lexicon.integrated.insert(0, b.var.clone());
            }
            _ => {}
        });
        Ok(all)
    }

    /// A left side may be a name of the user's own making, or end a sentence.
    fn read_left(&mut self, side: &Side) -> Read<Vec<Expr>> {
        let text = side.text.rsplit(':').next().unwrap_or_default().trim();
        let text = text.split_once([' ']).filter(|(label, _)| label.len() < 5 && label.ends_with([')', '.']) && !label.contains(['^', '_']) && label.chars().filter(|c| c.is_alphanumeric()).count() <= 2 && !label.contains(['+', '-'])).map_or(text, |(_, rest)| rest);
        let lexicon = &self.ledger.lexicon;
        let is_differential = text.starts_with(['d', 'ⅆ']) && readings(text, lexicon, true).is_ok_and(|all| matches!(all[0], Expr::Differential(_)));
        let is_word = |text: &str| text.len() > 1 && text.starts_with(char::is_alphabetic) && text.chars().all(|c| c.is_ascii_alphanumeric() || "_{} ".contains(c));
        let is_all_known = |all: &Vec<Expr>| all[0].symbols().iter().all(|name| lexicon.knows(name) || lexicon.is_variable(name)) || matches!(all[0], Expr::Sym(_));
        let whole = readings(text, lexicon, is_differential).and_then(|all| if is_differential || !is_word(text) || is_all_known(&all) || (text.contains(' ') && text.len() < 8) { Ok(all) } else { Err(String::new()) });
        let last_word = || text.rsplit_once(' ').filter(|(before, _)| is_word(before)).and_then(|(_, last)| readings(last, lexicon, false).ok()).filter(|all| matches!(&all[0], Expr::Sym(name) if name.spelling().base.len() == 1 || lexicon.knows(name)));
        let (base, subscript) = text.split_once('_').unwrap_or((text, ""));
        let as_name = || is_word(text).then(|| vec![lexicon.symbol(&names::spelled(base, subscript, 0))]);
        whole.or_else(|why| last_word().or_else(as_name).ok_or(why))
    }

    /// The values of the terms of the line before, which numbers in this one may be roundings of.
    fn nearby(&self, chain: &Chain) -> Vec<f64> {
        let mut values: Vec<&Expr> = chain.targets.iter().map(|target| &target.value).collect();
        chain.history.last().inspect(|past| past.written.value.each(&mut |node| values.extend((node.is_plain() || node.size() < 40).then_some(node))));
        values.into_iter().filter(|value| !matches!(value, Expr::Num(_))).take(200).map(|value| self.ledger.samples.of(value)).filter(Amount::is_fixed).map(|amount| amount.mid()).collect()
    }

    fn open(&mut self, side: &Side, first: Option<&Side>) -> Read<Chain> {
        let all = self.read_left(side)?;
        let (ledger, left) = (&self.ledger, all[0].clone());
        let mut chain = Chain { left: Some(left.clone()), ..Chain::default() };
        let right = first.and_then(|side| readings(&side.text, &ledger.lexicon, true).ok()).map(|mut all| all.swap_remove(0));
        match &left {
            Expr::Differential(_) => chain.defines = true,
            Expr::Sym(name) if !ledger.lexicon.is_symbol(name) && ledger.lexicon.quantities(name).is_empty() => {
                // A fresh calculation, some lines later, uses the name again for something else.
                let is_reused = self.last_left.as_ref() != Some(&left) && !right.is_some_and(|right| right.is_number());
                chain.targets = ledger.meanings(name);
                chain.defines = chain.targets.is_empty() || is_reused || ledger.lexicon.is_variable(name);
            }
            Expr::Sym(name) if !ledger.lexicon.is_symbol(name) => chain.targets = ledger.meanings(name),
            _ => {
                let is_new = |name: &Name| !ledger.is_defined(name) && !right.as_ref().is_some_and(|right| right.mentions(name));
                chain.defines = left.symbols().iter().any(is_new) || ledger.is_general(&left);
                let classified = all.iter().map(|reading| self.rounding.classify(reading, &[], &ledger.samples));
                let values = classified.flat_map(|reading| Choices::all(MAX_MEANINGS, |choices| ledger.resolve(&reading, World::True, choices)));
                chain.targets = if chain.defines { ledger.meanings(&Name::new(&left.to_ascii())) } else { values.flatten().map(plain).collect() };
            }
        }
        let classified = self.rounding.classify(&left, &[], &ledger.samples);
        let written = ledger.usual(&classified, World::Written).filter(|_| !chain.targets.is_empty());
        chain.history.extend(written.map(|value| Past { written: Written { value, slip: ledger.slip_behind(&left) }, read: left, is_true: true }));
        Ok(chain)
    }

    fn chain(&mut self, sides: &[Side]) -> Vec<Step> {
        let (mut chain, mut unread_left) = match self.open(&sides[0], sides.get(1)) {
            Ok(chain) => (chain, None),
            Err(why) => (Chain::default(), Some(why).filter(|_| !sides[0].text.is_empty())),
        };
        let has_differentials = matches!(chain.left, Some(Expr::Differential(_)));
        let mut steps = Vec::new();
        for (index, side) in sides.iter().enumerate().skip(1) {
            let mut step = Step { span: side.span.clone(), verdict: Verdict::Unread, left: chain.left.clone().filter(|_| index == 1), read: None, finding: None, comparison: None, expected: None, advice: None };
            match self.read(side, has_differentials) {
                Ok(all) => self.side(&mut chain, &mut step, &all),
                Err(why) => step.finding = Some(why),
            }
            if let Some(why) = unread_left.take() {
                (step.verdict, step.finding) = (Verdict::Unread, Some(format!("the left side cannot be read: {why}")));
            }
            if let (Some(Expr::OverArea(_)), Some(next), true) = (&step.read, sides.get(index + 1), step.verdict.is_true()) {
                self.check_element(&mut step, next);
            }
            steps.push(step);
        }
        self.close(chain, &sides[0]);
        steps
    }

    /// Every value that the readings of a side may have, with the reading that each comes from.
    pub fn values(&self, classified: &[Expr], is_general: bool) -> Vec<(usize, Expr)> {
        let ledger = &self.ledger;
        let of_reading = |(index, reading): (usize, &Expr)| {
            let one = |choices: &mut Choices| ledger.resolve(&if is_general { ledger.by_convention(reading, choices)? } else { reading.clone() }, World::True, choices);
            Choices::all(if is_general { 4 * MAX_MEANINGS } else { MAX_MEANINGS } / classified.len().min(4), one).into_iter().flatten().map(move |value| (index, value))
        };
        classified.iter().enumerate().flat_map(of_reading).collect()
    }

    /// The closest agreement between any of `values` and any target, with those two.
    fn best(&self, values: &[(usize, Expr)], chain: &Chain) -> (Agreement, usize, usize) {
        let targets: Vec<Amount> = chain.targets.iter().map(|target| self.ledger.samples.of(&target.value)).collect();
        let mut best = (Agreement::Unknown, 0, 0);
        for (reading, value) in values {
            let amount = self.ledger.samples.of(value);
            for (index, target) in targets.iter().enumerate() {
                best = std::cmp::max_by_key((amount.agreement(target), *reading, index), best, |found| found.0);
            }
            if best.0 == Agreement::Exactly {
                break;
            }
        }
        best
    }

    fn side(&mut self, chain: &mut Chain, step: &mut Step, all: &[Expr]) {
        self.ledger.samples.allow(CALLS_PER_SIDE);
        let (ledger, nearby) = (&self.ledger, self.nearby(chain));
        let classified: Vec<Expr> = all.iter().map(|reading| self.rounding.classify(reading, &nearby, &ledger.samples)).collect();
        step.read = Some(all[0].clone());
        let is_general = ledger.is_general(&all[0]);
        let values = if is_general { Vec::new() } else { self.values(&classified, false) };
        let (mut agreement, mut reading, mut target) = self.best(&values, chain);
        let expected_free: Vec<Name> = chain.targets.first().map(|target| ledger.samples.free(&target.value)).unwrap_or_default();
        let free: Vec<Name> = values.first().map(|(_, value)| ledger.samples.free(value)).unwrap_or_default();
        let strangers: Vec<&Name> = free.iter().filter(|name| !expected_free.contains(name)).collect();
        if chain.defines && agreement < Agreement::Roughly || chain.targets.is_empty() {
            (chain.targets, chain.history) = (Vec::new(), Vec::new());
            if values.is_empty() && !is_general {
                return step.finding = Some("it is too large once its names are written out".into());
            }
            chain.targets.extend((0..all.len()).filter_map(|index| values.iter().find(|(own, _)| *own == index)).map(|(_, value)| plain(value.clone())));
            (agreement, reading, target) = (Agreement::Exactly, usize::MAX, 0);
        } else if agreement < Agreement::Roughly && (is_general || !strangers.is_empty()) {
            let mut values = self.values(&classified, true);
            values.retain(|(_, value)| ledger.samples.free(value).is_empty());
            (agreement, reading, target) = self.best(&values, chain);
            if is_general && ledger.truth.is_none() {
                agreement = Agreement::Exactly;
            } else if values.is_empty() || (agreement < Agreement::Roughly && !is_general && !all[0].any(&|node| matches!(node, Expr::Sym(name) if !ledger.lexicon.quantities(name).is_empty()))) {
                return self.undecided(chain, step, &classified[0], strangers.first().copied());
            }
        } else if agreement < Agreement::Roughly && free.is_empty() && expected_free.iter().any(|name| !ledger.lexicon.is_variable(name) || name.as_str() == "t") && !all[0].has_symbols() {
            return self.substituted(chain, step, &classified[0], &expected_free);
        }
        chain.defines = chain.defines && is_general;
        let index = if reading == usize::MAX { 0 } else { reading };
        if agreement == Agreement::Exactly && self.differs_exactly(chain, &all[index]) {
            agreement = Agreement::Differs;
        }
        let written = self.ledger.usual(&classified[index], World::Written).filter(|_| !is_general);
        let slip = match agreement {
            Agreement::Exactly | Agreement::Roughly => {
                step.read = Some(all[index].clone());
                step.verdict = if agreement == Agreement::Exactly { Verdict::Ok } else { Verdict::Rounded };
                if reading != usize::MAX && !is_general {
                    self.pin(chain, step, target);
                }
                self.check_unit(chain, step).or(self.ledger.slip_behind(&all[index]))
            }
            Agreement::Unknown => return step.finding = Some("it has no value: it may divide by zero, take a root of a negative number, or be too hard to evaluate".into()),
            Agreement::Differs => self.judge_false(chain, step, all, &classified),
        };
        chain.has_slip |= !step.verdict.is_true();
        if let (Some(Expr::Rounded(q, _)), Verdict::Ok) = (written_numbers(&all[index]).first().filter(|_| all[index].is_number() && reading != usize::MAX), step.verdict) {
            self.rounding.exact.push(q.to_f64());
        }
        let written = step.read.as_ref().and_then(|read| all.iter().position(|own| own == read)).and_then(|at| self.ledger.usual(&classified[at], World::Written)).filter(|_| written.is_some());
        chain.history.extend(written.map(|value| Past { read: step.read.clone().unwrap_or(Expr::ZERO), written: Written { value, slip }, is_true: step.verdict.is_true() }));
    }

    /// From here on the chain means the one thing that it has just been seen to mean.
    fn pin(&mut self, chain: &mut Chain, step: &mut Step, target: usize) {
        if chain.targets.len() > 1 {
            if let Some(Expr::Sym(name)) = chain.left.as_ref().filter(|_| chain.targets[target].quantity.is_some()) {
                self.ledger.preferred.insert(name.clone(), target);
            }
            step.finding = chain.targets[target].note.as_ref().map(|note| format!("accepted as {note}"));
            chain.targets = vec![chain.targets.swap_remove(target)];
        }
    }

    /// Rational arithmetic sees differences that floats cannot.
    fn differs_exactly(&self, chain: &Chain, side: &Expr) -> bool {
        let domain = crate::algebra::Domain::new(Vec::new(), 1.0, Vec::new());
        let is_arithmetic = |expr: &Expr| !expr.any(&|node| matches!(node, Expr::Sym(_) | Expr::Measured(..) | Expr::Call(..) | Expr::Pi | Expr::E | Expr::Integral(_) | Expr::Bracket(_)));
        let rational = |expr: &Expr| crate::algebra::budget::within(20_000, || domain.scope().exact(&expr.trimmed()).ok()?.rational()).ok().flatten();
        let before = chain.history.last().filter(|past| past.is_true && is_arithmetic(&past.read) && is_arithmetic(side) && written_numbers(side).iter().chain(&written_numbers(&past.read)).all(|n| matches!(n, Expr::Rounded(_, 0))));
        before.and_then(|past| Some((rational(&past.read)?, rational(side)?))).is_some_and(|(a, b)| a != b && (a.to_f64() - b.to_f64()).abs() <= 1e-11 * a.to_f64().abs())
    }

    /// A side with a name that has no value can still be held against the side before it.
    fn undecided(&mut self, chain: &mut Chain, step: &mut Step, side: &Expr, stranger: Option<&Name>) {
        step.finding = Some(match stranger.filter(|name| !name.as_str().starts_with('?')) {
            Some(name) => format!("{} has not been defined{}", Expr::from(name), if self.ledger.truth.is_some() { ", and is not a symbol of the shape" } else { "" }),
            None => "it speaks in general terms that cannot be given values here".into(),
        });
        let Some(value) = self.ledger.usual(side, World::Written).filter(|_| !self.ledger.is_general(side)) else { return };
        if self.ledger.truth.is_none() {
            chain.targets = vec![plain(value.clone())];
        }
        chain.history.push(Past { read: side.clone(), written: Written { value, slip: None }, is_true: false });
    }

    /// Numbers put in for symbols that were never given values are right if some choice of them makes the line so.
    fn substituted(&mut self, chain: &mut Chain, step: &mut Step, side: &Expr, symbols: &[Name]) {
        let Some(value) = self.ledger.usual(side, World::True) else { return };
        let samples = &self.ledger.samples;
        let (amount, read) = (samples.of(&value), step.read.clone().unwrap_or(Expr::ZERO));
        let numbers: Vec<Expr> = written_numbers(&read).into_iter().map(Expr::trimmed).collect();
        let fits = |choices: &mut Choices| {
            let picks: Vec<&Expr> = symbols.iter().filter_map(|_| numbers.get(choices.among(numbers.len()))).collect();
            samples.of(&chain.targets[0].value.substitute(&|name| picks.get(symbols.iter().position(|own| own == name)?).copied().cloned())).matches(&amount)
        };
        if !read.is_number() && chain.targets[0].value.is_plain() && Choices::all(700, fits).contains(&true) {
            step.verdict = Verdict::Ok;
        } else {
            step.finding = Some(format!("numbers are put in for {}, which has been given no value", Expr::from(&symbols[0])));
        }
        chain.targets = vec![plain(value.clone())];
        chain.history.push(Past { read, written: Written { value, slip: None }, is_true: true });
    }

    fn close(&mut self, chain: Chain, left_side: &Side) {
        let (Some(left), Some(last)) = (&chain.left, chain.history.last().filter(|past| Some(&past.read) != chain.left.as_ref())) else { return };
        let ledger = &mut self.ledger;
        ledger.samples.allow(CALLS_PER_SIDE);
        let written = Written { value: ledger.samples.settled(last.written.value.clone()), slip: last.written.slip };
        self.rounding.known.extend(Some(ledger.samples.of(&written.value)).filter(Amount::is_fixed).map(|amount| amount.mid()));
        self.last_left = Some(left.clone());
        let first = chain.targets.first().map(|target| ledger.samples.settled(target.value.clone()));
        let mut ends: Vec<Expr> = first.into_iter().chain(chain.has_slip.then(|| written.value.clone())).collect();
        let unknowns: Vec<Name> = left.symbols().into_iter().filter(|name| !ledger.is_defined(name) && !ends.iter().any(|end| end.mentions(name))).collect();
        let solved = |ledger: &Ledger, name: &Name, world: World, value: &Expr| {
            let equation = ledger.usual(&left.trimmed().with(name, &Expr::sym("#?")), world)?;
            let start = ledger.usual(&name.into(), World::True).map_or(constant(1.0), |value| ledger.samples.of(&value).strict);
            ledger.samples.solve(&equation, &Name::new("#?"), &ledger.samples.of(value), start).map(|amount| ledger.samples.hold(amount))
        };
        let (name, written) = match (left, &unknowns[..]) {
            (Expr::Differential(name), _) => {
                let is_element = !ledger.lexicon.is_variable(name) && !differentials(&last.read).is_empty();
                ledger.lexicon.elements.extend(is_element.then(|| (name.clone(), chain.history[0].read.clone())));
                self.unused_element = if matches!(name.as_str(), "A" | "a") { Some(left_side.span.line()) } else { self.unused_element };
                return;
            }
            (Expr::Sym(name), _) => (name.clone(), written),
            (_, [name]) if ledger.samples.free(&written.value).is_empty() => {
                ends = ends.iter().filter_map(|end| solved(ledger, name, World::True, end)).collect();
                let Some(value) = solved(ledger, name, World::Written, &written.value) else { return };
                (name.clone(), Written { value, ..written })
            }
            (_, [_, ..]) => (Name::new(&left.to_ascii()), written),
            // A false value for Aȳ is a false value for ȳ.
            _ => {
                let is_open = |name: &Name| ledger.lexicon.quantities(name).first().is_some_and(|quantity| *quantity != Quantity::Area);
                let name = left.symbols().into_iter().rfind(is_open);
                let Some((value, name)) = name.and_then(|name| Some((solved(ledger, &name, World::Written, &written.value)?, name))) else { return };
                (name, Written { value, ..written })
            }
        };
        let quantity = chain.targets.first().and_then(|target| target.quantity.clone()).or(ledger.lexicon.quantities(&name).into_iter().next());
        match quantity {
            Some(quantity) => drop(ledger.written_quantities.insert(quantity, written.clone())),
            None if ledger.lexicon.is_symbol(&name) || ends.is_empty() => return,
            None => {
                ledger.lexicon.add(&name);
                ledger.own.insert(name.clone(), ends);
            }
        }
        ledger.written.insert(name, written);
    }
}
