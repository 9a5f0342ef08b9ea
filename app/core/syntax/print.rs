//! Prints terms on one line. Unless a budget elides parts, the text reads back.

mod whole;

use super::elide::{Sizes, largest, reveals, shares, spine};
use super::naming::{Names, Referent};
use super::printed::{Printed, PrintedNode};
use super::referent::Part;
use super::rich::grouped;
use super::scalar_text::{scalar_text, stands_bare};
use super::uses::Uses;
use super::{Rich, Scope, Tone};
use crate::calculus::{Context, Kind, Name, Term, Type, deep};

/// Where a term stands, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Level {
    Top,
    Summand,
    Scaled,
    Function,
    Argument,
}

fn needs_parentheses(term: &Term, level: Level) -> bool {
    match term.kind() {
        Kind::Lam(..) | Kind::TyLam(..) | Kind::Sum(_) => level > Level::Top,
        Kind::Scale(..) => level > Level::Summand,
        // `2.0 x` would read as the number 2.0.
        _ if level == Level::Scaled => term.head().is_zero(),
        Kind::App(_) | Kind::TyApp(..) => level == Level::Argument,
        _ => false,
    }
}

#[derive(Clone, Default)]
pub struct Printer<'a> {
    pub(super) folding: Option<&'a Scope>,
    /// Only definitions that rank below this are folded.
    pub(super) folds_below: [usize; 2],
    /// In a derivation, a Λ must also keep clear of Γ and of the Λs around it.
    judging: Option<&'a Context>,
    pub(super) budget: Option<u32>,
    /// The width that each term is to fit, as far as eliding can make it.
    columns: Option<usize>,
    pub(super) whole_types: bool,
    bare: bool,
    sizes: Sizes,
    /// The definition that the innermost printed binder came from.
    origin: Option<Name>,
    terms: Names,
    pub(super) types: Names,
    pub(super) uses: Uses,
    reveal: Vec<u32>,
    recording: bool,
    pub(super) out: Printed,
}

/// The least budget on the way to a revealed place.
const NEAR_FOCUS: u32 = 48;
/// Eliding part of a term this small would save nothing.
const TINY: u32 = 8;
/// Scalars longer than this are cut short where a budget applies.
const LONG_SCALAR: usize = 60;

impl<'a> Printer<'a> {
    /// Folds nothing and elides nothing.
    pub fn plain() -> Printer<'a> {
        Printer::default()
    }

    pub fn folding(scope: Option<&'a Scope>) -> Printer<'a> {
        Printer { folding: scope, folds_below: [usize::MAX; 2], ..Printer::default() }
    }

    /// Folds only the term and type definitions of lower rank, as a definition's own body must.
    pub fn below(self, terms: usize, types: usize) -> Printer<'a> {
        Printer { folds_below: [terms, types], ..self }
    }

    pub fn judging(self, context: &'a Context) -> Printer<'a> {
        Printer { judging: Some(context), ..self }
    }

    /// Shows about this many nodes of each term or type.
    pub fn within(self, nodes: usize) -> Printer<'a> {
        Printer { budget: Some(nodes.clamp(2, 1 << 24) as u32), ..self }
    }

    /// Shows as much of each term as fits this width.
    pub fn fitting(mut self, columns: usize) -> Printer<'a> {
        self.fit(columns);
        self
    }

    pub fn fit(&mut self, columns: usize) -> &mut Printer<'a> {
        (self.columns, self.budget) = (Some(columns), Some(columns.clamp(2, 1 << 24) as u32));
        self
    }

    /// Elides a type that stands alone only when no screen could hold it.
    pub fn with_whole_types(self) -> Printer<'a> {
        Printer { whole_types: true, ..self }
    }

    /// Leaves out the types of binders, so the text no longer reads back.
    pub fn bare(self, bare: bool) -> Printer<'a> {
        Printer { bare, ..self }
    }

    /// Takes on the names of the binders around a place.
    pub fn under(mut self, root: &Term, at: u32) -> Printer<'a> {
        // Binders further out only decide how many primes a renamed variable gets.
        let path = if root.depth() > 256 { root.locate_in_scope(at) } else { root.locate(at) };
        if !path.subterm.is_self_contained() {
            path.ancestors.iter().for_each(|ancestor| drop(self.enter(ancestor.term)));
        }
        self
    }

    /// Runs `body` under the binder of `term`, if it has one, and passes its printed name.
    pub fn inside<R>(&mut self, term: &Term, body: impl FnOnce(&mut Self, Option<Name>) -> R) -> R {
        let name = self.enter(term);
        let result = deep(|| body(self, name));
        self.leave(term);
        result
    }

    fn leave(&mut self, term: &Term) {
        match term.kind() {
            Kind::Lam(..) => self.terms.pop(),
            Kind::TyLam(..) => self.types.pop(),
            _ => {}
        }
    }

    /// Runs `body` under a ∀ whose variable is used by `ty`.
    pub fn inside_forall<R>(&mut self, hint: &Name, ty: &Type, body: impl FnOnce(&mut Self) -> R) -> R {
        self.enter_forall(hint, ty);
        let result = body(self);
        self.types.pop();
        result
    }

    pub(super) fn enter_forall(&mut self, hint: &Name, body: &Type) -> Name {
        self.types.push(hint, |referent| self.uses.has(Part::Type(body), referent))
    }

    fn enter(&mut self, term: &Term) -> Option<Name> {
        let judging = self.judging;
        let in_context = |referent: Referent<'_>| match referent {
            Referent::Bound(_) => judging.is_some(),
            Referent::Free(name) => judging.is_some_and(|context| context.mentions_type(name)),
        };
        match term.kind() {
            Kind::Lam(hint, _, body) => Some(self.terms.push(&hint.0, |r| self.uses.has(Part::Term(body), r))),
            Kind::TyLam(hint, body) => {
                Some(self.types.push(&hint.0, |r| in_context(r) || self.uses.has(Part::Annotations(body), r)))
            }
            _ => None,
        }
    }

    pub(super) fn finish(&mut self, tone: Tone) -> Printed {
        let mut out = std::mem::take(&mut self.out);
        out.rich.spans.insert(0, (0..out.rich.text.len(), tone));
        out
    }

    pub fn term(&mut self, term: &Term) -> Rich {
        self.fitted(term, false)
    }

    /// Prints `term` with its own head in sight, even if the whole is a definition.
    pub fn opened(&mut self, term: &Term) -> Rich {
        self.fitted(term, true)
    }

    fn fitted(&mut self, term: &Term, opened: bool) -> Rich {
        self.measure(term, opened);
        let (columns, budget) = (self.columns, self.budget.unwrap_or(u32::MAX));
        let most: u32 = self.sizes.at(0, term).min(budget);
        let mut attempt = |budget: u32| {
            match opened {
                true => self.write_node(term, 0, budget, usize::MAX),
                false => self.write_term(term, 0, Level::Top, budget),
            }
            self.finish(Tone::Term).rich
        };
        match columns {
            Some(_) if term.size() > Sizes::MEASURED => attempt((budget / 3).max(2)),
            Some(columns) => largest(most, attempt, |text| text.width() <= columns),
            None => attempt(budget),
        }
    }

    fn measure(&mut self, term: &Term, opened: bool) {
        let stays_open = |at: u32, node: &Term| (opened && at == 0) || reveals(&self.reveal, at + 1, at + node.size());
        if self.budget.is_some() && self.folding.is_some() {
            self.sizes = Sizes::of(term, &|at, node| !stays_open(at, node) && self.folds(node));
        }
    }

    /// Whether `term` would be printed as the name of a definition.
    pub fn folds(&self, term: &Term) -> bool {
        self.folded_term(term).is_some()
    }

    /// Prints `term` so that the places in `reveal` are neither folded away nor elided. When they
    /// lie deep in a large term, its outer part is left out instead.
    pub fn revealing(self, term: &Term, reveal: &[u32]) -> Printed {
        self.revealing_while(term, reveal, |_| true)
    }

    /// The same, with as much of the budget as `fits`.
    pub fn revealing_while(mut self, term: &Term, reveal: &[u32], fits: impl Fn(&Printed) -> bool) -> Printed {
        self.reveal = reveal.to_vec();
        self.reveal.sort_unstable();
        self.recording = true;
        self.measure(term, false);
        let (path, size) = (term.locate(self.reveal.first().copied().unwrap_or(0)), self.sizes.at(0, term));
        let measured = term.size() <= Sizes::MEASURED;
        let attempt = |mut this: Printer<'_>, budget: u32| {
            this.budget = this.budget.map(|whole| if budget < size { budget } else { whole });
            let shown = budget as usize / if measured { 4 } else { 16 } + 1;
            let hidden = if size > budget { path.ancestors.len().saturating_sub(shown) } else { 0 };
            if hidden == 0 {
                this.write_term(term, 0, Level::Top, budget);
            } else {
                path.ancestors[..hidden].iter().for_each(|ancestor| drop(this.enter(ancestor.term)));
                this.elided("… ");
                this.write_term(path.ancestors[hidden].term, path.ancestors[hidden].at, Level::Argument, budget);
                this.elided(" …");
            }
            this.finish(Tone::Term)
        };
        match self.budget {
            Some(most) if measured => largest(most.min(size), |budget| attempt(self.clone(), budget), fits),
            most => attempt(self, most.unwrap_or(u32::MAX)),
        }
    }

    pub(super) fn text(&mut self, text: &str) {
        self.out.rich.text.push_str(text);
    }

    pub(super) fn offset(&self) -> usize {
        self.out.rich.text.len()
    }

    fn toned(&mut self, text: &str, tone: Tone) {
        let start = self.offset() + text.len() - text.trim_start().len();
        self.text(text);
        self.out.rich.spans.push((start..start + text.trim().len(), tone));
    }

    pub(super) fn elided(&mut self, text: &str) {
        self.toned(text, Tone::Elided);
    }

    pub(super) fn parenthesised<R>(&mut self, needed: bool, body: impl FnOnce(&mut Self) -> R) -> R {
        self.text(if needed { "(" } else { "" });
        let result = body(self);
        self.text(if needed { ")" } else { "" });
        result
    }

    pub(super) fn number(&mut self, text: &str) {
        match text.char_indices().nth(LONG_SCALAR / 2) {
            Some((end, _)) if self.budget.is_some() && text.len() > LONG_SCALAR => {
                // A polynomial is cut between its monomials, and a number after a digit.
                let plus = text[..end].rfind(" + ").filter(|_| text.contains(|c: char| c.is_alphabetic() && c != 'i'));
                let digits = text[..end].trim_end_matches(|c: char| !c.is_ascii_digit());
                self.text(plus.map_or(digits, |at| &text[..at + " + ".len()]));
                self.elided("…");
            }
            _ => self.text(text),
        }
    }

    fn folded_term(&self, term: &'_ Term) -> Option<Name> {
        let scope = self.folding.filter(|_| term.size() > 1 && term.is_self_contained())?;
        let usable = scope.terms.equal_to(term).filter(|d| d.order < self.folds_below[0] && !self.terms.binds(&d.name));
        // Of two definitions that differ only in names, the one that the term came from.
        let same_hint =
            |body: &Term| matches!((body.kind(), term.kind()), (Kind::Lam(a, ..), Kind::Lam(b, ..)) if a.0 == b.0);
        usable.min_by_key(|d| (d.body.address() != term.address(), !same_hint(&d.body))).map(|d| d.name.clone())
    }

    pub(super) fn write_term(&mut self, term: &Term, at: u32, level: Level, budget: u32) {
        match self.budget {
            None if !self.recording => self.write_whole(term, level),
            _ => self.write_shown(term, at, level, budget),
        }
    }

    // Kept out of line, so that `write_whole` recurses on small frames.
    #[inline(never)]
    fn write_shown(&mut self, term: &Term, at: u32, level: Level, budget: u32) {
        let end = at.saturating_add(term.size());
        let (opened, size) = (reveals(&self.reveal, at + 1, end), self.sizes.at(at, term));
        let near: u32 = self.budget.map_or(0, |whole| (whole / 3).clamp(TINY, NEAR_FOCUS));
        let budget = match () {
            // What lies around the focus must not use up the focus's own share.
            () if self.reveal.first() == Some(&at) => budget.max(self.budget.unwrap_or(0) / 4).max(near),
            () if reveals(&self.reveal, at, end) => budget.max(near),
            () if budget > 1 && size <= TINY && self.columns.is_none() => TINY,
            () => budget,
        };
        let folded = if opened { None } else { self.folded_term(term) };
        // What is left of a definition says more by its name than by a few of its nodes.
        let origin = term.origin().filter(|origin| self.folding.is_some() && self.origin.as_ref() != Some(origin));
        let least: u32 = match origin {
            _ if opened => 0,
            Some(_) if self.columns.is_some() => size,
            Some(_) => size / 2 + 1,
            None => spine(term).max(1 + term.children().len().min(2) as u32),
        };
        let short = folded.is_none() && budget < least.min(size);
        let head: &Term = if short { term.head() } else { term };
        // An application that has no room for its arguments still shows its function, if that has a name.
        let named = short
            && head.size() < term.size()
            && (budget > 0 || level < Level::Argument)
            && (head.size() == 1 || self.folds(head) || (self.folding.is_some() && head.origin().is_some()));
        let hidden = folded.is_some() || (short && size > 1 && (at > 0 || named || origin.is_some()));
        // A summand is known by its scalar.
        let weighted = hidden && folded.is_none() && budget > 0 && self.columns.is_some() && level == Level::Summand;
        let scalar = term.as_scaled().filter(|_| weighted).map(|(alpha, _)| scalar_text(alpha));
        let enclosed: bool = if hidden { named && level == Level::Argument } else { needs_parentheses(term, level) };
        self.parenthesised(enclosed, |this| {
            let (start, slot) = (this.offset(), this.out.nodes.len());
            if this.recording {
                let places = at..if hidden { end } else { at + 1 };
                this.out.nodes.push(PrintedNode { places, text: start..start, scalar_end: start });
            }
            match folded {
                Some(name) => this.toned(name.as_str(), Tone::Scope("function")),
                None if named => {
                    match (this.folded_term(head), head.origin()) {
                        (Some(name), _) => this.toned(name.as_str(), Tone::Scope("function")),
                        (_, Some(origin)) => this.elided(&format!("{origin}…")),
                        _ => this.write_node(head, at, 1, usize::MAX),
                    }
                    this.elided(" …");
                }
                None if hidden => {
                    if let Some(text) = &scalar {
                        this.parenthesised(!stands_bare(text), |this| this.number(text));
                        this.text(".");
                    }
                    this.elided(&format!("{}…", origin.map_or("", Name::as_str)));
                }
                None => this.write_node(term, at, budget, slot),
            }
            let end = this.offset();
            if let Some(node) = this.out.nodes.get_mut(slot) {
                node.text.end = end;
            }
        });
    }

    fn write_node(&mut self, term: &Term, at: u32, budget: u32, slot: usize) {
        let shares = shares(term, at, budget, &self.reveal, &self.sizes);
        let child = |this: &mut Self, share: usize, level: Level| {
            let share = &shares[share];
            deep(|| this.write_term(&term.children()[share.index], share.at, level, share.budget));
        };
        let mut type_budget = self.budget.map_or(u32::MAX, |whole| (whole / 4).clamp(8, 80));
        match term.kind() {
            Kind::Bound(index) => self.out.rich.text.push_str(self.terms.get(*index)),
            Kind::Free(name) | Kind::Constant(name) => self.text(name.as_str()),
            Kind::Zero => self.text("0"),
            Kind::Lam(..) | Kind::TyLam(..) => self.inside(term, |this, name| {
                this.write_binder(term, name, type_budget);
                let outer = std::mem::replace(&mut this.origin, term.origin().cloned());
                child(this, 0, Level::Top);
                this.origin = outer;
            }),
            Kind::App(_) => {
                child(self, 0, Level::Function);
                self.text(" ");
                child(self, 1, Level::Argument);
            }
            Kind::TyApp(_, unit) => {
                child(self, 0, Level::Function);
                self.text("@");
                self.write_unit(unit, Level::Argument, &mut type_budget);
            }
            Kind::Scale(alpha, _) => {
                let text = scalar_text(alpha);
                self.parenthesised(!stands_bare(&text), |this| this.number(&text));
                let end = self.offset();
                if let Some(node) = self.out.nodes.get_mut(slot) {
                    node.scalar_end = end;
                }
                self.text(".");
                child(self, 0, Level::Scaled);
            }
            Kind::Sum(summands) => {
                let mut next = 0;
                for (position, share) in shares.iter().enumerate() {
                    if share.index > next {
                        self.left_out(next, share.index - next);
                    }
                    self.text(if share.index > 0 { " + " } else { "" });
                    child(self, position, Level::Summand);
                    next = share.index + 1;
                }
                if next < summands.len() {
                    self.left_out(next, summands.len() - next);
                }
            }
        }
    }

    fn write_binder(&mut self, term: &Term, name: Option<Name>, mut type_budget: u32) {
        self.text(if matches!(term.kind(), Kind::Lam(..)) { "λ" } else { "Λ" });
        self.text(name.as_ref().map_or("", Name::as_str));
        if let Some(unit) = term.annotation().filter(|_| !self.bare) {
            self.text(":");
            self.write_unit(unit, Level::Top, &mut type_budget);
        }
        self.text(". ");
    }

    pub(super) fn left_out(&mut self, first: usize, count: usize) {
        self.text(if first > 0 { " + " } else { "" });
        self.elided(&format!("…{} more", grouped(count)));
    }
}
