//! How a chain ends: the forms in which a result is written down.

use super::sheet::{BRIEF, Known, LONG, Sheet, Working};
use super::summary::with_unit;
use crate::algebra::Exact;
use crate::math::print::latex::reads_alike;
use crate::math::{Ball, Expr, Q, Scalar, Wide};

const DIGITS: usize = 5;
/// A value with more terms than this is not searched for a tidier form.
pub const MAX_TERMS_TO_TIDY: usize = 120;
/// The common denominator of more unlike numbers than this can run to thousands of digits.
const MAX_ADDED_EXACTLY: usize = 100;

/// A number under a million keeps its whole part, so that a column of them needs no powers of ten.
pub fn rounded(value: f64) -> Expr {
    Expr::rounded(value, DIGITS + usize::from((99_999.5..999_999.5).contains(&value.abs())))
}

fn digit_count(q: &Q) -> usize {
    q.decimal_places().map_or(usize::MAX, |places| q.to_decimal(places).replace('.', "").trim_matches('0').len())
}

fn has_fraction_in_bracket(formula: &Expr) -> bool {
    formula.factors().iter().any(|factor| factor.terms().len() > 1 && factor.any(&|node| matches!(node, Expr::Div(..))))
}

impl Sheet<'_> {
    pub fn tidy(&self, value: &Exact) -> Expr {
        self.tidier.tidy(value)
    }

    /// A number in full where that is short, and rounded where it is not.
    pub fn decimal(&self, value: &Exact) -> Expr {
        match value.rational() {
            Some(q) if digit_count(&q) <= 9 => Expr::decimal(&q),
            _ => rounded(self.domain.value_at_reference(value)),
        }
    }

    /// As it goes into a line: in symbols if it has any, and otherwise as a reader would carry it forward.
    pub fn show(&self, value: &Exact) -> Expr {
        if value.symbols().is_empty() { self.number_forms(value).swap_remove(0) } else { self.tidy(value) }
    }

    /// The total of a column of numbers.
    pub fn show_total(&self, column: Vec<Exact>) -> Expr {
        if column.len() <= MAX_ADDED_EXACTLY {
            return self.show(&column.into_iter().sum());
        }
        let total = column.iter().fold(Ball::exactly(0.0), |total, value| total + value.to_expr().constant());
        if total.may_be_zero() { Expr::ZERO } else { rounded(total.mid()) }
    }

    /// The exact form, where it is worth reading, then the decimal.
    fn number_forms(&self, value: &Exact) -> Vec<Expr> {
        let (decimal, exact) = (self.decimal(value), self.tidy(value));
        let is_short = exact.is_closed_form()
            && exact.size() <= 12
            && exact.to_ascii().matches(char::is_numeric).count() <= if value.rational().is_some() { 6 } else { 10 };
        let reads_better =
            !self.is_composite() && (decimal.has_rounded_numbers() || !self.section.definition.has_decimals);
        if is_short && reads_better && exact != decimal { vec![exact, decimal] } else { vec![decimal] }
    }

    /// (π/8 − 8/(9π))R⁴ as 0.1098R⁴.
    pub fn with_decimal_coefficient(&self, value: &Exact) -> Option<Expr> {
        let constant = value.symbols().iter().fold(value.clone(), |rest, name| rest.split_constant(name).0);
        let rest = (constant.length() > 1 && constant.is_closed_form())
            .then(|| value / &constant)
            .filter(|rest| rest.length() == 1)?;
        Some(Expr::rounded(constant.to_expr().constant::<Wide>().mid(), 4) * self.tidy(&rest))
    }

    /// Ends a chain with its result: the cheapest of `forms` and of the tidied exact value.
    pub fn conclude(&mut self, mut working: Working, power: i32, exact: Option<Exact>, mut forms: Vec<Expr>) -> Known {
        let is_number = exact.as_ref().is_some_and(|exact| exact.symbols().is_empty());
        if is_number {
            forms.clear();
        }
        let is_worth_collecting = |form: &&Expr| form.size() <= 80 && form.any(&|node| matches!(node, Expr::Div(..)));
        let collected: Vec<Expr> = forms
            .iter()
            .filter(is_worth_collecting)
            .filter_map(|form| {
                self.tidier.collected(form).filter(|collected| {
                    !has_fraction_in_bracket(collected) || self.tidier.cost(collected) + 10 < self.tidier.cost(form)
                })
            })
            .collect();
        forms.extend(collected);
        if let Some(exact) = exact.as_ref().filter(|exact| exact.length() <= MAX_TERMS_TO_TIDY || forms.is_empty()) {
            forms.insert(0, self.tidy(exact));
        }
        let general = self.tidier.shortest(forms);
        let name = Expr::from(&working.name);
        let is_result = self.meanings.iter().any(|(name, subject, quantity)| {
            *name == working.name && *subject == super::sheet::WHOLE && self.is_wanted(quantity)
        });
        let (shown, brief, boxed);
        match &exact {
            Some(exact) if is_number => {
                let mut numbers = self.number_forms(exact);
                if power == 0 && !exact.is_zero() {
                    numbers = vec![
                        numbers.swap_remove(0),
                        rounded(self.domain.value_at_reference(exact).to_degrees()).in_degrees(),
                    ];
                }
                numbers.truncate(if is_result { 2 } else { 1 });
                (shown, brief) = (numbers[0].clone(), numbers[0].clone());
                working.lines.pop_if(|last| *last == shown || *last == general);
                boxed = working.lines.len();
                working.lines.extend(numbers.into_iter().map(|number| with_unit(number, self.section.unit, power)));
            }
            _ => {
                let through_names = working
                    .lines
                    .iter()
                    .rev()
                    .filter(|line| line.is_plain() && 10 * line.size() < 9 * general.size())
                    .find(|line| line.size() <= LONG || working.lines.len() <= 3)
                    .cloned();
                shown = through_names.filter(|_| general.size() > LONG).unwrap_or(general.clone());
                brief = if general.size() <= BRIEF && general.is_closed_form() { general.clone() } else { name };
                if let Some(earlier) = working.lines.iter().position(|line| *line == shown) {
                    working.lines.truncate(earlier);
                }
                working.lines.pop_if(|last| reads_alike(last, &shown));
                working.line(shown.clone());
                boxed = working.lines.len().saturating_sub(1);
                working.lines.extend(
                    exact
                        .as_ref()
                        .filter(|exact| exact.length() < 8)
                        .and_then(|exact| self.with_decimal_coefficient(exact)),
                );
            }
        }
        self.flush(&mut working, is_result.then_some(boxed));
        let known = Known { name: working.name, power, exact, general, shown, brief };
        self.named.insert(known.name.clone(), known.clone());
        known
    }
}
