//! What the screens share, and what they may ask of the application.

use std::sync::mpsc::Sender;

use crate::calculus::{Budget, Redex, Rule};
use crate::explain::Explainer;
use crate::explore::workspace::Exploration;
use crate::explore::{History, PointId, Workspace};
use crate::settings::Settings;
use crate::syntax::{Printer, Rich, Source, rich};
use crate::tui::commands::Command;
use crate::tui::events::Wake;
use crate::tui::keymap::Keymap;
use crate::tui::task::{Label, Task};
use crate::tui::views::View;

/// What to do on the drawing thread once a history has been extended.
pub type Then = Box<dyn FnOnce(&mut State) + Send>;
pub type Extension = Box<dyn FnOnce(&mut History, &Budget) -> Then + Send>;

pub enum Request {
    Push(Box<dyn View>),
    Close,
    /// Opens a file, or an example by name.
    Open(String),
    Resume(std::path::PathBuf),
    /// Opens a text beside the current work, which Esc returns to.
    Visit(Source),
    /// Extends the history in the background.
    Extend(Extension),
}

pub struct State {
    pub workspace: Workspace,
    pub settings: Settings,
    pub keymap: Keymap,
    pub fold: bool,
    pub message: Option<Rich>,
    pub requests: Vec<Request>,
    pub wake: Sender<Wake>,
    /// Counts the times that the workspace was read anew.
    pub reading: usize,
    /// Counts the changes to the work that are neither steps nor moves.
    pub edits: usize,
    /// The rule whose redex is to be selected after a run.
    pub wanted: Option<Rule>,
}

/// What a view's content rests on. When it changes, the view is refreshed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Stamp {
    pub reading: usize,
    pub current: usize,
    pub position: PointId,
    pub points: usize,
    pub edits: usize,
    pub fold: bool,
}

impl Stamp {
    pub fn same_history(self, other: Stamp) -> bool {
        (self.reading, self.current) == (other.reading, other.current)
    }

    pub fn same_term(self, other: Stamp) -> bool {
        self.same_history(other) && self.position == other.position
    }
}

impl State {
    pub fn stamp(&self) -> Stamp {
        let (position, points) = (self.exploration().position, self.history().len());
        Stamp {
            reading: self.reading,
            current: self.workspace.current,
            position,
            points,
            edits: self.edits,
            fold: self.fold,
        }
    }

    pub fn exploration(&self) -> &Exploration {
        self.workspace.exploration()
    }

    pub fn history(&self) -> &History {
        &self.exploration().history
    }

    /// A printer that shows about as much as fits in `cells`.
    pub fn printer(&self, cells: usize) -> Printer<'_> {
        Printer::folding(self.fold.then_some(&self.exploration().scope)).within(cells * 2 / 3)
    }

    pub fn explainer(&self) -> Explainer<'_> {
        Explainer { scope: &self.exploration().scope, rules: self.workspace.system().rules, fold: self.fold }
    }

    pub fn say(&mut self, message: impl Into<Rich>) {
        self.message = Some(message.into());
    }

    pub fn warn(&mut self, message: impl Into<Rich>) {
        self.say(warning(message));
    }

    /// A command's key, to quote in a message.
    pub fn key(&self, command: Command) -> Rich {
        Rich::scoped(self.keymap.label(command), "lca.key")
    }

    pub fn push(&mut self, view: impl View + 'static) {
        self.requests.push(Request::Push(Box::new(view)));
    }

    pub fn extend(&mut self, work: impl FnOnce(&mut History, &Budget) -> Then + Send + 'static) {
        self.requests.push(Request::Extend(Box::new(work)));
    }

    pub fn spawn<T: Send + 'static>(
        &self,
        label: Label,
        work: impl FnOnce(&Budget) -> T + Send + 'static,
    ) -> Option<Task<T>> {
        Some(Task::spawn(label, self.settings.budget(), &self.wake, work))
    }

    /// Moves to a point, so that going forward from the root leads there too.
    pub fn go(&mut self, point: PointId) {
        let exploration = self.workspace.exploration_mut();
        exploration.position = point;
        exploration.history.lead_to(point);
    }

    /// Takes a step from a point, and moves to its result.
    pub fn reduce(&mut self, from: PointId, redex: Redex) -> Option<PointId> {
        let (max_size, exploration) = (self.settings.config.max_size, self.workspace.exploration_mut());
        let next = exploration.history.step(from, redex, max_size).ok();
        match next {
            Some(next) => exploration.position = next,
            None => self.warn(TOO_LARGE),
        }
        next
    }
}

pub const TOO_LARGE: &str = "The result would be past the limit on size, which --max-size raises.";

pub fn warning(text: impl Into<Rich>) -> Rich {
    rich![Rich::scoped("! ", "error"), text]
}
