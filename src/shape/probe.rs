//! A point that is moved about an outline, and knows which parts cover it.

use super::coverage::{Fault, FaultKind};
use super::neighbours::Neighbours;
use super::{Outline, Point};
use crate::algebra::budget;

pub struct Probe<'a> {
    outline: &'a Outline,
    neighbours: &'a Neighbours<'a>,
    place: Option<Point>,
    /// How often each leaf covers the place.
    times: Vec<i32>,
    added_less_cut: i32,
    /// How many leaves cover it twice, or inside out.
    twisted: i32,
}

fn is_twisted(times: i32) -> bool {
    !(0..=1).contains(&times)
}

impl<'a> Probe<'a> {
    pub fn new(outline: &'a Outline, neighbours: &'a Neighbours) -> Probe<'a> {
        Probe { outline, neighbours, place: None, times: vec![0; outline.leaves.len()], added_less_cut: 0, twisted: 0 }
    }

    /// Whether there is material at `place`. `own` says whether the leaf `beside` covers it, where that is known.
    pub fn visit(&mut self, place: Point, beside: usize, own: Option<bool>) -> Result<bool, Fault> {
        let (outline, neighbours, mut tried) = (self.outline, self.neighbours, 0);
        let before = self.place.replace(place).filter(|_| outline.is_crowded());
        let update = |probe: &mut Probe, leaf: usize| {
            probe.set(leaf, own.filter(|_| leaf == beside).map_or_else(|| outline.covers(leaf, place), i32::from))
        };
        // Only a part whose edge was passed on the way can have changed.
        if let Some(before) = before {
            update(self, beside);
            let mut last = beside;
            neighbours.across([before, place], &mut |segment| {
                let leaf = outline.segments[segment].leaf;
                if leaf != beside && std::mem::replace(&mut last, leaf) != leaf {
                    update(self, leaf);
                    tried += 1;
                }
            });
        }
        // A fault is believed only once every part has been asked.
        if before.is_none() || self.fault().is_some() {
            (0..outline.leaves.len()).for_each(|leaf| update(self, leaf));
            tried += outline.leaves.len() / 4;
        }
        budget::spend(tried / 8);
        let Some(kind) = self.fault() else { return Ok(self.added_less_cut == 1) };
        let covering = (0..self.times.len()).filter(|leaf| self.times[*leaf] != 0).collect();
        let beside = self.times.iter().position(|times| is_twisted(*times)).unwrap_or(beside);
        Err(Fault { kind, place, covering, beside })
    }

    fn set(&mut self, leaf: usize, times: i32) {
        let before = std::mem::replace(&mut self.times[leaf], times);
        self.added_less_cut += (times - before) * self.outline.leaves[leaf].sign();
        self.twisted += i32::from(is_twisted(times)) - i32::from(is_twisted(before));
    }

    fn fault(&self) -> Option<FaultKind> {
        match self.added_less_cut {
            _ if self.twisted > 0 => Some(FaultKind::SelfCrossing),
            0 | 1 => None,
            2.. => Some(FaultKind::Overlap),
            _ => Some(FaultKind::Hole),
        }
    }
}
