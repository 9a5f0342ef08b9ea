//! Gathers the warnings about one item.

use foldhash::HashSet;
use tree_sitter::Node;

use super::{MAX_DIAGNOSTICS, Piece, Reader, Reading};
use crate::calculus::{Name, Term};
use crate::syntax::diagnostic::Severity;
use crate::syntax::lower::Lowering;
use crate::syntax::parse::last;
use crate::syntax::{Alphabet, Diagnostic, Printer, foreign, slips};

/// A larger term is not printed to see whether lca wrote its text.
const LARGEST_COMPARED: u32 = 10_000;

impl Reader {
    /// `term` is what `lowering` has made of the definition or term at `node`.
    pub(super) fn warn(
        &self,
        node: Node<'_>,
        term: &Term,
        lowering: &Lowering<'_>,
        piece: &Piece<'_>,
        reading: &mut Reading,
    ) {
        if reading.warnings.len() >= MAX_DIAGNOSTICS {
            return;
        }
        let (code, doubts): (&str, _) = (&piece.plain.text, &lowering.doubts);
        let is_undeclared = |name: &&str| self.scope.context.get(&Name::new(name)).is_none();
        let undeclared: HashSet<&str> = lowering.free_terms.keys().copied().filter(is_undeclared).collect();
        let is_printed = || {
            let text = &code[if node.kind() == "definition" { last(node) } else { node }.byte_range()];
            let printed = [Some(&self.scope), None].into_iter().map(|scope| Printer::folding(scope).term(term));
            term.weight() > LARGEST_COMPARED
                || printed.into_iter().any(|rich| rich.text == text || rich.spell(Alphabet::Ascii).text == text)
        };
        let lisp = || {
            let is_lisp = ["lambda", "define"].iter().any(|word| undeclared.contains(word)) && !is_printed();
            let error = is_lisp.then(|| foreign::s_expression(code, &self.scope))??;
            let message = "this looks like an S-expression, and is read as a free variable with arguments".into();
            Some(Diagnostic { severity: Severity::Warning, message, ..error })
        };
        let warnings = [
            slips::two_lines(&doubts.line_starts, code),
            doubts.open_sums.iter().find_map(|sum| slips::swallowed_function(node, sum, code)),
            (!undeclared.is_empty())
                .then(|| slips::one_letter_names(node, code, &undeclared, lowering.binders()))
                .flatten(),
            doubts.hyphen.and_then(|at| slips::difference(code, at)),
            lisp(),
        ];
        warnings.into_iter().flatten().for_each(|warning| reading.warn(piece.placed(warning)));
        // A step leaves `f 0` behind, and then it is meant as it is.
        let may_be_numeral = !doubts.nulls.is_empty() && !doubts.algebraic && reading.numerals.len() < MAX_DIAGNOSTICS;
        if may_be_numeral && !self.algebraic && (slips::sounds_numeric(code) || !is_printed()) {
            reading.numerals.extend(slips::null_for_numeral(&doubts.nulls, code, &self.scope).map(|w| piece.placed(w)));
        }
    }
}
