//! Finds the progress made on a sheet among recent work, and carries it over to the sheet as it now stands.

use std::io::Read;
use std::path::Path;

use super::examples::Example;
use super::files;
use super::recent::{self, Origin};
use super::saved::{self, Sheet};
use crate::explore::Workspace;
use crate::syntax::rich::counted;

/// A sheet to practise, with the file that its progress goes on in, and anything that the student should be told.
pub struct Progress {
    pub workspace: Workspace,
    pub origin: Option<Origin>,
    pub remark: Option<String>,
}

impl From<Workspace> for Progress {
    fn from(workspace: Workspace) -> Progress {
        Progress { workspace, origin: None, remark: None }
    }
}

/// Other recent work is told by its first bytes, and never read whole.
fn read_practice(path: &Path) -> Option<String> {
    let mut head: Vec<u8> = Vec::new();
    std::fs::File::open(path).ok()?.take(100).read_to_end(&mut head).ok()?;
    String::from_utf8_lossy(&head).contains(saved::PRACTICE).then(|| files::read_text(path).ok())?.map(|read| read.text)
}

/// A sheet is known by its file. One that has moved, or never had a file, is known by its text.
fn is_for(saved: &Sheet, sheet: &Workspace) -> bool {
    let (same_text, same_name) = (saved.source == *sheet.source.text, saved.name == sheet.source.name);
    match (saved.path.as_deref().map(Path::new), &sheet.path) {
        (Some(old), Some(new)) => files::same_file(old, new) || (same_text && !old.exists()),
        (None, None) => same_name && (same_text || Example::find(&saved.name).is_some()),
        _ => false,
    }
}

/// `sheet` has no steps yet. Progress under the rules in force comes before any that is later.
pub fn resume(mut sheet: Workspace, data: Option<&Path>) -> Progress {
    let (mut found, mut remark) = (None, None);
    for (_, path) in recent::list(data) {
        let Some(text) = read_practice(&path) else { continue };
        let Some(saved) = saved::sheet(&text).filter(|saved| is_for(saved, &sheet)) else { continue };
        let suits: bool = saved.is_under(sheet.system());
        if found.is_none() || suits {
            match saved::open(&text, sheet.max_size) {
                Ok(old) => found = Some((old, Origin::new(&path, &text))),
                Err(reason) => {
                    remark.get_or_insert_with(|| format!("Passed over {}: {reason}.", files::shown(&path)));
                    continue;
                }
            }
        }
        if suits {
            break;
        }
    }
    let Some((old, origin)) = found else { return Progress { remark, ..sheet.into() } };
    match sheet.take_work(&old) {
        0 => Progress { workspace: sheet, origin: Some(origin), remark },
        // The old file stays as it is, so that nothing is lost.
        dropped => {
            let changed =
                format!("{} changed since you began; the old answers are in recent work.", counted(dropped, "task"));
            Progress { remark: Some(changed), ..sheet.into() }
        }
    }
}
