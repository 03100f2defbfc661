//! Slips of the pen, found by trying the small change that would mend a side.

use super::diagnosis::{Case, Finding, finding};
use super::ledger::World;
use super::rounding::written_numbers;
use super::samples::{Amount, constant};
use crate::algebra::Dimension;
use crate::math::{Ball, Expr, Name, Q, Scalar};

/// How many changes of one kind are tried on a side.
const MAX_TRIALS: usize = 60;

/// `expr` with its `index`th node for which `change` has an answer changed, and that node.
fn with_one_changed(expr: &Expr, index: usize, change: &dyn Fn(&Expr) -> Option<Expr>) -> Option<(Expr, Expr)> {
    fn walk(expr: &Expr, left: &mut usize, change: &dyn Fn(&Expr) -> Option<Expr>, hit: &mut Option<Expr>) -> Expr {
        match change(expr).filter(|_| hit.is_none()) {
            Some(changed) if *left == 0 => return (*hit = Some(expr.clone()), changed).1,
            Some(_) => *left -= 1,
            None => {}
        }
        expr.map_children(&mut |child| walk(child, left, change, hit))
    }
    let mut hit = None;
    let changed = walk(expr, &mut { index }, change, &mut hit);
    Some((changed, hit?))
}

impl Case<'_> {
    fn amount(&self, expr: &Expr) -> Option<Amount> {
        let ledger = &self.marker.ledger;
        Some(
            ledger
                .samples
                .of(&ledger.usual(&self.marker.rounding.classify(expr, &[], &ledger.samples), World::Written)?),
        )
    }

    fn mends(&self, changed: &Expr) -> bool {
        self.amount(changed).is_some_and(|amount| self.wanted.iter().any(|wanted| wanted.matches(&amount)))
    }

    /// The first node whose change makes the side right.
    pub fn culprit(&self, change: &dyn Fn(&Expr) -> Option<Expr>) -> Option<Expr> {
        (0..MAX_TRIALS)
            .map_while(|index| with_one_changed(self.read, index, change))
            .find(|(changed, _)| self.mends(changed))
            .map(|(_, node)| node)
    }

    pub fn sign(&self) -> Option<Finding> {
        self.wanted
            .iter()
            .any(|wanted| self.found.matches(&wanted.map(|ball| -ball)))
            .then(|| finding("the sign is wrong", "check the signs, and the order of the limits"))?
    }

    pub fn swapped(&self) -> Option<Finding> {
        let truth = self.marker.ledger.truth;
        let is_length = |name: &Name| {
            truth.is_none_or(|truth| {
                truth.section.domain.symbols().iter().any(|s| s.name == *name && s.dimension == Dimension::Length)
            })
        };
        let names: Vec<Name> = self
            .read
            .symbols()
            .into_iter()
            .chain(truth.iter().flat_map(|truth| truth.section.domain.names().to_vec()))
            .filter(is_length)
            .take(8)
            .collect();
        let exchanged = |(a, b): &(&Name, &Name)| {
            a < b
                && self.mends(&self.read.substitute(&|name| {
                    if name == *a { Some((*b).into()) } else { (name == *b).then(|| (*a).into()) }
                }))
        };
        let (a, b) = names.iter().flat_map(|a| names.iter().map(move |b| (a, b))).find(exchanged)?;
        finding(format!("{} and {} are swapped", Expr::from(a), Expr::from(b)), "exchange them")
    }

    /// The same with numbers put in: 20 × 300³ for 300 × 20³.
    pub fn swapped_numbers(&self) -> Option<Finding> {
        let exchanged = |node: &Expr| match node.factors() {
            [before @ .., side @ Expr::Rounded(..), Expr::Pow(other, power)] if other.is_number() => Some(
                Expr::product(before.iter().cloned().chain([(**other).clone(), side.clone().pow((**power).clone())])),
            ),
            _ => None,
        };
        let product = self.culprit(&exchanged)?;
        finding(format!("the two lengths in {product} are swapped"), format!("write {}", exchanged(&product)?))
    }

    pub fn base_for_centroid(&self) -> Option<Finding> {
        [(3, 12), (12, 36), (12, 3), (36, 12)].into_iter().find_map(|(written, wanted)| {
            let changed = |node: &Expr| match node {
                Expr::Div(top, bottom) if bottom.trimmed() == Expr::int(written) => {
                    Some((**top).clone() / Expr::int(wanted))
                }
                _ => None,
            };
            let term = self.culprit(&changed).filter(|term| term != self.read)?;
            let [taken, meant] = if written < wanted { ["base", "centroid"] } else { ["centroid", "base"] };
            finding(
                format!("{term} is a moment about the {taken}, where one about the {meant} belongs"),
                format!("divide by {wanted}"),
            )
        })
    }

    /// One term of a sum, which the sum needs to be a value that is known.
    pub fn term_of_known_value(&self) -> Option<Finding> {
        let (ledger, terms) = (&self.marker.ledger, self.read.terms());
        terms.iter().filter(|_| (2..=20).contains(&terms.len()) && self.found.is_fixed()).find_map(|term| {
            let own = self.amount(term)?.mid();
            let needed = own + self.wanted.last()?.mid() - self.found.mid();
            let known = self.marker.rounding.known.iter().flat_map(|known| [*known, 2.0 * known]).find(|known| {
                (known.abs() / needed.abs() - 1.0).abs() < 5e-4 && (known.abs() / own.abs() - 1.0).abs() > 5e-4
            })?;
            let right = Expr::rounded(known.abs(), 5).trimmed();
            ledger.truth.and(finding(
                format!("one term is wrong: {} should come to {right}", term.split_sign().1),
                "work that term again",
            ))
        })
    }

    pub fn term_sign(&self) -> Option<Finding> {
        let term = (0..8).find_map(|at| {
            let flipped = |node: &Expr| {
                if let Expr::Add(terms) = node {
                    Some(Expr::Add([terms.get(..at)?, &[-terms.get(at)?.clone()], &terms[at + 1..]].concat()))
                } else {
                    None
                }
            };
            self.culprit(&flipped).map(|sum| sum.terms()[at].split_sign().1.clone())
        })?;
        finding(format!("the term {term} has the wrong sign"), "change its sign")
    }

    pub fn unsquared(&self) -> Option<Finding> {
        let factor = (0..4).find_map(|back| {
            let squared = |node: &Expr| {
                if let Expr::Mul(all) = node { Some(node.clone() * all.iter().nth_back(back)?.clone()) } else { None }
            };
            self.culprit(&squared).map(|product| product.factors()[product.factors().len() - 1 - back].clone())
        })?;
        (factor.has_symbols() || ![2.0, 3.0, 4.0, 10.0].contains(&factor.constant::<f64>()))
            .then(|| finding(format!("{factor} is not squared"), "square it"))?
    }

    pub fn power_of_ten(&self) -> Option<Finding> {
        let is_out_by = |power: &i32| {
            self.wanted
                .iter()
                .any(|wanted| self.found.matches(&wanted.map(|ball| ball * Ball::exactly(10.0).powi(*power))))
        };
        let power = (1..=16).flat_map(|power| [power, -power]).find(is_out_by).filter(|_| self.found.mid() != 0.0)?;
        let (factor, direction) = (Expr::int(10).powi(power.abs().into()), if power > 0 { "large" } else { "small" });
        finding(
            format!("it is too {direction} by a factor of {factor}, a power of ten"),
            "check the decimal point, and the conversion of units",
        )
    }

    pub fn factor(&self) -> Option<Finding> {
        let fits = |(top, bottom): &(i64, i64)| {
            top != bottom
                && self
                    .wanted
                    .iter()
                    .any(|wanted| self.found.matches(&wanted.map(|ball| ball * Ball::of(&Q::new(*top, *bottom)))))
        };
        let most = if self.found.is_fixed() { 4 } else { 36 };
        // A coarse number fits some ratio by chance.
        (self.found.loose[0].radius < 0.01 * self.found.mid().abs()).then_some(())?;
        let ratio = (1..=most)
            .flat_map(|small| {
                (1..=64)
                    .filter(move |large| small == 1 || *large <= most)
                    .flat_map(move |large| [(large, small), (small, large)])
            })
            .find(fits)
            .filter(|_| self.found.mid() != 0.0);
        let ratio =
            ratio.map(|(top, bottom)| Expr::fraction(&Q::new(top, bottom))).or([Expr::Pi, Expr::ONE / Expr::Pi]
                .into_iter()
                .find(|factor| self.mends(&(self.read.clone() / factor.clone()))))?;
        finding(
            format!("it is out by a constant factor: {ratio} times what it should be"),
            "look for a lost or doubled number",
        )
    }

    /// One number, whose right value differs from it as a slip of the pen would, or is a known value.
    pub fn miscopied(&self) -> Option<Finding> {
        let (ledger, unknown) = (&self.marker.ledger, Name::new("#?"));
        let digits = |q: &Q, last: i32| (q / &Q::int(10).pow(last.into())).to_decimal(0);
        let mut candidates = Vec::new();
        for index in 0..written_numbers(self.read).len().min(MAX_TRIALS / 2) {
            let (changed, number) = with_one_changed(self.read, index, &|node| {
                matches!(node, Expr::Rounded(..)).then(|| Expr::from(&unknown))
            })?;
            let (Expr::Rounded(q, last), Some(equation)) =
                (&number, ledger.usual(&changed.trimmed(), World::Written).filter(|e| e.is_plain() || e.size() < 30))
            else {
                continue;
            };
            for solved in self
                .wanted
                .iter()
                .filter_map(|wanted| ledger.samples.solve(&equation, &unknown, wanted, constant(q.to_f64())))
                .filter(|solved| solved.mid() > 0.0)
            {
                let Some(nearest) = Q::from_f64((solved.mid() / 10f64.powi(*last)).round()) else { continue };
                // The other numbers are rounded, so the solution may be a unit or two off.
                for right in [0, -1, 1, -2, 2]
                    .map(|step| &(&nearest + &Q::int(step)) * &Q::int(10).pow((*last).into()))
                    .into_iter()
                    .take(if *last < 0 { 5 } else { 1 })
                {
                    let is_known = self
                        .marker
                        .rounding
                        .exact
                        .iter()
                        .chain(&self.marker.rounding.known)
                        .any(|known| (known.abs() - right.to_f64()).abs() < 0.51 * 10f64.powi(*last));
                    let distance = strsim::osa_distance(&digits(q, *last), &digits(&right, *last));
                    let right = Expr::Rounded(right, *last);
                    let rank = ((right.constant::<f64>() / solved.mid() - 1.0).abs() * 1e4) as u64;
                    candidates.extend(
                        ((distance == 1 || is_known) && right != number && self.mends(&changed.with(&unknown, &right)))
                            .then_some((distance, rank, number.clone(), right)),
                    );
                }
            }
        }
        let (.., number, right) = candidates.into_iter().min_by_key(|(distance, rank, ..)| (*distance, *rank))?;

        let what = format!("{number} is miscopied, and should be {right}");
        finding(
            self.factor()
                .filter(|_| self.read.has_symbols())
                .map_or(what.clone(), |(factor, _)| format!("{factor}; {what}")),
            "check it against where it came from",
        )
    }

    pub fn wrong_term(&self) -> Option<Finding> {
        let inner = |expr: &Expr| {
            let mut sum = None;
            expr.each(&mut |node| sum = sum.take().or(matches!(node, Expr::Add(_)).then(|| node.terms().to_vec())));
            sum
        };
        let (now, before) = (inner(self.read)?, inner(&self.chain.history.last()?.read)?);
        let is_kept = |term: &Expr, others: &[Expr]| {
            self.amount(term).is_some_and(|own| {
                others.iter().filter_map(|other| self.amount(other)).any(|other| other.matches(&own))
            })
        };
        let strays = |terms: &[Expr], others: &[Expr]| {
            terms.iter().filter(|term| !is_kept(term, others)).cloned().collect::<Vec<_>>()
        };
        match (&strays(&now, &before)[..], &strays(&before, &now)[..]) {
            _ if now.len().max(before.len()) > 20 => None,
            ([wrong], [source]) => {
                finding(format!("one term is wrong: {wrong} is not {source}"), "work that term again")
            }
            ([], [lost]) => finding(format!("the term {lost} is missing"), "put it back"),
            _ => None,
        }
    }
}
