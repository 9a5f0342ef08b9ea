//! Works out the value of a scalar's parse tree.

use std::cmp::Ordering;
use std::ops::Range;

use dashu_base::UnsignedAbs;
use dashu_int::UBig;
use dashu_ratio::RBig;
use tree_sitter::Node;
use unicode_normalization::UnicodeNormalization;

use super::Diagnostic;
use super::correction::Correction;
use super::diagnostic::excerpt;
use super::parse::{last, nth};
use super::rich::grouped;
use super::scalar_text::{is_greek, is_greek_parameter, scalar_text};
use crate::calculus::limits::{MAX_DEGREE, MAX_SYMBOLS};
use crate::calculus::surd::Surd;
use crate::calculus::system::Scalars;
use crate::calculus::{Name, Scalar, System, deep};

const MAX_DIGITS: usize = 100_000;

/// Gives the parameter that is named at a place.
type Parameters<'a> = dyn FnMut(Range<usize>) -> Result<Scalar, Diagnostic> + 'a;

fn too_large(node: Node<'_>) -> Diagnostic {
    Diagnostic::limit(node.byte_range(), "this number is past the limit of 100,000 digits, or of 64 different roots")
}

fn too_large_like(scalar: &Scalar, node: Node<'_>) -> Diagnostic {
    if scalar.is_number() {
        return too_large(node);
    }
    let [symbols, degree] = [MAX_SYMBOLS, MAX_DEGREE].map(|limit| grouped(limit as usize));
    let message =
        format!("this polynomial is past the limit of {symbols} numbers and parameters, or of degree {degree}");
    Diagnostic::limit(node.byte_range(), message)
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

/// `αβ` is a product, unless it has been declared as one name. Its last letter is given apart, for `αβ²`.
fn letters(node: Node<'_>, code: &str, parameter: &mut Parameters<'_>) -> Result<[Scalar; 2], Diagnostic> {
    let span = node.byte_range();
    let whole = match parameter(span.clone()) {
        Ok(scalar) => return Ok([Scalar::ONE, scalar]),
        Err(error) => error,
    };
    let starts = code[span.clone()].match_indices(is_greek).map(|(at, _)| span.start + at);
    let cuts: Vec<usize> = starts.chain([span.end]).collect();
    let each = || cuts.windows(2).map(|cut| cut[0]..cut[1]);
    if cuts.len() < 3 || cuts[0] != span.start || !each().all(|letter| is_greek_parameter(&code[letter])) {
        return Err(whole);
    }
    each().try_fold([Scalar::ONE, Scalar::ONE], |[most, last], letter| Ok([most.mul(&last), parameter(letter)?]))
}

fn inverse(divisor: &Scalar, node: Node<'_>) -> Result<Scalar, Diagnostic> {
    match divisor.inverse() {
        Some(inverse) => Ok(inverse),
        None if divisor.is_zero() => {
            Err(Diagnostic::error(node.byte_range(), "division by zero").help("use a denominator other than 0"))
        }
        None if divisor.is_number() => Err(too_large(node)),
        None => Err(Diagnostic::error(node.byte_range(), "only a number can divide, and this divisor has a parameter")
            .help("a scalar is a polynomial; give the quotient a parameter of its own")),
    }
}

fn power(node: Node<'_>, code: &str, parameter: &mut Parameters<'_>) -> Result<Scalar, Diagnostic> {
    let [factor, base] = match nth(node, 0) {
        base if base.kind() == "parameter" => letters(base, code, parameter)?,
        base => [Scalar::ONE, value(base, code, parameter)?],
    };
    let exponent = value(last(node), code, parameter)?.rational().filter(RBig::is_int).ok_or_else(|| {
        Diagnostic::error(last(node).byte_range(), "an exponent is a whole number")
            .help("a square root is written `√2`")
    })?;
    let base = if exponent < RBig::ZERO { inverse(&base, node)? } else { base };
    let power = u32::try_from(exponent.numerator().unsigned_abs()).ok().and_then(|exponent| base.pow(exponent));
    Ok(factor.mul(&power.ok_or_else(|| too_large_like(&base, node))?))
}

pub fn value(node: Node<'_>, code: &str, parameter: &mut Parameters<'_>) -> Result<Scalar, Diagnostic> {
    let mut operand = |node: Node<'_>| deep(|| value(node, code, parameter));
    let plain = || code[node.byte_range()].nfkc().collect::<String>();
    let result = match node.kind() {
        "number" => number(node, code)?,
        "superscript" => Scalar::whole(plain().parse().map_err(|_| too_large(node))?),
        "vulgar_fraction" => {
            let parts: Vec<i64> = plain().split('⁄').filter_map(|part| part.parse().ok()).collect();
            Scalar::ratio(parts[0], parts[1])
        }
        "imaginary" => Surd::i().into(),
        "parameter" => letters(node, code, parameter).map(|[most, last]| most.mul(&last))?,
        "parenthesized_scalar" => operand(nth(node, 1))?,
        "negation" => operand(last(node))?.neg(),
        "power" => deep(|| power(node, code, parameter))?,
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
                "/" if last(node).kind() == "product" => return Err(unclear(node, code)),
                "/" => left.mul(&inverse(&right, node)?),
                _ => left.mul(&right),
            }
        }
    };
    if result.is_too_large() { Err(too_large_like(&result, node)) } else { Ok(result) }
}

/// People read `1/2√2` both ways.
fn unclear(quotient: Node<'_>, code: &str) -> Diagnostic {
    let divisor = last(quotient);
    let within = Correction::all(
        [(divisor.start_byte(), "("), (divisor.end_byte(), ")")].map(|(at, mark)| (at..at, mark.into())),
    );
    let beside = Correction::insert(last(divisor).start_byte(), "*");
    let help = format!("write `{}` or `{}`", beside.quoted(code), within.quoted(code));
    Diagnostic::error(quotient.byte_range(), "it is not clear where this divisor ends").help(help)
}

/// Refuses a scalar that the calculus lacks.
pub fn admitted(scalar: &Scalar, span: Range<usize>, system: System) -> Result<(), Diagnostic> {
    let (calculus, error) = (system.calculus, |message: String| Diagnostic::error(span, message));
    let kind = match (system.scalars(), scalar.sign()) {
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
    let what = if scalar.is_number() { "scalars" } else { "coefficients" };
    let other = if scalar.is_number() { "" } else { "give the difference a parameter of its own; or " };
    let (under, cure) = if calculus.is_typed() {
        (
            format!(" under the {} rules", system.rules.id()),
            "the truth and exact rules have them: use `--rules truth`, or `:rules truth` in the explorer; so has λlin, with `--calculus lin`",
        )
    } else {
        (String::new(), "λlin has them: use `--calculus lin`, or `:calculus lin` in the explorer")
    };
    Err(error(format!("{} has no {kind} {what}{under}: {reason}", calculus.name())).help(format!("{other}{cure}")))
}

/// The same, for a value that a parameter was given outside the text.
pub fn admitted_for(name: &Name, value: &Scalar, span: Range<usize>, system: System) -> Result<(), Diagnostic> {
    admitted(value, span, system).map_err(|error| {
        let [name, value] = [name.as_str(), &scalar_text(value)].map(excerpt);
        Diagnostic { message: format!("`{name}` is set to {value}, and {}", error.message), ..error }
    })
}
