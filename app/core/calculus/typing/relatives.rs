//! Which summands of two wide types may be related by ≼, so that most pairs are never compared.
//!
//! A feature of a unit type is a variable, with the path that leads to it. Where a summand *needs* a partner,
//! that partner has a feature at the end of the same path.

use std::cell::OnceCell;

use super::postings::{Candidates, Cover, Postings};
use crate::calculus::{Rules, Type, Unit, UnitKind, Weight, Weights, deep, mix};

/// The steps of a path. `IDLE` ends one at a sum where no summand needs a partner.
const DOMAIN: u64 = 1;
const CODOMAIN: u64 = 2;
const BODY: u64 = 3;
const IDLE: u64 = 4;

/// So many candidates for each summand are not worth a second look.
const FEW: usize = 16;

/// A side of ≼.
#[derive(Clone, Copy)]
struct Side {
    rules: Rules,
    is_left: bool,
}

impl Side {
    fn other(self) -> Side {
        Side { is_left: !self.is_left, ..self }
    }

    /// Whether `T ≼ R` needs a partner for each summand of this weight on this side.
    fn needs(self, weight: &Weight) -> bool {
        let counts: bool = matches!(self.rules.weights(), Weights::Floor | Weights::Interval);
        match self.is_left {
            true => counts && weight.ends().is_some_and(|[lower, _]| !lower.is_zero()),
            false => self.rules.keeps_zero(),
        }
    }

    fn post(self, unit: &Unit, path: u64, post: &mut dyn FnMut(u64)) {
        let Some((body, inner)) = body(unit, path) else { return post(mix(path, unit.summary().hash)) };
        deep(|| {
            if let UnitKind::Arrow(domain, _) = unit.kind() {
                self.other().post(domain, mix(path, DOMAIN), post);
            }
            if !body.summands().iter().any(|(_, weight)| self.needs(weight)) {
                post(mix(inner, IDLE));
            }
            body.summands().iter().for_each(|(summand, _)| self.post(summand, inner, post));
        });
    }

    /// The cheapest cover of the partners that `unit` has among the types of the other side.
    fn cover(self, unit: &Unit, path: u64, postings: &Postings) -> Cover {
        let Some((body, inner)) = body(unit, path) else { return postings.cover(mix(path, unit.summary().hash)) };
        deep(|| {
            let mut covers: Vec<Cover> = body.summands().iter().map(|(s, _)| self.cover(s, inner, postings)).collect();
            let needing = (0..covers.len()).filter(|&index| self.needs(&body.summands()[index].1));
            let of_body: Cover = match needing.min_by_key(|&index| covers[index].cost) {
                Some(rarest) => covers.swap_remove(rarest),
                // A partner's sum is idle, or needs one of these.
                None => covers.into_iter().reduce(Cover::or).unwrap_or_default().or(postings.cover(mix(inner, IDLE))),
            };
            let UnitKind::Arrow(domain, _) = unit.kind() else { return of_body };
            std::cmp::min_by_key(of_body, self.other().cover(domain, mix(path, DOMAIN), postings), |cover| cover.cost)
        })
    }

    fn candidates(self, own: &Type, other: &Type) -> Candidates {
        let mut postings = Postings::default();
        for (index, (unit, _)) in other.summands().iter().enumerate() {
            self.other().post(unit, 0, &mut |feature| postings.post(feature, index));
        }
        let covers = own.summands().iter().map(|(unit, _)| Some(self.cover(unit, 0, &postings)));
        postings.candidates(covers.collect(), other.summands().len())
    }
}

/// The sum under an arrow or a ∀, and the path to it. A variable is related only to itself, so as a domain it
/// is part of the path.
fn body(unit: &Unit, path: u64) -> Option<(&Type, u64)> {
    match unit.kind() {
        UnitKind::Arrow(domain, body) => {
            let variable: u64 = if domain.summary().depth == 0 { domain.summary().hash } else { 0 };
            Some((body, mix(mix(path, CODOMAIN), variable)))
        }
        UnitKind::Forall(_, body) => Some((body, mix(path, BODY))),
        UnitKind::Bound(_) | UnitKind::Free(_) => None,
    }
}

/// For `left ≼ right`. Nothing is computed until a summand needs more than its twin.
pub(super) struct Relatives<'a> {
    rules: Rules,
    pub types: [&'a Type; 2],
    found: [OnceCell<Candidates>; 2],
}

impl<'a> Relatives<'a> {
    pub fn new(left: &'a Type, right: &'a Type, rules: Rules) -> Relatives<'a> {
        Relatives { rules, types: [left, right], found: Default::default() }
    }

    /// The summands on the right that may be above one on the left, in order.
    pub fn above(&self, from: usize) -> &[usize] {
        self.found[0].get_or_init(|| self.find(0)).of(from)
    }

    /// The summands on the left that may be below one on the right, in order.
    pub fn below(&self, to: usize) -> &[usize] {
        self.found[1].get_or_init(|| self.find(1)).of(to)
    }

    fn find(&self, side: usize) -> Candidates {
        let (own, other): (&Type, &Type) = (self.types[side], self.types[1 - side]);
        let (ours, theirs): (usize, usize) = (own.summands().len(), other.summands().len());
        // Posting walks both types to the end, at each level of a deep one.
        if ours.saturating_mul(theirs) <= own.summary().weight as usize + other.summary().weight as usize {
            return Candidates::all(theirs);
        }
        let side = Side { rules: self.rules, is_left: side == 0 };
        let direct: Candidates = side.candidates(own, other);
        // Often only the summands of one side need partners, and so only they have good covers.
        let few: usize = FEW * (ours + theirs);
        let converse = (direct.pairs() > few).then(|| side.other().candidates(other, own));
        converse.filter(|converse| converse.pairs() <= few).map_or(direct, |converse| converse.reversed())
    }
}
