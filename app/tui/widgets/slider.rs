//! The row of a term's parameters: their values, and a slider for the one that is picked.

use ratatui::layout::Rect;

use crate::calculus::{Count, Scalar};
use crate::syntax::diagnostic::excerpt;
use crate::syntax::scalar_text::scalar_text;
use crate::syntax::{Rich, rich};
use crate::tui::actions::parameters::NOTCHES;
use crate::tui::commands::Command;
use crate::tui::state::State;
use crate::tui::widgets::canvas::Canvas;

/// The whole numbers on a track. A type changes where a floor does, so they are marked.
const SPAN: usize = 2;
/// More parameters than these are reached by picking.
const LISTED: usize = 8;

/// Nothing for a value that is negative or complex.
fn track(value: &Scalar) -> Option<Rich> {
    value.sign().filter(|sign| sign.is_ge())?;
    let (notches, notch) = (NOTCHES as usize, value.mul(&Scalar::whole(NOTCHES)).floor());
    let notch: usize = (notch < Count::from(1_000_000u32)).then(|| notch.try_into().ok())??;
    let first = notch.saturating_sub(1) / (SPAN * notches) * SPAN;
    let cells = (0..=SPAN * notches).map(|cell| match cell {
        _ if first * notches + cell == notch => Rich::scoped("●", "lca.key"),
        _ if cell % notches == 0 => Rich::dim("┼"),
        _ => Rich::dim("─"),
    });
    Some(rich![Rich::dim(format!("  {first} ")), Rich::join(cells, ""), Rich::dim(format!(" {}", first + SPAN))])
}

pub fn draw(canvas: &mut Canvas<'_>, area: Rect, state: &State) {
    let Some((picked, value)) = state.parameter() else { return };
    let given = |name: &str, value: Option<&Scalar>| {
        let value =
            value.map_or(Rich::dim("?"), |value| Rich::scoped(excerpt(&scalar_text(value)), "constant.numeric"));
        rich![Rich::toned(excerpt(name), crate::syntax::Tone::Term), " = ", value]
    };
    let own = given(picked.as_str(), value).padded(7);
    let others = state.exploration().parameters().filter(|(name, _)| *name != picked).take(LISTED);
    let others: Vec<Rich> = others.map(|(name, value)| rich!["   ", given(name.as_str(), value)]).collect();
    let next = if others.is_empty() { Rich::default() } else { rich!["  ", state.key(Command::Parameter), " next"] };
    let [lower, raise, set] = [Command::Lower, Command::Raise, Command::Set].map(|command| state.key(command));
    let (keys, others) = (rich![lower, " ", raise, " move  ", set, " type", next], Rich::join(others, ""));
    let keys = if state.workspace.practice { Rich::default() } else { keys };
    // Where room is short the keys give way, and then the track.
    let (whole, width) =
        (rich![own.clone(), value.and_then(track).unwrap_or_default(), others.clone()], usize::from(area.width));
    let rest = if canvas.width(&whole) + canvas.width(&keys) < width { canvas.right(area, keys) } else { area };
    canvas.line(rest, if canvas.width(&whole) <= width { whole } else { rich![own, others] });
}
