//! What surrounds every view: the title bar, the message and the hint bar.

use ratatui::layout::{Position, Rect};

use crate::explain::system_name;
use crate::syntax::layout::Wrap;
use crate::syntax::rich::grouped;
use crate::syntax::{Rich, rich};
use crate::tui::commands::Command;
use crate::tui::input_line::InputLine;
use crate::tui::screens::Screens;
use crate::tui::state::State;
use crate::tui::views::Hints;
use crate::tui::widgets::canvas::{Canvas, below, padded, split_bottom, top};
use crate::tui::widgets::slider;

pub struct Chrome {
    /// What must be said before any advice.
    pub notices: Vec<Rich>,
    /// Whether Esc returns to other work.
    pub visiting: bool,
}

impl Chrome {
    /// Draws the whole screen, and returns where the terminal's cursor goes.
    pub fn draw(
        self,
        canvas: &mut Canvas<'_>,
        screens: &mut Screens,
        line: &mut InputLine,
        state: &State,
    ) -> Option<Position> {
        let screen = canvas.buffer.area;
        canvas.clear(screen);
        let (rest, hint_bar) = split_bottom(screen, usize::from(screen.height > 3));
        let title_rows = usize::from(screen.height > 2);
        title(canvas, top(rest, title_rows), state, screens.at_start());
        // The bar's own colours go over those of its text, which were chosen for another background.
        canvas.fill(top(rest, title_rows), "ui.statusline");
        let has_slider = state.parameter().is_some() && !screens.at_start();
        let (returns, view) = (self.visiting && screens.view().is_none(), screens.top());
        let text =
            if self.notices.is_empty() { view.tip(state).unwrap_or_default() } else { Rich::join(self.notices, "  ") };
        // Rows are kept free for a message, so that a short one moves nothing.
        let rows =
            canvas.height(&text, padded(screen).width, Wrap::Prose).clamp(if screen.width < 130 { 2 } else { 1 }, 4);
        let above_line = split_bottom(below(rest, title_rows), line.room(canvas, rest, state)).0;
        let (body, message) = split_bottom(above_line, rows.min(usize::from(screen.height) / 5));
        let (body, sliding) = split_bottom(body, usize::from(has_slider && body.height > 4));
        view.draw(canvas, body, state);
        slider::draw(canvas, padded(sliding), state);
        canvas.paragraph(padded(message), &text, Wrap::Prose);
        match line.question() {
            Some(question) => {
                let hints = question.hints().iter().map(|(key, action)| hint(key, action));
                canvas.line(padded(hint_bar), Rich::join(hints, "  "));
            }
            None => {
                let mut hints = view.hints(state);
                hints.splice(..0, returns.then_some((&[Command::Cancel][..], "return")));
                draw_hints(canvas, padded(hint_bar), hints, state);
            }
        }
        line.draw(canvas, rest, state)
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
    let skip = Some(state.skip()).filter(|rules| !rules.is_empty()).map(|rules| format!("skips {} · ", rules.label()));
    let skip = skip.or(workspace.practice.then(|| "practice · ".into()));
    let step =
        format!("{}step {}", skip.unwrap_or_default(), grouped(state.history()[state.exploration().position].depth));
    let gap =
        (usize::from(bar.width).saturating_sub(canvas.width(&system)) / 2).saturating_sub(step.chars().count()).max(2);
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
    let mut fits = |hint: &Rich| room.checked_sub(canvas.width(hint) + 2).map(|left| room = left).is_some();
    // The way out is given room first.
    let way_out = hints.iter().position(|hint| hint.0 == [Command::Cancel]).filter(|&index| fits(&shown(hints[index])));
    let fitting =
        hints.into_iter().map(shown).enumerate().filter(|(index, hint)| Some(*index) == way_out || fits(hint));
    let fitting = fitting.map(|(_, hint)| hint);
    let line = Rich::join(fitting.chain(always), "  ");
    canvas.line(bar, line);
}
