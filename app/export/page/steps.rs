//! What a page knows of each term of a path or a graph: its redexes, where they lead, and its derivation.

use std::ops::Range;

use foldhash::{HashMap, HashSet};

use crate::calculus::limits::HIGHEST_MAX_SIZE;
use crate::calculus::typing::{Change, Typer};
use crate::calculus::{Extent, OrderedSet, Redex, Rule, Sorting, System, Term};
use crate::explain::step::Step;
use crate::explore::{History, PointId};
use crate::export::document::{Author, PictureNode};
use crate::export::marks::{extent, in_view};
use crate::export::rows::Row;
use crate::search::graph::{Analysis, Graph, NodeId};
use crate::syntax::{Printer, Rich, rich};

/// The columns in which a step is told.
const TOLD: usize = 84;
/// What a row and a redex take of the room, apart from their texts.
const ROW: usize = 60;
const CHOICE: usize = 30;
/// A path that is cut still has this many of its last rows.
const LAST_ROWS: usize = 3;
/// A term may have exponentially many redexes. Those listed are at most so many, and weigh at most so much.
const CHOICES: usize = 1_000;
const CHOICES_WEIGHT: usize = 1_000_000;

pub struct Choice {
    pub rule: Rule,
    /// Its number among the page's accounts of steps.
    pub told: usize,
    /// In a graph: the text of the redex, and the node that it leads to, if the page has that.
    pub parts: Vec<Range<usize>>,
    pub to: Option<usize>,
}

#[derive(Default)]
pub struct View {
    pub choices: Vec<Choice>,
    pub has_more_choices: bool,
    /// The number of its derivation's conclusion, and the premises that lead from there to the redex.
    pub derivation: Option<(usize, Vec<usize>)>,
    /// Why the step to here made the type stronger.
    pub gain: Rich,
    /// The steps before this one that the page has no room for.
    pub left_out: usize,
}

/// The short list first, so that one sum with very many splits hides no other redex. Says if there are more.
fn choices(term: &Term, system: System) -> (Vec<(Redex, Option<Term>)>, bool) {
    let most: usize = (CHOICES_WEIGHT / term.weight().max(1) as usize).clamp(4, CHOICES);
    let mut seen: HashSet<(Rule, Vec<u32>, Option<Term>)> = HashSet::default();
    let mut full: Vec<Redex> = system.redexes(term, Extent::Full).take(most + 1).collect();
    let has_more: bool = full.len() > most;
    // Where some must go, the room is better spent on further terms.
    let most: usize = if has_more { most.div_ceil(10).max(4) } else { most };
    full.truncate(most);
    let listed = system.redexes(term, Extent::Short).take(most).chain(full);
    let mut found: Vec<(Redex, Option<Term>)> = listed
        .map(|redex| (redex.apply(term, system, HIGHEST_MAX_SIZE).ok(), redex))
        .filter(|(result, redex)| seen.insert((redex.rule, redex.extent(term.at(redex.at)), result.clone())))
        .map(|(result, redex)| (redex, result))
        .collect();
    found.arrange_by_key(|(redex, _)| (redex.at, redex.rule));
    (found, has_more)
}

impl Author<'_> {
    fn choice(&mut self, term: &Term, redex: &Redex) -> Choice {
        let told: Rich = Step::new(term, redex).line(self.printer().within(TOLD), false, TOLD);
        let (page, length) = (&mut self.document.page, told.text.len());
        let (told, is_new) = page.told.insert_full(told);
        page.terms.spent += CHOICE + if is_new { length } else { 0 };
        page.schemas.insert((redex.rule.id(), redex.rule.schema()));
        Choice { rule: redex.rule, told, parts: Vec::new(), to: None }
    }

    fn spend(&mut self, term: &Rich, ty: Option<&Rich>) {
        self.document.page.terms.spent += ROW + term.text.len() + ty.map_or(0, |ty| ty.text.len());
    }

    fn gain(&self, history: &History, id: PointId) -> Option<Rich> {
        let (parent, redex) = history[id].from.as_ref().filter(|_| history[id].change == Change::Stronger)?;
        let (before, after) = history[*parent].ty.as_ref().zip(history[id].ty.as_ref())?;
        let reason: Rich = self.explainer(history.system).strengthening(&history.term(*parent), redex, before, after);
        Some(rich!["The type strengthens: ", reason, "."])
    }

    /// The rows of a path, as far as there is room, and its last ones.
    pub(in crate::export) fn page_rows(&mut self, history: &History, points: &[PointId]) -> Vec<Row> {
        let passing = points[1..].chunk_by(|_, &next| history.passes(next, self.skip));
        let groups: Vec<&[PointId]> = std::iter::once(&points[..0]).chain(passing).collect();
        let limits = [&self.document.page.terms, &self.document.page.derivations].map(|room| room.limit());
        let (mut rows, mut done, mut left_out): (Vec<Row>, usize, usize) = Default::default();
        for (index, &steps) in groups.iter().enumerate() {
            let before: PointId = points[done];
            done += steps.len();
            if index > 0 && index + LAST_ROWS < groups.len() && self.document.page.terms.spent > limits[0] {
                left_out += steps.len();
                self.document.page.is_abridged = true;
                continue;
            }
            let (mut row, term) = (self.row(history, points, before, steps), history.term(points[done]));
            self.spend(&row.term, row.ty.as_ref());
            let redex: Option<&Redex> = points.get(done + 1).and_then(|&next| Some(&history[next].from.as_ref()?.1));
            // The end of a path has its derivation, even if the steps before it have none.
            let derives = row.ty.is_some() && (redex.is_none() || self.document.page.derivations.spent <= limits[1]);
            row.view = View {
                choices: Vec::from_iter(redex.map(|redex| self.choice(&term, redex))),
                has_more_choices: false,
                derivation: derives.then(|| self.conclusion(&mut history.typer.borrow_mut(), &term, redex)),
                gain: Rich::join(steps.iter().filter_map(|&id| self.gain(history, id)).take(3), " "),
                left_out: std::mem::take(&mut left_out),
            };
            rows.push(row);
        }
        rows
    }

    /// The targets of its choices are still the graph's own numbers.
    fn page_node(&mut self, graph: &Graph, id: NodeId, analysis: &Analysis, typer: &mut Typer) -> PictureNode {
        let term: &Term = graph.term(id);
        let (found, has_more_choices) = choices(term, graph.system);
        let mut listed: Vec<Choice> = found.iter().map(|(redex, _)| self.choice(term, redex)).collect();
        let places: Vec<u32> = found.iter().flat_map(|(redex, _)| in_view(term, redex)).collect();
        let text: Rich = self.bounded(term.weight(), found.is_empty(), &mut |printer: Printer<'_>| {
            let printed = printer.revealing(term, &places);
            listed.iter_mut().zip(&found).for_each(|(choice, (redex, _))| choice.parts = extent(&printed, term, redex));
            printed.rich
        });
        for (choice, (_, result)) in listed.iter_mut().zip(&found) {
            choice.to = result.as_ref().and_then(|result| graph.find(result)).map(|to| to as usize);
        }
        let ty: Option<Rich> = self.type_text(typer.type_of(term).ok().as_ref(), graph.system);
        self.spend(&text, ty.as_ref());
        // Each redex took a walk over the term.
        self.document.page.terms.spent += found.len() * (term.size() as usize / 32);
        let view = View { choices: listed, has_more_choices, ..View::default() };
        PictureNode { view, ..PictureNode::new(graph, id, analysis, text, ty) }
    }

    /// The nodes nearest to the start, as far as there is room, after a shortest path to each normal form.
    pub(in crate::export) fn page_nodes(
        &mut self,
        graph: &Graph,
        analysis: &Analysis,
        typer: &mut Typer,
    ) -> Vec<PictureNode> {
        let limits = [&self.document.page.terms, &self.document.page.derivations].map(|room| room.limit());
        let routes = analysis.normal_forms.iter().flat_map(|&end| {
            let backwards: Vec<NodeId> = graph.route(end).map(|(_, node)| node).collect();
            backwards.into_iter().rev()
        });
        let (mut nodes, mut taken): (Vec<(NodeId, PictureNode)>, OrderedSet<NodeId>) = Default::default();
        for id in std::iter::once(0).chain(routes).chain(graph.nodes()).filter(|&id| taken.insert(id)) {
            let mut node: PictureNode = self.page_node(graph, id, analysis, typer);
            let derives: bool = node.ty.is_some() && self.document.page.derivations.spent <= limits[1];
            node.view.derivation = derives.then(|| self.conclusion(typer, graph.term(id), None));
            nodes.push((id, node));
            if self.document.page.terms.spent > limits[0] {
                break;
            }
        }
        nodes.arrange_by_key(|(id, _)| *id);
        let numbers: HashMap<usize, usize> =
            nodes.iter().zip(0..).map(|((id, _), number)| (*id as usize, number)).collect();
        let choices = nodes.iter_mut().flat_map(|(_, node)| &mut node.view.choices);
        choices.for_each(|choice| choice.to = choice.to.and_then(|to| numbers.get(&to).copied()));
        nodes.into_iter().map(|(_, node)| node).collect()
    }
}
