//! Given equations that are no rules. The judge solves each of them.

use invar::{Listing, Modulo, Notice, Options, Output, TensorKind};
use itertools::Itertools;

use crate::judge::{Field, Spacetime, Special, Symmetry, rank};
use crate::support::{noticed, read, simplified};
use crate::trial::{FIELDS, OUTPUTS, Trial, answer, assert_judged, seeds};

struct Theory {
    /// Each sum that vanishes. Its free indices are the first letters.
    vanishing: &'static [(usize, &'static str)],
    /// Each head, its rank, and the value that solves the equations.
    fields: &'static [(&'static str, usize, &'static str)],
    special: Option<Special>,
    /// That of the determinant.
    sign: i64,
    /// 0 is a symbolic one.
    dimensions: &'static [usize],
}

const UNIT: (usize, &str) = (0, "U[p] U[-p] + 1");
const U: (&str, usize, &str) = ("U", 1, "Frame0[a]");

const FLUID: Theory =
    Theory { vanishing: &[UNIT], fields: &[U], special: None, sign: -1, dimensions: &[0, 3, 4, 2] };
const DUST: Theory = Theory {
    vanishing: &[UNIT, (1, "U[p] CD[-p][U[a]]")],
    special: Some(Special::Geodesic),
    ..FLUID
};
const LIGHT: Theory = Theory {
    vanishing: &[(0, "Nu[p] Nu[-p]")],
    fields: &[("Nu", 1, "psi[] (Frame0[a] + Frame1[a])")],
    dimensions: &[0, 3, 4],
    ..FLUID
};
const DYAD: Theory = Theory {
    vanishing: &[UNIT, (0, "Z1[p] Z1[-p] - 1"), (0, "U[p] Z1[-p]")],
    fields: &[U, ("Z1", 1, "Frame1[a]")],
    dimensions: &[0, 3, 4],
    ..FLUID
};
const SPATIAL: Theory = Theory {
    vanishing: &[UNIT, (1, "Sp[a,p] U[-p]")],
    fields: &[U, ("Sp", 2, "(g[a,x] + U[a] U[x]) h[x,y] (g[y,b] + U[y] U[b])")],
    dimensions: &[0, 3, 4],
    ..FLUID
};
const COMPLEX: Theory = Theory {
    vanishing: &[(2, "Jc[a,p] Jc[-p,b] + g[a,b]")],
    fields: &[(
        "Jc",
        2,
        "Frame0[a] Frame1[b] - Frame0[b] Frame1[a] + Frame2[a] Frame3[b] - Frame2[b] Frame3[a]",
    )],
    sign: 1,
    dimensions: &[0, 4],
    ..FLUID
};
const KILLING: Theory = Theory {
    vanishing: &[(2, "CD[a][xi[b]] + CD[b][xi[a]]")],
    fields: &[("xi", 1, "AlongTime[a]")],
    special: Some(Special::Stationary),
    dimensions: &[0, 3, 4],
    ..FLUID
};
const CONFORMAL: Theory = Theory {
    vanishing: &[(4, "WeylCD[a,b,c,d]")],
    fields: &[],
    special: Some(Special::ConformallyFlat),
    dimensions: &[0, 4],
    ..FLUID
};

/// In these a source takes up what the equation lacks. Two tensors lead, or a trace is left free.
const SOLITON: Theory = Theory {
    vanishing: &[(2, "RicciCD[a,b] - CD[a][CD[b][psi[]]] - Sp[a,b]")],
    fields: &[("psi", 0, "chi[]"), ("Sp", 2, "RicciCD[a,b] - CD[a][CD[b][chi[]]]")],
    dimensions: &[0, 3, 4],
    ..FLUID
};
const TRACELESS: Theory = Theory {
    vanishing: &[(2, "TFRicciCD[a,b] - Sp[a,b]")],
    fields: &[("Sp", 2, "TFRicciCD[a,b]")],
    dimensions: &[0, 3, 4],
    ..FLUID
};

const THEORIES: [Theory; 10] =
    [FLUID, DUST, LIGHT, DYAD, SPATIAL, COMPLEX, KILLING, CONFORMAL, SOLITON, TRACELESS];

const fn field(head: &'static str, rank: usize) -> Field {
    Field { head, rank, symmetry: Symmetry::NONE, upper: &[] }
}

impl Theory {
    /// One whose options declare the fields, but do not have the equations.
    fn trial(&self, seed: u64, dimension: usize) -> Trial {
        let mut trials = (0..).map(|more| Trial::new(64 * seed + more, &[dimension]));
        let mut trial = trials.find(|own| own.conventions.sign == self.sign).unwrap();
        let options = trial.options.tensor("Sp", TensorKind::Symmetric);
        trial.options = options.tensor("Jc", TensorKind::Antisymmetric);
        trial
    }

    fn given(&self, options: &Options) -> Options {
        let given =
            |options: Options, (_, sum): &(_, _)| options.given(read(&format!("{sum} == 0")));
        self.vanishing.iter().fold(options.clone(), given)
    }

    fn spacetime(&self, trial: &Trial, derivatives: usize, seed: u64) -> Spacetime {
        let spacetime = Spacetime::new(trial.conventions, derivatives, seed).with_fields(&FIELDS);
        let spacetime = self.special.into_iter().fold(spacetime, Spacetime::special);
        self.fields.iter().fold(spacetime, |own, (head, _, value)| own.define(head, value))
    }

    /// A term of an order up to `most`, with some of its fields and the `others`.
    fn term(
        &self,
        trial: &mut Trial,
        most: usize,
        others: &[Field],
        free: usize,
    ) -> Option<String> {
        let own = self.fields.iter().map(|&(head, rank, _)| field(head, rank));
        let choices = own.clone().chain(own).chain([FIELDS[2]]).collect_vec();
        (0..8).find_map(|_| {
            let count = trial.rng.usize(..=4 - 2 * others.len());
            let fields = (0..count).map(|_| trial.choose(&choices)).chain(others.iter().copied());
            let fields = fields.collect_vec();
            let order = trial.rng.usize(..=most);
            trial.term(order, &fields, free).map(|term| term.to_string())
        })
    }
}

/// Each theory in turn, in one of its dimensions.
fn trials(count: u64) -> impl Iterator<Item = (&'static Theory, Trial)> {
    seeds(count).map(|seed| {
        let (round, at) = (seed as usize / THEORIES.len(), seed as usize % THEORIES.len());
        let theory = &THEORIES[at];
        (theory, theory.trial(seed, theory.dimensions[round % theory.dimensions.len()]))
    })
}

#[test]
fn a_result_keeps_its_value_where_the_constraints_hold() {
    let mut changed = 0;
    for (theory, mut trial) in trials(20) {
        let spacetime = theory.spacetime(&trial, 3, trial.seed);
        for free in [0, 1, 2, 0, 1, 2] {
            let Some(text) = theory.term(&mut trial, 3, &[], free) else { continue };
            let output = trial.choose(&[&OUTPUTS[..], &[Output::Shortest]].concat());
            let plain = trial.options.clone().output(output);
            let case = format!("{text} given {:?}, {output:?}, {trial}", theory.vanishing);
            let (result, notices) = answer(&text, &theory.given(&plain));
            let value = spacetime.value(&trial.unlabelled(&result));
            assert!(value == spacetime.value(&text), "{case} became {result}");
            if notices.is_empty() && output != Output::Shortest {
                assert_eq!(answer(&result, &theory.given(&plain)).0, result, "{case}");
                changed += usize::from(answer(&text, &plain).0 != result);
            }
        }
    }
    assert_judged(changed, 12);
}

/// The multiple is first reduced with no equation, which hides it behind the other identities.
#[test]
fn a_multiple_of_a_constraint_or_of_its_derivative_changes_no_result() {
    let (mut judged, mut told) = (0, 0);
    for (theory, mut trial) in trials(60) {
        let ((rank, sum), free) = (trial.choose(theory.vanishing), trial.rng.usize(..3));
        let most = if sum.contains("CD") { 2 } else { 3 };
        let text = theory.term(&mut trial, 3, &[], free);
        let Some((text, multiple)) =
            text.zip(theory.term(&mut trial, most, &[field("Eq", rank)], free))
        else {
            continue;
        };
        let slots = ["a_", "b_", "c_", "d_"][..rank].join(",");
        let multiple = answer(&format!("Eq[{slots}] := {sum}; {multiple}"), &trial.options).0;
        let output = trial.choose(&OUTPUTS);
        let options = theory.given(&trial.options).output(output);
        let case =
            format!("{text} and {multiple} given {:?}, {output:?}, {trial}", theory.vanishing);
        let [alone, together] =
            [&text, &format!("{text} + {multiple}")].map(|own| answer(own, &options));
        match alone.1.is_empty() && together.1.is_empty() {
            true => assert_eq!(alone.0, together.0, "{case}"),
            false => told += 1,
        }
        judged += usize::from(multiple != "0");
    }
    assert_judged(judged, 25);
    assert!(told <= 6, "{told} had a notice");
}

/// So no relation is missing, not even one that only the dimension and a constraint give together.
#[test]
fn the_members_of_a_basis_have_independent_values() {
    for (theory, dimension, order, free, products) in [
        (FLUID, 3, 2, 2, &["1", "U[a]^2", "U[a]^4", "U[a]^6"][..]),
        (FLUID, 3, 3, 1, &["1", "U[a]^2", "U[a]^4", "U[a]^6", "U[a]^8"]),
        (FLUID, 2, 4, 0, &["1", "U[a]^2", "U[a]^4", "U[a]^6", "U[a]^8"]),
        (DUST, 3, 2, 2, &["1", "U[a]^2", "U[a]^4", "U[a]^6"]),
        (DUST, 4, 3, 0, &["U[a]", "U[a]^3", "U[a]^5"]),
        (LIGHT, 3, 2, 2, &["Nu[a]^4"]),
        (
            DYAD,
            3,
            1,
            1,
            &["U[a]^2", "U[a] Z1[a]", "Z1[a]^2", "U[a]^3 Z1[a]", "U[a]^2 Z1[a]^2", "U[a] Z1[a]^3"],
        ),
        (SPATIAL, 3, 0, 2, &["Sp[a,b]^3", "Sp[a,b]^3 U[a]^2"]),
        (COMPLEX, 4, 2, 2, &["1", "Jc[a,b]^2", "Jc[a,b]^4"]),
        (KILLING, 3, 4, 1, &["xi[a]"]),
        (KILLING, 4, 3, 1, &["xi[a]^2"]),
        (CONFORMAL, 4, 4, 2, &["1"]),
    ] {
        let trial = theory.trial(0, dimension);
        let (options, mut members) = (theory.given(&trial.options), Vec::new());
        let case = format!("{:?} at order {order} in {dimension} dimensions", theory.vanishing);
        for product in products {
            let listing = Listing::order(order).free(free).with(read(product));
            let listed = invar::basis_of_order(&listing, &options).unwrap();
            assert_eq!(listed.notices, [], "{case}");
            members.extend(listed.expressions.iter().map(ToString::to_string));
        }
        let points = (0..members.len().div_ceil(1 + free) as u64 + 2)
            .map(|seed| theory.spacetime(&trial, order.max(2) - 1, seed));
        let points = points.collect_vec();
        let row = |member: &String| points.iter().flat_map(|own| own.components(member)).collect();
        assert!(members.len() > 2, "{case}");
        assert_eq!(rank(members.iter().map(row).collect()), members.len(), "{case}: {members:?}");
    }
}

#[test]
fn with_divergences_neither_those_nor_multiples_change_a_result() {
    let (mut judged, mut told) = (0, 0);
    for (theory, mut trial) in trials(70).filter(|(theory, _)| theory.fields.len() < 2) {
        trial.size = 6;
        let (rank, sum) = trial.choose(theory.vanishing);
        let terms = [(3, &[][..], 0), (2, &[], 1), (2, &[field("Eq", rank)], 0)];
        let [Some(text), Some(vector), Some(multiple)] =
            terms.map(|(most, others, free)| theory.term(&mut trial, most, others, free))
        else {
            continue;
        };
        let output = trial.choose(&OUTPUTS);
        let options = theory.given(&trial.options).modulo(Modulo::Divergences).output(output);
        let slots = ["a_", "b_", "c_", "d_"][..rank].join(",");
        let more = format!("Eq[{slots}] := {sum}; {text} + CD[i0][{vector}] + {multiple}");
        let [alone, together] = [&text, &more].map(|own| answer(own, &options));
        let case = format!("{more}, {output:?}, {trial}");
        assert_eq!(answer(&format!("CD[i0][{vector}]"), &options).0, "0", "{case}");
        match alone.1.is_empty() && together.1.is_empty() {
            true => assert_eq!(alone.0, together.0, "{case}"),
            false => told += 1,
        }
        judged += 1;
    }
    assert_judged(judged - told, 20);
}

/// The judge defines the source by the equation, so that it holds under a variation too.
#[test]
fn a_result_keeps_its_action() {
    let theory =
        Theory { vanishing: &[(0, "A[p] A[-p] - J[] + 1")], fields: &[("A", 1, "")], ..FLUID };
    let mut applied = 0;
    for seed in seeds(30) {
        let mut trial = theory.trial(seed, [3, 2][seed as usize % 2]);
        trial.size = 6;
        let Some(text) = theory.term(&mut trial, 2, &[], 0) else { continue };
        // A square leads, as long as the source has the lower rank.
        let result = answer(&text, &theory.given(&trial.options).modulo(Modulo::Divergences)).0;
        let varied = trial.spacetime(3).define("J", "A[p] A[p] + 1").varied("A", 1);
        let [before, after] = [&text, &result].map(|own| varied.change_of_action(own));
        assert_eq!(before, after, "{text} became {result}, {trial}");
        applied += usize::from(result.contains("J["));
    }
    assert_judged(applied, 3);
}

fn given(dimension: &str, equations: &[&str]) -> Options {
    let options = Options::new().dimension(read(dimension)).tensor("s", TensorKind::Symmetric);
    let options = options.tensor("B", TensorKind::Antisymmetric);
    equations.iter().fold(options, |options, equation| options.given(read(equation)))
}

const NORMALISED: &str = "u[a] u[-a] == -1";

#[test]
fn what_users_know_to_vanish_does() {
    let (complex, geodesic) = ("B[a,b] B[-b,c] == -g[a,c]", "u[a] CD[-a][u[b]] == 0");
    let killing = "CD[a][v[b]] + CD[b][v[a]] == 0";
    let fluid = "CD[-a][(rho[] + p[]) u[a] u[b] + p[] g[a,b]] == 0";
    for (dimension, equations, text) in [
        ("d", &[NORMALISED][..], "u[a] Box[u[-a]] + CD[a][u[b]]^2"),
        ("d", &[NORMALISED], "f[u[a] u[-a]] - f[-1] + 1/(2 + u[a] u[-a]) - Sqrt[-u[a] u[-a]]"),
        (
            "4",
            &[NORMALISED],
            "Gdelta[a,b,c,d,-e,-f,-h,-i] CD[-a][u[e]] CD[-b][u[f]] CD[-c][u[h]] CD[-d][u[i]]",
        ),
        ("4", &[NORMALISED, geodesic], "epsilon[a,b,c,d] CD[-a][u[-b]] CD[-c][u[-d]]"),
        ("4", &[NORMALISED, "B[a,b] u[-b] == 0"], "2 B[a,b] B[-b,c] B[-c,d] + B[a,d] B[b,c]^2"),
        ("d", &[NORMALISED, fluid], "u[a] CD[-a][rho[]] + (rho[] + p[]) CD[a][u[-a]]"),
        ("d", &[NORMALISED, "u[a] v[b] == u[b] v[a]"], "v[a] + u[a] u[b] v[-b]"),
        ("d", &[NORMALISED, "s[a,b] == g[a,b] + u[a] u[b]"], "s[a,b] s[-b,c] - s[a,c]"),
        ("d", &["s[a,b] u[-b] == 0"], "CD[c][s[a,b]] u[-a] u[-b]"),
        ("d", &["s[a,b] s[-b,c] == s[a,c]"], "CD[c][s[a,-a]]"),
        ("d", &["CD[a][phi[]]^2 == 0"], "CD[a][phi[]] CD[-a][CD[b][phi[]]]"),
        ("d", &["X[] == -CD[a][phi[]]^2/2"], "CD[a][phi[]] CD[-a][CD[b][phi[]]] + CD[b][X[]]"),
        ("d", &["rho[] == 3 p[]"], "f[3 p[]] - f[rho[]] + Box[3 p[] - rho[]]"),
        ("d", &["x[]^2 + y[]^2 == 1"], "x[] CD[a][x[]] + y[] CD[a][y[]]"),
        ("d", &[complex, "CD[a][B[b,c]] == 0"], "B[a,b] B[c,d] R[-b,-d] - R[a,c]"),
        ("d", &["W[a,b,c,d] == 0"], "CD[c][SchoutenCD[a,b]] - CD[b][SchoutenCD[a,c]]"),
        ("5", &["W[a,b,c,d] == 0"], "CD[e][W[a,b,c,d]] CD[-e][R[-a,-b,-c,-d]]"),
        ("d", &["TFRicciCD[a,b] == 0"], "CD[a][R[]]"),
        ("d", &["Box[phi[]] == R[]"], "CD[a][Box[phi[]] - R[]]"),
        ("d", &["R[a,b] == CD[a][CD[b][phi[]]]"], "CD[c][R[] + CD[a][phi[]]^2]"),
        ("d", &["CD[a][Exp[phi[]] B[-a,b]] == 0"], "CD[a][B[-a,b]] + CD[a][phi[]] B[-a,b]"),
        ("d", &[killing], "LieD[v[f]][CD[-e][R[-a,-b,-c,-d]]]"),
        ("d", &[killing, "EinsteinCD[a,b] == s[a,b]"], "LieD[v[c]][s[-a,-b]]"),
        ("4", &["CD[a][v[b]] + CD[b][v[a]] == g[a,b] CD[c][v[-c]]/2"], "LieD[v[e]][W[-a,-b,-c,d]]"),
        ("4", &["epsilon[a,b,c,d] B[-c,-d] == 2 I B[a,b]"], "4 B[a,c] B[b,-c] - g[a,b] B[c,d]^2"),
        ("4", &["v[-a] == phi[] v[-a]"], "(1 - phi[]^2) v[-a]"),
    ] {
        assert_eq!(
            simplified(text, &given(dimension, equations)),
            "0",
            "{text} given {equations:?}"
        );
    }
    let tetrad = [
        "l[a]^2",
        "n[a]^2",
        "m[a]^2",
        "w[a]^2",
        "l[a] n[-a] + 1",
        "m[a] w[-a] - 1",
        "l[a] m[-a]",
        "l[a] w[-a]",
        "n[a] m[-a]",
        "n[a] w[-a]",
    ];
    let tetrad =
        tetrad.iter().fold(Options::new(), |own, sum| own.given(read(&format!("{sum} == 0"))));
    assert_eq!(simplified("g[a,b] + l[a] n[b] + n[a] l[b] - m[a] w[b] - w[a] m[b]", &tetrad), "0");
    let flat = given("4", &["W[a,b,c,d] == 0"]).vacuum(true);
    assert_eq!(simplified("R[a,b,c,d]", &flat), "0");
}

#[test]
fn a_declaration_gives_its_equations() {
    let declarations = "DefTensor[xi[a], M, KillingVectorOf -> g]; DefTensor[n[a], M];
        DefTensor[K[-a,-b], M, OrthogonalTo -> {n[b]}]; DefTensor[L[-a,-b], M, OrthogonalTo -> n];";
    let result = |text, options| simplified(&format!("{declarations} {text}"), &options);
    for text in [
        "CD[a][xi[b]] + CD[b][xi[a]]",
        "xi[a] CD[-a][R[b,c] R[-b,-c]]",
        "CD[c][K[a,b]] n[-b] + K[a,b] CD[c][n[-b]]",
        "L[a,b] n[-b] + L[b,a] n[-b]",
    ] {
        assert_eq!(result(text, Options::new()), "0", "{text}");
    }
    assert_eq!(result("K[b,a] n[-b]", Options::new()), "K[b,a] n[-b]");
    let unit = Options::new().given(read("n[a] n[-a] == 1"));
    assert_eq!(result("(K[a,b] + n[a] n[b]) n[-b]", unit), "n[a]");
    // They act on a field equation, and not on its Lagrangian.
    assert_eq!(result("VarL[n[a]][K[b,c] n[-c] xi[-b]]", Options::new()), "K[b,-a] xi[-b]");
}

#[test]
fn a_term_past_the_range_keeps_its_value_with_a_notice() {
    let wide = "CD[a][u[b]] CD[c][u[d]] CD[e][u[f]] CD[h][u[i]]";
    let (result, notices) = noticed(&format!("u[j] u[-j] {wide}"), &given("4", &[NORMALISED]));
    assert_eq!(notices, [Notice::NotMinimal]);
    assert_eq!(noticed(&format!("{result} + {wide}"), &Options::new()).0, "0");
}

#[test]
fn constraints_for_which_the_dimension_has_no_room_are_refused() {
    let triad = [
        "x[a]^2 == 1",
        "y[a]^2 == 1",
        "z[a]^2 == 1",
        "x[a] y[-a] == 0",
        "x[a] z[-a] == 0",
        "y[a] z[-a] == 0",
    ];
    let complex = ["B[a,b] B[-b,c] == -g[a,c]"];
    for (equations, too_few, enough) in
        [(&triad[..], "2", "3"), (&complex, "3", "4"), (&complex, "5", "6")]
    {
        let error = invar::simplify(&read("R[]"), &given(too_few, equations)).unwrap_err();
        assert!(error.to_string().contains("contradict the dimension"), "{error}");
        assert_eq!(simplified("R[]", &given(enough, equations)), "R[]");
    }
}
