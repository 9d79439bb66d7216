//! Perturbations, conformal changes and Lie derivatives, against the curvature of the changed metric.

use invar::{Level, Modulo, Notice, Options, Output};
use itertools::Itertools;

use crate::judge::{Field, METRIC, Spacetime, perturbation_of};
use crate::support::{read, simplified};
use crate::trial::{FIELDS, Trial, answer, assert_judged, declared, seeds};

const DIMENSIONS: [usize; 6] = [3, 2, 4, 3, 0, 2];

/// A trace-free tensor cannot be held fixed while the metric is perturbed.
const FIXED: &[Field] = FIELDS.split_at(16).0;

/// The free indices of a random term that are upper.
const UPPER: [&str; 2] = ["i1", "i3"];

const OUTPUTS: [Output; 4] = [Output::Shortest, Output::Ricci, Output::Riemann, Output::Weyl];

/// Scalars, each with the order of its highest derivative.
const FUNCTIONS: [(&str, usize); 9] = [
    ("f[phi[]]", 0),
    ("x/phi[]^2", 0),
    ("phi[] V[phi[], chi[]]", 0),
    ("Detg[]", 0),
    ("Sqrt[-Detg[]]", 0),
    ("f[RicciScalarCD[]]", 2),
    ("1/RicciScalarCD[]", 2),
    ("1/(x + Scalar[v[a] A[-a]])", 0),
    ("V[Scalar[CD[a][phi[]] CD[-a][phi[]]], Detg[]]", 1),
];

#[track_caller]
fn run(command: &str, text: &str, options: &Options) -> (String, Vec<Notice>) {
    println!("{command} {text}");
    let result = invar::run(command, Some(&declared(text)), options);
    let result = result.unwrap_or_else(|error| panic!("{text}: {error}"));
    (result.expression.to_string(), result.notices)
}

/// `text` in the judge's names: `dT2[a,b]` for `dT[LI[2],a,b]`.
fn for_judge(text: &str) -> String {
    let unlabelled = |text: String, order| {
        let label = format!("[LI[{order}]");
        text.replace(&format!("{label},"), &format!("{order}["))
            .replace(&label, &format!("{order}["))
    };
    (1..=3).fold(text.replace("Sqrt[-Detg[]]", "Volume[]"), unlabelled)
}

/// A random term, perhaps times a function, with its fields and the order of its derivatives.
struct Draw {
    text: String,
    fields: Vec<Field>,
    order: usize,
}

impl Draw {
    fn new(trial: &mut Trial, choices: &[Field], most: usize) -> Option<Self> {
        trial.size = 6;
        let (mut fields, order) = (trial.fields(choices, 2), trial.rng.usize(0..=most));
        let free = trial.rng.usize(..=4);
        let term =
            trial.term(order, &fields, free).or_else(|| trial.term(order, &fields, free ^ 1))?;
        let (function, own) =
            if trial.rng.usize(..3) == 0 { trial.choose(&FUNCTIONS) } else { ("1", 0) };
        fields.extend(
            FIELDS[..4].iter().filter(|field| function.contains(&format!("{}[", field.head))),
        );
        let fields = fields.into_iter().unique_by(|field| field.head).collect();
        Some(Self { text: format!("{function} {term}"), fields, order: order.max(own) })
    }

    /// A spacetime whose series are just long enough for this many `more` derivatives.
    fn spacetime(&self, trial: &Trial, more: usize) -> Spacetime {
        let perturbations = self.fields.iter().chain([&METRIC]).cartesian_product(1..=3);
        let perturbations = perturbations.map(|(&field, order)| perturbation_of(field, order));
        let fields = FIELDS.into_iter().chain(perturbations).collect_vec();
        trial
            .spacetime((self.order + more).saturating_sub(1))
            .with_fields(&fields)
            .with_determinant()
    }
}

/// Any output. The levels that are quick have the most draws.
fn any_options(trial: &mut Trial) -> Options {
    let level = trial.choose(&[Level::Permutation, Level::Commutation, Level::Signature]);
    trial.options.clone().level(level).output(trial.choose(&OUTPUTS))
}

#[test]
fn a_perturbation_is_a_derivative_of_the_changed_tensor() {
    let mut nonzero = 0;
    for seed in seeds(150) {
        let mut trial = Trial::new(seed, &DIMENSIONS);
        let Some(draw) = Draw::new(&mut trial, FIXED, 3) else { continue };
        let most = if trial.conventions.dimension == 4 || draw.order == 3 { 2 } else { 3 };
        let (order, is_linear) = (trial.rng.usize(1..=most), trial.rng.usize(..3) == 0);
        let moving = draw.fields.iter().copied().filter(|_| trial.rng.bool()).collect_vec();
        // The judge knows a linear perturbation as that of order 1.
        let name = |field: &Field| format!("d{}{}", field.head, if is_linear { "1" } else { "" });
        let options = any_options(&mut trial).set("order", &order.to_string());
        let options = moving.iter().chain([&METRIC]).fold(options, |options, field| {
            options.set("perturbation", &format!("{}:{}", field.head, name(field)))
        });
        let (result, _) =
            run("perturb", &draw.text, &options.set("linear", &is_linear.to_string()));
        let background = draw.spacetime(&trial, 0);
        let changed =
            background.perturbed(order, if is_linear { 1 } else { order }, &draw.fields, &moving);
        assert_eq!(
            background.value(&for_judge(&result)),
            changed.derivative_by_parameter(&for_judge(&draw.text), &UPPER, order),
            "order {order} of {}, with {moving:?} moving, {trial} gave {result}",
            draw.text,
        );
        nonzero += usize::from(result != "0");
    }
    assert_judged(nonzero, 50);
}

#[test]
fn a_conformal_change_is_the_tensor_of_the_rescaled_metric() {
    let mut nonzero = 0;
    for seed in seeds(150) {
        let mut trial = Trial::new(seed, &DIMENSIONS);
        let Some(draw) = Draw::new(&mut trial, &FIELDS, 3) else { continue };
        let factor = trial.choose(&[
            "Omega[]",
            "2/Omega[]",
            "f[chi[]]^3",
            "x phi[] Omega[]",
            "1 + Omega[]^2",
        ]);
        let shift = trial.rng.usize(..5);
        let weight = |field: Field| ((field.head.len() + field.rank + shift) % 5) as i64 - 2;
        let options = draw.fields.iter().fold(any_options(&mut trial), |options, &field| {
            options.set("weight", &format!("{}:{}", field.head, weight(field)))
        });
        let (result, _) = run("conformal", &draw.text, &options.set("factor", factor));
        let background = draw.spacetime(&trial, 0);
        assert_eq!(
            background.value(&for_judge(&result)),
            background.rescaled(factor, &draw.fields, weight).derivative_by_parameter(
                &for_judge(&draw.text),
                &UPPER,
                0
            ),
            "{} by {factor}, {trial} gave {result}",
            draw.text,
        );
        nonzero += usize::from(result != "0");
    }
    assert_judged(nonzero, 50);
}

#[test]
fn a_lie_derivative_needs_no_connection() {
    let mut nonzero = 0;
    for seed in seeds(150) {
        let mut trial = Trial::new(seed, &DIMENSIONS);
        // A function of the determinant is no density.
        let Some(draw) =
            Draw::new(&mut trial, &FIELDS, 3).filter(|draw| !draw.text.contains(", Detg"))
        else {
            continue;
        };
        let vector = trial.choose(&["v[z]", "A[z]", "(chi[] v[z] + CD[z][phi[]])", "T[z,y] A[-y]"]);
        let (result, _) =
            answer(&format!("LieD[{vector}][{}]", draw.text), &any_options(&mut trial));
        let weight = ["Sqrt[-Detg", "Detg"].iter().position(|start| draw.text.starts_with(start));
        let (background, weight) =
            (draw.spacetime(&trial, 1), weight.map_or(0, |at| at as i64 + 1));
        assert_eq!(
            background.value(&for_judge(&result)),
            background.lie_derivative(vector, &for_judge(&draw.text), &UPPER, weight),
            "{} along {vector}, {trial} gave {result}",
            draw.text,
        );
        nonzero += usize::from(result != "0");
    }
    assert_judged(nonzero, 50);
}

#[test]
fn a_perturbation_by_a_lie_derivative_of_the_metric_is_the_lie_derivative() {
    let mut nonzero = 0;
    for seed in seeds(60) {
        let mut trial = Trial::new(seed, &DIMENSIONS);
        let (order, free) = (trial.rng.usize(2..=4), trial.rng.usize(..=3));
        let Some(term) = trial.term(order, &[], free) else { continue };
        let text = format!("Sqrt[-Detg[]] {term}");
        let options = any_options(&mut trial);
        let (lie, _) = answer(&format!("LieD[v[z]][{text}]"), &options);
        let (perturbation, _) =
            run("perturb", &text, &options.set("linear", "true").set("perturbation", "dg"));
        let spacetime =
            trial.spacetime(order - 1).define("dg", "CD[a][v[b]] + CD[b][v[a]]").with_determinant();
        assert_eq!(
            spacetime.value(&for_judge(&perturbation)),
            spacetime.value(&for_judge(&lie)),
            "{text}, {trial}"
        );
        nonzero += usize::from(lie != "0");
    }
    assert_judged(nonzero, 10);
}

#[test]
fn a_first_perturbation_modulo_divergences_is_the_variation() {
    let mut nonzero = 0;
    for seed in seeds(240) {
        let mut trial = Trial::new(seed, &DIMENSIONS);
        trial.size = 6;
        let (fields, order) = (trial.fields(&FIXED[..13], 2), trial.rng.usize(2..=4));
        let Some(term) = trial.term(order, &fields, 0) else { continue };
        let perturbation = format!(
            r#"RiemannPerturbation[Sqrt[-Detg[]] {term}, "Linear" -> True, "Perturbations" -> dg, "Output" -> "Ricci"]"#
        );
        let options = trial.options.clone().modulo(Modulo::Divergences);
        let difference = format!("{perturbation} - Sqrt[-Detg[]] dg[-p,-q] VarL[g[-p,-q]][{term}]");
        assert_eq!(answer(&difference, &options).0, "0", "{term}, {trial}");
        nonzero += usize::from(answer(&perturbation, &options).0 != "0");
    }
    assert_judged(nonzero, 15);
}

/// By Euler's theorem, P^abcd R_abcd is the Lagrangian times its degree in the curvature.
#[test]
fn walds_tensor_has_the_identities_of_riemann_and_counts_the_curvature() {
    let mut nonzero = 0;
    for seed in seeds(110) {
        let mut trial = Trial::new(seed, &DIMENSIONS);
        trial.size = 6;
        let (fields, order) = (trial.fields(&FIXED[..13], 2), trial.rng.usize(2..=4));
        let Some(term) = trial.term(order, &fields, 0) else { continue };
        let degree = term.0.iter().filter(|(head, ..)| head.ends_with("CD")).count();
        let wald = |indices: &str| format!("VarL[RiemannCD[{indices}]][{term}]");
        let counted = format!("{} RiemannCD[-p,q,-r,-s] - {degree} {term}", wald("-p,q,-r,-s"));
        assert_eq!(
            answer(&counted, &trial.options.clone().modulo(Modulo::Divergences)).0,
            "0",
            "{term}, {trial}"
        );
        let cyclic = ["p,q,r,s", "p,r,s,q", "p,s,q,r"].map(wald).join(" + ");
        let symmetries = format!("{{{cyclic}, {} + {}}}", wald("p,q,r,s"), wald("s,r,p,q"));
        assert_eq!(answer(&symmetries, &trial.options).0, "{0,0}", "{term}, {trial}");
        nonzero += usize::from(answer(&wald("p,q,r,s"), &trial.options).0 != "0");
    }
    assert_judged(nonzero, 10);
}

fn terms(text: &str) -> usize {
    1 + text.matches(" + ").count() + text.matches(" - ").count()
}

#[test]
fn slot_symmetries_leave_the_textbooks_terms() {
    let counts = [
        ("R[-a,-b,-c,d]", [6, 30, 96, 264]),
        ("R[-a,-b]", [4, 17, 51, 135]),
        ("R[]", [3, 13, 36, 106]),
    ];
    for (text, counts) in counts {
        for (order, count) in (1..).zip(counts) {
            let options = Options::new().set("order", &order.to_string());
            let (collected, _) = run(
                "perturb",
                text,
                &options.clone().level(Level::Permutation).output(Output::Ricci),
            );
            assert_eq!(terms(&collected), count, "order {order} of {text}");
            let (short, notices) = run("perturb", text, &options);
            assert!(
                terms(&short) <= count && notices.is_empty(),
                "order {order} of {text}: {notices:?}"
            );
        }
    }
}

#[test]
fn what_vanishes_is_zero_however_long_it_is_expanded() {
    let at = |order: &str| Options::new().set("order", order);
    let cyclic = "R[-a,-b,-c,d] + R[-b,-c,-a,d] + R[-c,-a,-b,d]";
    for (text, options) in [
        (cyclic, at("5")),
        ("CD[a][EinsteinCD[-a,-b]]", at("3")),
        ("EinsteinCD[-a,-b]", at("3").dimension(2)),
        ("Sqrt[-Detg[]] R[]", at("2").dimension(2).modulo(Modulo::Divergences)),
        (
            "Sqrt[-Detg[]] epsilon[a,b,c,d] R[-a,-b,e,f] R[-c,-d,-e,-f]",
            at("1").modulo(Modulo::Divergences),
        ),
    ] {
        assert_eq!(run("perturb", text, &options), ("0".into(), Vec::new()), "{text}");
    }
}

#[test]
fn a_trace_may_be_taken_before_the_derivatives_outside_it() {
    let options = Options::new().level(Level::Permutation).dimension(read("dim"));
    let tensor = |[a, b, c, d]: [&str; 4]| format!("CD[-{d}][CD[-{c}][CD[-{b}][A[-{a}]]]]");
    for change in ["ConformalChange[#, w[]]", "ExpandPerturbation[Perturbation[#, 2]]"] {
        let changed = |text: &str| change.replace('#', text);
        for slots in [["p", "q", "a", "b"], ["a", "p", "q", "b"], ["q", "a", "p", "b"]] {
            let (open, metric) = (tensor(slots), "g[p,q]");
            let apart = match change.starts_with("Conformal") {
                true => format!("{} {}", changed(metric), changed(&open)),
                false => {
                    let at = |text, n| format!("ExpandPerturbation[Perturbation[{text}, {n}]]");
                    let (first, second) = (at(&open[..], 1), at(&open[..], 2));
                    format!(
                        "{metric} {second} + 2 {} {first} + {} {open}",
                        at(metric, 1),
                        at(metric, 2)
                    )
                }
            };
            let together = changed(&open.replace("-q", "p"));
            assert_ne!(simplified(&together, &options), "0");
            assert_eq!(simplified(&format!("{together} - ({apart})"), &options), "0", "{together}");
        }
    }
    let six = "CD[-b]@CD[-c]@CD[-a]@CD[c]@CD[-d]@CD[b]@T[d,a]";
    assert_ne!(run("conformal", six, &options).0, "0");
}

#[test]
fn labels_and_named_invariants_change_as_their_tensors() {
    let options = Options::new().dimension(read("dim")).output(Output::Ricci);
    for (name, tensors) in [
        ("RInv[2,2]", "KretschmannCD[]"),
        (r#"NarlikarKarmarkar["I2"]"#, "RicciCD[a,b] RicciCD[-a,-b]"),
    ] {
        for command in ["perturb", "conformal"] {
            let (named, written) = (run(command, name, &options), run(command, tensors, &options));
            assert!(named == written && named.0 != "0", "{command} {name}");
        }
    }
}

#[test]
fn a_positive_factor_leaves_roots() {
    let options = Options::new();
    for (text, factor, expected) in [
        ("Sqrt[A[a] A[-a]]", "Exp[w[]]", "Exp[-w[]] Sqrt[A[a] A[-a]]"),
        ("Sqrt[Abs[Detg[]]]", "f[w[]]^(-1/2)", "Sqrt[Abs[Detg[]]]/f[w[]]^2"),
        ("(-Detg[])^k", "w[]", "w[]^(8 k) (-Detg[])^k"),
        ("Abs[A[a] A[-a]]", "w[]", "Abs[A[a] A[-a]]/w[]^2"),
        ("(A[a] A[-a])^(1/4)", "Sqrt[w[]]", "(A[a] A[-a])^(1/4)/w[]^(1/4)"),
        // The w of a positive w² or w u may be negative.
        ("(A[a] A[-a])^(1/4)", "w[]^2", "(A[a] A[-a])^(1/4)/Sqrt[w[]^2]"),
        ("(A[a] A[-a])^(1/4)", "4 w[] u[]", "(A[a] A[-a])^(1/4)/(2 Sqrt[w[] u[]])"),
        ("Sqrt[1 + A[a] A[-a]]", "w[]", "Sqrt[1 + A[a] A[-a]/w[]^2]"),
    ] {
        assert_eq!(
            simplified(&format!("ConformalChange[{text}, {factor}]"), &options),
            simplified(expected, &options),
            "{text} by {factor}"
        );
    }
}
