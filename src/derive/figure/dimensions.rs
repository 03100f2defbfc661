//! Dimension lines. Each size is looked for among the distances between the outline's corners.

use super::Pen;
use super::canvas::{Canvas, half_size, towards};
use super::shape::{Scene, View};
use crate::algebra::{Dimension, Exact};
use crate::math::{Expr, Scalar, Statement, Values, Wide};
use crate::shape::{Bounds, Coord, Edge, Outline, Point, between, distance};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// A shape with more corners than this gets its overall sizes only.
const MAX_CORNERS: usize = 160;
const MAX_SIZES: usize = 12;

/// Distances to be marked beside the shape, each along a coordinate between two points of the canvas.
#[derive(Default)]
pub struct Rulers(pub Vec<(Coord, [Point; 2], Expr)>);

/// How long the extension lines would be on the low side and on the high side.
fn reaches(coord: Coord, ends: &[Point; 2], body: Bounds) -> [f64; 2] {
    let across = coord.other();
    let sum = ends[0][across] + ends[1][across];
    [sum - 2.0 * body.low[across], 2.0 * body.high[across] - sum + 1e-3 * body.size()]
}

impl Rulers {
    /// In rows outside the shape, the shortest nearest.
    pub fn draw(mut self, canvas: &mut Canvas, body: Bounds) {
        self.0.sort_by(|a, b| (a.1[0][a.0] - a.1[1][a.0]).abs().total_cmp(&(b.1[0][b.0] - b.1[1][b.0]).abs()));
        let mut rows: Vec<(Coord, bool, [f64; 2], f64)> = Vec::new();
        for (coord, ends, text) in self.0 {
            let (across, [low, high]) = (coord.other(), reaches(coord, &ends, body));
            let (is_high, half) = (high < low, half_size(&text.clone().into()));
            let (from, to) = (ends[0][coord].min(ends[1][coord]), ends[0][coord].max(ends[1][coord]));
            let spill = if to - from < 2.0 * half[coord] + 6.0 { 10.0 } else { -1.0 };
            let is_in_the_way = |row: &&(Coord, bool, [f64; 2], f64)| {
                (row.0, row.1) == (coord, is_high) && row.2[0] < to + spill && from - spill < row.2[1]
            };
            let out = rows
                .iter()
                .filter(is_in_the_way)
                .map(|row| row.3)
                .fold(if coord == Coord::X { 17.0 } else { 27.0 }, f64::max);
            rows.push((coord, is_high, [from - spill, to + spill], out + 2.0 * half[across] + 8.0));
            let (edge, outwards) = if is_high { (body.high[across], 1.0) } else { (body.low[across], -1.0) };
            let at = |along: f64, beyond: f64| coord.point(along, edge + outwards * (out + beyond));
            for end in ends.iter().filter(|end| end[coord].is_finite()) {
                canvas.line(Pen::Thin, [coord.point(end[coord], end[across] + 2.0 * outwards), at(end[coord], 3.0)]);
            }
            canvas.dimension_line(at(from, 0.0), at(to, 0.0));
            let beside = [0.5, 0.35, 0.65, 0.2, 0.8].map(|share| at(from + (to - from) * share, half[across] + 2.5));
            let past = [
                at(to + half[coord] + 12.0, 0.0),
                at(from - half[coord] - 12.0, 0.0),
                at(to + half[coord] + 3.0, half[across] + 3.0),
            ];
            canvas.label_at(
                text,
                at((from + to) / 2.0, 0.0),
                [&beside[..], &past].concat(),
                [FRAC_PI_2, 0.0][coord] + if is_high { 0.0 } else { PI },
            );
        }
    }
}

/// The ends of edges, the furthest points of curves, and the origin, each with its leaf.
fn corners(outline: &Outline) -> Vec<(Option<usize>, Point)> {
    let mut corners = Vec::new();
    for (leaf, own) in outline.leaves.iter().enumerate() {
        for edge in 0..own.paths.len() {
            corners.push((Some(leaf), outline.point(leaf, edge, 0.0)));
            let scan: Vec<Point> = (0..=96)
                .filter(|_| outline.is_curved(leaf, edge))
                .map(|step| outline.point(leaf, edge, f64::from(step) / 96.0))
                .collect();
            for (i, sign) in [(0, 1.0), (0, -1.0), (1, 1.0), (1, -1.0)] {
                corners.extend(
                    scan.iter()
                        .max_by(|a, b| (sign * a[i]).total_cmp(&(sign * b[i])))
                        .map(|point| (Some(leaf), *point)),
                );
            }
        }
    }
    corners.push((None, outline.anchored([Wide::exactly(0.0); 2])));
    corners
}

/// The corners for one set of values. A size must fit two sets, so that it does not fit by chance.
struct Drawing {
    values: Values<Wide>,
    corners: Vec<(Option<usize>, Point)>,
}

impl Scene<'_> {
    pub fn draw_dimensions(&self, canvas: &mut Canvas, rulers: &mut Rulers, view: View) {
        let (section, domain) = (self.sheet.section, self.sheet.domain);
        let is_simple =
            self.survey.outline.leaves.iter().map(|leaf| leaf.paths.len()).sum::<usize>() <= MAX_CORNERS / 2;
        let drawing = |values: Values<Wide>| Drawing { corners: corners(&section.survey(&values).outline), values };
        let drawings: Vec<Drawing> =
            if is_simple { section.samples(1).into_iter().map(drawing).collect() } else { Vec::new() };
        let drawn_as_radii = if is_simple { self.draw_radii(canvas, view) } else { Vec::new() };
        let mut sizes: Vec<(Expr, Exact, Option<usize>)> = Vec::new();
        for symbol in domain.symbols() {
            match symbol.dimension {
                Dimension::Length => sizes.push(((&symbol.name).into(), Exact::symbol(&symbol.name), None)),
                Dimension::Angle => self.draw_angle(canvas, view, &symbol.name, &drawings),
                Dimension::Number => {}
            }
        }
        sizes.extend(section.lets.iter().map(|(name, value)| (name.into(), value.exact.clone(), None)));
        for part in section.whole.solid.parts().iter().filter(|_| is_simple) {
            let arguments = part
                .placed
                .solid
                .call
                .iter()
                .flat_map(|(_, arguments)| arguments)
                .filter(|argument| argument.exact.rational().is_some());
            sizes.extend(arguments.map(|argument| {
                (self.sheet.show(&argument.exact), argument.exact.clone(), Some(part.placed.span.line()))
            }));
        }
        let body = Bounds::of(self.survey.outline.segments.iter().flat_map(|segment| segment.ends));
        for (text, size, line) in
            sizes.into_iter().filter(|(_, size, _)| !drawn_as_radii.contains(size)).take(MAX_SIZES)
        {
            let Some((coord, ends)) = self.find(&size, line, &drawings, body) else { continue };
            if !rulers.0.iter().any(|(other, _, same)| *other == coord && *same == text) {
                rulers.0.push((coord, ends.map(|end| view.at(end)), text));
            }
        }
        for coord in Coord::BOTH
            .into_iter()
            .filter(|_| domain.names().is_empty() && (drawn_as_radii.is_empty() || section.leaves.len() > 1))
        {
            let Ok(boundary) = &self.survey.boundary else { continue };
            let [low, high] = [-1.0, 1.0].map(|direction| direction * self.survey.reach(coord, direction).0);
            let twelfths = (high - low) * 12.0 / PI;
            let text = match (1.0..1e3).contains(&twelfths.round()) && (twelfths - twelfths.round()).abs() < 1e-9 {
                true => self.sheet.tidy(&(Exact::pi() * Exact::ratio(twelfths.round() as i64, 12))),
                false => Expr::rounded(high - low, 4).trimmed(),
            };
            let touching = |level: f64| {
                let points = boundary.iter().flat_map(|(segment, _)| segment.ends);
                let cost = |point: &Point| 1e3 * (point[coord] - level).abs() + point[coord.other()];
                coord.point(
                    level,
                    points.min_by(|a, b| cost(a).total_cmp(&cost(b))).map_or(0.0, |point| point[coord.other()]),
                )
            };
            if !rulers.0.iter().any(|(other, _, same)| *other == coord && *same == text) {
                rulers.0.push((coord, [low, high].map(|level| view.at(touching(level))), text));
            }
        }
    }

    /// The two corners that are `size` apart and nearest to one side of the figure.
    fn find(
        &self,
        size: &Exact,
        line: Option<usize>,
        drawings: &[Drawing],
        body: Bounds,
    ) -> Option<(Coord, [Point; 2])> {
        let (first, leaves) = (drawings.first()?, &self.sheet.section.leaves);
        let lengths: Vec<f64> = drawings.iter().map(|drawing| size.at(&drawing.values).mid()).collect();
        let belongs =
            |index: &usize| line.is_none() || first.corners[*index].0.map(|leaf| leaves[leaf].span.line()) == line;
        let usable: Vec<usize> = (0..first.corners.len()).filter(belongs).collect();
        let mut best: Option<(f64, Coord, [Point; 2])> = None;
        for (a, b, coord) in
            usable.iter().flat_map(|a| usable.iter().flat_map(move |b| Coord::BOTH.map(|coord| (*a, *b, coord))))
        {
            let fits = |(drawing, length): (&Drawing, &f64)| {
                (drawing.corners[b].1[coord] - drawing.corners[a].1[coord] - length).abs() < 1.5e-3 * length
            };
            if drawings.iter().zip(&lengths).all(fits) {
                let ends = [a, b].map(|index| first.corners[index].1);
                let [low, high] = reaches(coord, &ends, body);
                let cost = low.abs().min(high.abs())
                    + 1e-4 * (ends[0][coord] - body.low[coord])
                    + if first.corners[a].0 == first.corners[b].0 { 0.0 } else { 0.05 * body.size() };
                best = best.filter(|(least, ..)| *least <= cost).or(Some((cost, coord, ends)));
            }
        }
        best.map(|(_, coord, ends)| (coord, ends))
    }

    /// Marks each different radius or diameter once, and returns those sizes.
    fn draw_radii(&self, canvas: &mut Canvas, view: View) -> Vec<Exact> {
        let (domain, mut drawn) = (self.sheet.domain, Vec::new());
        let is_symbol = |size: &Exact| domain.names().iter().any(|name| Exact::symbol(name) == *size);
        for (leaf, placed) in self.sheet.section.leaves.iter().enumerate() {
            for (edge, curve) in placed.solid.edges(domain).iter().enumerate() {
                let Edge::Curve(curve) = curve else { continue };
                let Some((_, radius)) = &curve.circle else { continue };
                let is_diameter = is_symbol(&(radius + radius));
                let size = if is_diameter { radius + radius } else { radius.clone() };
                if drawn.contains(&size) || drawn.len() >= 4 || !(is_symbol(&size) || size.rational().is_some()) {
                    continue;
                }
                let sweep = self.number(&(&curve.to - &curve.from)).abs();
                let is_full = sweep > 0.9 * TAU;
                let share = if is_full {
                    [0.43, 0.58, 0.68][drawn.len() % 3]
                } else if self.sheet.pieces.len() > 1 {
                    // The middle of a wide arc is where its axis of symmetry is drawn.
                    if sweep < 0.3 * TAU { 0.5 } else { [0.64, 0.36][drawn.len() % 2] }
                } else {
                    [0.72, 0.62][drawn.len() % 2]
                };
                let share = if self.sheet.pieces.len() == 1
                    && self.number(&curve.from) * self.number(&curve.to) < 0.0
                    && self.number(&curve.from) < 0.0
                {
                    1.0 - share
                } else {
                    share
                };
                let (centre, tip) =
                    (view.at(self.locate(&placed.pose.offset)), view.at(self.survey.outline.point(leaf, edge, share)));
                let (text, direction) = (self.sheet.show(&size), (tip[1] - centre[1]).atan2(tip[0] - centre[0]));
                let text = if text.has_symbols() { text.into() } else { Statement::equation(Expr::sym("R"), text) };
                if distance(centre, tip) < 24.0 {
                    let is_open_inside = self.survey.outline.coverage(between(
                        self.survey.outline.point(leaf, edge, share),
                        self.locate(&placed.pose.offset),
                        0.05,
                    )) == 0
                        && !is_full;
                    let outwards = direction + if is_open_inside { PI } else { 0.0 };
                    canvas.arrow(towards(tip, outwards, 17.0), tip);
                    canvas.label(text, towards(tip, outwards, 17.0), outwards);
                } else {
                    if is_diameter && is_full {
                        canvas.dimension_line(between(tip, centre, 2.0), tip)
                    } else {
                        canvas.arrow(centre, tip)
                    }
                    canvas.label(
                        text,
                        between(centre, tip, if drawn.is_empty() { 0.8 } else { 0.6 }),
                        direction + FRAC_PI_2,
                    );
                }
                drawn.push(size);
            }
        }
        drawn
    }

    /// At the origin or a corner from which another corner lies in that direction.
    fn draw_angle(&self, canvas: &mut Canvas, view: View, name: &crate::math::Name, drawings: &[Drawing]) {
        let Some(first) = drawings.first() else { return };
        let fits = |(a, b): &(usize, usize)| {
            drawings.iter().all(|drawing| {
                let (from, to) = (drawing.corners[*a].1, drawing.corners[*b].1);
                let miss =
                    ((to[1] - from[1]).atan2(to[0] - from[0]) - drawing.values[name].mid() + PI).rem_euclid(TAU) - PI;
                distance(from, to) > 1e-3 * self.survey.outline.bounds.size() && miss.abs() < 1e-6
            })
        };
        let count = first.corners.len();
        if let Some((a, b)) =
            (0..count).map(|a| (a + count - 1) % count).flat_map(|a| (0..count).map(move |b| (a, b))).find(fits)
        {
            let [from, to] = [a, b].map(|index| view.at(first.corners[index].1));
            let radius = (0.2 * distance(from, to)).clamp(16.0, 30.0);
            canvas.line(Pen::Dashed, [to, from, towards(from, 0.0, radius + 8.0)]);
            canvas.angle(from, radius, [0.0, first.values[name].mid()], Expr::from(name));
        }
    }
}
