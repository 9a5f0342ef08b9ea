//! Whether a term or a type uses a variable.

use crate::calculus::{Kind, Name, Term, Type, Unit, UnitKind, deep};

/// What a name would refer to, were it not rebound.
#[derive(Clone, Copy)]
pub enum Referent<'a> {
    /// A de Bruijn index, seen from inside the new binder.
    Bound(u32),
    Free(&'a Name),
}

/// Where the variables of one sort are looked for.
#[derive(Clone, Copy)]
pub enum Part<'a> {
    Term(&'a Term),
    /// The type variables of a term.
    Annotations(&'a Term),
    Type(&'a Type),
    Unit(&'a Unit),
}

/// What stands directly in a part.
pub enum Content<'a> {
    Variable(Referent<'a>),
    Part(Part<'a>),
    /// Under a binder of the same sort.
    Body(Part<'a>),
}

impl<'a> Part<'a> {
    /// One more than the highest index that points outside it.
    fn loose(self) -> u32 {
        match self {
            Part::Term(term) => term.loose(),
            Part::Annotations(term) => term.loose_types(),
            Part::Type(ty) => ty.summary().loose,
            Part::Unit(unit) => unit.summary().loose,
        }
    }

    /// False only if it has no variable that is bound outside it or free.
    pub fn may_be_open(self) -> bool {
        self.loose() > 0
            || match self {
                Part::Term(term) | Part::Annotations(term) => term.has_free_names(),
                Part::Type(ty) => ty.summary().free != 0,
                Part::Unit(unit) => unit.summary().free != 0,
            }
    }

    /// The answer, where the summary that the node keeps is enough for one.
    pub fn settles(self, referent: Referent<'_>) -> Option<bool> {
        let may_mention = |name: &Name| match self {
            Part::Term(term) | Part::Annotations(term) => term.may_mention(name),
            Part::Type(ty) => ty.summary().free & name.bit() != 0,
            Part::Unit(unit) => unit.summary().free & name.bit() != 0,
        };
        match referent {
            Referent::Bound(index) => (self.loose() <= index + 1).then(|| self.loose() == index + 1),
            Referent::Free(name) => (!may_mention(name)).then_some(false),
        }
    }

    /// Whether `accept` takes any of its contents.
    pub fn any(self, accept: &mut dyn FnMut(Content<'a>) -> bool) -> bool {
        let free = |name: &'a Name| Content::Variable(Referent::Free(name));
        deep(|| match self {
            Part::Term(term) => match term.kind() {
                Kind::Bound(index) => accept(Content::Variable(Referent::Bound(*index))),
                Kind::Free(name) | Kind::Constant(name) => accept(free(name)),
                Kind::Lam(_, _, body) => accept(Content::Body(Part::Term(body))),
                // Under a binder of its name, a parameter would not read back.
                Kind::Scale(alpha, _) if alpha.parameters().any(|name| accept(free(name))) => true,
                _ => term.children().iter().any(|child| accept(Content::Part(Part::Term(child)))),
            },
            Part::Annotations(term) => match term.kind() {
                Kind::TyLam(_, body) => accept(Content::Body(Part::Annotations(body))),
                _ if term.annotation().is_some_and(|unit| accept(Content::Part(Part::Unit(unit)))) => true,
                _ => term.children().iter().any(|child| accept(Content::Part(Part::Annotations(child)))),
            },
            Part::Type(ty) => ty.summands().iter().any(|(unit, _)| accept(Content::Part(Part::Unit(unit)))),
            Part::Unit(unit) => match unit.kind() {
                UnitKind::Bound(index) => accept(Content::Variable(Referent::Bound(*index))),
                UnitKind::Free(name) => accept(free(name)),
                UnitKind::Arrow(domain, codomain) => {
                    accept(Content::Part(Part::Unit(domain))) || accept(Content::Part(Part::Type(codomain)))
                }
                UnitKind::Forall(_, body) => accept(Content::Body(Part::Type(body))),
            },
        })
    }
}

impl Referent<'_> {
    /// Walks `part` until it meets the variable, and adds the nodes passed to `steps`.
    pub fn search(self, part: Part<'_>, steps: &mut u64) -> bool {
        *steps += 1;
        part.settles(self).unwrap_or_else(|| {
            part.any(&mut |content| match (content, self) {
                (Content::Variable(Referent::Free(other)), Referent::Free(name)) => name == other,
                // An index that is the one has settled it.
                (Content::Variable(_), _) => false,
                (Content::Body(body), Referent::Bound(index)) => Referent::Bound(index + 1).search(body, steps),
                (Content::Body(inner) | Content::Part(inner), _) => self.search(inner, steps),
            })
        })
    }

    /// Whether `term` uses this term variable.
    pub fn in_term(self, term: &Term) -> bool {
        self.search(Part::Term(term), &mut 0)
    }

    /// Whether the annotations of `term` use this type variable.
    pub fn in_annotations(self, term: &Term) -> bool {
        self.search(Part::Annotations(term), &mut 0)
    }

    pub fn in_type(self, ty: &Type) -> bool {
        self.search(Part::Type(ty), &mut 0)
    }
}
