//! The way into practice and out of it. The explorer and the practice of one text are two workspaces,
//! so that a step taken in one is never an answer in the other.

use super::App;
use crate::explore::Workspace;
use crate::store::progress::Progress;
use crate::tui::actions::practice::sheet::{self, OFF};
use crate::tui::question::Question;

impl App {
    pub(super) fn is_practising(&self) -> bool {
        self.state.workspace.practice && !self.screens.at_start()
    }

    /// Whether the work last put aside is this text in the other mode.
    fn has_twin(&self) -> bool {
        let own: &Workspace = &self.state.workspace;
        self.shelf.last().map(|shelved| &shelved.workspace).is_some_and(|other| {
            other.practice != own.practice && (&other.path, &other.source.name) == (&own.path, &own.source.name)
        })
    }

    pub(super) fn switch_practice(&mut self, argument: &str) {
        match (self.is_practising(), argument) {
            _ if self.screens.at_start() => {
                // The course may be the very work that is open.
                self.document.release(&self.state);
                sheet::enter(&mut self.state, true)
            }
            (true, OFF) | (false, "") if self.has_twin() => self.leave_visit(),
            (true, OFF) => {
                let mut explorer: Workspace = self.state.workspace.clone();
                explorer.practice = false;
                self.open(explorer, None, true)
            }
            (true, _) => self.state.ask(Question::Palette, &format!("practice {OFF}")),
            (false, "") => sheet::enter(&mut self.state, false),
            (false, _) => self.state.say("This is the explorer; `:practice` alone hides the results."),
        }
    }

    pub(super) fn practise(&mut self, Progress { workspace, origin, remark }: Progress, visit: bool) {
        self.open(workspace, origin, visit);
        self.state.message = remark.map(Into::into);
    }

    pub fn say(&mut self, remark: String) {
        self.state.say(remark);
    }
}
