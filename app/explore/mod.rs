//! Searches over reductions: histories, strategies, joins, graphs and checks of the theorems.
//! Knows no terminal or file.

pub mod abstraction;
pub mod alignment;
pub mod definitions;
pub mod diagnosis;
pub mod difference;
pub mod falsify;
pub mod forks;
pub mod generate;
pub mod graph;
pub mod history;
pub mod join;
pub mod layers;
pub mod mark;
pub mod normalize;
pub mod overlaps;
mod pairing;
pub mod practice;
pub mod reach;
mod reducts;
pub mod replay;
pub mod run;
mod shrink;
mod skip;
pub mod strategy;
pub mod subterm;
pub mod verify;
pub mod watch;
pub mod workspace;

pub use history::{History, PointId};
pub use strategy::Strategy;
pub use workspace::Workspace;
