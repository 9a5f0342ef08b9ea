//! The commands as practice has them. Only those that are known to tell no result get through.

pub mod answers;
pub mod sheet;

use crate::explore::history::ROOT;
use crate::explore::practice::Asked;
use crate::syntax::{Rich, rich};
use crate::tui::commands::Command;
use crate::tui::question::Question;
use crate::tui::screens::Screens;
use crate::tui::state::State;

pub fn hidden(state: &State) -> Rich {
    rich![
        if state.asked() == Asked::Type {
            "That is off while the type is asked. "
        } else {
            "That is off in practice. "
        },
        state.key(Command::Hint),
        " gives a hint, and ",
        state.key(Command::Practice),
        " leaves practice."
    ]
}

/// Whether a command could tell a result, or take a step that was not answered. A new command is taken to.
pub fn refuses(command: Command, state: &State, screens: &Screens) -> bool {
    use Command::*;
    let (history, position) = (state.history(), state.exploration().position);
    let owes_a_type = |id| history.ancestry(id).any(|id| history.asked(id) == Asked::Type);
    let is_typed_out = || !screens.point().into_iter().chain([position]).any(owes_a_type);
    match command {
        _ if command.only_moves() || command.is_about_program() => false,
        Accept | Step | Input | Normalise | Hint | Practice | Back | Forward | MarkSummand => false,
        NextTerm | PreviousTerm | Contents | Name | Note | Delete | Undelete => false,
        Open | Start | Source | Reload | Export | Save | Copy => false,
        // An edited copy would be another sheet.
        Edit => state.workspace.path.is_none(),
        Derivation | Why | Watch => !is_typed_out(),
        // Before the first step, it looks ahead.
        BeforeAfter => position == ROOT || !is_typed_out(),
        Weights => state.asked() != Asked::Nothing,
        _ => true,
    }
}

/// Returns whether the command has another meaning in practice.
pub fn run(state: &mut State, screens: &mut Screens, command: Command, argument: &str) -> bool {
    use Command::*;
    if matches!(command, Accept | Step | Input | Normalise | Hint) {
        while screens.close() {}
    }
    match command {
        Accept | Step | Input => answers::ask(state),
        Normalise => answers::claim_normal(state),
        Hint => answers::hint(state),
        Export if argument.is_empty() => state.ask(Question::Answers, ""),
        Export => sheet::export_to(state, argument.into()),
        _ => return false,
    }
    true
}
