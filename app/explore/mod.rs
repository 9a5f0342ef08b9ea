//! Histories, the workspace, and checks of traces, answers and theorems. Knows no terminal or file.

pub mod abstraction;
pub mod alignment;
pub mod definitions;
pub mod diagnosis;
pub mod difference;
pub mod falsify;
pub mod forks;
pub mod history;
pub mod layers;
pub mod mark;
pub mod overlaps;
mod pairing;
pub mod practice;
pub mod run;
mod shrink;
mod skip;
pub mod subterm;
pub mod verify;
pub mod watch;
pub mod workspace;

pub use history::{History, PointId};
pub use workspace::Workspace;
