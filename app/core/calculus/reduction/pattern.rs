//! The language that the sides of a rule are written in.

use std::fmt;

/// The letters that stand for terms. `b` is a basis term, and `t` the body of a binder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Letter {
    U,
    V,
    W,
    T,
    B,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Greek {
    Alpha,
    Beta,
}

#[derive(Clone, Copy, Debug)]
pub enum Coefficient {
    Any(Greek),
    Number(i32),
    Add(&'static Coefficient, &'static Coefficient),
    Mul(&'static Coefficient, &'static Coefficient),
}

#[derive(Clone, Copy, Debug)]
pub enum Pattern {
    Any(Letter),
    Zero,
    Sum([&'static Pattern; 2]),
    Scale(Coefficient, &'static Pattern),
    App([&'static Pattern; 2]),
    TyApp(&'static Pattern),
    /// `λx:U. t`
    Lam,
    /// `ΛX. t`
    TyLam,
    /// `t[b/x]`
    Substituted,
    /// `t[U/X]`
    Instantiated,
}

/// A side of a rule, in the paper's notation. A scalar is written after `#` only inside the macro.
macro_rules! pattern {
    (# α) => { Coefficient::Any(Greek::Alpha) };
    (# β) => { Coefficient::Any(Greek::Beta) };
    (# ($left:tt + $right:tt)) => { Coefficient::Add(&pattern!(# $left), &pattern!(# $right)) };
    (# ($left:tt * $right:tt)) => { Coefficient::Mul(&pattern!(# $left), &pattern!(# $right)) };
    (# $number:literal) => { Coefficient::Number($number) };
    (u) => { Pattern::Any(Letter::U) };
    (v) => { Pattern::Any(Letter::V) };
    (w) => { Pattern::Any(Letter::W) };
    (b) => { Pattern::Any(Letter::B) };
    (0) => { Pattern::Zero };
    (λx:U. t) => { Pattern::Lam };
    (ΛX. t) => { Pattern::TyLam };
    (t[b/x]) => { Pattern::Substituted };
    (t[U/X]) => { Pattern::Instantiated };
    (($($inner:tt)+)) => { pattern!($($inner)+) };
    // The left operand of a sum has one, two or three tokens.
    ($a:tt + $($right:tt)+) => { Pattern::Sum([&pattern!($a), &pattern!($($right)+)]) };
    ($a:tt $b:tt + $($right:tt)+) => { Pattern::Sum([&pattern!($a $b), &pattern!($($right)+)]) };
    ($a:tt $b:tt $c:tt + $($right:tt)+) => { Pattern::Sum([&pattern!($a $b $c), &pattern!($($right)+)]) };
    ($scalar:tt . $body:tt) => { Pattern::Scale(pattern!(# $scalar), &pattern!($body)) };
    ($function:tt @ U) => { Pattern::TyApp(&pattern!($function)) };
    ($function:tt $argument:tt) => { Pattern::App([&pattern!($function), &pattern!($argument)]) };
}
pub(super) use pattern;

impl Letter {
    pub fn symbol(self) -> char {
        ['u', 'v', 'w', 't', 'b'][self as usize]
    }
}

impl Greek {
    pub fn symbol(self) -> char {
        ['α', 'β'][self as usize]
    }
}

impl Pattern {
    /// The patterns for the children of a term, or for the two sides of a sum.
    pub const fn children(&self) -> &[&'static Pattern] {
        match self {
            Pattern::Sum(pair) | Pattern::App(pair) => pair,
            Pattern::Scale(_, body) | Pattern::TyApp(body) => std::slice::from_ref(body),
            Pattern::Lam | Pattern::TyLam => &[&Pattern::Any(Letter::T)],
            Pattern::Any(_) | Pattern::Zero | Pattern::Substituted | Pattern::Instantiated => &[],
        }
    }

    fn tight(&self) -> String {
        if self.children().is_empty() { self.to_string() } else { format!("({self})") }
    }
}

impl fmt::Display for Coefficient {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Coefficient::Any(letter) => write!(out, "{}", letter.symbol()),
            Coefficient::Number(number) => write!(out, "{number}"),
            Coefficient::Add(left, right) => write!(out, "({left}+{right})"),
            Coefficient::Mul(left, right) => write!(out, "({left}×{right})"),
        }
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Pattern::Any(letter) => write!(out, "{}", letter.symbol()),
            Pattern::Zero => write!(out, "0"),
            Pattern::Sum([left, right]) => write!(out, "{left} + {right}"),
            Pattern::Scale(scalar, body) => write!(out, "{scalar}.{}", body.tight()),
            Pattern::App([function, argument]) => write!(out, "{} {}", function.tight(), argument.tight()),
            Pattern::TyApp(function) => write!(out, "{}@U", function.tight()),
            Pattern::Lam => write!(out, "λx:U. t"),
            Pattern::TyLam => write!(out, "ΛX. t"),
            Pattern::Substituted => write!(out, "t[b/x]"),
            Pattern::Instantiated => write!(out, "t[U/X]"),
        }
    }
}
