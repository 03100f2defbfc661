//! What binds to what in a run of tokens: products, functions, integrals, sums and units.

use super::choices::Choices;
use super::names::Lexicon;
use super::tokens::Read;
use crate::math::{Expr, Func, Name, Q, Unit};

/// Operators within operators, as in sin sin sin x.
const MAX_DEPTH: usize = 60;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trigonometric {
    Direct,
    Reciprocal,
}

#[derive(Clone)]
pub enum Token {
    Value(Expr),
    /// In brackets.
    Group(Expr),
    Arguments(Vec<Expr>),
    /// Of the brackets before it.
    Power(Expr),
    /// Prose, and the name that it would be if it stands in a formula.
    Words(Expr),
    Function(Func, Trigonometric, Option<Expr>),
    Integral(Option<[Expr; 2]>),
    /// The bar with limits that follows an antiderivative.
    Bar([Expr; 2]),
    Unit(Unit, i32),
    Sigma,
    UprightD,
    Plus,
    Minus,
    Times,
    Over,
    Comma,
    Space,
}

/// Stand for the limits of an integral that was written without any.
pub fn missing_limits(var: &Name) -> [Name; 2] {
    ["from", "to"].map(|end| Name::new(&format!("?{end}{var}")))
}

pub fn differentials(expr: &Expr) -> Vec<Name> {
    let mut found = Vec::new();
    expr.each(&mut |node| {
        if let Expr::Differential(name) = node {
            found.extend((!found.contains(name)).then(|| name.clone()));
        }
    });
    found
}

pub fn without_differentials(expr: &Expr) -> Expr {
    expr.replace(&mut |node| matches!(node, Expr::Differential(_)).then_some(Expr::ONE)).pruned()
}

pub fn between_limits(body: Expr, [from, to]: [Expr; 2], choices: &mut Choices, lexicon: &Lexicon) -> Expr {
    let mut candidates: Vec<Name> = body
        .symbols()
        .into_iter()
        .filter(|name| lexicon.may_vary(name) && !from.mentions(name) && !to.mentions(name))
        .collect();
    candidates.sort_by_key(|name| lexicon.integrated.iter().position(|recent| recent == name).unwrap_or(usize::MAX));
    let fallback = || lexicon.integrated.first().cloned().unwrap_or(Name::new("x"));
    Expr::bracket(
        &candidates.get(choices.among(candidates.len().min(3))).cloned().unwrap_or_else(fallback),
        from,
        to,
        body,
    )
}

pub fn sum(tokens: &[Token], choices: &mut Choices, lexicon: &Lexicon) -> Read<Expr> {
    let is_operator =
        |token: Option<&Token>| matches!(token, Some(Token::Plus | Token::Minus | Token::Times | Token::Over));
    let mut tokens: Vec<&Token> = tokens.iter().collect();
    let solid = |tokens: &[&Token]| {
        tokens
            .iter()
            .enumerate()
            .filter(|(_, token)| !matches!(token, Token::Space))
            .map(|(at, _)| at)
            .collect::<Vec<_>>()
    };
    // Words before or after the mathematics are a remark, unless an operator ties them to it.
    if let [first, second, ..] = solid(&tokens)[..]
        && matches!(tokens[first], Token::Words(_))
        && !is_operator(Some(tokens[second]))
    {
        tokens.drain(..second);
    }
    if let [.., before, last] = solid(&tokens)[..]
        && matches!(tokens[last], Token::Words(_) | Token::Group(Expr::Sym(_)))
        && !is_operator(Some(tokens[before]))
    {
        let is_remark = matches!(tokens[last], Token::Words(_)) || matches!(tokens[before], Token::Unit(..));
        tokens.truncate(if is_remark { last } else { tokens.len() });
    }
    Parser { rest: &tokens, choices, lexicon, depth: 0 }.whole()
}

struct Parser<'a, 'c> {
    rest: &'a [&'a Token],
    choices: &'c mut Choices,
    lexicon: &'a Lexicon,
    depth: usize,
}

/// A number, or a sum of numbers, times 10^`power`: 3.2 × 10^6 is one number, whose last digit is worth 10^5.
fn shifted(number: &Expr, power: i32) -> Option<Expr> {
    match number {
        Expr::Rounded(q, last) => Some(Expr::Rounded(q * &Q::int(10).pow(power.into()), last + power)),
        Expr::Neg(inner) => Some(-shifted(inner, power)?),
        Expr::Add(terms) => terms.iter().map(|term| shifted(term, power)).collect::<Option<_>>().map(Expr::Add),
        _ => None,
    }
}

fn times(left: Expr, right: Expr, is_divided: bool) -> Expr {
    let joined = || {
        let (Expr::Pow(base, exponent), (number, before)) = (&right, left.factors().split_last()?) else { return None };
        let power = Some(exponent.constant::<f64>()).filter(|power| power.fract() == 0.0 && power.abs() <= 250.0)?;
        // In 150 × 10^3/12 and 1500 × 10^2, the 10 is a length.
        let is_scale = matches!(number, Expr::Rounded(_, ..0))
            || power.abs() > 3.0
            || (power.abs() == 3.0 && !is_divided)
            || power < 0.0;
        (is_scale && base.trimmed() == Expr::int(10)).then_some(())?;
        Some(Expr::product(before.iter().cloned().chain([shifted(number, power as i32)?])))
    };
    joined().unwrap_or_else(|| left * right)
}

/// The integrand over dA, if `body` holds the r of r dr dθ.
fn without_radius(body: &Expr) -> Option<Expr> {
    let (radius, mut factors) = (Expr::sym("r"), body.factors().to_vec());
    let lowered = |factor: &Expr| match factor {
        Expr::Pow(base, exponent) if **base == radius => {
            Some(radius.clone().powi(exponent.constant::<f64>() as i64 - 1))
        }
        _ => (*factor == radius).then_some(Expr::ONE),
    };
    let (at, factor) = factors.iter().enumerate().rev().find_map(|(at, factor)| Some((at, lowered(factor)?)))?;
    factors[at] = factor;
    Some(Expr::product(factors))
}

/// Whether 3½ may be meant.
fn is_mixed_number(whole: &Expr, fraction: &Expr) -> bool {
    let is_whole = |number: &Expr| matches!(number, Expr::Rounded(_, 0) | Expr::Num(_));
    is_whole(whole)
        && matches!(fraction, Expr::Div(top, bottom) if is_whole(top) && is_whole(bottom))
        && fraction.constant::<f64>() < 1.0
}

impl<'a> Parser<'a, '_> {
    /// The next token that is not a space, and whether a space comes first.
    fn peek(&self) -> Option<(&'a Token, bool)> {
        let at = self.rest.iter().position(|token| !matches!(token, Token::Space))?;
        Some((self.rest[at], at > 0))
    }

    fn next(&mut self) -> Option<&'a Token> {
        let at = self.rest.iter().position(|token| !matches!(token, Token::Space))?;
        let token = self.rest[at];
        self.rest = &self.rest[at + 1..];
        Some(token)
    }

    fn whole(mut self) -> Read<Expr> {
        let (mut terms, mut since_bar) = (Vec::<Expr>::new(), 0);
        while terms.is_empty() || self.peek().is_some() {
            let mut negative = false;
            while let Some((sign @ (Token::Plus | Token::Minus), _)) = self.peek() {
                negative ^= matches!(sign, Token::Minus);
                self.next();
            }
            terms.push(self.term()?.negated_if(negative));
            while let Some((Token::Bar(limits), _)) = self.peek() {
                self.next();
                let start =
                    if terms.len() - since_bar > 1 && !self.choices.otherwise() { since_bar } else { terms.len() - 1 };
                let mut bracket =
                    between_limits(Expr::sum(terms.split_off(start)), limits.clone(), self.choices, self.lexicon);
                if !matches!(self.peek(), None | Some((Token::Plus | Token::Minus, _))) {
                    bracket = self.more_factors(bracket)?;
                }
                terms.push(bracket);
                since_bar = terms.len();
            }
        }
        // A unit at the very end may belong to the whole sum.
        let measured = terms.iter().filter(|term| term.any(&|node| matches!(node, Expr::Measured(..)))).count();
        if let ([_, .., last], 1) = (&terms[..], measured)
            && let (negative, Expr::Measured(value, unit, power)) = last.split_sign()
            && unit.is_length()
            && !self.choices.otherwise()
        {
            let last = (**value).clone().negated_if(negative);
            return Ok(Expr::Measured(
                Expr::sum(terms[..terms.len() - 1].iter().cloned().chain([last])).into(),
                *unit,
                *power,
            ));
        }
        Ok(if terms.len() == 1 { terms.remove(0) } else { Expr::Add(terms) })
    }

    fn term(&mut self) -> Read<Expr> {
        let first = self.factor()?;
        self.more_factors(first)
    }

    fn more_factors(&mut self, mut product: Expr) -> Read<Expr> {
        for _ in 0..200 {
            product = match self.peek() {
                None | Some((Token::Plus | Token::Minus | Token::Bar(_), _)) => return Ok(product),
                Some((Token::Unit(unit, power), _)) if unit.is_length() => {
                    self.next();
                    let is_first = !product.any(&|node| matches!(node, Expr::Measured(..)));
                    let (last, before) = product
                        .factors()
                        .split_last()
                        .map(|(last, before)| (last.clone(), before.to_vec()))
                        .unwrap_or((Expr::ONE, Vec::new()));
                    if is_first {
                        Expr::Measured(product.into(), *unit, *power)
                    } else {
                        Expr::product(before) * Expr::Measured(last.into(), *unit, *power)
                    }
                }
                Some((Token::Over, _)) => {
                    self.next();
                    let mut bottom = self.signed_factor()?;
                    let is_tight =
                        |parser: &Self| matches!(parser.peek(), Some((Token::Value(_) | Token::Group(_), false)));
                    if is_tight(self) && !self.choices.otherwise() {
                        while is_tight(self) {
                            bottom = bottom * self.factor()?;
                        }
                    }
                    if let Some((Token::Unit(unit, power), _)) =
                        self.peek().filter(|_| product.any(&|node| matches!(node, Expr::Measured(..))))
                    {
                        self.next();
                        bottom = bottom.measured(*unit, *power);
                    }
                    Expr::Div(product.into(), bottom.into())
                }
                Some((Token::Times, _)) => {
                    self.next();
                    let factor = self.signed_factor()?;
                    times(product, factor, self.is_divided())
                }
                Some((Token::Value(Expr::Rounded(..)), _))
                    if matches!(product.factors().last(), Some(Expr::Rounded(..))) =>
                {
                    return Err("two numbers stand side by side with no sign between them".into());
                }
                Some((Token::Words(_), _)) => return Err("there are words in the middle of it".into()),
                Some((Token::Value(fraction @ Expr::Div(..)), _))
                    if is_mixed_number(&product, fraction) && self.choices.otherwise() =>
                {
                    product + self.factor()?
                }
                _ => {
                    let factor = self.factor()?;
                    times(product, factor, self.is_divided())
                }
            };
        }
        Err("a product is too long: the limit is 200 factors".into())
    }

    fn is_divided(&self) -> bool {
        matches!(self.peek(), Some((Token::Over, _)))
    }

    /// w(y) is the formula that w was defined by, or else a product.
    fn applied(&mut self, name: &Name) -> Option<Expr> {
        let ((variable, body), (Token::Group(argument), false)) = (self.lexicon.functions.get(name)?, self.peek()?)
        else {
            return None;
        };
        let is_plain_call = *argument == Expr::from(variable);
        let is_product = !is_plain_call && (self.lexicon.is_symbol(name) != self.choices.otherwise());
        (!is_product && argument.size() * body.size() < 2000).then(|| self.next())?;
        Some(body.with(variable, argument))
    }

    fn signed_factor(&mut self) -> Read<Expr> {
        let negative = matches!(self.peek(), Some((Token::Minus, _)));
        if negative {
            self.next();
        }
        Ok(self.factor()?.negated_if(negative))
    }

    fn factor(&mut self) -> Read<Expr> {
        self.depth += 1;
        let value = match self.next().filter(|_| self.depth < MAX_DEPTH) {
            Some(Token::Value(Expr::Sym(name))) => self.applied(name).unwrap_or_else(|| name.into()),
            Some(Token::Value(value) | Token::Group(value) | Token::Words(value)) => value.clone(),
            Some(Token::Function(func, kind, power)) => self.call(*func, *kind, power.clone())?,
            Some(Token::Integral(limits)) => self.integral(limits)?,
            Some(Token::Sigma) => self.sigma()?,
            Some(Token::Comma) => return Err("a comma stands in the middle of it".into()),
            Some(Token::UprightD) => return Err("a differential has no variable".into()),
            _ => return Err("a term is missing".into()),
        };
        self.depth -= 1;
        Ok(match self.peek() {
            Some((Token::Power(exponent), _)) => {
                self.next().map_or(value.clone(), |_| Expr::Pow(value.into(), exponent.clone().into()))
            }
            Some((Token::Unit(unit, _), _)) if !unit.is_length() => {
                self.next().map_or(value.clone(), |_| value.measured(*unit, 1))
            }
            _ => value,
        })
    }

    /// Σ takes in the product after it, but not a division by another sum.
    fn sigma(&mut self) -> Read<Expr> {
        let mut body = self.factor()?;
        while matches!(self.peek(), Some((Token::Value(_) | Token::Group(_) | Token::Times, _))) {
            if matches!(self.peek(), Some((Token::Times, _))) {
                self.next();
            }
            body = body * self.factor()?;
        }
        let is_over_elements = differentials(&body).iter().any(|name| matches!(name.as_str(), "A" | "a"));
        Ok(if is_over_elements { without_differentials(&body).over_area() } else { body.summed() })
    }

    fn call(&mut self, mut func: Func, kind: Trigonometric, mut power: Option<Expr>) -> Read<Expr> {
        if func.takes_an_angle() && power == Some(Expr::int(-1)) && kind == Trigonometric::Direct {
            (func, power) = ([Func::Asin, Func::Acos, Func::Atan][func as usize - Func::Sin as usize], None);
        }
        let is_plain = |token: Option<(&Token, bool)>| matches!(token, Some((Token::Value(value), _)) if differentials(value).is_empty());
        let mut arguments = match self.peek() {
            Some((Token::Arguments(arguments), _)) if arguments.len() == 2 => {
                self.next().map(|_| arguments.clone()).unwrap_or_default()
            }
            _ if func.takes_two() => return Err(format!("{} needs two arguments in brackets", func.name())),
            Some((Token::Group(inside), _)) => self.next().map(|_| vec![inside.clone()]).unwrap_or_default(),
            _ => {
                let mut argument = self.signed_factor()?;
                // sin 2θ takes in the θ; whether sin θ r takes in the r is open.
                while is_plain(self.peek())
                    && (argument.has_symbols() || func == Func::Sqrt || matches!(argument, Expr::Measured(..)))
                        == self.choices.otherwise()
                {
                    argument = argument * self.factor()?;
                }
                if matches!(self.peek(), Some((Token::Over, false))) && self.choices.otherwise() {
                    self.next();
                    argument = argument / self.factor()?;
                }
                vec![argument]
            }
        };
        if func.takes_an_angle()
            && matches!(&arguments[0], Expr::Rounded(q, _) if !q.is_zero())
            && self.choices.otherwise() != (arguments[0].constant::<f64>() > 7.0)
        {
            arguments[0] = arguments[0].clone().in_degrees();
        }
        let value = Expr::Call(func, arguments).pow(power.unwrap_or(Expr::ONE));
        Ok(if kind == Trigonometric::Reciprocal { Expr::ONE / value } else { value })
    }

    /// How many variables a token brings to integrate over. A defined dA brings those of its definition.
    fn variables(&self, token: &Token) -> usize {
        let (Token::Value(value) | Token::Group(value)) = token else { return 0 };
        differentials(value)
            .iter()
            .map(|name| self.lexicon.elements.get(name).map_or(1, |element| differentials(element).len().max(1)))
            .sum()
    }

    fn integral(&mut self, first: &Option<[Expr; 2]>) -> Read<Expr> {
        let mut signs = vec![first.clone()];
        while let Some((Token::Integral(limits), _)) = self.peek() {
            signs.push(limits.clone());
            self.next();
        }
        let is_over_area = signs.iter().all(Option::is_none);
        let (mut needed, mut end) = (if is_over_area { 1 } else { signs.len() }, 0);
        while needed > 0 {
            let token =
                self.rest.get(end).ok_or("an integral lacks its differential, or its dA has not been defined")?;
            needed = (needed + usize::from(matches!(token, Token::Integral(_)))).saturating_sub(self.variables(token));
            end += 1;
        }
        // dθ may stand before what is integrated, and ∬ has a second differential.
        let is_leading =
            self.rest[..end].iter().all(|token| matches!(token, Token::Space | Token::Value(Expr::Differential(_))));
        let goes_on = |token: &&&Token| {
            matches!(token, Token::Space)
                || (is_over_area && self.variables(token) > 0)
                || (is_leading && matches!(token, Token::Value(_) | Token::Group(_) | Token::Function(..)))
        };
        end += self.rest[end..].iter().take_while(goes_on).count();
        let (inside, after) = self.rest.split_at(end);
        self.rest = after;
        let written =
            Parser { rest: inside, choices: self.choices, lexicon: self.lexicon, depth: self.depth }.whole()?;
        let variables = differentials(&written);
        let is_area = |names: &[Name]| {
            matches!(names.iter().map(Name::as_str).collect::<Vec<_>>()[..], ["A" | "a"] | ["x", "y"] | ["y", "x"])
        };
        if is_over_area && is_area(&variables) {
            return Ok(without_differentials(&written).over_area());
        }
        let written = self.lexicon.with_elements(&written);
        let mut variables = differentials(&written);
        if is_over_area && is_area(&variables) {
            return Ok(without_differentials(&written).over_area());
        }
        let is_polar = variables.len() == 2 && ["r", "theta"].iter().all(|name| variables.contains(&Name::new(name)));
        if let Some(body) = without_radius(&without_differentials(&written)).filter(|_| is_over_area && is_polar) {
            return Ok(body.over_area());
        }
        if let Expr::Differential(moment) = &written
            && is_over_area
            && moment.as_str().starts_with(['I', 'J'])
        {
            return Ok(moment.into());
        }
        if variables.len() < signs.len()
            || variables.len() > 3
            || variables.iter().any(|name| matches!(name.as_str(), "A" | "I"))
        {
            return Err("it integrates over an element that has not been defined".into());
        }
        if variables.len() > 1 && self.choices.otherwise() {
            variables.reverse();
        }
        signs.resize(if is_over_area { variables.len() } else { signs.len() }, None);
        let outer = variables.split_off(signs.len());
        let nested = variables.iter().zip(signs.into_iter().rev()).fold(
            without_differentials(&written),
            |body, (var, limits)| {
                let [from, to] = limits.unwrap_or_else(|| missing_limits(var).map(Expr::Sym));
                Expr::integral(var, from, to, body)
            },
        );
        Ok(Expr::product(std::iter::once(nested).chain(outer.into_iter().map(Expr::Differential))))
    }
}
