//! The figures of a book's page of theorems.

use super::canvas::{Canvas, towards};
use super::{Figure, Paint, Pen};
use crate::math::{Expr, Name};
use crate::shape::Point;
use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, TAU};

const CENTRE: Point = [100.0, 80.0];

/// An area of no particular shape.
fn any_area() -> Canvas {
    let edge = (0..=72).map(|step| f64::from(step) * TAU / 72.0).map(|angle| {
        let [x, y] = towards([0.0; 2], angle, 1.0 + 0.07 * (3.0 * angle + 0.6).sin() + 0.06 * (2.0 * angle).sin());
        [CENTRE[0] + 72.0 * x, CENTRE[1] + 50.0 * y]
    });
    let (mut canvas, edge) = (Canvas::default(), edge.collect::<Vec<Point>>());
    canvas.area(Paint::Material, vec![edge.clone()]);
    canvas.line(Pen::Outline, edge);
    canvas
}

fn element(canvas: &mut Canvas, [x, y]: Point) {
    let corners =
        vec![[x - 4.0, y - 4.0], [x + 4.0, y - 4.0], [x + 4.0, y + 4.0], [x - 4.0, y + 4.0], [x - 4.0, y - 4.0]];
    canvas.area(Paint::Element, vec![corners.clone()]);
    canvas.line(Pen::Thin, corners);
    canvas.label(Expr::Differential(Name::new("A")), [x - 4.0, y + 2.0], PI);
}

fn height(canvas: &mut Canvas, x: f64, [from, to]: [f64; 2], name: &str) {
    canvas.dimension_line([x, from], [x, to]);
    canvas.label(Expr::sym(name), [x, (from + to) / 2.0], 0.0);
}

fn base(canvas: &mut Canvas, length: f64) {
    canvas.line(Pen::Accent, [[0.0, 0.0], [length, 0.0]]);
    canvas.label(Expr::sym("A"), [0.0, 0.0], PI);
    canvas.label(Expr::sym("B"), [length, 0.0], 0.0);
}

/// For the parallel-axis theorem, the perpendicular-axis theorem and the radius of gyration.
pub fn theorem_figures() -> [Figure; 3] {
    let (mut parallel, mut perpendicular, mut gyration, spot) = (any_area(), any_area(), any_area(), [128.0, 110.0]);
    base(&mut parallel, 215.0);
    parallel.line(Pen::Centre, [[0.0, CENTRE[1]], [215.0, CENTRE[1]]]);
    parallel.dot(CENTRE, 2.0);
    parallel.label(Expr::sym("G"), CENTRE, -FRAC_PI_2);
    element(&mut parallel, spot);
    height(&mut parallel, spot[0], [CENTRE[1], spot[1] - 4.0], "y");
    height(&mut parallel, 196.0, [0.0, CENTRE[1]], "h");

    for (tip, name, direction) in [([205.0, 0.0], "x", 0.0), ([0.0, 145.0], "y", FRAC_PI_2)] {
        perpendicular.arrow([0.0; 2], tip);
        perpendicular.label(Expr::sym(name), tip, direction);
    }
    perpendicular.label(Expr::sym("O"), [0.0; 2], PI + FRAC_PI_4);
    element(&mut perpendicular, spot);
    perpendicular.arrow([0.0; 2], [spot[0] - 4.0, spot[1] - 4.0]);
    perpendicular.label(Expr::sym("r"), [0.6 * spot[0], 0.6 * spot[1]], PI - FRAC_PI_4);
    height(&mut perpendicular, spot[0], [0.0, spot[1] - 4.0], "y");
    perpendicular.dimension_line([0.0, -12.0], [spot[0], -12.0]);
    perpendicular.label(Expr::sym("x"), [spot[0] / 2.0, -12.0], -FRAC_PI_2);

    base(&mut gyration, 320.0);
    let strip = vec![[195.0, 82.0], [315.0, 82.0], [315.0, 86.0], [195.0, 86.0], [195.0, 82.0]];
    gyration.area(Paint::Element, vec![strip.clone()]);
    gyration.line(Pen::Thin, strip);
    height(&mut gyration, 255.0, [0.0, 82.0], "k");
    [
        parallel.finish("An area with an axis through its centroid G, and a parallel axis AB at distance h"),
        perpendicular.finish("An element at distance r from the origin, with its coordinates x and y"),
        gyration.finish("An area, and the same area gathered into a thin strip at distance k from the axis AB"),
    ]
}
