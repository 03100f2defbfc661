//! Figures, drawn from the geometry as marks that any renderer can put on paper.

mod canvas;
mod dimensions;
mod elements;
mod mohr;
mod shape;
mod theorems;

use super::sheet::{Sheet, WHOLE};
use crate::math::Statement;
use crate::shape::Point;
pub use theorems::theorem_figures;

/// Of labels, in the figure's units, which are points.
pub const FONT_SIZE: f64 = 10.0;

#[derive(Clone, Debug)]
pub struct Figure {
    pub size: Point,
    /// With the origin at the bottom left.
    pub marks: Vec<Mark>,
    pub description: String,
}

#[derive(Clone, Debug)]
pub enum Mark {
    /// Filled where an odd number of loops enclose it.
    Area(Paint, Vec<Vec<Point>>),
    Line(Pen, Vec<Point>),
    /// Centred on the point.
    Label(Point, Statement),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Paint {
    Material,
    Hole,
    Element,
    Ink,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pen {
    Outline,
    Thin,
    /// A chain line, for an axis through the centroid.
    Centre,
    Dashed,
    Accent,
}

/// The figure at the head of the page, and the others, each with the block that it goes before.
pub fn figures(sheet: &Sheet) -> (Figure, Vec<(usize, Figure)>) {
    let scene = shape::Scene::new(sheet);
    let is_drawn = |subject: usize| subject == WHOLE || sheet.pieces.len() == 1;
    let mut elements: Vec<&(super::element::Element, usize)> = Vec::new();
    for entry in sheet.elements.iter().filter(|(element, _)| is_drawn(element.subject)) {
        if !elements
            .iter()
            .any(|(drawn, _)| drawn.sweep.layout == entry.0.sweep.layout && drawn.is_ring == entry.0.is_ring)
        {
            elements.push(entry);
        }
    }
    let mut others: Vec<(usize, Figure)> =
        elements.iter().skip(1).map(|(element, at)| (*at, scene.draw(Some(element), false))).collect();
    others.extend(sheet.mohr_at.zip(sheet.mohr_at.and_then(|_| mohr::circle(&scene.measure))));
    others.sort_by_key(|(at, _)| *at);
    (scene.draw(elements.first().map(|(element, _)| element), true), others)
}
