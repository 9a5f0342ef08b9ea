//! The abstraction diagram: the paper's Figure 1 for the current term.

mod fp_stepper;

use ratatui::layout::{Constraint, Layout, Position, Rect};

use crate::calculus::typing::Typer;
use crate::calculus::{Calculus, System, Term};
use crate::explore::abstraction::Diagram;
use crate::export::diagram::{self, COLUMNS, CORNERS};
use crate::export::document::Author;
use crate::export::proof_tree::{ProofTree, derive_within, typing_text};
use crate::export::{Document, Format, render};
use crate::syntax::layout::Wrap;
use crate::syntax::{Alphabet, Printer, Rich, Source, rich};
use crate::tui::commands::Command;
use crate::tui::exportable::Exportable;
use crate::tui::state::{Request, Stamp, State};
use crate::tui::task::{Progress, Task};
use crate::tui::views::{Hints, View};
use crate::tui::widgets::canvas::{Canvas, below, cells, padded, row, top};
use crate::tui::widgets::cursor::Searched;
use crate::tui::widgets::scroller::{Paragraph, Scroller};
use fp_stepper::FpStepper;

/// How much of a corner's term, and of its derivation, the details give.
const DETAIL: usize = 1_200;
const JUDGEMENTS: usize = 200;

#[derive(Default)]
pub struct AbstractionView {
    task: Option<Task<Option<Diagram>>>,
    diagram: Option<Diagram>,
    /// A row and a column. Row 1 holds the squares, and rows 0 and 2 the corners.
    selected: (usize, usize),
    details: Scroller,
    areas: Vec<((usize, usize), Rect)>,
}

fn outline(tree: &ProofTree) -> impl Iterator<Item = Paragraph> {
    tree.nodes().take(JUDGEMENTS).map(|(depth, node)| {
        let rule = Rich::scoped(node.rule, if node.failed { "error" } else { "label" }).padded(4);
        let line = rich![
            Rich::dim("│ ".repeat(depth.min(12))),
            rule,
            node.judgement.clone(),
            if node.folded { "  ⋮" } else { "" }
        ];
        Paragraph::labelled(if depth == 0 { Rich::dim("derivation") } else { " ".into() }, line, Wrap::Prose)
    })
}

impl AbstractionView {
    pub fn new(state: &State) -> AbstractionView {
        let mut view = AbstractionView { selected: (1, 0), ..AbstractionView::default() };
        view.compute(state);
        view
    }

    fn compute(&mut self, state: &State) {
        let (term, context, system) =
            (state.exploration().term(), state.exploration().scope.context.clone(), state.workspace.system());
        (self.diagram, self.details) = Default::default();
        self.task =
            state.spawn(("Computing the diagram", "step"), move |budget| Diagram::of(&term, &context, system, budget));
    }

    /// The λCA or Additive term at the selected corner.
    fn corner(&self) -> Option<&Term> {
        let row = &self.diagram.as_ref()?.rows[self.selected.0 / 2];
        [&row.ca, &row.additive].get(self.selected.1)?.as_ref().ok()
    }

    fn describe(&mut self, state: &State) {
        let Some(found) = &self.diagram else { return };
        let ((line, column), context) = (self.selected, &state.exploration().scope.context);
        let labelled = |(label, text): (Rich, Rich)| Paragraph::labelled(Rich::dim(label), text, Wrap::Code);
        let mut printer = state.printer(DETAIL);
        let mut page: Vec<Paragraph> = match (line, column) {
            (1, 0) => diagram::left_square(&found.left, &printer).into_iter().map(labelled).collect(),
            (1, _) => diagram::right_square(found, &printer).into_iter().map(labelled).collect(),
            _ => vec![labelled(("term".into(), diagram::corner(found, line / 2, column, &mut printer)))],
        };
        if let Some(term) = self.corner().filter(|_| line != 1) {
            let (derivation, _) =
                derive_within(&mut Typer::new(state.workspace.system().rules, context), term, 20 * JUDGEMENTS as u64);
            let ty =
                derivation.typing.as_ref().map_err(|failure| rich!["none: ", state.explainer().failure(term, failure)]);
            page.push(labelled((
                "type".into(),
                ty.map_or_else(|why| why, |_| typing_text(&mut printer, &derivation.typing)),
            )));
            page.extend(outline(&ProofTree::of_derivation(
                &derivation,
                term,
                &state.printer(60).judging(context),
                JUDGEMENTS,
            )));
        } else if let (0 | 2, 2, Ok(translation)) = (line, column, &found.rows[line / 2].fp) {
            page.push(labelled(("type".into(), printer.fp_type(&translation.ty))));
            page.extend(outline(&ProofTree::of_fp(translation, &mut state.printer(60), JUDGEMENTS)));
        }
        self.details = Scroller::new(page);
    }

    fn open_corner(&self, state: &mut State) {
        let (Some(found), (line, column)) = (&self.diagram, self.selected) else { return };
        match (self.corner(), &found.rows[line / 2].fp) {
            _ if line == 1 => state.say("Select a corner to step through it."),
            _ if self.selected == (0, 0) && state.workspace.system().calculus == Calculus::Ca => {
                state.requests.push(Request::Close)
            }
            (Some(term), _) => {
                let system =
                    System { calculus: [Calculus::Ca, Calculus::Additive][column], ..state.workspace.system() };
                let mut document = Document::default();
                Author {
                    document: &mut document,
                    scope: &state.exploration().scope,
                    fold: false,
                    skip: state.settings.config.skip,
                }
                .items(system, true);
                let items: String = render(&document, Format::Text, Alphabet::Unicode);
                let text = format!(
                    "#calculus {}\n#rules {}\n#without {}\n{items}{}\n",
                    system.calculus.id(),
                    system.rules.id(),
                    system.without.label(),
                    Printer::plain().term(term).text
                );
                state.requests.push(Request::VisitText(Source::new(
                    &format!("{} of {}", CORNERS[line / 2][column], state.workspace.stem()),
                    &text,
                )));
            }
            (_, Ok(translation)) if column == 2 => state.push(FpStepper::new(&translation.term)),
            _ => state.say("This corner does not exist."),
        }
    }
}

impl View for AbstractionView {
    fn name(&self) -> &'static str {
        "diagram"
    }

    fn draw(&mut self, canvas: &mut Canvas<'_>, area: Rect, state: &State) {
        let Some(found) = &self.diagram else {
            canvas.frame(area, "Abstraction diagram", true);
            return;
        };
        let height = (usize::from(area.height) / 5).clamp(3, 7);
        let (fill, arrow) = (Constraint::Fill(1), Constraint::Length(if area.width < 100 { 5 } else { 9 }));
        let columns: [Rect; 5] = Layout::horizontal([fill, arrow, fill, arrow, fill]).areas(top(area, 2 * height + 3));
        self.areas.clear();
        for (line, column) in [0, 1].into_iter().flat_map(|line| (0..3).map(move |column| (line, column))) {
            let frame = top(below(columns[2 * column], line * (height + 3)), height);
            let title = rich![
                CORNERS[line][column],
                Rich::dim(format!("  {}", if frame.width < 32 && column == 2 { "F_p" } else { COLUMNS[column] }))
            ];
            let inside = padded(canvas.frame(frame, title, self.selected == (2 * line, column)));
            let text = diagram::corner(found, line, column, &mut state.printer(cells(inside)));
            canvas.paragraph(inside, &text, if text.text.starts_with("none:") { Wrap::Prose } else { Wrap::Code });
            self.areas.push(((2 * line, column), frame));
            if let Some(gap) =
                columns.get(2 * column + 1).map(|gap| below(*gap, line * (height + 3) + (height - 1) / 2))
            {
                canvas.centred(row(gap, 0), Rich::scoped(["σ", "[ ]"][column], "label"));
                canvas.centred(row(gap, 1), Rich::dim("─".repeat(usize::from(gap.width).saturating_sub(3)) + "▸"));
            }
        }
        for (column, order) in ["", "≲", "⪅"].into_iter().enumerate() {
            let between = top(below(columns[2 * column], height), 3);
            ["│", "│", "▾"]
                .into_iter()
                .enumerate()
                .for_each(|(line, glyph)| canvas.centred(row(between, line), Rich::dim(glyph)));
            canvas.line(
                crate::tui::widgets::canvas::after(row(between, 2), usize::from(between.width) / 2 + 2),
                Rich::dim(order),
            );
        }
        for (column, verdict) in diagram::verdicts(found).into_iter().enumerate() {
            let (left, right) = (columns[2 * column], columns[2 * column + 2]);
            let span = Rect {
                x: left.x + left.width / 2 + 1,
                width: (right.x + right.width / 2).saturating_sub(left.x + left.width / 2 + 2),
                ..left
            };
            let (square, selected) = (top(below(span, height), 3), self.selected == (1, column));
            let name = Rich::from([" left square ", " right square "][column]);
            canvas.centred(
                row(square, 0),
                if selected {
                    rich![Rich::scoped("▸", "lca.key"), name.over("lca.cursor"), " "]
                } else {
                    Rich::dim(name)
                },
            );
            canvas.centred(row(square, 1), verdict);
            self.areas.push(((1, column), square));
        }
        let title = match self.selected {
            (1, column) => ["σ(t) ≲ σ(t↓)", "[σ(t)] ⪅ [σ(t↓)]"][column],
            (line, column) => CORNERS[line / 2][column],
        };
        self.details.draw(canvas, below(area, 2 * height + 3), title, false);
    }

    fn command(&mut self, command: Command, state: &mut State) -> bool {
        let (line, column) = self.selected;
        let (line, column) = match command {
            Command::Up => (line.saturating_sub(1), column),
            Command::Down => ((line + 1).min(2), column),
            Command::Left => (line, column.saturating_sub(1)),
            Command::Right => (line, column + 1),
            Command::NextPane if column < if line == 1 { 1 } else { 2 } => (line, column + 1),
            Command::NextPane => ((line + 1) % 3, 0),
            Command::PreviousPane => column.checked_sub(1).map_or(((line + 2) % 3, 2), |column| (line, column)),
            Command::Accept => {
                self.open_corner(state);
                return true;
            }
            _ => return self.details.scroll(command),
        };
        self.selected = (line, column.min(if line == 1 { 1 } else { 2 }));
        self.describe(state);
        true
    }

    fn hints(&self, _: &State) -> Hints {
        use Command::*;
        let open = (self.selected.0 != 1).then_some((&[Accept][..], "open"));
        let rest: Hints = vec![
            (&[Step], "step"),
            (&[Back], "back"),
            (&[Cancel], "close"),
            (&[Export], "export"),
            (&[PageDown], "details"),
            (&[SwitchRules], "rules"),
        ];
        [(&[Up, Down, Left, Right][..], "select")].into_iter().chain(open).chain(rest).collect()
    }

    fn refresh(&mut self, old: Stamp, state: &mut State) -> bool {
        if old.same_term(state.stamp()) {
            self.describe(state)
        } else {
            self.compute(state)
        }
        state.workspace.system().calculus.is_typed()
    }

    fn poll(&mut self, state: &mut State) {
        if let Some(found) = Task::finish(&mut self.task) {
            self.diagram = found;
            self.describe(state);
        }
    }

    fn progress(&self) -> Option<&Progress> {
        Task::progress(&self.task)
    }

    fn click(&mut self, position: Position, state: &mut State) {
        let Some(&(place, _)) = self.areas.iter().find(|(_, area)| area.contains(position)) else { return };
        if std::mem::replace(&mut self.selected, place) == place {
            self.open_corner(state)
        } else {
            self.describe(state)
        }
    }

    fn scroll(&mut self, _: Position, command: Command, _: &mut State) {
        self.details.scroll(command);
    }

    fn find(&mut self, needle: &str, _: &State) -> Searched {
        self.details.find(needle)
    }

    fn exportable(&self, _: &State) -> Option<Exportable> {
        self.diagram.clone().map(|found| Exportable::Diagram(Box::new(found)))
    }
}
