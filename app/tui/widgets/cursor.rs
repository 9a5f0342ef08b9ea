//! Selections in lists and drawings, and the part of each that is in sight.

use std::ops::Range;
use std::time::{Duration, Instant};

use ratatui::layout::{Position, Rect};

use crate::syntax::Rich;
use crate::tui::commands::Command;
use crate::tui::widgets::canvas::{after, below};

/// How long one search may hold up the keys.
const PATIENCE: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Searched {
    Found,
    Nothing,
    /// Time ran out. The selection is on the last item tried, so the next search goes on from there.
    Paused,
}

#[derive(Clone, Copy, Default)]
pub struct Cursor {
    pub selected: usize,
    top: usize,
    /// Where the list was last drawn, and how many rows an item took.
    area: Rect,
    item_height: usize,
}

impl Cursor {
    fn page(&self) -> usize {
        (usize::from(self.area.height) / self.item_height.max(1)).max(1)
    }

    /// Returns whether the command was a movement.
    pub fn travel(&mut self, command: Command, len: usize) -> bool {
        let wanted = match command {
            Command::Up => self.selected.saturating_sub(1),
            Command::Down => self.selected + 1,
            Command::PageUp => self.selected.saturating_sub(self.page()),
            Command::PageDown => self.selected + self.page(),
            Command::First => 0,
            Command::Last => len,
            _ => return false,
        };
        self.selected = wanted.min(len.saturating_sub(1));
        true
    }

    /// The items to draw, scrolled so that the selection and a neighbour on each side show.
    pub fn window(&mut self, area: Rect, item_height: usize, len: usize) -> Range<usize> {
        (self.area, self.item_height) = (area, item_height);
        self.selected = self.selected.min(len.saturating_sub(1));
        let (page, margin) = (self.page(), usize::from(self.page() > 2));
        self.top =
            self.top.min(self.selected.saturating_sub(margin)).max((self.selected + margin + 1).saturating_sub(page));
        self.top = self.top.min(len.saturating_sub(page));
        self.top..len.min(self.top + page)
    }

    /// Makes the selection the first item in sight, but for its neighbour.
    pub fn scroll_to_selection(&mut self) {
        self.top = self.selected;
    }

    /// Selects the item under the mouse. Says whether it was selected already.
    pub fn click(&mut self, position: Position, len: usize) -> Option<bool> {
        let index = self.top + usize::from(position.y.checked_sub(self.area.y)?) / self.item_height.max(1);
        (self.area.contains(position) && index < len).then(|| std::mem::replace(&mut self.selected, index) == index)
    }

    /// Selects the next item whose text has `needle`, going round.
    pub fn find(&mut self, needle: &str, len: usize, text: impl FnMut(usize) -> String) -> Searched {
        self.find_until(Instant::now() + PATIENCE, needle, len, text)
    }

    fn find_until(
        &mut self,
        end: Instant,
        needle: &str,
        len: usize,
        mut text: impl FnMut(usize) -> String,
    ) -> Searched {
        for step in 1..=len {
            let index: usize = (self.selected + step) % len;
            let found: bool = matches(&text(index), needle);
            if found || (step < len && Instant::now() >= end) {
                self.selected = index;
                return if found { Searched::Found } else { Searched::Paused };
            }
        }
        Searched::Nothing
    }
}

/// A search as the screen would spell it.
pub fn in_unicode(needle: &str) -> String {
    needle.replace("/\\", "Λ").replace('\\', "λ").replace("->", "→")
}

/// Case matters only in a search that has a capital.
pub fn matches(text: &str, needle: &str) -> bool {
    let needle = in_unicode(needle);
    text.contains(&needle) || (!needle.contains(char::is_uppercase) && text.to_lowercase().contains(&needle))
}

/// The sign before a selected row.
pub fn pointer(selected: bool) -> Rich {
    Rich::scoped(if selected { "▸ " } else { "  " }, "lca.key")
}

/// The part of a drawing that is in sight.
#[derive(Clone, Copy, Default)]
pub struct Viewport {
    pub origin: (usize, usize),
    pub area: Rect,
    /// Whether the user has scrolled away from the selection.
    free: bool,
}

impl Viewport {
    /// Returns whether the command scrolls. Any other brings the selection back in sight.
    pub fn pan(&mut self, command: Command) -> bool {
        let (across, down) = (usize::from(self.area.width / 2), usize::from(self.area.height / 2));
        self.free = true;
        match command {
            Command::PanLeft => self.origin.0 = self.origin.0.saturating_sub(across),
            Command::PanRight => self.origin.0 += across,
            Command::PageUp => self.origin.1 = self.origin.1.saturating_sub(down),
            Command::PageDown => self.origin.1 += down,
            _ => self.free = false,
        }
        self.free
    }

    /// Centres a drawing that is smaller than `area`, and scrolls a larger one to show `focus`.
    pub fn show(&mut self, area: Rect, size: (usize, usize), focus: (Range<usize>, Range<usize>)) {
        let free = self.free;
        let axis = |origin: usize, seen: u16, whole: usize, focus: Range<usize>| {
            let followed = origin.max((focus.end + 2).saturating_sub(seen.into())).min(focus.start.saturating_sub(2));
            let origin = if free { origin } else { followed };
            (origin.min(whole.saturating_sub(seen.into())), usize::from(seen).saturating_sub(whole) / 2)
        };
        let (across, down) =
            (axis(self.origin.0, area.width, size.0, focus.0), axis(self.origin.1, area.height, size.1, focus.1));
        self.origin = (across.0, down.0);
        self.area = below(after(area, across.1), down.1);
    }

    /// The directions in which a drawing of this size goes on.
    pub fn more(&self, size: (usize, usize)) -> Option<Rich> {
        let (x, y) = self.origin;
        let sides = [
            (x > 0, "←"),
            (y > 0, "↑"),
            (y + usize::from(self.area.height) < size.1, "↓"),
            (x + usize::from(self.area.width) < size.0, "→"),
        ];
        let arrows: Vec<&str> = sides.into_iter().filter(|side| side.0).map(|side| side.1).collect();
        (!arrows.is_empty()).then(|| Rich::dim(format!("more {}", arrows.join(" "))))
    }

    /// The place of the drawing under the mouse.
    pub fn place(&self, position: Position) -> Option<(usize, usize)> {
        let inside = self.area.contains(position);
        inside.then(|| {
            (
                self.origin.0 + usize::from(position.x - self.area.x),
                self.origin.1 + usize::from(position.y - self.area.y),
            )
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_search_out_of_time_goes_on_where_it_stopped() {
        let (mut cursor, past) = (Cursor::default(), Instant::now());
        let mut search = || (cursor.find_until(past, "2", 4, |index| index.to_string()), cursor.selected);
        assert_eq!([search(), search()], [(Searched::Paused, 1), (Searched::Found, 2)]);
    }
}
