//! One step, told by what it did: whose redex it was, what that became, and where it stood.

use crate::calculus::limits::MAX_SIZE;
use crate::calculus::{Kind, Name, Redex, Term};
use crate::syntax::scalar_text::scalar_text;
use crate::syntax::{Printer, Rich, rich};

/// In a larger term a redex is not told from its equals, which takes a walk over the whole.
const SEARCHED: u32 = 4_000;
/// The column of definitions' names. A longer name pushes the rest of its row.
const NAMES: usize = 6;
const NARROW: usize = 40;

#[derive(Clone, Copy)]
pub struct Step<'a> {
    term: &'a Term,
    redex: &'a Redex,
    node: &'a Term,
}

impl<'a> Step<'a> {
    pub fn new(term: &'a Term, redex: &'a Redex) -> Step<'a> {
        Step { term, redex, node: term.at(redex.at) }
    }

    /// The definition that the redex applies, or applies what is left of.
    pub fn definition(self) -> Option<&'a Name> {
        self.node.head().origin().filter(|_| self.node.binder().is_none())
    }

    /// Whether the redex is where `body`, a definition's, starts to be reduced.
    pub fn enters(self, body: &Term) -> bool {
        let node = self.node;
        match body.binder() {
            Some(first) => {
                self.redex.rule.substitutes()
                    && node.children()[0].binder().is_some_and(|own| own.is_same_occurrence(first))
            }
            None => {
                std::iter::once(node).chain(node.children()).any(|part| part == body)
                    || self.term.locate(self.redex.at).ancestors.iter().any(|above| above.term == body)
            }
        }
    }

    /// Prints what the redex became.
    fn result(self, contractum: &Term, printer: &mut Printer<'_>) -> Rich {
        // Named after its definition, the rest of the function would say no more than the redex.
        let passed_on = self.node.children().get(1) == Some(contractum);
        let open = contractum.binder().is_some() && !passed_on && !printer.folds(contractum);
        if open { printer.opened(contractum) } else { printer.term(contractum) }
    }

    /// The redex and its result, in about `width` columns. The printer is under the redex's binders.
    fn rewriting(self, printer: &mut Printer<'_>, width: usize) -> Rich {
        let (matched, room) = (self.redex.matched(self.node), width.saturating_sub(3));
        let Ok(contractum) = self.redex.contract(self.node, MAX_SIZE) else {
            return printer.fit(width).opened(&matched);
        };
        let (mut left, mut right) = (printer.fit(room).opened(&matched), self.result(&contractum, printer));
        if left.width() + right.width() > room {
            if let Some(split) = self.split(printer, width) {
                return split;
            }
            // What a substitution gives cannot be guessed from its redex, and what another rule gives can.
            let quarters: usize = if self.redex.rule.substitutes() { 2 } else { 3 };
            left = printer.fit((room * quarters / 4).max(room.saturating_sub(right.width()))).opened(&matched);
            right = self.result(&contractum, printer.fit(room.saturating_sub(left.width())));
        }
        rich![left, Rich::scoped(" → ", "label"), right]
    }

    /// The splits of one long sum differ only in the part that they take off.
    fn split(self, printer: &mut Printer<'_>, width: usize) -> Option<Rich> {
        let summands =
            Some(self.node.children()[self.redex.rule.split_child()?].summands()).filter(|all| all.len() > 2)?;
        let part = Term::sum(self.redex.part.iter().map(|&index| summands[index as usize].clone()));
        let start = rich![Rich::dim("split "), printer.fit(width / 2).term(&part), Rich::dim(" off ")];
        let whole = printer.fit(width.saturating_sub(start.width())).opened(self.node);
        Some(rich![start, whole])
    }

    /// What tells the redex from others, the fullest first: the definition around it and, where it has
    /// equals or is `elided`, what it is an argument of. The last says which of its equals it is, or nothing.
    fn places(self, printer: &Printer<'_>, elided: bool) -> Vec<String> {
        if let Some(amounts) = &self.redex.amounts {
            let whole = |at: u32| {
                self.term.at(at).as_scaled().map_or_else(|| "1".into(), |(alpha, _)| super::short(scalar_text(alpha)))
            };
            let parts: Vec<String> = amounts
                .iter()
                .map(|(at, beta)| format!("only {} of {}", super::short(scalar_text(beta)), whole(*at)))
                .collect();
            return vec![parts.join(", ")];
        }
        if self.term.size() > SEARCHED {
            return vec![String::new()];
        }
        let path = self.term.locate(self.redex.at);
        let around = path.ancestors.iter().rev().find_map(|above| above.term.binder()).and_then(Name::origin);
        let inside = around.filter(|&name| Some(name) != self.definition()).map(|name| format!("in {name}"));
        let equals: Vec<u32> = self
            .term
            .walk(|term| term.size() >= path.subterm.size())
            .filter(|(_, term)| *term == path.subterm)
            .map(|(at, _)| at)
            .collect();
        let rank = (equals.len() > 1)
            .then(|| format!("{} of {}", equals.partition_point(|&at| at <= self.redex.at), equals.len()));
        let holder = path
            .ancestors
            .iter()
            .rfind(|above| !matches!(above.term.kind(), Kind::App(_) | Kind::TyApp(..)) || above.index == 1);
        let wanted = rank.is_some() || (elided && !self.redex.rule.substitutes());
        let function = holder.filter(|above| wanted && matches!(above.term.kind(), Kind::App(_))).and_then(|above| {
            let (head, mut printer) = (above.term.head(), printer.clone().under(self.term, above.at));
            let short = head.size() == 1 || printer.folds(head);
            if short { Some(printer.term(head).text) } else { head.origin().map(Name::to_string) }
        });
        let parts = [inside, function.map(|name| format!("arg of {name}")), rank];
        let told = |wanted: &[usize]| {
            wanted.iter().filter_map(|&part| parts[part].as_deref()).collect::<Vec<&str>>().join(", ")
        };
        let longer = [told(&[0, 1, 2]), told(&[0, 2]), told(&[1, 2])].into_iter().filter(|place| !place.is_empty());
        longer.chain([told(&[2])]).collect()
    }

    /// The fullest place that fits in `spare` columns, or else the least.
    fn place(self, printer: &Printer<'_>, elided: bool, spare: usize) -> Rich {
        let mut places = self.places(printer, elided);
        let least = places.pop().unwrap_or_default();
        let place = places.into_iter().find(|place| place.chars().count() + 2 <= spare).unwrap_or(least);
        if place.is_empty() { Rich::default() } else { rich!["  ", Rich::dim(place)] }
    }

    /// A printer for the redex, and the name of its definition.
    fn inside<'p>(self, printer: &Printer<'p>) -> (Printer<'p>, Rich) {
        let (printer, head) = (printer.clone().bare(true), self.node.head());
        let mut printer = if self.node.is_self_contained() { printer } else { printer.under(self.term, self.redex.at) };
        let own =
            self.definition().map(|name| if printer.folds(head) { printer.term(head).text } else { name.to_string() });
        (printer, Rich::scoped(own.unwrap_or_default(), "function"))
    }

    /// The step after its rule, on one line. `named` leaves a column for the name of its definition.
    pub fn line(self, outside: Printer<'_>, named: bool, width: usize) -> Rich {
        let (mut printer, name) = self.inside(&outside);
        let name = match () {
            () if named && width >= NARROW => rich![rich![name, " "].padded(NAMES), " "],
            // Where room is short, a name that the redex starts with is not said twice.
            () if name.text.is_empty() || self.rewriting(&mut printer, width).text.starts_with(&name.text) => {
                Rich::default()
            }
            () => rich![name, Rich::dim(" │ ")],
        };
        let room = width.saturating_sub(name.width());
        let whole = self.rewriting(&mut printer, room);
        let spare = if width < NARROW { 0 } else { room.saturating_sub(whole.width()).max(room / 3) };
        let place = self.place(&outside, whole.text.contains('…'), spare);
        let room = room.saturating_sub(place.width());
        rich![name, if whole.width() <= room { whole } else { self.rewriting(&mut printer, room) }, place]
    }

    /// For a narrow column: the name of its definition, the redex, and the result with the place, each for a line.
    pub fn lines(self, outside: Printer<'_>, width: usize) -> [Rich; 3] {
        let (mut printer, name) = self.inside(&outside);
        let redex = printer.fit(width).opened(&self.redex.matched(self.node));
        let Ok(contractum) = self.redex.contract(self.node, MAX_SIZE) else { return [name, redex, Rich::default()] };
        let room = width.saturating_sub(2);
        let (spare, elided) =
            (room.saturating_sub(self.result(&contractum, printer.fit(room)).width()), redex.text.contains('…'));
        // Where the redex is cut short, its place says more than a result that the rule determines.
        let place = self.place(
            &outside,
            elided,
            if elided && !self.redex.rule.substitutes() { spare.max(room * 3 / 5) } else { spare },
        );
        let result = self.result(&contractum, printer.fit(room.saturating_sub(place.width())));
        [name, redex, rich![Rich::scoped("→ ", "label"), result, place]]
    }
}
