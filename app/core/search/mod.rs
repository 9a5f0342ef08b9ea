//! Searches over the reduction relation: strategies, normal forms, joins and graphs. Knows no text or history.

pub mod generate;
pub mod graph;
pub mod join;
pub mod normalize;
pub mod reach;
mod reducts;
pub mod replay;
pub mod strategy;

pub use strategy::Strategy;
