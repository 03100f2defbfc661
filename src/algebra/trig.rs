//! Trigonometric functions and their inverses. Sums and multiples of angles are opened up, so that
//! sin 2α and 2 sin α cos α are the same value.

use super::{Atom, Exact, Kind, Scope, Sign, Undefined};
use crate::math::{Func, Q, Scalar, Wide};
use std::f64::consts::PI;

/// A larger multiple of an angle is left closed.
const MAX_MULTIPLE: i64 = 12;

type CosSin = (Exact, Exact);

fn add_angles((c1, s1): &CosSin, (c2, s2): &CosSin) -> CosSin {
    (c1 * c2 - s1 * s2, s1 * c2 + c1 * s2)
}

fn closed(angle: &Exact) -> CosSin {
    (Exact::from(&Atom::call(Func::Cos, angle)), Exact::from(&Atom::call(Func::Sin, angle)))
}

fn of_multiple_of_pi(multiple: &Q) -> CosSin {
    let quarter_turns = (multiple + multiple).floor();
    let rest = multiple - &(&quarter_turns * &Q::HALF);
    let half_root = |n| Exact::atom_power(&Atom::new(Kind::Prime(Q::int(n))), &Q::HALF).over(2);
    let swapped = |(cos, sin): CosSin| (sin, cos);
    let (cos, sin) = match (&rest * &Q::int(12)).to_i64() {
        Some(0) => (Exact::int(1), Exact::zero()),
        Some(1) => add_angles(&of_multiple_of_pi(&Q::new(1, 4)), &of_multiple_of_pi(&Q::new(-1, 6))),
        Some(2) => (half_root(3), Exact::ratio(1, 2)),
        Some(3) => (half_root(2), half_root(2)),
        _ if rest > Q::new(1, 4) => swapped(of_multiple_of_pi(&(&Q::HALF - &rest))),
        _ => closed(&Exact::pi().scaled(&rest)),
    };
    let turns = (&quarter_turns / &Q::int(4)).floor();
    match (&quarter_turns - &(&turns * &Q::int(4))).to_i64() {
        Some(1) => (-sin, cos),
        Some(2) => (-cos, -sin),
        Some(3) => (sin, -cos),
        _ => (cos, sin),
    }
}

impl Scope<'_> {
    pub fn cos_sin(&self, angle: &Exact) -> CosSin {
        let terms = angle.terms().into_iter().map(|term| self.of_term(&term));
        terms.reduce(|a, b| add_angles(&a, &b)).unwrap_or_else(|| (Exact::int(1), Exact::zero()))
    }

    fn of_term(&self, term: &Exact) -> CosSin {
        if let Some(multiple) = (term / Exact::pi()).rational() {
            return of_multiple_of_pi(&multiple);
        }
        let coefficient = &term.numerator().terms()[0].1;
        let opens = |n: &i64| *n <= MAX_MULTIPLE && term.rational().is_none();
        let multiple = coefficient.numer().abs().to_i64().filter(opens).unwrap_or(1);
        let single = term.over(multiple).negated_if(coefficient.is_negative());
        let once = self.of_inverse(&single).unwrap_or_else(|| closed(&single));
        let (cos, sin) = (1..multiple).fold(once.clone(), |sum, _| add_angles(&sum, &once));
        (cos, sin.negated_if(coefficient.is_negative()))
    }

    fn of_inverse(&self, angle: &Exact) -> Option<CosSin> {
        let atom = angle.atoms().into_iter().find(|atom| Exact::from(atom) == *angle)?;
        let Kind::Call(func, arguments) = atom.kind() else { return None };
        let value = arguments[0].clone();
        let other_side = || self.sqrt(&(Exact::int(1) - value.powi(2))).ok();
        match func {
            Func::Asin => Some((other_side()?, value)),
            Func::Acos => Some((value.clone(), other_side()?)),
            Func::Atan => {
                let cos = self.sqrt(&(Exact::int(1) + value.powi(2))).ok()?.recip();
                Some((cos.clone(), cos * value))
            }
            _ => None,
        }
    }

    /// asin, acos or atan.
    pub fn inverse(&self, func: Func, value: &Exact) -> Result<Exact, Undefined> {
        if func != Func::Atan && self.sign(&(Exact::int(1) - value.powi(2))) == Some(Sign::Negative) {
            return Err(Undefined::BeyondOne);
        }
        if let Some(angle) = self.known_angle(func, value) {
            return Ok(angle);
        }
        let negative = self.sign(value) == Some(Sign::Negative);
        let angle = Exact::from(&Atom::call(func, &value.negated_if(negative))).negated_if(negative);
        Ok(if negative && func == Func::Acos { Exact::pi() + angle } else { angle })
    }

    /// Tries angles that the value's own atoms suggest, keeping one whose function is the value and which
    /// lies in the inverse's range.
    fn known_angle(&self, func: Func, value: &Exact) -> Option<Exact> {
        let twelfths = value.to_expr().constant::<Wide>().apply(func).mid() * 12.0 / PI;
        let mut candidates = Vec::new();
        if (twelfths - twelfths.round()).abs() < 1e-9 {
            candidates.push(Exact::pi() * Exact::ratio(twelfths.round() as i64, 12));
        }
        for angle in value.atoms().iter().filter_map(Atom::angle).filter(|_| value.length() <= 2) {
            for (quarter_turns, multiple) in
                [0, 1, -1, 2, -2, 3, -3, 4].into_iter().flat_map(|q| [1, -1, 2, -2].map(|m| (q, m)))
            {
                candidates.push(Exact::pi() * Exact::ratio(quarter_turns, 2) + angle * Exact::int(multiple));
            }
        }
        let low = if func == Func::Acos { Exact::zero() } else { -Exact::pi().over(2) };
        candidates.into_iter().find(|angle| {
            let (cos, sin) = self.cos_sin(angle);
            let matches = match func {
                Func::Asin => sin.equals(value),
                Func::Acos => cos.equals(value),
                _ => sin.equals(&(value * cos)),
            };
            matches && self.at_least_zero(&(angle - &low)) && self.at_least_zero(&(&low + Exact::pi() - angle))
        })
    }

    pub fn atan2(&self, y: &Exact, x: &Exact) -> Result<Exact, Undefined> {
        let slope = || self.inverse(Func::Atan, &(y / x));
        Ok(match (self.strict_sign(y), self.strict_sign(x)) {
            (Some(Sign::Zero), Some(Sign::Zero)) => Exact::zero(),
            (Some(sign), Some(Sign::Zero)) => Exact::pi().over(2).negated_if(sign == Sign::Negative),
            (_, Some(Sign::Positive)) => slope()?,
            (Some(sign), Some(Sign::Negative)) => slope()? + Exact::pi().negated_if(sign == Sign::Negative),
            _ => Exact::from(&Atom::new(Kind::Call(Func::Atan2, vec![y.clone(), x.clone()]))),
        })
    }
}
