//! Measures the real binary: `cargo bench`, or `cargo bench -- WORD` for one group. Needs Linux.

#[path = "../support/mod.rs"]
mod support;

mod growth;
mod marking;

use std::process::Stdio;
use std::time::Instant;

use support::{DOWN, ENTER, Home, Terminal, UP, binary};

const GAMMA: &str = "assume a : U; assume f : U → U; assume g : U → U → U;";

fn sum(count: usize, summand: impl Fn(usize) -> String) -> String {
    (0..count).map(summand).collect::<Vec<_>>().join(" + ")
}

fn nested(open: &str, core: &str, close: &str, depth: usize) -> String {
    format!("{}{core}{}", open.repeat(depth), close.repeat(depth))
}

/// A balanced, typable term with a redex at each leaf.
fn tree(leaves: usize) -> String {
    if leaves == 1 {
        "(λx:U. f x) a".into()
    } else {
        format!("g ({}) ({})", tree(leaves / 2), tree(leaves - leaves / 2))
    }
}

/// A term that takes about `4 × 10^digits` steps and stays small.
fn counter(digits: usize) -> String {
    let ten = format!("def ten = λf. λx. {};", nested("f (", "x", ")", 10));
    format!("{ten} def not = λb. b (λx. λy. y) (λx. λy. x); {} (λx. λy. x)", nested("(ten ", "not", ")", digits))
}

/// Milliseconds, peak MiB and the exit code of the fastest of some runs. An empty text is no file.
fn measure(arguments: &[&str], text: &str, runs: usize) -> (f64, f64, i32) {
    let home = Home::new();
    home.write("in.lca", text);
    let arguments = [arguments, if text.is_empty() { &[] } else { &["in.lca"] }].concat();
    let once = |_| {
        let (start, mut command) = (Instant::now(), home.command(&binary()));
        let status = command.args(&arguments).stdout(Stdio::null()).stderr(Stdio::null()).status().unwrap();
        (start.elapsed().as_secs_f64() * 1e3, status.code().unwrap_or(-1))
    };
    let (time, code) = (0..runs).map(once).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    // GNU time gives the program's own peak, which this process's would otherwise hide.
    let mut command = home.command("time");
    command
        .args(["-q", "-f", "%M", "-o", "peak", &binary()])
        .args(&arguments)
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    command.status().expect("the benchmarks need GNU time");
    (time, home.read("peak").trim().parse::<f64>().unwrap() / 1024.0, code)
}

fn status_field(terminal: &Terminal, name: &str) -> f64 {
    let status = std::fs::read_to_string(format!("/proc/{}/status", terminal.pid())).unwrap();
    status.lines().find_map(|line| line.strip_prefix(name)?.split_whitespace().next()?.parse().ok()).unwrap()
}

/// The 99th percentile of the time from a key to the end of its frame, in milliseconds.
fn latency<'a>(terminal: &mut Terminal, keys: impl Iterator<Item = &'a str>) -> f64 {
    let time = |key: &str| {
        let (frames, start) = (terminal.frames, Instant::now());
        terminal.press(key).until("a frame", |terminal| terminal.frames > frames);
        start.elapsed().as_secs_f64() * 1e3
    };
    let mut times: Vec<f64> = keys.map(time).collect();
    times.sort_by(f64::total_cmp);
    times[(times.len() - 1) * 99 / 100]
}

fn explore(text: &str, steps: Option<&str>) -> (Home, Terminal) {
    let home = Home::new();
    home.write("in.lca", text);
    let mut terminal = home.open_sized(&["in.lca"], 160, 48);
    if let Some(steps) = steps {
        terminal.press("n").sees(&format!("after {steps} steps"));
    }
    (home, terminal)
}

fn keys() {
    let assumed: String = (0..5_000).map(|n| format!("x{n} ")).collect();
    for (name, text, steps) in [
        ("100,000-node term", format!("{GAMMA} {}", tree(11_112)), None),
        (
            "5,000-summand sum",
            format!("{GAMMA} assume {assumed}: U; f ({})", sum(5_000, |n| format!("(1.5).x{n}"))),
            None,
        ),
        ("5,000 summands that factorise", format!("{GAMMA} {}", sum(5_000, |n| format!("({n}.5).a"))), None),
        ("5,000 untyped redexes", sum(5_000, |n| format!("(λx. x x) (y{n} + 2.z{n})")), None),
        (
            "100,000-node sum",
            format!("{GAMMA} assume {assumed}: U; {}", sum(20_000, |n| format!("1.g x{} x{}", n % 5_000, n / 5_000))),
            None,
        ),
        (
            "term under 10,000 binders",
            format!("{GAMMA} {}", nested("λy:U. ", &tree(200).replace(") a", ") y"), "", 10_000)),
            None,
        ),
        ("term 50,000 deep", format!("{GAMMA} {}", nested("f (", &tree(200), ")", 50_000)), None),
        ("term 10,000 deep", format!("{GAMMA} {}", nested("(λx:U. x) (", &tree(200), ")", 10_000)), None),
        ("10,000-step history", counter(5), Some("10,000")),
    ] {
        let (_home, mut terminal) = explore(&text, steps);
        let pane =
            [[DOWN; 60], [UP; 60]].concat().into_iter().chain(["\x1b[6~"; 10]).chain(["\x1b[5~"; 20]).chain(["\t"]);
        let moving = latency(&mut terminal, pane.cycle().take(4 * 151));
        let stepping = latency(&mut terminal, [ENTER; 100].into_iter().chain(["u"; 100]));
        println!("keys, {name}: moving {moving:.1} ms, stepping {stepping:.1} ms");
    }
}

fn start() {
    let home = Home::new();
    let once = |_| {
        let start = Instant::now();
        let _terminal = home.open(&["--example", "coin"]);
        start.elapsed().as_secs_f64() * 1e3
    };
    let mut times: Vec<f64> = (0..21).map(once).collect();
    times.sort_by(f64::total_cmp);
    println!("start to first frame: median {:.1} ms, worst {:.1} ms", times[10], times[20]);
    let mut terminal = home.open(&["--example", "coin"]);
    terminal.press(ENTER).sees("step 1");
    let wakings = [1, 2].map(|seconds| {
        std::thread::sleep(std::time::Duration::from_secs(seconds));
        status_field(&terminal, "voluntary_ctxt_switches:")
    });
    println!("wakings in two idle seconds: {}", wakings[1] - wakings[0]);
}

fn history() {
    for (name, text) in [
        ("wide", sum(2_500, |n| format!("(λx. x) x{n}")) + " + " + &counter(5)),
        ("deep", nested("f (", &counter(5), ")", 5_000)),
        ("balanced", format!("h ({}) ({})", tree(1_112), counter(5))),
    ] {
        let (definitions, rest) =
            text.split_once("def ").map(|(before, rest)| (rest.rsplit_once(';').unwrap(), before)).unwrap();
        let (_home, mut terminal) =
            explore(&format!("def {}; {rest} {}", definitions.0, definitions.1), Some("10,000"));
        let back = latency(&mut terminal, ["u"; 200].into_iter());
        std::thread::sleep(std::time::Duration::from_secs(1));
        println!(
            "10,000 steps on a {name} 10,000-node term: {:.0} MiB, going back {back:.1} ms",
            status_field(&terminal, "VmHWM:") / 1024.0
        );
    }
}

fn scaling() {
    let definitions =
        |count: usize| (0..count).map(|n| format!("def d{} = λx:U. d{n} x;\n", n + 1)).collect::<String>();
    type Workload<'a> = (&'a str, &'a [&'a str], usize, &'a dyn Fn(usize) -> String);
    let workloads: [Workload; 6] = [
        ("sum width, normalize", &["normalize"], 10_000, &|n| format!("f ({})", sum(n, |i| format!("2.x{i}")))),
        ("sum width, check", &["check"], 10_000, &|n| format!("{GAMMA} {}", sum(n, |i| format!("{i}.f a")))),
        ("depth, normalize", &["normalize"], 5_000, &|n| nested("(λx. x) (", "a", ")", n)),
        ("depth, check", &["check"], 5_000, &|n| nested("λx:U. ", "x", "", n)),
        ("definitions, normalize", &["normalize"], 4_000, &|n| format!("def d0 = λx:U. x; {} d{n} a", definitions(n))),
        ("steps, trace", &["trace", "--max-steps", "SIZE"], 10_000, &|_| "(λx. b + x x) (λx. b + x x)".into()),
    ];
    for (name, arguments, size, text) in workloads {
        let [small, large] = [size, 10 * size].map(|size| {
            let limit = size.to_string();
            measure(
                &arguments.iter().map(|&word| if word == "SIZE" { &limit } else { word }).collect::<Vec<_>>(),
                &text(size),
                7,
            )
        });
        let expected = if arguments.contains(&"SIZE") { 3 } else { 0 };
        assert_eq!((small.2, large.2), (expected, expected), "{name}");
        println!(
            "ten times the {name}: {:.1} times the time ({:.0} ms), {:.1} times the memory",
            large.0 / small.0,
            large.0,
            large.1 / small.1
        );
    }
}

fn limits() {
    let doubling = (0..80).map(|n| format!("def d{} = d{n} + d{n};", n + 1)).collect::<String>() + "d80";
    let squaring = format!("def square = λf. λx. f (f x); {} a", nested("square (", "λx. 3.x", ")", 80));
    for (name, text) in [
        ("Ω", "(λx. x x) (λx. x x)".into()),
        ("(λx. x x x) (λx. x x x)", "(λx. x x x) (λx. x x x)".into()),
        ("80 doublings", doubling),
        ("80 squarings", squaring),
        ("2,000,000 parentheses", "(".repeat(2_000_000)),
        ("f on 60 summands", format!("f ({})", sum(60, |n| format!("x{n}")))),
    ] {
        let commands: [&[&str]; 7] = [
            &["normalize"],
            &["trace"],
            &["trace", "--json"],
            &["redexes", "--all"],
            &["graph"],
            &["derive"],
            &["abstract"],
        ];
        let results = commands.map(|command| (measure(command, &text, 1), command.join(" ")));
        let slowest = results.iter().max_by(|a, b| a.0.0.total_cmp(&b.0.0)).unwrap();
        let largest = results.iter().max_by(|a, b| a.0.1.total_cmp(&b.0.1)).unwrap();
        assert!(results.iter().all(|((_, _, code), _)| [0, 1, 3].contains(code)), "{name}: {results:?}");
        println!(
            "limits, {name}: at most {:.2} s ({}) and {:.0} MiB ({})",
            slowest.0.0 / 1e3,
            slowest.1,
            largest.0.1,
            largest.1
        );
    }
}

fn graph() {
    let (time, memory, _) = measure(&["graph", "--json"], "(2.f + 3.g + h) (5.x + y + z)", 3);
    println!("graph of 79,276 terms: {time:.0} ms, {memory:.0} MiB");
}

fn lennart() {
    let Some(text) = std::env::var("LAMBDA_N_WAYS")
        .ok()
        .and_then(|folder| std::fs::read_to_string(format!("{folder}/lennart.lam")).ok())
    else {
        return println!("lennart.lam: not run, since LAMBDA_N_WAYS does not name the corpus's folder");
    };
    let (time, _, code) = measure(&["normalize", "--calculus", "alg"], &support::corpus::terms(&text)[0].0, 11);
    assert_eq!(code, 0);
    println!("lennart.lam: {time:.1} ms");
}

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let groups: [(&str, fn()); 14] = [
        ("keys", keys),
        ("start", start),
        ("history", history),
        ("scaling", scaling),
        ("terms", growth::terms),
        ("order", growth::order),
        ("binders", growth::binders),
        ("sums", growth::sums),
        ("views", growth::views),
        ("verify", marking::verify),
        ("mark", marking::mark),
        ("limits", limits),
        ("graph", graph),
        ("lennart", lennart),
    ];
    groups
        .into_iter()
        .filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|word| word == name))
        .for_each(|(_, group)| group());
}
