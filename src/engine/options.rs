//! The one table of options. A row, once a command lists it, exists in text, on the command line,
//! in the paclet and in the libraries.

use super::option::Syntax::{Document, Equation, Field, Formula, Members, Own, Verbatim};
use super::option::{OptionSpec, natural};
use super::{changes, values};
use crate::expr::Expr;
use crate::settings::Settings;
use crate::text::parse;

macro_rules! options {
    ($($constant:ident { $($field:ident: $value:expr,)* ..$base:ident })*) => {
        $(pub static $constant: OptionSpec = OptionSpec { $($field: $value,)* ..OptionSpec::$base };)*

        /// Options are applied in this order.
        pub static OPTIONS: &[&OptionSpec] = &[$(&$constant),*];
    };
}

options! {
    // How a text is read.
    NOTATION {
        name: "Notation", flag: "input", placeholder: "NOTATION",
        choices: &["Wolfram", "LaTeX", "Cadabra", "Plain"],
        check: values::notation,
        help: "The notation of the input; wolfram includes Maple's [default: recognised]",
        ..USUAL
    }
    ROLES {
        name: "Roles", flag: "role", placeholder: "NAME:ROLE",
        syntax: Own(values::read_role),
        check: values::role,
        help: "Declare a name as a constant, field, function or index",
        ..REPEATED
    }
    STRICT {
        name: "Strict", flag: "strict",
        help: "Refuse an input whose reading is in doubt, in place of answering with a notice",
        ..SWITCH
    }

    // The geometry, the identities and the form of the result.
    DIMENSION {
        name: "Dimension", flag: "dim", placeholder: "N|SYMBOL",
        syntax: Own(parse),
        check: |value| values::geometric(value, &DIMENSION),
        apply: Some(|settings, given| values::set(&mut settings.dimension, given)),
        help: "The dimension. A symbol uses no identity of any one dimension \
            [default: as declared, or 4]",
        ..USUAL
    }
    SIGN {
        name: "Sign", flag: "sign", placeholder: "-1|1|SYMBOL",
        syntax: Own(parse),
        check: |value| values::geometric(value, &SIGN),
        apply: Some(|settings, given| values::set(&mut settings.sign, given)),
        help: "The sign of the metric's determinant [default: as declared, or -1]",
        ..USUAL
    }
    RIEMANN_SIGN {
        name: "RiemannSign", flag: "riemann-sign", placeholder: "-1|1|SYMBOL",
        syntax: Own(parse),
        check: |value| values::geometric(value, &RIEMANN_SIGN),
        apply: Some(|settings, given| values::set(&mut settings.riemann_sign, given)),
        help: "The s in [CD_a, CD_b] w_c = s R_abc^d w_d [default: as declared, or 1]",
        ..USUAL
    }
    RICCI_SIGN {
        name: "RicciSign", flag: "ricci-sign", placeholder: "-1|1|SYMBOL",
        syntax: Own(parse),
        check: |value| values::geometric(value, &RICCI_SIGN),
        apply: Some(|settings, given| values::set(&mut settings.ricci_sign, given)),
        help: "The s in R_ac = s R_abc^b [default: as declared, or 1]",
        ..USUAL
    }
    METRICS {
        name: "Metrics",
        help: "The metrics whose curvature is meant",
        ..USUAL
    }
    LEVEL {
        name: "Level", flag: "level", placeholder: "LEVEL",
        check: |value| Ok(Expr::string(&format!("{:?}", values::level(value)?))),
        apply: Some(|settings, given| values::level(&given[0]).map(|level| settings.level = level)),
        help: "The last kind of identity to apply: permutation (1), cyclic, bianchi, \
            commutation (2), dimension (3) or signature (4) [default: signature]",
        ..USUAL
    }
    CURVATURE_RELATIONS {
        name: "CurvatureRelations",
        apply: Some(|settings, given| {
            values::with_relations(settings.output, &given[0]).map(|output| settings.output = output)
        }),
        help: "Whether traces are written as Ricci tensors",
        ..SWITCH
    }
    OUTPUT {
        name: "Output", flag: "output", placeholder: "OUTPUT",
        choices: &["Ricci", "Riemann", "Weyl", "Inv", "Shortest"],
        apply: Some(|settings, given| values::output(&given[0]).map(|own| settings.output = own)),
        help: "Write with Ricci tensors for traces, Riemann tensors alone, Weyl tensors, labels, \
            or in few terms",
        ..USUAL
    }
    VACUUM {
        name: "Vacuum", flag: "vacuum",
        apply: Some(|settings, given| {
            settings.vacuum = super::option::is_true(&given[0]);
            Ok(())
        }),
        help: "Set the Ricci tensor to zero",
        ..SWITCH
    }
    TENSORS {
        name: "Tensors", flag: "tensor", placeholder: "NAME:KIND",
        syntax: Own(values::read_tensor),
        check: values::tensor,
        apply: Some(values::declare_tensors),
        help: "Declare a tensor as symmetric, antisymmetric, riemann, trace-free, closed, \
            riemann-cyclic, weyl, young[2,1], trace-free-young[2,1], general or metric",
        ..REPEATED
    }
    GIVEN {
        name: "Given", flag: "given", placeholder: "LEFT == RIGHT",
        syntax: Equation,
        check: values::equation,
        apply: Some(|Settings { given, .. }, equations| {
            given.extend_from_slice(equations);
            Ok(())
        }),
        help: "An equation that holds everywhere, so that its derivatives do too",
        ..REPEATED
    }
    RULES {
        name: "Rules", flag: "rule", placeholder: "LEFT -> RIGHT",
        syntax: Equation,
        check: crate::tensor::checked_rules,
        apply: Some(|Settings { rules, .. }, given| {
            rules.extend_from_slice(given);
            Ok(())
        }),
        help: "Replace LEFT, at any heights, in traces and under derivatives, until none is left",
        ..REPEATED
    }
    KEEP {
        name: "Keep", flag: "keep", placeholder: "NAME[ = VALUE]",
        syntax: Equation,
        check: values::kept_name,
        apply: Some(|Settings { kept, .. }, given| {
            kept.extend_from_slice(given);
            Ok(())
        }),
        help: "A name for a scalar, which results keep. The input may use it, or assign it",
        ..REPEATED
    }
    MODULO {
        name: "Modulo", flag: "modulo", placeholder: "MODULO", unset: "None",
        choices: &["Divergences", "Topological"],
        check: values::none_for_nothing,
        apply: Some(|settings, given| values::modulo(&given[0]).map(|own| settings.modulo = own)),
        help: "Take a Lagrangian up to divergences, or up to topological densities too",
        ..USUAL
    }
    BASIS {
        name: "Basis", flag: "basis", placeholder: "FILE",
        syntax: Members,
        check: values::member,
        apply: Some(|Settings { basis, .. }, members| {
            *basis = members.to_vec();
            Ok(())
        }),
        help: "Write results in these expressions, by their names, and in their products",
        ..REPEATED
    }

    // Field equations.
    FIELD {
        name: "Field", flag: "field", placeholder: "FIELD",
        syntax: Field,
        help: "The field to vary, with its indices [default: the metric, g[-a,-b]]",
        ..USUAL
    }

    // Perturbations and conformal changes.
    PERTURBATION_ORDER {
        name: "Order", flag: "order", placeholder: "N",
        check: natural,
        help: "The number of derivatives by the parameter [default: 1]",
        ..USUAL
    }
    LINEAR {
        name: "Linear", flag: "linear",
        apply: Some(|settings, given| {
            settings.changes.linear = super::option::is_true(&given[0]);
            Ok(())
        }),
        help: "Take the metric to be g + eps h exactly, so that h has no label",
        ..SWITCH
    }
    PERTURBATIONS {
        name: "Perturbations", flag: "perturbation", placeholder: "[FIELD:]NAME",
        syntax: Own(changes::read_perturbation),
        check: changes::check_perturbation,
        help: "Name the metric's perturbation, or let a field move too, as in 'phi[]:dphi'",
        ..REPEATED
    }
    FACTOR {
        name: "Factor", flag: "factor", placeholder: "FACTOR",
        syntax: Field,
        help: "The positive scalar whose square multiplies the metric [default: Omega[]]",
        ..USUAL
    }
    WEIGHTS {
        name: "Weights", flag: "weight", placeholder: "FIELD:WEIGHT",
        syntax: Own(changes::read_weight),
        check: changes::check_weight,
        help: "Multiply a field by this power of the factor, as in phi:-1",
        ..REPEATED
    }

    // Bases, and the tables of labels.
    CASE {
        name: "Case", flag: "case", placeholder: "CASE", is_positional: true,
        syntax: Own(values::read_case),
        check: values::case,
        help: "A degree, such as 3, or the derivatives on each Riemann tensor, such as 0,0,2 or \
            {4}. The result is in labels unless an output is asked for",
        ..USUAL
    }
    ORDER {
        name: "Order", flag: "order", placeholder: "N",
        check: natural,
        help: "List every expression of this order: 2 for each curvature tensor, 1 for each \
            derivative",
        ..USUAL
    }
    DEGREE {
        name: "Degree", flag: "degree", placeholder: "N",
        check: natural,
        help: "The number of Riemann tensors",
        ..USUAL
    }
    FREE {
        name: "Free", flag: "free", placeholder: "N[:SYMMETRY]", unset: "{}",
        syntax: Own(values::read_free),
        check: values::free,
        help: "With this many free indices, or those of a list such as {-a,b}",
        ..USUAL
    }
    SYMMETRY {
        name: "Symmetry", flag: "symmetry", placeholder: "SYMMETRY", unset: "None",
        choices: &["Symmetric", "Antisymmetric"],
        help: "That of the free indices",
        ..USUAL
    }
    WITH {
        name: "With", flag: "with", placeholder: "FACTORS", unset: "1",
        syntax: Formula,
        help: "With exactly these other factors, such as 'F[a,b]^2 phi[]'",
        ..USUAL
    }
    DUAL {
        name: "Dual", flag: "dual",
        help: "List the expressions that have one epsilon tensor",
        ..SWITCH
    }
    METRIC {
        name: "Metric", flag: "metric", placeholder: "METRIC",
        syntax: Document,
        help: "A name such as kerr, a file, a line element or a matrix",
        ..USUAL
    }
    COORDINATES {
        name: "Coordinates", flag: "coordinates", placeholder: "NAMES",
        syntax: Own(super::evaluation::read_coordinates),
        help: "In their order, such as t,r,theta,phi [default: as the metric shows them]",
        ..USUAL
    }
    VALUES {
        name: "Values", flag: "set", placeholder: "EQUATION",
        syntax: Verbatim,
        help: "The value of a parameter, a function or a field: 'a = 0', 'f[r] = 1 - 2 m/r' or \
            'A[-a] = {q/r,0,0,0}'",
        ..REPEATED
    }
    AT {
        name: "At", flag: "at", placeholder: "EQUATION",
        syntax: Verbatim,
        help: "A value that is put in after differentiating, such as 'r = 2 m'",
        ..REPEATED
    }
    ARRAYS {
        name: "Arrays", flag: "arrays", unset: "Automatic",
        help: "Write a tensor as an array of all its components",
        ..SWITCH
    }
    METRIC_NAME {
        name: "Name", flag: "name", placeholder: "NAME", is_positional: true,
        help: "The metric whose line element is wanted",
        ..USUAL
    }
    ANSATZ {
        name: "Ansatz", flag: "ansatz", placeholder: "NAME",
        syntax: Own(super::solving::read_name),
        check: super::solving::symbol,
        help: "Give the sum of the members, times the constants NAME1, NAME2, ...",
        ..USUAL
    }
    UNKNOWNS {
        name: "Unknowns", flag: "for", placeholder: "NAMES",
        syntax: Own(super::solving::read_unknowns),
        help: "The constants to solve for, such as c1,c2, or c for c1, c2, ... [default: all]",
        ..REPEATED
    }
    DERIVATIVES {
        name: "Derivatives", flag: "derivatives", placeholder: "N",
        check: natural,
        help: "Ask that each expression that is no equation have at most N derivatives on any one \
            field. Curvature has two on the metric",
        ..USUAL
    }
    SEED {
        name: "Seed", flag: "seed", placeholder: "N", unset: "RandomInteger[2^53]",
        check: natural,
        help: "The same seed gives the same draw",
        ..USUAL
    }
}

/// What every command that reads a text takes, where that text is not Wolfram's own.
pub static READING: &[&OptionSpec] = &[&NOTATION, &ROLES, &STRICT];

pub static GEOMETRY: &[&OptionSpec] = &[&DIMENSION, &SIGN, &RIEMANN_SIGN, &RICCI_SIGN];

/// What every command that reduces its result takes.
pub static REDUCTION: &[&OptionSpec] = &[&LEVEL, &OUTPUT, &VACUUM, &TENSORS, &GIVEN, &MODULO];

/// What every command takes whose result is that of [`simplify`](super::simplify).
pub static REPLACEMENT: &[&OptionSpec] = &[&RULES, &KEEP];
