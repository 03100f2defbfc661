//! Any shape as strips in a chosen direction: each edge is inverted, and the range is split where the boundary changes.

use super::{Band, Coord, Edge, Placed};
use crate::algebra::{Domain, Exact, Sign};

const MAX_EDGES: usize = 120;
/// An inverse with more symbols and numbers than this makes no strip that anyone would integrate.
const MAX_BOUND: usize = 40;

/// The other coordinate as a function of the one along which the strips follow each other.
struct Graph {
    ends: [Exact; 2],
    across: Exact,
}

fn graphs(domain: &Domain, edge: &Edge, along: Coord) -> Option<Vec<Graph>> {
    let (var, scope) = (Exact::symbol(&along.name()), domain.scope());
    let curve = match edge {
        Edge::Line([a, b]) if a[along].equals(&b[along]) => return Some(Vec::new()),
        Edge::Line([a, b]) => {
            let slope = (&b[along.other()] - &a[along.other()]) / (&b[along] - &a[along]);
            return Some(vec![Graph {
                ends: [a[along].clone(), b[along].clone()],
                across: &a[along.other()] + slope * (var - &a[along]),
            }]);
        }
        Edge::Curve(curve) => curve,
    };
    // The parameter gets a name of its own, since it may be the very coordinate that is being solved for.
    let t = domain.fresh(&["tau"], std::slice::from_ref(&curve.var));
    let mut ends = vec![curve.from.clone(), curve.to.clone()];
    domain.sort(&mut ends);
    let whole = scope.over(&t, ends.first()?, ends.last()?);
    let renamed = |coord: Coord| whole.substitute(&curve.point[coord], &curve.var, &Exact::symbol(&t)).ok();
    let (level, other) = (renamed(along)?, renamed(along.other())?);
    let turning = scope.zeros(&whole.derivative(&level, &t)?, &t, Some((ends.first()?, ends.last()?))).ok()?;
    ends.splice(1..1, turning);
    let piece = |pair: &[Exact]| {
        let ends = [scope.substitute(&level, &t, &pair[0]).ok()?, scope.substitute(&level, &t, &pair[1]).ok()?];
        let range = scope.over(&along.name(), &ends[0], &ends[1]);
        if let Some((centre, radius)) = &curve.circle {
            let half_chord = range.sqrt(&(radius.powi(2) - (&var - &centre[along]).powi(2))).ok()?;
            let is_low =
                domain.value_where(&(&other - &centre[along.other()]), &t, &(&pair[0] + &pair[1]).over(2)) < 0.0;
            return Some(Graph { across: &centre[along.other()] + half_chord.negated_if(is_low), ends });
        }
        let window = (domain.value_at_reference(&pair[0]), domain.value_at_reference(&pair[1]));
        // One formula has to undo the whole piece, and a branch may hold for only part of it.
        let undoes = |inverse: &Exact| {
            [4, 1, 6].into_iter().all(|sevenths| {
                let place = (&pair[0] * Exact::int(7 - sevenths) + &pair[1] * Exact::int(sevenths)).over(7).to_expr();
                let error = inverse.to_expr().with(&along.name(), &level.to_expr().with(&t, &place)) - place;
                domain.value_at_reference(&Exact::opaque(error)).abs() < 1e-11 * (window.1 - window.0)
            })
        };
        let inverse = range.inversions(&(&level - &var), &t, window).into_iter().find(undoes)?;
        Some(Graph {
            across: range
                .substitute(&other, &t, &inverse)
                .ok()
                .filter(|across| across.to_expr().size() <= MAX_BOUND)?,
            ends,
        })
    };
    ends.windows(2).map(piece).collect()
}

/// `None` if a curve cannot be inverted.
pub fn strips(domain: &Domain, leaves: &[Placed], along: Coord) -> Option<Vec<Band>> {
    let edges: Vec<Edge> = leaves.iter().flat_map(|leaf| leaf.edges(domain)).take(MAX_EDGES + 1).collect();
    (edges.len() <= MAX_EDGES).then_some(())?;
    let graphs: Vec<Graph> = edges
        .iter()
        .map(|edge| graphs(domain, edge, along))
        .collect::<Option<Vec<_>>>()?
        .into_iter()
        .flatten()
        .collect();
    let mut levels: Vec<Exact> = graphs.iter().flat_map(|graph| graph.ends.clone()).collect();
    domain.sort(&mut levels);
    let mut bands: Vec<Band> = Vec::new();
    let rank = |end: &Exact| {
        levels
            .iter()
            .position(|level| level == end)
            .or_else(|| levels.iter().position(|level| domain.scope().sign(&(level - end)) == Some(Sign::Zero)))
    };
    let ranks: Vec<[usize; 2]> =
        graphs.iter().map(|graph| Some([rank(&graph.ends[0])?, rank(&graph.ends[1])?])).collect::<Option<_>>()?;
    for (index, slab) in levels.windows(2).enumerate() {
        let middle = (&slab[0] * Exact::int(3) + &slab[1] * Exact::int(4)).over(7);
        let height = |across: &Exact| domain.value_where(across, &along.name(), &middle);
        let scope = domain.scope().over(&along.name(), &slab[0], &slab[1]);
        // Where two parts touch, their edges cancel. What is left takes turns to start and end material.
        let mut bounds: Vec<&Exact> = Vec::new();
        for (graph, _) in graphs.iter().zip(&ranks).filter(|(_, [a, b])| (*a <= index) != (*b <= index)) {
            match bounds.iter().position(|other| {
                other.equals(&graph.across) || scope.sign(&(*other - &graph.across)) == Some(Sign::Zero)
            }) {
                Some(twin) => drop(bounds.swap_remove(twin)),
                None => bounds.push(&graph.across),
            }
        }
        bounds.sort_by(|a, b| height(a).total_cmp(&height(b)));
        for pair in bounds.chunks(2) {
            let [low, high] = pair else { return None };
            scope.at_least_zero(&(*high - *low)).then_some(())?;
            match bands.iter_mut().find(|band| band.to == slab[0] && band.low == **low && band.high == **high) {
                Some(before) => before.to = slab[1].clone(),
                None => bands.push(Band {
                    from: slab[0].clone(),
                    to: slab[1].clone(),
                    low: (*low).clone(),
                    high: (*high).clone(),
                }),
            }
        }
    }
    Some(bands).filter(|bands| !bands.is_empty())
}
