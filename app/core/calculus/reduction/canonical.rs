//! The canonical form of λalg: a combination of distinct terms, linear under λ and in function position.

use foldhash::HashSet;
use indexmap::map::Entry;

use crate::calculus::limits::{admit, admit_scalar};
use crate::calculus::{Kind, OrderedMap, Scalar, Stop, Term, deep};

/// Terms that are not sums, scaled or `0`, with their coefficients.
#[derive(Default)]
pub struct Combination {
    /// Each also has the summand that it came as, for as long as that is the whole of it.
    parts: OrderedMap<Term, (Scalar, Option<Term>)>,
    weight: u32,
}

impl Combination {
    /// Adds `scalar.term`, for a `term` whose summands carry at most one scalar each.
    pub fn add(&mut self, scalar: &Scalar, term: &Term, max_size: u32) -> Result<(), Stop> {
        for summand in term.summands().iter().filter(|summand| !summand.is_zero()) {
            let (alpha, body) = summand.as_scaled().unwrap_or((Scalar::one(), summand));
            let part: Scalar = if scalar.is_one() { alpha.clone() } else { scalar.mul(alpha) };
            let (total, _) = match self.parts.entry(body.clone()) {
                Entry::Vacant(new) => {
                    self.weight = self.weight.saturating_add(body.weight());
                    new.insert((part, (scalar.is_one() && !alpha.is_one()).then(|| summand.clone())))
                }
                Entry::Occupied(mut old) => {
                    old.insert((old.get().0.add(&part), None));
                    old.into_mut()
                }
            };
            if self.weight.saturating_add(admit_scalar(total)?) > max_size {
                return Err(Stop::Size);
            }
        }
        Ok(())
    }

    pub fn into_parts(self) -> impl Iterator<Item = (Term, Scalar)> {
        self.parts.into_iter().map(|(term, (scalar, _))| (term, scalar)).filter(|(_, scalar)| !scalar.is_zero())
    }

    pub fn into_term(self) -> Term {
        let parts = self.parts.into_iter().filter(|(_, (scalar, _))| !scalar.is_zero());
        Term::sum(parts.map(|(term, (scalar, summand))| {
            summand.unwrap_or_else(|| if scalar.is_one() { term } else { Term::scale(scalar, term) })
        }))
    }
}

pub fn canonical(term: &Term, max_size: u32) -> Result<Term, Stop> {
    // A sum is rebuilt under every binder it passes, so the work is bounded apart from the size.
    let mut fuel = 8 * u64::from(max_size);
    admit(rebuild(term, max_size, &mut fuel)?, max_size)
}

/// Whether a term is no sum, scaled term or `0`.
fn is_simple(term: &Term) -> bool {
    !matches!(term.kind(), Kind::Sum(_) | Kind::Scale(..) | Kind::Zero)
}

/// Whether a canonical form may have this scalar.
fn stays(alpha: &Scalar) -> bool {
    !alpha.is_zero() && !alpha.is_one() && admit_scalar(alpha).is_ok()
}

/// A quick test that most wide sums pass: pure terms that differ, with scalars that stay.
fn are_apart(summands: &[Term]) -> bool {
    let body = |summand: &Term| match summand.as_scaled() {
        Some((alpha, body)) => (body.is_pure() && stays(alpha)).then(|| body.digest()),
        None => summand.is_pure().then(|| summand.digest()),
    };
    let mut seen: HashSet<u64> = HashSet::with_capacity_and_hasher(summands.len(), Default::default());
    summands.iter().all(|summand| body(summand).is_some_and(|digest| seen.insert(digest)))
}

fn are_own(term: &Term, children: &[Term]) -> bool {
    children.iter().map(Term::address).eq(term.children().iter().map(Term::address))
}

/// The same node over these children, and the very same if they are its own.
fn over(term: &Term, children: &[Term]) -> Term {
    if are_own(term, children) { term.clone() } else { term.map_children(|index, _| children[index].clone()) }
}

/// What is canonical already stays shared with `term`, so that a step takes memory only for what it changes.
fn rebuild(term: &Term, max_size: u32, fuel: &mut u64) -> Result<Term, Stop> {
    if term.is_pure() {
        return Ok(term.clone());
    }
    let mut result = Combination::default();
    let mut child = |index: usize| match &term.children()[index] {
        child if child.is_pure() => Ok(child.clone()),
        child => deep(|| rebuild(child, max_size, fuel)),
    };
    match term.kind() {
        Kind::Scale(alpha, _) => match child(0)? {
            body if is_simple(&body) && stays(alpha) => return Ok(over(term, &[body])),
            body => result.add(alpha, &body, max_size)?,
        },
        Kind::Sum(summands) if are_apart(summands) => return Ok(term.clone()),
        Kind::Sum(_) | Kind::Zero => {
            result.parts.reserve(term.children().len());
            (0..term.children().len()).try_for_each(|index| result.add(&Scalar::ONE, &child(index)?, max_size))?;
        }
        _ => {
            let mut children: Vec<Term> = (0..term.children().len()).map(child).collect::<Result<_, Stop>>()?;
            let head: Term = children[0].clone();
            if is_simple(&head) {
                return admit(over(term, &children), max_size);
            }
            for summand in head.summands().iter().filter(|summand| !summand.is_zero()) {
                *fuel = fuel.checked_sub(1).ok_or(Stop::Size)?;
                let (alpha, body) = summand.as_scaled().unwrap_or((Scalar::one(), summand));
                children[0] = body.clone();
                result.add(alpha, &over(term, &children), max_size)?;
            }
        }
    }
    let rebuilt: Term = result.into_term();
    Ok(if term.is_sum() && are_own(term, rebuilt.summands()) { term.clone() } else { rebuilt })
}
