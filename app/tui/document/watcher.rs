//! Watches a file by its name, through links and through folders that come and go.

use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;

use notify::{RecommendedWatcher, RecursiveMode, Watcher};

use crate::tui::events::Wake;

/// As many links as Linux follows.
const LINKS: usize = 40;

/// The entries that decide what `path` names: each link on the way, then the file or the first part that is missing.
fn entries(path: &Path) -> Vec<PathBuf> {
    let (mut found, mut path): (Vec<PathBuf>, PathBuf) = (Vec::new(), path.into());
    while found.len() < LINKS {
        let parts: Vec<&Path> = path.ancestors().collect();
        let part = parts.into_iter().rfind(|part| part.is_symlink() || !part.exists()).unwrap_or(&path);
        let Some((folder, name)) = part.parent().and_then(|folder| folder.canonicalize().ok()).zip(part.file_name())
        else {
            break;
        };
        found.push(folder.join(name));
        let (Ok(target), Ok(rest)) = (part.read_link(), path.strip_prefix(part)) else { break };
        path = folder.join(target).components().chain(rest.components()).collect();
    }
    found
}

/// Watches folders, since most editors save by replacing the file. A change may move what there is
/// to watch, so the watch is to be set again after each.
pub fn watch(paths: &[PathBuf], wake: &Sender<Wake>) -> notify::Result<RecommendedWatcher> {
    let plan = || paths.iter().flat_map(|path| entries(path)).collect::<Vec<PathBuf>>();
    let (planned, sender) = (plan(), wake.clone());
    let watched = planned.clone();
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
        let concerns = |changed: &PathBuf| watched.iter().any(|entry| entry.starts_with(changed));
        if event.is_ok_and(|event| event.need_rescan() || (!event.kind.is_access() && event.paths.iter().any(concerns)))
        {
            let _ = sender.send(Wake::FileChanged);
        }
    })?;
    // A folder that cannot be watched is no reason to leave the others.
    planned
        .iter()
        .filter_map(|entry| entry.parent())
        .for_each(|folder| _ = watcher.watch(folder, RecursiveMode::NonRecursive));
    if plan() != planned {
        let _ = wake.send(Wake::FileChanged);
    }
    Ok(watcher)
}
