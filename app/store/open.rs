//! The one way to open a source or a saved exploration, for commands and the explorer alike.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::recent::Origin;
use super::{files, imported, saved};
use crate::calculus::System;
use crate::explore::history::ROOT;
use crate::explore::workspace::{INPUT, Refusal, Workspace, read_entries};
use crate::syntax::decode::Decoded;
use crate::syntax::reader::check_value;
use crate::syntax::{Choice, Diagnostic, Entry, Imports, Reader, Source, bulk};

/// What messages call the text after `-e`.
pub const LINE: &str = "-e";

/// A text as it was given, with where it came from.
#[derive(Clone)]
pub struct Text {
    pub name: String,
    pub text: String,
    /// The file, if it can be read again.
    pub path: Option<PathBuf>,
    /// What decoding had to assume.
    pub warning: Option<&'static str>,
}

impl Text {
    pub fn new(name: &str, text: &str) -> Text {
        Text { name: name.into(), text: text.into(), path: None, warning: None }
    }

    pub fn decoded(name: String, Decoded { text, warning }: Decoded) -> Text {
        Text { name, text, path: None, warning }
    }

    pub fn of_file(path: &Path) -> Result<Text, String> {
        Ok(Text { path: files::watchable(path), ..Text::decoded(files::shown(path), files::read_text(path)?) })
    }

    /// A file that is being watched, which may have become a pipe or a device that never ends.
    pub fn of_file_again(path: &Path) -> Result<Text, String> {
        if path.exists() && !path.is_file() {
            return Err(format!("{} is no longer a file", files::shown(path)));
        }
        Text::of_file(path)
    }

    pub fn imports(&self) -> Arc<Imports> {
        imported::beside(self.path.as_deref(), &self.name).into()
    }

    /// A text may be longer than other sources if a result could be, so that it reads back.
    pub fn source(&self, max_size: u32) -> Result<Source, String> {
        match files::check_source_size(&self.text, &self.name) {
            Err(reason) if !bulk::may_fit(&self.text, max_size) => {
                Err(format!("{reason}, and longer than a term that `--max-size` allows"))
            }
            _ => Ok(Source::new(&self.name, &self.text)),
        }
    }
}

impl From<Source> for Text {
    fn from(source: Source) -> Text {
        Text::new(&source.name, &source.text)
    }
}

pub enum Unopened {
    Unreadable(String),
    Refused(Refusal),
}

impl From<String> for Unopened {
    fn from(reason: String) -> Unopened {
        Unopened::Unreadable(reason)
    }
}

impl From<Refusal> for Unopened {
    fn from(refusal: Refusal) -> Unopened {
        Unopened::Refused(refusal)
    }
}

/// In one line, for the explorer.
impl From<Unopened> for String {
    fn from(unopened: Unopened) -> String {
        match unopened {
            Unopened::Unreadable(reason) => reason,
            Unopened::Refused(refusal) => refusal.summary(),
        }
    }
}

/// The terms of a text, without the histories that only the explorer needs.
pub struct Terms {
    pub entries: Vec<Entry>,
    /// After the last item.
    pub reader: Reader,
    pub source: Source,
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone)]
pub struct Opener {
    /// The system for a text that does not name its own.
    pub default: System,
    /// What the command line chose, which outweighs the text.
    pub flags: Choice,
    pub max_size: u32,
}

impl Opener {
    pub fn reader(&self) -> Reader {
        Reader::new(self.default, self.flags.clone(), self.max_size).with_imports(imported::beside(None, "").into())
    }

    pub fn open(&self, text: Text) -> Result<Workspace, Unopened> {
        self.open_with(text, None)
    }

    /// With a `line`, as if that had been typed.
    pub fn open_with(&self, text: Text, line: Option<&str>) -> Result<Workspace, Unopened> {
        let named = |mut refusal: Refusal| {
            if refusal.source.name == INPUT && text.name != INPUT {
                refusal.source.name = LINE.into();
            }
            refusal
        };
        if saved::is_saved(&text.text) {
            let mut workspace = self.under_flags(self.as_saved(&text)?)?;
            line.map(|line| workspace.add(line)).transpose().map_err(named)?;
            return Ok(workspace);
        }
        let (source, typed) = (text.source(self.max_size)?, Vec::from_iter(line.map(String::from)));
        let mut workspace =
            Workspace::open(source, text.imports(), &typed, self.default, self.flags.clone(), self.max_size)
                .map_err(named)?;
        workspace.came_from(text.path, text.warning);
        Ok(workspace)
    }

    /// Opens a file of recent work, with the right to go on in it unless a flag has left its steps behind.
    pub fn resume(&self, path: &Path) -> Result<(Workspace, Option<Origin>), Unopened> {
        let text = Text::of_file(path)?;
        let workspace = self.as_saved(&text)?;
        let whole = self.flags.calculus.is_none_or(|calculus| calculus == workspace.system().calculus);
        Ok((self.under_flags(workspace)?, whole.then(|| Origin::new(path, &text.text))))
    }

    /// The terms of a text, or else those of `line`, which is read in its scope. There may be none.
    pub fn terms(&self, text: Text, line: Option<&str>) -> Result<Terms, Unopened> {
        let mut terms = if saved::is_saved(&text.text) {
            let workspace = self.open(text)?;
            let entries =
                workspace.explorations.iter().map(|e| Entry { term: e.history.term(ROOT), scope: e.scope.clone() });
            let entries: Vec<Entry> = entries.collect();
            let warnings = if workspace.choice.captures || workspace.choice.binds_lambda {
                workspace.warnings
            } else {
                Vec::new()
            };
            Terms { entries, reader: workspace.reader, source: workspace.source, warnings }
        } else {
            let (source, mut reader) = (text.source(self.max_size)?, self.reader().with_imports(text.imports()));
            let (entries, warnings) = read_entries(&mut reader, &source, true)?;
            Terms { entries, reader, source, warnings }
        };
        if let Some(line) = line {
            let source = Text::new(LINE, line).source(self.max_size)?;
            let (entries, warnings) = read_entries(&mut terms.reader, &source, true)?;
            let earlier = terms.warnings.into_iter().map(|warning| warning.inside(&terms.source, 0..0));
            terms = Terms { entries, warnings: earlier.chain(warnings).collect(), source, reader: terms.reader };
        }
        Ok(terms)
    }

    fn as_saved(&self, text: &Text) -> Result<Workspace, String> {
        saved::open(&text.text, self.max_size).map_err(|reason| format!("cannot open {}: {reason}", text.name))
    }

    fn under_flags(&self, mut workspace: Workspace) -> Result<Workspace, Unopened> {
        if let Some(calculus) = self.flags.calculus.filter(|&calculus| calculus != workspace.system().calculus) {
            workspace = workspace.in_calculus(calculus)?;
        }
        if let Some(rules) = self.flags.without.filter(|&rules| rules != workspace.system().without) {
            workspace = workspace.without(rules)?;
        }
        for (name, value) in self.flags.values.iter() {
            check_value(name, value, workspace.system())?;
            workspace.set_value(name, value);
        }
        Ok(match self.flags.rules.filter(|&rules| rules != workspace.system().rules) {
            Some(rules) => workspace.under_rules(rules)?,
            None => workspace,
        })
    }
}
