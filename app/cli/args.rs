//! The command line.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use clap::builder::PossibleValue;
use clap::{ArgMatches, Args, ColorChoice, FromArgMatches, Parser, Subcommand, ValueEnum, ValueHint};

use crate::calculus::limits::HIGHEST_MAX_SIZE;
use crate::calculus::{Calculus, Name, RuleSet, Rules, Scalar};
use crate::export::Format;
use crate::search::Strategy;
use crate::syntax::reader::read_setting;

const EXIT_CODES: &str = "Exit codes: 0 done, or yes; 1 no; 2 bad input or usage; 3 a limit was reached.";

/// A stepper and proof explorer for λCA, System F with linear combinations of terms.
///
/// Without a command it opens the explorer on FILE or TEXT, or on a list of examples.
///
/// Under the paper's rules, Coq refutes subject reduction, strong normalisation, confluence and the left square of
/// Figure 1 (paper_subject_reduction_fails, paper_strong_normalisation_fails, paper_confluence_fails,
/// paper_abstraction_fails). Under the repaired rules it proves them (repaired_subject_reduction,
/// repaired_strong_normalisation, repaired_confluence, repaired_abstraction). `lca examples --proofs FOLDER` writes
/// out the proofs. lca's own code is only tested; `--format coq` writes one answer for Coq to check.
#[derive(Parser)]
#[command(name = "lca", version, after_help = EXIT_CODES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub input: Input,
    /// Reopen the latest work
    #[arg(long, conflicts_with_all = ["file", "text", "example"])]
    pub resume: bool,
    /// Leave the mouse to the terminal
    #[arg(long)]
    pub no_mouse: bool,
    #[command(flatten)]
    pub shared: Shared,
}

impl Cli {
    /// A valid line that starts with a command. The whole parser first copies each shared option to each command,
    /// which is much of the time of a short run.
    pub fn of_one_command(arguments: &[OsString]) -> Option<Cli> {
        let bare = || clap::Command::new("lca");
        let named: clap::Command = Command::augment_subcommands(bare()).find_subcommand(arguments.get(1)?)?.clone();
        let matches: ArgMatches =
            Shared::augment_args(bare()).subcommand(named).try_get_matches_from(arguments).ok()?;
        let (command, shared) = (Command::from_arg_matches(&matches).ok()?, Shared::from_arg_matches(&matches).ok()?);
        Some(Cli { command: Some(command), input: Input::default(), resume: false, no_mouse: false, shared })
    }
}

#[derive(Args, Default)]
pub struct Input {
    /// A .lca file, a saved exploration, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
    /// Read this text, in the scope of FILE if one is given
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    pub text: Option<String>,
    /// Read a built-in example; `lca examples` lists them
    #[arg(long, value_name = "NAME", conflicts_with = "file")]
    pub example: Option<String>,
}

impl Input {
    pub fn is_given(&self) -> bool {
        self.file.is_some() || self.text.is_some() || self.example.is_some()
    }

    /// The text to read in the scope of a file or an example.
    pub fn line(&self) -> Option<&str> {
        self.text.as_deref().filter(|_| self.file.is_some() || self.example.is_some())
    }
}

/// What `--rules` takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RulesFlag {
    One(Rules),
    All,
}

impl RulesFlag {
    pub fn one(self) -> Option<Rules> {
        if let RulesFlag::One(rules) = self { Some(rules) } else { None }
    }
}

impl ValueEnum for RulesFlag {
    fn value_variants<'a>() -> &'a [RulesFlag] {
        static FLAGS: LazyLock<Vec<RulesFlag>> =
            LazyLock::new(|| Rules::ALL.map(RulesFlag::One).into_iter().chain([RulesFlag::All]).collect());
        &FLAGS
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(match self {
            RulesFlag::One(rules) => PossibleValue::new(rules.id()).help(rules.summary()),
            RulesFlag::All => PossibleValue::new(Rules::EVERY).help("For `check`: all five, side by side"),
        })
    }
}

#[derive(Args)]
#[command(next_help_heading = "Shared options")]
pub struct Shared {
    /// The rules in force [default: the file's own, else paper]
    #[arg(long, global = true)]
    pub rules: Option<RulesFlag>,
    /// The calculus [default: the file's own, else ca]
    #[arg(long, global = true)]
    pub calculus: Option<Calculus>,
    /// Give a scalar parameter a value, over any in the file, as in α=0.9; may be repeated
    #[arg(long, global = true, value_name = "NAME=VALUE", value_parser = read_setting)]
    pub set: Vec<(Name, Scalar)>,
    /// Switch these reduction rules or groups off, as in F2,E6 [default: the file's own, else none]
    #[arg(long, global = true, value_name = "RULES", value_parser = RuleSet::parse)]
    pub without: Option<RuleSet>,
    /// Print one JSON object per term
    #[arg(long, global = true)]
    pub json: bool,
    /// Write \, /\, forall and -> for λ, Λ, ∀ and →
    #[arg(long, global = true)]
    pub ascii: bool,
    /// Print definitions in full, and not by name
    #[arg(long, global = true)]
    pub no_fold: bool,
    /// The groups or rules that pass by themselves, as in E,F,A: their steps share the row before
    #[arg(long, global = true, value_name = "RULES", value_parser = RuleSet::parse)]
    pub skip: Option<RuleSet>,
    /// When to use colour
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    pub color: ColorChoice,
    /// The theme, built in or from the configuration folder
    #[arg(long, global = true, value_name = "NAME")]
    pub theme: Option<String>,
    /// Stop after this many steps [default: 10000 for trace, up to 500000000 for normalize, fewer if they are costly]
    #[arg(long, global = true, value_name = "N")]
    pub max_steps: Option<usize>,
    /// Stop before a term has more nodes than this [default: 2000000]
    #[arg(long, global = true, value_name = "N")]
    pub max_size: Option<u64>,
    /// Write to this file instead of standard output
    #[arg(short = 'o', long, global = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    /// The folder that holds config.toml and themes/ [env: LCA_CONFIG_DIR]
    #[arg(long, global = true, value_name = "FOLDER", value_hint = ValueHint::DirPath)]
    pub config: Option<PathBuf>,
}

impl Shared {
    pub fn output_file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| path.as_os_str() != "-")
    }

    pub fn max_size(&self) -> Option<u32> {
        self.max_size.map(|size| size.min(HIGHEST_MAX_SIZE.into()) as u32)
    }
}

/// The input of a command that writes a document.
#[derive(Args)]
pub struct Formatted {
    #[command(flatten)]
    pub input: Input,
    /// The format [default: by the extension given to -o, else text]
    #[arg(long)]
    pub format: Option<Format>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print each term's type, or why it has none
    Check {
        #[command(flatten)]
        input: Input,
        /// Print each definition's type instead [default: if there is no term]
        #[arg(long)]
        definitions: bool,
    },
    /// Print each term's typing derivation
    Derive(Formatted),
    /// List each term's redexes with their results
    Redexes {
        #[command(flatten)]
        input: Input,
        /// The full relation, and not the short list
        #[arg(long)]
        all: bool,
    },
    /// Reduce step by step
    Trace {
        #[command(flatten)]
        formatted: Formatted,
        /// Which redex to take at each step
        #[arg(long, default_value = "outermost")]
        strategy: Strategy,
        /// The seed of the random strategy
        #[arg(long, value_name = "N", default_value_t = 0)]
        seed: u64,
        /// Print only the last term and the number of steps
        #[arg(long, conflicts_with = "format")]
        summary: bool,
    },
    /// Print each term's normal form, fast
    #[command(alias = "normalise")]
    Normalize(Input),
    /// List every reachable term
    Graph {
        #[command(flatten)]
        formatted: Formatted,
        /// Stop at this many terms [default: 100000]
        #[arg(long, value_name = "N")]
        max_terms: Option<usize>,
    },
    /// Look for a common reduct of the input's two terms
    Join {
        #[command(flatten)]
        formatted: Formatted,
        /// Give up after about this many terms [default: 40000]
        #[arg(long, value_name = "N")]
        max_terms: Option<usize>,
    },
    /// Look for a join of each pair of a term's results
    Forks {
        #[command(flatten)]
        formatted: Formatted,
        /// Give up on a pair after about this many terms [default: 4000]
        #[arg(long, value_name = "N")]
        max_terms: Option<usize>,
    },
    /// Show rule against rule: where two overlap, and whether they join
    Overlaps {
        /// The format [default: by the extension given to -o, else text]
        #[arg(long)]
        format: Option<Format>,
    },
    /// Check a text trace, and name each wrong line
    #[command(mut_arg("file", |file| file.value_name("TRACE").help("A text trace, or - for standard input")), mut_arg("example", |example| example.hide(true)))]
    Verify(Input),
    /// Work through a sheet or the built-in course, writing each step yourself; -o exports the answers
    #[command(alias = "practise", mut_arg("file", |file| file.value_name("SHEET").help("A .lca file: each term is a task, and the comment before it is its text [default: the course]")))]
    Practice {
        #[command(flatten)]
        sheet: Input,
        /// Start from the beginning; the earlier answers stay in recent work
        #[arg(long)]
        restart: bool,
    },
    /// Mark a class's answers to the terms of a sheet
    #[command(after_help = "With -o FILE.csv it writes CSV. Exit codes: 0 all are right; 1 not all; 2 a bad sheet.")]
    Mark {
        /// A .lca file, each of whose terms is a task
        #[arg(value_hint = ValueHint::FilePath)]
        sheet: PathBuf,
        /// Each student's answers, as a text trace
        #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
        files: Vec<PathBuf>,
        /// Demand the steps of this strategy [default: any order]
        #[arg(long)]
        strategy: Option<Strategy>,
        /// Allow →* and folded rows
        #[arg(long)]
        many_steps: bool,
    },
    /// Prove T ≼ R, or show the obstacle
    Order {
        /// The less precise type
        #[arg(value_name = "T")]
        left: String,
        /// The more precise type
        #[arg(value_name = "R")]
        right: String,
        /// The format [default: by the extension given to -o, else text]
        #[arg(long)]
        format: Option<Format>,
    },
    /// Look for counterexamples to the paper's claims
    Falsify {
        /// The seed of the generator
        #[arg(long, value_name = "N", default_value_t = 0)]
        seed: u64,
        /// How many terms to generate
        #[arg(long, value_name = "N", default_value_t = crate::explore::falsify::TRIES)]
        tries: usize,
    },
    /// Compute Figure 1: σ, the translation to System F with pairs, and both squares
    Abstract(Formatted),
    /// List the built-in examples, print one, or write out the Coq library
    Examples {
        /// The example to print
        name: Option<String>,
        /// Write the Coq library, which proves the theorems and checks certificates, to this folder
        #[arg(long, value_name = "FOLDER", value_hint = ValueHint::DirPath, conflicts_with = "name")]
        proofs: Option<PathBuf>,
    },
    /// Print the paths of the configuration, and its defaults
    Config,
    /// Print a completion script
    Completions {
        /// The shell to write it for
        shell: clap_complete::Shell,
    },
    /// Print the manual page, in roff
    Man,
}
