//! Inputs on which time or memory could grow with the square of the job, each at one size and at four times that.

use std::time::Instant;

use crate::support::{DOWN, ENTER, Home};
use crate::{GAMMA, latency, measure, nested, status_field, sum};

/// A name, the commands, the larger size, and the text for a size.
type Family<'a> = (&'a str, &'a [&'a str], usize, &'a dyn Fn(usize) -> String);

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|n| line(n) + "\n").collect()
}

fn report(name: &str, size: usize, run: &dyn Fn(usize) -> (f64, f64, i32)) {
    let [small, large] = [size / 4, size].map(run);
    assert!(small.2 == large.2 && [0, 1, 3].contains(&large.2), "{name}: exit codes {} and {}", small.2, large.2);
    println!(
        "{name}, {size}: {:.0} ms and {:.0} MiB, {:.1} and {:.1} times those of a quarter (exit {})",
        large.0,
        large.1,
        large.0 / small.0,
        large.1 / small.1,
        large.2
    );
}

fn compare(families: &[Family]) {
    for (name, commands, size, text) in families {
        for command in *commands {
            let arguments: Vec<&str> = command.split(' ').collect();
            report(&format!("{name}, {command}"), *size, &|size| measure(&arguments, &text(size), 3));
        }
    }
}

fn own_items(count: usize) -> String {
    lines(count, |n| format!("assume x{n} : T{n}; def d{n} = λy:T{n}. y; d{n} x{n};"))
}

fn wide_function(count: usize) -> String {
    let assumed = lines(count, |n| format!("assume f{n} : U → T{n};"));
    format!("{GAMMA} {assumed} ({}) a", sum(count, |n| format!("f{n}")))
}

pub fn terms() {
    let every =
        ["trace", "derive", "trace --json", "trace --format latex", "trace --format coq", "graph", "forks", "abstract"];
    compare(&[
        ("terms with their own def and assume", &every, 2_000, &own_items),
        ("terms with their own type", &["trace", "derive"], 2_000, &|count| {
            lines(count, |n| format!("type A{n} = T{n} → T{n}; assume x{n} : A{n}; (λy:A{n}. y) x{n};"))
        }),
        ("terms with their own parameter", &["trace", "check --json"], 8_000, &|count| {
            GAMMA.to_string() + &lines(count, |n| format!("assume p{n} = 0.{n}; p{n}.a + a;"))
        }),
        ("terms that assume one name anew", &["check"], 8_000, &|count| {
            lines(count, |n| format!("assume x : T{n}; def d{n} = λy:U. x; d{n};"))
        }),
        ("terms with an unknown name", &["trace", "check"], 8_000, &|count| {
            lines(count, |n| format!("assume x{n} : T{n}; def d{n} = λy:T{n}. y; d{n} z{n};"))
        }),
        ("type errors on one line", &["check"], 16_000, &|count| {
            own_items(count).replace("y:T", "y:S").replace('\n', " ")
        }),
    ]);
}

pub fn order() {
    for (rules, lower, upper) in [
        ("paper", "T#", "2.T#"),
        ("repaired", "T#", "2.T#"),
        ("interval", "[1,2].T#", "2.T#"),
        ("truth", "T#", "0.T#"),
        ("exact", "(T#+0.V)", "T#"),
    ] {
        // The types are arguments, which Linux keeps under 128 KiB.
        for (name, shape, parts, shift) in [
            ("arrows in reverse", "U->_", [lower, upper], 0),
            ("arrows with one missing", "U->_", [lower, upper], 1),
            ("arrows under ∀", "∀X.X->_", [lower, upper], 0),
            ("arrows in domains", "(U->(A+_))->V", [upper, lower], 0),
        ] {
            report(&format!("order, {rules}, {name}"), 4_000, &|count| {
                let summand = |side: usize, n: usize| {
                    format!("({})", shape.replace('_', parts[side])).replace('#', &n.to_string())
                };
                let [left, right] = [sum(count, |n| summand(0, n)), sum(count, |n| summand(1, count - 1 - n + shift))];
                measure(&["order", "--rules", rules, &left.replace(' ', ""), &right.replace(' ', "")], "", 3)
            });
        }
    }
    report("order, paper, arrows that differ only in a count", 4_000, &|count| {
        let left = sum(count, |n| format!("(U->{}.T)", 2 * n + 1));
        measure(&["order", &left, &sum(count, |n| format!("(U->{}.T)", 2 * (count - n)))], "", 3)
    });
}

pub fn binders() {
    let numbered = |count: usize, text: &str| lines(count, |n| text.replace('#', &n.to_string()));
    compare(&[
        ("∀s of one name", &["check", "trace", "abstract"], 10_000, &|n| {
            format!("(ΛY. λx:{}Y. x)@U", "∀X. ".repeat(n))
        }),
        ("λs that must be renamed", &["check", "normalize"], 10_000, &|n| {
            format!("{GAMMA} (λy:U. {}y) a", "λa:U. ".repeat(n))
        }),
        ("arrows to expand", &["abstract"], 10_000, &|n| format!("assume h : {}U; h", "U → ".repeat(n))),
        ("type arguments", &["check", "abstract"], 10_000, &|n| {
            format!("assume h : {}{}U; h{}", numbered(n, "∀X#."), numbered(n, "X# →"), "@U".repeat(n))
        }),
        ("arguments of one long type", &["check"], 10_000, &|n| {
            format!("assume a : {0}U; assume f : ({0}U) → {0}U; {1}", "U → ".repeat(n), nested("f (", "a", ")", n))
        }),
        ("a chain of types with a parameter", &["check"], 10_000, &|n| {
            format!("type T0 X = X; {} λx:T{n} U. x", lines(n, |n| format!("type T{} X = T{n} X → X;", n + 1)))
        }),
        ("nested instances of a type", &["check"], 6_000, &|n| {
            format!("type L X = ∀R. (X → R) → R; ΛY. λx:{}. x", nested("L (", "Y", ")", n))
        }),
    ]);
}

pub fn sums() {
    let variables = |count: usize, name: &str| sum(count, |n| format!("{name}{n}"));
    compare(&[
        ("functions of as many types", &["check", "trace --max-steps 3"], 40_000, &wide_function),
        ("nested sums of as many types", &["check", "normalize"], 20_000, &|count| {
            let opened: String = (0..count).map(|n| format!("x{n} + 1.(")).collect();
            format!("{} {opened}x0{}", lines(count, |n| format!("assume x{n} : T{n};")), ")".repeat(count))
        }),
        ("nested scalars whose steps agree", &["redexes", "forks"], 20_000, &|count| nested("1.(", "a", ")", count)),
        ("functions that each gain a summand", &["abstract"], 1_000, &|count| {
            let assumed = variables(count, "x").replace('+', "");
            format!("assume {assumed} : U; {}", sum(count, |n| format!("(λy:U. (1.5).x{n} + (0.5).x{n})")))
        }),
        ("summands of λalg that do not join", &["join --calculus alg"], 300, &|count| {
            format!("{}; {}", sum(count, |n| format!("{}.(λy. y) x{n}", n + 2)), variables(count, "(λy. y) z"))
        }),
    ]);
}

pub fn views() {
    for (name, text) in
        [("8,000 terms", own_items(8_000)), ("40,000 functions of as many types", wide_function(40_000))]
    {
        let home = Home::new();
        home.write("in.lca", &text);
        let start = Instant::now();
        let mut terminal = home.open_sized(&["in.lca"], 160, 48);
        let opening = start.elapsed().as_secs_f64() * 1e3;
        let opened = status_field(&terminal, "VmHWM:") / 1024.0;
        let moving = latency(&mut terminal, [DOWN; 40].into_iter());
        let stepping = latency(&mut terminal, [ENTER, "u"].repeat(5).into_iter());
        let opening_views = ["d", "b", "P"].map(|key| {
            let time = latency(&mut terminal, [key].into_iter());
            terminal.press_and_settle("\x1b");
            time
        });
        terminal.press_and_settle("g");
        let graph = latency(&mut terminal, [DOWN; 40].into_iter());
        println!(
            "{name}: opens in {opening:.0} ms and {opened:.0} MiB, moving {moving:.1} ms, stepping {stepping:.1} ms, \
             moving in the graph {graph:.1} ms; the derivation, before and after, and the contents open in {opening_views:.0?} ms"
        );
    }
}
