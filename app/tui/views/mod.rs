//! What every screen can do, and the screens that open over the panes.

pub mod abstraction;
pub mod compare;
pub mod contents;
pub mod derivation;
pub mod falsify;
pub mod forks;
pub mod graph;
pub mod order;
pub mod overlaps;
pub mod start;
pub mod systems;
pub mod text;

use ratatui::layout::{Position, Rect};

use crate::syntax::Rich;
use crate::tui::commands::Command;
use crate::tui::exportable::Exportable;
use crate::tui::state::{Stamp, State};
use crate::tui::task::Progress;
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::cursor::Searched;

/// Commands with what each does here. The keys of a pair are shown together.
pub type Hints = Vec<(&'static [Command], &'static str)>;
pub const UP_DOWN: &[Command] = &[Command::Up, Command::Down];
pub const LEFT_RIGHT: &[Command] = &[Command::Left, Command::Right];

pub trait View {
    /// Views of one name replace each other.
    fn name(&self) -> &'static str;

    fn draw(&mut self, canvas: &mut Canvas<'_>, area: Rect, state: &State);

    /// Returns whether the command was this view's; if not, it has its usual meaning.
    fn command(&mut self, command: Command, state: &mut State) -> bool;

    fn hints(&self, state: &State) -> Hints;

    /// A line of advice, shown when there is no message.
    fn tip(&self, _cx: &State) -> Option<Rich> {
        None
    }

    /// Catches up with a change since `old`. Returns whether the view still makes sense.
    fn refresh(&mut self, _old: Stamp, _cx: &mut State) -> bool {
        true
    }

    /// Takes the result of background work, if it is ready.
    fn poll(&mut self, _cx: &mut State) {}

    fn progress(&self) -> Option<&Progress> {
        None
    }

    fn click(&mut self, _position: Position, _cx: &mut State) {}

    fn scroll(&mut self, _position: Position, command: Command, state: &mut State) {
        self.command(command, state);
    }

    /// Selects the next match.
    fn find(&mut self, _needle: &str, _cx: &State) -> Searched {
        Searched::Nothing
    }

    /// What exporting or copying from this view is about.
    fn exportable(&self, _cx: &State) -> Option<Exportable> {
        None
    }
}
