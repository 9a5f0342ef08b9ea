//! Opening, reloading, editing and saving what the explorer shows.

mod autosave;
mod watcher;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::explore::Workspace;
use crate::export::saved;
use crate::settings::examples::Example;
use crate::settings::recent::Origin;
use crate::settings::{Settings, files};
use crate::syntax::decode::Decoded;
use crate::syntax::rich::counted;
use crate::syntax::{Choice, Rich, Source, rich};
use crate::tui::app::{App, Effect, Shelved};
use crate::tui::commands::Command;
use crate::tui::input_line::Question;
use crate::tui::state::{Stamp, State};
use autosave::Autosave;
use watcher::watch;

/// An editor may save in several writes.
const RELOAD_DELAY: Duration = Duration::from_millis(80);
/// A change is saved at once, and further ones no more often than this.
const SAVE_INTERVAL: Duration = Duration::from_millis(100);

/// How one workspace stands with the disk.
#[derive(Default)]
pub struct Storage {
    autosave: Option<Autosave>,
    resumed: Option<Origin>,
    saved: Option<Stamp>,
    last_save: Option<Instant>,
    pub save_at: Option<Instant>,
    /// Why the last save failed.
    pub unsaved: Option<String>,
    /// Whether the user has been told that leaving would lose work.
    pub warned: bool,
    /// The state that the user last saved to a file of their own.
    pub kept_elsewhere: Option<Stamp>,
    watcher: Option<(PathBuf, Option<notify::RecommendedWatcher>)>,
    pub reload_at: Option<Instant>,
    /// Why the file on disk is not the one shown.
    pub broken: Option<Rich>,
    /// Whether the file has yet to be compared with the text that was opened.
    unchecked: bool,
}

impl Storage {
    pub fn new(resumed: Option<Origin>, saved: Stamp) -> Storage {
        // The file may also have changed since it was read, before there was a watch on it.
        Storage { resumed, saved: Some(saved), unchecked: true, reload_at: Some(Instant::now()), ..Storage::default() }
    }

    pub fn notice_change(&mut self) {
        self.reload_at = Some(Instant::now() + RELOAD_DELAY);
    }

    fn save(&mut self, state: &State) {
        (self.saved, self.save_at) = (Some(state.stamp()), None);
        if state.workspace.has_work() {
            let start =
                || Autosave::start(state.settings.data_folder.clone(), self.resumed.clone(), state.wake.clone());
            self.autosave.get_or_insert_with(start).save(&state.workspace);
            self.last_save = Some(Instant::now());
        }
    }

    /// Writes what is pending, and waits for it.
    fn flush(&mut self, state: &State) -> Result<(), String> {
        if self.saved != Some(state.stamp()) || self.unsaved.is_some() {
            self.save(state);
        }
        self.unsaved = self.autosave.as_ref().and_then(|autosave| autosave.wait().err());
        self.unsaved.clone().map_or(Ok(()), Err)
    }
}

pub fn open_source(source: Source, settings: &Settings) -> Result<Workspace, String> {
    settings.open(source).map_err(|refusal| refusal.summary())
}

pub fn open_file(path: &Path, settings: &Settings) -> Result<Workspace, String> {
    open_text(path, files::read_text(path)?, settings)
}

pub fn open_recent(path: &Path, settings: &Settings) -> Result<(Workspace, Origin), String> {
    let decoded = files::read_text(path)?;
    let origin = Origin::new(path, &decoded.text);
    Ok((open_text(path, decoded, settings)?, origin))
}

fn open_text(path: &Path, decoded: Decoded, settings: &Settings) -> Result<Workspace, String> {
    let name = files::shown(path);
    files::check_source_size(&decoded.text, &name)?;
    if saved::is_saved(&decoded.text) {
        return saved::open(&decoded.text, settings.config.max_size)
            .map_err(|reason| format!("cannot open {name}: {reason}"));
    }
    let mut workspace = open_source(Source::new(&name, &decoded.text), settings)?;
    workspace.came_from(files::watchable(path), decoded.warning);
    Ok(workspace)
}

/// Shows a text's first warning, if it has one.
pub fn greet(state: &mut State) {
    if let Some(warning) = state.workspace.warnings.first() {
        state.warn(warning.located(&state.workspace.source));
    }
}

impl App {
    pub fn plan_save(&mut self) {
        let storage = &mut self.storage;
        if storage.saved != Some(self.state.stamp()) && storage.save_at.is_none() {
            storage.save_at = Some(storage.last_save.map_or_else(Instant::now, |last| last + SAVE_INTERVAL));
        }
    }

    /// A failure shows as a standing message.
    pub fn save_now(&mut self) -> bool {
        self.storage.flush(&self.state).is_ok()
    }

    pub fn watch_source(&mut self) {
        let path = self.state.workspace.path.as_ref();
        if self.storage.watcher.as_ref().map(|(watched, _)| watched) != path {
            self.storage.watcher =
                path.map(|path| (path.clone(), watch(std::slice::from_ref(path), &self.state.wake).ok()));
        }
    }

    /// Saves and reloads when it is time to. Returns whether the screen may have changed.
    pub fn keep_deadlines(&mut self) -> bool {
        let due = |deadline: Option<Instant>| deadline.is_some_and(|at| at <= Instant::now());
        if due(self.storage.save_at) {
            self.storage.save(&self.state);
        }
        let before = self.storage.broken.clone();
        due(self.reload_due()) && {
            self.reload();
            self.job.is_some() || self.storage.broken != before
        }
    }

    /// A reload waits for a job, and for an answer that it would make meaningless.
    pub fn reload_due(&self) -> Option<Instant> {
        let answering = self.prompt.as_ref().is_some_and(|prompt| prompt.question.is_about_the_work());
        self.storage.reload_at.filter(|_| self.job.is_none() && !answering)
    }

    pub fn reload(&mut self) {
        (self.storage.reload_at, self.storage.watcher) = (None, None);
        let resuming = std::mem::take(&mut self.storage.unchecked) && self.state.workspace.has_work();
        let Some(path) = self.state.workspace.path.clone() else { return };
        self.watch_source();
        // Reading a pipe or a device might never end.
        let read = match path.exists() && !path.is_file() {
            true => Err(format!("{} is no longer a file", files::shown(&path))),
            false => files::read_text(&path),
        };
        let source = read.and_then(|decoded| {
            files::check_source_size(&decoded.text, &self.state.workspace.source.name)?;
            Ok(Source::new(&self.state.workspace.source.name, &decoded.text))
        });
        let broken = |reason: String| Some(format!("{reason}. The last good version is shown.").into());
        let source = match source {
            Ok(source) if source.text == self.state.workspace.source.text => return self.storage.broken = None,
            Ok(source) => source,
            Err(reason) => return self.storage.broken = broken(reason),
        };
        let (old, default, flags) =
            (self.state.workspace.clone(), self.state.settings.default_system(), self.state.settings.choice);
        self.start_job(("Reloading", "step"), move |_| {
            let reloaded = old.reloaded(source, default, flags);
            Box::new(move |app| match reloaded {
                Ok((workspace, dropped)) => app.take_reloaded(workspace, dropped, resuming),
                Err(refusal) => app.storage.broken = broken(refusal.summary()),
            })
        });
    }

    fn take_reloaded(&mut self, workspace: Workspace, dropped: usize, resuming: bool) {
        let (title, changed) = (self.state.workspace.title(), counted(dropped, "explored term"));
        let mut remark = String::new();
        if dropped > 0 {
            let in_recent = self.save_now();
            // Resumed work is shown as it was, or its steps could never be seen again.
            let advice = match () {
                () if !in_recent && self.storage.kept_elsewhere != Some(self.state.stamp()) => {
                    Some(rich!["It is read once ", self.state.key(Command::Save), " has saved the steps elsewhere."])
                }
                () if resuming => {
                    Some(rich!["This is the saved version; ", self.state.key(Command::Reload), " reads the file."])
                }
                () => None,
            };
            if let Some(advice) = advice {
                return self.storage.broken =
                    Some(rich![format!("{title} has changed, and no longer has {changed}. "), advice]);
            }
            // The old file of recent work stays, so the steps on changed terms are not lost.
            self.storage = Storage { watcher: self.storage.watcher.take(), ..Storage::default() };
            remark =
                format!(" {changed} changed{}.", if in_recent { "; the old steps are in recent work" } else { "" });
        }
        self.prompt.take_if(|prompt| prompt.question.is_about_the_work());
        (self.state.workspace, self.storage.broken) = (workspace, None);
        self.state.reading += 1;
        let since = if resuming { ", which has changed since this work was saved" } else { "" };
        self.state.say(format!("Reloaded {title}{since}.{remark}"));
        greet(&mut self.state);
    }

    pub fn edit(&mut self) {
        // A text that came from no file gets one.
        let workspace = &self.state.workspace;
        let draft = || {
            let folder = self.state.settings.data_folder.clone().unwrap_or_else(std::env::temp_dir).join("drafts");
            let _ = std::fs::create_dir_all(&folder);
            let mut names = (1..u32::MAX).map(|number| folder.join(format!("{}-{number}.lca", workspace.stem())));
            let path = names.find(|path| !path.exists()).unwrap_or_default();
            files::write(&path, &workspace.source.text).map(|()| path)
        };
        match workspace.path.clone().map_or_else(draft, Ok) {
            Ok(path) => {
                self.state.workspace.path = Some(path.clone());
                self.effect(Effect::Edit(path));
            }
            Err(reason) => self.state.warn(reason),
        }
    }

    pub fn edited(&mut self, outcome: Result<(), String>) {
        self.reload();
        self.settle();
        outcome.unwrap_or_else(|reason| self.state.warn(reason));
    }

    /// Opens a file, or failing that an example. On an error the prompt comes back.
    pub fn open(&mut self, name: String) {
        let settings = self.state.settings.clone();
        self.start_job(("Opening", "step"), move |_| {
            let path = files::typed_path(&name);
            let opened = match Example::find(&name).filter(|_| !path.is_file()) {
                Some(example) => open_source(example.source(), &settings),
                None => open_file(&path, &settings),
            };
            Box::new(move |app| match opened {
                Ok(workspace) => app.replace(workspace, None),
                Err(reason) => app.ask_again(Question::Open, &name, reason),
            })
        });
    }

    pub fn resume(&mut self, path: PathBuf) {
        // The file may be this very work's, so it is brought up to date and its lock is given up.
        if self.save_now()
            && let Some(autosave) = self.storage.autosave.take()
        {
            self.storage.resumed = autosave.finish();
        }
        let settings = self.state.settings.clone();
        self.start_job(("Opening", "step"), move |_| {
            let opened = open_recent(&path, &settings);
            Box::new(move |app| match opened {
                Ok((workspace, origin)) => app.replace(workspace, Some(origin)),
                Err(reason) => app.state.warn(reason),
            })
        });
    }

    /// Puts another workspace in place of this one. Work that could not be saved is shelved instead.
    pub fn replace(&mut self, workspace: Workspace, resumed: Option<Origin>) {
        if !self.save_now() {
            return self.shelve_for(workspace);
        }
        let typed = workspace.typed_source;
        self.show(workspace, Vec::new());
        self.storage = if typed { Storage::default() } else { Storage::new(resumed, self.state.stamp()) };
        greet(&mut self.state);
    }

    pub fn visit(&mut self, source: Source) {
        let settings = Settings { choice: Choice::default(), ..self.state.settings.clone() };
        match open_source(source, &settings) {
            Ok(workspace) => self.shelve_for(workspace),
            Err(reason) => self.state.warn(reason),
        }
    }

    pub fn shelve_for(&mut self, workspace: Workspace) {
        self.save_now();
        let (workspace, views) = self.show(workspace, Vec::new());
        let storage = std::mem::replace(&mut self.storage, Storage::new(None, self.state.stamp()));
        self.state.say(rich![self.state.key(Command::Cancel), " returns to where you were."]);
        self.shelf.push(Shelved { workspace, views, storage });
    }

    pub fn leave_visit(&mut self) {
        if self.shelf.is_empty() || !self.may_leave(Command::Cancel) {
            return;
        }
        if let Some(Shelved { workspace, views, storage }) = self.shelf.pop() {
            self.show(workspace, views);
            self.storage = Storage { saved: Some(self.state.stamp()), reload_at: Some(Instant::now()), ..storage };
        }
    }

    /// Saves the work. If that fails, says so once, and lets a repeat of the command go ahead.
    fn may_leave(&mut self, command: Command) -> bool {
        let own =
            self.storage.flush(&self.state).err().filter(|_| self.storage.kept_elsewhere != Some(self.state.stamp()));
        let shelved =
            self.shelf.iter().filter(|_| command == Command::Quit).find_map(|shelved| shelved.storage.unsaved.clone());
        let Some(reason) = own.or(shelved).filter(|_| !self.storage.warned) else { return true };
        let advice =
            rich![self.state.key(Command::Save), " saves it elsewhere; ", self.state.key(command), " again leaves it."];
        self.state.warn(rich![format!("The work is not saved: {reason}. "), advice]);
        self.storage.warned = true;
        false
    }

    pub fn quit(&mut self) {
        self.stop_job();
        if self.may_leave(Command::Quit) {
            self.storage.warned = true;
            self.effect(Effect::Quit);
        }
    }

    /// The last save. A failure that the user has already accepted is no error.
    pub fn close(mut self) -> Result<(), String> {
        self.stop_job();
        let outcome = self.storage.flush(&self.state);
        let accepted = self.storage.warned;
        let storages = self.shelf.into_iter().map(|shelved| shelved.storage).chain([self.storage]);
        storages.filter_map(|storage| storage.autosave).for_each(|autosave| drop(autosave.finish()));
        if accepted { Ok(()) } else { outcome }
    }
}
