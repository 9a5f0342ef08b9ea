//! Immutable, shared terms. Equality is modulo renaming, AC of `+`, and ≡ in annotations.
//!
//! A place in a term is the index of its node in pre-order, called `at`. The subterm there covers
//! `at..at + size`.

use std::hash::{Hash, Hasher};
use std::sync::Arc;
use std::sync::atomic::{AtomicU16, AtomicU32, Ordering::Relaxed};

use super::types::Hint;
use crate::calculus::system::Slot;
use crate::calculus::{Name, SHALLOW, Scalar, System, Unit, deep, fixed_hash, mix, same_multiset};

#[derive(Debug)]
pub enum Kind {
    /// A de Bruijn index among the λs.
    Bound(u32),
    Free(Name),
    /// A free variable that λlin counts as closed, because it was declared with `assume`.
    Constant(Name),
    Zero,
    Lam(Hint, Option<Unit>, Term),
    TyLam(Hint, Term),
    App([Term; 2]),
    TyApp(Term, Unit),
    Scale(Scalar, Term),
    /// Two or more summands, none of them a sum.
    Sum(Box<[Term]>),
}

#[derive(Debug)]
struct Node {
    kind: Kind,
    hash: u64,
    size: u32,
    weight: u32,
    depth: u32,
    loose: u32,
    loose_types: u32,
    free: u32,
    open: bool,
    pure: bool,
    /// Two bits per system: whether it is known if the term is normal, and the answer.
    normal: AtomicU16,
    /// The tag of the last system with rules switched off that asked, and then its answer.
    normal_without: AtomicU32,
}

impl Drop for Node {
    #[inline]
    fn drop(&mut self) {
        if self.depth > SHALLOW {
            deep(|| self.dismantle());
        }
    }
}

impl Node {
    /// Frees a chain of nodes in a loop, since a stack as deep would take more memory than they do.
    #[inline(never)]
    fn dismantle(&mut self) {
        let mut kind: Kind = std::mem::replace(&mut self.kind, Kind::Zero);
        while let Some(Term(deepest)) = kind.children_mut().iter_mut().max_by_key(|child| child.depth())
            && deepest.depth > SHALLOW
            && let Some(node) = Arc::get_mut(deepest)
        {
            node.depth = 0;
            kind = std::mem::replace(&mut node.kind, Kind::Zero);
        }
    }
}

#[derive(Clone, Debug)]
pub struct Term(Arc<Node>);

impl Kind {
    fn children(&self) -> &[Term] {
        match self {
            Kind::Bound(_) | Kind::Free(_) | Kind::Constant(_) | Kind::Zero => &[],
            Kind::Lam(_, _, body) | Kind::TyLam(_, body) | Kind::TyApp(body, _) | Kind::Scale(_, body) => {
                std::slice::from_ref(body)
            }
            Kind::App(pair) => pair,
            Kind::Sum(summands) => summands,
        }
    }

    /// Only of the nodes that form long chains.
    fn children_mut(&mut self) -> &mut [Term] {
        match self {
            Kind::App(pair) => pair,
            Kind::Lam(_, _, body) | Kind::TyLam(_, body) => std::slice::from_mut(body),
            _ => &mut [],
        }
    }

    fn annotation(&self) -> Option<&Unit> {
        match self {
            Kind::Lam(_, unit, _) => unit.as_ref(),
            Kind::TyApp(_, unit) => Some(unit),
            _ => None,
        }
    }

    fn hash(&self) -> u64 {
        let annotation = self.annotation().map_or(0, |unit| unit.summary().hash);
        match self {
            Kind::Bound(index) => mix(1, (*index).into()),
            Kind::Free(name) | Kind::Constant(name) => mix(2, name.digest()),
            Kind::Zero => mix(3, 0),
            Kind::Lam(_, _, body) => mix(mix(4, annotation), body.digest()),
            Kind::TyLam(_, body) => mix(5, body.digest()),
            Kind::App([function, argument]) => mix(mix(6, function.digest()), argument.digest()),
            Kind::TyApp(function, _) => mix(mix(7, annotation), function.digest()),
            Kind::Scale(scalar, body) => mix(mix(8, fixed_hash(scalar)), body.digest()),
            Kind::Sum(summands) => Term::digest_of_sum(Term::added_digests(summands)),
        }
    }
}

impl Term {
    fn new(kind: Kind) -> Term {
        let mut node = Node {
            kind: Kind::Zero,
            hash: kind.hash(),
            size: 1,
            weight: 1,
            depth: 0,
            loose: 0,
            loose_types: 0,
            free: 0,
            open: matches!(kind, Kind::Free(_)),
            pure: !matches!(kind, Kind::Zero | Kind::Scale(..) | Kind::Sum(_)),
            normal: AtomicU16::new(0),
            normal_without: AtomicU32::new(0),
        };
        for Term(child) in kind.children() {
            node.size = node.size.saturating_add(child.size);
            node.weight = node.weight.saturating_add(child.weight);
            node.depth = node.depth.max(child.depth + 1);
            node.loose = node.loose.max(child.loose);
            node.loose_types = node.loose_types.max(child.loose_types);
            node.free |= child.free;
            node.open |= child.open;
            node.pure &= child.pure;
        }
        if let Some(summary) = kind.annotation().map(Unit::summary) {
            let weight = if summary.is_too_large() { u32::MAX } else { summary.weight };
            node.weight = node.weight.saturating_add(weight);
            node.loose_types = node.loose_types.max(summary.loose);
            node.free |= summary.free;
        }
        match &kind {
            Kind::Bound(index) => node.loose = index + 1,
            Kind::Free(name) | Kind::Constant(name) => (node.free, node.weight) = (name.bit(), 1 + name.weight()),
            Kind::Lam(..) => node.loose = node.loose.saturating_sub(1),
            Kind::TyLam(..) => node.loose_types = node.loose_types.saturating_sub(1),
            Kind::Scale(scalar, _) => {
                node.weight = node.weight.saturating_add(scalar.weight());
                if !scalar.is_number() {
                    scalar.parameters().for_each(|name| node.free |= name.bit());
                }
            }
            _ => {}
        }
        node.kind = kind;
        Term(Arc::new(node))
    }

    pub fn bound(index: u32) -> Term {
        Term::new(Kind::Bound(index))
    }

    pub fn free(name: Name) -> Term {
        Term::new(Kind::Free(name))
    }

    pub fn constant(name: Name) -> Term {
        Term::new(Kind::Constant(name))
    }

    pub fn zero() -> Term {
        Term::new(Kind::Zero)
    }

    pub fn lam(name: Name, annotation: Option<Unit>, body: Term) -> Term {
        Term::new(Kind::Lam(Hint(name), annotation, body))
    }

    pub fn ty_lam(name: Name, body: Term) -> Term {
        Term::new(Kind::TyLam(Hint(name), body))
    }

    pub fn app(function: Term, argument: Term) -> Term {
        Term::new(Kind::App([function, argument]))
    }

    pub fn ty_app(function: Term, argument: Unit) -> Term {
        Term::new(Kind::TyApp(function, argument))
    }

    pub fn scale(scalar: Scalar, body: Term) -> Term {
        Term::new(Kind::Scale(scalar, body))
    }

    /// Flattens nested sums. One part is itself, and none is `0`.
    pub fn sum(parts: impl IntoIterator<Item = Term>) -> Term {
        let parts = parts.into_iter();
        let mut summands: Vec<Term> = Vec::with_capacity(parts.size_hint().0);
        for part in parts {
            match part.kind() {
                Kind::Sum(inner) => summands.extend_from_slice(inner),
                _ => summands.push(part),
            }
        }
        match summands.len() {
            0 | 1 => summands.pop().unwrap_or_else(Term::zero),
            _ => Term::new(Kind::Sum(summands.into())),
        }
    }

    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    pub fn children(&self) -> &[Term] {
        self.0.kind.children()
    }

    /// The type after a λ's colon, or after `@`.
    pub fn annotation(&self) -> Option<&Unit> {
        self.0.kind.annotation()
    }

    /// The name that a λ or a Λ binds, as it was written.
    pub fn binder(&self) -> Option<&Name> {
        match self.kind() {
            Kind::Lam(hint, ..) | Kind::TyLam(hint, _) => Some(&hint.0),
            _ => None,
        }
    }

    /// The definition in which this λ or Λ was written.
    pub fn origin(&self) -> Option<&Name> {
        self.binder()?.origin()
    }

    /// The function that an application applies, through all its arguments. Any other term is its own.
    pub fn head(&self) -> &Term {
        let mut term = self;
        while let Kind::App([function, _]) | Kind::TyApp(function, _) = term.kind() {
            term = function;
        }
        term
    }

    /// The term under a row of `@`s, and their arguments in the order they are written.
    pub fn type_arguments(&self) -> (&Term, Vec<Unit>) {
        let (mut term, mut arguments): (&Term, Vec<Unit>) = (self, Vec::new());
        while let Kind::TyApp(function, argument) = term.kind() {
            arguments.push(argument.clone());
            term = function;
        }
        arguments.reverse();
        (term, arguments)
    }

    /// The summands of a sum; any other term is its own only summand.
    pub fn summands(&self) -> &[Term] {
        if self.is_sum() { self.children() } else { std::slice::from_ref(self) }
    }

    pub fn digest(&self) -> u64 {
        self.0.hash
    }

    pub fn added_digests(summands: &[Term]) -> u64 {
        summands.iter().fold(0, |sum: u64, term| sum.wrapping_add(term.digest()))
    }

    /// The digest of a sum, from the `added_digests` of its summands in any order.
    pub fn digest_of_sum(added: u64) -> u64 {
        mix(9, added)
    }

    /// The number of term nodes.
    pub fn size(&self) -> u32 {
        self.0.size
    }

    /// The size that limits apply to: term nodes, type nodes, and the length of large scalars.
    pub fn weight(&self) -> u32 {
        self.0.weight
    }

    pub fn depth(&self) -> u32 {
        self.0.depth
    }

    /// One more than the highest λ index that points outside the term.
    pub fn loose(&self) -> u32 {
        self.0.loose
    }

    pub fn loose_types(&self) -> u32 {
        self.0.loose_types
    }

    /// Whether no index of either sort points outside the term.
    pub fn is_self_contained(&self) -> bool {
        self.0.loose == 0 && self.0.loose_types == 0
    }

    /// False only if no parameter, and no free term or type variable, has this name.
    pub fn may_mention(&self, name: &Name) -> bool {
        self.0.free & name.bit() != 0
    }

    pub fn has_free_names(&self) -> bool {
        self.0.free != 0
    }

    /// Whether every variable is bound inside the term or is a constant.
    pub fn is_closed(&self) -> bool {
        self.0.loose == 0 && !self.0.open
    }

    /// Whether the term has no sum, scalar or `0`.
    pub fn is_pure(&self) -> bool {
        self.0.pure
    }

    pub fn is_zero(&self) -> bool {
        matches!(self.kind(), Kind::Zero)
    }

    pub fn is_sum(&self) -> bool {
        matches!(self.kind(), Kind::Sum(_))
    }

    pub fn is_basis(&self) -> bool {
        matches!(self.kind(), Kind::Bound(_) | Kind::Free(_) | Kind::Constant(_) | Kind::Lam(..) | Kind::TyLam(..))
    }

    pub fn as_scaled(&self) -> Option<(&Scalar, &Term)> {
        match self.kind() {
            Kind::Scale(scalar, body) => Some((scalar, body)),
            _ => None,
        }
    }

    /// The identity of the node, for caches that also keep it alive.
    pub fn address(&self) -> usize {
        Arc::as_ptr(&self.0) as usize
    }

    pub(in crate::calculus) fn cached_normal(&self, system: System, compute: impl FnOnce() -> bool) -> bool {
        let shift = match system.slot() {
            Slot::Own(slot) => 2 * slot,
            Slot::Shared(tag) => return self.cached_under(tag, compute),
        };
        let bits = self.0.normal.load(Relaxed) >> shift;
        if bits & 1 == 1 {
            return bits & 2 == 2;
        }
        let normal = deep(compute);
        self.0.normal.fetch_or((1 | u16::from(normal) << 1) << shift, Relaxed);
        normal
    }

    #[cold]
    fn cached_under(&self, tag: u32, compute: impl FnOnce() -> bool) -> bool {
        let known = self.0.normal_without.load(Relaxed);
        let normal = if known >> 1 == tag { known & 1 == 1 } else { deep(compute) };
        self.0.normal_without.store(tag << 1 | u32::from(normal), Relaxed);
        normal
    }

    /// The same node over other children.
    pub fn map_children(&self, mut map: impl FnMut(usize, &Term) -> Term) -> Term {
        match self.kind() {
            Kind::Bound(_) | Kind::Free(_) | Kind::Constant(_) | Kind::Zero => self.clone(),
            Kind::Lam(name, unit, body) => Term::lam(name.0.clone(), unit.clone(), map(0, body)),
            Kind::TyLam(name, body) => Term::ty_lam(name.0.clone(), map(0, body)),
            Kind::App([function, argument]) => Term::app(map(0, function), map(1, argument)),
            Kind::TyApp(function, unit) => Term::ty_app(map(0, function), unit.clone()),
            Kind::Scale(scalar, body) => Term::scale(scalar.clone(), map(0, body)),
            Kind::Sum(summands) => Term::sum(summands.iter().enumerate().map(|(index, term)| map(index, term))),
        }
    }

    pub fn with_child(&self, index: usize, child: Term) -> Term {
        if let Kind::Sum(old) = self.kind() {
            return Term::new(Kind::Sum([&old[..index], child.summands(), &old[index + 1..]].concat().into()));
        }
        let mut child = Some(child);
        self.map_children(|i, old| child.take_if(|_| i == index).unwrap_or_else(|| old.clone()))
    }

    /// The children with their places, when this term stands at `at`.
    pub fn places(&self, at: u32) -> impl Iterator<Item = (u32, &Term)> {
        self.children().iter().scan(at + 1, |next, child| {
            let place = *next;
            *next = place.saturating_add(child.size());
            Some((place, child))
        })
    }

    /// The subterm at a place, with each node above it passed to `visit`. A place past the end
    /// stands for the last node.
    fn descend<'a>(&'a self, at: u32, mut visit: impl FnMut(Ancestor<'a>)) -> &'a Term {
        let (at, mut node, mut here) = (at.min(self.size() - 1), self, 0);
        while here < at {
            let (children, mut index, mut place) = (node.children(), 0, here + 1);
            while index + 1 < children.len() && at - place >= children[index].size() {
                place += children[index].size();
                index += 1;
            }
            visit(Ancestor { term: node, at: here, index });
            (node, here) = (&children[index], place);
        }
        node
    }

    /// The way down to a place.
    pub fn locate(&self, at: u32) -> Path<'_> {
        let mut ancestors: Vec<Ancestor<'_>> = Vec::new();
        Path { subterm: self.descend(at, |ancestor| ancestors.push(ancestor)), ancestors }
    }

    /// The end of the way down to a place: from the last term on it that needs no outer binder.
    pub fn locate_in_scope(&self, at: u32) -> Path<'_> {
        let mut ancestors: Vec<Ancestor<'_>> = Vec::new();
        let subterm = self.descend(at, |ancestor| {
            if ancestor.term.is_self_contained() {
                ancestors.clear();
            }
            ancestors.push(ancestor);
        });
        Path { ancestors: if subterm.is_self_contained() { Vec::new() } else { ancestors }, subterm }
    }

    pub fn at(&self, at: u32) -> &Term {
        self.descend(at, |_| {})
    }

    /// The subterms in pre-order, leaving out those that `enter` refuses and all below them.
    pub fn walk(&self, enter: impl Fn(&Term) -> bool) -> impl Iterator<Item = (u32, &Term)> {
        let mut pending: Vec<(u32, &Term)> = if enter(self) { vec![(0, self)] } else { Vec::new() };
        std::iter::from_fn(move || {
            let (at, term) = pending.pop()?;
            let start = pending.len();
            pending.extend(term.places(at).filter(|(_, child)| enter(child)));
            pending[start..].reverse();
            Some((at, term))
        })
    }
}

#[derive(Clone, Copy)]
pub struct Ancestor<'a> {
    pub term: &'a Term,
    pub at: u32,
    /// Which child leads on.
    pub index: usize,
}

pub struct Path<'a> {
    /// The root first.
    pub ancestors: Vec<Ancestor<'a>>,
    pub subterm: &'a Term,
}

impl Path<'_> {
    /// The whole term, with `subterm` in place of the old one. All else is shared.
    pub fn replace(&self, subterm: Term) -> Term {
        self.ancestors.iter().rev().fold(subterm, |child, parent| parent.term.with_child(parent.index, child))
    }
}

impl PartialEq for Term {
    #[inline]
    fn eq(&self, other: &Term) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || (self.digest() == other.digest() && self.same_structure(other))
    }
}

impl Term {
    fn same_structure(&self, other: &Term) -> bool {
        let same_node = || match (self.kind(), other.kind()) {
            (Kind::Bound(a), Kind::Bound(b)) => a == b,
            (Kind::Free(a) | Kind::Constant(a), Kind::Free(b) | Kind::Constant(b)) => a == b,
            (Kind::Sum(a), Kind::Sum(b)) => same_multiset(a, b, Term::digest),
            (Kind::Scale(alpha, a), Kind::Scale(beta, b)) => alpha == beta && a == b,
            (a, b) => {
                std::mem::discriminant(a) == std::mem::discriminant(b)
                    && a.annotation() == b.annotation()
                    && a.children() == b.children()
            }
        };
        if self.depth() > SHALLOW { deep(same_node) } else { same_node() }
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.digest());
    }
}
