//! What the input line offers and says while it is being typed.

use crate::calculus::{Calculus, RuleSet, Rules, Sorting};
use crate::explain::Explainer;
use crate::explore::definitions;
use crate::explore::history::ROOT;
use crate::settings::theme;
use crate::store::examples::EXAMPLES;
use crate::store::files;
use crate::store::saved;
use crate::syntax::diagnostic::with_code;
use crate::syntax::rich::counted;
use crate::syntax::{Entry, Reader, Rich, Source, is_name_char, rich};
use crate::tui::actions::parameters;
use crate::tui::actions::practice::sheet::OFF;
use crate::tui::commands::{self, COMMANDS, Command};
use crate::tui::question::Question;
use crate::tui::state::State;

pub struct Candidate {
    /// Replaces the line from `start` to the cursor.
    pub text: String,
    pub start: usize,
    pub detail: Rich,
}

#[derive(Default)]
pub struct Review {
    /// In place of the question's own.
    pub title: Option<Rich>,
    /// The answer that Enter gives on an empty line.
    pub default: String,
    pub feedback: Rich,
    /// The part of the line that the feedback is about.
    pub wrong: Option<std::ops::Range<usize>>,
    /// The whole line as the feedback would have it.
    pub corrected: Option<String>,
    pub candidates: Vec<Candidate>,
}

/// A longer line is not read on each key.
pub const LIVE: usize = 20_000;

const SKIPS: [(&str, &str); 4] = [
    ("E,F,A,T,B2", "Stop only at B1"),
    ("E,F,A,T", "Stop only at B1 and B2"),
    ("E,F", "Let scalars and sums tidy themselves"),
    ("none", "Take each step singly"),
];

const WITHOUT: [(&str, &str); 3] =
    [("none", "Switch every rule on"), ("F", "A whole group"), ("F2,E6", "Or any list of rules")];

pub fn candidate(start: usize, text: &str, detail: impl Into<Rich>) -> Candidate {
    Candidate { text: text.into(), start, detail: detail.into() }
}

/// `before` is the text up to the cursor. With `scratch`, a term is read on its own, and not in the workspace's scope.
pub fn review(question: &Question, text: &str, before: &str, scratch: bool, state: &State) -> Review {
    let mut review = Review::default();
    let stem = state.workspace.stem();
    match question {
        Question::Term => {
            let reader = if scratch { state.settings.opener().reader() } else { state.workspace.reader.clone() };
            review.candidates = names(&reader, before);
            review.feedback = Rich::dim(r"A term, `def n = t` or `assume x : U`. Write \x:U. t, /\X. t and ->.");
            read_term(&mut review, reader, text, &|reader, entries| typing(reader, entries, state));
        }
        Question::Step => super::exercise::step(&mut review, text, before, state),
        Question::Type => super::exercise::ty(&mut review, text, before, state),
        Question::Answers => {
            review.default = format!("{stem}-answers.txt");
            review.feedback = Rich::dim("One text trace of every task, for `lca verify` and `lca mark`.");
        }
        Question::Value(name) => {
            review.feedback = match parameters::read(state, name.clone(), text) {
                Err(reason) if !text.trim().is_empty() && text.len() < LIVE => reason.into(),
                _ => Rich::dim("A number, such as 0.9, 1/3 or √2."),
            }
        }
        Question::Open => {
            let examples = EXAMPLES.iter().filter(|example| example.name.starts_with(before));
            review.candidates = paths(before);
            review.candidates.extend(examples.map(|example| candidate(0, example.name, Rich::dim(example.summary()))));
        }
        Question::Export(exportables) => {
            let name = exportables[0].name();
            review.default = if name == "path" { format!("{stem}.txt") } else { format!("{stem}-{name}.txt") };
            let next = exportables
                .get(1)
                .map(|next| rich!["   ", Rich::scoped("Tab", "lca.key"), format!(" the {}", next.name())]);
            let more = match name {
                "graph" => " .dot",
                "diagram" => "",
                _ => " .v",
            };
            review.feedback = rich![
                Rich::dim(format!("As .txt .md .html .tex .frag.tex .beamer.tex .json{more}")),
                next.unwrap_or_default()
            ];
        }
        Question::Save => {
            review.default = format!("{stem}.{}", saved::EXTENSION);
            review.feedback = Rich::dim("The source, every path, names and notes. `lca FILE` reopens it.");
        }
        Question::Palette => {
            review.candidates = commands(before, state);
        }
        Question::Overwrite(_, _, path) => {
            let keys = ["y", "n"].map(|key| Rich::scoped(key, "lca.key"));
            review.feedback = rich![format!("{} exists. Overwrite it? ", files::shown(path)), Rich::join(keys, "/")];
        }
        Question::Search | Question::Name(_) | Question::Note(_) => {}
    }
    review
}

/// Says what is wrong with what has been typed, where, and how it is mended; or else what `describe` says.
pub fn read_term(review: &mut Review, mut reader: Reader, text: &str, describe: &dyn Fn(&Reader, &[Entry]) -> Rich) {
    if text.trim().is_empty() || text.len() > LIVE {
        return;
    }
    let (source, known) = (Source::new("", text), reader.written.len());
    let mut reading = reader.read(&source.text);
    if reading.errors.is_empty() {
        reading.errors = definitions::misstatements(&reader, known);
    }
    let mending = reading.errors.iter().take(1).chain(&reading.warnings).find(|found| found.correction.is_some());
    review.corrected = mending.and_then(|found| found.correction.as_ref()).map(|change| change.apply(&source.text));
    let Some(found) = mending.or(reading.errors.first()).or(reading.warnings.first()) else {
        review.feedback = describe(&reader, &reading.entries);
        return;
    };
    let ((line, column), scope) =
        (source.position(found.span.start), if reading.errors.is_empty() { "warning" } else { "error" });
    let key = review.corrected.as_ref().map(|_| rich![Rich::scoped(super::CORRECT, "lca.key"), " corrects  "]);
    review.feedback =
        rich![key.unwrap_or_default(), Rich::scoped(format!("{line}:{column} "), scope), with_code(&found.summary())];
    review.wrong = (*source.text == *text).then(|| found.span.clone());
}

fn typing(reader: &Reader, entries: &[Entry], state: &State) -> Rich {
    let (count, Some(entry)) = (entries.len(), entries.last()) else {
        return Rich::dim("Enter adds this to the scope.");
    };
    let explainer = Explainer { scope: &entry.scope, rules: reader.system.rules, fold: state.fold };
    let typing = match reader.system.type_of(&entry.term, &entry.scope.context) {
        Some(Ok(ty)) => rich![Rich::dim("type  "), explainer.printer().ty(&ty)],
        Some(Err(failure)) => rich![Rich::scoped("no type", "warning"), ": ", explainer.cause(&entry.term, &failure)],
        None => explainer.printer().term(&entry.term),
    };
    if count > 1 { rich![Rich::dim(format!("{}; the last has ", counted(count, "term"))), typing] } else { typing }
}

pub fn names(reader: &Reader, before: &str) -> Vec<Candidate> {
    let start = before.trim_end_matches(is_name_char).len();
    let (word, scope) = (&before[start..], &reader.scope);
    let types = scope.types.in_order().into_iter().map(|definition| &definition.name);
    let known = scope.term_names().into_iter().chain(types).map(|name| name.as_str());
    let matching: Vec<&str> = known.filter(|name| !word.is_empty() && name.starts_with(word)).collect();
    matching.iter().filter(|_| !matching.contains(&word)).take(5).map(|name| candidate(start, name, "")).collect()
}

fn paths(before: &str) -> Vec<Candidate> {
    let start = before.rfind(std::path::is_separator).map_or(0, |separator| separator + 1);
    let folder = if start == 0 { ".".into() } else { files::typed_path(&before[..start]) };
    let entry = |entry: std::fs::DirEntry| {
        let name = entry.file_name().into_string().ok().filter(|name| !name.contains(char::is_control))?;
        let name = Some(name)
            .filter(|name| name.starts_with(&before[start..]) && (!name.starts_with('.') || start < before.len()))?;
        match () {
            () if name.ends_with(".lca") || name.ends_with(".lcx") => Some(candidate(start, &name, "")),
            () if !before.is_empty() && entry.path().is_dir() => Some(candidate(start, &format!("{name}/"), "")),
            () => None,
        }
    };
    let mut found: Vec<Candidate> =
        folder.read_dir().into_iter().flatten().flatten().take(5_000).filter_map(entry).collect();
    found.arrange_by(|a, b| a.text.cmp(&b.text));
    found
}

fn commands(before: &str, state: &State) -> Vec<Candidate> {
    let Some((name, argument)) = before.split_once(' ') else {
        let word = before.to_lowercase().replace("lize", "lise");
        let rank = |entry: &commands::Entry| {
            let tests = [
                entry.name == word,
                entry.name.starts_with(&word),
                entry.name.contains(&word),
                entry.help.to_lowercase().contains(&word),
            ];
            tests.iter().position(|&found| found)
        };
        let mut found: Vec<(usize, &commands::Entry)> =
            COMMANDS.iter().filter_map(|entry| Some((rank(entry)?, entry))).collect();
        found.arrange_by_key(|(rank, _)| *rank);
        let described = |(_, entry): (usize, &commands::Entry)| {
            let key = Rich::scoped(state.keymap.labels(entry.command).next().unwrap_or_default(), "lca.key");
            candidate(0, entry.name, rich![key.spell(state.settings.alphabet()).padded(7), " ", Rich::dim(entry.help)])
        };
        return found.into_iter().map(described).collect();
    };
    let values: Vec<(String, &str)> = match Command::named(name) {
        Some(Command::UntilRule) => {
            let rules = state.workspace.system().reductions().map(|rule| (rule.id().into(), rule.schema()));
            let definitions =
                state.exploration().scope.terms.in_order().into_iter().map(|found| (found.name.to_string(), ""));
            rules.chain(definitions).collect()
        }
        Some(Command::Skip) => SKIPS.map(|(rules, effect)| (rules.into(), effect)).into(),
        Some(Command::Part) => vec![("1".into(), "Reduce one copy"), ("1/2".into(), "Or type any amount")],
        Some(Command::Without) => WITHOUT.map(|(rules, effect)| (rules.into(), effect)).into(),
        Some(Command::Go) => {
            let history = state.history();
            history
                .subtree(ROOT)
                .filter(|&id| !history[id].name.is_empty())
                .map(|id| (history[id].name.clone(), history[id].note.as_str()))
                .collect()
        }
        Some(Command::Calculus | Command::Versus) => {
            Calculus::ALL.map(|calculus| (calculus.id().into(), calculus.name())).into()
        }
        Some(Command::SwitchRules) => {
            let each = Rules::ALL.map(|rules| (rules.id().into(), rules.summary()));
            each.into_iter().chain([(Rules::EVERY.into(), "The path's types under all five, side by side")]).collect()
        }
        Some(Command::Practice) if state.workspace.practice => {
            vec![(OFF.into(), "Leave practice, and show the results")]
        }
        Some(Command::Theme) => {
            theme::names(state.settings.theme_folder().as_deref()).into_iter().map(|name| (name, "")).collect()
        }
        _ => Vec::new(),
    };
    let mut matching: Vec<&(String, &str)> =
        values.iter().filter(|(value, _)| value.to_lowercase().starts_with(&argument.to_lowercase())).collect();
    // What is typed is taken as it stands when it is whole, as a list of rules or a number may be.
    let whole = match Command::named(name) {
        Some(Command::Part) => !argument.is_empty(),
        Some(Command::Skip | Command::Without) => !argument.is_empty() && RuleSet::parse(argument).is_ok(),
        command => command == Some(Command::Go) && argument.parse::<usize>().is_ok(),
    };
    matching.retain(|(value, _)| !whole || value.eq_ignore_ascii_case(argument));
    matching.arrange_by_key(|(value, _)| (value != argument, !value.eq_ignore_ascii_case(argument)));
    matching.into_iter().map(|(value, detail)| candidate(name.len() + 1, value, Rich::dim(*detail))).collect()
}
