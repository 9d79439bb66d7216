//! Formulas with the layout that papers give them.

use crate::latex::{assert_quiet, read_table};
use crate::*;

/// The lines of an answer, with `R` for the scalar curvature.
fn lines(answer: &str) -> Vec<String> {
    answer.lines().map(|line| line.replace("RicciScalarCD[]", "R")).collect()
}

#[track_caller]
fn assert_refused(table: &[(&str, &str)]) {
    for (text, cause) in table {
        assert_contains(&refusal(text), cause);
    }
}

#[test]
fn colours_and_frames_are_read_as_they_print() {
    assert_quiet(
        r"{\color{blue} R_{ab}} g^{ab} => R[]
        R \textcolor{red}{- 2\Lambda} => R[] - 2 Λ
        R {\color[rgb]{1,0,0} - 2\Lambda} + x => R[] - 2 Λ + x
        \frac{\color{red} R + 1}{\color{red} x + y} => (R[] + 1)/(x + y)
        \frac1\textcolor{red}{x + y} + R^\textcolor{red}{2} => 1/(x + y) + R[]^2
        R_{a\textcolor{red}{b}} g^{a b} \color{black} + M_{\color{red}\rm Pl} => R[] + M_Pl
        \textcolor{red}{\left(} R + 1 \textcolor{red}{\right)}^2 => (R[] + 1)^2
        \begin{equation}\fbox{$\nabla^a G_{ab}$}\end{equation} => 0
        \[ \colorbox{yellow}{$\displaystyle R + x$} + \scalebox{0.9}{$y$} \] => R[] + x + y
        \boxed{R + x .} => R[] + x
        \begin{empheq}[box=\fbox]{align} R + x \qedhere \end{empheq} => R[] + x
        \underbrace{R + x}_{= 0} + \overbrace{y}^\text{one} \underbrace{- z}_{w} => R[] + x + y - z
        2 \underbrace{\nabla^a \nabla^b}_{D} R_{ab} => Box[R[]]
        R \mathbin{\color{red}+} x \mkern-3mu y \mathrel{} \text{.} => R[] + x y",
        "",
    );
    for (row, doubt) in [
        (r"x - \underbrace{R + y}_{z} => x - R[] - y", "1:5: ambiguous spelling: this sum is one"),
        (r"x \textcolor{red}{R + y} z => x R[] + y z", "is not one factor"),
        (r"f \boxed{R + y} => f (R[] + y)", "this sum is one"),
        (r"R + \cancel{x} - \cancelto{0}{y} => R[] + x - y", "struck out"),
    ] {
        assert_contains(&read_table(row, "")[0].1, doubt);
    }
    assert_refused(&[
        (r"\textcolor{red}{R + R_{abc}}", "<stdin>:1:21"),
        (r"R \fbox{two}", r"`\fbox`"),
        (r"\overset{\circ}{R} + R", "only a sign"),
        (r"R \stackrel{(3)}{R}", "only a sign"),
        (r"R \sidewaysbox{R}", r"`\sidewaysbox`"),
    ]);
}

#[test]
fn the_physics_package_and_macros_are_read() {
    assert_quiet(
        r"\nabla^a \qty(R_{ab} - \frac12 R g_{ab}) => 0
        2\qty\big[R + 1] + \qty{R + 1}^2 - \pqty{R}\bqty{R + 4} => 3
        \comm{\nabla_a}{\nabla_b} v_c => R[-a,-b,-c,d] v[-d]
        \laplacian R + \qty(\grad\phi)^2 => Box[R[]] + CD[a][ϕ[]] CD[-a][ϕ[]]
        \dv{f(R)}{R} + \dv[2]{R} f(R) => f'[R[]] + f''[R[]]
        \sin[2](R) + \flatfrac{R}{2} => Sin[R[]]^2 + R[]/2
        \newcommand{\p}[2][2]{#2^{#1}} \p{R} + \p[3]{R} => R[]^2 + R[]^3
        \DeclarePairedDelimiter\br{(}{)} 2\br*{R + 1} - \br[\big]{R + 2} => R[]",
        "",
    );
    assert_refused(&[
        (r"\qty{3}{m} R", r"`\qty`"),
        (r"R + \order{R^2}", "no one value"),
        (r"\dv{R + 1}{t}", r"`\dv`"),
        (r"\dv{R}{t}", "derivative"),
        (r"\dv{}{t} \qty(R + x)", "derivative"),
        (r"\pdv{f}{x}{y}", r"`\pdv`"),
    ]);
}

#[test]
fn a_row_may_hold_several_formulas() {
    for (text, expected) in [
        (
            r"\begin{align} a &= R & b &= 2R \\ c &= 1 & -d &= R \end{align}",
            "a == R|b == 2 R|c == 1|-d == R",
        ),
        (r"\begin{align} a &= R \\ -b &= R \end{align}", "a == R|-b == R"),
        (r"\begin{align} a &= R \\ &- b = 1 \end{align}", "a == -b + R == 1"),
        (r"\begin{eqnarray} a &=& R = \\ &=& 1 \end{eqnarray}", "a == R == 1"),
        (r"\[ \begin{array}{rcl} a &=& R \\ b &=& 1 \end{array} \]", "a == R|b == 1"),
        (r"\[ \left\{ \begin{aligned} a &= R \\ b &= 1 \end{aligned} \right. \]", "a == R|b == 1"),
        (r"\[ \begin{cases} a = R \\ b = 1 \end{cases} \]", "a == R|b == 1"),
        (r"a = R \;\; b = 1 ~~ c = 2 \hfill d = 3", "a == R|b == 1|c == 2|d == 3"),
        (r"a = R \qquad b = 1", "a == R|b == 1"),
        (r"a = R \quad\text{and}\quad b = 1 \qand c = 2", "a == R|b == 1|c == 2"),
        (r"a = R \text{ where } b = 1", "a == R|b == 1"),
        (r"a = R \quad\Longrightarrow\quad b = 1 \implies c = 2", "a == R|b == 1|c == 2"),
        (r"2\nabla^a R_{ab} \overset{(7)}{=} \nabla_b R \stackrel{!}{=} \nabla_b R", "True"),
        (r"a \quad\to\quad R", "a -> R"),
        (r"a = R \quad\to\quad b = 1", "a == R|b == 1"),
        (r"7!\,a_6 = 2R", "5040 a6 == 2 R"),
        (r"\[ = R^a_a \]", "R"),
    ] {
        assert_eq!(lines(&quiet_answer(text, "")).join("|"), expected);
    }
    noticed_answer(r"a = R \quad -b = 1", "", "this minus continues");
    noticed_answer(r"\begin{align} a &= R & b \end{align}", "", "multiplied");
    let run = simplify(r"\begin{align} a &= R & b &= R \\ &= 1 & &= 2 \end{align}", "");
    assert_eq!((run.status, lines(&run.out).join("|")), (1, "a == R|b == R".into()));
    assert_contains(&run.err, "any of the equations");
    assert_refused(&[
        (r"\[ R \left(\begin{array}{cc} a & b \\ c & d \end{array}\right) \]", r"`\begin`"),
        (r"\[ a = \begin{cases} R & d = 4 \\ 0 & d = 3 \end{cases} \]", r"`\begin`"),
        (r"R \quad x", "wide space"),
    ]);
}

#[test]
fn a_remark_is_skipped_with_a_notice() {
    for text in [
        r"a = R \quad \text{in vacuum}",
        r"a = R, \qquad \mbox{for } d = 4, 5",
        r"a = R \quad {\rm for} \quad d > 2",
        r"a = R \,\text{if}\, d = 4",
        r"a = R \qfor d = 4",
        r"a = R \qquad (d = 4).",
        r"a = R \qquad \forall x",
        r"a = R \eqno(2.1)",
        r"a = R, \quad \mu = 0, 1, 2, 3",
        r"\text{Trace:} \quad a = R",
        r"\begin{align} a &= 2R && \text{(by Bianchi)} \\ &\quad - R \end{align}",
        r"a = 2R \quad \text{(kinetic)} - R",
        r"\begin{align} a &= 2R \intertext{which becomes} &- R \end{align}",
    ] {
        assert_eq!(lines(&noticed_answer(text, "", "remark was skipped")), ["a == R"], "{text}");
    }
    assert_refused(&[(r"R + \text{boundary terms}", r"\text"), (r"R \quad (x + y)", "wide space")]);
}

#[test]
fn a_definition_has_many_forms_and_holds_for_the_whole_text() {
    assert_quiet(
        r"X \coloneq R + 1, \quad X^2 => (R[] + 1)^2
        X \stackrel{\rm def}{=} R + 1, \quad X^2 => (R[] + 1)^2
        X \mathrel{\mathop:}= R + 1, \quad X^2 => (R[] + 1)^2
        \begin{align} X :&= R + 1 \\ Y &\triangleq X^2, \\ Y \end{align} => (R[] + 1)^2
        Y^2 \quad\text{where}\quad Y := 2X, \quad X := R => 4 R[]^2
        S_{ab} g^{ab}, \quad S_{ab} := R_{ab} => R[]
        c_1 := 2, \quad c_1 R => 2 R[]
        f(R) := R + R^2, \quad f(R) + f(2) => R[] + R[]^2 + 6
        f(R) := R^3, \quad f'(R) => 3 R[]^2
        f(x) := x^2, \quad f(R) + f(x) => R[]^2 + x^2
        V(\phi) := m \phi^2, \quad V(\phi) + V(R) => m (ϕ[]^2 + R[]^2)
        R_{ab} := R^c{}_{acb}, \quad R_{ab} g^{ab} - R => 0
        G_{ab} := R_{ab} - \frac12 R g_{ab}, \quad G\, G^a_a => -G R[]",
        "",
    );
    for (text, expected) in [
        (r"X := R^a_a", "X == R"),
        (r"X := 2Y, \quad Y := R^a_a", "X == 2 R"),
        (r"G_{ab} \coloneqq R_{ab} - \frac12 R g_{ab}", "True"),
        (r"\nabla^a G_{ab} := 0", "True"),
        (r"R^{a}_{a} =: X", "R == X"),
    ] {
        assert_eq!(lines(&quiet_answer(text, "")), [expected]);
    }
    noticed_answer(r"X \equiv R^2, \quad X R", "", "`X` is not replaced");
    assert_refused(&[
        (r"X^2 := R, \quad X^2 R", "may depend on a statement that was refused"),
        (r"X := R = 1, \quad X R", "one value"),
    ]);
}

#[test]
fn an_action_has_many_spellings() {
    let vary = |text: &str| invar(&["vary", text], "");
    let expected = vary("RicciScalarCD[]").out;
    let roots = r"\sqrt{-\det{g}}|\sqrt{-\det g_{\mu\nu}}|\sqrt{-\mathrm{det}(g_{\alpha\beta})}|\sqrt{-{\rm det}\,[g]}
        |\sqrt{\abs{g}}|\sqrt{\lvert\det g\rvert}|\sqrt{-\vert g\vert}|\sqrt{-g(x)}|\sqrt g|(-g)^{1/2}
        |\left(-\det g\right)^{\frac12}|\vert g\vert^{1/2}|g^{1/2}|\det(g)^{1/2}|\sqrt{\text{det }g}|\sqrt{-\operatorname{Det} g}";
    for root in roots.split('|') {
        let run = vary(&format!(r"{}\, R", root.trim()));
        assert_eq!((run.out.as_str(), run.err.as_str()), (expected.as_str(), ""), "{root}");
    }
    for action in [
        r"S_{EH} = \int d^4x \sqrt{-g} R",
        r"S^{(0)}_\text{grav}[g_{\mu\nu}, \phi] \equiv \int_\mathcal{M} \dd[4]{x} \sqrt{-g} R",
        r"I_E(g) := \int R \sqrt{g} \, \mathrm{d}^{4}\xi",
        r"S[g] = \int_M R \, dV_g",
        r"\int d^\nu x \sqrt{-g} R",
        r"d^4x \sqrt{-g} R",
    ] {
        assert_eq!(vary(action).out, expected, "{action}");
    }
    assert_quiet(r"\det g^{ab} \det g + \sqrt{-\det g^{ab}} => 1 + Sqrt[-1/Detg[]]", "");
    noticed_answer(r"\int d^4x \sqrt{-g} R - 2\Lambda", "", "no integral sign");
    noticed_answer(r"\int d^4x \sqrt{-\tilde g} R", "", "no determinant");
    assert_refused(&[
        (r"\det(-g) R", "only the determinant"),
        (r"\det(g_{ab} + R_{ab})", "only the determinant"),
        (r"\int d\tau R", "anything else"),
        (r"\int d^4k R", "anything else"),
        (r"\int d^4x d^4y R", "anything else"),
        (r"\int_0^1 dx R", "between limits"),
        (r"\left(\int d^4x R\right)^2", "function of integrals"),
        (r"\int d^4x R \int d^4y R", "function of integrals"),
    ]);
}

#[test]
fn the_notation_is_recognised() {
    let package =
        "(* ::Package:: *)\nf::usage = \"first line,\n\\Gamma_{a} and X::Y\";\nRicciScalarCD[]";
    assert_eq!(simplify(package, "").out.lines().last(), Some("RicciScalarCD[]"));
    assert_quiet("R**2 - 4*R_{pq}*R^{pq} + R_{pqrs}*R^{pqrs} => 0", "--dim 3");
    assert_quiet(
        r"R_MN*R^MN => Ric[a,b] Ric[-a,-b]
        R^{a[bcd]} => 0
        R^{[a b c] d} => 0
        T^{[ab]} + T^{(ab)} => T[a,b]
        x^{f[y]} R[] => x^{f[y]} R[]
        `\\[ScriptA]`*R[a,-a] => \[ScriptA] R[]
        g_YM^2 M_p => g_YM^2 M_p
        \frac{R}{2} % as in Action::density => R[]/2
        Simplify(Ricci[p,q]*Ricci[~p,~q]) => Ric[a,b] Ric[-a,-b]
        simplify(expand(Ricci[p,~p]*(x + 1))) => R[] (x + 1)
        simplify(R_ab R^ab) => Ric[a,b] Ric[-a,-b]",
        "",
    );
}
