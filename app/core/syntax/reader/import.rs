//! Follows an `#import`.

use std::sync::Arc;

use tree_sitter::Node;

use super::{Choice, Code, MAX_DIAGNOSTICS, Piece, Reader, Reading};
use crate::calculus::deep;
use crate::syntax::Diagnostic;
use crate::syntax::diagnostic::excerpt;
use crate::syntax::imports::{FileId, LIBRARIES, MAIN};
use crate::syntax::pragma::value_of;

impl Reader {
    /// Reads the items of another text as if they stood here, once, and leaves out its terms.
    pub(super) fn import(
        &mut self,
        node: Node<'_>,
        whole: &Code<'_>,
        Piece { plain, offset }: &Piece<'_>,
        reading: &mut Reading,
    ) -> Result<(), Diagnostic> {
        let (place, from) = (value_of(node), self.importing.last().copied().unwrap_or(MAIN));
        let (span, written) = (plain.origin(place.clone()), &plain.text[place.clone()]);
        let span = offset + span.start..offset + span.end;
        reading.lacks_import = true;
        let id = Arc::make_mut(&mut self.imports).resolve(from, written).map_err(|reason| {
            let error = Diagnostic::error(place.clone(), reason);
            match written.strip_prefix('"').map(|path| path.trim_end_matches('"').trim_end_matches(".lca")) {
                Some(name) if LIBRARIES.iter().any(|library| library.0 == name) => {
                    error.help(format!("for the built-in library, write `#import {name}`"))
                }
                Some(_) => error.help("a path starts from the folder of the file that imports it"),
                None => error.help(format!("for a file, write `#import \"{}.lca\"`", excerpt(written))),
            }
        })?;
        let Some(file) = self.imports.file(id).filter(|_| !self.importing.contains(&id)).cloned() else {
            let name = |&id: &FileId| self.imports.file(id).map_or(self.main.as_str(), |file| &file.source.name);
            let open = [MAIN].iter().chain(&self.importing).skip_while(|&&open| open != id);
            let names: Vec<&str> = open.chain([&id]).map(name).collect();
            let first: &str = if self.importing.is_empty() { &whole.source.name } else { names[0] };
            let message = match &names[1..] {
                [_] => format!("{first} imports itself"),
                rest => format!("these imports form a cycle: {first} imports {}", rest.join(", which imports ")),
            };
            return Err(Diagnostic::error(place, message).help("move what they share to a file of its own"));
        };
        reading.lacks_import = false;
        if self.imported.contains(&id) {
            return Ok(());
        }
        if from == MAIN {
            self.main.clone_from(&whole.source.name);
            // The settings may follow the imports, and still hold for them.
            if !self.started {
                self.system = self.choice.over(Choice::declared_in(whole.text).over(self.system));
            }
        }
        self.started = true;
        self.imported.insert_mut(id);
        self.importing.push(id);
        let inner = deep(|| self.items(&file.source));
        self.importing.pop();
        let inside = |diagnostic: Diagnostic| diagnostic.inside(&file.source, span.clone());
        let warnings = file.warning.map(|message| Diagnostic::warning(0..0, message)).into_iter().chain(inner.warnings);
        reading.warnings.extend(warnings.map(inside).take(MAX_DIAGNOSTICS.saturating_sub(reading.warnings.len())));
        reading.lacks_import = !inner.errors.is_empty();
        reading.errors.extend(inner.errors.into_iter().map(inside));
        Ok(())
    }
}
