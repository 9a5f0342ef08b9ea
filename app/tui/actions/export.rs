//! Exporting, saving and copying.

use std::path::PathBuf;

use crate::export::Format;
use crate::store::files;
use crate::store::saved;
use crate::syntax::{Printer, rich};
use crate::tui::commands::Command;
use crate::tui::exportable::Style;
use crate::tui::question::Question;
use crate::tui::screens::Screens;
use crate::tui::state::{Effect, Request, State};

/// Terminals refuse a long OSC 52 sequence, mostly in silence.
const LONGEST_COPY: usize = 750_000;

/// Writes to the file that `answer` names, asking first if it exists.
pub fn write_to(state: &mut State, question: Question, answer: String) {
    let path = files::typed_path(&answer);
    if state.workspace.path.as_ref().is_some_and(|source| files::same_file(source, &path)) {
        state.ask_again(question, &answer, "That is the source file; choose another name.");
    } else if path.is_file() {
        state.ask(Question::Overwrite(Box::new(question), answer, path), "");
    } else {
        write(state, question, answer, path);
    }
}

fn style(state: &State) -> Style {
    Style {
        scope: state.exploration().scope.clone(),
        system: state.workspace.system(),
        fold: state.fold,
        skip: state.settings.config.skip,
        alphabet: state.settings.alphabet(),
    }
}

/// Writes the export or the exploration. On an error the question comes back.
pub fn write(state: &mut State, question: Question, answer: String, path: PathBuf) {
    let format = Format::of_path(&path).unwrap_or(Format::Text);
    let known = Format::of_path(&path).is_some() || path.extension().is_none();
    let mut exportable = match &question {
        Question::Export(exportables) if path.extension().is_none_or(|extension| extension != saved::EXTENSION) => {
            exportables.first().cloned()
        }
        _ => None,
    };
    if let Some(reason) =
        exportable.as_ref().and_then(|exportable| crate::export::misnamed(&path).or_else(|| exportable.refusal(format)))
    {
        return state.ask_again(question, &answer, reason);
    }
    let (mut style, workspace, stamp) = (style(state), state.workspace.clone(), state.stamp());
    state.job(("Writing", "step"), move |budget| {
        let switched = format == Format::Text
            && exportable.as_mut().is_some_and(|exportable| exportable.take_lawful_rules(&workspace, &mut style));
        let remark = if switched {
            let all = if workspace.system().without.is_empty() { "" } else { "all " };
            format!(", under {all}the {} rules, which its steps need", style.system.rules.id())
        } else {
            String::new()
        };
        let text: Result<String, String> = match &exportable {
            Some(exportable) if format == Format::Coq => exportable.certificate(&path, &style),
            Some(exportable) => Ok(exportable.render(format, &style)),
            None => Ok(saved::save(&workspace, false)),
        };
        let written = budget
            .check()
            .map_err(|_| "Cancelled; nothing was written.".into())
            .and_then(|()| files::write(&path, &text?));
        Box::new(move |state| match (written, exportable) {
            (Err(reason), _) => state.ask_again(question, &answer, reason),
            (Ok(()), Some(exportable)) => {
                let plain = if known { "" } else { " as text, since lca does not know that extension" };
                state.say(format!("Exported the {} to {}{plain}{remark}", exportable.name(), files::shown(&path)))
            }
            (Ok(()), None) => {
                state.request(Request::SavedElsewhere(stamp));
                state.say(format!("Saved the exploration to {}", files::shown(&path)));
            }
        })
    });
}

pub fn copy(state: &mut State, screens: &mut Screens) {
    let exportable = screens.top().exportable(state);
    if let Some(reason) = exportable.as_ref().and_then(|exportable| exportable.refusal(Format::Text)) {
        return state.warn(reason);
    }
    let (style, term) = (style(state), state.exploration().term());
    state.job(("Copying", "step"), move |_| {
        let plain = || Printer::plain().term(&term).spell(style.alphabet).text;
        let text = exportable.as_ref().map_or_else(plain, |exportable| exportable.render(Format::Text, &style));
        let what = exportable.map_or("term", |exportable| exportable.name());
        Box::new(move |state| {
            if text.len() > LONGEST_COPY {
                return state.warn(rich![
                    format!("The {what} is too long for a terminal to copy; "),
                    state.key(Command::Export),
                    " exports it."
                ]);
            }
            state.request(Request::Effect(Effect::Copy(text)));
            state.say(format!("Copied the {what}, if the terminal allows OSC 52."));
        })
    });
}
