//! A source text, the terms typed beside it, and the exploration of each.

use std::path::PathBuf;
use std::sync::Arc;

use super::history::{ROOT, Replay};
use super::{History, PointId, definitions, pairing};
use crate::calculus::{Calculus, Name, RuleSet, Rules, Scalar, System, Term, Values};
use crate::syntax::diagnostic::excerpt;
use crate::syntax::reader::{check_value, read_value};
use crate::syntax::{Choice, Diagnostic, Entry, Imports, Reader, Scope, Source};

/// What messages call a typed line.
pub const INPUT: &str = "input";

const PAST_THE_LIMIT: &str = "a step would be past the size limit";

#[derive(Clone)]
pub struct Exploration {
    pub scope: Scope,
    pub history: History,
    /// Those of the first term, in the order of their names. No step brings another.
    parameters: Arc<[Name]>,
    pub position: PointId,
    pub mark: Option<PointId>,
    /// The deleted branches, the latest last.
    pub deleted: Vec<Vec<PointId>>,
}

impl Exploration {
    pub fn new(entry: &Entry, system: System) -> Exploration {
        let history = History::new(&entry.term, &entry.scope.context, system);
        let parameters =
            if entry.scope.parameters.is_empty() { Arc::default() } else { entry.term.parameters().into() };
        Exploration { scope: entry.scope.clone(), history, parameters, position: ROOT, mark: None, deleted: Vec::new() }
    }

    /// Each parameter with its present value, in the order of their names.
    pub fn parameters(&self) -> impl Iterator<Item = (&Name, Option<&Scalar>)> {
        self.parameters.iter().map(|name| (name, self.scope.context.values.get(name)))
    }

    pub fn term(&self) -> Term {
        self.history.term(self.position)
    }

    pub fn has_work(&self) -> bool {
        let root = &self.history[ROOT];
        self.history.len() > 1 || !root.name.is_empty() || !root.note.is_empty() || root.credit.term.is_some()
    }

    /// Deletes the branch from `point` on, and returns how many steps it had.
    pub fn delete(&mut self, point: PointId) -> usize {
        let branch = self.history.delete(point);
        self.position = self.history.ancestry(self.position).find(|&id| !self.history[id].deleted).unwrap_or(ROOT);
        self.deleted.push(branch);
        self.deleted.last().map_or(0, Vec::len)
    }

    pub fn undelete(&mut self) -> Option<usize> {
        self.deleted.pop().inspect(|branch| self.history.restore(branch)).map(|branch| branch.len())
    }

    /// How the steps carry over to another reading of an equal term. In another calculus each must be found anew.
    fn replay_for(&self, fresh: &Exploration) -> Replay {
        let [old, new] = [self, fresh].map(|side| side.history.term(ROOT));
        let same_order = old.walk(|_| true).zip(new.walk(|_| true)).all(|(a, b)| a.1.digest() == b.1.digest());
        let same_calculus = self.history.system.calculus == fresh.history.system.calculus;
        if same_order && same_calculus { Replay::ByPlace } else { Replay::ByResult }
    }

    /// The same work, from the first term of `fresh`.
    fn moved_to(&self, fresh: &Exploration, replay: Replay) -> Option<Exploration> {
        let history = self.history.replayed(fresh.history.clone(), replay)?;
        Some(Exploration {
            scope: fresh.scope.clone(),
            history,
            parameters: fresh.parameters.clone(),
            deleted: self.deleted.clone(),
            ..*self
        })
    }
}

/// Why a text could not be read.
#[derive(Clone, Debug)]
pub struct Refusal {
    pub source: Source,
    pub errors: Vec<Diagnostic>,
}

impl Refusal {
    /// The first error without its advice, which would name other rules.
    pub fn cause(&self) -> String {
        let bare = |error: &Diagnostic| Diagnostic { help: None, ..error.clone() }.located(&self.source);
        self.errors.first().map(bare).unwrap_or_default()
    }

    pub fn summary(&self) -> String {
        let more = if self.errors.len() > 1 { format!(" (and {} more)", self.errors.len() - 1) } else { String::new() };
        self.errors.first().map_or_else(String::new, |error| error.located(&self.source) + &more)
    }
}

pub fn no_term(reader: &Reader, source: &Source) -> Diagnostic {
    let end = source.text.trim_end().len();
    let help = match reader.written.last().and_then(|item| item.name.as_ref()) {
        Some(name) if source.name != "-e" => {
            format!("add one, or give one with `-e`, as in `-e {}`", excerpt(name.as_str()))
        }
        _ => "add one, such as `(λx. x) y`".into(),
    };
    Diagnostic::error(end..end, "there is no term to work on").help(help)
}

/// Reads a text that is to hold at least one term, unless `may_be_empty`.
pub fn read_entries(
    reader: &mut Reader,
    source: &Source,
    may_be_empty: bool,
) -> Result<(Vec<Entry>, Vec<Diagnostic>), Refusal> {
    let mut reading = reader.read_source(source);
    if reading.errors.is_empty() && reading.entries.is_empty() && !may_be_empty {
        reading.errors.push(no_term(reader, source));
    }
    if reading.errors.is_empty() {
        return Ok((reading.entries, reading.warnings));
    }
    reading.errors.extend(reading.warnings);
    Err(Refusal { source: source.clone(), errors: reading.errors })
}

#[derive(Clone)]
pub struct Workspace {
    pub source: Source,
    /// The file behind the source, if there is one.
    pub path: Option<PathBuf>,
    /// What the user chose over the file's own settings.
    pub choice: Choice,
    /// Lines typed in the explorer, read after the source.
    pub typed: Vec<String>,
    /// Holds the scope after the last item.
    pub reader: Reader,
    pub warnings: Vec<Diagnostic>,
    /// Never empty.
    pub explorations: Vec<Exploration>,
    pub current: usize,
    /// Whether the source itself was typed in the explorer, and so exists nowhere else.
    pub typed_source: bool,
    /// Whether results are hidden, and each step is the answer to a question.
    pub practice: bool,
    pub max_size: u32,
    /// The rules that were last in force before these, other than the paper's.
    last_rules: Rules,
}

impl Workspace {
    pub fn open(
        source: Source,
        imports: Arc<Imports>,
        typed: &[String],
        default: System,
        choice: Choice,
        max_size: u32,
    ) -> Result<Workspace, Refusal> {
        let mut reader = Reader::new(default, choice.clone(), max_size).with_imports(imports);
        let (entries, warnings) = read_entries(&mut reader, &source, !typed.is_empty())?;
        let explorations = entries.iter().map(|entry| Exploration::new(entry, reader.system)).collect();
        let mut workspace = Workspace {
            source,
            path: None,
            choice,
            typed: Vec::new(),
            reader,
            warnings,
            explorations,
            current: 0,
            typed_source: false,
            practice: false,
            max_size,
            last_rules: Rules::Repaired,
        };
        typed.iter().try_for_each(|line| workspace.read_line(line, false).map(drop))?;
        if workspace.explorations.is_empty() {
            let errors = vec![no_term(&workspace.reader, &workspace.source)];
            return Err(Refusal { source: workspace.source, errors });
        }
        let misstated = definitions::misstatements(&workspace.reader, 0);
        workspace.warnings.extend(misstated.into_iter().map(Diagnostic::into_warning));
        Ok(workspace)
    }

    /// The source's name without its folders.
    pub fn title(&self) -> String {
        self.source.name.rsplit(std::path::is_separator).next().unwrap_or_default().into()
    }

    /// The lines of the comment that the source starts with.
    pub fn introduction(&self) -> Vec<&str> {
        self.source.text.lines().map_while(|line| line.strip_prefix("--")).map(str::trim).take(6).collect()
    }

    /// A name for files made from this workspace.
    pub fn stem(&self) -> String {
        let title = self.title();
        let stem = title.rsplit_once('.').map_or(title.as_str(), |(stem, _)| stem);
        if stem.starts_with(char::is_alphanumeric) { stem.into() } else { "term".into() }
    }

    /// Records the file that the source was read from, and what decoding it had to assume.
    pub fn came_from(&mut self, path: Option<PathBuf>, assumed: Option<&str>) {
        self.path = path;
        self.warnings.splice(..0, assumed.map(|message| Diagnostic::warning(0..0, message)));
    }

    pub fn system(&self) -> System {
        self.reader.system
    }

    pub fn imports(&self) -> &Arc<Imports> {
        &self.reader.imports
    }

    /// The rules that these are set against: the paper's, or for those the last others used.
    pub fn other_rules(&self) -> Rules {
        if self.system().rules == Rules::Paper { self.last_rules } else { Rules::Paper }
    }

    pub fn exploration(&self) -> &Exploration {
        &self.explorations[self.current]
    }

    pub fn exploration_mut(&mut self) -> &mut Exploration {
        &mut self.explorations[self.current]
    }

    pub fn has_work(&self) -> bool {
        self.typed_source || !self.typed.is_empty() || self.explorations.iter().any(Exploration::has_work)
    }

    /// Reads a typed line, and moves to its first term. Returns how many terms it had.
    /// A wrong statement of a type is refused, since a line cannot be mended later.
    /// A value that it gives is for the earlier terms too, if it has no term of its own or they had one chosen.
    pub fn add(&mut self, line: &str) -> Result<usize, Refusal> {
        let earlier = self.reader.valued.len();
        let terms = self.read_line(line, true)?;
        for (name, value) in self.reader.valued.clone().iter().skip(earlier) {
            if terms == 0 || self.choice.values.get(name).is_some() {
                self.set_value(name, value);
            }
        }
        Ok(terms)
    }

    /// Reads a value for a parameter, as the calculus in force allows it.
    pub fn read_value(&self, text: &str) -> Result<Scalar, Diagnostic> {
        read_value(text, self.system())
    }

    /// Gives a parameter a number in every term, over any in the text. All steps stay, and are typed anew.
    pub fn set_value(&mut self, name: &Name, value: &Scalar) {
        for values in [&mut self.choice.values, &mut self.reader.choice.values, &mut self.reader.scope.context.values] {
            values.set(name.clone(), value.clone());
        }
        for Exploration { scope, history, parameters, .. } in &mut self.explorations {
            let changes = parameters.contains(name) && scope.context.values.get(name) != Some(value);
            scope.context.values.set(name.clone(), value.clone());
            if changes {
                history.retype(&scope.context);
            }
        }
    }

    fn read_line(&mut self, line: &str, is_new: bool) -> Result<usize, Refusal> {
        let (mut reader, source) = (self.reader.clone(), Source::new(INPUT, line));
        let (entries, _) = read_entries(&mut reader, &source, true)?;
        let errors = if is_new { definitions::misstatements(&reader, self.reader.written.len()) } else { Vec::new() };
        errors.is_empty().then_some(()).ok_or(Refusal { source, errors })?;
        if !entries.is_empty() {
            self.current = self.explorations.len();
        }
        self.explorations.extend(entries.iter().map(|entry| Exploration::new(entry, reader.system)));
        self.typed.push(line.into());
        self.reader = reader;
        Ok(entries.len())
    }

    fn texts(&self) -> (Source, Arc<Imports>) {
        (self.source.clone(), Arc::clone(self.imports()))
    }

    fn reopened(
        &self,
        (source, imports): (Source, Arc<Imports>),
        default: System,
        choice: Choice,
    ) -> Result<Workspace, Refusal> {
        let fresh = Workspace::open(source, imports, &self.typed, default, choice, self.max_size)?;
        let current = self.current.min(fresh.explorations.len() - 1);
        let last_rules = if self.system().rules == Rules::Paper { self.last_rules } else { self.system().rules };
        let (path, typed_source, practice) = (self.path.clone(), self.typed_source, self.practice);
        Ok(Workspace { path, current, last_rules, typed_source, practice, ..fresh })
    }

    /// The same terms as tasks, with no steps taken.
    pub fn as_sheet(&self) -> Workspace {
        let task = |old: &Exploration| {
            Exploration::new(&Entry { term: old.history.term(ROOT), scope: old.scope.clone() }, self.system())
        };
        Workspace { explorations: self.explorations.iter().map(task).collect(), practice: true, ..self.clone() }
    }

    fn values_where(&self, keep: impl Fn(&Name, &Scalar) -> bool) -> Values {
        let kept = self.choice.values.iter().filter(|(name, value)| keep(name, value));
        kept.map(|(name, value)| (name.clone(), value.clone())).collect()
    }

    /// The same terms in another calculus, with no steps taken.
    pub fn in_calculus(&self, calculus: Calculus) -> Result<Workspace, Refusal> {
        let system = self.system().in_calculus(calculus);
        let values = self.values_where(|name, value| check_value(name, value, system).is_ok());
        self.reopened(self.texts(), self.system(), Choice { calculus: Some(calculus), values, ..self.choice })
    }

    /// The same histories under other rules.
    pub fn under_rules(&self, rules: Rules) -> Result<Workspace, String> {
        let fresh = self.read_under(rules)?;
        self.replayed_in(fresh)
    }

    /// The same histories with these reduction rules switched off, and no others.
    pub fn without(&self, rules: RuleSet) -> Result<Workspace, String> {
        let choice = Choice { without: Some(rules), ..self.choice.clone() };
        self.replayed_in(self.reopened(self.texts(), self.system(), choice).map_err(|refusal| refusal.summary())?)
    }

    fn replayed_in(&self, mut fresh: Workspace) -> Result<Workspace, String> {
        for (new, old) in fresh.explorations.iter_mut().zip(&self.explorations) {
            *new = old.moved_to(new, Replay::ByPlace).ok_or(PAST_THE_LIMIT)?;
        }
        Ok(fresh)
    }

    /// Only the current history under other rules.
    pub fn exploration_under(&self, rules: Rules) -> Result<Exploration, String> {
        let fresh = self.read_under(rules)?;
        Ok(self.exploration().moved_to(fresh.exploration(), Replay::ByPlace).ok_or(PAST_THE_LIMIT)?)
    }

    fn read_under(&self, rules: Rules) -> Result<Workspace, String> {
        self.reopened(self.texts(), self.system(), Choice { rules: Some(rules), ..self.choice.clone() })
            .map_err(|refusal| refusal.cause())
    }

    /// A new version of the source and its imports. Returns it with the number of terms whose work could not be kept.
    /// A setting that the text has changed outweighs an earlier choice, but not `flags`.
    pub fn reloaded(
        &self,
        source: Source,
        imports: Imports,
        default: System,
        flags: Choice,
    ) -> Result<(Workspace, usize), Refusal> {
        let [was, is] = [&self.source, &source].map(|source| Choice::declared_in(&source.text));
        let choice = Choice {
            calculus: if was.calculus == is.calculus { self.choice.calculus } else { flags.calculus },
            rules: if was.rules == is.rules { self.choice.rules } else { flags.rules },
            without: if was.without == is.without { self.choice.without } else { flags.without },
            ..self.choice.clone()
        };
        let mut fresh = self.reopened((source, imports.into()), default, choice.clone())?;
        let given = |workspace: &Workspace, name: &Name| -> Vec<Scalar> {
            workspace.reader.valued.iter().filter(|given| given.0 == *name).map(|given| given.1.clone()).collect()
        };
        let values =
            self.values_where(|name, _| flags.values.get(name).is_some() || given(self, name) == given(&fresh, name));
        if values != choice.values {
            fresh = self.reopened(fresh.texts(), default, Choice { values, ..choice })?;
        }
        let dropped: usize = fresh.take_work(self);
        Ok((fresh, dropped))
    }

    /// Takes over the steps that `old` has on the same terms. Returns the number of terms whose work could not be kept.
    pub fn take_work(&mut self, old: &Workspace) -> usize {
        let mut dropped: usize = old.explorations.iter().filter(|old| old.has_work()).count();
        self.current = old.current.min(self.explorations.len() - 1);
        for (from, to) in pairing::pairs(&old.explorations, &self.explorations) {
            if from == old.current {
                self.current = to;
            }
            let (old, new) = (&old.explorations[from], &mut self.explorations[to]);
            if let Some(moved) = old.has_work().then(|| old.moved_to(new, old.replay_for(new))).flatten() {
                *new = moved;
                dropped -= usize::from(!(self.practice && new.drop_foreign()));
            }
        }
        dropped
    }
}
