//! Reads what a line of a trace claims: a term, and perhaps its type.

use foldhash::HashMap;

use super::Wrong;
use super::foresight::{Foresight, Seen, reads_back};
use crate::calculus::typing::Typer;
use crate::calculus::{Kind, Name, RuleSet, Term, Type};
use crate::syntax::comments::dashes;
use crate::syntax::trace::{NO_TYPE, Statement};
use crate::syntax::{Diagnostic, Reader};

/// What is remembered is dropped once its texts have this many bytes.
const REMEMBERED: usize = 1 << 20;

/// A reader in one scope, which remembers what it has read: lines repeat, and so do a class's answers.
pub struct Claims {
    pub reader: Reader,
    typer: Typer,
    terms: HashMap<String, Option<Term>>,
    types: HashMap<String, Option<Type>>,
    pub load: usize,
    /// What has been asked of it, in bytes parsed or what takes as long, as if it remembered nothing.
    pub work: u64,
    /// The last term that was foreseen, with its type if that is known, and its text.
    foreseen: Option<(Term, Option<Type>, String)>,
}

/// A type has no colon, so only the last one can separate; it may also be a binder's.
fn at_colon(text: &str) -> Option<(&str, &str)> {
    let is_type = |ty: &str| !ty.contains('λ') && ty.matches(')').count() <= ty.matches('(').count();
    text.rsplit_once(':').filter(|(_, ty)| is_type(ty))
}

/// Whether a variable of `term`, free or bound, has this name.
pub fn mentions(term: &Term, word: &str) -> bool {
    term.walk(|_| true).any(|(_, node)| match node.kind() {
        Kind::Free(name) | Kind::Constant(name) => name.as_str() == word,
        Kind::Lam(hint, ..) => hint.0.as_str() == word,
        _ => false,
    })
}

impl Claims {
    pub fn new(reader: Reader) -> Claims {
        let typer = Typer::new(reader.system.rules, &reader.scope.context);
        Claims { reader, typer, terms: HashMap::default(), types: HashMap::default(), load: 0, work: 0, foreseen: None }
    }

    pub fn is_variable(&self, word: &str, current: Option<&Term>) -> bool {
        self.reader.scope.knows(&Name::new(word)) || current.is_some_and(|term| mentions(term, word))
    }

    fn make_room(&mut self, text: &str) {
        if self.load > REMEMBERED {
            (self.terms, self.types, self.load) = Default::default();
        }
        self.load += text.len();
    }

    pub fn cost(text: &str, term: Option<&Term>) -> u64 {
        20 + text.len() as u64 + term.map_or(0, |term| u64::from(term.weight()) / 4)
    }

    /// An error is placed by parsing its text many times over.
    pub fn cost_of_error(text: &str) -> u64 {
        2_000 + 20 * text.len() as u64
    }

    fn term(&mut self, text: &str) -> Option<Term> {
        let term: Option<Term> = self.remembered_term(text);
        self.work += Claims::cost(text, term.as_ref());
        term
    }

    fn remembered_term(&mut self, text: &str) -> Option<Term> {
        if let Some(known) = self.terms.get(text) {
            return known.clone();
        }
        // The comments are gone, so dashes are an arrow, which the reader would skip.
        let term: Option<Term> = dashes(text).is_none().then(|| self.reader.try_term(text)).flatten();
        self.make_room(text);
        self.terms.insert(text.into(), term.clone());
        term
    }

    fn ty(&mut self, text: &str) -> Option<Type> {
        self.work += Claims::cost(text, None);
        if let Some(known) = self.types.get(text) {
            return known.clone();
        }
        let ty: Option<Type> = dashes(text).is_none().then(|| self.reader.ty(text).ok()).flatten();
        self.make_room(text);
        self.types.insert(text.into(), ty.clone());
        ty
    }

    /// The term of `text`, which is in `statement`, and the text of its type.
    pub fn read<'t>(&mut self, statement: &Statement<'_>, text: &'t str) -> Option<(Term, Option<&'t str>)> {
        let typed =
            at_colon(text).and_then(|(term, ty)| Some((self.term(&statement.whole(term.trim_end()))?, Some(ty))));
        typed.or_else(|| Some((self.term(&statement.whole(text))?, None)))
    }

    /// The term of `text`, if that is just what lca prints after a step by each of `rules`.
    pub fn foresee(&mut self, foresight: &mut Foresight, before: &Term, rules: &[RuleSet], text: &str) -> Option<Term> {
        let known: Option<&Type> = match self.foreseen.as_ref().filter(|(term, ..)| term.address() == before.address())
        {
            Some((_, ty, _)) => ty.as_ref().filter(|_| rules.len() == 1),
            None if reads_back(before, &self.reader) => None,
            None => return None,
        };
        let Seen { last, term, text, stated } = foresight.steps(&self.reader, before, rules, text)?;
        self.work += Claims::cost(text, None) / 8 + rules.len() as u64 + u64::from(term.weight()) / 16;
        let found: Option<Type> = stated.and_then(|_| self.typer.type_after(before, known, &last, &term));
        let is_right: bool = match (stated, &found) {
            (None, _) => true,
            _ if !self.reader.system.calculus.is_typed() => false,
            (Some(text), None) => text == NO_TYPE,
            (Some(text), Some(ty)) => foresight.is_printed_type(ty, text, &self.reader.scope),
        };
        is_right.then(|| self.foreseen.insert((term, found, text.into())).0.clone())
    }

    /// A term that was foreseen, with its summands in the order of its text, which a definition's name may change.
    pub fn as_written(&self, term: &Term) -> Option<Term> {
        let (.., text) =
            self.foreseen.as_ref().filter(|(seen, ..)| seen.address() == term.address() && !term.is_pure())?;
        self.reader.try_term(text).filter(|read| read == term)
    }

    /// What is wrong with the type stated for a term. `None` if the type cannot be read.
    pub fn check_type(&mut self, statement: &Statement<'_>, term: &Term, text: &str) -> Option<Option<Wrong>> {
        let stated: Option<Type> = match text.trim() {
            NO_TYPE => None,
            text => Some(self.ty(&statement.whole(text))?),
        };
        Some(match (stated, self.reader.system.calculus.is_typed().then(|| self.typer.type_of(term))) {
            (Some(_), None) => Some(Wrong::NoTypes),
            (Some(stated), Some(Ok(found))) => (stated != found).then_some(Wrong::OtherType { found, stated }),
            (Some(stated), Some(Err(failure))) => Some(Wrong::NoType { term: term.clone(), failure, stated }),
            (None, Some(Ok(found))) => Some(Wrong::HasType(found)),
            (None, _) => None,
        })
    }

    /// Why a statement cannot be read.
    pub fn diagnose(&self, code: &str, statement: &Statement<'_>) -> Diagnostic {
        let text: &str = statement.text(code);
        let error = |part: &str, is_type: bool| {
            let whole = statement.whole(part);
            let error = if is_type { self.reader.ty(&whole).err() } else { self.reader.term(&whole).err() }?;
            Some(if whole.len() > part.len() { error.without_prefix("$") } else { error })
        };
        let found: Option<Diagnostic> = match (dashes(text), text.rsplit_once(':')) {
            (Some(at), _) if text[at + 2..].starts_with(' ') && text[at + 2..].trim_start().starts_with('>') => {
                Some(Diagnostic::error(at..at + 2, "this arrow has a space in it").help("write `-->`"))
            }
            (Some(at), _) => Some(Diagnostic::error(at..at + 2, "this arrow follows no term")),
            (_, Some((term, ty))) => match (error(term, false), error(ty, true).filter(|_| ty.trim() != NO_TYPE)) {
                (None, error) => error.map(|error| error.moved(term.len() + 1)),
                (error, None) if term.ends_with(' ') => error,
                _ => error(text, false),
            },
            (_, None) => error(text, false),
        };
        match found.unwrap_or_else(|| Diagnostic::error(0..text.len(), "expected one term")).moved(statement.body.start)
        {
            error if statement.like_comment && error.help.is_none() => {
                error.help("this follows an arrow, so it is read as a step; to make it a comment, start it with `--:`")
            }
            error => error,
        }
    }
}
