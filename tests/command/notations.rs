//! Plain text, Cadabra, Maple Physics, and how a notation is recognised.

use invar::{Expression, Notation, Notice, Options, TensorKind};

use crate::latex::{assert_quiet, read_table};
use crate::*;

#[test]
fn plain_text_and_unicode_are_read() {
    assert_quiet(
        "R_ab R^ab => Ric[a,b] Ric[-a,-b]
        2*R_ab*R^ab/3 - R^2 => 2 Ric[a,b] Ric[-a,-b]/3 - R[]^2
        R_abR^ab + R_munu R^munu + R_{mu nu} R^{mu nu} => 3 Ric[a,b] Ric[-a,-b]
        alpha R^ab_cd R^cd_ab => alpha R[a,b,c,d] R[-a,-b,-c,-d]
        F_ab F^ab + (v_a v^a)**2 => F[a,b] F[-a,-b] + Scalar[v[a] v[-a]]^2
        R_a[bcd] + R_ab;c v_d => CD[-c][Ric[-a,-b]] v[-d]
        nabla_a nabla_b R^ab + Box(R) + sqrt(R) exp(phi) => 3 Box[R[]]/2 + Sqrt[R[]] Exp[phi[]]
        ∇^μ ∇^ν R_{μν} − ¼ □R => Box[R[]]/4
        ∇_μφ ∇^μφ + (∂φ)² => 2 CD[a][φ[]] CD[-a][φ[]]
        αR² + 𝑅ᵢⱼ 𝑅ⁱʲ + c₁ R⁻¹ => α R[]^2 + Ric[a,b] Ric[-a,-b] + c1/R[]",
        "",
    );
    assert_contains(&read_table("R_ab + aR R_ab => (1 + aR) Ric[-a,-b]", "")[0].1, "one name");
}

#[test]
fn wolfram_text_keeps_its_meaning() {
    for text in
        ["c_1 + x_a", "g_YM^2 M_p", "x^n", "c_a R[]", r"\[ScriptA] x$1", r#"f["R_{ab} \\frac"]"#]
    {
        assert_eq!(quiet_answer(text, ""), quiet_answer(text, "--input wolfram"));
    }
    assert_eq!(quiet_answer(r"(* \nabla R_{ab} *) 2 R[] # ∇", ""), "2 R[]");
    noticed_answer("R[] + R_ab R^ab", "", "1:7: ambiguous spelling: `R_ab` is a name");
}

#[test]
fn maple_physics_marks_upper_indices() {
    assert_quiet(
        "Riemann[a,b,c,d]*Riemann[~a,~c,~b,~d] => R[a,b,c,d] R[-a,-b,-c,-d]/2
        Ricci[~mu, nu] + g_[`~mu`, nu]*Ricci[scalar] => Ric[mu,-nu] + delta[mu,-nu] R[]
        D_[~a](Ricci[a,b]) => CD[-b][R[]]/2",
        "",
    );
    assert_contains(&refusal("d_[a](Ricci[~a,b])"), "partial derivative");
}

#[test]
fn read_shows_the_input_unreduced() {
    let read = |arguments: &[&str]| invar(&[&["read"], arguments].concat(), "").out;
    assert_eq!(read(&[r"\alpha R_{a[bc]d} + \phi"]).matches("RiemannCD").count(), 2);
    assert_eq!(read(&["R_ab;c R^2"]), "CD[-c][RicciCD[-a,-b]] RicciScalarCD[]^2\n");
    assert_eq!(read(&["R^a_{bcd}", "--format", "latex"]), "R^{a}{}_{b c d}\n");
}

#[test]
fn options_take_every_notation() {
    let given = |text, equation| invar(&["simplify", text, "--given", equation], "").out;
    assert_eq!(given("RicciScalarCD[]", r"R_{\mu\nu} = \Lambda g_{\mu\nu}"), "4 Λ\n");
    assert_eq!(given(r"\Box\phi", "Box[phi[]] == m phi[]"), "m phi[]\n");
    assert_eq!(given(r"\Box X", r"\Box X = X"), "X[]\n");
    let basis = |with| invar(&["basis", "--order", "2", "--with", with], "").out;
    assert_eq!(basis(r"v_\mu v_\nu \phi"), basis("v[a]^2 ϕ[]"));
    assert_eq!(invar(&["simplify", "1", "--given", "R_{abc}"], "").status, 2);
}

#[test]
fn the_library_recognises_notations_and_tells_of_doubts() {
    let options = Options::new();
    let result = invar::simplify(&r"x\, S^a_a + T^a_b T^b_a".parse().unwrap(), &options).unwrap();
    assert_eq!(result.notices, [Notice::Ambiguous]);
    assert_contains(&result.remarks[0], "at 1:5, `S` is the trace-free");
    assert_contains(&result.remarks[0], "at 1:13, the order of stacked");

    let declared = options.tensor("S", TensorKind::Symmetric);
    let error = invar::simplify(&"S^{a}_a".parse().unwrap(), &declared).unwrap_err();
    assert_contains(&error.to_string(), "was read as curvature");
    assert_eq!(Expression::read("S^{a}_a", &declared).unwrap().to_string(), "S[a,-a]");
    let plain = Expression::read("v_ab", &declared.input(Notation::Plain)).unwrap();
    assert_eq!(plain.to_string(), "v[-a,-b]");
}

#[test]
fn every_notation_takes_every_encoding_and_line_end() {
    for text in [
        "% Gödel\n\\begin{align}\n& α R_{\\mu\\nu} R^{\\mu\\nu} \\\\ % more\n& + R\n\\end{align}\n",
        "α R_{\\mu\\nu} R^{\\mu\\nu}\n% more\n+ R\n",
        "# Gödel\n{a,b}::Indices.\nex := α R_{a b} R_{a b}\n+ R;\n",
        "# Gödel\nα R_μν R^μν\n+ R\n",
    ] {
        for ending in ["\n", "\r\n", "\r", "\u{85}", "\u{2028}"] {
            let text = format!("\u{feff}{}", text.replace('\n', ending));
            let utf16: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            for bytes in [text.as_bytes(), &text.as_bytes()[3..], &utf16] {
                assert_eq!(labels(bytes), "RInv[1,1] + α RInv[2,1]", "{text:?}");
            }
        }
    }
    assert_eq!(labels(b"% G\xf6del\n\\frac{R}{2}"), "RInv[1,1]/2");
    assert_contains(&refusal(b"\xe1 R_{ab}"), "--encoding");
    assert_contains(&refusal(b"R_{\xec\xed}"), "--encoding");
}
