//! Where a command's output goes, in which format, and in what colours.

use std::io::{ErrorKind, IsTerminal, Write, stderr, stdout};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use ratatui::backend::IntoCrossterm;

use super::args::Shared;
use super::{Error, complain, wants_colour};
use crate::calculus::System;
use crate::export::coq::{self, Certificate};
use crate::export::document::Author;
use crate::export::json::Json;
use crate::export::text::{self, Line, Writer};
use crate::export::{Document, Format, render};
use crate::settings::Settings;
use crate::settings::theme::{Runs, Theme};
use crate::store::files;
use crate::syntax::{Printer, Rich, Scope};

/// Output is passed on in pieces of about this size.
const CHUNK: usize = 1 << 16;

pub struct Session {
    pub settings: Settings,
    pub format: Format,
    /// Whether a flag named the format, so that the output's extension has no say.
    format_given: bool,
    pub fold: bool,
    pub colour_errors: bool,
    pub path: Option<PathBuf>,
    /// For the formats where all the terms go in one document.
    document: Document,
    pub certificate: Certificate,
    theme: Option<Theme>,
    pending: String,
}

impl Session {
    pub fn new(settings: Settings, shared: &Shared) -> Result<Session, Error> {
        if let Some(name) = &shared.theme {
            Theme::load(name, &settings, &mut Vec::new())?;
        }
        shared.output.as_deref().and_then(crate::export::misnamed).map_or(Ok(()), Err)?;
        Ok(Session {
            settings,
            format: if shared.json { Format::Json } else { Format::Text },
            format_given: shared.json,
            fold: !shared.no_fold,
            colour_errors: wants_colour(shared.color, stderr().is_terminal()),
            path: shared.output_file().map(PathBuf::from),
            document: Document::default(),
            certificate: Certificate::default(),
            theme: None,
            pending: String::new(),
        })
    }

    /// For commands only: the explorer loads its own.
    pub fn load_theme(&mut self) {
        let mut problems: Vec<String> = Vec::new();
        self.theme = self.settings.colour.then(|| Theme::configured(&self.settings, &mut problems));
        self.settings.problems.extend(problems);
    }

    /// Settles the format of a command that takes `--format`.
    pub fn choose_format(&mut self, asked: Option<Format>, draws_graphs: bool) -> Result<(), Error> {
        if self.is_json() && asked.is_some_and(|format| format != Format::Json) {
            return Err(String::from("--json and --format ask for different formats; give one of them").into());
        }
        self.format_given |= asked.is_some();
        if !self.is_json() {
            self.format = asked.or_else(|| Format::of_path(self.path.as_ref()?)).unwrap_or(Format::Text);
        }
        self.document.format = self.format;
        if self.format == Format::Dot && !draws_graphs {
            return Err(String::from("the dot format is for `lca graph`; use text, markdown, latex or json").into());
        }
        Ok(())
    }

    pub fn is_json(&self) -> bool {
        self.format == Format::Json
    }

    /// Whether a page had no room for all its steps or premises.
    pub fn is_abridged(&self) -> bool {
        self.document.page.is_abridged
    }

    pub fn json<'a>(&self, scope: &'a Scope, system: System) -> Json<'a> {
        Json { scope, system, alphabet: self.settings.alphabet(), skip: self.settings.config.skip }
    }

    pub fn author<'a>(&'a mut self, scope: &'a Scope) -> Author<'a> {
        Author { document: &mut self.document, scope, fold: self.fold, skip: self.settings.config.skip }
    }

    pub fn printer<'a>(&self, scope: &'a Scope) -> Printer<'a> {
        Printer::folding(self.fold.then_some(scope))
    }

    pub fn raw(&mut self, text: &str) -> Result<(), Error> {
        self.pending.push_str(text);
        if self.path.is_none() && self.pending.len() > CHUNK { self.flush() } else { Ok(()) }
    }

    pub fn line(&mut self, text: impl Into<Rich>) -> Result<(), Error> {
        let mut writer = Writer::new(self.settings.alphabet());
        writer.line(text);
        self.lines(&writer.lines)
    }

    fn lines(&mut self, lines: &[Line]) -> Result<(), Error> {
        // A wrapped term spans many lines, and is highlighted once.
        let mut wrapped: Option<(&Rc<Rich>, Rc<Runs>)> = None;
        for line in lines {
            let mut text = String::new();
            for (rich, part) in &line.0 {
                let Some(theme) = self.theme.as_ref().filter(|_| !rich.spans.is_empty()) else {
                    text.push_str(&rich.text[part.clone()]);
                    continue;
                };
                let known = wrapped.as_ref().filter(|(other, _)| Rc::ptr_eq(other, rich));
                let runs = known.map_or_else(|| theme.runs(rich).into(), |(_, runs)| Rc::clone(runs));
                let first = runs.partition_point(|(range, _)| range.end <= part.start);
                for (range, style) in runs[first..].iter().take_while(|(range, _)| range.start < part.end) {
                    let piece = &rich.text[range.start.max(part.start)..range.end.min(part.end)];
                    text += &style.into_crossterm().apply(piece).to_string();
                }
                wrapped = if part.len() < rich.text.len() { Some((rich, runs)) } else { wrapped };
            }
            self.raw(&(text + "\n"))?;
        }
        Ok(())
    }

    /// A remark on standard error, after the output so far.
    pub fn note(&mut self, text: Rich) -> Result<(), Error> {
        if self.path.is_none() {
            self.flush()?;
        }
        complain(&format!("note: {}", text.spell(self.settings.alphabet()).text));
        Ok(())
    }

    fn flush(&mut self) -> Result<(), Error> {
        match stdout().write_all(std::mem::take(&mut self.pending).as_bytes()).and_then(|()| stdout().flush()) {
            // The reader has seen enough, as with `| head`.
            Err(error) if error.kind() == ErrorKind::BrokenPipe => std::process::exit(0),
            result => result.map_err(|error| format!("cannot write the output: {}", files::cause(&error)).into()),
        }
    }

    /// Says so when text goes to a file whose extension may promise something else.
    fn remark_on_text(&self, path: &Path) {
        let Some(extension) = path.extension().filter(|extension| *extension != "lca") else { return };
        let reason = match Format::of_path(path) {
            Some(Format::Text) => return,
            Some(Format::Json) => "add --json for JSON".into(),
            Some(_) => "this command has no other form but --json".into(),
            None => format!("lca does not know the extension .{}", files::shown(extension.as_ref())),
        };
        complain(&format!("note: wrote text to {}; {reason}", files::shown(path)));
    }

    /// `exports` is false for the commands about lca itself, whose output has one form.
    pub fn finish(mut self, exports: bool) -> Result<(), Error> {
        let (document, alphabet) = (std::mem::take(&mut self.document), self.settings.alphabet());
        match self.format {
            Format::Coq if self.certificate.count() > 0 => self.raw(&self.certificate.render())?,
            _ if document.blocks.is_empty() => {}
            Format::Coq => return Err(format!("{}; use text, markdown, latex or json", coq::SUBJECTS).into()),
            Format::Text => self.lines(&text::render(&document, alphabet))?,
            format => self.raw(&render(&document, format, alphabet))?,
        }
        let Some(path) = &self.path else { return self.flush() };
        let is_text = self.format == Format::Text || (document.blocks.is_empty() && !self.is_json());
        // A browser would read the user's text as markup.
        if is_text && !self.format_given && Format::of_path(path) == Some(Format::Html) {
            return Err(String::from("this command writes no page; those that take --format do").into());
        }
        files::write(path, &self.pending)?;
        if exports && is_text && !self.format_given && self.certificate.count() == 0 {
            self.remark_on_text(path);
        }
        Ok(())
    }
}
