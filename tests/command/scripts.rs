//! Scripts in Wolfram text, whose assignments mean what they do in Mathematica.

use crate::*;

/// Each line is `script => value` of its last result, with `¶` for a line end.
fn rows(table: &str) -> impl Iterator<Item = (String, &str)> {
    table.lines().map(|row| {
        let (script, expected) = row.trim().split_once(" => ").unwrap();
        (script.replace('¶', "\n"), expected)
    })
}

#[track_caller]
fn assert_values(table: &str) {
    for (script, expected) in rows(table) {
        let results = quiet_answer(&script, "");
        let last = results.lines().last().unwrap();
        if last != expected {
            let equation = format!("({last}) == ({expected})");
            assert_eq!(answer(equation, "--input wolfram"), "True", "{script}");
        }
    }
}

/// The last statement has no answer, and some error names the cause.
#[track_caller]
fn assert_refused(table: &str) {
    for (script, cause) in rows(table) {
        let run = simplify(format!("{script} + marker"), "");
        assert!(run.status == 1 && !run.out.contains("marker"), "{script} gave {}", run.out);
        assert!(run.err.contains(cause), "{script}\n{}", run.err);
    }
}

#[track_caller]
fn assert_noticed(table: &str) {
    for (script, part) in rows(table) {
        let run = simplify(&script, "");
        assert!(run.status == 0 && run.err.contains(part), "{script}\n{}{}", run.out, run.err);
    }
}

#[test]
fn values_are_taken_when_mathematica_takes_them() {
    assert_values(
        "x = 1; y := x R[]; x = 2; y => 2 R[]
        x = 1; y = x R[]; x = 2; y => R[]
        y = x R[]; x = 2; y => 2 R[]
        y = x R[]; x = z; z = 3; y => 3 R[]
        x := 1; y := x R[]; x := 2; y => 2 R[]
        x = 1; f[z_] = x z; x = 2; f[R[]] => R[]
        x = 1; f[z_] := x z; x = 2; f[R[]] => 2 R[]
        y = z^2; f[z_] = y; f[R[]] => R[]^2
        y = z^2; f[z_] := y; f[R[]] => z^2
        z = 3; f[z_] := z^2; f[R[]] => R[]^2
        y = f[R[]]; f[x_] := x^2; y => R[]^2
        y = Sin[x]; x = R[]; y => Sin[R[]]
        x = y = 2; x y => 4
        x = 2; x = x + 1; x = x^2; x => 9
        x = 2; y := x R[] => 2 R[]
        y = T[a,b] v[-a] v[-b]; a = 2; v = 3; a v y => 6 T[a,b] v[-a] v[-b]
        y = R[a,b] R[-a,-b]; a = b; a y => b R[a,b]^2
        h[t_] := t^2; y := f[x] h[-x]; F[z_] := z y f[x] h[-x]; x = 2; F[1] => 16 f[2]^2
        DefScalarFunction[V]; y = V[x] V[-x]; y y - (V[x] V[-x])^2 => 0
        y = R[]; y := 2*y; y => 2 R[]
        Simplify[y = 2]; y => 2
        y = phi[]^2; phi = 2; phi y => 2 phi[]^2
        y = op[R[]]; op = CD[-a]; y => CD[-a][R[]]
        x := x; x => x
        y = 1; x := x; x => x
        > factor(R[] + 1)*x; => (R[] + 1) x
        x = x; x => x
        K = R[a,b]^2; a = 2; R = R[]; a K + R => 2 R[a,b]^2 + R[]
        T = T[a,-a]; T^2 => Scalar[T[a,-a]]^2
        Q = T[a,b] T[-a,-b]; y = x Q; x = Q; y => Scalar[T[a,b] T[-a,-b]]^2",
    );
    assert_eq!(answer("y = Sum[x^i, {i,3}]; i = 2; x = 3; i y", ""), "2 Sum[3^i,{i,3}]");
}

#[test]
fn names_are_cleared_and_updated() {
    assert_values(
        "x = 2; Clear[x]; x R[] => x R[]
        x = 2; y = 3; ClearAll[x, \"y\"]; x y => x y
        x = 2; f[z_] := z; Remove[\"Global`*\"]; x f[R[]] => x f[R[]]
        x1 = 2; y = 3; Clear[\"x*\"]; x1 y => 3 x1
        x = 2; Clear /@ {x}; x => x
        x = 2; y := x; x =.; y => x
        x = 2; Quit[]¶x => x
        x := 2: restart; x => x
        $RicciSign = -1; Clear[$RicciSign]; R[a,b,-a,-b] => $RicciSign R[]
        y = RicciCD[p,-p]; y //= ToCanonical; y => RicciScalarCD[]
        f[x_] := x^2; y = 3; y //= f; y => 9
        L = R[]; L += x; L -= y - z; L *= 2 + u; L /= 2 w; L => (R[] + x - y + z) (2 + u)/(2 w)
        L = R[a,b] R[-a,-b]; L *= R[a,b] R[-a,-b]; L => Scalar[R[a,b] R[-a,-b]]^2
        n = 1; n++; ++n; m = n--; {m, n, --n} => {3,2,1}
        n = 0; next := (n = n + 1); {next, next, n} => {1,2,2}
        end to read => end read to
        a--b => a + b",
    );
}

#[test]
fn assignments_stand_in_lists_and_scopes() {
    assert_values(
        "{$RicciSign = -1, $RiemannSign = 1}; RiemannCD[p,q,-p,-q] => -RicciScalarCD[]
        {x = 1, y = x + 1}; x + y => 3
        {x, y} = {1, 2}; {x, y} = {y, x}; x - y => 1
        (x = 2; y = 3;); x y => 6
        (x = 2) R[] + x => 2 R[] + 2
        Set[x, 2]; x => 2
        x = 5; With[{x = 2, y = x}, x y R[]] => 10 R[]
        y := x; Module[{x = 2}, x y] => 2 x
        y := x; Block[{x = 2}, x y] => 4
        x = 3; Block[{x}, y = x^2]; x = 4; y => 16
        f[x_] := With[{y = 2}, x y]; f[y] => 2 y
        f[x_] := Module[{t}, t = x + 1; t *= t; t]; Simplify[f[f[1]]] + t => 25 + t
        S[a_] := Module[{u = DummyIn[TangentM]}, T[a,-u] v[u]]; S[b] S[-b] => T[b,-c] v[c] T[-b,-d] v[d]
        Block[{$DefInfoQ = False}, R[a,-a]] => R[]
        y := Module[{t = 2}, t++; t]; y + t => 3 + t
        Print[\"The trace is \", R[a,-a]] => R[]",
    );
    assert_eq!(quiet_answer("{x = 1, y = 2}; Print[\"so\"]; x + y", ""), "3");
}

#[test]
fn calls_without_patterns_take_values() {
    assert_values(
        "c[1] = 2; c[2] = 3; c[1] R[] + c[1 + 1] + c[3] => 2 R[] + 3 + c[3]
        {c[1] = 2, c[2] = c[3] = 5}; c[1] c[2] c[3] => 50
        c[1] = 2; c[1] = 3; c[1] => 3
        c[1] = 2; c[1] =.; c[1] => c[1]
        x = 1; c[1] := x; x = 2; c[1] => 2
        phi[] = R[a,b]^2 // Simplify; phi[] phi[] => Scalar[R[a,b]^2]^2
        f[0] = 1; f[n_] := n f[n - 1]; f[5] => 120
        f[0] = 0; f[1] = 1; f[n_] := f[n] = f[n - 1] + f[n - 2]; f[60] => 1548008755920
        x = 1; f[n_] := f[n] = x n; y = f[2]; x = 5; {y, f[2], f[3]} => {2,2,15}
        f[x_Symbol] := 0; f[x_] := 1; {f[y], f[2]} => {0,1}
        Subscript[c,1] = 2; Subscript[c,1] Subscript[c,2] => 2 Subscript[c,2]
        {x = R[a,-a]} => {x == R[]}
        Set On[a] Block[-a] => Set On[a] Block[-a]
        On[a] v[-a] => v[-a] On[a]
        R[a,b] = R[b,a] => True
        S[-a_] := v[-a]; S[a_] := w[a]; S[-c] S[c] => v[-c] w[c]
        IndexSetDelayed[H[p_,q_], CD[p][B[q]] - CD[q][B[p]]]; H[p,q] + H[q,p] => 0
        F[x_] := V[t] a[t] x + Floor[-y]; F[2] => 2 V[t] a[t] + Floor[-y]
        h[x_] := x^3; y = 2; F[x_] := h[-y] + x; F[1] => -7
        sq[x_] := x x; sq[R[a,b] R[-a,-b]] => Scalar[R[a,b]^2]^2",
    );
}

#[test]
fn earlier_results_are_those_of_earlier_lines() {
    assert_values(
        "R[a,-a]¶% + 1 => R[] + 1
        x = 2; R[a,b] R[-a,-b];¶% R[a,b] R[-a,-b] // ToCanonical => Scalar[R[a,b]^2]^2
        x¶y¶2 %% + % => 2 x + y
        In[1]:= x¶Out[1]= x¶In[2]:= y¶Out[2]= y¶In[3]:= %% + 2 %2 + Out[1] => 2 x + 2 y
        x = 2;¶x = 3;¶%% => 2
        > x: %*2; => 2 x",
    );
    assert_refused(
        "2 % => no such earlier result
        x¶y; % => on its own line
        x¶DefConstantSymbol[m]¶% => no result
        x¶y ?¶% => was refused
        x¶% the result => start a comment
        x¶50% => percentage",
    );
}

#[test]
fn derivatives_are_carried_out() {
    assert_values(
        "f[x_] := x^2; f'[R[]] => 2 R[]
        f[x_] := x^3 Exp[-x]; f''[y] => (6 y - 6 y^2 + y^3) Exp[-y]
        f[x_,y_] := x^2 h[y]; Derivative[1,1][f][R[], phi[]] => 2 R[] h'[phi[]]
        y = f'[R[]]; f[x_] := x^2; y => 2 R[]
        Sin'[x] => Cos[x]
        D[G[phi[]], phi[]] => G'[phi[]]
        D[x^3 y^2, {x, 2}, y] => 12 x y
        y = D[x^2, x]; x = 3; y => 6
        f[x_] = D[Expand[x^3], x]; f[R[]] => 3 R[]^2
        L = R[] + x R[]^2; D[L, R[]] => 1 + 2 x R[]
        D[(x R[a,b] R[-a,-b])^2, x] => 2 x Scalar[R[a,b]^2]^2
        D[a[t]^2 a'[t], t] => 2 a[t] a'[t]^2 + a[t]^2 a''[t]
        D[MeijerG[{1}, x], x] => Derivative[0,1][MeijerG][{1},x]
        i = a; D[i,b] R[-a,-b] - D[a,b] R[-a,-b] + D[a,b,c,d,e] T[-a,-b,-c,-d,-e] => D[a,b,c,d,e] T[-a,-b,-c,-d,-e]
        y = -x; D[y, x] => -1
        D[a,b] R[-a,-b] - D[b,a] R[-a,-b] => 0",
    );
    assert_noticed(
        "D[CD[a][phi[]] CD[-a][phi[]], phi[]] => left as they are
        D[R[a,-a] R[], R[]] => left as they are
        D[phi[], t] => independent of `t`",
    );
    assert_refused("f[x_] := Abs[x]; f'[R[]] => cannot be differentiated");
}

#[test]
fn a_defined_variation_is_one_tensor() {
    assert_values(
        "EE[a_,b_] := VarL[g[-a,-b]][R[]]; EE[-a,-b] - g[-a,-c] g[-b,-d] EE[c,d] => 0
        EE[a_,b_] := VarL[g[-a,-b]][R[]^2]; EE[a,-a] => -6 Box[R[]]
        EE[-a_,-b_] := VarL[g[a,b]][R[]]; EE[c,d] => EinsteinCD[c,d]
        E0 = VarL[g[-a,-b]][R[]]; EE[a_,b_] = 2 E0; EE[-b,c] => -2 EinsteinCD[-b,c]
        J[a_] := VarL[A[-a]][A[b] A[-b]]; J[-c] => 2 A[-c]",
    );
    assert_noticed("EE[a_,b_] := VarL[g[a,b]][R[]]; EE[-a,-b] => is one tensor");
}

#[test]
fn nothing_is_answered_that_may_depend_on_a_refusal() {
    assert_refused(
        "f[x_Integer] := 2; f[1] => may define `f`
        f[x_Integer] = 2; f[1] => may define `f`
        f[x_] /; x > 0 := 2; f[1] => may define `f`
        f[0, x_] := 1; f[y_, x_] := 2; f[0, 1] => may define `f`
        f'[x_] := x; f'[y] => may define `f`
        v /: CD[-a_][v[a_]] := 0; v[a] v[-a] => may define `v`
        Dagger[v] ^= v; v[a] v[-a] => may define `v`
        AutomaticRules[u, # &]; u[a] u[-a] => may define `u`
        CD[-a_][RicciCD[b_,c_]] := 0; R[] => depends on
        x = 1; Do[x = x + 1, {3}]; x => assignment to `x`
        x = 1; If[c, x++]; x => assignment to `x`
        x = {1}; x[[1]] = 2; x => may define `x`
        x = {}; AppendTo[x, 1]; x => may define `x`
        x = 1; y = 2 x; x = z /@ r; y = x; y => assignment to `y`
        y = 2 x; x = z /@ r; y => assignment to `x`
        {x, y} = {1, 2, 3}; x => may define `x`
        x = 1; set[] := If[c, x = 2]; set[]; x => may define `x`
        Evaluate[x] = 2; x => may define `x`
        f[x_] := x; f[R[]] = 0; f[R[]] => may define `f`
        f := proc(x, y) x*y end; f => keyword `proc`
        x += 1; x => no value to change
        x = x + 1; y = 2 x; z = 1; y => in terms of itself
        y := z; z := y; y => in terms of itself
        f[n_] := f[n + 1]; f[1] => in terms of itself
        << defs.m¶R[] => depends on `<<`
        Get[\"defs.m\"]; R[] => depends on `Get`
        DefScalarFunction[#] & /@ {f}; f[-x] => may define `f`
        DefChart[ch, M, {0,1}, {t[], r[]}]; h[ch] => may define `ch`
        If[c, $RicciSign = -1]; R[] => depends on `$RicciSign`
        {R[a,b,-a,-b], $RicciSign = -1}; R[] => statement of its own
        SetOptions[DefMetric, Torsion -> True]; R[] => depends on `DefMetric`
        for i from 1 to 3 do x := i; y := 2; od; y => keyword `for`
        Setup(dimension = 3); g_[a,~a] => depends on `Setup`",
    );
    let others = "x = 1; t = 2; f[x_Integer] := Module[{t}, t = x]; y = z /@ r; y = 3; x t y";
    assert_eq!(simplify(others, "").out, "6\n");
    assert_eq!(simplify("R[a,b] = ?; x + y = ?; x R[]", "").out, "x R[]\n");
    assert_eq!(simplify("r = <|\n a -> x,\n b -> y\n|>\nu = a &&\n b\n1", "").out, "1\n");
    assert_eq!(simplify("note = \"two\nlines R[]\";\n1", "").out, "1\n");
}

#[test]
fn unknown_syntax_is_no_product() {
    assert_refused(
        "a mod b => keyword `mod`
        x = 0 and R[] = 0 => keyword `and`
        Box R[] => has no brackets
        R[] Sin x => has no brackets
        ToCanonical R[a,-a] => has no brackets
        R[a,b] ** R[-a,-b] => product or a power
        \"a\" <> \"b\" => joining strings
        R[a,b;c] => write a derivative as
        (f[1]; 2) => only an assignment",
    );
}

#[test]
fn two_stars_between_names_may_be_a_non_commutative_product() {
    assert_noticed(
        "x ** y - y ** x => non-commutative
        x = 1; y ** x => non-commutative
        z := (x + 1) ** f[y]; z => non-commutative
        x ** phi[] => non-commutative",
    );
    assert_values(
        "x**2 + x**(-1/2) + 2**n => x^2 + 1/Sqrt[x] + 2^n
        > x**n; => x^n
        y := x**n: y => x^n
        RiemannSimplify(x**n) => x^n",
    );
    let long_sum = "x + ".repeat(100_000) + "x ** y";
    assert_eq!(noticed_answer(&long_sum, "", "non-commutative"), "100000 x + x^y");
}

#[test]
fn what_is_not_applied_is_told() {
    assert_noticed(
        "DefTensor[xi[a], M, KillingVectorOf -> h]; CD[-a][xi[a]] => `KillingVectorOf -> h` of `xi`
        DefTensor[T[-a], M, VanishingQ -> True]; T[a] => `VanishingQ -> True`
        DefTensor[v[a], M, OrthogonalTo -> {n[-b]}]; x = v[a]; x n[-a] => OrthogonalTo
        CD[-a][v[a]] = 0; CD[-b][v[b]] => is not applied
        S[a_,b_] := R[a,b]; S[a] S[-a] => takes other arguments
        f[x_] := x R[]; Nest[f, 1, 2] => takes other arguments
        x := 1; y := 2*x; z := y*R[]; x := 2; z => `x` then had
        Subscript[R,a,b]^2 => left as they are
        Needs[\"xAct`xMAG`\"]; R[] => any sign that it sets
        L = R[] - 2 L; L => within its own value
        factor(R[] + 1) x => `factor(...)` is a product
        (x = R[]); 2 x => is not applied
        RicciCD[-a,-b] = 0; RicciCD[-a,-b] => is not applied
        T[-a,-b] = v[-a] v[-b]; T[-c,-d] => those arguments only
        x := 1; y := x*R[]; x := 2; y => as in Maple
        y = ToCanonical[R[a,b,-a,-b]]; $RicciSign = -1; y => have changed since
        y = Integrate[x^2, x]; x = 2; y => `Integrate` was not carried out
        <<MyTensors`¶K[] => was not loaded",
    );
    assert_refused("DefMetric[-1, g[-a,-b], CD, Curvature -> False]; R[] => flat");
    assert_values(
        "DefTensor[xi[a], M, VanishingQ -> True]; DefTensor[v[a], M, PrintAs -> \"v\"]; v[a] => v[a]
        x := 1; y := 2*x; u := 3; w := 2*u; x := 2; w => 6
        > x := 1: y := x*R[]: x := 2: y; => R[]
        f::usage = \"f\"; Off[General::spell]; SetOptions[DefCovD, SymCovDQ -> True]; 1 => 1",
    );
}

#[test]
fn a_head_named_like_a_command_is_left_alone() {
    for text in [
        "FirstOrder[R[]]",
        "PerturbFlat[R[]]",
        "linearize[R[]]",
        "Length[x + R[]]",
        "Foo[CD]",
        "HodgeDual[R[]]",
        "FirstOrder[phi[]]",
    ] {
        assert_eq!(noticed_answer(text, "--vacuum", "left as they are"), text);
    }
    for head in ["f", "Veff", "Lambda", "ScalarPotential", "HeavisideTheta"] {
        assert_eq!(quiet_answer(&format!("{head}[R[]]"), "--vacuum"), format!("{head}[0]"));
    }
    assert_eq!(
        quiet_answer("DefScalarFunction[FirstOrder]; FirstOrder[R[]]", "--vacuum"),
        "FirstOrder[0]"
    );
    assert_values(
        "Floor[-x] R[] + R[] => (1 + Floor[-x]) R[]
        BesselJ[n,-x] + UnitStep[-x] + 1 => BesselJ[n,-x] + UnitStep[-x] + 1
        CD[a][MassSquared[phi[]]] => MassSquared'[phi[]] CD[a][phi[]]
        MyNumber[x, 2] R[] => MyNumber[x,2] R[]",
    );
}

#[test]
fn the_euler_density_of_xtras_has_the_metrics_sign() {
    assert_values(
        "EulerDensity[CD] => -R[]^2 + 4 R[a,b]^2 - R[a,b,c,d]^2
        VarL[g[-p,-q]][EulerDensity[CD]] => 0
        DefManifold[M,2,{a,b}]; DefMetric[1,h[-a,-b],cd]; EulerDensity[cd] => RicciScalarcd[]
        $RicciSign = -1; EulerDensity[CD, 2] - RicciScalarCD[] => 0",
    );
    assert_refused("EulerDensity[CD, 3] => even dimension");
}

#[test]
fn comparisons_are_decided_and_their_sides_checked() {
    assert_values(
        "SameQ[VarL[g[p,q]][RicciScalarCD[]] - EinsteinCD[-p,-q], 0] => True
        {R[a,b] === R[b,a], R[a,b] =!= R[b,a], R[a,-a] != R[]} => {True,False,False}
        R[a,-a] === 1 => R[] === 1
        X == R[b,a] => X == R[a,b]
        R[b,a] == 0 => R[a,b] == 0",
    );
    for text in
        ["R[a,b] == R[a,c]", "R[a,b] == R[]", "R[a,b] === R[a,-b]", "R_{ab} = R_{ac}", "R_ab = R"]
    {
        assert_contains(&refusal(text), "side");
    }
}

#[test]
fn a_name_keeps_one_random_monomial() {
    assert_values(
        "x = RandomRiemannMonomial[5]; y = RandomRiemannMonomial[6]; {x - x, y - y} => {0,0}",
    );
}

#[test]
fn values_hold_in_the_options_only_through_definitions() {
    let text = "th = CD[-c][u[c]]; P[a_,b_] := th g[a,b]; a = 2; a th";
    let run = invar(&["simplify", text, "--given", "P[a,-a] == 0"], "");
    assert_eq!((run.out.as_str(), run.err.as_str()), ("0\n", ""));
    let run = invar(&["simplify", "L = R[]^2; L", "--given", "R[a,b] == L g[a,b]"], "");
    assert_eq!(run.out, "16 L^2\n");
    assert_contains(&run.err, "`L` is a constant in the given equation");
}

#[test]
fn long_scripts_are_carried_out() {
    let chain: String = (1..=3000).map(|n| format!("f{n}[x_] := f{}[x];\n", n - 1)).collect();
    assert_eq!(quiet_answer(&format!("{chain}f0[x_] := 2 x; f3000[R[]]"), ""), "2 R[]");
    assert_eq!(quiet_answer(&format!("n = 0; {} n", "n = n + 1;".repeat(10_000)), ""), "10000");
    let names: String = (1..=10_000).map(|n| format!("x{n} := x{};", n - 1)).collect();
    assert_eq!(quiet_answer(&format!("x0 = R[]; {names} x10000"), ""), "R[]");
    let step = |n| {
        format!(
            "DefTensor[T{n}[a,b], M, Antisymmetric[{{a,b}}]]; f{n}[x_] := {n} + x; f{n}[T{n}[a,-a]]\n"
        )
    };
    let numbers: Vec<_> = (0..3000).map(|n| n.to_string()).collect();
    assert_eq!(quiet_answer(&(0..3000).map(step).collect::<String>(), ""), numbers.join("\n"));
}
