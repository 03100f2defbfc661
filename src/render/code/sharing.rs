//! Named intermediates, for the parts of a formula that occur twice or mean something.

use crate::math::{Expr, Name};
use foldhash::HashMap;

/// The intermediates in the order in which they are needed, and the formula in terms of them.
/// `meaningful` gives names for known parts, and `taken` holds names that may not be used.
pub fn factored(formula: &Expr, meaningful: &[(Name, Expr)], taken: &mut Vec<Name>) -> (Vec<(Name, Expr)>, Expr) {
    let (mut steps, mut formula) = (Vec::<(Name, Expr)>::new(), regrouped(formula, meaningful));
    for _ in 0..40 {
        let (mut counts, mut order): (HashMap<&Expr, usize>, Vec<&Expr>) = Default::default();
        for whole in steps.iter().map(|(_, step)| step).chain([&formula]) {
            whole.each_child(&mut |child| {
                child.each(&mut |node| {
                    if node.size() >= 3 && !matches!(node, Expr::Neg(_)) && node.has_symbols() {
                        *counts.entry(node).or_default() += 1;
                        order.push(node);
                    }
                });
            });
        }
        let meaning = |node: &Expr| {
            meaningful
                .iter()
                .find(|(name, known)| known == node && !taken.contains(name) && !name.as_str().contains('\''))
                .map(|(name, _)| name.clone())
        };
        let is_worth_it = |node: &&Expr| {
            (counts[*node] > 1 && (node.size() > 3 || matches!(node, Expr::Add(_))))
                || (node.size() > 4 && formula.size() > 20 && meaning(node).is_some())
        };
        let Some(part) = order.into_iter().filter(is_worth_it).rev().max_by_key(|node| node.size()).cloned() else {
            break;
        };
        let numbered = (1..).map(|number| Name::new(&format!("u{number}"))).find(|name| !taken.contains(name));
        let name = meaning(&part).or(numbered).expect("numbers never run out");
        let named = |expr: &Expr| expr.replace(&mut |node| (*node == part).then(|| Expr::from(&name)));
        formula = named(&formula);
        steps.iter_mut().for_each(|(_, step)| *step = named(step));
        taken.push(name.clone());
        steps.insert(0, (name, part));
    }
    // Found from the outside in, they read better numbered from the inside out.
    let numbered: Vec<Name> = steps
        .iter()
        .map(|(name, _)| name.clone())
        .filter(|name| meaningful.iter().all(|(own, _)| own != name))
        .collect();
    let renamed = |name: &Name| {
        numbered.iter().position(|own| own == name).map(|index| numbered[numbered.len() - 1 - index].clone())
    };
    let renumbered = |expr: &Expr| expr.substitute(&|name| renamed(name).map(Expr::Sym)).pruned();
    (
        steps.iter().map(|(name, step)| (renamed(name).unwrap_or(name.clone()), renumbered(step))).collect(),
        renumbered(&formula),
    )
}

/// Brackets again each meaningful sum that has been merged into a longer one.
fn regrouped(formula: &Expr, meaningful: &[(Name, Expr)]) -> Expr {
    let inside = formula.map_children(&mut |child| regrouped(child, meaningful));
    let Expr::Add(mut terms) = inside else { return inside };
    for sum in meaningful.iter().map(|(_, known)| known).filter(|known| known.terms().len() > 1 && known.size() > 12) {
        let count = sum.terms().len();
        if let Some(start) = terms.windows(count).position(|run| run == sum.terms()).filter(|_| count < terms.len()) {
            terms.splice(start..start + count, [sum.clone()]);
        }
    }
    Expr::Add(terms)
}
