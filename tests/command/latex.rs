//! LaTeX as papers set it.

use crate::*;

const SQUARE: &str = "RicciCD[a,b] RicciCD[-a,-b]";

/// Each line of `table` has a text, ` => `, and its value. Returns the notices of each.
#[track_caller]
pub fn read_table(table: &str, flags: &str) -> Vec<(String, String)> {
    let rows = table.lines().map(str::trim).filter(|row| !row.is_empty());
    let check = |row: &str| {
        let (text, expected) = row.split_once(" => ").unwrap();
        let expected = expected.replace("R[]", "RicciScalarCD[]").replace("Ric[", "RicciCD[");
        let expected = expected.replace("R[", "RiemannCD[");
        (text.to_owned(), notices_of_equal(text, &expected, flags))
    };
    rows.map(check).collect()
}

#[track_caller]
pub fn assert_quiet(table: &str, flags: &str) {
    for (text, notices) in read_table(table, flags) {
        assert_eq!(notices, "", "{text}");
    }
}

#[test]
fn indices_are_staggered_in_every_way() {
    let spellings = [
        r"R^{a}{}_{bcd}",
        r"R^a{}_{b c d}",
        r"{R^a}_{bcd}",
        r"{{R^a}_b}_{cd}",
        r"R^{a}_{\ bcd}",
        r"R_{~bcd}^a",
        r"R^{a}_{\;\;bcd}",
        r"R^{a}_{\phantom{a}bcd}",
        r"R^{a}_{\cdot bcd}",
        r"R^a\,_{bcd}",
        r"\tensor{R}{^a_b_c_d}",
        r"R\indices{^a_{bcd}}",
        r"-R_{b\phantom{a}cd}^{\phantom{b}a}",
        r"R_{cd}{}^{a}{}_{b}",
        r"\mathcal{R}^{a}{}_{bcd}",
        r"{\cal R}^{a}{}_{bcd}",
        r"\mathrm{Riem}^{a}{}_{bcd}",
        r"g^{ae} R_{ebcd}",
        r"\delta^a_e R^e{}_{bcd}",
    ];
    assert_quiet(&spellings.map(|text| format!("{text} => R[a,-b,-c,-d]\n")).concat(), "");
}

#[test]
fn tensors_and_derivatives_have_their_usual_meaning() {
    assert_quiet(
        r"R^{ab}_{cd} R^{cd}_{ab} => R[a,b,c,d] R[-a,-b,-c,-d]
        R^\mu_\nu R^\nu_\mu - R_{\mu\nu}^2 + \mathcal{R} => R[]
        R_{\mu_1\mu_2} R^{\mu_1 \mu_2} + R_{MN}R^{MN} + R_{aa'}R^{aa'} => 3 Ric[a,b] Ric[-a,-b]
        W_{abcd} C^{abcd} => WeylCD[a,b,c,d] WeylCD[-a,-b,-c,-d]
        \varepsilon^{abcd} \epsilon_{abcd} => -24
        G_{\mu\nu} - 8\pi G T_{\mu\nu} => EinsteinCD[-μ,-ν] - 8 Pi G T[-μ,-ν]
        \frac14 \delta^{abcd}_{efhi} R^{ef}_{ab} R^{hi}_{cd} => EulerInvariant[2]
        R_{ab;cd} => CD[-d][CD[-c][Ric[-a,-b]]]
        R_{ab;c}{}^{c} + R_{ab;c}^{\ \ \ ;c} => 2 Box[Ric[-a,-b]]
        (R v_a)_{;b} => CD[-b][R[] v[-a]]
        \Box R + \square R + \nabla^2 R + \nabla_a\nabla^a R => 4 Box[R[]]
        \Box^2 R + \nabla^4 R => 2 Box[Box[R[]]]
        \Box R^2 => Box[R[]^2]
        \nabla_a R \nabla^a R + (\nabla R)^2 + (\nabla_a R)^2 => 3 CD[a][R[]] CD[-a][R[]]
        (\partial\phi)^4 => Scalar[CD[a][ϕ[]] CD[-a][ϕ[]]]^2
        \partial_\mu\phi\,\partial^\mu\phi + \phi_{,a}\phi^{;a} => 2 CD[a][ϕ[]] CD[-a][ϕ[]]
        \nabla_a \partial_b \phi => CD[-a][CD[-b][ϕ[]]]
        X R + \alpha \Box X => X[] R[] + α Box[X[]]
        Y(x) \, R_{ab}(x) g^{ab} => Y[] R[]
        (\Box - m^2)\phi => Box[ϕ[]] - m^2 ϕ[]
        (g_{ab}\Box - \nabla_a\nabla_b) R => g[-a,-b] Box[R[]] - CD[-a][CD[-b][R[]]]
        [\nabla_a, \nabla_b] v_c => R[-a,-b,-c,d] v[-d]
        I_{2,1} + I_{\{2\},1} => RInv[2,1] + RInv[{2},1]",
        "",
    );
}

#[test]
fn brackets_on_indices_average() {
    assert_quiet(
        r"T_{[ab]} => (T[-a,-b] - T[-b,-a])/2
        T_{(a|c|b)} => (T[-a,-c,-b] + T[-b,-c,-a])/2
        \nabla_{(a} v_{b)} => (CD[-a][v[-b]] + CD[-b][v[-a]])/2
        v_{[a} T^{c}{}_{b]} => (v[-a] T[c,-b] - v[-b] T[c,-a])/2
        v_{[a} w_{b]} v^a => (v[-a] w[-b] - v[-b] w[-a]) v[a]/2
        T_{[ab]}{}^{a} => (T[-a,-b,a] - T[-b,-a,a])/2
        \delta^{[a}_{[c} \delta^{b]}_{d]} => (delta[a,-c] delta[b,-d] - delta[a,-d] delta[b,-c])/2
        u_{[a} (v_{b]} + w_{b]}) => (u[-a] (v[-b] + w[-b]) - u[-b] (v[-a] + w[-a]))/2
        R_{ab[cd;e]} + R_{[ab][cd]} v_e => R[-a,-b,-c,-d] v[-e]",
        "",
    );
}

#[test]
fn coefficients_are_told_from_tensors_and_functions() {
    assert_quiet(
        r"\frac12 R + {1\over 2}R + \tfrac{1}{2} R + R/2 + 0.5 R => 5 R[]/2
        \alpha_1 R + c_{2}^2 R + M_{\rm Pl}^2 R + \alpha' R => (α1 + c2^2 + M_Pl^2 + αPrime) R[]
        a R_{ab}R^{ab} + b \cdot R^n => a Ric[a,b] Ric[-a,-b] + b R[]^n
        e^{-2\phi} R + e^{\phi} + e^2 + \mathrm{e}^{x} => E^(-2 ϕ[]) R[] + E^ϕ[] + e^2 + E^x
        f(R) + f'(R) R + V(\phi) + G_4(\phi, X) => f[R[]] + f'[R[]] R[] + V[ϕ[]] + G4[ϕ[], X]
        \alpha\left(R^2 - 1\right) + R(1 + R) + d(d-1) => α (R[]^2 - 1) + R[] + R[]^2 + d^2 - d
        \left[R + \big\{1\big\}\right]^2 \times 2 => 2 (R[] + 1)^2
        \sqrt{R} + \sqrt[3]{x} + \ln R + \exp(2x) => Sqrt[R[]] + x^(1/3) + Log[R[]] + Exp[2 x]
        \alpha^{\prime 3} h^{(1)ab} R_{ab} => αPrime^3 h[LI[1],a,b] Ric[-a,-b]
        R^{{ab}} R_{{ab}} + x^{{n}} => Ric[a,b] Ric[-a,-b] + x^n
        I^2 + E + \mathrm{i}^2 => Global`I^2 + Global`E - 1
        \underline{R} + \underline{\phi} + \underline{K} => R + ϕ + K",
        "",
    );
}

#[test]
fn an_ambiguous_spelling_is_told_at_its_place() {
    let doubts = [
        (r"x R^a_{bcd} => x R[a,-b,-c,-d]", "1:3: ambiguous spelling: the order of stacked"),
        (r"T_{b}^{a} => T[-b,a]", "stacked"),
        (r"R^{a\ c}_{\ b\ d} => R[a,-b,c,-d]", "by the spaces"),
        (r"\phi^i R => ϕ[]^i R[]", "1:5: ambiguous spelling: `i` is an exponent"),
        (r"R\, x^a => R[] x[a]", "`a` is an index"),
        (r"\nabla_a R R^{ab} => CD[-a][R[]] Ric[a,b]", "only on the next factor"),
        (r"R/16\pi G => R[] Pi G/16", "only the first factor"),
        (r"f(R + 1) \, x => f[R[] + 1] x", "is a function"),
        (r"y(R + 1) \, x => y (R[] + 1) x", "is a product"),
        (r"Z_N \, R => Z_N R[]", "part of a name"),
        (r"y_p^2 \, R => y_p^2 R[]", "part of a name"),
        (r"S_{ab} => TFRicciCD[-a,-b]", "trace-free Ricci"),
        (r"K \, x => x KretschmannCD[]", "Kretschmann"),
        (r"h \, h_{ab} => h h[-a,-b]", "no trace"),
        (r"C^2 \, R => C^2 R[]", "Weyl"),
        (r"\tilde{R}_{ab} => R̃[-a,-b]", "tensor of its own"),
        (r"\eta_{ab} => η[-a,-b]", "not the metric"),
        (r"g_{tt} => 4", "components"),
        (r"c_n \, x^n => c[-n] x[n]", "`n` is an index"),
        (r"F_{ab} \tilde F^{ab} => F[-a,-b] F̃[a,b]", "not a dual"),
        (r"T^{2\mu} v_\mu => T^(2 μ) v[-μ]", "also indices"),
        (r"R_{ab} *F^{ab} => Ric[-a,-b] F[a,b]", "dual"),
        (r"V_\phi => V_ϕ", "no derivative"),
        (r"f' \, R => fPrime R[]", "needs its argument"),
        (r"T_ab \, R => T[-a] b R[]", "one letter"),
        (r"alpha \, R => a^2 l p h R[]", "product of letters"),
    ];
    for (row, doubt) in doubts {
        assert_contains(&read_table(row, "")[0].1, doubt);
    }
}

#[test]
fn a_declaration_settles_a_letter() {
    assert_quiet(r"S^{a}_{b} - \underline{P}^a{}_b => S[a,-b] - P[a,-b]", "--tensor S:symmetric");
    assert_quiet(r"\eta^{a}_{b} R^b_a => R[]", r"--tensor \eta:metric");
    assert_quiet(
        r"\omega_{ab} + \omega_{ba} + R_{ab} => Ric[-a,-b]",
        "--tensor omega:antisymmetric",
    );
    assert_quiet("R^2 => R[]^2", "--input latex");
    assert_contains(&simplify(r"\frac14 F^2", "--tensor F:antisymmetric").err, "indices, not 0");
    assert_eq!(
        noticed_answer("x + R^2", "", "1:5: ambiguous spelling: `R` is a constant"),
        "x + R^2"
    );
    assert_quiet("R{} => R[]", "");
}

#[test]
fn what_cannot_be_read_is_refused_at_its_place() {
    for (text, cause) in [
        (
            r"R^{ab} \partial_c R_{ab} v^c",
            "partial derivative of a tensor is not a tensor\n --> <stdin>:1:8",
        ),
        (r"\partial_a \partial_b \phi", "partial derivative"),
        (r"R_{ab,c}", "partial derivative"),
        (r"V_{,\phi}", "derivative by"),
        (r"\partial_\phi V", "derivative by"),
        (r"R_{ab}(g)", "no argument"),
        (r"\frac{df}{dR}", "may be a derivative"),
        (r"\delta_a R", "variation"),
        (r"D_\mu \phi", "other connection"),
        (r"\Gamma^a_{bc}", "no tensor"),
        (r"R_{abc}", "0, 2 or 4"),
        (r"R_{00}", "components"),
        (r"T^{00} R_{ab}", "components"),
        (r"|R_{ab}|^2", "norm"),
        (r"T_{a_1 \dots a_n}", "neither indices"),
        (r"R\,{}^*R", "dual"),
        (r"R\,{}^{(3)}R", "before a name"),
        (r"\nabla \phi", "does not show its indices"),
        (r"R \Box", "nothing to act on"),
        (r"T_{[ab} + T_{ab]}", "not closed"),
        (r"T_{a|b}", "bar"),
        (r"\mathrm{Riem}^2", "write the indices out"),
        (r"R^12 \, x", "first of these digits"),
        (r"1\,000 R", "one number or two"),
        (r"a = R \qquad R", "wide space"),
        (r"R - \\ - R^2", "one sign or two"),
        (r"R \pm 1", "no one value"),
        (r"\Rie_{abcd}", r"\newcommand"),
        (r"\left( R + 1", "not closed"),
        (r"v[a] R_{ab}", "cannot be mixed"),
        (r"\int dt\, d^3x\, R", "some coordinates"),
        (r"R_{ab} R^{ab} R^{a}{}_{c}", "<stdin>:1:1"),
    ] {
        assert_contains(&refusal(text), cause);
    }
}

#[test]
fn displays_are_read_with_their_layout() {
    for text in [
        r"$R_{ab}R^{ab}$",
        r"\[ R_{ab}R^{ab} \,. \]",
        r"$$R_{ab}R^{ab},$$",
        "\\begin{equation*}\\label{eq:a_b}\n 2R_{ab}\n R^{ab} % half\n-R_{ab}R^{ab}\n\\end{equation*}",
        r"\begin{eqnarray} && \left( 2 R_{ab} \right. \nonumber\\[2mm] && \left. - R_{ab}\right) \times \\ && \times R^{ab} \tag{1} \end{eqnarray}",
        r"\begin{equation}\begin{split} & 3R_{ab}R^{ab} \\ & \quad {} - 2R_{ab}R^{ab} \end{split}\end{equation}",
        "2 R_{ab}R^{ab}\n  - R_{ab}R^{ab}",
        r"\newcommand{\mn}{{\mu\nu}} \newcommand\sq[1]{#1_\mn #1^{\mn}} \def\be{\begin{equation}} \def\ee{\end{equation}} \be \sq{R} \ee",
    ] {
        assert_eq!(notices_of_equal(text, SQUARE, ""), "");
    }
    let rows = r"\begin{align} a &= R^a_a, \\ b &= \nabla^a G_{ab} \, v^b \\ &= 0 \end{align}";
    assert_eq!(
        quiet_answer(rows, "").lines().collect::<Vec<_>>(),
        ["a == RicciScalarCD[]", "b == 0 == 0"]
    );
    let prose = r"We take $R$ in \begin{equation} R_{ab}R^{ab} \end{equation} as given.";
    assert_contains(
        &notices_of_equal(prose, SQUARE, ""),
        "1:1: ambiguous spelling: the text outside",
    );
    let run = simplify("R_{abc}\n\\frac{R}{2}", "");
    assert_eq!((run.status, run.out.as_str()), (1, "RicciScalarCD[]/2\n"));
}

#[test]
fn an_action_gives_its_integrand_and_dimension() {
    let action = |dimension| {
        format!(
            r"\int d^{dimension}x \sqrt{{-g}} \left(R^2 - 4R_{{ab}}^2 + R_{{abcd}}^2 + \Box R\right)"
        )
    };
    assert_eq!(quiet_answer(&action("3"), "--modulo divergences"), "0");
    noticed_answer(&action("3"), "", "integrand");
    assert_ne!(answer(action("D"), "--modulo topological"), "0");
    assert_eq!(noticed_answer(&action("5"), "--modulo topological --dim 4", "overrides"), "0");
    let varied = |text, field| invar(&["vary", text, "--field", field], "").out;
    assert_eq!(
        varied(r"S = \int \mathrm{d}^4x \sqrt{|g|}\, R", r"g^{ab}"),
        varied("RicciScalarCD[]", "g[a,b]")
    );
    assert_eq!(varied(r"-\frac12 (\nabla\phi)^2", "phi[]"), "Scalar[CD[-a][CD[a][phi[]]]]\n");
    assert_eq!(varied(r"\mathcal{L} = \chi^2 R", "χ[]"), varied("χ[]^2 RicciScalarCD[]", "χ[]"));
    assert_eq!(varied(r"\chi^2 R", r"\chi"), varied("χ[]^2 RicciScalarCD[]", "χ[]"));
}

#[test]
fn expansion_has_limits() {
    let doubling: String = (b'a'..=b'y')
        .map(|c| format!(r"\def\x{}{{\x{1}\x{1}}}", c as char, (c + 1) as char))
        .collect();
    for (text, cause) in [
        (r"\def\a{\a} \a".into(), "cannot be expanded"),
        (doubling + r"\xa", "cannot be expanded"),
        (r"T_{[abcdefhijklmn]}".into(), "limit"),
        (r"(\Box + 1)".repeat(40) + "R", "limit"),
        (r"\frac{".repeat(5000), "limit"),
        (r"\Box^{1000} R".into(), "limit"),
    ] {
        assert_contains(&refusal(text), cause);
    }
}
