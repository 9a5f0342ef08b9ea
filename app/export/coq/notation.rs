//! Writes terms and types in the library's notation, and gathers the definitions that they need.
//!
//! Coq has one namespace for terms and types, and fewer names than lca, so some names gain primes.

use std::cmp::Ordering;

use foldhash::HashMap;

use super::Refusal;
use super::identifiers::{is_reserved, spelling};
use crate::calculus::{Kind, Name, OrderedSet, Scalar, Sorting, Term, Type, Unit, UnitKind, deep};
use crate::syntax::Scope;
use crate::syntax::naming::Referent;
use crate::syntax::scalar_text::scalar_text;
use crate::syntax::scope::Definition;
use crate::syntax::weight_text::weight_text;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Sort {
    Term,
    Type,
}

/// What an identifier stands for outside every binder.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Global {
    Variable(Sort, Name),
    Defined(Sort, Name),
    /// Something that the certificate itself names, and no term mentions.
    Own,
}

/// What a binder's variable is visible in.
#[derive(Clone, Copy)]
enum Body<'a> {
    Term(&'a Term),
    Type(&'a Type),
}

/// Where a term or type stands, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    /// After `:=`, or as the body of a binder.
    Top,
    Operand,
    Summand,
    Scaled,
    Instantiated,
    Function,
    Atom,
}

pub struct Notation<'a> {
    scope: &'a Scope,
    fold: bool,
    meanings: HashMap<String, Global>,
    identifiers: HashMap<Global, String>,
    binders: Vec<(Sort, String)>,
    /// The definitions of terms and of types that rank below this are folded.
    folds_below: [usize; 2],
    /// Each comes after those that it uses.
    pub definitions: String,
}

fn wrapped(needed: bool, text: String) -> String {
    if needed { format!("({text})") } else { text }
}

fn literal(scalar: &Scalar) -> Result<String, Refusal> {
    if let Some(name) = scalar.parameters().min() {
        return Err(Refusal::unfit(format!("Coq computes with rational scalars, and {name} is a parameter")));
    }
    let rational = scalar.rational().filter(|_| scalar.sign() != Some(Ordering::Less));
    rational.map(|value| value.to_string()).ok_or_else(|| {
        let kind: &str = if scalar.rational().is_some() { "negative" } else { "irrational" };
        Refusal::unfit(format!(
            "Coq computes with non-negative rational scalars, and {} is {kind}",
            scalar_text(scalar)
        ))
    })
}

impl<'a> Notation<'a> {
    /// Declares the free term variables and type variables of all that is to be written.
    pub fn new(scope: &'a Scope, fold: bool, terms: &OrderedSet<Name>, types: &OrderedSet<Name>) -> Notation<'a> {
        let (meanings, identifiers, binders, definitions) = Default::default();
        let mut this =
            Notation { scope, fold, meanings, identifiers, binders, folds_below: [usize::MAX; 2], definitions };
        let variables = [(Sort::Type, "type_variable", types), (Sort::Term, "variable", terms)];
        let each = || {
            variables.iter().flat_map(|&(sort, maker, names)| {
                names.iter().enumerate().map(move |(number, name)| (sort, maker, number, name))
            })
        };
        // A name that Coq can read keeps it, whatever another is respelt as.
        let mut by_fitness: Vec<(Sort, &str, usize, &Name)> = each().collect();
        by_fitness.arrange_by_key(|(.., name)| is_reserved(name.as_str()) || spelling(name.as_str()) != name.as_str());
        for (sort, _, _, name) in by_fitness {
            this.christen(name.as_str(), Global::Variable(sort, name.clone()));
        }
        for (sort, maker, number, name) in each() {
            this.definitions += &format!("Definition {} := {maker} {number}.\n", this.variable(sort, name));
        }
        this
    }

    /// A name for something of the certificate's own. It yields to the user's.
    pub fn fresh(&mut self, wish: &str) -> String {
        self.christen(wish, Global::Own)
    }

    fn christen(&mut self, wish: &str, meaning: Global) -> String {
        let is_users = |word: &str| {
            let name = Name::new(word);
            self.fold && (self.scope.terms.find(&name).is_some() || self.scope.types.find(&name).is_some())
        };
        let mut word: String = spelling(wish);
        while is_reserved(&word)
            || self.meanings.contains_key(&word)
            || ((meaning == Global::Own || word != wish) && is_users(&word))
        {
            word.push('\'');
        }
        self.identifiers.insert(meaning.clone(), word.clone());
        self.meanings.insert(word.clone(), meaning);
        word
    }

    fn variable(&self, sort: Sort, name: &Name) -> String {
        self.identifiers[&Global::Variable(sort, name.clone())].clone()
    }

    fn bound(&self, sort: Sort, index: u32) -> String {
        let mut binders = self.binders.iter().rev().filter(|(own, _)| *own == sort);
        binders.nth(index as usize).expect("a whole term binds each of its indices").1.clone()
    }

    /// Whether `body` needs what `word` stands for, which a new binder of this sort would hide.
    fn captures(&self, word: &str, sort: Sort, body: Body<'_>) -> bool {
        let (outer, referent) = match (self.binders.iter().rposition(|(_, own)| own == word), self.meanings.get(word)) {
            (Some(place), _) => {
                let outer: Sort = self.binders[place].0;
                let between: usize = self.binders[place + 1..].iter().filter(|(own, _)| *own == outer).count();
                (outer, Referent::Bound(between as u32 + u32::from(sort == outer)))
            }
            (None, Some(Global::Variable(outer, name))) => (*outer, Referent::Free(name)),
            // A hidden definition is written out instead.
            (None, _) => return false,
        };
        match (outer, body) {
            (Sort::Term, Body::Term(term)) => referent.in_term(term),
            (Sort::Term, Body::Type(_)) => false,
            (Sort::Type, Body::Term(term)) => referent.in_annotations(term),
            (Sort::Type, Body::Type(ty)) => referent.in_type(ty),
        }
    }

    /// Enters a binder, and returns its identifier.
    fn bind(&mut self, sort: Sort, hint: &Name, body: Body<'_>) -> String {
        let mut word: String = spelling(hint.as_str());
        while is_reserved(&word) || self.captures(&word, sort, body) {
            word.push('\'');
        }
        self.binders.push((sort, word.clone()));
        word
    }

    /// The identifier of a definition, unless a binder hides it. `write` gives the rest of its
    /// sentence, the first time that it is used.
    fn defined<T>(
        &mut self,
        sort: Sort,
        definition: &Definition<T>,
        write: impl FnOnce(&mut Self) -> Result<String, Refusal>,
    ) -> Result<Option<String>, Refusal> {
        let meaning = Global::Defined(sort, definition.name.clone());
        if !self.identifiers.contains_key(&meaning) {
            let outside = (std::mem::take(&mut self.binders), self.folds_below);
            self.folds_below = [usize::MAX; 2];
            self.folds_below[sort as usize] = definition.order;
            let rest: String = deep(|| write(self))?;
            (self.binders, self.folds_below) = outside;
            let word: String = self.christen(definition.name.as_str(), meaning.clone());
            self.definitions += &format!("Definition {word} {rest}.\n");
        }
        Ok(self.identifiers.get(&meaning).filter(|word| self.binders.iter().all(|(_, own)| own != *word)).cloned())
    }

    pub fn term(&mut self, term: &Term) -> Result<String, Refusal> {
        self.term_at(term, Level::Top)
    }

    fn term_at(&mut self, term: &Term, level: Level) -> Result<String, Refusal> {
        let (scope, foldable) = (self.scope, self.fold && term.size() > 1 && term.is_self_contained());
        let usable = scope.terms.equal_to(term).filter(|found| foldable && found.order < self.folds_below[0]);
        // Of two definitions that differ only in names, the one that the term came from.
        let nearest =
            |found: &&Definition<Term>| (found.body.address() != term.address(), found.body.binder() != term.binder());
        if let Some(found) = usable.min_by_key(nearest)
            && let Some(word) = self.defined(Sort::Term, found, |this| Ok(format!(":= {}", this.term(&found.body)?)))?
        {
            return Ok(word);
        }
        let (loosest, text) = deep(|| self.node(term))?;
        Ok(wrapped(level > loosest, text))
    }

    /// The text, with the tightest place where it needs no parentheses.
    fn node(&mut self, term: &Term) -> Result<(Level, String), Refusal> {
        let under = |this: &mut Self, sort: Sort, hint: &Name, body: &Term| {
            let word: String = this.bind(sort, hint, Body::Term(body));
            let text: String = this.term(body)?;
            this.binders.pop();
            Ok((word, text))
        };
        Ok(match term.kind() {
            Kind::Bound(index) => (Level::Atom, self.bound(Sort::Term, *index)),
            Kind::Free(name) | Kind::Constant(name) => (Level::Atom, self.variable(Sort::Term, name)),
            Kind::Zero => (Level::Atom, "0".into()),
            Kind::Lam(hint, None, _) => {
                let reason = format!("λ{0} needs a type, as in λ{0}:U, since Coq has the paper's grammar", hint.0);
                return Err(Refusal::unfit(reason));
            }
            Kind::Lam(hint, Some(unit), body) => {
                let annotation: String = self.unit_at(unit, Level::Operand)?;
                let (word, body) = under(self, Sort::Term, &hint.0, body)?;
                (Level::Top, format!("λ {word} : {annotation}, {body}"))
            }
            Kind::TyLam(hint, body) => {
                let (word, body) = under(self, Sort::Type, &hint.0, body)?;
                (Level::Top, format!("Λ {word}, {body}"))
            }
            Kind::App([function, argument]) => {
                let function: String = self.term_at(function, Level::Function)?;
                (Level::Function, format!("{function} {}", self.term_at(argument, Level::Atom)?))
            }
            Kind::TyApp(function, unit) => {
                // `f x @ U` would be read rightly, and look as if x were instantiated.
                let level = if matches!(function.kind(), Kind::App(_)) { Level::Atom } else { Level::Instantiated };
                let function: String = self.term_at(function, level)?;
                (Level::Instantiated, format!("{function} @ {}", self.unit_at(unit, Level::Atom)?))
            }
            Kind::Scale(scalar, body) => {
                (Level::Summand, format!("{} · {}", literal(scalar)?, self.term_at(body, Level::Scaled)?))
            }
            Kind::Sum(summands) => {
                let each = summands.iter().map(|summand| self.term_at(summand, Level::Summand));
                (Level::Operand, each.collect::<Result<Vec<String>, Refusal>>()?.join(" + "))
            }
        })
    }

    /// A type as one side of `:` or `≼`.
    pub fn ty(&mut self, ty: &Type) -> Result<String, Refusal> {
        self.type_at(ty, Level::Operand)
    }

    fn type_at(&mut self, ty: &Type, level: Level) -> Result<String, Refusal> {
        if let Some(unit) = ty.as_unit() {
            return self.unit_at(unit, level);
        }
        let mut parts: Vec<String> = Vec::new();
        for (unit, count) in ty.summands() {
            let unit: String = self.unit_at(unit, Level::Summand)?;
            parts.push(if count.is_one() { unit } else { format!("{} · {unit}", weight_text(count)) });
        }
        Ok(if parts.is_empty() { "0".into() } else { parts.join(" + ") })
    }

    fn unit_at(&mut self, unit: &Unit, level: Level) -> Result<String, Refusal> {
        if let Some(text) = self.folded_unit(unit, level)? {
            return Ok(text);
        }
        deep(|| match unit.kind() {
            UnitKind::Bound(index) => Ok(self.bound(Sort::Type, *index)),
            UnitKind::Free(name) => Ok(self.variable(Sort::Type, name)),
            UnitKind::Arrow(domain, codomain) => {
                let domain: String = self.unit_at(domain, Level::Summand)?;
                let codomain: String = wrapped(codomain.summands().len() > 1, self.ty(codomain)?);
                Ok(wrapped(level > Level::Operand, format!("{domain} → {codomain}")))
            }
            UnitKind::Forall(hint, body) => {
                let word: String = self.bind(Sort::Type, &hint.0, Body::Type(body));
                let body: String = self.type_at(body, Level::Top)?;
                self.binders.pop();
                Ok(wrapped(level > Level::Top, format!("∀ {word}, {body}")))
            }
        })
    }

    fn folded_unit(&mut self, unit: &Unit, level: Level) -> Result<Option<String>, Refusal> {
        if !self.fold || unit.summary().depth == 0 {
            return Ok(None);
        }
        let (types, whole, rank) = (&self.scope.types, Type::from(unit.clone()), self.folds_below[1]);
        let plain = types.equal_to(&whole).map(|found| (found, Vec::new()));
        let instances = types.families().filter_map(|found| Some((found, found.arguments_for(unit)?)));
        let Some((found, arguments)) = plain.chain(instances).find(|(found, _)| found.order < rank) else {
            return Ok(None);
        };
        let sentence = |this: &mut Self| {
            let mut head = String::new();
            for parameter in &found.parameters {
                // Each parameter is used, so it keeps clear of all the others.
                let mut word: String = spelling(parameter.as_str());
                while is_reserved(&word)
                    || this.meanings.contains_key(&word)
                    || this.binders.iter().any(|b| b.1 == word)
                {
                    word.push('\'');
                }
                head += &format!("({word} : named_unit) ");
                this.binders.push((Sort::Type, word));
            }
            Ok(format!("{head}: named_unit := {}", this.type_at(&found.body, Level::Top)?))
        };
        let Some(mut text) = self.defined(Sort::Type, found, sentence)? else { return Ok(None) };
        for argument in &arguments {
            text += &format!(" {}", deep(|| self.unit_at(argument, Level::Atom))?);
        }
        Ok(Some(wrapped(level == Level::Atom && !arguments.is_empty(), text)))
    }

    /// The assumptions about the declared variables, as a value for Γ.
    pub fn context(&mut self, assumptions: &[(&Name, &Unit)]) -> Result<String, Refusal> {
        let mut text = String::from("∅");
        for (name, unit) in assumptions {
            text += &format!("; {} : {}", self.variable(Sort::Term, name), self.unit_at(unit, Level::Operand)?);
        }
        Ok(text)
    }
}
