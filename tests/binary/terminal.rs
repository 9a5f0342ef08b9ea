//! The explorer beside its neighbours: escape sequences, the editor, the shell and the terminal's end.

use std::os::unix::fs::PermissionsExt;

use super::support::{ENTER, Home, Terminal, binary};

/// An interactive shell with job control, at its prompt.
fn shell(home: &mut Home) -> Terminal {
    home.env.extend([("PS1", "ready$ ".into()), ("LCA", binary()), ("HOME", home.path("").to_str().unwrap().into())]);
    let mut shell = home.spawn_program("sh", &["-i"], 120, 36);
    shell.until("the prompt", |shell| shell.screen().contains("ready$"));
    shell
}

fn prints(shell: &mut Terminal, text: &str) {
    shell.until(text, |shell| !shell.parser.screen().alternate_screen() && shell.screen().contains(text));
}

/// The shell answers only once the job has stopped or ended.
fn is_back(shell: &mut Terminal) {
    prints(shell, "ready$");
    shell.until("the prompt", |shell| shell.screen().trim_end().ends_with("ready$"));
    prints(shell.press("echo $((6 * 7))\n"), "42");
}

fn editor(home: &mut Home, script: &str) {
    home.write("f.lca", "1.a");
    home.write("e.sh", format!("#!/bin/sh\n{script}\n"));
    std::fs::set_permissions(home.path("e.sh"), std::fs::Permissions::from_mode(0o755)).unwrap();
    home.env.push(("VISUAL", "~/e.sh".into()));
}

#[test]
fn alt_arrows_move_by_a_word() {
    for (left, right) in [("\x1b[1;3D", "\x1b[1;3C"), ("\x1b\x1b[D", "\x1b\x1b[C")] {
        let home = Home::new();
        let mut screen = home.open(&["-e", "1.x"]);
        screen.press(ENTER).press("ione two three").sees("› one two three");
        screen.press(left).press(left).press("a ").press(right).press("b ").sees("› one a two b three");
    }
}

#[test]
fn no_part_of_a_sequence_is_a_command() {
    let home = Home::new();
    let mut screen = home.open(&["-e", "1.(1.x)"]);
    screen.press(ENTER).sees("step 1");
    for bytes in ["\x1b\x1b[D", "\x1b[3;3~", "\x1b]11;rgb:DD/DD/DD\x07", "\x1bP>|Demo\x1b\\", "\x1b[>1;2D", "\x1bO3D"] {
        screen.press(bytes);
    }
    screen.press(ENTER).sees("step 2").press("Z").sees("Nothing has been deleted").quit();
}

#[test]
fn a_long_paste_without_brackets_arrives_whole() {
    let home = Home::new();
    let mut screen = home.open(&["-e", "x"]);
    screen.press("i").sees("Type a term").press(&format!("{}last", "x + ".repeat(600))).sees("x + last");
}

#[test]
fn the_editor_runs_through_the_shell_and_owns_ctrl_c() {
    let mut home = Home::new();
    editor(&mut home, "trap 'echo 1.b > \"$1\"; exit 0' INT; echo editing; while :; do sleep 0.1; done");
    let mut shell = shell(&mut home);
    prints(shell.press("$LCA f.lca\n").sees("Redexes").press("E"), "editing");
    shell.press("\x03").sees("Reloaded f.lca").press(ENTER).sees("step 1");
}

#[test]
fn ctrl_z_in_the_editor_stops_both() {
    let mut home = Home::new();
    editor(&mut home, "echo editing; until [ -e go ]; do sleep 0.05; done; read line; echo \"$line\" > \"$1\"");
    let mut shell = shell(&mut home);
    prints(shell.press("$LCA f.lca\n").sees("Redexes").press("E"), "editing");
    is_back(shell.press("\x1a"));
    home.write("go", "");
    shell.press("fg\n1.typed\n").sees("Reloaded f.lca").sees("1.typed");
}

#[test]
fn a_missing_editor_is_named() {
    let mut home = Home::new();
    home.env.push(("VISUAL", "$NOWHERE/none".into()));
    home.open(&["-e", "x"]).press("E").sees("cannot start the editor $NOWHERE/none: no such command").quit();
}

#[test]
fn ctrl_z_stops_the_script_that_started_lca() {
    let mut home = Home::new();
    let mut shell = shell(&mut home);
    is_back(shell.press("sh -c '$LCA -e 1.x; true'\n").sees("Redexes").press("\x1a"));
    shell.press("fg\n").sees("Redexes").press(ENTER).sees("step 1");
}

#[test]
fn without_a_shell_enter_ends_a_suspension() {
    let home = Home::new();
    let mut screen = home.open(&["-e", "1.x"]);
    prints(screen.press("\x1a"), "Enter resumes");
    screen.until("the process to stop", |screen| screen.is_stopped()).press(ENTER).sees("step 0").quit();
}

#[test]
fn piped_input_leaves_the_keyboard_working() {
    let mut home = Home::new();
    shell(&mut home).press("echo 1.x | $LCA -\n").sees("<stdin>").press(ENTER).sees("step 1");
}

#[test]
fn a_closed_terminal_ends_lca_even_without_a_hangup() {
    let home = Home::new();
    let pty = portable_pty::native_pty_system().openpty(Default::default()).unwrap();
    let mut command = portable_pty::CommandBuilder::new("sh");
    command.args(["-c", "trap '' HUP; \"$0\" -e 1.x; true", &binary()]);
    home.env.iter().for_each(|(name, value)| command.env(name, value));
    let mut child = pty.slave.spawn_command(command).unwrap();
    let (mut reader, mut seen) = (pty.master.try_clone_reader().unwrap(), Vec::new());
    while !seen.ends_with(b"\x1b[?2026l") {
        let mut byte = [0];
        reader.read_exact(&mut byte).unwrap();
        seen.extend(byte);
    }
    drop((reader, pty));
    let ended = (0..9_000).any(|_| {
        std::thread::sleep(std::time::Duration::from_millis(10));
        child.try_wait().unwrap().is_some()
    });
    let _ = home.command("sh").args(["-c", &format!("kill -KILL -{}", child.process_id().unwrap())]).output();
    assert!(ended);
}
