//! The screens that open over the panes.

mod bars;
pub mod compare;
mod compare_draw;
pub mod derivation;
pub mod diagram;
pub mod falsify;
mod fp_stepper;
pub mod graph;
mod graph_draw;
mod graph_routes;
pub mod order;
mod page;
pub mod pages;
pub mod start;
