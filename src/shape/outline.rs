//! The shape in floating point, for one set of values: its edges, and which parts cover a point.

use super::boxes::{Bounds, Tree};
use super::lane::Course;
use super::{Edge, Layout, Placed, Primitive, Section};
use crate::algebra::{Domain, Exact};
use crate::math::{Compiled, Name, Scalar, Values, Wide};
use std::f64::consts::PI;

/// Measured from the outline's anchor, which keeps the digits of a small shape far from the origin.
pub type Point = [f64; 2];

/// A curve is cut until its pieces turn by less than about this angle.
const MAX_TURN: f64 = 0.3;
/// Parts of a shape, or edges of a part, that can all be tried in turn.
const FEW: usize = 32;

pub enum Path {
    Line([Point; 2]),
    Curve { from: f64, to: f64, point: [Compiled; 2] },
}

enum Interior {
    Bands(Layout, Vec<(f64, f64, [Compiled; 2])>),
    Polygon(Tree),
}

pub struct Leaf {
    pub cut: bool,
    pub paths: Vec<Path>,
    pub bounds: Bounds,
    pub is_mirrored: bool,
    matrix: [[f64; 2]; 2],
    offset: Point,
    interior: Interior,
}

/// A stretch of one of a leaf's edges, which run from 0 to 1.
#[derive(Clone, Copy)]
pub struct Segment {
    pub leaf: usize,
    pub edge: usize,
    pub range: [f64; 2],
    pub ends: [Point; 2],
    pub middle: Point,
    /// How far its middle is from the middle of its chord. Zero for a line.
    pub bulge: f64,
}

pub struct Outline {
    pub anchor: [Wide; 2],
    pub leaves: Vec<Leaf>,
    pub segments: Vec<Segment>,
    pub bounds: Bounds,
    /// Edges closer than this are taken to touch.
    pub tolerance: f64,
    slots: Vec<f64>,
}

pub fn between(a: Point, b: Point, share: f64) -> Point {
    [0, 1].map(|i| a[i] + (b[i] - a[i]) * share)
}

pub fn distance(a: Point, b: Point) -> f64 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()
}

/// Positive if `c` is to the left of the line from `a` to `b`.
pub fn turn(a: Point, b: Point, c: Point) -> f64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

impl Leaf {
    pub fn sign(&self) -> i32 {
        if self.cut { -1 } else { 1 }
    }

    pub fn is_region(&self) -> bool {
        matches!(self.interior, Interior::Bands(Layout::Strips(_), _))
    }
}

impl Segment {
    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.ends).grown(1.5 * self.bulge)
    }
}

impl Outline {
    pub fn new(section: &Section, values: &Values<Wide>) -> Outline {
        Outline::of(&section.domain, &section.leaves, values)
    }

    pub fn of(domain: &Domain, leaves: &[Placed], values: &Values<Wide>) -> Outline {
        let slots = domain.names().iter().map(|name| values[name].mid()).collect();
        let mut anchor = None;
        let leaves = leaves.iter().map(|placed| leaf(domain, placed, values, &mut anchor)).collect();
        let anchor = anchor.unwrap_or([Wide::exactly(0.0); 2]);
        let mut outline =
            Outline { anchor, leaves, segments: Vec::new(), bounds: Bounds::of([]), tolerance: 0.0, slots };
        for leaf in 0..outline.leaves.len() {
            let mut segments = Vec::new();
            for (edge, path) in outline.leaves[leaf].paths.iter().enumerate() {
                let pieces = if matches!(path, Path::Line(_)) { 1 } else { 7 };
                (0..pieces).for_each(|i| {
                    outline.flatten(
                        outline.segment(leaf, edge, [i, i + 1].map(|i| f64::from(i) / f64::from(pieces))),
                        0,
                        &mut segments,
                    )
                });
            }
            outline.leaves[leaf].bounds = Bounds::around(segments.iter().map(Segment::bounds));
            outline.segments.extend(segments);
        }
        outline.bounds = Bounds::around(outline.leaves.iter().map(|leaf| leaf.bounds));
        let is_swept = |leaf: &&Leaf| matches!(leaf.interior, Interior::Bands(..));
        let farthest =
            outline.leaves.iter().filter(is_swept).map(|leaf| distance(leaf.offset, [0.0; 2])).fold(0.0, f64::max);
        outline.tolerance = 1e-10 * outline.bounds.size() + 1e-14 * farthest;
        if outline.is_crowded() {
            let (coarse, gap) =
                (std::mem::take(&mut outline.segments), outline.bounds.size() / outline.leaves.len() as f64);
            let mut fine = Vec::new();
            coarse.into_iter().for_each(|segment| outline.refine(segment, gap / 40.0, 3, &mut fine));
            outline.segments = fine;
        }
        outline
    }

    /// Whether there are too many parts to ask each of them about each point.
    pub fn is_crowded(&self) -> bool {
        self.leaves.len() > FEW
    }

    /// A part with few edges in a crowd. Its edges may go unsurveyed where others stand for them.
    pub fn is_one_of_many(&self, leaf: usize) -> bool {
        self.is_crowded() && self.leaves[leaf].paths.len() <= FEW
    }

    pub fn anchored(&self, point: [Wide; 2]) -> Point {
        [0, 1].map(|i| (point[i] - self.anchor[i]).mid())
    }

    fn evaluate(&self, formula: &Compiled, at: f64) -> f64 {
        formula.with_last(&self.slots, at)
    }

    pub fn point(&self, leaf: usize, edge: usize, share: f64) -> Point {
        let leaf = &self.leaves[leaf];
        match &leaf.paths[edge] {
            Path::Line([a, b]) => between(*a, *b, share),
            Path::Curve { from, to, point } => {
                // Slowing down at the ends keeps a curve smooth where it starts like √x.
                let eased = (share * PI / 2.0).sin().powi(2);
                let at = |margin: f64| {
                    [0, 1].map(|i| self.evaluate(&point[i], from + (to - from) * eased.clamp(margin, 1.0 - margin)))
                };
                let own = [0.0, 1e-15, 1e-12, 1e-9]
                    .into_iter()
                    .map(at)
                    .find(|own| (own[0] + own[1]).is_finite())
                    .unwrap_or([f64::NAN; 2]);
                [0, 1].map(|i| leaf.matrix[i][0] * own[0] + leaf.matrix[i][1] * own[1] + leaf.offset[i])
            }
        }
    }

    /// The point of the true edge that lies `share` of the way through a segment.
    pub fn along(&self, segment: &Segment, share: f64) -> Point {
        let [from, to] = segment.range;
        self.point(segment.leaf, segment.edge, from + (to - from) * share)
    }

    pub fn segment(&self, leaf: usize, edge: usize, range: [f64; 2]) -> Segment {
        let (ends, middle) =
            (range.map(|share| self.point(leaf, edge, share)), self.point(leaf, edge, (range[0] + range[1]) / 2.0));
        let is_line = !self.is_curved(leaf, edge);
        let bulge = if is_line {
            0.0
        } else {
            turn(ends[0], ends[1], middle).abs() / distance(ends[0], ends[1]).max(f64::MIN_POSITIVE) + f64::MIN_POSITIVE
        };
        Segment { leaf, edge, range, ends, middle, bulge }
    }

    fn flatten(&self, segment: Segment, depth: usize, segments: &mut Vec<Segment>) {
        if segment.bulge == 0.0 {
            return segments.push(segment);
        }
        let (Segment { leaf, edge, range: [from, to], ends, .. }, middle) =
            (segment, (segment.range[0] + segment.range[1]) / 2.0);
        // An S-bend has its middle on the chord, so a second point is tried too.
        let aside = turn(ends[0], ends[1], self.along(&segment, 0.27)).abs() / distance(ends[0], ends[1]);
        let bulge = segment.bulge.max(aside);
        if depth < 8 && bulge > MAX_TURN / 8.0 * distance(ends[0], ends[1]) {
            [[from, middle], [middle, to]]
                .into_iter()
                .for_each(|half| self.flatten(self.segment(leaf, edge, half), depth + 1, segments));
        } else {
            segments.push(Segment { bulge, ..segment });
        }
    }

    /// Halves a segment until it strays from an arc by less than `limit`, so that a lane can part it from its neighbours.
    fn refine(&self, segment: Segment, limit: f64, times: usize, segments: &mut Vec<Segment>) {
        let Segment { leaf, edge, range: [from, to], .. } = segment;
        let strays = || Course::of(&segment).level(self.along(&segment, 0.27)).abs() > limit;
        if times == 0 || segment.bulge <= limit || !strays() {
            return segments.push(segment);
        }
        for half in [[from, (from + to) / 2.0], [(from + to) / 2.0, to]] {
            let half = self.segment(leaf, edge, half);
            self.refine(Segment { bulge: half.bulge.max(segment.bulge / 4.0), ..half }, limit, times - 1, segments);
        }
    }

    /// Added less cut.
    pub fn coverage(&self, point: Point) -> i32 {
        (0..self.leaves.len()).map(|leaf| self.covers(leaf, point) * self.leaves[leaf].sign()).sum()
    }

    /// How many times one leaf covers `point`, from its true curves. More than once, or less than never, is a fault.
    pub fn covers(&self, leaf: usize, point: Point) -> i32 {
        let leaf = &self.leaves[leaf];
        if !leaf.bounds.grown(self.tolerance).meets(&Bounds { low: point, high: point }) {
            return 0;
        }
        let own = [0, 1]
            .map(|i| leaf.matrix[0][i] * (point[0] - leaf.offset[0]) + leaf.matrix[1][i] * (point[1] - leaf.offset[1]));
        let inside = |(from, to, bounds): &(f64, f64, [Compiled; 2]), at: f64, across: f64| {
            (*from..*to).contains(&at)
                && (self.evaluate(&bounds[0], at) - across) * (self.evaluate(&bounds[1], at) - across) < 0.0
        };
        match &leaf.interior {
            Interior::Bands(Layout::Strips(along), bands) => {
                bands.iter().filter(|band| inside(band, own[*along], own[along.other()])).count() as i32
            }
            Interior::Bands(Layout::Polar, bands) => {
                let (angle, radius) = (own[1].atan2(own[0]), own[0].hypot(own[1]));
                let half_turns = |band: &(f64, f64, _)| {
                    (((band.0 - angle) / PI).ceil() as i64..=((band.1 - angle) / PI).floor() as i64).take(400)
                };
                let count = |band| {
                    half_turns(band)
                        .filter(|k| inside(band, angle + *k as f64 * PI, if k % 2 == 0 { radius } else { -radius }))
                        .count()
                };
                bands.iter().map(count).sum::<usize>() as i32
            }
            Interior::Polygon(tree) => {
                let (ray, mut winding) = (Bounds::of([point, [f64::INFINITY, point[1]]]), 0);
                tree.search(&|bounds, ()| bounds.meets(&ray), &mut |edge| match leaf.paths[edge] {
                    Path::Line([a, b])
                        if (a[1] <= point[1]) != (b[1] <= point[1]) && (turn(a, b, point) > 0.0) == (b[1] > a[1]) =>
                    {
                        winding += if b[1] > a[1] { 1 } else { -1 }
                    }
                    _ => {}
                });
                if leaf.is_mirrored { -winding } else { winding }
            }
        }
    }

    pub fn is_curved(&self, leaf: usize, edge: usize) -> bool {
        matches!(self.leaves[leaf].paths[edge], Path::Curve { .. })
    }

    pub fn is_polygon(&self, leaf: usize) -> bool {
        matches!(self.leaves[leaf].interior, Interior::Polygon(_))
    }

    /// A segment as points close enough to draw.
    pub fn trace(&self, segment: &Segment) -> Vec<Point> {
        let steps = (8.0 * (segment.bulge / self.bounds.size() * 60.0).sqrt()).ceil().clamp(1.0, 12.0) as u32;
        let [from, to] = segment.range;
        (0..=steps)
            .map(|step| self.point(segment.leaf, segment.edge, from + (to - from) * f64::from(step) / f64::from(steps)))
            .collect()
    }
}

fn leaf(domain: &Domain, placed: &Placed, values: &Values<Wide>, anchor: &mut Option<[Wide; 2]>) -> Leaf {
    let value = |exact: &Exact| exact.at(values);
    let (matrix, offset) =
        (placed.pose.matrix.each_ref().map(|row| row.each_ref().map(value)), placed.pose.offset.each_ref().map(value));
    let world = |own: &[Exact; 2]| {
        let own = own.each_ref().map(value);
        [0, 1].map(|i| matrix[i][0] * own[0] + matrix[i][1] * own[1] + offset[i])
    };
    let edges = placed.solid.edges(domain);
    let anchor = *anchor.get_or_insert_with(|| {
        edges
            .iter()
            .find_map(|edge| if let Edge::Line([start, _]) = edge { Some(world(start)) } else { None })
            .unwrap_or(offset)
    });
    let anchored = |point: [Wide; 2]| [0, 1].map(|i| (point[i] - anchor[i]).mid());
    let compiled = |exact: &Exact, var: &Name| {
        Compiled::new(&exact.to_expr(), &[domain.names(), std::slice::from_ref(var)].concat())
    };
    let path = |edge: &Edge| match edge {
        Edge::Line(ends) => Path::Line(ends.each_ref().map(|end| anchored(world(end)))),
        Edge::Curve(curve) => Path::Curve {
            from: value(&curve.from).mid(),
            to: value(&curve.to).mid(),
            point: curve.point.each_ref().map(|c| compiled(c, &curve.var)),
        },
    };
    let paths: Vec<Path> = edges.iter().map(path).collect();
    let interior = match placed.solid.primitive() {
        Some(Primitive::Sweep(sweep)) => {
            let bands = sweep.bands.iter().map(|band| {
                (
                    value(&band.from).mid(),
                    value(&band.to).mid(),
                    [&band.low, &band.high].map(|bound| compiled(bound, &sweep.var)),
                )
            });
            Interior::Bands(sweep.layout, bands.collect())
        }
        _ => Interior::Polygon(Tree::summarised(
            paths.iter().filter_map(|path| if let Path::Line(ends) = path { Some(Bounds::of(*ends)) } else { None }),
            &|_| (),
        )),
    };
    let matrix = matrix.map(|row| row.map(Scalar::mid));
    Leaf {
        cut: placed.cut,
        paths,
        bounds: Bounds::of([]),
        is_mirrored: placed.pose.is_mirrored(),
        matrix,
        offset: anchored(offset),
        interior,
    }
}
