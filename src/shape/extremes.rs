//! The true extreme fibres: a cut can remove a corner, and a curve can hold one.

use super::coverage::Boundary;
use super::primitive::Curve;
use super::{Coord, Edge, Outline, Section};
use crate::algebra::{Domain, Exact};
use crate::math::{Expr, Func, Name, Scalar, Values, Wide};

/// The shape's reach for one set of values, and the edges that reach so far.
struct Reach {
    values: Values<Wide>,
    /// Times the direction, so that more is always further.
    level: Wide,
    tolerance: f64,
    edges: Vec<(usize, usize)>,
}

pub fn turning_points(domain: &Domain, curve: &Curve, coord: Coord) -> Vec<Exact> {
    let slope = domain.scope().over(&curve.var, &curve.from, &curve.to).derivative(&curve.point[coord], &curve.var);
    slope.map(|slope| domain.scope().solutions(&slope, &curve.var, Some((&curve.from, &curve.to)))).unwrap_or_default()
}

impl Outline {
    /// The greatest value of `direction` times `coord` on the boundary, and the edges that have it.
    pub fn reach(&self, boundary: &Boundary, coord: Coord, direction: f64) -> (f64, Vec<(usize, usize)>) {
        let at_ends = |segment: &super::outline::Segment| {
            (direction * segment.ends[0][coord]).max(direction * segment.ends[1][coord])
        };
        let floor = boundary.iter().map(|(segment, _)| at_ends(segment)).fold(f64::NEG_INFINITY, f64::max)
            - 100.0 * self.tolerance;
        let contenders = boundary
            .iter()
            .map(|(segment, _)| segment)
            .filter(|segment| at_ends(segment) + 2.0 * segment.bulge >= floor);
        let levels: Vec<(f64, (usize, usize))> = contenders
            .map(|segment| {
                let height = |share: f64| direction * self.point(segment.leaf, segment.edge, share)[coord];
                let [mut low, mut high] = segment.range;
                for _ in 0..if segment.bulge > 0.0 { 26 } else { 0 } {
                    let (middle, step) = ((low + high) / 2.0, (high - low) / 64.0);
                    if height(middle - step) < height(middle + step) {
                        low = middle - step
                    } else {
                        high = middle + step
                    }
                }
                (at_ends(segment).max(height(low)), (segment.leaf, segment.edge))
            })
            .collect();
        let level = levels.iter().map(|(level, _)| *level).fold(f64::NEG_INFINITY, f64::max);
        (
            level,
            levels
                .into_iter()
                .filter(|(own, _)| *own >= level - 100.0 * self.tolerance)
                .map(|(_, edge)| edge)
                .take(8)
                .collect(),
        )
    }
}

impl Section {
    fn reach(&self, values: Values<Wide>, coord: Coord, direction: f64) -> Option<Reach> {
        let survey = Some(self.survey(&values)).filter(|survey| survey.boundary.is_ok())?;
        let (outline, (level, edges)) = (&survey.outline, survey.reach(coord, direction));
        Some(Reach {
            level: outline.anchor[coord] * Wide::exactly(direction) + Wide::exactly(level),
            tolerance: 200.0 * outline.tolerance,
            edges,
            values,
        })
    }

    /// The levels in `coord` of an edge's ends and turning points, the latter also held within its range.
    fn levels(&self, (leaf, edge): (usize, usize), coord: Coord) -> Vec<Exact> {
        let (domain, leaf) = (&self.domain, &self.leaves[leaf]);
        let edge = leaf.solid.edges(domain)[edge].placed(&leaf.pose);
        let mut points = edge.ends(domain);
        if let Edge::Curve(curve) = &edge {
            let rising = domain.value_at_reference(&(&curve.to - &curve.from)) > 0.0;
            let (low, high) = if rising { (&curve.from, &curve.to) } else { (&curve.to, &curve.from) };
            let clamped = |place: &Exact| {
                domain
                    .scope()
                    .call(
                        Func::Max,
                        &[domain.scope().call(Func::Min, &[place.clone(), high.clone()]).ok()?, low.clone()],
                    )
                    .ok()
            };
            let turning = turning_points(domain, curve, coord);
            points.extend(
                turning
                    .iter()
                    .cloned()
                    .chain(turning.iter().filter_map(clamped))
                    .filter_map(|place| curve.at(domain, &place)),
            );
        }
        points.into_iter().map(|point| point[coord].clone()).collect()
    }

    /// The level of the extreme fibre, in a form that holds for all allowed values, or else under a new condition.
    /// `None` where it has no closed form and the symbols have no values.
    pub fn extreme(&self, coord: Coord, upper: bool) -> Option<Exact> {
        let (domain, direction) = (&self.domain, if upper { 1.0 } else { -1.0 });
        for _ in 0..4 {
            let reaches: Vec<Reach> = self
                .samples(usize::MAX)
                .into_iter()
                .filter_map(|values| self.reach(values, coord, direction))
                .collect();
            let edges: std::collections::BTreeSet<(usize, usize)> =
                reaches.iter().flat_map(|reach| reach.edges.clone()).collect();
            let mut candidates: Vec<Exact> = edges.into_iter().flat_map(|edge| self.levels(edge, coord)).collect();
            candidates.sort_by_cached_key(|level| (level.to_expr().size(), level.clone()));
            candidates.dedup();
            let excess = |level: &Exact, reach: &Reach| {
                (level.at(&reach.values) * Wide::exactly(direction) - reach.level).mid() / reach.tolerance
            };
            let matches = |level: &Exact, reach: &Reach| excess(level, reach).abs() <= 1.0;
            let safe: Vec<&Exact> =
                candidates.iter().filter(|level| reaches.iter().all(|reach| excess(level, reach) <= 1.0)).collect();
            let (mut chosen, mut left): (Vec<&Exact>, Vec<&Reach>) = (Vec::new(), reaches.iter().collect());
            while let Some(best) = safe
                .iter()
                .min_by_key(|level| left.iter().filter(|reach| !matches(level, reach)).count())
                .filter(|best| left.iter().any(|reach| matches(best, reach)))
            {
                left.retain(|reach| !matches(best, reach));
                chosen.push(best);
            }
            if left.is_empty() {
                let func = if upper { Func::Max } else { Func::Min };
                return chosen
                    .into_iter()
                    .cloned()
                    .reduce(|a, b| domain.scope().call(func, &[a.clone(), b]).unwrap_or(a));
            }
            let winner = |reach: &Reach| candidates.iter().find(|level| matches(level, reach));
            let (known, here) = (domain.constraints().len(), winner(reaches.first()?));
            for (here, rival) in reaches.iter().filter_map(winner).filter_map(|rival| Some((here?, rival))) {
                domain.choose(&(here - rival));
            }
            if domain.constraints().len() == known {
                // A shape with one size has its fibre at a fixed multiple of that, though the multiple has no closed form.
                let multiple = |name: &Name| {
                    Exact::opaque(Expr::rounded(direction * (reaches[0].level / reaches[0].values[name]).mid(), 13))
                        * Exact::symbol(name)
                };
                if let Some(level) =
                    domain.names().iter().map(multiple).find(|level| reaches.iter().all(|reach| matches(level, reach)))
                {
                    return Some(level);
                }
                domain.has_all_values().then(|| domain.pin())?;
                return Some(
                    here.cloned().unwrap_or(Exact::opaque(Expr::rounded(direction * reaches[0].level.mid(), 13))),
                );
            }
        }
        None
    }
}
