//! Rules and kept names, as options and in text.

use crate::{Run, assert_contains, invar};

/// Runs `options | input`. The options start with the command, unless it is `simplify`.
pub fn run(line: &str) -> Run {
    let (options, input) = line.trim().split_once(" | ").unwrap_or(("", line.trim()));
    let mut words = shlex::split(options).unwrap();
    if words.first().is_none_or(|first| first.starts_with('-')) {
        words.insert(0, "simplify".into());
    }
    words.extend(["--".into(), input.into()]);
    invar(&words.iter().map(String::as_str).collect::<Vec<_>>(), "")
}

/// Each line is `call => call`, and both print the same. A third part is in the first's notice.
pub fn check_same(table: &str) {
    for line in table.lines() {
        let parts: Vec<_> = line.split(" => ").collect();
        let (given, expected) = (run(parts[0]), run(parts[1]));
        assert_eq!(
            (given.status, expected.status),
            (0, 0),
            "{line}\n{}{}",
            given.err,
            expected.err
        );
        assert_eq!(given.out, expected.out, "{line}");
        match parts.get(2) {
            Some(notice) => assert_contains(&given.err, notice),
            None => assert_eq!(given.err, "", "{line}"),
        }
    }
}

/// Each line is `call => a part of its error`.
pub fn check_refused(table: &str) {
    for (call, cause) in table.lines().map(|line| line.split_once(" => ").unwrap()) {
        let refused = run(call);
        assert_ne!(refused.status, 0, "{call} gave {}", refused.out);
        assert_contains(&refused.err, cause);
    }
}

#[test]
fn a_rule_acts_at_any_heights_in_traces_and_under_derivatives() {
    check_same(
        "--dim d --rule 'R[-a,-b] -> -2 CD[-a][CD[-b][phi[]]]' | R[] + 2 Box[phi[]] => 0
        --tensor h:symmetric --rule 'h[-a,-b] -> CD[-a][xi[-b]] + CD[-b][xi[-a]]' | h[a,-a] => 2 CD[-a][xi[a]]
        --rule 'Box[phi[]] -> EulerInvariant[2]' | CD[-e][Box[phi[]] - EulerInvariant[2]] => 0
        --rule 'Box[phi[]] -> 0' | Box[CD[-a][phi[]]] => RicciCD[-a,b] CD[-b][phi[]]
        --rule 'R[a,b,c,d] -> K (g[a,c] g[b,d] - g[a,d] g[b,c])' | {f[R[]], 1/R[], RInv[2,1], W[a,b,c,d]^2} => {f[12 K], 1/(12 K), 36 K^2, 0}
        --rule 'R[a,b] -> g[a,b]' --rule 'R[] -> 7' | R[] => 7
        --rule 'F[a,b] -> 0' | CD[-c][F[a,c]] + F[a,b] u[-b] + Scalar[F[b,c] u[-b] u[-c]] u[a] + w[a] u[b] u[-b] => g[a,c] w[-c] u[b] u[-b]
        --rule 'CD[a][R[-a,-b]] -> J[-b]' | CD[-b][R[]] => 2 J[-b]
        --rule 'CD[a][R[-a,-b]] -> CD[-b][R[]]/2' | CD[a][R[-a,-b]] => CD[-b][R[]]/2
        --rule 'phi[] -> c' | phi[] + Box[phi[]] => c => taken as constants
        --rule '\\delta g_{ab} \\to w(x) g_{ab}' | \\delta g^{ab} => -w[] g[a,b]
        --rule 'RicciCD -> 0' | RicciScalarCD[] + EinsteinCD[a,-a] => 0
        --rule 'R_{ab} \\to \\Lambda g_{ab}' | G_{ab} => -Λ g[-a,-b]
        --rule 'v[a] -> T[a,b] w[-b]' | v[b] v[-b] v[c] => T[a,b] w[-b] T[-a,e] w[-e] T[c,f] w[-f]
        k[a,b] /. k[-a,-b] -> LieD[v[c]][g[-a,-b]] => CD[a][v[b]] + CD[b][v[a]]",
    );
}

#[test]
fn a_product_is_found_wherever_it_stands() {
    check_same(
        "--rule 'u[a] u[-a] -> -1' | {CD[-b][u[a] u[-a]], u[a] CD[-b][u[-a]], u[a] u[b] u[c] u[-b] u[-a]} => {0, 0, u[c]}
        --rule 'u[a] u[-a] -> -1' | Sqrt[-u[a]^2] + 1/(u[a] u[-a]) + f[u[b] u[-b]] => f[-1]
        --rule 'u[a] u[-a] -> -1' | u[a] Box[u[-a]] => u[a] Box[u[-a]] => a given equation would
        --tensor F:antisymmetric --rule 'F[a,b] u[-b] -> e[a]' | F[b,-a] u[-b] => -e[-a]
        u[a] u[-a] u[b] /. {u[a] u[-a] -> -1, u[a] -> v[a]} => -v[b]
        (k[a] k[-a])^3 + x /. k[a] k[b] k[c] k[d] k[e] k[f] -> 0 => x
        m^3 phi[]^5 + 1/m^4 /. {m^2 -> M, phi[]^2 -> chi[]} => m M phi[] chi[]^2 + 1/M^2
        Exp[4 w[] + v[]] + Exp[-w[]] /. Exp[2 w[]] -> Om[] => Om[]^2 Exp[v[]] + Om[]^(-1/2)
        R[]/Sqrt[-Detg[]] /. Sqrt[-Detg[]] -> e[] => R[]/e[]",
    );
}

#[test]
fn a_function_is_replaced_with_its_derivatives() {
    check_same(
        "f'[R[]] + f[t] + f''[phi[]] /. f[x_] :> x^3 => 3 R[]^2 + t^3 + 6 phi[]
        V'[phi[]] + V[chi[]] /. V[phi[]] -> m phi[]^2 => 2 m phi[] + V[chi[]]
        f'[R[]] /. f -> Function[x, Exp[2 x]] => 2 Exp[2 R[]]
        CD[-a][f'[R[]]] /. f'[R[]] -> F[] => CD[-a][F[]]
        f''[R[]] /. f'[R[]] -> F[] => f''[R[]] => further derivatives
        CD[-a][t R[]] /. {t -> phi[], R[a,b] -> g[a,b]} => 4 CD[-a][phi[]]
        h[LI[1],a,b] + h[LI[2],a,b] /. h[LI[n_],a_,b_] :> n k[a,b] => 3 k[a,b]
        h[LI[1],a,b] + h[LI[2],a,b] /. h[LI[2],__] -> 0 => h[LI[1],a,b]",
    );
}

#[test]
fn a_definition_comes_before_a_variation_and_any_other_rule_after_it() {
    check_same(
        "vary --field 'A[-a]' --rule 'F[a,b] -> CD[a][A[b]]' | F[a,b]^2 => -2 Box[A[a]]
        --rule 'F[a,b] -> CD[a][A[b]]' | 2 RiemannVariation[F[a,b]^2, A[-a]] => -4 Box[A[a]]
        vary --field 'phi[]' --rule 'Box[phi[]] -> J[]' | phi[] Box[phi[]] => 2 J[]
        vary --field 'phi[]' --rule 'phi[] -> 3' | phi[]^2 => 6
        perturb --vacuum --rule 'h[LI[1],a,b] -> CD[a][xi[b]] + CD[b][xi[a]]' | R[-a,-b] => 0
        perturb --perturbation 'A[-a]:dA' --rule 'B[a] -> A[a]' | B[-a] => dA[LI[1],-a]
        VarD[phi[],CD][phi[] J[]] /. J[] -> phi[] => phi[]
        --rule 'F[a,b] -> CD[a][A[b]]' --given 'F[a,-a] == 0' | CD[a][A[-a]] => 0",
    );
}

#[test]
fn a_script_has_its_rules() {
    check_same(
        "CD[a][F[-a,-b]] /. MakeRule[{F[-c,-e], CD[-c][A[-e]]}, MetricOn -> All] => Box[A[-b]]
        p = 2; p F[a,b] F[-a,-b] /. F[p_,q_] :> v[p] w[q] => 2 v[a] v[-a] w[b] w[-b]
        F[a,-b] /. IndexRule[F[p_Symbol,-q_Symbol?TangentM`Q], v[p] w[-q]] => v[a] w[-b]
        v[-a] w[-b] /. {v[a_] :> w[a], w[a_] :> v[a]} => w[-a] v[-b]
        {x /. {x -> y, y -> z}, x //. {x -> y, y -> z}, x /. x -> y /. y -> z // Simplify} => {y, z, z}
        y = x + b /. x -> 2; b = 1; y => 3
        y = x + b /. x -> 2; x = b; y => 4 => later values have changed
        x /. {{x -> 1}, {x -> 2}} => {1, 2}
        a T[a,-b] u[c] u[-c] /. {a -> c, T -> S} => c S[c,-b] u[e] u[-e]
        y = v[a] (T[-a] /. T -> w); y y => (v[a] w[-a])^2
        r = {F[a_,b_] :> v[a] v[b]}; s = MakeRule[{v[a] v[-a], 2}]; F[a,b]^2 //. Join[r, s] => 4
        --rule s | s = MakeRule[{v[a] v[-a], 2}]; v[a]^2 + 0 (1 /. s) => 2
        --dim d | g[a,-a] /. d -> 3 => 3
        AutomaticRules[u, MakeRule[{u[a] u[-a], -1}]]; u[a] u[-a]; Clear[u]; u[a] u[-a] => -1; u[a] u[-a]
        evaluate --metric schwarzschild | AutomaticRules[s, s[] -> 2 + R[]]; s[] => 2
        IndexSet[RicciCD[a_,b_], L g[a,b]]; RicciScalarCD[] => 4 L
        IndexSet[CD[a_][u[b_]], K[a,b]]; CD[-a][u[a]] => K[a,-a]",
    );
}

#[test]
fn cadabra_substitutes_and_antisymmetrises() {
    check_same(
        r"S_{p q}::Symmetric; y := A_{p q} - A_{q p}; substitute(y, $A_{p q} -> S_{p q}$); => 0
        {a,b}::Indices. r := A_{a} = 2 B_{a}. y := A_{b} A_{b}. substitute(_, r); canonicalise(_); => 4 B[a] B[-a]
        {a,b}::Indices. y := A_{b}. substitute(y, $A_{a} -> B_{a}, B_{a} -> H_{a}$, repeat=True); => H[-b]
        R_{p q r s}::RiemannTensor; y := R_{p q r s}; asym(y, $_{p}, _{q}, _{r}$); z := 3 @(y); => 0
        {a,b}::Indices. y := A_{a b}. asym(y, $_{a}, _{b}$, antisymmetric=False); => (A[-a,-b] + A[-b,-a])/2
        {a,b}::Indices. y := A_{a b} v^{b}. asym(y, $_{a}, _{b}$); => (A[-a,-b] - A[-b,-a]) v[b]/2",
    );
}

#[test]
fn a_rule_that_makes_no_sense_is_refused_with_the_reason() {
    check_refused(
        "--rule 'F[a,b] -> v[a]' | F[-a,-b] => other free indices
        --rule 'v[a] -> w[-a]' | v[-a] => other free indices
        --rule 't -> v[-a]' | t => other free indices
        --tensor F:antisymmetric --rule 'F[a,b] -> v[a] w[b]' | F[a,b] => antisymmetric in a and b
        --rule 'u[a] u[b] -> P[a,b]' | u[-a] => symmetric in a and b
        --rule 'CD[a][CD[b][phi[]]] -> P[a,b]' | phi[] => symmetric in a and b
        --rule 'v[a] -> v[a] + w[a]' | v[-a] => would not end
        --rule 'R[a,b] -> R[] g[a,b]' | R[] => would not end
        v[-a] //. {v[a] -> w[a], w[a] -> 2 v[a]} => would not end
        x y //. {x y -> y^2 z, y z -> x y} => would not end
        --rule 'g[a,b] -> 2 g[a,b]' | R[] => holds the metric
        --rule 'R[a,b] - g[a,b] -> 0' | R[] => a sum on its left
        --rule 'R[a,-a,b,c] -> 0' | R[] => vanishes
        v[-a]/(v[b] v[-b]) /. v[a] -> 0 => division by zero
        t = 1; t /. t -> 0 => already has a value
        R[] /. x_ -> 0 => would match anything
        R[] /. f[x_] R[] -> 0 => no index
        f[1] /. f[n_Integer] -> 0 => kind of pattern
        f[1] /. f[n_] :> 0 /; n > 0 => condition
        R[] /. rules => is not a rule
        f[x_] + 1 => a pattern
        --keep X | R[] => a name with its value
        {a,b}::Indices. y := A_{a b} v_{b}. asym(y, $_{a}, _{b}$); => once in each term",
    );
}

#[test]
fn a_name_is_kept_in_a_result() {
    const KINETIC: &str = "X = -CD[a][phi[]] CD[-a][phi[]]/2";
    check_same(&format!(
        "--keep '{KINETIC}' | CD[-b][G[phi[],X]] + X^2 v[-b] => CD[-b][G[phi[],X[]]] + X[]^2 v[-b]
        vary --keep X | {KINETIC}; P[X] => P[X[]] g[a,b]/2 + P'[X[]] CD[a][phi[]] CD[b][phi[]]/2
        --keep 'GB = EulerInvariant[2]' | R[a,b,c,d]^2 - 4 R[a,b]^2 + R[]^2 + R[] => GB[] + R[]
        --keep 'GB = EulerInvariant[2]' | R[]^2 => R[]^2
        --keep 'k = 8 Pi G' | R[]/(16 Pi G) => R[]/(2 k)"
    ));
    let horndeski = "K[phi[],X] - G3[phi[],X] Box[phi[]] + G4[phi[],X] R[]
        + Derivative[0,1][G4][phi[],X] (Box[phi[]]^2 - CD[a][CD[b][phi[]]]^2)";
    let horndeski = horndeski.replace('\n', "");
    let kept = run(&format!("vary --keep X | {KINETIC}; {horndeski}")).out;
    assert!(!kept.contains("Scalar[CD[a][phi[]] CD[-a][phi[]]]") && kept.contains("G4[phi[],X[]]"));
    let spelt = run(&format!("vary | {KINETIC}; {horndeski}")).out;
    let rule = KINETIC.replace("X =", "X[] ->");
    assert_eq!(run(&format!("--rule '{rule}' | {kept}")).out, spelt);
}
