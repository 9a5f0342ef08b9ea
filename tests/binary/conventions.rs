//! What other programs lead a user to expect.

use super::{Home, has, lca};

fn with(variables: &[(&'static str, &str)]) -> Home {
    let mut home = Home::new();
    home.env.extend(variables.iter().map(|(name, value)| (*name, value.to_string())));
    home
}

#[test]
fn an_empty_folder_variable_is_unset() {
    let unset = ["LCA_CONFIG_DIR", "LCA_DATA_DIR", "XDG_CONFIG_HOME", "XDG_DATA_HOME"].map(|name| (name, ""));
    let output = with(&[&unset[..], &[("HOME", "/home/someone")]].concat()).run(&["config"]);
    assert_eq!(output.out.lines().take(3).filter(|line| line.contains(" /home/someone/")).count(), 3, "{output:?}");
}

#[test]
fn clicolor_force_colours_a_pipe() {
    let coloured = |variables: &[(&'static str, &str)], flags: &[&str]| {
        with(variables).run(&[&["normalize", "-e", "2.x"], flags].concat()).out.contains('\x1b')
    };
    let forced = ("CLICOLOR_FORCE", "1");
    assert!(coloured(&[forced], &[]) && !coloured(&[("CLICOLOR_FORCE", "0")], &[]));
    assert!(!coloured(&[forced, ("NO_COLOR", "1")], &[]) && !coloured(&[forced], &["--color", "never"]));
    assert!(!coloured(&[forced], &["--json"]) && !coloured(&[forced], &["-o", "/dev/stdout"]));
}

#[test]
fn a_dumb_terminal_gets_a_message() {
    let home = with(&[("TERM", "dumb")]);
    let mut terminal = home.spawn(&["-e", "x"], 120, 24);
    terminal.until("a message", |terminal| terminal.screen().contains("TERM is `dumb`"));
    assert!(terminal.ends() == 2 && !terminal.raw.contains(&0x1b));
}

#[test]
fn text_under_another_extension_is_announced() {
    let said = |arguments: &[&str]| lca(&[arguments, &["-e", "1.x"]].concat()).err;
    has(&said(&["trace", "-o", "t.rst"]), &["wrote text to t.rst", "does not know the extension .rst"]);
    has(&said(&["check", "-o", "t.json"]), &["wrote text to t.json", "--json"]);
    has(&said(&["trace", "--summary", "-o", "t.tex"]), &["wrote text to t.tex"]);
    for quiet in [&["-o", "t.txt"][..], &["-o", "t"], &["-o", "t.md"], &["-o", "t.rst", "--format", "text"]] {
        assert_eq!(said(&[&["trace"], quiet].concat()), "");
    }
    assert_eq!(lca(&["man", "-o", "lca.1"]).err, "");
}

#[test]
fn numbers_have_the_editors_scope_and_themes_may_use_either_name() {
    assert!(tree_sitter_lca::HIGHLIGHTS_QUERY.contains("(number) @constant.numeric"));
    for scope in ["number", "constant.numeric"] {
        let home = Home::new();
        home.write("config/themes/own.toml", format!("\"{scope}\" = \"123\""));
        has(&home.run(&["normalize", "--color", "always", "--theme", "own", "-e", "7.x"]).out, &["5;123m7"]);
    }
}

#[test]
fn the_grammars_description_has_the_fields_that_its_schema_requires() {
    let text = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/tree-sitter-lca/tree-sitter.json"));
    let description: serde_json::Value = serde_json::from_str(&text.unwrap()).unwrap();
    for field in ["/grammars/0/name", "/grammars/0/scope", "/metadata/version", "/metadata/links/repository"] {
        assert!(description.pointer(field).is_some_and(serde_json::Value::is_string), "{field}");
    }
}

#[test]
fn several_terms_make_one_digraph() {
    let dot = lca(&["graph", "--format", "dot", "-e", "1.x; y + 0"]).out;
    assert_eq!((dot.matches("digraph").count(), dot.matches("subgraph cluster").count()), (1, 2), "{dot}");
    has(&dot, &["g1n0 -> g1n1", "g2n0 -> g2n1"]);
}
