//! Noticing symmetry. The outline has to show it at several values, and the exact moments have to agree.

use super::coverage::MAX_PROBED;
use super::{Coord, Inertia, Moment, Outline, Placed, Point, Section, Solid, Survey};
use crate::math::Scalar;

#[derive(Clone, Copy, Default)]
pub struct Symmetry {
    /// In a line on which x is constant, and in one on which y is.
    pub mirrors: [bool; 2],
    /// In the line y = x.
    pub diagonal: bool,
}

impl Section {
    /// Of `solid`, which is made of `leaves`.
    pub fn symmetry(&self, solid: &Solid, leaves: &[Placed]) -> Symmetry {
        let domain = &self.domain;
        let mut found = Symmetry { mirrors: [true; 2], diagonal: true };
        for values in self.samples(2) {
            let survey = if std::ptr::eq(leaves, &self.leaves[..]) {
                self.survey(&values)
            } else {
                Survey::new(Outline::of(domain, leaves, &values))
            };
            let (outline, Ok(boundary)) = (&survey.outline, &survey.boundary) else { return Symmetry::default() };
            for coord in Coord::BOTH {
                let middle = || (outline.reach(boundary, coord, 1.0).0 - outline.reach(boundary, coord, -1.0).0) / 2.0;
                let level = found.mirrors[coord].then(middle);
                // Only some edges of a long outline are probed, so the centroid has to bear them out.
                let holds_centroid = |level: f64| {
                    let centroid = || (solid.centroid(domain, coord).at(&values) - outline.anchor[coord]).mid();
                    boundary.len() < MAX_PROBED || (centroid() - level).abs() <= 100.0 * outline.tolerance
                };
                found.mirrors[coord as usize] = level.is_some_and(|level| {
                    outline.is_symmetric(boundary, &|p: Point| coord.point(2.0 * level - p[coord], p[coord.other()]))
                        && holds_centroid(level)
                });
            }
            let skew = (outline.anchor[1] - outline.anchor[0]).mid();
            found.diagonal = found.diagonal && outline.is_symmetric(boundary, &|[x, y]: Point| [y + skew, x - skew]);
            if found.mirrors == [false; 2] && !found.diagonal {
                return found;
            }
        }
        let is_probed_whole = matches!(leaves, [only] if only.solid.edges(domain).len() < MAX_PROBED);
        let is_balanced = || is_probed_whole || solid.central(domain, Inertia::Product).is_zero();
        let is_plain = |coord: Coord| {
            solid.centroid(domain, coord).denominators().is_empty() && solid.centroid(domain, coord).is_closed_form()
        };
        let mirrors = Coord::BOTH.map(|coord| found.mirrors[coord] && is_plain(coord) && is_balanced());
        let alike = |power: u8| {
            solid.moment(domain, Moment::of(Coord::X, power)).equals(&solid.moment(domain, Moment::of(Coord::Y, power)))
        };
        Symmetry { mirrors, diagonal: found.diagonal && alike(1) && alike(2) }
    }
}
