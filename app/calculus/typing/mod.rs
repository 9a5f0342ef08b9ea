//! The typing rules and the order ≼, with their proofs and a checker for those.

pub mod checker;
pub mod derivation;
pub mod flow;
pub mod order;
pub mod order_proof;
pub mod systems;
mod typer;

pub use typer::{Change, Failure, TypeError, Typer, Typing};
