//! Web pages: what they hold with no script, and, in Chromium, what a reader can do with them.

use super::{Home, has, lca};

const PROGRAM: &str = include_str!("../screens/program.lca");
const TERM: &str = "assume a : U; def id = λx:U. x; id ((0.9).a + (1.1).a)";
const GRAPH: &str = "assume 𝔹 b : U; (λx:U. x) (𝔹 + 1.b)";
const NOTE: &str = "</script><img src=x onerror=alert(1)> \"&amp;\" <!--";

fn page(arguments: &[&str]) -> String {
    lca(&[arguments, &["--format", "html"]].concat()).out
}

/// Each part of `text` that stands between `open` and `close`.
fn between<'a>(text: &'a str, open: &str, close: &str) -> Vec<&'a str> {
    text.split(open).skip(1).map(|rest| rest.split_once(close).unwrap().0).collect()
}

fn without_tags(html: &str) -> String {
    html.split('<')
        .enumerate()
        .map(|(index, part)| if index == 0 { part } else { part.split_once('>').unwrap().1 })
        .collect()
}

fn texts(html: &str, open: &str, close: &str) -> Vec<String> {
    between(html, open, close).into_iter().map(without_tags).collect()
}

fn terms(html: &str) -> Vec<String> {
    texts(html, "<code class=\"term\">", "</code>")
}

#[test]
fn a_path_has_each_term_with_its_redex_and_its_type() {
    let html = page(&["trace", "-e", "assume a b : U; (0.9).a + 1.b + (1.1).a"]);
    assert_eq!(terms(&html), ["(0.9).a + 1.b + (1.1).a", "2.a + 1.b", "2.a + b"]);
    assert_eq!(texts(&html, "<mark>", "</mark>"), ["(0.9).a", "(1.1).a", "1.b"]);
    assert_eq!(texts(&html, "<code class=\"type\">", "</code>"), [": 2.U", ": 3.U", ": 3.U"]);
    has(&html, &["⌊", "Normal form after 2 steps.", "default-src 'none'"]);
}

#[test]
fn every_document_is_one_page() {
    for job in ["trace", "derive", "graph", "join", "forks", "abstract"] {
        let html = page(&[job, "-e", "assume a : U; 1.(a + 0); 1.a + 0"]);
        assert_eq!(
            (html.matches("<!DOCTYPE").count(), html.matches("<article").count()),
            (1, if job == "join" { 1 } else { 2 })
        );
    }
    has(&page(&["order", "U", "2.U"]), &["Sub-Wk"]);
    has(&page(&["overlaps", "--without", "A,E"]), &["They meet at"]);
    has(&page(&["derive", "--calculus", "lin", "-e", "x"]), &["untyped"]);
}

#[test]
fn a_graph_has_the_edges_that_json_has() {
    for text in [GRAPH, "f (a + b + c)", "#calculus alg\n(λx. x x) (a + b) + 2.a", "(λx. x x) (λx. x x)"] {
        let (html, json) = (page(&["graph", "-e", text]), lca(&["graph", "-e", text, "--json"]).json().remove(0));
        let mut edges = std::collections::BTreeSet::new();
        for (from, row) in between(&html, "<li id=", "</li>").into_iter().enumerate() {
            assert_eq!(row.matches("<a ").count(), row.matches("<a href").count(), "{row}");
            edges.extend(between(row, "href=\"", "\"").into_iter().map(|to| (from, to)));
        }
        assert_eq!(
            [terms(&html).len(), edges.len()],
            ["terms", "edges"].map(|count| json[count].as_u64().unwrap() as usize)
        );
    }
}

#[test]
#[ignore = "slow without optimisation; .ci/run has it"]
fn slow_a_page_says_what_it_has_no_room_for() {
    let name = "x".repeat(7_000);
    let text = format!("#calculus lin\n{}{name}{}", "1.(".repeat(200), ")".repeat(200));
    let long = lca(&["trace", "-e", &text, "--format", "html"]);
    assert!(long.code == 3 && long.out.len() < 1_200_000, "{} {}", long.code, long.out.len());
    let shown = terms(&long.out);
    has(&long.out, &[&format!("steps {} to 197 are left out", shown.len() - 3), "Normal form after 200 steps."]);
    assert_eq!(shown.last(), Some(&name));

    let deep = page(&["trace", "-e", &format!("#calculus alg\n{}(λy. y) z{}", "f (".repeat(3_000), ")".repeat(3_000))]);
    assert!(terms(&deep)[0].len() < 4_000 && texts(&deep, "<mark>", "</mark>") == ["(λy. y) z"]);
    has(&deep, &["“…” stands for what is left out of 1 term."]);

    let summands: Vec<String> = (0..8).map(|index| format!("1.{}{index}", &name[..800])).collect();
    let graph = lca(&["graph", "-e", &summands.join(" + "), "--format", "html"]);
    assert!(graph.code == 3 && graph.out.len() < 2_000_000, "{} {}", graph.code, graph.out.len());
    has(&graph.out, &["256 terms", "it has only", ">normal form<", "E3 → …"]);
}

#[test]
fn plain_text_never_goes_to_a_page() {
    let home = Home::new();
    for job in [&["check"][..], &["trace", "--summary"]] {
        let output = home.run(&[job, &["-e", TERM, "-o", "t.html"]].concat());
        assert!(
            output.code == 2 && output.err.contains("writes no page") && !home.path("t.html").exists(),
            "{output:?}"
        );
    }
}

/// Exports a history of two paths, whose start has a name and a note that look like markup.
#[cfg(unix)]
fn export_history(home: &Home) {
    use super::support::{DOWN, ENTER};
    let mut screen = home.open(&["-e", TERM]);
    screen.press("A").press(NOTE).press_and_settle(ENTER).press("N<b>name").press_and_settle(ENTER);
    [ENTER, "u", DOWN, ENTER].into_iter().for_each(|key| _ = screen.press_and_settle(key));
    screen.press("e\thistory.html").press(ENTER).sees("Exported the history to history.html");
}

#[cfg(unix)]
#[test]
fn the_users_text_stays_text() {
    let home = Home::new();
    export_history(&home);
    let html = home.read("history.html");
    has(
        &html,
        &["&lt;b&gt;name; &lt;/script&gt;&lt;img src=x onerror=alert(1)&gt; &quot;&amp;amp;&quot; &lt;!--", "Path 2"],
    );
    assert_eq!(["<img", "<!--", "</script>"].map(|markup| html.matches(markup).count()), [0, 0, 1]);
}

#[cfg(unix)]
#[test]
#[ignore = "needs Chromium and Node.js"]
fn pages_work_in_chromium() {
    let home = Home::new();
    export_history(&home);
    home.write("program.lca", PROGRAM);
    for (name, job) in [
        ("path.html", &["trace", "-e", TERM][..]),
        ("program.html", &["trace", "program.lca", "-e", "succ two; pred three"]),
        ("proof.html", &["derive", "--example", "arrow-elimination"]),
        ("graph.html", &["graph", "-e", GRAPH]),
        ("cut.html", &["graph", "-e", GRAPH, "--max-terms", "2"]),
        ("join.html", &["join", "-e", "assume a : U; 1.a; a + 0"]),
        ("figure.html", &["abstract", "--example", "abstraction"]),
    ] {
        assert_eq!(home.run(&[job, &["-o", name]].concat()).err, "");
    }
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/browser/pages.mjs");
    let output = home.command("node").args([script, NOTE]).output().expect("node is not installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}
