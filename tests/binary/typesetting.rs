//! LaTeX that fits where it goes: fragments in papers and talks, and Beamer frames.

use super::{Home, has, lca};

const PROGRAM: &str = include_str!("../screens/program.lca");
const TERM: &str = "assume a : U; def id = λx:U. x; id (1.a)";
const ARTICLE: &str = r"\documentclass{article}\usepackage{amsmath,amssymb}";
const COLUMNS: &str = r"\documentclass[twocolumn]{article}\usepackage{amsmath,amssymb}";
const BEAMER: &str = r"\documentclass{beamer}";
const TIKZ: &str = r"\usepackage{tikz}\usetikzlibrary{backgrounds}";

/// Runs pdfLaTeX. The error has each overfull box and missing character, with the file that it came from.
fn compile(home: &Home, name: &str, preamble: &str, body: &str) -> Result<(), String> {
    home.write(&format!("{name}.tex"), format!("{preamble}\\begin{{document}}\n{body}\n\\end{{document}}\n"));
    compile_file(home, name)
}

fn compile_file(home: &Home, name: &str) -> Result<(), String> {
    let mut tex = home.command("pdflatex");
    tex.args(["-interaction=batchmode", "-halt-on-error", &format!("{name}.tex")]).env("max_print_line", "1000");
    let status = tex.output().expect("pdflatex is not installed").status;
    let log = String::from_utf8_lossy(&std::fs::read(home.path(&format!("{name}.log"))).unwrap()).into_owned();
    assert!(status.success(), "{name}: {}", &log[log.floor_char_boundary(log.len().saturating_sub(2_000))..]);
    let (mut file, mut faults) = ("", String::new());
    for line in log.lines() {
        file = line.rsplit_once("(./").map_or(file, |(_, rest)| rest);
        if line.contains("Overfull") || line.contains("Missing character") {
            faults += &format!("{name}, {file}: {line}\n");
        }
    }
    if faults.is_empty() { Ok(()) } else { Err(faults) }
}

/// The text of each page, with no spaces.
fn pages(home: &Home, name: &str) -> Vec<String> {
    let output = home.command("pdftotext").args(["-raw", &format!("{name}.pdf"), "-"]).output().expect("no pdftotext");
    String::from_utf8_lossy(&output.stdout)
        .split_terminator('\x0c')
        .map(|page| page.split_whitespace().collect())
        .collect()
}

fn export(home: &Home, job: &[&str], name: &str) {
    let output = home.run(&[job, &["-o", name]].concat());
    assert!(output.code != 2 && home.path(name).exists(), "{job:?}: {output:?}");
}

#[test]
fn a_bare_fragment_lacks_only_the_heading_and_the_context() {
    let home = Home::new();
    for (command, context, kept) in [("trace", r"\mathbf{assume}", "Normal form"), ("derive", r"$\Gamma$ =", r"\vdash")]
    {
        ["t.frag.tex", "t.bare.tex"].into_iter().for_each(|name| export(&home, &[command, "-e", TERM], name));
        let bare = home.read("t.bare.tex");
        for left_out in ["paper rules", r"\mathbf{def}", context] {
            assert!(home.read("t.frag.tex").contains(left_out) && !bare.contains(left_out), "{left_out} in {bare}");
        }
        has(&bare, &[kept, r"\mathit{id}"]);
        assert_eq!(lca(&[command, "-e", TERM, "--format", "latex-bare"]).out, bare);
    }
}

#[test]
fn a_long_trace_runs_over_frames_that_each_repeat_the_last_step() {
    let term = format!("{}x{}", "1.(".repeat(30), ")".repeat(30));
    let talk = lca(&["trace", "--calculus", "lin", "-e", &term, "--format", "beamer"]).out;
    let numbers = |frame: &str| -> Vec<usize> {
        frame.split("[r]{").skip(1).filter_map(|rest| rest.split_once('}')?.0.parse().ok()).collect()
    };
    let frames: Vec<Vec<usize>> = talk.split(r"\begin{frame}").map(numbers).filter(|rows| !rows.is_empty()).collect();
    assert!(frames.len() > 2 && frames.windows(2).all(|pair| pair[0].last() == pair[1].first()), "{frames:?}");
    let mut shown = frames.concat();
    shown.dedup();
    assert_eq!(shown, (0..=30).collect::<Vec<usize>>());
}

#[cfg(unix)]
#[test]
fn the_explorer_writes_them_as_the_commands_do() {
    use super::support::ENTER;
    let home = Home::new();
    let mut screen = home.open(&["-e", TERM]);
    screen.press_and_settle("n");
    for (name, format) in [("t.bare.tex", "latex-bare"), ("t.beamer.tex", "beamer")] {
        screen.press("e").press(name).press(ENTER).sees(&format!("Exported the path to {name}"));
        assert_eq!(home.read(name), lca(&["trace", "-e", TERM, "--format", format]).out);
    }
}

/// Every example, a real program, and shapes that are hard to break.
fn jobs(home: &Home) -> Vec<Vec<String>> {
    home.write("program.lca", PROGRAM);
    let mut jobs: Vec<String> = Vec::new();
    for example in home.run(&["examples"]).out.lines().filter_map(|line| line.split(' ').next()) {
        jobs.extend(["trace --max-steps 8", "derive"].map(|command| format!("{command} --example {example}")));
    }
    assert!(jobs.len() >= 50);
    let wide =
        format!("assume f : U → U; assume a : U; {}{}{}", "f (".repeat(30), ["a"; 30].join(" + "), ")".repeat(30));
    let (name, digits) = ("Wide_日本_name".repeat(9), "1234567890".repeat(20));
    let long = format!("assume {name} : U; (ΛX. λx:U. x)@U (({digits}.5).(√2).{name})");
    jobs.extend(
        ["trace --max-steps 2", "derive"]
            .iter()
            .flat_map(|command| [&wide, &long].map(|text| format!("{command} -e '{text}'"))),
    );
    jobs.extend(
        [
            "trace program.lca -e 'pred three'",
            "trace program.lca -e 'step coin' --skip E,F,A",
            "trace program.lca -e 'pred (times two three)' --no-fold --max-steps 3",
            "derive program.lca -e 'pred three'",
            "abstract program.lca -e 'succ two'",
            "abstract --example abstraction",
            "join --example why-f2 -e '1.(x + x); 2.x + 0'",
            "forks --example why-f2",
            "order '(U → X_1) + (U → Y)' '(U → X_1 + Y) + 3.(U → 2.X_1)'",
            "overlaps --without F2",
            "graph -e '1.x + 0'",
            "graph --example typed-loop --max-terms 12",
            "graph program.lca -e 'plus two two' --max-terms 45",
        ]
        .map(String::from),
    );
    jobs.iter().map(|job| shlex::split(job).unwrap()).collect()
}

#[test]
#[ignore = "needs TeX Live"]
fn exports_compile_with_no_overfull_box() {
    let home = Home::new();
    let [mut plain, mut graphs, mut drawn, mut framed, mut talk]: [String; 5] = Default::default();
    for (index, job) in jobs(&home).iter().enumerate() {
        let (job, name): (Vec<&str>, String) =
            (job.iter().map(String::as_str).collect(), format!("{index}-{}", job[0]));
        [".frag.tex", ".beamer.tex"].iter().for_each(|ending| export(&home, &job, &format!("{name}{ending}")));
        let (fragment, input) = (home.read(&format!("{name}.frag.tex")), format!("\\input{{{name}.frag.tex}}\n"));
        // A fragment has only the packages that its first line names.
        *if fragment.lines().next().unwrap().contains("tikz") { &mut graphs } else { &mut plain } += &input;
        talk += &format!("\\input{{{name}.beamer.tex}}\n");
        // Beamer cannot measure a frame of a hundred slides, and the narrow columns are the harder test.
        if fragment.len() > 50_000 && job[0] == "derive" {
            continue;
        }
        drawn += &input;
        let breaks = if fragment.len() > 7_000 { "[allowframebreaks]" } else { "" };
        framed += &format!("\\begin{{frame}}{breaks}{{Title}}{input}\\end{{frame}}\n");
    }
    let documents = [
        ("columns", COLUMNS.to_string(), &plain),
        ("graphs", format!("{COLUMNS}{TIKZ}"), &graphs),
        ("article", format!("{ARTICLE}{TIKZ}"), &drawn),
        ("frames", format!("{BEAMER}{TIKZ}"), &framed),
        // A handout has the same boxes, and one page for all of a frame's overlays.
        ("talk", format!("\\documentclass[handout]{{beamer}}{TIKZ}"), &talk),
    ];
    let faults: String = std::thread::scope(|scope| {
        let runs =
            documents.each_ref().map(|(name, preamble, body)| scope.spawn(|| compile(&home, name, preamble, body)));
        runs.into_iter().filter_map(|run| run.join().unwrap().err()).collect()
    });
    assert!(faults.is_empty(), "{faults}");
}

#[test]
#[ignore = "needs TeX Live"]
fn exports_compile_and_the_check_sees_a_box_that_is_too_wide_or_too_tall() {
    let home = Home::new();
    export(&home, &["derive", "--example", "arrow-elimination"], "proof.frag.tex");
    let narrow = r"\parbox{2cm}{\input{proof.frag.tex}}";
    has(&compile(&home, "narrow", ARTICLE, narrow).unwrap_err(), &[r"proof.frag.tex: Overfull \hbox"]);
    let tall = r"\def\lcaheight{9\textheight}\begin{frame}\input{proof.frag.tex}\input{proof.frag.tex}\end{frame}";
    has(&compile(&home, "tall", BEAMER, tall).unwrap_err(), &[r"Overfull \vbox"]);
}

#[test]
#[ignore = "needs TeX Live and poppler"]
fn exports_compile_to_slides_that_reveal_one_step_each() {
    let home = Home::new();
    export(&home, &["trace", "-e", TERM], "path.beamer.tex");
    compile_file(&home, "path.beamer").unwrap();
    let shown = pages(&home, "path.beamer");
    let steps: Vec<[bool; 4]> =
        shown.iter().map(|page| ["A4", "E3", "B1", "Normalform"].map(|part| page.contains(part))).collect();
    assert_eq!(steps, [[false; 4], [true, false, false, false], [true, true, false, false], [true; 4]], "{shown:?}");
    export(&home, &["derive", "-e", "assume a : U; 2.(3.a)"], "proof.beamer.tex");
    let theme = r"\documentclass[aspectratio=169]{beamer}\usetheme{Warsaw}";
    compile(&home, "talk", theme, r"\input{proof.beamer.tex}\begin{frame}Thanks\end{frame}").unwrap();
    let judgements: Vec<usize> = pages(&home, "talk").iter().map(|page| page.matches('⊢').count()).collect();
    assert_eq!(judgements, [1, 2, 3, 0]);
}

#[test]
#[ignore = "needs TeX Live and poppler"]
fn exports_compile_with_the_users_own_hooks_in_any_box() {
    let home = Home::new();
    export(&home, &["derive", "--example", "arrow-elimination"], "proof.frag.tex");
    export(&home, &["trace", "-e", "assume 日 : U; 1.日"], "path.frag.tex");
    let hooks = r"\newcommand\lcainfer[3]{$\dfrac{\mbox{#2}}{\mbox{#3}}$ by #1}\newcommand\lcachar[2]{char#1}
        \newcommand\lcaredex[1]{\mathrm{here}[#1]}";
    let body = r"\begin{itemize}\item\input{proof.frag.tex}\end{itemize}
        \begin{figure}\centering\input{path.frag.tex}\end{figure}\noindent\mbox{\input{path.frag.tex}}";
    compile(&home, "own", &format!("{ARTICLE}{hooks}"), body).unwrap();
    let text = pages(&home, "own").concat();
    assert_eq!((text.matches("by").count(), text.matches("here[1.char65E5]").count()), (13, 2), "{text}");
}
