//! Reads and writes the user's files, with errors that name the cause.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Read, Write};
#[cfg(unix)]
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::store::saved;
use crate::syntax::decode::{Decoded, decode};
use crate::syntax::rich::printable;

/// Parsing takes about a hundred times a text's size in memory.
const MAX_SOURCE: usize = 8 << 20;
/// Traces and saved explorations are read piece by piece, so they may be larger.
const MAX_FILE: u64 = 128 << 20;
/// More symbolic links in a row than any system follows.
const MAX_LINKS: usize = 256;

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
    read_within(input, MAX_FILE, name)
}

fn read_within(input: impl Read, limit: u64, name: &str) -> Result<Decoded, String> {
    let mut bytes: Vec<u8> = Vec::new();
    input.take(limit + 1).read_to_end(&mut bytes).map_err(|error| format!("cannot read {name}: {}", cause(&error)))?;
    let too_large = format!("cannot read {name}: it is larger than the limit of {} MiB", MAX_FILE >> 20);
    (bytes.len() as u64 <= limit).then_some(()).ok_or(too_large)?;
    decode(&bytes).map_err(|reason| format!("cannot read {name}: {reason}"))
}

pub fn read_text(path: &Path) -> Result<Decoded, String> {
    let name = shown(path);
    let failed = |error: io::Error| format!("cannot read {name}: {}", cause(&error));
    let (mut file, mut head) = (File::open(path).map_err(failed)?, Vec::new());
    (&mut file).take(saved::START.len() as u64).read_to_end(&mut head).map_err(failed)?;
    // Whatever lca has saved opens again, however large.
    let own: u64 = file.metadata().ok().filter(|_| head == saved::START.as_bytes()).map_or(0, |found| found.len());
    read_within(head.chain(file), MAX_FILE.max(own), &name)
}

/// Refuses a source text that is too large to parse.
pub fn check_source_size(text: &str, name: &str) -> Result<(), String> {
    let fits = text.len() <= MAX_SOURCE;
    fits.then_some(())
        .ok_or_else(|| format!("cannot read {name}: it is larger than the limit of {} MiB", MAX_SOURCE >> 20))
}

/// Writes where the shell's `>` would, and replaces an ordinary file whole or not at all.
pub fn write(path: &Path, text: &str) -> Result<(), String> {
    write_bytes(path, text.as_bytes()).map_err(|error| format!("cannot write {}: {}", shown(path), cause(&error)))
}

fn write_bytes(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let found: Option<Metadata> = match fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        other => Some(other?),
    };
    // The links are followed by hand, since the last may point to nothing yet.
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let links: Vec<PathBuf> = std::iter::successors(Some(path.into()), follow).take(MAX_LINKS).collect();
    if let Some(open) = links.iter().find_map(|link| descriptor(link)) {
        return open?.write_all(bytes);
    }
    let target: &Path = links.last().map_or(path, PathBuf::as_path);
    match &found {
        None if target.to_string_lossy().ends_with(std::path::is_separator) => return fs::write(path, bytes),
        None => {}
        Some(found) if !found.is_file() => return fs::write(path, bytes),
        Some(found) if found.permissions().readonly() => return Err(io::Error::other("the file is read-only")),
        // Replacing asks only the folder's leave, so the file's own is asked here.
        Some(_) => drop(File::options().write(true).open(path)?),
    }
    let folder: &Path = target.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    match draft(folder, found.as_ref()) {
        Ok(mut file)
            if found.is_none_or(|old| file.as_file().metadata().is_ok_and(|new| can_stand_for(&new, &old))) =>
        {
            file.as_file_mut().write_all(bytes)?;
            file.as_file().sync_all()?;
            file.persist(target)?;
            // The new name is on the disk once its folder is, but not every system can open a folder.
            File::open(folder).and_then(|folder| folder.sync_all()).or(Ok(()))
        }
        Err(error) if !matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::InvalidFilename) => Err(error),
        // No second file can be made beside it, or none that could take its place.
        _ => fs::write(path, bytes),
    }
}

/// A new file that is removed unless it is kept. It has the permissions of `old`, and its owners if it may.
fn draft(folder: &Path, old: Option<&Metadata>) -> io::Result<NamedTempFile> {
    let mut options: fs::OpenOptions = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, if old.is_some() { 0o600 } else { 0o666 });
    let file: NamedTempFile = tempfile::Builder::new()
        .prefix(".lca-")
        .make_in(folder, |path| options.write(true).create_new(true).open(path))?;
    if let Some(old) = old {
        #[cfg(unix)]
        let _ = std::os::unix::fs::fchown(&file, Some(old.uid()), Some(old.gid()));
        file.as_file().set_permissions(old.permissions())?;
    }
    Ok(file)
}

/// The open file that a name such as `/dev/fd/1` stands for. Opening that name would start a second
/// offset, and write over what the shell's other commands have put there.
#[cfg(unix)]
fn descriptor(path: &Path) -> Option<io::Result<File>> {
    let number: std::os::fd::RawFd = path.file_name()?.to_str()?.parse().ok()?;
    let listed = fs::canonicalize(path.parent()?).ok()? == fs::canonicalize("/dev/fd").ok()? && path.exists();
    // SAFETY: the system lists it as open, and it is borrowed only to be duplicated.
    listed.then(|| unsafe { std::os::fd::BorrowedFd::borrow_raw(number) }.try_clone_to_owned().map(File::from))
}

#[cfg(not(unix))]
fn descriptor(_: &Path) -> Option<io::Result<File>> {
    None
}

/// Whether replacing `old` by `new` keeps its owners, and leaves no hard link behind.
#[cfg(unix)]
fn can_stand_for(new: &Metadata, old: &Metadata) -> bool {
    (new.uid(), new.gid(), 1) == (old.uid(), old.gid(), old.nlink())
}

#[cfg(not(unix))]
fn can_stand_for(_: &Metadata, _: &Metadata) -> bool {
    true
}

/// Whether two paths lead to one ordinary file.
pub fn same_file(a: &Path, b: &Path) -> bool {
    #[cfg(unix)]
    let identity = |path: &Path| fs::metadata(path).map(|found| (found.dev(), found.ino()));
    #[cfg(not(unix))]
    let identity = |path: &Path| fs::canonicalize(path);
    a.is_file() && identity(a).is_ok_and(|a| identity(b).is_ok_and(|b| a == b))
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
