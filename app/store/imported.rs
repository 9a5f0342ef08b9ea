//! Finds and reads the files that a text imports.

use std::path::{Path, PathBuf};

use super::{files, saved};
use crate::syntax::decode::{Decoded, clean};
use crate::syntax::imports::{Disk, Imported};
use crate::syntax::{Imports, Source};

/// For a text that is called `name`. One with no file imports from the working folder.
pub fn beside(file: Option<&Path>, name: &str) -> Imports {
    let shown: PathBuf = file.and(Path::new(name).parent()).map(PathBuf::from).unwrap_or_default();
    let beside: PathBuf =
        file.map_or_else(|| std::env::current_dir().unwrap_or_default().join("<text>"), PathBuf::from);
    Imports { disk: Some(Disk { beside, shown, fetch }), ..Imports::default() }
}

/// A source is cleaned before it is read, so a path in it may have lost the accents or dashes that its file has.
fn as_on_disk(path: &Path) -> PathBuf {
    path.components().fold(PathBuf::new(), |folder, part| {
        let exact = folder.join(part);
        let is_it = |name: &std::ffi::OsString| name.to_str().is_some_and(|name| *clean(name) == *part.as_os_str());
        let alike = || folder.read_dir().ok()?.flatten().map(|entry| entry.file_name()).find(is_it);
        if exact.exists() { exact } else { alike().map_or(exact, |name| folder.join(name)) }
    })
}

fn fetch(path: &Path, name: &str) -> Result<Imported, String> {
    let (path, name) = (as_on_disk(path), files::shown(name.as_ref()));
    let failed = |error: std::io::Error| format!("cannot read {name}: {}", files::cause(&error));
    // Opening a pipe or a device could wait for ever.
    if !path.metadata().map_err(failed)?.is_file() {
        return Err(format!("cannot read {name}: it is {}", if path.is_dir() { "a folder" } else { "not a file" }));
    }
    let Decoded { text, warning } = files::read_from(std::fs::File::open(&path).map_err(failed)?, &name)?;
    if saved::is_saved(&text) {
        return Err(format!("{name} is JSON; only a source text can be imported"));
    }
    files::check_source_size(&text, &name)?;
    Ok(Imported { source: Source::new(&name, &text), path: Some(path.canonicalize().map_err(failed)?), warning })
}
