//! Completion scripts. clap writes them, and two need mending because the first word may be a
//! command or a file.

use clap::builder::PossibleValuesParser;
use clap::{Arg, Command, CommandFactory};
use clap_complete::Shell;

use super::args::Cli;
use crate::store::examples::EXAMPLES;

/// Offers the words that can stand here: flags after a dash, and else commands, values and files.
const BASH_WORDS: &str = r#"_lca_words() {
    local word
    for word in $(compgen -W "${opts}" -- "${cur}"); do
        [[ ${word} == -* && ${cur} != -* ]] || COMPREPLY+=("${word}")
    done
    if [[ ${cur} != -* && " ${opts} " == *" -e "* ]]; then
        compopt -o filenames 2>/dev/null
        while IFS= read -r word; do COMPREPLY+=("${word}"); done < <(compgen -f -- "${cur}")
    fi
}

"#;

fn with_examples(command: Command) -> Command {
    command.mut_args(|arg: Arg| match arg.get_id().as_str() {
        "example" | "name" => arg.value_parser(PossibleValuesParser::new(EXAMPLES.iter().map(|example| example.name))),
        _ => arg,
    })
}

pub fn script(shell: Shell) -> String {
    let mut command = with_examples(Cli::command()).mut_subcommands(with_examples);
    let names: Vec<&str> = command.get_subcommands().map(Command::get_name).chain(["help"]).collect();
    let any_command = format!("${{words[(r)({})]:+\"*::: :->lca\"}}", names.join("|"));
    let mut script: Vec<u8> = Vec::new();
    clap_complete::generate(shell, &mut command, "lca", &mut script);
    let script = String::from_utf8_lossy(&script);
    match shell {
        Shell::Bash => {
            BASH_WORDS.to_string()
                + &script.replace(r#"COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )"#, "_lca_words")
        }
        // clap expects a file and then a command. The rest of the line goes to a command if there is one.
        Shell::Zsh => {
            let file = script.lines().find(|line| line.starts_with("'::file")).unwrap_or_default();
            script
                .replacen(&format!("{file}\n"), "", 1)
                .replacen(
                    r#"":: :_lca_commands""#,
                    r#"":: : _alternative commands:command:_lca_commands files:file:_files""#,
                    1,
                )
                .replacen(r#""*::: :->lca""#, &any_command, 1)
                .replace("$line[2]", "$line[1]")
        }
        _ => script.into(),
    }
}
