//! The help: the main keys, then every command and sign.

use super::{row, section};
use crate::syntax::{Rich, rich};
use crate::tui::commands::{COMMANDS, Command};
use crate::tui::state::State;
use crate::tui::widgets::scroller::Paragraph;

#[rustfmt::skip]
const MAIN: [(Command, &str); 18] = [
    (Command::Accept, "reduce"), (Command::Compare, "compare paths"), (Command::Input, "type a term"),
    (Command::Back, "back"), (Command::Graph, "graph"), (Command::Open, "open"),
    (Command::Forward, "forward"), (Command::Derivation, "derivation"), (Command::Export, "export"),
    (Command::Normalise, "normalise"), (Command::Why, "why this type"), (Command::Fold, "fold names"),
    (Command::NextPane, "next pane"), (Command::Abstraction, "abstraction"), (Command::Palette, "any command"),
    (Command::NextTerm, "next term"), (Command::SwitchRules, "switch rules"), (Command::Quit, "quit"),
];

#[rustfmt::skip]
const PROGRAMS: [(Command, &str); 6] = [
    (Command::Contents, "pick a term"), (Command::Skip, "coarser steps"), (Command::Fork, "two strategies"),
    (Command::NormalisePart, "reduce a part"), (Command::Zoom, "zoom a pane"), (Command::Weights, "weights"),
];

#[rustfmt::skip]
const PRACTICE: [(Command, &str); 12] = [
    (Command::Down, "pick a redex"), (Command::NextTerm, "next task"), (Command::RuleTables, "the rules"),
    (Command::Accept, "answer"), (Command::Contents, "pick a task"), (Command::Derivation, "derivation"),
    (Command::Hint, "hint"), (Command::Back, "back"), (Command::Export, "export answers"),
    (Command::Normalise, "no redex"), (Command::Delete, "delete a step"), (Command::Practice, "leave practice"),
];

pub fn write(state: &State) -> Vec<Paragraph> {
    let mut page: Vec<Paragraph> = Vec::new();
    let main = |&(command, action): &(Command, &str)| {
        rich!["  ", state.key(command).spell(state.settings.alphabet()).padded(6), Rich::from(action).padded(16)]
    };
    let tables: &[(&str, &[(Command, &str)])] = match state.workspace.practice {
        true => &[("In practice", &PRACTICE)],
        false => &[("The main keys", &MAIN), ("On a long program", &PROGRAMS)],
    };
    for (title, keys) in tables {
        section(&mut page, title);
        page.extend(keys.chunks(3).map(|keys| Paragraph::prose(Rich::join(keys.iter().map(main), ""))));
    }
    page.push(Paragraph::prose(rich![
        "  A count repeats a key: 10",
        state.key(Command::Back),
        " goes back ten steps."
    ]));
    for group in COMMANDS.chunk_by(|a, b| a.group == b.group) {
        section(&mut page, group[0].group);
        for entry in group {
            let keys: Vec<String> = state.keymap.labels(entry.command).collect();
            page.push(row(
                &if keys.is_empty() { state.keymap.label(entry.command) } else { keys.join(" ") },
                entry.help,
            ));
        }
    }
    section(&mut page, "Signs");
    page.extend([
        row("≡ ≺ ✗ ✓", "The type stays the same, grows stronger, is lost, or is regained"),
        row("●", "In Paths, the current point; in Derivation, the selected redex"),
        row("■ ◆", "A normal form; the marked point"),
        row("= 2", "The same term as step 2 of another branch"),
        row("snd…", "A part of the definition snd, in short; snd … is snd applied"),
        row("2 of 4", "The second of four equal redexes"),
        row("+3 ▸", "Three more steps that passed by themselves; in Paths, Right opens them"),
        row("∅", "A step that the rules in force lack"),
    ]);
    page
}
