//! A shape and a request become a [`Derivation`]. One file a method.

mod axes;
mod composite;
mod conclusion;
mod element;
mod figure;

mod general_forms;
mod page;
mod placement;
mod polar;
mod polygon;
mod principal;
mod relations;
mod sheet;
mod single;
mod standard;
mod strips;
mod summary;
mod tally;
mod theorems;

pub use figure::{FONT_SIZE, Figure, Mark, Paint, Pen};
pub use page::{Answer, Block, Chain, Claim, Derivation, Evidence, Frame, Parameter, Table};
pub use standard::pieces;
pub use summary::value_with_unit;
pub use theorems::theorems;

use crate::algebra::Tidier;
use crate::shape::{Coord, Layout, Quantity, Section, Wanted};
use crate::syntax::Outcome;

/// Unverified: [`crate::verify`] has yet to see it.
pub fn derive(section: &Section, wanted: &[Wanted]) -> Outcome<(Derivation, Evidence)> {
    let tidier = Tidier::new(&section.domain, &section.lengths);
    let mut sheet = sheet::Sheet::new(section, &tidier, wanted);
    let mut order = Quantity::all(&section.definition.axis_names());
    // The strips that find the area find one coordinate of the centroid too, so that one comes first.
    if sheet.native_sweep(sheet::WHOLE).is_some_and(|sweep| sweep.layout == Layout::Strips(Coord::Y)) {
        order.sort_by_key(|quantity| {
            !matches!(quantity, Quantity::Area | Quantity::First(Coord::Y) | Quantity::Centroid(Coord::Y))
        });
    }
    let mut in_reading_order: Vec<&Wanted> = wanted.iter().collect();
    in_reading_order.sort_by_key(|w| order.iter().position(|quantity| *quantity == w.quantity));
    for next in in_reading_order {
        sheet.choose_methods(next)?;
        sheet.need(&next.quantity)?;
    }
    sheet.finish()
}
