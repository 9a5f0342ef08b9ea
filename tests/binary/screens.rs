//! Each key script in tests/screens gives the screens in the file beside it.
//!
//! A script's lines are `lca ARGUMENTS`, `size COLUMNSxROWS` for the next start, and keys, after which
//! the screen is recorded. `LCA_BLESS=1` writes the screens anew, to be reviewed.

use std::path::Path;

use super::support::{DOWN, ENTER, ESC, Home, Terminal, UP};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/screens");

#[rustfmt::skip]
const KEYS: [(&str, &str); 12] = [
    ("enter", ENTER), ("esc", ESC), ("up", UP), ("down", DOWN), ("left", "\x1b[D"), ("right", "\x1b[C"),
    ("tab", "\t"), ("space", " "), ("home", "\x1b[H"), ("end", "\x1b[F"), ("pageup", "\x1b[5~"), ("pagedown", "\x1b[6~"),
];

/// A word that names no key is typed letter by letter.
fn press(terminal: &mut Terminal, word: &str) {
    match KEYS.iter().find(|(name, _)| *name == word) {
        Some((_, bytes)) => _ = terminal.press_and_settle(bytes),
        None => word.chars().for_each(|letter| _ = terminal.press_and_settle(&letter.to_string())),
    }
}

fn play(script: &str) -> String {
    let (home, mut size, mut terminal, mut screens) = (Home::new(), (80, 24), None, String::new());
    for file in Path::new(FOLDER).read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        if file.extension().is_some_and(|extension| extension == "lca") {
            std::fs::copy(&file, home.path(file.file_name().unwrap().to_str().unwrap())).unwrap();
        }
    }
    for line in script.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let words = shlex::split(line).unwrap();
        match words.iter().map(String::as_str).collect::<Vec<_>>().as_slice() {
            ["size", cells] => {
                size = cells.split_once('x').map(|(x, y)| (x.parse().unwrap(), y.parse().unwrap())).unwrap();
                continue;
            }
            ["lca", arguments @ ..] => terminal = Some(home.open_sized(arguments, size.0, size.1)),
            keys => keys.iter().for_each(|key| press(terminal.as_mut().unwrap(), key)),
        }
        screens += &format!("▶ {line}\n");
        let screen = terminal.as_ref().unwrap().parser.screen();
        screen.rows(0, screen.size().1.get()).for_each(|row| screens += &format!("{}\n", row.trim_end()));
        screens.push('\n');
    }
    screens
}

#[test]
fn each_script_gives_its_screens() {
    let mut scripts: Vec<_> = Path::new(FOLDER).read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    scripts.retain(|path| path.extension().is_some_and(|extension| extension == "keys"));
    assert!(!scripts.is_empty());
    let check = |script: &Path| {
        let (seen, kept) = (play(&std::fs::read_to_string(script).unwrap()), script.with_extension("screens"));
        if std::env::var_os("LCA_BLESS").is_some() {
            return std::fs::write(kept, seen).unwrap();
        }
        let expected = std::fs::read_to_string(&kept).unwrap_or_default();
        for (seen, expected) in seen.split("\n▶ ").zip(expected.split("\n▶ ")) {
            assert!(seen == expected, "{} has\n{expected}\nand the screen is\n{seen}", kept.display());
        }
        assert_eq!(seen.len(), expected.len(), "{} has other screens than its script", kept.display());
    };
    std::thread::scope(|scope| scripts.iter().for_each(|script| _ = scope.spawn(|| check(script))));
}
