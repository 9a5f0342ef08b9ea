//! Arguments, commands and exit codes.

mod about;
mod args;
mod certify;
mod check;
mod check_all;
mod completions;
mod confluence;
mod input;
mod mark;
mod output;
mod practice;
mod progress;
mod reduce;
mod search;
mod types;
mod verify;

use std::ffi::OsString;
use std::io::{IsTerminal, Write, stderr, stdout};
use std::process::ExitCode;

use clap::{ColorChoice, Parser};

use crate::explore::run::Run;
use crate::search::join::Verdict;
use crate::settings::Settings;
use crate::settings::config::{self, Config};
use crate::store::files;
use crate::syntax::rich::printable;
use crate::syntax::{Alphabet, Choice, Rich};
use args::{Cli, Command, RulesFlag, Shared};
use output::Session;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Yes = 0,
    No = 1,
    BadInput = 2,
    Limit = 3,
}

impl Status {
    fn answer(yes: bool) -> Status {
        if yes { Status::Yes } else { Status::No }
    }

    fn finished(whole: bool) -> Status {
        if whole { Status::Yes } else { Status::Limit }
    }
}

impl From<&Verdict> for Status {
    fn from(verdict: &Verdict) -> Status {
        match verdict {
            Verdict::Joined { .. } => Status::Yes,
            Verdict::Distinct => Status::No,
            Verdict::Unknown => Status::Limit,
        }
    }
}

pub enum Error {
    Message(String),
    /// Diagnostics, ready to print.
    Rendered(String, Status),
}

impl From<String> for Error {
    fn from(message: String) -> Error {
        Error::Message(message)
    }
}

pub type Outcome = Result<Status, Error>;

/// Standard error may be closed, which is no reason to fail.
fn complain(text: &str) {
    let _ = writeln!(stderr(), "{text}");
}

/// An empty variable counts as unset.
fn variable(name: &str) -> Option<OsString> {
    std::env::var_os(name).filter(|value| !value.is_empty())
}

fn is_dumb_terminal() -> bool {
    variable("TERM").is_some_and(|term| term == "dumb")
}

fn wants_colour(choice: ColorChoice, terminal: bool) -> bool {
    let forced = variable("CLICOLOR_FORCE").is_some_and(|value| value != "0");
    let suits = variable("NO_COLOR").is_none() && (forced || (terminal && !is_dumb_terminal()));
    choice == ColorChoice::Always || (choice == ColorChoice::Auto && suits)
}

fn settings(shared: &Shared) -> Settings {
    let folders = directories::ProjectDirs::from("", "", "lca");
    let given = shared.config.clone().or_else(|| variable("LCA_CONFIG_DIR").map(Into::into));
    let config_folder = given.clone().or_else(|| Some(folders.as_ref()?.config_dir().into()));
    let data_folder = variable("LCA_DATA_DIR").map(Into::into).or_else(|| Some(folders?.data_dir().into()));
    let (mut config, mut problems): (Config, Vec<String>) = Default::default();
    if let Some(file) = config_folder.as_ref().map(|folder| folder.join(config::FILE)).filter(|file| file.exists()) {
        match files::read_text(&file) {
            Ok(decoded) => {
                config = Config::parse(&decoded.text, &mut problems);
                problems.iter_mut().for_each(|problem| *problem = format!("{}: {problem}", config::FILE));
            }
            Err(problem) => problems.push(problem),
        }
    } else if let Some(given) = given.filter(|folder| folder.is_file()) {
        problems.push(format!(
            "{} is a file; --config takes the folder that holds {}",
            files::shown(&given),
            config::FILE
        ));
    }
    config.alphabet = if shared.ascii { Alphabet::Ascii } else { config.alphabet };
    config.theme = shared.theme.clone().unwrap_or(config.theme);
    config.skip = shared.skip.unwrap_or(config.skip);
    config.max_steps = shared.max_steps.or(config.max_steps);
    config.max_size = shared.max_size().unwrap_or(config.max_size);
    let colour = match shared.output_file() {
        Some(_) => shared.color == ColorChoice::Always,
        None => wants_colour(shared.color, stdout().is_terminal()),
    };
    Settings {
        config,
        choice: Choice {
            calculus: shared.calculus,
            rules: shared.rules.and_then(RulesFlag::one),
            values: shared.set.iter().cloned().collect(),
            without: shared.without,
            ..Choice::default()
        },
        config_folder,
        data_folder,
        colour,
        problems,
    }
}

pub fn main() -> ExitCode {
    let arguments: Vec<OsString> = std::env::args_os().collect();
    let parsed: Result<Cli, clap::Error> =
        Cli::of_one_command(&arguments).map_or_else(|| Cli::try_parse_from(&arguments), Ok);
    let cli = parsed.unwrap_or_else(|error| {
        // A misspelt command is read as a file, and then it is the real file that has no place.
        let first = arguments.get(1).filter(|first| !std::path::Path::new(first).exists());
        if let Some(command) =
            first.and_then(|first| input::near_command(first.to_str()?)).filter(|_| error.use_stderr())
        {
            complain(&format!("error: there is no such command; did you mean `{command}`?"));
            std::process::exit(Status::BadInput as i32);
        }
        // clap quotes arguments as they are, so the message is that for their printable forms.
        let shown = arguments.iter().map(|argument| files::shown(argument.as_ref()));
        Cli::try_parse_from(shown).err().unwrap_or(error).exit()
    });
    let settings = settings(&cli.shared);
    let alphabet = settings.alphabet();
    let status = run(cli, settings).unwrap_or_else(|error| match error {
        Error::Message(message) => {
            complain(&format!("error: {}", Rich::from(message).spell(alphabet).text));
            Status::BadInput
        }
        Error::Rendered(text, status) => {
            complain(&text);
            status
        }
    });
    ExitCode::from(status as u8)
}

fn run(cli: Cli, mut settings: Settings) -> Outcome {
    settings.config.mouse &= !cli.no_mouse;
    if settings.colour {
        crossterm::style::force_color_output(true);
    }
    let all_rules = cli.shared.rules == Some(RulesFlag::All);
    if all_rules && !matches!(cli.command, Some(Command::Check { .. })) {
        return Err(String::from("`--rules all` is for `lca check`; in the explorer, type `:rules all`").into());
    }
    let mut session = Session::new(settings, &cli.shared)?;
    let Some(command) = cli.command else { return input::explore(session, &cli.input, cli.resume) };
    if cli.input.is_given() || cli.resume {
        return Err(String::from("the input goes after the command, as in `lca check FILE`").into());
    }
    if let Command::Practice { sheet, restart } = command {
        return practice::practice(session, &sheet, restart, cli.shared.output.is_some());
    }
    session.load_theme();
    session.settings.problems.extend(crate::tui::key_problems(&session.settings.config));
    session.settings.problems.iter().for_each(|problem| complain(&format!("warning: {}", printable(problem))));
    let exports =
        !matches!(command, Command::Examples { .. } | Command::Config | Command::Completions { .. } | Command::Man);
    let status = match command {
        Command::Check { input, definitions } if all_rules => check_all::check(&mut session, &input, definitions),
        Command::Check { input, definitions } => check::check(&mut session, &input, definitions),
        Command::Derive(formatted) => types::derive(&mut session, &formatted),
        Command::Order { left, right, format } => types::order(&mut session, [&left, &right], format),
        Command::Redexes { input, all } => reduce::redexes(&mut session, &input, all),
        Command::Trace { formatted, strategy, seed, summary } => {
            reduce::trace(&mut session, &formatted, Run { strategy, seed, printed: !summary, ..Run::default() })
        }
        Command::Normalize(input) => reduce::normalize(&mut session, &input),
        Command::Verify(input) => verify::verify(&mut session, &input),
        Command::Mark { sheet, files, strategy, many_steps } => {
            mark::mark(&mut session, &sheet, &files, strategy, many_steps)
        }
        Command::Graph { formatted, max_terms } => search::graph(&mut session, &formatted, max_terms),
        Command::Join { formatted, max_terms } => search::join(&mut session, &formatted, max_terms),
        Command::Forks { formatted, max_terms } => confluence::forks(&mut session, &formatted, max_terms),
        Command::Overlaps { format } => confluence::overlaps(&mut session, format),
        Command::Falsify { seed, tries } => search::falsify(&mut session, seed, tries),
        Command::Abstract(formatted) => search::abstraction(&mut session, &formatted),
        Command::Examples { proofs: Some(folder), .. } => certify::library(&mut session, &folder),
        Command::Examples { name, .. } => about::examples(&mut session, name.as_deref()),
        Command::Practice { .. } => unreachable!("it opens the explorer, above"),
        Command::Config => about::config(&mut session),
        Command::Completions { shell } => about::completions(&mut session, shell),
        Command::Man => about::man(&mut session),
    }?;
    let status = status.max(Status::finished(!session.is_abridged()));
    session.finish(exports)?;
    Ok(status)
}
