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
}

/// A random choice is made among this many redexes at most.
const RANDOM_POOL: usize = 1000;

impl Strategy {
    pub fn id(self) -> &'static str {
        ["outermost", "innermost", "random"][self as usize]
    }

    /// `None` at a normal form.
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
            Strategy::Random => {
                random.choice(system.redexes(term, Extent::Short).take(RANDOM_POOL).collect::<Vec<Redex>>())
            }
        }
    }
}

fn reducible_child(node: &Term, at: u32, system: System) -> Option<(u32, &Term)> {
    node.places(at).find(|(_, child)| !system.is_normal(child))
}
