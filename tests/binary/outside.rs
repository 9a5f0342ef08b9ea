//! Checks that need more than Rust. They are ignored by default, and `.ci/run` runs them.

use super::Home;

/// Names that each format would otherwise read as markup, or could not set.
const NAMES: &str = "type Ü_1 = ∀α. α → α; assume x_1 b' α x₁'₂ é_ß ж 日本 node : Ü_1; def Ω' = λf_:Ü_1. f_;";

#[test]
#[ignore = "needs TeX Live, poppler and Graphviz"]
fn exports_compile() {
    let (home, names) =
        (Home::new(), format!("{NAMES} Ω' ((√2).x_1 + (0.5).b' + 0) + α + x₁'₂ + é_ß + ж + 日本 + node"));
    let wide =
        format!("assume f : U → U; assume a : U; {}{}{}", "f (".repeat(40), vec!["a"; 40].join(" + "), ")".repeat(40));
    let jobs: [&[&str]; 15] = [
        &["trace", "-e", &names],
        &["derive", "-e", &names],
        &["graph", "-e", &format!("{NAMES} Ω' (x_1 + b')")],
        &["abstract", "-e", &names],
        &["join", "-e", &format!("{NAMES} 1.x_1; x_1 + 0")],
        &["order", "(U → X_1) + (U → Y')", "(U → X_1 + Y') + 3.(U → 2.X_1)"],
        &["derive", "--example", "lost-argument", "--rules", "repaired"],
        &["derive", "-e", &wide],
        &["overlaps", "--without", "F2"],
        &["forks", "--example", "why-f2"],
        &["trace", "--example", "coin"],
        &["trace", "--example", "hadamard"],
        &["graph", "--example", "typed-loop", "--max-terms", "30"],
        &["graph", "-e", "(f + g) (x + y + z)"],
        &["abstract", "--example", "stuck-instance"],
    ];
    let run = |program: &str, arguments: &[&str]| {
        let output =
            home.command(program).args(arguments).output().unwrap_or_else(|_| panic!("{program} is not installed"));
        let text = String::from_utf8_lossy(&output.stdout).into_owned() + &String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{program} {arguments:?}\n{text}");
        text
    };
    home.write("paper.tex", r"\documentclass{article}\usepackage{amsmath,amssymb,tikz}\usetikzlibrary{backgrounds}\begin{document}\input{part.frag.tex}\end{document}");
    for (index, job) in jobs.into_iter().enumerate() {
        for name in ["alone.tex", "part.frag.tex"] {
            assert_eq!(home.run(&[job, &["-o", name]].concat()).err, "");
        }
        let log = run("pdflatex", &["-interaction=nonstopmode", "-halt-on-error", "alone.tex"]);
        assert!(!log.contains("Overfull") && !home.read("alone.log").contains("Missing character"), "{job:?}\n{log}");
        run("pdflatex", &["-interaction=nonstopmode", "-halt-on-error", "paper.tex"]);
        let text = run("pdftotext", &["alone.pdf", "-"]);
        assert!(text.contains("rules") && (index > 1 || text.contains('α') && text.contains("U+65E5")), "{text}");
    }
    for alphabet in [&[][..], &["--ascii"]] {
        home.run(
            &[&["graph", "-e", &format!("{NAMES} (λn:Ü_1. λl:U. n) (x_1 + node)"), "-o", "graph.dot"], alphabet]
                .concat(),
        );
        let picture = run("dot", &["-Tsvg", "graph.dot"]);
        assert!(
            picture.contains("x_1") && picture.contains(if alphabet.is_empty() { "λl:U" } else { r"\l:U" }),
            "{picture}"
        );
    }
    home.run(&["graph", "-e", "1.first; second + 0", "-o", "two.dot"]);
    run("dot", &["-Tsvg", "two.dot", "-o", "two.svg"]);
    let picture = home.read("two.svg");
    assert!(picture.matches("<svg").count() == 1 && picture.contains("first") && picture.contains("second"));
}

/// Types a line and Tab at a shell in a pseudo-terminal, and prints what the shell then shows.
const TAB_AT_PROMPT: &str = r#"
zmodload zsh/zpty
zpty shell "$1"
zpty -w shell "$2; echo READY\$?"
zpty -r shell seen '*READY0*'
zpty -w -n shell "$3"$'\t\t\C-a'"echo "$'\C-e'" DONE\$?"$'\r'
zpty -r shell seen '*DONE0*'
print -r -- "$seen"
"#;

#[test]
#[ignore = "needs bash and zsh"]
fn shells_complete_commands_flags_and_files() {
    let home = Home::new();
    ["church.lca", "two words.lca"].into_iter().for_each(|name| home.write(name, "x"));
    for (shell, start, setup) in [
        ("bash", "bash --norc --noprofile -i", "set +o history; source ./script"),
        ("zsh", "zsh -f -i", "unsetopt automenu; autoload compinit; compinit -u -D; source ./script"),
    ] {
        home.write("script", home.run(&["completions", shell]).out);
        for (typed, offered) in [
            ("lca ch", &["check", "church.lca"][..]),
            ("lca check ", &["church.lca"]),
            ("lca check tw", &["check two words.lca"]),
            ("lca trace --str", &["--strategy"]),
            ("lca --ascii trace church.lca --strategy i", &["innermost"]),
            ("lca church.lca --ru", &["--rules"]),
            ("lca check --example had", &["hadamard"]),
            ("lca examples deu", &["deutsch"]),
        ] {
            let output =
                home.command("timeout").args(["60", "zsh", "-fc", TAB_AT_PROMPT, "-", start, setup, typed]).output();
            let shown = String::from_utf8_lossy(&output.unwrap().stdout).into_owned();
            assert!(offered.iter().all(|word| shown.contains(word)), "{shell}: {typed}\n{shown}");
        }
    }
}

#[test]
#[ignore = "needs mandoc"]
fn the_manual_page_passes_mandoc() {
    let home = Home::new();
    home.run(&["man", "-o", "lca.1"]);
    let output = home.command("mandoc").args(["-Tlint", "lca.1"]).output().expect("mandoc is not installed");
    assert_eq!((String::from_utf8_lossy(&output.stdout).as_ref(), output.status.code()), ("", Some(0)));
}

#[test]
#[ignore = "needs LAMBDA_N_WAYS, the folder of .lam files from the lambda-n-ways corpus"]
fn alg_agrees_with_the_lambda_n_ways_corpus() {
    let (home, folder) = (Home::new(), std::path::PathBuf::from(std::env::var("LAMBDA_N_WAYS").unwrap()));
    let (mut forms, mut counts) = (0, 0);
    for path in folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.to_str().unwrap().ends_with(".nf.lam"))
    {
        let read = |path: &str| super::support::corpus::terms(&std::fs::read_to_string(path).unwrap());
        let (terms, normal) = (read(&path.to_str().unwrap().replace(".nf.lam", ".lam")), read(path.to_str().unwrap()));
        assert_eq!(terms.len(), normal.len(), "{path:?}");
        for ((term, steps), (expected, also)) in terms.into_iter().zip(normal) {
            home.write("term.lca", format!("#calculus alg\n{term}"));
            let found = home.run(&["normalize", "term.lca"]);
            // Two normal forms join only if they are the same up to renaming.
            assert_eq!(
                home.run(&["join", "--calculus", "alg", "-e", &format!("{};{expected}", found.out)]).code,
                0,
                "{path:?} {found:?}"
            );
            assert_eq!(found.code, 0);
            forms += 1;
            if let Some(steps) = steps.or(also) {
                let counted = home.run(&[
                    "trace",
                    "--summary",
                    "--json",
                    "--max-steps",
                    "200000",
                    "--max-size",
                    "1000000000",
                    "term.lca",
                ]);
                assert_eq!((counted.code, counted.json()[0]["length"].as_u64()), (0, Some(steps as u64)), "{path:?}");
                counts += 1;
            }
        }
    }
    println!("{forms} normal forms and {counts} step counts agree");
    assert!(forms > 0 && counts > 0);
}
