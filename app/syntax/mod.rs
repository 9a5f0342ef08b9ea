//! Text to terms and back: reading, diagnostics, printing and highlighting. Knows no terminal.

pub mod decode;
pub mod diagnostic;
mod elide;
pub mod family;
pub mod highlight;
pub mod imports;
pub mod layout;
mod lower;
mod lower_scalar;
mod mistakes;
mod naming;
mod parse;
mod pragma;
pub mod print;
mod print_fp;
mod print_type;
pub mod printed;
pub mod reader;
pub mod rich;
pub mod scalar_text;
pub mod scope;
pub mod trace;
pub mod written;

pub use diagnostic::{Diagnostic, Source};
pub use imports::Imports;
pub use mistakes::is_name_char;
#[cfg(test)]
pub use parse::without_comments;
pub use print::Printer;
pub use reader::{Choice, Entry, Reader};
pub(crate) use rich::rich;
pub use rich::{Alphabet, Rich, Tone};
pub use scope::Scope;
