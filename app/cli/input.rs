//! Reads a command's input, and opens the explorer.

use std::io::{IsTerminal, stdin, stdout};
use std::path::{Path, PathBuf};

use clap::CommandFactory;

use super::args::{Cli, Input};
use super::output::Session;
use super::{Error, Outcome, Status, complain};
use crate::calculus::System;
use crate::explore::definitions::misstatements;
use crate::explore::workspace::{Refusal, no_term};
use crate::store::examples::Example;
use crate::store::files;
use crate::store::open::{LINE, Terms, Text, Unopened};
use crate::syntax::diagnostic::Severity;
use crate::syntax::{Diagnostic, Entry, Reader, Source};
use crate::tui::{self, Opening};

pub fn example(name: &str) -> Result<&'static Example, String> {
    Example::find(name).ok_or_else(|| format!("there is no example `{name}`; `lca examples` lists them"))
}

/// The command that `name` is a slip for.
pub fn near_command(name: &str) -> Option<String> {
    let cli = Cli::command();
    let mut names = cli.get_subcommands().map(|command| command.get_name());
    let is_slip = |known: &&str| !name.starts_with('-') && strsim::osa_distance(known, name) <= known.len() / 3;
    names.find(is_slip).filter(|_| cli.find_subcommand(name).is_none()).map(String::from)
}

/// What a name that is no file may have been meant as.
fn advice(path: &Path) -> String {
    let name = path.to_string_lossy();
    match (Example::find(&name), near_command(&name)) {
        _ if path.exists() => String::new(),
        (Some(example), _) => format!("; for the built-in example, write `--example {}`", example.name),
        (_, Some(command)) => format!("; did you mean the command `{command}`?"),
        _ if name.contains(['λ', '(', '+']) => "; to give a term, write `-e TEXT`".into(),
        _ => String::new(),
    }
}

impl Session {
    pub fn text(&self, input: &Input) -> Result<Text, Error> {
        let file = input.file.as_deref().filter(|path| path.as_os_str() != "-");
        let text = match (&input.text, &input.example, file) {
            (Some(text), ..) if input.line().is_none() => Text::new(LINE, text),
            (_, Some(name), _) => example(name)?.source().into(),
            (.., Some(path)) if self.path.as_ref().is_some_and(|output| files::same_file(path, output)) => {
                return Err(format!("the output would overwrite the input, {}", files::shown(path)).into());
            }
            (.., Some(path)) => Text::of_file(path).map_err(|error| error + &advice(path))?,
            _ if input.file.is_none() && stdin().is_terminal() => {
                return Err(String::from("no input: give a FILE, `-e TEXT`, or `-` for standard input").into());
            }
            _ => Text::decoded("<stdin>".into(), files::read_from(stdin(), "standard input")?),
        };
        text.warning.iter().for_each(|warning| complain(&format!("warning: {}: {warning}", text.name)));
        Ok(text)
    }

    fn rendered(&self, source: &Source, diagnostics: &[Diagnostic]) -> String {
        let each = diagnostics
            .iter()
            .map(|diagnostic| diagnostic.render(source, self.colour_errors, self.settings.alphabet()));
        each.collect::<Vec<String>>().join("\n\n")
    }

    pub fn refuse(&self, Refusal { source, errors }: Refusal) -> Error {
        let wrong = errors.iter().any(|error| error.severity == Severity::Error);
        Error::Rendered(self.rendered(&source, &errors), if wrong { Status::BadInput } else { Status::Limit })
    }

    pub fn unopened(&self, unopened: Unopened) -> Error {
        match unopened {
            Unopened::Unreadable(reason) => reason.into(),
            Unopened::Refused(refusal) => self.refuse(refusal),
        }
    }

    pub fn warn(&self, source: &Source, warnings: &[Diagnostic]) {
        if !warnings.is_empty() {
            complain(&self.rendered(source, warnings));
        }
    }

    /// All that the input holds, which may be no term.
    pub fn terms(&self, input: &Input) -> Result<Terms, Error> {
        let terms =
            self.settings.opener().terms(self.text(input)?, input.line()).map_err(|error| self.unopened(error))?;
        self.accept(&terms)?;
        Ok(terms)
    }

    pub fn keep_imports(&self, reader: &Reader) -> Result<(), Error> {
        let is_output = |path: &PathBuf| self.path.as_ref().is_some_and(|output| files::same_file(path, output));
        if let Some(file) = reader.imports.files.iter().find(|file| file.path.as_ref().is_some_and(is_output)) {
            return Err(format!("the output would overwrite the imported file {}", file.source.name).into());
        }
        Ok(())
    }

    /// Gives the warnings of what was read, and keeps the output from its files.
    pub fn accept(&self, terms: &Terms) -> Result<(), Error> {
        self.keep_imports(&terms.reader)?;
        self.warn(&terms.source, &terms.warnings);
        let scopes = || terms.entries.iter().map(|entry| &entry.scope).chain([&terms.reader.scope]);
        for (name, _) in self.settings.choice.values.iter() {
            if !scopes().any(|scope| scope.parameters.contains(name)) {
                complain(&format!("warning: --set gives `{name}` a value, and the input has no such parameter"));
            }
        }
        Ok(())
    }

    pub fn refuse_empty(&self, Terms { reader, source, .. }: Terms) -> Error {
        self.refuse(Refusal { errors: vec![no_term(&reader, &source)], source })
    }

    /// The input, if it has a term. A term reduces whatever type is stated, so a wrong one only gets a warning.
    pub fn workable(&self, input: &Input) -> Result<Terms, Error> {
        let terms = self.terms(input)?;
        if terms.entries.is_empty() {
            return Err(self.refuse_empty(terms));
        }
        let misstated = misstatements(&terms.reader, 0).into_iter().map(Diagnostic::into_warning);
        self.warn(&terms.source, &misstated.collect::<Vec<Diagnostic>>());
        Ok(terms)
    }

    /// The terms of the input, with the system that they are read in.
    pub fn entries(&self, input: &Input) -> Result<(Vec<Entry>, System), Error> {
        self.workable(input).map(|terms| (terms.entries, terms.reader.system))
    }
}

pub fn explore(session: Session, input: &Input, resume: bool) -> Outcome {
    if session.is_json() || session.path.is_some() {
        return Err(
            String::from("--json and -o need a command, such as `lca trace FILE`; `lca --help` lists them").into()
        );
    }
    let opening = match () {
        () if input.is_given() => Opening::Workspace(Box::new(
            session
                .settings
                .opener()
                .open_with(session.text(input)?, input.line())
                .map_err(|error| session.unopened(error))?,
        )),
        () if resume => Opening::Latest,
        () => Opening::Start,
    };
    let file = input.file.as_deref().map_or_else(|| "FILE".into(), files::shown);
    let advice =
        format!("the explorer needs a terminal; use `lca trace {file}` to print the steps, or see `lca --help`");
    open_terminal(session, input, opening, &advice)
}

/// `advice` is the error where there is no terminal.
pub fn open_terminal(session: Session, input: &Input, opening: Opening, advice: &str) -> Outcome {
    let has_keyboard = stdin().is_terminal() || input.file.as_ref().is_some_and(|path| path.as_os_str() == "-");
    if !stdout().is_terminal() || !has_keyboard {
        return Err(String::from(advice).into());
    }
    if super::is_dumb_terminal() {
        return Err(String::from(
            "the explorer cannot draw where TERM is `dumb`; commands such as `lca trace` work here",
        )
        .into());
    }
    tui::run(session.settings, opening)?;
    Ok(Status::Yes)
}
