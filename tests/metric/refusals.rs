//! Bad input, and work that swells.

use invar::ErrorKind;

use crate::attempt;

#[test]
fn an_error_names_its_cause() {
    let plane = &["coordinates=x,y"][..];
    for (input, metric, flags, part) in [
        ("R[]", "{{1, 1}, {1, 1}}", plane, "degenerate"),
        ("R[]", "(dx + Sin[x] dy)^2", &[], "degenerate"),
        ("R[]", "{{1, x}, {0, 1}}", plane, "not symmetric"),
        ("R[]", "{{1, 0}, {0, 1}}", &[], "does not show its coordinates"),
        ("R[]", "{{1, 0, 0}, {0, 1, 0}}", plane, "2 by 2"),
        ("R[]", "dx^2 + dy", &[], "not quadratic"),
        ("R[]", "dx^2 + dy^2 + x", &[], "`x` has no differential"),
        ("R[]", "dx^2 + dx dy^2", &[], "not quadratic"),
        ("R[]", "Sqrt[dx^4 + dy^4]", &[], "not quadratic"),
        ("R[]", "dx^2 + dy^2 + dz^2", plane, "`z` is missing from the coordinates"),
        ("R[]", "dx^2 + dy^2", &["coordinates=x,y,z"], "the coordinate `z`"),
        ("R[]", "dx^2 + dy^2", &["coordinates=x,x"], "listed twice"),
        ("R[]", "dx^2", &[], "two coordinates"),
        ("R[]", "-dtau^2 == dx^2 - dt^2", &[], "no name of a metric"),
        ("R[]", "dx^2 + u[] dy^2", &[], "the field `u[]`"),
        ("R[]", "dx^2 + sin[x] dy^2", &[], "write `Sin[x]`"),
        ("R[]", r"-dt^2 + d\vec{x}^2", &[], "differential of a vector"),
        ("R[]", r"\Omega^2 (dx^2 + d\Omega^2)", &[], "may be a sphere"),
        ("R[]", "dx^2 + (dy^2", &[], "at 1:8"),
        ("R[]", "ker", &[], "no metric has the name"),
        ("R[]", "kerr", &["sign=1"], "sign of the determinant is not 1"),
        ("R[]", "kerr", &["dim=5"], "has 4 dimensions"),
        ("R[]", "kerr", &["set=r = 1"], "is a coordinate"),
        ("R[]", "kerr", &["set=a = m, m = a"], "depends on itself"),
        ("R[]", "kerr", &["set=a = 0", "set=a = 1"], "two values"),
        ("R[]", "kerr", &["set=a"], "gives nothing a value"),
        ("R[]", "btz", &["set=l = 0"], "division by zero"),
        ("Box[phi[]]", "kerr", &[], "`phi[]` has no value"),
        ("v[a] R[-a,-b]", "kerr", &[], "`v[a]` has no value"),
        ("v[a]", "kerr", &["set=v[a] = {1, 0}"], "4 components"),
        ("v[a]", "kerr", &["set=v[a] = R[a,b] v[-b]"], "depends on itself"),
        (
            "h[a,b]",
            "dx^2 + dy^2",
            &["tensor=h:symmetric", "set=h[a,b] = {{0, 1}, {0, 0}}"],
            "lacks the symmetry",
        ),
        ("KretschmannCD[]", "schwarzschild", &["at=r = 0"], "division by zero at r = 0"),
        (
            "KretschmannCD[]",
            "kerr",
            &["at=r = 0, theta = Pi/2"],
            "`r^2 + a^2 Cos[theta]^2` vanishes",
        ),
        ("1/R[]", "kerr", &[], "division by zero"),
        ("R[a,b] + R[a,c]", "kerr", &[], "different free indices"),
        ("R[a,b] + R[a,-b]", "kerr", &[], "upper in one term"),
        ("R[a,-a] R[a,b]", "kerr", &[], "3 times"),
        ("epsilon[a,b,c,d]", "btz", &[], "takes 3 indices"),
        ("Integrate[R[], r]", "kerr", &[], "cannot be evaluated"),
        ("Perturbation[R[]]", "kerr", &[], "cannot be evaluated"),
    ] {
        let error = attempt("evaluate", Some(input), metric, flags)
            .expect_err(&format!("{input} on {metric}"));
        assert!(error.to_string().contains(part), "{input} on {metric}: {error}");
    }
}

#[test]
fn what_is_too_large_is_refused() {
    let chain =
        (0..40).map(|n| format!("a{n} = a{0} + f[a{0}]", n + 1)).collect::<Vec<_>>().join(", ");
    for (input, flags) in [
        ("1 + r^40000", &[][..]),
        ("2^(10^30)", &[]),
        ("r^(1/10007)", &[]),
        ("g[a,b] g[c,d] g[e,f] g[h,i] g[j,k] g[l,n] g[o,p] g[q,s] g[u,v]", &[]),
        ("a0", &[&format!("set={chain}")[..]]),
    ] {
        let error = attempt("evaluate", Some(input), "schwarzschild", flags).expect_err(input);
        assert_eq!(error.kind(), ErrorKind::Limit, "{input}: {error}");
    }
}

#[test]
fn long_work_shows_progress_and_can_be_aborted() {
    use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

    struct Impatient(AtomicBool);
    impl invar::unstable::Monitor for Impatient {
        fn aborted(&self) -> bool {
            self.0.load(Relaxed)
        }
        fn progress(&self, _: &str, _: usize, _: usize) {
            self.0.store(true, Relaxed);
        }
    }
    let input = "CD[a][CD[b][R[c,d,e,f]]] CD[-a][CD[-b][R[-c,-d,-e,-f]]]".parse().unwrap();
    let (options, command) = (
        invar::Options::new().set("metric", "tomimatsu-sato"),
        &invar::unstable::commands::EVALUATE,
    );
    let result = invar::unstable::answer(&input, command, &options, &Impatient(false.into()));
    assert_eq!(result.unwrap_err().kind(), ErrorKind::Aborted);
}
