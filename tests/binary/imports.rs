//! `#import`: which file it reads, what it says when it cannot, and what stands without the file.

use super::{Home, has};

fn project() -> Home {
    let home = Home::new();
    std::fs::create_dir_all(home.path("src/lib")).unwrap();
    home.write("src/main.lca", "#import \"lib/id.lca\"\n#import \"lib/a; b--c.lca\" -- twice\nid a");
    home.write("src/lib/id.lca", "#import \"a; b--c.lca\";\ndef id = λx:U. x;\nnot_a_term_of_main");
    home.write("src/lib/a; b--c.lca", "assume a : U");
    home
}

#[test]
fn a_path_starts_from_the_importing_file() {
    let home = project();
    assert_eq!(home.run(&["check", "src/main.lca"]).out, "id a : U\n");
    assert_eq!(home.run(&["check", "-e", "#import \"src/main.lca\" a + a"]).out, "a + a : 2.U\n");
    // The source is composed before it is read, and the file's name is not.
    home.write("the\u{301}.lca", "def t = y");
    assert_eq!(home.run(&["normalize", "-e", "#import “the\u{301}.lca” t"]).out, "y\n");
}

#[test]
fn a_failed_import_is_one_error_with_its_place() {
    let home = project();
    for (text, parts) in [
        ("#import \"gone.lca\"\nλp:Pair U U. p", ["src/lib/id.lca:1:9: cannot read src/lib/gone.lca", "no such file"]),
        (
            "\n#import \"../main.lca\"",
            ["id.lca:2:9", "src/main.lca imports src/lib/id.lca, which imports src/main.lca"],
        ),
        ("#import \"./id.lca\"", ["id.lca:1:9", "src/lib/id.lca imports itself"]),
        ("#import \"..\"", ["id.lca:1:9", "it is a folder"]),
        ("def id = (x", ["src/lib/id.lca:1:10", "1 | def id = (x"]),
        ("#import curch", ["no library `curch`", "has church"]),
        ("#import \"church\"", ["no such file", "write `#import church`"]),
        ("#import other.lca", ["id.lca:1:1", "goes in double quotes"]),
        ("#import \"other.lca", ["id.lca:1:1", "no closing"]),
    ] {
        home.write("src/lib/id.lca", text);
        let output = home.run(&["check", "src/main.lca"]);
        has(&output.err, &parts);
        assert_eq!((output.code, output.err.matches("error:").count()), (2, 1), "{text}");
    }
}

#[test]
fn shared_imports_are_read_once() {
    let home = Home::new();
    home.write("0.lca", "assume a : U");
    for n in 1..=200 {
        home.write(&format!("{n}.lca"), format!("#import \"{0}.lca\" #import \"./{0}.lca\" a", n - 1));
    }
    assert_eq!(home.run(&["check", "200.lca"]).out, "a : U\n");
}

#[test]
fn the_importing_file_has_the_settings() {
    let home = Home::new();
    home.write("minus.lca", "#calculus lin\ndef m = a - b");
    assert_eq!(home.run(&["normalize", "-e", "#import \"minus.lca\"; #calculus lin; m"]).out, "m\n");
    has(&home.run(&["normalize", "-e", "#import \"minus.lca\" m"]).err, &["minus.lca:2:11", "has no effect"]);
}

#[test]
fn the_library_computes() {
    for (term, normal) in [
        ("plus two two", "four"),
        ("times two two", "four"),
        ("pred (minus four one)", "two"),
        ("and (or false (even two)) (xor (iszero one) (not false))", "true"),
        ("sum (map@Nat@Nat succ (append@Nat (cons@Nat one (nil@Nat)) (cons@Nat zero (nil@Nat))))", "three"),
        ("length (cons@Nat four (nil@Nat))", "one"),
        ("fst@Bool@Nat (pair@Bool@Nat (isnil@Nat (nil@Nat)) one)", "true"),
    ] {
        let output = super::lca(&["normalize", "--calculus", "alg", "-e", &format!("#import church {term}")]);
        assert_eq!(output.out.trim(), normal, "{term}");
    }
}

#[test]
fn a_trace_stands_without_its_imports_and_never_replaces_one() {
    let home = project();
    has(&home.run(&["trace", "src/main.lca", "-o", "src/lib/id.lca"]).err, &["would overwrite"]);
    home.run(&["trace", "src/main.lca", "-o", "trace.txt"]);
    std::fs::remove_dir_all(home.path("src")).unwrap();
    has(&home.run(&["verify", "trace.txt"]).out, &["valid: 1 step"]);
}

#[test]
fn version_2_keeps_opening() {
    let output = super::lca(&["check", concat!(env!("CARGO_MANIFEST_DIR"), "/tests/saved/version-2.lcx")]);
    assert_eq!((output.out.as_str(), output.code), ("twin@Bool true : Pair Bool Bool\n", 0));
}

#[cfg(unix)]
#[test]
fn the_explorer_follows_imports_and_saves_them() {
    use super::support::ENTER;
    let home = project();
    let mut screen = home.open(&["src/main.lca"]);
    screen.press(ENTER).sees("step 1");
    home.write("src/lib/a; b--c.lca", "#import \"new.lca\"");
    screen.sees("cannot read src/lib/new.lca");
    home.write("src/lib/new.lca", "assume a : U");
    screen.sees("Reloaded main.lca").sees("step 1").press("skept.lcx").press(ENTER).sees("Saved").quit();
    assert!(home.read("kept.lcx").contains("\"version\":2") && !home.read("kept.lcx").contains("src/"));
    home.write("src/lib/new.lca", "assume a : Other");
    home.open(&["--resume"]).sees("Other").quit();
    std::fs::remove_dir_all(home.path("src")).unwrap();
    home.open(&["--resume"]).sees("step 1").quit();
    home.open(&["kept.lcx", "--rules", "repaired"]).sees("step 1").quit();
}

#[cfg(unix)]
#[test]
fn a_typed_import_is_watched_too() {
    use super::support::ENTER;
    let home = Home::new();
    home.write("a.lca", "assume a : First");
    let mut screen = home.open(&["-e", "b"]);
    screen.press("splain.lcx").press(ENTER).sees("Saved");
    assert!(home.read("plain.lcx").contains("\"version\":1"));
    screen.press("i#import \"a.lca\" a + a").press(ENTER).sees("2/2").sees("First");
    home.write("a.lca", "assume a : Second");
    screen.sees("Second").quit();
}

#[cfg(unix)]
#[test]
fn the_explorer_reads_a_text_in_the_scope_of_a_file() {
    use super::support::ENTER;
    let home = Home::new();
    home.write("defs.lca", "#import church\ndef wrong : Bool = two");
    home.write("terms.lca", "assume a : U; a; 1.a");
    home.open(&["terms.lca", "-e", "a + a"]).sees("3/3").sees("2.U").quit();
    let mut screen = home.open(&["defs.lca", "-e", "not true"]);
    screen.sees("defs.lca:2:13: `wrong` is stated").sees("not true");
    screen.press("idef t : Nat = true").press(ENTER).sees("`t` is stated to have type Nat");
    has(&home.run(&["defs.lca", "-e", "not ("]).err, &["-e:1:6"]);
}
