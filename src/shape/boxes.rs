//! A tree of bounding boxes, for finding what lies near what without trying every pair.

use super::Point;

#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub low: Point,
    pub high: Point,
}

impl Bounds {
    pub fn of(points: impl IntoIterator<Item = Point>) -> Bounds {
        let empty = Bounds { low: [f64::INFINITY; 2], high: [f64::NEG_INFINITY; 2] };
        points.into_iter().fold(empty, |all, p| Bounds {
            low: [0, 1].map(|i| all.low[i].min(p[i])),
            high: [0, 1].map(|i| all.high[i].max(p[i])),
        })
    }

    pub fn around(all: impl IntoIterator<Item = Bounds>) -> Bounds {
        Bounds::of(all.into_iter().flat_map(|bounds| [bounds.low, bounds.high]))
    }

    pub fn grown(self, by: f64) -> Bounds {
        Bounds { low: self.low.map(|v| v - by), high: self.high.map(|v| v + by) }
    }

    pub fn meets(&self, other: &Bounds) -> bool {
        (0..2).all(|i| self.low[i] <= other.high[i] && other.low[i] <= self.high[i])
    }

    pub fn extent(&self, axis: usize) -> f64 {
        self.high[axis] - self.low[axis]
    }

    pub fn size(&self) -> f64 {
        self.extent(0).max(self.extent(1))
    }

    pub fn centre(&self) -> Point {
        [0, 1].map(|i| (self.low[i] + self.high[i]) / 2.0)
    }

    /// Whether the line through two points comes within `margin` of the box.
    pub fn is_near_line(&self, [a, b]: [Point; 2], margin: f64) -> bool {
        let (along, centre) = ([b[0] - a[0], b[1] - a[1]], self.centre());
        let reach = (along[1].abs() * self.extent(0) + along[0].abs() * self.extent(1)) / 2.0
            + margin * (along[0].abs() + along[1].abs());
        (along[0] * (centre[1] - a[1]) - along[1] * (centre[0] - a[0])).abs() <= reach
    }
}

/// Each box has a summary `S` of what is in it.
pub enum Tree<S = ()> {
    Item(usize),
    Boxes(Vec<(Bounds, S, Tree<S>)>),
}

impl<S> Tree<S> {
    pub fn summarised(boxes: impl IntoIterator<Item = Bounds>, summary: &impl Fn(&[(Bounds, usize)]) -> S) -> Tree<S> {
        Tree::of(&mut boxes.into_iter().zip(0..).collect::<Vec<_>>(), summary)
    }

    fn of(items: &mut [(Bounds, usize)], summary: &impl Fn(&[(Bounds, usize)]) -> S) -> Tree<S> {
        let spread = Bounds::of(items.iter().map(|(bounds, _)| bounds.centre()));
        let axis = usize::from(spread.extent(1) > spread.extent(0));
        let order = |a: &(Bounds, usize), b: &(Bounds, usize)| a.0.centre()[axis].total_cmp(&b.0.centre()[axis]);
        let share = if items.len() <= 8 { 1 } else { items.len().div_ceil(2) };
        if share > 1 {
            items.select_nth_unstable_by(share, order);
        }
        let boxed = |items: &mut [(Bounds, usize)]| {
            let inside = if let [(_, only)] = items { Tree::Item(*only) } else { Tree::of(items, summary) };
            (Bounds::around(items.iter().map(|(bounds, _)| *bounds)), summary(items), inside)
        };
        Tree::Boxes(items.chunks_mut(share).map(boxed).collect())
    }

    /// Visits each item that passes `test`, which any box around it must pass too.
    pub fn search(&self, test: &impl Fn(&Bounds, &S) -> bool, visit: &mut impl FnMut(usize)) {
        match self {
            Tree::Item(index) => visit(*index),
            Tree::Boxes(boxes) => {
                let passing = boxes.iter().filter(|(bounds, summary, _)| test(bounds, summary));
                passing.for_each(|(.., inside)| inside.search(test, visit))
            }
        }
    }
}
