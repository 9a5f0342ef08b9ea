//! Works out the value of a scalar's parse tree.

use std::cmp::Ordering;

use dashu_int::UBig;
use dashu_ratio::RBig;
use tree_sitter::Node;

use super::Diagnostic;
use super::parse::{last, nth};
use crate::calculus::surd::Surd;
use crate::calculus::system::Scalars;
use crate::calculus::{Calculus, Scalar, deep};

const MAX_DIGITS: usize = 100_000;

fn too_large(node: Node<'_>) -> Diagnostic {
    Diagnostic::limit(node.byte_range(), "this number is past the limit of 100,000 digits, or of 64 different roots")
}

pub fn number(node: Node<'_>, code: &str) -> Result<Scalar, Diagnostic> {
    let text = &code[node.byte_range()];
    if let Ok(whole) = text.parse::<i32>() {
        return Ok(Scalar::whole(whole));
    }
    let (whole, decimals) = text.split_once('.').unwrap_or((text, ""));
    let digits = Some(format!("{whole}{decimals}")).filter(|digits| digits.len() <= MAX_DIGITS);
    let numerator: UBig = digits.and_then(|digits| digits.parse().ok()).ok_or_else(|| too_large(node))?;
    Ok(RBig::from_parts(numerator.into(), UBig::from(10u8).pow(decimals.len())).into())
}

fn value(node: Node<'_>, code: &str) -> Result<Scalar, Diagnostic> {
    let operand = |node: Node<'_>| deep(|| value(node, code));
    let result = match node.kind() {
        "number" => number(node, code)?,
        "imaginary" => Surd::i().into(),
        "parenthesized_scalar" => operand(nth(node, 1))?,
        "negation" => operand(last(node))?.neg(),
        "root" => {
            let radicand = operand(last(node))?.rational();
            let radicand = radicand
                .ok_or_else(|| Diagnostic::error(node.byte_range(), "only a rational has a square root here"))?;
            Surd::sqrt(&radicand).into()
        }
        _ => {
            let (left, right) = (operand(nth(node, 0))?, operand(last(node))?);
            match nth(node, 1).kind() {
                "+" => left.add(&right),
                "-" => left.add(&right.neg()),
                "/" if right.is_zero() => {
                    return Err(
                        Diagnostic::error(node.byte_range(), "division by zero").help("use a denominator other than 0")
                    );
                }
                "/" => left.mul(&right.inverse().ok_or_else(|| too_large(node))?),
                _ => left.mul(&right),
            }
        }
    };
    if result.weight() == u32::MAX { Err(too_large(node)) } else { Ok(result) }
}

/// The scalar, if the calculus has it.
pub fn scalar(node: Node<'_>, code: &str, calculus: Calculus) -> Result<Scalar, Diagnostic> {
    let scalar = value(node, code)?;
    admitted(&scalar, node, calculus)?;
    Ok(scalar)
}

pub fn admitted(scalar: &Scalar, node: Node<'_>, calculus: Calculus) -> Result<(), Diagnostic> {
    let error = |message: String| Diagnostic::error(node.byte_range(), message);
    let kind = match (calculus.scalars(), scalar.sign()) {
        (Scalars::None, _) => {
            return Err(error(format!("{} has no scalars", calculus.name()))
                .help("`lca abstract` translates a λCA term into Additive"));
        }
        (Scalars::Complex, _) | (_, Some(Ordering::Equal | Ordering::Greater)) => return Ok(()),
        (_, Some(Ordering::Less)) => "negative",
        (_, None) => "complex",
    };
    let reason = if calculus.is_typed() {
        "its types count ⌊α⌋ copies"
    } else {
        "with opposites, all its terms would be equal"
    };
    Err(error(format!("{} has no {kind} scalars: {reason}", calculus.name()))
        .help("λlin has them: use `--calculus lin`, or `:calculus lin` in the explorer"))
}
