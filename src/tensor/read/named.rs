//! Named invariants, by their definitions. `docs/invariants.md` gives the sources.

use itertools::Itertools;

use super::Reader;
use crate::canonical::Contraction;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Symbol};
use crate::identities::antisymmetrise::{antisymmetrise, curvature_slots};
use crate::polynomial::{Polynomial, Term};
use crate::store::Labeller;
use crate::tensor::Context;
use crate::text::parse;
use crate::vocabulary::{Role, Vocabulary};

const EULER_DEGREE: i64 = 5;

/// `NK["J1"]` refers to another of the set. `S` is the trace-free Ricci tensor.
const NARLIKAR_KARMARKAR: &[(&str, &str)] = &[
    ("I1", "R[]"),
    ("I2", "R[a,b] R[-a,-b]"),
    ("I3", "R[a,b] R[-a,c] R[-b,-c]"),
    ("I4", "R[a,b] R[-a,c] R[-b,d] R[-c,-d]"),
    ("J1", "W[a,b,c,d] W[-a,-b,-c,-d]"),
    ("J2", "W[a,b,c,d] W[-a,-b,e,f] W[-c,-d,-e,-f]"),
    ("J3", r#"W[a,b,c,d] W[-a,-b,e,f] W[-c,-d,g,h] W[-e,-f,-g,-h] - NK["J1"]^2/4"#),
    (
        "J4",
        r#"W[a,b,c,d] W[e,f,g,h] W[-a,-b,-e,-f] W[-c,-d,i,j] W[-g,-h,-i,-j] - 5/12 NK["J1"] NK["J2"]"#,
    ),
    ("K1", "R[a,b] R[c,d] W[-a,-c,-b,-d]"),
    ("K2", "R[a,b] R[c,d] W[-a,-c,e,f] W[-b,-d,-e,-f]"),
    (
        "K3",
        r#"R[a,b] R[c,d] W[-a,-c,e,f] W[-b,-d,g,h] W[-e,-f,-g,-h] - NK["J1"] NK["K1"]/4 +
           (NK["I2"] - NK["I1"]^2) NK["J2"]/12"#,
    ),
    ("K4", "R[a,b] R[-a,c] R[d,e] R[-d,f] W[-b,-e,-c,-f]"),
    ("K5", "R[a,b] R[-a,c] R[d,e] R[-d,f] W[-b,-e,g,h] W[-c,-f,-g,-h]"),
    (
        "K6",
        r#"R[a,b] R[-a,c] R[d,e] R[-d,f] W[-b,-e,g,h] W[-c,-f,i,j] W[-g,-h,-i,-j] -
           NK["J1"] NK["K4"]/4 + (NK["I4"] - NK["I2"]^2) NK["J2"]/12"#,
    ),
];

/// The dual of Weyl is written out: `epsilon[a,b,p,q] W[-p,-q,c,d]/2`.
const CARMINATI_MCLENAGHAN: &[(&str, &str)] = &[
    ("R", "R[]"),
    ("R1", "S[a,b] S[-a,-b]/4"),
    ("R2", "-S[a,b] S[-b,c] S[-c,-a]/8"),
    ("R3", "S[a,b] S[-b,c] S[-c,d] S[-d,-a]/16"),
    ("W1", "(W[a,b,c,d] + I epsilon[a,b,p,q] W[-p,-q,c,d]/2) W[-a,-b,-c,-d]/8"),
    ("W2", "-(W[a,b,c,d] + I epsilon[a,b,p,q] W[-p,-q,c,d]/2) W[-c,-d,e,f] W[-e,-f,-a,-b]/16"),
    ("M1", "S[-a,-b] S[-c,-d] (W[a,c,d,b] + I epsilon[a,c,p,q] W[-p,-q,d,b]/2)/8"),
    (
        "M2",
        "S[-b,-c] S[e,f] (W[a,b,c,d] W[-a,-e,-f,-d] -
           epsilon[a,b,p,q] W[-p,-q,c,d] epsilon[-a,-e,r,s] W[-r,-s,-f,-d]/4 +
           I epsilon[a,b,p,q] W[-p,-q,c,d] W[-a,-e,-f,-d])/16",
    ),
    (
        "M3",
        "S[-b,-c] S[e,f] (W[a,b,c,d] W[-a,-e,-f,-d] +
           epsilon[a,b,p,q] W[-p,-q,c,d] epsilon[-a,-e,r,s] W[-r,-s,-f,-d]/4)/16",
    ),
    (
        "M4",
        "-S[-a,g] S[e,f] S[-c,-d] (W[a,c,d,b] W[-b,-e,-f,-g] +
           epsilon[a,c,p,q] W[-p,-q,d,b] epsilon[-b,-e,r,s] W[-r,-s,-f,-g]/4)/32",
    ),
    (
        "M5",
        "S[c,d] S[e,f] (W[a,g,h,b] + I epsilon[a,g,p,q] W[-p,-q,h,b]/2) (W[-a,-c,-d,-b] W[-g,-e,-f,-h] +
           epsilon[-a,-c,p,q] W[-p,-q,-d,-b] epsilon[-g,-e,r,s] W[-r,-s,-f,-h]/4)/32",
    ),
];

/// The value of `head[args]`, for the head of a named invariant.
pub fn read(head: Symbol, args: &[Expr], context: &Context) -> Result<Polynomial> {
    if let Some((definition, vocabulary)) = definition(head, args, context.has_duals())? {
        return Reader::new(context, &vocabulary).polynomial(&definition).map_err(Error::unplaced);
    }
    match args.iter().map(Expr::as_integer).exactly_one() {
        Ok(Some(degree @ 0..=EULER_DEGREE)) => euler(degree as usize, context),
        _ => Err(refusal(format!("`{head}` takes a degree from 0 to {EULER_DEGREE}"))),
    }
}

fn refusal(message: String) -> Error {
    Error::new(ErrorKind::Label, message)
}

/// The tensors that a named invariant is made of, and the names that they have there. `None` for
/// Euler's, which has no short formula.
pub fn definition(
    head: Symbol,
    args: &[Expr],
    has_duals: bool,
) -> Result<Option<(Expr, Vocabulary)>> {
    if head == Symbol::EULER_INVARIANT {
        return Ok(None);
    }
    let set =
        if head == Symbol::NARLIKAR_KARMARKAR { NARLIKAR_KARMARKAR } else { CARMINATI_MCLENAGHAN };
    let name = match args {
        [Expr::String(name)] => name,
        [Expr::Symbol(name)] => name.name(),
        _ => "",
    };
    let Some((_, definition)) = set.iter().find(|(known, _)| *known == name) else {
        let names = set.iter().map(|(name, _)| format!("\"{name}\"")).join(", ");
        return Err(refusal(format!("`{head}` takes one of the names {names}")));
    };
    if definition.contains("epsilon") && !has_duals {
        return Err(Error::new(
            ErrorKind::Undefined,
            format!("{head}[\"{name}\"] exists in four dimensions only"),
        ));
    }
    let mut vocabulary = Vocabulary::default();
    vocabulary.heads.push((Symbol::letter(b'S'), Role::TraceFreeRicci));
    let definition = parse(&definition.replace("NK", Symbol::NARLIKAR_KARMARKAR.name()))?;
    Ok(Some((definition, vocabulary)))
}

/// The generalised delta of 2 n indices, contracted with n Riemann tensors and divided by 2^n.
/// It starts with the n-th power of the scalar curvature.
fn euler(degree: usize, context: &Context) -> Result<Polynomial> {
    let (traces, upper) = Contraction::euler(degree);
    let (mut labeller, mut density) = (Labeller::new(context.store), Polynomial::default());
    antisymmetrise(&traces, &upper, &curvature_slots(&traces)?, &mut |term, weight| {
        labeller.add(term, weight >> degree, &mut density)
    })?;
    let mut sign = Term::one();
    context.geometry.ricci_sign.apply(&mut sign, degree);
    let mut signed = Polynomial::default();
    signed.add_multiple(&density, &sign)?;
    Ok(signed)
}

/// Whether `expr` is one of the invariants that are complex for a real metric.
pub fn is_complex(expr: &Expr) -> bool {
    expr.parts().is_some_and(|(head, _)| head.as_symbol() == Some(Symbol::CARMINATI_MCLENAGHAN))
}
