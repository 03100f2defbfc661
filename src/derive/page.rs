//! A derivation as data: renderers know no mechanics, and methods know no output format.

use super::Figure;
use crate::algebra::Dimension;
use crate::math::{Expr, Name, Prose, Relation, Statement, Unit};
use crate::shape::{Quantity, Solid};
use std::rc::Rc;

/// A verified derivation: the page, and its results.
#[derive(Clone, Debug)]
pub struct Derivation {
    pub(crate) name: String,
    pub(crate) title: String,
    pub(crate) unit: Option<Unit>,
    pub(crate) parameters: Vec<Parameter>,
    /// Those that the file states, then the conditions that were found.
    pub(crate) assumptions: Vec<Statement>,
    pub(crate) stated_assumptions: usize,
    /// What the names on the page stand for, in the declared symbols.
    pub(crate) parts: Vec<(Name, Expr)>,
    /// The formulas also need the parts to fit together, in a way that the assumptions do not spell out.
    pub(crate) has_unstated_conditions: bool,
    pub(crate) blocks: Vec<Block>,
    pub(crate) answers: Vec<Answer>,
}

impl Derivation {
    /// `mm^4`, or `rad`.
    pub(crate) fn unit_of(&self, quantity: &Quantity) -> Option<String> {
        match quantity.power() {
            0 => Some(Unit::Radian.name().into()),
            power => self.unit.map(|unit| unit.with_power(power)),
        }
    }

    /// The general formula as input again, where e is Euler's number unless it has been declared.
    pub(crate) fn formula_in_ascii(&self, answer: &Answer) -> Option<String> {
        let is_free = self.parameters.iter().all(|parameter| parameter.name.as_str() != "e");
        let spelt = answer.formula()?.replace(&mut |node| match node {
            Expr::Pow(base, _) if **base == Expr::E => Some(node.clone()),
            _ => (is_free && *node == Expr::E).then(|| Expr::sym("e")),
        });
        Some(spelt.to_ascii())
    }

    pub(crate) fn assumptions_in_ascii(&self) -> Vec<String> {
        let unstated =
            self.has_unstated_conditions.then(|| "no parts overlap, and every hole lies inside the material".into());
        self.assumptions.iter().map(Statement::to_ascii).chain(unstated).collect()
    }
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: Name,
    pub dimension: Dimension,
    pub value: Option<Expr>,
    /// A value at which the shape is valid.
    pub example: f64,
}

#[derive(Clone, Debug)]
pub struct Answer {
    pub key: String,
    pub quantity: Quantity,
    pub symbol: Name,
    /// In the declared symbols. It may hold an integral that has no closed form.
    pub general: Expr,
    /// As the page gives it, which for a long result is through named parts.
    pub shown: Expr,
    pub restated: Option<Expr>,
    pub value: Option<f64>,
    /// It holds for the given values only.
    pub is_particular: bool,
}

impl Answer {
    pub fn formula(&self) -> Option<&Expr> {
        Some(&self.general).filter(|general| general.is_closed_form() && !self.is_particular)
    }
}

#[derive(Clone, Debug)]
pub enum Block {
    Heading(String),
    Paragraph(Prose),
    Chain(Chain),
    Table(Table),
    Figure(Figure),
    /// Verified, never printed.
    Claim(Claim),
}

#[derive(Clone, Debug)]
pub enum Claim {
    Equal(Statement),
    /// What an indexed name stands for in each term of a Σ that has no table.
    Column(Name, Vec<Expr>),
}

#[derive(Clone, Debug)]
pub struct Chain {
    pub left: Expr,
    pub lines: Vec<(Relation, Expr)>,
    pub boxed: Option<usize>,
    /// The key of the result that it works towards.
    pub quantity: String,
    pub frame: Box<Frame>,
    /// What the lines are checked against, where that is not the left side.
    pub stands_for: Option<Expr>,
    /// It holds for the given values only.
    pub is_particular: bool,
}

/// What ∫…dA means in a chain.
#[derive(Clone, Debug, Default)]
pub struct Frame {
    /// Which of the evidence's solids it is taken over, in that solid's own axes.
    pub solid: usize,
    /// What x and y are measured from.
    pub origin: [Option<Expr>; 2],
    pub radius: Option<Name>,
    /// A value for the variable that an element depends on.
    pub variable: Option<(Name, Expr)>,
}

#[derive(Clone, Debug, Default)]
pub struct Table {
    pub headers: Vec<Prose>,
    /// What each column's cells are, in indexed names: `A_i`, or `A_i y_i`. Empty for a table that only restates.
    pub meanings: Vec<Option<Expr>>,
    pub rows: Vec<Vec<Prose>>,
    /// The last row holds sums.
    pub has_totals: bool,
}

impl Table {
    /// Whether its columns hold figures, which are set to the right.
    pub fn is_figures(&self) -> bool {
        !self.meanings.is_empty()
    }
}

/// What verification needs besides the page.
pub struct Evidence {
    /// The whole shape, then each part that is derived in its own axes.
    pub solids: Vec<Rc<Solid>>,
    /// The solid and the quantity that each name stands for.
    pub meanings: Vec<(Name, usize, Quantity)>,
}
