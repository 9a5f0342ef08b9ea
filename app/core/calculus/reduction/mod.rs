//! The reduction rules: `table` states them, and the rest finds their instances and takes steps.

pub mod canonical;
mod index;
mod instance;
pub mod matching;
pub mod partial;
pub mod pattern;
pub mod places;
pub mod recognise;
pub mod redex;
mod repeats;
pub mod rule;
pub mod stuck;
pub mod table;
