//! A composite's area and centroid, from the table of its parts.

use super::sheet::{Known, Sheet, WHOLE};
use super::{Block, Claim, Table};
use crate::algebra::Exact;
use crate::math::{Expr, Prose, Statement, prose};
use crate::shape::{About, Coord, Inertia, Moment, Quantity};
use crate::syntax::Outcome;

/// A sum of more terms than this stays in its table.
pub const MAX_TERMS: usize = 8;
/// With more parts of their own kind than this, their results are given without the integrals.
const MAX_DERIVED: usize = 6;

/// Equal terms counted once and multiplied.
pub fn counted(terms: impl IntoIterator<Item = Expr>) -> Vec<Expr> {
    let (mut groups, mut index): (Vec<(Expr, i64)>, foldhash::HashMap<Expr, usize>) = Default::default();
    for term in terms.into_iter().filter(|term| !term.is_zero()) {
        let at = *index.entry(term.clone()).or_insert(groups.len());
        match groups.get_mut(at) {
            Some((_, count)) => *count += 1,
            None => groups.push((term, 1)),
        }
    }
    let multiplied = |(term, count): (Expr, i64)| match term.split_sign() {
        _ if count == 1 => term,
        (negative, magnitude) if matches!(magnitude, Expr::Div(..)) => {
            Expr::Times(vec![Expr::int(count), magnitude.clone()]).negated_if(negative)
        }
        (negative, magnitude) => Expr::Mul(vec![Expr::int(count), magnitude.clone()]).negated_if(negative),
    };
    groups.into_iter().map(multiplied).collect()
}

impl Sheet<'_> {
    /// A part's area or own moment in its own axes: quoted if it is standard, and otherwise derived on the page.
    pub fn own(&mut self, piece: usize, inertia: Option<Inertia>) -> Outcome<Expr> {
        let solid = self.pieces[piece].solid.clone();
        if let Some(quoted) = self.standards.quoted(self.section, &solid, inertia) {
            return Ok(quoted);
        }
        if self.is_derived_here(piece) {
            let subject = self.own_subject(piece);
            return Ok(self.need_of(subject, &inertia.map_or(Quantity::Area, Quantity::central))?.brief);
        }
        Ok(self.show(&inertia.map_or_else(|| solid.area(self.domain), |inertia| solid.central(self.domain, inertia))))
    }

    fn is_derived_here(&self, piece: usize) -> bool {
        let is_bare = |piece: &crate::shape::Placed| piece.solid.primitive().is_some();
        is_bare(&self.pieces[piece]) && self.pieces.iter().filter(|other| is_bare(other)).nth(MAX_DERIVED).is_none()
    }

    pub fn signed_moment(&self, piece: usize, moment: Moment) -> Exact {
        let placed = &self.pieces[piece];
        placed.moment(self.domain, moment).negated_if(placed.cut)
    }

    pub fn heading_with_unit(&self, heading: &Expr, power: i32) -> Prose {
        match self.section.unit.filter(|_| self.domain.names().is_empty()) {
            Some(unit) => prose!(heading, format!(" ({})", crate::math::print::text::unit(unit, power))),
            None => heading.into(),
        }
    }

    pub fn part_label(&self, piece: usize) -> Prose {
        let placed = &self.pieces[piece];
        prose!(format!(
            "{} {}{}",
            piece + 1,
            placed.name(),
            if placed.cut && placed.name() != "hole" { " (cut)" } else { "" }
        ))
    }

    /// Whether anything asked for depends on where the parts are along `coord`.
    fn involves(&self, coord: Coord) -> bool {
        self.wanted.iter().any(|wanted| match &wanted.quantity {
            Quantity::Area => false,
            Quantity::First(own) | Quantity::Centroid(own) | Quantity::Modulus(own, _) => *own == coord,
            Quantity::Second(about) | Quantity::Gyration(about) => match about {
                About::Centroid(Inertia::Square(own)) | About::Origin(Inertia::Square(own)) => *own == coord,
                About::Axis(name) => self.section.axis(name).level().is_none_or(|(own, _)| own == coord),
                _ => true,
            },
            _ => true,
        })
    }

    pub fn parts_table(&mut self) -> Outcome<()> {
        if std::mem::replace(&mut self.has_parts_table, true) {
            return Ok(());
        }
        let (count, mut coords) = (self.pieces.len(), Coord::BOTH.to_vec());
        coords.retain(|coord| self.involves(*coord) && !self.is_symmetric(WHOLE, *coord));
        let areas: Vec<Expr> = (0..count).map(|piece| self.own(piece, None)).collect::<Outcome<_>>()?;
        for (piece, coord) in (0..count).flat_map(|piece| coords.iter().map(move |coord| (piece, *coord))) {
            let pose = self.pieces[piece].pose.clone();
            for own in Coord::BOTH
                .into_iter()
                .filter(|own| self.is_derived_here(piece) && !pose.matrix[coord][*own].is_zero())
                .collect::<Vec<_>>()
            {
                let subject = self.own_subject(piece);
                self.need_of(subject, &Quantity::Centroid(own))?;
            }
        }
        self.begin(WHOLE, &Quantity::Area);
        let area = Expr::from(&self.family(&["A", "a"])("i"));
        let places = Prose::list(coords.iter().map(|coord| Expr::from(&self.family(&[coord.letter()])("i"))));
        self.say(prose!(
            "Split the shape into numbered parts. Each has area ",
            &area,
            if coords.is_empty() { Prose::default() } else { prose!(" and its own centroid at ", places) },
            "."
        ));
        if self.pieces.iter().any(|piece| piece.cut) {
            self.say(prose!("A part that is cut away counts as a negative area."));
        }
        let mut table = Table {
            headers: vec![prose!("part"), self.heading_with_unit(&area, 2)],
            meanings: vec![None, Some(area.clone())],
            rows: Vec::new(),
            has_totals: true,
        };
        for (piece, written) in areas.into_iter().enumerate() {
            let (written, value) =
                (written.negated_if(self.pieces[piece].cut), self.show(&self.signed_moment(piece, Moment::AREA)));
            let cell = if written == value {
                value.into()
            } else if value.has_symbols() {
                self.tidier.shortest([value, written]).into()
            } else {
                Statement::equation(written, value)
            };
            table.rows.push(vec![self.part_label(piece), cell.into()]);
        }
        let total = |sheet: &Self, moment: Moment| {
            if sheet.domain.names().is_empty() {
                prose!(sheet.show(&sheet.section.whole.moment(sheet.domain, moment)))
            } else {
                Prose::default()
            }
        };
        table.rows.push(vec![prose!("total"), total(self, Moment::AREA)]);
        for coord in coords {
            let (place, moment) = (Expr::from(&self.family(&[coord.letter()])("i")), Moment::of(coord, 1));
            table.headers.extend([
                self.heading_with_unit(&place, 1),
                self.heading_with_unit(&(area.clone() * place.clone()), 3),
            ]);
            table.meanings.extend([Some(place.clone()), Some(area.clone() * place)]);
            for piece in 0..count {
                let cells = [self.pieces[piece].centroid(self.domain, coord), self.signed_moment(piece, moment)];
                table.rows[piece].extend(cells.map(|value| prose!(self.show(&value))));
            }
            table.rows[count].extend([Prose::default(), total(self, moment)]);
        }
        if !self.domain.names().is_empty() {
            table.rows.pop();
            table.has_totals = false;
        }
        self.blocks.push(Block::Table(table));
        Ok(())
    }

    /// Σ of the parts' moments about a level, part by part and as one value.
    pub fn summed(&self, moment: Moment, level: &Exact) -> (Expr, Exact) {
        let term = |piece: usize| self.signed_moment(piece, moment) - level * self.signed_moment(piece, Moment::AREA);
        let terms: Vec<Exact> = (0..self.pieces.len()).map(term).collect();
        (Expr::sum(counted(terms.iter().map(|term| self.show(term)))), terms.into_iter().sum())
    }

    pub fn shortest_sum(&self, (by_parts, total): (Expr, Exact)) -> Expr {
        let tidied = (total.length() <= super::conclusion::MAX_TERMS_TO_TIDY || by_parts.has_rounded_numbers())
            .then(|| self.tidy(&total));
        self.tidier.shortest(tidied.into_iter().chain(Some(by_parts).filter(|form| !form.has_rounded_numbers())))
    }

    pub fn tallied(&mut self, quantity: &Quantity) -> Outcome<Known> {
        self.parts_table()?;
        let area = Expr::from(&self.family(&["A", "a"])("i"));
        let (Quantity::First(coord) | Quantity::Centroid(coord)) = quantity else {
            let (mut working, (by_parts, total)) =
                (self.begin(WHOLE, quantity), self.summed(Moment::AREA, &Exact::zero()));
            working.line(area.summed());
            working
                .lines
                .extend(Some(by_parts.clone()).filter(|sum| sum.terms().len() <= MAX_TERMS || sum.has_symbols()));
            let form = self.shortest_sum((by_parts, total.clone()));
            return Ok(self.conclude(working, 2, Some(total), vec![form]));
        };
        let (whole, first) = (self.need(&Quantity::Area)?, self.known.get(&(WHOLE, Quantity::First(*coord))).cloned());
        let (place, moment) = (self.family(&[coord.letter()])("i"), Moment::of(*coord, 1));
        let places =
            (0..self.pieces.len()).map(|piece| self.pieces[piece].centroid(self.domain, *coord).to_expr()).collect();
        let (mut working, (by_parts, total)) = (self.begin(WHOLE, quantity), self.summed(moment, &Exact::zero()));
        self.blocks.push(Block::Claim(Claim::Column(place.clone(), places)));
        let (sum, form) =
            ((area.clone() * Expr::from(&place)).summed(), self.shortest_sum((by_parts.clone(), total.clone())));
        if matches!(quantity, Quantity::First(_)) {
            working.line(sum);
            working.lines.extend(Some(by_parts).filter(|sum| sum.terms().len() <= MAX_TERMS || sum.has_symbols()));
            return Ok(self.conclude(working, 3, Some(total), vec![form]));
        }
        self.say(prose!("Taking moments about the ", &coord.other().name(), "-axis,"));
        working.line(first.as_ref().map_or(sum / area.summed(), |first| first.symbol() / whole.symbol()));
        working.line(
            first.map_or_else(
                || if total.symbols().is_empty() { self.show(&total) } else { by_parts },
                |first| first.brief,
            ) / whole.brief.clone(),
        );
        let mut forms = vec![form / whole.general.clone()];
        // Measured from an edge, the fraction is often shorter.
        for level in self.edge_levels(*coord).iter().filter(|level| !level.is_zero() && !total.symbols().is_empty()) {
            let (by_parts, from_edge) = self.summed(moment, level);
            let alone = (from_edge.length() < 24)
                .then(|| self.tidy(&(&from_edge / self.section.whole.moment(self.domain, Moment::AREA))));
            forms.push(
                self.tidy(level)
                    + alone.unwrap_or_else(|| self.shortest_sum((by_parts, from_edge)) / whole.general.clone()),
            );
        }
        Ok(self.conclude(working, 1, Some(total / self.section.whole.moment(self.domain, Moment::AREA)), forms))
    }

    /// The lowest and the highest corner, at the reference values.
    pub fn edge_levels(&self, coord: Coord) -> Vec<Exact> {
        let leaves = self
            .section
            .leaves
            .iter()
            .filter(|leaf| !leaf.cut && self.section.leaves.len() <= 40 && !self.domain.names().is_empty());
        let corners = leaves.flat_map(|leaf| leaf.edges(self.domain)).filter_map(|edge| {
            if let crate::shape::Edge::Line([start, _]) = edge { Some(start[coord].clone()) } else { None }
        });
        let mut levels: Vec<(f64, Exact)> =
            corners.map(|level| (self.domain.value_at_reference(&level), level)).collect();
        levels.sort_by(|a, b| a.0.total_cmp(&b.0));
        levels
            .first()
            .into_iter()
            .chain(levels.last())
            .map(|(_, level)| level.clone())
            .filter(|level| level.length() <= 3)
            .collect()
    }
}
