//! The characters that LaTeX has commands for. Exports write them, and the reader reads them.

#[rustfmt::skip]
pub const SYMBOLS: &[(char, &str)] = &[
    ('λ', r"\lambda"), ('Λ', r"\Lambda"), ('∀', r"\forall"), ('→', r"\to"), ('⊢', r"\vdash"), ('≼', r"\preccurlyeq"),
    ('≺', r"\prec"), ('≻', r"\succ"), ('⋠', r"\not\preccurlyeq"), ('≡', r"\equiv"), ('≤', r"\leq"), ('⊑', r"\sqsubseteq"),
    ('⋢', r"\not\sqsubseteq"), ('≲', r"\lesssim"), ('⪅', r"\lessapprox"), ('⌊', r"\lfloor"), ('⌋', r"\rfloor"),
    ('⌈', r"\lceil"), ('⌉', r"\rceil"), ('≥', r"\geq"), ('≠', r"\neq"),
    ('⟨', r"\langle"), ('⟩', r"\rangle"), ('⋆', r"{\star}"), ('×', r"\times"), ('·', r"\cdot"), ('…', r"\ldots"),
    ('⋮', r"\vdots"), ('↓', r"{\downarrow}"), ('✓', r"\checkmark"), ('✗', r"{\times}"), ('√', r"\surd"),
    ('α', r"\alpha"), ('β', r"\beta"), ('γ', r"\gamma"), ('δ', r"\delta"), ('ε', r"\varepsilon"), ('ϵ', r"\epsilon"),
    ('ζ', r"\zeta"), ('η', r"\eta"), ('θ', r"\theta"), ('ι', r"\iota"), ('κ', r"\kappa"), ('μ', r"\mu"), ('µ', r"\mu"),
    ('ν', r"\nu"), ('ξ', r"\xi"), ('π', r"\pi"), ('ρ', r"\rho"), ('σ', r"\sigma"), ('ς', r"\varsigma"), ('τ', r"\tau"),
    ('υ', r"\upsilon"), ('φ', r"\varphi"), ('ϕ', r"\phi"), ('χ', r"\chi"), ('ψ', r"\psi"), ('ω', r"\omega"),
    ('Γ', r"\Gamma"), ('Δ', r"\Delta"), ('Θ', r"\Theta"), ('Ξ', r"\Xi"), ('Π', r"\Pi"), ('Σ', r"\Sigma"),
    ('Υ', r"\Upsilon"), ('Φ', r"\Phi"), ('Ψ', r"\Psi"), ('Ω', r"\Omega"), ('ℓ', r"\ell"), ('ℕ', r"\mathbb{N}"),
    ('ℤ', r"\mathbb{Z}"), ('ℚ', r"\mathbb{Q}"), ('ℝ', r"\mathbb{R}"), ('ℂ', r"\mathbb{C}"), ('𝔹', r"\mathbb{B}"),
    ('<', "<"), ('>', ">"), ('|', "|"), ('\\', r"\backslash"), ('{', r"\{"), ('}', r"\}"), ('~', r"{\sim}"),
];

#[rustfmt::skip]
pub const ACCENTS: &[(char, char)] = &[
    ('\u{300}', '`'), ('\u{301}', '\''), ('\u{302}', '^'), ('\u{303}', '~'), ('\u{304}', '='), ('\u{306}', 'u'),
    ('\u{307}', '.'), ('\u{308}', '"'), ('\u{30a}', 'r'), ('\u{30b}', 'H'), ('\u{30c}', 'v'), ('\u{327}', 'c'),
];

pub const LETTERS: &[(char, &str)] =
    &[('ß', "ss"), ('ø', "o"), ('Ø', "O"), ('æ', "ae"), ('Æ', "AE"), ('œ', "oe"), ('ł', "l"), ('Ł', "L")];

/// Commands that are read and never written.
const VARIANTS: &[(char, &str)] = &[('≼', "pce"), ('ϑ', "vartheta"), ('ϖ', "varpi"), ('ϱ', "varrho")];

fn all() -> impl Iterator<Item = (char, &'static str)> {
    let commands = SYMBOLS.iter().filter_map(|(c, command)| Some((*c, command.strip_prefix('\\')?)));
    commands.chain(LETTERS.iter().chain(VARIANTS).copied())
}

/// The commands, without their backslashes.
pub fn words() -> impl Iterator<Item = &'static str> {
    all().map(|(_, word)| word)
}

pub fn character(word: &str) -> Option<char> {
    all().find(|(_, known)| *known == word).map(|(c, _)| c)
}

pub fn is_letter(word: &str) -> bool {
    character(word).is_some_and(char::is_alphabetic)
}
