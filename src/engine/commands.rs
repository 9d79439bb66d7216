//! The one table of commands. A row with a `name` exists in text and in the paclet, and one with a
//! `word` on the command line and in the libraries. After a change, `tests/run bless` writes the
//! files that repeat the table in other languages.

use super::command::Command;
use super::command::Effect::{Derives, Lists, Reads, Rewrites, Tabulates, Varies};
use super::command::OperandKind::{Equations, Lagrangian, Nothing, Text};
use super::options::*;
use super::{changes, evaluation, listing, solving, transcription, variation};
use crate::expr::Symbol;
use crate::settings::{Level, Output, Settings};

const USUAL: Command = Command::USUAL;

const OF_LABELS: Command = Command {
    effect: Tabulates,
    operand: Nothing,
    options: &[GEOMETRY, REDUCTION],
    starts: |settings| settings.output = Output::Inv,
    ..USUAL
};

const BY_LEVEL: Command =
    Command { arguments: &[&LEVEL, &CASE, &DIMENSION], required: 2, ..OF_LABELS };

macro_rules! commands {
    ($($constant:ident { $($field:ident: $value:expr,)* ..$base:ident })*) => {
        $(pub static $constant: Command = Command { $($field: $value,)* ..$base };)*

        pub static COMMANDS: &[&Command] = &[$(&$constant),*];
    };
}

commands! {
    SIMPLIFY {
        name: "RiemannSimplify", word: "simplify",
        arguments: &[&LEVEL, &CURVATURE_RELATIONS, &METRICS],
        summary: "Reduce expressions to their normal form",
        usage: &[
            "RiemannSimplify[expr] reduces the tensors in expr to a normal form.",
            "RiemannSimplify[expr, level] uses the identities up to level: 1 to 4, or \
                \"Permutation\", \"Cyclic\", \"Bianchi\", \"Commutation\", \"Dimension\" or \
                \"Signature\".",
            "RiemannSimplify[expr, level, False] writes traces with the Riemann tensor and not \
                with the Ricci tensor.",
            "RiemannSimplify[expr, level, curvatureRelations, g] reduces only the curvature of \
                the metric g, or of a list of metrics.",
            "RiemannSimplify[expr, \"Given\" -> {left == right}] also uses these equations and \
                their derivatives.",
            "RiemannSimplify[expr, \"Modulo\" -> \"Divergences\"] drops total derivatives, and \
                \"Topological\" also drops what has no variation.",
            "RiemannSimplify[expr, \"Output\" -> \"Shortest\"] gives few terms, in place of a \
                unique form.",
            "RiemannSimplify[expr, \"Basis\" -> {name -> value}] writes the result in these \
                expressions and their products.",
        ],
        ..USUAL
    }
    READ {
        word: "read", effect: Reads,
        run: |call| Ok(call.operand.clone().into()),
        summary: "Give expressions as they were read, without reducing them",
        ..USUAL
    }
    VARY {
        name: "RiemannVariation", word: "vary", effect: Varies,
        operand: Lagrangian, arguments: &[&FIELD],
        run: variation::field_equation,
        summary: "Vary Lagrangians, and give the field equation of each",
        usage: &[
            "RiemannVariation[lagrangian] is the variation of the action by the metric with lower \
                indices, divided by the volume factor, and reduced.",
            "RiemannVariation[lagrangian, field] varies a field such as g[a,b], A[-a] or phi[]. \
                The result has its indices at the other height.",
        ],
        ..USUAL
    }
    PERTURB {
        name: "RiemannPerturbation", word: "perturb", effect: Varies,
        arguments: &[&PERTURBATION_ORDER],
        options: &[&[&LINEAR, &PERTURBATIONS], GEOMETRY, REDUCTION, REPLACEMENT, &[&BASIS]],
        usual_output: Some(Output::Shortest),
        declares: Some(changes::declare_perturbations),
        run: changes::perturbation,
        summary: "Perturb the metric, and give a derivative of each expression by the parameter",
        usage: &[
            "RiemannPerturbation[expr, n] is the n-th derivative by eps of expr at the metric \
                g + eps h[LI[1]] + eps^2 h[LI[2]]/2 + ..., in few terms. n is 1 if it is left out.",
            "RiemannPerturbation[expr, n, \"Linear\" -> True] takes the metric g + eps h.",
            "RiemannPerturbation[expr, n, \"Perturbations\" -> {g -> k, phi -> dphi}] names the \
                metric's perturbation, and lets a field move too.",
            "RiemannPerturbation[expr, 0] only carries out each Perturbation in expr.",
        ],
        ..USUAL
    }
    CONFORMAL {
        name: "ConformalChange", word: "conformal", effect: Varies,
        arguments: &[&FACTOR], required_in_paclet: 1,
        options: &[&[&WEIGHTS], GEOMETRY, REDUCTION, REPLACEMENT, &[&BASIS]],
        usual_output: Some(Output::Shortest),
        run: changes::conformal_change,
        summary: "Give expressions at a conformally related metric",
        usage: &[
            "ConformalChange[expr, Omega[]] is expr at the metric Omega[]^2 g, in few terms.",
            "ConformalChange[expr, Omega[], \"Weights\" -> {phi -> -1}] also multiplies fields by \
                these powers of the factor.",
        ],
        ..USUAL
    }
    LIST_BASIS {
        name: "RiemannBasis", word: "basis", effect: Lists,
        operand: Nothing, arguments: &[&ORDER, &METRICS], declared_by: Some(&WITH),
        options: &[&[&CASE, &FREE, &SYMMETRY, &WITH, &DUAL, &ANSATZ], GEOMETRY, REDUCTION],
        run: listing::basis,
        summary: "List the independent expressions of an order, or the invariants of a degree or case",
        usage: &[
            "RiemannBasis[order] lists the independent curvature scalars of an order, which \
                counts 2 for each curvature tensor and 1 for each derivative.",
            "RiemannBasis[order, g] lists those of the metric g.",
            "RiemannBasis[order, \"Free\" -> {-a,-b}] lists tensors with these indices. \
                \"Symmetry\" makes them \"Symmetric\" or \"Antisymmetric\".",
            "RiemannBasis[order, \"With\" -> F[a,b]^2 phi[]] lists expressions with exactly these \
                other factors.",
            "RiemannBasis[order, \"Dual\" -> True] lists those with one epsilon tensor.",
            "RiemannBasis[order, \"Modulo\" -> \"Divergences\"] lists the independent terms of an \
                action.",
            "RiemannBasis[order, \"Ansatz\" -> c] is the sum of the members, times c1, c2, ...",
        ],
        ..USUAL
    }
    EVALUATE {
        name: "RiemannEvaluate", word: "evaluate", effect: Derives, is_on_a_metric: true,
        arguments: &[&METRIC], required: 1,
        options: &[&[&COORDINATES, &VALUES, &AT, &ARRAYS, &TENSORS], GEOMETRY],
        prepares: Some(evaluation::prepare),
        run: evaluation::evaluate,
        summary: "Give the exact values of expressions on a metric",
        usage: &[
            "RiemannEvaluate[expr, metric] is the value of expr on a metric: a name such as \
                \"kerr\", a line element, a matrix or a CTensor. A tensor gives an array.",
            "RiemannEvaluate[expr, metric, \"Coordinates\" -> {t, r}] gives the coordinates, in \
                their order.",
            "RiemannEvaluate[expr, metric, \"Values\" -> {a -> 0, A[-b] -> {q/r, 0}}] gives values \
                to parameters, functions and fields.",
            "RiemannEvaluate[expr, metric, \"At\" -> {r -> 2 m}] puts values in after \
                differentiating.",
        ],
        ..USUAL
    }
    PETROV {
        name: "PetrovClass", word: "petrov", effect: Derives, is_on_a_metric: true,
        operand: Nothing, arguments: &[&METRIC], required: 1,
        options: &[&[&COORDINATES, &VALUES, &AT, &SIGN]],
        run: evaluation::petrov_type,
        summary: "Give the Petrov type of a metric",
        usage: &[
            "PetrovClass[metric] is the Petrov type of a metric: \"I\", \"II\", \"D\", \"III\", \
                \"N\" or \"O\". The metric and the options are those of RiemannEvaluate.",
        ],
        ..USUAL
    }
    CATALOGUE {
        name: "MetricCatalogue", word: "metrics", effect: Lists, is_on_a_metric: true,
        operand: Nothing, arguments: &[&METRIC_NAME], options: &[],
        run: evaluation::catalogue,
        summary: "List the metrics that have names, or give the line element of one",
        usage: &[
            "MetricCatalogue[] lists the metrics that have names.",
            "MetricCatalogue[name] is the line element of one.",
        ],
        ..USUAL
    }
    SOLVE {
        name: "RiemannSolve", word: "solve", effect: Derives,
        operand: Equations, arguments: &[&UNKNOWNS],
        options: &[&[&DERIVATIVES, &RULES], GEOMETRY, REDUCTION],
        run: solving::solve,
        summary: "Find the constants for which tensor equations hold",
        usage: &[
            "RiemannSolve[equations, {c1, c2}] gives rules for the constants with which the \
                equations hold, or False. A constant with no rule is free.",
            "RiemannSolve[equations] solves for all constants.",
            "RiemannSolve[expr, \"Derivatives\" -> n] asks that expr have at most n derivatives on \
                any one field.",
        ],
        ..USUAL
    }
    SOLVE_CONSTANTS {
        name: "SolveConstants", is_xacts: true, effect: Derives,
        operand: Equations, arguments: &[&UNKNOWNS],
        run: solving::solve,
        ..USUAL
    }
    TRANSCRIBE {
        name: "TeXToRiemann", effect: Derives,
        operand: Text, arguments: &[&METRICS], options: &[&[&NOTATION, &TENSORS, &ROLES]],
        starts: only_slot_symmetries,
        run: transcription::transcribe,
        usage: &[
            "TeXToRiemann[text] reads LaTeX, Cadabra's notation or plain text as tensors, and \
                reduces nothing.",
            "TeXToRiemann[text, g] takes its curvature for that of the metric g.",
        ],
        ..USUAL
    }

    // The conversions of the 2007 paper, and of xAct.
    INV_SIMPLIFY {
        name: "InvSimplify", arguments: &[&LEVEL],
        starts: |settings| settings.output = Output::Inv,
        usage: &[
            "InvSimplify[expr] reduces the invariants in expr to independent ones, written as \
                labels.",
            "InvSimplify[expr, level] uses the identities up to level.",
        ],
        ..USUAL
    }
    RIEMANN_TO_INV {
        name: "RiemannToInv", arguments: &[&METRICS],
        starts: |settings| converts(settings, Output::Inv),
        usage: &[
            "RiemannToInv[expr] writes the curvature scalars in expr as RInv and DualRInv labels.",
            "RiemannToInv[expr, g] does so only for the metric g, or for a list of metrics.",
        ],
        ..USUAL
    }
    RIEMANN_TO_PERM {
        name: "RiemannToPerm", arguments: &[&METRICS],
        starts: |settings| converts(settings, Output::Perm),
        usage: &[
            "RiemannToPerm[expr] writes the curvature scalars in expr as canonical RPerm \
                permutations.",
            "RiemannToPerm[expr, g] does so only for the metric g, or for a list of metrics.",
        ],
        ..USUAL
    }
    INV_TO_RIEMANN {
        name: "InvToRiemann", arguments: &[&CURVATURE_RELATIONS],
        starts: converts_to_tensors,
        usage: &[
            "InvToRiemann[expr] writes the labels in expr as tensors.",
            "InvToRiemann[expr, False] writes traces with the Riemann tensor and not with the \
                Ricci tensor.",
        ],
        ..USUAL
    }
    PERM_TO_RIEMANN {
        name: "PermToRiemann", arguments: &[&CURVATURE_RELATIONS],
        starts: converts_to_tensors,
        usage: &[
            "PermToRiemann[expr] writes the RPerm permutations in expr as tensors.",
            "PermToRiemann[expr, False] writes traces with the Riemann tensor and not with the \
                Ricci tensor.",
        ],
        ..USUAL
    }
    INV_TO_PERM {
        name: "InvToPerm",
        starts: |settings| converts(settings, Output::Perm),
        usage: &[
            "InvToPerm[expr] writes the labels in expr as RPerm permutations.",
        ],
        ..USUAL
    }
    PERM_TO_INV {
        name: "PermToInv",
        starts: |settings| converts(settings, Output::Inv),
        usage: &[
            "PermToInv[expr] writes the RPerm permutations in expr as labels.",
        ],
        ..USUAL
    }
    RIEMANN_TO_RICCI {
        name: "RiemannToRicci", effect: Rewrites, arguments: &[&METRICS],
        starts: |settings| converts(settings, Output::Ricci),
        run: |call| super::traces_to_ricci(call.operand, call.settings).map(Into::into),
        usage: &[
            "RiemannToRicci[expr] writes traced Riemann tensors as Ricci tensors, and traced \
                Ricci tensors as the scalar curvature.",
            "RiemannToRicci[expr, g] does so only for the metric g, or for a list of metrics.",
        ],
        ..USUAL
    }
    RIEMANN_TO_WEYL {
        name: "RiemannToWeyl", is_xacts: true,
        starts: |settings| settings.output = Output::Weyl,
        ..USUAL
    }
    RICCI_TO_RIEMANN {
        name: "RicciToRiemann", is_xacts: true,
        starts: |settings| settings.output = Output::Riemann,
        ..USUAL
    }
    TO_RIEMANN {
        name: "ToRiemann", is_xacts: true,
        starts: |settings| settings.output = Output::Riemann,
        ..USUAL
    }

    // The tables of labels.
    INVS {
        name: "Invs",
        run: |call| listing::independent(call, false),
        usage: &[
            "Invs[level, d] lists the invariants of degree d, or of a case, that are independent \
                at level.",
        ],
        ..BY_LEVEL
    }
    DUAL_INVS {
        name: "DualInvs",
        run: |call| listing::independent(call, true),
        usage: &[
            "DualInvs[level, d] lists the dual invariants of degree d, or of a case, that are \
                independent at level.",
        ],
        ..BY_LEVEL
    }
    R_INVS {
        name: "RInvs",
        run: |call| listing::independent(call, false),
        usage: &[
            "RInvs[level, case] lists the invariants of a case or degree that are independent at \
                level.",
            "RInvs[level, case, dimension] does so in the given dimension.",
            "RInvs[g][level, case] lists those of the metric g.",
        ],
        ..BY_LEVEL
    }
    DUAL_R_INVS {
        name: "DualRInvs",
        run: |call| listing::independent(call, true),
        usage: &[
            "DualRInvs[level, case] and DualRInvs[g][level, case] are like RInvs, for dual \
                invariants.",
        ],
        ..BY_LEVEL
    }
    R_INV_RULES {
        name: "RInvRules",
        run: |call| listing::rules(call, false),
        usage: &[
            "RInvRules[level, case] gives a rule that reduces each invariant of a case or degree \
                that is dependent at level.",
            "RInvRules[level, case, dimension] does so in the given dimension.",
            "RInvRules[g][level, case] gives the rules for the labels of the metric g.",
        ],
        ..BY_LEVEL
    }
    DUAL_R_INV_RULES {
        name: "DualRInvRules",
        run: |call| listing::rules(call, true),
        usage: &[
            "DualRInvRules[level, case] and DualRInvRules[g][level, case] are like RInvRules, for \
                dual invariants.",
        ],
        ..BY_LEVEL
    }
    MAX_INDEX {
        name: "MaxIndex", arguments: &[&CASE], required: 1,
        run: |call| listing::max_index(call, false),
        usage: &[
            "MaxIndex[d] is the largest n in RInv[d, n], for a degree or a case d.",
        ],
        ..OF_LABELS
    }
    MAX_DUAL_INDEX {
        name: "MaxDualIndex", arguments: &[&CASE], required: 1,
        run: |call| listing::max_index(call, true),
        usage: &[
            "MaxDualIndex[d] is the largest n in DualRInv[d, n], for a degree or a case d.",
        ],
        ..OF_LABELS
    }
    INVAR_CASES {
        name: "InvarCases", arguments: &[&ORDER, &DEGREE],
        run: |call| listing::cases(call, false),
        usage: &[
            "InvarCases[order] lists the cases of an order, which counts 2 for each Riemann \
                tensor and 1 for each derivative.",
            "InvarCases[order, degree] lists those with that many Riemann tensors.",
            "InvarCases[] lists every case that has labels.",
        ],
        ..OF_LABELS
    }
    INVAR_DUAL_CASES {
        name: "InvarDualCases", arguments: &[&ORDER, &DEGREE],
        run: |call| listing::cases(call, true),
        usage: &[
            "InvarDualCases[order], InvarDualCases[order, degree] and InvarDualCases[] are like \
                InvarCases, for dual invariants.",
        ],
        ..OF_LABELS
    }
    RANDOM_MONOMIAL {
        name: "RandomRiemannMonomial", arguments: &[&CASE, &METRICS], required: 1,
        options: &[GEOMETRY, REDUCTION, &[&SEED]],
        starts: |settings| settings.output = Output::Riemann,
        run: listing::random_monomial,
        usage: &[
            "RandomRiemannMonomial[case] is a random full contraction of a case or degree.",
            "RandomRiemannMonomial[case, g] uses the curvature of the metric g.",
        ],
        ..OF_LABELS
    }
}

/// The command that text and the paclet call `name`.
pub fn named(name: Symbol) -> Option<&'static Command> {
    let name = name.name();
    COMMANDS.iter().copied().find(|command| command.name == name && !name.is_empty())
}

fn only_slot_symmetries(settings: &mut Settings) {
    settings.level = Level::Permutation;
}

fn converts(settings: &mut Settings, output: Output) {
    only_slot_symmetries(settings);
    settings.output = output;
}

fn converts_to_tensors(settings: &mut Settings) {
    converts(settings, if settings.output == Output::Inv { Output::Ricci } else { settings.output })
}
