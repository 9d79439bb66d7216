//! The role of each name: what is read in silence, what is in doubt, and how a doubt is settled.

use invar::{Notice, Options};

use crate::latex::assert_quiet;
use crate::*;

fn rows(table: &str) -> impl Iterator<Item = &str> {
    table.lines().map(str::trim).filter(|row| !row.is_empty())
}

/// Runs `command` on a row `TEXT` or `FLAGS # TEXT`.
fn run(command: &str, row: &str) -> Run {
    let (flags, text) = row.split_once(" # ").unwrap_or(("", row));
    let flags = shlex::split(flags).unwrap();
    let arguments: Vec<_> = [command].into_iter().chain(flags.iter().map(String::as_str)).collect();
    invar(&arguments, text)
}

#[track_caller]
fn silent(command: &str, row: &str) -> String {
    let run = run(command, row);
    assert_eq!((run.status, run.err.as_str()), (0, ""), "{row}");
    run.out.trim_end().to_owned()
}

/// Each row has an input in doubt, a part of its notice, and the input with that advice taken.
/// `--strict` refuses the first, and takes the last.
#[track_caller]
fn assert_doubted(command: &str, table: &str) {
    let strict = |row: &str| match row.contains(" # ") {
        true => format!("--strict {row}"),
        false => format!("--strict # {row}"),
    };
    for row in rows(table) {
        let [doubtful, part, settled] = row.split(" => ").collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let (lenient, refused) = (run(command, doubtful), run(command, &strict(doubtful)));
        assert_eq!(
            (lenient.status, refused.status, refused.out.as_str()),
            (0, 1, ""),
            "{row}\n{}",
            lenient.err
        );
        assert!(
            lenient.err.starts_with("notice: ") && lenient.err.contains(part),
            "{row}\n{}",
            lenient.err
        );
        assert_contains(&refused.err, "a strict reading");
        silent(command, &strict(settled));
    }
}

#[test]
fn ordinary_lagrangians_are_varied_in_silence() {
    let table = r"R - 2\Lambda + \alpha R^2
        m^2 \phi^2
        \frac{1}{2\kappa^2} R - \frac12 g^{\mu\nu}\partial_\mu\phi\partial_\nu\phi - V(\phi)
        \frac{1}{16\pi G_N}\left(R + \frac{d(d-1)}{L^2}\right)
        \frac{1}{2\ell_P^{d-1}}\left[R + \frac{\lambda L^2}{2}(R_{abcd}R^{abcd} - 4R_{ab}R^{ab} + R^2)\right]
        \frac{M_P^2}{2}\left(R + \frac{R^2}{6M^2}\right)
        \phi R - \frac{\omega}{\phi}\nabla_\mu\phi\nabla^\mu\phi - U(\phi)
        --tensor H:closed # e^{-2\Phi}\left(R + 4(\nabla\Phi)^2 - \frac{1}{12}H_{\mu\nu\rho}^2\right)
        \sigma R + \frac{1}{m^2}\left(R_{\mu\nu}R^{\mu\nu} - \frac38 R^2\right) - 2\lambda m^2
        \frac12\xi\phi^2 R - \frac{\lambda}{4!}(\phi^2 - v^2)^2 - \lambda\phi^n
        R + \beta R^2\ln(R/\mu^2)
        R + \alpha R^n
        R - \lambda R_c\tanh(R/R_c)
        F(\phi) R - Z(\phi)(\partial\phi)^2 + A(\phi)^4 \rho
        V_0 e^{-\lambda\phi/M_{pl}} + \Lambda^4\left[1 + \cos(\phi/f)\right] + V_{eff}(\phi)
        -\alpha_g C_{\lambda\mu\nu\kappa}C^{\lambda\mu\nu\kappa}
        \vartheta\, {}^*R^{\mu\nu\rho\sigma}R_{\nu\mu\rho\sigma} - \frac{\beta}{2}(\nabla\vartheta)^2
        X := -\frac12 (\nabla\phi)^2; K(\phi,X) + G_4(\phi) R
        c_{13}\nabla_a u_b\nabla^a u^b + c_2(\nabla_a u^a)^2 + \lambda(u^a u_a + 1)
        \frac{1}{g_s^2 \ell_s^8 G_{10}} R + \frac{M_*^2}{G_{d+1}} R + \frac{\zeta(3)}{8}\alpha'^3 R^2
        --field 'A_\mu' # -\frac14 (\partial_\mu A_\nu - \partial_\nu A_\mu)^2 + m_A^2 A_\mu^2 + J^\mu A_\mu
        c[1] R[] + Gamma[d/2] R[]^2 + Log[mu] R[] + f[R[]/M^2] + m^2 phi[]^2
        DefConstantSymbol[theta]; theta R[]";
    rows(table).for_each(|row| drop(silent("vary", row)));
}

#[test]
fn ordinary_formulas_are_read_in_silence() {
    let table = r"G_{MN} = 8\pi G_N T_{MN}
        G_{\mu\nu} + \Lambda_{eff} g_{\mu\nu} = \kappa(\rho_m + p) u_\mu u_\nu
        f'(R) R_{\mu\nu} - \frac12 f(R) g_{\mu\nu} + (g_{\mu\nu}\Box - \nabla_\mu\nabla_\nu) f'(R)
        \nabla_k R_{ij} - \nabla_j R_{ik} + \frac{1}{2(n-1)}(\nabla_j R g_{ik} - \nabla_k R g_{ij})
        \nabla^a (G_{ab} + \Lambda g_{ab}) + \nabla_b (\xi \phi^2)
        R_{mnpq}R^{mnrs}R^{pq}{}_{rs} + R_{pqrs}R^{ptru}R^q{}_t{}^s{}_u
        R_{\mu\nu ab}R^{\mu\nu ab} + F_{MN}^2 + v_a^2
        k^a\nabla_a k^b = \kappa k^b
        C_{abcd}l^a m^b l^c m^d + C_{abcd}\ell^a m^b \bar m^c n^d
        \bar h_{\mu\nu} + \frac12 h^\alpha{}_\alpha g_{\mu\nu}
        (4\pi)^{-d/2} m^{d-4} \mu^{\epsilon} \Gamma(2 - d/2) R^2 + a^n R + \Omega^D R
        \alpha R_{ab} + \beta (R_{ab} - g_{ab} R) + a(R_{ab} + g_{ab})
        \frac{d-2}{d-1} R + \frac{2d}{d(d-1)} R + \frac{d R}{d - 1} + \frac{D}{D-2} R
        {R + 1 \over 2} R + {\left(R + 1\right)}^2
        \phi(\Box - m^2)\phi + \alpha(\Box R) + G(\phi)(\Box\phi)^2
        \Omega^{{d}} R_{abcd}R^{abcd} + \Omega^d v_d
        v^{{a}} v_{{a}}
        R_cd R^cd/d + lambda R/d R + diff
        nabla_a*phi*nabla^a*phi + R_ab R^ab";
    rows(table).for_each(|row| drop(silent("simplify", row)));
}

#[test]
fn labels_are_part_of_a_name() {
    assert_quiet(
        r"M_{Pl}^2 R + M_{P l}^{2} R + M_{\rm Pl}^2 R => 3 M_Pl^2 R[]
        G_N \Lambda_{eff} \rho_m \ell_p^2 m_\phi^2 \alpha_{GB} => G_N Λ_eff ρ_m ℓ_p^2 m_ϕ^2 α_GB
        c_{R^2} + a_{n+1} + M_* + \mathcal{L}_{matter} => c_R2 + a_nplus1 + M_star + ℒ_matter
        T^{eff}_{ab} + T_{ab}^{\text{eff}} + T^\mathrm{eff}_{ab} + T_{\rm eff}{}_{ab} => 4 T_eff[-a,-b]
        \Lambda_{cc} + \Lambda_{QCD} + \rho_{de} + m_{3/2} + r_+ + V_{inf}(\phi) => Λ_cc + Λ_QCD + ρ_de + m_3over2 + r_plus + V_inf[ϕ[]]
        R_{ab}^{} v^{{d}} R_d{}^b => Ric[-a,-b] v[d] Ric[-d,b]
        T^{\phi}_{\mu\nu} + T^{\rm m}_{\mu\nu} => T_ϕ[-μ,-ν] + T_m[-μ,-ν]
        R_{GB} R^{GB} + l_m l^m + A_\mu^2 => Ric[a,b] Ric[-a,-b] + l[a] l[-a] + A[a] A[-a]
        u^\mu u^\mu + \frac{1}{3!} => u[a] u[-a] + 1/6",
        "",
    );
    let planck = silent("vary", r"\frac{M_{Pl}^2}{2} R");
    assert_eq!(planck, silent("vary", "M_Pl^2 RicciScalarCD[]/2"));
    assert_eq!(planck, run("vary", "--input plain # M_Pl^2/2 R").out.trim_end());
}

#[test]
fn a_doubt_names_a_way_to_settle_it() {
    assert_doubted(
        "simplify",
        r"\frac{1}{g_{YM}^2} R => `YM` is part of a name => \frac{1}{g_{\rm YM}^2} R
        g_{YM} \, R => `{}_{YM}` => g{}_{YM} \, R
        \alpha R_{GB}^2 => Gauss-Bonnet => \alpha \underline{R}_{\rm GB}^2
        m_phi^2 + R_ab R^ab => --role m_phi:constant => --role m_phi:constant # m_phi^2 + R_ab R^ab
        \alpha_i R => `i` is indices => \alpha_{\rm i} R
        p_m g_{\mu\nu} => `m` is part of a name => p_{\rm m} g_{\mu\nu}
        f_R R_{ab} => no derivative => --role f_R:field # f_R R_{ab}
        G_{4X} \Box\phi => no derivative => --role G_4X:constant # G_{4X} \Box\phi
        G^t{}_t - G^r{}_r => components => --role t:index --role r:index # G^t{}_t - G^r{}_r
        R_{trtr} => components => R_{srsr}
        T_{00} + R => no component => \mathit{T00} + R
        A_0 A_\mu A^\mu => no component => \mathit{A0} A_\mu A^\mu
        T^{11} R => components => \underline{T}^{11} R
        R a(\Box) R => is a product => R a\,(\Box) R
        F(\Box - m^2)\phi => is a product => F\,(\Box - m^2)\phi
        T_{\mu\nu}[\phi] g^{\mu\nu} => no argument => T_{\mu\nu} g^{\mu\nu}
        p_a p^a - p^2 \, R => no trace => p_a p^a - p_b p^b \, R
        R_{nn} => components => R^n{}_n
        R_{i\bar j} => one manifold => R_{ij}
        [\Pi]^2 - [\Pi^2] => no trace => (\Pi^a{}_a)^2 - \Pi_{ab}\Pi^{ab}
        f(\phi) G => Gauss-Bonnet => f(\phi) \underline{G}
        \dot{u}_a u^a => not a derivative => u^b u^a \nabla_b u_a
        Rc_{ij} => product of letters => R_{ij}
        \operatorname{vol} R => not an operator => \underline{\operatorname{vol}} R
        R + O(\epsilon) => order of magnitude => R + \underline{O}(\epsilon)
        \mathcal{L}_Y g_{ab} => no Lie derivative => \mathcal{L}_{\rm Y} g_{ab}
        u^0 \, R => components => \underline{u}^0 \, R
        T^2{}_2 \, R => no component => T_2^2 \, R
        c_12 \, R => first of these digits => c_{12} \, R
        \nabla_n \Lambda_m => `m` is indices => \nabla_n \Lambda{}_m
        v_s^2 \, R => part of a name => v_{\rm s}^2 \, R
        T^m_{\mu\nu} => part of a name => T^{\rm m}_{\mu\nu}
        L^d (R_{abcd}R^{abcd} + R^2) => `d` is an index => L^{{d}} (R_{abcd}R^{abcd} + R^2)
        H^2_{\mu\nu} R^{\mu\nu} => leaves no index => H_{\mu\alpha\beta} H_\nu{}^{\alpha\beta} R^{\mu\nu}
        A^I{}_\mu A^{I\mu} => colour => --role I:index # A^I{}_\mu A^{I\mu}
        R_{\mu i \nu j} u^\mu u^\nu => of space => R_{kilj} u^k u^l
        f(\Box\phi)^2 => is a product => f\!(\Box\phi)^2
        G(\Box\phi) => is a product => --role G:function # G(\Box\phi)
        D^2\phi => not a derivative => \underline{D}^2\phi
        R \log\Box R => not of the operator => R \log(\Box R)
        {}^*R_{abcd} => first two indices => R^*_{abcd}
        F^*_{ab} => conjugate => {}^*F_{ab}
        \sqrt{-\gamma} R => no determinant => \sqrt{-\underline{\gamma}} R
        R {-2\Lambda} => do not print => R - 2\Lambda
        K_{ij}K^{ij} - K^2 => no trace => K_{ij}K^{ij} - (K^i{}_i)^2
        \nabla_a (\chi R) => `X(x)` => \nabla_a (\chi(x) R)
        phi R[] + phi[] => beside the field => --role phi:field # phi R[] + V[phi]
        w[p] CD[-p][R[-p,-q]] => is a function => DefScalarFunction[w]; w[p] CD[-p][R[-p,-q]]
        f[-x] R[] => is a tensor => --tensor f:general # f[-x] R[]
        --modulo divergences # \theta \Box R => held constant => --modulo divergences # \theta(x) \Box R",
    );
}

#[test]
fn a_variation_tells_what_it_assumes() {
    assert_doubted(
        "vary",
        r"\vartheta \epsilon^{cdef} R^a{}_{bef} R^b{}_{acd} => `ϑ(x)` => \vartheta(x) \epsilon^{cdef} R^a{}_{bef} R^b{}_{acd}
        f(\chi) R => --role χ:constant => --role χ:constant # f(\chi) R
        e^{2\sigma} R => `σ` is held constant => e^{2\sigma(x)} R
        f(G) + \frac{R}{2} => `G` is held constant => f(\underline{G}) + \frac{R}{2}
        R + \mathcal{L}_m => held constant => R + \mathcal{L}_m(x)
        Exp[-2 phi] R[] => `phi[]` => --role phi:field # Exp[-2 phi] R[]
        f[y] R[] => DefConstantSymbol => DefConstantSymbol[y]; f[y] R[]
        --field '\phi' # P(\phi,X) => `X` is held constant => --field '\phi' # X := (\nabla\phi)^2; P(\phi,X)
        --field '\phi' # X - V(\phi) => `X` is held constant => --field '\phi' --role X:field # X - V(\phi)
        --field '\varphi' # \phi R => `φ` does not occur => --field '\phi' # \phi R
        \sqrt{-g} R + \lambda(\sqrt{-g} - 1) => lack the measure => \sqrt{-g} R + \lambda\sqrt{-g}
        16\pi G\, S = \int d^4x \sqrt{-g} R => last side => S = \int d^4x \sqrt{-g} R
        F_{ab} F^{ab} => --tensor F:antisymmetric => --tensor F:antisymmetric # F_{ab} F^{ab}
        F[a,b] F[-a,-b] => F:general => --tensor F:general # F[a,b] F[-a,-b]
        --field h_ab # h_ab R^ab => h:symmetric => --field h_ab --tensor h:symmetric # h_ab R^ab
        --field A_a --tensor F:closed # F_{ab}^2 + A_a^2 => `F` is held fixed => --field A_a # F_{ab} := 2\partial_{[a} A_{b]}; F_{ab}^2 + A_a^2
        Z[A,-mu] Z[A,mu] => colour => Z[a,-b] Z[a,b]",
    );
    assert_eq!(
        silent("vary", "--role phi:field # Exp[-2 phi] R[]"),
        silent("vary", "Exp[-2 phi[]] R[]")
    );
    assert_eq!(
        silent("vary", r"--field '\phi' # f(\Box\phi)"),
        silent("vary", "--field ϕ[] # f[Box[ϕ[]]]")
    );
}

#[test]
fn unknown_syntax_is_no_product() {
    let table = r"R f(\Box) R => function of an operator
        (D\phi)^2 => other connection
        \mathrm{d}\phi => differential
        \frac{d}{dt} \phi => may be a derivative
        \frac{d}{d\phi} V(2\phi) => may be a derivative
        dV/d\phi => may be a derivative
        dV/dphi + R_ab R^ab => may be a derivative
        \pounds_{\xi_1} g_{ab} => Lie derivative
        R + \mathcal{O}(R^3) => order of magnitude
        R_ab R^ab + div v => operator
        R_ab R^ab + del_a v^a => derivative
        R + (\text{perms}) => not written
        w^p \nabla_p R_{pq} => three times
        \Omega^d R_{abcd}R^{abcd} => `^{{d}}`
        \phi^* \phi => conjugate
        \partial_a A_b + \partial_b A_a => partial derivative
        \partial_a B_{bc} + \partial_b B_{ca} + \partial_c B_{ab} => partial derivative
        \partial_a (\partial_b A_c - \partial_c A_b) => partial derivative
        \partial_{[a} R_{b]c} => partial derivative
        \partial_a \sqrt{-g} => partial derivative
        R^{ab} \partial_a A_b => partial derivative";
    for (text, cause) in rows(table).map(|row| row.split_once(" => ").unwrap()) {
        assert_contains(&refusal(text), cause);
    }
}

#[test]
fn stars_curls_and_quotients_are_read() {
    assert_quiet(
        r"{}^*R_{pqrs} R^{pqrs} => R[a,b,c,d] R[-a,-b,e,f] epsilong[-c,-d,-e,-f]/2
        R^{*}_{abcd} => R[-a,-b,e,f] epsilong[-c,-d,-e,-f]/2
        {}^*R^*_{abcd} R^{abcd} => -R[a,b,c,d]^2 + 4 Ric[a,b]^2 - R[]^2
        {}^\ast C_{abcd} - C^\ast_{abcd} => 0
        F_{ab}{}^*F^{ab} + F_{ab}\,^{*}\!F^{ab} + F_{ab} (\star F)^{ab} + F_{ab} {^*F}^{ab} => 2 epsilong[a,b,c,d] F[-a,-b] F[-c,-d]
        ({}^*F_{ab})^2 => -F[a,b] F[-a,-b]
        \partial_a A_b - \partial_b A_a + 2 A_{[b,a]} => 2 CD[-a][A[-b]] - 2 CD[-b][A[-a]]
        \epsilon^{abcd} \partial_a A_b \partial_c A_d => epsilong[a,b,c,d] CD[-a][A[-b]] CD[-c][A[-d]]
        F^{ab} \partial_a A_b => F[a,b] CD[-a][A[-b]]
        \partial_a F_{bc} + \partial_b F_{ca} + \partial_c F_{ab} => CD[-a][F[-b,-c]] + CD[-b][F[-c,-a]] + CD[-c][F[-a,-b]]
        \frac{d}{dR} f(R) + \frac{d^2 f(R)}{dR^2} => f'[R[]] + f''[R[]]
        \frac{\partial^2 G(\phi, X)}{\partial\phi \partial X} => Derivative[1,1][G][ϕ[], X]",
        "--tensor F:antisymmetric",
    );
    assert_eq!(
        silent("simplify", r"B_{ab} := \partial_a A_b - \partial_b A_a; \partial_{[a} B_{bc]}"),
        "0"
    );
}

#[test]
fn plain_text_has_stars_and_options_follow_it() {
    assert_quiet(
        r"R**2 - 4*R_{pq}*R^{pq} + \alpha R**2 => (1 + α) R[]^2 - 4 Ric[a,b] Ric[-a,-b]
        Box*R + (Box - m**2)*phi + R_pq*R^pq => Box[R[]] + Box[phi[]] - m^2 phi[] + Ric[a,b] Ric[-a,-b]",
        "",
    );
    assert_eq!(silent("vary", "--field A_a # A_{a} A^{a}"), "2 A[a]");
    assert_eq!(silent("vary", "--field A^a # A[a] A[-a]"), "2 A[-a]");
    for text in ["R_{ab}R^{ab} + R^2", "RicciCD[a,b]^2 + RicciScalarCD[]^2"] {
        let result = silent("simplify", &format!("--given 'R = 0' # {text}"));
        assert_eq!(result, "Scalar[RicciCD[a,b] RicciCD[-a,-b]]");
    }
    assert_eq!(silent("simplify", r"--given 'Box phi = 0' # \Box\phi"), "0");
}

#[test]
fn indices_that_look_like_labels_read_back() {
    for text in "v[-A]|M[-p]|G[-N]|T[-G,-B]|RicciCD[-G,-B]|V[-ϕ]|T[e,f,f1,-a]|Ω[d] v[-d]|T00 + m_ϕ + c_12|O[y] + div[y]|ϕ[a] v[-b]".split('|') {
        let latex = answer(text, "--format latex");
        assert_eq!(answer(&latex, ""), answer(text, ""), "{latex}");
    }
}

/// Any letter is a tensor with any other as its index, at either height.
#[test]
fn every_short_tensor_reads_back() {
    let names = "v M L G Λ λ f V T ϕ Ω H h".split(' ');
    for (name, index) in
        names.flat_map(|n| "a c d m n p s t A N R μ γ ϕ".split(' ').map(move |i| (n, i)))
    {
        for text in [
            format!("{name}[-{index}]"),
            format!("{name}[{index}] u[-{index}]"),
            format!("CD[-b][{name}[{index}]] u[-{index}] w[b]"),
        ] {
            let tensor: invar::Expression = text.parse().unwrap();
            let latex = tensor.render(invar::Format::Latex);
            let read = latex.parse::<invar::Expression>().map(|read| read.to_string());
            let sorted = |text: &str| {
                text.split(' ').map(str::to_owned).collect::<std::collections::BTreeSet<_>>()
            };
            assert_eq!(read.as_deref().map(sorted).ok(), Some(sorted(&text)), "{latex}");
        }
    }
}

#[test]
fn names_are_listed_with_their_evidence() {
    let rows = |text: &str| {
        let listing = silent("read", &format!("--names --role k:constant # {text}"));
        listing
            .lines()
            .skip(1)
            .map(|row| row.split_whitespace().collect::<Vec<_>>().join(" "))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        rows("k f[x] CD[-a][v[a]] PD[-b][phi[]]"),
        [
            "k constant declared",
            "f function nothing shows its arguments to be indices",
            "x constant by default",
            "CD operator the covariant derivative",
            "a index it fills a slot",
            "v tensor it shares an index with a tensor",
            "PD operator its name or its brackets are an operator's",
            "b index it fills a slot",
            "phi field its brackets hold no index",
        ]
    );
    assert_eq!(
        rows(r"\Lambda \Box X"),
        [
            "Λ constant its usual meaning",
            "CD operator the covariant derivative",
            "X field it is differentiated, or has the argument (x)"
        ]
    );
}

#[test]
fn strict_covers_every_command_and_what_follows_a_doubt() {
    let lines = run("simplify", "--strict # \\alpha R; S_{ab}; \\beta R");
    assert_eq!((lines.status, lines.out.lines().count()), (1, 2));
    let defined = run("simplify", r"--strict # A := \alpha K; A; A^2");
    assert_eq!((defined.status, defined.out.as_str()), (1, ""));
    assert_eq!(run("simplify", "--strict # R[]\n + R[]^2").status, 1);
    let late = run("simplify", r"--strict # 2 A; \beta R; A := \alpha K");
    assert_eq!((late.status, late.out.as_str()), (1, ""));
    assert_eq!(run("read", "--strict # f[-x]").status, 1);
    for listing in [&["basis", "2"][..], &["basis", "--order", "2"]] {
        let status = |flags: &[&str]| {
            invar(&[listing, &["--given", r"R = \alpha K"], flags].concat(), "").err
        };
        assert_contains(&status(&["--strict"]), "a strict reading");
    }
    for flags in
        ["--role x", "--role x:tensor", "--role x:field --role x:constant", "--role 1:field"]
    {
        assert_eq!(simplify("1", flags).status, 2, "{flags}");
    }
}

#[test]
fn the_library_tells_what_a_variation_assumes() {
    let lagrangian = "Exp[-2 phi] R[] + F[a,b] F[-a,-b]".parse().unwrap();
    let result = invar::vary(&lagrangian, None, &Options::new()).unwrap();
    assert_eq!(result.notices, [Notice::Assumed]);
    assert_contains(&result.remarks[0], "`phi` is held constant");
    assert_contains(&result.remarks[0], "`F` has no symmetry");
    assert!(invar::vary(&lagrangian, None, &Options::new().strict(true)).is_err());
}
