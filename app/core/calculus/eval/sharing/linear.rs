//! Linear combinations of values: groups E, F, A and T.

use std::rc::Rc;

use foldhash::HashMap;

use super::arithmetic::{Operation, work};
use super::compile::{Binder, Code, CodeId};
use super::machine::{Frame, Id, Machine};
use crate::calculus::limits::{MAX_SIZE, admit_scalar};
use crate::calculus::{Rule, Scalar, Stop};

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Combination {
    One(Id),
    /// Values with non-zero scalars. Only a side condition lets one occur twice.
    Many(Rc<[(Id, Scalar)]>),
}

impl Combination {
    pub fn parts(&self) -> impl Iterator<Item = (Id, &Scalar)> {
        let (one, many) = match self {
            Combination::One(id) => (Some((*id, Scalar::one())), &[][..]),
            Combination::Many(parts) => (None, &parts[..]),
        };
        one.into_iter().chain(many.iter().map(|(id, scalar)| (*id, scalar)))
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Combination::Many(parts) if parts.is_empty())
    }
}

/// A combination that is being added up.
#[derive(Default)]
pub struct Sum {
    parts: Vec<(Id, Scalar)>,
    /// Where the summand that has each key stands.
    places: HashMap<Id, u32>,
}

impl Sum {
    pub fn finish(mut self) -> Combination {
        self.parts.retain(|(_, alpha)| !alpha.is_zero());
        match &self.parts[..] {
            [(id, alpha)] if alpha.is_one() => Combination::One(*id),
            _ => Combination::Many(self.parts.into()),
        }
    }
}

impl<'a> Machine<'a> {
    // Kept out of line, so that the frames of a long chain of applications stay small.
    #[inline(never)]
    pub fn eval_linear(&mut self, code: &'a Code, frame: Frame<'a>) -> Result<Combination, Stop> {
        let mut sum = Sum::default();
        match code {
            Code::TyApp(function, unit) => {
                let functions = self.eval(*function, frame)?;
                let unit = self.eval_type(unit, frame)?;
                let unit = self.types.insert_full(unit).0 as Id;
                if !self.system.has(Rule::T1) && !self.system.calculus.is_canonical() {
                    let functions = self.merge_equal(functions)?;
                    return self.instantiate(functions, unit);
                }
                for (function, alpha) in functions.parts() {
                    let result = self.instantiate(Combination::One(function), unit)?;
                    self.add(&mut sum, alpha, &result)?;
                }
            }
            Code::Scale(alpha, body) => self.add_code(&mut sum, alpha, *body, frame)?,
            Code::Sum(parts) => {
                parts.iter().try_for_each(|&part| self.add_code(&mut sum, Scalar::one(), part, frame))?
            }
            _ => {}
        }
        Ok(sum.finish())
    }

    /// Scalars are carried down through nested sums, or each level would go over all the summands below it.
    fn add_code(&mut self, sum: &mut Sum, alpha: &Scalar, code: CodeId, frame: Frame<'a>) -> Result<(), Stop> {
        match &self.program.code[code as usize] {
            Code::Scale(beta, body) => {
                let product: Scalar = self.product(alpha, beta)?;
                self.nested(|this| this.add_code(sum, &product, *body, frame))
            }
            Code::Sum(parts) => parts.iter().try_for_each(|&part| self.add_code(sum, alpha, part, frame)),
            _ => self.eval(code, frame).and_then(|value| self.add(sum, alpha, &value)),
        }
    }

    #[inline(never)]
    pub fn distribute(&mut self, functions: &Combination, arguments: &Combination) -> Result<Combination, Stop> {
        let mut sum = Sum::default();
        for (function, alpha) in functions.parts() {
            for (argument, beta) in arguments.parts() {
                let (result, product) = (self.apply(function, argument)?, self.product(alpha, beta)?);
                self.add(&mut sum, &product, &result)?;
            }
        }
        Ok(sum.finish())
    }

    fn calculate(&mut self, operation: Operation, alpha: &Scalar, beta: &Scalar) -> Result<Scalar, Stop> {
        let (result, work) = self.arithmetic.apply(operation, alpha, beta)?;
        self.spend(work).map(|()| result)
    }

    fn product(&mut self, alpha: &Scalar, beta: &Scalar) -> Result<Scalar, Stop> {
        match () {
            () if alpha.is_one() => Ok(beta.clone()),
            () if beta.is_one() => Ok(alpha.clone()),
            () => self.calculate(Operation::Mul, alpha, beta),
        }
    }

    fn add(&mut self, sum: &mut Sum, alpha: &Scalar, part: &Combination) -> Result<(), Stop> {
        for (id, beta) in part.parts() {
            if (alpha.is_big() || beta.is_big())
                && let Some(&place) = sum.places.get(&id)
                && self.factorises(id)?
                && let total = &mut sum.parts[place as usize].1
                && let Some(new) = total.add_product(alpha, beta)
            {
                // The product may be far longer than what is left of it in the sum.
                self.spend(1 + work(admit_scalar(&new)?.max(alpha.weight().saturating_add(beta.weight()))))?;
                *total = new;
                continue;
            }
            let product: Scalar = self.product(alpha, beta)?;
            self.add_part(sum, id, (id, product))?;
        }
        Ok(())
    }

    /// Adds the part to the summand that has the same key, if group F allows that.
    pub fn add_part(&mut self, sum: &mut Sum, key: Id, (id, alpha): (Id, Scalar)) -> Result<(), Stop> {
        let place: usize = *sum.places.entry(key).or_insert(sum.parts.len() as u32) as usize;
        if place < sum.parts.len() && self.factorises(id)? {
            sum.parts[place].1 = self.calculate(Operation::Add, &sum.parts[place].1, &alpha)?;
        } else if sum.parts.len() < self.budget.max_size.max(MAX_SIZE) as usize {
            sum.parts.push((id, alpha));
        } else {
            return Err(Stop::Size);
        }
        self.spend(1)
    }

    /// `½.A + ½.B` is one Λ when A and B have the same normal form, and then `@` is not stuck.
    fn merge_equal(&mut self, functions: Combination) -> Result<Combination, Stop> {
        if self.system.calculus.has_side_conditions() {
            return Ok(self.factorised(functions)?.0);
        }
        let Combination::Many(parts) = &functions else { return Ok(functions) };
        let total = parts.iter().fold(Scalar::ZERO, |total, (_, alpha)| total.add(alpha));
        if !total.is_one() || !parts.iter().all(|(id, _)| matches!(self.binder(*id), Some(Binder::TyLam(_)))) {
            return Ok(functions);
        }
        let first = parts[0].0;
        Ok(if self.read_combination(functions.clone())?.is_basis() { Combination::One(first) } else { functions })
    }
}
