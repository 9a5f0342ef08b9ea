//! The reduction rules: finding their instances, and taking a step.

pub mod canonical;
pub mod matching;
pub mod places;
pub mod recognise;
pub mod redex;
pub mod rule;
pub mod stuck;
