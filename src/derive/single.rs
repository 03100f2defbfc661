//! One area from first principles: which integrals are done, and which results follow from them.

use super::element::Element;
use super::relations::PERPENDICULAR_AXIS;
use super::sheet::{Known, Sheet, WHOLE, Working};
use super::{Block, Claim};
use crate::algebra::Exact;
use crate::calculus::{Work, steps};
use crate::math::{Expr, Prose, prose};
use crate::shape::{About, Coord, Inertia, Layout, Method, Moment, Quantity};
use crate::syntax::Outcome;

/// What is being integrated: a moment, with each coordinate measured from a datum.
pub struct Integrand {
    pub moment: Moment,
    pub datum: [Exact; 2],
    /// The line that distances are taken from, in words.
    pub axis: Prose,
}

impl Integrand {
    /// `y²`, or `(y − c)²`, given how each distance is written.
    pub fn written(&self, distance: &dyn Fn(Coord) -> Expr) -> Expr {
        Expr::product(Coord::BOTH.map(|coord| distance(coord).powi(self.moment.0[coord].into())))
    }
}

impl Sheet<'_> {
    pub(super) fn integrated(&mut self, subject: usize, quantity: &Quantity) -> Outcome<Known> {
        let has = |sheet: &Self, quantity: Quantity| sheet.known.contains_key(&(subject, quantity));
        let plain = |moment: Moment, axis: Prose| Integrand { moment, datum: Default::default(), axis };
        let native = self.native_sweep(subject).map(|sweep| sweep.layout);
        let is_fan = self
            .element_method
            .map_or(native == Some(Layout::Polar), |method| matches!(method, Method::Polar | Method::Rings));
        let solid = self.subjects[subject].placed.solid.clone();
        let is_centred = |sheet: &mut Self, coord: Coord| {
            sheet.is_symmetric(subject, coord) && solid.centroid(sheet.domain, coord).is_zero()
        };
        match quantity {
            Quantity::First(coord) => self.integral(
                subject,
                quantity,
                plain(Moment::of(*coord, 1), prose!("the ", &coord.other().name(), "-axis")),
            ),
            Quantity::Centroid(coord) => {
                let (area, first) =
                    (self.need_of(subject, &Quantity::Area)?, self.need_of(subject, &Quantity::First(*coord))?);
                Ok(self.state(
                    subject,
                    quantity,
                    prose!("Dividing by the area gives the centroid:"),
                    first.symbol() / area.symbol(),
                ))
            }
            Quantity::Second(About::Origin(inertia)) => match (*inertia, self.as_named_and_known(subject, *inertia)) {
                (_, Some(same)) => Ok(self.state(
                    subject,
                    quantity,
                    prose!("This axis has a name, and the moment has been found under it:"),
                    same.symbol(),
                )),
                (inertia, _) if has(self, Quantity::central(inertia)) => self.shifted(subject, inertia, false),
                (Inertia::Square(coord), _) => self.about_line(subject, quantity, coord, &Exact::zero()),
                (Inertia::Polar, _) if is_fan => Ok(self.polar_moment(subject, quantity)),
                (Inertia::Polar, _) => self.polar_as_sum(subject, quantity),
                (Inertia::Product, _) => self.integral(subject, quantity, plain(Moment::PRODUCT, Prose::default())),
            },
            Quantity::Second(About::Centroid(Inertia::Polar)) => {
                let has_both = Coord::BOTH.iter().all(|coord| has(self, Quantity::central(Inertia::Square(*coord))));
                match is_fan && (!has_both || self.element_method == Some(Method::Rings)) {
                    true if !has(self, Quantity::drawn(Inertia::Polar))
                        && Coord::BOTH.iter().all(|c| is_centred(self, *c)) =>
                    {
                        Ok(self.polar_moment(subject, quantity))
                    }
                    true => self.shifted(subject, Inertia::Polar, true),
                    false => self.polar_as_sum(subject, quantity),
                }
            }
            Quantity::Second(About::Centroid(inertia @ Inertia::Square(coord))) => {
                let is_polygon = native.is_none() && self.element_method.is_none();
                let is_direct = match self.route_method {
                    Some(method) => method == Method::Direct || is_centred(self, *coord),
                    None => is_centred(self, *coord) || (self.is_symmetric(subject, *coord) && !is_polygon),
                };
                if !is_direct || (self.route_method.is_none() && has(self, Quantity::drawn(*inertia))) {
                    return self.shifted(subject, *inertia, true);
                }
                self.need_of(subject, &Quantity::Centroid(*coord))?;
                self.about_line(subject, quantity, *coord, &solid.centroid(self.domain, *coord))
            }
            Quantity::Second(About::Centroid(inertia)) => self.shifted(subject, *inertia, true),
            _ => self.integral(subject, quantity, plain(Moment::AREA, Prose::default())),
        }
    }

    fn as_named_and_known(&self, subject: usize, inertia: Inertia) -> Option<Known> {
        let is_it = |axis: &&crate::shape::Axis| {
            subject == WHOLE
                && axis.level().is_some_and(|(coord, level)| Inertia::Square(coord) == inertia && level.is_zero())
        };
        self.section
            .axes
            .iter()
            .filter(is_it)
            .find_map(|axis| self.known.get(&(WHOLE, Quantity::Second(About::Axis(axis.name.clone())))).cloned())
    }

    /// The second moment about the line on which `coord` is `level`.
    pub fn about_line(&mut self, subject: usize, quantity: &Quantity, coord: Coord, level: &Exact) -> Outcome<Known> {
        if self.element_method == Some(Method::Rings) && level.is_zero() {
            let is_centred = Coord::BOTH.iter().all(|c| self.is_symmetric(subject, *c));
            let polar = self.need_of(
                subject,
                &if is_centred { Quantity::central(Inertia::Polar) } else { Quantity::drawn(Inertia::Polar) },
            )?;
            let words = prose!(
                "By the ",
                PERPENDICULAR_AXIS,
                ", ",
                polar.symbol(),
                " is the sum of the second moments about the two axes. By symmetry they are equal, so"
            );
            return Ok(self.state(subject, quantity, words, polar.symbol() / Expr::int(2)));
        }
        let axis = match quantity {
            Quantity::Second(About::Axis(name)) => prose!(name.to_string()),
            Quantity::Second(About::Centroid(_)) if !level.is_zero() => prose!("the centroidal axis"),
            _ => prose!("the ", &coord.other().name(), "-axis"),
        };
        self.integral(
            subject,
            quantity,
            Integrand { moment: Moment::of(coord, 2), datum: coord.point(level.clone(), Exact::zero()), axis },
        )
    }

    fn integral(&mut self, subject: usize, quantity: &Quantity, integrand: Integrand) -> Outcome<Known> {
        let element = self.element(subject, integrand.moment);
        let mut working = self.begin(subject, quantity);
        let Some(element) = element else { return Ok(self.by_edges(subject, working, quantity, integrand.moment)) };
        let works = match element.sweep.layout {
            Layout::Strips(_) => self.by_strips(element, &mut working, &integrand),
            Layout::Polar if self.element_method == Some(Method::Rings) && integrand.moment == Moment::AREA => {
                self.by_rings(element, &mut working, 0)
            }
            Layout::Polar => self.by_polar_elements(&element, &mut working, &integrand),
        };
        Ok(self.work_out(working, quantity, works))
    }

    /// Describes an element unless it is the one last described. True if it did.
    pub fn introduce(&mut self, element: &Element, describe: impl FnOnce(&mut Self)) -> bool {
        let is_new = !self.elements.last().is_some_and(|(last, _)| last.is_like(element));
        if is_new {
            self.elements.push((
                element.clone(),
                self.blocks.len() - usize::from(matches!(self.blocks.last(), Some(Block::Paragraph(_)))),
            ));
            describe(self);
        }
        is_new
    }

    /// The rest of a chain that has come to a sum of integrals.
    pub fn work_out(&mut self, mut working: Working, quantity: &Quantity, works: Vec<Work>) -> Known {
        for step in steps(&works, self.tidier) {
            if !step.note.is_empty() {
                self.flush(&mut working, None);
                self.say(step.note);
            }
            self.blocks.extend(step.claims.into_iter().map(|claim| Block::Claim(Claim::Equal(claim))));
            working.line(step.expr);
        }
        let total: Exact = works.iter().map(|work| work.value().clone()).sum();
        let is_open = works.iter().any(|work| work.value().to_expr().any(&|node| matches!(node, Expr::Integral(_))));
        let has_value = total.symbols().iter().all(|name| self.section.values.iter().any(|(given, _)| given == name));
        let known = self.conclude(working, quantity.power(), Some(total), Vec::new());
        if is_open {
            self.say(prose!(
                "No closed form was found for this integral",
                if has_value {
                    ", so its value is found numerically."
                } else {
                    ", so it is left standing. It can be evaluated once the symbols have values."
                }
            ));
        }
        known
    }
}
