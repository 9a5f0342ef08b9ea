//! Declares parameters, and keeps their names apart from those of terms.

use std::ops::Range;

use tree_sitter::Node;

use super::Reader;
use crate::calculus::limits::MAX_SIZE;
use crate::calculus::system::Scalars;
use crate::calculus::{Calculus, Name, OrderedMap, Scalar, System};
use crate::syntax::comments::without_comments;
use crate::syntax::diagnostic::excerpt;
use crate::syntax::lower::term_variable;
use crate::syntax::parse::{last, named_children, nth, parse, try_parse};
use crate::syntax::plain::Plain;
use crate::syntax::{Diagnostic, Scope, Source, foreign, lower_scalar};

/// The number after the `=` of a `value` node.
fn number(value: Node<'_>, code: &str, system: System) -> Result<Scalar, Diagnostic> {
    let mut no_parameter = |span: Range<usize>| {
        let message = format!("a value is a number, and `{}` is not one", excerpt(&code[span.clone()]));
        Err(Diagnostic::error(span, message).help("write one such as `0.9`, `1/3` or `1/√2`"))
    };
    let number = lower_scalar::value(last(value), code, &mut no_parameter)?;
    lower_scalar::admitted(&number, last(value).byte_range(), system).map(|()| number)
}

/// Reads a value that is typed on its own. The error's place counts in `text`, once that is clean.
pub fn read_value(text: &str, system: System) -> Result<Scalar, Diagnostic> {
    const PREFIX: &str = "assume p = ";
    let (scope, text) = (Scope::default(), Source::new("", text).text);
    if text.trim().is_empty() {
        return Err(Diagnostic::error(0..0, "the value is missing").help("write a number such as `0.9` or `1/3`"));
    }
    let code = without_comments(&format!("{PREFIX}{text}"));
    let read = Plain::of(&code, &scope, true).and_then(|plain| {
        let number = parse(&plain.text, &scope, MAX_SIZE).and_then(|tree| match named_children(tree.root_node())[..] {
            [item] if item.named_child_count() == 1 => number(nth(item, 1), &plain.text, system),
            _ => Err(Diagnostic::error(0..plain.text.len(), "expected one number")),
        });
        number.map_err(|error| plain.placed(foreign::diagnose(&plain.text, &scope).unwrap_or(error)))
    });
    read.map_err(|error| error.without_prefix(PREFIX))
}

/// Whether a parameter may have this value.
pub fn check_value(name: &Name, value: &Scalar, system: System) -> Result<(), String> {
    lower_scalar::admitted_for(name, value, 0..0, system).map_err(|error| error.summary())
}

/// Reads `α=0.9`, before the calculus is known.
pub fn read_setting(text: &str) -> Result<(Name, Scalar), String> {
    let (name, value) = text.split_once('=').ok_or("write a parameter, `=` and a number, as in `α=0.9`")?;
    let name = Source::new("", name.trim()).text;
    let name = crate::syntax::latex::symbols::character(name.strip_prefix('\\').unwrap_or_default())
        .map_or_else(|| name.to_string(), String::from);
    let is_name = try_parse(&format!("assume {name} = 1")).is_some_and(|tree| {
        tree.root_node().named_descendant_for_byte_range(7, 7 + name.len()).is_some_and(|n| n.kind() == "parameter")
    });
    if !is_name || reserved(&name) {
        return Err(format!("`{}` cannot name a parameter", excerpt(&name)));
    }
    let widest = Calculus::ALL.into_iter().find(|calculus| calculus.scalars() == Scalars::Complex);
    let system = System { calculus: widest.unwrap_or_default(), ..System::default() };
    Ok((Name::new(&name), read_value(value, system).map_err(|error| error.summary())?))
}

fn reserved(name: &str) -> bool {
    matches!(name, "i" | "sqrt")
}

impl Reader {
    /// `assume p = 0.3`
    pub(super) fn valuation(&mut self, node: Node<'_>, code: &str) -> Result<(), Diagnostic> {
        for value in named_children(node) {
            let span = nth(value, 0).byte_range();
            let name = Name::new(&code[span.clone()]);
            if reserved(name.as_str()) {
                return Err(Diagnostic::error(span, format!("`{name}` has its own meaning in a scalar"))
                    .help("give the parameter another name"));
            }
            if self.scope.knows(&name) || self.used_free[0].contains(&name) {
                return Err(term_variable(span, name.as_str()).help("give the parameter another name"));
            }
            let number = number(value, code, self.system)?;
            self.scope.context.values.set(name.clone(), self.choice.values.get(&name).unwrap_or(&number).clone());
            self.scope.parameters.insert_mut(name.clone());
            self.valued.push_back_mut((name, number));
        }
        Ok(())
    }

    /// No text could be printed that has one name for a parameter and for a term. `terms` are the names
    /// that an item declares or leaves free, and `parameters` those in its scalars.
    pub(super) fn keep_apart<'a>(
        &self,
        terms: impl Iterator<Item = (&'a str, usize)>,
        parameters: &OrderedMap<Name, Range<usize>>,
    ) -> Result<(), Diagnostic> {
        if let Some((name, span)) = parameters.iter().find(|(name, _)| self.used_free[0].contains(*name)) {
            return Err(term_variable(span.clone(), name.as_str()));
        }
        if parameters.is_empty() && self.scope.parameters.is_empty() {
            return Ok(());
        }
        let is_parameter = |name: Name| parameters.contains_key(&name) || self.scope.parameters.contains(&name);
        let clash = terms.filter(|(name, _)| is_parameter(Name::new(name))).min_by_key(|(_, start)| *start);
        clash.map_or(Ok(()), |(name, start)| {
            let shown = excerpt(name);
            Err(Diagnostic::error(
                start..start + name.len(),
                format!("`{shown}` is a parameter, so it cannot be a term"),
            )
            .help(format!("a scalar is joined to its term by a dot, as in `{shown}.t`")))
        })
    }
}
