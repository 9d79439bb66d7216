//! What the engine is told of an input, given what the package says of its symbols.

use super::fuzz::Queue;
use super::geometry;
use super::names::Names;
use super::request::Request;
use super::token::Unread;
use super::write::TokenWriter;
use crate::declaration::{Kind, Meaning, SlotSymmetry};
use crate::expr::Symbol;
use crate::text::parse;
use crate::vocabulary::{Inventory, Role, Vocabulary};

const CONVENTIONS: &str = r#""Symmetrises" -> False, "Aliases" -> {}, "Dimension" -> 4,
    "Sign" -> -1, "RiemannSign" -> 1, "RicciSign" -> 1"#;

const PLAIN: &[&str] = &[r#""Declared" -> False, "Metric" -> {},
    "Heads" -> {"Ricci" -> R, "Weyl" -> W, "Metric" -> g, "Metric" -> delta}"#];

const TWO_METRICS: &[&str] = &[
    r#""Declared" -> True, "Metric" -> {g}, "Bundle" -> TM,
    "Heads" -> {"Ricci" -> RicciCD, "Metric" -> g, "Metric" -> delta, "Derivative" -> CD}"#,
    r#""Declared" -> True, "Metric" -> {k}, "Bundle" -> TP,
    "Heads" -> {"Ricci" -> RicciDD, "Metric" -> k, "Metric" -> delta}"#,
];

const XTENSOR: &str = r#"
    "Indices" -> {a -> TM, b -> TM, p -> TP, q -> TP}, "Functions" -> {V, Power}, "Constants" -> {m},
    "Inert" -> {RicciCD, RicciDD, g, k, CD, PD, Perturbation, Detg, Gdelta},
    "Defined" -> {
        phi -> {"Slots" -> {}, "Generators" -> {}},
        F -> {"Slots" -> {-TM, -TM}, "Generators" -> {-Cycles[{1, 2}]}},
        h -> {"Slots" -> {Labels, -TM, -TM}, "Generators" -> {Cycles[{2, 3}]}},
        S -> {"Slots" -> {TM, -TM, TM}, "Generators" -> {Cycles[{1, 2, 3}]}},
        Q -> {"Slots" -> {TM, TM, TM, TM}, "Generators" -> {Cycles[{1, 3}, {2, 4}], -Cycles[{3, 4}]}},
        U -> {"Slots" -> {TP}, "Generators" -> {}},
        mixed -> {"Slots" -> {TM, TP}, "Generators" -> {}},
        late -> {"Slots" -> {TM, Labels}, "Generators" -> {}},
        any -> {"Slots" -> {AnyIndices[TM]}, "Generators" -> {}}}"#;

/// The vocabulary of each pass, or why the request is refused.
fn passes(geometries: &[&str], glossary: &str, input: &str) -> Result<Vec<Vocabulary>, String> {
    let geometries: Vec<_> = geometries.iter().map(|g| format!("{{{g}, {CONVENTIONS}}}")).collect();
    let text = format!(
        r#"{{"RiemannSimplify", "Scalar", {{{glossary}}}, {{{}}}, HoldComplete[{input}]}}"#,
        geometries.join(", ")
    );
    let request = parse(&text).unwrap().replace(&mut |node| {
        let name = node.as_symbol()?.name();
        ["LI", "Labels"]
            .contains(&name)
            .then(|| Symbol::new(&format!("xAct`xTensor`{name}")).into())
    });
    let names = Names::new("Scalar".into());
    let mut writer = TokenWriter::new(&names, 0);
    writer.expr(&request);
    let Request { geometries, options, input, .. } =
        Request::read(&mut Queue(writer.tokens.into_iter())).map_err(|cause| match cause {
            Unread::Refused(error) => error.to_string(),
            Unread::Malformed(cause) => panic!("{cause}"),
        })?;
    let inventory = Inventory::of(&input);
    let positions = geometry::occurring(&geometries, &options.glossary, &inventory);
    let passes = geometry::passes(&geometries, &positions, &options, &inventory);
    Ok(passes.into_iter().map(|settings| settings.vocabulary).collect())
}

fn meaning(vocabulary: &Vocabulary, head: &str) -> Option<Meaning> {
    let declaration = vocabulary.declared.iter().find(|known| known.head.short_name() == head);
    declaration.map(|declaration| declaration.meaning.clone())
}

fn tensor(lower: &[bool], symmetries: &[(&[u8], bool)]) -> Option<Meaning> {
    let symmetry =
        |&(images, negative): &(&[u8], bool)| SlotSymmetry { images: images.into(), negative };
    let kind = Kind::Generated(symmetries.iter().map(symmetry).collect());
    Some(Meaning::Tensor { kind, lower: Some(lower.into()) })
}

fn symbols(names: &str) -> Vec<Symbol> {
    names.split_whitespace().map(Symbol::new).collect()
}

#[test]
fn xtensors_tensors_keep_their_symmetries_and_heights() {
    let input = "{phi[], F[a,b], h[LI[1],-a,-b], S[a,b,-a], Derivative[1][V][phi[]]}";
    let [pass] = passes(TWO_METRICS, XTENSOR, input).unwrap().try_into().unwrap();
    assert_eq!(meaning(&pass, "phi"), tensor(&[], &[]));
    assert_eq!(meaning(&pass, "F"), tensor(&[true, true], &[(&[1, 0], true)]));
    assert_eq!(meaning(&pass, "h"), tensor(&[true, true], &[(&[1, 0], false)]));
    assert_eq!(meaning(&pass, "S"), tensor(&[false, true, false], &[(&[1, 2, 0], false)]));
    assert_eq!(meaning(&pass, "V"), Some(Meaning::Function));
    assert_eq!(pass.constants, symbols("m"));
    assert_eq!(pass.declared.len(), 5);
}

#[test]
fn all_else_beside_xtensor_is_inert_unless_the_engine_reads_it() {
    let input =
        "{PD[-a][Detg[]], Perturbation[RicciCD[a,b]], c[1] f[t], op[1][x], v[a], u[], unknown[x^2],
        mixed[a,p], late[a,LI[1]],
        any[a], F[{0,chart},a], Symmetrize[CD[a][g[a,b]^2]], Gdelta[a,-b], RInv[1,1], Scalar[x]}";
    let [pass] = passes(TWO_METRICS, XTENSOR, input).unwrap().try_into().unwrap();
    let inert = pass.declared.iter().filter(|known| known.meaning == Meaning::Inert);
    assert_eq!(
        inert.map(|known| known.head).collect::<Vec<_>>(),
        symbols("Detg F PD any late mixed op u unknown v")
    );
    assert_eq!([meaning(&pass, "c"), meaning(&pass, "f")], [const { Some(Meaning::Function) }; 2]);
}

#[test]
fn each_bundle_has_its_own_tensors_and_indices() {
    let input = "F[a,b] U[p] q^2";
    let [first, second] = passes(TWO_METRICS, XTENSOR, input).unwrap().try_into().unwrap();
    assert_eq!((meaning(&first, "U"), first.other_indices), (Some(Meaning::Inert), symbols("p")));
    assert_eq!(meaning(&second, "U"), tensor(&[false], &[]));
    assert_eq!(meaning(&second, "F"), Some(Meaning::Inert));
    assert_eq!(second.other_indices, symbols("a b"));

    let [only] = passes(TWO_METRICS, XTENSOR, "k[p,q]").unwrap().try_into().unwrap();
    assert_eq!((only.metric, only.other_indices), (Some(Symbol::new("k")), Vec::new()));
}

#[test]
fn a_geometry_of_options_owns_none_of_xtensors_tensors() {
    let [pass] = passes(PLAIN, XTENSOR, "R[a,b] F[-a,-b] T[c]").unwrap().try_into().unwrap();
    assert_eq!((meaning(&pass, "F"), meaning(&pass, "T")), (Some(Meaning::Inert), None));
    assert_eq!(pass.other_indices, []);
    let [pass] = passes(PLAIN, XTENSOR, "R[a,-a] - R[p,-p]").unwrap().try_into().unwrap();
    assert_eq!(pass.other_indices, symbols("a p"));
}

#[test]
fn the_option_refines_a_symmetry_and_cannot_contradict_it() {
    let stating = |rules: &str| {
        let glossary = format!(r#"{XTENSOR}, "Chosen" -> HoldComplete["Tensors" -> {{{rules}}}]"#);
        passes(TWO_METRICS, &glossary, "{F[a,b], h[LI[1],a,b], S[a,b,c], Q[a,b,c,d]}")
    };
    for (head, name, kind) in [
        ("F", "Closed", Kind::Closed),
        ("h", "TraceFree", Kind::TraceFree),
        ("S", "Symmetric", Kind::Symmetric),
        ("S", "Antisymmetric", Kind::Antisymmetric),
        ("Q", "Riemann", Kind::Riemann),
        ("Q", "Closed", Kind::Closed),
    ] {
        let pass = &stating(&format!(r#"{head} -> "{name}", g -> "Metric""#)).unwrap()[0];
        let refined = meaning(pass, head);
        assert!(matches!(refined, Some(Meaning::Tensor { kind: k, lower: Some(_) }) if k == kind));
    }
    for (rules, cause) in [
        (r#"F -> "Symmetric""#, "has a symmetry"),
        (r#"h -> "Closed""#, "has a symmetry"),
        (r#"Q -> "TraceFree""#, "has a symmetry"),
        (r#"F -> "Riemann""#, "four indices"),
        (r#"S -> "Closed", S -> "Symmetric""#, "two kinds"),
        (r#"h -> "Metric""#, "first metric"),
        (r#"RicciCD -> "TraceFree""#, "not a tensor field"),
        (r#"T -> "Closed""#, "has defined"),
    ] {
        assert!(stating(rules).is_err_and(|message| message.contains(cause)), "{rules}");
    }
}

#[test]
fn without_xtensor_the_option_takes_a_name_from_the_curvature() {
    let glossary = r#""Chosen" -> HoldComplete["Tensors" -> {W -> "Closed", eta -> "Metric"}]"#;
    let input = "W[a,b] eta[-a,-b] g[c,d] T[-c] R[t]";
    let [pass] = passes(PLAIN, glossary, input).unwrap().try_into().unwrap();
    assert_eq!(meaning(&pass, "W"), Some(Meaning::Tensor { kind: Kind::Closed, lower: None }));
    assert_eq!((meaning(&pass, "R"), meaning(&pass, "T")), (Some(Meaning::Function), None));
    let metrics = pass.heads.iter().filter(|head| head.1 == Role::Metric).map(|head| head.0);
    assert_eq!(metrics.collect::<Vec<_>>(), symbols("eta delta"));
    assert_eq!(pass.roles(Symbol::new("W")).count(), 0);
}
