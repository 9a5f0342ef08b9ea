//! Turns parse trees into terms and types, expanding definitions without capture.

mod names;

use std::ops::Range;

use foldhash::HashMap;
use tree_sitter::Node;

pub use self::names::term_variable;
use super::diagnostic::excerpt;
use super::parse::{children, last, named_children, nth};
use super::rich::{counted, grouped};
use super::slips::{self, Doubts};
use super::{Diagnostic, Scope, lower_scalar, lower_weight};
use crate::calculus::limits::MAX_SIZE;
use crate::calculus::subst::Depth;
use crate::calculus::{Kind, Name, OrderedMap, Scalar, System, Term, Type, Unit, UnitKind, deep};

/// The levels of the binders in reach, by name.
#[derive(Default)]
struct Binders<'a> {
    levels: HashMap<&'a str, Vec<u32>>,
    stack: Vec<&'a str>,
}

impl<'a> Binders<'a> {
    fn push(&mut self, name: &'a str) {
        self.levels.entry(name).or_default().push(self.stack.len() as u32);
        self.stack.push(name);
    }

    fn pop(&mut self, definition: &Option<Name>) -> Name {
        let name = self.stack.pop().unwrap_or_default();
        self.levels.entry(name).or_default().pop();
        Name::written_in(name, definition.clone())
    }

    fn index(&self, name: &str) -> Option<u32> {
        self.levels.get(name)?.last().map(|level| self.stack.len() as u32 - 1 - level)
    }
}

type Lowered<T> = Result<T, Diagnostic>;

pub struct Lowering<'a> {
    code: &'a str,
    scope: &'a Scope,
    system: System,
    max_size: u32,
    /// Summands left for the whole file: a sum copies the summands of the definitions it adds.
    room: &'a mut usize,
    terms: Binders<'a>,
    types: Binders<'a>,
    /// The values of the `let`s in reach, each with the binders around it.
    locals: HashMap<&'a str, Vec<(Term, Depth)>>,
    nesting: u32,
    /// The type being defined.
    family: Option<&'a str>,
    /// The definition whose body this is.
    pub definition: Option<Name>,
    /// Each free name, with its first place.
    pub free_terms: HashMap<&'a str, (Term, usize)>,
    pub free_types: HashMap<&'a str, usize>,
    /// Each node that typing may fail at, with its text.
    pub nodes: Vec<(Term, Range<u32>)>,
    /// Whether a type has been written.
    pub annotated: bool,
    /// Each parameter, with its first place.
    pub parameters: OrderedMap<Name, Range<usize>>,
    pub doubts: Doubts,
}

impl<'a> Lowering<'a> {
    pub fn new(code: &'a str, scope: &'a Scope, system: System, max_size: u32, room: &'a mut usize) -> Lowering<'a> {
        Lowering {
            code,
            scope,
            system,
            max_size,
            definition: None,
            room,
            terms: Binders::default(),
            types: Binders::default(),
            nesting: 0,
            family: None,
            free_terms: HashMap::default(),
            free_types: HashMap::default(),
            nodes: Vec::new(),
            annotated: false,
            locals: HashMap::default(),
            parameters: OrderedMap::default(),
            doubts: Doubts::default(),
        }
    }

    /// Every name that a λ has bound.
    pub fn binders(&self) -> impl Iterator<Item = &'a str> {
        self.terms.levels.keys().copied()
    }

    fn text(&self, node: Node<'_>) -> &'a str {
        &self.code[node.byte_range()]
    }

    pub fn too_large(node: Node<'_>, max_size: u32) -> Diagnostic {
        let limit = grouped(max_size as usize);
        Diagnostic::limit(
            node.byte_range(),
            format!("with its definitions expanded, this is past the size limit of {limit} nodes"),
        )
        .help("raise the limit on terms with `--max-size`")
    }

    fn nested<T>(&mut self, node: Node<'_>, body: impl FnOnce(&mut Self) -> Lowered<T>) -> Lowered<T> {
        // Each level is a node, so depth needs no limit of its own.
        if self.nesting > self.max_size.max(MAX_SIZE) {
            return Err(Lowering::too_large(node, self.max_size));
        }
        self.nesting += 1;
        let result = deep(|| body(self));
        self.nesting -= 1;
        result
    }

    pub fn term(&mut self, node: Node<'_>) -> Lowered<Term> {
        let node = unwrap(node, "parenthesized");
        let term = self.nested(node, |this| match node.kind() {
            "application" => this.application(node),
            "abstraction" => this.abstraction(node),
            _ => this.term_of_kind(node),
        })?;
        let is_safe =
            matches!(term.kind(), Kind::Bound(_) | Kind::Zero) || term.as_scaled().is_some_and(|s| s.0.is_number());
        if self.system.calculus.is_typed() && !is_safe {
            self.nodes.push((term.clone(), node.start_byte() as u32..node.end_byte() as u32));
        }
        if term.weight() > self.max_size { Err(Lowering::too_large(node, self.max_size)) } else { Ok(term) }
    }

    #[inline(never)]
    fn application(&mut self, node: Node<'_>) -> Lowered<Term> {
        let (function, argument) = (self.term(nth(node, 0))?, nth(node, 1));
        if self.code[..argument.start_byte()].ends_with('\n') {
            self.doubts.line_starts.push((nth(node, 0).end_byte(), argument.byte_range()));
        }
        if self.text(argument) == "0" {
            self.doubts.nulls.push(argument.byte_range());
        }
        Ok(Term::app(function, self.term(argument)?))
    }

    // Its frame is large, so the kinds that deep results are made of go round it.
    #[inline(never)]
    fn term_of_kind(&mut self, node: Node<'_>) -> Lowered<Term> {
        Ok(match node.kind() {
            "null" => Term::zero(),
            "identifier" if !self.locals.is_empty() => self.local(node)?.unwrap_or_else(|| self.variable(node)),
            "identifier" => self.variable(node),
            "local_definition" => self.local_definition(node)?,
            "type_application" => Term::ty_app(self.term(nth(node, 0))?, self.unit(nth(node, 2), "`@`")?),
            "scaled" => Term::scale(self.scalar(nth(node, 0))?, self.term(last(node))?),
            "formula" => return Err(stray_formula(node)),
            "sum" => self.sum(node)?,
            "type_abstraction" => {
                self.under_type_binders(node, Self::term, |name, body| Ok(Term::ty_lam(name, body)))?
            }
            _ => self.abstraction(node)?,
        })
    }

    fn variable(&mut self, node: Node<'_>) -> Term {
        let text = self.text(node);
        if let Some(index) = self.terms.index(text) {
            return Term::bound(index);
        }
        if let Some((known, _)) = self.free_terms.get(text) {
            return known.clone();
        }
        let name = Name::new(text);
        self.scope
            .terms
            .get(&name)
            .cloned()
            .unwrap_or_else(|| self.free_terms.entry(text).or_insert((Term::free(name), node.start_byte())).0.clone())
    }

    #[inline(never)]
    fn abstraction(&mut self, node: Node<'_>) -> Lowered<Term> {
        let mut parts = named_children(node);
        let body = parts.pop().unwrap_or(node);
        let mut annotations: Vec<Option<Unit>> = Vec::new();
        for binder in parts {
            let annotation = binder.child_by_field_name("type").map(|ty| self.unit(ty, "a binder")).transpose()?;
            for name in named_children(binder).into_iter().filter(|child| child.kind() == "identifier") {
                self.terms.push(self.text(name));
                annotations.push(annotation.clone());
            }
        }
        let body = self.term(body)?;
        Ok(annotations
            .into_iter()
            .rev()
            .fold(body, |body, annotation| Term::lam(self.terms.pop(&self.definition), annotation, body)))
    }

    fn under_type_binders<T>(
        &mut self,
        node: Node<'_>,
        lower: impl FnOnce(&mut Self, Node<'_>) -> Lowered<T>,
        bind: impl Fn(Name, T) -> Lowered<T>,
    ) -> Lowered<T> {
        let mut names = named_children(node);
        let body = names.pop().unwrap_or(node);
        names.iter().for_each(|name| self.types.push(&self.code[name.byte_range()]));
        let body = lower(self, body)?;
        names.iter().try_fold(body, |body, _| bind(self.types.pop(&self.definition), body))
    }

    /// Gathers the summands across parentheses in one pass, so that nested sums cost no more.
    fn sum(&mut self, node: Node<'_>) -> Lowered<Term> {
        let (mut pending, mut summands): (Vec<Node<'_>>, Vec<Term>) = (vec![node], Vec::new());
        let mut weight: u32 = 0;
        self.doubts.algebraic = true;
        let under_binder = !(self.terms.stack.is_empty() && self.types.stack.is_empty());
        if under_binder && self.doubts.open_sums.len() < 8 && slips::last_function(node).is_some() {
            self.doubts.open_sums.push(node.byte_range());
        }
        while let Some(next) = pending.pop() {
            let next = unwrap(next, "parenthesized");
            let summand = match next.kind() {
                "sum" => {
                    pending.extend(children(next).into_iter().rev());
                    continue;
                }
                "+" => continue,
                "-" => {
                    let hyphen = slips::hyphenated(self.code, next.start_byte()).map(|_| next.start_byte());
                    self.doubts.hyphen = self.doubts.hyphen.or(hyphen);
                    lower_scalar::admitted(&Scalar::whole(-1), next.byte_range(), self.system).map_err(|error| {
                        let message = format!("`-` is read as minus, and no name has one. {}", error.message);
                        match hyphen {
                            Some(_) => Diagnostic { message, ..error }.meaning(self.code, slips::joined(self.code)),
                            None => error,
                        }
                    })?;
                    Term::scale(Scalar::whole(-1), self.term(pending.pop().unwrap_or(next))?)
                }
                _ => self.term(next)?,
            };
            weight = weight.saturating_add(summand.weight());
            let room = self.room.checked_sub(summand.summands().len()).filter(|_| weight <= self.max_size);
            *self.room = room.ok_or_else(|| Lowering::too_large(node, self.max_size))?;
            summands.push(summand);
        }
        Ok(Term::sum(summands))
    }

    pub fn unit(&mut self, node: Node<'_>, place: &str) -> Lowered<Unit> {
        self.ty(node)?.as_unit().cloned().ok_or_else(|| self.not_unit(node, place))
    }

    fn not_unit(&self, node: Node<'_>, place: &str) -> Diagnostic {
        Diagnostic::error(
            node.byte_range(),
            format!("{place} needs a unit type, and `{}` is not one", excerpt(self.text(node))),
        )
        .help("a unit type is a variable, an arrow or a ∀; a sum, a count or 0 may stand to the right of an arrow")
    }

    pub fn ty(&mut self, node: Node<'_>) -> Lowered<Type> {
        let node = unwrap(node, "parenthesized_type");
        self.annotated = true;
        let ty = self.nested(node, |this| this.type_of_kind(node))?;
        if ty.summary().is_too_large() { Err(Lowering::too_large(node, MAX_SIZE)) } else { Ok(ty) }
    }

    /// The body of a type definition, and the parameters that it stands under.
    pub fn family(&mut self, node: Node<'_>) -> Lowered<(Vec<Name>, Type)> {
        self.family = Some(self.text(nth(node, 1)));
        let mut parameters: Vec<Name> = Vec::new();
        for parameter in node.children_by_field_name("parameter", &mut node.walk()) {
            let text = self.text(parameter);
            if self.types.index(text).is_some() {
                let message = format!("there are two parameters called `{}`", excerpt(text));
                return Err(Diagnostic::error(parameter.byte_range(), message).help("give each its own name"));
            }
            self.types.push(text);
            parameters.push(Name::new(text));
        }
        Ok((parameters, self.ty(last(node))?))
    }

    fn named_type(&mut self, node: Node<'_>, head: Node<'_>, arguments: &[Node<'_>]) -> Lowered<Type> {
        let (text, name, scope) = (self.text(head), Name::new(self.text(head)), self.scope);
        let index = self.types.index(text);
        let defined = scope.types.find(&name).filter(|_| index.is_none());
        let parameters: &[Name] = defined.map_or(&[], |definition| &definition.parameters);
        // The reader refuses a definition that mentions itself, with or without arguments.
        let itself = index.is_none() && defined.is_none() && self.family == Some(text);
        if parameters.len() != arguments.len() && !itself {
            return Err(self.wrong_arity(node, text, parameters, arguments));
        }
        Ok(match (index, defined) {
            (Some(index), _) => Unit::new(UnitKind::Bound(index)).into(),
            (None, Some(definition)) if self.are_nearest_binders(arguments) => definition.body.clone(),
            (None, Some(definition)) => {
                let depths: Vec<u32> = definition.depths();
                let units = arguments.iter().zip(&depths).map(|(argument, &depth)| self.argument(*argument, depth));
                let instance = definition.instance(&units.collect::<Lowered<Vec<Unit>>>()?, &depths);
                let (instance, built) = instance.ok_or_else(|| Lowering::too_large(node, MAX_SIZE))?;
                // An instance is built anew, where a plain abbreviation is shared.
                let room = self.room.checked_sub(4 * built as usize);
                *self.room = room.ok_or_else(|| Lowering::too_large(node, MAX_SIZE))?;
                instance
            }
            (None, None) => {
                self.free_types.entry(text).or_insert(node.start_byte());
                Unit::free(name).into()
            }
        })
    }

    /// Whether an instance on these arguments is the body as it stands, as in `type M X = L X → X`.
    fn are_nearest_binders(&self, arguments: &[Node<'_>]) -> bool {
        (0..).zip(arguments.iter().rev()).all(|(index, &argument)| self.types.index(self.text(argument)) == Some(index))
    }

    /// An argument of a type, as it is written under `depth` ∀s of that type's body.
    fn argument(&mut self, node: Node<'_>, depth: u32) -> Lowered<Unit> {
        (0..depth).for_each(|_| self.types.push(""));
        let unit: Lowered<Unit> = self.unit(node, "a type's parameter");
        (0..depth).for_each(|_| drop(self.types.pop(&None)));
        unit
    }

    fn wrong_arity(&self, node: Node<'_>, name: &str, parameters: &[Name], arguments: &[Node<'_>]) -> Diagnostic {
        let name = excerpt(name);
        let takes = if parameters.is_empty() { "no arguments".into() } else { counted(parameters.len(), "argument") };
        let given = if arguments.is_empty() { "none".into() } else { grouped(arguments.len()) };
        let names: Vec<&str> = parameters.iter().map(Name::as_str).collect();
        let whole = excerpt(&format!("{name} {}", names.join(" ")));
        let surplus = arguments.get(parameters.len());
        let before = |node: &Node<'_>| &self.code[..node.start_byte()];
        if let Some(first) = surplus.filter(|first| before(first).trim_end_matches([' ', '\t']).ends_with('\n')) {
            return Diagnostic::error(
                first.byte_range(),
                format!("this line is read as an argument of the type `{name}`"),
            )
            .help("is a `;` missing at the end of the line above?");
        }
        let help = match surplus {
            _ if parameters.is_empty() => {
                format!("a type with parameters is defined first, as in `type {name} A = A → A;`")
            }
            None if before(&node).trim_end().ends_with('@') => format!("after `@` it needs parentheses: `@({whole})`"),
            _ => format!("write `{whole}`, with parentheses around an argument that is more than a name"),
        };
        Diagnostic::error(node.byte_range(), format!("the type `{name}` takes {takes}, and is given {given}"))
            .help(help)
    }

    fn type_of_kind(&mut self, node: Node<'_>) -> Lowered<Type> {
        let rules = self.system.rules;
        Ok(match node.kind() {
            "zero_type" => Type::zero(),
            "formula" => return Err(stray_formula(node)),
            "type_identifier" => self.named_type(node, node, &[])?,
            "applied_type" => self.named_type(node, nth(node, 0), &named_children(node)[1..])?,
            "arrow_type" => Unit::arrow(self.unit(nth(node, 0), "the left of an arrow")?, self.ty(last(node))?).into(),
            "sum_type" => {
                let parts =
                    named_children(node).into_iter().map(|part| self.ty(part)).collect::<Lowered<Vec<Type>>>()?;
                let room = self.room.checked_sub(parts.iter().map(|part| 4 * part.summands().len()).sum());
                *self.room = room.ok_or_else(|| Lowering::too_large(node, MAX_SIZE))?;
                Type::sum(&parts).under(rules)
            }
            "counted_type" => {
                let weight = lower_weight::weight(nth(node, 0), self.code, rules)?;
                self.ty(last(node))?.times(&weight, rules)
            }
            _ => {
                let refusal =
                    self.not_unit(last(node), "under the paper's rules, ∀").help("`--rules repaired` allows any body");
                self.under_type_binders(node, Self::ty, |name, body| {
                    if rules.quantifies(&body) { Ok(Unit::forall(name, body).into()) } else { Err(refusal.clone()) }
                })?
            }
        })
    }
}

/// LaTeX is expanded before it is lowered, unless it stands beside a path.
fn stray_formula(node: Node<'_>) -> Diagnostic {
    Diagnostic::error(node.byte_range(), "this formula shares its item with an import").help("write a `;` between them")
}

fn unwrap<'t>(mut node: Node<'t>, parentheses: &str) -> Node<'t> {
    while node.kind() == parentheses {
        node = nth(node, 1);
    }
    node
}
