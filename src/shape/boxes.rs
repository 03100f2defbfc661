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

pub enum Tree {
    Items(Vec<(Bounds, usize)>),
    Halves(Box<[(Bounds, Tree); 2]>),
}

impl Tree {
    pub fn new(boxes: impl IntoIterator<Item = Bounds>) -> Tree {
        Tree::of(&mut boxes.into_iter().zip(0..).collect::<Vec<_>>())
    }

    fn of(items: &mut [(Bounds, usize)]) -> Tree {
        if items.len() <= 8 {
            return Tree::Items(items.to_vec());
        }
        let spread = Bounds::of(items.iter().map(|(bounds, _)| bounds.centre()));
        let (axis, middle) = (usize::from(spread.extent(1) > spread.extent(0)), items.len() / 2);
        items.select_nth_unstable_by(middle, |a, b| a.0.centre()[axis].total_cmp(&b.0.centre()[axis]));
        let (first, second) = items.split_at_mut(middle);
        Tree::Halves(Box::new(
            [first, second].map(|half| (Bounds::around(half.iter().map(|(bounds, _)| *bounds)), Tree::of(half))),
        ))
    }

    /// Visits each item whose box passes `test`, which any box around it must pass too.
    pub fn search(&self, test: &impl Fn(&Bounds) -> bool, visit: &mut impl FnMut(usize)) {
        match self {
            Tree::Items(items) => items.iter().filter(|(bounds, _)| test(bounds)).for_each(|(_, index)| visit(*index)),
            Tree::Halves(halves) => {
                halves.iter().filter(|(bounds, _)| test(bounds)).for_each(|(_, half)| half.search(test, visit))
            }
        }
    }
}
