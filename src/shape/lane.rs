//! The room between two parallel lines or two concentric circles. It tells apart edges whose boxes all overlap:
//! those of nested, fanned or slanted parts.

use super::Point;
use super::outline::Segment;

/// The line or circle through a segment's ends and middle.
#[derive(Clone, Copy)]
pub struct Course {
    origin: Point,
    normal: Point,
    /// Half the curvature.
    bend: f64,
}

impl Course {
    pub fn of(segment: &Segment) -> Course {
        let origin = segment.middle;
        let [a, b] = segment.ends.map(|end| [end[0] - origin[0], end[1] - origin[1]]);
        let (normal, bend) = if segment.bulge == 0.0 {
            ([a[1] - b[1], b[0] - a[0]], 0.0)
        } else {
            let [far_a, far_b] = [a, b].map(|end| end[0] * end[0] + end[1] * end[1]);
            ([far_b * a[1] - far_a * b[1], far_a * b[0] - far_b * a[0]], a[0] * b[1] - a[1] * b[0])
        };
        let scale = (normal[0] * normal[0] + normal[1] * normal[1]).sqrt();
        Course { origin, normal: normal.map(|part| part / scale), bend: bend / scale }
    }

    /// Zero on the course, and close to it the distance to one side. It is constant on a parallel course.
    pub fn level(&self, point: Point) -> f64 {
        let [x, y] = [0, 1].map(|i| point[i] - self.origin[i]);
        self.normal[0] * x + self.normal[1] * y + self.bend * (x * x + y * y)
    }

    /// The least and the greatest level within `margin` of a stretch. Not finite for a course of no length.
    fn levels(&self, stretch: &Stretch, margin: f64) -> [f64; 2] {
        let levels = stretch.points.map(|point| self.level(point));
        let widened = |(low, high): (f64, f64), at: &f64| {
            (if *at < low { *at } else { low }, if *at > high { *at } else { high })
        };
        let (low, high) = levels.iter().fold((levels[0], levels[0]), widened);
        let between_points = if stretch.is_straight && self.bend == 0.0 { 0.0 } else { (high - low) / 2.0 };
        let steepness = 1.0 + 2.0 * self.bend.abs() * high.abs().max(low.abs());
        let slack = between_points + (margin + stretch.doubt) * steepness;
        [low - slack, high + slack]
    }
}

/// Points along an edge or a path, from end to end.
pub struct Stretch {
    pub points: [Point; 5],
    pub is_straight: bool,
    /// How far they may be from the true curve.
    pub doubt: f64,
}

pub struct Lane {
    course: Course,
    levels: [f64; 2],
}

impl Lane {
    pub fn around<'a>(course: Course, stretches: impl Iterator<Item = &'a Stretch>) -> Option<Lane> {
        let mut levels = [f64::INFINITY, f64::NEG_INFINITY];
        for [low, high] in stretches.map(|stretch| course.levels(stretch, 0.0)) {
            (low + high).is_finite().then_some(())?;
            levels = [levels[0].min(low), levels[1].max(high)];
        }
        Some(Lane { course, levels })
    }

    pub fn misses(&self, stretch: &Stretch, margin: f64) -> bool {
        let [low, high] = self.course.levels(stretch, margin);
        high < self.levels[0] || low > self.levels[1]
    }
}
