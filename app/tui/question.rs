//! What the input line can ask.

use std::path::PathBuf;

use crate::calculus::Name;
use crate::explore::PointId;
use crate::tui::exportable::Exportable;

#[derive(Clone)]
pub enum Question {
    Term,
    Open,
    /// The first is the chosen one.
    Export(Vec<Exportable>),
    Save,
    Palette,
    Search,
    Name(PointId),
    Note(PointId),
    Value(Name),
    /// In practice: the result of a step, the type after it, and where to export the answers.
    Step,
    Type,
    Answers,
    /// The question to go back to, with its answer, and the file that the answer names.
    Overwrite(Box<Question>, String, PathBuf),
}

impl Question {
    pub fn title(&self) -> &'static str {
        match self {
            Question::Term => "Type a term",
            Question::Open => "Open a file or example",
            Question::Export(_) => "Export",
            Question::Save => "Save the exploration",
            Question::Palette => "Command",
            Question::Search => "Search",
            Question::Name(_) => "Name this point",
            Question::Note(_) => "Note on this point",
            Question::Value(_) => "Value",
            Question::Step => "The term after one step",
            Question::Type => "The new type",
            Question::Answers => "Export the answers",
            Question::Overwrite(..) => "Overwrite?",
        }
    }

    /// Whether it would mean something else once the workspace has been replaced.
    pub fn is_about_the_work(&self) -> bool {
        self.is_exercise()
            || matches!(self, Question::Name(_) | Question::Note(_) | Question::Export(_) | Question::Overwrite(..))
    }

    /// Whether practice asks it. The task then stays in sight above the line.
    pub fn is_exercise(&self) -> bool {
        matches!(self, Question::Step | Question::Type)
    }

    /// The keys of the input line, each with what it does here.
    pub fn hints(&self) -> &'static [(&'static str, &'static str)] {
        match self {
            Question::Overwrite(..) => &[("y", "overwrite"), ("n", "choose another name"), ("Esc", "cancel")],
            _ if self.is_menu() => &[("↑↓", "pick"), ("Tab", "complete"), ("⏎", "accept"), ("Esc", "cancel")],
            Question::Term => &[("⏎", "accept"), ("Tab", "complete"), ("↑↓", "history"), ("Esc", "cancel")],
            Question::Step => {
                &[("⏎", "check"), ("!", "hint"), ("Tab", "copy, complete"), ("Ctrl-U", "clear"), ("Esc", "pick again")]
            }
            Question::Type => &[("⏎", "check"), ("!", "hint"), ("Ctrl-U", "clear"), ("Esc", "cancel")],
            _ => &[("⏎", "accept"), ("Ctrl-U", "clear"), ("↑↓", "history"), ("Esc", "cancel")],
        }
    }

    /// Whether the arrows pick among the candidates, and not among earlier answers.
    pub fn is_menu(&self) -> bool {
        matches!(self, Question::Open | Question::Palette)
    }
}
