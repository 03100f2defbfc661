//! Products and powers of sines and cosines, rewritten as sums of single ones.

use super::poly::{Monomial, Poly};
use super::{Atom, Exact};
use crate::math::{Func, Q};
use std::collections::BTreeMap;

/// `amplitude · func(angle)`, where `func` is sin or cos. A constant is the cosine of 0.
#[derive(Clone)]
pub struct Wave {
    pub amplitude: Exact,
    pub func: Func,
    pub angle: Exact,
}

/// Amplitudes, by angle and by whether the wave is a sine.
type Spectrum = BTreeMap<(Exact, bool), Q>;

/// Multiplies by one sine or cosine, using the product-to-sum identities.
fn modulate(spectrum: &Spectrum, angle: &Exact, sine: bool) -> Spectrum {
    let mut product = Spectrum::new();
    for ((own, own_sine), amplitude) in spectrum {
        let is_sine = *own_sine != sine;
        for (sum, negative) in [(own + angle, *own_sine && sine), (own - angle, sine && !own_sine)] {
            let backwards = sum.numerator().terms().last().is_some_and(|(_, c)| c.is_negative());
            let half = amplitude * &Q::new(if negative != (backwards && is_sine) { -1 } else { 1 }, 2);
            let entry = product.entry((sum.negated_if(backwards), is_sine)).or_insert(Q::ZERO);
            *entry = &*entry + &half;
        }
    }
    product.retain(|(angle, sine), amplitude| !(amplitude.is_zero() || (*sine && angle.is_zero())));
    product
}

fn spectrum_of(monomial: &Monomial) -> Option<Spectrum> {
    let mut spectrum = Spectrum::from([((Exact::zero(), false), Q::ONE)]);
    for (atom, exponent) in &monomial.0 {
        for _ in 0..exponent.to_i64().filter(|e| *e > 0)? {
            spectrum = modulate(&spectrum, atom.angle()?, atom.argument_of(Func::Sin).is_some());
        }
    }
    Some(spectrum)
}

pub(super) fn waves_of(poly: &Poly, chosen: &dyn Fn(&Atom) -> bool) -> Option<Vec<(Poly, Func, Exact)>> {
    let mut amplitudes: BTreeMap<(Exact, bool), Vec<Poly>> = BTreeMap::new();
    for (monomial, rest) in poly.collect(|atom| atom.angle().is_some() && chosen(atom)) {
        for (wave, amplitude) in spectrum_of(&monomial)? {
            amplitudes.entry(wave).or_default().push(rest.scaled(&amplitude));
        }
    }
    let wave = |((angle, sine), parts)| (Poly::sum(parts), if sine { Func::Sin } else { Func::Cos }, angle);
    Some(amplitudes.into_iter().map(wave).filter(|(amplitude, ..)| !amplitude.is_empty()).collect())
}

impl Exact {
    /// As a sum of waves in the chosen sines and cosines, if it is a polynomial in them.
    pub fn waves(&self, chosen: &dyn Fn(&Atom) -> bool) -> Option<Vec<Wave>> {
        if self.bottom().iter().any(|(factor, _)| factor.atoms().iter().any(chosen)) {
            return None;
        }
        let waves = waves_of(self.numerator(), chosen)?.into_iter();
        Some(
            waves
                .map(|(amplitude, func, angle)| Wave { amplitude: self.with_numerator(amplitude), func, angle })
                .collect(),
        )
    }
}
