//! Everything that wakes the explorer arrives on one channel, so that it sleeps when idle.

use std::path::Path;
use std::sync::mpsc::Sender;

use crossterm::event::Event;
use notify::{RecommendedWatcher, RecursiveMode, Watcher};

pub enum Wake {
    Input(Event),
    /// A background task has a result.
    Finished,
    FileChanged,
    /// The outcome of saving in the background.
    Saved(Result<(), String>),
    Suspend,
    /// The terminal is gone, or a signal asks the program to end.
    End,
}

/// Watches the file's folder, since most editors save by replacing the file.
pub fn watch_file(path: &Path, wake: Sender<Wake>) -> notify::Result<RecommendedWatcher> {
    let target = std::fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let name = target.file_name().map(ToOwned::to_owned);
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
        if event.is_ok_and(|event| {
            !event.kind.is_access() && event.paths.iter().any(|path| path.file_name() == name.as_deref())
        }) {
            let _ = wake.send(Wake::FileChanged);
        }
    })?;
    watcher.watch(target.parent().unwrap_or(&target), RecursiveMode::NonRecursive)?;
    Ok(watcher)
}
