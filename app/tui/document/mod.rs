//! The open document: how the workspace on screen stands with its file, and with recent work.

mod autosave;
mod watcher;
mod writer;

use std::iter::once;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use autosave::Autosave;
use watcher::watch;

use crate::explore::Workspace;
use crate::store::files;
use crate::store::open::Text;
use crate::store::recent::Origin;
use crate::syntax::decode::clean;
use crate::syntax::rich::counted;
use crate::syntax::{Rich, rich};
use crate::tui::commands::Command;
use crate::tui::state::{Request, Stamp, State, warning};

/// An editor may save in several writes.
const RELOAD_DELAY: Duration = Duration::from_millis(80);

pub struct Document {
    autosave: Autosave,
    /// Whether the user has been told that leaving would lose work.
    warned: bool,
    /// The state that the user last saved to a file of their own.
    kept_elsewhere: Option<Stamp>,
    watcher: Option<notify::RecommendedWatcher>,
    /// The paths that the imports led to when they were last followed.
    imported: Vec<PathBuf>,
    /// How many typed lines there were then, since a new one may import too.
    typed: usize,
    reload_at: Option<Instant>,
    /// Whether the file has yet to be compared with the text that was opened.
    unchecked: bool,
    /// Why the file on disk is not the one shown.
    behind: Option<Rich>,
}

fn broken(reason: &str) -> Option<Rich> {
    Some(format!("{reason}. The last good version is shown.").into())
}

impl Document {
    /// For the workspace that `state` has just been given, which may have come from recent work.
    pub fn open(origin: Option<Origin>, state: &mut State) -> Document {
        state.greet();
        Document {
            autosave: Autosave::new(origin, (!state.workspace.typed_source).then(|| state.stamp())),
            warned: false,
            kept_elsewhere: None,
            watcher: None,
            imported: state.workspace.imports().sought.clone(),
            typed: 0,
            // This sets the watch too, once the first frame is drawn.
            reload_at: Some(Instant::now()),
            unchecked: true,
            behind: None,
        }
    }

    /// Its workspace is on screen again, after another.
    pub fn come_back(&mut self, state: &State) {
        self.autosave.take_as_saved(state.stamp());
        self.reload_at = Some(Instant::now());
    }

    /// What stays on screen until it is mended.
    pub fn notices(&self) -> impl Iterator<Item = Rich> {
        let unsaved = self.autosave.failure().filter(|_| !self.warned);
        let unsaved = unsaved.map(|reason| format!("The work is not being saved: {reason}.").into());
        self.behind.clone().into_iter().chain(unsaved).map(warning)
    }

    pub fn file_changed(&mut self) {
        self.reload_at = Some(Instant::now() + RELOAD_DELAY);
    }

    pub fn saved_in_background(&mut self, outcome: Result<(), String>) {
        self.autosave.report(outcome);
    }

    /// A reload that waited for this can now go ahead.
    pub fn saved_elsewhere(&mut self, stamp: Stamp) {
        self.kept_elsewhere = Some(stamp);
        self.file_changed();
    }

    /// When there is next something to do.
    pub fn deadline(&self, state: &State, may_reload: bool) -> Option<Instant> {
        self.reload_at.filter(|_| may_reload).into_iter().chain(self.autosave.deadline(state)).min()
    }

    /// Saves and reloads when it is time to. Returns whether the screen may have changed.
    pub fn keep_deadlines(&mut self, state: &mut State, may_reload: bool) -> bool {
        self.autosave.save_when_due(state);
        let typed = &state.workspace.typed;
        if typed.iter().skip(std::mem::replace(&mut self.typed, typed.len())).any(|line| line.contains("import")) {
            self.reload_at.get_or_insert_with(Instant::now);
        }
        if !may_reload || self.reload_at.is_none_or(|at| at > Instant::now()) {
            return false;
        }
        let before = self.behind.clone();
        self.reload(state);
        !state.requests.is_empty() || self.behind != before
    }

    fn watch(&mut self, workspace: &Workspace, state: &State) {
        let paths: Vec<PathBuf> = workspace.path.iter().chain(&self.imported).cloned().collect();
        self.watcher = (!paths.is_empty()).then(|| watch(&paths, &state.wake).ok()).flatten();
    }

    /// Reads the file and its imports, and if one has changed starts a job that ends in `take_reloaded`.
    pub fn reload(&mut self, state: &mut State) {
        self.reload_at = None;
        let resuming = std::mem::take(&mut self.unchecked) && state.workspace.has_work();
        let workspace = &state.workspace;
        self.watch(workspace, state);
        let max_size: u32 = state.settings.config.max_size;
        let on_disk = workspace.path.as_ref().map(|path| Text::of_file_again(path)?.source(max_size));
        let mut source = match on_disk.unwrap_or_else(|| Ok(workspace.source.clone())) {
            Ok(source) => source,
            Err(reason) => return self.behind = broken(&reason),
        };
        source.name.clone_from(&workspace.source.name);
        let typed: Vec<String> = workspace.typed.iter().map(|line| clean(line)).collect();
        let imports = workspace.imports().refreshed(once(&*source.text).chain(typed.iter().map(String::as_str)));
        if self.imported != imports.sought {
            // These were read before they were watched, so they are read once more.
            self.imported.clone_from(&imports.sought);
            self.unchecked = resuming;
            return self.reload_at = Some(Instant::now());
        }
        if source.text == workspace.source.text && imports.has_same_texts(workspace.imports()) {
            return self.behind = None;
        }
        let (old, default, flags) =
            (state.workspace.clone(), state.settings.default_system(), state.settings.choice.clone());
        state.job(("Reloading", "step"), move |_| {
            let outcome = old.reloaded(source, imports, default, flags).map_err(|refusal| refusal.summary());
            Box::new(move |state| state.request(Request::Reloaded { outcome: Box::new(outcome), resuming }))
        });
    }

    /// `outcome` has the number of terms whose work was not kept. Returns whether the workspace was replaced.
    pub fn take_reloaded(
        &mut self,
        outcome: Result<(Workspace, usize), String>,
        resuming: bool,
        state: &mut State,
    ) -> bool {
        let Ok((workspace, dropped)) = outcome.inspect_err(|reason| self.behind = broken(reason)) else { return false };
        let (title, changed) = (state.workspace.title(), counted(dropped, "explored term"));
        let mut remark = String::new();
        if dropped > 0 {
            let in_recent = self.save_now(state);
            let advice = match () {
                () if self.loss(state).is_some() => {
                    Some(rich!["It is read once ", state.key(Command::Save), " has saved the steps elsewhere."])
                }
                // Or the old steps could never be seen again.
                () if resuming => {
                    Some(rich!["This is the saved version; ", state.key(Command::Reload), " reads the file."])
                }
                () => None,
            };
            if let Some(advice) = advice {
                self.behind = Some(rich![format!("{title} has changed, and no longer has {changed}. "), advice]);
                return false;
            }
            // The old file of recent work stays, so the steps on changed terms are not lost.
            self.autosave = Autosave::new(None, None);
            remark =
                format!(" {changed} changed{}.", if in_recent { "; the old steps are in recent work" } else { "" });
        }
        (state.workspace, state.reading, self.behind) = (workspace, state.reading + 1, None);
        let since = if resuming { ", which has changed since this work was saved" } else { "" };
        state.say(format!("Reloaded {title}{since}.{remark}"));
        state.greet();
        true
    }

    /// The file to edit. A text that came from no file gets one.
    pub fn file_to_edit(state: &mut State) -> Result<PathBuf, String> {
        let workspace = &state.workspace;
        let draft = || {
            let folder = state.settings.data_folder.clone().unwrap_or_else(std::env::temp_dir).join("drafts");
            let _ = std::fs::create_dir_all(&folder);
            let mut names = (1..u32::MAX).map(|number| folder.join(format!("{}-{number}.lca", workspace.stem())));
            let path = names.find(|path| !path.exists()).unwrap_or_default();
            files::write(&path, &workspace.source.text).map(|()| path)
        };
        let path = workspace.path.clone().map_or_else(draft, Ok)?;
        Ok(state.workspace.path.insert(path).clone())
    }

    /// A failure shows among the notices.
    pub fn save_now(&mut self, state: &State) -> bool {
        self.autosave.flush(state).is_ok()
    }

    /// Brings the file of recent work up to date and gives up its lock, since it may be about to be resumed.
    pub fn release(&mut self, state: &State) {
        if self.save_now(state) {
            self.autosave.release();
        }
    }

    /// Why the last save failed, unless the user has saved this very state elsewhere.
    pub fn loss(&self, state: &State) -> Option<&str> {
        self.autosave.failure().filter(|_| self.kept_elsewhere != Some(state.stamp()))
    }

    /// Saves the work. If that fails, or `others` has, says so once, and lets a repeat of the command go ahead.
    pub fn may_leave(&mut self, command: Command, others: Option<&str>, state: &mut State) -> bool {
        self.save_now(state);
        let reason = self.loss(state).or(others).filter(|_| !self.warned).map(String::from);
        self.warned = true;
        let Some(reason) = reason else { return true };
        let advice = rich![state.key(Command::Save), " saves it elsewhere; ", state.key(command), " again leaves it."];
        state.warn(rich![format!("The work is not saved: {reason}. "), advice]);
        false
    }

    /// The user has turned to something else, so leaving is to be asked about anew.
    pub fn stay(&mut self) {
        self.warned = false;
    }

    /// The last save. A failure that the user has already accepted is no error.
    pub fn close(mut self, state: &State) -> Result<(), String> {
        self.autosave.flush(state).or_else(|reason| if self.warned { Ok(()) } else { Err(reason) })
    }
}
