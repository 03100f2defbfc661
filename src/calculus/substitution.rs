//! The substitution u = g(x).

use super::table::slope;
use super::{Integrator, Item, Node, Rule};
use crate::algebra::{Atom, Exact, Kind, Scope, Sign};
use crate::math::{Func, Name, Q};

/// Substitutions can undo one another, so few may follow each other.
const MAX_SUBSTITUTIONS: usize = 3;

/// What an atom is a function of, where that holds `var`.
fn inside(atom: &Atom, var: &Name) -> Option<Exact> {
    match atom.kind() {
        Kind::Base(_) => atom.radicand(),
        Kind::Power(base, _) if base.mentions(var) => inside(base, var),
        Kind::Power(_, exponent) => Some(exponent.clone()),
        Kind::Call(_, arguments) => arguments.first().cloned(),
        _ => None,
    }
}

fn with_cos_sin(scope: &Scope, value: &Exact, var: &Name, cos: &Exact, sin: &Exact) -> Option<Exact> {
    let replaced = |atom: &Atom, power: &Q| {
        atom.angle()
            .map(|_| scope.pow(if atom.argument_of(Func::Sin).is_some() { sin } else { cos }, &power.clone().into()))
    };
    scope.rewrite(value, var, &replaced).ok()
}

impl Integrator<'_> {
    /// With the smaller limit below.
    pub(super) fn ascending(&self, item: Item) -> Item {
        match self.domain.value_at_reference(&(&item.to - &item.from)) < 0.0 {
            true => Item { coefficient: -&item.coefficient, from: item.to.clone(), to: item.from.clone(), ..item },
            false => item,
        }
    }

    /// Puts u = `inner`. `express` rewrites the integrand, already divided by du/dx, in terms of u.
    fn substitute(
        &self,
        item: &Item,
        inner: &Exact,
        express: &dyn Fn(&Scope, &Exact, &Exact) -> Option<Exact>,
    ) -> Option<Node> {
        if self.used.len() > MAX_SUBSTITUTIONS {
            return None;
        }
        let (var, new) = (&item.var, self.domain.fresh(&["u", "v", "w", "z"], &self.used));
        let slope = self.scope(item).derivative(inner, var)?;
        let [from, to] = [&item.from, &item.to].map(|end| self.domain.scope().substitute(inner, var, end).ok());
        let next = Item { var: new.clone(), from: from?, to: to?, as_waves: false, ..item.clone() };
        let integrand = express(&self.scope(&next), &(item.body() * slope.checked_recip()?), &Exact::symbol(&new))
            .filter(|found| !found.mentions(var))?;
        let next = if next.from == next.to {
            next.of(self.domain, &integrand)
        } else {
            self.ascending(next.of(self.domain, &integrand))
        };
        self.step(item, Rule::Inner { new, inner: inner.clone(), slope }, vec![next])
    }

    /// For a root, a symbolic power or a logarithm of something linear.
    pub(super) fn by_linear_substitution(&self, item: &Item) -> Option<Node> {
        let (var, x) = (&item.var, Exact::symbol(&item.var));
        let is_candidate = |atom: &Atom| {
            atom.angle().is_none()
                && !self.is_exponential(atom, var)
                && !matches!(atom.kind(), Kind::Call(Func::Asin | Func::Acos | Func::Atan, _))
        };
        let atoms = item.body().atoms_in(var);
        let mut inners = atoms.iter().filter(|atom| is_candidate(atom)).filter_map(|atom| inside(atom, var));
        let inner = inners.find(|inner| *inner != x && slope(inner, var).is_some())?;
        let rate = slope(&inner, var)?;
        self.substitute(item, &inner, &|scope, integrand, u| {
            scope.substitute(integrand, var, &(&x + (u - &inner) / &rate)).ok()
        })
    }

    /// For a root of a quadratic that comes with odd powers of the distance from its centre.
    pub(super) fn by_radicand_as_variable(&self, item: &Item, radicand: &Exact, centre: &Exact) -> Option<Node> {
        let (var, x, scope) = (&item.var, Exact::symbol(&item.var), self.scope(item));
        let mirrored = scope.substitute(&item.body(), var, &(centre + centre - &x)).ok()?;
        if !(mirrored + item.body()).is_zero() {
            return None;
        }
        let leading = radicand.polynomial_in(var)?.pop()?;
        self.substitute(item, radicand, &|scope, integrand, u| {
            let distance = scope.sqrt(&((u - radicand) / &leading + (&x - centre).powi(2))).ok()?;
            scope.substitute(integrand, var, &(centre + distance)).ok()
        })
    }

    /// Puts u equal to the sine, cosine or tangent of `angle`, if no root comes of it.
    pub(super) fn by_wave_as_variable(&self, item: &Item, func: Func, angle: &Exact) -> Option<Node> {
        let outer = self.scope(item);
        let inner = outer.call(func, std::slice::from_ref(angle)).ok()?;
        if func == Func::Tan
            && (outer.sign(&outer.cos_sin(angle).0).is_none() || item.body().waves(&|_| true).is_some())
        {
            return None;
        }
        self.substitute(item, &inner, &|scope, integrand, u| {
            let other_side = Atom::root_of(&(Exact::int(1) + u.powi(2).negated_if(func != Func::Tan)));
            let root = |power: Q| Exact::atom_power(&other_side, &power);
            let (cos, sin) = match func {
                Func::Sin => (root(Q::HALF), u.clone()),
                Func::Cos => (u.clone(), root(Q::HALF)),
                _ => (root(-&Q::HALF), u * root(-&Q::HALF)),
            };
            with_cos_sin(scope, integrand, &item.var, &cos, &sin).filter(|found| !found.atoms().contains(&other_side))
        })
    }

    /// Puts u = tan(angle/2), which turns any fraction of sines and cosines into a rational function.
    pub(super) fn by_half_angle(&self, item: &Item, angle: &Exact) -> Option<Node> {
        let (outer, one) = (self.scope(item), Exact::int(1));
        outer.sign(&outer.cos_sin(&angle.over(2)).0).filter(|_| item.body().waves(&|_| true).is_none())?;
        let (cos, sin) = outer.cos_sin(angle);
        self.substitute(item, &(sin / (cos + &one)), &|scope, integrand, u| {
            let norm = &one + u.powi(2);
            with_cos_sin(scope, integrand, &item.var, &((&one - u.powi(2)) / &norm), &((u + u) / &norm))
        })
    }

    /// Tries as u each function in the integrand, and each function's argument.
    pub(super) fn by_inner_function(&self, item: &Item) -> Option<Node> {
        let (var, scope, body) = (&item.var, self.scope(item), item.body());
        let atoms = body.atoms_in(var);
        let arguments = atoms
            .iter()
            .filter_map(|atom| inside(atom, var))
            .chain(body.denominators().into_iter().map(|(factor, _)| factor));
        let functions = atoms
            .iter()
            .filter(|atom| matches!(atom.kind(), Kind::Call(..) | Kind::Power(..)) && atom.angle().is_none());
        // Clears the fractions from exponents such as √x.
        let powers = body
            .terms()
            .into_iter()
            .filter_map(|term| Some(term.powers()?.iter().find(|(atom, _)| *atom == Atom::symbol(var))?.1.clone()));
        let step = powers.fold(Q::ONE, |step, power| step.gcd(&power));
        let candidates =
            arguments.chain(functions.map(Exact::from)).chain([Exact::atom_power(&Atom::symbol(var), &step)]);
        let window = (self.domain.value_at_reference(&item.from), self.domain.value_at_reference(&item.to));
        let middle = (&item.from * Exact::int(3) + &item.to * Exact::int(4)).over(7);
        candidates.filter(|inner| inner.mentions(var) && slope(inner, var).is_none()).find_map(|inner| {
            scope.sign(&scope.derivative(&inner, var)?).filter(|sign| *sign != Sign::Zero)?;
            let at_middle = self.domain.scope().substitute(&inner, var, &middle).ok()?;
            self.substitute(item, &inner, &|scope, integrand, u| {
                let name = u.symbols().pop()?;
                let undoes = |x: &Exact| {
                    let back = self.domain.value_at_reference(&Exact::opaque(
                        x.to_expr().with(&name, &at_middle.to_expr()) - middle.to_expr(),
                    ));
                    back.abs() <= 1e-12 * (window.1 - window.0).abs()
                };
                let inverse = scope.inversions(&(&inner - u), var, window).into_iter().find(undoes)?;
                scope
                    .substitute(integrand, var, &inverse)
                    .ok()
                    .filter(|found| found.length() <= 2 * integrand.length() + 8)
            })
        })
    }
}
