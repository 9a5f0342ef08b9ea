//! The part of lca that a release build optimises. It is a crate only so that it can have its own profile,
//! and it has no public API: `unstable` is for the `lca` package of the same version.

#![cfg(feature = "unstable")]
#![doc(hidden)]
#![allow(confusable_idents, reason = "the table of rules writes α, as the paper does")]

pub mod calculus;
pub mod search;
pub mod syntax;

/// A step allocates and frees many small nodes, which this does about twice as fast as the system's.
/// It is named here so that the calls to it are optimised.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;
