//! Writes scalars so that they read back exactly.

use dashu_base::UnsignedAbs;
use dashu_int::UBig;
use dashu_ratio::RBig;

use super::is_name_char;
use crate::calculus::{Name, Scalar};

/// A decimal with more places than this is written as a fraction.
const PLACES: usize = 6;

/// The scalar without parentheses.
pub fn scalar_text(scalar: &Scalar) -> String {
    if scalar.is_number() {
        return number(scalar);
    }
    let mut text = String::new();
    for (monomial, coefficient) in scalar.polynomial().parts() {
        let power = |(name, exponent): &(Name, u32)| {
            if *exponent == 1 { name.to_string() } else { format!("{name}^{exponent}") }
        };
        let powers = monomial.powers().iter().map(power).collect::<Vec<String>>().join("*");
        let part = match number(coefficient) {
            number if powers.is_empty() => number,
            number if number == "1" => powers,
            number if number == "-1" => format!("-{powers}"),
            number if number.contains(' ') => format!("({number})*{powers}"),
            number => format!("{number}*{powers}"),
        };
        match part.strip_prefix('-') {
            _ if text.is_empty() => text = part,
            Some(opposite) => text.extend([" - ", opposite]),
            None => text.extend([" + ", &part]),
        }
    }
    text
}

/// Whether a scalar is written without parentheses before its dot: a natural number, or one parameter.
pub fn stands_bare(text: &str) -> bool {
    text != "i" && text.chars().all(is_name_char)
}

/// A lower-case Greek letter other than λ, with any subscript digits and primes.
pub fn is_greek_parameter(name: &str) -> bool {
    name.strip_prefix(is_greek).is_some_and(|rest| rest.chars().all(|c| matches!(c, '₀'..='₉' | '\'' | '′')))
}

pub fn is_greek(c: char) -> bool {
    matches!(c, 'α'..='ω' | 'ϑ' | 'ϕ' | 'ϖ' | 'ϰ' | 'ϱ' | 'ϵ') && c != 'λ'
}

fn number(scalar: &Scalar) -> String {
    // Most scalars are of these kinds, and need no big numbers.
    match scalar.as_small() {
        Some((whole, 1)) => return whole.to_string(),
        Some((above, below)) if 10i32.pow(PLACES as u32) % below != 0 => return format!("{above}/{below}"),
        _ => {}
    }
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
