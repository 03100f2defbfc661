//! The shape to scale, with its parts, axes and centroid.

use super::canvas::{Canvas, towards};
use super::dimensions::Rulers;
use super::{Figure, Paint, Pen};
use crate::algebra::Exact;
use crate::derive::element::Element;
use crate::derive::sheet::Sheet;
use crate::math::{Expr, Name, Scalar, Statement, Values, Wide};
use crate::shape::{Bounds, Coord, Edge, Layout, Measure, Point, Primitive, Quantity, Survey, distance};
use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};

/// The room for the shape itself, in points.
const ROOM: Point = [230.0, 165.0];
const MAX_NUMBERED: usize = 24;

pub struct Scene<'a> {
    pub sheet: &'a Sheet<'a>,
    pub values: Values<Wide>,
    pub survey: std::rc::Rc<Survey>,
    pub measure: Measure,
    /// The edge of the material, in runs of points.
    boundary: Vec<Vec<Point>>,
    /// Of what is drawn to scale, from the outline's anchor.
    extent: Bounds,
    shows_origin: bool,
}

impl<'a> Scene<'a> {
    pub fn new(sheet: &'a Sheet<'a>) -> Scene<'a> {
        let (section, values) = (sheet.section, sheet.domain.reference());
        let survey = section.survey(&values);
        let outline = &survey.outline;
        let mut boundary: Vec<Vec<Point>> = Vec::new();
        for run in survey.boundary.iter().flatten().map(|(segment, _)| outline.trace(segment)) {
            match boundary
                .last_mut()
                .filter(|last| distance(last[last.len() - 1], run[0]) < 1e-6 * outline.bounds.size())
            {
                Some(last) => last.extend(&run[1..]),
                None => boundary.push(run),
            }
        }
        let mut extent =
            Bounds::of(outline.segments.iter().flat_map(|segment| [segment.ends[0], segment.middle, segment.ends[1]]));
        let origin = outline.anchored([Wide::exactly(0.0); 2]);
        let shows_origin = extent.grown(1.2 * extent.size()).meets(&Bounds::of([origin]));
        if shows_origin {
            extent = Bounds::around([extent, Bounds::of([origin])]);
        }
        for (coord, level) in section.axes.iter().filter_map(|axis| axis.level()) {
            let spot = Bounds::of([
                coord.point((level.at(&values) - outline.anchor[coord]).mid(), extent.centre()[coord.other()])
            ]);
            extent =
                if extent.grown(3.0 * extent.size()).meets(&spot) { Bounds::around([extent, spot]) } else { extent };
        }
        Scene {
            sheet,
            measure: Measure::of(&section.whole.solid, &values),
            values,
            survey,
            boundary,
            extent,
            shows_origin,
        }
    }

    pub fn number(&self, value: &Exact) -> f64 {
        value.at(&self.values).mid()
    }

    pub fn locate(&self, point: &[Exact; 2]) -> Point {
        self.survey.outline.anchored(point.each_ref().map(|coordinate| coordinate.at(&self.values)))
    }

    pub fn draw(&self, element: Option<&Element>, is_main: bool) -> Figure {
        let zoom = match (is_main, self.sheet.pieces.len()) {
            (false, _) => 0.7,
            (true, ..=3) => 1.0,
            (true, _) => 1.3,
        };
        let room = ROOM.map(|side| zoom * side);
        let scale = (room[0] / self.extent.extent(0)).min(room[1] / self.extent.extent(1));
        let view = View { low: self.extent.low, scale };
        let (mut canvas, mut rulers) = (Canvas::default(), Rulers::default());
        self.draw_parts(&mut canvas, view);
        let body = Bounds::of([view.at(self.extent.low), view.at(self.extent.high)]);
        let centroid = view.at(self.survey.outline.anchored(self.measure.centroid.map(|c| Wide::exactly(c.mid))));
        canvas.dot(centroid, 2.0);
        canvas.label(Expr::sym("G"), centroid, FRAC_PI_4);
        for coord in Coord::BOTH {
            let ends = [body.low[coord] - 8.0, body.high[coord] + 8.0];
            canvas.line(Pen::Centre, ends.map(|along| coord.point(along, centroid[coord.other()])));
        }
        if let Some(element) = element {
            self.draw_element(&mut canvas, &mut rulers, view, element);
        }
        if is_main {
            self.draw_dimensions(&mut canvas, &mut rulers, view);
            self.draw_part_numbers(&mut canvas, view);
            self.draw_principal_axes(&mut canvas, centroid, body);
            self.draw_equations(&mut canvas, view);
        }
        rulers.draw(&mut canvas, body);
        self.draw_axes(&mut canvas, view, body);
        let with = element.map_or("", |element| match element.sweep.layout {
            Layout::Strips(along) => [" and a vertical strip", " and a horizontal strip"][along],
            Layout::Polar => {
                if element.is_ring {
                    " and a ring"
                } else {
                    " and a polar element"
                }
            }
        });
        canvas
            .finish(format!("{}, to scale, with its axes, its centroid G{with}", self.sheet.section.definition.title()))
    }

    fn draw_parts(&self, canvas: &mut Canvas, view: View) {
        let outline = &self.survey.outline;
        let mut loops: Vec<(usize, Vec<Point>)> = Vec::new();
        for segment in &outline.segments {
            let run: Vec<Point> = outline.trace(segment).into_iter().map(|point| view.at(point)).collect();
            match loops.last_mut().filter(|(leaf, _)| *leaf == segment.leaf) {
                Some((_, points)) if distance(points[points.len() - 1], run[0]) < 1e-3 => points.extend(&run[1..]),
                // Across a seam the loop goes on; once it has closed, another begins.
                Some((_, points)) if distance(points[points.len() - 1], points[0]) > 1e-3 => points.extend(run),
                _ => loops.push((segment.leaf, run)),
            }
        }
        // Each point is covered once or not at all, so it is material just where an odd number of parts cover it.
        canvas.area(Paint::Material, loops.iter().map(|(_, points)| points.clone()).collect());
        let mut first_leaf = 0;
        for piece in self.sheet.pieces.iter().filter(|_| self.sheet.pieces.len() > 1) {
            let leaves = first_leaf..first_leaf + piece.solid.leaf_count;
            let own = &loops[loops.partition_point(|(leaf, _)| *leaf < leaves.start)
                ..loops.partition_point(|(leaf, _)| *leaf < leaves.end)];
            if piece.cut {
                canvas.area(Paint::Hole, own.iter().map(|(_, points)| points.clone()).collect());
            }
            if leaves.len() == 1 {
                own.iter().for_each(|(_, points)| canvas.line(Pen::Thin, points.clone()));
            }
            first_leaf = leaves.end;
        }
        for run in &self.boundary {
            canvas.line(Pen::Outline, run.iter().map(|point| view.at(*point)).collect::<Vec<_>>());
        }
    }

    fn draw_part_numbers(&self, canvas: &mut Canvas, view: View) {
        let pieces = &self.sheet.pieces;
        for (piece, number) in
            pieces.iter().zip(1..).filter(|_| (2..=MAX_NUMBERED).contains(&pieces.len()) && self.sheet.has_parts_table)
        {
            let at = view.at(self.locate(&Coord::BOTH.map(|coord| piece.centroid(self.sheet.domain, coord))));
            canvas.dot(at, 1.1);
            canvas.label(Expr::int(number), at, PI - FRAC_PI_4);
        }
    }

    fn draw_principal_axes(&self, canvas: &mut Canvas, centroid: Point, body: Bounds) {
        if self.sheet.mohr_at.is_none() || self.measure.spread[0][1].may_be_zero() {
            return;
        }
        let angle = self.measure.quantity(&Quantity::PrincipalAngle, self.sheet.section, &self.values).mid;
        for (angle, name) in [(angle, "I_1"), (angle + FRAC_PI_2, "I_2")] {
            let ends = chord(body.grown(10.0), centroid, angle);
            canvas.line(Pen::Accent, ends);
            canvas.label(Expr::sym(name), ends[1], angle);
        }
        canvas.angle(centroid, 34.0, [0.0, angle], Expr::sym("theta_p"));
    }

    /// Beside each curved bound, as it was written.
    fn draw_equations(&self, canvas: &mut Canvas, view: View) {
        let is_written_here =
            |leaf: &crate::shape::Placed| leaf.pose.is_identity() && self.sheet.section.leaves.len() <= 4;
        for (index, leaf) in self.sheet.section.leaves.iter().enumerate().filter(|(_, leaf)| is_written_here(leaf)) {
            let Some(Primitive::Sweep(sweep)) = leaf.solid.primitive() else { continue };
            let mut named = Vec::new();
            for (edge, curve) in leaf.solid.edges(self.sheet.domain).iter().enumerate() {
                let Edge::Curve(curve) = curve else { continue };
                let is_it = |bound: &&crate::shape::Value| {
                    sweep.point(self.sheet.domain, &Exact::symbol(&sweep.var), &bound.exact) == curve.point
                };
                let bound = sweep.curves.iter().find(is_it).filter(|bound| {
                    curve.circle.is_none()
                        && bound.shown.size() < 16
                        && !named.contains(&bound.exact)
                        && !named.contains(&-&bound.exact)
                });
                let Some(bound) = bound else { continue };
                named.push(bound.exact.clone());
                let [a, b] = [0.33, 0.35].map(|share| view.at(self.survey.outline.point(index, edge, share)));
                canvas.label(
                    Statement::equation((&sweep.inner).into(), bound.shown.pruned()),
                    a,
                    (b[1] - a[1]).atan2(b[0] - a[0]) - FRAC_PI_2,
                );
            }
        }
    }

    fn draw_axes(&self, canvas: &mut Canvas, view: View, body: Bounds) {
        let (all, origin) = (canvas.bounds(), view.at(self.survey.outline.anchored([Wide::exactly(0.0); 2])));
        for axis in &self.sheet.section.axes {
            let [a, b] = axis.normal.each_ref().map(|part| self.number(part));
            let gap = axis.distance.at(&self.values)
                - axis.normal[0].at(&self.values) * self.survey.outline.anchor[0]
                - axis.normal[1].at(&self.values) * self.survey.outline.anchor[1];
            let [x, y] = self.extent.centre();
            let step = (gap.mid() - a * x - b * y) / (a * a + b * b);
            let (nearest, angle) = (view.at([x + a * step, y + b * step]), (-a / b).atan());
            if !body.grown(12.0).meets(&Bounds::of([nearest])) {
                continue;
            }
            let ends = chord(body.grown(14.0), nearest, angle);
            canvas.line(Pen::Accent, ends);
            let letters: Vec<char> = axis.name.as_str().chars().collect();
            if let [first @ 'A'..='Z', last @ 'A'..='Z'] = letters[..] {
                canvas.label(Expr::sym(&first.to_string()), ends[0], angle + PI);
                canvas.label(Expr::sym(&last.to_string()), ends[1], angle);
            } else {
                canvas.label(Expr::from(&axis.name), ends[1], angle);
            }
        }
        for coord in Coord::BOTH.into_iter().filter(|_| self.shows_origin) {
            let tip = coord.point((all.high[coord] + 12.0).max(body.high[coord] + 34.0), origin[coord.other()]);
            canvas.arrow(origin, tip);
            canvas.label(Expr::from(&coord.name()), tip, [0.0, FRAC_PI_2][coord]);
        }
        if self.shows_origin
            && distance(
                origin,
                view.at(self.survey.outline.anchored(self.measure.centroid.map(|c| Wide::exactly(c.mid)))),
            ) > 6.0
        {
            canvas.label(Expr::from(&Name::new("O")), origin, PI + FRAC_PI_4);
        }
    }
}

/// From the outline's coordinates to the canvas's.
#[derive(Clone, Copy)]
pub struct View {
    low: Point,
    pub scale: f64,
}

impl View {
    pub fn at(self, point: Point) -> Point {
        [0, 1].map(|i| (point[i] - self.low[i]) * self.scale)
    }
}

/// The part inside a box of the line through a point of it.
fn chord(bounds: Bounds, through: Point, angle: f64) -> [Point; 2] {
    [angle + PI, angle].map(|angle| {
        let along = [angle.cos(), angle.sin()];
        let reach = |i: usize| {
            if along[i].abs() < 1e-9 {
                f64::INFINITY
            } else {
                (if along[i] > 0.0 { bounds.high[i] } else { bounds.low[i] } - through[i]) / along[i]
            }
        };
        towards(through, angle, reach(0).min(reach(1)))
    })
}
