//! Chooses the printed names of binders: the user's own, unless that would capture.

use foldhash::HashMap;

pub use super::referent::Referent;
use crate::calculus::Name;

/// The printed names of the enclosing binders of one sort.
#[derive(Clone, Default)]
pub struct Names {
    stack: Vec<Name>,
    levels: HashMap<Name, Vec<usize>>,
}

impl Names {
    pub fn get(&self, index: u32) -> &str {
        self.stack.iter().rev().nth(index as usize).map_or("_", Name::as_str)
    }

    pub fn binds(&self, name: &Name) -> bool {
        self.levels.get(name).is_some_and(|levels| !levels.is_empty())
    }

    /// Enters a binder. `clashes` says whether the body needs what a name refers to outside.
    pub fn push(&mut self, hint: &Name, mut clashes: impl FnMut(Referent<'_>) -> bool) -> Name {
        let keeps_hint = !clashes(match self.levels.get(hint).and_then(|levels| levels.last()) {
            Some(level) => Referent::Bound((self.stack.len() - level) as u32),
            None => Referent::Free(hint),
        });
        let mut name = hint.clone();
        // Primes first; then numbers from the depth on, which few other binders can have taken.
        let mut attempt: usize = 0;
        while !keeps_hint && (attempt == 0 || self.binds(&name) || clashes(Referent::Free(&name))) {
            attempt += 1;
            let suffix = if attempt < 3 { "'".repeat(attempt) } else { (self.stack.len() + attempt - 3).to_string() };
            // Digits follow a ket only after a prime.
            let joint = if attempt >= 3 && hint.as_str().ends_with('⟩') { "'" } else { "" };
            name = Name::new(&format!("{hint}{joint}{suffix}"));
        }
        self.levels.entry(name.clone()).or_default().push(self.stack.len());
        self.stack.push(name.clone());
        name
    }

    pub fn pop(&mut self) {
        if let Some(levels) = self.stack.pop().and_then(|name| self.levels.get_mut(&name)) {
            levels.pop();
        }
    }
}
