//! `steiner list`.

use super::{Status, output};
use crate::shape::{builtin, signature};
use crate::syntax::Error;

pub fn list() -> Result<Status, Error> {
    let shapes = builtin::names().filter_map(builtin::named);
    output::print(&shapes.map(|shape| format!("{:<40}{}\n", signature(&shape), shape.title())).collect::<String>())
        .map(|()| Status::Done)
}
