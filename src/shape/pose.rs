//! Where a part is: flips first, then a rotation, then a move.

use super::{Coord, Moment};
use crate::algebra::{Domain, Exact};

#[derive(Clone, PartialEq)]
pub struct Pose {
    /// Whether x, and whether y, changes sign.
    pub flips: [bool; 2],
    pub angle: Exact,
    /// The rows of the matrix that does the flips and the rotation.
    pub matrix: [[Exact; 2]; 2],
    pub offset: [Exact; 2],
}

impl Pose {
    pub fn new(domain: &Domain, flips: [bool; 2], angle: Exact) -> Pose {
        let (cos, sin) = domain.scope().cos_sin(&angle);
        let matrix = [
            [cos.negated_if(flips[0]), sin.negated_if(!flips[1])],
            [sin.negated_if(flips[0]), cos.negated_if(flips[1])],
        ];
        Pose { flips, angle, matrix, offset: Default::default() }
    }

    pub fn identity(domain: &Domain) -> Pose {
        Pose::new(domain, [false; 2], Exact::zero())
    }

    pub fn is_mirrored(&self) -> bool {
        self.flips[0] != self.flips[1]
    }

    /// Neither flipped nor turned.
    pub fn is_upright(&self) -> bool {
        Coord::BOTH.iter().all(|c| self.matrix[*c][*c].rational().is_some_and(|q| q.is_one()))
    }

    pub fn is_identity(&self) -> bool {
        self.is_upright() && self.offset.iter().all(Exact::is_zero)
    }

    /// The part's own coordinate that runs along `coord`, if the part is square to the axes.
    pub fn own_coordinate(&self, coord: Coord) -> Option<Coord> {
        Coord::BOTH.into_iter().find(|own| self.matrix[coord][own.other()].is_zero())
    }

    pub fn turn(&self, point: &[Exact; 2]) -> [Exact; 2] {
        if self.is_upright() {
            point.clone()
        } else {
            Coord::BOTH.map(|c| &self.matrix[c][0] * &point[0] + &self.matrix[c][1] * &point[1])
        }
    }

    pub fn apply(&self, point: &[Exact; 2]) -> [Exact; 2] {
        let [x, y] = self.turn(point);
        [x + &self.offset[0], y + &self.offset[1]]
    }

    /// This pose after `inner`.
    pub fn of(&self, domain: &Domain, inner: &Pose) -> Pose {
        let offset = self.apply(&inner.offset);
        if inner.flips == [false; 2] && inner.angle.is_zero() {
            return Pose { offset, ..self.clone() };
        }
        let flips = Coord::BOTH.map(|c| self.flips[c] != inner.flips[c]);
        Pose { offset, ..Pose::new(domain, flips, &self.angle + inner.angle.negated_if(self.is_mirrored())) }
    }

    /// A moment of the placed part, from only those of its own that it needs.
    pub fn moment(&self, moment: Moment, own: &dyn Fn(Moment) -> Exact) -> Exact {
        let mut terms = vec![(Exact::int(1), [0, 0])];
        for coord in moment.factors() {
            let row =
                [(&self.offset[coord], [0, 0]), (&self.matrix[coord][0], [1, 0]), (&self.matrix[coord][1], [0, 1])];
            let live = row.iter().filter(|(weight, _)| !weight.is_zero());
            terms = live
                .flat_map(|(weight, more)| {
                    terms.iter().map(move |(c, powers)| (c * *weight, [powers[0] + more[0], powers[1] + more[1]]))
                })
                .collect();
        }
        terms.into_iter().map(|(weight, powers)| weight * own(Moment(powers))).sum()
    }
}
