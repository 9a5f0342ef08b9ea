//! The names of variables.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// A name with its hash, one pointer wide.
#[derive(Clone)]
pub struct Name(Arc<(u64, Box<str>, Option<Name>)>);

impl Name {
    pub fn new(text: &str) -> Name {
        Name::written_in(text, None)
    }

    /// The name of a binder. Steps copy it along with the binder, so it tells where any reduct's λ came from.
    pub fn written_in(text: &str, definition: Option<Name>) -> Name {
        Name(Arc::new((crate::calculus::fixed_hash(&text), text.into(), definition)))
    }

    /// The definition that has this binder.
    pub fn origin(&self) -> Option<&Name> {
        self.0.2.as_ref()
    }

    /// Whether both are copies of one place in the source.
    pub fn is_same_occurrence(&self, other: &Name) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    pub fn as_str(&self) -> &str {
        &self.0.1
    }

    pub fn digest(&self) -> u64 {
        self.0.0
    }

    /// This name's bit in a node's summary of its free names.
    pub fn bit(&self) -> u32 {
        1 << (self.digest() % 32)
    }

    /// What the name adds to the size of a term: long names are costly to print.
    pub fn weight(&self) -> u32 {
        u32::try_from(self.as_str().len() / 32).unwrap_or(u32::MAX)
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Name) -> bool {
        self.is_same_occurrence(other) || (self.digest(), self.as_str()) == (other.digest(), other.as_str())
    }
}

impl Eq for Name {}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.digest());
    }
}

impl Ord for Name {
    fn cmp(&self, other: &Name) -> Ordering {
        self.as_str().cmp(other.as_str())
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Name) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
