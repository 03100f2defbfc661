//! Differentiation.

use super::logarithm::ln_of_atom;
use super::poly::{Monomial, Poly};
use super::{Atom, Exact, Kind, Scope};
use crate::math::{Func, Name, Q};

impl Scope<'_> {
    /// `None` where it is not known, as for a maximum.
    pub fn derivative(&self, value: &Exact, var: &Name) -> Option<Exact> {
        let one_over_bottom = value.with_numerator(Poly::constant(Q::ONE));
        let mut slope = self.poly_derivative(value.numerator(), var)? * one_over_bottom;
        for (factor, times) in value.bottom() {
            let change = self.poly_derivative(factor, var)?.scaled(&Q::int((*times).into()));
            slope = slope - value * change / Exact::from(factor.clone());
        }
        Some(slope)
    }

    fn poly_derivative(&self, poly: &Poly, var: &Name) -> Option<Exact> {
        let through = |atom: &Atom| {
            let term = |(exponent, coefficient): (Q, Poly)| {
                Exact::from(coefficient.scaled(&exponent)) * Exact::monomial(&Monomial::of(atom, &exponent - &Q::ONE))
            };
            let outer: Exact = poly.powers_of(atom).into_iter().filter(|(e, _)| !e.is_zero()).map(term).sum();
            Some(outer * self.atom_derivative(atom, var)?)
        };
        poly.atoms().iter().filter(|atom| atom.mentions(var)).map(through).sum()
    }

    fn atom_derivative(&self, atom: &Atom, var: &Name) -> Option<Exact> {
        let one = Exact::int(1);
        Some(match atom.kind() {
            Kind::Sym(_) => one,
            Kind::Base(poly) => self.poly_derivative(poly, var)?,
            Kind::Power(base, exponent) => Exact::from(atom) * self.derivative(&(exponent * ln_of_atom(base)), var)?,
            Kind::Call(func, arguments) => {
                let inner = &arguments[0];
                let outer = match func {
                    Func::Sin => Exact::from(&Atom::call(Func::Cos, inner)),
                    Func::Cos => -Exact::from(&Atom::call(Func::Sin, inner)),
                    Func::Asin | Func::Acos => {
                        self.sqrt(&(one - inner.powi(2))).ok()?.checked_recip()?.negated_if(*func == Func::Acos)
                    }
                    Func::Atan => (one + inner.powi(2)).recip(),
                    Func::Ln => inner.recip(),
                    Func::Abs => Exact::from(atom) / inner,
                    _ => return None,
                };
                outer * self.derivative(inner, var)?
            }
            _ => return None,
        })
    }
}
