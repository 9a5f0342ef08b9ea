//! The paper's Table 2. Matching, checking and taking a step, the colours of a redex's parts and the
//! printed schemas are all drawn from these lines. The rules apply in every context, modulo AC of `+`.

use super::pattern::{Coefficient, Greek, Letter, Pattern, pattern};

pub struct Row {
    pub rule: Rule,
    pub id: &'static str,
    pub left: Pattern,
    pub right: Pattern,
}

macro_rules! table {
    ($($id:ident [$($left:tt)+] => [$($right:tt)+])+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Rule { $($id),+ }

        pub const TABLE: &[Row] =
            &[$(Row { rule: Rule::$id, id: stringify!($id), left: pattern!($($left)+), right: pattern!($($right)+) }),+];
    };
}

// Outside group F, no letter may occur twice on the left. At one place,
// redexes are listed in this order. The first letter of an id is its group.
table! {
    E1  [u + 0]         =>  [u]
    E2  [0 . u]         =>  [0]
    E3  [1 . u]         =>  [u]
    E4  [α . 0]         =>  [0]
    E5  [α . (β . u)]   =>  [(α * β) . u]
    E6  [α . (u + v)]   =>  [α . u + α . v]

    F1  [α . u + β . u] =>  [(α + β) . u]
    F2  [α . u + u]     =>  [(α + 1) . u]
    F3  [u + u]         =>  [2 . u]

    A1  [(u + v) w]     =>  [u w + v w]
    A2  [w (u + v)]     =>  [w u + w v]
    A3  [(α . u) v]     =>  [α . (u v)]
    A4  [v (α . u)]     =>  [α . (v u)]
    A5  [0 u]           =>  [0]
    A6  [u 0]           =>  [0]

    B1  [(λx:U. t) b]   =>  [t[b/x]]
    B2  [(ΛX. t)@U]     =>  [t[U/X]]

    // Not the paper's: a type system in which @ is linear adds these.
    T1  [(u + v)@U]     =>  [u@U + v@U]
    T2  [(α . u)@U]     =>  [α . (u@U)]
    T3  [0@U]           =>  [0]
}
