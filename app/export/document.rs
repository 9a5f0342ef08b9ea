//! What an export says, apart from its format.

use super::Format;
use super::page::{Page, View};
use super::proof_tree::{ProofTree, context_line, derive_within};
use super::rows::Row;
use crate::calculus::checker::{self, check_derivation, check_order};
use crate::calculus::order::Order;
use crate::calculus::order_proof::OrderProof;
use crate::calculus::stuck::stuck_places;
use crate::calculus::typing::Typer;
use crate::calculus::{Redex, RuleSet, Stop, System, Term, Type};
use crate::explain::confluence::whole_summands;
use crate::explain::findings;
use crate::explain::{self, Explainer, system_name};
use crate::explore::history::{ROOT, Twin};
use crate::explore::layers::Layers;
use crate::explore::run::MAX_PRINTED;
use crate::explore::watch::watch;
use crate::explore::{History, PointId};
use crate::search::Strategy;
use crate::search::graph::{Analysis, Graph, NodeId};
use crate::search::join::{Join, Verdict};
use crate::syntax::rich::counted;
use crate::syntax::trace::NO_TYPE;
use crate::syntax::{Printer, Rich, Scope, rich};

#[derive(Default)]
pub struct Document {
    pub blocks: Vec<Block>,
    /// The format that it is meant for, which decides how much its author prints.
    pub format: Format,
    /// The block at which each subject starts. Any other heading is under one of these.
    pub starts: Vec<usize>,
    pub page: Page,
}

pub enum Block {
    Heading(String),
    Note(Rich),
    /// The items that the terms after it need.
    Items(System, Vec<Rich>),
    Path(Vec<Row>),
    Proof(ProofTree),
    Graph(Picture),
    /// Labelled terms.
    Table(Vec<(Rich, Rich)>),
    /// Rows of short cells, the first of them the heads.
    Grid(Vec<Vec<Rich>>),
    /// The corners of Figure 1 by row, and the relation on each square.
    Diagram(Box<[[Rich; 3]; 2]>, [Rich; 2]),
}

pub struct Picture {
    pub nodes: Vec<PictureNode>,
    /// Only for a graph small enough to draw.
    pub layers: Option<Vec<Vec<NodeId>>>,
}

pub struct PictureNode {
    pub term: Rich,
    pub ty: Option<Rich>,
    pub normal: bool,
    pub on_cycle: bool,
    pub edges: Vec<(NodeId, String)>,
    /// Only on a page.
    pub view: View,
}

impl PictureNode {
    pub(super) fn new(graph: &Graph, node: NodeId, analysis: &Analysis, term: Rich, ty: Option<Rich>) -> PictureNode {
        PictureNode {
            term,
            ty,
            normal: analysis.normal_forms.binary_search(&node).is_ok(),
            on_cycle: analysis.on_cycle[node as usize],
            edges: graph.edges(node).iter().map(|edge| (edge.to, edge.label())).collect(),
            view: View::default(),
        }
    }
}

/// The largest graph that is drawn in layers.
pub const DRAWN: usize = 40;

/// The nodes of a judgement's term or type on a page or a slide, and the premises of a rule on a slide.
pub(super) const JUDGED: usize = 200;
const PREMISES: usize = 60;

const FOLDED: &str = "Stopped at the limit on size: the premises marked ⋮ are left out.";

/// How many stretches of a path with no type are explained.
const UNTYPED: usize = 5;

/// Adds the parts of a document for terms of one scope.
pub struct Author<'a> {
    pub document: &'a mut Document,
    pub scope: &'a Scope,
    pub fold: bool,
    /// The rules whose steps share the row before them.
    pub skip: RuleSet,
}

impl<'a> Author<'a> {
    pub fn printer(&self) -> Printer<'a> {
        Printer::folding(self.fold.then_some(self.scope))
    }

    pub fn explainer(&self, system: System) -> Explainer<'a> {
        Explainer { scope: self.scope, rules: system.rules, fold: self.fold }
    }

    pub fn push(&mut self, block: Block) {
        self.document.blocks.push(block);
    }

    /// Adds a heading or a context, unless the format leaves those out.
    pub(super) fn preface(&mut self, block: Block) {
        self.document.blocks.extend((self.document.format != Format::LatexBare).then_some(block));
    }

    pub fn note(&mut self, text: impl Into<Rich>) {
        self.push(Block::Note(text.into()));
    }

    /// Returns the number of its block.
    pub fn heading(&mut self, what: &str, system: System) -> usize {
        let start: usize = self.document.blocks.len();
        self.document.starts.push(start);
        self.preface(Block::Heading(format!("{what} in {}", system_name(system).replace(" ·", ","))));
        start
    }

    pub(super) fn type_text(&self, ty: Option<&Type>, system: System) -> Option<Rich> {
        let text = |ty: &Type| self.bounded(ty.summary().weight, false, &mut |mut printer| printer.ty(ty));
        system.calculus.is_typed().then(|| ty.map_or_else(|| Rich::dim(NO_TYPE), text))
    }

    fn proof_printer(&self) -> Printer<'a> {
        match self.document.format {
            Format::Beamer | Format::Html => self.printer().within(JUDGED),
            _ => self.printer(),
        }
    }

    /// The rows, and why those with no type have none, unless that is `told` elsewhere.
    fn steps(&mut self, history: &History, from: PointId, to: PointId, told: Option<PointId>) {
        let points = history.path(to).split_off(history[from].depth);
        let rows: Vec<Row> =
            if self.is_page() { self.page_rows(history, &points) } else { self.rows(history, &points) };
        self.push(Block::Path(rows));
        let untyped =
            |id: &&PointId| history[**id].ty.is_none() && (**id == from || history[**id].change.alters_type());
        for &id in points.iter().filter(untyped).filter(|&&id| Some(id) != told).take(UNTYPED) {
            if let Some(why) = self.explainer(history.system).why_untyped(history, id) {
                self.note(rich![format!("No type at step {}: ", history[id].depth), explain::sentence(why)]);
            }
        }
    }

    /// The steps from `from` to `to`, and how they end. `stop` is the limit that ended them, if any.
    fn path(&mut self, history: &History, from: PointId, to: PointId, stop: Option<Stop>) {
        self.steps(history, from, to, watch(history, to).broken);
        let steps = history[to].depth - history[from].depth;
        let stop = stop.or(matches!(history.twin(to), Some(Twin::Ancestor(_))).then_some(Stop::Cycle));
        let unfinished = match Strategy::is_only_weakly_normal(&history.term(to), history.system) {
            true => explain::weak_ending(steps),
            false => format!("{} so far; the last term can still reduce", counted(steps, "step")),
        };
        self.note(format!(
            "{}.",
            if stop.is_some() || history[to].normal { explain::ending(stop, steps) } else { unfinished }
        ));
        let (end, explainer) = (history.term(to), self.explainer(history.system));
        for (at, reason) in stuck_places(&end, history.system).take(if history[to].normal { 3 } else { 0 }) {
            self.note(explainer.stuck(&end, at, reason));
        }
        if let Some(advice) = explain::constants(&end, history.system).filter(|_| history[to].normal) {
            self.note(rich![advice, "."]);
        }
        findings::counterexamples(history, to, explainer).into_iter().for_each(|finding| self.note(finding));
    }

    pub fn trace(&mut self, history: &History, to: PointId, stop: Option<Stop>) {
        let start = self.heading("A reduction", history.system);
        self.assume_for(&[history.term(ROOT)], history.system, true);
        self.path(history, ROOT, to, stop);
        let is_whole = |id: PointId| history[id].from.as_ref().is_none_or(|(_, redex)| redex.amounts.is_none());
        if let Some(remark) = whole_summands(history.system).filter(|_| to != ROOT && !history.term(ROOT).is_pure())
            && history.ancestry(to).all(is_whole)
        {
            self.note(remark);
        }
        self.define_named(start);
    }

    /// Every branch, each from the point where it leaves an earlier one.
    pub fn history(&mut self, history: &History) {
        let start = self.heading("Every path explored", history.system);
        self.assume_for(&[history.term(ROOT)], history.system, true);
        let tips = history.subtree(ROOT).filter(|&id| history.children(id).next().is_none());
        let mut previous: Option<PointId> = None;
        for (index, tip) in tips.enumerate() {
            let fork = previous.replace(tip).map(|earlier| history.fork(earlier, tip));
            let origin =
                fork.map_or_else(String::new, |fork| format!(", from step {} of path {index}", history[fork].depth));
            self.push(Block::Heading(format!("Path {}{origin}", index + 1)));
            self.path(history, fork.unwrap_or(ROOT), tip, None);
        }
        self.define_named(start);
    }

    /// Two paths, each given by its history and its ends, and the search for their meeting.
    pub fn comparison(&mut self, sides: [(&History, PointId, PointId); 2], join: Option<&Join>) {
        let explainer = self.explainer(sides[0].0.system);
        let taken: [usize; 2] = sides.map(|(history, _, to)| history[to].depth);
        let start = self.heading("Two paths", sides[0].0.system);
        join.into_iter().flat_map(|join| findings::verdict(join, taken, explainer)).for_each(|line| self.note(line));
        if sides.iter().all(|(history, ..)| history.system.calculus.is_typed()) {
            self.note(findings::relation(sides.map(|(history, _, to)| history[to].ty.as_ref()), explainer));
        }
        for (index, (history, from, to)) in sides.into_iter().enumerate() {
            let side = ["left", "right"][index];
            if index == 0 || sides[0].0.system != history.system {
                self.assume_for(&sides.map(|(history, from, _)| history.term(from)), history.system, true);
            }
            self.push(Block::Heading(format!("The {side} path, in {}", history.system.calculus.name())));
            let onward: &[Redex] = match join.map(|join| &join.verdict) {
                Some(Verdict::Joined { sides: steps, .. }) => &steps[index],
                _ => &[],
            };
            let (mut joined, meet) = history.extended(to, onward);
            if from != to && meet != to {
                joined[to].note = format!("the {side} end; the search found the rest");
            }
            self.steps(&joined, from, meet, None);
        }
        self.define_named(start);
    }

    /// No proof is exported unchecked; one that passes needs no remark.
    pub(super) fn verdict(&mut self, verdict: checker::Verdict) {
        if let Err(rule) = verdict {
            self.note(Rich::scoped(
                format!("The checker rejects this proof at {rule}. That is a fault in lca."),
                "error",
            ));
        }
    }

    /// Returns whether the derivation was small enough to give whole.
    pub fn derivation(&mut self, term: &Term, system: System) -> bool {
        let start = self.heading("A typing derivation", system);
        if !system.calculus.is_typed() {
            self.note(format!("{}.", explain::untyped_calculus(system.calculus)));
            return true;
        }
        let needed: Scope = self.assume_for(std::slice::from_ref(term), system, false);
        let context = &self.scope.context;
        let mut typer = Typer::new(system.rules, context);
        let (derivation, whole) = match self.is_page() {
            true => self.page_derivation(&mut typer, term),
            false => derive_within(&mut typer, term, MAX_PRINTED),
        };
        self.preface(Block::Note(context_line(&needed.context, &mut self.printer(), usize::MAX)));
        let most: usize = if self.document.format == Format::Beamer { PREMISES } else { usize::MAX };
        self.push(Block::Proof(ProofTree::of_derivation(
            &derivation,
            term,
            &self.proof_printer().judging(context),
            most,
        )));
        if let Err(failure) = &derivation.typing {
            self.note(rich!["No type: ", explain::sentence(self.explainer(system).failure(term, failure))]);
        }
        if whole && derivation.typing.is_ok() {
            self.verdict(check_derivation(&derivation, context, system.rules));
        }
        if !whole {
            self.note(FOLDED);
        }
        self.define_named(start);
        whole
    }

    /// The proof of `left ≼ right`, or the obstacle. Returns whether it holds.
    pub fn order(&mut self, left: &Type, right: &Type, system: System) -> bool {
        self.heading("The order ≼", system);
        let (explainer, proof) = (self.explainer(system), Order::new(system.rules).prove(left, right));
        self.note(explainer.order(left, right, proof.as_ref().err()));
        if let Ok(proof) = &proof {
            let mut room: u64 =
                if self.is_page() { self.document.page.derivations.limit() as u64 / 4 } else { MAX_PRINTED };
            let mut open = |_, node: &OrderProof| {
                room =
                    room.saturating_sub(u64::from(node.left.summary().weight) + u64::from(node.right.summary().weight));
                room > 0
            };
            self.push(Block::Proof(ProofTree::of_order(proof, &mut self.proof_printer(), &mut open)));
            self.document.page.schemas.extend(explain::order_schemas(system.rules));
            if room == 0 {
                self.document.page.is_abridged = self.is_page();
                self.note(FOLDED);
            }
            self.verdict(check_order(proof, system.rules));
        }
        proof.is_ok()
    }

    /// Returns whether every term was listed.
    pub fn graph(&mut self, graph: &Graph) -> bool {
        let start = self.heading("A reduction graph", graph.system);
        self.assume_for(std::slice::from_ref(graph.term(0)), graph.system, true);
        let analysis = graph.analyse();
        findings::graph_summary(graph, &analysis).into_iter().for_each(|line| self.note(line));
        let mut typer = Typer::new(graph.system.rules, &self.scope.context);
        let nodes: Vec<PictureNode> = if self.is_page() {
            self.page_nodes(graph, &analysis, &mut typer)
        } else {
            let node = |node: NodeId| {
                let ty = typer.type_of(graph.term(node)).ok().and_then(|ty| self.type_text(Some(&ty), graph.system));
                PictureNode::new(graph, node, &analysis, self.printer().term(graph.term(node)), ty)
            };
            graph.listable(MAX_PRINTED).map(node).collect()
        };
        let (whole, listed) = (nodes.len() == graph.len(), counted(nodes.len(), "term"));
        if !whole && self.is_page() {
            let routes: &str =
                if analysis.normal_forms.is_empty() { "" } else { ", and on a shortest path to a normal form" };
            self.note(format!("To keep this page small, it has only {listed}: those nearest to the start{routes}."));
        } else if !whole {
            self.note(format!("Stopped at the limit on size: only the first {listed} are listed."));
        }
        self.push(Block::Graph(Picture {
            nodes,
            layers: (whole && graph.len() <= DRAWN).then(|| Layers::of(graph).rows),
        }));
        self.define_named(start);
        whole
    }
}
