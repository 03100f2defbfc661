//! The element that is being integrated.

use super::canvas::{Canvas, towards};
use super::dimensions::Rulers;
use super::shape::{Scene, View};
use super::{Paint, Pen};
use crate::algebra::Exact;
use crate::derive::element::Element;
use crate::derive::sheet::WHOLE;
use crate::math::{Expr, Name, Scalar, Wide};
use crate::shape::{Layout, Point, Pose, between, distance};
use std::f64::consts::{FRAC_PI_2, PI};

/// Of a strip or a ring, in points.
const THICKNESS: f64 = 6.0;

impl Scene<'_> {
    pub fn draw_element(&self, canvas: &mut Canvas, rulers: &mut Rulers, view: View, element: &Element) {
        let sweep = &element.sweep;
        let span = |band: &&crate::shape::Band| self.number(&(&band.to - &band.from));
        let Some(band) = sweep.bands.iter().max_by(|a, b| span(a).total_cmp(&span(b))) else { return };
        let pose = if element.subject == WHOLE {
            Pose::identity(self.sheet.domain)
        } else {
            self.sheet.pieces[0].pose.clone()
        };
        let (from, to, datum) = (self.number(&band.from), self.number(&band.to), self.number(&element.datum));
        let bound = |bound: &Exact, at: f64| {
            bound
                .to_expr()
                .evaluate(&|name| {
                    if *name == sweep.var { Some(Wide::exactly(at)) } else { self.values.get(name).copied() }
                })
                .mid()
        };
        let (matrix, origin) = (
            pose.matrix.each_ref().map(|row| row.each_ref().map(|entry| self.number(entry))),
            self.locate(&pose.offset),
        );
        let place = |at: f64, across: f64| {
            let own = match sweep.layout {
                Layout::Strips(along) => along.point(at + datum, across),
                Layout::Polar => towards([0.0; 2], at, across),
            };
            view.at([0, 1].map(|i| origin[i] + matrix[i][0] * own[0] + matrix[i][1] * own[1]))
        };
        let mut patch = |[first, last]: [f64; 2], inner: &dyn Fn(f64) -> f64, outer: &dyn Fn(f64) -> f64| {
            let steps = if element.is_ring { 64 } else { 3 };
            let along = (0..=steps).map(|step| first + (last - first) * f64::from(step) / f64::from(steps));
            let mut points: Vec<Point> = along
                .clone()
                .map(|at| place(at, inner(at)))
                .chain(along.rev().map(|at| place(at, outer(at))))
                .collect();
            points.push(points[0]);
            canvas.area(Paint::Element, vec![points.clone()]);
            canvas.line(Pen::Thin, points);
        };
        let (thickness, differential) = (THICKNESS / view.scale, |name: &Name| Expr::Differential(name.clone()));
        let direction = |a: Point, b: Point| (b[1] - a[1]).atan2(b[0] - a[0]);
        if let Layout::Strips(along) = sweep.layout {
            // Clear of the centroid, and not where the shape comes to a point.
            let centroid = self.measure.centroid[along].mid - datum - self.number(&pose.offset[along]);
            let merit = |at: &f64| {
                (bound(&band.high, *at) - bound(&band.low, *at)) * ((at - centroid).abs() / (to - from)).min(0.17)
            };
            let at = [0.3, 0.45, 0.58, 0.7]
                .map(|share| from + (to - from) * share)
                .into_iter()
                .max_by(|a, b| {
                    (merit(a) * (1.0 + 0.1 * (a - from) / (to - from)))
                        .total_cmp(&(merit(b) * (1.0 + 0.1 * (b - from) / (to - from))))
                })
                .unwrap_or(from);
            let next = at + thickness.min(0.2 * (to - from));
            patch([at, next], &|at| bound(&band.low, at), &|at| bound(&band.high, at));
            let [low, high] =
                [&band.low, &band.high].map(|end| place((at + next) / 2.0, bound(end, (at + next) / 2.0)));
            canvas.label(differential(&sweep.var), high, direction(low, high));
            let start = bound(&band.low, at);
            let ends = [place(0.0, start), place(at, start)];
            if pose.is_upright() && (8.0..300.0).contains(&distance(ends[0], ends[1])) && from * view.scale < 200.0 {
                rulers.0.push((along, ends, (&sweep.var).into()));
            }
            return;
        }
        let at = if (from..to).contains(&0.0) && to < 1.0 {
            0.5 * to
        } else if (from..to).contains(&0.0) {
            (0.62 * to).min(0.7)
        } else {
            from + ((to - from) * 0.4).min(0.7)
        };
        let radius = bound(&band.low, at) + 0.74 * (bound(&band.high, at) - bound(&band.low, at));
        let sweep_angle = (2.2 * thickness / radius.abs()).min(0.2 * (to - from));
        patch(
            if element.is_ring { [from, to] } else { [at - sweep_angle / 2.0, at + sweep_angle / 2.0] },
            &|_| radius,
            &|_| radius + 1.3 * thickness,
        );
        let (centre, tip) = (place(0.0, 0.0), place(at, radius));
        canvas.arrow(centre, tip);
        canvas.label(Expr::from(&sweep.inner), between(centre, tip, 0.78), direction(centre, tip) + FRAC_PI_2);
        canvas.label(
            differential(&if element.is_ring { sweep.inner.clone() } else { Name::new("A") }),
            place(at, radius + 1.3 * thickness),
            direction(centre, tip),
        );
        if !element.is_ring {
            let start = direction(centre, place(0.0, 1.0 / view.scale));
            let turn = (direction(centre, tip) - start + PI).rem_euclid(2.0 * PI) - PI;
            canvas.angle(
                centre,
                (0.55 * distance(centre, tip)).min(76.0),
                [start, start + turn],
                Expr::from(&sweep.var),
            );
        }
    }
}
