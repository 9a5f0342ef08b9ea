//! Writes scalars so that they read back exactly.

use dashu_base::UnsignedAbs;
use dashu_int::UBig;
use dashu_ratio::RBig;

use crate::calculus::Scalar;

/// A decimal with more places than this is written as a fraction.
const PLACES: usize = 6;

/// The scalar without parentheses.
pub fn scalar_text(scalar: &Scalar) -> String {
    if let Some(value) = scalar.rational() {
        return rational(&value);
    }
    let mut text = String::new();
    for (root, coefficient) in scalar.surd().parts() {
        text.push_str(match (*coefficient < RBig::ZERO, text.is_empty()) {
            (true, true) => "-",
            (true, false) => " - ",
            (false, true) => "",
            (false, false) => " + ",
        });
        let mut factors: Vec<String> = Vec::new();
        factors.extend(root.imaginary.then(|| "i".to_string()));
        factors.extend((!root.radicand.is_one()).then(|| format!("√{}", root.radicand)));
        let numerator = coefficient.numerator().unsigned_abs();
        if factors.is_empty() || !numerator.is_one() {
            factors.insert(0, numerator.to_string());
        }
        text.push_str(&factors.join("*"));
        if !coefficient.is_int() {
            text.push_str(&format!("/{}", coefficient.denominator()));
        }
    }
    text
}

fn rational(value: &RBig) -> String {
    let (numerator, denominator) = (value.numerator(), value.denominator());
    let scale = UBig::from(10u32.pow(PLACES as u32));
    if value.is_int() {
        numerator.to_string()
    } else if (&scale % denominator).is_zero() {
        let digits = format!("{:0>1$}", (numerator.unsigned_abs() * scale / denominator).to_string(), PLACES + 1);
        let (whole, decimals) = digits.split_at(digits.len() - PLACES);
        format!("{}{whole}.{}", if *value < RBig::ZERO { "-" } else { "" }, decimals.trim_end_matches('0'))
    } else {
        format!("{numerator}/{denominator}")
    }
}
