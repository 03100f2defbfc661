//! Standard integrals.

use super::{Integrator, Item, Node, Rule};
use crate::algebra::{Atom, Exact, Kind, Scope};
use crate::math::{Func, Name, Q};

/// The slope of something linear in `var`.
pub(super) fn slope(value: &Exact, var: &Name) -> Option<Exact> {
    if let Some([_, slope]) = value.polynomial_in(var).as_deref() { Some(slope.clone()) } else { None }
}

pub(super) fn ln_abs(scope: &Scope, value: &Exact) -> Option<Exact> {
    scope.ln(&scope.abs(value)).ok()
}

impl Integrator<'_> {
    pub(super) fn is_exponential(&self, atom: &Atom, var: &Name) -> bool {
        matches!(atom.kind(), Kind::Power(base, exponent) if !base.mentions(var) && slope(exponent, var).is_some())
    }

    pub(super) fn by_table(&self, item: &Item) -> Option<Node> {
        let scope = self.scope(item);
        if item.has_varying_denominator() {
            return None;
        }
        let (mut total, mut quoted) = (Exact::zero(), Vec::new());
        for (kernel, coefficient) in self.separated(item)? {
            let antiderivative = self.antiderivative(&scope, &kernel, &item.var)?;
            let is_plain = |(atom, e): &(Atom, Q)| {
                matches!(atom.kind(), Kind::Sym(_)) && *e != Q::int(-1)
                    || atom.angle() == Some(&Exact::symbol(&item.var)) && e.is_one()
            };
            if !item.as_waves && !kernel.powers().unwrap_or_default().iter().all(is_plain) {
                quoted.push((kernel, antiderivative.clone()));
            }
            total = total + coefficient * antiderivative;
        }
        self.step(item, Rule::Table(quoted), vec![item.bracket(vec![total])])
    }

    /// Kernels and their constant coefficients, with single sines and cosines in the kernels once powers are gone.
    pub(super) fn separated(&self, item: &Item) -> Option<Vec<(Exact, Exact)>> {
        if !item.as_waves {
            return Some(item.kernels());
        }
        let waves = item.body().waves(&|atom| atom.mentions(&item.var))?.into_iter().flat_map(|wave| {
            let (cos, sin) = self.domain.scope().cos_sin(&wave.angle);
            let shape = if wave.func == Func::Sin { sin } else { cos };
            wave.amplitude
                .collect(|atom| atom.mentions(&item.var))
                .into_iter()
                .map(move |(kernel, coefficient)| (kernel * &shape, coefficient))
        });
        Some(waves.collect())
    }

    /// Of a power, an exponential, a single sine or cosine, tan, 1/cos² or 1/sin².
    pub(super) fn antiderivative(&self, scope: &Scope, kernel: &Exact, var: &Name) -> Option<Exact> {
        let x = Exact::symbol(var);
        let atoms = kernel.atoms();
        match kernel.powers() {
            Some([]) => return Some(kernel * x),
            Some([(atom, power)]) if matches!(atom.kind(), Kind::Sym(_)) && *power != Q::int(-1) => {
                return Some((kernel * x).scaled(&(power + &Q::ONE).recip()));
            }
            _ => {}
        }
        if atoms.iter().all(|atom| atom.angle().is_some()) {
            return self.of_trigonometric(scope, kernel, var);
        }
        let is_power = |atom: &Atom| {
            matches!(atom.kind(), Kind::Sym(_))
                || matches!(atom.kind(), Kind::Power(base, e) if matches!(base.kind(), Kind::Sym(_)) && !e.mentions(var))
        };
        let rate = scope.derivative(kernel, var)? / kernel;
        if atoms.iter().all(|atom| self.is_exponential(atom, var)) {
            return self.domain.exclude_zero(&rate).then(|| kernel / rate);
        }
        match Some(rate * &x + Exact::int(1)).filter(|_| atoms.iter().all(is_power))? {
            raised if raised.is_zero() => ln_abs(scope, &x),
            raised => self.domain.exclude_zero(&raised).then(|| kernel * x / raised),
        }
    }

    fn of_trigonometric(&self, scope: &Scope, kernel: &Exact, var: &Name) -> Option<Exact> {
        if let Some([wave]) = kernel.waves(&|_| true).as_deref() {
            let is_written_so = kernel.powers().is_some_and(|powers| powers.len() == 1)
                || wave.amplitude.rational().is_some_and(|q| q.abs().is_one());
            let rate = slope(&wave.angle, var).filter(|rate| is_written_so && self.domain.exclude_zero(rate))?;
            return Some(-scope.derivative(kernel, var)? / rate.powi(2));
        }
        let atoms = kernel.atoms();
        let angle = atoms.first()?.angle()?;
        let ((cos, sin), rate) = (scope.cos_sin(angle), slope(angle, var)?);
        let found = match kernel {
            _ if *kernel == cos.powi(-2) => sin / cos,
            _ if *kernel == sin.powi(-2) => -cos / sin,
            _ if *kernel == &sin / &cos => -ln_abs(scope, &cos)?,
            _ if *kernel == cos.recip() => ln_abs(scope, &(sin + Exact::int(1)))? - ln_abs(scope, &cos)?,
            _ => return None,
        };
        Some(found / rate)
    }
}
