//! Prints types, with their weights.

use std::ops::Range;

use foldhash::HashSet;

use super::naming::Referent;
use super::print::Level;
use super::referent::Part;
use super::weight_text::weight_text;
use super::{Printer, Rich, Tone};
use crate::calculus::{Name, Type, Unit, UnitKind, deep};

/// The nodes of the largest type that is shown whole.
const WHOLE: u32 = 300;

impl Printer<'_> {
    pub fn ty(&mut self, ty: &Type) -> Rich {
        self.marked_type(ty, &Type::zero(), "")
    }

    pub fn unit(&mut self, unit: &Unit) -> Rich {
        self.ty(&unit.clone().into())
    }

    /// Prints `ty`, with `scope` over each summand that also occurs in `marked`.
    pub fn marked_type(&mut self, ty: &Type, marked: &Type, scope: &'static str) -> Rich {
        let ranges = self.write_type(
            ty,
            &mut self.budget.map_or(u32::MAX, |own| if self.whole_types { own.max(WHOLE) } else { own }),
        );
        let mut rich = self.finish(Tone::Type).rich;
        let marked: HashSet<&Unit> = marked.summands().iter().map(|(unit, _)| unit).collect();
        for (range, (unit, _)) in ranges.into_iter().zip(ty.summands()) {
            if marked.contains(unit) {
                rich.mark(range, scope);
            }
        }
        rich
    }

    /// The body of a type's definition, under its parameters. Returns those as they are printed.
    pub fn family(mut self, parameters: &[Name], body: &Type) -> (Vec<Name>, Rich) {
        let mut clashes = |r: Referent<'_>| matches!(r, Referent::Bound(_)) || self.uses.has(Part::Type(body), r);
        (parameters.iter().map(|name| self.types.push(name, &mut clashes)).collect(), self.ty(body))
    }

    fn folded_family(&self, unit: &Unit) -> Option<(Name, Vec<Unit>)> {
        let families = self.folding?.types.families();
        let mut usable = families.filter(|d| d.order < self.folds_below[1] && !self.types.binds(&d.name));
        usable.find_map(|definition| Some((definition.name.clone(), definition.arguments_for(unit)?)))
    }

    fn folded_type(&self, ty: impl FnOnce() -> Type) -> Option<Name> {
        let (scope, ty) = (self.folding?, ty());
        let is_name = ty.as_unit().is_some_and(|unit| unit.summary().depth == 0) || ty.summands().is_empty();
        let mut usable =
            scope.types.equal_to(&ty).filter(|d| d.order < self.folds_below[1] && !self.types.binds(&d.name));
        usable.next().filter(|_| !is_name).map(|definition| definition.name.clone())
    }

    /// Returns where each summand went.
    fn write_type(&mut self, ty: &Type, budget: &mut u32) -> Vec<Range<usize>> {
        let mut ranges: Vec<Range<usize>> = Vec::new();
        if ty.summands().is_empty() {
            self.text("0");
        }
        for (index, (unit, count)) in ty.summands().iter().enumerate() {
            if *budget == 0 && index > 0 {
                self.left_out(index, ty.summands().len() - index);
                break;
            }
            self.text(if index > 0 { " + " } else { "" });
            let start = self.offset();
            if !count.is_one() {
                self.parenthesised(count.ends().is_none(), |this| this.number(&weight_text(count)));
                self.text(".");
            }
            self.write_unit(unit, if ty.as_unit().is_some() { Level::Top } else { Level::Summand }, budget);
            ranges.push(start..self.offset());
        }
        ranges
    }

    /// The body of an arrow or a ∀. A count of 0 is wrapped too, or it would end an annotation.
    fn write_body(&mut self, ty: &Type, budget: &mut u32) {
        let wrapped = ty.summands().len() > 1 || ty.summands().iter().any(|(_, count)| count.is_zero());
        self.parenthesised(wrapped, |this| deep(|| this.write_type(ty, budget)));
    }

    pub(super) fn write_unit(&mut self, unit: &Unit, level: Level, budget: &mut u32) {
        let (exhausted, tight) = (*budget == 0, level > Level::Top);
        *budget = budget.saturating_sub(1);
        match unit.kind() {
            UnitKind::Bound(index) => self.out.rich.text.push_str(self.types.get(*index)),
            UnitKind::Free(name) => self.text(name.as_str()),
            _ if let Some(name) = self.folded_type(|| unit.clone().into()) => self.text(name.as_str()),
            _ if exhausted => self.elided("…"),
            _ if let Some((name, arguments)) = self.folded_family(unit) => {
                self.parenthesised(level == Level::Argument, |this| {
                    this.text(name.as_str());
                    for argument in &arguments {
                        this.text(" ");
                        deep(|| this.write_unit(argument, Level::Argument, budget));
                    }
                });
            }
            UnitKind::Arrow(domain, codomain) => self.parenthesised(tight, |this| {
                deep(|| this.write_unit(domain, Level::Function, budget));
                this.text(" → ");
                this.write_body(codomain, budget);
            }),
            UnitKind::Forall(hint, body) => self.parenthesised(tight, |this| {
                let name = this.enter_forall(&hint.0, body);
                this.text(&format!("∀{name}. "));
                this.write_body(body, budget);
                this.types.pop();
            }),
        }
    }
}
