//! Rational functions whose denominators have linear and quadratic factors.

use super::table::ln_abs;
use super::{Integrator, Item, Node, Rule};
use crate::algebra::{Atom, Exact, Scope, Sign};
use crate::math::{Func, Name};

/// `(constant + linear·x) / factor^power`.
struct Fraction {
    constant: Exact,
    linear: Exact,
    factor: Exact,
    power: i64,
}

/// What is left of a polynomial on division by a linear or quadratic one: the constant, and the coefficient of x.
fn remainder(coefficients: &[Exact], divisor: &[Exact]) -> (Exact, Exact) {
    coefficients.iter().rev().fold((Exact::zero(), Exact::zero()), |(constant, linear), next| match divisor {
        [c, b, a] => (next - &linear * c / a, constant - &linear * b / a),
        _ => (next - constant * &divisor[0] / &divisor[1], linear),
    })
}

/// The factors of the denominator that hold `var`, the variable itself included.
fn poles(value: &Exact, var: &Name) -> Vec<(Exact, i64)> {
    let x = Atom::symbol(var);
    let exponent = |(kernel, _): &(Exact, Exact)| kernel.powers()?.first()?.1.to_i64();
    let lowest = value.collect(|atom| *atom == x).iter().filter_map(exponent).min().filter(|lowest| *lowest < 0);
    let others = value
        .denominators()
        .into_iter()
        .filter(|(factor, _)| factor.mentions(var))
        .map(|(factor, times)| (factor, times.into()));
    lowest.map(|lowest| (Exact::symbol(var), -lowest)).into_iter().chain(others).collect()
}

/// The fraction with the highest power of `factor` that `value` holds.
fn leading_fraction(value: &Exact, factor: &Exact, power: i64, var: &Name) -> Option<Fraction> {
    let divisor = factor.polynomial_in(var).filter(|coefficients| coefficients.len() <= 3)?;
    let regular = value * factor.powi(power);
    let below: Exact = poles(&regular, var).iter().map(|(pole, times)| pole.powi(*times)).product();
    let (p, q) = remainder(&(&regular * &below).polynomial_in(var)?, &divisor);
    let (r, s) = remainder(&below.polynomial_in(var)?, &divisor);
    // Dividing by r + s·x is multiplying by its conjugate and dividing by their product, which is constant.
    let conjugate = [if let [_, b, a] = &divisor[..] { &r - &s * b / a } else { r.clone() }, -&s];
    let times_conjugate = |u: &Exact, v: &Exact| {
        remainder(&[u * &conjugate[0], u * &conjugate[1] + v * &conjugate[0], v * &conjugate[1]], &divisor)
    };
    let (scale, (constant, linear)) = (times_conjugate(&r, &s).0.checked_recip()?, times_conjugate(&p, &q));
    Some(Fraction { constant: constant * &scale, linear: linear * scale, factor: factor.clone(), power })
}

impl Fraction {
    fn value(&self, var: &Name) -> Exact {
        (&self.constant + &self.linear * Exact::symbol(var)) * self.factor.recip().powi(self.power)
    }

    fn antiderivative(&self, scope: &Scope, var: &Name) -> Option<Vec<Exact>> {
        let of_power = || match self.power {
            1 => ln_abs(scope, &self.factor),
            power => Some(self.factor.recip().powi(power - 1).over(1 - power)),
        };
        let coefficients = self.factor.polynomial_in(var)?;
        let [c, b, a] = &coefficients[..] else { return Some(vec![of_power()? * &self.constant / &coefficients[1]]) };
        let (slope, gap) = (scope.derivative(&self.factor, var)?, a * c * Exact::int(4) - b.powi(2));
        let share = (&self.linear / a).over(2);
        let mut terms = vec![of_power()? * &share];
        // Each power of the quadratic reduces to the one below it.
        let mut weight = &self.constant - share * b;
        for lower in (1..self.power).rev() {
            terms.push((&weight * &slope * self.factor.recip().powi(lower) / &gap).over(lower));
            weight = (weight * a * Exact::int(4 * lower - 2) / &gap).over(lower);
        }
        if !weight.is_zero() {
            scope.domain.exclude_zero(&gap).then_some(())?;
            let root = scope.sqrt(&scope.abs(&gap)).ok()?;
            let first = match scope.domain.choose(&gap) {
                Sign::Positive => scope.inverse(Func::Atan, &(&slope / &root)).ok()? * Exact::int(2),
                _ => ln_abs(scope, &(&slope - &root))? - ln_abs(scope, &(&slope + &root))?,
            };
            terms.push(weight * first / root);
        }
        Some(terms)
    }
}

impl Integrator<'_> {
    pub(super) fn by_partial_fractions(&self, item: &Item) -> Option<Node> {
        let (scope, var, mut rest) = (self.scope(item), &item.var, item.body());
        if !item.has_varying_denominator() || rest.atoms_in(var) != [Atom::symbol(var)] {
            return None;
        }
        let (mut terms, mut antiderivatives, mut quoted) = (Vec::new(), Vec::new(), Vec::new());
        for (factor, highest) in poles(&rest, var) {
            for power in (1..=highest).rev() {
                let fraction = leading_fraction(&rest, &factor, power, var)?;
                let (term, integrated) = (fraction.value(var), fraction.antiderivative(&scope, var)?);
                rest = rest - &term;
                if !term.is_zero() {
                    let (constant, kernel) = term.split_constant(var);
                    quoted.push((kernel, integrated.iter().cloned().sum::<Exact>() / constant));
                    terms.push(term);
                    antiderivatives.extend(integrated);
                }
            }
        }
        let powers = rest
            .polynomial_in(var)?
            .into_iter()
            .zip(1..)
            .map(|(c, power)| (c * Exact::symbol(var).powi(power)).over(power));
        antiderivatives.insert(0, powers.sum());
        terms.insert(0, rest);
        [&mut terms, &mut antiderivatives].into_iter().for_each(|list| list.retain(|term| !term.is_zero()));
        let split = Item { terms, ..item.clone() };
        let integrated = self.step(&split, Rule::Table(quoted), vec![item.bracket(antiderivatives)])?;
        if split.terms.len() == 1 {
            return Some(integrated);
        }
        Some(Node {
            item: item.clone(),
            rule: Rule::PartialFractions,
            value: integrated.value.clone(),
            children: vec![integrated],
        })
    }
}
