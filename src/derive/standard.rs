//! The rows of a composite's table, and the results that are quoted for standard parts.

use crate::algebra::Tidier;
use crate::math::{Expr, Name};
use crate::shape::{Definition, Inertia, Placed, Section, Solid};
use foldhash::HashMap;
use std::sync::Arc;

/// A shape is quoted whole if it is one area as drawn, or has one size only, as a fillet does.
fn is_standard(solid: &Solid) -> bool {
    let is_plain =
        matches!(solid.parts(), [only] if only.placed.solid.primitive().is_some() && only.placed.pose.is_identity());
    solid.call.as_ref().is_some_and(|(definition, _)| is_plain || definition.symbols.len() == 1)
}

pub fn pieces(section: &Section) -> Vec<Placed> {
    let mut pieces = section.whole.opened(&section.domain, &is_standard);
    // A lone part is what the page is about, so it is derived and not quoted.
    while let [only] = &pieces[..]
        && only.solid.primitive().is_none()
    {
        pieces = only.opened(&section.domain, &is_standard);
    }
    pieces
}

/// General results of built-in and used shapes, derived when first quoted.
#[derive(Default)]
pub struct Standards {
    sections: HashMap<*const Definition, Option<Section>>,
    formulas: HashMap<(*const Definition, Option<Inertia>), Option<Expr>>,
}

impl Standards {
    /// The area, or a centroidal moment, in the shape's own symbols.
    pub fn general(&mut self, definition: &Arc<Definition>, inertia: Option<Inertia>) -> Option<Expr> {
        let section =
            self.sections.entry(Arc::as_ptr(definition)).or_insert_with(|| Section::unchecked(definition, &[]).ok());
        let derive = || {
            let (section, domain) = section.as_ref().map(|section| (section, &section.domain))?;
            let exact = inertia.map_or_else(
                || section.whole.solid.area(domain),
                |inertia| section.whole.solid.central(domain, inertia),
            );
            Some(Tidier::new(domain, &section.lengths).tidy(&exact))
                .filter(|formula| formula.is_closed_form() && !domain.is_pinned())
        };
        self.formulas.entry((Arc::as_ptr(definition), inertia)).or_insert_with(derive).clone()
    }

    /// That result with a part's arguments put in, if it holds for them.
    pub fn quoted(&mut self, section: &Section, solid: &Solid, inertia: Option<Inertia>) -> Option<Expr> {
        let (definition, arguments) = solid.call.as_ref()?;
        let (general, domain) = (self.general(definition, inertia)?, &section.domain);
        let argument = |name: &Name| {
            definition.symbols.iter().position(|symbol| symbol.name == *name).map(|index| &arguments[index])
        };
        // A used file may be in another unit, or its formula may have conditions that these arguments do not meet.
        if !definition.is_builtin {
            let exact = inertia.map_or_else(|| solid.area(domain), |inertia| solid.central(domain, inertia));
            domain
                .scope()
                .exact_with(&general, &|name| Some(argument(name)?.exact.clone()))
                .ok()
                .filter(|found| found.equals(&exact))?;
        }
        Some(general.substitute(&|name| Some(argument(name)?.shown.pruned())))
    }
}
