//! Reads values back as normal forms, going under binders with fresh variables.

use super::compile::Binder;
use super::linear::Combination;
use super::machine::{Id, Machine, Value};
use crate::calculus::canonical::{self, canonical};
use crate::calculus::eval::node::Node;
use crate::calculus::limits::admit;
use crate::calculus::subst::map_unit;
use crate::calculus::system::Scalars;
use crate::calculus::{Name, Scalar, Stop, Term, Unit, UnitKind};

enum Task {
    Read(Combination),
    /// An argument, which may be delayed.
    Force(Id),
    Finish(Id, Node),
    /// Add up the summands, which have been read.
    AddUp(Combination),
}

impl Machine<'_> {
    pub fn read_combination(&mut self, combination: Combination) -> Result<Term, Stop> {
        let mut tasks: Vec<Task> = vec![Task::Read(combination)];
        // The nodes above the place being read.
        let mut nesting: u32 = 0;
        while let Some(task) = tasks.pop() {
            match task {
                Task::Force(id) => tasks.push(Task::Read(self.force(id)?)),
                Task::Read(Combination::One(id)) => match self.open(id, &mut tasks)? {
                    Some(term) => self.built.push(term),
                    None if nesting >= self.budget.max_size => return Err(Stop::Size),
                    None => nesting += 1,
                },
                Task::Read(mut sum) => {
                    if self.system.calculus.has_side_conditions() {
                        sum = self.factorised(sum)?.0;
                    }
                    tasks.push(Task::AddUp(sum.clone()));
                    let start: usize = tasks.len();
                    tasks.extend(sum.parts().map(|(id, _)| Task::Read(Combination::One(id))));
                    tasks[start..].reverse();
                    self.occupy(4 * (tasks.len() - start))?;
                }
                Task::Finish(id, node) => {
                    let term: Term = admit(self.built.finish(node), self.budget.max_size)?;
                    self.read.insert((id, self.built.depth), term.clone());
                    self.built.push(term);
                    nesting -= 1;
                }
                Task::AddUp(sum) => {
                    let term: Term = self.add_up(&sum)?;
                    self.built.push(term);
                }
            }
        }
        let term: Term = self.built.pop();
        if self.system.calculus.is_canonical() { canonical(&term, self.budget.max_size) } else { Ok(term) }
    }

    /// Different values may have one normal form, so equal summands are merged again here.
    fn add_up(&mut self, combination: &Combination) -> Result<Term, Stop> {
        let mut terms: Vec<Term> = combination.parts().map(|_| self.built.pop()).collect();
        terms.reverse();
        let parts = combination.parts().map(|(_, alpha)| alpha).zip(terms);
        if self.system.calculus.has_side_conditions() {
            let scaled =
                |(alpha, term): (&Scalar, Term)| if alpha.is_one() { term } else { Term::scale(alpha.clone(), term) };
            return Ok(Term::sum(parts.map(scaled)));
        }
        let (max_size, mut sum) = (self.budget.max_size, canonical::Combination::default());
        for (alpha, term) in parts {
            sum.add(alpha, &term, max_size)?;
        }
        if self.system.calculus.scalars() != Scalars::None {
            return Ok(sum.into_term());
        }
        let mut copies: Vec<Term> = Vec::new();
        for (term, count) in sum.into_parts() {
            let count = usize::try_from(count.floor()).ok().filter(|&n| n <= max_size as usize - copies.len());
            copies.extend(std::iter::repeat_n(term, count.ok_or(Stop::Size)?));
        }
        self.occupy(copies.len())?;
        Ok(Term::sum(copies))
    }

    /// The term of a variable, or of a value that was read before. Any other gets tasks.
    fn open(&mut self, id: Id, tasks: &mut Vec<Task>) -> Result<Option<Term>, Stop> {
        let outside = self.built.depth;
        let value: Value = self.values[id as usize];
        match value {
            Value::Free(name) => return Ok(Some(self.program.names[name as usize].clone())),
            Value::Level(level) => return Ok(Some(self.built.variable(level))),
            _ if self.read.contains_key(&(id, outside)) => return Ok(self.read.get(&(id, outside)).cloned()),
            _ => self.occupy(12).and_then(|()| self.spend(1))?,
        }
        match value {
            Value::App(function, argument) => {
                let argument: Task = match self.values[argument as usize] {
                    Value::Blocked(index) => Task::Read(self.stuck[index as usize].clone()),
                    _ => Task::Force(argument),
                };
                let function: Combination = match self.values[function as usize] {
                    Value::Blocked(index) => self.stuck[index as usize].clone(),
                    _ => Combination::One(function),
                };
                tasks.extend([Task::Finish(id, Node::App), argument, Task::Read(function)]);
            }
            Value::TyApp(function, unit) => {
                let node = Node::TyApp(self.read_type(&self.types[unit as usize]));
                tasks.extend([Task::Finish(id, node), Task::Read(self.stuck[function as usize].clone())]);
            }
            Value::Closure(function, start) => {
                let (node, variable): (Node, Id) = match &self.program.functions[function as usize].binder {
                    Binder::Lam(name, annotation) => {
                        let frame = self.frame(function, start);
                        let annotation = annotation.as_ref().map(|unit| self.eval_type(unit, frame)).transpose()?;
                        let annotation = annotation.map(|unit| self.read_type(&unit));
                        self.built.depth.terms += 1;
                        (Node::Lam(name.clone(), annotation), self.intern(Value::Level(outside.terms))?)
                    }
                    Binder::TyLam(name) => {
                        // No name in a source text starts with a digit.
                        let variable = Unit::free(Name::new(&outside.types.to_string()));
                        self.built.depth.types += 1;
                        (Node::TyLam(name.clone()), self.types.insert_full(variable).0 as Id)
                    }
                    Binder::Delay => unreachable!("an argument is forced before it is read"),
                };
                tasks.extend([Task::Finish(id, node), Task::Read(self.enter(id, variable)?)]);
            }
            Value::Free(_) | Value::Level(_) | Value::Blocked(_) => {
                unreachable!("it is read above, or by its application")
            }
        }
        Ok(None)
    }

    fn read_type(&self, unit: &Unit) -> Unit {
        let binders = self.built.depth.types;
        map_unit(unit, 0, &|summary, _| binders > 0 && summary.free != 0, &mut |variable, inner| {
            let level =
                if let UnitKind::Free(name) = variable.kind() { name.as_str().parse::<u32>().ok() } else { None };
            level.map_or_else(|| variable.clone(), |level| Unit::new(UnitKind::Bound(inner + binders - 1 - level)))
        })
    }
}
