//! Ways to pick a redex without asking.

use crate::calculus::{Extent, Redex, System, Term};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Strategy {
    /// The leftmost-outermost redex
    #[default]
    Outermost,
    /// The leftmost redex with no redex inside it
    Innermost,
    /// Any redex of the short list
    Random,
    /// The leftmost-outermost redex that is under no λ or Λ
    Weak,
}

/// A random choice is made among this many redexes at most.
const RANDOM_POOL: usize = 1000;

impl Strategy {
    pub fn id(self) -> &'static str {
        ["outermost", "innermost", "random", "weak"][self as usize]
    }

    /// Whether the term has redexes, and only under binders.
    pub fn is_only_weakly_normal(term: &Term, system: System) -> bool {
        !system.is_normal(term) && Strategy::Weak.first(term, system).is_none()
    }

    /// The pick where no run supplies the random numbers. It is the same each time.
    pub fn first(self, term: &Term, system: System) -> Option<Redex> {
        self.pick(term, system, &mut fastrand::Rng::with_seed(0))
    }

    /// `None` at a normal form, and for `Weak` at a weak one.
    pub fn pick(self, term: &Term, system: System, random: &mut fastrand::Rng) -> Option<Redex> {
        match self {
            Strategy::Outermost => {
                let (mut at, mut node) = (0, term);
                loop {
                    if let Some(redex) = system.redexes_at(node, at, Extent::Short).next() {
                        return Some(redex);
                    }
                    (at, node) = reducible_child(node, at, system)?;
                }
            }
            Strategy::Innermost => {
                let (at, node) =
                    std::iter::successors(Some((0, term)), |&(at, node)| reducible_child(node, at, system)).last()?;
                system.redexes_at(node, at, Extent::Short).next()
            }
            Strategy::Weak => term
                .walk(|node| node.binder().is_none() && !system.is_normal(node))
                .find_map(|(at, node)| system.redexes_at(node, at, Extent::Short).next()),
            Strategy::Random => {
                random.choice(system.redexes(term, Extent::Short).take(RANDOM_POOL).collect::<Vec<Redex>>())
            }
        }
    }
}

fn reducible_child(node: &Term, at: u32, system: System) -> Option<(u32, &Term)> {
    node.places(at).find(|(_, child)| !system.is_normal(child))
}
