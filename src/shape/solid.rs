//! The tree of parts, and their exact moments.

use super::{Coord, Definition, Edge, Inertia, Moment, Pose, Primitive, Value};
use crate::algebra::{Domain, Exact};
use crate::syntax::Span;
use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

/// A shape in its own axes. Each moment is worked out when it is first asked for.
pub struct Solid {
    pub body: Body,
    /// The built-in or used shape that it is, and its arguments.
    pub call: Option<(Arc<Definition>, Vec<Value>)>,
    pub leaf_count: usize,
    moments: [[OnceCell<Exact>; 3]; 3],
    edges: OnceCell<Vec<Edge>>,
}

pub enum Body {
    Primitive(Primitive),
    Group(Vec<Part>),
}

pub struct Part {
    pub placed: Placed,
    /// How it was written, for quadrature.
    pub rotation: Option<Value>,
    pub position: Option<[Value; 2]>,
    pub centred: bool,
}

#[derive(Clone)]
pub struct Placed {
    pub solid: Rc<Solid>,
    pub pose: Pose,
    pub cut: bool,
    pub label: Option<String>,
    /// Of the outermost statement that it comes from.
    pub span: Span,
}

impl Solid {
    pub fn new(body: Body, call: Option<(Arc<Definition>, Vec<Value>)>) -> Rc<Solid> {
        let leaf_count = if let Body::Group(parts) = &body {
            parts.iter().map(|part| part.placed.solid.leaf_count).sum()
        } else {
            1
        };
        Rc::new(Solid { body, call, leaf_count, moments: Default::default(), edges: OnceCell::new() })
    }

    pub fn primitive(&self) -> Option<&Primitive> {
        if let Body::Primitive(primitive) = &self.body { Some(primitive) } else { None }
    }

    pub fn parts(&self) -> &[Part] {
        if let Body::Group(parts) = &self.body { parts } else { &[] }
    }

    /// Of a primitive.
    pub fn edges(&self, domain: &Domain) -> &[Edge] {
        self.edges.get_or_init(|| self.primitive().map(|primitive| primitive.edges(domain)).unwrap_or_default())
    }

    pub fn moment(&self, domain: &Domain, moment: Moment) -> Exact {
        let work_out = || match &self.body {
            Body::Primitive(primitive) => primitive.moment(domain, moment),
            Body::Group(parts) => {
                parts.iter().map(|part| part.placed.moment(domain, moment).negated_if(part.placed.cut)).sum()
            }
        };
        self.moments[usize::from(moment.0[0])][usize::from(moment.0[1])].get_or_init(work_out).clone()
    }

    pub fn area(&self, domain: &Domain) -> Exact {
        self.moment(domain, Moment::AREA)
    }

    pub fn centroid(&self, domain: &Domain, coord: Coord) -> Exact {
        self.moment(domain, Moment::of(coord, 1)) / self.area(domain)
    }

    pub fn central(&self, domain: &Domain, inertia: Inertia) -> Exact {
        inertia.moments().into_iter().map(|moment| self.central_moment(domain, moment)).sum()
    }

    fn central_moment(&self, domain: &Domain, moment: Moment) -> Exact {
        match moment.factors()[..] {
            [u, v] => self.moment(domain, moment) - self.moment(domain, Moment::of(u, 1)) * self.centroid(domain, v),
            _ => Exact::zero(),
        }
    }
}

impl Placed {
    /// Positive for a hole too, as are the others.
    pub fn moment(&self, domain: &Domain, moment: Moment) -> Exact {
        self.pose.moment(moment, &|own| self.solid.moment(domain, own))
    }

    pub fn centroid(&self, domain: &Domain, coord: Coord) -> Exact {
        self.pose.moment(Moment::of(coord, 1), &|own| {
            own.factors().first().map_or(Exact::int(1), |c| self.solid.centroid(domain, *c))
        })
    }

    pub fn central(&self, domain: &Domain, inertia: Inertia) -> Exact {
        let turned = Pose { offset: Default::default(), ..self.pose.clone() };
        inertia
            .moments()
            .into_iter()
            .map(|moment| turned.moment(moment, &|own| self.solid.central_moment(domain, own)))
            .sum()
    }

    pub fn edges(&self, domain: &Domain) -> Vec<Edge> {
        let reversed = self.pose.is_mirrored() != self.cut;
        self.solid.edges(domain).iter().map(|edge| edge.placed(&self.pose).reversed_if(reversed)).collect()
    }

    /// What it is called in a table or a message.
    pub fn name(&self) -> String {
        let kind = || match (&self.solid.call, self.solid.primitive()) {
            (Some((definition, _)), _) => definition.name.replace('_', " "),
            (_, Some(Primitive::Polygon(_))) => "polygon".into(),
            _ => "region".to_string(),
        };
        self.label.clone().unwrap_or_else(kind)
    }

    /// Its parts where they end up, and theirs in turn, down to those that are to be kept whole.
    pub fn opened(&self, domain: &Domain, keep_whole: &dyn Fn(&Solid) -> bool) -> Vec<Placed> {
        let parts = self.solid.parts();
        let is_outermost = self.solid.call.is_none();
        let open = |part: &Part| {
            let inner = &part.placed;
            let label = match (&self.label, &inner.label) {
                _ if is_outermost => inner.label.clone(),
                _ if parts.len() == 1 => Some(self.name()),
                (Some(outer), _) => Some(format!("{outer} {}", inner.name())),
                (None, own) => own.clone(),
            };
            let span = if is_outermost { &inner.span } else { &self.span }.clone();
            let placed = Placed {
                solid: inner.solid.clone(),
                pose: self.pose.of(domain, &inner.pose),
                cut: self.cut != inner.cut,
                label,
                span,
            };
            if placed.solid.primitive().is_some() || keep_whole(&placed.solid) {
                vec![placed]
            } else {
                placed.opened(domain, keep_whole)
            }
        };
        parts.iter().flat_map(open).collect()
    }
}
