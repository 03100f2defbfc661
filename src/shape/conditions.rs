//! Refuses parts that do not fit together, and finds the conditions under which symbolic ones do.

use super::coverage::{Fault, FaultKind};
use super::outline::distance;
use super::{Coord, Edge, Layout, Outline, Placed, Primitive, Section};
use crate::algebra::{Domain, Exact, budget};
use crate::math::{Expr, Func, Scalar, Statement, Values, Wide};
use crate::syntax::Problem;

const MAX_CONDITIONS: usize = 24;
/// How many values are tried in the search for a valid shape.
const SEARCH: usize = 800;
/// How many of the edges nearest to a fault are looked at for its cause.
const NEAREST_EDGES: usize = 10;

type Sample = Values<Wide>;

fn fault_at(section: &Section, values: &Sample) -> Option<Fault> {
    section.survey(values).boundary.as_ref().err().cloned()
}

/// True if the shape is invalid for some allowed values and no inequality was found that excludes them.
pub fn settle(section: &Section) -> Result<bool, Problem> {
    let domain = &section.domain;
    let first = domain.reference();
    let first_fault = fault_at(section, &first);
    let refusal = |fault: &Fault| describe(section, fault, &first);
    match &first_fault {
        Some(fault) if domain.has_all_values() => return Err(refusal(fault)),
        None if cannot_fail(section) => return Ok(false),
        _ => {}
    }
    for _ in 0..MAX_CONDITIONS {
        let is_valid = |values: &Sample| fault_at(section, values).is_none();
        let (valid, invalid) = match domain.reference() {
            reference if is_valid(&reference) => match domain.samples().into_iter().find(|values| !is_valid(values)) {
                Some(invalid) => (reference, invalid),
                None => return Ok(false),
            },
            reference => {
                let search = || domain.explore(SEARCH).into_iter().find(is_valid);
                match budget::within(budget::WHOLE_SHAPE / 4, search) {
                    Ok(Some(valid)) => (valid, reference),
                    _ => break,
                }
            }
        };
        let known = domain.constraints().len();
        if !condition_between(section, &valid, &invalid).is_some_and(|margin| domain.stipulate(&margin))
            || domain.constraints().len() == known
        {
            if !is_valid(&domain.reference()) {
                domain.prefer(&valid);
            }
            break;
        }
    }
    match fault_at(section, &domain.reference()) {
        None => Ok(true),
        Some(fault) => {
            Err(first_fault.as_ref().map_or_else(|| describe(section, &fault, &domain.reference()), refusal))
        }
    }
}

/// One sweep that cannot run over itself.
fn cannot_fail(section: &Section) -> bool {
    let [only] = &section.leaves[..] else { return false };
    matches!(only.solid.primitive(), Some(Primitive::Sweep(sweep)) if sweep.layout != Layout::Polar || sweep.is_round())
}

/// Something that is positive for `valid`, and zero where the shape fails on the way to `invalid`.
fn condition_between(section: &Section, valid: &Sample, invalid: &Sample) -> Option<Exact> {
    let blend = |share: f64| -> Sample {
        valid
            .iter()
            .map(|(name, value)| (name.clone(), *value + (invalid[name] - *value) * Wide::exactly(share)))
            .collect()
    };
    let (mut low, mut high) = (0.0, 1.0);
    for _ in 0..22 {
        let middle = (low + high) / 2.0;
        if fault_at(section, &blend(middle)).is_none() { low = middle } else { high = middle }
    }
    // Contact between curves is found a little late, so the window reaches further back.
    let (before, after) = (blend(low - 2e-3), blend(high));
    let fault = fault_at(section, &after)?;
    let candidates = contacts(&section.domain, &edges_near(section, &fault, &after));
    let crosses = |margin: &Exact| margin.at(&before).mid() * margin.at(&after).mid() < 0.0;
    let factors = candidates.iter().filter(|margin| crosses(margin)).flat_map(Exact::distinct_factors).filter(crosses);
    let best = factors.min_by_key(|margin| margin.to_expr().size())?;
    Some(best.negated_if(best.at(&after).mid() > 0.0))
}

fn edges_near(section: &Section, fault: &Fault, values: &Sample) -> Vec<Edge> {
    let outline = Outline::new(section, values);
    let reach = |ends: [super::Point; 2]| {
        distance(ends[0], fault.place) + distance(ends[1], fault.place) - distance(ends[0], ends[1])
    };
    let mut segments: Vec<_> = outline.segments.iter().collect();
    segments.sort_by(|a, b| reach(a.ends).total_cmp(&reach(b.ends)));
    let mut seen = foldhash::HashSet::default();
    let nearest = segments.into_iter().filter(|segment| seen.insert((segment.leaf, segment.edge))).take(NEAREST_EDGES);
    nearest
        .map(|segment| (&section.leaves[segment.leaf], segment.edge))
        .map(|(leaf, edge)| leaf.solid.edges(&section.domain)[edge].placed(&leaf.pose))
        .collect()
}

/// Values that are zero where a corner or a circle touches a line or a circle, or a corner lies on a curve.
fn contacts(domain: &Domain, edges: &[Edge]) -> Vec<Exact> {
    let mut discs: Vec<([Exact; 2], Exact)> =
        edges.iter().flat_map(|edge| edge.ends(domain)).map(|corner| (corner, Exact::zero())).collect();
    let (mut lines, mut graphs) = (Vec::new(), Vec::new());
    for edge in edges {
        match edge {
            Edge::Line(ends) => lines.push(ends),
            Edge::Curve(curve) if curve.circle.is_some() => discs.extend(curve.circle.clone()),
            Edge::Curve(curve) => {
                let turning = Coord::BOTH
                    .iter()
                    .flat_map(|c| super::extremes::turning_points(domain, curve, *c))
                    .collect::<Vec<_>>();
                discs.extend(turning.iter().filter_map(|place| Some((curve.at(domain, place)?, Exact::zero()))));
                graphs.push(curve);
            }
        }
    }
    discs.sort();
    discs.dedup();
    let gap = |a: &[Exact; 2], b: &[Exact; 2]| Coord::BOTH.map(|c| &b[c] - &a[c]);
    let square = |v: &[Exact; 2]| v[0].powi(2) + v[1].powi(2);
    let mut found = Vec::new();
    for (index, (centre, radius)) in discs.iter().enumerate() {
        for [a, b] in &lines {
            let (along, to_centre) = (gap(a, b), gap(a, centre));
            let side = &along[0] * &to_centre[1] - &along[1] * &to_centre[0];
            found.push(if radius.is_zero() { side } else { side.powi(2) - radius.powi(2) * square(&along) });
        }
        for (other, reach) in discs[..index].iter().filter(|(_, reach)| !(reach.is_zero() && radius.is_zero())) {
            found.extend([radius + reach, radius - reach].map(|apart| square(&gap(centre, other)) - apart.powi(2)));
        }
        for (curve, coord) in
            graphs.iter().flat_map(|curve| Coord::BOTH.map(|c| (curve, c))).filter(|_| radius.is_zero())
        {
            if let Some([start, slope]) = curve.point[coord].polynomial_in(&curve.var).as_deref() {
                found.extend(
                    curve
                        .at(domain, &((&centre[coord] - start) / slope))
                        .map(|on| &on[coord.other()] - &centre[coord.other()]),
                );
            }
        }
    }
    found
}

fn describe(section: &Section, fault: &Fault, values: &Sample) -> Problem {
    let outline = Outline::new(section, values);
    let short = |value: f64, scale: f64| {
        let digits = (4.0 + (value.abs() / scale).log10()).clamp(0.0, 15.0) as usize;
        if digits == 0 { Expr::ZERO } else { Expr::rounded(value, digits + 1).trimmed() }
    };
    let [x, y] =
        [0, 1].map(|i| short((outline.anchor[i] + Wide::exactly(fault.place[i])).mid(), outline.bounds.size()));
    let mut place = format!("near ({x}, {y})");
    if !section.domain.has_all_values() {
        let example = section.domain.names().iter().map(|name| {
            Statement::new(
                name.into(),
                crate::math::Relation::Equal,
                short(values[name].mid(), values[name].apply(Func::Abs).mid() * 100.0),
            )
            .to_string()
        });
        place = format!("for all the values tried; with {} it is {place}", example.collect::<Vec<_>>().join(", "));
    }
    let name = |leaf: &Placed| format!("`{}` (line {})", leaf.name(), leaf.span.line());
    let those = |cut: bool| {
        fault.covering.iter().map(|leaf| &section.leaves[*leaf]).filter(move |leaf| leaf.cut == cut).collect::<Vec<_>>()
    };
    let pair = |first: &Placed, second: &Placed, what: &str, cure: &str| {
        second
            .span
            .problem(format!("{what}{} and {} overlap {place}", name(first), name(second)), cure)
            .and(&first.span, "this is the other one")
    };
    let beside = &section.leaves[fault.beside];
    match (fault.kind, &those(false)[..], &those(true)[..]) {
        (FaultKind::Overlap, [.., first, second], _) => pair(
            first,
            second,
            "",
            "move or shorten one of them, or `cut` the overlap once, so that no area is counted twice",
        ),
        (FaultKind::Hole, [_, ..], [.., first, second]) => {
            pair(first, second, "the holes ", "move or shrink one of them, so that no area is taken away twice")
        }
        (FaultKind::Hole, _, [.., hole]) => hole.span.problem(
            format!("the hole {} sticks out: it is outside the material {place}", name(hole)),
            "move or shrink it, or cut only the piece that lies inside",
        ),
        (FaultKind::SelfCrossing, ..) if outline.is_polygon(fault.beside) => beside
            .span
            .problem(format!("this polygon crosses itself {place}"), "list the corners in order round the edge"),
        (FaultKind::SelfCrossing, ..) => beside.span.problem(
            format!("this part overlaps itself {place}"),
            "shorten the range of the angle, so that the curve is traced only once",
        ),
        (FaultKind::NotFinite, ..) => beside.span.problem(
            "this part is too large to draw, or is not defined everywhere: the limit on coordinates is 1e40",
            "check its sizes and its range",
        ),
        _ => section.leaves[section.leaves.len() - 1].span.problem(
            "nothing is left: the shape has no area",
            "check the sizes, and that the holes do not take all of the material",
        ),
    }
}
