//! A polygon, as the sum of the triangles that its sides make with the origin.

use super::sheet::{Known, Sheet, Working};
use super::{Block, Claim, Table};
use crate::algebra::Exact;
use crate::math::{Expr, Prose, prose};
use crate::shape::{Coord, Moment, Primitive, Quantity, Value, sides};

/// A longer sum is left as Σ.
const MAX_TERMS: usize = 12;

/// What multiplies a side's doubled area, and the divisor, given its two ends.
fn weight<T: Clone + std::ops::Add<Output = T> + std::ops::Mul<Output = T>>(
    moment: Moment,
    [a, b]: [&[T; 2]; 2],
    square: fn(T) -> T,
    int: fn(i64) -> T,
) -> (T, i64) {
    let (a, b) = (|c: Coord| a[c].clone(), |c: Coord| b[c].clone());
    match moment.factors()[..] {
        [u] => (a(u) + b(u), 6),
        [u, v] if u == v => (square(a(u)) + a(u) * b(u) + square(b(u)), 12),
        [u, v] => (int(2) * a(u) * a(v) + a(u) * b(v) + b(u) * a(v) + int(2) * b(u) * b(v), 24),
        _ => (int(1), 2),
    }
}

impl Sheet<'_> {
    pub fn by_edges(&mut self, subject: usize, mut working: Working, quantity: &Quantity, moment: Moment) -> Known {
        let solid = self.leaves(subject)[0].solid.clone();
        let corners: &[[Value; 2]] =
            if let Some(Primitive::Polygon(corners)) = solid.primitive() { corners } else { &[] };
        let points: Vec<[Exact; 2]> =
            corners.iter().map(|corner| corner.each_ref().map(|value| value.exact.clone())).collect();
        let doubled: Vec<Exact> = sides(&points).map(|(a, b)| &a[0] * &b[1] - &b[0] * &a[1]).collect();
        let [here, next] =
            ["i", "j"].map(|index| Coord::BOTH.map(|coord| Expr::from(&self.family(&[coord.letter()])(index))));
        let cross = Expr::from(&self.family(&["c", "w"])("i"));
        let meanings = [&here[0], &here[1], &next[0], &next[1], &cross];
        let rows: Vec<[Expr; 5]> = sides(&points)
            .zip(&doubled)
            .map(|((a, b), c)| [&a[0], &a[1], &b[0], &b[1], c].map(|value| self.show(value)))
            .collect();
        if std::mem::replace(&mut self.subjects[subject].is_introduced, true) {
            // Another polygon's table may have come between.
            let columns = meanings.iter().enumerate().filter(|_| self.pieces.len() > 1);
            self.blocks.extend(columns.map(|(index, name)| {
                Block::Claim(Claim::Column(
                    name.symbols().remove(0),
                    rows.iter().map(|row| row[index].clone()).collect(),
                ))
            }));
            self.say(prose!("Summing over the same triangles,"));
        } else {
            self.say(prose!(
                "Go round the corners anticlockwise. The side from corner ", Expr::sym("i"), " to the next corner, ", Expr::sym("j"),
                ", makes a triangle with the origin. Twice its area is ", here[0].clone() * next[1].clone() - next[0].clone() * here[1].clone(),
                ", called ", &cross, ". It is negative for a side that runs clockwise about the origin, so the triangles add up to the polygon."
            ));
            let cells = |(row, number): (&[Expr; 5], usize)| {
                std::iter::once(prose!(number.to_string())).chain(row.iter().map(Prose::from)).collect()
            };
            self.blocks.push(Block::Table(Table {
                headers: std::iter::once(prose!("side")).chain(meanings.map(Prose::from)).collect(),
                meanings: std::iter::once(None).chain(meanings.map(|name| Some(name.clone()))).collect(),
                rows: rows.iter().zip(1..).map(cells).collect(),
                has_totals: false,
            }));
        }
        let (general, divisor) = weight(moment, [&here, &next], |side| side.powi(2), Expr::int);
        let share = Expr::ONE / Expr::int(divisor);
        working.line(
            Expr::product(Coord::BOTH.map(|coord| Expr::from(&coord.name()).powi(moment.0[coord].into()))).over_area(),
        );
        working.line(share.clone() * (cross * general).summed());
        let terms: Vec<Exact> = sides(&points)
            .zip(&doubled)
            .map(|((a, b), c)| c * weight(moment, [a, b], |side| side.powi(2), Exact::int).0)
            .collect();
        if (2..=MAX_TERMS).contains(&terms.iter().filter(|term| !term.is_zero()).count()) {
            working.line(share * Expr::sum(super::tally::counted(terms.iter().map(|term| self.show(term)))));
        }
        self.conclude(working, quantity.power(), Some(terms.into_iter().sum::<Exact>().over(divisor)), Vec::new())
    }
}
