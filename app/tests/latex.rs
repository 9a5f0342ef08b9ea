//! LaTeX as the paper's source has it, and as lca exports it.

use super::notation::{all_read, all_refused, read};
use super::*;
use crate::export::marks::marked;
use crate::syntax::latex::spell::whole;

#[test]
fn commands_stand_for_the_plain_notation() {
    all_read(&[
        (r"$(\lambda x:U.\,\ve{t})~\ve b_1$", "(λx:U. t) b₁"),
        (r"(\lambda x. x) y; \Lambda X. t", "(λx. x) y; ΛX. t"),
        (r"\lambda x \colon \forall X.X \to \bar{0}.\, x\;y", "λx:∀X. X → 0. x y"),
        (r"$\lambda x{\type}\mathsf{U}.\,2.\mathbf{0}$.", "λx:U. 2.(0)"),
        (r"\frac{1}{\sqrt{2}}.\left(x_{12} + \ve{t'}\right)", "(√2/2).(x₁₂ + t')"),
        (r"$$(\alpha_1\times\beta^{2}).x + (\alpha\beta).y + \frac12.z$$", "(α₁*β^2).x + (α*β).y + (0.5).z"),
        (r"\[ \ket{0} + | 1 \rangle + (2^{-1}).\ket{-} + \ket{-} \]", "|0⟩ + |1⟩ + (0.5).|-⟩ + |-⟩"),
        (r"2.\ve t + \ve t\ve r", "2.t + t r"),
        (r"assume b_1 : U; $\ve b_1~\ve b_2~add_one$", "b_1 b₂ add_one"),
    ]);
    assert_eq!(ty(PAPER, r"\forall X. X \to X + \bar{0}"), ty(PAPER, "∀X. X → X"));
}

#[test]
fn what_is_no_term_says_what_it_needs() {
    all_refused(
        PAPER,
        &[
            (r"$\omicronn x$", "unknown LaTeX command `\\omicronn`", ""),
            (r"$\lamda x. x$", "unknown LaTeX command", r"$\lambda x. x$"),
            (r"\x. x~x", "unknown LaTeX command", r"\lambda x. x~x"),
            (r"(\alpha + \beta).t", "marks this item as LaTeX", r"$(\alpha + \beta).t$"),
            (r"$\ve{t$", "never closed", ""),
            ("f $ g $ x", "no formula", ""),
            ("f $g x", "no formula", ""),
            (r"$\frac{1}$", "lacks its argument", ""),
            (r"$a$ and $b$", "second formula", "$a$; $b$"),
            (
                r"$(\alpha.\ve f + \beta.\ve g)~x = \alpha.(\ve f~x)+\beta.(\ve g~x)$",
                "equation",
                "(α.f + β.g) x; α.(f x)+β.(g x)",
            ),
            (r"$\ve{s} \to^* 2.\ve{t}$", "a step", "s; 2.t"),
            (r"$\Gamma,x:U\vdash 2.\ve{t} : T+T$", "judgement", "assume x : U; 2.t"),
            (r"$\ve{t}:T$", "`assume`", "assume t:T"),
            (r"$\ve t[\ve r/x]$", "`(λx. t) r`", ""),
            (r"$\ve{t}[U/X]$", "`(ΛX. t)@U`", ""),
            (&format!("${}x{}$", "{".repeat(2_000), "}".repeat(2_000)), "nests deeper", ""),
        ],
    );
}

#[test]
fn the_terms_of_the_paper_reach_what_it_says() {
    let first = "$(\\lambda x.\\,x~x)~(\\alpha.y +\n\\beta.z)$";
    for (system, text, result) in [
        (PAPER, r"$(\alpha.\ve f + \beta.\ve g)~x$", "$\\alpha.(\\ve\nf~x)+\\beta.(\\ve g~x)$"),
        (PAPER, r"$\ve f~(\alpha.x + \beta.y)$", r"$\alpha.(\ve f~x) + \beta.(\ve f~y)$"),
        (PAPER, first, r"$\alpha.(y~y) + \beta.(z~z)$"),
        (LIN, &format!("assume y z : U; {first}"), r"$\alpha.(y~y) + \beta.(z~z)$"),
        (ALG, first, r"$(\alpha.y + \beta.z)~(\alpha.y + \beta.z)$"),
        (ALG, r"$(\lambda x.\,\ve t)~\ve r$", "t"),
        (
            PAPER,
            r"$(\alpha.y + \beta.z)~(\alpha.y + \beta.z)$",
            r"$\alpha^2 .(y~y) + \alpha\times\beta.(y~z) + \beta\times\alpha.(z~y) + \beta^2.(z~z)$",
        ),
        (PAPER, r"$\ve t+\ve t$", r"$2.\ve t$"),
        (PAPER, r"$\alpha.\ve t+\beta.\ve t$", r"$(\alpha+\beta).\ve t$"),
        (PAPER, r"$(\lambda x:U.\,x~x)~(y+z)$", "$y~y+z~z$"),
        (PAPER, r"$(\lambda x:U.\,x~x)~y+(\lambda x:U.\,x~x)~z$", "$y~y+z~z$"),
        (PAPER, "$(y+z)~(y+z)$", "$y~y+y~z+z~y+z~z$"),
        (PAPER, r"$(\ve t_1+\ve t_2)~(\ve r_1+\ve r_2)$", "t₁ r₁ + t₁ r₂ + t₂ r₁ + t₂ r₂"),
        (PAPER, r"$(\ve t+\ve r)~(\ve b_1+\ve b_2)$", "t b₁ + t b₂ + r b₁ + r b₂"),
        (PAPER, r"$((\lambda x.\,\ve{t})+(\lambda y.\,\ve{r}))~(\ve{b}_1 +\ve{b}_2 )$", "2.t + 2.r"),
        (
            PAPER,
            r"$\underbrace{(\lambda x.\,\ve{t})~\ve{b}_1}_{T} + \underbrace{(\lambda y.\,\ve{r})~\ve{b}_2}_{R} $",
            "t + r",
        ),
        (PAPER, "$\\ve s=\n(0.9).\\ve{t} + (1.1).\\ve{t}$; $\\ve{s}$", r"$2.\ve{t}$"),
        (PAPER, r"$(\Lambda X.\ve t)@U$", "t"),
        (PAPER, r"$\ve{0}~\ve{t} + \ve t~(\ve r+\ve s)$", "t r + t s"),
    ] {
        assert!(normal(system, &term(system, text)) == Some(term(system, result)), "{text}");
        read(system, text);
    }
}

#[test]
fn the_terms_of_the_paper_take_its_steps_and_have_its_types() {
    let defined =
        |text: &str| term(PAPER, &format!(r"$Y_{{\ve b}}=(\lambda x.\,\ve b+x~x)~(\lambda x.\,\ve b+x~x)$; {text}"));
    for (from, to) in [
        (r"$Y_{\ve b}$", r"$\ve b+Y_{\ve b}$"),
        (r"$Y_{\ve b}+Y_{\ve b}$", r"$2.Y_{\ve b}$"),
        (r"$Y_{\ve b}+Y_{\ve b}$", r"$\ve b+Y_{\ve b}+Y_{\ve b}$"),
        (r"$\ve b+Y_{\ve b}+Y_{\ve b}$", r"$\ve b+2.Y_{\ve b}$"),
    ] {
        assert!(reducts(PAPER, &defined(from), Extent::Full).iter().any(|step| step.1 == defined(to)), "{from}");
    }
    for (text, expected) in
        [(r"$(0.9).\ve{t} + (1.1).\ve{t}$", "$T$"), (r"$2.\ve{t}$", "$T+T$"), (r"$\mathbf{0}$", r"$\bar{0}$")]
    {
        assert_eq!(type_of(PAPER, &format!(r"assume $\ve t$ : $T$; {text}")), Some(ty(PAPER, expected)));
    }
}

#[test]
fn an_exported_term_reads_back() {
    let written = [
        "λx₁₂':∀X. X → 0. λa_b. λé. λñandú. x₁₂' a_b é ñandú 日 straße α₁b |0⟩ |-⟩",
        "(α^12*β₁ + 1/3*√2*α - i).(2.(0))",
    ];
    let terms = generated(150, false).chain(written.map(|text| (LIN, term(LIN, text))));
    for (system, original) in terms {
        let text = whole(&Printer::plain().term(&original));
        assert!(term(system, &text) == original, "{text}");
    }
}

#[test]
fn a_redex_is_marked_where_it_stands_and_reads_back() {
    for (text, parts) in [
        ("f ((λx. x) y)", &["(λx. x) y"][..]),
        ("def hidden = λy. 1.x; f hidden", &["1.x"]),
        ("def id = λx. x; def all = id y; all", &["id y"]),
        ("def sum = a + b; f sum", &["f (a + b)"]),
        ("2.a + b + 3.a", &["2.a", "3.a"]),
        ("f (b + (λx. x) + (λx. x)) + c", &["f (b + (λx. x) + (λx. x))"]),
        ("b + (λx. x) + (λx. x)", &["(λx. x) + (λx. x)"]),
    ] {
        let Entry { term, scope } = entry(PAPER, text);
        let redex = PAPER.redexes(&term, Extent::Short).next().unwrap();
        let rich = marked(Printer::folding(Some(&scope)), &term, &redex);
        assert_eq!(rich.redex_parts().into_iter().map(|part| &rich.text[part]).collect::<Vec<_>>(), parts);
        let latex = whole(&marked(Printer::plain(), &term, &redex));
        assert_eq!(latex.matches(r"\lcaredex{").count(), parts.len());
        assert!(super::term(PAPER, &latex) == term, "{latex}");
    }
}
