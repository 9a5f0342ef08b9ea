//! What the help, the rule tables, the source and the theorem watch say.

use crate::calculus::derivation::TypingRule;
use crate::calculus::{Calculus, Rule, Rules};
use crate::explore::history::ROOT;
use crate::export::findings::counterexamples;
use crate::syntax::explain::{order_schemas, system_name, typing_schema};
use crate::syntax::layout::Wrap;
use crate::syntax::rich::counted;
use crate::syntax::{Rich, rich};
use crate::tui::commands::{COMMANDS, Command};
use crate::tui::panes::redexes::schema;
use crate::tui::state::Context;
use crate::tui::widgets::scroller::{Page, Paragraph};

fn section(paragraphs: &mut Vec<Paragraph>, title: &str) {
    paragraphs.extend((!paragraphs.is_empty()).then(|| Paragraph::prose("")));
    paragraphs.push(Paragraph::heading(title));
}

fn row(label: &str, text: impl Into<Rich>) -> Paragraph {
    Paragraph::labelled(Rich::scoped(format!("  {label}"), "label"), text, Wrap::Prose)
}

#[rustfmt::skip]
const MAIN: [(Command, &str); 18] = [
    (Command::Accept, "reduce"), (Command::Compare, "compare paths"), (Command::Input, "type a term"),
    (Command::Back, "back"), (Command::Graph, "graph"), (Command::Open, "open"),
    (Command::Forward, "forward"), (Command::Derivation, "derivation"), (Command::Export, "export"),
    (Command::Normalise, "normalise"), (Command::Why, "why this type"), (Command::Fold, "fold names"),
    (Command::NextPane, "next pane"), (Command::Abstraction, "abstraction"), (Command::Palette, "any command"),
    (Command::NextTerm, "next term"), (Command::SwitchRules, "switch rules"), (Command::Quit, "quit"),
];

pub fn help(cx: &Context) -> Page {
    let write = |cx: &Context| {
        let mut page: Vec<Paragraph> = Vec::new();
        section(&mut page, "The main keys");
        let main = |&(command, action): &(Command, &str)| {
            rich!["  ", cx.key(command).spell(cx.settings.alphabet()).padded(6), Rich::from(action).padded(16)]
        };
        page.extend(MAIN.chunks(3).map(|keys| Paragraph::prose(Rich::join(keys.iter().map(main), ""))));
        for group in COMMANDS.chunk_by(|a, b| a.group == b.group) {
            section(&mut page, group[0].group);
            for entry in group {
                let keys: Vec<String> = cx.keymap.labels(entry.command).collect();
                page.push(row(
                    &if keys.is_empty() { cx.keymap.label(entry.command) } else { keys.join(" ") },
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
            row("∅", "A step that the rules in force lack"),
        ]);
        page
    };
    Page::new("Help", write, cx)
}

pub fn rules(cx: &Context) -> Page {
    let write = |cx: &Context| {
        use TypingRule::*;
        let (system, mut page) = (cx.workspace.system(), Vec::new());
        section(&mut page, &format!("Reduction in {}", system_name(system)));
        page.extend(Rule::all().filter(|&rule| system.has(rule)).map(|rule| row(rule.id(), schema(rule))));
        page.push(Paragraph::prose(Rich::dim(match system.calculus {
            Calculus::Lin => "F1 to F3, A3 and A4 need u closed and normal; A1 and A2 need that of u + v. An assumed variable counts as closed.",
            Calculus::Alg => "b is any term. Terms are kept in canonical form: linear under λ and in function position, but not in arguments.",
            _ => "b is a variable, a λ or a Λ. The rules apply everywhere, modulo associativity and commutativity of +.",
        })));
        if system.calculus.is_typed() {
            section(&mut page, "Typing");
            let rules = [Ax, AxZero, ArrowI, ArrowE, ForallI, ForallE, SumI, ScalarI, Eq].into_iter();
            let rules = rules.filter(|&rule| rule != ScalarI || system.calculus == Calculus::Ca);
            page.extend(rules.map(|rule| row(rule.id(), typing_schema(rule, system.rules))));
            page.extend(
                (system.rules == Rules::Repaired)
                    .then(|| Paragraph::prose(Rich::dim("A count may be 0: 0.V says that V may be present."))),
            );
            section(&mut page, "The order ≼");
            page.extend(order_schemas(system.rules).map(|(name, schema)| row(name, schema)));
        }
        page
    };
    Page::new("Rule tables", write, cx)
}

pub fn source(cx: &Context) -> Page {
    let write = |cx: &Context| {
        let typed = cx.workspace.typed.iter().flat_map(|typed| typed.lines());
        cx.workspace.source.text.lines().chain(typed).map(Paragraph::source).collect()
    };
    Page::new("Source", write, cx)
}

pub fn watch(cx: &Context) -> Page {
    let write = |cx: &Context| {
        let (history, position) = (cx.history(), cx.exploration().position);
        let (watch, mut page) = (crate::explore::watch::watch(history, position), Vec::new());
        section(
            &mut page,
            &format!("This path of {}, in {}", counted(history[position].depth, "step"), system_name(history.system)),
        );
        let held = |text: String| rich![Rich::scoped("✓ ", "diff.plus"), text];
        let failed = |step: usize| Rich::scoped(format!("✗ fails at step {step}"), "error");
        let silent = || {
            Rich::dim(if history[ROOT].ty.is_some() {
                "no step of these rules has been taken"
            } else {
                "says nothing of a term that has no type"
            })
        };
        let reduction = match watch.broken {
            Some(id) => failed(history[id].depth),
            None if watch.checked == 0 => silent(),
            None => held(format!("held on {} from a typable term", counted(watch.checked, "step"))),
        };
        let normalisation = match watch.cycle {
            Some((_, again)) => failed(history[again].depth),
            None if watch.foreign > 0 => Rich::dim("says nothing of a path with steps of the other rules"),
            None if watch.checked == 0 => silent(),
            None => held(
                if history[position].normal { "this path ends in a normal form" } else { "no cycle so far" }.into(),
            ),
        };
        let normal_forms = history
            .subtree(ROOT)
            .filter(|&id| history[id].normal && history.ancestry(id).all(|id| !history[id].foreign));
        let mut normal_forms = normal_forms.map(|id| history.term(id));
        let confluence = match normal_forms.next().map(|first| normal_forms.all(|other| other == first)) {
            None => rich![
                Rich::dim("no branch has reached a normal form by these rules; "),
                cx.key(Command::Compare),
                Rich::dim(" looks for a join")
            ],
            Some(true) => held("the branches that have ended have one normal form".into()),
            Some(false) => Rich::scoped("✗ two branches end in different normal forms", "error"),
        };
        page.extend([
            row("Subject reduction", reduction),
            row("Strong normalisation", normalisation),
            row("Confluence", confluence),
        ]);
        for finding in counterexamples(history, position, cx.explainer()) {
            page.extend([Paragraph::prose(""), Paragraph::prose(finding)]);
        }
        page
    };
    Page::new("Theorem watch", write, cx)
}
