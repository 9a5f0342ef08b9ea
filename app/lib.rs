//! lca: a terminal stepper and proof explorer for λCA.
//!
//! Imports point one way only: calculus, search, syntax, explore, explain, export, store, settings, tui, cli.

mod cli;
mod explain;
mod explore;
mod export;
mod settings;
mod store;
#[cfg(test)]
mod tests;
mod tui;

use lca_core::{calculus, search, syntax};

/// The whole program, for the binary alone.
#[doc(hidden)]
pub fn main() -> std::process::ExitCode {
    // A release build aborts on a panic, which would change the exit code.
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        report(panic);
        std::process::exit(101);
    }));
    // Room for deep terms from the start, so that each key does not map and unmap stack for them.
    stacker::grow(64 << 20, cli::main)
}
