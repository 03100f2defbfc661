//! Second moments about named lines.

use super::relations::PARALLEL_AXIS;
use super::sheet::{Known, Sheet, WHOLE, Working};
use crate::math::{Expr, Func, Name, Scalar, prose};
use crate::shape::{About, Coord, Inertia, Method, Quantity};
use crate::syntax::Outcome;

impl Sheet<'_> {
    /// A moment about an axis as drawn goes by that axis's name, where it has one and was not asked for otherwise.
    pub fn as_named(&self, subject: usize, quantity: Quantity) -> Quantity {
        let Quantity::Second(About::Origin(Inertia::Square(coord))) = quantity else { return quantity };
        let is_it =
            |axis: &&crate::shape::Axis| axis.level().is_some_and(|(own, level)| own == coord && level.is_zero());
        let axis = self
            .section
            .axes
            .iter()
            .find(is_it)
            .filter(|_| subject == WHOLE && !self.is_wanted(&quantity) && !self.is_composite());
        axis.map_or(quantity, |axis| Quantity::Second(About::Axis(axis.name.clone())))
    }

    pub(super) fn about_axis(&mut self, name: &Name, is_integrated: bool) -> Outcome<Known> {
        let (quantity, axis) = (Quantity::Second(About::Axis(name.clone())), self.section.axis(name));
        let Some((coord, level)) = axis.level() else { return self.about_sloping_axis(name) };
        let (inertia, label) = (Inertia::Square(coord), name.to_string());
        if let Some(same) = self.known.get(&(WHOLE, Quantity::drawn(inertia))).cloned().filter(|_| level.is_zero()) {
            return Ok(self.state(
                WHOLE,
                &quantity,
                prose!(label, " is the ", &coord.other().name(), "-axis, so"),
                same.symbol(),
            ));
        }
        let has_central = self.known.contains_key(&(WHOLE, Quantity::central(inertia)));
        let is_through_centroid =
            self.is_symmetric(WHOLE, coord) && self.section.whole.centroid(self.domain, coord) == level;
        if is_integrated
            && !(has_central && is_through_centroid)
            && (level.is_zero() || self.route_method == Some(Method::Direct))
        {
            return self.about_line(WHOLE, &quantity, coord, &level);
        }
        if self.is_composite() && !has_central {
            return self.parts_about(&quantity, inertia, Some(coord.point(level, Default::default())));
        }
        let centroid = self.need(&Quantity::Centroid(coord))?;
        let (area, central) = (self.need(&Quantity::Area)?, self.need(&Quantity::central(inertia))?);
        if centroid.exact.as_ref() == Some(&level) {
            return Ok(self.state(
                WHOLE,
                &quantity,
                prose!(label, " passes through the centroid, so"),
                central.symbol(),
            ));
        }
        let beyond = self.domain.value_at_reference(&level) > centroid.general.at(&self.domain.reference()).mid();
        let arm =
            if beyond { self.constant(&level) - centroid.symbol() } else { centroid.symbol() - self.constant(&level) };
        let words = prose!(
            label,
            " is parallel to the centroidal ",
            &coord.other().name(),
            "-axis. By the ",
            PARALLEL_AXIS,
            ","
        );
        Ok(self.state(WHOLE, &quantity, words, central.symbol() + area.symbol() * arm.powi(2)))
    }

    fn about_sloping_axis(&mut self, name: &Name) -> Outcome<Known> {
        let (axis, label) = (self.section.axis(name), name.to_string());
        let [area, x, y] =
            [Quantity::Area, Quantity::Centroid(Coord::X), Quantity::Centroid(Coord::Y)].map(|q| self.need(&q));
        let [xx, yy, xy] = [Inertia::Square(Coord::Y), Inertia::Square(Coord::X), Inertia::Product]
            .map(|i| self.need(&Quantity::central(i)));
        let (area, x, y, xx, yy, xy) = (area?, x?, y?, xx?, yy?, xy?);
        let working = self.begin(WHOLE, &Quantity::Second(About::Axis(name.clone())));
        // The line runs along (run, rise).
        let backwards = self.domain.value_at_reference(&axis.normal[1]) < 0.0;
        let scale = self.domain.scope().abs(&axis.normal[0].common_denominator(&axis.normal[1])).negated_if(backwards);
        let (run, rise, distance) = (&axis.normal[1] * &scale, -&axis.normal[0] * &scale, &axis.distance * &scale);
        let length = Func::Sqrt.of(self.tidy(&(run.powi(2) + rise.powi(2))));
        let helper = |letter: &str| Working::new(&self.domain.fresh(&[&format!("{letter}_{name}")], &[]), WHOLE);
        let (cos, sin, arm) = (helper("c"), helper("s"), helper("h"));
        self.say(prose!(
            label.clone(),
            " slopes. The cosine and the sine of its angle from the ",
            &Coord::X.name(),
            "-axis are"
        ));
        let cos = self.relate(cos, -1, self.constant(&run) / length.clone()).symbol();
        let sin = self.relate(sin, -1, self.constant(&rise) / length.clone()).symbol();
        self.say(prose!("The centroid's distance from ", label, ", measured square to it, is"));
        let offset =
            (self.constant(&run) * y.symbol() + self.constant(&-rise) * x.symbol() + self.constant(&-distance))
                .pruned();
        let arm = self.relate(arm, 1, offset / length);
        self.say(prose!(
            "The rotation formula gives the moment about a parallel line through the centroid, and the ",
            PARALLEL_AXIS,
            " adds the last term:"
        ));
        let turned = xx.symbol() * cos.clone().powi(2) + yy.symbol() * sin.clone().powi(2)
            - Expr::product([Expr::int(2), xy.symbol(), sin, cos]);
        Ok(self.relate(working, 4, turned + area.symbol() * arm.symbol().powi(2)))
    }
}
