//! Terms, types, rules and judgements. Knows no source text, file or terminal.

pub mod eval;
pub mod fp;
pub mod limits;
pub mod reduction;
pub mod scalars;
mod sorting;
pub mod system;
pub mod terms;
pub mod typing;

pub use limits::{Budget, Stop};
pub use reduction::matching::Extent;
pub use reduction::redex::Redex;
pub use reduction::rule::RuleSet;
pub use reduction::table::Rule;
pub use reduction::{canonical, matching, partial, pattern, places, recognise, redex, stuck};
pub use scalars::scalar::Scalar;
pub use scalars::surd;
pub use scalars::values::{Unvalued, Values};
pub use sorting::Sorting;
pub use system::{Calculus, System};
pub use terms::context::Context;
pub use terms::name::Name;
pub use terms::subst;
pub use terms::term::{Kind, Term};
pub use terms::types::{Type, Unit, UnitKind};
pub use terms::weight::{Count, Weight};
pub use typing::systems::{Rules, Weights};
pub use typing::{checker, derivation, order, order_proof};

/// Runs `body` with stack to spare. Every recursion over a user's term or type goes through here.
#[inline]
pub fn deep<R>(body: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(256 << 10, 8 << 20, body)
}

/// A node shallower than this is compared and dropped without looking at the stack.
const SHALLOW: u32 = 48;

/// Combines two hashes; the order matters.
pub fn mix(left: u64, right: u64) -> u64 {
    let mut hash = (left.rotate_left(23) ^ 0x9e37_79b9_7f4a_7c15).wrapping_mul(0xbf58_476d_1ce4_e5b9) ^ right;
    hash = (hash ^ (hash >> 31)).wrapping_mul(0x94d0_49bb_1331_11eb);
    hash ^ (hash >> 29)
}

/// A hash that is the same on every run, so that seeded searches repeat.
fn fixed_hash(value: &impl std::hash::Hash) -> u64 {
    std::hash::BuildHasher::hash_one(&foldhash::quality::FixedState::with_seed(0), value)
}

/// Whether two lists hold the same items in any order. Equal items must have equal hashes.
fn same_multiset<T: PartialEq>(left: &[T], right: &[T], hash: impl Fn(&T) -> u64) -> bool {
    if left.len() != right.len() {
        return false;
    }
    if left.iter().zip(right).all(|(a, b)| hash(a) == hash(b)) && left == right {
        return true;
    }
    let (mut left, mut right): (Vec<&T>, Vec<&T>) = (left.iter().collect(), right.iter().collect());
    left.sort_unstable_by_key(|item| hash(item));
    right.sort_unstable_by_key(|item| hash(item));
    (0..left.len()).all(|i| {
        let partner = (i..right.len()).take_while(|&j| hash(right[j]) == hash(left[i])).find(|&j| right[j] == left[i]);
        partner.map(|j| right.swap(i, j)).is_some()
    })
}

/// A map that remembers the order of insertion.
pub type OrderedMap<K, V> = indexmap::IndexMap<K, V, foldhash::fast::RandomState>;
pub type OrderedSet<T> = indexmap::IndexSet<T, foldhash::fast::RandomState>;

/// A map whose copies share their entries. The standard hasher would be much of the time of printing.
pub type SharedMap<K, V> = rpds::HashTrieMap<K, V, archery::ArcTK, foldhash::quality::RandomState>;
pub type SharedSet<T> = rpds::HashTrieSet<T, archery::ArcTK, foldhash::quality::RandomState>;
