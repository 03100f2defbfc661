//! Whether added less cut covers each point once or not at all.
//!
//! Every edge is cut wherever another crosses it or comes closest to it. Coverage is then constant along each side
//! of each piece, so one probe a side settles it. Probes are tested against the true curves, so a fault that is
//! reported is really there.

use super::lane::Course;
use super::neighbours::Neighbours;
use super::outline::{Segment, between, distance, turn};
use super::probe::Probe;
use super::{Outline, Point};
use crate::algebra::budget;
use crate::math::quadrature::bisect;

/// About how many pieces of a boundary are probed for symmetry.
pub const MAX_PROBED: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultKind {
    Overlap,
    /// A hole where there is no material, or where another hole has already been.
    Hole,
    /// One part covers a point twice, or is turned inside out there.
    SelfCrossing,
    Empty,
    NotFinite,
}

#[derive(Clone, Debug)]
pub struct Fault {
    pub kind: FaultKind,
    pub place: Point,
    /// Those that cover the place, and the one along whose edge it was found.
    pub covering: Vec<usize>,
    pub beside: usize,
}

/// The edge of what is left, with the material on the left if the flag is set.
pub type Boundary = Vec<(Segment, bool)>;

/// The shares of `segment` at which it crosses `other` or comes closest to it, with `other` taken as an arc.
fn cuts(segment: &Segment, other: &Segment, found: &mut Vec<f64>) {
    let course = Course::of(other);
    let [start, middle, end] = [segment.ends[0], segment.middle, segment.ends[1]].map(|point| course.level(point));
    let (quadratic, linear) = (2.0 * (start + end) - 4.0 * middle, 4.0 * middle - 3.0 * start - end);
    let q = -(linear + (linear * linear - 4.0 * quadratic * start).sqrt().copysign(linear)) / 2.0;
    let curved =
        if segment.bulge + other.bulge > 0.0 { [q / quadratic, -linear / (2.0 * quadratic)] } else { [f64::NAN; 2] };
    let near = other.bounds().grown(2.0 * segment.bulge + 1e-6 * distance(segment.ends[0], segment.ends[1]));
    let is_near = |share: &f64| {
        segment.bulge > 0.0
            || near.meets(&super::boxes::Bounds::of([between(segment.ends[0], segment.ends[1], *share)]))
    };
    found.extend(
        curved.into_iter().chain([start / q]).filter(|share| (1e-9..1.0 - 1e-9).contains(share)).filter(is_near),
    );
}

/// Whether two straight segments cross or touch, and if so, where.
fn contact([a, b]: [Point; 2], [c, d]: [Point; 2], tolerance: f64) -> Option<Point> {
    let straddles = |a, b, c, d| {
        let (margin, sides) = (tolerance * distance(a, b), [turn(a, b, c), turn(a, b, d)]);
        sides[0].min(sides[1]) <= margin && sides[0].max(sides[1]) >= -margin
    };
    let share = turn(c, d, a) / (turn(c, d, a) - turn(c, d, b));
    (straddles(a, b, c, d) && straddles(c, d, a, b))
        .then(|| between(a, b, if share.is_finite() { share.clamp(0.0, 1.0) } else { 0.0 }))
}

impl Outline {
    pub fn survey(&self) -> Result<Boundary, Fault> {
        let general = |kind| Fault { kind, place: [0.0; 2], covering: Vec::new(), beside: 0 };
        if let Some(lost) =
            self.segments.iter().find(|s| ![s.ends[0], s.ends[1], s.middle].iter().flatten().all(|v| v.abs() < 1e40))
        {
            return Err(Fault { beside: lost.leaf, ..general(FaultKind::NotFinite) });
        }
        // One region is its own boundary, even where it thins to less than a probe could find.
        if matches!(&self.leaves[..], [only] if !only.cut && only.is_region()) && self.bounds.size() > 0.0 {
            return Ok(self.segments.iter().map(|segment| (*segment, !self.leaves[0].is_mirrored)).collect());
        }
        let neighbours = Neighbours::new(self);
        let mut touches_itself: Vec<Option<Point>> = vec![None; self.leaves.len()];
        let mut order = if self.is_crowded() { neighbours.tour() } else { (0..self.segments.len()).collect() };
        order.retain(|index| !neighbours.is_hidden(*index));
        let shares: Vec<Vec<f64>> = order
            .iter()
            .map(|index| self.shares(*index, &neighbours, &mut touches_itself[self.segments[*index].leaf]))
            .collect();
        let (mut probe, mut boundary) = (Probe::new(self, &neighbours), Vec::new());
        for (index, shares) in order.into_iter().zip(shares) {
            let segment = &self.segments[index];
            let found = self.sides(segment, &shares, touches_itself[segment.leaf].is_some(), &mut probe);
            boundary.extend(found.map_err(|fault| match (fault.kind, touches_itself[fault.beside]) {
                (FaultKind::SelfCrossing, Some(place)) => Fault { place, ..fault },
                _ => fault,
            })?);
        }
        let rank = |piece: &Segment| (piece.leaf, piece.edge, piece.range[0].to_bits());
        boundary.sort_by_key(|(piece, _)| rank(piece));
        if boundary.is_empty() { Err(general(FaultKind::Empty)) } else { Ok(boundary) }
    }

    /// The pieces of a segment, between its `shares`, that have material on one side only.
    fn sides(
        &self,
        segment: &Segment,
        shares: &[f64],
        touches_itself: bool,
        probe: &mut Probe,
    ) -> Result<Boundary, Fault> {
        let (Segment { leaf, edge, range: [from, to], .. }, is_whole) = (*segment, shares.len() == 2);
        let is_simple = self.is_polygon(leaf) && !touches_itself && !self.is_one_of_many(leaf);
        let own = |on_left: bool| is_simple.then_some(on_left != self.leaves[leaf].is_mirrored);
        let (mut passed, mut boundary) = (Vec::new(), Vec::new());
        // Out along the left and back along the right, so that edges which run with this one are crossed only once.
        for pair in shares.windows(2) {
            let range = [pair[0], pair[1]].map(|share| from + (to - from) * share);
            let piece = if is_whole { *segment } else { self.segment(leaf, edge, range) };
            if distance(piece.ends[0], piece.ends[1]) >= 50.0 * self.tolerance {
                let [left, right] = self.probes(&piece);
                passed.push((piece, probe.visit(left, leaf, own(true))?, right));
            }
        }
        for (piece, is_filled_left, right) in passed.into_iter().rev() {
            if probe.visit(right, leaf, own(false))? != is_filled_left {
                boundary.push((piece, is_filled_left));
            }
        }
        Ok(boundary)
    }

    fn shares(&self, index: usize, neighbours: &Neighbours, touches_itself: &mut Option<Point>) -> Vec<f64> {
        let (segment, mut shares) = (&self.segments[index], vec![0.0, 1.0]);
        let (count, mut tried) = (self.leaves[segment.leaf].paths.len(), 0);
        neighbours.meeting(index, &mut |index| {
            let other = &self.segments[index];
            tried += 1;
            let shares_a_corner =
                segment.bulge + other.bulge == 0.0 && segment.ends.iter().any(|end| other.ends.contains(end));
            if shares_a_corner && other.leaf != segment.leaf {
                return;
            }
            if other.leaf == segment.leaf && self.is_polygon(segment.leaf) {
                let apart = segment.edge.abs_diff(other.edge);
                let place = (apart > 1 && apart < count - 1)
                    .then(|| contact(segment.ends, other.ends, self.tolerance))
                    .flatten();
                *touches_itself = touches_itself.or(place);
                if place.is_none() {
                    return;
                }
            }
            if other.leaf != segment.leaf
                || other.edge != segment.edge
                || other.range[0] > segment.range[1]
                || other.range[1] < segment.range[0]
            {
                cuts(segment, other, &mut shares);
            }
            if other.leaf != segment.leaf && segment.bulge + other.bulge > 0.0 {
                let corners = (0..2).filter(|end| other.range[*end] == *end as f64);
                shares.extend(corners.filter_map(|end| self.share_at(segment, other.ends[end])));
            }
        });
        budget::spend(tried / 256 + shares.len() / 8);
        shares.sort_by(f64::total_cmp);
        shares
    }

    /// Where `corner` lies on a segment, if it does. [`cuts`] is only close for curves, and this is where two edges that
    /// run together part, so the boundary may turn here and hold an extreme fibre.
    fn share_at(&self, segment: &Segment, corner: Point) -> Option<f64> {
        let [a, b] = segment.ends;
        let ahead = |point: Point| (point[0] - corner[0]) * (b[0] - a[0]) + (point[1] - corner[1]) * (b[1] - a[1]);
        let is_near = turn(a, b, corner).abs() <= (1.5 * segment.bulge + 1e3 * self.tolerance) * distance(a, b);
        (is_near && ahead(a) < 0.0 && ahead(b) > 0.0)
            .then(|| bisect(|share| ahead(self.along(segment, share)), 0.0, 1.0))
    }

    /// Just to the left and just to the right of a segment, off its middle to avoid coincidences.
    pub fn probes(&self, segment: &Segment) -> [Point; 2] {
        let [a, b] = segment.ends;
        let on = self.along(segment, 0.4871);
        let step = self.tolerance / distance(a, b);
        [step, -step].map(|step| [on[0] - (b[1] - a[1]) * step, on[1] + (b[0] - a[0]) * step])
    }

    /// Whether the shape is its own mirror image.
    pub fn is_symmetric(&self, boundary: &Boundary, mirrored: &dyn Fn(Point) -> Point) -> bool {
        let stride = 1 + boundary.len() / MAX_PROBED;
        boundary
            .iter()
            .step_by(stride)
            .filter(|(segment, _)| distance(segment.ends[0], segment.ends[1]) > 1e4 * self.tolerance)
            .all(|(segment, filled_left)| {
                let [left, right] = self.probes(segment);
                let [left, right] = [between(right, left, 300.0), between(left, right, 300.0)]
                    .map(|probe| (self.coverage(probe), self.coverage(mirrored(probe))));
                left.0 == left.1 && right.0 == right.1 && (left.0 == i32::from(*filled_left) || left.0 == right.0)
            })
    }
}
