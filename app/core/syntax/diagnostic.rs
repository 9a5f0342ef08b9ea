//! What is wrong with a text, and where.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::correction::Correction;
use super::decode::clean;
use super::rich::printable;
use super::{Alphabet, Rich, Tone};

#[derive(Clone, Debug)]
pub struct Source {
    pub name: String,
    pub text: Arc<str>,
    /// Offsets with their lines and columns, once a place has been asked for: where each line starts, and more along
    /// a long one.
    lines: Arc<OnceLock<Vec<[usize; 3]>>>,
}

/// How many characters of a line are counted anew for each place.
const STRIDE: usize = 1_024;

fn landmarks(text: &str) -> Vec<[usize; 3]> {
    let (mut marks, mut line, mut column): (Vec<[usize; 3]>, usize, usize) = (vec![[0, 1, 1]], 1, 1);
    for (offset, c) in text.char_indices() {
        (line, column) = if c == '\n' { (line + 1, 1) } else { (line, column + 1) };
        marks.extend((column % STRIDE == 1).then_some([offset + c.len_utf8(), line, column]));
    }
    marks
}

impl Source {
    pub fn new(name: &str, text: &str) -> Source {
        Source { name: printable(name).replace('\n', "␊"), text: clean(text).into(), lines: Arc::default() }
    }

    /// A text that is clean already, and has no name.
    pub fn unnamed(text: &str) -> Source {
        Source { name: String::new(), text: text.into(), lines: Arc::default() }
    }

    /// The line and column of an offset, both from 1. Columns count characters.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let offset = self.text.floor_char_boundary(offset);
        let marks: &[[usize; 3]] = self.lines.get_or_init(|| landmarks(&self.text));
        let [start, line, column] = marks[marks.partition_point(|[start, ..]| *start <= offset) - 1];
        (line, column + self.text[start..offset].chars().count())
    }

    /// `file:line:column`
    pub fn place(&self, offset: usize) -> String {
        let (line, column) = self.position(offset);
        format!("{}:{line}:{column}", self.name)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Warning,
    Error,
    /// The text may be right, and is past a limit.
    Limit,
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub span: Range<usize>,
    pub help: Option<String>,
    /// What was probably meant, where that is clear.
    pub correction: Option<Correction>,
    /// The place, if it is in another text. `span` is then the import that leads there.
    pub elsewhere: Option<Box<(Source, Range<usize>)>>,
}

/// A message in which what stands between backticks is code, whose Greek letters are names.
pub fn with_code(message: &str) -> Rich {
    let part = |(index, part): (usize, &str)| if index % 2 == 1 { Rich::toned(part, Tone::Term) } else { part.into() };
    Rich::join(message.split('`').enumerate().map(part), "`")
}

impl Diagnostic {
    pub fn error(span: Range<usize>, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity: Severity::Error,
            message: message.into(),
            span,
            help: None,
            correction: None,
            elsewhere: None,
        }
    }

    pub fn limit(span: Range<usize>, message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Limit, ..Diagnostic::error(span, message) }
    }

    pub fn warning(span: Range<usize>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(span, message).into_warning()
    }

    pub fn into_warning(self) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, ..self }
    }

    /// The same about `source`, as seen from a text that leads there at `span`.
    pub fn inside(self, source: &Source, span: Range<usize>) -> Diagnostic {
        let elsewhere = self.elsewhere.or_else(|| Some(Box::new((source.clone(), self.span))));
        Diagnostic { span, elsewhere, correction: None, ..self }
    }

    pub fn help(self, help: impl Into<String>) -> Diagnostic {
        Diagnostic { help: Some(help.into()), ..self }
    }

    pub fn corrected_by(self, correction: Correction) -> Diagnostic {
        Diagnostic { correction: Some(correction), ..self }
    }

    /// Gives a correction of `code`, and shows its result as the help.
    pub fn meaning(self, code: &str, correction: Correction) -> Diagnostic {
        self.help(format!("write `{}`", correction.quoted(code))).corrected_by(correction)
    }

    pub fn moved(self, by: usize) -> Diagnostic {
        let correction = self.correction.map(|correction| correction.moved(by));
        Diagnostic { span: self.span.start + by..self.span.end + by, correction, ..self }
    }

    /// The same, about a text that was read with `prefix` before it.
    pub fn without_prefix(self, prefix: &str) -> Diagnostic {
        let back = |offset: usize| offset.saturating_sub(prefix.len());
        let help = self.help.map(|help| help.replace(&format!("`{prefix}"), "`"));
        Diagnostic { span: back(self.span.start)..back(self.span.end), help, correction: None, ..self }
    }

    /// The cause and the fix, on one line. A place in another text comes first.
    pub fn summary(&self) -> String {
        let place = self.elsewhere.as_deref().map(|(source, span)| source.place(span.start) + ": ");
        let help = self.help.as_ref().map(|help| format!(": {help}"));
        printable(&format!("{}{}{}", place.unwrap_or_default(), self.message, help.unwrap_or_default()))
    }

    pub fn located(&self, source: &Source) -> String {
        match self.elsewhere {
            Some(_) => self.summary(),
            None => format!("{}: {}", source.place(self.span.start), self.summary()),
        }
    }

    /// The underlined place and the fix, for a caller that gives the message itself.
    pub fn snippet(&self, source: &Source, colour: bool, alphabet: Alphabet) -> String {
        let whole = Diagnostic { message: String::new(), ..self.clone() }.render(source, colour, alphabet);
        whole.splitn(3, '\n').nth(2).unwrap_or_default().into()
    }

    /// The message with its place underlined.
    pub fn render(&self, source: &Source, colour: bool, alphabet: Alphabet) -> String {
        const MARGIN: usize = 70;
        let (source, span) = self.elsewhere.as_deref().map_or((source, &self.span), |(other, span)| (other, span));
        let text = &*source.text;
        let start = text.floor_char_boundary(span.start);
        let (line, column) = source.position(start);
        // Only a window of the line is shown, because a generated file may be one long line.
        let near =
            text.floor_char_boundary(start.saturating_sub(4 * MARGIN))..text.ceil_char_boundary(start + 4 * MARGIN);
        let line_start = near.start + text[near.start..start].rfind('\n').map_or(0, |end| end + 1);
        let line_end = text[start..near.end].find('\n').map_or(near.end, |end| start + end);
        let from = line_start.max(text.floor_char_boundary(start.saturating_sub(MARGIN)));
        let to = line_end.min(text.ceil_char_boundary(start + 2 * MARGIN));
        let before = format!("{}{}", if from > line_start { "..." } else { "" }, printable(&text[from..start]));
        let end = text.floor_char_boundary(span.end.clamp(start, to));
        let marked = printable(&text[start..end]);
        let shown = format!("{before}{marked}{}{}", printable(&text[end..to]), if to < line_end { "..." } else { "" });
        let spell = |text: &str| with_code(text).spell(alphabet).text;
        let level = if self.severity == Severity::Warning { Level::WARNING } else { Level::ERROR };
        let place = AnnotationKind::Primary.span(before.len()..before.len() + marked.len());
        let title = format!("{}:{line}:{column}: {}", source.name, spell(&self.message));
        let report = Group::with_title(level.primary_title(title))
            .element(Snippet::source(shown).line_start(line).annotation(place))
            .elements(self.help.iter().map(|help| Level::HELP.message(spell(help))));
        if colour { Renderer::styled() } else { Renderer::plain() }.render(&[report])
    }
}

/// A piece of the user's text, short enough to quote.
pub fn excerpt(text: &str) -> String {
    let words: Vec<&str> = text.split_whitespace().take(40).collect();
    let text = words.join(" ");
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}
