//! Expressions of a shape file, read in the setting of one use of that file.

use super::definition::check_size;
use super::{Definition, definedness};
use crate::algebra::{Dimension, Domain, Exact, Undefined, budget};
use crate::math::{Expr, Func, Name, Q, Unit};
use crate::syntax::tree::Sum;
use crate::syntax::{Outcome, Problem, Span};
use foldhash::HashMap;

#[derive(Clone)]
pub struct Value {
    /// For the page: it may hold short names.
    pub shown: Expr,
    /// As written, in the shape's symbols. Quadrature starts from this, so it does not depend on the algebra.
    pub plain: Expr,
    pub exact: Exact,
}

impl Value {
    pub fn of(exact: Exact) -> Value {
        Value { shown: exact.to_expr(), plain: exact.to_expr(), exact }
    }
}

/// A variable that an expression may depend on.
#[derive(Clone)]
pub struct Variable {
    pub written: Name,
    /// Differs from the written name where that would clash with a symbol of the outermost file.
    pub name: Name,
    pub dimension: Dimension,
    pub range: Option<(Exact, Exact)>,
}

pub struct Setting<'a> {
    pub definition: &'a Definition,
    pub domain: &'a Domain,
    /// What the file's symbols stand for. One that is missing stands for itself.
    pub arguments: HashMap<Name, Value>,
    /// The file's unit in the outermost file's.
    pub scale: Q,
    pub is_outermost: bool,
}

impl Setting<'_> {
    pub fn value(&self, sum: &Sum, dimension: Dimension) -> Outcome<Value> {
        self.function(sum, dimension, &[])
    }

    pub fn point(&self, [x, y]: &[Sum; 2]) -> Outcome<[Value; 2]> {
        Ok([self.value(x, Dimension::Length)?, self.value(y, Dimension::Length)?])
    }

    pub fn function(&self, sum: &Sum, dimension: Dimension, variables: &[Variable]) -> Outcome<Value> {
        let names: Vec<Name> = variables.iter().map(|variable| variable.written.clone()).collect();
        self.interpret(&self.definition.vocabulary(&names).read(sum)?, dimension, variables, &sum.span)
    }

    pub fn interpret(
        &self,
        written: &Expr,
        dimension: Dimension,
        variables: &[Variable],
        span: &Span,
    ) -> Outcome<Value> {
        let (definition, lets) = (self.definition, &self.definition.lets);
        let is_symbol = |name: &Name| definition.symbols.iter().any(|symbol| symbol.name == *name);
        let expanded = written.substitute(&|name| lets.get(name).map(|(_, expanded)| expanded.clone()));
        check_size(&expanded, span)?;
        if let Some(stray) =
            expanded.symbols().iter().find(|name| !is_symbol(name) && variables.iter().all(|v| v.written != **name))
        {
            return Err(span.problem(
                format!("this depends on `{stray}`, which has no value here"),
                "use a short name for a curve only in that curve's bounds",
            ));
        }
        check_angles(&expanded, dimension, span)?;
        let is_kept = |expanded: &Expr| self.is_outermost && expanded.symbols().iter().all(is_symbol);
        let with_lets = written.substitute(&|name| {
            lets.get(name).map(|(_, expanded)| expanded.clone()).filter(|expanded| !is_kept(expanded))
        });
        let in_outer_terms = |expr: &Expr, pick: fn(&Value) -> &Expr| {
            let scale = |dimension: Dimension| {
                if dimension == Dimension::Length { Expr::decimal(&self.scale) } else { Expr::ONE }
            };
            let outer = expr.substitute(&|name| match variables.iter().find(|variable| variable.written == *name) {
                Some(variable) => Some(Expr::from(&variable.name) / scale(variable.dimension)),
                None => Some(
                    pick(self.arguments.get(name)?).clone()
                        / scale(definition.symbols.iter().find(|s| s.name == *name)?.dimension),
                ),
            });
            if self.scale.is_one() { outer } else { scale(dimension) * outer }
        };
        let plain = in_outer_terms(&expanded, |value| &value.plain);
        check_size(&plain, span)?;
        let exact =
            budget::within(budget::WHOLE_SHAPE / 4, || definedness::exact(self.domain, &plain, variables, span));
        let exact = exact.map_err(|halt| super::section::halted(halt, span))??;
        Ok(Value { shown: in_outer_terms(&with_lets, |value| &value.shown), plain, exact })
    }
}

pub fn undefined(why: Undefined, span: &Span) -> Problem {
    let (message, cure) = match why {
        Undefined::DivisionByZero => ("this divides by zero", "check the denominator"),
        Undefined::RootOfNegative => ("this takes a root of a negative number", "check the signs under the root"),
        Undefined::LogarithmOfNegative => {
            ("this takes the logarithm of zero or of a negative number", "check the argument of `ln`")
        }
        Undefined::BeyondOne => {
            ("this is not defined: no angle has a sine or cosine beyond 1", "check the argument of `asin` or `acos`")
        }
        Undefined::ExponentTooLarge => {
            return span.problem(
                format!("this exponent is too large: the limit is {}", budget::MAX_EXPONENT),
                "use a smaller power, or a symbol declared with `numbers`",
            );
        }
    };
    span.problem(message, cure)
}

/// Refuses a plain number where an angle is meant, and an angle's unit where a length is.
pub fn check_angles(expr: &Expr, dimension: Dimension, span: &Span) -> Outcome<()> {
    let is_marked = |term: &Expr| {
        term.any(&|node| {
            matches!(
                node,
                Expr::Pi
                    | Expr::Sym(_)
                    | Expr::Measured(..)
                    | Expr::Call(Func::Asin | Func::Acos | Func::Atan | Func::Atan2, _)
            )
        })
    };
    // In sin(x + 1) the 1 goes with a variable in radians; in α + 30 it is surely a slip.
    let with_variable =
        |angle: &Expr| angle.any(&|node| matches!(node, Expr::Sym(name) if matches!(name.as_str(), "x" | "y")));
    let mut angles: Vec<&Expr> = if dimension == Dimension::Angle { vec![expr] } else { Vec::new() };
    expr.each(&mut |node| match node {
        Expr::Call(func, arguments) if func.takes_an_angle() && !with_variable(&arguments[0]) => {
            angles.push(&arguments[0])
        }
        _ => {}
    });
    if let Some(bare) =
        angles.iter().flat_map(|angle| angle.terms()).find(|term| !is_marked(term) && term.constant::<f64>() != 0.0)
    {
        let number = bare.split_sign().1.to_ascii().replace(' ', "");
        let number = if bare.is_number() { bare.split_sign().1.to_string() } else { format!("({number})") };
        return Err(span.problem(
            format!("the angle {number} has no unit"),
            format!("write `{number}°`, `{number} deg` or `{number} rad`"),
        ));
    }
    if dimension == Dimension::Length && matches!(expr.split_sign().1, Expr::Measured(_, Unit::Degree, _)) {
        return Err(span.problem(
            "this is an angle, where a length is meant",
            "check the order of the arguments; declare an angle with `angles`",
        ));
    }
    Ok(())
}
