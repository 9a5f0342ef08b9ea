//! Commands' certificates, and the Coq library that checks them.

use std::path::Path;

use super::output::Session;
use super::{Error, Outcome, Status};
use crate::calculus::System;
use crate::export::Format;
use crate::export::coq::{self, Subject};
use crate::store::{files, proofs};
use crate::syntax::{Rich, Scope};

impl Session {
    pub fn is_coq(&self) -> bool {
        self.format == Format::Coq
    }

    /// Adds to the certificate. A refusal ends the command, so that no file claims less than was asked.
    pub fn certify(&mut self, subject: Subject<'_>, scope: &Scope, system: System) -> Result<(), Error> {
        self.path.as_deref().and_then(coq::misnamed).map_or(Ok(()), Err)?;
        let is_trace: bool = matches!(subject, Subject::Path(..));
        self.certificate.add(subject, scope, system, self.fold).map_err(|refusal| {
            let which: String = match self.certificate.count() {
                0 => String::new(),
                done => format!(" for term {}", done + 1),
            };
            let advice: &str = if is_trace && refusal.is_limit { " (--max-steps shortens a trace)" } else { "" };
            let message = Rich::from(format!("error: no certificate{which}: {}{advice}", refusal.reason));
            let status = if refusal.is_limit { Status::Limit } else { Status::BadInput };
            Error::Rendered(message.spell(self.settings.alphabet()).text, status)
        })
    }
}

pub fn library(session: &mut Session, folder: &Path) -> Outcome {
    proofs::write(folder)?;
    let shown: String = files::shown(folder);
    let word = shlex::try_quote(&shown).unwrap_or_default();
    session.line(format!("Wrote the Coq library. Build it with `make -C {word}`, which needs Coq 8.16."))?;
    session.line(format!("Then `coqc -Q {word} LCA FILE.v` checks a certificate."))?;
    Ok(Status::Yes)
}
