//! Integration by parts.

use super::table::slope;
use super::{Integrator, Item, Node, Rule};
use crate::algebra::{Atom, Exact, Kind, Scope};
use crate::math::{Func, Name};

impl Integrator<'_> {
    /// Polynomials times exponentials, sines or cosines: the polynomials are differentiated.
    pub(super) fn by_parts(&self, item: &Item) -> Option<Node> {
        let (scope, var, x) = (self.scope(item), &item.var, Atom::symbol(&item.var));
        if item.has_varying_denominator() {
            return None;
        }
        let mut groups: Vec<(Exact, Exact)> = Vec::new();
        for (kernel, coefficient) in self.separated(item)? {
            let [(power, other)] = &kernel.collect(|atom| *atom == x)[..] else { return None };
            power.polynomial_in(var)?;
            match groups.iter_mut().find(|(known, _)| known == other) {
                Some((_, polynomial)) => *polynomial = &*polynomial + power * coefficient,
                None => groups.push((other.clone(), power * coefficient)),
            }
        }
        let (mut outside, mut left) = (Exact::zero(), Exact::zero());
        for (other, polynomial) in &groups {
            if other.mentions(var) {
                let is_wave = |atom: &Atom| atom.angle().is_some() || self.is_exponential(atom, var);
                other.atoms().iter().all(is_wave).then_some(())?;
                let integrated =
                    self.antiderivative(&scope, other, var).or_else(|| self.of_damped_wave(&scope, other, var))?;
                left = left - scope.derivative(polynomial, var)? * &integrated;
                outside = outside + polynomial * integrated;
            } else {
                outside = outside + other * self.of_sum(&scope, polynomial, var)?;
            }
        }
        let rule = match &groups[..] {
            _ if left.is_zero() => Rule::ByPartsTwice,
            [(other, polynomial)] => Rule::ByParts(Some((polynomial.clone(), other.clone()))),
            _ => Rule::ByParts(None),
        };
        self.step(item, rule, vec![item.bracket(vec![outside]), item.of(self.domain, &left)])
    }

    fn of_sum(&self, scope: &Scope, sum: &Exact, var: &Name) -> Option<Exact> {
        let term = |(kernel, coefficient): (Exact, Exact)| {
            Some(self.antiderivative(scope, &kernel, var)? * Some(coefficient).filter(|c| !c.mentions(var))?)
        };
        sum.collect(|atom| atom.mentions(var)).into_iter().map(term).sum()
    }

    /// e^(λx) times a wave of frequency ω satisfies f″ − 2λf′ + (λ² + ω²)f = 0, which is what parts twice comes to.
    fn of_damped_wave(&self, scope: &Scope, kernel: &Exact, var: &Name) -> Option<Exact> {
        let [wave] = &kernel.waves(&|_| true)?[..] else { return None };
        let growth = scope.derivative(&wave.amplitude, var)? / &wave.amplitude;
        let norm = growth.powi(2) + slope(&wave.angle, var).filter(|_| !growth.is_zero())?.powi(2);
        Some((kernel * growth * Exact::int(2) - scope.derivative(kernel, var)?) / norm)
    }

    /// Powers times a logarithm or an inverse trigonometric function, which is differentiated.
    pub(super) fn by_parts_on_inverse(&self, item: &Item) -> Option<Node> {
        let (scope, var, body) = (self.scope(item), &item.var, item.body());
        let is_inverse =
            |atom: &Atom| matches!(atom.kind(), Kind::Call(Func::Ln | Func::Asin | Func::Acos | Func::Atan, _));
        let groups = body.collect(|atom| atom.mentions(var) && is_inverse(atom));
        let (mut outside, mut left) = (Exact::zero(), Exact::zero());
        for (inverse, factor) in &groups {
            inverse.powers()?.iter().all(|(_, power)| power.is_integer() && !power.is_negative()).then_some(())?;
            let integrated =
                self.of_sum(&scope, factor, var).filter(|found| !found.atoms_in(var).iter().any(is_inverse))?;
            left = left - &integrated * scope.derivative(inverse, var)?;
            outside = outside + inverse * integrated;
        }
        let single = if let [only] = &groups[..] { Some(only.clone()) } else { None };
        (!left.is_zero()).then(|| {
            self.step(item, Rule::ByParts(single), vec![item.bracket(vec![outside]), item.of(self.domain, &left)])
        })?
    }
}
