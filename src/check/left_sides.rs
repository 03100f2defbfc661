//! The left side of a chain: what it is worth before the chain, and what the chain leaves it worth.

use super::chains::Side;
use super::choices::Choices;
use super::cues::without_connectives;
use super::integrals::differentials;
use super::judge::{Chain, MAX_MEANINGS, Marker, Past, plain};
use super::ledger::{Meaning, World, Written};
use super::names::{self, Lexicon};
use super::samples::{Amount, CALLS_PER_SIDE};
use super::tokens::{Read, readings};
use crate::math::{Expr, Name};
use crate::shape::Quantity;

/// A left side may be a name of the user's own making, or end a sentence.
pub fn read_left(side: &Side, lexicon: &Lexicon) -> Read<Vec<Expr>> {
    let text = side.text.rsplit(':').next().unwrap_or_default().trim();
    let text = text
        .split_once([' '])
        .filter(|(label, _)| {
            label.len() < 5
                && label.ends_with([')', '.'])
                && !label.contains(['^', '_'])
                && label.chars().filter(|c| c.is_alphanumeric()).count() <= 2
                && !label.contains(['+', '-'])
        })
        .map_or(text, |(_, rest)| rest);
    let text = without_connectives(text);
    let is_differential = text.starts_with(['d', 'ⅆ', 'δ', 'Δ'])
        && readings(text, lexicon, true).is_ok_and(|all| matches!(all[0], Expr::Differential(_)));
    let is_word = |text: &str| {
        text.len() > 1
            && text.starts_with(char::is_alphabetic)
            && text.chars().all(|c| c.is_ascii_alphanumeric() || "_{} ".contains(c))
    };
    let is_all_known = |all: &Vec<Expr>| {
        all[0].symbols().iter().all(|name| lexicon.knows(name) || lexicon.is_variable(name))
            || matches!(all[0], Expr::Sym(_))
    };
    let whole = readings(text, lexicon, is_differential).and_then(|all| {
        if is_differential || !is_word(text) || is_all_known(&all) || (text.contains(' ') && text.len() < 8) {
            Ok(all)
        } else {
            Err(String::new())
        }
    });
    let last_word = || {
        text.rsplit_once(' ')
                .filter(|(before, _)| is_word(before))
                .and_then(|(_, last)| readings(last, lexicon, false).ok())
                .filter(
                    |all| matches!(&all[0], Expr::Sym(name) if name.spelling().base.len() == 1 || (lexicon.knows(name) && !name.as_str().eq_ignore_ascii_case("area"))),
                )
    };
    let (base, subscript) = text.split_once('_').unwrap_or((text, ""));
    let as_name = || is_word(text).then(|| vec![lexicon.symbol(&names::spelled(base, subscript, 0))]);
    let after_comma = || readings(text.rsplit_once(", ")?.1, lexicon, false).ok();
    whole.or_else(|why| after_comma().or_else(last_word).or_else(as_name).ok_or(why))
}

impl Marker<'_> {
    pub fn open(&mut self, side: &Side, first: Option<&Side>) -> Read<Chain> {
        if let Some(chain) = self.open_derivative(&side.text) {
            return Ok(chain);
        }
        let all = read_left(side, &self.ledger.lexicon)?;
        self.note_unit(&all[0]);
        let (ledger, left) = (&self.ledger, all[0].clone());
        let mut chain = Chain { left: Some(left.clone()), ..Chain::default() };
        chain.function = ledger.lexicon.new_function(&side.text);
        if chain.function.is_some() {
            return Ok(Chain { defines: true, ..chain });
        }
        let right =
            first.and_then(|side| readings(&side.text, &ledger.lexicon, true).ok()).map(|mut all| all.swap_remove(0));
        if let Some(chain) = right.as_ref().and_then(|right| self.open_indefinite(&left, right)) {
            return Ok(chain);
        }
        match &left {
            Expr::Differential(_) => chain.defines = true,
            Expr::Sym(name) if !ledger.lexicon.is_symbol(name) && ledger.lexicon.quantities(name).is_empty() => {
                // A fresh calculation, some lines later, uses the name again for something else.
                let is_reused = self.last_left.as_ref() != Some(&left) && !right.is_some_and(|right| right.is_number());
                chain.targets = ledger.meanings(name);
                chain.defines =
                    chain.targets.is_empty() || is_reused || side.lead.names_a_part || ledger.lexicon.is_variable(name);
            }
            Expr::Sym(name) if !ledger.lexicon.is_symbol(name) => chain.targets = ledger.meanings(name),
            _ => {
                let is_new =
                    |name: &Name| !ledger.is_defined(name) && !right.as_ref().is_some_and(|right| right.mentions(name));
                chain.defines = left.symbols().iter().any(is_new) || ledger.is_general(&left);
                let classified = all.iter().map(|reading| self.rounding.classify(reading, &[], &ledger.samples));
                let values = classified.flat_map(|reading| {
                    Choices::all(MAX_MEANINGS, |choices| ledger.resolve(&reading, World::True, choices))
                });
                chain.targets = if chain.defines {
                    ledger.meanings(&Name::new(&left.to_ascii()))
                } else {
                    values.flatten().map(plain).collect()
                };
            }
        }
        if let (Expr::Sym(name), true) = (&left, self.is_within_a_part) {
            chain.targets.extend(ledger.meanings_for_a_part(name));
        }
        let classified = self.rounding.classify(&left, &[], &ledger.samples);
        let written = ledger.usual(&classified, World::Written).filter(|_| !chain.targets.is_empty());
        let is_number =
            matches!(&left, Expr::Sym(name) if ledger.last_written(name).is_some_and(|written| written.is_number));
        chain.history.extend(written.map(|value| Past {
            written: Written { value, slip: ledger.slip_behind(&left), is_number },
            read: left,
            is_true: true,
        }));
        Ok(chain)
    }

    pub fn close(&mut self, chain: Chain, left_side: &Side) {
        let (Some(left), Some(last)) = (
            &chain.left,
            chain.history.last().filter(|past| Some(&past.read) != chain.left.as_ref() && chain.calculus.is_none()),
        ) else {
            return;
        };
        self.note_if_spoilt(&chain, &last.written);
        self.note_if_rounded(&chain, &last.written);
        let ledger = &mut self.ledger;
        if let Some((name, variable)) = chain.function {
            let body = &chain.history[0].read;
            ledger.lexicon.functions.extend((body.size() < 200).then(|| (name.clone(), (variable, body.clone()))));
            if !ledger.is_defined(&name) {
                ledger.lexicon.add(&name);
                ledger.own.insert(name, vec![chain.history[0].written.value.clone()]);
            }
            return;
        }
        ledger.samples.allow(CALLS_PER_SIDE);
        let written = Written { value: ledger.samples.settled(last.written.value.clone()), ..last.written };
        self.rounding
            .known
            .extend(Some(ledger.samples.of(&written.value)).filter(Amount::is_fixed).map(|amount| amount.mid()));
        self.last_left = Some(left.clone());
        let first = chain.targets.first().map(|target| ledger.samples.settled(target.value.clone()));
        let mut ends: Vec<Expr> = first.into_iter().chain(chain.has_slip.then(|| written.value.clone())).collect();
        let unknowns: Vec<Name> = left
            .symbols()
            .into_iter()
            .filter(|name| !ledger.is_defined(name) && !ends.iter().any(|end| end.mentions(name)))
            .collect();
        let names_a_place = |name: &Name| {
            let is_curve =
                |ends: &Vec<Expr>| ledger.samples.free(&ends[0]).iter().any(|own| self.running.contains(own));
            let runs = self.running.contains(name)
                || (ledger.lexicon.is_variable(name) && ledger.own.get(name).is_some_and(is_curve));
            runs && ledger.samples.free(&written.value).is_empty()
        };
        let is_of_a_part = |target: &Meaning| target.quantity.is_none() && target.note.is_some();
        let (name, written) = match (left, &unknowns[..]) {
            (Expr::Differential(name), _) => {
                let element = ledger.lexicon.with_elements(&chain.history[0].read);
                let is_kept = !differentials(&element).is_empty() && element.size() < 500;
                let lexicon = &mut ledger.lexicon;
                let table = if lexicon.is_variable(name) { &mut lexicon.substitutions } else { &mut lexicon.elements };
                table.extend(is_kept.then(|| (name.clone(), element)));
                self.unused_element =
                    if matches!(name.as_str(), "A" | "a") { Some(left_side.span.line()) } else { self.unused_element };
                return;
            }
            (Expr::Sym(name), _)
                if names_a_place(name) || chain.targets.iter().all(is_of_a_part) && !ends.is_empty() =>
            {
                return;
            }
            (Expr::Sym(name), _) if written.value.mentions(name) && !last.read.mentions(name) => {
                return drop(ledger.inverses.insert(name.clone(), last.read.trimmed()));
            }
            (Expr::Sym(name), _) => (name.clone(), written),
            (_, [name]) if ledger.samples.free(&written.value).is_empty() => {
                ends = ends.iter().filter_map(|end| ledger.solved(left, name, World::True, end)).collect();
                let Some(value) = ledger.solved(left, name, World::Written, &written.value) else { return };
                (name.clone(), Written { value, ..written })
            }
            (_, [_, ..]) => (Name::new(&left.to_ascii()), written),
            // A false value for Aȳ is a false value for ȳ.
            _ => {
                let is_open = |name: &Name| {
                    ledger.lexicon.quantities(name).first().is_some_and(|quantity| *quantity != Quantity::Area)
                };
                let name = left.symbols().into_iter().rfind(is_open);
                let Some((value, name)) =
                    name.and_then(|name| Some((ledger.solved(left, &name, World::Written, &written.value)?, name)))
                else {
                    return;
                };
                (name, Written { value, ..written })
            }
        };
        let quantity = chain.targets.first().and_then(|target| target.quantity.clone()).or(ledger
            .lexicon
            .quantities(&name)
            .into_iter()
            .next());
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
