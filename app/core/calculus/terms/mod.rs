//! Terms and types, with their names, Γ and substitution.

pub mod context;
pub mod name;
pub mod subst;
pub mod term;
pub mod types;
pub mod weight;
