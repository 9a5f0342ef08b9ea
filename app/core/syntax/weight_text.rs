//! Writes the weights of types so that they read back exactly.

use super::scalar_text::scalar_text;
use crate::calculus::Weight;

/// The weight on its own: `2`, `[1,3]`, `0.5`.
pub fn weight_text(weight: &Weight) -> String {
    match (weight.count(), weight.ends()) {
        (Some(count), _) => count.to_string(),
        (_, Some([lower, upper])) => format!("[{lower},{upper}]"),
        _ => weight.scalar().as_ref().map(scalar_text).unwrap_or_default(),
    }
}
