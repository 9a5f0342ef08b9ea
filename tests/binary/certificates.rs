//! Certificates. The tests that run Coq are ignored by default, and `.ci/run` runs them.

use std::path::Path;

use serde_json::Value;

use super::{Home, has, lca};

const LIBRARY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/metatheory");
const REQUIRE: &str = "From LCA Require Import Certificate.\n";
const RULES: [&str; 2] = ["paper", "repaired"];
const STRENGTHEN: &str = "assume a : U; def id = λx:U. x; id ((0.9).a + (1.1).a)";

/// What follows the header.
#[track_caller]
fn certificate(arguments: &[&str]) -> String {
    let output = lca(&[arguments, &["--format", "coq"]].concat());
    output.out.split_once(REQUIRE).unwrap_or_else(|| panic!("{output:?} from {arguments:?}")).1.into()
}

#[test]
fn a_certificate_states_the_answer_and_keeps_its_exit_code() {
    let home = Home::new();
    for (arguments, code, stated) in [
        (&["trace", "-e", STRENGTHEN][..], 0, &["Definition id := λ x : U, x.", "normal t", "t0 ⟶* t"][..]),
        (&["trace", "--no-fold", "-e", STRENGTHEN], 0, &["t0 := (λ x : U, x) (9/10 · a + 11/10 · a)."]),
        (&["trace", "--example", "typed-loop"], 3, &["Γ ⊢ t0 : 0", "≈ t"]),
        (&["derive", "--rules", "repaired", "-e", STRENGTHEN], 0, &["Import RepairedRules.", "Γ ⊢ t : U."]),
        (&["derive", "-e", "assume a : U; a; a a"], 1, &["Module Term1.", "Γ ⊢ t : U.", "untypable Γ t."]),
        (&["derive", "-e", "type F A = A → A → A; λf:F U. f"], 0, &["F (A : named_unit)", "t : F U → F U."]),
        (&["order", "U", "2.U"], 0, &[": U ≼ 2 · U."]),
        (&["order", "2.U", "U"], 1, &[": ~ (2 · U ≼ U)."]),
        (&["join", "-e", "1.x; x + 0"], 0, &["t0 ⟶[E3] t1", "r0 ⟶[E1] r1", "joined : joinable t0 r0."]),
        (&["join", "-e", "1.x; y"], 1, &["reaches_only t0 (t0 :: t1 :: nil)", ": ~ joinable t0 r0."]),
        (&["join", "--rules", "repaired", "-e", "assume x y : U; 1.x; y"], 1, &["normal t1", ": ~ joinable t0 r0."]),
    ] {
        let output = home.run(&[arguments, &["-o", "answer.v"]].concat());
        assert_eq!((output.code, output.err.as_str()), (code, ""), "{arguments:?}");
        has(&home.read("answer.v"), stated);
    }
    assert!(!certificate(&["trace", "--max-steps", "1", "-e", STRENGTHEN]).contains("normal"));
}

#[test]
fn what_cannot_be_certified_is_refused_with_the_reason() {
    let (home, deep) = (Home::new(), format!("{}x{}", "f (".repeat(3_000), ")".repeat(3_000)));
    let doubling: String = (1..19).map(|level| format!("def d{level} = d{0} d{0};", level - 1)).collect();
    for (arguments, code, reason) in [
        (
            &["trace", "-e", "x; (√2).x"][..],
            2,
            "term 2: Coq computes with non-negative rational scalars, and √2 is irr",
        ),
        (&["trace", "-e", "α.x + x"], 2, "α is a parameter"),
        (&["derive", "-e", "λx. x"], 2, "λx needs a type"),
        (&["trace", "--example", "hadamard"], 2, "this is λlin"),
        (&["order", "--calculus", "additive", "U", "U"], 2, "this is Additive"),
        (&["graph", "-e", "1.x"], 2, "are for traces, joins"),
        (&["abstract", "-e", "assume x : U; x"], 2, "are for traces, joins"),
        (&["join", "--max-terms", "5", "--max-steps", "3", "-e", "def w = λx:U. y + x x; w w; y"], 3, "not settled"),
        (&["join", "-e", "a + b + c + d + e + f + g + h + j + k + l + m + n + o + p + q + 0; z"], 3, "a minute"),
        (&["trace", "--max-steps", "2000", "-e", "def w = λx:U. 2.(x x); w w"], 3, "up to step"),
        (&["derive", "-e", &deep], 3, "too deep"),
        (&["derive", "-e", &format!("def d0 = x;{doubling} d18")], 3, "too large"),
        (&["order", "U", &format!("{}.U", "9".repeat(2_000))], 3, "too long"),
    ] {
        let output = home.run(&[arguments, &["-o", "answer.v"]].concat());
        assert!(output.code == code && output.err.contains(reason), "{reason}: {output:?}");
        assert!(!home.path("answer.v").exists());
    }
    has(&home.run(&["trace", "-e", "x", "-o", "lost-type.v"]).err, &["call it lost_type.v"]);
    assert!(!home.path("lost-type.v").exists());
}

/// The paths of the library's sources, from `folder`.
fn sources(folder: &Path, prefix: &str) -> Vec<String> {
    let mut found: Vec<String> = Vec::new();
    for entry in folder.read_dir().unwrap().map(Result::unwrap) {
        let name: String = entry.file_name().into_string().unwrap();
        if entry.path().is_dir() {
            found.extend(sources(&entry.path(), &format!("{prefix}{name}/")));
        } else if !name.starts_with('.') && !name.contains(".vo") && !name.ends_with(".glob") {
            found.push(format!("{prefix}{name}"));
        }
    }
    found.sort();
    found
}

#[test]
fn the_library_is_written_out_whole_and_over_nothing_else() {
    let home = Home::new();
    has(&home.run(&["examples", "--proofs", "new/proofs"]).out, &["make -C new/proofs"]);
    let names: Vec<String> = sources(Path::new(LIBRARY), "");
    assert_eq!(sources(&home.path("new/proofs"), ""), names, "app/store/proofs.rs lists the files");
    home.write("new/proofs/Theorems.v", "old");
    assert_eq!(home.run(&["examples", "--proofs", "new/proofs"]).code, 0);
    for name in names {
        assert_eq!(
            home.read(&format!("new/proofs/{name}")),
            std::fs::read_to_string(format!("{LIBRARY}/{name}")).unwrap()
        );
    }
    home.write("mine/Makefile", "mine");
    has(&home.run(&["examples", "--proofs", "mine"]).err, &["holds other files"]);
    has(&home.run(&["examples", "--proofs", "mine/Makefile"]).err, &["is a file"]);
    assert_eq!(home.read("mine/Makefile"), "mine");
}

/// Exports a path, a history with two branches, a derivation and a comparison, and returns the files' names.
#[cfg(unix)]
fn exported(home: &Home) -> [&'static str; 4] {
    use super::support::{DOWN, ENTER};
    let mut screen = home.open(&["-e", "assume a b : U; 1.a + 1.b"]);
    for key in [ENTER, "u", DOWN, ENTER] {
        screen.press_and_settle(key);
    }
    let names = ["path.v", "history.v", "derivation.v", "comparison.v"];
    for (keys, name) in ["e", "e\t", "e\t\t", "e"].into_iter().zip(names) {
        if name == "comparison.v" {
            screen.press("c").sees("joined");
        }
        screen.press(keys).sees(".json .v").press(name).press(ENTER).sees(&format!("to {name}"));
    }
    names
}

#[cfg(unix)]
#[test]
fn the_explorer_exports_certificates_or_says_why_not() {
    let home = Home::new();
    let stated: [&str; 4] = ["t0 ⟶* t1", "t0 ⟶[E3] t2", "Γ ⊢ t : 2 · U", "joinable t1 r1"];
    exported(&home).into_iter().zip(stated).for_each(|(name, fact)| has(&home.read(name), &[fact]));
    home.open(&["-e", "(√2).x"]).press("e").sees(".beamer.tex").press("root.v\r").sees("√2 is irrational");
    let mut screen = home.open(&["--rules", "repaired", "-e", "0@U"]);
    screen.press_and_settle("\r").press_and_settle("r").press("e").sees(".beamer.tex").press("foreign.v\r");
    screen.sees("step 1 is not a step of the paper rules");
    assert!(!home.path("root.v").exists() && !home.path("foreign.v").exists());
}

#[cfg(unix)]
#[test]
fn the_watch_names_theorems_that_exist() {
    let (home, theorems) = (Home::new(), std::fs::read_to_string(format!("{LIBRARY}/Theorems.v")).unwrap());
    for (rules, verdict) in RULES.into_iter().zip(["refuted by", "proved by"]) {
        let shown: String = home.open(&["--rules", rules, "-e", "x"]).press("w").sees(verdict).screen();
        let names: Vec<&str> = shown.split([' ', '┃']).filter(|word| word.contains('_')).collect();
        assert_eq!(names.len(), 5, "{shown}");
        names.iter().for_each(|name| has(&theorems, &[&format!("Theorem {name} :")]));
    }
    home.open(&["--calculus", "additive", "-e", "x"]).press("w").sees("Nothing is proved about Additive");
}

/// Coq's complaint about some certificates, if it has one. They are checked as one file, which is quicker.
fn complaint(certificates: &[String]) -> Option<String> {
    let home = Home::new();
    let parts = certificates.iter().enumerate().map(|(at, text)| format!("Module Part{at}.\n{text}End Part{at}.\n"));
    let text: String = REQUIRE.to_string() + &parts.collect::<String>();
    home.write("all.v", &text);
    let output = home.command("coqc").args(["-Q", LIBRARY, "LCA", "all.v"]).output().expect("Coq is not installed");
    let said = String::from_utf8_lossy(&output.stderr);
    let line: usize = said.split([' ', ',']).find_map(|word| word.parse().ok()).unwrap_or(0);
    let near: Vec<&str> = text.lines().take(line).skip(line.saturating_sub(30)).collect();
    (!output.status.success() || !said.is_empty()).then(|| format!("{}\n{said}", near.join("\n")))
}

#[track_caller]
fn accepted(certificates: &[String]) {
    if let Some(complaint) = complaint(certificates) {
        panic!("{complaint}");
    }
}

#[test]
#[ignore = "needs Coq, and `make` in tests/metatheory"]
fn coq_accepts_the_typed_examples() {
    let mut certificates: Vec<String> = Vec::new();
    for name in lca(&["examples"]).out.lines().filter_map(|line| line.split(' ').next()) {
        let typings: Vec<Value> = lca(&["check", "--json", "--example", name]).json();
        let irrational: bool = typings.iter().any(|typing| typing["term"].as_str().unwrap().contains('√'));
        let is_covered = |typing: &Value| {
            let is_plain = typing["values"].is_null() && typing["without"].is_null();
            is_plain && typing["calculus"] == "ca" && RULES.iter().any(|rules| typing["rules"] == *rules)
        };
        if irrational || typings.iter().any(|typing| !is_covered(typing) || typing["type"].is_null()) {
            continue;
        }
        for rules in RULES {
            certificates.push(certificate(&["derive", "--rules", rules, "--example", name]));
            certificates.push(certificate(&["trace", "--rules", rules, "--max-steps", "40", "--example", name]));
        }
    }
    assert!(certificates.len() >= 4 * 12, "{}", certificates.len());
    accepted(&certificates);
}

fn cases(kind: &str, rules: &str) -> Vec<Value> {
    let text = std::fs::read_to_string(format!("{}/tests/cases/{kind}-{rules}.jsonl", env!("CARGO_MANIFEST_DIR")));
    text.unwrap().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
#[ignore = "needs Coq, and `make` in tests/metatheory"]
fn coq_accepts_the_cases() {
    let program = |terms: &[&Value]| {
        let terms: Vec<&str> = terms.iter().map(|term| term.as_str().unwrap()).collect();
        format!("assume a b : U; assume c : V; assume f : U → U; assume g : U → V; {}", terms.join(";"))
    };
    for rules in RULES {
        let (terms, mut certificates) = (cases("terms", rules), Vec::new());
        let all: Vec<&Value> = terms.iter().map(|case| &case["term"]).collect();
        let typings: String = certificate(&["derive", "--rules", rules, "-e", &program(&all)]);
        let untyped: usize = terms.iter().filter(|case| case["type"].is_null()).count();
        assert_eq!((typings.matches(" ⊢ ").count(), typings.matches("untypable").count()), (250 - untyped, untyped));
        let walk = ["trace", "--rules", rules, "--strategy", "random", "--max-steps", "30"];
        let traces: String = certificate(&[&walk[..], &["-e", &program(&all[..60])]].concat());
        assert_eq!(traces.matches("Theorem trace").count(), 60);
        certificates.extend([typings, traces]);
        let small = terms.iter().filter(|case| case["graph"]["terms"].as_u64().is_some_and(|n| (4..20).contains(&n)));
        for case in small.take(15) {
            let reducts: &[Value] = case["reducts"].as_array().unwrap();
            let [first, last] = [0, reducts.len() - 1].map(|at| &reducts[at][1]);
            for (other, verdict) in [(last, ": joinable"), (&Value::from("1.f (f (f (f a)))"), ": ~ joinable")] {
                certificates.push(certificate(&["join", "--rules", rules, "-e", &program(&[first, other])]));
                has(certificates.last().unwrap(), &[verdict]);
            }
        }
        for case in cases("order", rules) {
            let [left, right] = ["left", "right"].map(|side| case[side].as_str().unwrap());
            certificates.push(certificate(&["order", "--rules", rules, left, right]));
            has(certificates.last().unwrap(), &[if case["holds"] == true { "Theorem holds" } else { "Theorem fails" }]);
        }
        assert_eq!(certificates.len(), 2 + 30 + 100);
        accepted(&certificates);
    }
}

#[test]
#[ignore = "needs Coq, and `make` in tests/metatheory"]
fn coq_rejects_a_changed_step_scalar_or_type() {
    let trace: String = certificate(&["trace", "--strategy", "innermost", "-e", STRENGTHEN]);
    let derive: String = certificate(&["derive", "-e", STRENGTHEN]);
    let order: String = certificate(&["order", "U → X", "2.(U → X + Y)"]);
    let joined: String = certificate(&["join", "-e", "2.x + x; x + x + x"]);
    let distinct: String = certificate(&["join", "-e", "1.x + 0; y"]);
    let forgeries: [(&String, &str, &str); 9] = [
        (&trace, "⟶[F1]", "⟶[F2]"),
        (&trace, "t1 ⟶[A4] t2", "t1 ⟶[A4] t3"),
        (&trace, "9/10", "8/10"),
        (&trace, "t1 : 2 · U", "t1 : 3 · U"),
        (&derive, "t : U", "t : 2 · U"),
        (&derive, "a : U", "a : U → U"),
        (&order, "2 · (", "0 · ("),
        (&joined, "t0 := 2", "t0 := 4"),
        (&distinct, ":: t1 ", ""),
    ];
    accepted(&[trace.clone(), derive.clone(), order.clone(), joined.clone(), distinct.clone()]);
    for (text, old, new) in forgeries {
        has(text, &[old]);
        // A slip in the syntax would be refused too, and would show nothing.
        has(&complaint(&[text.replacen(old, new, 1)]).unwrap_or_default(), &["could not be certified"]);
    }
}

#[test]
#[ignore = "needs Coq, and `make` in tests/metatheory"]
fn coq_reads_any_names() {
    let names: &str = "_ __ as at by cofix else end exists exists2 fix for fun if in let match mod return then \
        using where with Axiom CoFixpoint Definition Fixpoint Hypothesis Parameter Prop SProp Set Theorem Type Variable \
        variable type_variable named_unit named_type named_term normal untypable joinable reaches_only nil cons E1 B1 T3 \
        certify follow trace reduces paths reducts distinct typed t t0 t1 r0 Γ Term1 PaperRules Named Fact paper Proof \
        Qed Module End Import Corollary IF is of struct S O I N true and not Σ σ x′ x' x₁ é q̃ ж 日本 ع ǅ ᵃ 𝑥 x٣";
    let mut certificates: Vec<String> = Vec::new();
    for names in names.split(' ').collect::<Vec<&str>>().chunks(10) {
        let every = |pattern: &str| names.iter().map(|name| pattern.replace('#', name)).collect::<String>();
        let summed: String = names.join(" + ");
        let defined =
            names.iter().zip(2..).map(|(name, n)| format!("type {name} = Y → {n}.Y; def {name} = λz:{name}. z;"));
        certificates.extend([
            certificate(&["trace", "-e", &format!("{} {summed} + 0", every("assume # : #;"))]),
            certificate(&["trace", "-e", &format!("{} {} {summed} + 0", every("Λ#."), every("λ#:#."))]),
            certificate(&["derive", "-e", &format!("{} {summed}", defined.collect::<String>())]),
        ]);
    }
    certificates.push(certificate(&["join", "-e", "1.nil + reducts + distinct + t0; r0 follow"]));
    // Each of these has another type or reduct if a binder captures.
    for text in [
        "assume y : V; (λx:V. λy:U. x) y",
        "assume fun : U; assume fun' : V; λfun':W. λfun:X. fun' + fun",
        "λfun':U. λfun:V. fun'",
        "ΛX. λX:X. λy:X. ΛX. X",
        "assume X : X; ΛX. λy:X. X",
        "def d = λx:U. x; (λy:U → U. λd:V. y) d",
        "type T = U → U; (ΛX. λT:V. λy:X. y)@T",
        "(ΛX. ΛY. λx:X. λf:∀Y. X → Y. x)@Y",
        "type P A B = ∀X. (A → B → X) → X; type Q in U = P in V → U; ΛX. λp:P X (P A X). λq:Q X U. p",
        "assume f : ∀X. X → 0; 0 0 + 2.(0 f) + 0.(0) + (2.(3.f))@(∀X. X) + (f@U 0)@V",
    ] {
        certificates.extend(RULES.map(|rules| certificate(&["trace", "--rules", rules, "-e", text])));
    }
    // Every letter of the smaller scripts, and the ends of the larger.
    let letters = ('ª'..='ɏ').chain('Ͱ'..='ӿ').chain('ぁ'..='ー').chain('一'..='丐').chain('龠'..='鿏');
    let letters: Vec<char> = letters.filter(|c| c.is_alphabetic() && !"λΛ".contains(*c)).collect();
    let words: Vec<String> = letters.chunks(20).map(String::from_iter).collect();
    certificates.push(certificate(&["derive", "-e", &words.join(" ")]));
    accepted(&certificates);
}

#[cfg(unix)]
#[test]
#[ignore = "needs Coq, and `make` in tests/metatheory"]
fn coq_accepts_the_explorers_exports() {
    let home = Home::new();
    accepted(&exported(&home).map(|name| home.read(name).split_once(REQUIRE).unwrap().1.to_string()));
}
