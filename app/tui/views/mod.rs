//! The screens that open over the panes.

pub mod abstraction;
pub mod compare;
pub mod derivation;
pub mod falsify;
pub mod graph;
pub mod order;
pub mod start;
pub mod text;
