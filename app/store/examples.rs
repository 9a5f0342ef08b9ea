//! The built-in examples. The first line of each is its entry in the list.

use crate::syntax::Source;

macro_rules! examples {
    ($($name:literal),* $(,)?) => {
        &[$(Example { name: $name, text: include_str!(concat!("../../assets/examples/", $name, ".lca")) }),*]
    };
}

pub struct Example {
    pub name: &'static str,
    pub text: &'static str,
}

pub const EXAMPLES: &[Example] = examples![
    "strengthen",
    "parameters",
    "first-example",
    "arrow-elimination",
    "call-by-basis",
    "y-combinator",
    "why-f2",
    "coin",
    "polymorphism",
    "lost-type",
    "lost-unit",
    "lost-argument",
    "typed-loop",
    "typed-divergence",
    "stuck-instance",
    "abstraction",
    "pairs",
    "hadamard",
    "phase",
    "deutsch",
    "church",
    "narrowing",
    "markov",
    "typed-hadamard",
    "typed-deutsch",
];

/// The sheet that `lca practice` opens. It has a name as the examples do, and is not listed among them.
pub const COURSE: &Example = &examples!["course"][0];

impl Example {
    pub fn find(name: &str) -> Option<&'static Example> {
        EXAMPLES.iter().chain([COURSE]).find(|example| example.name == name.strip_suffix(".lca").unwrap_or(name))
    }

    pub fn summary(&self) -> &'static str {
        self.text.lines().next().unwrap_or_default().trim_start_matches("-- ")
    }

    pub fn source(&self) -> Source {
        Source::new(&format!("{}.lca", self.name), self.text)
    }
}
