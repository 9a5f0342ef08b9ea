//! Turns a term into code whose closures capture only the variables they use.

use foldhash::HashMap;

use crate::calculus::{Budget, Kind, Name, Rule, Scalar, Stop, System, Term, Unit, deep};

pub type CodeId = u32;

/// A de Bruijn index, doubled, plus the sort: one list can then hold variables of both sorts.
pub type Key = u32;
pub const TERM: Key = 0;
pub const TYPE: Key = 1;

pub enum Binder {
    Lam(Name, Option<Unit>),
    TyLam(Name),
    /// An argument of λalg, which waits until it is needed.
    Delay,
}

impl Binder {
    pub fn sort(&self) -> Option<Key> {
        match self {
            Binder::Lam(..) => Some(TERM),
            Binder::TyLam(_) => Some(TYPE),
            Binder::Delay => None,
        }
    }
}

pub struct Function {
    pub binder: Binder,
    /// Sorted.
    pub captures: Vec<Key>,
    pub body: CodeId,
}

pub enum Code {
    Variable(Key),
    /// An index into `Program::names`.
    Free(u32),
    Zero,
    /// An index into `Program::functions`.
    Closure(u32),
    App(CodeId, CodeId),
    TyApp(CodeId, Unit),
    Scale(Scalar, CodeId),
    Sum(Vec<CodeId>),
}

#[derive(Default)]
pub struct Program {
    pub code: Vec<Code>,
    pub functions: Vec<Function>,
    pub names: indexmap::IndexSet<Term, foldhash::fast::RandomState>,
}

const ZERO: CodeId = 0;

struct Compiler {
    program: Program,
    system: System,
    /// By address, so that a definition is compiled once and keeps its own names.
    done: HashMap<usize, CodeId>,
    room: usize,
}

pub fn compile(term: &Term, system: System, budget: &Budget) -> Result<(Program, CodeId), Stop> {
    let program = Program { code: vec![Code::Zero], ..Program::default() };
    let room = 8 * budget.max_size.max(crate::calculus::limits::MAX_SIZE) as usize;
    let mut compiler = Compiler { program, system, done: HashMap::default(), room };
    let start = compiler.term(term, &mut Vec::new())?;
    Ok((compiler.program, start))
}

fn type_keys(unit: &Unit, used: &mut Vec<Key>) {
    used.extend(unit.loose_indices().into_iter().map(|index| 2 * index + TYPE));
}

impl Compiler {
    fn emit(&mut self, code: Code) -> CodeId {
        self.program.code.push(code);
        self.program.code.len() as CodeId - 1
    }

    /// Compiles `term`, and adds the variables it uses to `used`.
    ///
    /// What is `0` by its shape alone becomes `ZERO` here: the outermost strategy finds that
    /// before it enters a part that may diverge.
    fn term(&mut self, term: &Term, used: &mut Vec<Key>) -> Result<CodeId, Stop> {
        let shared = term.size() > 1 && term.is_self_contained();
        if shared && let Some(&code) = self.done.get(&term.address()) {
            return Ok(code);
        }
        let by_name = self.system.calculus.is_by_name();
        let code = deep(|| {
            Ok(match term.kind() {
                Kind::Zero => Code::Zero,
                Kind::Bound(index) => {
                    used.push(2 * index + TERM);
                    Code::Variable(2 * index + TERM)
                }
                Kind::Free(_) | Kind::Constant(_) => Code::Free(self.program.names.insert_full(term.clone()).0 as u32),
                Kind::Lam(name, unit, body) => self.closure(Binder::Lam(name.0.clone(), unit.clone()), body, used)?,
                Kind::TyLam(name, body) => self.closure(Binder::TyLam(name.0.clone()), body, used)?,
                Kind::App([function, argument]) => {
                    let function = self.term(function, used)?;
                    let argument = if by_name && !argument.is_basis() {
                        let delayed = self.closure(Binder::Delay, argument, used)?;
                        self.emit(delayed)
                    } else {
                        self.term(argument, used)?
                    };
                    if function == ZERO || argument == ZERO { Code::Zero } else { Code::App(function, argument) }
                }
                Kind::TyApp(function, unit) => {
                    type_keys(unit, used);
                    match self.term(function, used)? {
                        ZERO if self.system.has(Rule::T3) => Code::Zero,
                        function => Code::TyApp(function, unit.clone()),
                    }
                }
                Kind::Scale(alpha, _) if alpha.is_zero() => Code::Zero,
                Kind::Scale(alpha, body) => match self.term(body, used)? {
                    ZERO => Code::Zero,
                    body => Code::Scale(alpha.clone(), body),
                },
                Kind::Sum(summands) => {
                    let mut parts =
                        summands.iter().map(|part| self.term(part, used)).collect::<Result<Vec<CodeId>, Stop>>()?;
                    parts.retain(|&part| part != ZERO);
                    if parts.is_empty() { Code::Zero } else { Code::Sum(parts) }
                }
            })
        })?;
        let code = if matches!(code, Code::Zero) { ZERO } else { self.emit(code) };
        if shared {
            self.done.insert(term.address(), code);
        }
        Ok(code)
    }

    fn closure(&mut self, binder: Binder, body: &Term, used: &mut Vec<Key>) -> Result<Code, Stop> {
        let mut inner: Vec<Key> = Vec::new();
        let body = self.term(body, &mut inner)?;
        let outside = |key: Key| if Some(key % 2) == binder.sort() { key.checked_sub(2) } else { Some(key) };
        let mut captures: Vec<Key> = inner.into_iter().filter_map(outside).collect();
        if let Binder::Lam(_, Some(unit)) = &binder {
            type_keys(unit, &mut captures);
        }
        captures.sort_unstable();
        captures.dedup();
        self.room = self.room.checked_sub(captures.len()).ok_or(Stop::Memory)?;
        used.extend(&captures);
        self.program.functions.push(Function { binder, captures, body });
        Ok(Code::Closure(self.program.functions.len() as u32 - 1))
    }
}
