//! Where `-o` writes, and what it leaves alone.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::os::unix::process::CommandExt;

use super::support::binary;
use super::{Home, Output, has};

fn write_to(home: &Home, name: &str) -> Output {
    home.run(&["normalize", "-e", "1.x", "-o", name])
}

#[test]
fn links_are_followed_and_kept() {
    let home = Home::new();
    home.write("folder/old.txt", "old");
    symlink("new.txt", home.path("folder/dangling")).unwrap();
    symlink("folder/dangling", home.path("first")).unwrap();
    assert_eq!(write_to(&home, "first").code, 0);
    assert!(home.path("first").is_symlink() && home.path("folder/dangling").is_symlink());
    let mode = |name: &str| home.path(name).metadata().unwrap().mode();
    assert_eq!((&*home.read("folder/new.txt"), mode("folder/new.txt")), ("x\n", mode("folder/old.txt")));

    fs::hard_link(home.path("folder/old.txt"), home.path("twin.txt")).unwrap();
    has(&home.run(&["normalize", "twin.txt", "-o", "folder/old.txt"]).err, &["overwrite the input"]);
    write_to(&home, "twin.txt");
    assert_eq!(home.read("folder/old.txt"), "x\n");

    symlink("loop", home.path("loop")).unwrap();
    has(&write_to(&home, "loop").err, &["cannot write loop", "symbolic links"]);
    assert!(home.path("loop").is_symlink());
}

#[test]
fn a_replaced_file_keeps_its_mode_and_leaves_no_draft() {
    let home = Home::new();
    home.write("out/kept", "old");
    let found = || home.path("out/kept").metadata().unwrap();
    for mode in [0o600, 0o751] {
        fs::set_permissions(home.path("out/kept"), Permissions::from_mode(mode)).unwrap();
        let (before, code) = (found().ino(), write_to(&home, "out/kept").code);
        assert!(code == 0 && found().ino() != before && found().mode() & 0o777 == mode);
    }
    assert_eq!((&*home.read("out/kept"), fs::read_dir(home.path("out")).unwrap().count()), ("x\n", 1));
    assert!(write_to(&home, "out/kept/x").err.ends_with("cannot write out/kept/x: not a directory\n"));
    assert!(write_to(&home, "none/x").err.ends_with("cannot write none/x: no such file or folder\n"));
}

#[test]
fn a_name_is_taken_as_the_shell_takes_it() {
    let (home, long) = (Home::new(), "n".repeat(250) + ".txt");
    assert!(write_to(&home, "missing/").code == 2 && !home.path("missing").exists());
    assert_eq!((write_to(&home, &long).code, &*home.read(&long)), (0, "x\n"));
}

#[test]
fn an_open_descriptor_is_written_where_it_stands() {
    for (name, number) in [("/dev/stdout", 1), ("/dev/stderr", 2), ("/dev/fd/3", 3)] {
        let home = Home::new();
        let script =
            format!("{{ echo a >&{number}; \"$0\" normalize -e 1.x -o {name}; echo b >&{number}; }} {number}> log");
        assert!(home.command("sh").args(["-c", &script, &binary()]).status().unwrap().success());
        assert_eq!(home.read("log"), "a\nx\nb\n", "{name}");
    }
}

#[test]
fn a_file_is_written_only_with_its_own_permission() {
    const NOBODY: u32 = 65534;
    let home = Home::new();
    let allow = |name: &str, mode: u32| fs::set_permissions(home.path(name), Permissions::from_mode(mode)).unwrap();
    ["theirs", "shared", "closed/mine"].into_iter().for_each(|name| home.write(name, "old"));
    let owner = home.path("theirs").metadata().unwrap().uid();
    // Root may write anything, so it runs the command as another user, from a place that user can reach.
    assert!(home.command("cp").args([&binary(), "lca"]).status().unwrap().success());
    let modes = [("", 0o777), ("lca", 0o755), ("shared", 0o666), ("closed/mine", 0o666), ("closed", 0o555)];
    modes.into_iter().for_each(|(name, mode)| allow(name, mode));
    allow("theirs", if owner == 0 { 0o644 } else { 0o464 });
    let results = ["theirs", "shared", "closed/mine"].map(|name| {
        let mut command = home.command(home.path("lca").to_str().unwrap());
        if owner == 0 {
            command.uid(NOBODY).gid(NOBODY);
        }
        let code = command.args(["normalize", "-e", "1.x", "-o", name]).output().unwrap().status.code();
        (code.unwrap(), home.read(name), home.path(name).metadata().unwrap().uid())
    });
    allow("closed", 0o755);
    assert_eq!(results, [(2, "old".into(), owner), (0, "x\n".into(), owner), (0, "x\n".into(), owner)]);
}
