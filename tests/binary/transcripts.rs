//! Each input in tests/commands gives the output in the `.out` file beside it.
//!
//! An input names its commands in comments, as `-- $ lca check FILE`, where `FILE` is the input itself.
//! Lines of standard error start with `!`. `LCA_BLESS=1` writes the outputs anew, to be reviewed.

use std::path::{Path, PathBuf};

use super::Home;

fn transcript(input: &Path) -> String {
    let (home, text) = (Home::new(), std::fs::read_to_string(input).unwrap());
    let name = input.file_name().unwrap().to_str().unwrap();
    home.write(name, &text);
    let mut transcript = String::new();
    for command in text.lines().filter_map(|line| line.strip_prefix("-- $ lca ")) {
        let words = shlex::split(command).unwrap();
        let output = home.run(&words.iter().map(|word| if word == "FILE" { name } else { word }).collect::<Vec<_>>());
        transcript += &format!("$ lca {command}\n{}", output.out.replace('\x1b', "␛"));
        output.err.lines().for_each(|line| transcript += &format!("{}\n", format!("! {line}").trim_end()));
        transcript += &format!("[exit {}]\n\n", output.code);
    }
    assert!(!transcript.is_empty(), "{name} names no command");
    transcript
}

#[test]
fn each_input_gives_its_output() {
    let folder = Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/commands"));
    let (outputs, inputs): (Vec<PathBuf>, Vec<PathBuf>) = folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .partition(|path| path.extension().is_some_and(|extension| extension == "out"));
    assert!(!inputs.is_empty() && outputs.len() <= inputs.len(), "an output has lost its input");
    let mut differences: Vec<String> = Vec::new();
    for input in inputs {
        let (seen, kept) = (transcript(&input), input.with_extension("out"));
        let expected = std::fs::read_to_string(&kept).unwrap_or_default();
        if std::env::var_os("LCA_BLESS").is_some() {
            std::fs::write(kept, seen).unwrap();
        } else if seen != expected {
            let same = seen.lines().zip(expected.lines()).take_while(|(a, b)| a == b).count();
            let [seen, expected] = [&seen, &expected].map(|text| text.lines().nth(same).unwrap_or("(nothing)"));
            differences.push(format!("{}:{}: has\n  {expected}\nand lca gives\n  {seen}", kept.display(), same + 1));
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}
