//! One printed shape for typing derivations, proofs of ≼, and derivations in F_p.

use crate::calculus::derivation::{Derivation, TypingRule};
use crate::calculus::fp::typing::FpChecker;
use crate::calculus::order_proof::{OrderProof, OrderRule};
use crate::calculus::typing::{Typer, Typing};
use crate::calculus::{Context, Kind, Name, Term, Type, Unit, UnitKind, deep, fp};
use crate::explain;
use crate::explore::abstraction::translate::Translation;
use crate::syntax::{Printer, Rich, Tone, rich};

#[derive(Clone, Debug, Default)]
pub struct ProofTree {
    pub judgement: Rich,
    pub rule: &'static str,
    /// The side condition, such as `⌊0.9⌋ = 0`.
    pub note: Rich,
    pub premises: Vec<ProofTree>,
    pub folded: bool,
    pub failed: bool,
    /// The place of the subject in a derivation, and the rank in pre-order in other proofs.
    pub at: u32,
}

impl Drop for ProofTree {
    fn drop(&mut self) {
        if !self.premises.is_empty() {
            deep(|| self.premises.clear());
        }
    }
}

/// Only the latest extensions of Γ are repeated in a judgement; the tree below shows the others.
const RECENT_BINDERS: usize = 3;

fn turnstile(context: &str, binders: &[Rich]) -> Rich {
    let skipped = binders.len().saturating_sub(RECENT_BINDERS);
    let mut text = Rich::dim(if skipped > 0 { format!("{context}, …") } else { context.into() });
    binders[skipped..].iter().for_each(|binder| text.push(rich![Rich::dim(", "), binder.clone()]));
    rich![text, Rich::dim(" ⊢ ")]
}

fn binder(name: Option<Name>, ty: Option<Rich>) -> Option<Rich> {
    Some(rich![explain::name(&name?), Rich::dim(":"), ty?])
}

/// `Γ = a : U, f : U → U`
pub fn context_line(context: &Context, printer: &mut Printer<'_>, most: usize) -> Rich {
    let variables = context.first(most.saturating_add(1));
    let entries = variables.iter().take(most).map(|(name, unit)| rich![explain::name(name), " : ", printer.unit(unit)]);
    match variables.len() {
        0 => Rich::dim("Γ is empty"),
        count => rich![Rich::dim("Γ = "), Rich::join(entries, ", "), if count > most { ", …" } else { "" }],
    }
}

/// The derivation with every node, until what it would print passes `nodes`. Says if it is whole.
pub fn derive_within(typer: &mut Typer, term: &Term, mut nodes: u64) -> (Derivation, bool) {
    let mut whole = true;
    let derivation = typer.derive(term, 0, &mut |_, term: &Term, typing: &Typing| {
        let cost = u64::from(term.weight()) + typing.as_ref().map_or(0, |ty| 2 * u64::from(ty.summary().weight));
        whole &= cost <= nodes;
        nodes = nodes.saturating_sub(cost + 16 * term.children().len() as u64);
        whole
    });
    (derivation, whole)
}

pub fn typing_text(printer: &mut Printer<'_>, typing: &Typing) -> Rich {
    match typing {
        Ok(ty) => printer.ty(ty),
        Err(failure) if failure.at == 0 => Rich::scoped("✗", "error"),
        Err(_) => Rich::dim("?"),
    }
}

/// The type of a judgement as its rule wrote it.
pub fn written_type(printer: &mut Printer<'_>, node: &Derivation, most: usize) -> Rich {
    let Some(parts) = &node.written else { return typing_text(printer, &node.typing) };
    let mut texts: Vec<String> = Vec::new();
    for part in parts.iter().take(most) {
        let text = printer.ty(part).text;
        let loose = part.as_unit().is_some_and(|unit| unit.summary().depth > 0) && text.contains(' ');
        texts.push(if loose { format!("({text})") } else { text });
    }
    texts.extend((parts.len() > most).then(|| "…".into()));
    Rich::toned(texts.join(" + "), Tone::Type)
}

impl ProofTree {
    /// `node` is about a subterm of `root`, and `printer` must be set up for judging.
    /// Of a rule's premises only `most` are kept.
    pub fn of_derivation(node: &Derivation, root: &Term, printer: &Printer<'_>, most: usize) -> ProofTree {
        fn under(
            ancestors: &[&Term],
            node: &Derivation,
            printer: &mut Printer<'_>,
            binders: &mut Vec<Rich>,
            most: usize,
        ) -> ProofTree {
            let Some((outer, rest)) = ancestors.split_first() else { return derivation(node, printer, binders, most) };
            let ty = outer.annotation().filter(|_| rest.len() < 64).map(|unit| printer.unit(unit));
            printer.inside(outer, |printer, name| {
                binders.extend(binder(name, ty));
                under(rest, node, printer, binders, most)
            })
        }
        let path = root.locate(node.at);
        let ancestors =
            path.ancestors.iter().map(|a| a.term).filter(|term| matches!(term.kind(), Kind::Lam(..) | Kind::TyLam(..)));
        under(&ancestors.collect::<Vec<&Term>>(), node, &mut printer.clone(), &mut Vec::new(), most)
    }

    /// `open` gets each node with its rank, and says whether to show its premises.
    pub fn of_order(
        proof: &OrderProof,
        printer: &mut Printer<'_>,
        open: &mut dyn FnMut(u32, &OrderProof) -> bool,
    ) -> ProofTree {
        order(proof, printer, &mut 0, open)
    }

    /// The derivation that the F_p checker finds, down to `nodes` judgements.
    pub fn of_fp(translation: &Translation, printer: &mut Printer<'_>, mut nodes: usize) -> ProofTree {
        let mut checker = FpChecker::new(&translation.context);
        fp_derivation(&translation.term, &mut checker, printer, &mut Vec::new(), &mut nodes).0
    }

    /// The nodes in pre-order, each with its depth.
    pub fn nodes(&self) -> impl Iterator<Item = (usize, &ProofTree)> {
        let mut pending: Vec<(usize, &ProofTree)> = vec![(0, self)];
        std::iter::from_fn(move || {
            pending.pop().inspect(|(depth, node)| pending.extend(node.premises.iter().rev().map(|p| (depth + 1, p))))
        })
    }
}

fn derivation(node: &Derivation, printer: &mut Printer<'_>, binders: &mut Vec<Rich>, most: usize) -> ProofTree {
    let judgement =
        rich![turnstile("Γ", binders), printer.term(&node.term), Rich::dim(" : "), written_type(printer, node, most)];
    let scalar = node.term.as_scaled().filter(|_| node.rule == TypingRule::ScalarI);
    let annotation = node.term.annotation().map(|unit| printer.unit(unit));
    let mut premises = printer.inside(&node.term, |printer, name| {
        let outside = binders.len();
        binders.extend(binder(name, annotation));
        let premises: Vec<ProofTree> =
            node.premises.iter().take(most).map(|p| derivation(p, printer, binders, most)).collect();
        binders.truncate(outside);
        premises
    });
    if let Some(next) = node.premises.get(most) {
        let mut rest = ProofTree::default();
        (rest.judgement, rest.at) = (Rich::dim(format!("… {} more", node.premises.len() - most)), next.at);
        premises.push(rest);
    }
    ProofTree {
        judgement,
        rule: node.rule.id(),
        note: scalar.map(|(alpha, _)| explain::weight(alpha, node.value.as_ref(), node.rules)).unwrap_or_default(),
        premises,
        folded: node.folded,
        failed: node.typing.as_ref().is_err_and(|failure| failure.at == 0),
        at: node.at,
    }
}

fn order(
    proof: &OrderProof,
    printer: &mut Printer<'_>,
    rank: &mut u32,
    open: &mut dyn FnMut(u32, &OrderProof) -> bool,
) -> ProofTree {
    let at = *rank;
    *rank += 1;
    let judgement = rich![printer.ty(&proof.left), Rich::dim(" ≼ "), printer.ty(&proof.right)];
    let folded = !proof.premises.is_empty() && !open(at, proof);
    let mut below = |printer: &mut Printer<'_>| -> Vec<ProofTree> {
        proof.premises.iter().map(|premise| deep(|| order(premise, printer, rank, open))).collect()
    };
    let premises = match (proof.left.as_unit().map(Unit::kind), &proof.rule) {
        _ if folded => {
            *rank += proof.nodes().count() as u32 - 1;
            Vec::new()
        }
        (Some(UnitKind::Forall(name, _)), OrderRule::Ctxt3) => {
            let bodies: Type = Type::sum(proof.premises.iter().flat_map(|premise| [&premise.left, &premise.right]));
            printer.inside_forall(&name.0, &bodies, below)
        }
        _ => below(printer),
    };
    let note = crate::explain::order_note(&proof.rule);
    ProofTree { judgement, rule: proof.rule.id(), note: note.into(), premises, folded, failed: false, at }
}

fn fp_derivation(
    term: &Term,
    checker: &mut FpChecker<'_>,
    printer: &mut Printer<'_>,
    binders: &mut Vec<Rich>,
    nodes: &mut usize,
) -> (ProofTree, Option<Unit>) {
    let mut tree = ProofTree::default();
    *nodes = nodes.saturating_sub(1);
    (tree.rule, tree.folded) = (FpChecker::rule(term), *nodes == 0 && !term.children().is_empty());
    let ty = if tree.folded {
        checker.infer(term)
    } else {
        let annotation = term.annotation().map(|unit| printer.fp_type(unit));
        let types: Vec<Option<Unit>>;
        (tree.premises, types) = printer.inside(term, |printer, name| {
            let outside = binders.len();
            binders.extend(binder(name, annotation));
            let premise = |checker: &mut FpChecker<'_>| {
                fp::parts(term).iter().map(|p| fp_derivation(p, checker, printer, binders, nodes)).unzip()
            };
            let premises = checker.inside(term, premise);
            binders.truncate(outside);
            premises
        });
        types.into_iter().collect::<Option<Vec<Unit>>>().and_then(|types| checker.conclude(term, &types))
    };
    let shown = ty.as_ref().map_or_else(|| Rich::dim("?"), |ty| printer.fp_type(ty));
    tree.judgement = rich![turnstile("|Γ|", binders), printer.fp_term(term), Rich::dim(" : "), shown];
    (tree, ty)
}
