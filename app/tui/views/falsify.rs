//! The search for counterexamples, with each one a key away from the explorer.

use ratatui::layout::{Position, Rect};

use crate::explain::findings::program;
use crate::explore::falsify::{Report, TRIES, falsify};
use crate::syntax::layout::Wrap;
use crate::syntax::rich::counted;
use crate::syntax::{Rich, Source, rich};
use crate::tui::commands::Command;
use crate::tui::state::{Request, Stamp, State};
use crate::tui::task::{Progress, Task};
use crate::tui::views::{Hints, UP_DOWN, View};
use crate::tui::widgets::canvas::{Canvas, below, row, top};
use crate::tui::widgets::cursor::{Cursor, pointer};
use crate::tui::widgets::scroller::{Paragraph, Scroller};

pub struct FalsifyView {
    seed: u64,
    task: Option<Task<Report>>,
    report: Option<Report>,
    cursor: Cursor,
}

impl FalsifyView {
    pub fn new(state: &State) -> FalsifyView {
        FalsifyView::seeded(0, state)
    }

    fn seeded(seed: u64, state: &State) -> FalsifyView {
        let system = state.workspace.system();
        let task = state.spawn(("Testing the claims", "term"), move |budget| falsify(system, seed, TRIES, budget));
        FalsifyView { seed, task, report: None, cursor: Cursor::default() }
    }

    fn claims(&self) -> usize {
        self.report.as_ref().map_or(0, |report| report.findings.len())
    }

    fn program(&self) -> Option<Vec<Rich>> {
        let report = self.report.as_ref()?;
        let (term, evidence) = report.findings.get(self.cursor.selected)?.counterexample.as_ref()?;
        Some(program(term, evidence, &report.context, report.system))
    }
}

impl View for FalsifyView {
    fn name(&self) -> &'static str {
        "falsify"
    }

    fn draw(&mut self, canvas: &mut Canvas<'_>, area: Rect, _: &State) {
        let inside = canvas.frame(
            top(area, 6),
            format!("The paper's claims on random typable terms of λCA, seed {}", self.seed),
            true,
        );
        let Some(report) = &self.report else { return };
        for (line, index) in self.cursor.window(inside, 1, report.findings.len()).enumerate() {
            let (finding, selected) = (&report.findings[index], index == self.cursor.selected);
            let outcome = match &finding.counterexample {
                Some((term, _)) => {
                    Rich::scoped(format!("✗ a counterexample of {}", counted(term.size() as usize, "node")), "error")
                }
                None => format!("no counterexample in {}", counted(finding.tried, "term")).into(),
            };
            canvas.line(
                row(inside, line),
                rich![pointer(selected), Rich::scoped(finding.claim.id(), "label").padded(20), outcome],
            );
            canvas.select(row(inside, line), selected);
        }
        let lines =
            self.program().unwrap_or_default().into_iter().map(|line| Paragraph::labelled("", line, Wrap::Prose));
        Scroller::new(lines.collect()).draw(canvas, below(area, 6), "Counterexample", false);
    }

    fn command(&mut self, command: Command, state: &mut State) -> bool {
        match (command, self.program(), &self.report) {
            (Command::Accept, Some(lines), Some(report)) => {
                let name = format!("{}.lca", report.findings[self.cursor.selected].claim.id());
                state.requests.push(Request::VisitText(Source::new(&name, &Rich::join(lines, "\n").text)));
            }
            (Command::Normalise, ..) => *self = FalsifyView::seeded(self.seed + 1, state),
            _ => return self.cursor.travel(command, self.claims()),
        }
        true
    }

    fn hints(&self, _: &State) -> Hints {
        use Command::*;
        vec![
            (UP_DOWN, "pick"),
            (&[Accept], "explore it"),
            (&[Normalise], "next seed"),
            (&[SwitchRules], "rules"),
            (&[Cancel], "close"),
        ]
    }

    fn refresh(&mut self, old: Stamp, state: &mut State) -> bool {
        if old.reading != state.reading {
            *self = FalsifyView::seeded(self.seed, state);
        }
        true
    }

    fn poll(&mut self, _: &mut State) {
        self.report = Task::finish(&mut self.task).or(self.report.take());
    }

    fn progress(&self) -> Option<&Progress> {
        Task::progress(&self.task)
    }

    fn click(&mut self, position: Position, state: &mut State) {
        if self.cursor.click(position, self.claims()) == Some(true) {
            self.command(Command::Accept, state);
        }
    }
}
