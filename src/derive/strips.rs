//! Integration over strips, parallel to the axis or across it.

use super::element::Element;
use super::sheet::{Sheet, Working};
use super::single::Integrand;
use super::{Block, Chain, Claim, Frame, Table};
use crate::algebra::Exact;
use crate::calculus::{Work, integrate};
use crate::math::{Expr, Name, Prose, Statement, prose};
use crate::shape::{Band, Coord, Layout, Moment, Sweep};
use std::rc::Rc;

impl Sheet<'_> {
    /// A bound as the user wrote it, if it is theirs.
    pub fn bound(&self, sweep: &Sweep, bound: &Exact) -> Expr {
        let tidied = self.tidy(bound);
        let written = sweep.written(bound).map(Expr::pruned).filter(|written| {
            written.size() <= tidied.size() + 2 && !written.any(&|node| matches!(node, Expr::Measured(..)))
        });
        written.unwrap_or(tidied)
    }

    fn width(&self, sweep: &Sweep, band: &Band) -> Expr {
        if band.low.is_zero() { self.bound(sweep, &band.high) } else { self.tidy(&(&band.high - &band.low)) }
    }

    /// The same strips with their own coordinate measured from `datum`.
    fn remeasured(&self, element: &Element, datum: &Exact) -> Option<Element> {
        let (var, scope) = (&element.sweep.var, self.domain.scope());
        let band = |band: &Band| {
            let (from, to) = (&band.from - datum, &band.to - datum);
            let moved =
                |bound: &Exact| scope.over(var, &from, &to).substitute(bound, var, &(Exact::symbol(var) + datum)).ok();
            let (low, high) = (moved(&band.low)?, moved(&band.high)?);
            (high.polynomial_in(var).is_some() && low.polynomial_in(var).is_some() || (&from + &to).is_zero())
                .then_some(Band { from, to, low, high })
        };
        (datum.length() == 1 && datum.is_closed_form()).then_some(())?;
        let bands = element.sweep.bands.iter().map(band).collect::<Option<_>>()?;
        let sweep = Rc::new(Sweep::of_bands(element.sweep.layout, [var.clone(), element.sweep.inner.clone()], bands));
        Some(Element { sweep, datum: datum.clone(), ..element.clone() })
    }

    fn describe_crossings(&mut self, element: &Element) {
        let sweep = &element.sweep;
        if sweep.crossings.is_empty() || std::mem::replace(&mut self.subjects[element.subject].is_introduced, true) {
            return;
        }
        let [a, b] = sweep.curves.each_ref().map(|curve| curve.shown.pruned());
        let places = Prose::list(sweep.crossings.iter().map(|place| self.show(place)));
        let gap = self.tidy(&(&sweep.curves[0].exact - &sweep.curves[1].exact));
        self.say(prose!(
            "The curves ",
            &a,
            " and ",
            &b,
            " meet where their difference, ",
            &gap,
            ", is zero: that is, where ",
            &sweep.var,
            " is ",
            places,
            "."
        ));
        for place in &sweep.crossings {
            self.blocks.push(Block::Claim(Claim::Equal(Statement::equation(
                a.with(&sweep.var, &place.to_expr()),
                b.with(&sweep.var, &place.to_expr()),
            ))));
        }
    }

    fn describe_strips(&mut self, element: &Element, along: Coord, axis: &Prose) {
        let (sweep, differential) = (&element.sweep, Expr::Differential(element.sweep.var.clone()));
        let from = if element.datum.is_zero() { prose!("the ", &along.other().name(), "-axis") } else { axis.clone() };
        let kind = ["vertical", "horizontal"][along];
        let is_repeat = self.elements.iter().filter(|(earlier, _)| earlier.is_like(element)).count() > 1;
        if let ([band], true) = (&sweep.bands[..], is_repeat) {
            self.say(prose!(format!("Take the {kind} strip again:")));
            return self.state_area(element, band, Vec::new());
        }
        self.say(prose!(
            format!("Take a {kind} strip of thickness "),
            &differential,
            " at distance ",
            &sweep.var,
            " from ",
            from,
            "."
        ));
        let [band] = &sweep.bands[..] else {
            self.say(prose!("Its ends change along the way, so the integral is split into these ranges:"));
            let (var, inner) = (&sweep.var, &sweep.inner);
            let headers = vec![
                prose!(var, " from"),
                prose!("to"),
                prose!(inner, " from"),
                prose!("to"),
                prose!(Expr::Differential(Name::new("A"))),
            ];
            let row = |band: &Band| {
                [
                    self.show(&band.from),
                    self.show(&band.to),
                    self.bound(sweep, &band.low),
                    self.bound(sweep, &band.high),
                    self.width(sweep, band) * differential.clone(),
                ]
                .map(Prose::from)
                .into()
            };
            self.blocks.push(Block::Table(Table {
                headers,
                rows: sweep.bands.iter().map(row).collect(),
                ..Table::default()
            }));
            return;
        };
        let (low, high) = (self.bound(sweep, &band.low), self.bound(sweep, &band.high));
        self.say(prose!("Along it ", &sweep.inner, " runs from ", &low, " to ", &high, ", so its area is"));
        self.state_area(element, band, vec![(high - low) * differential]);
    }

    fn state_area(&mut self, element: &Element, band: &Band, lines: Vec<Expr>) {
        let (sweep, mut working) =
            (&element.sweep, Working { lines, ..Working::new(&Name::new("A"), element.subject) });
        working.line(self.width(sweep, band) * Expr::Differential(sweep.var.clone()));
        let inside = (&band.from * Exact::int(3) + &band.to * Exact::int(4)).over(7).to_expr();
        let frame = Frame { variable: Some((sweep.var.clone(), inside)), ..working.frame };
        let chain = self.chain(Expr::Differential(Name::new("A")), working.lines, frame);
        self.blocks.push(Block::Chain(Chain { stands_for: Some(self.width(sweep, band)), ..chain }));
    }

    pub fn by_strips(&mut self, mut element: Element, working: &mut Working, integrand: &Integrand) -> Vec<Work> {
        let Layout::Strips(along) = element.sweep.layout else { return Vec::new() };
        let (across, mut datum) = (along.other(), integrand.datum.clone());
        if let Some(native) = self.native_sweep(element.subject).filter(|native| !native.crossings.is_empty()) {
            self.describe_crossings(&Element { sweep: Rc::new(native.clone()), ..element.clone() });
        }
        if let Some(moved) =
            Some(&datum[along]).filter(|level| !level.is_zero()).and_then(|level| self.remeasured(&element, level))
        {
            (element, datum[along as usize]) = (moved, Exact::zero());
            working.frame.origin[along as usize] = Some(element.datum.to_expr());
        }
        let is_new = self.introduce(&element, |sheet| sheet.describe_strips(&element, along, &integrand.axis));
        let (sweep, power) = (&element.sweep, integrand.moment.0[across]);
        let distance = |coord: Coord| Expr::from(&coord.name()) + self.constant(&-&datum[coord]);
        let strip = if is_new { "the strip".into() } else { format!("a {} strip", ["vertical", "horizontal"][along]) };
        let (mut terms, mut works) = (Vec::new(), Vec::new());
        for band in &sweep.bands {
            let shifted = Band { low: &band.low - &datum[across], high: &band.high - &datum[across], ..band.clone() };
            let (low, high) = (self.bound(sweep, &shifted.low), self.bound(sweep, &shifted.high));
            let inner = match power {
                0 => self.width(sweep, band),
                1 => Expr::Times(vec![
                    if low.is_zero() && high.size() < 3 {
                        high / Expr::int(2)
                    } else {
                        self.tidy(&(&shifted.low + &shifted.high).over(2))
                    },
                    self.width(sweep, band),
                ]),
                _ if (&shifted.low + &shifted.high).is_zero() => {
                    Expr::ONE / Expr::int(12) * self.width(sweep, band).powi(3)
                }
                _ => Expr::ONE / Expr::int(3) * (high.powi(3) - low.powi(3)).pruned(),
            };
            let arm = distance(along).powi(integrand.moment.0[along].into());
            // Side by side, x and x(1 − x) would run together, and a depth d would look like a differential.
            let first = &inner.factors()[0];
            let is_confusing = !arm.is_one()
                && (*first == Expr::sym("d")
                    || (first.mentions(&sweep.var) && first.size() <= 2 && first.terms().len() == 1));
            let body = if is_confusing { Expr::Times(vec![arm, inner]) } else { (arm * inner).pruned() };
            terms.push(Expr::integral(&sweep.var, self.tidy(&band.from), self.tidy(&band.to), body));
            let weight = (Exact::symbol(&sweep.var) - &datum[along]).powi(integrand.moment.0[along].into());
            works.push(integrate(
                self.domain,
                &(weight * sweep.integrand(self.domain, &shifted, Moment::of(across, power))),
                &sweep.var,
                &band.from,
                &band.to,
            ));
        }
        let thickness = Expr::Differential(sweep.var.clone());
        let own = |top: Expr, under: i64| {
            Statement::equation(Expr::Differential(Name::new("I")), top / Expr::int(under) * thickness.clone())
        };
        let end = |index: &str| Expr::from(&self.family(&[across.letter()])(index));
        let words = match (integrand.moment.0[along], power) {
            (0, 0) => prose!(if is_new { "Adding up the strips," } else { "With the same strips," }),
            (_, 0) => prose!(
                format!("All of {strip} lies at distance "),
                distance(along),
                " from ",
                integrand.axis.clone(),
                ", so"
            ),
            (0, 1) => prose!(
                format!("The area of {strip} acts at its middle, so take that point's distance from "),
                integrand.axis.clone(),
                ":"
            ),
            (_, 1) => prose!(
                format!("All of {strip} has the same "),
                &along.name(),
                ", and on average its ",
                &across.name(),
                " is that of its middle, so"
            ),
            _ => {
                let is_centred = |band: &Band| (&band.low + &band.high).equals(&(&datum[across] + &datum[across]));
                let adds = match &sweep.bands[..] {
                    bands if bands.iter().all(is_centred) => {
                        prose!("centred on that axis, so it adds its length cubed over 12, times ", &thickness)
                    }
                    bands if bands.iter().all(|band| band.low == datum[across]) => {
                        prose!("standing on that axis, so it adds ", own(distance(across).powi(3), 3))
                    }
                    _ => prose!(
                        "with its ends at distances ",
                        end("1"),
                        " and ",
                        end("2"),
                        " from that axis, so it adds one third of ",
                        (end("2").powi(3) - end("1").powi(3)) * thickness.clone()
                    ),
                };
                prose!("The strips run across ", integrand.axis.clone(), ". Each is a thin rectangle ", adds, ":")
            }
        };
        working.line(integrand.written(&distance).over_area());
        self.say(words);
        working.line(Expr::sum(terms));
        works
    }
}
