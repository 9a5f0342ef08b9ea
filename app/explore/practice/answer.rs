//! Reads a student's answer, which may be for the whole term or for a redex alone, and judges it.

use crate::calculus::limits::MAX_SIZE;
use crate::calculus::subst::Depth;
use crate::calculus::terms::term::Ancestor;
use crate::calculus::{Extent, Kind, Name, OrderedSet, Redex, RuleSet, System, Term, Type, Unit, deep};
use crate::explore::diagnosis::{Attempt, Cause, distance};
use crate::syntax::trace::NO_TYPE;
use crate::syntax::{Diagnostic, Printer, Reader, Scope};

/// With no pick, an answer is tried on this many places alone. So many ways to factorise are tried at each.
const PLACES: usize = 12;
const FACTORISATIONS: usize = 64;

/// A term, and the subterm of it that the student has picked.
#[derive(Clone)]
pub struct Exercise {
    pub term: Term,
    pub scope: Scope,
    pub system: System,
    pub pick: Option<u32>,
}

pub enum Verdict {
    /// The step, and whether only the result of its redex was written.
    Right(Redex, bool),
    Wrong(Box<Slip>),
}

/// A wrong answer, as a claim about the whole term or about a part of it.
pub struct Slip {
    before: Term,
    after: Term,
    at: Option<u32>,
    system: System,
    pub cause: Cause,
}

impl Slip {
    fn new(before: Term, after: Term, at: Option<u32>, system: System) -> Slip {
        let slip = Slip { before, after, at, system, cause: Cause::Unchanged };
        Slip { cause: slip.attempt().cause(), ..slip }
    }

    pub fn attempt(&self) -> Attempt<'_> {
        Attempt { before: &self.before, after: &self.after, at: self.at, rules: RuleSet::ALL, system: self.system }
    }
}

/// The printed names of the λs and of the Λs on a path, the innermost first.
fn binders(path: &[Ancestor<'_>], printer: &mut Printer<'_>) -> [Vec<Name>; 2] {
    let Some((first, rest)) = path.split_first() else { return Default::default() };
    printer.inside(first.term, |printer, name| {
        let mut found: [Vec<Name>; 2] = binders(rest, printer);
        found[usize::from(matches!(first.term.kind(), Kind::TyLam(..)))].extend(name);
        found
    })
}

/// The term with these names for the variables that are bound outside it.
fn opened(term: &Term, depth: Depth, names: &[Vec<Name>; 2]) -> Term {
    let unit = |unit: &Unit| unit.map_loose(depth.types, &mut |index, _| Unit::free(names[1][index as usize].clone()));
    let child = |child: &Term| deep(|| opened(child, depth.inside(term), names));
    match term.kind() {
        _ if term.loose() <= depth.terms && term.loose_types() <= depth.types => term.clone(),
        Kind::Bound(index) => Term::free(names[0][(index - depth.terms) as usize].clone()),
        Kind::Lam(name, annotation, body) => Term::lam(name.0.clone(), annotation.as_ref().map(unit), child(body)),
        Kind::TyApp(function, argument) => Term::ty_app(child(function), unit(argument)),
        _ => term.map_children(|_, part| child(part)),
    }
}

impl Exercise {
    /// The subterm at a place as it stands on the screen: the variables bound around it are free names.
    pub fn part(&self, at: u32) -> Term {
        let path = self.term.locate(at);
        let around: &[Ancestor<'_>] = if path.subterm.is_self_contained() { &[] } else { &path.ancestors };
        opened(path.subterm, Depth::default(), &binders(around, &mut Printer::plain()))
    }

    /// The reader for an answer about `part`, whose variables hide definitions of the same names.
    pub fn reader(&self, part: &Term) -> Reader {
        let mut reader = Reader::new(self.system, self.system.into(), MAX_SIZE);
        reader.scope = self.scope.also_for(part);
        reader
    }

    /// The term of an answer, with blanks for an arrow before it, and any type after it, as in `→ 2.t : 2.T`.
    pub fn split<'a>(&self, text: &'a str) -> (String, Option<&'a str>) {
        let rest: &str =
            ["→", "-->", "->", "=>", "="].iter().find_map(|arrow| text.strip_prefix(arrow)).unwrap_or(text);
        let (term, reader) = (" ".repeat(text.len() - rest.len()) + rest, self.reader(&self.term));
        // A type has no colon, so only the last can separate; it may also be a binder's.
        match text.rfind(':').filter(|&colon| reader.term(&term).is_err() && reader.term(&term[..colon]).is_ok()) {
            Some(colon) => (term[..colon].into(), Some(text[colon + 1..].trim())),
            None => (term, None),
        }
    }

    /// `None` is the claim that there is no type.
    pub fn read_type(&self, text: &str) -> Result<Option<Type>, Diagnostic> {
        let text: &str = text.trim().trim_start_matches(':');
        let says_none = ["none", "no type", NO_TYPE].iter().any(|words| words.eq_ignore_ascii_case(text.trim()));
        let is_name = || self.scope.context.mentions_type(&Name::new(text.trim()));
        if says_none && !is_name() { Ok(None) } else { self.reader(&self.term).ty(text).map(Some) }
    }

    pub fn judge(&self, text: &str) -> Result<Verdict, Diagnostic> {
        let (system, after) = (self.system, self.reader(&self.term).term(text)?);
        let whole = Attempt { before: &self.term, after: &after, at: self.pick, rules: RuleSet::ALL, system };
        if let Some(redex) = whole.step() {
            return Ok(Verdict::Right(redex, false));
        }
        let slip = Slip::new(self.term.clone(), after, self.pick, system);
        // With no pick, a term that these slips give is taken for the whole.
        let is_whole =
            matches!(slip.cause, Cause::Steps(_) | Cause::NotBasis(_) | Cause::Captured(_) | Cause::Unchanged);
        if self.pick.is_none() && is_whole {
            return Ok(Verdict::Wrong(slip.into()));
        }
        if let Some(redex) = self.inside_pick(&slip, 0) {
            return Ok(Verdict::Right(redex, false));
        }
        Ok(self.judge_alone(text, slip))
    }

    /// Takes the text for the result of a part. `slip` is what is wrong with it for the whole term.
    fn judge_alone(&self, text: &str, mut slip: Slip) -> Verdict {
        let places = self.system.redexes(&self.term, Extent::Short).take(20 * PLACES).map(|redex| redex.at);
        let places: OrderedSet<u32> = self.pick.into_iter().chain(places).collect();
        let reading = |at: u32| {
            let part: Term = self.part(at);
            self.reader(&part).term(text).ok().map(|written| (at, part, written))
        };
        let readings: Vec<(u32, Term, Term)> = places.into_iter().take(PLACES).filter_map(reading).collect();
        let meant = || readings.iter().filter(|(at, ..)| self.pick.is_none_or(|pick| pick == *at));
        let right = |(at, part, written): &(u32, Term, Term)| self.alone(*at, part, written);
        if let Some(redex) = meant().find_map(right) {
            return Verdict::Right(redex, true);
        }
        let rank = |slip: &Slip| (!slip.cause.is_exact(), distance(&slip.before, &slip.after));
        for (at, part, written) in meant().take(PLACES / 3) {
            let factorised = self.system.redexes_at(part, 0, Extent::Short).filter(|redex| redex.rule.factorises());
            let sides = [part.clone()].into_iter().chain(factorised.take(3).map(|redex| redex.matched(part)));
            for side in sides.filter(|side| *side != self.term).collect::<OrderedSet<Term>>() {
                let other = Slip::new(side, written.clone(), Some(0), self.system);
                if let Some(redex) = self.inside_pick(&other, *at) {
                    return Verdict::Right(redex, true);
                }
                slip = if rank(&other) < rank(&slip) { other } else { slip };
            }
        }
        if let Some(redex) = readings.iter().filter(|_| !slip.cause.is_exact()).find_map(right) {
            slip = Slip { before: self.term.clone(), at: self.pick, cause: Cause::Elsewhere(redex), ..slip };
        }
        Verdict::Wrong(slip.into())
    }

    /// The step at a place that turns `part` into `written`, or only the summands that it takes of that.
    fn alone(&self, at: u32, part: &Term, written: &Term) -> Option<Redex> {
        let attempt = Attempt { before: part, after: written, at: Some(0), rules: RuleSet::ALL, system: self.system };
        let factorised = || {
            let mut found = self.system.redexes_at(part, 0, Extent::Full).take(FACTORISATIONS);
            found.find(|redex| redex.contract(part, MAX_SIZE).is_ok_and(|result| result == *written))
        };
        let redex = attempt.step().or_else(factorised).filter(|redex| redex.amounts.is_none())?;
        Some(Redex { at, ..redex }).filter(|redex| redex.holds(&self.term, self.system))
    }

    /// A right step inside a pick that is no redex itself. The slip is about the subterm at `from`.
    fn inside_pick(&self, slip: &Slip, from: u32) -> Option<Redex> {
        let (Cause::Elsewhere(redex), Some(pick)) = (&slip.cause, self.pick) else { return None };
        let redex = Redex { at: from + redex.at, ..redex.clone() };
        let is_inside: bool = (pick..pick + self.term.at(pick).size()).contains(&redex.at);
        (is_inside && self.redex_at(pick).is_none() && redex.holds(&self.term, self.system)).then_some(redex)
    }

    fn redex_at(&self, at: u32) -> Option<Redex> {
        self.system.redexes_at(self.term.at(at), at, Extent::Short).next()
    }

    /// The step that hints lead to: at the pick if that is a redex, or else the outermost.
    pub fn hinted(&self) -> Option<Redex> {
        self.pick.and_then(|at| self.redex_at(at)).or_else(|| self.system.redexes(&self.term, Extent::Short).next())
    }
}
