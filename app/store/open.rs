//! Opens a source or a saved exploration.

use std::path::Path;

use crate::explore::Workspace;
use crate::settings::Settings;
use crate::store::files;
use crate::store::recent::Origin;
use crate::store::saved;
use crate::syntax::Source;
use crate::syntax::decode::Decoded;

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

/// The text of a source that is being watched.
pub fn read_again(path: &Path) -> Result<String, String> {
    // Reading a pipe or a device might never end.
    if path.exists() && !path.is_file() {
        return Err(format!("{} is no longer a file", files::shown(path)));
    }
    let text = files::read_text(path)?.text;
    files::check_source_size(&text, &files::shown(path)).map(|()| text)
}
