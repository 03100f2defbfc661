//! The order in which rules are tried, and the rules that only rearrange an integral.

use super::{Integrator, Item, Node, Rule};
use crate::algebra::{Atom, Exact, Kind};
use crate::math::{Func, Q};

impl Integrator<'_> {
    pub(super) fn first_rule_that_works(&self, item: &Item) -> Option<Node> {
        // These three only simplify, so if one leads nowhere, nothing else would.
        if let Some((rule, next)) = self.kinks(item).or_else(|| self.parity(item)).or_else(|| self.unlike_terms(item)) {
            return self.step(item, rule, next);
        }
        let rules: [fn(&Self, &Item) -> Option<Node>; 8] = [
            Self::by_table,
            Self::by_partial_fractions,
            Self::by_linear_substitution,
            Self::by_quadratic_root,
            Self::by_trigonometry,
            Self::by_parts,
            Self::by_parts_on_inverse,
            Self::by_inner_function,
        ];
        rules.iter().find_map(|rule| rule(self, item))
    }

    /// Splits the range where a modulus, a minimum or a maximum changes branch.
    fn kinks(&self, item: &Item) -> Option<(Rule, Vec<Item>)> {
        let body = item.body();
        let switch = body.atoms_in(&item.var).iter().find_map(Atom::switch)?;
        let zeros = self.domain.scope().zeros(&switch, &item.var, Some((&item.from, &item.to))).ok()?;
        let ends: Vec<&Exact> = [&item.from].into_iter().chain(&zeros).chain([&item.to]).collect();
        let piece = |pair: &[&Exact]| {
            let piece = Item { from: pair[0].clone(), to: pair[1].clone(), ..item.clone() };
            let smooth = self.scope(&piece).substitute(&body, &item.var, &Exact::symbol(&item.var)).ok()?;
            (smooth != body).then(|| piece.of(self.domain, &smooth))
        };
        Some((Rule::Kinks, ends.windows(2).map(piece).collect::<Option<_>>()?))
    }

    fn parity(&self, item: &Item) -> Option<(Rule, Vec<Item>)> {
        if item.terms.len() > 1 || !(&item.from + &item.to).is_zero() {
            return None;
        }
        let body = &item.terms[0];
        let mirrored = self.scope(item).substitute(body, &item.var, &-Exact::symbol(&item.var)).ok()?;
        let even = (body + &mirrored).over(2);
        let is_smooth = body.atoms_in(&item.var).iter().all(|atom| atom.angle().is_some());
        if even.is_zero() {
            Some((Rule::Odd, Vec::new()))
        } else if even.length() < body.length() {
            Some((Rule::OddTerms, vec![item.of(self.domain, &even)]))
        } else if mirrored.equals(body) && !is_smooth && (body.length() > 1 || body.polynomial_in(&item.var).is_none())
        {
            Some((
                Rule::Even,
                vec![Item { coefficient: item.coefficient.scaled(&Q::int(2)), from: Exact::zero(), ..item.clone() }],
            ))
        } else {
            None
        }
    }

    /// Parts a sum whose terms need different rules.
    fn unlike_terms(&self, item: &Item) -> Option<(Rule, Vec<Item>)> {
        if item.terms.len() > 1 || item.as_waves {
            return None;
        }
        let mut groups: Vec<(Vec<Atom>, Exact)> = Vec::new();
        let kernels = item.kernels();
        for (kernel, coefficient) in kernels.iter().filter(|_| kernels.len() > 1) {
            let is_easy = |atom: &Atom| matches!(atom.kind(), Kind::Sym(_)) || self.is_exponential(atom, &item.var);
            let hard = kernel
                .atoms()
                .into_iter()
                .filter(|atom| !is_easy(atom) && !matches!(atom.kind(), Kind::Power(base, _) if is_easy(base)));
            // Sines and cosines stay with the easy terms, since an identity may need both.
            let key: Vec<Atom> = hard.filter(|atom| atom.angle().is_none()).collect();
            match groups.iter_mut().find(|(known, _)| *known == key) {
                Some((_, sum)) => *sum = &*sum + kernel * coefficient,
                None => groups.push((key, kernel * coefficient)),
            }
        }
        groups.sort_by_key(|(key, _)| key.len());
        (groups.len() > 1).then(|| (Rule::Plain, groups.iter().map(|(_, sum)| item.of(self.domain, sum)).collect()))
    }

    /// Half of a symmetric range may be free of the pole that a substitution has in the whole of it.
    fn by_halving(&self, item: &Item) -> Option<Node> {
        let (body, ends) = (item.body(), &item.from + &item.to);
        let mirrored = self.scope(item).substitute(&body, &item.var, &(&ends - Exact::symbol(&item.var))).ok()?;
        let half = Item { coefficient: item.coefficient.scaled(&Q::int(2)), to: ends.over(2), ..item.clone() };
        mirrored.equals(&body).then(|| self.step(item, Rule::Mirrored(ends.over(2)), vec![half]))?
    }

    fn by_trigonometry(&self, item: &Item) -> Option<Node> {
        let (body, var) = (item.body(), &item.var);
        let under_root = |atom: Atom| match (atom.kind(), atom.radicand()) {
            (Kind::Base(_), Some(radicand)) => radicand.atoms_in(var),
            _ => vec![atom],
        };
        let atoms: Vec<Atom> = body.atoms_in(var).into_iter().flat_map(under_root).collect();
        let angles: Vec<Exact> = atoms.iter().filter_map(Atom::angle).cloned().collect();
        if item.as_waves
            || angles.is_empty()
            || !angles.iter().all(|angle| matches!(angle.polynomial_in(var).as_deref(), Some([_, _])))
        {
            return None;
        }
        let is_power = body.collect(|atom| atom.angle().is_some()).iter().any(|(kernel, _)| degree(kernel) > Q::ONE);
        let by_waves = || {
            body.waves(&|atom| atom.mentions(var)).filter(|_| is_power)?;
            self.step(item, Rule::Waves, vec![Item { as_waves: true, ..item.clone() }])
        };
        let is_pure = atoms.iter().all(|atom| atom.angle() == Some(&angles[0]));
        let has_root = atoms != body.atoms_in(var);
        let is_single = body.waves(&|atom| atom.mentions(var)).is_some_and(|waves| waves.len() == 1);
        let by_substitution = || {
            [Func::Sin, Func::Cos, Func::Tan]
                .into_iter()
                .find_map(|func| self.by_wave_as_variable(item, func, &angles[0]))
        };
        if is_pure && has_root {
            by_substitution()
        } else if is_pure && !is_single {
            by_substitution()
                .or_else(by_waves)
                .or_else(|| self.by_half_angle(item, &angles[0]))
                .or_else(|| self.by_halving(item))
        } else {
            by_waves()
        }
    }
}

fn degree(kernel: &Exact) -> Q {
    kernel.powers().unwrap_or_default().iter().fold(Q::ZERO, |sum, (_, exponent)| &sum + exponent)
}
