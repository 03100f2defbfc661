//! A composite's second moments: each part's own, plus its area times its distance squared.

use super::relations::PARALLEL_AXIS;
use super::sheet::{Known, Sheet, WHOLE, Working};
use super::tally::{MAX_TERMS, counted};
use super::{Block, Claim, Table};
use crate::algebra::Exact;
use crate::math::{Expr, Name, Prose, prose};
use crate::shape::{About, Coord, Inertia, Moment, Placed, Quantity};
use crate::syntax::Outcome;

/// Beyond this many terms in a first moment, the centroidal moment is not multiplied out.
const MAX_FIRST_MOMENT: usize = 14;

/// One part's share, before its sign.
pub struct Share {
    pub cut: bool,
    pub own: Expr,
    pub own_exact: Exact,
    pub area: Exact,
    /// Its centroid's coordinate for each factor of the moment.
    pub places: [Exact; 2],
}

pub fn product([a, b]: [Expr; 2]) -> Expr {
    if a == b { a.powi(2) } else { Expr::Mul(vec![a, b]) }
}

/// A distance is written out in a sum of parts only if it is very short.
fn in_a_line(arm: &Known) -> Expr {
    let has_plain_denominator = arm.exact.as_ref().is_some_and(|exact| exact.denominators().is_empty());
    if (arm.brief.size() <= 7 && has_plain_denominator) || !arm.brief.has_symbols() {
        arm.brief.clone()
    } else {
        arm.symbol()
    }
}

impl Sheet<'_> {
    pub(super) fn by_parts(&mut self, quantity: &Quantity) -> Outcome<Known> {
        match quantity {
            Quantity::Second(About::Centroid(inertia)) => self.parts_about(quantity, *inertia, None),
            Quantity::Second(About::Origin(inertia))
                if self.known.contains_key(&(WHOLE, Quantity::central(*inertia))) =>
            {
                self.shifted(WHOLE, *inertia, false)
            }
            Quantity::Second(About::Origin(inertia)) => self.parts_about(quantity, *inertia, Some(Default::default())),
            _ => self.tallied(quantity),
        }
    }

    fn shares(&mut self, inertia: Inertia, coords: [Coord; 2]) -> Outcome<Vec<Share>> {
        let count = self.pieces.len();
        let share = |piece: usize| {
            let placed = self.pieces[piece].clone();
            let own = self.turned(&placed.pose, inertia, &mut |sheet, own| sheet.own(piece, Some(own)))?;
            let places = coords.map(|coord| placed.centroid(self.domain, coord));
            Ok(Share {
                cut: placed.cut,
                own,
                own_exact: placed.central(self.domain, inertia),
                area: placed.solid.area(self.domain),
                places,
            })
        };
        (0..count).map(share).collect()
    }

    /// "bd³/12 for a rectangle", for each kind of standard part.
    fn quotations(&mut self, inertia: Inertia) -> Prose {
        let mut quotations: Vec<Prose> = Vec::new();
        for piece in &self.pieces {
            let own = match (inertia, piece.pose.own_coordinate(Coord::X)) {
                (Inertia::Square(coord), Some(Coord::Y)) => Inertia::Square(coord.other()),
                _ => inertia,
            };
            let Some((definition, _)) = piece.solid.call.as_ref().filter(|_| quotations.len() < 5) else { continue };
            let (kind, general) = (definition.name.replace('_', " "), self.standards.general(definition, Some(own)));
            let article = if kind.starts_with(['a', 'e', 'i', 'o', 'u']) { "an" } else { "a" };
            quotations.extend(
                general
                    .filter(|general| general.size() < 30)
                    .map(|general| prose!(general, format!(" for {article} {kind}")))
                    .filter(|new| !quotations.contains(new)),
            );
        }
        if quotations.is_empty() { Prose::default() } else { prose!(" (", Prose::list(quotations), ")") }
    }

    /// About the lines at `levels`, or else about the centroid.
    pub fn parts_about(&mut self, quantity: &Quantity, inertia: Inertia, levels: Option<[Exact; 2]>) -> Outcome<Known> {
        self.parts_table()?;
        let coords = if let Inertia::Square(coord) = inertia { [coord; 2] } else { Coord::BOTH };
        let mut centroid = Vec::new();
        for coord in coords.iter().filter(|_| levels.is_none()) {
            self.need(&Quantity::Area)?;
            centroid.push(self.need(&Quantity::Centroid(*coord))?);
        }
        let datum: [Exact; 2] = [0, 1].map(|i| {
            levels
                .as_ref()
                .map_or_else(|| centroid[i].exact.clone().unwrap_or_default(), |levels| levels[coords[i]].clone())
        });
        let shares = self.shares(inertia, coords)?;
        let mut working = self.begin(WHOLE, quantity);
        let families = coords.map(|coord| self.family([&["g", "u", "q"], &["h", "v", "p"]][coord]));
        let (own_name, area_name) = (self.family(&["I"])("i"), self.family(&["A", "a"])("i"));
        let arm_names = families.each_ref().map(|family| family("i"));
        let transfer = Expr::from(&area_name) * product(arm_names.each_ref().map(Expr::from));
        let from = match quantity {
            Quantity::Second(About::Axis(name)) => name.to_string(),
            _ => if levels.is_some() { "the axis" } else { "the centroid of the whole" }.into(),
        };
        let (kind, arms) = match inertia {
            Inertia::Product => (
                "product of area",
                prose!(
                    &arm_names[0],
                    " and ",
                    &arm_names[1],
                    " are how far its centroid lies to the right of and above ",
                    if levels.is_some() { "the origin".into() } else { from }
                ),
            ),
            _ => (
                "second moment",
                prose!(
                    &arm_names[0],
                    " is how far its centroid lies ",
                    ["to the right of ", "above "][coords[0]],
                    from
                ),
            ),
        };
        let quotations = self.quotations(inertia);
        self.say(prose!(
            "By the ",
            PARALLEL_AXIS,
            format!(", each part adds its own {kind} "),
            &own_name,
            quotations,
            " and ",
            &transfer,
            ", where ",
            arms,
            "."
        ));
        if self.pieces.iter().any(|piece| piece.pose.own_coordinate(Coord::X).is_none()) {
            self.say(prose!("For a part that is turned, the rotation formulas give its own moment."));
        }
        let is_reversed = |(piece, share): (&Placed, &Share)| {
            !share.own_exact.is_zero() && (piece.solid.central(self.domain, inertia) + &share.own_exact).is_zero()
        };
        if inertia == Inertia::Product && self.pieces.iter().zip(&shares).any(is_reversed) {
            self.say(prose!(
                "Flipping a part, or turning it through a right angle, changes the sign of its own product."
            ));
        }
        let arms: Vec<[Exact; 2]> = shares.iter().map(|share| [0, 1].map(|i| &share.places[i] - &datum[i])).collect();
        let signed = |value: &Exact, share: &Share| value.negated_if(share.cut);
        let is_square = coords[0] == coords[1];
        let kinds: foldhash::HashSet<_> = shares
            .iter()
            .zip(&arms)
            .map(|(share, arm)| {
                (&share.own, share.cut, if is_square { arm[0].clone().max(-&arm[0]) } else { arm[0].clone() })
            })
            .collect();
        working.line((Expr::from(&own_name) + transfer.clone()).summed());
        let is_small = levels.is_some()
            || coords.iter().all(|coord| {
                self.section.whole.moment(self.domain, Moment::of(*coord, 1)).length() <= MAX_FIRST_MOMENT
            })
            || datum.iter().all(|level| level.denominators().is_empty());
        let exact = match &levels {
            Some(_) => Some(
                shares
                    .iter()
                    .zip(&arms)
                    .map(|(share, [a, b])| signed(&(&share.own_exact + &share.area * a * b), share))
                    .sum(),
            ),
            None => (is_small || self.domain.names().is_empty())
                .then(|| self.section.whole.solid.central(self.domain, inertia)),
        };
        if kinds.len() > MAX_TERMS && self.domain.names().is_empty() {
            let mut meanings = vec![
                Expr::from(&own_name),
                Expr::from(&area_name),
                Expr::from(&arm_names[0]),
                Expr::from(&arm_names[1]),
                transfer,
            ];
            meanings.dedup();
            self.table_of_shares(&shares, &arms, meanings, &mut working);
        } else {
            if levels.is_none() && is_square && !datum[0].is_zero() {
                self.say_which_are_alike(&arms);
            }
            let written = self.named_arms(
                &shares,
                &arms,
                &centroid,
                &families.each_ref().map(|family| family as &dyn Fn(&str) -> Name),
                is_square,
            );
            self.blocks.push(Block::Claim(Claim::Column(
                own_name,
                shares.iter().map(|share| signed(&share.own_exact, share).to_expr()).collect(),
            )));
            for i in 0..2 {
                let arm = |share: &Share| {
                    share.places[i].to_expr() - centroid.get(i).map_or_else(|| datum[i].to_expr(), Known::symbol)
                };
                self.blocks.push(Block::Claim(Claim::Column(arm_names[i].clone(), shares.iter().map(arm).collect())));
            }
            let terms = shares
                .iter()
                .zip(written)
                .map(|(share, arm)| self.share_written(share, share.own.clone(), arm, &|area| self.show(area)));
            working.line(Expr::sum(counted(terms)));
            if is_small
                && arms.iter().flatten().all(|arm| arm.length() <= 4)
                && exact.as_ref().is_none_or(|exact| exact.length() <= 12)
            {
                let terms = shares.iter().zip(&arms).map(|(share, [a, b])| {
                    (self.show(&share.own_exact) + self.show(&(&share.area * a * b))).negated_if(share.cut)
                });
                working.lines.extend(
                    Some(Expr::sum(counted(terms)))
                        .filter(|line| !line.has_symbols() && working.lines.last() != Some(line)),
                );
            }
        }
        let forms = if self.domain.names().is_empty() {
            Vec::new()
        } else {
            let own_total: Exact = shares.iter().map(|share| signed(&share.own_exact, share)).sum();
            self.general_forms(&shares, coords, &datum, exact.as_ref(), &own_total)?
        };
        Ok(self.conclude(working, 4, exact, forms))
    }

    /// `own + A·h²`, with the part's sign.
    pub fn share_written(&self, share: &Share, own: Expr, arms: [Expr; 2], write: &dyn Fn(&Exact) -> Expr) -> Expr {
        let transfer = if arms.iter().any(Expr::is_zero) { Expr::ZERO } else { write(&share.area) * product(arms) };
        (own + transfer).negated_if(share.cut)
    }

    /// Only the first of the parts that are as far from the centroid gets its distance worked out.
    fn say_which_are_alike(&mut self, arms: &[[Exact; 2]]) {
        let reach = |piece: usize| arms[piece][0].clone().max(-&arms[piece][0]);
        let mut pieces: Vec<usize> = (0..arms.len()).filter(|piece| !arms[*piece][0].is_zero()).collect();
        pieces.sort_by_cached_key(|piece| reach(*piece));
        let mut groups: Vec<&[usize]> =
            pieces.chunk_by(|a, b| reach(*a) == reach(*b)).filter(|group| (2..=8).contains(&group.len())).collect();
        groups.sort();
        for group in groups.into_iter().take(4) {
            let numbers = Prose::list(group.iter().map(|piece| prose!((piece + 1).to_string())));
            self.say(prose!("Parts ", numbers, " are equally far from it."));
        }
    }

    /// Works out each distance from the centroid on the page, once for parts placed alike.
    fn named_arms(
        &mut self,
        shares: &[Share],
        arms: &[[Exact; 2]],
        centroid: &[Known],
        families: &[&dyn Fn(&str) -> Name; 2],
        is_square: bool,
    ) -> Vec<[Expr; 2]> {
        let mut found: foldhash::HashMap<(usize, Exact), (Exact, Expr)> = Default::default();
        let mut arm = |piece: usize, i: usize| {
            let (exact, side) = (&arms[piece][i], if is_square { 0 } else { i });
            let key = (side, exact.clone().max(-exact));
            if let Some((same, written)) = found.get(&key) {
                return written.clone().negated_if(same != exact && !is_square);
            }
            let name = families[i](&(piece + 1).to_string());
            let written = match (centroid.get(i), self.named.get(&name)) {
                (Some(_), Some(earlier)) if !exact.is_zero() => in_a_line(earlier),
                (Some(centroid), _) if !exact.is_zero() && !centroid.is_zero() => {
                    let formula = self.constant(&shares[piece].places[i]) - centroid.symbol();
                    match exact.symbols().is_empty() || exact.length() <= 8 {
                        true => in_a_line(&self.conclude(
                            Working { lines: vec![formula], ..Working::new(&name, WHOLE) },
                            1,
                            Some(exact.clone()),
                            Vec::new(),
                        )),
                        false => self.define(&name, formula),
                    }
                }
                _ => self.show(exact),
            };
            let written = if is_square { written.split_sign().1.clone() } else { written };
            found.insert(key, (exact.clone(), written.clone()));
            written
        };
        (0..shares.len()).map(|piece| [arm(piece, 0), arm(piece, 1)]).collect()
    }

    /// Gives a name to a formula in other names, without working it out.
    fn define(&mut self, name: &Name, formula: Expr) -> Expr {
        let general = formula.substitute(&|other| self.named.get(other).map(|known| known.general.clone()));
        self.flush(&mut Working { lines: vec![formula.clone()], ..Working::new(name, WHOLE) }, None);
        self.named.insert(
            name.clone(),
            Known { name: name.clone(), power: 1, exact: None, general, shown: formula, brief: name.into() },
        );
        name.into()
    }

    fn table_of_shares(&mut self, shares: &[Share], arms: &[[Exact; 2]], meanings: Vec<Expr>, working: &mut Working) {
        let powers =
            |index: usize| if index == 0 || index + 1 == meanings.len() { 4 } else { [2, 1][usize::from(index > 1)] };
        let headers =
            meanings.iter().enumerate().map(|(index, meaning)| self.heading_with_unit(meaning, powers(index)));
        let mut table = Table {
            headers: std::iter::once(prose!("part")).chain(headers).collect(),
            has_totals: true,
            ..Table::default()
        };
        let (mut owns, mut transfers) = (Vec::new(), Vec::new());
        for (piece, (share, [a, b])) in shares.iter().zip(arms).enumerate() {
            let (own, area) = (share.own_exact.negated_if(share.cut), share.area.negated_if(share.cut));
            let transfer = &area * a * b;
            let cells = [&own, &area, a].into_iter().chain((meanings.len() > 4).then_some(b)).chain([&transfer]);
            table.rows.push(
                std::iter::once(self.part_label(piece)).chain(cells.map(|value| prose!(self.show(value)))).collect(),
            );
            owns.push(own);
            transfers.push(transfer);
        }
        let [own, transfer] = [owns, transfers].map(|column| self.show_total(column));
        let gaps = vec![Prose::default(); meanings.len() - 2];
        table.rows.push([vec![prose!("total"), prose!(&own)], gaps, vec![prose!(&transfer)]].concat());
        table.meanings = std::iter::once(None).chain(meanings.into_iter().map(Some)).collect();
        self.blocks.push(Block::Table(table));
        working.line(own + transfer);
    }
}
