//! Choosing the element of area, and refusing a method that cannot apply.

use super::sheet::{Sheet, WHOLE};
use crate::algebra::{Atom, Exact, Kind, budget};
use crate::calculus::integrate;
use crate::math::{Func, Name};
use crate::shape::{
    About, Band, Coord, Edge, Inertia, Layout, Method, Moment, Primitive, Quantity, Sweep, Wanted, strips,
};
use crate::syntax::{Outcome, Problem};
use std::rc::Rc;

#[derive(Clone)]
pub struct Element {
    pub subject: usize,
    pub sweep: Rc<Sweep>,
    pub is_ring: bool,
    /// What the strips' own coordinate is measured from.
    pub datum: Exact,
}

/// A rough measure of the steps that an integral will take.
fn difficulty(integrand: &Exact, var: &Name) -> usize {
    let of_atom = |atom: &Atom| match atom.kind() {
        Kind::Sym(_) => 0,
        Kind::Call(Func::Ln | Func::Asin | Func::Acos | Func::Atan, _) => 5,
        _ => 2,
    };
    integrand.length() + integrand.atoms_in(var).iter().map(of_atom).sum::<usize>() + 3 * integrand.denominators().len()
}

impl Element {
    pub fn is_like(&self, other: &Element) -> bool {
        (self.subject, self.sweep.layout, self.is_ring, &self.datum)
            == (other.subject, other.sweep.layout, other.is_ring, &other.datum)
    }
}

impl Sheet<'_> {
    /// The subject's own sweep, if it is one and stands in the subject's axes.
    pub fn native_sweep(&self, subject: usize) -> Option<&Sweep> {
        match self.leaves(subject) {
            [only] if only.pose.is_identity() => {
                if let Primitive::Sweep(sweep) = only.solid.primitive()? {
                    Some(sweep)
                } else {
                    None
                }
            }
            _ => None,
        }
    }

    /// Strips that follow each other along a coordinate. Unless they are `demanded`, they may bring no new conditions.
    pub fn strips_along(&mut self, subject: usize, along: Coord, demanded: bool) -> Option<Rc<Sweep>> {
        if let Some(tried) = self.subjects[subject].strips[along].as_ref().filter(|tried| tried.is_some() || !demanded)
        {
            return tried.clone();
        }
        let (layout, invert) = (Layout::Strips(along), || strips(self.domain, self.leaves(subject), along));
        let found = match self.native_sweep(subject).filter(|sweep| sweep.layout == layout) {
            Some(native) => Some(native.clone()),
            None => if demanded {
                budget::within(budget::WHOLE_SHAPE / 6, invert).ok().flatten()
            } else {
                self.domain.without_new_conditions(invert)
            }
            .map(|bands| Sweep::of_bands(layout, [along.name(), along.other().name()], bands)),
        };
        self.subjects[subject].strips[along as usize].insert(found.map(Rc::new)).clone()
    }

    /// A polar part, or concentric round parts taken as one.
    fn fan(&self, subject: usize) -> Option<Sweep> {
        let leaves = self.leaves(subject);
        let polar = |index: usize| match leaves[index].solid.primitive()? {
            Primitive::Sweep(sweep)
                if sweep.layout == Layout::Polar
                    && (leaves.len() == 1 || (sweep.is_round() && leaves[index].pose.is_identity())) =>
            {
                Some(&**sweep)
            }
            _ => None,
        };
        let sweeps: Vec<&Sweep> = (0..leaves.len()).map(polar).collect::<Option<_>>()?;
        let (first, all): (_, Vec<&Band>) = (&sweeps[0].bands[0], sweeps.iter().map(|sweep| &sweep.bands[0]).collect());
        if let [only] = sweeps[..] {
            return Some(only.clone());
        }
        all.iter().all(|band| band.from == first.from && band.to == first.to).then_some(())?;
        let radii: Vec<&Exact> = all.iter().flat_map(|band| [&band.low, &band.high]).collect();
        let mut edges: Vec<Exact> = radii
            .iter()
            .filter(|radius| radii.iter().filter(|other| other == radius).count() % 2 == 1)
            .map(|radius| (*radius).clone())
            .collect();
        self.domain.sort(&mut edges);
        let bands = edges
            .chunks_exact(2)
            .map(|pair| Band { low: pair[0].clone(), high: pair[1].clone(), ..first.clone() })
            .collect();
        Some(Sweep::of_bands(Layout::Polar, [sweeps[0].var.clone(), sweeps[0].inner.clone()], bands))
    }

    fn applies(&mut self, method: Method, quantity: &Quantity, demanded: bool) -> bool {
        let subject = if matches!(&self.pieces[..], [only] if only.pose.is_upright() && !only.pose.is_identity()) {
            self.own_subject(0)
        } else {
            WHOLE
        };
        match method {
            Method::Horizontal => self.strips_along(subject, Coord::Y, demanded).is_some(),
            Method::Vertical => self.strips_along(subject, Coord::X, demanded).is_some(),
            Method::Polar => self.fan(WHOLE).is_some(),
            Method::Rings => self.fan(WHOLE).is_some_and(|fan| {
                let is_polar = |about: &About| matches!(about, About::Centroid(Inertia::Polar) | About::Origin(Inertia::Polar));
                let needs_no_halving = matches!(quantity, Quantity::Second(about) | Quantity::Gyration(about) if is_polar(about)) || quantity.power() < 4 && !matches!(quantity, Quantity::Gyration(_) | Quantity::Modulus(..) | Quantity::PrincipalAngle);
                let [a, b] = Coord::BOTH.map(|coord| fan.moment(self.domain, Moment::of(coord, 2)));
                fan.is_round() && (needs_no_halving || a.equals(&b))
            }),
            Method::Direct => self.element_method.is_some() || matches!(&self.pieces[..], [only] if !matches!(only.solid.primitive(), Some(Primitive::Polygon(_)))),
            Method::ParallelAxis => true,
        }
    }

    pub fn choose_methods(&mut self, wanted: &Wanted) -> Outcome<()> {
        (self.element_method, self.route_method) = (None, None);
        for (method, span) in &wanted.methods {
            if *method == Method::Direct && !self.applies(*method, &wanted.quantity, true) {
                self.element_method = [Method::Polar, Method::Horizontal, Method::Vertical]
                    .into_iter()
                    .find(|other| self.applies(*other, &wanted.quantity, true));
            }
            if !self.applies(*method, &wanted.quantity, true) {
                let others: Vec<&str> = Method::ALL
                    .into_iter()
                    .filter(|other| self.applies(*other, &wanted.quantity, false))
                    .map(Method::name)
                    .collect();
                let why = match method {
                    Method::Polar => "it needs one part written with `polar`, or concentric round ones",
                    Method::Rings => "it needs constant radii, and for a second moment the same one about both axes",
                    _ => "the shape's edges cannot be written as bounds of such strips",
                };
                let message = format!("the method `{}` cannot find {} of this shape: {why}", method.name(), wanted.key);
                return Err(Problem {
                    span: span.clone(),
                    ..Problem::new(
                        message,
                        format!("leave it out, or choose from those that can: {}", others.join(", ")),
                    )
                });
            }
            *(if method.is_element() { &mut self.element_method } else { &mut self.route_method }) = Some(*method);
        }
        Ok(())
    }

    /// The element for a moment: the one asked for, or else the one that makes the simpler integral.
    /// `None` for a polygon, which is summed edge by edge.
    pub fn element(&mut self, subject: usize, moment: Moment) -> Option<Element> {
        let element = |sweep: Rc<Sweep>| Element { subject, sweep, is_ring: false, datum: Exact::zero() };
        let native = match self.element_method {
            Some(Method::Horizontal) => return self.strips_along(subject, Coord::Y, true).map(element),
            Some(Method::Vertical) => return self.strips_along(subject, Coord::X, true).map(element),
            Some(_) => return self.fan(subject).map(Rc::new).map(element),
            None => self.native_sweep(subject)?,
        };
        let Layout::Strips(along) = native.layout else { return Some(element(Rc::new(native.clone()))) };
        let native = self.strips_along(subject, along, false)?;
        let is_straight =
            self.leaves(subject)[0].solid.edges(self.domain).iter().all(|edge| matches!(edge, Edge::Line(_)));
        let runs_across = moment.0[along] == 0 && moment != Moment::AREA;
        let domain = self.domain;
        let integrands = |sweep: &Sweep| -> Vec<Exact> {
            sweep.bands.iter().map(|band| sweep.integrand(domain, band, moment)).collect()
        };
        let effort = |sweep: &Sweep| -> usize {
            integrands(sweep).iter().map(|integrand| difficulty(integrand, &sweep.var)).sum()
        };
        let is_closed = |sweep: &Sweep| {
            sweep
                .bands
                .iter()
                .zip(integrands(sweep))
                .all(|(band, f)| integrate(domain, &f, &sweep.var, &band.from, &band.to).value().is_closed_form())
        };
        let is_easy = native
            .bands
            .iter()
            .all(|band| [&band.low, &band.high].iter().all(|bound| bound.is_sum_of_powers(&native.var)));
        if (is_straight && !runs_across) || (!is_straight && (is_easy || effort(&native) <= 2)) {
            return Some(element(native));
        }
        let other =
            self.strips_along(subject, along.other(), false).filter(|other| other.bands.len() <= native.bands.len());
        // Strips parallel to the axis are the textbook's choice, so they win a tie.
        let is_simpler = |other: &Rc<Sweep>| {
            let is_easier = || effort(other) + 2 * usize::from(!runs_across) <= effort(&native);
            is_straight || (is_easier() && domain.without_new_conditions(|| is_closed(other).then_some(())).is_some())
        };
        Some(element(other.filter(is_simpler).unwrap_or_else(|| native.clone())))
    }
}
