//! Reads the items of a source text in order, keeping the scope that they build.

use rpds::HashTrieSetSync;
use tree_sitter::Node;

use super::diagnostic::{Severity, excerpt};
use super::lower::Lowering;
use super::parse::{items, last, named_children, nth, parse, without_comments};
use super::{Diagnostic, Scope};
use crate::calculus::canonical::canonical;
use crate::calculus::limits::MAX_SIZE;
use crate::calculus::{Calculus, Name, Rules, System, Term, Type};

/// The user's explicit choices, which win over a file's own `#calculus` and `#rules`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Choice {
    pub calculus: Option<Calculus>,
    pub rules: Option<Rules>,
}

impl Choice {
    pub fn over(self, system: System) -> System {
        System { calculus: self.calculus.unwrap_or(system.calculus), rules: self.rules.unwrap_or(system.rules) }
    }
}

impl From<System> for Choice {
    fn from(system: System) -> Choice {
        Choice { calculus: Some(system.calculus), rules: Some(system.rules) }
    }
}

/// A term to work on.
#[derive(Clone, Debug)]
pub struct Entry {
    pub term: Term,
    pub scope: Scope,
}

#[derive(Debug, Default)]
pub struct Reading {
    pub entries: Vec<Entry>,
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}

/// Reading stops after this many errors, and keeps this many warnings.
const MAX_DIAGNOSTICS: usize = 20;

#[derive(Clone, Debug)]
pub struct Reader {
    pub system: System,
    pub scope: Scope,
    choice: Choice,
    max_size: u32,
    room: usize,
    started: bool,
    /// The names that definitions and assumptions use as free variables, by sort.
    used_free: [HashTrieSetSync<Name>; 2],
}

enum Item {
    Term(Term),
    Definition(Name, Term),
    TypeDefinition(Name, Type),
    Assumption(Vec<Name>, crate::calculus::Unit),
}

impl Reader {
    pub fn new(default: System, choice: Choice, max_size: u32) -> Reader {
        // A low limit applies to what a command computes, so that it can report `stopped`.
        let max_size = max_size.max(MAX_SIZE);
        let (scope, used_free) = Default::default();
        Reader { system: choice.over(default), scope, choice, max_size, room: 0, started: false, used_free }
    }

    pub fn read(&mut self, text: &str) -> Reading {
        let code = without_comments(text);
        let mut reading = Reading::default();
        self.room = 16 * self.max_size as usize;
        for span in items(&code) {
            let piece = &code[span.clone()];
            let outcome = parse(piece).and_then(|tree| {
                named_children(tree.root_node())
                    .into_iter()
                    .try_for_each(|node| self.item(node, piece, span.start, &mut reading))
            });
            if let Err(error) = outcome {
                let fatal = error.severity == Severity::Limit;
                reading.errors.push(error.moved(span.start));
                if fatal || reading.errors.len() == MAX_DIAGNOSTICS {
                    break;
                }
            }
        }
        reading
    }

    /// Reads a text that must be one term.
    pub fn term(&self, text: &str) -> Result<Term, Diagnostic> {
        let mut reading = self.clone().read(text);
        match (reading.errors.into_iter().next(), reading.entries.pop()) {
            (Some(error), _) => Err(error),
            (None, Some(entry)) if reading.entries.is_empty() => Ok(entry.term),
            _ => Err(Diagnostic::error(0..text.len(), "expected one term")),
        }
    }

    /// Reads a text that must be one type.
    pub fn ty(&self, text: &str) -> Result<Type, Diagnostic> {
        const PREFIX: &str = "type T=";
        let code = without_comments(&format!("{PREFIX}{text}"));
        let mut room = 16 * self.max_size as usize;
        let lowered = parse(&code).and_then(|tree| match named_children(tree.root_node()).as_slice() {
            [item] => Lowering::new(&code, &self.scope, self.system, self.max_size, &mut room).ty(last(*item)),
            _ => Err(Diagnostic::error(0..code.len(), "expected one type")),
        });
        let back = |offset: usize| offset.saturating_sub(PREFIX.len());
        lowered.map_err(|error| Diagnostic { span: back(error.span.start)..back(error.span.end), ..error })
    }

    fn item(&mut self, node: Node<'_>, code: &str, offset: usize, reading: &mut Reading) -> Result<(), Diagnostic> {
        if node.kind() == "pragma" {
            return self.pragma(node, code);
        }
        self.started = true;
        let name = |node: Node<'_>| Name::new(&code[node.byte_range()]);
        let mut lowering = Lowering::new(code, &self.scope, self.system, self.max_size, &mut self.room);
        let item = match node.kind() {
            "definition" => Item::Definition(name(nth(node, 1)), lowering.term(last(node))?),
            "type_definition" => Item::TypeDefinition(name(nth(node, 1)), lowering.ty(last(node))?),
            "assumption" => {
                let names = named_children(node).into_iter().filter(|child| child.kind() == "identifier");
                Item::Assumption(names.map(name).collect(), lowering.unit(last(node), "`assume`")?)
            }
            _ => Item::Term(lowering.term(node)?),
        };
        if let Some(span) = lowering.argument_at_line_start.filter(|_| reading.warnings.len() < MAX_DIAGNOSTICS) {
            let warning = Diagnostic::error(span, "this line is read as an argument of the line above")
                .help("end the line above with `;` to start a new item, or indent this line to go on");
            reading.warnings.push(Diagnostic { severity: Severity::Warning, ..warning }.moved(offset));
        }
        let itself = match &item {
            Item::Definition(name, _) if self.scope.context.get(name).is_none() => {
                lowering.free_terms.get(name.as_str()).map(|(_, start)| (name, *start))
            }
            Item::TypeDefinition(name, _) => lowering.free_types.get(name.as_str()).map(|start| (name, *start)),
            _ => None,
        };
        if let Some((name, start)) = itself {
            let message = format!("the definition of `{}` mentions itself", excerpt(name.as_str()));
            return Err(Diagnostic::error(start..start + name.as_str().len(), message)
                .help("a definition is an abbreviation and cannot be recursive; use another name, or a fixed point"));
        }
        if !matches!(item, Item::Term(_)) {
            lowering.free_terms.keys().for_each(|name| self.used_free[0].insert_mut(Name::new(name)));
            lowering.free_types.keys().for_each(|name| self.used_free[1].insert_mut(Name::new(name)));
        }
        match item {
            Item::Definition(name, term) => {
                let foldable = !self.used_free[0].contains(&name);
                self.scope.terms.define(name, self.prepare(term, node)?, foldable);
            }
            Item::TypeDefinition(name, ty) => {
                self.scope.types.define(name.clone(), ty, !self.used_free[1].contains(&name))
            }
            Item::Assumption(names, unit) => names.into_iter().for_each(|name| {
                self.scope.terms.forget(&name);
                self.scope.context.assume(name, unit.clone());
            }),
            Item::Term(term) => {
                let mut term = self.prepare(term, node)?;
                if self.system.calculus == Calculus::Lin {
                    term = term.with_constants(|name| self.scope.context.get(name).is_some());
                }
                reading.entries.push(Entry { term, scope: self.scope.clone() });
            }
        }
        Ok(())
    }

    fn prepare(&self, term: Term, node: Node<'_>) -> Result<Term, Diagnostic> {
        match self.system.calculus {
            Calculus::Alg => canonical(&term, self.max_size).map_err(|_| Lowering::too_large(node, self.max_size)),
            _ => Ok(term),
        }
    }

    fn pragma(&mut self, node: Node<'_>, code: &str) -> Result<(), Diagnostic> {
        let (key, value) = (nth(node, 1), &code[last(node).byte_range()]);
        let unknown = |known: &str| {
            Diagnostic::error(last(node).byte_range(), format!("unknown value `{}`", excerpt(value)))
                .help(format!("write {known}"))
        };
        let mut named = self.system;
        match &code[key.byte_range()] {
            "calculus" => {
                named.calculus = Calculus::from_id(value).ok_or_else(|| unknown("ca, additive, lin or alg"))?;
            }
            "rules" => {
                named.rules = Rules::from_id(value).ok_or_else(|| unknown("paper or repaired"))?;
            }
            other => {
                return Err(Diagnostic::error(key.byte_range(), format!("unknown setting `{}`", excerpt(other)))
                    .help("the settings are `#calculus` and `#rules`; a comment starts with `--`"));
            }
        }
        if self.started && self.choice.over(named) != self.system {
            return Err(Diagnostic::error(node.byte_range(), "a setting comes before all other items")
                .help("move it to the top of the file; the explorer has `:calculus` and `:rules`"));
        }
        self.system = self.choice.over(named);
        Ok(())
    }
}
