//! Where two rules overlap, found by enumerating small instances of their left sides.
//!
//! It is evidence of local confluence, and no proof: an overlap that needs a larger term is not seen.

use std::collections::{BTreeMap, BTreeSet};

use super::forks::Fork;
use crate::calculus::pattern::{Coefficient, Letter, Pattern};
use crate::calculus::places::Binding;
use crate::calculus::system::Scalars;
use crate::calculus::{Budget, Extent, Kind, Name, OrderedSet, Redex, Rule, Scalar, Sorting, System, Term, Unit};

pub const VARIABLES: [&str; 6] = ["u", "v", "w", "x", "y", "z"];
const PARAMETERS: [&str; 5] = ["α", "β", "γ", "δ", "ε"];
/// How many of a pair's smallest overlaps are joined, and the terms that each search may see.
const TRIED: usize = 6;
const MAX_TERMS: usize = 1_000;

#[derive(Clone, Debug)]
pub struct Overlap {
    /// The smallest term tried on which the two rules part for good, or else the smallest on which they overlap.
    pub term: Term,
    pub fork: Fork,
}

impl Overlap {
    pub fn rules(&self) -> [Rule; 2] {
        self.fork.sides.each_ref().map(|side| side.0.rule)
    }
}

#[derive(Clone, Debug)]
pub struct Overlaps {
    pub system: System,
    /// One for each pair of rules that overlap, in the order of the rule table.
    pub cells: Vec<Overlap>,
}

/// Constants, since λlin's side conditions want closed terms.
fn variable(index: usize) -> Term {
    Term::constant(Name::new(VARIABLES[index]))
}

fn parameter(index: usize) -> Scalar {
    Scalar::parameter(Name::new(PARAMETERS[index]))
}

/// What is put for a letter: its own variable first, and then each shape that a left side asks of a part.
fn shapes(own: usize, system: System) -> Vec<Term> {
    let mut shapes: Vec<Term> = vec![
        variable(own),
        variable(0),
        Term::zero(),
        Term::sum([variable(own), variable(3 + own)]),
        Term::sum([variable(0), variable(0)]),
    ];
    let scalars = [parameter(2 + own), Scalar::ZERO, Scalar::ONE]
        .into_iter()
        .filter(|_| system.calculus.scalars() != Scalars::None);
    shapes.extend(scalars.flat_map(|alpha| [own, 0].map(|index| Term::scale(alpha.clone(), variable(index)))));
    OrderedSet::from_iter(shapes).into_iter().collect()
}

/// A left side, with a term for each of u, v and w and a scalar for each of α and β.
fn instance(pattern: &Pattern, terms: [&Term; 3], scalars: [&Scalar; 2]) -> Term {
    let mut parts = pattern.children().iter().map(|child| instance(child, terms, scalars));
    let mut part = || parts.next().unwrap_or_else(Term::zero);
    match pattern {
        Pattern::Any(letter @ (Letter::U | Letter::V | Letter::W)) => terms[*letter as usize].clone(),
        Pattern::Sum(_) => Term::sum([part(), part()]),
        Pattern::Scale(Coefficient::Any(letter), _) => Term::scale(scalars[*letter as usize].clone(), part()),
        Pattern::Scale(Coefficient::Number(number), _) => Term::scale(Scalar::whole(*number), part()),
        Pattern::App(_) => Term::app(part(), part()),
        Pattern::TyApp(_) => Term::ty_app(part(), Unit::free(Name::new("U"))),
        Pattern::Lam => Term::lam(Name::new("x"), None, terms[0].clone()),
        Pattern::TyLam => Term::ty_lam(Name::new("X"), terms[0].clone()),
        Pattern::Any(_) => variable(1),
        _ => Term::zero(),
    }
}

fn instances(rule: Rule, system: System) -> OrderedSet<Term> {
    let text = rule.left().to_string();
    let [us, vs, ws] =
        [0, 1, 2].map(|own| if text.contains(VARIABLES[own]) { shapes(own, system) } else { vec![variable(own)] });
    let [alphas, betas] = [0, 1].map(|own| {
        let all = [parameter(own), parameter(0), Scalar::ZERO, Scalar::ONE];
        all[..if text.contains(PARAMETERS[own]) { all.len() } else { 1 }].to_vec()
    });
    // Modulo AC, a sum may be part of a longer one.
    let further: Vec<Term> = if matches!(rule.left(), Pattern::Sum(_)) { shapes(2, system) } else { Vec::new() };
    let mut found: OrderedSet<Term> = OrderedSet::default();
    for terms in
        us.iter().flat_map(|u| vs.iter().map(move |v| (u, v))).flat_map(|(u, v)| ws.iter().map(move |w| [u, v, w]))
    {
        for scalars in alphas.iter().flat_map(|alpha| betas.iter().map(move |beta| [alpha, beta])) {
            let term = instance(rule.left(), terms, scalars);
            found.extend(further.iter().map(|more| Term::sum([term.clone(), more.clone()])).chain([term.clone()]));
        }
    }
    found
}

/// The term with its variables and parameters named in the order in which they come.
fn renamed(term: &Term, seen: &mut (OrderedSet<Term>, OrderedSet<Scalar>)) -> Term {
    match term.kind() {
        Kind::Constant(_) => variable(seen.0.insert_full(term.clone()).0),
        Kind::Scale(alpha, body) if !alpha.is_number() => {
            Term::scale(parameter(seen.1.insert_full(alpha.clone()).0), renamed(body, seen))
        }
        _ => term.map_children(|_, child| renamed(child, seen)),
    }
}

/// The nodes that a rule's left side itself matches, and not one of its letters.
fn skeleton(redex: &Redex, term: &Term) -> BTreeSet<u32> {
    let (node, within) = (term.at(redex.at), |at: u32| at..at + term.at(at).size());
    let mut places: BTreeSet<u32> = redex.extent(node).into_iter().flat_map(within).chain([redex.at]).collect();
    for binding in redex.bindings(node) {
        if let Binding::Term(_, at) = binding {
            within(at).for_each(|place| _ = places.remove(&place));
        }
    }
    places
}

fn overlap([a, b]: [&(Redex, BTreeSet<u32>); 2]) -> bool {
    let summands = |redex: &Redex| redex.part.iter().chain(&redex.other).copied().collect::<BTreeSet<u32>>();
    match a.0.at == b.0.at && a.0.rule.factorises() && b.0.rule.factorises() {
        true => !summands(&a.0).is_disjoint(&summands(&b.0)),
        false => !a.1.is_disjoint(&b.1),
    }
}

impl Overlaps {
    pub fn of(system: System, budget: &Budget) -> Overlaps {
        let mut terms: Vec<(u32, usize, Term)> = Vec::new();
        let all: OrderedSet<Term> = system
            .reductions()
            .flat_map(|rule| instances(rule, system))
            .map(|term| renamed(&term, &mut Default::default()))
            .collect();
        // A canonical form has none of the algebra to overlap on.
        for term in all.into_iter().filter(|term| term.is_pure() || !system.calculus.is_canonical()) {
            let mut names = Default::default();
            renamed(&term, &mut names);
            terms.push((term.size(), VARIABLES.len() + PARAMETERS.len() - names.0.len() - names.1.len(), term));
        }
        // The smallest first, and of those the most general.
        terms.arrange_by_key(|(size, special, _)| (*size, *special));
        let mut found: BTreeMap<[Rule; 2], Vec<(Term, [Redex; 2])>> = BTreeMap::new();
        for (_, _, term) in terms {
            let redexes: Vec<(Redex, BTreeSet<u32>)> = system
                .redexes(&term, Extent::Full)
                .map(|redex| (skeleton(&redex, &term), redex))
                .map(|(places, redex)| (redex, places))
                .collect();
            for mut pair in (0..redexes.len())
                .flat_map(|a| (a + 1..redexes.len()).map(move |b| [a, b]))
                .map(|pair| pair.map(|index| &redexes[index]))
            {
                pair.arrange_by_key(|side| side.0.rule);
                if overlap(pair) {
                    let tried = found.entry(pair.map(|side| side.0.rule)).or_default();
                    tried.extend((tried.len() < TRIED).then(|| (term.clone(), pair.map(|side| side.0.clone()))));
                }
            }
        }
        let cell = |(index, tried): (usize, Vec<(Term, [Redex; 2])>)| {
            budget.report(index);
            let mut overlaps = tried.into_iter().filter_map(|(term, redexes)| {
                let [left, right] =
                    redexes.map(|redex| Some((redex.clone(), redex.apply(&term, system, budget.max_size).ok()?)));
                Some(Overlap { fork: Fork::search([left?, right?], true, system, MAX_TERMS, budget), term })
            });
            let smallest = overlaps.next()?;
            Some(if smallest.fork.meet().is_none() {
                smallest
            } else {
                overlaps.find(|other| other.fork.meet().is_none()).unwrap_or(smallest)
            })
        };
        Overlaps { system, cells: found.into_values().enumerate().filter_map(cell).collect() }
    }

    pub fn cell(&self, a: Rule, b: Rule) -> Option<&Overlap> {
        self.cells.iter().find(|cell| cell.rules() == [a.min(b), a.max(b)])
    }
}
