//! Each named metric solves its field equations, and has its Petrov type.

use crate::{attempt, holds, petrov, value};

const VACUUM: &str = "R[-a,-b] == 0";
const EINSTEIN: &str = "R[-a,-b] == Lambda g[-a,-b]";
const CHARGED: &str = "R[-a,-b] == 2 F[-a,c] F[-b,-c] - g[-a,-b] F[c,d] F[-c,-d]/2";
const FIELD: &str = "set=F[-a,-b] = CD[-a][A[-b]] - CD[-b][A[-a]]";

/// The name, the type if there is one, an equation, and the values that it needs.
const METRICS: &[(&str, &str, &str, &[&str])] = &[
    ("minkowski", "O", "R[-a,-b,-c,-d] == 0", &[]),
    ("schwarzschild", "D", VACUUM, &[]),
    ("schwarzschild-isotropic", "D", VACUUM, &[]),
    ("eddington-finkelstein", "D", VACUUM, &[]),
    ("painleve-gullstrand", "D", VACUUM, &[]),
    ("kruskal", "D", VACUUM, &[]),
    ("reissner-nordstrom", "D", CHARGED, &[FIELD, "set=A[-a] = {q/r,0,0,0}"]),
    ("schwarzschild-de-sitter", "D", EINSTEIN, &[]),
    ("kerr", "D", VACUUM, &[]),
    (
        "kerr-newman",
        "D",
        CHARGED,
        &[FIELD, "set=A[-b] = q r {-1, 0, 0, a Sin[theta]^2}/(r^2 + a^2 Cos[theta]^2)"],
    ),
    ("kerr-de-sitter", "D", EINSTEIN, &[]),
    ("taub-nut", "D", VACUUM, &[]),
    ("c-metric", "D", VACUUM, &[]),
    (
        "plebanski-demianski",
        "D",
        "R[-a,-b] - Lambda g[-a,-b] == 2 F[-a,c] F[-b,-c] - g[-a,-b] F[c,d] F[-c,-d]/2",
        &[FIELD, "set=A[-a] = e q {1, 0, 0, -p^2}/(p^2 + q^2)"],
    ),
    ("curzon", "I", VACUUM, &[]),
    ("zipoy-voorhees", "I", VACUUM, &[]),
    ("tomimatsu-sato", "I", VACUUM, &[]),
    ("vaidya", "D", "R[-a,-b] == 2 m'[v] CD[-a][v] CD[-b][v]/r^2", &[]),
    ("static-spherical", "D", VACUUM, &["set=A[r] = 1 - 2 m/r", "set=B[r] = 1/A[r]"]),
    ("ellis", "D", "R[-i,-j] == -2 CD[-i][u[]] CD[-j][u[]]", &["set=u[] = ArcTan[r/b]"]),
    ("bertotti-robinson", "O", CHARGED, &[FIELD, "set=A[-a] = {q/r,0,0,0}"]),
    ("de-sitter", "O", EINSTEIN, &[]),
    ("anti-de-sitter", "O", EINSTEIN, &["set=Lambda = -3/l^2"]),
    ("flrw", "O", "EinsteinCD[i,j] CD[-i][t] CD[-j][t] == 3 (a'[t]^2 + k)/a[t]^2", &[]),
    (
        "lemaitre-tolman",
        "D",
        "EinsteinCD[-i,-j] == R[] CD[-i][t] CD[-j][t]",
        &["set=k[r] = 0", "set=Y[t,r] = M[r] (t - T[r])^(2/3)"],
    ),
    ("kasner", "I", VACUUM, &["set=n = 1 + u + u^2, p1 = -u/n, p2 = (1 + u)/n, p3 = u (1 + u)/n"]),
    ("godel", "D", "R[-i,-j] == u[-i] u[-j]/a^2", &["set=u[i] = {1/a,0,0,0}"]),
    ("pp-wave", "N", VACUUM, &["set=H[u,x,y] = h[u] (x^2 - y^2)"]),
    ("btz", "", "R[-a,-b] == -2 g[-a,-b]/l^2", &[]),
    ("tangherlini", "", VACUUM, &[]),
    ("myers-perry", "", VACUUM, &[]),
    ("eguchi-hanson", "", "R[-a,-b,-c,-d] == epsilon[-a,-b,e,f] R[-e,-f,-c,-d]/2", &[]),
];

#[test]
fn each_solves_its_equations_and_has_its_type() {
    let listed =
        invar::run("metrics", None, &invar::Options::new()).unwrap().expression.to_string();
    let names: Vec<_> = METRICS.iter().map(|row| format!("{:?}", row.0)).collect();
    assert_eq!(listed, format!("{{{}}}", names.join(",")));
    for &(name, kind, equation, flags) in METRICS {
        holds(equation, name, flags);
        if flags.contains(&FIELD) {
            holds("CD[a][F[-a,-b]] == 0", name, flags);
        }
        match kind {
            "" => assert!(attempt("petrov", None, name, &[]).is_err(), "{name}"),
            _ => assert_eq!(petrov(name, &[]), kind, "{name}"),
        }
    }
}

#[test]
fn a_printed_line_element_reads_back() {
    for name in ["kerr-newman", "kruskal", "flrw", "lemaitre-tolman", "painleve-gullstrand"] {
        let printed = invar::run("metrics", None, &invar::Options::new().set("name", name))
            .unwrap()
            .expression;
        for format in [invar::Format::Wolfram, invar::Format::Maple, invar::Format::Latex] {
            let scalar = "{R[], KretschmannCD[]}";
            assert_eq!(
                value(scalar, &printed.render(format), &[]),
                value(scalar, name, &[]),
                "{name} in {format:?}"
            );
        }
    }
}

#[test]
fn every_type_is_told_apart() {
    let twist_free = |h: &str| format!("({h}) du^2 - 2 du dr + r^2 (dx^2 + dy^2)/x^3");
    assert_eq!(petrov(&twist_free("3 x/2"), &[]), "III");
    assert_eq!(petrov(&twist_free("3 x/2 + 2 m/r"), &[]), "II");
    assert_eq!(petrov("kasner", &["set=p1 = -1/3, p2 = 2/3, p3 = 2/3"]), "D");
    assert_eq!(petrov("kerr", &["set=m = 0"]), "O");
    assert_eq!(petrov("reissner-nordstrom", &["at=r = q^2/m"]), "O");
    assert_eq!(petrov("dt^2 - t^2 dx^2 - t^4 dy^2 - t^8 dz^2", &[]), "I");
}
