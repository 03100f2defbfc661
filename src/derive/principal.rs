//! Principal moments and their axes.

use super::sheet::{Known, Sheet, WHOLE};
use crate::algebra::{Exact, Sign, budget};
use crate::math::{Expr, Func, Prose, prose};
use crate::shape::{Coord, Inertia, Quantity};
use crate::syntax::Outcome;

impl Sheet<'_> {
    /// Half the angle of the point (`run`, `rise`), with their common factor cancelled.
    fn half_angle(&self, rise: &Exact, run: &Exact) -> Option<Expr> {
        let scope = self.domain.scope();
        let common = if run.is_zero() || rise.is_zero() {
            Exact::int(1)
        } else {
            run / (rise / run).common_denominator(&Exact::int(1))
        };
        let common = scope.strict_sign(&common).map_or(Exact::int(1), |sign| common.negated_if(sign == Sign::Negative));
        Some(self.tidy(&scope.atan2(&(rise / &common), &(run / common)).ok()?.over(2)))
    }

    pub(super) fn principal(&mut self, quantity: &Quantity) -> Outcome<Known> {
        let [xx, yy, xy] = [Inertia::Square(Coord::Y), Inertia::Square(Coord::X), Inertia::Product]
            .map(|i| self.need(&Quantity::central(i)));
        let (xx, yy, xy, two) = (xx?, yy?, xy?, Expr::int(2));
        let working = self.begin(WHOLE, quantity);
        let is_first = self.mohr_at.is_none();
        let difference =
            xx.exact.as_ref().zip(yy.exact.as_ref()).filter(|(a, b)| a.length() + b.length() < 60).map(|(a, b)| a - b);
        let sign = difference
            .clone()
            .filter(|_| xy.is_zero())
            .and_then(|difference| self.domain.scope().strict_sign(&difference));
        let opening = match sign {
            _ if !is_first => Prose::default(),
            Some(Sign::Zero) => prose!(
                "The product of area is zero and the two second moments are equal, so every axis through the centroid is principal."
            ),
            _ if xy.is_zero() => {
                prose!("The product of area is zero, so the centroidal axes are already the principal ones.")
            }
            _ => prose!(
                "The principal moments are where Mohr's circle meets its axis: its centre, plus and minus its radius."
            ),
        };
        self.say(opening);
        let formula = match (quantity, sign) {
            (Quantity::Principal(larger), Some(sign)) => {
                if *larger == (sign != Sign::Negative) {
                    xx.symbol()
                } else {
                    yy.symbol()
                }
            }
            (Quantity::Principal(larger), None) if xy.is_zero() => {
                Expr::Call(if *larger { Func::Max } else { Func::Min }, vec![xx.symbol(), yy.symbol()])
            }
            (Quantity::Principal(larger), None) => {
                let radius = Func::Sqrt.of(((xx.symbol() - yy.symbol()) / two.clone()).powi(2) + xy.symbol().powi(2));
                (xx.symbol() + yy.symbol()) / two + radius.negated_if(!larger)
            }
            (_, Some(sign)) => {
                if sign != Sign::Zero {
                    self.say(prose!(
                        "The greater moment is about the ",
                        if sign == Sign::Negative { "vertical" } else { "horizontal" },
                        " one:"
                    ));
                }
                self.tidy(&if sign == Sign::Negative { Exact::pi().over(2) } else { Exact::zero() })
            }
            (_, None) => {
                self.say(prose!(
                    "The axis of the greater moment lies at this angle, anticlockwise from the ",
                    &Coord::X.name(),
                    "-axis:"
                ));
                let rise = if xy.is_zero() { Expr::ZERO } else { -(two.clone() * xy.symbol()) };
                Expr::Call(Func::Atan2, vec![rise, xx.symbol() - yy.symbol()]) / two
            }
        };
        let direct = difference.zip(xy.exact).filter(|_| sign.is_none() && *quantity == Quantity::PrincipalAngle);
        let simpler = direct.and_then(|(run, xy)| {
            budget::within(budget::WHOLE_SHAPE / 40, || self.half_angle(&(xy * Exact::int(-2)), &run)).ok()?
        });
        let known = self.relate_or(working, quantity.power(), formula, simpler);
        self.mohr_at = Some(self.blocks.len());
        Ok(known)
    }
}
