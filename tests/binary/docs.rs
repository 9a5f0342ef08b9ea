//! The commands in the manual give what it says they give.

use super::Home;

/// Runs each `$ lca …` line of a page's `console` blocks, and compares what follows it.
/// A block of the form ```` ```lca title=NAME ```` is first saved under that name.
fn check_page(page: &str) -> usize {
    let (home, text) =
        (Home::new(), std::fs::read_to_string(format!("{}/{page}", env!("CARGO_MANIFEST_DIR"))).unwrap());
    let mut checked = 0;
    for (kind, body) in text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')) {
        if let Some(name) = kind.strip_prefix("lca title=") {
            home.write(name, body);
        }
        for session in format!("\n{body}").split("\n$ lca ").skip(1).filter(|_| kind == "console") {
            let (command, expected) = session.split_once('\n').unwrap_or((session, ""));
            let words = shlex::split(command).unwrap();
            let output = home.run(&words.iter().map(String::as_str).collect::<Vec<_>>());
            assert_eq!((output.out + &output.err).trim_end(), expected.trim_end(), "{page}: lca {command}");
            checked += 1;
        }
    }
    checked
}

#[test]
fn the_manual_is_true() {
    let pages = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/docs")).unwrap();
    let pages =
        pages.map(|page| format!("docs/{}", page.unwrap().file_name().to_str().unwrap())).chain(["README.md".into()]);
    assert!(pages.map(|page| check_page(&page)).sum::<usize>() >= 15);
}

#[cfg(unix)]
#[test]
fn the_keys_of_the_tutorial_do_what_it_says() {
    use super::support::{DOWN, ENTER, ESC};
    let text = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/tutorial.md")).unwrap();
    let quoted = |cell: &str| cell.split('`').skip(1).step_by(2).map(String::from).collect::<Vec<_>>();
    let (home, mut rows) = (Home::new(), 0);
    let mut screen = home.open(&[]);
    for row in text.lines().filter(|line| line.starts_with("| `")).map(|line| line.split('|').collect::<Vec<_>>()) {
        for key in quoted(row[1]) {
            screen.press(match key.as_str() {
                "Enter" => ENTER,
                "Esc" => ESC,
                "↓" => DOWN,
                typed => typed,
            });
        }
        quoted(row[2]).iter().for_each(|shown| _ = screen.sees(shown));
        rows += 1;
    }
    screen.quit();
    assert!(rows >= 10);
}
