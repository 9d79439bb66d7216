//! The three output formats.

use crate::*;

const SAMPLES: [&str; 9] = [
    "R[a,b,c,d] R[-a,-c,-b,-d] R[] - 7/3 (R[a,b] R[-a,-b])^2",
    "(α - x$1) Scalar[R[a,b] R[-a,-b]] Scalar[R[a,b,c,d] R[-a,-b,-c,-d]]/(a - 1) + b end",
    "epsilon[a,b,c,d] R[-a,-b,e,f] R[-c,-d,-e,-f] R[h,i] R[-h,-i]",
    "CD[a]@R[b,c] CD[-a]@R[-b,-c] + CD[a]@CD[-a]@R[]",
    "Sqrt[Scalar[R[a,b] R[-a,-b]]] + 1/Scalar[R[a,b] R[-a,-b]]^2 + Log[R[]] E^x + f[R[], {1, x}]",
    "Scalar[R[a,b] R[-a,-b]]^20",
    "{R[] -> 1.5*^-3 x, R[a,b] R[-a,-b] == I y}",
    "x == R[]",
    "T[a,b] R[-a,-b] Scalar[R[a,b] R[-a,-b]]",
];

#[test]
fn wolfram_and_maple_read_back_to_the_same_result() {
    let samples = SAMPLES.join("\n");
    let expected = labels(&samples);
    for output in ["ricci", "riemann", "weyl", "inv"] {
        for format in ["wolfram", "maple"] {
            let flags = format!("--output {output} --format {format}");
            let written = answer(&samples, &flags);
            assert_eq!(written.lines().count(), SAMPLES.len());
            assert_eq!(answer(&written, &flags), written);
            // With a free index, only the form that was asked for is unique.
            let pairs = labels(&written);
            for (read, expected) in pairs.lines().zip(expected.lines()).take(SAMPLES.len() - 1) {
                assert_eq!(read, expected, "{flags}");
            }
        }
    }
}

#[test]
fn labels_and_permutations_read_back_from_maple() {
    let ring: Vec<_> = (0..8).map(|n| format!("R[i{n},-i{}]", (n + 1) % 8)).collect();
    let flags = "--output inv --level permutation";
    for (text, head) in [(ring.join(" "), "RPerm[[[0,"), ("RInv[{0,2},3]".into(), "RInv[[0,2],3]")]
    {
        let maple = answer(&text, &format!("{flags} --format maple"));
        assert_contains(&maple, head);
        assert_eq!(answer(maple, flags), answer(&text, flags));
    }
}

#[test]
fn maple_has_the_papers_names_and_distinct_dummies() {
    let maple = |text, flags| answer(text, &format!("--format maple {flags}"));
    assert_eq!(maple("RicciScalarCD[]/2", ""), "R[]/2");
    assert_eq!(maple("a RInv[2,1]^2", ""), "a*R[b,c]*R[-b,-c]*R[d,e]*R[-d,-e]");
    assert_eq!(maple("RInv[2,2]", "--output weyl --vacuum"), "C[a,b,c,d]*C[-a,-b,-c,-d]");
    assert_eq!(maple("Sqrt[λ] RInv[3,2]", "--output inv"), "sqrt(`λ`)*RInv[3,2]");
}

#[test]
fn latex_is_ready_to_paste() {
    for (text, output, expected) in [
        ("-3/2 RInv[2,1]^2", "ricci", r"-\frac{3}{2} \left(R^{a b}\, R_{a b}\right)^{2}"),
        ("RInv[2,1]", "riemann", r"R^{a b}{}_{a}{}^{c}\, R_{b}{}^{d}{}_{c d}"),
        ("CD[a]@R[] CD[-a]@R[]", "ricci", r"\nabla^{a} R\, \nabla_{a} R"),
        ("α RInv[3,2]/(d + n)", "inv", r"\frac{\alpha}{d + n} I_{3,2}"),
        ("DualRInv[3,13]", "inv", "D_{3,13}"),
        ("R[]", "ricci", "R{}"),
        ("Box[R[]] g[-a,-b]/(16 G Pi)", "ricci", r"\frac{1}{16\, \pi\, G} g_{a b}\, \Box R"),
        (
            "α R[-μ,a] R[-ν,-a]/(n - 1)",
            "ricci",
            r"\frac{\alpha}{n - 1} R_{\mu}{}^{\beta}\, R_{\nu \beta}",
        ),
        ("c1 CD[a]@CD[-a]@phi[]", "ricci", r"c_{1}\, \Box \mathord{\phi}"),
        ("RInv[{2},1]", "inv", r"I_{\{2\},1}"),
        ("alpha", "inv", r"\mathord{\alpha}"),
        ("x$1", "inv", r"\mathit{x\$1}"),
        ("c_1", "inv", r"c_{\mathrm{1}}"),
        (r#"f["\\input{x}%"]"#, "inv", r"f\left(\text{\textbackslash{}input\{x\}\%}\right)"),
    ] {
        assert_eq!(answer(text, &format!("--format latex --output {output}")), expected);
    }
}

/// `text` as it stands, not simplified.
fn rendered(text: &str, format: invar::Format) -> String {
    text.parse::<invar::Expression>().unwrap().render(format)
}

#[test]
fn latex_tells_functions_tensors_and_constants_apart() {
    for (text, expected) in [
        ("Log[ϵ] + Gamma[-ϵ]", r"\log\left(\epsilon\right) + \Gamma\left(-\epsilon\right)"),
        ("DefScalarFunction[f]; f[-a] v[-a]", r"f\left(-a\right)\, v_{a}"),
        ("DefTensor[T[a,b], M]; T[a,b]", "T^{a b}"),
        ("R - RicciScalarCD[]", r"\underline{R} - R"),
        ("phi - phi[]", r"\underline{\mathord{\phi}} - \mathord{\phi}"),
        ("G[-a,-b] - G EinsteinCD[-a,-b]", r"\underline{G}_{a b} - G\, G_{a b}"),
        ("epsilong[a,b,c,d,-e]", r"\epsilon^{a b c d}{}_{e}"),
        (
            "h[LI[1],-a,b] phi[LI[2]]^2",
            r"h^{(1)}{}_{a}{}^{b}\, \left(\mathord{\phi}^{(2)}\right)^{2}",
        ),
        ("v[a] Scalar[h[LI[1],a,b] T[-a,-b]] u[-a]", r"v^{a}\, h^{(1)}{}^{b c}\, T_{b c}\, u_{a}"),
        ("DefMetric[1,η[-a,-b],D]; η[a,b]", r"\eta^{a b}"),
    ] {
        assert_eq!(rendered(text, invar::Format::Latex), expected);
    }
}

#[test]
fn maple_gives_each_contraction_of_any_tensors_its_own_dummies() {
    let text = "Scalar[H[a,b,c,d,e] H[-a,-b,-c,-d,-e]] Scalar[h[LI[1],a,-a]]^2 Scalar[f[x] k[x]]";
    assert_eq!(
        rendered(text, invar::Format::Maple),
        "H[a,b,c,d,e]*H[-a,-b,-c,-d,-e]*h[LI[1],i,-i]*h[LI[1],j,-j]*Scalar(f[x]*k[x])"
    );
}

#[test]
fn the_derivative_of_a_function_is_written_in_each_notation() {
    for (wolfram, maple, latex) in [
        ("Derivative[1][f][R[]]", "D(f)(R[])", r"{f'}\left(R\right)"),
        ("Derivative[4][f][x]^2", "(D@@4)(f)(x)^2", r"{f^{(4)}}\left(x\right)^{2}"),
        ("Derivative[2,1][f][x,y]", "D[1,1,2](f)(x,y)", r"{f^{(2, 1)}}\left(x, y\right)"),
        ("Derivative[n][f][x]", "Derivative[n][f][x]", r"{f^{(n)}}\left(x\right)"),
    ] {
        assert_eq!(rendered(wolfram, invar::Format::Maple), maple);
        assert_eq!(rendered(maple, invar::Format::Wolfram), wolfram);
        assert_eq!(rendered(wolfram, invar::Format::Latex), latex);
    }
    assert_contains(&refusal("D[2](f)(x)"), "no argument 2");
}
