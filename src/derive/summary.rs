//! What stands before and after the derivation: what is given, the figures, restated results, values, and the table.

use super::conclusion::rounded;
use super::sheet::{LONG, Sheet, WHOLE, Working};
use super::{Answer, Block, Chain, Derivation, Evidence, Frame, Parameter, Table, figure};
use crate::algebra::{Dimension, budget};
use crate::math::{Expr, Name, Prose, Scalar, Statement, Unit, Wide, prose};
use crate::syntax::Outcome;

/// `power` is that of length: 0 marks an angle, and a negative one a plain number.
pub fn with_unit(number: Expr, unit: Option<Unit>, power: i32) -> Expr {
    match unit {
        _ if number.is_zero() || matches!(number.split_sign().1, Expr::Measured(..)) => number,
        _ if power == 0 && number.is_number() => number.measured(Unit::Radian, 1),
        Some(unit) if power > 0 => {
            if matches!(number, Expr::Add(_)) {
                Expr::Measured(number.into(), unit, power)
            } else {
                number.measured(unit, power)
            }
        }
        _ => number,
    }
}

/// In full where nine digits say it all, and otherwise rounded.
fn number(value: f64) -> Expr {
    let short = Expr::rounded(value, 9).trimmed();
    if short.constant::<Wide>().mid() == value { short } else { rounded(value) }
}

pub fn value_with_unit(value: f64, unit: Option<Unit>, power: i32) -> Expr {
    if power == 0 && value != 0.0 {
        number(value.to_degrees()).in_degrees()
    } else {
        with_unit(number(value), unit, power)
    }
}

impl Sheet<'_> {
    fn given(&self, name: &Name) -> Option<Expr> {
        self.section.values.iter().find(|(given, _)| given == name).map(|(_, value)| value.clone())
    }

    fn answers(&mut self) -> Outcome<Vec<Answer>> {
        let mut answers = Vec::new();
        for wanted in self.wanted {
            let (known, is_particular) = (self.need(&wanted.quantity)?, self.domain.is_pinned());
            let has_value = known.general.symbols().iter().all(|name| self.given(name).is_some());
            let value = has_value.then(|| known.general.at(&self.domain.reference()).mid() + 0.0);
            answers.push(Answer {
                key: wanted.key.clone(),
                quantity: wanted.quantity.clone(),
                symbol: known.name,
                general: known.general,
                shown: known.shown,
                restated: None,
                value,
                is_particular,
            });
        }
        Ok(answers)
    }

    fn restate(&mut self, answers: &mut [Answer]) {
        let also = &self.section.also;
        let mut is_first = true;
        for answer in answers
            .iter_mut()
            .filter(|answer| answer.formula().is_some() && also.iter().any(|(name, _)| answer.general.mentions(name)))
        {
            let raw =
                answer.general.substitute(&|name| also.iter().find(|(own, _)| own == name).map(|(_, by)| by.clone()));
            // The new symbols are positive, as those they replace are.
            let symbols = raw.symbols().into_iter().filter(|name| !self.domain.names().contains(name));
            let wider = self.domain.with_more(symbols);
            let exact =
                budget::within(budget::WHOLE_SHAPE / 40, || wider.scope().exact(&raw)).ok().and_then(Result::ok);
            let tidier = crate::algebra::Tidier::new(&wider, &[]);
            let result = tidier.shortest(exact.iter().map(|exact| tidier.tidy(exact)).chain([raw.clone()]));
            if std::mem::take(&mut is_first) {
                let new: Vec<String> =
                    also.iter().flat_map(|(_, by)| by.symbols()).map(|name| Expr::from(&name).to_string()).collect();
                self.heading(&if new.is_empty() {
                    "A special case".into()
                } else {
                    format!("In terms of {}", Prose::list(new))
                });
                self.say(prose!(
                    "With ",
                    Prose::list(also.iter().map(|(name, by)| Statement::equation(name.into(), by.clone()))),
                    ","
                ));
            }
            let decimal = exact.as_ref().and_then(|exact| self.with_decimal_coefficient(exact));
            let mut working = Working::new(&answer.symbol, WHOLE);
            working.lines.extend(Some(raw.clone()).filter(|raw| raw.size() <= LONG));
            working.line(result.clone());
            let boxed = working.lines.len().checked_sub(1);
            working.lines.extend(decimal);
            self.work_towards(&answer.key);
            let chain = self.chain(Expr::from(&answer.symbol), working.lines, working.frame);
            self.blocks.push(Block::Chain(Chain { boxed, stands_for: Some(raw), ..chain }));
            answer.restated = Some(result);
        }
    }

    fn evaluate(&mut self, answers: &[Answer]) {
        let mut done = Vec::new();
        for answer in answers.iter().filter(|answer| answer.general.has_symbols() && answer.value.is_some()) {
            if done.is_empty() {
                self.heading("Values");
                self.say(prose!("Putting in ", self.values_in_words(), ","));
            }
            self.work_towards(&answer.key);
            self.put_in_values(&answer.symbol, answers, &mut done);
        }
    }

    /// Works out a name's value on the page, after those of the named parts that it is given through.
    fn put_in_values(&mut self, name: &Name, answers: &[Answer], done: &mut Vec<Name>) {
        let Some(known) =
            self.named.get(name).cloned().filter(|known| !done.contains(name) && known.general.has_symbols())
        else {
            return;
        };
        done.push(name.clone());
        known.shown.symbols().iter().for_each(|part| self.put_in_values(part, answers, done));
        let reference = self.domain.reference();
        let of_let = |name: &Name| self.section.lets.iter().find(|(own, _)| own == name).map(|(_, value)| &value.plain);
        let worked_out = |name: &Name| {
            self.named
                .get(name)
                .map(|known| &known.general)
                .or(of_let(name))
                .map(|general| number(general.at(&reference).mid()))
        };
        let substituted = known.shown.substitute(&|name| self.given(name).or_else(|| worked_out(name)));
        let result = value_with_unit(known.general.at(&reference).mid() + 0.0, self.section.unit, known.power);
        let lines: Vec<Expr> = Some(substituted)
            .filter(|line| !line.is_number() && !line.has_symbols())
            .into_iter()
            .chain([result])
            .collect();
        let boxed = answers.iter().any(|answer| answer.symbol == *name).then_some(lines.len() - 1);
        self.blocks.push(Block::Chain(Chain {
            boxed,
            is_particular: true,
            ..self.chain(name.into(), lines, Frame::default())
        }));
    }

    fn values_in_words(&self) -> Prose {
        let dimension = |name: &Name| {
            self.domain.symbols().iter().find(|symbol| symbol.name == *name).map(|symbol| symbol.dimension)
        };
        let stated = |(name, value): &(Name, Expr)| {
            Statement::equation(
                name.into(),
                with_unit(
                    value.clone(),
                    self.section.unit,
                    if dimension(name) == Some(Dimension::Length) { 1 } else { -1 },
                ),
            )
        };
        Prose::list(self.section.values.iter().map(stated))
    }

    fn results_table(&self, answers: &[Answer]) -> Table {
        let has_restated = answers.iter().any(|answer| answer.restated.is_some());
        let has_values = answers.iter().any(|answer| answer.value.is_some_and(|value| value != 0.0));
        let has_formulas = !has_values || answers.iter().any(|answer| !answer.shown.is_number());
        let row = |answer: &Answer| {
            let value = answer.value.map(|value| value_with_unit(value, self.section.unit, answer.quantity.power()));
            let first = if has_formulas { answer.shown.clone() } else { value.clone().unwrap_or(Expr::ZERO) };
            let mut row = vec![
                prose!(answer.quantity.description()),
                prose!(Statement::equation(Expr::from(&answer.symbol), first)),
            ];
            row.extend(has_restated.then(|| answer.restated.as_ref().map(Prose::from).unwrap_or_default()));
            row.extend((has_values && has_formulas).then(|| value.map(Prose::from).unwrap_or_default()));
            row
        };
        let headers = ["quantity", "result"]
            .into_iter()
            .chain(has_restated.then_some("or"))
            .chain((has_values && has_formulas).then_some("value"));
        Table {
            headers: headers.map(Prose::from).collect(),
            rows: answers.iter().map(row).collect(),
            ..Table::default()
        }
    }

    /// What is given and assumed, which is known only now that everything has been derived.
    fn opening(&self, conditions: &[Statement]) -> Vec<Block> {
        let section = self.section;
        let mut given = Prose::default();
        let lets = section.lets.iter().map(|(name, value)| Statement::equation(name.into(), value.shown.pruned()));
        let sentences = [
            (!section.lets.is_empty()).then(|| prose!("For short, write ", Prose::list(lets), ".")),
            (!section.values.is_empty() && !self.domain.has_all_values())
                .then(|| prose!("It is given that ", self.values_in_words(), ".")),
            section
                .unit
                .filter(|_| self.domain.names().is_empty())
                .map(|unit| prose!(format!("Lengths are in {}.", unit.name()))),
            (!section.assumptions.is_empty())
                .then(|| prose!("It is assumed that ", Prose::list(section.assumptions.iter().cloned()), ".")),
            (!conditions.is_empty()).then(|| {
                prose!("The results hold under the condition that ", Prose::list(conditions.iter().cloned()), ".")
            }),
            section.has_unstated_conditions.then(|| {
                prose!("They hold only for sizes at which no parts overlap and every hole lies inside the material.")
            }),
            self.domain.is_pinned().then(|| {
                prose!("Something here was found numerically, so the results hold for the given values only.")
            }),
            (self.subjects.len() > 1
                && self.pieces.len() == 1
                && self.known.keys().any(|(subject, _)| *subject != WHOLE))
            .then(|| self.placement()),
        ];
        sentences.into_iter().flatten().for_each(|sentence| given.sentence(sentence));
        let notes = section.definition.file.notes.iter().map(|note| prose!(note.clone()));
        notes.chain([given]).filter(|paragraph| !paragraph.is_empty()).map(Block::Paragraph).collect()
    }

    pub fn finish(mut self) -> Outcome<(Derivation, Evidence)> {
        let mut answers = self.answers()?;
        self.restate(&mut answers);
        self.evaluate(&answers);
        self.heading("Results");
        self.blocks.push(Block::Table(self.results_table(&answers)));
        let discovered = self.domain.constraints().into_iter().filter(|constraint| constraint.discovered);
        let conditions: Vec<Statement> = discovered.map(|constraint| constraint.statement(self.tidier)).collect();
        let (main, others) = figure::figures(&self);
        let mut blocks = self.opening(&conditions);
        blocks.push(Block::Figure(main));
        let mut others = others.into_iter().peekable();
        for (index, block) in std::mem::take(&mut self.blocks).into_iter().enumerate() {
            blocks.extend(
                std::iter::from_fn(|| others.next_if(|(at, _)| *at <= index)).map(|(_, figure)| Block::Figure(figure)),
            );
            blocks.push(block);
        }
        let section = self.section;
        let parameter = |symbol: &crate::algebra::Symbol| Parameter {
            name: symbol.name.clone(),
            dimension: symbol.dimension,
            value: self.given(&symbol.name),
            example: self.domain.reference()[&symbol.name].mid(),
        };
        let mut parts: Vec<(Name, Expr)> =
            self.named.values().map(|known| (known.name.clone(), known.general.clone())).collect();
        parts.sort_by(|a, b| a.0.cmp(&b.0));
        parts.extend(section.lets.iter().map(|(name, value)| (name.clone(), self.tidy(&value.exact))));
        let written_out = |statement: &Statement| {
            statement.map(|side| {
                side.substitute(&|name| {
                    section.lets.iter().find(|(own, _)| own == name).map(|(_, value)| value.plain.clone())
                })
            })
        };
        let derivation = Derivation {
            name: section.definition.name.clone(),
            title: section.definition.title(),
            unit: section.unit,
            parameters: self.domain.symbols().iter().map(parameter).collect(),
            assumptions: section.assumptions.iter().map(written_out).chain(conditions).collect(),
            stated_assumptions: section.assumptions.len(),
            parts,
            has_unstated_conditions: section.has_unstated_conditions,
            blocks,
            answers,
        };
        Ok((
            derivation,
            Evidence {
                solids: self.subjects.iter().map(|subject| subject.placed.solid.clone()).collect(),
                meanings: self.meanings,
            },
        ))
    }
}
