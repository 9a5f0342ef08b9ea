//! Why a type changed: the proof of ≼, or what stands in its way.

use ratatui::layout::{Position, Rect};

use crate::calculus::checker::check_order;
use crate::calculus::order::Order;
use crate::calculus::order_proof::OrderProof;
use crate::calculus::typing::Change;
use crate::calculus::{Redex, Term, Type};
use crate::explain::order_schemas;
use crate::explore::PointId;
use crate::export::proof_tree::ProofTree;
use crate::syntax::layout::Wrap;
use crate::syntax::{Rich, rich};
use crate::tui::commands::Command;
use crate::tui::exportable::Exportable;
use crate::tui::state::{Stamp, State};
use crate::tui::views::{Hints, LEFT_RIGHT, UP_DOWN, View};
use crate::tui::widgets::canvas::{Canvas, below, padded, top};
use crate::tui::widgets::cursor::Searched;
use crate::tui::widgets::proof::{Folding, Handled, OPENED, Plan, ProofDrawing};

pub struct OrderView {
    title: String,
    types: Option<(Type, Type)>,
    account: Vec<Rich>,
    proof: Option<OrderProof>,
    verdict: Rich,
    folding: Folding,
    drawing: ProofDrawing,
    width: usize,
}

/// Explains the step to `point` or to the current term, else the selected redex, else the latest change.
pub fn explain(state: &State, point: Option<PointId>, selected: Option<&Redex>) -> Result<Box<dyn View>, Rich> {
    let (history, position) = (state.history(), state.exploration().position);
    let taken = |id: PointId| {
        let (parent, redex) = history[id]
            .from
            .as_ref()
            .filter(|_| !matches!(history[id].change, Change::Same | Change::Untyped | Change::Regained))?;
        OrderView::of_step(format!("Step {}", history[id].depth), &history.term(*parent), redex, state)
    };
    let next = || OrderView::of_step("The selected step".into(), &history.term(position), selected?, state);
    let found = taken(point.unwrap_or(position)).or_else(next).or_else(|| history.ancestry(position).find_map(taken));
    found
        .map(|view| Box::new(view) as _)
        .ok_or_else(|| "No step of this path strengthens or loses the type, nor does the selected redex.".into())
}

impl OrderView {
    fn of_step(step: String, term: &Term, redex: &Redex, state: &State) -> Option<OrderView> {
        let (history, explainer) = (state.history(), state.explainer());
        let result = redex.apply(term, history.system, state.settings.config.max_size).ok()?;
        let mut typer = history.typer.borrow_mut();
        let (before, after) = (typer.type_of(term).ok()?, typer.type_of(&result));
        let (node, mut printer) = (term.at(redex.at), explainer.printer().under(term, redex.at));
        let contractum = redex.contract(node, state.settings.config.max_size).ok()?;
        let rewriting = rich![
            Rich::scoped(redex.rule.id(), "label"),
            "  ",
            printer.opened(&redex.matched(node)),
            "  →  ",
            printer.term(&contractum)
        ];
        let mut view = match after {
            Ok(after) if after == before => return None,
            Ok(after) => {
                let mut view = OrderView::between(String::new(), &before, &after, state);
                if Change::between(Some(&before), Some(&after), typer.rules) == Change::Stronger {
                    view.account = vec![rich![
                        "The type strengthens: ",
                        explainer.strengthening(term, redex, &before, &after),
                        "."
                    ]];
                }
                view
            }
            Err(failure) => {
                let lost =
                    rich![Rich::scoped("The type is lost: ", "error"), explainer.failure(&result, &failure), "."];
                OrderView::new(String::new(), None, vec![lost, "So there is no type to compare under ≼.".into()], None)
            }
        };
        view.title = step;
        view.account.insert(0, rewriting);
        Some(view)
    }

    fn new(title: String, types: Option<(Type, Type)>, account: Vec<Rich>, proof: Option<OrderProof>) -> OrderView {
        OrderView {
            title,
            types,
            account,
            proof,
            verdict: Rich::default(),
            folding: Folding::default(),
            drawing: ProofDrawing::default(),
            width: 0,
        }
    }

    pub fn between(title: String, left: &Type, right: &Type, state: &State) -> OrderView {
        let (explainer, rules) = (state.explainer(), state.workspace.system().rules);
        let proof = Order::new(rules).prove(left, right);
        let account = vec![explainer.order(left, right, proof.as_ref().err())];
        let mut view = OrderView::new(title, Some((left.clone(), right.clone())), account, proof.ok());
        view.verdict = match view.proof.as_ref().map(|proof| check_order(proof, rules)) {
            Some(Err(rule)) => Rich::scoped(format!("The proof, which the checker rejects at {rule}"), "error"),
            _ => "The proof, checked rule by rule".into(),
        };
        view.build(state);
        view
    }

    fn build(&mut self, state: &State) {
        let Some(proof) = &self.proof else { return };
        let (root, mut opened) = (self.folding.root(), 0);
        let tree = ProofTree::of_order(proof, &mut state.printer(90).with_whole_types(), &mut |rank, node| {
            let leads_to_root =
                rank <= root && root - rank < node.nodes().take((root - rank) as usize + 1).count() as u32;
            opened += usize::from(rank >= root);
            (leads_to_root && rank < root)
                || self.folding.chosen.get(&rank).copied().unwrap_or(rank >= root && opened < OPENED)
        });
        let zoomed = tree.nodes().find(|(_, node)| node.at == root).map_or(&tree, |(_, node)| node);
        let plan =
            Plan { alphabet: state.settings.alphabet(), width: self.width, changed: &|_| None, subject: &|_, _| None };
        self.drawing.show(zoomed, &plan);
    }
}

impl View for OrderView {
    fn name(&self) -> &'static str {
        "order"
    }

    fn draw(&mut self, canvas: &mut Canvas<'_>, area: Rect, state: &State) {
        if std::mem::replace(&mut self.width, padded(area).width.into()) != self.width {
            self.build(state);
        }
        let width = padded(padded(area)).width;
        let rows: usize = self.account.iter().map(|text| canvas.height(text, width, Wrap::Prose)).sum();
        let header = if self.proof.is_some() { top(area, (rows + 2).min(usize::from(area.height) / 2)) } else { area };
        let mut inside = padded(canvas.frame(header, &self.title, self.proof.is_none()));
        for text in &self.account {
            inside = below(inside, canvas.paragraph(inside, text, Wrap::Prose));
        }
        self.drawing.draw(canvas, below(area, header.height.into()), self.verdict.clone(), true);
    }

    fn command(&mut self, command: Command, state: &mut State) -> bool {
        let handled = self.drawing.command(command, &mut self.folding);
        if handled == Handled::Refolded {
            self.build(state);
        }
        handled != Handled::No
    }

    fn hints(&self, _: &State) -> Hints {
        use Command::*;
        vec![
            (UP_DOWN, "move"),
            (LEFT_RIGHT, "fold"),
            (&[Accept], "zoom"),
            (&[Export], "export"),
            (&[Cancel], "close"),
            (&[BeforeAfter], "before/after"),
        ]
    }

    fn tip(&self, state: &State) -> Option<Rich> {
        let (name, schema) = order_schemas(state.workspace.system().rules)
            .find(|(name, _)| self.drawing.selected().is_some_and(|node| node.rule == *name))?;
        Some(rich![Rich::scoped(name, "label"), "  ", schema])
    }

    fn refresh(&mut self, old: Stamp, state: &mut State) -> bool {
        self.build(state);
        old.same_term(state.stamp())
    }

    fn click(&mut self, position: Position, _: &mut State) {
        self.drawing.click(position);
    }

    fn find(&mut self, needle: &str, _: &State) -> Searched {
        self.drawing.find(needle)
    }

    fn exportable(&self, _: &State) -> Option<Exportable> {
        self.types.clone().map(|(left, right)| Exportable::Order(left, right))
    }
}
