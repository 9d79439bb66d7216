//! Lie derivatives and variations in LaTeX, Cadabra's notation and plain text.

use crate::rules::{check_refused, check_same, run};

#[test]
fn a_lie_derivative_is_read_where_its_letter_is_a_vector() {
    check_same(
        r"\mathcal{L}_\xi g_{ab} => CD[-a][ξ[-b]] + CD[-b][ξ[-a]]
        \pounds_{v} g^{ab} => -CD[a][v[b]] - CD[b][v[a]]
        £_v R => v[a] CD[-a][RicciScalarCD[]]
        {\cal L}_{\vec u}^2 \phi => LieD[u[a]][LieD[u[b]][ϕ[]]]
        [\mathcal{L}_u, \mathcal{L}_v] \phi => (u[a] CD[-a][v[b]] - v[a] CD[-a][u[b]]) CD[-b][ϕ[]]
        (\mathcal{L}_u \mathcal{L}_v - \mathcal{L}_v \mathcal{L}_u) \phi => [\pounds_u, \pounds_v] \phi
        {a,b}::Indices. y := \mathcal{L}_{\xi}{A_{a}}; => LieD[ξ[b]][A[-a]]
        X^a\, \mathcal{L}_X A_a => X[a] LieD[X[b]][A[-a]] => a Lie derivative along `X`
        \mathcal{L}_k g_{ab} => \pounds_k g_{ab} => a Lie derivative along `k`
        \mathcal{L}_X g_{ab} => ℒ_X g[-a,-b] => no Lie derivative
        \mathcal{L}_m R => ℒ_m RicciScalarCD[]",
    );
}

#[test]
fn delta_varies_the_next_factor() {
    check_same(
        r"\delta R + R^{ab}\,\delta g_{ab} - \nabla^a\nabla^b \delta g_{ab} + g^{ab}\Box\,\delta g_{ab} => 0
        \delta g^{ab} R_{ab} => -h[LI[1],a,b] RicciCD[-a,-b]
        \delta^c_a \delta^2 g_{cb} => h[LI[2],-a,-b]
        g_{ab} + \delta g_{ab} => g[-a,-b] + h[LI[1],-a,-b]
        R_{ab} + \delta g_{ab} => RicciCD[-a,-b] + h[LI[1],-a,-b] => other terms have none
        --role δ:constant | \alpha R + \delta R^2 => α RicciScalarCD[] + δ RicciScalarCD[]^2
        \delta(\sqrt{-g}) - \frac12 \sqrt{-g}\, g^{ab} \delta g_{ab} => 0
        δ R_ab - δ R_ba => 0
        \delta u^a + \delta\phi\, u^a => δu[LI[1],a] + δϕ[LI[1]] u[a]
        \delta(u^a u_a) - 2 u_a \delta u^a - u^a u^b \delta g_{ab} => 0
        X := \phi^2, \quad \delta X => 2 ϕ[] δϕ[LI[1]] => is varied too
        \delta R^2 - 2 R\, \delta R => 0 => the whole power
        R \delta => δ RicciScalarCD[]
        \underline{\delta} R => δ RicciScalarCD[]",
    );
    check_refused(
        r"\frac{\delta R}{\delta g_{ab}} => functional derivative
        \alpha R + \delta R_{ab} R^{ab} => a variation or a constant
        vary | R + \delta R_{ab} R^{ab} => a variation or a constant
        \delta\Lambda R => variation of a constant
        \delta \int d^4x \sqrt{-g} R => variation of an integral
        \delta_\xi g_{ab} => may be a variation
        \pounds g_{ab} => does not show its vector",
    );
}

#[test]
fn perturbations_are_written_so_that_they_read_back() {
    let text =
        "h[LI[2],-a,-b] + h[LI[1],-a,c] h[LI[1],-b,-c] δφ[LI[1]]^2 + CD[-a][CD[-b][dphi[LI[2]]]]";
    for format in ["latex", "maple"] {
        let written = run(&format!("--format {format} | {text}")).out;
        assert_eq!(run(&written).out, run(text).out, "{written}");
    }
}
