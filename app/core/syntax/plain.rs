//! An item in the notation that is lowered, with the way back to the places of the text as written.

use std::borrow::Cow;
use std::ops::Range;

use super::comments::{ket, literal};
use super::correction::Correction;
use super::parse::try_parse;
use super::{Diagnostic, Scope, latex};

#[derive(Default)]
pub struct Plain<'a> {
    pub text: Cow<'a, str>,
    /// Where each piece starts in `text`, and what it was written as. Empty if nothing was respelt.
    origins: Vec<(usize, Range<usize>)>,
    /// The length of the item as written.
    written: usize,
}

impl<'a> Plain<'a> {
    /// Expands LaTeX, and gives each ket its one spelling. Unless `latex_first`, what is valid as it stands stays so.
    pub fn of(item: &'a str, scope: &Scope, latex_first: bool) -> Result<Plain<'a>, Diagnostic> {
        let plain = match latex::read(item, scope).filter(|_| latex_first || try_parse(item).is_none()) {
            Some(expanded) => expanded?,
            None if item.contains('|') => Plain::with_kets(item),
            None => Plain { text: item.into(), ..Plain::default() },
        };
        Ok(Plain { written: item.len(), ..plain })
    }

    fn with_kets(item: &str) -> Plain<'static> {
        let (mut plain, mut at): (Plain<'static>, usize) = Default::default();
        while let Some(c) = item[at..].chars().next() {
            let end = at + literal(&item[at..]).unwrap_or(c.len_utf8());
            let piece = &item[at..end];
            plain.push(&if ket(piece).is_some() { piece.replace('>', "⟩") } else { piece.into() }, at..end);
            at = end;
        }
        plain
    }

    pub fn is_respelt(&self) -> bool {
        !self.origins.is_empty()
    }

    pub(super) fn push(&mut self, piece: &str, origin: Range<usize>) {
        self.origins.push((self.text.len(), origin));
        self.text.to_mut().push_str(piece);
    }

    /// Takes back all from `start` on.
    pub(super) fn take(&mut self, start: usize) -> String {
        self.origins.truncate(self.origins.partition_point(|(at, _)| *at < start));
        self.text.to_mut().split_off(start)
    }

    /// Where a part of `text` was written.
    pub fn origin(&self, span: Range<usize>) -> Range<usize> {
        let piece = |offset: usize| {
            let count = self.origins.partition_point(|(at, _)| *at <= offset);
            self.origins.get(count.saturating_sub(1)).map(|(_, origin)| origin.clone())
        };
        match (piece(span.start), piece(span.end.saturating_sub(1))) {
            (_, Some(last)) if span.is_empty() && span.end > 0 => last.end..last.end,
            (Some(first), Some(last)) => first.start..last.end.max(first.start),
            _ => span,
        }
    }

    /// A diagnostic about `text`, as one about the item. Its correction then respells the whole item.
    pub fn placed(&self, diagnostic: Diagnostic) -> Diagnostic {
        if !self.is_respelt() {
            return diagnostic;
        }
        let whole = |correction: Correction| Correction::of(0..self.written, correction.apply(&self.text).trim());
        Diagnostic { span: self.origin(diagnostic.span), correction: diagnostic.correction.map(whole), ..diagnostic }
    }
}
