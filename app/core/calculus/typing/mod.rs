//! The typing rules and the order ≼, with their proofs and a checker for those.

mod change;
pub mod checker;
pub mod derivation;
mod exact;
pub mod flow;
pub mod order;
pub mod order_proof;
pub mod outline;
pub mod postings;
mod ranks;
mod relatives;
mod rules;
mod shares;
pub mod systems;
mod typer;

pub use change::Change;
pub use rules::TypeError;
pub use typer::{Failure, Typer, Typing};
