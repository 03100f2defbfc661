//! Areas swept by one variable between two curves: `region`, `between` and `polar`.

use super::definition::{check_name, name_at};
use super::value::{Setting, Variable};
use super::{Coord, Moment, Value};
use crate::algebra::{Atom, Dimension, Domain, Exact, Sign};
use crate::calculus::integrate;
use crate::math::{Expr, Name};
use crate::syntax::tree::{Binding, Range, Sum};
use crate::syntax::{Outcome, Problem, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Layout {
    /// Strips, each at one value of this coordinate.
    Strips(Coord),
    Polar,
}

/// `from < to`, and `low ≤ high` all the way. For radii that goes for their magnitudes.
#[derive(Clone)]
pub struct Band {
    pub from: Exact,
    pub to: Exact,
    pub low: Exact,
    pub high: Exact,
}

#[derive(Clone)]
pub struct Sweep {
    pub layout: Layout,
    pub var: Name,
    pub inner: Name,
    pub bands: Vec<Band>,
    /// As written, in either order.
    pub ends: [Value; 2],
    pub curves: [Value; 2],
    /// Where the curves meet, if that had to be solved for.
    pub crossings: Vec<Exact>,
}

fn coordinate(span: &Span) -> Outcome<Coord> {
    let known = Coord::BOTH.into_iter().find(|coord| coord.letter() == span.text());
    known.ok_or_else(|| {
        span.problem(
            format!("`{}` is not a coordinate", span.text()),
            "write `x` or `y`; for an angle and a radius, use `polar`",
        )
    })
}

fn unsolved(span: &Span) -> Problem {
    span.problem(
        "where the two bounds cross has no closed form",
        "give the symbols values, or choose ends between which the bounds do not cross",
    )
}

/// Whether two ends come in falling order. Where that is open, the order written is taken to be meant.
fn is_falling(domain: &Domain, rise: &Exact) -> bool {
    domain.scope().sign(rise) == Some(Sign::Negative) || !domain.stipulate(rise)
}

impl Sweep {
    /// One that nobody wrote: it was worked out from a shape's edges.
    pub fn of_bands(layout: Layout, [var, inner]: [Name; 2], bands: Vec<Band>) -> Sweep {
        let unwritten = || [(); 2].map(|()| Value::of(Exact::zero()));
        Sweep { layout, var, inner, bands, ends: unwritten(), curves: unwritten(), crossings: Vec::new() }
    }

    pub fn region(setting: &Setting, outer: &Range, inner: &Range, span: &Span) -> Outcome<Sweep> {
        let along = coordinate(&outer.var)?;
        if coordinate(&inner.var)? == along {
            return Err(inner.var.problem(
                "both ranges are for the same coordinate",
                format!("write `{}` here", along.other().letter()),
            ));
        }
        let ends = [setting.value(&outer.from, Dimension::Length)?, setting.value(&outer.to, Dimension::Length)?];
        Sweep::new(
            setting,
            Layout::Strips(along),
            along.name(),
            [along.name(), along.other().name()],
            ends,
            [&inner.from, &inner.to],
            span,
        )
    }

    pub fn polar(setting: &Setting, angle: &Range, radius: &Range, span: &Span) -> Outcome<Sweep> {
        let written = [&angle.var, &radius.var].map(name_at);
        for (name, span) in written.iter().zip([&angle.var, &radius.var]) {
            check_name(name, span)?;
            if setting.definition.names.contains(name) || written[0] == written[1] {
                return Err(span.problem(
                    format!("`{}` already has a meaning", span.text()),
                    "`polar` needs two free names, such as θ and ρ",
                ));
            }
        }
        let var = setting.domain.fresh(&[written[0].as_str(), "theta", "phi", "psi"], &[]);
        let inner = setting.domain.fresh(&[written[1].as_str(), "r", "rho", "s"], std::slice::from_ref(&var));
        let ends = [setting.value(&angle.from, Dimension::Angle)?, setting.value(&angle.to, Dimension::Angle)?];
        let sweep = Sweep::new(
            setting,
            Layout::Polar,
            written[0].clone(),
            [var, inner],
            ends,
            [&radius.from, &radius.to],
            span,
        )?;
        let (Some(first), Some(last)) = (sweep.bands.first(), sweep.bands.last()) else { return Ok(sweep) };
        let scope = setting.domain.scope().over(&sweep.var, &first.from, &last.to);
        let is_fan = !first.low.mentions(&sweep.var) && scope.at_least_zero(&first.high);
        if is_fan && !setting.domain.stipulate(&(Exact::pi() * Exact::int(2) - &last.to + &first.from)) {
            return Err(angle.from.span.to(&angle.to.span).problem(
                "this is more than a full turn, so the part overlaps itself",
                "keep the range within 2π, or 360°",
            ));
        }
        Ok(sweep)
    }

    pub fn between(setting: &Setting, curves: &[Binding; 2], range: Option<&Range>, span: &Span) -> Outcome<Sweep> {
        let along = coordinate(&curves[0].name)?.other();
        if coordinate(&curves[1].name)? == along {
            return Err(curves[1]
                .name
                .problem("one curve gives x and the other y", "write both as `y = …`, or both as `x = …`"));
        }
        let (var, scope, sums) = (along.name(), setting.domain.scope(), [&curves[0].value, &curves[1].value]);
        let mut crossings = Vec::new();
        let ends = match range {
            Some(range) if coordinate(&range.var)? != along => {
                return Err(range.var.problem("the ends are for the wrong coordinate", format!("write `{var}` here")));
            }
            Some(range) => {
                [setting.value(&range.from, Dimension::Length)?, setting.value(&range.to, Dimension::Length)?]
            }
            None => {
                let free =
                    [Variable { written: var.clone(), name: var.clone(), dimension: Dimension::Length, range: None }];
                let gap = setting.function(sums[0], Dimension::Length, &free)?.exact
                    - setting.function(sums[1], Dimension::Length, &free)?.exact;
                let give_ends = format!("give the ends as well: `, {var} from 0 to 2`");
                let is_periodic = |factor: &Exact| {
                    factor.mentions(&var) && factor.atoms_in(&var).iter().all(|atom| atom.angle().is_some())
                };
                if gap
                    .distinct_factors()
                    .iter()
                    .any(|factor| is_periodic(factor) && !scope.solutions(factor, &var, None).is_empty())
                {
                    return Err(
                        span.problem("these curves cross again and again, so they enclose no one area", give_ends)
                    );
                }
                crossings = scope.zeros(&gap, &var, None).map_err(|_| unsolved(span))?;
                let [first, .., last] = &crossings[..] else {
                    let how = if gap.is_zero() {
                        "are the same curve"
                    } else {
                        ["never cross", "meet only once"][crossings.len()]
                    };
                    return Err(span.problem(
                        format!("these curves enclose nothing: they {how}"),
                        format!("check the equations, or {give_ends}"),
                    ));
                };
                [Value::of(first.clone()), Value::of(last.clone())]
            }
        };
        let sweep =
            Sweep::new(setting, Layout::Strips(along), var.clone(), [var, along.other().name()], ends, sums, span)?;
        Ok(if crossings.is_empty() { sweep } else { Sweep { crossings, ..sweep } })
    }

    fn new(
        setting: &Setting,
        layout: Layout,
        written: Name,
        [var, inner]: [Name; 2],
        ends: [Value; 2],
        curves: [&Sum; 2],
        span: &Span,
    ) -> Outcome<Sweep> {
        let domain = setting.domain;
        let falling = is_falling(domain, &(&ends[1].exact - &ends[0].exact));
        let (from, to) = (ends[usize::from(falling)].exact.clone(), ends[usize::from(!falling)].exact.clone());
        let dimension = if layout == Layout::Polar { Dimension::Angle } else { Dimension::Length };
        let variable = [Variable { written, name: var.clone(), dimension, range: Some((from.clone(), to.clone())) }];
        let curves = [
            setting.function(curves[0], Dimension::Length, &variable)?,
            setting.function(curves[1], Dimension::Length, &variable)?,
        ];
        let mut sweep = Sweep { layout, var, inner, bands: Vec::new(), ends, curves, crossings: Vec::new() };
        if !from.equals(&to) && !sweep.curves[0].exact.equals(&sweep.curves[1].exact) {
            sweep.split(domain, from, to, span)?;
        }
        Ok(sweep)
    }

    /// Cuts the range where the curves swap over or have a kink.
    fn split(&mut self, domain: &Domain, from: Exact, to: Exact, span: &Span) -> Outcome<()> {
        let (var, [a, b]) = (self.var.clone(), self.curves.clone().map(|curve| curve.exact));
        let whole = domain.scope().over(&var, &from, &to);
        let zeros = |f: &Exact| domain.scope().zeros(f, &var, Some((&from, &to))).map_err(|_| unsolved(span));
        let gap = if self.layout == Layout::Polar { b.powi(2) - a.powi(2) } else { &b - &a };
        if self.layout == Layout::Polar
            && !whole.at_least_zero(&(&a * &b))
            && ((&a * &b).mentions(&var) || !domain.stipulate(&(&a * &b)))
        {
            return Err(span.problem(
                "one radius is negative where the other is positive",
                "run the radius outwards from 0 or more, and widen the angle instead",
            ));
        }
        let is_fan = self.layout == Layout::Polar && (a.is_zero() || b.is_zero());
        if gap.mentions(&var) && !is_fan && whole.sign(&gap).is_none() {
            self.crossings = zeros(&gap)?;
        }
        let mut cuts = self.crossings.clone();
        for switch in [&a, &b].iter().flat_map(|curve| curve.atoms_in(&var)).filter_map(|atom| Atom::switch(&atom)) {
            cuts.extend(zeros(&switch)?);
        }
        domain.sort(&mut cuts);
        for pair in [vec![from.clone()], cuts, vec![to.clone()]].concat().windows(2) {
            let scope = domain.scope().over(&var, &pair[0], &pair[1]);
            let here = |curve: &Exact| {
                if pair == [from.clone(), to.clone()] {
                    curve.clone()
                } else {
                    scope.substitute(curve, &var, &Exact::symbol(&var)).unwrap_or(curve.clone())
                }
            };
            let swapped = match gap.mentions(&var) {
                _ if is_fan => b.is_zero(),
                true => self.is_negative_on(domain, &here(&gap), pair, span)?,
                false => is_falling(domain, &gap),
            };
            let (low, high) = if swapped { (here(&b), here(&a)) } else { (here(&a), here(&b)) };
            if !low.equals(&high) {
                self.bands.push(Band { from: pair[0].clone(), to: pair[1].clone(), low, high });
            }
        }
        Ok(())
    }

    /// The sign of a gap that keeps one between two ends at the reference point; it is made to for all values.
    fn is_negative_on(&self, domain: &Domain, gap: &Exact, ends: &[Exact], span: &Span) -> Outcome<bool> {
        let scope = domain.scope().over(&self.var, &ends[0], &ends[1]);
        let at = |place: &Exact| domain.scope().substitute(gap, &self.var, place).ok();
        let middle = || (&ends[0] * Exact::int(4) + &ends[1] * Exact::int(3)).over(7);
        if scope.sign(gap).is_none() {
            let negative = at(&middle()).is_some_and(|there| domain.value_at_reference(&there) < 0.0);
            let turning = || {
                scope
                    .derivative(gap, &self.var)
                    .and_then(|slope| domain.scope().zeros(&slope, &self.var, Some((&ends[0], &ends[1]))).ok())
            };
            let hold = |places: &[Exact]| {
                places.iter().filter_map(at).all(|there| domain.stipulate(&there.negated_if(negative)))
            };
            let settled = hold(ends)
                && (scope.sign(gap).is_some() || hold(&turning().unwrap_or_default()))
                && scope.sign(gap).is_some();
            if !settled && !domain.has_all_values() {
                return Err(span.problem(
                    "which bound is the greater depends on the symbols",
                    "say with `assume` what keeps the bounds from crossing, or give the symbols values",
                ));
            }
            if !settled {
                domain.pin();
            }
            return Ok(negative);
        }
        Ok(scope.sign(gap) == Some(Sign::Negative))
    }

    /// Whether both radii are constant, so that it can be made of rings.
    pub fn is_round(&self) -> bool {
        self.layout == Layout::Polar
            && self.bands.iter().all(|band| !band.low.mentions(&self.var) && !band.high.mentions(&self.var))
    }

    pub fn point(&self, domain: &Domain, at: &Exact, inner: &Exact) -> [Exact; 2] {
        match self.layout {
            Layout::Strips(along) => along.point(at.clone(), inner.clone()),
            Layout::Polar => {
                let (cos, sin) = domain.scope().cos_sin(at);
                [inner * cos, inner * sin]
            }
        }
    }

    /// What is left to integrate over the outer variable once the inner one is done.
    pub fn integrand(&self, domain: &Domain, band: &Band, moment: Moment) -> Exact {
        let across = |power: u8| (band.high.powi(power.into()) - band.low.powi(power.into())).over(power.into());
        let var = Exact::symbol(&self.var);
        match self.layout {
            Layout::Strips(along) => var.powi(moment.0[along].into()) * across(moment.0[along.other()] + 1),
            Layout::Polar => {
                let ((cos, sin), [i, j]) = (domain.scope().cos_sin(&var), moment.0);
                across(i + j + 2) * cos.powi(i.into()) * sin.powi(j.into())
            }
        }
    }

    pub fn moment(&self, domain: &Domain, moment: Moment) -> Exact {
        let of_band = |band: &Band| {
            let integrand = self.integrand(domain, band, moment);
            // Most parts have straight edges, and there may be thousands: they skip the record of steps.
            match integrand.polynomial_in(&self.var) {
                Some(coefficients) => coefficients
                    .iter()
                    .zip(1..)
                    .filter(|(c, _)| !c.is_zero())
                    .map(|(c, n)| c * (band.to.powi(n) - band.from.powi(n)).over(n))
                    .sum(),
                None => integrate(domain, &integrand, &self.var, &band.from, &band.to).value().clone(),
            }
        };
        self.bands.iter().map(of_band).sum()
    }

    /// How a bound was written, if it is one of the two curves.
    pub fn written(&self, bound: &Exact) -> Option<&Expr> {
        self.curves.iter().chain(&self.ends).find(|curve| curve.exact == *bound).map(|curve| &curve.shown)
    }
}
