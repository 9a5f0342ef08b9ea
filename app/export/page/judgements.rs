//! The derivations on a page. Those of successive terms differ little, so equal judgements are kept once.

use crate::calculus::checker::check_derivation;
use crate::calculus::derivation::Derivation;
use crate::calculus::typing::{Typer, Typing};
use crate::calculus::{Redex, Term, deep};
use crate::explain::typing_schema;
use crate::export::document::{Author, JUDGED};
use crate::export::proof_tree::ProofTree;
use crate::syntax::{Printer, Rich};

/// The nodes of a judgement's term in a step's derivation, which has the whole term above it.
const SUBJECT: usize = 48;
/// A step's term of more nodes is derived only in part.
const WHOLE: u32 = 5_000;
const IN_PART: usize = 100_000;
/// What a judgement takes of the room, apart from its text.
const LINE: usize = 50;

#[derive(PartialEq, Eq, Hash)]
pub struct Judgement {
    pub text: Rich,
    pub rule: &'static str,
    pub note: Rich,
    /// By their numbers.
    pub premises: Vec<usize>,
    /// Whether its premises were left out.
    pub folded: bool,
    pub failed: bool,
    /// Whether its term is a definition's name, whose derivation the reader may not want.
    pub named: bool,
}

impl Judgement {
    pub fn new(node: &ProofTree, premises: Vec<usize>) -> Judgement {
        let (text, note) = (node.judgement.clone(), node.note.clone());
        Judgement { text, rule: node.rule, note, premises, folded: node.folded, failed: node.failed, named: false }
    }
}

/// The derivation, as far as about `room` bytes of it go. Returns what it took, and whether it is whole.
fn derive(typer: &mut Typer, term: &Term, room: usize) -> (Derivation, usize, bool) {
    let (mut spent, mut whole): (usize, bool) = (0, true);
    let derivation: Derivation = typer.derive(term, 0, &mut |_, term: &Term, typing: &Typing| {
        let weights = [term.weight(), typing.as_ref().map_or(0, |ty| ty.summary().weight)];
        let text: usize = weights.iter().map(|&weight| 2 * JUDGED.min(weight as usize)).sum();
        let cost: usize = text + LINE * term.children().len();
        let opens: bool = cost <= room - spent;
        (spent, whole) = (spent + if opens { cost } else { 0 }, whole && opens);
        opens
    });
    (derivation, spent, whole)
}

/// Cuts off the derivations of the terms that print as a name, and keeps them in pre-order.
fn cut_definitions(node: &mut Derivation, printer: &Printer<'_>, redex: Option<u32>, cut: &mut Vec<Derivation>) {
    let holds_redex: bool = redex.is_some_and(|at| (node.at..node.at + node.term.size()).contains(&at));
    if node.at > 0 && !node.premises.is_empty() && !holds_redex && printer.folds(&node.term) {
        let premises: Vec<Derivation> = std::mem::take(&mut node.premises);
        cut.push(node.clone());
        cut.last_mut().into_iter().zip([premises]).for_each(|(whole, premises)| whole.premises = premises);
    }
    node.premises.iter_mut().for_each(|premise| deep(|| cut_definitions(premise, printer, redex, cut)));
}

/// The premises that lead from a conclusion to the judgement about the subterm at `at`.
fn way_to(mut node: &ProofTree, at: u32) -> Vec<usize> {
    let mut way: Vec<usize> = Vec::new();
    while let Some(index) = node.premises.iter().rposition(|premise| premise.at <= at).filter(|_| node.at < at) {
        node = &node.premises[index];
        way.push(index);
    }
    way
}

impl Author<'_> {
    fn list_schemas(&mut self, derivation: &Derivation) {
        let mut pending: Vec<&Derivation> = vec![derivation];
        while let Some(node) = pending.pop() {
            self.document.page.schemas.insert((node.rule.id(), typing_schema(node.rule, node.rules)));
            pending.extend(&node.premises);
        }
    }

    /// The derivation for a page that is about it, and whether it is whole.
    pub(in crate::export) fn page_derivation(&mut self, typer: &mut Typer, term: &Term) -> (Derivation, bool) {
        let room = &mut self.document.page.derivations;
        let (derivation, spent, whole) = derive(typer, term, room.limit() - room.spent);
        room.spent += spent;
        self.list_schemas(&derivation);
        (derivation, whole)
    }

    /// `cut` has the derivations that were cut off this tree. Each is printed once for the page.
    fn keep(&mut self, node: &ProofTree, root: &Term, printer: &Printer<'_>, cut: &[Derivation]) -> usize {
        let premises = node.premises.iter().map(|premise| deep(|| self.keep(premise, root, printer, cut)));
        let mut judgement = Judgement::new(node, premises.collect());
        if let Ok(index) = cut.binary_search_by_key(&node.at, |definition| definition.at) {
            let key: (Rich, Term) = (node.judgement.clone(), cut[index].term.clone());
            if let Some(&known) = self.document.page.definitions.get(&key) {
                return known;
            }
            let tree = ProofTree::of_derivation(&cut[index], root, printer, usize::MAX);
            judgement.premises = tree.premises.iter().map(|premise| self.keep(premise, root, printer, &[])).collect();
            let number: usize = self.number(Judgement { named: true, ..judgement });
            return *self.document.page.definitions.entry(key).or_insert(number);
        }
        self.number(judgement)
    }

    fn number(&mut self, judgement: Judgement) -> usize {
        let (page, length) = (&mut self.document.page, judgement.text.text.len());
        let (number, is_new) = page.judgements.insert_full(judgement);
        // One that is known takes no room, but took time.
        page.derivations.spent += if is_new { LINE + length } else { 2 };
        number
    }

    /// Adds the derivation of a step's term. Returns the number of its conclusion, and the way to the redex.
    pub(super) fn conclusion(&mut self, typer: &mut Typer, term: &Term, redex: Option<&Redex>) -> (usize, Vec<usize>) {
        let (mut derivation, _, whole) = derive(typer, term, if term.size() <= WHOLE { usize::MAX } else { IN_PART });
        let context = &self.scope.context;
        if whole && derivation.typing.is_ok() {
            self.verdict(check_derivation(&derivation, context, typer.rules));
        }
        self.list_schemas(&derivation);
        self.document.page.derivations.spent += term.size() as usize / 4;
        let (printer, mut cut): (Printer<'_>, Vec<Derivation>) =
            (self.printer().within(SUBJECT).judging(context), Vec::new());
        let at: Option<u32> = redex.map(|redex| redex.at);
        cut_definitions(&mut derivation, &printer, at, &mut cut);
        let tree = ProofTree::of_derivation(&derivation, term, &printer, usize::MAX);
        (self.keep(&tree, term, &printer, &cut), at.map(|at| way_to(&tree, at)).unwrap_or_default())
    }
}
