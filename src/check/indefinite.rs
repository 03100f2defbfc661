//! Indefinite integrals, which are compared by how much they rise over a short range, so that + C drops out.

use super::integrals::missing_limits;
use super::judge::{Chain, Marker, plain};
use super::ledger::World;
use super::{Step, Verdict};
use crate::math::{Bounded, Expr, Name};

fn rise(side: &Expr, var: &Name) -> Expr {
    let ([from, to], [low, high]) = (missing_limits(var), [3, 7].map(|tenths| Expr::int(tenths) / Expr::int(10)));
    Expr::bracket(var, low.clone(), high, side.with(&from, &low).with(&to, &var.into()))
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
            antiderivative: Some((**integral).clone()),
            ..Chain::default()
        })
    }

    pub fn antiderivative(&mut self, chain: &mut Chain, step: &mut Step, all: &[Expr], integral: &Bounded) {
        let constant = Name::new("C");
        let rises: Vec<Expr> =
            all.iter().map(|reading| rise(&reading.with(&constant, &Expr::ZERO), &integral.var)).collect();
        self.side(chain, step, &rises);
        (step.read, step.comparison) = (Some(all[0].clone()), None);
        step.expected = step.expected.take().map(|_| format!("a function whose derivative is {}", integral.body));
        if step.verdict == Verdict::Wrong {
            step.finding = Some(format!("its derivative is not {}", integral.body));
            step.advice = Some("differentiate it, and compare".into());
        }
    }
}
