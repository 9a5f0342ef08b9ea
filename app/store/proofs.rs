//! The Coq library, built in so that a certificate can be checked wherever lca is installed.

use std::fs;
use std::path::Path;

use super::files;

macro_rules! library {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../tests/metatheory/", $name)))),*]
    };
}

/// Each file's path within the library, and its text. The first marks a folder as the library's.
const FILES: &[(&str, &str)] = library![
    "Certificate.v",
    "Counterexamples.v",
    "Examples.v",
    "Makefile",
    "Theorems.v",
    "WeightExamples.v",
    "certificates/apart.v",
    "certificates/derive.v",
    "certificates/forgeries",
    "certificates/join.v",
    "certificates/order.v",
    "certificates/reducts.v",
    "certificates/trace.v",
    "check.sh",
    "checker/Facts.v",
    "checker/Flow.v",
    "checker/NormalTest.v",
    "checker/OrderTest.v",
    "checker/ReductTest.v",
    "checker/StepTest.v",
    "checker/TypeTest.v",
    "definitions/Additive.v",
    "definitions/Claims.v",
    "definitions/Conditions.v",
    "definitions/Equivalence.v",
    "definitions/Notation.v",
    "definitions/Order.v",
    "definitions/Rationals.v",
    "definitions/Reduction.v",
    "definitions/RuleNames.v",
    "definitions/Rules.v",
    "definitions/Semiring.v",
    "definitions/Substitution.v",
    "definitions/Syntax.v",
    "definitions/Typing.v",
    "definitions/Weightings.v",
    "proofs/Approximants.v",
    "proofs/Confluence.v",
    "proofs/Congruence.v",
    "proofs/Decide.v",
    "proofs/Divergence.v",
    "proofs/ExactOrder.v",
    "proofs/Failures.v",
    "proofs/Leaves.v",
    "proofs/LeftSquare.v",
    "proofs/Linear.v",
    "proofs/Matching.v",
    "proofs/Multiset.v",
    "proofs/Normalisation.v",
    "proofs/PaperTyping.v",
    "proofs/RepairedTyping.v",
    "proofs/SubjectReduction.v",
    "proofs/SubstitutionLaws.v",
    "proofs/Supports.v",
    "proofs/TypeOf.v",
    "proofs/WeightingLaws.v",
];

/// Writes the library into a folder that is new or empty, or brings an earlier copy up to date.
pub fn write(folder: &Path) -> Result<(), String> {
    let failed = |error: std::io::Error| format!("cannot write to {}: {}", files::shown(folder), files::cause(&error));
    if folder.is_file() {
        return Err(format!("{} is a file, and the library needs a folder", files::shown(folder)));
    }
    fs::create_dir_all(folder).map_err(failed)?;
    if folder.read_dir().map_err(failed)?.next().is_some() && !folder.join(FILES[0].0).is_file() {
        return Err(format!("{} holds other files; name a new or empty folder", files::shown(folder)));
    }
    for (name, text) in FILES {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap_or(folder)).map_err(failed)?;
        // An untouched file is not built again.
        if !fs::read(&path).is_ok_and(|old| old == text.as_bytes()) {
            files::write(&path, text)?;
        }
    }
    Ok(())
}
