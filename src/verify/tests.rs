use super::verify;
use crate::derive::{Block, Derivation, Evidence, derive};
use crate::math::{Expr, Inline};
use crate::shape::{Request, Section, builtin};

fn derived(name: &str, request: Request) -> (Section, Derivation, Evidence) {
    let definition = builtin::named(name).unwrap();
    let section = Section::new(&definition, &request.settings).unwrap();
    let (derivation, evidence) = derive(&section, &request.wanted(&definition).unwrap()).unwrap();
    verify(&section, &derivation, &evidence).unwrap();
    (section, derivation, evidence)
}

/// Every piece of mathematics in a block that makes a claim.
fn claims(block: &mut Block) -> Vec<&mut Expr> {
    fn of_inline(inline: &mut Inline, in_table: bool) -> Option<&mut Expr> {
        match inline {
            Inline::Math(statement) if in_table => Some(&mut statement.first),
            Inline::Identity(statement) | Inline::Substitution(statement, _) => Some(&mut statement.rest[0].1),
            Inline::Antiderivative(_, _, integral) => Some(integral),
            _ => None,
        }
    }
    match block {
        Block::Chain(chain) => chain.lines.iter_mut().map(|(_, line)| line).collect(),
        Block::Paragraph(prose) => prose.0.iter_mut().filter_map(|inline| of_inline(inline, false)).collect(),
        Block::Table(table) if !table.meanings.is_empty() => table
            .rows
            .iter_mut()
            .flatten()
            .flat_map(|cell| &mut cell.0)
            .filter_map(|inline| of_inline(inline, true))
            .collect(),
        _ => Vec::new(),
    }
}

#[test]
fn any_one_spoilt_step_is_caught() {
    let with_values =
        ["b=85", "d=125", "t=10"].iter().fold(Request::default().find("all"), |request, setting| request.set(setting));
    let pages = [
        ("right_triangle", Request::default()),
        ("sector", Request::default()),
        ("segment", Request::default()),
        ("t_section", Request::default()),
        ("l_section", with_values),
    ];
    let mut caught = 0;
    for (name, request) in pages {
        let (section, derivation, evidence) = derived(name, request);
        for block in 0..derivation.blocks.len() {
            for line in 0..claims(&mut derivation.blocks[block].clone()).len() {
                let mut spoilt = derivation.clone();
                let target = claims(&mut spoilt.blocks[block]).swap_remove(line);
                let before = target.clone();
                *target = if before.is_zero() { Expr::ONE } else { Expr::int(101) / Expr::int(100) * before.clone() };
                assert!(
                    verify(&section, &spoilt, &evidence).is_err_and(|error| error.is_internal()),
                    "{name}: {before}"
                );
                caught += 1;
            }
        }
    }
    assert!(caught > 200, "only {caught} steps were tried");
}

#[test]
fn a_result_that_holds_only_at_the_given_values_is_caught() {
    let (section, mut derivation, evidence) = derived("rectangle", Request::default().find("A").set("b=3").set("d=3"));
    derivation.answers[0].general = Expr::sym("b").powi(2);
    assert!(verify(&section, &derivation, &evidence).is_err());
}
