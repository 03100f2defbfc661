//! A part derived in its own axes, then flipped, turned and moved.

use super::sheet::{Known, Sheet, WHOLE};
use crate::algebra::Exact;
use crate::math::{Expr, Func, Prose, Q, prose};
use crate::shape::{About, Coord, Inertia, Pose, Quantity};
use crate::syntax::Outcome;

impl Sheet<'_> {
    /// The subject for a piece in its own axes. Like pieces share one.
    pub fn own_subject(&mut self, piece: usize) -> usize {
        let placed = &self.pieces[piece];
        let known =
            self.subjects.iter().skip(1).position(|subject| std::rc::Rc::ptr_eq(&subject.placed.solid, &placed.solid));
        let own = crate::shape::Placed { pose: Pose::identity(self.domain), cut: false, ..placed.clone() };
        known.map_or_else(|| self.add_subject(own, (self.pieces.len() > 1).then_some(piece + 1)), |index| index + 1)
    }

    /// In degrees where it is a plain number of them.
    pub fn angle(&self, angle: &Exact) -> Expr {
        match (angle / Exact::pi()).rational() {
            Some(half_turns) => Expr::decimal(&(&half_turns * &Q::int(180))).in_degrees(),
            None => self.tidy(angle),
        }
    }

    /// A centroidal moment of a placed part, from those in its own axes.
    pub fn turned(
        &mut self,
        pose: &Pose,
        inertia: Inertia,
        own: &mut dyn FnMut(&mut Self, Inertia) -> Outcome<Expr>,
    ) -> Outcome<Expr> {
        match (inertia, pose.own_coordinate(Coord::X)) {
            (Inertia::Polar, _) => return own(self, inertia),
            (Inertia::Square(coord), Some(along_x)) => {
                return own(self, Inertia::Square(if coord == Coord::X { along_x } else { along_x.other() }));
            }
            (_, Some(along_x)) => {
                let sign = &pose.matrix[0][along_x] * &pose.matrix[1][along_x.other()];
                return Ok(own(self, inertia)?.negated_if(self.domain.value_at_reference(&sign) < 0.0));
            }
            _ => {}
        }
        let (xx, yy) = (own(self, Inertia::Square(Coord::Y))?, own(self, Inertia::Square(Coord::X))?);
        let xy = own(self, Inertia::Product)?.negated_if(pose.is_mirrored());
        let (single, double) = (self.angle(&pose.angle), self.angle(&(&pose.angle + &pose.angle)));
        let (cos, sin) = (Func::Cos.of(single.clone()).powi(2), Func::Sin.of(single).powi(2));
        let mixed = |func: Func| if xy.is_zero() { Expr::ZERO } else { xy.clone() * func.of(double.clone()) };
        Ok(match inertia {
            Inertia::Square(Coord::Y) => xx * cos + yy * sin + mixed(Func::Sin),
            Inertia::Square(Coord::X) => xx * sin + yy * cos - mixed(Func::Sin),
            _ => Expr::ONE / Expr::int(2) * (yy - xx) * Func::Sin.of(double.clone()) + mixed(Func::Cos),
        })
    }

    fn is_placed_by_centroid(&self) -> bool {
        matches!(self.section.whole.solid.parts(), [only] if only.centred)
    }

    /// What is said first about a lone part that has been moved.
    pub fn placement(&self) -> Prose {
        let pose = &self.pieces[0].pose;
        let flips = Coord::BOTH
            .into_iter()
            .filter(|c| pose.flips[*c])
            .map(|c| prose!(["flipped left to right", "flipped upside down"][c]));
        let turn = (!pose.angle.is_zero()).then(|| prose!("turned anticlockwise through ", self.angle(&pose.angle)));
        let (point, place) = match self.is_placed_by_centroid() {
            true => ("centroid", Coord::BOTH.map(|coord| self.pieces[0].centroid(self.domain, coord))),
            false => ("own origin", pose.offset.clone()),
        };
        let [x, y] = place.map(|level| self.show(&level));
        let shift = pose
            .offset
            .iter()
            .any(|offset| !offset.is_zero())
            .then(|| prose!(format!("moved so that its {point} is at ("), x, ", ", y, ")"));
        prose!(
            "The part is ",
            Prose::list(flips.chain(turn).chain(shift)),
            ". It is integrated in its own axes, and a prime marks what is measured in those."
        )
    }

    pub(super) fn by_placing(&mut self, quantity: &Quantity) -> Outcome<Known> {
        let (subject, pose) = (self.own_subject(0), self.pieces[0].pose.clone());
        match quantity {
            Quantity::First(coord) => self.first_moment_from_centroid(WHOLE, *coord),
            Quantity::Centroid(coord) if self.is_placed_by_centroid() => {
                let working = self.begin(WHOLE, quantity);
                if !self.known.contains_key(&(WHOLE, Quantity::Centroid(coord.other()))) {
                    self.say(prose!("The part was placed by its centroid, so"));
                }
                Ok(self.conclude(working, 1, Some(self.pieces[0].centroid(self.domain, *coord)), Vec::new()))
            }
            Quantity::Centroid(coord) => {
                let mut formula = self.constant(&pose.offset[*coord]);
                for own in Coord::BOTH.into_iter().filter(|own| !pose.matrix[*coord][*own].is_zero()) {
                    let own_centroid = self.need_of(subject, &Quantity::Centroid(own))?.symbol();
                    let weight = self.tidy(&pose.matrix[*coord][own]);
                    formula =
                        formula + (own_centroid * weight.split_sign().1.clone()).negated_if(weight.split_sign().0);
                }
                Ok(self.state(WHOLE, quantity, prose!("In the axes as drawn,"), formula))
            }
            Quantity::Second(About::Centroid(inertia)) => {
                let formula = self.turned(&pose, *inertia, &mut |sheet, own| {
                    sheet
                        .need_of(subject, &Quantity::central(own))
                        .map(|known| if known.is_zero() { Expr::ZERO } else { known.symbol() })
                })?;
                let words = match pose.own_coordinate(Coord::X) {
                    _ if pose.is_upright() || *inertia == Inertia::Polar => {
                        "A moment about the centroid goes with the part, so"
                    }
                    Some(_) => "The part's own axes end up along the axes as drawn, so",
                    None => "By the rotation formulas,",
                };
                Ok(self.state(WHOLE, quantity, prose!(words), formula))
            }
            Quantity::Second(About::Origin(inertia)) => self.shifted(WHOLE, *inertia, false),
            _ => {
                self.name_of(WHOLE, quantity);
                self.need_of(subject, quantity)
            }
        }
    }
}
