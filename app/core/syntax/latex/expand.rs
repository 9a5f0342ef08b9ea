//! Expands the commands of a parsed formula into lca's own notation.

use std::iter::Peekable;
use std::ops::Range;
use std::vec::IntoIter;

use tree_sitter::Node;
use unicode_normalization::UnicodeNormalization;

use super::symbols;
use crate::calculus::{Name, deep};
use crate::syntax::comments::ket;
use crate::syntax::correction::Correction;
use crate::syntax::diagnostic::excerpt;
use crate::syntax::parse::named_children;
use crate::syntax::plain::Plain;
use crate::syntax::{Diagnostic, Scope, is_name_char};

const MAX_NESTING: usize = 1_000;

#[derive(Clone, Copy)]
enum Command {
    /// Stands for this text.
    Is(&'static str),
    /// Sets its argument in some font, as one word.
    Font,
    /// Leaves its argument as it is.
    Wrapper,
    /// Stands for its arguments, between these texts.
    Around(&'static [&'static str]),
    Bar,
    Brace,
    Blackboard,
    /// `\lcachar{code}{letter}`
    Character,
}

const COMMANDS: &[(&str, Command)] = &[
    (", ; : quad qquad thinspace enspace ( ) [ ]", Command::Is(" ")),
    ("! left right big Big bigl bigr Bigl Bigr bigg biggl biggr displaystyle textstyle allowbreak", Command::Is("")),
    ("colon type", Command::Is(":")),
    ("rightarrow longrightarrow", Command::Is("→")),
    ("mapsto", Command::Is("→")),
    ("ast", Command::Is("*")),
    ("ldotp", Command::Is(".")),
    ("prime", Command::Is("'")),
    ("vert lvert mid", Command::Is("|")),
    ("coloneqq", Command::Is(":=")),
    ("_", Command::Is("_")),
    ("ve mathbf mathit mathrm mathsf mathtt mathcal boldsymbol bm", Command::Font),
    ("text textit textbf textrm textsf texttt operatorname", Command::Font),
    ("ensuremath mathord mathop mathbin mathrel lcaredex", Command::Wrapper),
    ("frac dfrac tfrac", Command::Around(&["((", ")/(", "))"])),
    ("sqrt", Command::Around(&["√(", ")"])),
    ("ket", Command::Around(&["|", "⟩"])),
    ("bar overline", Command::Bar),
    ("underbrace overbrace", Command::Brace),
    ("mathbb", Command::Blackboard),
    ("lcachar", Command::Character),
];

fn command(word: &str) -> Option<Command> {
    COMMANDS.iter().find(|(words, _)| words.split(' ').any(|known| known == word)).map(|row| row.1)
}

pub fn knows(word: &str) -> bool {
    command(word).is_some() || symbols::character(word).is_some()
}

type Pieces<'t> = Peekable<IntoIter<Node<'t>>>;
type Expanded<T = ()> = Result<T, Diagnostic>;

struct Expander<'a> {
    item: &'a str,
    scope: &'a Scope,
    out: Plain<'static>,
    /// Where the last piece ended in the item.
    end: usize,
    /// Whether a name must end here.
    parted: bool,
    /// Whether this is inside a font's argument, where nothing parts a name.
    in_word: bool,
    nesting: usize,
}

/// `formula` is the parse of `item`, one byte further on.
pub fn formula(formula: Node<'_>, item: &str, scope: &Scope) -> Expanded<Plain<'static>> {
    let mut expander =
        Expander { item, scope, out: Plain::default(), end: 0, parted: false, in_word: false, nesting: 0 };
    expander.all(formula)?;
    if expander.out.text.trim().is_empty() {
        return Err(Diagnostic::error(0..item.len(), "this formula is empty"));
    }
    Ok(expander.out)
}

fn span(node: Node<'_>) -> Range<usize> {
    node.start_byte() - 1..node.end_byte() - 1
}

impl Expander<'_> {
    fn emit(&mut self, text: &str, origin: &Range<usize>) {
        let (joins, is_space) = (self.out.text.ends_with(is_name_char), text == " ");
        if std::mem::take(&mut self.parted) && joins && text.starts_with(|c| is_name_char(c) && c != '\'') {
            self.out.push(" ", origin.start..origin.start);
        }
        if text == "'" {
            self.unspace();
        }
        if !(is_space && (self.out.text.is_empty() || self.out.text.ends_with([' ', '\n', 'λ', 'Λ', '∀']))) {
            self.out.push(text, origin.clone());
        }
        if text == ">" || text == "⟩" {
            self.close_ket(origin);
        }
    }

    fn part(&mut self) {
        self.parted = !self.in_word;
    }

    fn unspace(&mut self) {
        self.out.take(self.out.text.trim_end().len());
        self.parted = false;
    }

    /// TeX ignores the spaces in `| 0 \rangle`.
    fn close_ket(&mut self, origin: &Range<usize>) {
        let Some((start, _)) = self.out.text.char_indices().rev().take(64).find(|(_, c)| *c == '|') else { return };
        let name = self.out.text[start..].replace(' ', "").replace('>', "⟩");
        if ket(&name) == Some(name.len()) {
            let from = self.out.origin(start..start + 1).start;
            self.out.take(start);
            self.out.push(&name, from..origin.end);
        }
    }

    fn all(&mut self, parent: Node<'_>) -> Expanded {
        let mut pieces: Pieces<'_> = named_children(parent).into_iter().peekable();
        while let Some(piece) = pieces.next() {
            let gap = &self.item[self.end.min(span(piece).start)..span(piece).start];
            let after_command =
                || self.item[..self.end].trim_end_matches(|c: char| c.is_ascii_alphabetic()).ends_with('\\');
            if !(gap.is_empty() || (self.in_word && after_command())) {
                // Between dollars, a line break is only a space.
                let breaks = gap.ends_with('\n') && !self.item.starts_with('$');
                self.emit(if breaks { "\n" } else { " " }, &(self.end..span(piece).start));
            }
            self.piece(piece, &mut pieces)?;
        }
        Ok(())
    }

    fn piece(&mut self, piece: Node<'_>, rest: &mut Pieces<'_>) -> Expanded {
        let place = span(piece);
        if self.nesting == MAX_NESTING {
            return Err(Diagnostic::limit(place, "this LaTeX nests deeper than the limit of 1,000"));
        }
        self.nesting += 1;
        self.end = if piece.kind() == "group" { place.start + 1 } else { place.end };
        deep(|| match (piece.kind(), &self.item[place.clone()]) {
            ("group", _) => {
                self.part();
                self.all(piece).map(|()| self.part())
            }
            ("command", text) => self.command(&text[1..], &place, rest),
            ("comment", _) => Err(Diagnostic::error(place.clone(), "a comment cannot start here")),
            (_, "_") => self.subscript(&place, rest),
            (_, "^") => self.superscript(&place, rest),
            (_, text) => {
                self.emit(if text == "~" { " " } else { text }, &place);
                Ok(())
            }
        })?;
        self.end = self.end.max(place.end);
        self.nesting -= 1;
        Ok(())
    }

    fn argument(&mut self, owner: &Range<usize>, rest: &mut Pieces<'_>) -> Expanded {
        let missing =
            || Diagnostic::error(owner.clone(), format!("`{}` lacks its argument", &self.item[owner.clone()]));
        let argument = rest.next().ok_or_else(missing)?;
        self.piece(argument, rest)
    }

    /// The expansion of an argument as one word, which is not emitted.
    fn word(&mut self, owner: &Range<usize>, rest: &mut Pieces<'_>) -> Expanded<String> {
        let outside = (std::mem::take(&mut self.out), self.in_word, self.parted);
        self.in_word = true;
        self.argument(owner, rest)?;
        let word = self.out.text.trim().to_string();
        (self.out, self.in_word, self.parted) = outside;
        Ok(word)
    }

    fn emit_word(&mut self, word: &str, start: usize) {
        self.part();
        self.emit(word, &(start..self.end));
        self.part();
    }

    fn command(&mut self, word: &str, place: &Range<usize>, rest: &mut Pieces<'_>) -> Expanded {
        let known = if word.trim().is_empty() { Some(Command::Is(" ")) } else { command(word) };
        match known {
            Some(Command::Is("_")) => self.emit("_", place),
            Some(Command::Is(text)) => self.emit_word(text, place.start),
            Some(Command::Font) => {
                let word = self.word(place, rest)?;
                // `2.\mathbf{0}` is not the number 2.0.
                if word == "0" && self.out.text.ends_with('.') {
                    self.emit(" ", place);
                }
                self.emit_word(&word, place.start);
            }
            Some(Command::Wrapper) => self.argument(place, rest)?,
            Some(Command::Around(texts)) => {
                for text in &texts[..texts.len() - 1] {
                    self.emit(text, place);
                    self.argument(place, rest)?;
                }
                self.emit(texts[texts.len() - 1], &(place.start..self.end));
            }
            Some(Command::Bar) => self.accented('\u{304}', place, rest)?,
            Some(Command::Brace) => {
                self.emit("(", place);
                self.argument(place, rest)?;
                self.emit(")", &(place.start..self.end));
                if let Some(mark) = rest.next_if(|next| matches!(&self.item[span(*next)], "_" | "^")) {
                    self.end = rest.next().map_or(span(mark).end, |label| span(label).end);
                }
            }
            Some(Command::Blackboard) => {
                let word = self.word(place, rest)?;
                let letter = symbols::character(&format!("mathbb{{{word}}}"));
                self.emit_word(&letter.map_or(word, String::from), place.start);
            }
            Some(Command::Character) => {
                let letter = self.word(place, rest).and_then(|_| self.word(place, rest))?;
                self.emit_word(&letter, place.start);
            }
            None => match (symbols::character(word), symbols::ACCENTS.iter().find(|row| word.chars().eq([row.1]))) {
                (Some(c), _) => self.emit_word(&c.to_string(), place.start),
                // Elsewhere `\v` and `\r` are more likely lca's own binders.
                (None, Some((mark, _))) if self.in_word || !word.starts_with(char::is_alphabetic) => {
                    self.accented(*mark, place, rest)?;
                }
                _ => return Err(self.unknown(word, place)),
            },
        }
        Ok(())
    }

    fn accented(&mut self, mark: char, place: &Range<usize>, rest: &mut Pieces<'_>) -> Expanded {
        let word: String = format!("{}{mark}", self.word(place, rest)?).nfc().collect();
        self.emit_word(&word, place.start);
        Ok(())
    }

    fn subscript(&mut self, place: &Range<usize>, rest: &mut Pieces<'_>) -> Expanded {
        let is_bare = rest.peek().is_some_and(|next| next.kind() == "character");
        let mut index = self.word(place, rest)?;
        // `x_12` and `add_one` are hardly meant as TeX takes them.
        let is_number = index.bytes().all(|byte| byte.is_ascii_digit());
        let goes_on = |c: char| if is_number { c.is_ascii_digit() } else { c.is_alphanumeric() };
        while let Some(next) = rest.next_if(|_| is_bare && self.item[self.end..].starts_with(goes_on)) {
            index.push_str(&self.item[span(next)]);
            self.end = span(next).end;
        }
        self.unspace();
        let (whole, text) = (place.start..self.end, &self.out.text);
        let base = text.char_indices().rev().take(64).take_while(|(_, c)| is_name_char(*c)).last();
        let base = base.map_or("", |(start, _)| &text[start..]);
        if base.is_empty() || index.is_empty() || !index.chars().all(is_name_char) {
            return Err(Diagnostic::error(whole, "this subscript is no part of a name")
                .help("a subscript follows a name, and holds letters or digits, as in `x_{12}`"));
        }
        let lowered = index.chars().filter_map(|digit| char::from_u32('₀' as u32 + digit.to_digit(10)?));
        let spellings: [String; 2] = [lowered.collect(), format!("_{index}")];
        let [small, plain] = spellings.each_ref().map(|end| self.scope.knows(&Name::new(&format!("{base}{end}"))));
        self.emit(&spellings[usize::from(!is_number || (plain && !small))], &whole);
        self.part();
        Ok(())
    }

    fn superscript(&mut self, place: &Range<usize>, rest: &mut Pieces<'_>) -> Expanded {
        // TeX would take only the parenthesis of `^(1/2)`.
        if rest.peek().is_some_and(|next| &self.item[span(*next)] == "(") {
            self.emit("^", place);
            return Ok(());
        }
        let exponent = self.word(place, rest)?;
        self.unspace();
        let text = match exponent {
            primes if primes.chars().all(|c| c == '\'') => primes,
            digits if digits.bytes().all(|byte| byte.is_ascii_digit()) => format!("^{digits}"),
            other => format!("^({other})"),
        };
        self.emit(&text, &(place.start..self.end));
        self.part();
        Ok(())
    }

    fn unknown(&self, word: &str, place: &Range<usize>) -> Diagnostic {
        let error = Diagnostic::error(place.clone(), format!("unknown LaTeX command `\\{}`", excerpt(word)));
        let known = COMMANDS.iter().flat_map(|(words, _)| words.split(' ')).chain(symbols::words());
        let mut near = known.filter(|known| (4..20).contains(&word.len()) && strsim::osa_distance(known, word) == 1);
        let binds = self.item[place.end..].trim_start_matches(|c| is_name_char(c) || c == ' ').starts_with(['.', ':']);
        match near.next() {
            Some(near) => error.meaning(self.item, Correction::of(place.clone(), format!("\\{near}"))),
            None if binds && word.starts_with(char::is_alphabetic) && !self.item[..place.start].ends_with('/') => {
                error.meaning(self.item, Correction::of(place.start..place.start + 1, "\\lambda "))
            }
            None => error.help("lca expands no macros but its own and the paper's; write out what this one stands for"),
        }
    }
}
