//! Files as people save them, and mistakes as people make them.

use super::{Home, has, lca};

const CLEAN: &str = "-- café\ndef é' = λx:U → U. 2*x;\nassume f : U → U;\né' f + 0\n";

fn checked(bytes: impl AsRef<[u8]>) -> super::Output {
    let home = Home::new();
    home.write("in.lca", bytes);
    home.run(&["check", "--json", "in.lca"])
}

#[test]
fn every_way_of_saving_gives_the_same_result() {
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
    let marked = format!("\u{feff}{CLEAN}");
    let texts = [
        marked.clone(),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace(' ', "\t"),
        CLEAN.replace(' ', "\u{a0}"),
        CLEAN.replacen('é', "e\u{301}", 2),
        format!(";{};;", CLEAN.replace(';', ";;")),
        CLEAN
            .replace('λ', "𝜆")
            .replace('→', "⟶")
            .replace('*', "∗")
            .replace("--", "−−")
            .replacen('\'', "’", 1)
            .replace('0', "𝟎")
            .replace('x', "𝑥"),
    ];
    let wide = [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        utf16(CLEAN, u16::to_be_bytes),
    ];
    let expected = checked(CLEAN);
    has(&expected.out, &["\"type\":\"2.(U → U)\""]);
    for bytes in texts.map(String::into_bytes).into_iter().chain(wide) {
        let output = checked(&bytes);
        assert_eq!((output.code, &output.out, &*output.err), (0, &expected.out, ""), "{bytes:?}");
    }
    let stray = checked([b"-- \xff\n", CLEAN.as_bytes()].concat());
    assert!(stray.out == expected.out && stray.err.contains("not UTF-8"), "{stray:?}");
    let legacy = checked(CLEAN.replace('λ', "\\").replace('→', "->").chars().map(|c| c as u8).collect::<Vec<u8>>());
    assert!(legacy.out == expected.out && legacy.err.contains("Windows-1252"), "{legacy:?}");
}

#[test]
fn each_mistake_gets_its_cause_its_place_and_its_fix() {
    for (text, place, advice) in [
        ("0,5.x", "1:1", "write `0.5.x`"),
        ("a + (12,75).y", "1:6", "write `12.75`"),
        ("2 x", "1:1", "write `2.x`"),
        ("λy. 2x", "1:5", "write `2.x`"),
        ("f (1/2 y)", "1:4", "write `1/2.y`"),
        ("(2p).x", "1:2", "write `2*p`"),
        ("2√2.x", "1:1", "write `(2√2).x`"),
        ("1e3.x", "1:1", "no exponent"),
        ("(0.5) x", "1:7", "`(1/2).x`"),
        ("(1/2)/x", "1:6", "`(1/2).x`"),
        ("(ΛX. x)[λy. y]", "1:9", "`t [U]`"),
        ("def f x = x; f", "1:7", "`def f = λx. x`"),
        ("2.0", "1:1", "write `2.(0)`"),
        ("x + 13.0 + y", "1:5", "write `13.(0)`"),
        ("f 2.x", "1:3", "write `f (2.x)`"),
        ("(1/0).x", "1:2", "division by zero"),
        ("(1/(2 - 2)).x", "1:2", "division by zero"),
        ("(-1).x", "1:1", "λCA has no negative scalars"),
        ("(1 - √2).x", "1:1", "--calculus lin"),
        ("x - y", "1:3", "λCA has no negative scalars"),
        ("(i).x", "1:1", "no complex scalars"),
        ("x;\nf (g (λx. x)", "2:3", "add the missing `)`"),
        ("λx:(U → V. x", "1:10", "`)`"),
        ("f x)", "1:4", "closes nothing"),
        ("λx:U x", "1:6", "missing `.`"),
        ("λx:U → 2.V (x)", "1:12", "missing `.`"),
        ("ΛX λx:X. x", "1:4", "missing `.`"),
        ("def a = x def b = y; b", "1:10", "missing `;`"),
        ("assume a : U\na", "2:1", "`;`"),
        ("λx:U + V. x", "1:4", "a binder needs a unit type"),
        ("assume x : 2.U; x", "1:12", "needs a unit type"),
        ("λx:∀X. X + X. x", "1:8", "--rules repaired"),
        ("type T = 0.5.U; x", "1:10", "a natural number"),
        ("def f = λx. f x; f", "1:13", "mentions itself"),
        ("type T = T → T; x", "1:10", "mentions itself"),
        ("assume a : B; -- nothing", "1:25", "no term"),
        ("", "1:1", "no term"),
        ("#calculus quantum\nx", "1:11", "ca, additive, lin or alg"),
    ] {
        let output = lca(&["check", "-e", text]);
        assert_eq!((output.code, &*output.out), (2, ""), "{text}");
        has(&output.err, &[&format!("-e:{place}: "), advice, "^"]);
    }
}

#[test]
fn the_underline_stands_under_the_place_after_wide_characters() {
    let error = lca(&["check", "-e", "λ日本. é + $"]).err;
    let lines: Vec<&str> = error.lines().collect();
    let column = |line: &str, sign| unicode_width::UnicodeWidthStr::width(&line[..line.find(sign).unwrap()]);
    assert_eq!(column(lines[2], '$'), column(lines[3], '^'), "{error}");
    has(&error, &["-e:1:10"]);
}

#[test]
fn several_errors_are_reported_in_one_run() {
    assert_eq!(lca(&["check", "-e", "2x; fine; (1/0).y; (z"]).err.matches("error:").count(), 3);
}

#[test]
fn a_line_read_as_an_argument_draws_a_warning() {
    let output = lca(&["normalize", "-e", "(λx. x)\ny"]);
    assert_eq!((output.code, &*output.out), (0, "y\n"));
    has(&output.err, &["warning: -e:2:1", "`;`"]);
    assert_eq!(lca(&["normalize", "-e", "(λx. x)\n  y"]).err, "");
}

#[test]
fn what_is_not_a_source_file_is_named() {
    let home = Home::new();
    home.write("folder/image", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR");
    for (name, cause) in [
        ("missing", "no such file"),
        ("folder", "is a folder"),
        ("folder/image", "binary file"),
        ("coin", "--example coin"),
    ] {
        let output = home.run(&["check", name]);
        assert!(output.code == 2 && output.err.contains(name) && output.err.contains(cause), "{output:?}");
    }
    has(&home.run(&["chek", "file.lca"]).err, &["did you mean `check`?"]);
    has(&home.run(&["chek"]).err, &["did you mean the command `check`?"]);
}

#[cfg(unix)]
#[test]
fn control_characters_never_reach_the_terminal() {
    let (home, name) = (Home::new(), "a\x1b]0;owned\x07.lca");
    home.write(name, "x \x1b[2J \u{9b}y \u{202e}");
    for arguments in [
        &["check", name][..],
        &["verify", name],
        &["check", "no\x1b[2Jfile"],
        &["examples", "\x1b[2J"],
        &["--theme", "\x1b[2J", "config"],
        &["check", "--\x1b[2J"],
    ] {
        let output = home.run(arguments);
        assert!(output.code == 2 && !output.err.contains(['\x1b', '\x07', '\u{9b}', '\u{202e}']), "{output:?}");
    }
}

#[cfg(unix)]
#[test]
fn a_usage_error_shows_an_escape_sequence_as_text() {
    let name = "a\x1b]0;title\x07.lca";
    for arguments in [&["check", "first.lca", name][..], &["check", "--rules", name], &["check", &format!("--{name}")]]
    {
        let home = Home::new();
        let mut terminal = home.spawn(arguments, 120, 24);
        assert_eq!(terminal.ends(), 2);
        let raw = String::from_utf8_lossy(&terminal.raw).into_owned();
        assert!(raw.contains("a␛]0;title␇.lca") && !raw.contains("\x1b]"), "{raw:?}");
    }
}

#[test]
fn input_past_a_limit_is_refused() {
    let doubling =
        |operator: &str| (0..80).map(|n| format!("def d{} = d{n} {operator} d{n};", n + 1)).collect::<String>() + "d80";
    for (text, code, cause) in [
        (doubling(""), 3, "size limit"),
        (doubling("+"), 3, "size limit"),
        ((0..80).map(|n| format!("type T{} = T{n} → T{n};", n + 1)).collect::<String>() + "x", 3, "size limit"),
        ("(".repeat(2_000_000), 3, "nest deeper"),
        ("9".repeat(100_001) + ".x", 3, "100,000 digits"),
        ("x ".repeat(5 << 20), 2, "8 MiB"),
    ] {
        let output = checked(text);
        assert!(
            output.code == code && output.err.contains(cause) && output.err.len() < 2_000,
            "{cause}: {}",
            output.code
        );
    }
}

#[test]
#[ignore = "slow without optimisation; .ci/run has it"]
fn slow_a_result_of_more_than_8_mib_reads_back() {
    let (home, name) = (Home::new(), "successor_of_a_number_with_a_very_long_name");
    let ten = "def ten = λf. λx. f (f (f (f (f (f (f (f (f (f x)))))))));";
    home.write("in.lca", format!("{ten} λ{name}. λx. (λf. λx. f (f x)) (ten (ten (ten (ten (ten {name}))))) x"));
    let result = home.run(&["normalize", "--calculus", "alg", "in.lca"]);
    assert!(result.code == 0 && result.out.len() > 8 << 20);
    home.write("out.lca", &result.out);
    let again = home.run(&["normalize", "--calculus", "alg", "out.lca"]);
    assert!(again.code == 0 && again.out == result.out, "{}", again.err);
}
