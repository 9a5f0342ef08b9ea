//! `lca practice`: opens a sheet where the student stopped, or writes the answers out.

use super::args::Input;
use super::input::open_terminal;
use super::output::Session;
use super::{Outcome, Status, complain};
use crate::export::answers::{answers, misnamed};
use crate::store::examples::COURSE;
use crate::store::open::Text;
use crate::store::progress::{self, Progress};
use crate::tui::Opening;

pub fn practice(mut session: Session, sheet: &Input, restart: bool, exports: bool) -> Outcome {
    if session.is_json() {
        return Err(String::from("the answers are a text trace; `lca mark --json` marks it").into());
    }
    if restart && exports {
        return Err(String::from("--restart opens the sheet anew, so there are no answers for -o").into());
    }
    session.path.as_deref().and_then(misnamed).map_or(Ok(()), Err)?;
    let text: Text = if sheet.is_given() { session.text(sheet)? } else { COURSE.source().into() };
    let opened = session.settings.opener().open_with(text, sheet.line()).map_err(|error| session.unopened(error))?;
    let progress: Progress = match opened.practice {
        _ if restart => opened.as_sheet().into(),
        true => opened.into(),
        false => progress::resume(opened.as_sheet(), session.settings.data_folder.as_deref()),
    };
    if !exports {
        let advice = "practice needs a terminal; `-o FILE` writes out the answers so far";
        return open_terminal(session, sheet, Opening::Practice(progress.into()), advice);
    }
    session.keep_imports(&progress.workspace.reader)?;
    progress.remark.iter().for_each(|remark| complain(&format!("warning: {remark}")));
    session.load_theme();
    let (fold, scope) = (session.fold, &progress.workspace.reader.scope);
    *session.author(scope).document = answers(&progress.workspace, fold);
    session.finish(true)?;
    Ok(Status::Yes)
}
