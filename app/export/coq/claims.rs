//! What a certificate states about each kind of subject.

use foldhash::HashMap;

use super::effort::Effort;
use super::notation::Notation;
use super::{Refusal, Subject};
use crate::calculus::order::Order;
use crate::calculus::typing::Typer;
use crate::calculus::{Budget, Name, OrderedSet, Rules, System, Term, Type, Unit};
use crate::explore::history::{ROOT, Twin};
use crate::explore::run::Run;
use crate::explore::{History, PointId};
use crate::search::graph::Graph;
use crate::search::join::{Join, Verdict};
use crate::syntax::Scope;

/// The identifier of each point's term.
type Named = HashMap<PointId, String>;
type Side<'a> = (&'a History, PointId, PointId);
/// The theorem's name, and the name and statement of its corollary.
type Conclusion = (&'static str, Option<(&'static str, String)>);

pub struct Claims<'a> {
    notation: Notation<'a>,
    effort: Effort,
    system: System,
    typer: Typer,
    assumptions: Vec<(&'a Name, &'a Unit)>,
    /// The identifier of Γ, once it is defined.
    gamma: Option<String>,
    /// The definitions of the terms that the facts are about.
    terms: String,
    /// The conjuncts of the theorem, by line.
    facts: Vec<String>,
}

impl<'a> Claims<'a> {
    pub fn about(subject: Subject<'_>, scope: &'a Scope, system: System, fold: bool) -> Result<String, Refusal> {
        let mut claims = Claims::new(&subject, scope, system, fold)?;
        let (name, corollary): Conclusion = match subject {
            Subject::Path(history, end) => {
                let named: Named = claims.steps(history, history.path(end), "t")?;
                ("trace", (end != ROOT).then(|| ("reduces", format!("{} ⟶* {}", named[&ROOT], named[&end]))))
            }
            Subject::History(history) => claims.steps(history, history.subtree(ROOT), "t").map(|_| ("paths", None))?,
            Subject::Typing(term) => {
                let (word, ty) = (claims.define("t", term)?, claims.typer.type_of(term).ok());
                let fact: String = claims.typing(&word, term, ty.as_ref())?;
                claims.facts.push(fact);
                (if ty.is_some() { "typed" } else { "untyped" }, None)
            }
            Subject::Order(left, right) => {
                claims.effort.order(left, right)?;
                let fact = format!("{} ≼ {}", claims.ty(left)?, claims.ty(right)?);
                let holds: bool = Order::new(system.rules).holds(left, right);
                claims.facts.push(if holds { fact } else { format!("~ ({fact})") });
                (if holds { "holds" } else { "fails" }, None)
            }
            Subject::Join(sides, join) => claims.join(sides, join)?,
        };
        let name: String = claims.notation.fresh(name);
        let space: &str = if claims.facts.len() > 1 { "\n  " } else { " " };
        let mut theorems = format!("Theorem {name} :{space}{}.\nProof. certify. Qed.\n", claims.facts.join(" /\\\n  "));
        if let Some((wish, statement)) = corollary {
            theorems +=
                &format!("\nCorollary {} : {statement}.\nProof. follow {name}. Qed.\n", claims.notation.fresh(wish));
        }
        let paragraphs: [&str; 3] = [&claims.notation.definitions, &claims.terms, &theorems];
        Ok(paragraphs.into_iter().filter(|text| !text.is_empty()).collect::<Vec<&str>>().join("\n"))
    }

    fn new(subject: &Subject<'_>, scope: &'a Scope, system: System, fold: bool) -> Result<Claims<'a>, Refusal> {
        let (mut terms, mut types): (OrderedSet<Name>, OrderedSet<Name>) = Default::default();
        // No step brings a new variable.
        let starts: Vec<Term> = match *subject {
            Subject::Path(history, _) | Subject::History(history) => vec![history.term(ROOT)],
            Subject::Typing(term) => vec![term.clone()],
            Subject::Join(sides, _) => sides.map(|(history, from, _)| history.term(from)).into(),
            Subject::Order(left, right) => {
                [left, right].iter().for_each(|ty| ty.collect_free_names(&mut types));
                Vec::new()
            }
        };
        starts.iter().for_each(|term| term.collect_free_names(&mut terms, &mut types));
        let mut assumptions: Vec<(&Name, &Unit)> = scope.context.variables();
        assumptions.retain(|(name, _)| terms.contains(*name));
        assumptions.iter().for_each(|(_, unit)| unit.collect_free_names(&mut types));
        let mut effort = Effort::default();
        effort.variables(terms.len() + types.len())?;
        Ok(Claims {
            notation: Notation::new(scope, fold, &terms, &types),
            effort,
            system,
            typer: Typer::new(system.rules, &scope.context),
            assumptions,
            gamma: None,
            terms: String::new(),
            facts: Vec::new(),
        })
    }

    fn define(&mut self, wish: &str, term: &Term) -> Result<String, Refusal> {
        self.effort.term(term)?;
        let (text, word) = (self.notation.term(term)?, self.notation.fresh(wish));
        self.terms += &format!("Definition {word} := {text}.\n");
        Ok(word)
    }

    fn ty(&mut self, ty: &Type) -> Result<String, Refusal> {
        self.effort.ty(ty)?;
        self.notation.ty(ty)
    }

    fn gamma(&mut self) -> Result<String, Refusal> {
        if self.gamma.is_none() {
            self.assumptions.iter().try_for_each(|&(_, unit)| self.effort.ty(&unit.clone().into()))?;
            let (text, word) = (self.notation.context(&self.assumptions)?, self.notation.fresh("Γ"));
            self.notation.definitions += &format!("Definition {word} := {text}.\n");
            self.gamma = Some(word);
        }
        Ok(self.gamma.clone().unwrap_or_default())
    }

    fn typing(&mut self, word: &str, term: &Term, ty: Option<&Type>) -> Result<String, Refusal> {
        let gamma: String = self.gamma()?;
        self.effort.typing(&mut self.typer, term)?;
        Ok(match ty {
            Some(ty) => format!("{gamma} ⊢ {word} : {}", self.ty(ty)?),
            None => format!("untypable {gamma} {word}"),
        })
    }

    /// States each point's step and type. A point comes after its parent.
    fn steps(
        &mut self,
        history: &History,
        points: impl IntoIterator<Item = PointId>,
        letter: &str,
    ) -> Result<Named, Refusal> {
        let mut named = Named::default();
        for (number, id) in points.into_iter().enumerate() {
            let word: String = self.point(history, id, &format!("{letter}{number}"), &named).map_err(|refusal| {
                let fitting = (refusal.is_limit && number > 1).then(|| format!("; up to step {} it fits", number - 1));
                Refusal { reason: refusal.reason + &fitting.unwrap_or_default(), ..refusal }
            })?;
            named.insert(id, word);
        }
        Ok(named)
    }

    fn point(&mut self, history: &History, id: PointId, wish: &str, named: &Named) -> Result<String, Refusal> {
        let (point, term) = (&history[id], history.term(id));
        let word: String = self.define(wish, &term)?;
        let mut line: String = self.typing(&word, &term, point.ty.as_ref())?;
        if let Some((parent, redex)) = point.from.as_ref().filter(|(parent, _)| named.contains_key(parent)) {
            if point.foreign {
                let rules: &str = self.system.rules.id();
                return Err(Refusal::unfit(format!("step {} is not a step of the {rules} rules", point.depth)));
            }
            self.effort.step(redex.rule, &history.term(*parent), &term)?;
            line = format!("{} ⟶[{}] {word} /\\ {line}", named[parent], redex.rule.id());
        }
        self.facts.push(line);
        let ending: Option<String> = match history.twin(id) {
            _ if point.normal => Some(format!("normal {word}")),
            Some(Twin::Ancestor(twin)) => named.get(&twin).map(|earlier| format!("{word} ≈ {earlier}")),
            _ => None,
        };
        if let Some(ending) = ending {
            self.effort.comparison(&term)?;
            self.facts.push(ending);
        }
        Ok(word)
    }

    /// The corollary is about the ends of the two paths.
    fn join(&mut self, sides: [Side<'_>; 2], join: Option<&Join>) -> Result<Conclusion, Refusal> {
        if sides.iter().any(|(history, ..)| history.system != self.system) {
            return Err(Refusal::unfit("the two paths are not under the same calculus and rules"));
        }
        // A term that normalises keeps its normal form, which spares listing all that it reaches.
        let normalises = |&(history, _, end): &Side<'_>| {
            history[end].normal || (self.system.rules == Rules::Repaired && history[end].ty.is_some())
        };
        let by_normal_forms: bool = sides.iter().all(normalises);
        let Some(join) = join.filter(|join| !matches!(join.verdict, Verdict::Unknown)) else {
            // A cause that no longer search would cure comes first.
            sides.iter().try_for_each(|(history, _, end)| self.define("t", &history.term(*end)).map(drop))?;
            return Err(Refusal::limit("the search has not settled whether the terms meet"));
        };
        let (mut ends, mut lasts): (Vec<String>, Vec<String>) = Default::default();
        for (index, (history, from, end)) in sides.into_iter().enumerate() {
            let letter: &str = ["t", "r"][index];
            let (history, last): (History, PointId) = match &join.verdict {
                Verdict::Joined { sides: onward, .. } => history.extended(end, &onward[index]),
                _ if by_normal_forms => to_normal_form(history, end)?,
                _ => {
                    ends.push(self.reducts(&history.term(end), join.searched[index], letter)?);
                    continue;
                }
            };
            let named: Named = self.steps(&history, history.path(last).split_off(history[from].depth), letter)?;
            self.effort.comparison(&history.term(last))?;
            ends.push(named[&end].clone());
            lasts.push(named[&last].clone());
        }
        let (joinable, equal) = (format!("joinable {}", ends.join(" ")), lasts.join(" ≈ "));
        Ok(match join.verdict {
            Verdict::Joined { .. } => {
                self.facts.push(equal);
                ("paths", Some(("joined", joinable)))
            }
            _ => (if by_normal_forms { "paths" } else { "reducts" }, Some(("distinct", format!("~ {joinable}")))),
        })
    }

    /// Lists the `count` terms that `start` can reach, and returns its identifier.
    fn reducts(&mut self, start: &Term, count: usize, letter: &str) -> Result<String, Refusal> {
        self.effort.listed(start, count)?;
        let graph = Graph::explore(start, self.system, count, &Budget::default());
        if !graph.is_complete() {
            return Err(Refusal::limit("the terms have too many reducts to list"));
        }
        let mut words: Vec<String> = Vec::new();
        for node in graph.nodes() {
            words.push(self.define(&format!("{letter}{node}"), graph.term(node))?);
            self.effort.listed(graph.term(node), count)?;
        }
        let lines: Vec<String> = words.chunks(12).map(|line| line.join(" :: ")).collect();
        self.facts.push(format!("reaches_only {} ({} :: nil)", words[0], lines.join(" ::\n    ")));
        Ok(words.swap_remove(0))
    }
}

fn to_normal_form(history: &History, from: PointId) -> Result<(History, PointId), Refusal> {
    let mut history: History = history.clone();
    let (last, _) = Run { printed: true, ..Run::default() }.go(&mut history, from, &Budget::default());
    history[last].normal.then_some((history, last)).ok_or_else(|| Refusal::limit("the normal forms are too far away"))
}
