//! What a name stands for besides a variable: the value of a `let`, or a parameter.

use std::ops::Range;

use tree_sitter::Node;

use super::{Lowered, Lowering};
use crate::calculus::subst::Depth;
use crate::calculus::{Name, Scalar, Term};
use crate::syntax::correction::Correction;
use crate::syntax::diagnostic::excerpt;
use crate::syntax::parse::{last, nth};
use crate::syntax::scalar_text::is_greek_parameter;
use crate::syntax::{Diagnostic, lower_scalar};

impl<'a> Lowering<'a> {
    fn depth(&self) -> Depth {
        Depth { terms: self.terms.stack.len() as u32, types: self.types.stack.len() as u32 }
    }

    /// `let n = t in r`
    pub(super) fn local_definition(&mut self, node: Node<'_>) -> Lowered<Term> {
        let (name, value) = (self.text(nth(node, 1)), (self.term(nth(node, 3))?, self.depth()));
        if let Some((_, start)) = self.free_terms.get(name).filter(|(_, start)| *start > node.start_byte())
            && !self.scope.knows(&Name::new(name))
        {
            return Err(Lowering::recursive(name, *start));
        }
        self.locals.entry(name).or_default().push(value);
        let body = self.term(last(node));
        self.locals.entry(name).or_default().pop();
        body
    }

    pub fn recursive(name: &str, start: usize) -> Diagnostic {
        Diagnostic::error(start..start + name.len(), format!("the definition of `{}` mentions itself", excerpt(name)))
            .help("a definition is an abbreviation and cannot be recursive; use another name, or a fixed point")
    }

    /// The value of the `let` that a name refers to, moved under the binders since.
    pub(super) fn local(&mut self, node: Node<'_>) -> Lowered<Option<Term>> {
        let (name, here) = (self.text(node), self.depth());
        let Some((value, there)) = self.locals.get(name).and_then(|values| values.last()) else { return Ok(None) };
        let by = Depth { terms: here.terms - there.terms, types: here.types - there.types };
        if self.terms.index(name).is_some_and(|index| index < by.terms) {
            return Ok(None);
        }
        if value.is_self_contained() || here == *there {
            return Ok(Some(value.clone()));
        }
        let room = self.room.checked_sub(4 * value.weight() as usize);
        *self.room = room.ok_or_else(|| Lowering::too_large(node, self.max_size))?;
        Ok(Some(value.shift(by)))
    }

    pub(super) fn scalar(&mut self, node: Node<'_>) -> Lowered<Scalar> {
        self.doubts.algebraic = true;
        let (code, system) = (self.code, self.system);
        let scalar = lower_scalar::value(node, code, &mut |span| self.parameter(span, node))?;
        lower_scalar::admitted(&scalar, node.byte_range(), system).map(|()| scalar)
    }

    /// The parameter that is named at `span`, in the scalar `whole`.
    fn parameter(&mut self, span: Range<usize>, whole: Node<'_>) -> Lowered<Scalar> {
        let (text, scope) = (&self.code[span.clone()], self.scope);
        let (name, shown) = (Name::new(text), excerpt(text));
        let is_local = self.terms.index(text).is_some() || self.locals.get(text).is_some_and(|all| !all.is_empty());
        if is_local || scope.knows(&name) {
            return Err(term_variable(span, text));
        }
        let value = scope.context.values.get(&name);
        if !is_greek_parameter(text) && value.is_none() && !scope.parameters.contains(&name) {
            let error = Diagnostic::error(span.clone(), format!("`{shown}` stands before a dot, and is no scalar"));
            let declare = format!("declare a parameter with `assume {shown} = 0.5;`");
            if span != whole.byte_range() {
                return Err(Diagnostic { message: format!("`{shown}` is not a parameter"), ..error }.help(declare));
            }
            let lambda = Correction::insert(span.start, "λ");
            let help = format!("for a function, write `{}`; or {declare}", lambda.quoted(self.code));
            return Err(error.corrected_by(lambda).help(help));
        }
        // A value from outside the text was given before the calculus was known.
        value.map_or(Ok(()), |value| lower_scalar::admitted_for(&name, value, span.clone(), self.system))?;
        self.parameters.entry(name.clone()).or_insert(span);
        Ok(Scalar::parameter(name))
    }
}

pub fn term_variable(span: Range<usize>, name: &str) -> Diagnostic {
    Diagnostic::error(span, format!("`{}` is a term variable here, so it cannot be a scalar", excerpt(name)))
        .help("terms are applied with a space, as in `f x`; give a parameter a name of its own")
}
