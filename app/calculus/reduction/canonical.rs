//! The canonical form of λalg: a combination of distinct terms, linear under λ and in function position.

use crate::calculus::limits::{admit, admit_scalar};
use crate::calculus::{Kind, OrderedMap, Scalar, Stop, Term, deep};

/// Terms that are not sums, scaled or `0`, with their coefficients.
#[derive(Default)]
pub struct Combination {
    parts: OrderedMap<Term, Scalar>,
    weight: u32,
}

impl Combination {
    /// Adds `scalar.term`, for a `term` whose summands carry at most one scalar each.
    pub fn add(&mut self, scalar: &Scalar, term: &Term, max_size: u32) -> Result<(), Stop> {
        for summand in term.summands().iter().filter(|summand| !summand.is_zero()) {
            let (alpha, body) = summand.as_scaled().unwrap_or((Scalar::one(), summand));
            let total = self.parts.entry(body.clone()).or_insert_with(|| {
                self.weight = self.weight.saturating_add(body.weight());
                Scalar::ZERO
            });
            *total = total.add(&scalar.mul(alpha));
            if self.weight.saturating_add(admit_scalar(total)?) > max_size {
                return Err(Stop::Size);
            }
        }
        Ok(())
    }

    pub fn into_parts(self) -> impl Iterator<Item = (Term, Scalar)> {
        self.parts.into_iter().filter(|(_, scalar)| !scalar.is_zero())
    }

    pub fn into_term(self) -> Term {
        Term::sum(
            self.into_parts().map(|(term, scalar)| if scalar.is_one() { term } else { Term::scale(scalar, term) }),
        )
    }
}

pub fn canonical(term: &Term, max_size: u32) -> Result<Term, Stop> {
    // A sum is rebuilt under every binder it passes, so the work is bounded apart from the size.
    let mut fuel = 8 * u64::from(max_size);
    admit(rebuild(term, max_size, &mut fuel)?, max_size)
}

fn rebuild(term: &Term, max_size: u32, fuel: &mut u64) -> Result<Term, Stop> {
    if term.is_pure() {
        return Ok(term.clone());
    }
    let mut result = Combination::default();
    deep(|| match term.kind() {
        Kind::Scale(alpha, body) => result.add(alpha, &rebuild(body, max_size, fuel)?, max_size),
        Kind::Sum(_) | Kind::Zero => term
            .children()
            .iter()
            .try_for_each(|part| result.add(&Scalar::ONE, &rebuild(part, max_size, fuel)?, max_size)),
        kind => {
            let head = rebuild(&term.children()[0], max_size, fuel)?;
            let node = match kind {
                Kind::App([_, argument]) => term.with_child(1, rebuild(argument, max_size, fuel)?),
                _ => term.clone(),
            };
            head.summands().iter().filter(|summand| !summand.is_zero()).try_for_each(|summand| {
                *fuel = fuel.checked_sub(1).ok_or(Stop::Size)?;
                let (alpha, body) = summand.as_scaled().unwrap_or((Scalar::one(), summand));
                result.add(alpha, &node.with_child(0, body.clone()), max_size)
            })
        }
    })?;
    Ok(result.into_term())
}
