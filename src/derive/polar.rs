//! Integration over the element r dr dθ, and over rings.

use super::element::Element;
use super::sheet::{Known, Sheet, Working};
use super::single::Integrand;
use super::{Block, Chain, Frame};
use crate::algebra::Exact;
use crate::calculus::{Work, integrate};
use crate::math::{Expr, Func, Name, Statement, prose};
use crate::shape::{Band, Coord, Method, Moment, Quantity};

impl Sheet<'_> {
    fn describe_element(&mut self, element: &Element, area: Expr, stands_for: Expr) {
        let frame = Frame {
            solid: element.subject,
            variable: Some((element.sweep.inner.clone(), Expr::int(3))),
            ..Frame::default()
        };
        let chain = self.chain(Expr::Differential(Name::new("A")), vec![area], frame);
        self.blocks.push(Block::Chain(Chain { stands_for: Some(stands_for), ..chain }));
    }

    fn introduce_polar(&mut self, element: &Element) {
        let (radius, angle) = (&element.sweep.inner, &element.sweep.var);
        let [outwards, round] = [radius, angle].map(|name| Expr::Differential(name.clone()));
        self.introduce(element, |sheet| {
            sheet.say(prose!(
                "Take an element at radius ",
                radius,
                " and angle ",
                angle,
                ". Its sides are ",
                &outwards,
                " and ",
                Expr::from(radius) * round.clone(),
                ", so its area is"
            ));
            sheet.describe_element(
                element,
                Expr::product([radius.into(), outwards.clone(), round.clone()]),
                radius.into(),
            );
        });
    }

    /// The double integral of `weight`, whose value is `exact`, with the radius integrated first.
    fn double_integral(&mut self, element: &Element, working: &mut Working, weight: Expr, exact: Exact) -> Vec<Work> {
        let sweep = &element.sweep;
        let (r, angle) = (&sweep.inner, &sweep.var);
        let powers = exact.polynomial_in(r).unwrap_or_default();
        let antiderivative =
            |at: &Exact| -> Exact { powers.iter().zip(2..).map(|(c, n)| (c * at.powi(n)).over(n)).sum() };
        let (angular, radial) = antiderivative(&Exact::symbol(r)).split_constant(r);
        let (number, angular) = angular.split_constant(angle);
        let negative = self.domain.value_at_reference(&number) < 0.0;
        let (number, angular) = (number.negated_if(negative), angular.negated_if(negative));
        let outer = |band: &Band, body: Expr| Expr::integral(angle, self.tidy(&band.from), self.tidy(&band.to), body);
        let weighted = if weight.is_one() { r.into() } else { Expr::Times(vec![weight, r.into()]) };
        let limits = |band: &Band| (self.bound(sweep, &band.low), self.bound(sweep, &band.high));
        working.line(Expr::sum(
            sweep
                .bands
                .iter()
                .map(|band| outer(band, Expr::integral(r, limits(band).0, limits(band).1, weighted.clone()))),
        ));
        let inside = self.tidier.in_powers(&(radial * number), r);
        working.line(Expr::sum(sweep.bands.iter().map(|band| {
            outer(
                band,
                Expr::bracket(r, limits(band).0, limits(band).1, inside.clone())
                    * self.tidier.in_powers(&angular, angle),
            )
        })));
        sweep
            .bands
            .iter()
            .map(|band| {
                integrate(
                    self.domain,
                    &(antiderivative(&band.high) - antiderivative(&band.low)),
                    angle,
                    &band.from,
                    &band.to,
                )
            })
            .collect()
    }

    pub fn by_polar_elements(&mut self, element: &Element, working: &mut Working, integrand: &Integrand) -> Vec<Work> {
        self.introduce_polar(element);
        let (r, angle) = (&element.sweep.inner, &element.sweep.var);
        let polar = |coord: Coord| Expr::from(r) * [Func::Cos, Func::Sin][coord].of(angle.into());
        let datum = integrand.datum.each_ref().map(|level| self.constant(&-level));
        let mut coords = integrand.moment.factors();
        coords.dedup();
        let places = coords.iter().map(|coord| Statement::equation((&coord.name()).into(), polar(*coord)));
        self.say(if coords.is_empty() {
            prose!("Adding up the elements,")
        } else {
            prose!("The element lies at ", crate::math::Prose::list(places), ", so")
        });
        working.line(integrand.written(&|coord| Expr::from(&coord.name()) + datum[coord].clone()).over_area());
        let point = element.sweep.point(self.domain, &Exact::symbol(angle), &Exact::symbol(r));
        let exact =
            integrand.moment.factors().into_iter().map(|coord| &point[coord] - &integrand.datum[coord]).product();
        self.double_integral(element, working, integrand.written(&|coord| polar(coord) + datum[coord].clone()), exact)
    }

    pub fn by_rings(&mut self, element: Element, working: &mut Working, power: i64) -> Vec<Work> {
        let (r, element) = (element.sweep.inner.clone(), Element { is_ring: true, ..element });
        let bands = &element.sweep.bands;
        let length = (&bands[0].to - &bands[0].from) * Exact::symbol(&r);
        let is_new = self.introduce(&element, |sheet| {
            let (thickness, arc) = (Expr::Differential(r.clone()), sheet.tidy(&length));
            sheet.say(prose!(
                "Take a thin ring of radius ",
                &r,
                " and thickness ",
                &thickness,
                ". Its length is ",
                &arc,
                ", so its area is"
            ));
            sheet.describe_element(&element, arc * thickness, length.to_expr());
        });
        self.say(if power == 0 {
            prose!("Adding up the rings,")
        } else {
            prose!(
                if is_new { "All of the ring" } else { "All of a ring" },
                " lies at distance ",
                &r,
                " from the centre, so"
            )
        });
        let weight = Expr::from(&r).powi(power);
        working.line(weight.clone().over_area());
        let body = weight * self.tidy(&length);
        working.line(Expr::sum(
            bands.iter().map(|band| Expr::integral(&r, self.tidy(&band.low), self.tidy(&band.high), body.clone())),
        ));
        bands
            .iter()
            .map(|band| integrate(self.domain, &(&length * Exact::symbol(&r).powi(power)), &r, &band.low, &band.high))
            .collect()
    }

    /// ∫r²dA about the origin, for a subject that has a polar element.
    pub fn polar_moment(&mut self, subject: usize, quantity: &Quantity) -> Known {
        let mut working = self.begin(subject, quantity);
        let element = self.element(subject, Moment::AREA).expect("only a polar part is sent here");
        let r = element.sweep.inner.clone();
        working.frame.radius = Some(r.clone());
        let works = if self.element_method == Some(Method::Rings) {
            self.by_rings(element, &mut working, 2)
        } else {
            self.introduce_polar(&element);
            self.say(prose!("The element lies at distance ", &r, " from the origin, so"));
            working.line(Expr::from(&r).powi(2).over_area());
            self.double_integral(&element, &mut working, Expr::from(&r).powi(2), Exact::symbol(&r).powi(2))
        };
        self.work_out(working, quantity, works)
    }
}
