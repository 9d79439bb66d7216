//! Seeded metrics, with dimensions, signatures, signs and kinds of function varied together.

use fastrand::Rng;
use invar::unstable::{Expr, parse};
use itertools::{Itertools, iproduct};

use crate::judge::{COORDINATES, Judge};
use crate::{holds, noticed, petrov, value};

/// Each is positive at the judge's point. Those of one row depend on one another.
const FUNCTIONS: [&[&str]; 8] = [
    &["1 + x^2", "x y", "y/(a + x)", "x + b y", "1/x"],
    &["Sin[x]", "Sin[2 x]", "2 + Cos[x]", "Tan[x]", "1 + Sin[x]", "Cos[x/2]"],
    &["Sin[x + y]", "Cos[y]", "Sin[x]^2", "x"],
    &["Cosh[x]", "Sinh[2 x]", "E^x", "Tanh[y]", "E^(x/2 - y)"],
    &["Sqrt[x]", "x^(1/3)", "Sqrt[2 a/x]", "Sqrt[6 x y]", "1 + Sqrt[x]"],
    &["x^a", "x^(2 a - 1)", "(x y)^b", "y^x", "2^x"],
    &["Log[2 + x]", "Sqrt[x^2 + y^2]", "E^(1/x)", "ArcTan[y]", "Log[4 y]"],
    &["f[x]", "f[x y]", "E^f[y]", "Sqrt[f[x]]", "Derivative[1][f][y]^2"],
];

/// The free indices of each first stand in alphabetical order.
const EXPRESSIONS: [&str; 12] = [
    "RiemannCD[a,-b,-c,-d]",
    "RicciScalarCD[]",
    "EinsteinCD[a,b] + a TFRicciCD[b,a] + v[a] v[b]",
    "RiemannCD[a,b,c,d] RiemannCD[-a,-b,-c,-d]",
    "CD[-a][RicciCD[b,-c]]",
    "CD[a][CD[-b][v[c]]] v[-c]",
    "RicciCD[a,c] RiemannCD[-c,-b,d,e] CD[-d][v[-e]]",
    "CD[a][f[x] v[c] v[-c]] + CD[a][y]",
    "CD[c][CD[-c][v[-a] x]]",
    "CD[-a][RicciScalarCD[]^2]",
    "SchoutenCD[-a,b]",
    "WeylCD[a,-b,c,-d]",
];

struct Sample {
    matrix: Vec<String>,
    vector: Vec<String>,
    coordinates: String,
}

impl Sample {
    fn new(rng: &mut Rng, dimension: usize, functions: &[&str]) -> Self {
        let mut function = |share: f64| match rng.f64() < share {
            true => format!("({})", rng.choice(functions).unwrap()),
            false => "1".into(),
        };
        let mut matrix = vec!["0".to_owned(); dimension * dimension];
        for at in 0..dimension {
            matrix[at * dimension + at] = function(2.5 / dimension as f64);
        }
        let vector = (0..dimension).map(|_| function(0.3)).collect();
        // The term (dx_i + u dx_j)^2 keeps the determinant short.
        let (shift, i) = (function(0.7), rng.usize(..dimension));
        let j = (i + rng.usize(1..dimension)) % dimension;
        for at in (0..dimension).filter(|_| rng.u8(..3) == 0) {
            matrix[at * dimension + at].insert(0, '-');
        }
        let entry = matrix[i * dimension + i].clone();
        matrix[j * dimension + j] += &format!(" + ({entry}) {shift}^2");
        matrix[i * dimension + j] = format!("({entry}) {shift}");
        matrix[j * dimension + i] = format!("({entry}) {shift}");
        Self {
            matrix,
            vector,
            coordinates: format!("coordinates={}", COORDINATES[..dimension].join(",")),
        }
    }

    fn metric(&self) -> String {
        format!(
            "{{{}}}",
            self.matrix
                .chunks(self.vector.len())
                .map(|row| format!("{{{}}}", row.join(",")))
                .join(",")
        )
    }

    fn field(&self) -> String {
        format!("set=v[-a] = {{{}}}", self.vector.join(","))
    }
}

fn leaves(expr: &Expr) -> Vec<Expr> {
    match expr.parts() {
        Some((head, items)) if head.to_string() == "List" => {
            items.iter().flat_map(leaves).collect()
        }
        _ => vec![expr.clone()],
    }
}

fn rounds(usual: u64) -> std::ops::Range<u64> {
    let batch = std::env::var("INVAR_SEEDS").map_or(1, |text| text.parse().unwrap());
    usual * (batch - 1)..usual * batch
}

#[test]
fn components_agree_with_the_judge() {
    for seed in rounds(48) {
        let mut rng = Rng::with_seed(seed);
        let dimension = [2, 3, 3, 4, 4, 5][rng.usize(..6 - usize::from(seed % 8 > 0))];
        let sample = Sample::new(&mut rng, dimension, FUNCTIONS[seed as usize % FUNCTIONS.len()]);
        let signs = [(); 2].map(|()| if rng.bool() { 1. } else { -1. });
        let judge = Judge::new(&sample.matrix, &sample.vector, signs);
        let [riemann, ricci] =
            [format!("riemann-sign={}", signs[0]), format!("ricci-sign={}", signs[1])];
        let flags = [&sample.coordinates[..], &sample.field(), &riemann, &ricci, "arrays=true"];
        let dual = format!(
            "epsilong[{}] CD[-p][v[-q]]",
            ["p", "q", "a", "-b", "c"][..dimension].join(",")
        );
        let usable = &EXPRESSIONS[..(8 + dimension).min(12)];
        for text in rng.choose_multiple(usable.iter().copied(), 3).into_iter().chain([&dual[..]]) {
            let mut expected = judge.table(&parse(text).unwrap());
            for (slot, name) in expected.names.clone().into_iter().enumerate() {
                if ![format!("-{name},"), format!("-{name}]")]
                    .iter()
                    .any(|lower| text.contains(lower))
                {
                    expected = judge.raised(&expected, slot);
                }
            }
            let (result, remarks) = noticed(text, &sample.metric(), &flags);
            let found = leaves(&parse(&result).unwrap());
            assert_eq!(found.len(), expected.components.len(), "{text} on {}", sample.metric());
            if remarks.contains("determinant") {
                continue;
            }
            let size = expected.components.iter().map(|own| own[0].abs()).fold(1., f64::max);
            for (found, expected) in found.iter().zip(&expected.components) {
                let error = (judge.scalar(found)[0] - expected[0]).abs();
                assert!(
                    error < 1e-7 * size,
                    "{text} on {} with {flags:?}: {found} is not {}",
                    sample.metric(),
                    expected[0]
                );
            }
        }
    }
}

/// A product of two or three factors, with its slots paired at random and two left free.
fn monomial(rng: &mut Rng, dimension: usize) -> String {
    let epsilon = format!("epsilong[{}]", vec!["#"; dimension].join(","));
    let shapes = [
        "R[#,#,#,#]",
        "R[#,#]",
        "W[#,#,#,#]",
        "CD[#][v[#]]",
        "CD[#][CD[#][v[#]]] v[#]",
        "CD[#][R[#,#]] v[#]",
        "EinsteinCD[#,#]",
    ];
    let mut text = (0..2).map(|_| shapes[rng.usize(..shapes.len())]).join(" ");
    if rng.u8(..3) == 0 && dimension.is_multiple_of(2) {
        text = format!("{text} {epsilon}");
    }
    let pairs =
        (0..text.matches('#').count() / 2 - 1).flat_map(|n| [format!("i{n}"), format!("-i{n}")]);
    let mut indices = pairs.chain(["a".into(), "-b".into()]).collect_vec();
    rng.shuffle(&mut indices);
    indices.iter().fold(text, |text, index| text.replacen('#', index, 1))
}

#[test]
fn an_expression_has_the_value_of_its_normal_form() {
    for seed in rounds(24) {
        let mut rng = Rng::with_seed(seed);
        let dimension = rng.usize(2..=4);
        let sample = Sample::new(&mut rng, dimension, &["x", "y", "x y", "1/x", "E^y"]);
        let sign = if value("Detg[]", &sample.metric(), &[&sample.coordinates]).starts_with('-') {
            "-1"
        } else {
            "1"
        };
        let [riemann, ricci] = [(); 2].map(|()| if rng.bool() { "1" } else { "-1" });
        let shared = [("sign", sign), ("riemann-sign", riemann), ("ricci-sign", ricci)];
        let options = invar::Options::new()
            .dimension(dimension as i64)
            .set("output", ["ricci", "weyl"][rng.usize(..2)]);
        let options = shared.iter().fold(options, |all, (name, value)| all.set(name, value));
        let text = monomial(&mut rng, dimension);
        let normal = invar::simplify(&text.parse().unwrap(), &options).unwrap().expression;
        let flags = shared.map(|(name, value)| format!("{name}={value}"));
        let flags = [&flags[0][..], &flags[1], &flags[2], &sample.coordinates, &sample.field()];
        holds(&format!("{text} == {normal}"), &sample.metric(), &flags);
    }
}

#[test]
fn a_change_of_coordinates_changes_no_scalar() {
    let scalars = "{R[], R[a,b] R[-a,-b], KretschmannCD[], CD[a][R[]] CD[-a][R[]]}";
    for seed in rounds(12) {
        let mut rng = Rng::with_seed(seed);
        let dimension = 3 + seed as usize % 2;
        let sample = Sample::new(&mut rng, dimension, &["x", "y", "x y", "1/x", "a + y"]);
        let pairs =
            iproduct!(&COORDINATES[..dimension], &COORDINATES[..dimension]).zip(&sample.matrix);
        let old = pairs.map(|((a, b), entry)| format!("({entry}) d{a} d{b}")).join(" + ");
        let x = format!("x = {}", rng.choice(["p + q^2", "E^p", "p q", "Sqrt[p]"]).unwrap());
        let y = format!("y = {}", rng.choice(["q", "2 q + z", "Sinh[q]", "1/q"]).unwrap());
        let there = value(scalars, &old, &[&sample.coordinates, &format!("at={x}, {y}")]);
        let new = [sample.coordinates.replace("x,y", "p,q"), format!("set={x}, {y}")];
        let new = [&new[0][..], &new[1]];
        let (there, here) =
            (leaves(&parse(&there).unwrap()), leaves(&parse(&value(scalars, &old, &new)).unwrap()));
        there
            .iter()
            .zip(here)
            .for_each(|(there, here)| holds(&format!("{there} == {here}"), &old, &new));
        if dimension == 4 && value("Detg[]", &old, &[&sample.coordinates]).starts_with('-') {
            assert_eq!(petrov(&old, &[&sample.coordinates]), petrov(&old, &new), "{old}");
        }
    }
}
