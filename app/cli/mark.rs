//! The command `mark`.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::args::Input;
use super::output::Session;
use super::progress::with_progress;
use super::{Outcome, Status};
use crate::calculus::{Budget, Sorting};
use crate::explain::scores::Row;
use crate::explore::mark::{Marker, Sheet};
use crate::explore::verify::Demands;
use crate::export::{Format, scores};
use crate::search::Strategy;
use crate::store::{files, saved};
use crate::syntax::Scope;
use crate::syntax::decode::{Decoded, clean};
use crate::syntax::rich::grouped;

/// No answers are longer than this, in bytes and in lines.
const LARGEST: u64 = 32 << 20;
const LINES: usize = 1_000_000;
/// A further thread is started for every so many files.
const SHARE: usize = 8;

pub fn mark(session: &mut Session, sheet: &Path, paths: &[PathBuf], strategy: Option<Strategy>, many: bool) -> Outcome {
    if strategy == Some(Strategy::Random) {
        return Err(String::from("the random strategy is no order to demand; use outermost, innermost or weak").into());
    }
    let output: Option<PathBuf> = session.path.clone();
    if let Some(path) = paths.iter().find(|path| output.as_ref().is_some_and(|output| files::same_file(path, output))) {
        return Err(format!("the output would overwrite the input, {}", files::shown(path)).into());
    }
    let is_csv: bool = output.as_deref().and_then(Path::extension).is_some_and(|end| end.eq_ignore_ascii_case("csv"));
    let format: Option<Format> = output.as_deref().and_then(Format::of_path).filter(|format| *format == Format::Json);
    if !session.is_json() && (is_csv || format.is_some()) {
        session.choose_format(format.or(Some(Format::Text)), false)?;
    }
    let terms = session.workable(&Input { file: Some(sheet.into()), ..Input::default() })?;
    let sheet = Sheet::new(&terms.source.text, &terms.entries, &terms.reader);
    let demands = Demands { strategy, single_steps: !many, max_steps: session.settings.config.max_steps, brief: true };
    let budget = Budget::default();
    let rows: Vec<Row> = with_progress(&budget, "file", || rows(&sheet, demands, paths, &budget));
    if session.is_json() {
        let scope = Scope::default();
        let out = session.json(&scope, terms.reader.system);
        rows.iter().try_for_each(|row| session.raw(&scores::json(row, out)))?;
    } else if is_csv {
        session.raw(&scores::csv(&rows, session.settings.alphabet()))?;
    } else {
        scores::table(&rows).into_iter().try_for_each(|line| session.line(line))?;
    }
    Ok(Status::answer(rows.iter().all(Row::is_all_right)))
}

/// In the order of `paths`, whichever thread marked each.
fn rows(sheet: &Sheet, demands: Demands, paths: &[PathBuf], budget: &Budget) -> Vec<Row> {
    let next = AtomicUsize::new(0);
    let work = || {
        let (mut marker, mut rows): (Marker<'_>, Vec<(usize, Row)>) = (Marker::new(sheet, demands), Vec::new());
        while let index = next.fetch_add(1, Relaxed)
            && let Some(path) = paths.get(index)
        {
            budget.report(index);
            let file: String = path.to_string_lossy().into();
            let row: Row = match read(path) {
                Ok(Decoded { text, warning }) => Row::marked(file, &marker.mark(&text), warning),
                Err(reason) => Row::unreadable(file, sheet.tasks.len(), reason),
            };
            rows.push((index, row));
        }
        rows
    };
    let threads: usize = std::thread::available_parallelism().map_or(1, usize::from).min(paths.len() / SHARE);
    let mut rows: Vec<(usize, Row)> = std::thread::scope(|scope| {
        let spawn = |_| std::thread::Builder::new().stack_size(64 << 20).spawn_scoped(scope, work).ok();
        let others: Vec<_> = (1..threads).filter_map(spawn).collect();
        let own: Vec<(usize, Row)> = work();
        let theirs =
            others.into_iter().flat_map(|thread| thread.join().unwrap_or_else(|e| std::panic::resume_unwind(e)));
        own.into_iter().chain(theirs).collect()
    });
    rows.arrange_by_key(|(index, _)| *index);
    rows.into_iter().map(|(_, row)| row).collect()
}

/// A student's file, as a clean text.
fn read(path: &Path) -> Result<Decoded, String> {
    let refusal = |reason: &str| Err(format!("cannot read {}: {reason}", files::shown(path)));
    match path.metadata() {
        // Opening a pipe or a device could wait for ever.
        Ok(found) if !found.is_file() && !found.is_dir() => return refusal("it is not a file"),
        Ok(found) if found.len() > LARGEST => {
            return refusal(&format!("it is larger than the limit of {} MiB", LARGEST >> 20));
        }
        _ => {}
    }
    let Decoded { text, warning } = files::read_text(path)?;
    match clean(&text) {
        text if saved::is_saved(&text) => refusal("it is JSON, not a text trace; export the answers as .txt"),
        text if text.starts_with("%PDF-") || text.starts_with("{\\rtf") => refusal("it is a document, not plain text"),
        text if text.lines().nth(LINES).is_some() => refusal(&format!("it has more than {} lines", grouped(LINES))),
        text => Ok(Decoded { text, warning }),
    }
}
