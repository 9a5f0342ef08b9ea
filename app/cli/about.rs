//! The commands about the program itself: `examples`, `config`, `completions` and `man`.

use clap::CommandFactory;

use super::args::Cli;
use super::input::example;
use super::output::Session;
use super::{Outcome, Status};
use crate::settings::{config, theme};
use crate::store::examples::EXAMPLES;
use crate::store::files;
use crate::syntax::{Rich, Tone, rich};

/// The date of this version, for the manual page.
const RELEASED: &str = "2026-12-20";

pub fn examples(session: &mut Session, name: Option<&str>) -> Outcome {
    if let Some(name) = name {
        session.line(Rich::toned(example(name)?.text.trim_end(), Tone::Term))?;
        return Ok(Status::Yes);
    }
    for example in EXAMPLES {
        session.line(rich![Rich::scoped(example.name, "label").padded(19), example.summary()])?;
    }
    Ok(Status::Yes)
}

pub fn config(session: &mut Session) -> Outcome {
    let settings = &session.settings;
    let shown = |path: Option<std::path::PathBuf>| {
        path.map_or_else(|| "none: there is no home folder".into(), |path| files::shown(&path))
    };
    let header = format!(
        "# Configuration: {}\n# Themes:        {}\n# Recent work:   {}\n# Themes found:  {}\n\n# The defaults:\n",
        shown(settings.config_folder.as_ref().map(|folder| folder.join(config::FILE))),
        shown(settings.theme_folder()),
        shown(settings.data_folder.clone()),
        crate::syntax::rich::printable(&theme::names(settings.theme_folder().as_deref()).join(", ")),
    );
    session.raw(&format!("{header}{}\n[keys]\n{}", config::DEFAULTS, crate::tui::default_keys()))?;
    Ok(Status::Yes)
}

pub fn completions(session: &mut Session, shell: clap_complete::Shell) -> Outcome {
    session.raw(&super::completions::script(shell))?;
    Ok(Status::Yes)
}

/// One page, with each command's own options in a section.
pub fn man(session: &mut Session) -> Outcome {
    let render = || -> std::io::Result<Vec<u8>> {
        let (mut page, manual) = (Vec::new(), clap_mangen::Man::new(Cli::command()));
        page.extend(format!(".TH LCA 1 {RELEASED} \"lca {}\"\n", env!("CARGO_PKG_VERSION")).bytes());
        manual.render_name_section(&mut page)?;
        manual.render_synopsis_section(&mut page)?;
        manual.render_description_section(&mut page)?;
        manual.render_options_section(&mut page)?;
        for command in Cli::command().get_subcommands() {
            let (mut options, about) = (Vec::new(), command.get_about().map(ToString::to_string).unwrap_or_default());
            clap_mangen::Man::new(command.clone().disable_help_flag(true)).render_options_section(&mut options)?;
            let options = String::from_utf8_lossy(&options);
            let options = options.split_once(".SH OPTIONS\n").map_or("", |(_, body)| body);
            page.extend(format!(".SH \"LCA {}\"\n{about}.\n{options}", command.get_name().to_uppercase()).bytes());
        }
        manual.render_extra_section(&mut page)?;
        Ok(page)
    };
    session.raw(&tidy(&String::from_utf8_lossy(&render().map_err(|error| files::cause(&error))?)))?;
    Ok(Status::Yes)
}

/// The same page as `mandoc -Tlint` wants it: no break beside a blank line, and no long line of text.
fn tidy(page: &str) -> String {
    const WIDTH: usize = 64;
    let mut out = String::new();
    for line in page.replace(".br\n\n.br\n", "\n").lines() {
        let mut column: usize = 0;
        for word in line.split(' ') {
            if column > 0 {
                let breaks =
                    column + word.len() > WIDTH && !line.starts_with(['.', '\\']) && !word.starts_with(['.', '\'']);
                out.push(if breaks { '\n' } else { ' ' });
                column = if breaks { 0 } else { column };
            }
            out.push_str(word);
            column += word.len() + 1;
        }
        out.push('\n');
    }
    out
}
