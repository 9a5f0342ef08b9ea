//! Colours, as they reach the terminal.

use vt100::Color;

use super::support::{DOWN, ENTER, ESC, Home, Terminal};

fn luminance(colour: Color) -> f64 {
    let Color::Rgb(r, g, b) = colour else { panic!("{colour:?} is not known") };
    let linear = |part: u8| match f64::from(part) / 255.0 {
        value @ ..=0.04045 => value / 12.92,
        value => ((value + 0.055) / 1.055).powf(2.4),
    };
    0.2126 * linear(r) + 0.7152 * linear(g) + 0.0722 * linear(b) + 0.05
}

/// The lowest contrast of a letter on a true-colour background.
fn worst(terminal: &Terminal) -> f64 {
    let screen = terminal.parser.screen();
    let cells =
        (0..screen.size().0.get()).flat_map(|y| (0..screen.size().1.get()).filter_map(move |x| screen.cell(y, x)));
    let known = |colour| matches!(colour, Color::Rgb(..));
    let letters = cells.filter(|cell| !cell.contents().trim().is_empty() && known(cell.bgcolor()));
    let pairs = letters
        .filter(|cell| !matches!(cell.fgcolor(), Color::Idx(_)))
        .map(|cell| [cell.fgcolor(), cell.bgcolor()].map(luminance));
    pairs.map(|[a, b]| a.max(b) / a.min(b)).reduce(f64::min).unwrap_or(f64::MAX)
}

fn tour(theme: &str, mut home: Home) {
    home.env.push(("COLORTERM", "truecolor".into()));
    let mut screen = home.open(&["--theme", theme, "-e", super::explorer::TWO_WAYS]);
    for key in [ENTER, "u", DOWN, ENTER, "\t", "\t", "c", "g", "d", ESC, ":"] {
        assert!(worst(screen.press_and_settle(key)) >= 3.0, "{theme}, after {key:?}");
    }
}

#[test]
fn text_is_legible_on_every_background() {
    for theme in [
        "keyword = '#888'\n'ui.text' = '#999'\n'ui.selection' = { bg = '#808080' }\n'ui.statusline' = { bg = '#aaa' }",
        "'ui.background' = { bg = '#fff' }\nfunction = '#ff0'\ncomment = '#eee'\n'ui.selection' = { bg = '#000' }",
    ] {
        let home = Home::new();
        home.write("config/themes/own.toml", theme);
        tour("own", home);
    }
}

/// `HELIX_THEMES=FOLDER cargo test helix -- --ignored`
#[test]
#[ignore = "needs a folder of Helix's themes"]
fn helix_themes_are_legible() {
    let folder = std::path::PathBuf::from(std::env::var("HELIX_THEMES").unwrap());
    let files = folder.read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let names: Vec<_> = files.filter_map(|name| name.strip_suffix(".toml").map(String::from)).collect();
    for name in &names {
        let home = Home::new();
        std::fs::create_dir(home.path("config")).unwrap();
        std::os::unix::fs::symlink(&folder, home.path("config/themes")).unwrap();
        tour(name, home);
    }
    assert!(!names.is_empty());
    println!("{} themes", names.len());
}

#[test]
fn the_selection_and_the_title_take_their_own_colours() {
    for term in ["xterm-kitty", "alacritty", "foot-extra", "xterm-ghostty"] {
        let mut home = Home::new();
        home.env.extend([("TERM", term.into()), ("COLORTERM", String::new())]);
        home.write(
            "config/themes/own.toml",
            "function = '#f00'\n'ui.selection' = { bg = '#111' }\n'ui.selection.primary' = { fg = '#012', bg = '#fed' }\n'ui.statusline' = { fg = '#123', bg = '#eee' }",
        );
        let terminal = home.open(&["--theme", "own", "-e", "1.x"]);
        let colours = |text: &str| {
            let screen = terminal.parser.screen();
            let place = |(row, y): (String, u16)| Some((y, row[..row.find(text)?].chars().count() as u16));
            let (y, x) = screen.rows(0, 120).zip(0..).find_map(place).unwrap();
            screen.cell(y, x).map(|cell| (cell.fgcolor(), cell.bgcolor())).unwrap()
        };
        assert_eq!(colours("E3  1.x"), (Color::Rgb(0, 17, 34), Color::Rgb(255, 238, 221)));
        assert_eq!(colours("paper rules"), (Color::Rgb(17, 34, 51), Color::Rgb(238, 238, 238)));
    }
}
