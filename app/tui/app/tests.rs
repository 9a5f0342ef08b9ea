//! The whole application, driven without a terminal.

use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::buffer::Buffer;
use ratatui::style::{Color, Modifier};

use super::App;
use crate::settings::Settings;
use crate::settings::colour::Depth;
use crate::settings::theme::{self, Theme};
use crate::store::examples::{EXAMPLES, Example};
use crate::syntax::{Alphabet, Source};
use crate::tests::documents::rounds;
use crate::tui::commands::{COMMANDS, Command};
use crate::tui::events::Wake;
use crate::tui::keymap::Key;
use crate::tui::question::Question;

struct Rig {
    app: App,
    wakes: Receiver<Wake>,
    size: (u16, u16),
    _data: tempfile::TempDir,
}

impl Rig {
    fn new(text: &str, configure: impl FnOnce(&mut Settings)) -> Rig {
        let data = tempfile::tempdir().unwrap();
        let mut settings = Settings { colour: true, data_folder: Some(data.path().into()), ..Settings::default() };
        configure(&mut settings);
        let workspace = settings.opener().open(Source::new("test.lca", text).into()).map_err(String::from).unwrap();
        let (wake, wakes) = channel();
        let app = App::new(settings, workspace, None, wake);
        Rig { app, wakes, size: (100, 30), _data: data }
    }

    fn on(text: &str) -> Rig {
        Rig::new(text, |_| {})
    }

    fn send(&mut self, event: Event) {
        self.app.wake(Some(Wake::Input(event)));
        while self.app.progress().is_some() {
            self.app.wake(self.wakes.recv_timeout(Duration::from_millis(50)).ok());
        }
        self.draw();
    }

    /// Presses keys, named as in the configuration, and returns the screen.
    fn press(&mut self, keys: &str) -> String {
        self.draw();
        for name in keys.split_whitespace() {
            let Key(code, modifiers) = Key::parse(name).unwrap();
            self.send(Event::Key(KeyEvent::new(code, modifiers)));
        }
        let buffer = self.draw();
        buffer
            .content
            .chunks(self.size.0.into())
            .map(|row| row.iter().map(|cell| cell.symbol()).collect::<String>() + "\n")
            .collect()
    }

    fn draw(&mut self) -> Buffer {
        let mut terminal = Terminal::new(TestBackend::new(self.size.0, self.size.1)).unwrap();
        terminal.draw(|frame| self.app.draw(frame)).unwrap().buffer.clone()
    }

    fn term(&self) -> String {
        crate::tests::show(&self.app.state.exploration().term())
    }

    /// The first cell of the first occurrence of a text.
    fn cell(&mut self, text: &str) -> (u16, u16) {
        let screen = self.press("");
        let found = screen
            .lines()
            .enumerate()
            .find_map(|(y, line)| Some((line[..line.find(text)?].chars().count() as u16, y as u16)));
        found.unwrap_or_else(|| panic!("no {text} in\n{screen}"))
    }

    fn click(&mut self, text: &str) {
        let (column, row) = self.cell(text);
        self.send(Event::Mouse(MouseEvent {
            kind: MouseEventKind::Down(MouseButton::Left),
            column,
            row,
            modifiers: KeyModifiers::NONE,
        }));
    }
}

#[track_caller]
fn shows(screen: &str, texts: &[&str]) {
    texts.iter().for_each(|text| assert!(screen.contains(text), "no {text} in\n{screen}"));
}

#[test]
fn the_parts_of_a_redex_have_the_colours_of_its_schema() {
    let mut rig = Rig::on("f (x + y)");
    let (term, schema, buffer) = (rig.cell("f (x + y)"), rig.cell("w (u + v)"), rig.draw());
    let colours = |(x, y): (u16, u16)| [0, 3, 7].map(|offset| buffer[(x + offset, y)].fg);
    assert_eq!(colours(term), colours(schema));
    assert_eq!(std::collections::HashSet::from(colours(term)).len(), 3);
}

#[test]
fn the_type_line_marks_what_was_gained() {
    let mut rig = Rig::on("assume t : T; assume r : R; (0.9).t + (1.1).t + r");
    shows(&rig.press("enter"), &["one more T, since ⌊0.9⌋ + ⌊1.1⌋ < ⌊2⌋", "✓ subject reduction"]);
    let ((x, y), buffer) = (rig.cell("T + R ≺ 2.T + R"), rig.draw());
    assert_eq!(
        [0, 10, 14].map(|offset| buffer[(x + offset, y)].modifier.contains(Modifier::UNDERLINED)),
        [false, true, false]
    );
}

#[test]
fn marked_summands_split_or_factorise() {
    let mut rig = Rig::on("f (a + b + c + d)");
    rig.press("space space down down space enter");
    assert_eq!(rig.term(), "f (a + c) + f (b + d)");
    let mut rig = Rig::on("x + y + z + x + y + z");
    rig.press("space space down space enter");
    assert_eq!(rig.term(), "2.(x + y) + z + z");
    shows(
        &Rig::on("x + y + 0").press("space space down space enter"),
        &["No rule takes exactly the marked summands", "step 0"],
    );
    shows(&Rig::on("f (a + b + c + d)").press("S"), &["f a + f b + f c + f d", "step 3"]);
}

#[test]
fn a_stuck_application_is_explained() {
    let mut rig = Rig::on("(λx. x) (f y)");
    rig.size = (160, 48);
    shows(&rig.press(""), &["Normal form", "f y is not a basis"]);
}

#[test]
fn definitions_fold_and_unfold() {
    let mut rig = Rig::on("def id = λx. x; id (λy. y)");
    shows(&rig.press(""), &["id id"]);
    shows(&rig.press("f"), &["(λx. x) (λy. y)"]);
}

#[test]
fn the_derivation_folds_and_the_proof_zooms() {
    let mut rig = Rig::on("assume a : U; 2.(3.a)");
    shows(&rig.press(""), &["ax  ⊢ a : U"]);
    assert!(!rig.press("tab down left").contains("ax  ⊢ a : U"));
    shows(&rig.press("d up"), &["Γ ⊢ 2.(3.a) : 6.U", "Here ⌊3⌋ = 3"]);
    assert!(!rig.press("enter").contains("6.U"));
    assert!(!rig.press("left").contains("Γ ⊢ a : U"));
    shows(&rig.press("esc b"), &["Before E5", "* Γ ⊢ 6.a : 6.U"]);
}

#[test]
fn the_mouse_picks_and_can_be_turned_off() {
    let mut rig = Rig::on("1.a + 0.b");
    (0..2).for_each(|_| rig.click("E2  0.b"));
    assert_eq!(rig.term(), "1.a + 0");
    rig.app.perform(Command::Mouse);
    (0..2).for_each(|_| rig.click("E3  1.a"));
    assert_eq!(rig.term(), "1.a + 0");
}

#[test]
fn search_selects_in_the_focused_pane() {
    let mut rig = Rig::on("1.a + 1.b + 1.needle");
    rig.press("/ n e e enter enter");
    assert_eq!(rig.term(), "1.a + 1.b + needle");
    shows(&rig.press("/ z z enter"), &["No match"]);
}

#[test]
fn the_input_line_completes_recalls_and_keeps_a_mistake() {
    let mut rig = Rig::on("assume apple : U; def twice = λx:U. x + x; apple");
    shows(&rig.press("i t w tab space a tab"), &["twice apple", "type  2.U"]);
    shows(&rig.press("space ( enter"), &["twice apple (", "input:1:14"]);
    rig.press("esc i up backspace enter");
    assert_eq!(rig.term(), "(λx:U. x + x) apple");
    rig.send(Event::Paste("def k = twice; -- a comment\r\nk b".into()));
    rig.press("enter");
    assert_eq!(rig.term(), "(λx:U. x + x) b");
}

#[test]
fn in_practice_no_key_or_command_tells_a_result() {
    const TASK: &str = "#rules repaired\nassume a : U; assume f : U → U → V; (λx:U. f x x) a + (0.25).a + (1.875).a";
    let is_secret = |screen: &str| ["f a a", "2.125", "2.U"].iter().any(|result| screen.contains(result));
    let mut rig = Rig::on(TASK);
    assert!(is_secret(&rig.press("")));
    rig.press("W");
    let stays = |command: &Command| ![Command::Hint, Command::Edit, Command::Start].contains(command);
    for command in COMMANDS.iter().map(|entry| entry.command).filter(stays) {
        // No file is written.
        let argument = if [Command::Export, Command::Save].contains(&command) { "" } else { "1" };
        for (before, argument) in [("down", ""), ("d", ""), ("", argument)] {
            rig.press(before);
            rig.app.state.request(crate::tui::state::Request::Run(command, argument.into()));
            let screen = rig.press("ctrl-l");
            assert!(!is_secret(&screen) && rig.app.state.history().len() == 1, "{command:?} {argument}\n{screen}");
            (0..3).for_each(|_| _ = rig.app.wake(Some(Wake::Input(Event::Key(KeyCode::Esc.into())))));
            assert!(rig.app.state.workspace.practice, "{command:?}");
        }
    }
}

#[test]
fn random_keys_in_practice_leave_answers_that_verify() {
    let keys =
        "enter ! ! ! ! ! down down up esc u U n tab z ] [ D Z d p P f a + 0 ( ctrl-u".split(' ').collect::<Vec<_>>();
    for (seed, example) in ["course", "lost-type", "parameters", "hadamard"].into_iter().enumerate() {
        let mut random = fastrand::Rng::with_seed(seed as u64);
        let mut rig =
            Rig::new(Example::find(example).unwrap().text, |settings| settings.config.alphabet = Alphabet::Ascii);
        rig.press("W ! ! ! !");
        for _ in 0..150 {
            if random.u8(..10) == 0 {
                rig.size = (random.u16(1..=130), random.u16(1..=30));
            }
            let screen = rig.press(keys[random.usize(..keys.len())]);
            assert!(example != "course" || screen.is_ascii(), "{screen}");
        }
        rig.press("esc Z ! ! ! ! ! ! ! !");
        let answers = crate::export::answers::answers(&rig.app.state.workspace, true);
        let text = crate::export::render(&answers, crate::export::Format::Text, Alphabet::Unicode);
        let verified = crate::explore::verify::verify(&text, &rig.app.state.settings.opener().reader(), None).unwrap();
        assert!(verified.mistakes.is_empty() && verified.steps > 0, "{text}");
    }
}

#[test]
fn a_key_straight_after_esc_is_two_keys() {
    shows(&Rig::on("1.x").press("? alt-enter i alt-u"), &["Paths", "1 E3", "step 0"]);
}

#[test]
fn keys_typed_ahead_of_a_job_wait_for_it() {
    let mut rig = Rig::on("1.(1.x)");
    let (release, gate) = channel::<()>();
    rig.app.state.job(("Waiting", "step"), move |_| {
        let _ = gate.recv();
        Box::new(|_| {})
    });
    rig.app.settle();
    rig.app.hold_until = std::time::Instant::now() + Duration::from_secs(3_600);
    rig.app.wake(Some(Wake::Input(Event::Key(KeyCode::Enter.into()))));
    assert_eq!(rig.term(), "1.(1.x)");
    drop(release);
    rig.press("enter");
    assert_eq!(rig.term(), "x");
}

#[test]
fn releases_are_ignored_and_altgr_types() {
    let mut rig = Rig::on("1.x");
    rig.send(Event::Key(KeyEvent::new_with_kind(KeyCode::Enter, KeyModifiers::NONE, KeyEventKind::Release)));
    assert_eq!(rig.term(), "1.x");
    rig.press("i ctrl-alt-\\ x . x ctrl-alt-@ U enter");
    assert_eq!(rig.term(), "λx. x@U");
}

/// Keys that between them visit every view.
const TOUR: &str = "down enter u enter tab tab m tab tab c J esc g tab esc d b esc p esc a right down esc w esc R esc ? esc : esc V esc e esc O";

#[test]
fn ascii_covers_every_view_and_no_color_has_none() {
    for example in ["lost-type", "abstraction", "hadamard", "typed-loop"] {
        let mut rig = Rig::new(Example::find(example).unwrap().text, |settings| {
            (settings.config.alphabet, settings.colour) = (Alphabet::Ascii, false)
        });
        for key in TOUR.split(' ') {
            let screen = rig.press(key);
            assert!(screen.is_ascii(), "{key}\n{screen}");
            assert!(rig.draw().content.iter().all(|cell| cell.fg == Color::Reset && cell.bg == Color::Reset));
        }
    }
}

#[test]
fn built_in_themes_load_at_every_depth() {
    for (name, depth) in theme::names(None)
        .into_iter()
        .flat_map(|name| [Depth::Basic, Depth::Indexed].map(|depth| (name.clone(), depth)))
    {
        let mut rig = Rig::new("f (x + y)", |settings| {
            (settings.config.theme, settings.config.colours) = (name.clone(), Some(depth))
        });
        assert!(rig.app.state.message.is_none(), "{name}");
        let too_fine = |colour: Color| {
            matches!(colour, Color::Rgb(..)) || (depth == Depth::Basic && matches!(colour, Color::Indexed(_)))
        };
        assert!(
            rig.draw().content.iter().all(|cell| !too_fine(cell.fg)
                && !too_fine(cell.bg)
                && (cell.fg != cell.bg || cell.fg == Color::Reset))
        );
    }
}

#[test]
fn a_helix_theme_works_from_the_config_folder() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("themes")).unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join("themes").join(name), text).unwrap();
    write(
        "base.toml",
        "keyword = { fg = \"one\", modifiers = [\"bold\"], underline = { style = \"curl\" } }\n\"constant.numeric\" = \"two\"\nrainbow = [\"red\"]\n[palette]\none = \"#102030\"\ntwo = \"#fff\"",
    );
    write("mine.toml", "inherits = \"base\"\ntype = \"nocolour\"\n[palette]\none = \"#405060\"");
    write("loop.toml", "inherits = \"loop\"");
    let mut settings = Settings { config_folder: Some(folder.path().into()), ..Settings::default() };
    settings.config.colours = Some(Depth::True);
    let mut problems = Vec::new();
    let theme = Theme::load("mine", &settings, &mut problems).unwrap();
    let keyword = theme.style("keyword.function");
    assert_eq!(
        (keyword.fg, keyword.add_modifier),
        (Some(Color::Rgb(64, 80, 96)), Modifier::BOLD | Modifier::UNDERLINED)
    );
    assert_eq!(theme.style("number").fg, Some(Color::Rgb(255, 255, 255)));
    Theme::load("loop", &settings, &mut problems).unwrap();
    assert_eq!(
        problems,
        ["theme `mine`: in `type`, `nocolour` is not a colour", "theme `loop`: the theme `loop` inherits from itself"]
    );
}

#[test]
fn each_key_has_one_command_and_is_in_the_manual() {
    let keys: Vec<_> =
        COMMANDS.iter().flat_map(|entry| entry.keys.split_whitespace()).map(|name| Key::parse(name).unwrap()).collect();
    assert!((0..keys.len()).all(|index| !keys[..index].contains(&keys[index])));
    let manual = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/keys.md")).unwrap();
    COMMANDS.iter().for_each(|entry| assert!(manual.contains(&format!("`{}`", entry.name)), "{}", entry.name));
}

#[test]
fn random_keys_at_random_sizes_leave_a_lawful_history() {
    let keys: Vec<&str> = COMMANDS
        .iter()
        .flat_map(|entry| entry.keys.split_whitespace())
        .chain(["enter", "down", "tab", "esc", "space", "u"].repeat(5))
        .collect();
    let odd = [
        "assume 日本 : U; (λé:U. é + é) (日本 + 2.日本 + 0) + 0.0.(0)",
        "(λx. x x) (λx. x x)",
        "x",
        "#calculus additive\nf (x + x + 0)",
    ];
    for seed in (0..rounds(8)).map(|round| 3 * round) {
        let mut random = fastrand::Rng::with_seed(seed as u64);
        let text = EXAMPLES.iter().map(|example| example.text).chain(odd).cycle().nth(seed).unwrap();
        let mut rig =
            Rig::new(text, |settings| (settings.config.max_steps, settings.config.max_terms) = (Some(20), Some(30)));
        for _ in 0..150 {
            let Key(code, modifiers) = Key::parse(keys[random.usize(..keys.len())]).unwrap();
            let kind = [MouseEventKind::Down(MouseButton::Left), MouseEventKind::ScrollDown, MouseEventKind::ScrollUp]
                [random.usize(..3)];
            let event = match random.u8(..30) {
                0..3 => {
                    let most = [4, 30, 170][random.usize(..3)];
                    rig.size = (random.u16(1..=most), random.u16(1..=most.min(50)));
                    Event::Resize(rig.size.0, rig.size.1)
                }
                3..7 => Event::Mouse(MouseEvent {
                    kind,
                    column: random.u16(..rig.size.0),
                    row: random.u16(..rig.size.1),
                    modifiers,
                }),
                7 => Event::Paste(
                    ["1.x + λy. y", "\u{1b}[2J(", "ascii", "calculus lin", "versus additive", "until B1"]
                        [random.usize(..6)]
                    .into(),
                ),
                // No file is written outside the test's own folder.
                _ if code == KeyCode::Enter
                    && matches!(rig.app.line.question(), Some(Question::Export(_) | Question::Save)) =>
                {
                    continue;
                }
                _ if code == KeyCode::Enter
                    && ["export ", "save ", "fal"].iter().any(|c| rig.app.line.text().starts_with(c)) =>
                {
                    continue;
                }
                _ => Event::Key(KeyEvent::new(code, modifiers)),
            };
            rig.send(event);
            assert!(rig.draw().content.iter().all(|cell| !cell.symbol().contains(char::is_control)));
        }
        let reopened = crate::store::saved::open(
            &crate::store::saved::save(&rig.app.state.workspace, false),
            crate::calculus::limits::MAX_SIZE,
        )
        .unwrap();
        assert!(reopened.exploration().term() == rig.app.state.exploration().term(), "seed {seed}");
    }
}
