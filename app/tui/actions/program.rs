//! The commands that leave the work alone.

use crate::settings::theme::{self, Theme};
use crate::syntax::Alphabet;
use crate::tui::commands::Command;
use crate::tui::question::Question;
use crate::tui::state::{Effect, Request, State};
use crate::tui::views::text;
use crate::tui::widgets::canvas::Painter;

pub fn run(state: &mut State, painter: &mut Painter, command: Command, argument: &str) {
    let config = &mut state.settings.config;
    match command {
        Command::Fold => {
            state.fold ^= true;
            state.say(if state.fold { "Definitions are folded." } else { "Definitions are unfolded." });
        }
        Command::Annotations => {
            state.annotations ^= true;
            state.say(if state.annotations {
                "The types of binders are shown."
            } else {
                "The types of binders are hidden."
            });
        }
        Command::Ascii => {
            config.alphabet = if config.alphabet == Alphabet::Ascii { Alphabet::Unicode } else { Alphabet::Ascii };
            *painter = Painter::new(painter.theme.clone(), config.alphabet);
        }
        Command::Mouse => {
            config.mouse ^= true;
            let on = config.mouse;
            state.request(Request::Effect(Effect::Mouse(on)));
            state.say(if on { "The mouse is on." } else { "The mouse is off: the terminal can select text." });
        }
        Command::Theme => switch_theme(state, painter, argument),
        Command::RuleTables => state.push(text::rules(state)),
        Command::Help => state.push(text::help(state)),
        Command::Palette => state.ask(Question::Palette, ""),
        Command::Redraw => state.request(Request::Effect(Effect::Redraw)),
        Command::Suspend => state.request(Request::Effect(Effect::Suspend)),
        _ => {}
    }
}

fn switch_theme(state: &mut State, painter: &mut Painter, argument: &str) {
    let names = theme::names(state.settings.theme_folder().as_deref());
    let next = names.iter().position(|name| *name == painter.theme.name).map_or(0, |index| (index + 1) % names.len());
    let (name, mut problems) = (if argument.is_empty() { &names[next] } else { argument }, Vec::new());
    match Theme::load(name, &state.settings, &mut problems) {
        Ok(theme) => {
            // Asking for a theme outweighs NO_COLOR.
            crossterm::style::force_color_output(true);
            *painter = Painter::new(theme, painter.alphabet);
            state.say(format!("Theme: {name}. {}", problems.join("; ")));
        }
        Err(reason) => {
            // So that the next switch goes past it.
            painter.theme.name = name.into();
            state.warn(reason);
        }
    }
}
