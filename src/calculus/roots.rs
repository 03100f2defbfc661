//! Square roots of quadratics.

use super::table::ln_abs;
use super::{Integrator, Item, Node, Rule};
use crate::algebra::{Exact, Sign};
use crate::math::Func;

impl Integrator<'_> {
    pub(super) fn by_quadratic_root(&self, item: &Item) -> Option<Node> {
        let (body, var) = (item.body(), &item.var);
        let quadratic = |radicand: Exact| Some((<[Exact; 3]>::try_from(radicand.polynomial_in(var)?).ok()?, radicand));
        let ([c, b, a], radicand) = body.atoms_in(var).iter().find_map(|atom| quadratic(atom.radicand()?))?;
        let centre = -(&b / &a).over(2);
        if let Some(node) = self.by_radicand_as_variable(item, &radicand, &centre) {
            return Some(node);
        }
        let scope = self.domain.scope();
        // The radicand is a·((x − centre)² − excess).
        let excess = centre.powi(2) - &c / &a;
        let ratios = |reach: &Exact| [&item.from, &item.to].map(|end| (end - &centre) / reach);
        let angles = |inverse: Func, ratios: [Exact; 2]| ratios.map(|ratio| scope.inverse(inverse, &ratio).ok());
        let substitute = |limits, reach: &Exact, form: fn(Exact, Exact) -> Exact| {
            self.by_angle(item, limits, &radicand, &centre, &|cos, sin| reach * form(cos, sin))
        };
        if self.domain.choose(&a) == Sign::Negative {
            let reach = scope.sqrt(&excess).ok()?;
            let intricacy =
                |limits: &[Option<Exact>; 2]| limits.iter().flatten().filter(|end| end.length() > 1).count();
            return match [Func::Asin, Func::Acos].map(|inverse| angles(inverse, ratios(&reach))) {
                [by_sine, by_cosine] if intricacy(&by_cosine) < intricacy(&by_sine) => {
                    substitute(by_cosine, &reach, |cos, _| cos)
                }
                [by_sine, _] => substitute(by_sine, &reach, |_, sin| sin),
            };
        }
        self.by_reduction(item, &radicand, [&c, &b, &a]).or_else(|| {
            if scope.strict_sign(&excess)? == Sign::Negative {
                let reach = scope.sqrt(&-excess).ok()?;
                return substitute(angles(Func::Atan, ratios(&reach)), &reach, |cos, sin| sin / cos);
            }
            let is_left = self.domain.value_at_reference(&(&item.from - &centre)) < 0.0;
            let reach = scope.sqrt(&excess).ok().filter(|reach| !reach.is_zero())?.negated_if(is_left);
            let [from, to] = ratios(&reach).map(|ratio| ratio.checked_recip());
            substitute(angles(Func::Acos, [from?, to?]), &reach, |cos, _| cos.recip())
        })
    }

    /// Puts the distance from `centre` equal to `offset`, a function of the cosine and sine of a new angle.
    fn by_angle(
        &self,
        item: &Item,
        [from, to]: [Option<Exact>; 2],
        radicand: &Exact,
        centre: &Exact,
        offset: &dyn Fn(Exact, Exact) -> Exact,
    ) -> Option<Node> {
        let (var, new) = (&item.var, self.domain.fresh(&["phi", "psi", "omega"], &self.used));
        let next = Item { var: new.clone(), from: from?, to: to?, ..item.clone() };
        let scope = self.scope(&next);
        let (cos, sin) = scope.cos_sin(&Exact::symbol(&new));
        let by = centre + offset(cos, sin);
        let slope = scope.derivative(&by, &new)?;
        let root = scope.sqrt(&scope.substitute(radicand, var, &by).ok()?).ok()?;
        let next = self.ascending(next.of(self.domain, &(scope.substitute(&item.body(), var, &by).ok()? * &slope)));
        let (centre, radicand) = (centre.clone(), radicand.clone());
        self.step(item, Rule::Trigonometric { new, by, slope, centre, radicand, root }, vec![next])
    }

    /// ∫P/√q dx = S√q + λ∫dx/√q, where comparing coefficients gives the polynomial S and the constant λ.
    fn by_reduction(&self, item: &Item, radicand: &Exact, [c, b, a]: [&Exact; 3]) -> Option<Node> {
        let (scope, var, x) = (self.scope(item), &item.var, Exact::symbol(&item.var));
        let root = scope.sqrt(radicand).ok()?;
        let mut top = (item.body() * &root).polynomial_in(var)?;
        let mut outside = Exact::zero();
        for degree in (1..top.len()).rev() {
            let n = degree as i64;
            let coefficient = (&top[degree] / a).over(n);
            top[degree - 1] = &top[degree - 1] - &coefficient * b * Exact::ratio(2 * n - 1, 2);
            if degree > 1 {
                top[degree - 2] = &top[degree - 2] - &coefficient * c * Exact::int(n - 1);
            }
            outside = outside + coefficient * x.powi(n - 1);
        }
        let scale = scope.sqrt(a).ok()?;
        let logarithm = ln_abs(&scope, &(&scale * x + (b / &scale).over(2) + &root))? / scale;
        let terms = [outside * &root, top.first()? * logarithm].into_iter().filter(|term| !term.is_zero()).collect();
        self.step(item, Rule::Reduction(root), vec![item.bracket(terms)])
    }
}
