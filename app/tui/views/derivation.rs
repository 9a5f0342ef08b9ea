//! The full-screen derivation, alone or beside the one across a step.

use std::collections::VecDeque;
use std::mem::discriminant;

use foldhash::HashSet;
use ratatui::layout::{Position, Rect};

use crate::calculus::derivation::{Derivation, TypingRule};
use crate::calculus::{Redex, Term};
use crate::explain::typing_schema;
use crate::export::proof_tree::{ProofTree, context_line};
use crate::search::Strategy;
use crate::syntax::{Alphabet, Rich, rich};
use crate::tui::commands::Command;
use crate::tui::exportable::Exportable;
use crate::tui::state::{Stamp, State};
use crate::tui::views::{Hints, LEFT_RIGHT, UP_DOWN, View};
use crate::tui::widgets::canvas::{Canvas, below, inside, padded, split_bottom, top};
use crate::tui::widgets::cursor::Searched;
use crate::tui::widgets::marked_term::MarkedTerm;
use crate::tui::widgets::proof::{Folding, Handled, OPENED, Plan, ProofDrawing};

const LEAST_SUBJECT: usize = 16;
/// How many premises show at first.
const PREMISES: usize = 12;
/// How many judgements may lie below a change that is shown from the root.
const NEAR: usize = 3;
/// A derivation with more premises is not made again for each size on the way to one that fits.
const COSTLY: usize = 2_000;

struct Half {
    title: String,
    term: Term,
    /// The subterms across the step. A judgement about any other term has changed, as have those on the way to `place`.
    unchanged: Option<HashSet<Term>>,
    place: u32,
    folding: Folding,
    premises: usize,
    /// How many judgements open by themselves, the columns of a subject, and the size that they were chosen for.
    opened: usize,
    columns: usize,
    size: (usize, usize),
    drawing: ProofDrawing,
}

impl Half {
    fn new(title: String, term: &Term, across: Option<&Term>) -> Half {
        let unchanged = across.map(|other| other.walk(|_| true).map(|(_, subterm)| subterm.clone()).collect());
        let place = across.map_or(0, |other| change([term, other])[0]);
        // A change far from the root would be out of sight.
        let zoom = Vec::from_iter((term.locate(place).ancestors.len() > NEAR).then_some(place));
        Half {
            place,
            title,
            term: term.clone(),
            unchanged,
            folding: Folding { zoom, ..Folding::default() },
            premises: PREMISES,
            opened: 0,
            columns: LEAST_SUBJECT,
            size: (0, 0),
            drawing: ProofDrawing::default(),
        }
    }

    fn changed(&self, at: u32, subterm: &Term) -> bool {
        let on_the_way = (at..at + subterm.size()).contains(&self.place);
        self.unchanged.as_ref().is_some_and(|unchanged| on_the_way || !unchanged.contains(subterm))
    }

    /// Opens as much as fits, so that the proof is first seen whole. Terms give way before judgements do.
    fn fit(&mut self, size: (usize, usize), state: &State) {
        self.size = size;
        let mut attempt: Option<usize> = Some(OPENED);
        while let Some(opened) = attempt {
            self.opened = opened;
            let (derivation, judgements) = self.derive(state);
            for columns in [size.0 / 2, size.0 / 5] {
                self.columns = columns.max(LEAST_SUBJECT);
                self.show(&derivation, state);
                if self.drawing.width() <= size.0 && self.drawing.height() <= size.1 {
                    return;
                }
            }
            attempt = (opened > 0).then_some(if judgements > COSTLY { 0 } else { opened * 2 / 3 });
        }
    }

    fn build(&mut self, state: &State) {
        self.show(&self.derive(state).0, state);
    }

    /// The derivation as far as it is open, and how many premises that has, shown or not.
    fn derive(&self, state: &State) -> (Derivation, usize) {
        let (root, printer) = (self.folding.root(), state.printer(0));
        let mut typer = state.history().typer.borrow_mut();
        let failure = typer.type_of(&self.term).err().map(|failure| failure.at);
        // The nodes nearest the root open first. Definitions and unchanged parts stay folded.
        let (mut open, mut shown, mut all): (HashSet<u32>, usize, usize) = Default::default();
        let mut queue = VecDeque::from([(root, self.term.at(root))]);
        while let Some((at, term)) = queue.pop_front() {
            let fails_inside = failure.is_some_and(|failure| (at..at + term.size()).contains(&failure));
            let telling = fails_inside || self.changed(at, term) || (self.unchanged.is_none() && !printer.folds(term));
            if self.folding.chosen.get(&at).copied().unwrap_or(at == root || (telling && shown < self.opened)) {
                open.insert(at);
                all += term.children().len();
                shown += term.children().len().min(self.premises);
                queue.extend(term.places(at).take(self.premises));
            }
        }
        (typer.derive(&self.term, root, &mut |at, _, _| open.contains(&at)), all)
    }

    fn show(&mut self, derivation: &Derivation, state: &State) {
        let printer =
            state.printer(0).fitting(self.columns).with_whole_types().judging(&state.exploration().scope.context);
        let tree = ProofTree::of_derivation(derivation, &self.term, &printer, self.premises);
        let mut drawing = std::mem::take(&mut self.drawing);
        let changed = |at: u32| self.unchanged.is_some().then(|| self.changed(at, self.term.at(at)));
        let subject = |at: u32, columns: usize| {
            Some(printer.clone().under(&self.term, at).fitting(columns).term(self.term.at(at)))
        };
        drawing.show(
            &tree,
            &Plan { alphabet: state.settings.alphabet(), width: self.size.0, changed: &changed, subject: &subject },
        );
        self.drawing = drawing;
    }
}

pub struct DerivationView {
    /// One derivation, or those before and after a step.
    halves: Vec<Half>,
    active: usize,
    /// The step to compare across while none has been taken.
    preview: Option<Redex>,
    alphabet: Alphabet,
}

/// The place in each term of the smallest subterm outside which they are the same.
fn change(mut terms: [&Term; 2]) -> [u32; 2] {
    let mut places: [u32; 2] = [0, 0];
    loop {
        let [left, right] = terms;
        let pairs = left.places(places[0]).zip(right.places(places[1]));
        let mut different = pairs.filter(|((_, before), (_, after))| before != after);
        let alike = discriminant(left.kind()) == discriminant(right.kind())
            && left.children().len() == right.children().len()
            && left.as_scaled().map(|scaled| scaled.0) == right.as_scaled().map(|scaled| scaled.0);
        match (different.next(), different.next()) {
            (Some((before, after)), None) if alike => (places, terms) = ([before.0, after.0], [before.1, after.1]),
            _ => return places,
        }
    }
}

impl DerivationView {
    pub fn new(state: &State, preview: Option<Redex>, across: bool) -> DerivationView {
        let (history, position) = (state.history(), state.exploration().position);
        let term = history.term(position);
        let step = match &history[position].from {
            _ if !across => None,
            Some((parent, redex)) => Some((history.term(*parent), redex.rule, term.clone())),
            None => preview.clone().or_else(|| Strategy::Outermost.first(&term, history.system)).and_then(|redex| {
                Some((
                    term.clone(),
                    redex.rule,
                    redex.apply(&term, history.system, state.settings.config.max_size).ok()?,
                ))
            }),
        };
        let mut halves = match step {
            Some((before, rule, after)) => vec![
                Half::new(format!("Before {}", rule.id()), &before, Some(&after)),
                Half::new(format!("After {}: changed judgements have a *", rule.id()), &after, Some(&before)),
            ],
            None => vec![Half::new("Derivation".into(), &term, None)],
        };
        halves.iter_mut().for_each(|half| half.build(state));
        DerivationView { active: halves.len() - 1, halves, preview, alphabet: state.settings.alphabet() }
    }
}

impl View for DerivationView {
    fn name(&self) -> &'static str {
        "derivation"
    }

    fn draw(&mut self, canvas: &mut Canvas<'_>, area: Rect, state: &State) {
        if std::mem::replace(&mut self.alphabet, state.settings.alphabet()) != self.alphabet {
            self.halves.iter_mut().for_each(|half| half.build(state));
        }
        let (cramped, count) = (self.halves.len() > 1 && area.height < 30, self.halves.len());
        let shown = |half: &Half, area: Rect| {
            let at = half.drawing.selected().map_or(0, |node| node.at);
            let mut term = MarkedTerm::new(&half.term, &[at], true, padded(inside(area)), state);
            term.sign(at, '‾', "lca.key");
            term
        };
        // The term's pane is as high as the whole term needs, so that it holds still.
        let most = split_bottom(area, (usize::from(area.height) / 4).clamp(4, 10)).1;
        let lines = MarkedTerm::new(&self.halves[self.active].term, &[], false, padded(inside(most)), state).height();
        let (mut proofs, footer) =
            split_bottom(area, if cramped { 0 } else { (2 * lines + 2).min(most.height.into()) });
        let size = (usize::from(inside(proofs).width), (usize::from(proofs.height) / count).saturating_sub(2));
        self.halves
            .iter_mut()
            .filter(|half| half.size.0 != size.0 || half.size.1.abs_diff(size.1) > 3)
            .for_each(|half| half.fit(size, state));
        let needed: usize = self.halves.iter().map(|half| half.drawing.height() + 2).sum();
        let rows = usize::from(proofs.height);
        for (index, half) in self.halves.iter_mut().enumerate() {
            let own = if index == 0 { top(proofs, rows * (half.drawing.height() + 2) / needed) } else { proofs };
            let zoomed = if half.folding.zoom.is_empty() { "" } else { ", zoomed in" };
            half.drawing.draw(canvas, own, format!("{}{zoomed}", half.title).into(), index == self.active);
            proofs = below(proofs, own.height.into());
        }
        let text = padded(canvas.frame(footer, "Term", false));
        shown(&self.halves[self.active], footer).draw(canvas, text);
        canvas.caption(
            split_bottom(area, 1).1,
            context_line(&state.exploration().scope.context, &mut state.printer(40), 24),
        );
    }

    fn command(&mut self, command: Command, state: &mut State) -> bool {
        let (count, half) = (self.halves.len(), &mut self.halves[self.active]);
        match command {
            Command::BeforeAfter => {
                *self = DerivationView::new(state, self.preview.take(), count == 1);
                if self.halves.len() == count {
                    state.say("There is no step to compare across.");
                }
            }
            Command::NextPane | Command::PreviousPane => self.active = (self.active + 1) % count,
            // The entry that stands for the remaining premises has no rule.
            Command::Right | Command::Accept if half.drawing.selected().is_some_and(|node| node.rule.is_empty()) => {
                let at = half.drawing.selected().map_or(0, |node| node.at);
                half.premises *= 2;
                half.build(state);
                half.drawing.select(at);
            }
            _ => match half.drawing.command(command, &mut half.folding) {
                Handled::Refolded if !matches!(command, Command::Left | Command::Right) => half.fit(half.size, state),
                Handled::Refolded => half.build(state),
                handled => return handled == Handled::Moved,
            },
        }
        true
    }

    fn hints(&self, _: &State) -> Hints {
        use Command::*;
        let across: Hints = if self.halves.len() > 1 {
            vec![(&[NextPane], "other"), (&[BeforeAfter], "just one")]
        } else {
            vec![(&[BeforeAfter], "before/after")]
        };
        let rest: Hints = vec![
            (&[Cancel], "close"),
            (&[Step], "step"),
            (&[Back], "back"),
            (&[PanLeft, PanRight], "scroll"),
            (&[Export], "export"),
        ];
        [vec![(UP_DOWN, "move"), (LEFT_RIGHT, "fold"), (&[Accept], "zoom")], across, rest].concat()
    }

    fn tip(&self, state: &State) -> Option<Rich> {
        let half = &self.halves[self.active];
        Some(match half.drawing.selected()? {
            node if node.rule == "Eq" => rich![
                Rich::scoped("Eq", "label"),
                "  ",
                typing_schema(TypingRule::Eq, state.workspace.system().rules),
                "."
            ],
            node => state.explainer().rule_instance(&half.term, node.at, &mut state.history().typer.borrow_mut()),
        })
    }

    fn refresh(&mut self, old: Stamp, state: &mut State) -> bool {
        if !state.workspace.system().calculus.is_typed() {
            return false;
        }
        if old.same_term(state.stamp()) {
            self.halves.iter_mut().for_each(|half| half.build(state));
        } else {
            *self = DerivationView::new(state, None, self.halves.len() > 1);
        }
        true
    }

    fn click(&mut self, position: Position, _: &mut State) {
        self.halves.iter_mut().for_each(|half| half.drawing.click(position));
    }

    fn find(&mut self, needle: &str, _: &State) -> Searched {
        self.halves[self.active].drawing.find(needle)
    }

    fn exportable(&self, _: &State) -> Option<Exportable> {
        Some(Exportable::Derivation(self.halves[self.active].term.clone()))
    }
}
