//! Manifolds, bundles, the metric and other connections.

use std::sync::Arc;

use super::{Directive, Preamble, named_call};
use crate::error::{Error, ErrorKind, Result, refusal};
use crate::expr::{Expr, Symbol};

const MOST_BUNDLES: usize = 100;

/// A manifold's tangent bundle, or an inner bundle.
#[derive(Clone, Debug, PartialEq)]
pub struct Bundle {
    pub name: Symbol,
    /// `None` for an inner bundle.
    pub(super) dimension: Option<Expr>,
    pub(super) indices: Vec<Symbol>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct DeclaredMetric {
    pub name: Symbol,
    pub derivative: Symbol,
    pub sign: Expr,
    /// One of its indices, which tells its manifold.
    pub(super) index: Symbol,
}

impl Preamble {
    /// The manifold of the metric, or else the first.
    pub(super) fn manifold(&self) -> Option<&Bundle> {
        let of_metric = self.metric.as_ref().and_then(|metric| self.bundle_of(metric.index));
        of_metric.or(self.bundles.iter().find(|bundle| bundle.dimension.is_some()))
    }

    pub fn dimension(&self) -> Option<&Expr> {
        self.manifold().map_or(&self.measured_dimension, |manifold| &manifold.dimension).as_ref()
    }

    pub fn first_index(&self) -> Option<Symbol> {
        self.manifold()?.indices.first().copied()
    }

    /// xTensor makes further indices `a1` and `a$12` from `a`.
    fn bundle_of(&self, index: Symbol) -> Option<&Bundle> {
        let stem = index.name().trim_end_matches(|c: char| c.is_ascii_digit() || c == '$');
        let find = |name| {
            self.bundles.iter().find(|bundle| bundle.indices.iter().any(|i| i.name() == name))
        };
        find(index.name()).or_else(|| find(stem))
    }

    pub fn is_other_index(&self, index: Symbol) -> bool {
        let ours = self.manifold().map(|manifold| manifold.name);
        self.bundle_of(index).is_some_and(|bundle| Some(bundle.name) != ours)
    }

    pub(super) fn other_bundles(&self) -> impl Iterator<Item = &Bundle> {
        let ours = self.manifold().map(|manifold| manifold.name);
        self.bundles.iter().filter(move |bundle| Some(bundle.name) != ours)
    }

    /// The indices that were declared for other manifolds and bundles.
    pub fn other_indices(&self) -> impl Iterator<Item = Symbol> {
        self.other_bundles().flat_map(|bundle| bundle.indices.iter().copied())
    }

    pub(super) fn define_manifold(&mut self, directive: &Directive) -> Result<()> {
        let malformed = || directive.malformed("M, 4, {a,b,c,d}");
        let [Expr::Symbol(name), dimension, rest @ ..] = &directive.args[..] else {
            return Err(malformed());
        };
        if dimension.args_of(Symbol::LIST).is_some() {
            return Err(refusal("a product manifold is not supported")
                .with_help("declare one manifold, with its whole dimension"));
        }
        let indices = rest.first().map_or(Some(Vec::new()), index_names).ok_or_else(malformed)?;
        self.add_bundle(Bundle { name: *name, dimension: Some(dimension.clone()), indices })
    }

    pub(super) fn define_bundle(&mut self, directive: &Directive) -> Result<()> {
        let malformed = || directive.malformed("Inner, M, 3, {A,B,C}");
        let [Expr::Symbol(name), _, _, indices] = &directive.args[..] else {
            return Err(malformed());
        };
        let indices = index_names(indices).ok_or_else(malformed)?;
        self.add_bundle(Bundle { name: *name, dimension: None, indices })
    }

    fn add_bundle(&mut self, bundle: Bundle) -> Result<()> {
        if self.bundles.contains(&bundle) {
            return Ok(());
        }
        if self.bundles.len() == MOST_BUNDLES {
            let message = format!("this is past the limit of {MOST_BUNDLES} manifolds and bundles");
            return Err(Error::new(ErrorKind::Limit, message));
        }
        for known in self.bundles.iter() {
            let shared = bundle.indices.iter().find(|index| known.indices.contains(index));
            if let Some(name) = (known.name == bundle.name).then_some(&bundle.name).or(shared) {
                return Err(refusal(format!(
                    "`{name}` is already declared for a manifold or bundle"
                ))
                .with_help("remove the first with `UndefManifold`, or choose another name"));
            }
        }
        Arc::make_mut(&mut self.bundles).push(bundle);
        Ok(())
    }

    pub(super) fn define_metric(&mut self, directive: &Directive) -> Result<()> {
        let malformed = || directive.malformed("-1, g[-a,-b], CD");
        let [sign, Expr::Indexed(tensor), Expr::Symbol(derivative), ..] = &directive.args[..]
        else {
            return Err(malformed());
        };
        let [index, _] = tensor.indices() else { return Err(malformed()) };
        let sign = determinant_sign(sign).ok_or_else(malformed)?;
        let is_degenerate = sign.as_integer() == Some(0);
        let metric = DeclaredMetric {
            name: tensor.head,
            derivative: *derivative,
            sign,
            index: index.symbol(),
        };
        let is_inner = self.bundle_of(metric.index).is_some_and(|b| b.dimension.is_none());
        let is_flat = directive.turns_on("FlatMetric")
            || directive.turns_off("Curvature")
            || derivative.name() == "PD";
        let unsupported = [
            (directive.turns_on("Torsion"), "a connection with torsion"),
            (directive.turns_on("InducedFrom"), "an induced metric"),
            (is_flat, "a flat metric"),
            (self.metric.as_ref().is_some_and(|first| *first != metric), "a second metric"),
            (is_degenerate, "a degenerate metric"),
            (is_inner, "a metric on an inner bundle"),
        ];
        if let Some((_, what)) = unsupported.iter().find(|(found, _)| *found) {
            return Err(refusal(format!("{what} is not supported"))
                .with_help("Invar knows one curved metric, and its connection without torsion"));
        }
        self.check_is_no_head(metric.name)?;
        self.metric = Some(metric);
        Ok(())
    }

    pub(super) fn define_connection(&mut self, directive: &Directive) -> Result<()> {
        let Some(Expr::Indexed(operator)) = directive.args.first() else {
            return Err(directive.malformed("cd[-a]"));
        };
        if directive.turns_on("Torsion") {
            return Err(refusal("a connection with torsion is not supported"));
        }
        if self.metric.as_ref().is_some_and(|metric| metric.derivative == operator.head) {
            return Err(refusal(format!("`{}` is already the metric's derivative", operator.head)));
        }
        self.connections.insert_mut(operator.head);
        Ok(())
    }
}

/// Reads a sign, or the signature `{plus, minus, zero}`.
fn determinant_sign(given: &Expr) -> Option<Expr> {
    let Some(counts) = given.args_of(Symbol::LIST) else { return Some(given.clone()) };
    match counts.iter().map(Expr::as_integer).collect::<Option<Vec<_>>>()?[..] {
        [(0..), minus @ (0..), 0] => Some((1 - minus % 2 * 2).into()),
        [(0..), (0..), (1..)] => Some(0.into()),
        _ => None,
    }
}

/// Reads `{a, b}`, `IndexRange[a, f]`, or a `Join` or `Complement` of such.
fn index_names(given: &Expr) -> Option<Vec<Symbol>> {
    let (head, args) = named_call(given)?;
    let letter = |end: &Expr| end.as_symbol()?.name().parse::<char>().ok();
    let lists = |lists: &[Expr]| {
        let each = crate::limits::with_stack(|| lists.iter().map(index_names).collect());
        Option::map(each, |each: Vec<_>| each.concat())
    };
    match (head.name(), &args[..]) {
        ("List", _) => given.items().iter().map(Expr::as_symbol).collect(),
        ("IndexRange", [first, last]) => {
            const MOST: usize = 256;
            let letters = (letter(first)?..=letter(last)?).take(MOST);
            Some(letters.map(|letter| Symbol::new(letter.encode_utf8(&mut [0; 4]))).collect())
        }
        ("Join" | "Union", _) => lists(&args),
        ("Complement", [_, removed @ ..]) => {
            let removed = lists(removed)?;
            Some(lists(&args[..1])?.into_iter().filter(|name| !removed.contains(name)).collect())
        }
        _ => None,
    }
}
