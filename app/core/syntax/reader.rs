//! Reads the items of a source text in order, keeping the scope that they build.

mod import;
mod lone_term;
mod parameters;
mod warnings;

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;

use foldhash::HashSet;
use rpds::VectorSync;
use tree_sitter::Node;

pub use self::parameters::{check_value, read_setting, read_value};
use super::comments::without_comments;
use super::diagnostic::{Severity, excerpt};
use super::imports::FileId;
use super::items::items;
use super::lower::Lowering;
use super::parse::{last, named_children, nth, parse};
use super::plain::Plain;
use super::pragma::{also_without, value_of};
use super::rich::listed;
use super::scope::Shadowed;
use super::written::Written;
use super::{Diagnostic, Imports, Scope, Source, foreign, is_name_char, latex, slips};
use crate::calculus::canonical::canonical;
use crate::calculus::limits::MAX_SIZE;
use crate::calculus::{Calculus, Name, RuleSet, Rules, Scalar, SharedMap, SharedSet, System, Term, Type, Unit, Values};

/// The user's explicit choices, which win over a file's own `#calculus`, `#rules` and values.
#[derive(Clone, Debug, Default)]
pub struct Choice {
    pub calculus: Option<Calculus>,
    pub rules: Option<Rules>,
    pub without: Option<RuleSet>,
    pub values: Values,
    /// Lets a second `assume` of a name capture the definitions above it. The first release did, and
    /// the steps that it saved may depend on it.
    pub captures: bool,
    /// Reads `\lambda x. t` as a function of two variables, as the first release did.
    pub binds_lambda: bool,
}

impl Choice {
    pub fn over(&self, system: System) -> System {
        System {
            calculus: self.calculus.unwrap_or(system.calculus),
            rules: self.rules.unwrap_or(system.rules),
            without: self.without.unwrap_or(system.without),
        }
    }
}

impl From<System> for Choice {
    fn from(system: System) -> Choice {
        let System { calculus, rules, without } = system;
        Choice { calculus: Some(calculus), rules: Some(rules), without: Some(without), ..Choice::default() }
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
    lacks_import: bool,
    /// Warnings that hold only if the whole text has no sum and no scalar.
    numerals: Vec<Diagnostic>,
}

impl Reading {
    fn warn(&mut self, warning: Diagnostic) {
        if self.warnings.len() < MAX_DIAGNOSTICS {
            self.warnings.push(warning);
        }
    }
}

/// Reading stops after this many errors, and keeps this many warnings.
const MAX_DIAGNOSTICS: usize = 20;

#[derive(Clone, Debug)]
pub struct Reader {
    pub system: System,
    pub scope: Scope,
    pub imports: Arc<Imports>,
    /// Every definition and term read so far.
    pub written: VectorSync<Written>,
    /// The values that the texts have given, in order, whatever was chosen over them.
    pub valued: VectorSync<(Name, Scalar)>,
    /// Whether there has been a parameter, a ket or LaTeX.
    pub has_notation: bool,
    /// Whether there has been a sum or a scalar.
    algebraic: bool,
    /// The imports read so far.
    imported: SharedSet<FileId>,
    /// Those still being read, the outermost first.
    importing: Vec<FileId>,
    /// The name of the text that they started from.
    main: String,
    pub choice: Choice,
    max_size: u32,
    room: usize,
    started: bool,
    /// The names that definitions and assumptions use as free variables, by sort.
    used_free: [SharedSet<Name>; 2],
    /// For each variable, the rank of the first definition that uses it.
    first_use: SharedMap<Name, usize>,
    /// The names given to shadowed variables.
    given: SharedSet<Name>,
}

/// A text without its comments.
struct Code<'a> {
    source: &'a Source,
    text: &'a str,
    words: OnceCell<HashSet<&'a str>>,
}

impl Code<'_> {
    fn has_word(&self, word: &str) -> bool {
        self.words.get_or_init(|| self.text.split(|c| !is_name_char(c)).collect()).contains(word)
    }
}

/// One item of a text.
struct Piece<'a> {
    plain: Plain<'a>,
    offset: usize,
}

impl Piece<'_> {
    fn in_text(&self, span: Range<usize>) -> Range<usize> {
        let span = self.plain.origin(span);
        self.offset + span.start..self.offset + span.end
    }

    fn placed(&self, diagnostic: Diagnostic) -> Diagnostic {
        self.plain.placed(diagnostic).moved(self.offset)
    }
}

enum Item {
    Term(Term),
    Definition(Name, Term),
    TypeDefinition(Name, (Vec<Name>, Type)),
    Assumption(Vec<Name>, Unit),
}

impl Reader {
    pub fn new(default: System, choice: Choice, max_size: u32) -> Reader {
        // A low limit applies to what a command computes, so that it can report `stopped`.
        let max_size = max_size.max(MAX_SIZE);
        let (used_free, first_use, given) = Default::default();
        let mut scope = Scope::default();
        scope.context.values = choice.values.clone();
        Reader {
            system: choice.over(default),
            scope,
            imports: Arc::default(),
            written: VectorSync::default(),
            valued: VectorSync::default(),
            has_notation: false,
            algebraic: false,
            imported: SharedSet::default(),
            importing: Vec::new(),
            main: String::new(),
            choice,
            max_size,
            room: 0,
            started: false,
            used_free,
            first_use,
            given,
        }
    }

    pub fn max_size(&self) -> u32 {
        self.max_size
    }

    pub fn with_imports(self, imports: Arc<Imports>) -> Reader {
        Reader { imports, ..self }
    }

    /// Whether a type has been stated or given parameters, which the first releases cannot read.
    pub fn has_later_syntax(&self) -> bool {
        self.scope.types.has_had_families() || self.written.iter().any(|item| item.stated.is_some())
    }

    pub fn read(&mut self, text: &str) -> Reading {
        self.read_source(&Source::unnamed(text))
    }

    pub fn read_source(&mut self, source: &Source) -> Reading {
        self.room = 16 * self.max_size as usize;
        let mut reading = self.items(source);
        for warning in std::mem::take(&mut reading.numerals).into_iter().filter(|_| !self.algebraic) {
            reading.warn(warning);
        }
        let ahead = Arc::new((self.scope.terms.clone(), self.scope.types.clone()));
        let siblings: usize = reading.entries.len();
        for Entry { scope, .. } in &mut reading.entries {
            (scope.ahead, scope.siblings) = (Some(Arc::clone(&ahead)), siblings);
        }
        reading
    }

    fn items(&mut self, source: &Source) -> Reading {
        let code = without_comments(&source.text);
        let (whole, mut reading) = (Code { source, text: &code, words: OnceCell::new() }, Reading::default());
        for span in items(&code) {
            let outcome = self.piece(&whole, span.clone(), &mut reading);
            let has_room = outcome.is_err() || reading.warnings.len() < MAX_DIAGNOSTICS;
            let words = has_room.then(|| slips::words_for_comment(&code, &span, &self.scope, outcome.is_err()));
            match (outcome.err(), words.flatten()) {
                (None, None) => {}
                (None, Some(warning)) => reading.warn(warning),
                (Some(_), Some(words)) => reading.errors.push(Diagnostic { severity: Severity::Error, ..words }),
                (Some(error), None) => reading.errors.push(error),
            }
            // What follows a failed import would only fail for want of it.
            let fatal = reading.errors.last().is_some_and(|error| error.severity == Severity::Limit);
            if fatal || reading.lacks_import || reading.errors.len() >= MAX_DIAGNOSTICS {
                break;
            }
        }
        reading
    }

    fn piece(&mut self, whole: &Code<'_>, span: Range<usize>, reading: &mut Reading) -> Result<(), Diagnostic> {
        let plain = Plain::of(&whole.text[span.clone()], &self.scope, !self.choice.binds_lambda);
        let piece = Piece { plain: plain.map_err(|error| error.moved(span.start))?, offset: span.start };
        self.has_notation |= piece.plain.is_respelt();
        if self.choice.binds_lambda && !piece.plain.is_respelt() && latex::is_marked(&piece.plain.text) {
            let warning = Diagnostic::warning(span, "the saved steps take `\\lambda` here for a λ that binds `lambda`");
            reading.warn(warning.help("that is kept, so that they open; open the source anew to read it as LaTeX"));
        }
        let outcome = parse(&piece.plain.text, &self.scope, self.max_size).and_then(|tree| {
            named_children(tree.root_node()).into_iter().try_for_each(|node| match reading.lacks_import {
                true => Ok(()),
                false => self.item(node, whole, &piece, reading),
            })
        });
        outcome.map_err(|error| piece.placed(self.cause(error, &piece.plain)))
    }

    /// Another tool's notation fails in many ways, none of which names the cause.
    fn cause(&self, error: Diagnostic, plain: &Plain<'_>) -> Diagnostic {
        (error.severity == Severity::Error)
            .then(|| foreign::diagnose(&plain.text, &self.scope))
            .flatten()
            .unwrap_or(error)
    }

    /// Reads a scalar of λalg, which may have parameters.
    pub fn amount(&self, text: &str) -> Option<Scalar> {
        let scaled = self.term(&format!("({text}).(λx. x)")).ok()?;
        Some(
            scaled
                .as_scaled()
                .map_or(if scaled.is_zero() { Scalar::ZERO } else { Scalar::ONE }, |(beta, _)| beta.clone()),
        )
    }

    /// Reads a text that must be one term.
    pub fn term(&self, text: &str) -> Result<Term, Diagnostic> {
        let mut reading = self.clone().read(text);
        // A line `t = r` under a step is a claim, and must not pass as a definition.
        let has_definitions = || text.contains('=') && !text.contains(';') && items(&without_comments(text)).len() > 1;
        match (reading.errors.into_iter().next(), reading.entries.pop()) {
            (Some(error), _) => Err(error),
            (None, Some(entry)) if reading.entries.is_empty() && !has_definitions() => Ok(entry.term),
            _ => Err(Diagnostic::error(0..text.len(), "expected one term")),
        }
    }

    /// Reads a text that must be one type.
    pub fn ty(&self, text: &str) -> Result<Type, Diagnostic> {
        const PREFIX: &str = "type T=";
        let code = without_comments(&format!("{PREFIX}{text}"));
        let mut room = 16 * self.max_size as usize;
        let lowered = Plain::of(&code, &self.scope, true).and_then(|plain| {
            let ty = parse(&plain.text, &self.scope, self.max_size).and_then(|tree| {
                match named_children(tree.root_node())[..] {
                    [item] => {
                        Lowering::new(&plain.text, &self.scope, self.system, self.max_size, &mut room).ty(last(item))
                    }
                    _ => Err(Diagnostic::error(0..plain.text.len(), "expected one type")),
                }
            });
            ty.map_err(|error| plain.placed(self.cause(error, &plain)))
        });
        lowered.map_err(|error| error.without_prefix(PREFIX))
    }

    fn item(
        &mut self,
        node: Node<'_>,
        whole: &Code<'_>,
        piece: &Piece<'_>,
        reading: &mut Reading,
    ) -> Result<(), Diagnostic> {
        let code: &str = &piece.plain.text;
        if node.kind() == "pragma" {
            return match &code[nth(node, 1).byte_range()] {
                "import" => self.import(node, whole, piece, reading),
                _ => self.pragma(node, piece, reading),
            };
        }
        self.started = true;
        if node.kind() == "valuation" {
            self.has_notation = true;
            return self.valuation(node, code);
        }
        let name = |node: Node<'_>| Name::new(&code[node.byte_range()]);
        let declared: Vec<Node<'_>> = match node.kind() {
            "definition" | "assumption" => node.children_by_field_name("name", &mut node.walk()).collect(),
            _ => Vec::new(),
        };
        let mut room = self.room;
        let mut lowering = Lowering::new(code, &self.scope, self.system, self.max_size, &mut room);
        lowering.definition = (node.kind() == "definition").then(|| name(declared[0]));
        let stated = node.child_by_field_name("type").filter(|_| node.kind() == "definition");
        let in_text = |node: Node<'_>| piece.in_text(node.byte_range());
        let stated = stated.map(|ty| lowering.ty(ty).map(|stated| (stated, in_text(ty)))).transpose()?;
        let item = match node.kind() {
            "definition" => Item::Definition(name(declared[0]), lowering.term(last(node))?),
            "type_definition" => Item::TypeDefinition(name(nth(node, 1)), lowering.family(node)?),
            "assumption" => {
                Item::Assumption(declared.iter().copied().map(name).collect(), lowering.unit(last(node), "`assume`")?)
            }
            _ => Item::Term(lowering.term(node)?),
        };
        if let Item::Definition(_, term) | Item::Term(term) = &item {
            self.warn(node, term, &lowering, piece, reading);
        }
        self.algebraic |= lowering.doubts.algebraic && self.importing.is_empty();
        self.has_notation |= !lowering.parameters.is_empty();
        let declared_terms = declared.iter().map(|name| (&code[name.byte_range()], name.start_byte()));
        let free_terms = lowering.free_terms.iter().map(|(name, (_, start))| (*name, *start));
        self.keep_apart(declared_terms.chain(free_terms), &lowering.parameters)?;
        let itself = match &item {
            Item::Definition(name, _) if self.scope.context.get(name).is_none() => {
                lowering.free_terms.get(name.as_str()).map(|(_, start)| (name, *start))
            }
            Item::TypeDefinition(name, _) => lowering.free_types.get(name.as_str()).map(|start| (name, *start)),
            _ => None,
        };
        if let Some((name, start)) = itself {
            return Err(Lowering::recursive(name.as_str(), start));
        }
        if !matches!(item, Item::Term(_)) {
            for name in lowering.free_terms.keys().map(|name| Name::new(name)) {
                if !self.first_use.contains_key(&name) {
                    self.first_use.insert_mut(name.clone(), self.scope.terms.count());
                }
                self.used_free[0].insert_mut(name);
            }
            lowering.free_types.keys().for_each(|name| self.used_free[1].insert_mut(Name::new(name)));
        }
        let imported = !self.importing.is_empty();
        if let Item::Definition(_, body) | Item::Term(body) = &item {
            let mut nodes = lowering.nodes;
            for (_, span) in &mut nodes {
                let placed = piece.in_text(span.start as usize..span.end as usize);
                *span = placed.start as u32..placed.end as u32;
            }
            self.written.push_back_mut(Written {
                source: whole.source.clone(),
                imported,
                name: lowering.definition,
                body: body.clone(),
                stated,
                annotated: lowering.annotated,
                shadowed: self.scope.shadowed(),
                nodes,
            });
        }
        let mut parameters = self.scope.parameters.clone();
        lowering.parameters.into_keys().for_each(|name| parameters.insert_mut(name));
        self.room = room;
        match item {
            Item::Definition(name, term) => {
                self.scope.parameters = parameters;
                let foldable = !self.used_free[0].contains(&name);
                self.scope.terms.define(name, Vec::new(), self.prepare(term, node)?, foldable);
            }
            Item::TypeDefinition(name, (parameters, ty)) => {
                self.scope.types.define(name.clone(), parameters, ty, !self.used_free[1].contains(&name))
            }
            Item::Assumption(names, unit) => {
                for name in names {
                    self.scope.terms.forget(&name);
                    match self.scope.context.get(&name).filter(|old| **old != unit).cloned() {
                        Some(_) if self.choice.captures => reading.warnings.push(piece.placed(capture(&name, node))),
                        Some(old) => self.shadow(&name, old, whole, node)?,
                        None => {}
                    }
                    self.scope.context.assume(name, unit.clone());
                }
            }
            Item::Term(term) => {
                let term = self.with_constants(self.prepare(term, node)?);
                let mut scope = self.scope.clone();
                scope.parameters = parameters;
                reading.entries.push(Entry { scope: scope.of_term(&term), term });
            }
        }
        Ok(())
    }

    /// Gives a variable a name that the text does not use, so that a new one can take its own.
    fn shadow(&mut self, name: &Name, unit: Unit, whole: &Code<'_>, node: Node<'_>) -> Result<(), Diagnostic> {
        let is_taken = |new: &Name| {
            self.given.contains(new)
                || self.used_free[0].contains(new)
                || self.scope.knows(new)
                || self.scope.parameters.contains(new)
                || whole.has_word(new.as_str())
        };
        let (mut renamed, mut attempt): (Name, usize) = (name.clone(), 0);
        while is_taken(&renamed) {
            attempt += 1;
            let suffix =
                if attempt < 3 { "'".repeat(attempt) } else { format!("'{}", self.given.size() + attempt - 2) };
            renamed = Name::new(&format!("{name}{suffix}"));
        }
        let since = self.first_use.get(name).copied().unwrap_or(self.scope.terms.count());
        let users = self.scope.users(name, since);
        let work = attempt + self.scope.terms.count() - since;
        let room = self.room.checked_sub(work + users.iter().map(|user| user.body.size() as usize).sum::<usize>());
        self.room = room.ok_or_else(|| Lowering::too_large(node, self.max_size))?;
        if !users.is_empty() {
            self.first_use.insert_mut(renamed.clone(), since);
            self.used_free[0].insert_mut(renamed.clone());
        }
        self.first_use.remove_mut(name);
        self.given.insert_mut(renamed.clone());
        self.scope.shadow(Shadowed { name: name.clone(), renamed, unit }, users);
        Ok(())
    }

    fn prepare(&self, term: Term, node: Node<'_>) -> Result<Term, Diagnostic> {
        if !self.system.calculus.is_canonical() {
            return Ok(term);
        }
        canonical(&term, self.max_size).map_err(|_| Lowering::too_large(node, self.max_size))
    }

    fn pragma(&mut self, node: Node<'_>, piece: &Piece<'_>, reading: &mut Reading) -> Result<(), Diagnostic> {
        let code: &str = &piece.plain.text;
        let (key, value) = (nth(node, 1), &code[value_of(node)]);
        let unknown = |known: &[&str]| {
            Diagnostic::error(value_of(node), format!("unknown value `{}`", excerpt(value)))
                .help(format!("write {}", listed(known, "or")))
        };
        let mut named = self.system;
        match &code[key.byte_range()] {
            "calculus" => {
                named.calculus = Calculus::from_id(value).ok_or_else(|| unknown(&Calculus::ALL.map(Calculus::id)))?;
            }
            "rules" => {
                named.rules = Rules::from_id(value).ok_or_else(|| unknown(&Rules::ALL.map(Rules::id)))?;
            }
            "without" => {
                named.without =
                    also_without(named.without, value).map_err(|reason| Diagnostic::error(value_of(node), reason))?;
            }
            other => {
                return Err(Diagnostic::error(key.byte_range(), format!("unknown setting `{}`", excerpt(other)))
                    .help("`#` starts `#calculus`, `#rules`, `#without` or `#import`; a comment starts with `--`, or with `#` and a space"));
            }
        }
        if !self.importing.is_empty() {
            if self.choice.over(named) != self.system {
                let warning = Diagnostic::warning(node.byte_range(), "this setting has no effect in an imported file");
                reading.warn(piece.placed(warning.help("write it in the importing file too")));
            }
            return Ok(());
        }
        if self.started && self.choice.over(named) != self.system {
            return Err(Diagnostic::error(node.byte_range(), "a setting comes before all other items")
                .help("move it to the top of the file; the explorer has `:calculus`, `:rules` and `:without`"));
        }
        self.system = self.choice.over(named);
        Ok(())
    }
}

fn capture(name: &Name, node: Node<'_>) -> Diagnostic {
    let message =
        format!("the saved steps take this `{}` and the earlier one for one variable", excerpt(name.as_str()));
    let help = "that is kept, with the later type, so that they open; open the source anew to keep the two apart";
    Diagnostic::warning(node.byte_range(), message).help(help)
}
