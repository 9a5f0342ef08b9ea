//! Work saved as the user goes. Each open workspace has a file of its own, under a lock.

use std::fs::{self, File};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use super::files;
use crate::calculus::Sorting;
use crate::store::saved::EXTENSION;

fn folder(data: &Path) -> PathBuf {
    data.join("recent")
}

/// The saved files with their times, the latest first.
pub fn list(data: Option<&Path>) -> Vec<(SystemTime, PathBuf)> {
    let entries = data.and_then(|data| folder(data).read_dir().ok()).into_iter().flatten().flatten();
    let saved = entries.filter(|entry| entry.path().extension().is_some_and(|extension| extension == EXTENSION));
    let mut found: Vec<(SystemTime, PathBuf)> =
        saved.filter_map(|entry| Some((entry.metadata().ok()?.modified().ok()?, entry.path()))).collect();
    found.arrange_by(|a, b| b.cmp(a));
    found
}

/// A file of recent work, as it was when a workspace last read or wrote it.
#[derive(Clone)]
pub struct Origin {
    path: PathBuf,
    digest: u64,
}

impl Origin {
    pub fn new(path: &Path, text: &str) -> Origin {
        Origin { path: path.into(), digest: BuildHasherDefault::<DefaultHasher>::new().hash_one(text) }
    }

    /// False once another copy has put its own work there.
    fn is_unchanged(&self) -> bool {
        fs::read_to_string(&self.path).is_ok_and(|text| Origin::new(&self.path, &text).digest == self.digest)
    }
}

/// The right to write one file of recent work.
pub struct Slot {
    path: PathBuf,
    /// A write replaces the file, so the lock is on a second one beside it.
    _lock: File,
}

impl Slot {
    /// Goes on in the file that the work was `resumed` from, unless another copy holds it or has written it since.
    pub fn claim(data: Option<&Path>, resumed: Option<&Origin>) -> Result<Slot, String> {
        let folder = folder(data.ok_or("there is no home folder; set LCA_DATA_DIR")?);
        let failed =
            |error: std::io::Error| format!("cannot write in {}: {}", files::shown(&folder), files::cause(&error));
        fs::create_dir_all(&folder).map_err(failed)?;
        if let Some(slot) =
            resumed.and_then(|origin| Slot::lock(origin.path.clone()).ok().filter(|_| origin.is_unchanged()))
        {
            return Ok(slot);
        }
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_micros();
        let path = folder.join(format!("{now}-{}.{EXTENSION}", std::process::id()));
        let lock = File::create(path.with_extension("lock")).map_err(failed)?;
        // The name is this process's alone, so a file system without locks is no obstacle.
        let _ = lock.try_lock();
        Ok(Slot { path, _lock: lock })
    }

    fn lock(path: PathBuf) -> std::io::Result<Slot> {
        let lock = File::create(path.with_extension("lock"))?;
        lock.try_lock()?;
        Ok(Slot { path, _lock: lock })
    }

    pub fn write(&self, text: &str) -> Result<Origin, String> {
        files::write(&self.path, text).map(|()| Origin::new(&self.path, text))
    }
}

impl Drop for Slot {
    fn drop(&mut self) {
        let _ = fs::remove_file(self.path.with_extension("lock"));
    }
}
