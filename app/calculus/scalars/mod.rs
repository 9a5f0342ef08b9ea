//! Exact scalars.

pub mod scalar;
pub mod surd;
