//! Nothing unverified is printed: each line is evaluated at sample values, and each result is held against
//! quadrature of the outline.

mod context;
#[cfg(test)]
mod tests;

use crate::derive::{Answer, Block, Chain, Claim, Derivation, Evidence, Frame, Table};
use crate::math::{Ball, Expr, Inline, Name, Prose, Relation, Scalar, Statement};
use crate::shape::{Quantity, Section};
use crate::syntax::Error;
use context::Context;

/// Besides the given or reference values.
const SAMPLES: usize = 2;
/// Allowed on top of the error bounds, relative to the size of the values.
const SLACK: f64 = 1e-9;
/// Quadrature loses digits at an end where the integrand is infinite.
const SLACK_WITH_INTEGRALS: f64 = 2e-6;

type Finding = Result<(), String>;

pub fn verify(section: &Section, derivation: &Derivation, evidence: &Evidence) -> Result<(), Error> {
    for (index, values) in section.samples(SAMPLES).iter().enumerate() {
        let mut context = Context::new(section, evidence, values);
        let is_reference = index == 0;
        let page = derivation.blocks.iter().try_for_each(|block| match block {
            Block::Chain(chain) if is_reference || !chain.is_particular => context.chain(chain),
            Block::Table(table) => context.table(table),
            Block::Paragraph(prose) if is_reference => context.prose(prose),
            Block::Claim(Claim::Equal(statement)) => context.statement(statement, &Frame::default()),
            Block::Claim(Claim::Column(name, cells)) => {
                context.bind_column(name, cells.iter());
                Ok(())
            }
            _ => Ok(()),
        });
        page.and_then(|()| derivation.answers.iter().try_for_each(|answer| context.answer(answer, is_reference)))
            .map_err(|finding| {
                let at = section
                    .domain
                    .names()
                    .iter()
                    .map(|name| format!(", {name} = {}", values[name].mid()))
                    .collect::<String>();
                Error::internal(format!("a step failed verification, so nothing is printed: {finding}{at}"))
            })?;
    }
    Ok(())
}

fn compare(what: &Expr, found: Ball, expected: Ball, slack: f64) -> Finding {
    if found.agrees(expected, slack) {
        Ok(())
    } else {
        Err(format!("{what} is {}, where {} was expected", found.mid, expected.mid))
    }
}

fn slack_for<'a>(mut all: impl Iterator<Item = &'a Expr>) -> f64 {
    let is_improper = |expr: &Expr| {
        expr.any(&|node| matches!(node, Expr::Integral(b) if b.body.any(&|inner| matches!(inner, Expr::Div(_, bottom) if bottom.mentions(&b.var)))))
    };
    if all.any(is_improper) { SLACK_WITH_INTEGRALS } else { SLACK }
}

impl Context<'_> {
    fn chain(&mut self, chain: &Chain) -> Finding {
        let expected = match (&chain.stands_for, &chain.left) {
            (Some(expr), _) => self.value(expr, &chain.frame),
            (None, Expr::Sym(name)) if !self.knows(name) => {
                let value = self.value(&chain.lines[0].1, &chain.frame);
                self.define(name, value)
            }
            (None, left) => self.value(left, &chain.frame),
        };
        // A restatement may leave the range in which the formula is real.
        if chain.stands_for.is_some() && !expected.is_finite() && !matches!(chain.left, Expr::Differential(_)) {
            return Ok(());
        }
        chain.lines.iter().try_for_each(|(_, line)| {
            let (found, slack) = (self.value(line, &chain.frame), slack_for([line].into_iter()));
            compare(line, found, self.on_same_branch(&chain.left, expected, found), slack)
                .map_err(|finding| format!("for {}, {finding}", chain.left))
        })
    }

    fn statement(&mut self, statement: &Statement, frame: &Frame) -> Finding {
        let (expected, slack) = (self.value(&statement.first, frame), slack_for(statement.sides()));
        let equal = statement.rest.iter().filter(|(relation, _)| matches!(relation, Relation::Equal | Relation::About));
        equal.into_iter().try_for_each(|(_, side)| compare(side, self.value(side, frame), expected, slack))
    }

    fn table(&mut self, table: &Table) -> Finding {
        let rows = &table.rows[..table.rows.len() - usize::from(table.has_totals)];
        for (column, meaning) in
            table.meanings.iter().enumerate().filter_map(|(column, meaning)| Some((column, meaning.as_ref()?)))
        {
            let cells: Vec<&Statement> = rows.iter().filter_map(|row| row[column].math()).collect();
            cells
                .iter()
                .filter(|cell| !cell.rest.is_empty())
                .try_for_each(|cell| self.statement(cell, &Frame::default()))?;
            match meaning {
                Expr::Sym(name) => self.bind_column(name, cells.iter().map(|cell| cell.last())),
                _ => {
                    let expected = self.down_the_rows(meaning);
                    cells.iter().zip(expected).try_for_each(|(cell, expected)| {
                        compare(cell.last(), self.value(cell.last(), &Frame::default()), expected, SLACK)
                    })?;
                }
            }
            if let Some(total) = table.rows.last().filter(|_| table.has_totals).and_then(|row| row[column].math()) {
                self.statement(&Statement::equation(meaning.clone().summed(), total.first.clone()), &Frame::default())?;
            }
        }
        Ok(())
    }

    /// Identities and standard integrals are tried at several values of their variable, and must hold where they are real.
    fn prose(&mut self, prose: &Prose) -> Finding {
        for inline in &prose.0 {
            let between = |var: &Name, body: &Expr, make: fn(&Name, Expr, Expr, Expr) -> Expr| {
                make(var, var.into(), Expr::from(var) * Expr::int(17) / Expr::int(16), body.clone())
            };
            let statement = match inline {
                Inline::Identity(statement) => statement.clone(),
                Inline::Antiderivative(var, integrand, integral) => {
                    Statement::equation(between(var, integrand, Expr::integral), between(var, integral, Expr::bracket))
                }
                Inline::Substitution(change, slope) => {
                    let Some(Expr::Differential(var)) = slope.last().split_sign().1.factors().last() else { continue };
                    Statement::equation(
                        between(var, slope.last(), Expr::integral),
                        between(var, change.last(), Expr::bracket),
                    )
                }
                _ => continue,
            };
            let variable = statement.first.symbols().into_iter().find(|name| !self.knows(name));
            for trial in [(3, 8), (-5, 7), (23, 7)].map(|(top, bottom)| Expr::int(top) / Expr::int(bottom)) {
                let frame = Frame { variable: variable.clone().map(|name| (name, trial)), ..Frame::default() };
                let [a, b] = [&statement.first, statement.last()].map(|side| self.value(side, &frame));
                if a.is_finite() && b.is_finite() && a.radius < 1e-6 * a.mid.abs() {
                    compare(statement.last(), b, a, SLACK_WITH_INTEGRALS)?;
                }
            }
        }
        Ok(())
    }

    fn answer(&mut self, answer: &Answer, is_reference: bool) -> Finding {
        let (measured, name) = (self.measured(0, &answer.quantity), Expr::from(&answer.symbol));
        let found = [Some(self.precise(&answer.general)), answer.value.filter(|_| is_reference).map(Ball::exactly)];
        found
            .into_iter()
            .flatten()
            .try_for_each(|found| compare(&name, found, self.on_same_branch(&name, measured, found), SLACK))
    }

    /// An axis at 90° is the one at −90°, and quadrature cannot tell on which side of that a shape lies.
    fn on_same_branch(&self, name: &Expr, expected: Ball, found: Ball) -> Ball {
        let is_upright_axis = self.is_named(name, &Quantity::PrincipalAngle)
            && (expected.mid.abs() - std::f64::consts::FRAC_PI_2).abs() <= expected.radius + SLACK;
        if is_upright_axis && found.mid * expected.mid < 0.0 && expected.radius > 1e-9 { -expected } else { expected }
    }
}
