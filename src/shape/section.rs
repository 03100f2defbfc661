//! A shape ready to be derived: symbols, assumptions, parts and axes, with its geometry checked.

use super::build::{Builder, inequalities};
use super::coverage::{Boundary, Fault};
use super::definition::name_at;
use super::symbols::Symbols;
use super::value::{Setting, Variable};
use super::{Body, Coord, Definition, Outline, Placed, Pose, Solid, Value, conditions};
use crate::algebra::budget::{self, Halt};
use crate::algebra::{Dimension, Domain, Exact};
use crate::math::{Expr, Name, Q, Scalar, Statement, Unit, Values, Wide};
use crate::syntax::tree::{self, Geometry};
use crate::syntax::{Error, Outcome, Problem, Span};
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

const REMEMBERED_SEGMENTS: usize = 200_000;

/// The line `normal · (x, y) = distance`.
pub struct Axis {
    pub name: Name,
    pub normal: [Exact; 2],
    pub distance: Exact,
    /// Its two sides as written.
    pub sides: [Value; 2],
}

impl Axis {
    /// The coordinate that is constant along it, and that constant.
    pub fn level(&self) -> Option<(Coord, Exact)> {
        let coord = Coord::BOTH.into_iter().find(|coord| self.normal[coord.other()].is_zero())?;
        Some((coord, &self.distance / &self.normal[coord]))
    }
}

pub struct Section {
    pub definition: Arc<Definition>,
    pub domain: Domain,
    pub unit: Option<Unit>,
    /// The symbols that have values, in order.
    pub values: Vec<(Name, Expr)>,
    /// The short names that do not stand for curves.
    pub lets: Vec<(Name, Value)>,
    pub also: Vec<(Name, Expr)>,
    pub assumptions: Vec<Statement>,
    pub axes: Vec<Axis>,
    pub whole: Placed,
    pub leaves: Vec<Placed>,
    pub lengths: Vec<Exact>,
    /// The parts overlap or stick out for some values, and no inequality was found that says which.
    pub has_unstated_conditions: bool,
    surveys: RefCell<Vec<(Values<Wide>, Rc<Survey>)>>,
}

/// The outline at one set of values, and the edge of what is left or else what is the matter.
pub struct Survey {
    pub outline: Outline,
    pub boundary: Result<Boundary, Fault>,
}

impl Survey {
    pub fn new(outline: Outline) -> Rc<Survey> {
        Rc::new(Survey { boundary: outline.survey(), outline })
    }

    /// The greatest value of `direction` times `coord`, from the outline's anchor, and the edges that have it.
    pub fn reach(&self, coord: Coord, direction: f64) -> (f64, Vec<(usize, usize)>) {
        self.boundary.as_ref().map_or((f64::NAN, Vec::new()), |boundary| self.outline.reach(boundary, coord, direction))
    }

    /// The level of the lowest or the highest fibre.
    pub fn fibre(&self, coord: Coord, upper: bool) -> Wide {
        let direction = if upper { 1.0 } else { -1.0 };
        self.outline.anchor[coord] + Wide::exactly(direction * self.reach(coord, direction).0)
    }
}

pub fn halted(halt: Halt, span: &Span) -> Problem {
    match halt {
        Halt::DivisionByZero => span.problem("this divides by zero, or has no area", "check its sizes"),
        Halt::TooLarge => span.problem(
            "the algebra here is too large: it passed the limit on terms, digits or work",
            "use fewer symbols or lower powers, or write some symbols as numbers",
        ),
    }
}

/// Runs `work` on the allowance for a shape of this size.
pub fn within_budget<T>(definition: &Definition, work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    let corners = |part: &tree::Part| if let Geometry::Polygon(corners) = &part.geometry { corners.len() } else { 0 };
    let per_part =
        definition.file.parts.iter().map(|part| budget::PER_PART + budget::PER_CORNER * corners(part) as u64);
    let span = definition.file.parts.first().map_or(definition.source.span(0..0), |part| part.span.clone());
    budget::within(budget::WHOLE_SHAPE + per_part.sum::<u64>(), work).map_err(|halt| halted(halt, &span))?
}

impl Section {
    pub fn new(definition: &Arc<Definition>, settings: &[String]) -> Result<Section, Error> {
        let mut section = Section::unchecked(definition, settings)?;
        section.has_unstated_conditions = conditions::settle(&section)?;
        Ok(section)
    }

    /// Without the check that its parts fit together.
    pub fn unchecked(definition: &Arc<Definition>, settings: &[String]) -> Result<Section, Error> {
        let mut problems = definition.problems.clone();
        let symbols = Symbols::new(definition, settings)
            .or_else(|error| Error::check([error.problems.clone(), problems.clone()].concat()).and(Err(error)))?;
        let domain = symbols.domain(definition);
        let mut setting =
            Setting { definition, domain: &domain, arguments: Default::default(), scale: Q::ONE, is_outermost: true };
        for declared in &definition.symbols {
            let Some(expr) = symbols.replaced.get(&declared.name) else { continue };
            let exact = super::definedness::exact(&domain, expr, &[], &declared.span)?;
            if !domain.require(crate::algebra::Constraint { margin: exact.clone(), strict: true, discovered: true }) {
                return Err(declared
                    .span
                    .problem(
                        format!("`{}` must be positive, and is set to {expr}", declared.name),
                        "change the `--set`",
                    )
                    .into());
            }
            setting.arguments.insert(declared.name.clone(), Value { shown: expr.clone(), plain: expr.clone(), exact });
        }
        let mut builder = Builder::new(symbols.unit);
        let assumptions = definition
            .file
            .assumptions
            .iter()
            .filter_map(|c| assume(&setting, &symbols, c).map_err(|p| problems.push(p)).ok())
            .collect();
        let is_sound = problems.len() == definition.problems.len();
        let (parts, more) = if is_sound { builder.parts(&setting) } else { Default::default() };
        problems.extend(more);
        let axes = definition
            .file
            .axes
            .iter()
            .filter_map(|axis| line(&setting, axis).map_err(|problem| problems.push(problem)).ok())
            .collect();
        let mut lets = Vec::new();
        for binding in &definition.file.lets {
            let (name, is_symbol) =
                (name_at(&binding.name), |name: &Name| definition.symbols.iter().any(|symbol| symbol.name == *name));
            if let Some((written, _)) =
                definition.lets.get(&name).filter(|(_, expanded)| expanded.symbols().iter().all(is_symbol))
            {
                problems.extend(
                    setting
                        .interpret(written, Dimension::Number, &[], &binding.value.span)
                        .map(|value| lets.push((name, value)))
                        .err(),
                );
            }
        }
        Error::check(problems)?;
        let Some(span) = parts.first().map(|part| part.placed.span.clone()) else {
            return Err(definition
                .source
                .span(0..0)
                .problem("the shape is empty: it has no area", "add a part, such as `add rectangle(b, d)`")
                .into());
        };
        let whole = Placed {
            solid: Solid::new(Body::Group(parts), None),
            pose: Pose::identity(&domain),
            cut: false,
            label: None,
            span,
        };
        if whole.solid.leaf_count > super::build::MAX_PARTS {
            return Err(whole
                .span
                .problem(
                    format!("the shape is too large: the limit is {} parts", super::build::MAX_PARTS),
                    "derive it in pieces",
                )
                .into());
        }
        let mut lengths = builder.lengths;
        lengths.extend(lets.iter().map(|(_, value)| value.exact.clone()));
        lengths.extend(domain.constraints().into_iter().map(|constraint| constraint.margin));
        let values = domain
            .names()
            .iter()
            .filter_map(|name| Some((name.clone(), symbols.values.get(name)?.0.clone())))
            .collect();
        let leaves = whole.opened(&domain, &|_| false);
        Ok(Section {
            definition: definition.clone(),
            unit: symbols.unit,
            values,
            lets,
            also: symbols.also,
            assumptions,
            axes,
            whole,
            leaves,
            lengths,
            has_unstated_conditions: false,
            surveys: RefCell::default(),
            domain,
        })
    }

    pub fn axis(&self, name: &Name) -> &Axis {
        self.axes.iter().find(|axis| axis.name == *name).expect("a quantity names only an axis that the shape has")
    }

    /// The same samples are looked at for validity, for symmetry, for each extreme fibre and for the figure.
    pub fn survey(&self, values: &Values<Wide>) -> Rc<Survey> {
        if let Some((_, known)) = self.surveys.borrow().iter().find(|(own, _)| own == values) {
            return known.clone();
        }
        let (survey, mut surveys) = (Survey::new(Outline::new(self, values)), self.surveys.borrow_mut());
        budget::spend(2 * survey.outline.segments.len());
        surveys.truncate(REMEMBERED_SEGMENTS / survey.outline.segments.len().max(REMEMBERED_SEGMENTS / 48));
        surveys.insert(0, (values.clone(), survey.clone()));
        survey
    }

    /// The reference values, then up to `others` more at which the shape is valid.
    pub fn samples(&self, others: usize) -> Vec<Values<Wide>> {
        let is_valid = |values: &Values<Wide>| !self.has_unstated_conditions || self.survey(values).boundary.is_ok();
        std::iter::once(self.domain.reference())
            .chain(self.domain.samples().into_iter().filter(is_valid).take(others))
            .collect()
    }
}

fn assume(setting: &Setting, symbols: &Symbols, comparison: &tree::Comparison) -> Outcome<Statement> {
    let (statement, constraints) = inequalities(setting, comparison)?;
    let Some(broken) = constraints.into_iter().find(|constraint| !setting.domain.require(constraint.clone())) else {
        return Ok(statement);
    };
    let given = |name: &Name| {
        symbols.values.get(name).map(|(value, _)| Statement::equation(name.into(), value.clone()).to_string())
    };
    let values: Vec<String> =
        setting.domain.names().iter().filter(|name| broken.margin.mentions(name)).filter_map(given).collect();
    Err(match values.is_empty() {
        true => comparison.span.problem(
            format!(
                "no values meet {statement}: it contradicts the other assumptions, or that every symbol is positive"
            ),
            "correct or remove one of them",
        ),
        false => comparison.span.problem(
            format!("the assumption {statement} does not hold with {}", values.join(", ")),
            "change the values: the formulas hold only where the assumptions do",
        ),
    })
}

fn line(setting: &Setting, axis: &tree::Axis) -> Outcome<Axis> {
    let variables =
        Coord::BOTH.map(|c| Variable { written: c.name(), name: c.name(), dimension: Dimension::Length, range: None });
    let sides = [
        setting.function(&axis.sides[0], Dimension::Length, &variables)?,
        setting.function(&axis.sides[1], Dimension::Length, &variables)?,
    ];
    let gap = &sides[0].exact - &sides[1].exact;
    let normal =
        Coord::BOTH.map(|c| gap.polynomial_in(&c.name()).and_then(|terms| terms.get(1).cloned()).unwrap_or_default());
    let distance = &normal[0] * Exact::symbol(&Coord::X.name()) + &normal[1] * Exact::symbol(&Coord::Y.name()) - gap;
    let is_linear = normal.iter().chain([&distance]).all(|part| Coord::BOTH.iter().all(|c| !part.mentions(&c.name())));
    if !is_linear || !setting.domain.exclude_zero(&(normal[0].powi(2) + normal[1].powi(2))) {
        return Err(axis.sides[0].span.to(&axis.sides[1].span).problem(
            "this is not a straight line",
            "write an equation linear in x and y, such as `y = d` or `y = d x/b`",
        ));
    }
    Ok(Axis { name: name_at(&axis.name), normal, distance, sides })
}
