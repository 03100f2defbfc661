//! What the names on a page are worth at one set of values.

use crate::derive::{Evidence, Frame};
use crate::math::{Ball, Compiled, Expr, Func, Name, Scalar, Values, Wide};
use crate::shape::{Measure, Quantity, Section};
use foldhash::HashMap;

pub struct Context<'a> {
    section: &'a Section,
    evidence: &'a Evidence,
    values: &'a Values<Wide>,
    measures: Vec<Option<Measure>>,
    names: Values<Ball>,
    columns: HashMap<Name, Vec<Ball>>,
}

impl<'a> Context<'a> {
    pub fn new(section: &'a Section, evidence: &'a Evidence, values: &'a Values<Wide>) -> Context<'a> {
        let mut names: Values<Ball> =
            values.iter().map(|(name, value)| (name.clone(), Ball::around(*value, 0.0))).collect();
        names
            .extend(section.lets.iter().map(|(name, value)| (name.clone(), Ball::around(value.plain.at(values), 0.0))));
        for (original, expr) in &section.also {
            for (new, factor) in expr.symbols().into_iter().zip([1.75, 0.625, 0.25].into_iter().cycle()) {
                names.entry(new).or_insert(Ball::exactly(values[original].mid() * factor));
            }
        }
        Context {
            section,
            evidence,
            values,
            measures: vec![None; evidence.solids.len()],
            names,
            columns: HashMap::default(),
        }
    }

    fn measure(&mut self, solid: usize) -> Measure {
        *self.measures[solid].get_or_insert_with(|| Measure::of(&self.evidence.solids[solid], self.values))
    }

    pub fn measured(&mut self, solid: usize, quantity: &Quantity) -> Ball {
        self.measure(solid).quantity(quantity, self.section, self.values)
    }

    pub fn knows(&self, name: &Name) -> bool {
        self.names.contains_key(name) || self.evidence.meanings.iter().any(|(own, ..)| own == name)
    }

    pub fn is_named(&self, expr: &Expr, quantity: &Quantity) -> bool {
        self.evidence
            .meanings
            .iter()
            .any(|(name, _, own)| own == quantity && matches!(expr, Expr::Sym(other) if other == name))
    }

    pub fn define(&mut self, name: &Name, value: Ball) -> Ball {
        self.names.insert(name.clone(), value);
        value
    }

    pub fn bind_column<'e>(&mut self, name: &Name, cells: impl Iterator<Item = &'e Expr>) {
        let column = cells.map(|cell| self.value(cell, &Frame::default())).collect();
        self.columns.insert(name.clone(), column);
    }

    /// A formula in the declared symbols, to 30 digits, so that its own rounding hides nothing.
    pub fn precise(&mut self, formula: &Expr) -> Ball {
        if formula.is_closed_form() {
            Ball::around(formula.at(self.values), 0.0)
        } else {
            self.value(formula, &Frame::default())
        }
    }

    fn lookup(&mut self, name: &Name) -> Ball {
        if let Some(known) = self.names.get(name) {
            return *known;
        }
        match self.evidence.meanings.iter().find(|(own, ..)| own == name) {
            Some((_, solid, quantity)) => {
                let value = self.measured(*solid, quantity);
                self.define(name, value)
            }
            None => Ball::exactly(f64::NAN),
        }
    }

    pub fn down_the_rows(&mut self, body: &Expr) -> Vec<Ball> {
        let names = body.symbols();
        let (compiled, fixed): (_, Vec<Ball>) =
            (Compiled::new(body, &names), names.iter().map(|name| self.lookup(name)).collect());
        let columns: Vec<Option<&Vec<Ball>>> = names.iter().map(|name| self.columns.get(name)).collect();
        let count = columns.iter().flatten().map(|column| column.len()).min().unwrap_or(0);
        let row = |row: usize| {
            compiled.at(&columns
                .iter()
                .zip(&fixed)
                .map(|(column, fixed)| column.map_or(*fixed, |column| column[row]))
                .collect::<Vec<_>>())
        };
        (0..count).map(row).collect()
    }

    fn over_area(&mut self, body: &Expr, frame: &Frame) -> Ball {
        let origin = frame
            .origin
            .each_ref()
            .map(|level| level.as_ref().map_or(Ball::exactly(0.0), |level| self.value(level, &Frame::default())));
        let names = body.symbols();
        let (compiled, fixed): (_, Vec<Ball>) =
            (Compiled::new(body, &names), names.iter().map(|name| self.lookup(name)).collect());
        self.measure(frame.solid).integrate(&|[x, y]| {
            let slot = |(name, fixed): (&Name, &Ball)| match name.as_str() {
                "x" => x - origin[0],
                "y" => y - origin[1],
                _ if frame.radius.as_ref() == Some(name) => (x * x + y * y).apply(Func::Sqrt),
                _ => *fixed,
            };
            compiled.at(&names.iter().zip(&fixed).map(slot).collect::<Vec<_>>())
        })
    }

    pub fn value(&mut self, expr: &Expr, frame: &Frame) -> Ball {
        let mut found: Vec<(Name, Ball)> =
            frame.variable.iter().map(|(name, at)| (name.clone(), self.value(at, &Frame::default()))).collect();
        let needs_preparing =
            expr.any(&|node| matches!(node, Expr::Differential(_) | Expr::OverArea(_) | Expr::Sum(_)));
        let prepared = needs_preparing.then(|| {
            expr.replace(&mut |node| {
                let value = match node {
                    Expr::Differential(_) => return Some(Expr::ONE),
                    Expr::OverArea(body) => self.over_area(body, frame),
                    Expr::Sum(body) => {
                        self.down_the_rows(body).into_iter().reduce(|a, b| a + b).unwrap_or(Ball::exactly(f64::NAN))
                    }
                    _ => return None,
                };
                found.push((Name::new(&format!("#{}", found.len())), value));
                found.last().map(|(name, _)| name.into())
            })
        });
        prepared.as_ref().unwrap_or(expr).evaluate_by(&mut |name| {
            found.iter().find(|(own, _)| own == name).map_or_else(|| self.lookup(name), |(_, value)| *value)
        })
    }
}
