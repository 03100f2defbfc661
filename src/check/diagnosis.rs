//! Why a side is wrong. Each usual mistake of meaning is made on purpose, and the result compared with what was written.

use super::Step;
use super::judge::{Chain, Marker};
use super::samples::{Agreement, Amount, DOUBLED, POINTS, Row, combine, constant};
use crate::algebra::Tidier;
use crate::derive::value_with_unit;
use crate::math::{Ball, Expr, Func, Name, Q, Scalar};
use crate::shape::{About, Edge, Inertia, Measure, Quantity};

/// What is the matter, and what to do about it.
pub type Finding = (String, String);

pub struct Case<'a> {
    pub marker: &'a Marker<'a>,
    pub chain: &'a Chain,
    pub read: &'a Expr,
    pub found: Amount,
    /// What it should have been: the truth, or what follows from the line before.
    pub wanted: Vec<Amount>,
}

pub fn finding(what: impl Into<String>, advice: impl Into<String>) -> Option<Finding> {
    Some((what.into(), advice.into()))
}

impl Marker<'_> {
    fn number(&self, value: f64, quantity: Option<&Quantity>) -> Expr {
        quantity.map_or_else(
            || value_with_unit(value, None, 1),
            |quantity| value_with_unit(value, self.ledger.unit, quantity.power()),
        )
    }

    /// What the chain is worth, as a number or a formula.
    pub fn expected(&self, chain: &Chain) -> Option<Expr> {
        let (ledger, target) = (&self.ledger, chain.targets.first()?);
        let amount = ledger.samples.of(&target.value);
        let of_name = |name: &Name| ledger.truth?.formula(ledger.lexicon.quantities(name).first()?);
        if amount.is_fixed() && amount.mid().is_finite() {
            return Some(
                self.number(if amount.strict[0].may_be_zero() { 0.0 } else { amount.mid() }, target.quantity.as_ref()),
            );
        }
        let last_true = &chain.history.iter().rfind(|past| past.is_true && !ledger.is_general(&past.read))?.read;
        let general = target
            .quantity
            .as_ref()
            .and_then(|quantity| ledger.truth?.formula(quantity))
            .or(chain.left.as_ref().map(|left| left.substitute(&of_name).trimmed()));
        let tidied = ledger.truth.zip(general).and_then(|(truth, general)| {
            let domain = &truth.section.domain;
            let is_closed = general.is_plain() && general.symbols().iter().all(|name| domain.names().contains(name));
            let tidy = || {
                is_closed
                    .then(|| domain.scope().exact(&general).ok())
                    .flatten()
                    .map(|exact| Tidier::new(domain, &[]).tidy(&exact))
            };
            crate::algebra::budget::within(50_000, tidy)
                .ok()
                .flatten()
                .filter(|_| target.quantity.is_none())
                .or(is_closed.then_some(general))
        });
        Some(tidied.unwrap_or(last_true.trimmed()))
    }

    pub fn diagnose(&self, chain: &Chain, step: &mut Step, read: &Expr, classified: &Expr) {
        let (ledger, expected) = (&self.ledger, self.expected(chain));
        let value = self.values(
            std::slice::from_ref(classified),
            ledger.is_general(read)
                || ledger.is_theorem(read)
                || ledger.truth.is_some()
                    && read.symbols().iter().any(|name| !ledger.is_defined(name) && !ledger.lexicon.is_variable(name)),
        );
        // Of a theorem's meanings, the first that gives its terms a value is the one that was meant.
        let is_telling = |(_, value): &&(usize, Expr)| {
            value.terms().iter().all(|term| !ledger.samples.of(term).strict[0].may_be_zero())
        };
        let found = value
            .iter()
            .find(is_telling)
            .or(value.first())
            .map_or(constant(f64::NAN).into(), |(_, value)| ledger.samples.of(value));
        let before =
            chain.history.last().filter(|past| !past.is_true).map(|past| ledger.samples.of(&past.written.value));
        let truths = chain
            .targets
            .iter()
            .filter(|target| target.note.is_none() || chain.targets.len() == 1)
            .take(3)
            .map(|target| ledger.samples.of(&target.value));
        let case = Case { marker: self, chain, read, found, wanted: before.into_iter().chain(truths).collect() };
        ledger.samples.allow(super::samples::CALLS_PER_SIDE / 16);
        let by_meaning =
            [Case::parallel_axis, Case::hole, Case::diameter, Case::other_quantity].iter().find_map(|test| test(&case));
        let by_form = [
            Case::sign,
            Case::swapped,
            Case::swapped_numbers,
            Case::term_sign,
            Case::unsquared,
            Case::power_of_ten,
            Case::base_for_centroid,
            Case::miscopied,
            Case::wrong_term,
            Case::factor,
            Case::term_of_known_value,
        ]
        .iter()
        .find_map(|test| test(&case));
        let (what, advice) = match case.dimension().map_or((by_meaning.clone(), by_form), |dimension| {
            (Some(dimension), by_meaning.or_else(|| case.unsquared()))
        }) {
            (Some((first, advice)), Some((second, _))) => (format!("{first} ({second})"), advice),
            (first, second) => first
                .or(second)
                .unwrap_or(("this does not follow from what stands before it".into(), "work this step again".into())),
        };
        let name = chain
            .left
            .as_ref()
            .filter(|left| left.size() <= 4)
            .map_or("it should be".into(), |left| format!("{} is", left.trimmed()));
        let own = if found.is_fixed() && found.mid().is_finite() && !read.is_number() {
            format!("this is {}; ", self.number(found.mid(), None))
        } else {
            String::new()
        };
        step.comparison = expected.as_ref().map(|expected| format!("{own}{name} {expected}"));
        (step.finding, step.advice, step.expected) =
            (Some(what), Some(advice), expected.map(|expected| expected.to_string()));
    }
}

impl Case<'_> {
    fn quantity(&self) -> Option<&Quantity> {
        self.chain.targets.first()?.quantity.as_ref()
    }

    /// Allowing for a mistaken result having been rounded to three figures on the way.
    fn is(&self, row: Row) -> bool {
        !row[0].may_be_zero()
            && self.wanted.last().is_none_or(|wanted| wanted.agreement(&row.into()) != Agreement::Exactly)
            && self.found.matches(&Amount {
                strict: row,
                loose: row.map(|ball| Ball { radius: ball.radius + 2e-4 * ball.mid.abs(), ..ball }),
            })
    }

    fn dimension(&self) -> Option<Finding> {
        let degree = |amount: &Amount| {
            Some((amount.strict[DOUBLED].mid / amount.mid()).log2()).filter(|degree| degree.is_finite())
        };
        let (found, wanted) = (degree(&self.found).filter(|_| self.read.has_symbols())?, degree(self.wanted.last()?)?);
        let is_whole = |degree: f64| (degree - degree.round()).abs() < 1e-6;
        let has_bare_lengths =
            self.marker.ledger.truth.is_some_and(|truth| !truth.section.values.is_empty() || truth.symbols.is_empty());
        match (
            is_whole(found),
            is_whole(wanted) && (found - wanted).abs() > 1e-6 && !has_bare_lengths && !self.wanted[0].is_fixed(),
        ) {
            (true, true) => finding(
                format!("wrong dimension: this is length to the power {found:.0}, and it should be {wanted:.0}"),
                "count the lengths in each term: a power or a factor has slipped",
            ),
            (false, true) => finding(
                "wrong dimension: the terms are different powers of length",
                "count the lengths in each term: they must all be the same",
            ),
            _ => None,
        }
    }

    fn parallel_axis(&self) -> Option<Finding> {
        let truth = self.marker.ledger.truth?;
        let (coord, level, is_central) = match self.quantity()? {
            Quantity::Second(About::Centroid(Inertia::Square(coord))) => {
                (*coord, truth.quantity(&Quantity::Centroid(*coord)), true)
            }
            Quantity::Second(About::Origin(Inertia::Square(coord))) => (*coord, constant(0.0), false),
            Quantity::Second(About::Axis(name)) => {
                truth.section.axis(name).level().map(|(coord, level)| (coord, truth.level(&level), false))?
            }
            _ => return None,
        };
        let sum = |parts: &[[Measure; POINTS]], level: Row, term: &dyn Fn(Ball, Ball) -> Ball| -> Row {
            std::array::from_fn(|p| {
                parts.iter().fold(Ball::exactly(0.0), |sum, part| {
                    sum + part[p].spread[coord][coord] + term(part[p].area, part[p].centroid[coord] - level[p])
                })
            })
        };
        let (parts, whole) = (truth.parts(), [std::array::from_fn(|p| truth.measures[p])]);
        let either =
            |term: &dyn Fn(Ball, Ball) -> Ball| self.is(sum(parts, level, term)) || self.is(sum(&whole, level, term));
        let from_base = |term: &dyn Fn(Ball, Ball) -> Ball| {
            is_central
                && [constant(0.0), truth.edge(coord, false), truth.edge(coord, true)]
                    .iter()
                    .any(|base| self.is(sum(&whole, *base, &|area, h| area * h * h + term(area, h))))
        };
        let unsquared = |area: Ball, h: Ball| area * h.apply(Func::Abs);
        match () {
            () if parts.len() > 1 && self.is(sum(parts, level, &|_, _| Ball::exactly(0.0))) => finding(
                "the parallel-axis terms are missing",
                "add A·h² for each part, with h from the part's centroid to the axis",
            ),
            () if either(&|area, h| -(area * h * h)) => finding(
                "the parallel-axis term has the wrong sign",
                "A·h² is added on the way from a centroid to another axis",
            ),
            () if from_base(&|area, h| area * h * h) => finding(
                "the parallel-axis term has the wrong sign",
                "subtract A·h² on the way to the centroid: the centroidal moment is the least",
            ),
            () if either(&unsquared) || either(&|area, h| area * h) || from_base(&|area, h| -unsquared(area, h)) => {
                finding("the distance in the parallel-axis term is not squared", "the term is A·h², not A·h")
            }
            () => None,
        }
    }

    fn hole(&self) -> Option<Finding> {
        let (truth, quantity) = (self.marker.ledger.truth?, self.quantity()?);
        let parts = truth.parts();
        let (filled, solid): (Vec<_>, Vec<_>) = (
            parts.iter().map(|part| part.map(|m| m.signed(m.area.mid < 0.0))).collect(),
            parts.iter().filter(|part| part[0].area.mid > 0.0).copied().collect(),
        );
        let about_true_centroid = |parts: &[[Measure; POINTS]]| match quantity {
            Quantity::Second(About::Centroid(Inertia::Square(c))) => {
                let shift = combine(
                    truth.of_parts(parts, &Quantity::Centroid(*c)),
                    truth.quantity(&Quantity::Centroid(*c)),
                    |a, b| (a - b).powi(2),
                );
                self.is(combine(
                    truth.of_parts(parts, quantity),
                    combine(shift, truth.of_parts(parts, &Quantity::Area), |a, b| a * b),
                    |a, b| a + b,
                ))
            }
            _ => false,
        };
        match () {
            () if solid.len() == parts.len() => None,
            () if self.is(truth.of_parts(&filled, quantity)) || about_true_centroid(&filled) => {
                finding("a hole has been added", "subtract it: a hole's area and moments count as negative")
            }
            () if self.is(truth.of_parts(&solid, quantity)) => {
                finding("a hole has been left out", "subtract its area and its moments")
            }
            () => None,
        }
    }

    fn diameter(&self) -> Option<Finding> {
        let (truth, quantity) = (self.marker.ledger.truth?, self.quantity()?);
        let is_round = truth
            .section
            .leaves
            .iter()
            .take(8)
            .flat_map(|leaf| leaf.solid.edges(&truth.section.domain))
            .any(|edge| matches!(edge, Edge::Curve(curve) if curve.circle.is_some()));
        let scaled = |factor: f64| {
            is_round
                && self.is(truth.quantity(quantity).map(|ball| ball * Ball::exactly(factor.powi(quantity.power()))))
        };
        // In a built-up section only the round part is affected.
        let is_mended_by = |factor: Q| {
            let rescaled = |node: &Expr| match node {
                Expr::Pow(base, power)
                    if matches!(**base, Expr::Rounded(..)) && power.constant::<f64>() % 2.0 == 0.0 =>
                {
                    Some((Expr::fraction(&factor) * base.trimmed()).pow((**power).clone()))
                }
                _ => None,
            };
            is_round && self.read.any(&|node| *node == Expr::Pi) && self.culprit(&rescaled).is_some()
        };
        match () {
            () if scaled(2.0) || is_mended_by(Q::new(1, 2)) => {
                finding("the diameter has been used for the radius", "put R = d/2 into a formula that is written in R")
            }
            () if scaled(0.5) || is_mended_by(Q::int(2)) => {
                finding("the radius has been used for the diameter", "put d = 2R into a formula that is written in d")
            }
            () => None,
        }
    }

    fn other_quantity(&self) -> Option<Finding> {
        let (truth, quantity) = (self.marker.ledger.truth?, self.quantity()?);
        let mut others = Quantity::all(&truth.section.definition.axis_names());
        others.retain(|other| other != quantity && std::mem::discriminant(other) == std::mem::discriminant(quantity));
        others.sort_by_key(|other| !matches!(other, Quantity::Second(About::Centroid(_) | About::Axis(_))));
        let other = others.into_iter().find(|other| self.is(truth.quantity(other)))?;
        let is_polar = |q: &Quantity| q.description().starts_with("Polar") || q.key() == "kzz";
        let is_central =
            |q: &Quantity| matches!(q, Quantity::Second(About::Centroid(_)) | Quantity::Gyration(About::Centroid(_)));
        let what = format!(
            "this is {}, the {}",
            other.key(),
            other.description().replacen(char::is_uppercase, &other.description()[..1].to_lowercase(), 1)
        );
        match () {
            () if is_polar(&other) != is_polar(quantity) => finding(
                format!("{what}: polar and diametral moments are mixed up"),
                "J = Ixx + Iyy, so for a circle the polar moment is twice the one about a diameter",
            ),
            () if is_central(&other) != is_central(quantity) => finding(
                format!("{what}: the base has been taken for the centroid, or the centroid for the base"),
                "the two differ by the parallel-axis term A·h²",
            ),
            () => finding(
                format!("{what}: that is the other axis, with the two directions swapped"),
                "the length that is cubed, or measured, is the one at right angles to the axis",
            ),
        }
    }
}
