//! Logarithms and exponentials.

use super::{Atom, Exact, Kind, Scope, Undefined};
use crate::math::Func;

impl Scope<'_> {
    pub fn exp(&self, exponent: &Exact) -> Result<Exact, Undefined> {
        self.raise(&Atom::new(Kind::E), exponent)
    }

    /// As a sum of logarithms of factors, so that ln(b/a) and ln b − ln a are the same value.
    pub fn ln(&self, value: &Exact) -> Result<Exact, Undefined> {
        if value.is_zero() {
            return Err(Undefined::LogarithmOfNegative);
        }
        Ok(self.magnitudes(value, false)?.iter().map(|(atom, times)| ln_of_atom(atom).scaled(times)).sum())
    }
}

pub(super) fn ln_of_atom(atom: &Atom) -> Exact {
    match atom.kind() {
        Kind::E => Exact::int(1),
        Kind::Power(base, exponent) => exponent * ln_of_atom(base),
        _ => Exact::from(&Atom::call(Func::Ln, &atom.into())),
    }
}
