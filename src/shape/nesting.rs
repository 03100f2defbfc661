//! Shortcuts for parts whose boxes all overlap, so that a probe need not try each: concentric discs, and thin slanted parts.

use super::Point;
use super::outline::{Segment, distance};

/// Concentric discs, by rising radius, each with the net coverage just inside its edge.
pub struct Nest {
    centre: Point,
    rings: Vec<(f64, i32)>,
}

impl Nest {
    /// `discs` holds each one's radius, rising, and whether it is cut.
    pub fn new(centre: Point, discs: impl DoubleEndedIterator<Item = (f64, bool)>) -> Nest {
        let mut net = 0;
        let inwards = discs.rev().map(|(radius, cut)| {
            net += if cut { -1 } else { 1 };
            (radius, net)
        });
        let mut rings: Vec<(f64, i32)> = inwards.collect();
        rings.reverse();
        Nest { centre, rings }
    }

    pub fn coverage(&self, point: Point) -> i32 {
        let reach = distance(self.centre, point);
        self.rings.get(self.rings.partition_point(|(radius, _)| *radius <= reach)).map_or(0, |(_, net)| *net)
    }
}

/// The band between two lines, parallel to a part's longest side, that holds the part.
#[derive(Default)]
pub struct Slab {
    normal: Point,
    levels: [f64; 2],
}

impl Slab {
    pub fn around(segments: &[Segment]) -> Slab {
        let length = |segment: &&Segment| distance(segment.ends[0], segment.ends[1]);
        let Some(longest) = segments.iter().max_by(|a, b| length(a).total_cmp(&length(b))) else {
            return Slab::default();
        };
        let ([a, b], length) = (longest.ends, length(&longest).max(f64::MIN_POSITIVE));
        let mut slab = Slab {
            normal: [(a[1] - b[1]) / length, (b[0] - a[0]) / length],
            levels: [f64::INFINITY, f64::NEG_INFINITY],
        };
        for segment in segments {
            for level in segment.ends.map(|end| slab.level(end)) {
                slab.levels =
                    [slab.levels[0].min(level - 2.0 * segment.bulge), slab.levels[1].max(level + 2.0 * segment.bulge)];
            }
        }
        slab
    }

    fn level(&self, point: Point) -> f64 {
        self.normal[0] * point[0] + self.normal[1] * point[1]
    }

    pub fn holds(&self, point: Point, margin: f64) -> bool {
        (self.levels[0] - margin..=self.levels[1] + margin).contains(&self.level(point))
    }
}
