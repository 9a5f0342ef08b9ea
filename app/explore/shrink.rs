//! Makes a counterexample smaller while it stays one.

use crate::calculus::limits::MAX_SIZE;
use crate::calculus::{Extent, Kind, Name, Scalar, Sorting, System, Term, Unit};

pub fn shrink(mut term: Term, system: System, mut still_fails: impl FnMut(&Term) -> bool) -> Term {
    loop {
        let mut candidates = smaller(&term, system);
        candidates.retain(|candidate| candidate.weight() < term.weight());
        candidates.arrange_by_key(Term::weight);
        candidates.dedup();
        match candidates.into_iter().find(&mut still_fails) {
            Some(better) => term = better,
            None => return term,
        }
    }
}

fn smaller(term: &Term, system: System) -> Vec<Term> {
    let reducts =
        system.redexes(term, Extent::Short).take(64).filter_map(|redex| redex.apply(term, system, MAX_SIZE).ok());
    let mut candidates: Vec<Term> = reducts.collect();
    for (at, node) in term.walk(|_| true) {
        let path = term.locate(at);
        if node.is_self_contained() {
            candidates.push(node.clone());
        }
        for simpler in simplifications(node) {
            // Repeated summands only factorise while they stay equal.
            if node.is_self_contained() || simpler.size() > 1 {
                candidates.push(replace_all(term, node, &simpler));
            }
            candidates.push(path.replace(simpler));
        }
    }
    candidates.retain(|candidate| candidate.is_self_contained());
    candidates
}

fn simplifications(node: &Term) -> Vec<Term> {
    let (constant, base) = (Term::free(Name::new("a")), Unit::free(Name::new("U")));
    let mut simpler = vec![constant.clone(), Term::free(Name::new("c")), Term::bound(0)];
    match node.kind() {
        Kind::Lam(name, _, body) => {
            simpler.extend(body.substitute(&constant, MAX_SIZE));
            simpler.push(Term::lam(name.0.clone(), Some(base), body.clone()));
        }
        Kind::TyLam(_, body) => simpler.extend(body.substitute_type(&base, MAX_SIZE)),
        Kind::TyApp(function, _) => simpler.extend([function.clone(), Term::ty_app(function.clone(), base)]),
        Kind::Sum(summands) => {
            let without = |gone: usize| {
                Term::sum(summands.iter().enumerate().filter(|(i, _)| *i != gone).map(|(_, s)| s.clone()))
            };
            simpler.extend((0..summands.len()).map(without));
            simpler.push(Term::scale(Scalar::ratio(1, 2), summands[0].clone()));
        }
        _ => simpler.extend(node.children().iter().cloned()),
    }
    simpler
}

fn replace_all(term: &Term, old: &Term, new: &Term) -> Term {
    if term == old { new.clone() } else { term.map_children(|_, child| replace_all(child, old, new)) }
}
