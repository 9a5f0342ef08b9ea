//! The binary, driven from outside.

mod certificates;
mod commands;
#[cfg(unix)]
mod confluence;
#[cfg(unix)]
mod conventions;
mod docs;
#[cfg(unix)]
mod explorer;
mod imports;
mod input;
#[cfg(unix)]
mod keeping;
mod mark;
mod outside;
mod pages;
#[cfg(unix)]
mod practice;
#[cfg(unix)]
mod reloading;
#[cfg(unix)]
mod screens;
mod skipping;
#[cfg(unix)]
mod slider;
#[cfg(unix)]
mod strides;
#[path = "../support/mod.rs"]
mod support;
#[cfg(unix)]
mod terminal;
#[cfg(unix)]
mod themes;
mod transcripts;
mod typesetting;
mod verify;
#[cfg(unix)]
mod weights;
#[cfg(unix)]
mod writing;

use support::{Home, Output};

fn lca(arguments: &[&str]) -> Output {
    Home::new().run(arguments)
}

#[track_caller]
fn has(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "no {part} in\n{text}"));
}
