//! Entering practice, and handing the answers in.

use std::path::PathBuf;

use crate::explore::Workspace;
use crate::export::answers::{answers, misnamed};
use crate::export::{Format, render};
use crate::store::examples::COURSE;
use crate::store::open::Opener;
use crate::store::{files, progress};
use crate::syntax::Choice;
use crate::syntax::rich::counted;
use crate::tui::question::Question;
use crate::tui::state::{Request, State};

/// What follows `practice` in the palette to leave it. It is no single key, since the results are then in sight.
pub const OFF: &str = "off";

/// Practises the explorer's own terms, or else the course.
pub fn enter(state: &mut State, course: bool) {
    let (explorer, data) = (state.workspace.clone(), state.settings.data_folder.clone());
    let opener = Opener { flags: Choice::default(), ..state.settings.opener() };
    state.job(("Opening", "step"), move |_| {
        let sheet: Result<Workspace, String> =
            if course { opener.open(COURSE.source().into()).map_err(String::from) } else { Ok(explorer.clone()) };
        let progress = sheet.map(|sheet| {
            let mut progress = progress::resume(sheet.as_sheet(), data.as_deref());
            if let steps @ 1.. = if course { 0 } else { progress.workspace.stand_as(&explorer) } {
                progress
                    .remark
                    .get_or_insert(format!("You go on after {} that lca has shown.", counted(steps, "step")));
            }
            progress
        });
        Box::new(move |state| match progress {
            Ok(progress) => state.request(Request::Practise { progress: progress.into(), visit: !course }),
            Err(reason) => state.warn(reason),
        })
    });
}

/// Writes the answers to the file that `name` names, asking first if it exists.
pub fn export_to(state: &mut State, name: String) {
    let path: PathBuf = files::typed_path(&name);
    let is_sheet: bool = state.workspace.path.as_ref().is_some_and(|sheet| files::same_file(sheet, &path));
    match misnamed(&path).or_else(|| is_sheet.then(|| "That is the sheet; choose another name.".into())) {
        Some(reason) => state.ask_again(Question::Answers, &name, reason),
        None if path.is_file() => state.ask(Question::Overwrite(Box::new(Question::Answers), name, path), ""),
        None => export(state, name, path),
    }
}

pub fn export(state: &mut State, name: String, path: PathBuf) {
    let (workspace, fold, alphabet) = (state.workspace.clone(), state.fold, state.settings.alphabet());
    state.job(("Writing", "step"), move |_| {
        let written = files::write(&path, &render(&answers(&workspace, fold), Format::Text, alphabet));
        Box::new(move |state| match written {
            Ok(()) => state.say(format!("Exported the answers to {}", files::shown(&path))),
            Err(reason) => state.ask_again(Question::Answers, &name, reason),
        })
    });
}
