//! An exercise sheet, read once for a whole class.

use foldhash::HashSet;

use crate::calculus::{Name, OrderedSet, Term};
use crate::syntax::comments::without_comments;
use crate::syntax::trace::{tallest_term, words};
use crate::syntax::{Choice, Entry, Reader, Scope};

pub struct Task {
    pub term: Term,
    /// Which of the sheet's readers its answers are read with.
    pub(super) reader: usize,
    /// Its free term variables, and its free type variables.
    free: [OrderedSet<Name>; 2],
}

pub struct Sheet {
    pub tasks: Vec<Task>,
    /// The first has the scope at the end of the sheet. No reader can import a file, or change a setting or a value.
    pub(super) readers: Vec<Reader>,
    /// Every word of its items, and of those that it imports.
    pub(super) words: HashSet<String>,
    /// The most lines that a task is written on.
    pub(super) tallest: usize,
    variables: HashSet<Name>,
}

/// Whether each name has had one meaning only.
fn is_uniform(scope: &Scope) -> bool {
    let Scope { terms, types, .. } = scope;
    scope.shadowed() == 0 && terms.in_order().len() == terms.count() && types.in_order().len() == types.count()
}

impl Sheet {
    /// `last` has read `text`, which gave the `entries`.
    pub fn new(text: &str, entries: &[Entry], last: &Reader) -> Sheet {
        let reader = |scope: &Scope| {
            let choice = Choice { values: scope.context.values.clone(), ..last.system.into() };
            let mut reader = Reader::new(last.system, choice, last.max_size());
            reader.scope = scope.clone();
            reader
        };
        let (end, uniform) = (&last.scope, is_uniform(&last.scope));
        let (mut readers, mut tasks): (Vec<Reader>, Vec<Task>) = (vec![reader(end)], Vec::new());
        for Entry { term, scope } in entries {
            let [mut terms, mut types]: [OrderedSet<Name>; 2] = Default::default();
            term.collect_free_names(&mut terms, &mut types);
            // An answer may use what is defined further down, unless that gives a name of its task another meaning.
            let is_same =
                |name: &Name| end.terms.get(name).is_none() && end.context.get(name) == scope.context.get(name);
            let shares_end: bool = uniform
                && end.context.values == scope.context.values
                && terms.iter().all(is_same)
                && types.iter().all(|name| end.types.get(name).is_none());
            if !shares_end {
                readers.push(reader(scope));
            }
            let reader: usize = if shares_end { 0 } else { readers.len() - 1 };
            tasks.push(Task { term: term.clone(), reader, free: [terms, types] });
        }
        let imported = last.imports.files.iter().map(|file| &*file.source.text);
        let codes: Vec<String> = [text].into_iter().chain(imported).map(without_comments).collect();
        let words: HashSet<String> = codes.iter().flat_map(|code| words(code)).map(String::from).collect();
        let variables: HashSet<Name> = tasks.iter().flat_map(|task| task.free[0].iter().cloned()).collect();
        Sheet { tasks, readers, words, tallest: tallest_term(&codes[0]), variables }
    }

    pub(super) fn is_variable(&self, word: &str) -> bool {
        let name = Name::new(word);
        self.variables.contains(&name) || self.readers[0].scope.knows(&name)
    }

    /// Whether the name of a term or of a type has a meaning for a task, which no student may change.
    pub(super) fn fixes(&self, task: usize, name: &Name, is_type: bool) -> bool {
        let (task, scope) = (&self.tasks[task], &self.readers[self.tasks[task].reader].scope);
        task.free[usize::from(is_type)].contains(name)
            || match is_type {
                true => scope.types.get(name).is_some() || scope.context.mentions_type(name),
                false => scope.knows(name) || scope.parameters.contains(name),
            }
    }
}
