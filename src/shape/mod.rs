//! The resolved shape: its symbols, its parts and their exact moments, its outline, and whether it is valid.

mod boxes;
mod build;
pub mod builtin;
mod conditions;
mod coverage;
mod definedness;
mod definition;
mod extremes;
mod measure;
mod outline;
mod pose;
mod primitive;
mod quantity;
mod request;
mod section;
mod solid;
mod strips;
mod sweep;
mod symbols;
mod symmetry;
mod value;

pub use boxes::Bounds;
pub use build::signature;
pub use definition::{Declared, Definition, Files};
pub use measure::Measure;
pub use outline::{Outline, Point, between, distance};
pub use pose::Pose;
pub use primitive::{Edge, Primitive, sides};
pub use quantity::{About, Coord, Inertia, Method, Moment, Quantity};
pub use request::{Request, Wanted};
pub use section::{Axis, Section, Survey, within_budget};
pub use solid::{Body, Placed, Solid};
pub use strips::strips;
pub use sweep::{Band, Layout, Sweep};
pub use symmetry::Symmetry;
pub use value::Value;
