//! Collects marks, and puts each label where it touches nothing.

use super::{FONT_SIZE, Figure, Mark, Paint, Pen};
use crate::math::Statement;
use crate::shape::{Bounds, Point, between, distance};
use std::f64::consts::TAU;

const ARROW: f64 = 5.5;
const MARGIN: f64 = 4.0;

pub fn towards(from: Point, angle: f64, reach: f64) -> Point {
    [from[0] + reach * angle.cos(), from[1] + reach * angle.sin()]
}

pub fn arc(centre: Point, radius: f64, from: f64, to: f64) -> Vec<Point> {
    let steps = (((to - from).abs() * radius.sqrt()).ceil() as u32).clamp(4, 90);
    (0..=steps).map(|step| towards(centre, from + (to - from) * f64::from(step) / f64::from(steps), radius)).collect()
}

/// Half the width and half the height.
pub fn half_size(text: &Statement) -> Point {
    let typeset: f64 = text.sides().map(crate::math::print::wrap::width).sum::<f64>() + 1.3 * text.rest.len() as f64;
    let in_line = 0.52 * text.to_string().chars().filter(|c| *c != '_').count() as f64;
    [typeset.max(in_line) * FONT_SIZE / 2.0, FONT_SIZE * 0.58]
}

struct Pending {
    text: Statement,
    anchor: Point,
    /// Places for its centre that are tried before those around the anchor.
    preferred: Vec<Point>,
    direction: f64,
}

#[derive(Default)]
pub struct Canvas {
    marks: Vec<Mark>,
    pending: Vec<Pending>,
}

impl Canvas {
    pub fn line(&mut self, pen: Pen, points: impl Into<Vec<Point>>) {
        self.marks.push(Mark::Line(pen, points.into()));
    }

    pub fn area(&mut self, paint: Paint, loops: Vec<Vec<Point>>) {
        self.marks.push(Mark::Area(paint, loops));
    }

    pub fn dot(&mut self, at: Point, radius: f64) {
        self.area(Paint::Ink, vec![(0..12).map(|step| towards(at, f64::from(step) * TAU / 12.0, radius)).collect()]);
    }

    pub fn arrowhead(&mut self, from: Point, tip: Point) {
        let back = (from[1] - tip[1]).atan2(from[0] - tip[0]);
        self.area(Paint::Ink, vec![vec![tip, towards(tip, back - 0.27, ARROW), towards(tip, back + 0.27, ARROW)]]);
    }

    pub fn arrow(&mut self, from: Point, tip: Point) {
        self.line(Pen::Thin, [from, tip]);
        self.arrowhead(from, tip);
    }

    /// With an arrow at each end, outside if there is no room between them.
    pub fn dimension_line(&mut self, a: Point, b: Point) {
        let reach = if distance(a, b) < 2.6 * ARROW { 1.7 * ARROW / distance(a, b) } else { 0.0 };
        let (before, after) = (between(a, b, -reach), between(a, b, 1.0 + reach));
        self.line(Pen::Thin, [before, after]);
        self.arrowhead(if reach > 0.0 { before } else { b }, a);
        self.arrowhead(if reach > 0.0 { after } else { a }, b);
    }

    /// An arc from the direction `from`, with its name.
    pub fn angle(&mut self, centre: Point, radius: f64, [from, to]: [f64; 2], text: impl Into<Statement>) {
        let points = arc(centre, radius, from, to);
        if (to - from).abs() * radius > 1.5 * ARROW {
            self.arrowhead(
                towards(centre, to - ARROW / radius * (to - from).signum(), radius),
                points[points.len() - 1],
            );
        }
        self.line(Pen::Thin, points);
        let spots = [0.5, 0.3, 0.7]
            .iter()
            .flat_map(|share| [8.0, 15.0].map(|gap| towards(centre, from + (to - from) * share, radius + gap)));
        self.label_at(text, towards(centre, (from + to) / 2.0, radius), spots.collect(), (from + to) / 2.0);
    }

    /// Beside `anchor`, in the given direction if there is room.
    pub fn label(&mut self, text: impl Into<Statement>, anchor: Point, direction: f64) {
        self.label_at(text, anchor, Vec::new(), direction);
    }

    pub fn label_at(&mut self, text: impl Into<Statement>, anchor: Point, preferred: Vec<Point>, direction: f64) {
        self.pending.push(Pending { text: text.into(), anchor, preferred, direction });
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.marks.iter().map(|mark| match mark {
            Mark::Area(_, loops) => Bounds::of(loops.iter().flatten().copied()),
            Mark::Line(_, points) => Bounds::of(points.iter().copied()),
            Mark::Label(at, text) => label_box(*at, half_size(text)),
        }))
    }

    fn settle(&mut self, label: Pending, strokes: &[[Point; 2]], taken: &mut Vec<Bounds>) {
        let half = half_size(&label.text);
        let around = [2.5, 9.0, 18.0, 30.0, 46.0].into_iter().flat_map(|gap| {
            [0.0, 1.0, -1.0, 2.0, -2.0, 3.0, -3.0, 4.0, -4.0, 5.0, -5.0, 6.0].map(|twelfths: f64| {
                let angle = label.direction + twelfths * TAU / 12.0;
                let clear = (half[0] / angle.cos().abs()).min(half[1] / angle.sin().abs());
                (towards(label.anchor, angle, gap + clear), gap > 10.0)
            })
        });
        let mut best = (usize::MAX, label.anchor, false);
        for (spot, is_far) in label.preferred.iter().map(|spot| (*spot, false)).chain(around) {
            let room = label_box(spot, half).grown(0.8);
            let crossed = strokes
                .iter()
                .filter(|ends| room.meets(&Bounds::of(**ends)) && room.is_near_line(**ends, 0.0))
                .take(9)
                .count();
            let leader = [between(label.anchor, spot, 0.2), spot];
            let is_struck =
                |other: &Bounds| is_far && other.meets(&Bounds::of(leader)) && other.is_near_line(leader, 0.0);
            let clashes = crossed
                + 10 * taken.iter().filter(|other| other.meets(&room)).count()
                + 2 * taken.iter().filter(|other| is_struck(other)).count();
            if clashes < best.0 {
                best = (clashes, spot, is_far);
            }
            if clashes == 0 {
                break;
            }
        }
        let (_, spot, is_far) = best;
        if is_far {
            let inside =
                (0..2).map(|i| (half[i] + 1.0) / (spot[i] - label.anchor[i]).abs()).fold(f64::INFINITY, f64::min);
            self.line(Pen::Thin, [label.anchor, between(spot, label.anchor, inside)]);
        }
        taken.push(label_box(spot, half));
        self.marks.push(Mark::Label(spot, label.text));
    }

    pub fn finish(mut self, description: impl Into<String>) -> Figure {
        let (mut strokes, mut taken) = (Vec::new(), Vec::new());
        for mark in &self.marks {
            match mark {
                Mark::Line(_, points) => strokes.extend(points.windows(2).map(|pair| [pair[0], pair[1]])),
                Mark::Area(Paint::Ink, loops) => taken.push(Bounds::of(loops.concat())),
                _ => {}
            }
        }
        for label in std::mem::take(&mut self.pending) {
            let before = self.marks.len();
            self.settle(label, &strokes, &mut taken);
            strokes.extend(
                self.marks[before..].iter().filter_map(|mark| {
                    if let Mark::Line(_, leader) = mark { Some([leader[0], leader[1]]) } else { None }
                }),
            );
        }
        let bounds = self.bounds().grown(MARGIN);
        let shift = |point: &mut Point| *point = [point[0] - bounds.low[0], point[1] - bounds.low[1]];
        for mark in &mut self.marks {
            match mark {
                Mark::Area(_, loops) => loops.iter_mut().flatten().for_each(shift),
                Mark::Line(_, points) => points.iter_mut().for_each(shift),
                Mark::Label(at, _) => shift(at),
            }
        }
        Figure { size: [bounds.extent(0), bounds.extent(1)], marks: self.marks, description: description.into() }
    }
}

fn label_box(centre: Point, half: Point) -> Bounds {
    Bounds::of([[centre[0] - half[0], centre[1] - half[1]], [centre[0] + half[0], centre[1] + half[1]]])
}
