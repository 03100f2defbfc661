//! Finding the segments of an outline that lie near a segment or a path, in a time that hardly grows with their number.

use super::boxes::{Bounds, Tree};
use super::lane::{Course, Lane, Stretch};
use super::outline::{Segment, between, distance};
use super::{Outline, Point};

/// Up to so many segments are told apart by their boxes alone.
const FEW_SEGMENTS: usize = 256;
/// Uneven, so that a wave cannot hide between them.
const SAMPLED_SHARES: [f64; 5] = [0.0, 0.27, 0.5, 0.74, 1.0];

/// What several segments have in common.
#[derive(Default)]
struct Group {
    lane: Option<Lane>,
    /// They are all straight, and end here.
    corner: Option<Point>,
    are_hidden: bool,
}

pub struct Neighbours<'a> {
    outline: &'a Outline,
    /// One for each segment, or none where there are few.
    stretches: Vec<Stretch>,
    hidden: Vec<bool>,
    tree: Tree<Group>,
}

impl<'a> Neighbours<'a> {
    pub fn new(outline: &'a Outline) -> Neighbours<'a> {
        let segments = &outline.segments;
        let sampled = if segments.len() > FEW_SEGMENTS { &segments[..] } else { &[] };
        let stretches: Vec<Stretch> = sampled.iter().map(|segment| stretch(outline, segment)).collect();
        let hidden = hidden(outline);
        let group = |members: &[(Bounds, usize)]| {
            if stretches.is_empty() {
                return Group::default();
            }
            let members = || members.iter().map(|(_, index)| *index);
            let middle = members().nth(members().len() / 2).map(|index| &segments[index]);
            let ends_at =
                |end: &Point| members().all(|at| segments[at].bulge == 0.0 && segments[at].ends.contains(end));
            Group {
                lane: middle.and_then(|middle| Lane::around(Course::of(middle), members().map(|at| &stretches[at]))),
                corner: middle.and_then(|middle| middle.ends.into_iter().find(ends_at)),
                are_hidden: members().all(|at| hidden[at]),
            }
        };
        let tree =
            Tree::summarised(segments.iter().map(|segment| segment.bounds().grown(outline.tolerance / 4.0)), &group);
        Neighbours { outline, stretches, hidden, tree }
    }

    /// Whether a segment lies within a straight one of another part, which is surveyed in its place.
    pub fn is_hidden(&self, segment: usize) -> bool {
        self.hidden[segment]
    }

    /// All the segments, in an order in which each is close to the one before.
    pub fn tour(&self) -> Vec<usize> {
        let mut order = Vec::new();
        self.tree.search(&|_, _| true, &mut |index| order.push(index));
        order
    }

    /// Visits the segments that may cross or touch the one at `index`.
    pub fn meeting(&self, index: usize, visit: &mut impl FnMut(usize)) {
        let (segment, tolerance) = (&self.outline.segments[index], self.outline.tolerance);
        let (bounds, margin) = (segment.bounds().grown(tolerance), 1.5 * segment.bulge + 2.0 * tolerance);
        // Lines out of one corner cannot cross.
        let fans_out = segment.bulge == 0.0 && self.outline.is_one_of_many(segment.leaf);
        let is_apart = |group: &Group| {
            group.are_hidden
                || (fans_out && group.corner.is_some_and(|corner| segment.ends.contains(&corner)))
                || group.lane.as_ref().is_some_and(|lane| lane.misses(&self.stretches[index], 1e3 * tolerance))
        };
        self.tree.search(
            &|other, group| other.meets(&bounds) && other.is_near_line(segment.ends, margin) && !is_apart(group),
            visit,
        );
    }

    /// Visits the segments that the straight path between two points may cross.
    pub fn across(&self, path: [Point; 2], visit: &mut impl FnMut(usize)) {
        let points = SAMPLED_SHARES.map(|share| between(path[0], path[1], share));
        let (bounds, stretch) = (Bounds::of(path), Stretch { points, is_straight: true, doubt: 0.0 });
        let is_apart = |lane: &Lane| lane.misses(&stretch, self.outline.tolerance / 4.0);
        self.tree.search(&|other, group| other.meets(&bounds) && !group.lane.as_ref().is_some_and(is_apart), visit);
    }
}

fn stretch(outline: &Outline, segment: &Segment) -> Stretch {
    let is_straight = segment.bulge == 0.0;
    Stretch {
        points: SAMPLED_SHARES.map(|share| outline.along(segment, share)),
        is_straight,
        doubt: if is_straight { 0.0 } else { 1e3 * outline.tolerance },
    }
}

/// Which segments lie within another along one line. Without this, n parts on one base would cut it into n² pieces.
fn hidden(outline: &Outline) -> Vec<bool> {
    let (mut hidden, grain) = (vec![false; outline.segments.len()], outline.tolerance / 16.0);
    let on_line = |(index, segment): (usize, &Segment)| {
        (segment.bulge == 0.0 && outline.is_one_of_many(segment.leaf)).then_some(())?;
        let [a, b] = if segment.ends[0] < segment.ends[1] { segment.ends } else { [segment.ends[1], segment.ends[0]] };
        let along = [0, 1].map(|i| (b[i] - a[i]) / distance(a, b));
        let line =
            [along[0] * outline.bounds.size(), along[1] * outline.bounds.size(), along[0] * a[1] - along[1] * a[0]];
        let [from, to] = [a, b].map(|end| along[0] * end[0] + along[1] * end[1]);
        let [line @ .., from, to] = [line[0], line[1], line[2], from, to].map(|value| (value / grain).round() as i64);
        Some((line, from, std::cmp::Reverse(to), index))
    };
    let mut spans: Vec<_> = outline.segments.iter().enumerate().filter_map(on_line).collect();
    spans.sort_unstable();
    for line in spans.chunk_by(|a, b| a.0 == b.0) {
        let mut covered_to = i64::MIN;
        for (_, _, to, index) in line {
            hidden[*index] = to.0 <= covered_to;
            covered_to = covered_to.max(to.0);
        }
    }
    hidden
}
