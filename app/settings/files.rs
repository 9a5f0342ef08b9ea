//! Reads and writes the user's files, with errors that name the cause.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use atomic_write_file::AtomicWriteFile;

use crate::export::saved;
use crate::syntax::decode::{Decoded, decode};
use crate::syntax::rich::printable;

/// Parsing takes about a hundred times a text's size in memory.
pub const MAX_SOURCE: usize = 8 << 20;
/// Traces and saved explorations are read piece by piece, so they may be larger.
const MAX_FILE: u64 = 128 << 20;

pub fn shown(path: &Path) -> String {
    printable(&path.to_string_lossy()).replace('\n', "␊")
}

pub fn cause(error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound => "no such file or folder".into(),
        ErrorKind::IsADirectory => "this is a folder, not a file".into(),
        _ => error.to_string().split(" (os error").next().unwrap_or_default().to_lowercase(),
    }
}

pub fn read_from(input: impl Read, name: &str) -> Result<Decoded, String> {
    let mut bytes: Vec<u8> = Vec::new();
    input
        .take(MAX_FILE + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| format!("cannot read {name}: {}", cause(&error)))?;
    let too_large = format!("cannot read {name}: it is larger than the limit of {} MiB", MAX_FILE >> 20);
    (bytes.len() as u64 <= MAX_FILE).then_some(()).ok_or(too_large)?;
    decode(&bytes).map_err(|reason| format!("cannot read {name}: {reason}"))
}

pub fn read_text(path: &Path) -> Result<Decoded, String> {
    let name = shown(path);
    read_from(File::open(path).map_err(|error| format!("cannot read {name}: {}", cause(&error)))?, &name)
}

/// Refuses a source text that is too large to parse.
pub fn check_source_size(text: &str, name: &str) -> Result<(), String> {
    let fits = text.len() <= MAX_SOURCE || saved::is_saved(text);
    fits.then_some(())
        .ok_or_else(|| format!("cannot read {name}: it is larger than the limit of {} MiB", MAX_SOURCE >> 20))
}

/// Replaces a file whole or not at all. A link is followed, and a device is simply written to.
pub fn write(path: &Path, text: &str) -> Result<(), String> {
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let attempt = || match fs::metadata(&target) {
        Ok(found) if !found.is_file() => fs::write(&target, text),
        Ok(found) if found.permissions().readonly() => Err(io::Error::other("the file is read-only")),
        _ => {
            let mut file = AtomicWriteFile::open(&target)?;
            file.write_all(text.as_bytes())?;
            file.commit()
        }
    };
    attempt().map_err(|error| format!("cannot write {}: {}", shown(path), cause(&error)))
}

pub fn same_file(a: &Path, b: &Path) -> bool {
    fs::canonicalize(a).is_ok_and(|a| fs::canonicalize(b).is_ok_and(|b| a == b))
}

/// A path typed at a prompt, where no shell expands `~`.
pub fn typed_path(text: &str) -> PathBuf {
    match (text.strip_prefix("~/"), std::env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => text.into(),
    }
}

/// The full path of a file that can be read again, unlike a pipe.
pub fn watchable(path: &Path) -> Option<PathBuf> {
    std::path::absolute(path).ok().filter(|path| path.is_file())
}
