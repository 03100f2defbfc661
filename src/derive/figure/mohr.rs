//! Mohr's circle for the centroidal axes.

use super::canvas::{Canvas, arc, towards};
use super::{Figure, Pen};
use crate::math::Expr;
use crate::shape::Measure;
use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, TAU};

const RADIUS: f64 = 62.0;

/// `None` where the circle is a point.
pub fn circle(measure: &Measure) -> Option<Figure> {
    let [[yy, xy], [_, xx]] = measure.spread;
    if xy.may_be_zero() && (xx - yy).may_be_zero() {
        return None;
    }
    let angle = (if xy.may_be_zero() { 0.0 } else { 2.0 * xy.mid }).atan2(xx.mid - yy.mid);
    let (mut canvas, centre, left) = (Canvas::default(), [0.0; 2], -RADIUS - 34.0);
    canvas.line(Pen::Outline, arc(centre, RADIUS, 0.0, TAU));
    canvas.arrow([left, 0.0], [RADIUS + 34.0, 0.0]);
    canvas.arrow([left, -RADIUS], [left, RADIUS + 8.0]);
    canvas.label(Expr::sym("I"), [RADIUS + 34.0, 0.0], 0.0);
    canvas.label(Expr::sym("I_xy"), [left, RADIUS + 8.0], FRAC_PI_2);
    let ends = [angle, angle + PI].map(|direction| towards(centre, direction, RADIUS));
    canvas.line(Pen::Accent, ends);
    for (end, name) in ends.into_iter().zip(["I_xx", "I_yy"]) {
        canvas.dot(end, 2.0);
        canvas.line(Pen::Dashed, [end, [end[0], 0.0]]);
        canvas.label(Expr::sym(name), [end[0], 0.0], if end[1] > 0.0 { -FRAC_PI_2 } else { FRAC_PI_2 });
    }
    for (x, name, direction) in [(RADIUS, "I_1", -FRAC_PI_4), (-RADIUS, "I_2", PI + FRAC_PI_4)] {
        canvas.dot([x, 0.0], 2.0);
        canvas.label(Expr::sym(name), [x, 0.0], direction);
    }
    if !xy.may_be_zero() {
        canvas.angle(centre, 22.0, [angle, 0.0], Expr::int(2) * Expr::sym("theta_p"));
    }
    Some(canvas.finish("Mohr's circle: the diameter joins the points for the centroidal axes, and the circle meets its axis at I1 and I2"))
}
