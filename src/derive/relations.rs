//! Which route each quantity takes, and those that follow from others by a formula.

use super::sheet::{Known, Sheet, WHOLE, Working};
use crate::algebra::{Exact, budget};
use crate::math::{Expr, Func, Inline, Prose, prose};
use crate::shape::{About, Coord, Inertia, Method, Quantity};
use crate::syntax::Outcome;

pub const PARALLEL_AXIS: Inline = Inline::Theorem("parallel-axis theorem", "parallel-axis");
pub const PERPENDICULAR_AXIS: Inline = Inline::Theorem("perpendicular-axis theorem", "perpendicular-axis");
const GYRATION: Inline = Inline::Theorem("radius of gyration", "radius-of-gyration");

impl Sheet<'_> {
    pub fn is_composite(&self) -> bool {
        self.pieces.len() > 1 && self.element_method.is_none()
    }

    /// Whether the whole shape is integrated where it stands, not first in its own axes.
    fn is_integrated_in_place(&self) -> bool {
        let in_strips = matches!(self.element_method, Some(Method::Horizontal | Method::Vertical));
        match &self.pieces[..] {
            [only] => only.pose.is_identity() || (in_strips && !only.pose.is_upright()),
            _ => !self.is_composite(),
        }
    }

    pub(super) fn derive(&mut self, subject: usize, quantity: &Quantity) -> Outcome<Known> {
        let is_integrated = subject != WHOLE || self.is_integrated_in_place();
        if let Some(known) = self.by_symmetry(subject, quantity)? {
            return Ok(known);
        }
        match quantity {
            Quantity::Gyration(about) => self.radius_of_gyration(about),
            Quantity::Principal(_) | Quantity::PrincipalAngle => self.principal(quantity),
            Quantity::Modulus(coord, upper) => self.modulus(*coord, *upper),
            Quantity::Second(About::Axis(name)) => self.about_axis(name, is_integrated),
            _ if is_integrated => self.integrated(subject, quantity),
            Quantity::Second(About::Centroid(Inertia::Polar) | About::Origin(Inertia::Polar))
                if self.is_composite() =>
            {
                self.polar_as_sum(subject, quantity)
            }
            _ if self.is_composite() => self.by_parts(quantity),
            _ => self.by_placing(quantity),
        }
    }

    /// Writes `formula`, puts in what its names stand for, and ends the chain.
    pub fn relate(&mut self, working: Working, power: i32, formula: Expr) -> Known {
        self.relate_or(working, power, formula, None)
    }

    /// The same, given a further form that the result may take.
    pub fn relate_or(&mut self, mut working: Working, power: i32, formula: Expr, other_form: Option<Expr>) -> Known {
        let known = |name: &crate::math::Name| self.named.get(name);
        let inputs: Vec<&Known> = formula.symbols().iter().filter_map(known).collect();
        let bulk: Option<usize> = inputs.iter().map(|input| input.exact.as_ref().map(Exact::length)).sum();
        let is_steep = formula.any(&|node| matches!(node, Expr::Call(func, _) if !func.takes_an_angle()))
            && inputs.iter().any(|input| input.general.has_symbols());
        let exact_of = |expr: &Expr| self.domain.scope().exact_with(expr, &|name| known(name)?.exact.clone()).ok();
        let small = bulk.is_some_and(|bulk| {
            bulk <= if is_steep {
                24
            } else if matches!(formula, Expr::Add(_)) && self.is_composite() {
                20
            } else {
                40
            }
        });
        let exact =
            small.then(|| budget::within(budget::WHOLE_SHAPE / 40, || exact_of(&formula)).ok().flatten()).flatten();
        let with = |pick: fn(&Known) -> &Expr| formula.substitute(&|name| known(name).map(pick).cloned()).pruned();
        let (general, substituted) = (with(|input| &input.general), with(|input| &input.brief));
        let mut forms: Vec<Expr> = other_form.into_iter().chain([general.clone()]).collect();
        working.line(formula.clone());
        let all_brief = inputs.iter().all(|input| input.brief != input.symbol());
        if all_brief || inputs.iter().all(|input| input.brief.size() <= 4) {
            working.line(substituted.clone());
        }
        if exact.is_some() && all_brief {
            match &formula {
                Expr::Add(terms) if substituted.terms().len() > 1 && !is_steep => {
                    let values: Option<Vec<Exact>> = terms.iter().map(exact_of).collect();
                    working.line(Expr::sum(values.iter().flatten().map(|value| self.show(value))));
                    forms.extend(values.map(|values| Expr::sum(values.iter().map(|value| self.tidy(value)))));
                }
                Expr::Call(Func::Sqrt, inner) if general.has_symbols() => {
                    forms.extend(exact_of(&inner[0]).map(|inner| Func::Sqrt.of(self.tidy(&inner))));
                    working.line(forms[forms.len() - 1].clone());
                }
                _ => {}
            }
        }
        let exact = exact.or_else(|| (!general.has_symbols()).then(|| Exact::opaque(general)));
        self.conclude(working, power, exact, forms)
    }

    /// Derives `quantity` as `formula`, after `words`.
    pub fn state(&mut self, subject: usize, quantity: &Quantity, words: Prose, formula: Expr) -> Known {
        let working = self.begin(subject, quantity);
        self.say(words);
        self.relate(working, quantity.power(), formula)
    }

    fn by_symmetry(&mut self, subject: usize, quantity: &Quantity) -> Outcome<Option<Known>> {
        let noun = if subject == WHOLE { "shape" } else { "part" };
        let twin = quantity.transposed().and_then(|twin| self.known.get(&(subject, twin))).cloned();
        Ok(Some(match quantity {
            Quantity::Centroid(coord) if self.is_symmetric(subject, *coord) => {
                let level = self.subjects[subject].placed.solid.centroid(self.domain, *coord);
                let working = self.begin(subject, quantity);
                let line = match level.is_zero() {
                    true => prose!("the ", &coord.other().name(), "-axis"),
                    false => prose!(["a vertical", "a horizontal"][*coord], " line through its middle"),
                };
                self.say(prose!(
                    format!("The {noun} is symmetric about "),
                    line,
                    ", so the centroid lies on that line:"
                ));
                self.conclude(working, 1, Some(level), Vec::new())
            }
            Quantity::First(coord) if self.is_symmetric(subject, *coord) => {
                self.first_moment_from_centroid(subject, *coord)?
            }
            Quantity::Second(About::Centroid(Inertia::Product))
                if Coord::BOTH.iter().any(|c| self.is_symmetric(subject, *c)) =>
            {
                let working = self.begin(subject, quantity);
                self.say(prose!(format!("One of the axes is a line of symmetry of the {noun}. Each element has a mirror image whose product is equal and opposite, so")));
                self.conclude(working, 4, Some(Exact::zero()), Vec::new())
            }
            _ => match twin {
                Some(twin) if self.symmetry(subject).diagonal => {
                    let words = prose!(format!(
                        "The {noun} is symmetric about the line at 45° between the axes, so in the same way"
                    ));
                    self.state(subject, quantity, words, twin.symbol())
                }
                _ => return Ok(None),
            },
        }))
    }

    pub fn first_moment_from_centroid(&mut self, subject: usize, coord: Coord) -> Outcome<Known> {
        let (area, centroid) =
            (self.need_of(subject, &Quantity::Area)?, self.need_of(subject, &Quantity::Centroid(coord))?);
        let words = prose!(
            "The first moment about the ",
            &coord.other().name(),
            "-axis is the area times the distance of its centroid:"
        );
        Ok(self.state(subject, &Quantity::First(coord), words, area.symbol() * centroid.symbol()))
    }

    pub fn polar_as_sum(&mut self, subject: usize, quantity: &Quantity) -> Outcome<Known> {
        let about =
            if matches!(quantity, Quantity::Second(About::Centroid(_))) { Quantity::central } else { Quantity::drawn };
        let (first, second) = (
            self.need_of(subject, &about(Inertia::Square(Coord::Y)))?,
            self.need_of(subject, &about(Inertia::Square(Coord::X)))?,
        );
        Ok(self.state(subject, quantity, prose!("By the ", PERPENDICULAR_AXIS, ","), first.symbol() + second.symbol()))
    }

    /// A·ȳ², A·x̄·ȳ or A(x̄² + ȳ²), which is nothing where the centroid lies on the axis.
    pub fn transfer_term(&mut self, subject: usize, inertia: Inertia) -> Outcome<Expr> {
        let mut arms = Vec::new();
        for moment in inertia.moments().into_iter().rev() {
            let factors = moment
                .factors()
                .into_iter()
                .map(|coord| self.need_of(subject, &Quantity::Centroid(coord)))
                .collect::<Outcome<Vec<Known>>>()?;
            if !factors.iter().any(Known::is_zero) {
                arms.push(if factors[0].name == factors[1].name {
                    factors[0].symbol().powi(2)
                } else {
                    factors[0].symbol() * factors[1].symbol()
                });
            }
        }
        Ok(if arms.is_empty() {
            Expr::ZERO
        } else {
            self.need_of(subject, &Quantity::Area)?.symbol() * Expr::sum(arms)
        })
    }

    /// From the axes as drawn to the centroid, or back.
    pub fn shifted(&mut self, subject: usize, inertia: Inertia, to_centroid: bool) -> Outcome<Known> {
        let [from, to] = if to_centroid {
            [Quantity::drawn(inertia), Quantity::central(inertia)]
        } else {
            [Quantity::central(inertia), Quantity::drawn(inertia)]
        };
        let transfer = self.transfer_term(subject, inertia)?;
        let start = self.need_of(subject, &self.as_named(subject, from))?;
        let words = match inertia {
            _ if !transfer.is_zero() => prose!("By the ", PARALLEL_AXIS, ","),
            Inertia::Polar => prose!("The centroid is at the origin, so"),
            _ => prose!("The centroid lies on the axis, so the ", PARALLEL_AXIS, " adds nothing:"),
        };
        Ok(self.state(subject, &to, words, start.symbol() + transfer.negated_if(to_centroid)))
    }

    fn radius_of_gyration(&mut self, about: &About) -> Outcome<Known> {
        let (area, moment) = (self.need(&Quantity::Area)?, self.need(&Quantity::Second(about.clone()))?);
        let is_first = !self.known.keys().any(|(_, quantity)| matches!(quantity, Quantity::Gyration(_)));
        let words = if is_first {
            prose!("A ", GYRATION, " is the distance at which the whole area would have the same second moment:")
        } else {
            Prose::default()
        };
        Ok(self.state(WHOLE, &Quantity::Gyration(about.clone()), words, Func::Sqrt.of(moment.symbol() / area.symbol())))
    }

    fn modulus(&mut self, coord: Coord, upper: bool) -> Outcome<Known> {
        let quantity = Quantity::Modulus(coord, upper);
        let side = quantity.key()[2..].to_string();
        let (centroid, moment) =
            (self.need(&Quantity::Centroid(coord))?, self.need(&Quantity::central(Inertia::Square(coord)))?);
        if let Some(opposite) = self
            .known
            .get(&(WHOLE, Quantity::Modulus(coord, !upper)))
            .cloned()
            .filter(|_| self.is_symmetric(WHOLE, coord))
        {
            return Ok(self.state(
                WHOLE,
                &quantity,
                prose!(format!("By symmetry the {side} fibre is just as far away:")),
                opposite.symbol(),
            ));
        }
        let level = self.section.extreme(coord, upper).ok_or_else(|| {
            self.section.whole.span.problem(
                format!("the place of the {side} fibre has no closed form"),
                format!("give the symbols values, or leave out {}", quantity.key()),
            )
        })?;
        let working = self.begin(WHOLE, &quantity);
        let reach = self.domain.fresh(&[&format!("c_{side}"), &format!("e_{side}")], &[]);
        let at = if level.is_zero() {
            prose!("lies on the ", &coord.other().name(), "-axis")
        } else {
            prose!("is where ", &coord.name(), " is ", self.show(&level))
        };
        self.say(prose!(format!("The {side} fibre "), at, ". Its distance from the centroid, and the modulus, are"));
        let fibre = self.constant(&level);
        let reach = self.relate(
            Working::new(&reach, WHOLE),
            1,
            if upper { fibre - centroid.symbol() } else { centroid.symbol() - fibre },
        );
        Ok(self.relate(working, 3, moment.symbol() / reach.symbol()))
    }

    /// Exactly, as a decimal where that is how it was given.
    pub fn constant(&self, value: &Exact) -> Expr {
        Some(self.show(value)).filter(|shown| !shown.has_rounded_numbers()).unwrap_or_else(|| self.tidy(value))
    }
}
