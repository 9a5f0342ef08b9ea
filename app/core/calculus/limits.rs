//! The budget of a computation, and the reasons it may stop early.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use super::{Scalar, Term};

/// The default bound on the size of a term, and the fixed bound on the size of a type.
pub const MAX_SIZE: u32 = 2_000_000;
/// The largest size that may be asked for. Positions in a term are 32 bits wide.
pub const HIGHEST_MAX_SIZE: u32 = 1_000_000_000;
/// How many bits a numerator, denominator or count may have: 100,000 decimal digits.
pub const MAX_BITS: usize = 332_193;
/// How many numbers and parameters a polynomial may hold. A long one counts for several.
pub const MAX_SYMBOLS: u32 = 5_000;
/// The highest degree of a polynomial.
pub const MAX_DEGREE: u32 = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Steps,
    Size,
    /// The fixed bound on the digits, roots or monomials of one scalar.
    Scalar,
    /// The fixed bound on the size of one type.
    Type,
    /// The room that the evaluator has, which grows with the limit on size.
    Memory,
    /// The default bound on the work of all steps together.
    Work,
    /// The default bound on how much is printed.
    Output,
    Cycle,
    Cancelled,
}

impl Stop {
    /// The reason as JSON gives it.
    pub fn id(self) -> &'static str {
        match self {
            Stop::Steps | Stop::Work => "steps",
            Stop::Size | Stop::Scalar | Stop::Type | Stop::Memory | Stop::Output => "size",
            Stop::Cycle => "cycle",
            Stop::Cancelled => "cancelled",
        }
    }
}

/// Limits, with a flag and a counter that clones share, so that another thread can watch and cancel.
#[derive(Clone, Debug)]
pub struct Budget {
    /// The user's own limit. Without one, each job has a default for steps and for total work.
    pub max_steps: Option<usize>,
    pub max_size: u32,
    reports: bool,
    watch: Arc<(AtomicBool, AtomicUsize)>,
}

impl Default for Budget {
    fn default() -> Budget {
        Budget::new(None, MAX_SIZE)
    }
}

impl Budget {
    pub fn new(max_steps: Option<usize>, max_size: u32) -> Budget {
        Budget { max_steps, max_size, reports: true, watch: Arc::default() }
    }

    pub fn with_steps(&self, steps: usize) -> Budget {
        Budget { max_steps: Some(steps), ..self.clone() }
    }

    /// For a part of the work, whose progress is not that of the whole.
    pub fn quiet(&self) -> Budget {
        Budget { reports: false, ..self.clone() }
    }

    pub fn cancel(&self) {
        self.watch.0.store(true, Relaxed);
    }

    pub fn check(&self) -> Result<(), Stop> {
        if self.watch.0.load(Relaxed) { Err(Stop::Cancelled) } else { Ok(()) }
    }

    pub fn report(&self, done: usize) {
        if self.reports {
            self.watch.1.store(done, Relaxed);
        }
    }

    pub fn progress(&self) -> usize {
        self.watch.1.load(Relaxed)
    }
}

/// Passes on a term that is within the limits.
pub fn admit(term: Term, max_size: u32) -> Result<Term, Stop> {
    if term.weight() <= max_size { Ok(term) } else { Err(limit_met(&term)) }
}

/// A scalar or a type that is past its own limit gives every term around it the highest weight.
#[cold]
fn limit_met(term: &Term) -> Stop {
    let heaviest = |term: &&Term| term.weight() == u32::MAX;
    let culprit = std::iter::successors(Some(term), |term| term.children().iter().find(heaviest)).last();
    match culprit.unwrap_or(term) {
        term if term.as_scaled().is_some_and(|(alpha, _)| alpha.is_too_large()) => Stop::Scalar,
        term if term.annotation().is_some_and(|unit| unit.summary().is_too_large()) => Stop::Type,
        _ => Stop::Size,
    }
}

/// The weight of a scalar that is within its own limit.
pub fn admit_scalar(scalar: &Scalar) -> Result<u32, Stop> {
    Some(scalar.weight()).filter(|&weight| weight < u32::MAX).ok_or(Stop::Scalar)
}
