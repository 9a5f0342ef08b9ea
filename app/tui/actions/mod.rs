//! What each command does when the screen on top does not take it, and what is done with each answer.

mod export;
mod history;
pub mod parameters;
pub mod practice;
pub mod program;
pub mod workspace;

use workspace::named_calculus;

use crate::calculus::{Calculus, RuleSet, Rules, System};
use crate::explain;
use crate::syntax::{Rich, rich};
use crate::tui::commands::Command;
use crate::tui::question::Question;
use crate::tui::screens::Screens;
use crate::tui::state::{Request, State};
use crate::tui::views::abstraction::AbstractionView;
use crate::tui::views::compare::{self, Compare};
use crate::tui::views::falsify::FalsifyView;
use crate::tui::views::graph::GraphView;
use crate::tui::views::start::Start;
use crate::tui::views::systems::SystemsView;
use crate::tui::views::{View, contents, derivation, forks, order, overlaps, text};
use crate::tui::widgets::cursor::Searched;

/// `argument` is what followed the command's name in the palette.
pub fn run(state: &mut State, screens: &mut Screens, command: Command, argument: &str) {
    use Command::*;
    let (count, current) = (state.workspace.explorations.len(), state.workspace.current);
    let mut ask = |state: &mut State, question: Question| match argument {
        "" => state.ask(question, ""),
        _ => answer(state, screens, question, argument.into()),
    };
    match command {
        Input => ask(state, Question::Term),
        Open => ask(state, Question::Open),
        Search => ask(state, Question::Search),
        Start => {
            while screens.close() {}
            state.push(self::Start::new(state));
        }
        Falsify => state.push(FalsifyView::new(state)),
        _ if screens.at_start() => {}
        NextTerm | PreviousTerm if count == 1 => state.say("There is only this one term."),
        NextTerm | PreviousTerm => match history::count(argument) {
            Ok(by) => {
                state.workspace.current =
                    (current + if command == NextTerm { by % count } else { count - by % count }) % count
            }
            Err(reason) => state.warn(reason),
        },
        Hint => state.say(rich!["Hints are for practice, which ", state.key(Practice), " starts."]),
        Contents => state.push(contents::Contents::new(state)),
        Parameter | Lower | Raise | Set => parameters::run(state, command, argument),
        Forks => state.push(forks::ForksView::new(state)),
        Overlaps => state.push(overlaps::OverlapsView::new(state)),
        Without if argument.is_empty() => state.ask(Question::Palette, "without "),
        Without => match RuleSet::parse(argument) {
            Ok(rules) => workspace::switch_off(state, rules),
            Err(reason) => state.ask_again(Question::Palette, &format!("without {argument}"), reason),
        },
        Weights => state.push(text::weights(state)),
        Save | Export | Name | Note => {
            let point = screens.point().unwrap_or(state.exploration().position);
            let (question, text) = match command {
                Name => (Question::Name(point), state.history()[point].name.clone()),
                Note => (Question::Note(point), state.history()[point].note.clone()),
                Save => (Question::Save, String::new()),
                _ => (Question::Export(screens.exportables(state)), String::new()),
            };
            if argument.is_empty() {
                state.ask(question, &text)
            } else {
                answer(state, screens, question, argument.into())
            }
        }
        Copy => export::copy(state, screens),
        Source => state.push(text::source(state)),
        SwitchRules if argument == Rules::EVERY => open_view(state, screens, command, argument),
        SwitchRules => workspace::switch_rules(state, argument),
        Calculus if argument.is_empty() => state.ask(Question::Palette, "calculus "),
        Calculus => workspace::visit_calculus(state, argument),
        Compare | Fork | Versus | Graph | Derivation | BeforeAfter | Why | Watch | Abstraction => {
            open_view(state, screens, command, argument)
        }
        _ => history::run(state, screens, command, argument),
    }
}

fn open_view(state: &mut State, screens: &Screens, command: Command, argument: &str) {
    let System { calculus, rules, .. } = state.workspace.system();
    let view: Result<Box<dyn View>, Rich> = match command {
        Command::Fork => return compare::fork(state),
        Command::Versus => {
            let default = if calculus == Calculus::Alg { Calculus::Ca } else { Calculus::Alg };
            return match if argument.is_empty() { Ok(default) } else { named_calculus(argument) } {
                Ok(other) => compare::versus(state, other),
                Err(reason) => state.warn(reason),
            };
        }
        Command::Compare => Compare::with_other_path(state).map(|view| Box::new(view) as _),
        Command::Graph => Ok(Box::new(GraphView::new(state))),
        _ if !calculus.is_typed() => Err(format!("{}.", explain::untyped_calculus(calculus)).into()),
        Command::SwitchRules => Ok(Box::new(SystemsView::new(state))),
        Command::Watch => Ok(Box::new(text::watch(state))),
        Command::Abstraction if !rules.has_abstraction() => Err(format!("{}.", explain::no_abstraction(rules)).into()),
        Command::Abstraction => Ok(Box::new(AbstractionView::new(state))),
        Command::Why => order::explain(state, screens.point(), screens.selected()),
        _ => Ok(Box::new(derivation::DerivationView::new(
            state,
            screens.selected().cloned(),
            command == Command::BeforeAfter,
        ))),
    };
    match view {
        Ok(view) => state.requests.push(Request::Push(view)),
        Err(reason) => state.say(reason),
    }
}

pub fn answer(state: &mut State, screens: &mut Screens, question: Question, text: String) {
    let history = &mut state.workspace.exploration_mut().history;
    match question {
        Question::Name(point) => (history[point].name, state.edits) = (text, state.edits + 1),
        Question::Note(point) => (history[point].note, state.edits) = (text, state.edits + 1),
        _ if text.is_empty() => {}
        Question::Search => match screens.top().find(&text, state) {
            Searched::Found => {}
            Searched::Nothing => state.say(format!("No match for `{text}` here.")),
            Searched::Paused => state.say(format!("No match for `{text}` up to here. Search again to go on.")),
        },
        Question::Palette => {
            let (name, argument) = text.split_once(' ').unwrap_or((&text, ""));
            match Command::named(name) {
                Some(command) => state.request(Request::Run(command, argument.trim().into())),
                None => state.ask_again(question, &text, format!("There is no command `{name}`.")),
            }
        }
        Question::Value(name) => parameters::take(state, name, &text),
        Question::Term => workspace::add_term(state, screens.at_start(), text),
        Question::Step => practice::answers::step(state, text),
        Question::Type => practice::answers::ty(state, text),
        Question::Answers => practice::sheet::export_to(state, text),
        Question::Open if text.ends_with(std::path::is_separator) => state.ask(question, &text),
        Question::Open => workspace::open(state, text),
        Question::Export(_) | Question::Save => export::write_to(state, question, text),
        Question::Overwrite(question, name, path) if text == "y" => match *question {
            Question::Answers => practice::sheet::export(state, name, path),
            question => export::write(state, question, name, path),
        },
        Question::Overwrite(question, name, _) => state.ask(*question, &name),
    }
}
