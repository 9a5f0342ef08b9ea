//! What keeps a page small: a share of the room for each subject, and a length for each term.

use crate::export::Format;
use crate::export::document::Author;
use crate::syntax::{Printer, Rich};

/// In bytes of text, which markup about doubles.
const ROOM: usize = 1_500_000;
const FAIR: usize = 60_000;
const LEAST: usize = 4_000;
/// A longer term or type is shortened to about this many nodes. A result may be longer.
const LONGEST: usize = 8_000;
const SHORTENED: usize = 600;

/// Room for one kind of content.
#[derive(Default)]
pub struct Room {
    pub spent: usize,
}

impl Room {
    /// What `spent` may reach with the next subject. It is not known how many follow, so each has half of what is left.
    pub fn limit(&self) -> usize {
        self.spent + if self.spent < 2 * ROOM { (ROOM.saturating_sub(self.spent) / 2).max(FAIR) } else { LEAST }
    }
}

impl<'a> Author<'a> {
    pub(in crate::export) fn is_page(&self) -> bool {
        self.document.format == Format::Html
    }

    /// Prints a term or type of this `weight`: whole, unless it is too long for a page.
    pub(in crate::export) fn bounded(
        &self,
        weight: u32,
        is_result: bool,
        print: &mut dyn FnMut(Printer<'a>) -> Rich,
    ) -> Rich {
        if !self.is_page() {
            return print(self.printer());
        }
        let longest: usize = if is_result { super::markup::LONGEST } else { LONGEST };
        // Definitions that fold can make a heavy term short.
        let whole: Option<Rich> = (weight as usize <= 8 * longest).then(|| print(self.printer()));
        whole.filter(|rich| rich.text.len() <= longest).unwrap_or_else(|| print(self.printer().within(SHORTENED)))
    }
}
