//! The forms in which a handbook might print a composite's second moment.

use super::composite::{Share, product};
use super::sheet::Sheet;
use super::tally::counted;
use crate::algebra::Exact;
use crate::math::{Expr, Q};
use crate::shape::{Coord, Moment, Quantity};
use crate::syntax::Outcome;

/// `a·b/area`, with the numbers under `a` and `b` brought under the one line.
fn over_area(firsts: [Expr; 2], area: Expr) -> Expr {
    let [(a, p), (b, q)] = firsts.map(|first| match &first {
        Expr::Div(top, bottom) => {
            if let Expr::Num(number) = &**bottom {
                ((**top).clone(), number.clone())
            } else {
                (first, Q::ONE)
            }
        }
        _ => (first, Q::ONE),
    });
    product([a, b]) / (Expr::Num(&p * &q) * area)
}

impl Sheet<'_> {
    /// Part by part, own moments apart, or about an edge less Q²/A.
    pub fn general_forms(
        &mut self,
        shares: &[Share],
        coords: [Coord; 2],
        datum: &[Exact; 2],
        exact: Option<&Exact>,
        own_total: &Exact,
    ) -> Outcome<Vec<Expr>> {
        let about = |sheet: &Self, levels: &[Exact; 2]| {
            let arms = |share: &Share| [0, 1].map(|i| &share.places[i] - &levels[i]);
            let written = |share: &Share| {
                arms(share).map(|arm| {
                    if coords[0] == coords[1] { sheet.tidy(&arm).split_sign().1.clone() } else { sheet.tidy(&arm) }
                })
            };
            let whole = |share: &Share| {
                (&share.own_exact + &share.area * arms(share).into_iter().product::<Exact>()).negated_if(share.cut)
            };
            let by_parts = Expr::sum(counted(shares.iter().map(|share| {
                sheet.share_written(share, sheet.tidy(&share.own_exact), written(share), &|area| sheet.tidy(area))
            })));
            let transfers = Expr::sum(counted(
                shares
                    .iter()
                    .map(|share| sheet.share_written(share, Expr::ZERO, written(share), &|area| sheet.tidy(area))),
            ));
            let is_modest = shares.iter().all(|share| whole(share).length() <= 12);
            let mut forms = vec![by_parts, sheet.tidy(own_total) + transfers];
            forms.extend(is_modest.then(|| Expr::sum(counted(shares.iter().map(|share| sheet.tidy(&whole(share)))))));
            sheet.shortest_sum((sheet.tidier.shortest(forms), shares.iter().map(whole).sum()))
        };
        if datum.iter().all(|level| level.denominators().is_empty()) {
            return Ok(vec![about(self, datum)]);
        }
        let mut forms: Vec<Expr> =
            exact.map(|exact| self.tidy(own_total) + self.tidy(&(exact - own_total))).into_iter().collect();
        let (area, by_parts) = (self.need(&Quantity::Area)?.general, forms.first().map(|form| self.tidier.cost(form)));
        let edges = if coords[0] == coords[1] { self.edge_levels(coords[0]) } else { Vec::new() };
        for level in std::iter::once(Exact::zero()).chain(edges.into_iter().filter(|level| !level.is_zero())) {
            let firsts = coords.map(|coord| self.shortest_sum(self.summed(Moment::of(coord, 1), &level)));
            let firsts = if coords[0] == coords[1] { firsts.map(|first| first.split_sign().1.clone()) } else { firsts };
            // A difference of two large terms loses digits, so it has to be clearly the shorter.
            let form = about(self, &[level.clone(), level]) - over_area(firsts, area.clone());
            forms.extend(Some(form).filter(|form| by_parts.is_none_or(|cost| 5 * self.tidier.cost(form) < 4 * cost)));
        }
        Ok(forms)
    }
}
