//! The only place where LaTeX for mathematics is put together.

use super::{
    Digits, flat_factors, is_atomic, is_bare_argument, is_loose, is_word, mimics_differential, named_function,
    needs_times, would_swallow,
};
use crate::math::{Bounded, Expr, Func, Name, Relation, Unit, greek_letter};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Latex {
    /// For TeX, KaTeX and MathJax.
    Standard,
    /// The subset that the MathML converter reads correctly: it wants a longer base of a script in braces.
    ForMathml,
}

pub fn relation(relation: Relation) -> &'static str {
    ["=", r"\approx", "<", r"\leq", ">", r"\geq"][relation as usize]
}

/// Whether two expressions differ only in how their products are nested or spaced.
pub fn reads_alike(a: &Expr, b: &Expr) -> bool {
    let printed = |expr: &Expr| Latex::Standard.print(expr).replace(r"\,", "").replace(r"\times", "").replace(' ', "");
    a == b || (a.size() == b.size() && printed(a) == printed(b))
}

/// Appends, with a space where a command's name would otherwise run on.
pub(super) fn append(out: &mut String, text: &str) {
    let stem = out.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    if stem.len() < out.len() && stem.ends_with('\\') && text.starts_with(|c: char| c.is_ascii_alphabetic()) {
        out.push(' ');
    }
    out.push_str(text);
}

fn script(text: &str) -> String {
    if text.len() == 1 { text.into() } else { ["{", text, "}"].concat() }
}

fn word(word: &str) -> String {
    if greek_letter(word).is_some() { format!(r"\{word}") } else { word.into() }
}

/// Whether it stands taller than a line, so that brackets round it have to grow.
fn is_tall(expr: &Expr) -> bool {
    expr.any(&|node| {
        !matches!(
            node,
            Expr::Num(_)
                | Expr::Sym(_)
                | Expr::Pi
                | Expr::Neg(_)
                | Expr::Add(_)
                | Expr::Mul(_)
                | Expr::Times(_)
                | Expr::Rounded(..)
                | Expr::Call(Func::Sin | Func::Cos | Func::Ln, _)
        )
    })
}

impl Latex {
    pub fn print(self, expr: &Expr) -> String {
        if let Some((func, arguments, power)) = named_function(expr) {
            return self.function(func, arguments, power, false);
        }
        match expr {
            Expr::Num(_) | Expr::Rounded(..) => Digits::of(expr).map(number).unwrap_or_default(),
            Expr::Sym(name) => self.name(name),
            Expr::Pi => r"\pi".into(),
            Expr::E => r"\mathrm{e}".into(),
            Expr::Neg(inner) => format!("-{}", self.factor(inner)),
            Expr::Add(terms) => {
                terms.iter().enumerate().map(|(index, term)| self.term(term, index == 0)).collect::<Vec<_>>().join(" ")
            }
            Expr::Mul(_) => self.product(&flat_factors(expr)),
            Expr::Times(factors) => factors.iter().map(|f| self.factor(f)).collect::<Vec<_>>().join(r" \times "),
            Expr::Div(top, bottom) => [r"\frac{", &self.storey(top), "}{", &self.storey(bottom), "}"].concat(),
            Expr::Pow(base, exponent) => {
                let base = if is_atomic(base) { self.print(base) } else { self.bracketed(base) };
                self.raised(&base, &self.compact(exponent))
            }
            Expr::Call(Func::Sqrt, arguments) => format!(r"\sqrt{{{}}}", self.print(&arguments[0])),
            Expr::Call(Func::Abs, arguments) => format!(r"\left|{}\right|", self.print(&arguments[0])),
            Expr::Call(_, arguments) => self.raised(r"\mathrm{e}", &self.compact(&arguments[0])),
            Expr::Integral(b) => {
                format!(r"{} {}{}", self.integral_sign(b), self.integrand(&b.body), self.differential(&b.var))
            }
            Expr::Bracket(b) => self.with_limits(&format!(r"\left[{}\right]", self.print(&b.body)), b),
            Expr::OverArea(body) if body.is_one() => r"\int \mathrm{d}A".into(),
            Expr::OverArea(body) => format!(r"\int {}\,\mathrm{{d}}A", self.factor(body)),
            Expr::Sum(body) => format!(r"\sum {}", self.factor(body)),
            Expr::Differential(name) => format!(r"\mathrm{{d}}{}", self.name(name)),
            Expr::Measured(value, Unit::Degree, _) if is_atomic(value) => self.raised(&self.print(value), r"\circ"),
            Expr::Measured(value, Unit::Degree, _) => self.raised(&self.bracketed(value), r"\circ"),
            Expr::Measured(value, unit, power) => {
                let unit = format!(r"\mathrm{{{}}}", unit.name());
                let unit = if *power == 1 { unit } else { self.raised(&unit, &power.to_string()) };
                format!(r"{}\ {unit}", self.factor(value))
            }
        }
    }

    fn term(self, term: &Expr, first: bool) -> String {
        match term.split_sign() {
            _ if first => self.print(term),
            (true, magnitude) => format!("- {}", self.factor(magnitude)),
            (false, _) => format!("+ {}", self.factor(term)),
        }
    }

    pub(super) fn factor(self, expr: &Expr) -> String {
        if is_loose(expr) { self.bracketed(expr) } else { self.print(expr) }
    }

    fn bracketed(self, expr: &Expr) -> String {
        if is_tall(expr) { format!(r"\left({}\right)", self.print(expr)) } else { format!("({})", self.print(expr)) }
    }

    pub(super) fn raised(self, base: &str, exponent: &str) -> String {
        if self == Latex::ForMathml {
            [&script(base), "^{", exponent, "}"].concat()
        } else {
            format!("{base}^{}", script(exponent))
        }
    }

    /// For a script, where a small fraction reads better with a slash.
    pub fn compact(self, expr: &Expr) -> String {
        match expr {
            Expr::Neg(inner) if !is_loose(inner) => format!("-{}", self.compact(inner)),
            Expr::Div(top, bottom) if is_atomic(bottom) && !is_loose(top) && !is_tall(top) => {
                format!("{}/{}", self.print(top), self.print(bottom))
            }
            other => self.print(other),
        }
    }

    /// The top or the bottom of a fraction. One that is a fraction itself is set with a slash, so that it stays legible.
    fn storey(self, expr: &Expr) -> String {
        match expr {
            Expr::Div(top, bottom)
                if !top.any(&|node| matches!(node, Expr::Div(..)))
                    && !bottom.any(&|node| matches!(node, Expr::Div(..))) =>
            {
                let is_open = is_loose(top) || top.factors().last().and_then(named_function).is_some();
                let top = if is_open { self.bracketed(top) } else { self.print(top) };
                format!("{top}/{}", if is_atomic(bottom) { self.print(bottom) } else { self.bracketed(bottom) })
            }
            other => self.print(other),
        }
    }

    fn name(self, name: &Name) -> String {
        let spelling = name.spelling();
        let mut out = match word(spelling.base) {
            letter if spelling.barred => format!(r"\bar{{{letter}}}"),
            letters if letters.len() > 1 && !letters.starts_with('\\') => format!(r"\mathrm{{{letters}}}"),
            letter => letter,
        };
        // TeX takes a power after a prime, but not after a prime and then a subscript.
        let [before, after] =
            if self == Latex::ForMathml { ["′", ""] } else { ["", "'"] }.map(|prime| prime.repeat(spelling.primes));
        out.push_str(&before);
        if !spelling.subscripts.is_empty() {
            let piece = |piece: &&str| match word(piece) {
                long if long.len() > 2 && long.bytes().all(|b| b.is_ascii_alphabetic()) => {
                    format!(r"\mathrm{{{long}}}")
                }
                short => short,
            };
            let subscript = spelling.subscripts.iter().map(piece).collect::<Vec<_>>().join(",");
            out = if self == Latex::ForMathml {
                format!("{}_{{{subscript}}}", script(&out))
            } else {
                format!("{out}_{}", script(&subscript))
            };
        }
        out + &after
    }

    pub(super) fn function_name(self, func: Func) -> String {
        match func {
            Func::Asin | Func::Acos | Func::Atan => format!(r"\arc{}", &func.name()[1..]),
            Func::Min | Func::Max | Func::Atan2 if self == Latex::ForMathml => format!(r"\mathrm{{{}}}", func.name()),
            Func::Atan2 => r"\operatorname{atan2}".into(),
            _ => format!(r"\{}", func.name()),
        }
    }

    fn function(self, func: Func, arguments: &[Expr], power: Option<&Expr>, enclose: bool) -> String {
        let mut out = self.function_name(func);
        if let Some(power) = power {
            out = self.raised(&out, &self.print(power));
        }
        match arguments {
            [only] if !enclose && is_bare_argument(func, arguments) => {
                let argument = self.print(only);
                let spaced = if argument.starts_with('\\') { "" } else { " " };
                out + if self == Latex::ForMathml { r"\," } else { spaced } + &argument
            }
            [only] => out + &self.bracketed(only),
            _ => {
                format!(r"{out}\left({}\right)", arguments.iter().map(|a| self.print(a)).collect::<Vec<_>>().join(", "))
            }
        }
    }

    pub(super) fn product(self, factors: &[&Expr]) -> String {
        let mut out = String::new();
        for (index, factor) in factors.iter().enumerate() {
            if index > 0 {
                out.push_str(self.joint(factors[index - 1], factor));
            }
            let next = factors.get(index + 1);
            let text = match named_function(factor) {
                Some((func, arguments, power)) => self.function(func, arguments, power, would_swallow(next)),
                None if matches!(factor, Expr::Sum(_)) && next.is_some() => self.bracketed(factor),
                None => self.factor(factor),
            };
            append(&mut out, &text);
        }
        out
    }

    pub(super) fn joint(self, left: &Expr, right: &Expr) -> &'static str {
        if needs_times(left, right) {
            r" \times "
        } else if mimics_differential(left, right) {
            r" \cdot "
        } else if matches!(right, Expr::Differential(_) | Expr::Div(..))
            || matches!(left, Expr::Call(Func::Sqrt, _) | Expr::Measured(..) | Expr::Rounded(..))
            || is_word(left)
            || is_word(right)
            || (self == Latex::ForMathml && named_function(right).is_some())
        {
            r"\,"
        } else {
            ""
        }
    }

    fn integrand(self, body: &Expr) -> String {
        if body.is_one() { String::new() } else { self.factor(body) }
    }

    pub(super) fn differential(self, var: &Name) -> String {
        format!(r"\,\mathrm{{d}}{}", self.name(var))
    }

    pub(super) fn integral_sign(self, limits: &Bounded) -> String {
        let (from, to) = (self.compact(&limits.from), self.compact(&limits.to));
        if self == Latex::ForMathml {
            format!(r"\int_{{{from}}}^{{{to}}}")
        } else {
            format!(r"\int_{}^{}", script(&from), script(&to))
        }
    }

    pub(super) fn with_limits(self, bracket: &str, limits: &Bounded) -> String {
        let (from, to) = (self.compact(&limits.from), self.compact(&limits.to));
        if self == Latex::ForMathml {
            format!("{{{{{bracket}}}_{{{from}}}}}^{{{to}}}")
        } else {
            format!("{bracket}_{}^{}", script(&from), script(&to))
        }
    }
}

fn number(digits: Digits) -> String {
    match digits.power_of_ten {
        Some(power) if digits.digits == "1" => format!("10^{{{power}}}"),
        Some(power) => format!(r"{} \times 10^{{{power}}}", digits.digits),
        None => digits.grouped(r"\,"),
    }
}
