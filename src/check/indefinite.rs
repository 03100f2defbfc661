//! Indefinite integrals and derivatives. A function is compared by how much it rises over a short range, so + C drops out.

use super::clean::THIN;
use super::integrals::{differentials, missing_limits};
use super::judge::{Chain, Marker, plain};
use super::ledger::World;
use super::tokens::readings;
use super::{Step, Verdict};
use crate::math::{Expr, Name, to_ascii};

/// What a chain's left side does to a function of a variable.
#[derive(Clone)]
pub enum Calculus {
    Integral(Name, Expr),
    Derivative(Name, Expr),
}

fn range() -> [Expr; 2] {
    [3, 7].map(|tenths| Expr::int(tenths) / Expr::int(10))
}

fn rise(side: &Expr, var: &Name) -> Expr {
    let ([from, to], [low, high]) = (missing_limits(var), range());
    Expr::bracket(var, low.clone(), high, side.with(&from, &low).with(&to, &var.into()))
}

/// The variable and the function in dy/dx, or in d/dx followed by a formula.
fn derivative(text: &str) -> Option<(char, String)> {
    let bare = text.replace([' ', THIN], "").replace('ⅆ', "d");
    let (top, rest) = match bare.strip_prefix(r"\frac{d") {
        Some(rest) => rest.split_once("}{d")?,
        None => bare.strip_prefix('d')?.split_once("/d")?,
    };
    let variable = rest.chars().next()?;
    let after = rest[variable.len_utf8()..].strip_prefix(if bare.starts_with('d') { "" } else { "}" })?;
    (top.is_empty() != after.is_empty()).then(|| (variable, format!("{top}{after}")))
}

impl Marker<'_> {
    /// The chain that `left` opens, if it is an integral without limits and its variable is still there on the right.
    pub fn open_indefinite(&self, left: &Expr, right: &Expr) -> Option<Chain> {
        let Expr::Integral(integral) = left else { return None };
        let is_indefinite = integral.from == Expr::Sym(missing_limits(&integral.var)[0].clone());
        (is_indefinite && right.symbols().contains(&integral.var)).then_some(())?;
        let target = self.ledger.usual(&rise(&left.trimmed(), &integral.var), World::True)?;
        Some(Chain {
            left: Some(left.clone()),
            targets: vec![plain(target)],
            calculus: Some(Calculus::Integral(integral.var.clone(), integral.body.clone())),
            ..Chain::default()
        })
    }

    /// The chain that `text` opens, if it is a derivative. That of an unknown function is defined by its first side.
    pub fn open_derivative(&self, text: &str) -> Option<Chain> {
        let (ledger, (variable, function)) = (&self.ledger, derivative(text)?);
        let variable =
            Some(Name::new(&to_ascii(&variable.to_string()))).filter(|name| ledger.lexicon.is_variable(name))?;
        let function = readings(&function, &ledger.lexicon, false).ok()?.swap_remove(0).trimmed();
        let target = ledger.usual(&rise(&function, &variable), World::True)?;
        if !matches!(&target, Expr::Bracket(risen) if risen.body.mentions(&variable)) {
            return Some(Chain::default());
        }
        Some(Chain {
            targets: vec![plain(target)],
            calculus: Some(Calculus::Derivative(variable, function)),
            ..Chain::default()
        })
    }

    pub fn calculus(&mut self, chain: &mut Chain, step: &mut Step, all: &[Expr], calculus: &Calculus) {
        let ([low, high], constant) = (range(), Name::new("C"));
        let compared = |reading: &Expr| match calculus {
            Calculus::Integral(var, _) => rise(&reading.with(&constant, &Expr::ZERO), var),
            Calculus::Derivative(var, _) => Expr::integral(var, low.clone(), high.clone(), reading.clone()),
        };
        self.side(chain, step, &all.iter().map(compared).collect::<Vec<_>>());
        (step.read, step.comparison) = (Some(all[0].clone()), None);
        if step.verdict.is_true() || step.verdict == Verdict::Unread {
            return;
        }
        let (expected, finding, advice) = match calculus {
            Calculus::Integral(_, body) => (
                format!("a function whose derivative is {body}"),
                format!("its derivative is not {body}"),
                "differentiate it, and compare",
            ),
            Calculus::Derivative(_, function) => (
                format!("the derivative of {function}"),
                format!("it is not the derivative of {function}"),
                "integrate it, and compare",
            ),
        };
        step.expected = Some(expected);
        if step.verdict == Verdict::Wrong {
            (step.finding, step.advice) = (Some(finding), Some(advice.into()));
        }
    }

    /// Goes over to the new variable where a chain such as dA = 2x dy = 2R² cos²θ dθ does.
    pub fn change_variables(&self, chain: &mut Chain, side: &Expr) -> Option<()> {
        let (ledger, lexicon) = (&self.ledger, &self.ledger.lexicon);
        let [before, now] = [&chain.history.last()?.read, side].map(|own| differentials(&lexicon.with_elements(own)));
        let gone: Vec<&Name> = before.iter().filter(|name| !now.contains(name)).collect();
        let has_new = now.iter().any(|name| !before.contains(name));
        (!gone.is_empty() && has_new && gone.iter().all(|name| lexicon.is_variable(name))).then_some(())?;
        let rate = |name: &&Name| ledger.usual(&lexicon.substitutions.get(*name)?.trimmed(), World::True);
        match gone.iter().map(rate).collect::<Option<Vec<Expr>>>().map(Expr::product) {
            Some(rate) => {
                chain.targets.iter_mut().for_each(|target| target.value = target.value.clone() * rate.clone())
            }
            None => chain.targets.clear(),
        }
        chain.history.clear();
        Some(())
    }
}
