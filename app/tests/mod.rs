//! Tests that cross layers or need more than the binary shows. The rest are in tests/.

mod abstraction;
mod calculus;
mod cases;
mod confluence;
mod course;
mod diagnosis;
pub mod documents;
mod evaluator;
mod growth;
mod latex;
mod notation;
mod parameters;
mod parents;
mod practice;
mod proofs;
mod properties;
mod roots;
mod scale;
mod search;
mod shadowing;
mod shortcuts;
mod table;
mod weights;

use crate::calculus::limits::MAX_SIZE;
use crate::calculus::typing::Typer;
use crate::calculus::{Budget, Calculus, Extent, Rules, System, Term, Type};
use crate::search::generate::Generator;
use crate::syntax::{Entry, Printer, Reader, Source};

pub const PAPER: System = System::new(Calculus::Ca, Rules::Paper);
pub const REPAIRED: System = System::new(Calculus::Ca, Rules::Repaired);
pub const LIN: System = System::new(Calculus::Lin, Rules::Paper);
pub const ALG: System = System::new(Calculus::Alg, Rules::Paper);
/// The context of the expected answers and of the generator.
pub const GAMMA: &str = "assume a b : U; assume c : V; assume f : U → U; assume g : U → V;";

pub fn reader(system: System) -> Reader {
    Reader::new(system, system.into(), MAX_SIZE)
}

pub fn entries(system: System, text: &str) -> Vec<Entry> {
    let reading = reader(system).read(&Source::new("test", text).text);
    assert!(reading.errors.is_empty(), "{text}: {:?}", reading.errors);
    reading.entries
}

pub fn entry(system: System, text: &str) -> Entry {
    entries(system, text).pop().unwrap()
}

pub fn term(system: System, text: &str) -> Term {
    entry(system, text).term
}

pub fn ty(system: System, text: &str) -> Type {
    reader(system).ty(text).unwrap()
}

pub fn show(term: &Term) -> String {
    Printer::plain().term(term).text
}

pub fn type_of(system: System, text: &str) -> Option<Type> {
    let entry = entry(system, text);
    Typer::new(system.rules, &entry.scope.context).type_of(&entry.term).ok()
}

pub fn normal(system: System, term: &Term) -> Option<Term> {
    crate::search::normalize::normalize(term, system, &Budget::new(None, 20_000).with_steps(20_000)).ok()
}

pub fn normal_text(system: System, text: &str) -> String {
    show(&normal(system, &term(system, text)).unwrap())
}

pub fn reducts(system: System, term: &Term, extent: Extent) -> Vec<(&'static str, Term)> {
    system.redexes(term, extent).map(|redex| (redex.rule.id(), redex.apply(term, system, MAX_SIZE).unwrap())).collect()
}

/// Seeded terms under both rule sets. Unless `typable`, many have no type.
pub fn generated(count: usize, typable: bool) -> impl Iterator<Item = (System, Term)> {
    [PAPER, REPAIRED].into_iter().flat_map(move |system| {
        let mut generator = Generator::new(system.rules, 7);
        generator.typable = typable;
        (0..count).map(move |_| (system, generator.term()))
    })
}

pub fn typer(system: System) -> Typer {
    Typer::new(system.rules, &Generator::new(system.rules, 0).context)
}
