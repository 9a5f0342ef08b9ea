//! How the user wants things: the configuration, the flags and the theme.

pub mod colour;
pub mod config;
pub mod contrast;
pub mod theme;

use std::path::PathBuf;

use crate::calculus::{Budget, System};
use crate::store::open::Opener;
use crate::syntax::{Alphabet, Choice};
use config::Config;

/// The configuration with the command line's flags on top.
#[derive(Clone, Default)]
pub struct Settings {
    pub config: Config,
    pub choice: Choice,
    pub config_folder: Option<PathBuf>,
    pub data_folder: Option<PathBuf>,
    pub colour: bool,
    /// Entries of the configuration that were left out, and why.
    pub problems: Vec<String>,
}

impl Settings {
    pub fn budget(&self) -> Budget {
        Budget::new(self.config.max_steps, self.config.max_size)
    }

    /// The system for a text that does not name its own.
    pub fn default_system(&self) -> System {
        System::ca(self.config.rules)
    }

    pub fn opener(&self) -> Opener {
        Opener { default: self.default_system(), flags: self.choice.clone(), max_size: self.config.max_size }
    }

    pub fn alphabet(&self) -> Alphabet {
        self.config.alphabet
    }

    pub fn theme_folder(&self) -> Option<PathBuf> {
        self.config_folder.as_ref().map(|folder| folder.join("themes"))
    }
}
