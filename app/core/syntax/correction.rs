//! The text that was probably meant, as changes to the text that was written.

use std::ops::Range;

use crate::calculus::Sorting;

/// How many characters of a corrected text a message quotes.
const QUOTED: usize = 100;

/// Parts of a text, in order and apart, each with what replaces it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Correction(Vec<(Range<usize>, String)>);

impl Correction {
    pub fn of(span: Range<usize>, text: impl Into<String>) -> Correction {
        Correction(vec![(span, text.into())])
    }

    pub fn insert(at: usize, text: &str) -> Correction {
        Correction::of(at..at, text)
    }

    /// Of two changes that overlap, the first counts.
    pub fn all(changes: impl IntoIterator<Item = (Range<usize>, String)>) -> Correction {
        let mut changes: Vec<(Range<usize>, String)> = changes.into_iter().collect();
        changes.arrange_by_key(|(span, _)| span.start);
        changes.dedup_by(|(next, _), (kept, _)| next.start < kept.end);
        Correction(changes)
    }

    pub fn moved(self, by: usize) -> Correction {
        Correction(self.0.into_iter().map(|(span, text)| (span.start + by..span.end + by, text)).collect())
    }

    /// `text` is the one that the places count in.
    pub fn apply(&self, text: &str) -> String {
        let (mut corrected, mut done): (String, usize) = Default::default();
        for (span, replacement) in &self.0 {
            corrected.extend([text.get(done..span.start).unwrap_or_default(), replacement]);
            done = span.end;
        }
        corrected + text.get(done..).unwrap_or_default()
    }

    /// The corrected lines, short enough to quote.
    pub fn quoted(&self, text: &str) -> String {
        let corrected = self.apply(text);
        let (Some((first, _)), Some((last, _))) = (self.0.first(), self.0.last()) else { return corrected };
        let (before, rest) = corrected.split_at(first.start);
        let changed = rest.len() - (text.len() - last.end);
        let rest = &rest[..rest[changed..].find('\n').map_or(rest.len(), |end| changed + end)];
        let line = before.rsplit('\n').next().unwrap_or_default();
        let from = line.char_indices().rev().nth(QUOTED / 2).map_or(0, |(start, _)| start);
        let shown = format!("{}{}{rest}", if from > 0 { "…" } else { "" }, &line[from..]);
        let shown = shown.split_whitespace().take(QUOTED).collect::<Vec<&str>>().join(" ");
        shown.char_indices().nth(QUOTED).map_or_else(|| shown.clone(), |(end, _)| format!("{}…", &shown[..end]))
    }
}
