//! Tests the paper's claims on generated terms. It reports only what it has proved.

use super::abstraction::left_square;
use super::shrink::shrink;
use crate::calculus::typing::{Change, Typer};
use crate::calculus::{Budget, Calculus, Context, Rule, Stop, System, Term};
use crate::search::Strategy;
use crate::search::generate::Generator;
use crate::search::graph::Graph;
use crate::search::normalize::{Unfinished, by_steps};

pub const TRIES: usize = 10_000;
/// How far each term is explored. Reaching one of these limits proves nothing.
const TERMS: usize = 40;
const STEPS: usize = 120;
const SIZE: u32 = 1_500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    SubjectReduction,
    Normalisation,
    Confluence,
    Abstraction,
}

impl Claim {
    pub const ALL: [Claim; 4] = [Claim::SubjectReduction, Claim::Normalisation, Claim::Confluence, Claim::Abstraction];

    pub fn id(self) -> &'static str {
        ["subject-reduction", "normalisation", "confluence", "abstraction"][self as usize]
    }
}

#[derive(Clone, Debug)]
pub enum Evidence {
    /// One step by this rule gives this term, whose type is missing or not above the first.
    Step(Rule, Term, Change),
    /// A reduct that reduces to itself.
    Cycle(Term),
    NormalForms(Term, Term),
    /// σ(t)↓ and σ(t↓)↓, the first not below the second.
    Square(Term, Term),
}

#[derive(Clone, Debug)]
pub struct Finding {
    pub claim: Claim,
    pub tried: usize,
    pub counterexample: Option<(Term, Evidence)>,
}

pub struct Report {
    pub system: System,
    pub context: Context,
    pub findings: Vec<Finding>,
}

/// The claims are about λCA, whatever the calculus of `system`.
pub fn falsify(system: System, seed: u64, tries: usize, budget: &Budget) -> Report {
    let (system, rules) = (system.in_calculus(Calculus::Ca), system.rules);
    let mut generator = Generator::new(rules, seed);
    let mut tester = Tester::new(system, &generator.context);
    let claims = Claim::ALL.into_iter().filter(|&claim| claim != Claim::Abstraction || rules.has_abstraction());
    let mut findings: Vec<Finding> = claims.map(|claim| Finding { claim, tried: 0, counterexample: None }).collect();
    for tried in (1..=tries).take_while(|_| budget.check().is_ok()) {
        budget.report(tried);
        let term = generator.term();
        let graph = tester.graph(&term);
        for finding in findings.iter_mut().filter(|finding| finding.counterexample.is_none()) {
            finding.tried = tried;
            if let Some((culprit, _)) = tester.test(finding.claim, &graph) {
                let small = shrink(culprit, system, |term| tester.refute(finding.claim, term).is_some());
                finding.counterexample = tester.refute(finding.claim, &small);
            }
        }
    }
    Report { system, context: generator.context, findings }
}

pub struct Tester {
    system: System,
    typer: Typer,
    budget: Budget,
}

impl Tester {
    pub fn new(system: System, context: &Context) -> Tester {
        Tester { system, typer: Typer::new(system.rules, context), budget: Budget::new(None, SIZE) }
    }

    fn graph(&self, term: &Term) -> Graph {
        Graph::explore(term, self.system, TERMS, &self.budget)
    }

    /// A typable counterexample to `claim`: `term` itself, or for subject reduction a reduct of it.
    pub fn refute(&mut self, claim: Claim, term: &Term) -> Option<(Term, Evidence)> {
        self.typer.type_of(term).ok()?;
        self.test(claim, &self.graph(term))
    }

    fn test(&mut self, claim: Claim, graph: &Graph) -> Option<(Term, Evidence)> {
        let (term, budget) = (graph.term(0), self.budget.with_steps(STEPS));
        let run = |strategy: Strategy| by_steps(term, self.system, strategy, &budget);
        let evidence = match claim {
            Claim::SubjectReduction => return self.subject_reduction(graph),
            Claim::Normalisation => {
                match (graph.analyse().on_cycle.iter().position(|&on| on), run(Strategy::Outermost)) {
                    (Some(node), _) => Evidence::Cycle(graph.term(node as u32).clone()),
                    (None, Err(Unfinished { stop: Stop::Cycle, term, .. })) => Evidence::Cycle(term),
                    _ => return None,
                }
            }
            Claim::Confluence => {
                let in_graph =
                    graph.nodes().map(|node| graph.term(node)).filter(|term| self.system.is_normal(term)).cloned();
                let strategies = [Strategy::Outermost, Strategy::Innermost, Strategy::Random];
                let by_strategy = strategies.into_iter().filter(|_| !graph.is_complete()).filter_map(|s| run(s).ok());
                let mut normal_forms = in_graph.chain(by_strategy);
                let first = normal_forms.next()?;
                Evidence::NormalForms(normal_forms.find(|other| *other != first)?, first)
            }
            Claim::Abstraction => {
                let square = left_square(term, self.system, &budget).filter(|square| square.witness.is_err())?;
                Evidence::Square(square.below, square.above)
            }
        };
        Some((term.clone(), evidence))
    }

    fn subject_reduction(&mut self, graph: &Graph) -> Option<(Term, Evidence)> {
        let types: Vec<_> = graph.nodes().map(|node| self.typer.type_of(graph.term(node)).ok()).collect();
        graph.nodes().find_map(|from| {
            graph.edges(from).iter().find_map(|edge| {
                let change =
                    Change::between(types[from as usize].as_ref(), types[edge.to as usize].as_ref(), self.system.rules);
                let rule = edge.rules().next().filter(|_| change.breaks_subject_reduction())?;
                Some((graph.term(from).clone(), Evidence::Step(rule, graph.term(edge.to).clone(), change)))
            })
        })
    }
}
