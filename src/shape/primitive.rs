//! The parts that are not made of other parts: their exact moments and their edges.

use super::{Band, Coord, Layout, Moment, Pose, Sweep, Value};
use crate::algebra::{Domain, Exact, Sign};
use crate::math::Name;

pub enum Primitive {
    Sweep(Box<Sweep>),
    /// Anticlockwise.
    Polygon(Vec<[Value; 2]>),
}

/// A piece of outline, with the material on its left.
#[derive(Clone)]
pub enum Edge {
    Line([[Exact; 2]; 2]),
    Curve(Box<Curve>),
}

#[derive(Clone)]
pub struct Curve {
    pub var: Name,
    pub from: Exact,
    pub to: Exact,
    pub point: [Exact; 2],
    /// Its centre and radius, if it is written as an arc.
    pub circle: Option<([Exact; 2], Exact)>,
}

impl Curve {
    pub fn at(&self, domain: &Domain, place: &Exact) -> Option<[Exact; 2]> {
        let [x, y] = self.point.clone().map(|coordinate| domain.scope().substitute(&coordinate, &self.var, place).ok());
        Some([x?, y?])
    }
}

impl Edge {
    pub fn placed(&self, pose: &Pose) -> Edge {
        match self {
            Edge::Line([start, end]) => Edge::Line([pose.apply(start), pose.apply(end)]),
            Edge::Curve(curve) => {
                let circle = curve.circle.as_ref().map(|(centre, radius)| (pose.apply(centre), radius.clone()));
                Edge::Curve(Box::new(Curve { point: pose.apply(&curve.point), circle, ..(**curve).clone() }))
            }
        }
    }

    pub fn reversed_if(self, reversed: bool) -> Edge {
        match self {
            Edge::Line([start, end]) if reversed => Edge::Line([end, start]),
            Edge::Curve(curve) if reversed => {
                Edge::Curve(Box::new(Curve { from: curve.to.clone(), to: curve.from.clone(), ..*curve }))
            }
            edge => edge,
        }
    }

    pub fn ends(&self, domain: &Domain) -> Vec<[Exact; 2]> {
        match self {
            Edge::Line(ends) => ends.to_vec(),
            Edge::Curve(curve) => {
                [&curve.from, &curve.to].into_iter().filter_map(|end| curve.at(domain, end)).collect()
            }
        }
    }
}

/// Each corner with the next.
pub fn sides<T>(corners: &[T]) -> impl Iterator<Item = (&T, &T)> {
    corners.iter().zip(corners.iter().cycle().skip(1))
}

impl Primitive {
    pub fn polygon(domain: &Domain, mut corners: Vec<[Value; 2]>) -> Primitive {
        let same = |a: &[Value; 2], b: &[Value; 2]| Coord::BOTH.iter().all(|c| a[*c].exact == b[*c].exact);
        corners.dedup_by(|a, b| same(a, b));
        if corners.len() > 1 && same(&corners[0], &corners[corners.len() - 1]) {
            corners.pop();
        }
        if domain.choose(&polygon_moment(&corners, Moment::AREA)) == Sign::Negative {
            corners[1..].reverse();
        }
        Primitive::Polygon(corners)
    }

    pub fn moment(&self, domain: &Domain, moment: Moment) -> Exact {
        match self {
            Primitive::Sweep(sweep) => sweep.moment(domain, moment),
            Primitive::Polygon(corners) => polygon_moment(corners, moment),
        }
    }

    pub fn edges(&self, domain: &Domain) -> Vec<Edge> {
        let exact = |corner: &[Value; 2]| [corner[0].exact.clone(), corner[1].exact.clone()];
        let edges: Vec<Edge> = match self {
            Primitive::Polygon(corners) => {
                return sides(corners).map(|(a, b)| Edge::Line([exact(a), exact(b)])).collect();
            }
            Primitive::Sweep(sweep) => sweep.bands.iter().flat_map(|band| band_edges(domain, sweep, band)).collect(),
        };
        // A seam is there once in each direction, and so is a line of no length.
        let is_seam = |edge: &&Edge| matches!(edge, Edge::Line([a, b]) if edges.iter().any(|other| matches!(other, Edge::Line([c, d]) if a == d && b == c)));
        edges.iter().filter(|edge| !is_seam(edge)).cloned().collect()
    }
}

fn band_edges(domain: &Domain, sweep: &Sweep, band: &Band) -> Vec<Edge> {
    let var = &sweep.var;
    let corner = |bound: &Exact, at: &Exact| {
        let limit = || {
            Exact::opaque(crate::math::Expr::rounded(
                domain.limit_at_reference(bound, var, at, &(&band.from + &band.to - at)),
                15,
            ))
        };
        sweep.point(domain, at, &domain.scope().substitute(bound, var, at).unwrap_or_else(|_| limit()))
    };
    let corners = [
        corner(&band.low, &band.from),
        corner(&band.low, &band.to),
        corner(&band.high, &band.to),
        corner(&band.high, &band.from),
    ];
    let line = |index: usize| Edge::Line([corners[index].clone(), corners[(index + 1) % 4].clone()]);
    let along = |bound: &Exact, index: usize, from: &Exact, to: &Exact| {
        let is_polar = sweep.layout == Layout::Polar;
        if bound.is_zero() || (!is_polar && bound.polynomial_in(var).is_some_and(|terms| terms.len() <= 2)) {
            return line(index);
        }
        let circle = (is_polar && !bound.mentions(var)).then(|| ([Exact::zero(), Exact::zero()], bound.clone()));
        Edge::Curve(Box::new(Curve {
            var: var.clone(),
            from: from.clone(),
            to: to.clone(),
            point: sweep.point(domain, &Exact::symbol(var), bound),
            circle,
        }))
    };
    let mut edges =
        vec![along(&band.low, 0, &band.from, &band.to), line(1), along(&band.high, 2, &band.to, &band.from), line(3)];
    let clockwise = sweep.layout != Layout::Strips(Coord::X);
    if clockwise {
        edges.reverse();
    }
    edges.into_iter().map(|edge| edge.reversed_if(clockwise)).collect()
}

/// The sum over the triangles that the sides make with the origin.
fn polygon_moment(corners: &[[Value; 2]], moment: Moment) -> Exact {
    let factors = moment.factors();
    let triangle = |(a, b): (&[Value; 2], &[Value; 2])| {
        let doubled_area = &a[0].exact * &b[1].exact - &b[0].exact * &a[1].exact;
        let sum = |coord: Coord| &a[coord].exact + &b[coord].exact;
        match factors[..] {
            [u] => (doubled_area * sum(u)).over(6),
            [u, v] => {
                (doubled_area * (sum(u) * sum(v) + &a[u].exact * &a[v].exact + &b[u].exact * &b[v].exact)).over(24)
            }
            _ => doubled_area.over(2),
        }
    };
    sides(corners).map(triangle).sum()
}
