//! Text to terms and back: reading, diagnostics, printing and highlighting. Knows no terminal.

pub mod bulk;
pub mod caption;
pub mod comments;
pub mod correction;
pub mod decode;
pub mod diagnostic;
mod elide;
pub mod family;
mod foreign;
pub mod highlight;
pub mod imports;
mod items;
pub mod latex;
pub mod layout;
mod lower;
mod lower_scalar;
mod lower_weight;
mod mistakes;
mod named;
pub mod naming;
mod parse;
mod plain;
mod pragma;
pub mod print;
mod print_fp;
mod print_type;
pub mod printed;
pub mod reader;
pub mod referent;
pub mod rich;
pub mod scalar_text;
pub mod scope;
mod slips;
pub mod trace;
pub mod uses;
pub mod weight_text;
pub mod written;

pub use diagnostic::{Diagnostic, Source};
pub use imports::Imports;
pub use mistakes::is_name_char;
pub use print::Printer;
pub use reader::{Choice, Entry, Reader};
pub use rich::{Alphabet, Rich, Tone};
pub use scope::Scope;

pub use crate::rich;
