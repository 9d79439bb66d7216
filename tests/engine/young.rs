//! Tensors with the symmetry of a Young tableau.

use invar::{Level, Listing, Options, TensorKind};

use crate::judge::{Field, Symmetry};
use crate::support::{read, simplified};
use crate::trial::{FIELDS, OUTPUTS, Trial, answer, assert_judged, seeds};

/// Each kind, its rank, and a tensor of that kind that the judge can make from others.
const KINDS: [(&str, usize, &str); 6] = [
    ("young[2,1]", 3, "Any[a,b,c] + Any[c,b,a] - Any[b,a,c] - Any[c,a,b]"),
    ("young[{2,1},{3}]", 3, "Any[a,b,c] + Any[b,a,c] - Any[a,c,b] - Any[c,a,b]"),
    ("riemann-cyclic", 4, "2 Q[a,b,c,d] + Q[a,c,b,d] - Q[a,d,b,c]"),
    ("weyl", 4, "chi[] WeylCD[a,b,c,d]"),
    ("young[3,1]", 4, "A[a] S[b,c,d] - A[b] S[a,c,d]"),
    ("young[2,1,1]", 4, "CD[d][H[a,b,c]]"),
];

fn with_kind(options: Options, kind: &str) -> Options {
    options.set("tensor", &format!("Yg:{kind}"))
}

#[test]
fn a_result_keeps_its_value() {
    let mut judged = 0;
    for (seed, (kind, rank, value)) in seeds(48).zip(KINDS.into_iter().cycle()) {
        let mut trial = Trial::new(seed, &[4, 0, 3, 4, 0]);
        trial.size = 10;
        let spacetime = trial.spacetime(2).define("Yg", value);
        let own = Field { head: "Yg", rank, symmetry: Symmetry::NONE, upper: &[] };
        for free in [0, 1, 2, 3] {
            let mut fields = trial.fields(&[own, FIELDS[2], FIELDS[6]], 1);
            fields.push(own);
            let order = trial.rng.usize(..=2);
            let Some(text) = trial.term(order, &fields, free).map(|term| term.to_string()) else {
                continue;
            };
            let output = trial.choose(&OUTPUTS);
            let options = with_kind(trial.options.clone(), kind).output(output);
            let (result, notices) = answer(&text, &options);
            let case = format!("{text} of kind {kind} became {result}, {trial}");
            assert!(
                spacetime.value(&trial.unlabelled(&result)) == spacetime.value(&text),
                "{case}"
            );
            assert!(answer(&result, &options).0 == result || !notices.is_empty(), "{case}");
            judged += usize::from(result != "0");
        }
    }
    assert_judged(judged, 30);
}

fn count(kind: &str, dimension: &str, product: &str, free: usize) -> usize {
    let listing = Listing::order(0).free(free).with(read(product));
    let options = with_kind(Options::new().dimension(read(dimension)), kind);
    invar::basis_of_order(&listing, &options).unwrap().expressions.len()
}

#[test]
fn the_invariants_are_those_of_riemann_and_of_weyl() {
    for (kind, dimension, counts) in [
        ("riemann-cyclic", "d", [1, 3, 8]),
        ("young[2,2]", "4", [1, 3, 6]),
        ("riemann-cyclic", "3", [1, 2, 3]),
        ("weyl", "d", [0, 1, 2]),
        ("trace-free-young[2,2]", "4", [0, 1, 1]),
        ("weyl", "3", [0, 0, 0]),
    ] {
        let found =
            [1, 2, 3].map(|degree| count(kind, dimension, &format!("Yg[a,b,c,d]^{degree}"), 0));
        assert_eq!(found, counts, "{kind} in {dimension} dimensions");
    }
}

/// A trace-free tensor has as many independent orders of its indices as its shape has standard tableaux.
#[test]
fn the_orders_of_the_indices_follow_the_hook_formula() {
    for (shape, rank, orders) in [
        ("2,1", 3, 2),
        ("3,1", 4, 3),
        ("2,1,1", 4, 3),
        ("3,2", 5, 5),
        ("3,1,1", 5, 6),
        ("2,2,2", 6, 5),
        ("3,2,1", 6, 16),
    ] {
        let tensor = format!("Yg[{}]", ["a", "b", "c", "d", "e", "f"][..rank].join(","));
        assert_eq!(
            count(&format!("trace-free-young[{shape}]"), "n", &tensor, rank),
            orders,
            "{shape}"
        );
    }
}

#[test]
fn a_variation_is_projected_on_the_tableau() {
    for (kind, rank, _) in KINDS.into_iter().filter(|(kind, ..)| *kind != "weyl") {
        let [upper, lower] =
            [["a", "b", "c", "d"], ["-a", "-b", "-c", "-d"]].map(|own| own[..rank].join(","));
        let options = with_kind(Options::new().dimension(read("n")), kind)
            .set("tensor", &format!("Z:{kind}"));
        let varied = format!("VarL[Yg[{lower}]][Yg[{lower}] Any[{upper}]]");
        assert_eq!(
            simplified(&format!("Z[{lower}] ({varied} - Any[{upper}])"), &options),
            "0",
            "{kind}"
        );
        let overfull = if kind == "young[2,1,1]" { "a,b,c,d" } else { "a,b,c" };
        assert_eq!(simplified(&format!("Antisymmetrize[{varied}, {{{overfull}}}]"), &options), "0");
    }
    let weyl = with_kind(Options::new(), "weyl");
    for text in ["VarL[Yg[a,b,c,d]][Yg[a,b,c,d]^2]", "VarL[g[a,b]][Yg[a,b,c,d]^2]"] {
        assert!(invar::simplify(&read(text), &weyl).is_err(), "{text}");
    }
}

const CYCLIC: &str = "K[a,b,c,d] + K[a,c,d,b] + K[a,d,b,c]";

#[test]
fn each_way_to_declare_one_gives_the_cyclic_identity() {
    let vanishes = |text: String, options: &Options| simplified(&text, options) == "0";
    let defined = |symmetry| format!("DefTensor[K[-a,-b,-c,-d], M, {symmetry}]; {CYCLIC}");
    for (symmetry, is_cyclic) in [
        ("YoungSymmetric[{{-a,-c},{-b,-d}}]", true),
        ("TraceFreeYoungSymmetric[{{1,3},{2,4}}]", true),
        ("RiemannCyclicSymmetric[{1,2,3,4}]", true),
        ("WeylSymmetric[{-a,-b,-c,-d}]", true),
        ("YoungSymmetric[{{2,4},{3}}]", true),
        ("RiemannSymmetric[{1,2,3,4}]", false),
        ("TableauSymmetric[{{1,3},{2,4}}]", false),
    ] {
        assert_eq!(vanishes(defined(symmetry), &Options::new()), is_cyclic, "{symmetry}");
    }
    let named = [TensorKind::RiemannCyclic, TensorKind::Weyl];
    let tableau = Options::new().set("tensor", "K:young[{1,3},{2,4}]");
    for options in named.map(|kind| Options::new().tensor("K", kind)).into_iter().chain([tableau]) {
        assert!(vanishes(CYCLIC.into(), &options));
        assert!(vanishes(defined("RiemannSymmetric[{1,2,3,4}]"), &options));
        assert!(!vanishes(CYCLIC.into(), &options.clone().level(Level::Permutation)));
        assert!(invar::simplify(&read(&defined("Symmetric[{1,2}]")), &options).is_err());
        assert!(invar::simplify(&read("K[a,b,c]"), &options).is_err());
    }
    for (property, sum) in [
        (
            "K_{a b c e}::TableauSymmetry(shape={2,2}, indices={0,2,1,3})",
            "K_{a b c e} + K_{a c e b} + K_{a e b c}",
        ),
        (
            "K_{a b c}::TableauSymmetry(shape={2,1}, indices={0,2,1}). K_{a b c}::Traceless",
            "K_{a b b}",
        ),
        (
            "K_{a b c}::Traceless. K_{a b c}::TableauSymmetry(shape={2,1}, indices={0,2,1})",
            "K_{a b b}",
        ),
        (
            "K_{a b c e}::TableauSymmetry(shape={2}, indices={0,1}, shape={1,1}, indices={2,3})",
            "K_{a b c e} + K_{b a e c}",
        ),
        ("K_{a b c}::DAntiSymmetric", "K_{a b c} + K_{b c a} - K_{c b a}"),
        (
            "R_{a b c d}::RiemannTensor. K_{a b c d}::RiemannTensor",
            "K_{a b c d} K_{a b c d} - 2 K_{a b c d} K_{a c b d}",
        ),
        ("W_{a b c d}::WeylTensor. K_{a b c d}::WeylTensor", "K_{a b a d}"),
    ] {
        assert!(vanishes(format!("{property}. y := {sum};"), &Options::new()), "{property}");
    }
}

#[test]
fn what_is_no_tableau_is_refused() {
    for kind in [
        "young",
        "young[]",
        "young[1,2]",
        "young[0]",
        "young[{1,2},{2}]",
        "young[{1,4},{2}]",
        "young[7,7]",
        "young[99999999999999999999]",
    ] {
        assert!(kind.parse::<TensorKind>().is_err(), "{kind}");
    }
}
