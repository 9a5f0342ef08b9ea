//! What surrounds every view: the title bar, the message and the hint bar.

use ratatui::Frame;
use ratatui::layout::Rect;

use crate::explain::system_name;
use crate::syntax::layout::Wrap;
use crate::syntax::rich::grouped;
use crate::syntax::{Rich, rich};
use crate::tui::app::App;
use crate::tui::commands::Command;
use crate::tui::input_line::Question;
use crate::tui::state::{State, warning};
use crate::tui::views::{Hints, View};
use crate::tui::widgets::canvas::{Canvas, below, padded, split_bottom, top};

impl App {
    pub fn draw(&mut self, frame: &mut Frame<'_>) {
        self.review();
        self.compose(frame);
        self.painter.finish(frame.buffer_mut());
    }

    fn compose(&mut self, frame: &mut Frame<'_>) {
        let screen = frame.area();
        let (notice, at_start, visiting) =
            (self.notice(), self.at_start(), !self.shelf.is_empty() && self.views.is_empty());
        let mut canvas = Canvas { buffer: frame.buffer_mut(), painter: &mut self.painter };
        canvas.clear(screen);
        let (rest, hint_bar) = split_bottom(screen, usize::from(screen.height > 3));
        let title_rows = usize::from(screen.height > 2);
        title(&mut canvas, top(rest, title_rows), &self.state, at_start);
        // The bar's own colours go over those of its text, which were chosen for another background.
        canvas.fill(top(rest, title_rows), "ui.statusline");
        let view: &mut dyn View = self.views.last_mut().map_or(&mut self.panes, |view| view.as_mut());
        let text = notice.or_else(|| view.tip(&self.state)).unwrap_or_default();
        // Rows are kept free for a message, so that a short one moves nothing.
        let rows =
            canvas.height(&text, padded(screen).width, Wrap::Prose).clamp(if screen.width < 130 { 2 } else { 1 }, 4);
        let (body, message) = split_bottom(below(rest, title_rows), rows.min(usize::from(screen.height) / 5));
        view.draw(&mut canvas, body, &self.state);
        canvas.paragraph(padded(message), &text, Wrap::Prose);
        let Some(prompt) = &mut self.prompt else {
            let mut hints = view.hints(&self.state);
            hints.splice(..0, visiting.then_some((&[Command::Cancel][..], "return")));
            return draw_hints(&mut canvas, padded(hint_bar), hints, &self.state);
        };
        let keys: &[(&str, &str)] = match prompt.question {
            Question::Overwrite(..) => &[("y", "overwrite"), ("n", "choose another name"), ("Esc", "cancel")],
            Question::Open | Question::Palette => {
                &[("↑↓", "pick"), ("Tab", "complete"), ("⏎", "accept"), ("Esc", "cancel")]
            }
            Question::Term => &[("⏎", "accept"), ("Tab", "complete"), ("↑↓", "history"), ("Esc", "cancel")],
            _ => &[("⏎", "accept"), ("Ctrl-U", "clear"), ("↑↓", "history"), ("Esc", "cancel")],
        };
        canvas.line(padded(hint_bar), Rich::join(keys.iter().map(|(key, action)| hint(key, action)), "  "));
        if let Some(position) = prompt.draw(&mut canvas, rest) {
            frame.set_cursor_position(position);
        }
    }

    /// What must be said before any advice.
    fn notice(&self) -> Option<Rich> {
        let progress = self.progress().map(|progress| {
            rich![Rich::scoped(progress.text(), "info"), "  ", self.state.key(Command::Cancel), " stops"]
        });
        let broken = self.storage.broken.clone().map(warning);
        let unsaved = self.storage.unsaved.as_ref().filter(|_| !self.storage.warned);
        let unsaved = unsaved.map(|reason| warning(format!("The work is not being saved: {reason}.")));
        let parts: Vec<Rich> = [progress, self.state.message.clone(), broken, unsaved].into_iter().flatten().collect();
        (!parts.is_empty()).then(|| Rich::join(parts, "  "))
    }
}

fn title(canvas: &mut Canvas<'_>, bar: Rect, state: &State, at_start: bool) {
    let (bar, workspace) = (padded(bar), &state.workspace);
    if at_start {
        let rest = canvas.right(bar, Rich::dim(env!("CARGO_PKG_VERSION")));
        canvas.line(rest, rich![Rich::scoped("lca", "markup.heading"), "  a stepper and proof explorer for λCA"]);
        return;
    }
    let system = Rich::scoped(system_name(workspace.system()), "label");
    let step = format!("step {}", grouped(state.history()[state.exploration().position].depth));
    let gap = (usize::from(bar.width).saturating_sub(canvas.width(&system)) / 2).saturating_sub(step.len()).max(2);
    let rest = canvas.right(bar, rich![system, " ".repeat(gap), step]);
    let position = format!("  {}/{}", workspace.current + 1, workspace.explorations.len());
    canvas.judgement(rest, &Rich::scoped(workspace.title(), "markup.heading"), &position.into());
}

fn hint(key: &str, action: &str) -> Rich {
    rich![Rich::scoped(key, "lca.key"), " ", action]
}

/// As many of the view's hints as fit; help and quit always do.
fn draw_hints(canvas: &mut Canvas<'_>, bar: Rect, hints: Hints, state: &State) {
    let shown = |(commands, action): (&[Command], &str)| {
        let keys: Vec<String> = commands.iter().map(|&command| state.keymap.label(command)).collect();
        let arrows =
            keys.iter().all(|key| !key.is_ascii()) && state.settings.alphabet() == crate::syntax::Alphabet::Unicode;
        hint(&keys.join(if arrows { "" } else { " " }), action)
    };
    let always = [(&[Command::Help][..], "help"), (&[Command::Quit][..], "quit")].map(shown);
    let mut room =
        usize::from(bar.width).saturating_sub(always.iter().map(|hint| canvas.width(hint) + 2).sum::<usize>() - 2);
    let fitting = hints
        .into_iter()
        .map(shown)
        .filter(|hint| room.checked_sub(canvas.width(hint) + 2).map(|left| room = left).is_some());
    let line = Rich::join(fitting.chain(always), "  ");
    canvas.line(bar, line);
}
