//! Makes sure that an expression has a finite, real value over its whole range.

use super::value::{Variable, undefined};
use crate::algebra::{Constraint, Domain, Exact, Scope, Sign, Tidier, Undefined};
use crate::math::{Compiled, Expr, Func, Name, Scalar, Wide};
use crate::syntax::{Outcome, Span};

/// The exact value of `expr`. What it needs of the symbols becomes a condition, or else a refusal.
pub fn exact(domain: &Domain, expr: &Expr, variables: &[Variable], span: &Span) -> Outcome<Exact> {
    let range =
        variables.iter().find_map(|variable| variable.range.as_ref().map(|(from, to)| (&variable.name, from, to)));
    let scope = range.map_or(domain.scope(), |(var, from, to)| domain.scope().over(var, from, to));
    let checker = Checker { scope, range, whole: expr, variables, span };
    checker.visit(expr)?;
    checker.exact(expr)
}

struct Checker<'a> {
    scope: Scope<'a>,
    range: Option<(&'a Name, &'a Exact, &'a Exact)>,
    whole: &'a Expr,
    variables: &'a [Variable],
    span: &'a Span,
}

impl Checker<'_> {
    fn exact(&self, expr: &Expr) -> Outcome<Exact> {
        self.scope.exact(expr).map_err(|why| undefined(why, self.span))
    }

    /// Innermost first, so that each check can rely on those inside it.
    fn visit(&self, expr: &Expr) -> Outcome<()> {
        let mut outcome = Ok(());
        expr.each_child(&mut |child| {
            if outcome.is_ok() {
                outcome = self.visit(child);
            }
        });
        outcome?;
        match expr {
            Expr::Div(_, bottom) if !matches!(**bottom, Expr::Num(_)) => self.not_zero(&self.exact(bottom)?),
            Expr::Call(Func::Sqrt, inner) => self.not_negative(&self.exact(&inner[0])?, Undefined::RootOfNegative),
            Expr::Call(Func::Tan, inner) => self.not_zero(&self.scope.cos_sin(&self.exact(&inner[0])?).0),
            Expr::Call(Func::Asin | Func::Acos, inner) => {
                self.not_negative(&(Exact::int(1) - self.exact(&inner[0])?.powi(2)), Undefined::BeyondOne)
            }
            Expr::Call(Func::Ln, inner) => {
                let inner = self.exact(&inner[0])?;
                self.not_negative(&inner, Undefined::LogarithmOfNegative)?;
                if inner.is_zero() { Ok(()) } else { self.not_zero(&inner) }
            }
            Expr::Pow(base, exponent) if !matches!(&**exponent, Expr::Num(q) if q.is_integer()) => {
                let (base, exponent) = (self.exact(base)?, self.exact(exponent)?);
                if !exponent.rational().is_some_and(|q| q.is_integer()) {
                    self.not_negative(&base, Undefined::RootOfNegative)?;
                }
                let is_constant = !self.varies(&exponent) && self.varies(&base);
                if self.scope.at_least_zero(&exponent)
                    || (is_constant && self.scope.domain.exclude_zero(&exponent) && self.scope.at_least_zero(&exponent))
                {
                    Ok(())
                } else {
                    self.not_zero(&base)
                }
            }
            _ => Ok(()),
        }
    }

    fn varies(&self, value: &Exact) -> bool {
        self.variables.iter().any(|variable| value.mentions(&variable.name))
    }

    fn at(&self, value: &Exact, var: &Name, place: &Exact) -> Option<Exact> {
        self.scope.domain.scope().substitute(value, var, place).ok()
    }

    fn shown(&self, value: &Exact) -> Expr {
        Tidier::new(self.scope.domain, &[]).tidy(value)
    }

    fn not_negative(&self, value: &Exact, why: Undefined) -> Outcome<()> {
        let domain = self.scope.domain;
        let (var, from, to) = match self.range {
            _ if !self.varies(value) => {
                return if domain.stipulate(value) { Ok(()) } else { Err(undefined(why, self.span)) };
            }
            Some(range) if !self.scope.at_least_zero(value) => range,
            _ => return Ok(()),
        };
        let zeros = |f: &Exact| domain.scope().zeros(f, var, Some((from, to))).unwrap_or_default();
        let holds_at = |place: &Exact| self.at(value, var, place).is_none_or(|there| domain.stipulate(&there));
        let turning = || self.scope.derivative(value, var).map(|slope| zeros(&slope)).unwrap_or_default();
        if holds_at(from) && holds_at(to) && turning().iter().all(holds_at) && self.scope.at_least_zero(value) {
            return Ok(());
        }
        let ends = [vec![from.clone()], zeros(value), vec![to.clone()]].concat();
        let is_negative = |pair: &&[Exact]| {
            self.at(value, var, &(&pair[0] + &pair[1]).over(2))
                .is_some_and(|middle| domain.value_at_reference(&middle) < 0.0)
        };
        let mut problem = undefined(why, self.span);
        match ends.windows(2).find(is_negative) {
            Some(pair) => {
                problem.message +=
                    &format!(", for {} between {} and {}", Expr::from(var), self.shown(&pair[0]), self.shown(&pair[1]))
            }
            None if domain.has_all_values() => {
                domain.pin();
                return Ok(());
            }
            None => problem.message += ", for some values of the symbols",
        }
        problem.cure = "keep the range to where the curve is real, or say with `assume` what keeps it so".into();
        Err(problem)
    }

    fn not_zero(&self, value: &Exact) -> Outcome<()> {
        let domain = self.scope.domain;
        let (var, from, to) = match self.range {
            _ if !self.varies(value) => {
                return if domain.exclude_zero(value) {
                    Ok(())
                } else {
                    Err(undefined(Undefined::DivisionByZero, self.span))
                };
            }
            Some(range) => range,
            None => return Ok(()),
        };
        let refusal = |place: &Exact, what: &str| {
            let message = format!("this {what} at {} = {}", Expr::from(var), self.shown(place));
            Err(self.span.problem(message, "keep the range to one side of that point: the region has to be bounded"))
        };
        let [start, end] = [from, to].map(|place| self.at(value, var, place));
        if let (Some(start), Some(end), None) = (&start, &end, self.scope.sign(value)) {
            let negative = domain.choose(start) == Sign::Negative;
            domain.require(Constraint { margin: end.negated_if(negative), strict: true, discovered: true });
        }
        for (place, other, there) in [(from, to, start), (to, from, end)] {
            if !there.is_some_and(|there| domain.exclude_zero(&there)) && self.grows_towards(var, place, other) {
                return refusal(place, "becomes infinite");
            }
        }
        match domain.scope().zeros(value, var, Some((from, to))).as_deref() {
            Ok([]) => Ok(()),
            Ok([pole, ..]) if self.grows_towards(var, pole, from) => refusal(pole, "has a pole: it becomes infinite"),
            Ok([hole, ..]) => refusal(hole, "divides by zero"),
            Err(_) => Err(self
                .span
                .problem("this becomes infinite inside the range", "keep the range to one side of the pole")),
        }
    }

    /// Whether the whole expression goes on changing, and so has no limit, as `place` is neared from `other`.
    fn grows_towards(&self, var: &Name, place: &Exact, other: &Exact) -> bool {
        let reference = self.scope.domain.reference();
        let (names, slots): (Vec<Name>, Vec<Wide>) =
            reference.iter().map(|(name, value)| (name.clone(), *value)).unzip();
        let curve = Compiled::new(self.whole, &[&names[..], std::slice::from_ref(var)].concat());
        let [place, other] = [place, other].map(|end| end.to_expr().at(&reference));
        let [far, near, nearest] = [1e-4, 1e-8, 1e-12]
            .map(|step| curve.at(&[&slots[..], &[place + (other - place) * Wide::exactly(step)]].concat()).mid());
        !nearest.is_finite()
            || ((nearest - near).abs() >= 0.9 * (near - far).abs() && (nearest - near).abs() > 1e-6 * near.abs())
    }
}
