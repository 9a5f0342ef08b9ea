//! Saved explorations. The format is described in docs/formats.md; every version must keep opening.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use super::imported;
use crate::calculus::limits::{HIGHEST_MAX_SIZE, MAX_SIZE};
use crate::calculus::recognise::find_step;
use crate::calculus::{Calculus, Redex, Rule, RuleSet, Rules, System, Term, Values};
use crate::explore::history::ROOT;
use crate::explore::practice::{By, Credit};
use crate::explore::workspace::Exploration;
use crate::explore::{PointId, Workspace};
use crate::syntax::imports::{FileId, Imported};
use crate::syntax::reader::read_setting;
use crate::syntax::rich::printable;
use crate::syntax::scalar_text::scalar_text;
use crate::syntax::{Choice, Imports, Printer, Reader, Source};

pub const EXTENSION: &str = "lcx";
const FORMAT: &str = "lca-exploration";
/// How a file that lca saved begins.
pub const START: &str = "{\"format\":\"lca-exploration\"";
/// What a saved practice has straight after its version.
pub const PRACTICE: &str = "\"practice\":true";
const OTHER_JSON: &str = "this is JSON, but not a saved exploration";
/// The latest version. A file is written in the first version that has all that it needs.
const VERSION: u64 = 6;
/// A larger term is recorded by the place of its step alone, or a long history would be huge.
const LARGEST_RECORDED: u32 = 400;
/// So is every term once those before it have taken this many bytes.
const ROOM_FOR_TERMS: usize = 4 << 20;

#[derive(Serialize, Deserialize)]
struct Saved {
    format: String,
    version: u64,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    practice: bool,
    name: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    path: Option<String>,
    calculus: Calculus,
    rules: Rules,
    /// The reduction rules that are switched off.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    without: Vec<String>,
    /// The limit on size that the work was done under, if that was raised.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    max_size: Option<u32>,
    /// The values that were chosen over those of the text.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    values: BTreeMap<String, String>,
    source: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    imports: Vec<SavedImport>,
    /// The file whose folder the imports are read again from. Without it, the copies stand.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    imports_beside: Option<String>,
    typed: Vec<String>,
    current: usize,
    explorations: Vec<SavedExploration>,
}

#[derive(Serialize, Deserialize)]
struct SavedImport {
    name: String,
    /// Each text that imports it, with what follows `#import` there.
    by: Vec<(FileId, String)>,
    source: String,
}

#[derive(Serialize, Deserialize)]
struct SavedExploration {
    position: usize,
    mark: Option<usize>,
    /// The first is the term itself. A parent comes before its children.
    points: Vec<SavedPoint>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct SavedPoint {
    #[serde(skip_serializing_if = "Option::is_none")]
    parent: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rule: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    term: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    place: Option<(u32, Vec<u32>, Vec<u32>)>,
    /// In λalg, the places of the summands that the step takes only part of, each with that part.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    amounts: Vec<(u32, String)>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    foreign: bool,
    #[serde(skip_serializing_if = "String::is_empty")]
    name: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    note: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    term_by: Option<By>,
    #[serde(skip_serializing_if = "Option::is_none")]
    type_by: Option<By>,
}

/// What a saved file says of its source, in every version.
#[derive(Deserialize)]
pub struct Sheet {
    pub name: String,
    pub path: Option<String>,
    pub source: String,
    calculus: String,
    rules: String,
    #[serde(default)]
    without: Vec<String>,
}

impl Sheet {
    pub fn is_under(&self, system: System) -> bool {
        (&*self.calculus, &*self.rules) == (system.calculus.id(), system.rules.id())
            && RuleSet::parse(&self.without.join(",")) == Ok(system.without)
    }
}

pub fn sheet(text: &str) -> Option<Sheet> {
    serde_json::from_str(text).ok()
}

/// Whether a text starts as a JSON object does, which no source text can.
pub fn is_saved(text: &str) -> bool {
    text.trim_start()
        .strip_prefix('{')
        .map(str::trim_start)
        .is_some_and(|rest| rest.starts_with('"') || rest.trim_end() == "}")
}

/// The path of the source is private to one machine, so it is kept only when `with_path`.
pub fn save(workspace: &Workspace, with_path: bool) -> String {
    let (calculus, rules) = (workspace.system().calculus, workspace.system().rules);
    let mut room: usize = ROOM_FOR_TERMS;
    let imports: &Imports = workspace.imports();
    let beside = imports.disk.as_ref().map(|disk| &disk.beside).filter(|_| with_path && !imports.frozen);
    let values: BTreeMap<String, String> =
        workspace.choice.values.iter().map(|(name, value)| (name.to_string(), scalar_text(value))).collect();
    let saved = Saved {
        format: FORMAT.into(),
        version: match () {
            () if workspace.practice => 6,
            () if has_other_steps(workspace) => 5,
            () if has_later_rules(workspace) => 4,
            () if workspace.reader.has_notation || !values.is_empty() => 3,
            () if workspace.reader.has_later_syntax() || !imports.files.is_empty() => 2,
            () => 1,
        },
        practice: workspace.practice,
        name: if with_path { workspace.source.name.clone() } else { workspace.title() },
        path: workspace.path.as_ref().filter(|_| with_path).and_then(|path| path.to_str()).map(String::from),
        calculus,
        rules,
        without: workspace.system().without.map(|rule| rule.id().into()).collect(),
        max_size: Some(workspace.max_size).filter(|&size| size > MAX_SIZE),
        values,
        source: workspace.source.text.to_string(),
        imports: save_imports(imports, with_path),
        imports_beside: beside.filter(|_| !imports.files.is_empty()).and_then(|path| path.to_str()).map(String::from),
        typed: workspace.typed.clone(),
        current: workspace.current,
        explorations: workspace
            .explorations
            .iter()
            .map(|exploration| save_exploration(exploration, workspace.practice, &mut room))
            .collect(),
    };
    // One point to a line keeps the file small and its differences readable. A quote inside a
    // string is escaped, so the pattern cannot occur there.
    serde_json::to_string(&saved).unwrap_or_default().replace("{\"parent\":", "\n{\"parent\":") + "\n"
}

/// Whether rules are switched off, here or in the text, or a step reduces part of a summand.
fn has_other_steps(workspace: &Workspace) -> bool {
    let texts = std::iter::once(&*workspace.source.text).chain(workspace.typed.iter().map(String::as_str));
    let imported = workspace.imports().files.iter().map(|file| &*file.source.text);
    let has_part = |Exploration { history, .. }: &Exploration| {
        history.subtree(ROOT).any(|id| history[id].from.as_ref().is_some_and(|(_, redex)| redex.amounts.is_some()))
    };
    !workspace.system().without.is_empty()
        || texts.chain(imported).any(|text| Choice::declared_in(text).without.is_some())
        || workspace.explorations.iter().any(has_part)
}

/// Whether the rules in force, or those that the text names, weigh by intervals, truth values or scalars.
fn has_later_rules(workspace: &Workspace) -> bool {
    let texts = std::iter::once(&*workspace.source.text).chain(workspace.typed.iter().map(String::as_str));
    let mut named = texts.filter_map(|text| Choice::declared_in(text).rules).chain([workspace.system().rules]);
    named.any(|rules| !matches!(rules, Rules::Paper | Rules::Repaired))
}

fn save_imports(imports: &Imports, with_path: bool) -> Vec<SavedImport> {
    let copy = |Imported { source, .. }: &Imported| {
        let name = source.name.rsplit(std::path::is_separator).next().filter(|_| !with_path).unwrap_or(&source.name);
        SavedImport { name: name.into(), by: Vec::new(), source: source.text.to_string() }
    };
    let mut saved: Vec<SavedImport> = imports.files.iter().map(copy).collect();
    for (link, id) in &imports.links {
        id.checked_sub(1).into_iter().for_each(|index| saved[index].by.push(link.clone()));
    }
    saved
}

/// With no way to the disk, so that a file from someone else opens as they saved it.
fn restore_imports(saved: Vec<SavedImport>) -> Imports {
    let mut imports = Imports::default();
    for SavedImport { name, by, source } in saved {
        imports.files.push(Imported { source: Source::new(&name, &source), path: None, warning: None });
        imports.links.extend(by.into_iter().map(|link| (link, imports.files.len())));
    }
    imports
}

fn save_exploration(exploration: &Exploration, practice: bool, room: &mut usize) -> SavedExploration {
    let history = &exploration.history;
    let live: Vec<PointId> = (0..history.len()).filter(|&id| !history[id].deleted).collect();
    let numbers: HashMap<PointId, usize> = live.iter().enumerate().map(|(number, &id)| (id, number)).collect();
    let point = |&id: &PointId| {
        let point = &history[id];
        let term =
            (point.weight <= LARGEST_RECORDED && *room > 0).then(|| Printer::plain().term(&history.term(id)).text);
        *room = room.saturating_sub(term.as_ref().map_or(0, String::len));
        let amounts = point.from.iter().filter_map(|(_, redex)| redex.amounts.as_deref()).flatten();
        SavedPoint {
            parent: point.parent().and_then(|parent| numbers.get(&parent).copied()),
            rule: point.rule().map(|rule| rule.id().into()),
            term,
            place: point.from.as_ref().map(|(_, redex)| (redex.at, redex.part.clone(), redex.other.clone())),
            amounts: amounts.map(|(at, beta)| (*at, scalar_text(beta))).collect(),
            foreign: point.foreign,
            name: point.name.clone(),
            note: point.note.clone(),
            term_by: point.credit.term.filter(|_| practice),
            type_by: point.credit.ty.filter(|_| practice),
        }
    };
    SavedExploration {
        position: numbers.get(&exploration.position).copied().unwrap_or(ROOT),
        mark: exploration.mark.and_then(|mark| numbers.get(&mark).copied()),
        points: live.iter().map(point).collect(),
    }
}

fn parse(text: &str) -> Result<Saved, String> {
    #[derive(Deserialize)]
    struct Header {
        format: Option<String>,
        version: Option<u64>,
    }
    let damaged = |error: serde_json::Error| printable(&format!("this saved exploration is damaged: {error}"));
    // Only a text that says what it is, or was cut short before it could, is called damaged.
    let claims = text.contains(FORMAT) || START.starts_with(text.trim());
    let unreadable = |error: serde_json::Error| if claims { damaged(error) } else { OTHER_JSON.into() };
    match serde_json::from_str::<Header>(text).map_err(unreadable)? {
        Header { format, .. } if format.as_deref() != Some(FORMAT) => Err(OTHER_JSON.into()),
        Header { version: Some(version), .. } if version > VERSION => Err(format!(
            "this exploration was saved by a newer lca, in format version {version}; this one reads up to version {VERSION}"
        )),
        Header { version: Some(1..=VERSION), .. } => serde_json::from_str(text).map_err(damaged),
        _ => Err("this saved exploration is damaged: it has no valid version".into()),
    }
}

/// The name of a saved exploration, its first term if that is small, and its number of steps.
pub fn describe(text: &str) -> Option<(String, String, usize)> {
    let saved = parse(text).ok()?;
    let term = saved.explorations.get(saved.current).and_then(|e| e.points.first()?.term.clone()).unwrap_or_default();
    let steps = saved.explorations.iter().map(|exploration| exploration.points.len().saturating_sub(1)).sum();
    Some((printable(&saved.name), printable(&term), steps))
}

pub fn open(text: &str, max_size: u32) -> Result<Workspace, String> {
    // The first release read two things differently, and its steps may depend on either.
    let earlier =
        [(true, false), (false, true), (true, true)].into_iter().filter(|way| !way.1 || text.contains("ambda"));
    let mut earlier = earlier.map(|(captures, binds_lambda)| Choice { captures, binds_lambda, ..Choice::default() });
    open_as(parse(text)?, Choice::default(), max_size)
        .or_else(|reason| earlier.find_map(|choice| open_as(parse(text).ok()?, choice, max_size).ok()).ok_or(reason))
}

fn open_as(saved: Saved, choice: Choice, max_size: u32) -> Result<Workspace, String> {
    let max_size = max_size.max(saved.max_size.unwrap_or(0).clamp(MAX_SIZE, HIGHEST_MAX_SIZE));
    let damaged = |reason: String| format!("this saved exploration is damaged: {reason}");
    let without = RuleSet::parse(&saved.without.join(",")).map_err(|reason| damaged(printable(&reason)))?;
    let system = System { without, ..System::new(saved.calculus, saved.rules) };
    let values = saved.values.iter().map(|(name, value)| read_setting(&format!("{name}={value}")));
    let values: Values = values.collect::<Result<Values, String>>().map_err(|reason| damaged(printable(&reason)))?;
    let mut workspace = Workspace::open(
        Source::new(&saved.name, &saved.source),
        restore_imports(saved.imports).into(),
        &saved.typed,
        system,
        Choice { calculus: Some(system.calculus), rules: Some(system.rules), without: Some(without), values, ..choice },
        max_size,
    )
    .map_err(|refusal| damaged(refusal.summary()))?;
    if saved.explorations.len() != workspace.explorations.len() || saved.current >= saved.explorations.len() {
        return Err(damaged("its terms are not those of its source".into()));
    }
    (workspace.path, workspace.current) = (saved.path.map(PathBuf::from), saved.current);
    workspace.practice = saved.practice;
    let imports: &mut Imports = Arc::make_mut(&mut workspace.reader.imports);
    let beside = saved.imports_beside.as_deref().map(Path::new);
    imports.disk = imported::beside(beside.or(workspace.path.as_deref()), &saved.name).disk;
    imports.frozen = beside.is_none() && !imports.files.is_empty();
    let mut reader = Reader::new(system, Choice::from(system), HIGHEST_MAX_SIZE);
    for (index, (exploration, saved)) in workspace.explorations.iter_mut().zip(saved.explorations).enumerate() {
        reader.scope.parameters = exploration.scope.parameters.clone();
        restore(exploration, saved, &reader, max_size)
            .map_err(|reason| damaged(format!("in term {}, {reason}", index + 1)))?;
    }
    Ok(workspace)
}

fn restore(
    exploration: &mut Exploration,
    mut saved: SavedExploration,
    reader: &Reader,
    max_size: u32,
) -> Result<(), String> {
    let history = &mut exploration.history;
    if saved.position.max(saved.mark.unwrap_or(0)) >= saved.points.len() {
        return Err("the position or the mark is not a point".into());
    }
    // The first release wrote a shadowed variable under the name of its successor; its places still hold.
    let (root, recorded) =
        (history.term(ROOT), saved.points[ROOT].term.as_ref().and_then(|text| reader.term(text).ok()));
    if recorded.is_some_and(|recorded| recorded != root && recorded == exploration.scope.captured(&root)) {
        saved.points.iter_mut().for_each(|point| point.term = None);
    }
    for (id, point) in saved.points.into_iter().enumerate() {
        if id == ROOT {
            let agrees =
                point.term.as_ref().is_none_or(|text| reader.term(text).is_ok_and(|term| term == history.term(ROOT)));
            (agrees && point.parent.is_none()).then_some(()).ok_or("the first point is not the term in the source")?;
        } else {
            let parent =
                point.parent.filter(|&parent| parent < id).ok_or(format!("point {id} has no parent before it"))?;
            let redex = recover(&point, &history.term(parent), reader, max_size)
                .ok_or(format!("point {id} is not a step from its parent"))?;
            history
                .branch(parent, redex, max_size)
                .map_err(|_| format!("point {id} is past the size limit; raise --max-size"))?;
        }
        (history[id].name, history[id].note) = (point.name, point.note);
        history[id].credit = Credit { term: point.term_by, ty: point.type_by };
    }
    history.lead_to(saved.position);
    (exploration.position, exploration.mark) = (saved.position, saved.mark);
    Ok(())
}

/// The recorded term decides; the place only spares a search.
fn recover(point: &SavedPoint, before: &Term, reader: &Reader, max_size: u32) -> Option<Redex> {
    let (system, rule) = (reader.system, Rule::from_id(point.rule.as_ref()?)?);
    let placed = point.place.clone().and_then(|(at, part, other)| {
        point.amounts.iter().rev().try_fold(Redex::on(rule, at, part, other), |redex, (place, beta)| {
            Some(redex.of_part(*place, reader.amount(beta)?))
        })
    });
    let placed = placed.filter(|redex| {
        if point.foreign && redex.amounts.is_none() {
            redex.has_shape(before, system)
        } else {
            redex.holds(before, if point.foreign { system.whole() } else { system })
        }
    });
    let Some(text) = &point.term else { return placed };
    let prints_the_same = |redex: &Redex| {
        redex.apply(before, system, max_size).is_ok_and(|after| Printer::plain().term(&after).text == *text)
    };
    placed.filter(prints_the_same).or_else(|| {
        let after = reader.term(text).ok()?;
        let others = Rules::ALL.map(|rules| System { rules, ..system.whole() }).into_iter().filter(|_| point.foreign);
        [system].into_iter().chain(others).find_map(|system| find_step(before, Some(rule), &after, system))
    })
}
