//! A bound on algebraic work.
//!
//! Arithmetic is written with operators, which cannot return errors, so a runaway unwinds to the nearest
//! [`within`]. It uses `resume_unwind`, which runs no panic hook and prints nothing.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// The work allowed for one shape, counted in products of terms.
pub const WHOLE_SHAPE: u64 = 3_000_000;
/// And on top of that, for each statement that adds or cuts a part, and each corner of a polygon.
pub const PER_PART: u64 = 3_000;
pub const PER_CORNER: u64 = 300;
pub const MAX_TERMS: usize = 20_000;
pub const MAX_BITS: u64 = 20_000;
pub const MAX_EXPONENT: i64 = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    TooLarge,
    DivisionByZero,
}

thread_local! {
    static LEFT: Cell<u64> = const { Cell::new(u64::MAX) };
}

pub fn halt(reason: Halt) -> ! {
    resume_unwind(Box::new(reason))
}

pub fn spend(work: usize) {
    match LEFT.get().checked_sub((work + crate::math::take_integrand_calls() / 2) as u64) {
        Some(left) => LEFT.set(left),
        None => halt(Halt::TooLarge),
    }
}

/// Whether so much work has gone that it is not worth going on after an error.
pub fn is_spent() -> bool {
    LEFT.get() < WHOLE_SHAPE * 3 / 4
}

/// Runs `work` with at most `allowance`, which also counts against any allowance around it.
pub fn within<T>(allowance: u64, work: impl FnOnce() -> T) -> Result<T, Halt> {
    let outer = LEFT.get();
    if outer == u64::MAX {
        crate::math::take_integrand_calls();
    }
    let granted = outer.min(allowance);
    LEFT.set(granted);
    let outcome = catch_unwind(AssertUnwindSafe(work));
    LEFT.set(if outer == u64::MAX { outer } else { outer - (granted - LEFT.get()) });
    outcome.map_err(|payload| *payload.downcast::<Halt>().unwrap_or_else(|panic| resume_unwind(panic)))
}
