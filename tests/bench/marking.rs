//! `verify` against the `trace` that wrote its input, and `mark` on a class.

use std::process::Stdio;
use std::time::Instant;

use crate::support::{BINARY, Home};
use crate::{GAMMA, sum};

const CLASS: usize = 300;
const SHEET: &str = "#import church
assume a b : U; assume f : U → U;
def id = λx:U. x;
(λx:U. x + x) (a + b); (0.9).a + (1.1).a; not true; id (2.(a + b)); and true false; succ one; (λx:U. id x) b;
not ((0.3).true + (0.7).false); f (a + 0) + 1.(f b); iszero one";

/// Milliseconds of the fastest of three runs, each of which must exit with `code`.
fn time(home: &Home, arguments: &[&str], code: i32) -> f64 {
    let once = |_| {
        let start = Instant::now();
        let status = home.command(BINARY).args(arguments).stdout(Stdio::null()).status().unwrap();
        assert_eq!(status.code(), Some(code), "{arguments:?}");
        start.elapsed().as_secs_f64() * 1e3
    };
    (0..3).map(once).fold(f64::MAX, f64::min)
}

pub fn verify() {
    let (home, program) = (Home::new(), "#import church\npred (times three (times two three))");
    let names: String = (0..300).map(|n| format!("x{n} ")).collect();
    let wide = format!("{GAMMA} assume {names}: U; f ({})", sum(300, |n| format!("(1.5).x{n}")));
    let workloads: [(&str, &str, &[&str]); 5] = [
        ("a program", program, &[]),
        ("a program, by random steps", program, &["--strategy", "random"]),
        ("a program, in folded rows", program, &["--skip", "E,F,A,B2"]),
        ("a program, in ASCII and in full", program, &["--ascii", "--no-fold"]),
        ("a sum of 300", &wide, &[]),
    ];
    for (name, text, flags) in workloads {
        home.write("in.lca", text);
        let trace = time(&home, &[&["trace", "in.lca", "-o", "trace.txt"], flags].concat(), 0);
        let verify = time(&home, &["verify", "trace.txt"], 0);
        println!("verify, {name}: {verify:.0} ms, {:.1} times as long as trace", verify / trace);
    }
    for (name, term, code) in [("Ω", "(λx. x x) (λx. x x)", 1), ("a growing term", "(λx. x x x) (λx. x x x)", 3)] {
        let row = time(&home, &["verify", "-e", &format!("{term} → B1×1000000 y")], code);
        println!("verify, a false row of a million steps on {name}: {row:.0} ms");
    }
}

/// Each student takes a random path, and has names of their own, so that few lines repeat.
pub fn mark() {
    let home = Home::new();
    home.write("sheet.lca", SHEET);
    let exported = |n: usize| home.run(&["trace", "sheet.lca", "--strategy", "random", "--seed", &n.to_string()]).out;
    let traces: Vec<String> = (0..CLASS).map(exported).collect();
    let renamed = |n: usize| traces[n].replace('x', &format!("x{n}"));
    type Class<'a> = (&'a str, &'a dyn Fn(usize) -> String, i32);
    let classes: [Class; 3] = [
        ("as lca writes them", &|n| traces[n].clone(), 0),
        ("with other bound names", &renamed, 0),
        ("with wrong steps", &|n| renamed(n).replace("  B1  ", &format!("  B1  {n}.z + ")), 1),
    ];
    let files: Vec<String> = (0..CLASS).map(|n| format!("{n}.txt")).collect();
    let arguments: Vec<&str> = ["mark", "sheet.lca"].into_iter().chain(files.iter().map(String::as_str)).collect();
    for (name, text, code) in classes {
        files.iter().enumerate().for_each(|(n, file)| home.write(file, format!("Name: Student {n}\n{}", text(n))));
        println!("mark, {CLASS} files of ten answers {name}: {:.0} ms", time(&home, &arguments, code));
    }
}
