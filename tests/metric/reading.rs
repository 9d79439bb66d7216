//! One metric, as papers and programs write it.

use crate::{holds, noticed, value};

#[test]
fn schwarzschild_in_every_notation() {
    for text in [
        "-(1 - 2 m/r) dt^2 + dr^2/(1 - 2 m/r) + r^2 (dtheta^2 + Sin[theta]^2 dphi^2)",
        "ds^2 = (1 - 2 m/r) Dt[t]^2 - Dt[r]^2/(1 - 2 m/r) - r^2 dOmega^2",
        "f[r_] := 1 - 2 m/r; ds2 = -f[r] dt^2 + dr^2/f[r] + r^2 dΩ^2",
        "ds^2 = -f dt^2 + dr^2/f + r^2 dOmega^2; f = 1 - 2 m/r",
        "coordinates = {t, r, x, y}; DiagonalMatrix[{2 m/r - 1, r/(r - 2 m), r^2/(1 - x^2), r^2 (1 - x^2)}]",
        "f := r -> 1 - 2*m/r: ds2 := -f(r)*dt^2 + dr^2/f(r) + r^2*(dtheta^2 + sin(theta)^2*dphi^2);",
        "-(1 - 2*m/r)*d_(t)^2 + d_(r)^2/(1 - 2*m/r) + r^2*(d_(theta)^2 + sin(theta)^2*d_(phi)^2)",
        r"ds^2 = -\left(1 - \frac{2m}{r}\right) dt^2 + \left(1 - \frac{2m}{r}\right)^{-1} dr^2 + r^2 d\Omega^2",
        r"{\rm d}s^2 = g_{\mu\nu} dx^\mu dx^\nu = -(1 - r_s/r) \mathrm{d}v^2 + 2 \mathrm{d}v \mathrm{d}r + r^2 d\Omega_{(2)}^2, \quad r_s = 2m",
        r"\begin{align} ds^2 &= -f\,dt^2 + \frac{dr^2}{f} \nonumber \\ &\quad + r^2 d\Omega^2, \\
          f(r) &= 1 - \frac{2m}{r}, \qquad d\Omega^2 = d\vartheta^2 + \sin^2\vartheta\, d\varphi^2. \end{align}",
        r"ds^2 = -\frac{\Delta}{\rho^2} dt^2 + \frac{\rho^2}{\Delta} dr^2 + \rho^2 [d\theta^2 + \sin^2\theta d\phi^2],
          \quad \rho^2 \equiv r^2, \quad \Delta := r(r - 2m)",
        r"ds^2 = -e^{2\nu(r)} dt^2 + e^{-2\nu} dr^2 + r^2 d\Omega^2, \quad \nu(r) = \tfrac12 \ln(1 - 2m/r)",
        r"-dt^2 + \left(dr + \sqrt{\frac{2m}{r}}\,dt\right)^2 + r^2 d\Omega^2",
        "ds² = −(1 − 2 m/r) dt² + dr²/(1 − 2 m/r) + r² (dθ² + sin²θ dφ²)",
        "ds^2 = -(1 - 2m/r) dt^2 + dr^2/(1 - 2m/r) + r^2 (dtheta^2 + sin^2(theta) dphi^2)",
        r"c^2 d\tau^2 = (1 - 2m/r) c^2 dt^2 - \frac{dr^2}{1 - 2m/r} - r^2 d\Omega^2",
        "Schwarzschild",
    ] {
        assert_eq!(value("KretschmannCD[]", text, &[]), "48 m^2/r^6", "{text}");
    }
}

#[test]
fn matrices_and_functions() {
    for text in [
        "{{-1, 0}, {0, a[t]^2}}",
        "g := Matrix([[-1, 0], [0, a(t)^2]]);",
        r"g_{\mu\nu} = \begin{pmatrix} -1 & 0 \\ 0 & a^2(t) \end{pmatrix}",
        r"\left(\begin{array}{cc} -1 & 0 \\[2pt] 0 & a(t)^2 \\ \end{array}\right)",
        r"g_{ab} = a^2(t)\, \mathrm{diag}(-1/a^2, 1)",
        "-dt^2 + a^2(t) dx^2",
    ] {
        holds("R[] == 2 a''[t]/a[t]", text, &["coordinates=t,x"]);
    }
    // In a metric no letter is curvature, and `e^2` is a charge.
    assert_eq!(value("R[]", r"-dt^2 + R^2(t) d\phi^2", &["set=R(t) = e^{Ht}"]), "2 H^2");
    assert_eq!(value("R[]", r"e^2 d\Omega_3^2", &[]), "6/e^2");
    assert_eq!(value("R[]", "dOmega^2", &["coordinates=p,q,u,v"]), "12");
    assert_eq!(value("R[]", "delta^2 (dx^2 + dy^2)/y^2", &[]), "-2/delta^2");
}

#[test]
fn a_name_means_the_same_in_every_text() {
    let metric = r"ds^2 = d\theta^2 + \alpha_1 \theta^4 d\varphi^2";
    assert_eq!(
        value("g[-a,-b]", metric, &["coordinates=phi,theta", "set=alpha_1 = 2", "at=theta = 3"]),
        "{{φ,φ} -> 162,{θ,θ} -> 1}"
    );
    assert_eq!(
        value(r"\Box\phi", "kerr", &["set=phi[] = Cos[theta]", r"at=\theta = \pi/3, a = 0"]),
        "-1/r^2"
    );
    holds(
        r"\nabla^a F_{ab} = 0",
        "schwarzschild",
        &[r"set=F_{ab} = \nabla_a A_b - \nabla_b A_a", r"set=A_a = \{q/r, 0, 0, 0\}"],
    );
}

#[test]
fn no_guess_is_silent() {
    let kerr_like = "-dt^2 + r dt dphi + dr^2 + dphi^2";
    for (input, metric, flags, part) in [
        ("R[]", r"-du\,dv + (1 + h(u - v)) dx^2", &[][..], "`h(...)` is a product"),
        ("R[]", "-du dv + (1 + h(u - v)) dx^2", &[], "`h(...)` is a product"),
        ("R[]", r"dx^2 + \sin\omega x\, dy^2", &[], "this is `Sin[ω]`"),
        ("R[]", r"dx^2 + x/2a\, dy^2", &[], "only the first factor"),
        ("R[]", "dr^2 + r^2 Sin[theta]^2 dphi^2", &[], "`theta` is a parameter"),
        ("R[]", r"-dt^2 + t^2 d\Sigma_k^2", &[], "is one coordinate"),
        ("R[]", r"\[ dx^2 + f^2 dy^2 \] where $f = x^2$.", &[], "text outside the formulas"),
        ("v[a] v[-a]", kerr_like, &["set=v[a] = {1, 0, 0}"], "in the order t,phi,r"),
        ("epsilon[-a,-b]", "dx^2 + (1 - x) dy^2", &[], "taken as negative"),
        ("g[-t,-t]", "kerr", &[], "name no component"),
        ("Box[chi]", "flrw", &[], "taken as constants"),
        ("R[]", "kerr", &["set=M = 1"], "nothing has this name: `M`"),
    ] {
        let remarks = noticed(input, metric, flags).1;
        assert!(remarks.contains(part), "{metric}: {remarks}");
    }
    assert_eq!(noticed("R[]", r"\[ dx^2 + f^2 dy^2 \] where $f = x^2$.", &[]).0, "-4/x^2");
}
