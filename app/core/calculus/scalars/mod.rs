//! Exact scalars.

pub mod polynomial;
pub mod scalar;
pub mod surd;
pub mod values;
