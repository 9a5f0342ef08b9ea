//! Documents, and the formats they are written in. Knows no terminal or file.

pub mod answers;
mod confluence;
pub mod coq;
pub mod diagram;
pub mod document;
mod dot;
pub mod json;
mod latex;
mod markdown;
pub mod marks;
mod page;
mod preamble;
pub mod proof_tree;
mod rows;
pub mod scores;
pub mod text;

use std::path::Path;

pub use document::{Block, Document};

use crate::syntax::Alphabet;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Markdown,
    /// One web page, on which the reader takes the steps
    Html,
    /// A document that compiles alone
    Latex,
    /// LaTeX to include in a paper
    LatexFragment,
    /// A LaTeX fragment without its heading and context
    LatexBare,
    /// Beamer frames that reveal one step at a time
    Beamer,
    /// Graphviz, for graphs
    Dot,
    Json,
    /// A certificate that Coq checks, for trace, join, derive and order
    Coq,
}

impl Format {
    /// The format that a file's name asks for.
    pub fn of_path(path: &Path) -> Option<Format> {
        let name = path.file_name()?.to_string_lossy().to_lowercase();
        Some(match name.rsplit_once('.')?.1 {
            "tex" if name.ends_with(".frag.tex") => Format::LatexFragment,
            "tex" if name.ends_with(".bare.tex") => Format::LatexBare,
            "tex" if name.ends_with(".beamer.tex") => Format::Beamer,
            "tex" => Format::Latex,
            "md" | "markdown" => Format::Markdown,
            "html" | "htm" => Format::Html,
            "dot" | "gv" => Format::Dot,
            "json" | "jsonl" => Format::Json,
            "v" => Format::Coq,
            "txt" | "text" | "trace" => Format::Text,
            _ => return None,
        })
    }

    fn marks_redexes(self) -> bool {
        matches!(self, Format::Latex | Format::LatexFragment | Format::LatexBare | Format::Beamer | Format::Html)
    }
}

/// Why a file must not get this name: its extension promises a format that lca does not write.
pub fn misnamed(path: &Path) -> Option<String> {
    let extension = path.extension()?.to_str()?.to_lowercase();
    match extension.as_str() {
        "lcx" => Some("a .lcx file is a whole exploration, which the explorer saves; use .txt for a trace".into()),
        "pdf" | "png" | "svg" | "docx" => {
            Some(format!("lca does not write .{extension}; write .tex, .md or .dot, and convert that"))
        }
        _ => None,
    }
}

/// Writes a document in any format but JSON and Coq, which have shapes of their own for each subject.
pub fn render(document: &Document, format: Format, alphabet: Alphabet) -> String {
    match format {
        Format::Markdown => markdown::render(document, alphabet),
        Format::Latex => latex::standalone::render(document),
        Format::LatexFragment | Format::LatexBare => latex::fragment::render(document),
        Format::Beamer => latex::beamer::render(document),
        Format::Html => page::render(document),
        Format::Dot => dot::render(document, alphabet),
        Format::Text | Format::Json | Format::Coq => {
            text::render(document, alphabet).into_iter().map(|line| line.plain() + "\n").collect()
        }
    }
}
