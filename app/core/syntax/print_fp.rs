//! Prints the terms and types of System F with pairs.

use super::print::Level;
use super::{Printer, Rich, Tone};
use crate::calculus::fp::{Fp, FpType, view, view_type};
use crate::calculus::{Kind, Name, Term, Unit, deep};

impl Printer<'_> {
    /// Prints the term with its types erased.
    pub fn fp_term(&mut self, term: &Term) -> Rich {
        self.write_fp(term, Level::Top, &mut self.budget.unwrap_or(u32::MAX));
        self.finish(Tone::Term).rich
    }

    pub fn fp_type(&mut self, unit: &Unit) -> Rich {
        self.write_fp_type(unit, false, &mut self.budget.unwrap_or(u32::MAX));
        self.finish(Tone::Type).rich
    }

    fn write_fp(&mut self, term: &Term, level: Level, budget: &mut u32) {
        if *budget == 0 && !term.children().is_empty() {
            return self.elided("…");
        }
        *budget = budget.saturating_sub(1);
        deep(|| match view(term) {
            Fp::Star => self.text("⋆"),
            Fp::Pair(left, right) => {
                self.text("⟨");
                self.write_fp(left, Level::Top, budget);
                self.text(", ");
                self.write_fp(right, Level::Top, budget);
                self.text("⟩");
            }
            Fp::Project(side, pair) => {
                self.text(["π₁", "π₂"][side]);
                self.parenthesised(true, |this| this.write_fp(pair, Level::Top, budget));
            }
            Fp::Plain(Kind::Lam(_, _, body)) => self.parenthesised(level > Level::Top, |this| {
                this.inside(term, |this, name| {
                    this.text(&format!("λ{}. ", name.as_ref().map_or("", Name::as_str)));
                    this.write_fp(body, Level::Top, budget);
                });
            }),
            Fp::Plain(Kind::App([function, argument])) => self.parenthesised(level == Level::Argument, |this| {
                this.write_fp(function, Level::Function, budget);
                this.text(" ");
                this.write_fp(argument, Level::Argument, budget);
            }),
            Fp::Plain(Kind::TyLam(_, body) | Kind::TyApp(body, _)) => self.write_fp(body, level, budget),
            Fp::Plain(_) => self.write_term(term, 0, level, 2),
        });
    }

    fn write_fp_type(&mut self, unit: &Unit, tight: bool, budget: &mut u32) {
        let shape = view_type(unit);
        if *budget == 0 && unit.summary().depth > 0 {
            return self.elided("…");
        }
        *budget = budget.saturating_sub(1);
        deep(|| match shape {
            FpType::One => self.text("1"),
            FpType::Variable => self.write_unit(unit, Level::Argument, budget),
            FpType::Product(left, right) | FpType::Arrow(left, right) => self.parenthesised(tight, |this| {
                let product = matches!(shape, FpType::Product(..));
                this.write_fp_type(left, true, budget);
                this.text(if product { " × " } else { " → " });
                this.write_fp_type(right, product, budget);
            }),
            FpType::Forall(hint, body) => self.parenthesised(tight, |this| {
                let name = this.enter_forall(hint, &body.clone().into());
                this.text(&format!("∀{name}. "));
                this.write_fp_type(body, false, budget);
                this.types.pop();
            }),
        });
    }
}
