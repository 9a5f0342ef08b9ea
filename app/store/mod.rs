//! What is kept: files, saved explorations, recent work and the examples. Knows no settings or terminal.

pub mod examples;
pub mod files;
pub mod imported;
pub mod open;
pub mod progress;
pub mod proofs;
pub mod recent;
pub mod saved;
