//! One HTML page that asks for nothing outside itself.

mod blocks;
mod judgements;
mod map;
mod markup;
mod room;
mod steps;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use foldhash::HashMap;

use super::document::Author;
use super::{Block, Document};
use crate::calculus::{OrderedSet, Term};
use crate::syntax::{Rich, rich};
use judgements::Judgement;
use markup::{code, escaped, prose};
use room::Room;
pub use steps::View;

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = concat!(include_str!("tree.js"), include_str!("steppers.js"), include_str!("page.js"));
/// The columns of a term that names a part of the page.
const SUBJECT: usize = 60;

/// What the blocks of a page share.
#[derive(Default)]
pub struct Page {
    /// Whether steps or premises were left out for lack of room.
    pub is_abridged: bool,
    /// The name and the schema of each rule that is used.
    pub(super) schemas: OrderedSet<(&'static str, &'static str)>,
    pub(super) derivations: Room,
    terms: Room,
    /// What each part is about, by its number.
    subjects: HashMap<usize, Rich>,
    /// Each account of a step, and each judgement of a step's derivation, once.
    told: OrderedSet<Rich>,
    judgements: OrderedSet<Judgement>,
    /// The judgements about a definition's name.
    definitions: HashMap<(Rich, Term), usize>,
}

impl Author<'_> {
    /// Names the latest part after its terms.
    pub(super) fn entitle(&mut self, terms: &[Term]) {
        if self.is_page() {
            let same: bool = terms.windows(2).all(|pair| pair[0] == pair[1]);
            let shown =
                terms.iter().take(if same { 1 } else { 2 }).map(|term| self.printer().fitting(SUBJECT).term(term));
            let subject: Rich = Rich::join(shown, "; ");
            self.document.page.subjects.insert(self.document.starts.len() - 1, subject);
        }
    }
}

/// The blocks under a part's heading. Each further heading opens a section, and two of them stand side by side.
fn part(document: &Document, range: Range<usize>, level: usize) -> String {
    let mut sections: Vec<String> = vec![String::new()];
    for (number, block) in range.clone().zip(&document.blocks[range]) {
        sections.extend(matches!(block, Block::Heading(_)).then(String::new));
        sections.last_mut().into_iter().for_each(|section| *section += &blocks::block(block, number, level));
    }
    let rest: String = sections[1..].iter().map(|section| format!("<section>\n{section}</section>\n")).collect();
    match sections.len() {
        3 => format!("{}<div class=\"pair\">\n{rest}</div>\n", sections[0]),
        _ => format!("{}{rest}", sections[0]),
    }
}

fn parts(document: &Document) -> String {
    let subject = |index: usize| document.page.subjects.get(&index).map(prose);
    let ends = document.starts.iter().skip(1).copied().chain([document.blocks.len()]);
    let (mut links, mut parts, several): (String, String, bool) =
        (String::new(), String::new(), document.starts.len() > 1);
    for (index, (&start, end)) in document.starts.iter().zip(ends).enumerate() {
        let (number, subject) = (index + 1, subject(index).or_else(|| several.then(|| format!("Term {}", index + 1))));
        let heading: String = subject.iter().map(|subject| format!("<h2 class=\"subject\">{subject}</h2>\n")).collect();
        links.extend(subject.map(|subject| format!("<li><a href=\"#term-{number}\">{subject}</a></li>\n")));
        parts += &format!("<article id=\"term-{number}\">\n{heading}{}</article>\n", part(document, start + 1..end, 3));
    }
    let contents: String =
        if several { format!("<nav aria-label=\"Terms\"><ol>\n{links}</ol></nav>\n") } else { String::new() };
    format!("{contents}<main>\n{parts}</main>\n")
}

/// The schemas, and what only the script shows.
fn appendix(page: &Page) -> String {
    let mut schemas: Vec<&(&str, &str)> = page.schemas.iter().collect();
    schemas.sort_unstable();
    let schemas: String = schemas
        .iter()
        .map(|(name, schema)| format!("<dt>{}</dt><dd><code>{}</code></dd>\n", escaped(name), escaped(schema)))
        .collect();
    let rules: String = match schemas.is_empty() {
        true => String::new(),
        false => format!("<footer><details><summary>The rules used</summary><dl>\n{schemas}</dl></details></footer>\n"),
    };
    let told: String = page.told.iter().map(|text| format!("<code>{}</code>\n", code(text))).collect();
    let judgements: String = page.judgements.iter().map(|judgement| blocks::judgement(judgement, "")).collect();
    format!("{rules}<template id=\"told\">\n{told}</template>\n<template id=\"judgements\">\n{judgements}</template>\n")
}

pub fn render(document: &Document) -> String {
    let heading: Rich = match document.blocks.first() {
        Some(Block::Heading(heading)) => heading.into(),
        _ => "lca".into(),
    };
    let only: Option<&Rich> = document.page.subjects.get(&0).filter(|_| document.starts.len() == 1);
    let title: String =
        escaped(&only.map_or_else(|| heading.clone(), |subject| rich![subject.clone(), " · ", heading.clone()]).text);
    let body: String =
        format!("<header><h1>{}</h1></header>\n{}{}", prose(&heading), parts(document), appendix(&document.page));
    // Only lca's own script and style may run. The nonce is a hash of all the rest, so none of that can quote it.
    let mut hasher = DefaultHasher::new();
    (&title, &body).hash(&mut hasher);
    let nonce: String = format!("{:016x}", hasher.finish());
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; script-src 'nonce-{nonce}'; \
         style-src 'nonce-{nonce}'; base-uri 'none'; form-action 'none'\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta name=\"color-scheme\" content=\"light dark\">\n<meta name=\"generator\" content=\"lca\">\n\
         <title>{title}</title>\n<style nonce=\"{nonce}\">\n{STYLE}</style>\n</head>\n<body>\n{body}\
         <script nonce=\"{nonce}\">\n\"use strict\";\n{SCRIPT}</script>\n</body>\n</html>\n"
    )
}
