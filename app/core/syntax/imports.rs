//! The texts that `#import` names. Each is fetched once and then kept, so a reading can be repeated without its files.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use foldhash::HashSet;

use super::Source;
use super::diagnostic::excerpt;
use super::pragma::imports_in;
use super::rich::{grouped, listed};

pub const LIBRARIES: [(&str, &str); 1] = [("church", include_str!("../library/church.lca"))];
/// How many files one text may import, directly or not.
const MAX_FILES: usize = 1_000;

/// The text that imports is 0, and its imports count from 1.
pub type FileId = usize;
pub const MAIN: FileId = 0;

#[derive(Clone, Debug)]
pub struct Imported {
    pub source: Source,
    /// Its one true path. A library has none, and neither has a saved copy.
    pub path: Option<PathBuf>,
    /// What decoding had to assume.
    pub warning: Option<&'static str>,
}

/// Reads the file at a path, and gives it a name.
pub type Fetch = fn(&Path, &str) -> Result<Imported, String>;

/// Where the importing text stands among the files.
#[derive(Clone, Debug)]
pub struct Disk {
    /// The text's own file, or a name in the folder that it imports from.
    pub beside: PathBuf,
    /// That folder, as messages spell it.
    pub shown: PathBuf,
    pub fetch: Fetch,
}

#[derive(Clone, Debug, Default)]
pub struct Imports {
    /// Without it, only the libraries and the texts already here can be imported.
    pub disk: Option<Disk>,
    /// Whether the texts are saved copies, which follow no file.
    pub frozen: bool,
    pub files: Vec<Imported>,
    /// The text that each import gave, by the text that has it and by what follows `#import` there.
    pub links: BTreeMap<(FileId, String), FileId>,
    /// Every path that was tried.
    pub sought: Vec<PathBuf>,
}

impl Imports {
    pub fn file(&self, id: FileId) -> Option<&Imported> {
        self.files.get(id.checked_sub(1)?)
    }

    /// `written` is a library's name, or a path in its quotes.
    pub fn resolve(&mut self, from: FileId, written: &str) -> Result<FileId, String> {
        let link = (from, written.to_string());
        if let Some(&known) = self.links.get(&link) {
            return Ok(known);
        }
        let id = match written.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(path) => self.fetch(from, path)?,
            None => self.library(written)?,
        };
        self.links.insert(link, id);
        Ok(id)
    }

    fn library(&mut self, name: &str) -> Result<FileId, String> {
        let Some((_, text)) = LIBRARIES.iter().find(|library| library.0 == name) else {
            let known = listed(&LIBRARIES.map(|library| library.0), "and");
            return Err(format!("there is no library `{}`; lca has {known}", excerpt(name)));
        };
        match self.links.iter().find(|((_, written), _)| written == name) {
            Some((_, &id)) => Ok(id),
            None => self.add(Imported { source: Source::new(&format!("<{name}>"), text), path: None, warning: None }),
        }
    }

    fn fetch(&mut self, from: FileId, written: &str) -> Result<FileId, String> {
        let disk = self.disk.as_ref().ok_or_else(|| format!("there is no copy of \"{}\" here", excerpt(written)))?;
        if written.is_empty() {
            return Err("the file's name is empty".into());
        }
        let main: PathBuf = disk.beside.canonicalize().unwrap_or_else(|_| disk.beside.clone());
        let folder = |file: &Path| file.parent().unwrap_or(file).to_path_buf();
        let (path, shown) = match self.file(from) {
            Some(Imported { source, path, .. }) => (path.as_ref().unwrap_or(&main), folder(source.name.as_ref())),
            None => (&main, disk.shown.clone()),
        };
        let path = folder(path).join(written);
        self.sought.push(path.clone());
        if let Some(known) = path.canonicalize().ok().and_then(|real| self.at(&real, &main)) {
            return Ok(known);
        }
        let name: PathBuf = shown.join(written).components().filter(|part| *part != Component::CurDir).collect();
        let file = (disk.fetch)(&path, &name.to_string_lossy())?;
        // The file may have been found under another spelling.
        self.sought.extend(file.path.clone().filter(|real| *real != path));
        file.path.as_ref().and_then(|real| self.at(real, &main)).map_or_else(|| self.add(file), Ok)
    }

    /// The text whose true path this is.
    fn at(&self, real: &Path, main: &Path) -> Option<FileId> {
        let index = self.files.iter().position(|file| file.path.as_deref() == Some(real));
        if real == main { Some(MAIN) } else { index.map(|index| index + 1) }
    }

    fn add(&mut self, file: Imported) -> Result<FileId, String> {
        if self.files.len() == MAX_FILES {
            return Err(format!("this is past the limit of {} imported files", grouped(MAX_FILES)));
        }
        self.files.push(file);
        Ok(self.files.len())
    }

    /// What `texts` import as the files are now. An import that fails is left for the reader to report.
    pub fn refreshed<'a>(&self, texts: impl Iterator<Item = &'a str>) -> Imports {
        if self.frozen {
            return self.clone();
        }
        let mut fresh = Imports { disk: self.disk.clone(), ..Imports::default() };
        let mut pending: Vec<(FileId, String)> = texts.flat_map(imports_in).map(|written| (MAIN, written)).collect();
        let mut seen: HashSet<FileId> = HashSet::default();
        pending.reverse();
        while let Some((from, written)) = pending.pop() {
            let new = fresh.resolve(from, &written).ok().filter(|&id| seen.insert(id));
            if let Some((id, file)) = new.and_then(|id| Some((id, fresh.file(id)?))) {
                pending.extend(imports_in(&file.source.text).into_iter().rev().map(|written| (id, written)));
            }
        }
        fresh
    }

    pub fn has_same_texts(&self, other: &Imports) -> bool {
        self.links == other.links && self.files.iter().zip(&other.files).all(|(a, b)| a.source.text == b.source.text)
    }
}
