//! Variations and divergences, against the residue of the change of an action.

use invar::{Modulo, Notice, Options};
use itertools::Itertools;

use crate::judge::{Field, Residue, Symmetry};
use crate::support::{read, simplified};
use crate::trial::{FIELDS, OUTPUTS, Trial, answer, assert_judged, declared, seeds};

const DIMENSIONS: [usize; 6] = [3, 2, 4, 3, 0, 2];

/// A trace-free tensor cannot be held fixed while the metric varies.
const FIXED: &[Field] = FIELDS.split_at(16).0;

const FUNCTIONS: [&str; 8] = [
    "f[phi[]]",
    "1/phi[]",
    "phi[] V[phi[], chi[]]",
    "f[RicciScalarCD[]]",
    "RicciScalarCD[]^n",
    "1/(x + Scalar[v[a] A[-a]])",
    "f[Scalar[CD[a][phi[]] CD[-a][phi[]]], phi[]]",
    "f[RicciScalarCD[], Scalar[RicciCD[a,b] RicciCD[-a,-b]]]",
];

/// Two terms of this `order`, with this many free indices.
fn sum(trial: &mut Trial, order: usize, fields: &[Field], free: usize) -> Option<String> {
    let [first, second] = [(); 2].map(|()| trial.term(order, fields, free));
    Some(format!("({} + 3 {})", first?, second?))
}

fn equation(lagrangian: &str, field: &str, options: &Options) -> String {
    println!("{lagrangian} by {field}");
    let result = invar::vary(&declared(lagrangian), Some(&read(field)), options);
    result.unwrap_or_else(|error| panic!("{lagrangian}: {error}")).expression.to_string()
}

/// Gives whether the variation is other than 0.
fn assert_varies(trial: &mut Trial, lagrangian: &str, field: Option<Field>, order: usize) -> bool {
    let (head, rank) = field.map_or(("g", 2), |field| (field.head, field.rank));
    // A field is varied as it was declared, and only the inverse metric has the other sign.
    let is_inverse = field.is_none() && trial.rng.bool();
    let is_upper = |slot| is_inverse || field.is_some_and(|field| field.upper.contains(&slot));
    let indices =
        (0..rank).map(|slot| format!("{}p{}", if is_upper(slot) { "" } else { "-" }, 9 - slot));
    let (indices, output) = (indices.collect_vec().join(","), trial.choose(&OUTPUTS));
    let options = trial.options.clone().output(output);
    let equation = equation(lagrangian, &format!("{head}[{indices}]"), &options);
    let varied = trial.spacetime(order - 1).varied(head, rank);
    let change = match equation.as_str() {
        "0" => Residue::of(0),
        _ => varied.value(&format!("({}) Probe[{indices}]", trial.unlabelled(&equation)))[0],
    };
    assert_eq!(
        if is_inverse { -change } else { change },
        varied.change_of_action(lagrangian),
        "{lagrangian} by {head}[{indices}] with {output:?}, {trial} gave {equation}",
    );
    equation != "0"
}

#[test]
fn the_residue_judge_knows_divergences_and_the_einstein_tensor() {
    let varied = Trial::new(0, &[3]).spacetime(2).varied("g", 2);
    let zero = Residue::of(0);
    assert_eq!(varied.change_of_action("CD[-a][RicciScalarCD[] T[a,b] v[-b]]"), zero);
    let change = varied.change_of_action("RicciScalarCD[]");
    assert_ne!(change, zero);
    assert_eq!(varied.value("-EinsteinCD[a,b] Probe[-a,-b]"), [change]);
}

#[test]
fn a_variation_is_the_change_of_the_action() {
    let mut nonzero = 0;
    for seed in seeds(300) {
        let mut trial = Trial::new(seed, &DIMENSIONS);
        trial.size = 6;
        let (fields, order) = (trial.fields(FIXED, 3), trial.rng.usize(1..=4));
        let Some(lagrangian) = sum(&mut trial, order, &fields, 0) else { continue };
        let field = fields.first().filter(|field| field.symmetry != Symmetry::Closed);
        nonzero += usize::from(assert_varies(&mut trial, &lagrangian, None, order));
        if let Some(&field) = field {
            nonzero += usize::from(assert_varies(&mut trial, &lagrangian, Some(field), order));
        }
    }
    assert!(nonzero > 60, "{nonzero}");
    for seed in seeds(4) {
        let (mut trial, lagrangian) =
            (Trial::new(seed, &DIMENSIONS), "CD[a][k[b,c]] CD[-b][k[-a,-c]]");
        assert!(assert_varies(&mut trial, lagrangian, Some(FIELDS[16]), 2));
    }
}

#[test]
fn functions_are_varied_by_the_chain_rule() {
    let mut judged = 0;
    for (seed, function) in seeds(16).zip(FUNCTIONS.iter().cycle()) {
        // With a power of R below, the identities of a dimension are sought at a high order.
        let dimensions = if function.contains("^n") { &[0][..] } else { &[2, 3, 2] };
        let mut trial = Trial::new(seed, dimensions);
        let fields = trial.fields(&FIXED[..7], 2);
        trial.size = 2;
        let order = trial.choose(&[0, 1, 2]);
        let term = trial.term(order, &fields, 0).map_or("0".into(), |term| term.to_string());
        let lagrangian = format!("{function} (x + {term})");
        assert!(assert_varies(&mut trial, &lagrangian, None, 4));
        assert_varies(&mut trial, &lagrangian, Some(FIELDS[0]), 4);
        judged += usize::from(term != "0");
    }
    assert_judged(judged, 4);
}

#[test]
fn a_field_equation_of_pure_gravity_is_symmetric_and_conserved() {
    let mut nonzero = 0;
    for seed in seeds(30) {
        let mut trial = Trial::new(seed, &[4, 0, 3, 5, 0]);
        let order = trial.choose(&[4, 6, 6]);
        let Some(lagrangian) = sum(&mut trial, order, &[], 0) else { continue };
        let [own, swapped] =
            ["g[-p,-q]", "g[-q,-p]"].map(|g| equation(&lagrangian, g, &trial.options));
        assert_eq!(own, swapped, "{lagrangian}, {trial}");
        assert_eq!(
            answer(&format!("CD[-p][{own}]"), &trial.options).0,
            "0",
            "{lagrangian}, {trial}"
        );
        nonzero += usize::from(own != "0");
    }
    assert!(nonzero > 10, "{nonzero}");
}

#[track_caller]
fn assert_same_action(trial: &Trial, [text, result]: [&str; 2], fields: &[Field], order: usize) {
    let (spacetime, result) = (trial.spacetime(order - 1), trial.unlabelled(result));
    let free = fields.iter().filter(|field| field.symmetry != Symmetry::Closed);
    for (head, rank) in free.map(|field| (field.head, field.rank)).take(1).chain([("g", 2)]) {
        let varied = spacetime.varied(head, rank);
        let [before, after] = [text, &result].map(|own| varied.change_of_action(own));
        assert_eq!(before, after, "{text} became {result}, {trial}");
    }
}

#[test]
fn a_divergence_changes_no_result_and_a_result_keeps_its_action() {
    let (mut nonzero, mut varied) = (0, 0);
    for seed in seeds(360) {
        let mut trial = Trial::new(seed, &DIMENSIONS);
        let fields = trial.fields(&FIELDS, 3);
        trial.size = if seed % 7 == 0 { 8 } else { 6 };
        let order = if fields.is_empty() { trial.choose(&[4, 6]) } else { trial.rng.usize(1..=4) };
        let Some(text) = sum(&mut trial, order, &fields, 0) else { continue };
        let Some(vector) = sum(&mut trial, order - 1, &fields, 1) else { continue };
        let modulo = trial.choose(&[Modulo::Divergences, Modulo::Topological]);
        let (output, vacuum) = (trial.choose(&OUTPUTS), trial.rng.usize(..5) == 0);
        let options = trial.options.clone().modulo(modulo).output(output).vacuum(vacuum);
        let case = format!("{text} with {modulo:?}, {output:?}, vacuum {vacuum}, {trial}");
        let (result, notices) = answer(&text, &options);
        assert_eq!(notices, [], "{case}");
        assert_eq!(answer(&result, &options).0, result, "{case}");
        assert_eq!(
            answer(&format!("{text} + CD[i0][{vector}]"), &options).0,
            result,
            "{vector}, {case}"
        );
        if !vacuum && (order < 6 || trial.conventions.dimension < 4) {
            assert_same_action(&trial, [&text, &result], &fields, order);
            varied += usize::from(result != "0");
        }
        nonzero += usize::from(result != "0");
    }
    assert!(nonzero > 40, "{nonzero}");
    assert_judged(varied, 20);
}

#[test]
fn a_function_as_a_coupling_keeps_its_action() {
    let mut judged = 0;
    for (seed, function) in seeds(48).zip(FUNCTIONS.iter().cycle()) {
        let mut trial = Trial::new(seed, &[2, 3, 2]);
        let (fields, order) = (trial.fields(&FIXED[..6], 3), trial.rng.usize(1..=2));
        trial.size = 4;
        let Some(term) = trial.term(order, &fields, 0) else { continue };
        let (text, output) = (format!("{function} {term}"), trial.choose(&OUTPUTS));
        let options = trial.options.clone().modulo(Modulo::Divergences).output(output);
        let (result, notices) = answer(&text, &options);
        assert!(notices.contains(&Notice::FunctionInAction) || !result.contains("f["), "{text}");
        assert_eq!(answer(&result, &options).0, result, "{text}, {output:?}, {trial}");
        assert_same_action(&trial, [&text, &result], &[FIELDS[0]], 6);
        judged += usize::from(result != "0");
    }
    assert_judged(judged, 8);
}

#[test]
fn moving_a_derivative_onto_a_function_ends() {
    let options = Options::new().modulo(Modulo::Divergences);
    for divergence in [
        "CD[-a][f[phi[]] CD[a][phi[]]]",
        "CD[-a][f[R[]] CD[a][R[]]]",
        "CD[-a][v[a]/phi[]]",
        "CD[-a][phi[] Exp[phi[]] v[a]]",
        "CD[-a][f[phi[]] EinsteinCD[a,b] CD[-b][phi[]]]",
        "CD[-a][f[phi[], chi[]] F[a,b] v[-b]]",
        "Sqrt[-Detg[]] CD[-a][Log[phi[]] phi[] CD[a][phi[]]]",
    ] {
        assert_eq!(simplified(divergence, &options), "0");
    }
    assert_eq!(
        answer("Exp[phi[]] CD[-a][v[a]]", &options),
        ("-Exp[phi[]] Scalar[v[a] CD[-a][phi[]]]".into(), vec![Notice::FunctionInAction]),
    );
}

#[test]
fn a_dimension_acts_where_no_divergence_is_left_to_drop() {
    let options = Options::new().dimension(2).modulo(Modulo::Divergences);
    let options = options.tensor("H", invar::TensorKind::Closed);
    assert_eq!(answer("CD[-a][H[a,b,c]] CD[-c][v[-b]]", &options), ("0".into(), vec![]));
}
