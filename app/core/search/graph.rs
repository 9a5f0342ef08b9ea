//! Every term reachable under the full relation, once each, breadth first.

use super::reducts::{Reduct, Reducts};
use crate::calculus::{Budget, OrderedSet, Rule, RuleSet, Stop, System, Term};

pub type NodeId = u32;

pub const MAX_TERMS: usize = 100_000;
/// For each term allowed, the words that may be allocated, and kept.
const WORK_PER_TERM: u64 = 3_000;
const MEMORY_PER_TERM: u64 = 300;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub to: NodeId,
    /// Each rule that leads there.
    rules: RuleSet,
}

impl Edge {
    pub fn rules(self) -> impl Iterator<Item = Rule> {
        self.rules
    }

    pub fn label(self) -> String {
        self.rules().map(Rule::id).collect::<Vec<&str>>().join(",")
    }
}

#[derive(Clone)]
pub struct Graph {
    pub system: System,
    terms: OrderedSet<Term>,
    /// The node from which each was first reached, and by which rule.
    parents: Vec<Option<(NodeId, Rule)>>,
    reducts: Reducts,
    edges: Vec<Edge>,
    /// Where each node's edges start. The last entry is for the node being expanded.
    starts: Vec<usize>,
    /// Whether some reduct was left out for its size.
    oversized: bool,
    work: u64,
    memory: u64,
    pub stop: Option<Stop>,
}

/// The length of the longest path to a normal form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Longest {
    Steps(usize),
    Unbounded,
}

#[derive(Clone, Debug)]
pub struct Analysis {
    pub normal_forms: Vec<NodeId>,
    pub on_cycle: Vec<bool>,
    pub shortest: Option<usize>,
    pub longest: Option<Longest>,
}

impl Analysis {
    pub fn cyclic(&self) -> bool {
        self.on_cycle.contains(&true)
    }
}

impl Graph {
    pub fn explore(start: &Term, system: System, max_terms: usize, budget: &Budget) -> Graph {
        let (terms, parents, starts) = (OrderedSet::from_iter([start.clone()]), vec![None], vec![0]);
        let mut graph = Graph {
            system,
            terms,
            parents,
            reducts: Reducts::default(),
            edges: Vec::new(),
            starts,
            oversized: false,
            work: 0,
            memory: 0,
            stop: None,
        };
        graph.grow(max_terms, budget);
        graph
    }

    /// Goes on from where the search stopped, up to `max_terms` in all.
    pub fn grow(&mut self, max_terms: usize, budget: &Budget) {
        self.stop = None;
        while self.expanded() < self.len() && self.stop.is_none() {
            let start = self.starts[self.expanded()];
            self.edges.truncate(start);
            self.stop = self.expand(max_terms, budget).err();
            let mut own = self.edges.split_off(start);
            own.sort_unstable_by_key(|edge| edge.to);
            let merged = own
                .chunk_by(|a, b| a.to == b.to)
                .map(|same| Edge { to: same[0].to, rules: same.iter().flat_map(|edge| edge.rules).collect() });
            self.edges.extend(merged);
            if self.stop.is_none() {
                self.starts.push(self.edges.len());
            }
        }
        self.stop = self.stop.or(self.oversized.then_some(Stop::Size));
    }

    fn expand(&mut self, max_terms: usize, budget: &Budget) -> Result<(), Stop> {
        let from = self.expanded() as NodeId;
        let term = self.term(from).clone();
        let allowance = max_terms.max(MAX_TERMS) as u64;
        budget.report(self.len());
        let too_far = budget.max_steps.is_some_and(|limit| self.route(from).count() >= limit);
        self.reducts.each(&term, self.system, budget.max_size, &mut self.terms, |terms, rule, cost, reduct| {
            budget.check()?;
            if self.work > allowance.saturating_mul(WORK_PER_TERM)
                || self.memory > allowance.saturating_mul(MEMORY_PER_TERM)
            {
                return Err(Stop::Size);
            }
            self.work += cost;
            let to = match reduct {
                Reduct::Seen(to) => to,
                Reduct::Built(Err(_)) => {
                    self.oversized = true;
                    return Ok(());
                }
                Reduct::Built(Ok(result)) if too_far || terms.len() >= max_terms => {
                    terms.get_index_of(&result).ok_or(if too_far { Stop::Steps } else { Stop::Size })?
                }
                Reduct::Built(Ok(result)) => terms.insert_full(result).0,
            };
            if to == self.parents.len() {
                self.parents.push(Some((from, rule)));
                self.memory += cost;
            }
            self.edges.push(Edge { to: to as NodeId, rules: RuleSet::of(&[rule]) });
            Ok(())
        })
    }

    #[expect(clippy::len_without_is_empty, reason = "it always has its first term")]
    pub fn len(&self) -> usize {
        self.terms.len()
    }

    pub fn nodes(&self) -> std::ops::Range<NodeId> {
        0..self.len() as NodeId
    }

    /// The first nodes, as long as their terms add up to no more than `size`.
    pub fn listable(&self, mut size: u64) -> impl Iterator<Item = NodeId> {
        self.nodes().take_while(move |&node| {
            size.checked_sub(self.term(node).weight().into()).map(|left| size = left).is_some()
        })
    }

    /// How many nodes, from the first, have all their edges.
    pub fn expanded(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    pub fn is_complete(&self) -> bool {
        self.stop.is_none()
    }

    pub fn term(&self, node: NodeId) -> &Term {
        &self.terms[node as usize]
    }

    pub fn find(&self, term: &Term) -> Option<NodeId> {
        self.terms.get_index_of(term).map(|index| index as NodeId)
    }

    pub fn edges(&self, node: NodeId) -> &[Edge] {
        let bound = |index: usize| self.starts.get(index).copied().unwrap_or(self.edges.len());
        &self.edges[bound(node as usize)..bound(node as usize + 1)]
    }

    /// The edges into a node, each with its source as `to`.
    pub fn edges_into(&self, node: NodeId) -> Vec<Edge> {
        let into =
            |from: NodeId| self.edges(from).iter().find(|edge| edge.to == node).map(|edge| Edge { to: from, ..*edge });
        self.nodes().filter_map(into).collect()
    }

    /// A shortest path to `node`, backwards: each node with the rule that led to it.
    pub fn route(&self, mut node: NodeId) -> impl Iterator<Item = (Rule, NodeId)> {
        std::iter::from_fn(move || {
            self.parents[node as usize].map(|(parent, rule)| (rule, std::mem::replace(&mut node, parent)))
        })
    }

    pub fn analyse(&self) -> Analysis {
        let normal = |node: &NodeId| self.edges(*node).is_empty() && self.system.is_normal(self.term(*node));
        let normal_forms: Vec<NodeId> = self.nodes().filter(normal).collect();
        let mut on_cycle = vec![false; self.len()];
        let mut longest: Vec<Option<usize>> = vec![None; self.len()];
        normal_forms.iter().for_each(|&node| longest[node as usize] = Some(0));
        for component in self.components() {
            let edges = || component.iter().flat_map(|&node| self.edges(node));
            let cyclic = component.len() > 1 || edges().any(|edge| edge.to == component[0]);
            let onward = edges().filter_map(|edge| longest[edge.to as usize]).max();
            for &node in &component {
                on_cycle[node as usize] = cyclic;
                if let Some(onward) = onward {
                    longest[node as usize] = Some(if cyclic { usize::MAX } else { onward.saturating_add(1) });
                }
            }
        }
        Analysis {
            shortest: normal_forms.first().map(|&node| self.route(node).count()),
            longest: longest[0]
                .map(|steps| if steps == usize::MAX { Longest::Unbounded } else { Longest::Steps(steps) }),
            normal_forms,
            on_cycle,
        }
    }

    /// The strongly connected components, each after all that it can reach (Tarjan, without recursion).
    pub fn components(&self) -> Vec<Vec<NodeId>> {
        const UNSEEN: usize = 0;
        const DONE: usize = usize::MAX;
        let mut low = vec![UNSEEN; self.len()];
        let (mut components, mut open): (Vec<Vec<NodeId>>, Vec<NodeId>) = (Vec::new(), vec![0]);
        // A node, its height on `open`, and its next edge.
        let mut calls: Vec<(NodeId, usize, usize)> = vec![(0, 1, 0)];
        low[0] = 1;
        while let Some((node, height, next)) = calls.pop() {
            match self.edges(node).get(next).map(|edge| edge.to) {
                Some(to) if low[to as usize] == UNSEEN => {
                    open.push(to);
                    low[to as usize] = open.len();
                    calls.extend([(node, height, next), (to, open.len(), 0)]);
                }
                Some(to) => {
                    low[node as usize] = low[node as usize].min(low[to as usize]);
                    calls.push((node, height, next + 1));
                }
                None if low[node as usize] == height => {
                    let component = open.split_off(height - 1);
                    component.iter().for_each(|&member| low[member as usize] = DONE);
                    components.push(component);
                }
                None => {}
            }
        }
        components
    }
}
