//! Certificates: Coq files that state lca's answers, for the library in tests/metatheory to prove.

mod claims;
mod effort;
mod identifiers;
mod notation;

use std::path::Path;

use crate::calculus::{Calculus, Rules, System, Term, Type};
use crate::explore::{History, PointId};
use crate::search::join::Join;
use crate::syntax::Scope;
use claims::Claims;

pub enum Subject<'a> {
    Path(&'a History, PointId),
    History(&'a History),
    Typing(&'a Term),
    Order(&'a Type, &'a Type),
    /// Two paths, each given by its history and its ends, and the search for their meeting.
    Join([(&'a History, PointId, PointId); 2], Option<&'a Join>),
}

/// Why there is no certificate.
#[derive(Debug)]
pub struct Refusal {
    pub reason: String,
    /// Whether a limit stands in the way, and not the input's nature.
    pub is_limit: bool,
}

impl Refusal {
    fn unfit(reason: impl Into<String>) -> Refusal {
        Refusal { reason: reason.into(), is_limit: false }
    }

    fn limit(reason: impl Into<String>) -> Refusal {
        Refusal { reason: reason.into(), is_limit: true }
    }
}

pub const SUBJECTS: &str = "Coq certificates are for traces, joins, typing derivations and the order ≼";

const HEADER: &str = "\
(* A certificate from lca. To check it, write out lca's Coq library, build that once, and run coqc:

     lca examples --proofs lca-proofs
     make -C lca-proofs
     coqc -Q lca-proofs LCA THIS_FILE.v

   In lca's source tree the library is tests/metatheory. Its file definitions/Notation.v says what
   the statements mean. Coq 8.16 prints nothing when they hold. *)
From LCA Require Import Certificate.
";

#[derive(Default)]
pub struct Certificate {
    parts: Vec<String>,
}

impl Certificate {
    pub fn add(&mut self, subject: Subject<'_>, scope: &Scope, system: System, fold: bool) -> Result<(), Refusal> {
        let module: &str = rules_module(system)?;
        let claims = Claims::about(subject, scope, system, fold)?;
        self.parts.push(format!("Import {module}.\n\n{claims}"));
        Ok(())
    }

    /// How many subjects it has.
    pub fn count(&self) -> usize {
        self.parts.len()
    }

    /// Each of several subjects has a module, since a name may change its meaning between two terms.
    pub fn render(&self) -> String {
        let module = |(part, number): (&String, usize)| format!("\nModule Term{number}.\n{part}End Term{number}.\n");
        match self.parts.as_slice() {
            [only] => format!("{HEADER}{only}"),
            parts => HEADER.to_string() + &parts.iter().zip(1..).map(module).collect::<String>(),
        }
    }
}

/// The module of the library that sets these rules.
fn rules_module(system: System) -> Result<&'static str, Refusal> {
    const MODULES: [(Rules, &str); 2] = [(Rules::Paper, "PaperRules"), (Rules::Repaired, "RepairedRules")];
    let module = MODULES.into_iter().find(|(rules, _)| *rules == system.rules);
    Err(Refusal::unfit(match module {
        _ if system.calculus != Calculus::Ca => {
            format!("the Coq library is about λCA, and this is {}", system.calculus.name())
        }
        _ if !system.without.is_empty() => "the Coq library has every reduction rule, and some are switched off".into(),
        None => format!("Coq checks answers under the paper and repaired rules, and not {}", system.rules.id()),
        Some((_, module)) => return Ok(module),
    }))
}

/// Why coqc would not read a `.v` file of this name.
pub fn misnamed(path: &Path) -> Option<String> {
    let extension = path.extension().filter(|extension| extension.eq_ignore_ascii_case("v"))?;
    let stem = path.file_stem()?.to_string_lossy();
    let fit: String = identifiers::spelling(&stem);
    (fit != stem || extension != "v")
        .then(|| format!("coqc reads only a file whose name is a Coq identifier and .v; call it {fit}.v"))
}
