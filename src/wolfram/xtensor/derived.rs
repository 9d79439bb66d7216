//! The tensors that xAct derives from a metric, and for which the engine has no role.
//!
//! Each is replaced by its formula. One that the engine leaves untouched, as it does inside an
//! operator, is put back.

use rustc_hash::FxHashMap;

use crate::expr::{Expr, Symbol};
use crate::text::parse;
use crate::vocabulary::{Inventory, Role, first_head};
use crate::wolfram::geometry::ROLES;
use crate::wolfram::glossary::Glossary;
use crate::wolfram::request::RequestParts;

/// The name in `Kernel/XTensor.wl`, the slots, and the formula. `k` is the label `LI[k]`, `n` the
/// dimension and `o` the orientation of epsilon. xTensor defines `Tetra`, and xTras the others.
const FORMULAS: [(&str, &str, &str); 4] = [
    ("SymRiemann", "a b c d", "(Riemann[a,c,b,d] + Riemann[a,d,b,c])/2"),
    ("EinsteinCC", "k a b", "Einstein[a,b] + (n - 1) (n - 2) k Metric[a,b]/2"),
    ("SchoutenCC", "k a b", "Schouten[a,b] - k Metric[a,b]/2"),
    (
        "Tetra",
        "a b c d",
        "(I o Epsilon[a,b,c,d] + Metric[a,b] Metric[c,d] - Metric[a,c] Metric[b,d]
            + Metric[a,d] Metric[b,c])/2",
    ),
];

/// The derived tensors of one metric.
pub struct DerivedTensors {
    /// Each head, with its slots and its formula.
    tensors: Vec<(Symbol, &'static str, &'static str)>,
    /// The metric's own value of each name in the formulas.
    values: Vec<(&'static str, Expr)>,
}

impl DerivedTensors {
    pub fn read(geometry: &RequestParts, heads: &[(Symbol, Role)]) -> Self {
        let derived = geometry.get("Derived").and_then(RequestParts::new).ok();
        let tensors = FORMULAS.into_iter().filter_map(|(name, slots, formula)| {
            Some((derived.as_ref()?.get(name).ok()?.as_symbol()?, slots, formula))
        });
        let heads = ROLES
            .into_iter()
            .filter_map(|(name, role)| Some((name, first_head(heads, role)?.into())));
        let numbers = [("n", "Dimension"), ("o", "Orientation")].into_iter();
        let numbers =
            numbers.filter_map(|(name, key)| Some((name, geometry.get(key).ok()?.clone())));
        Self { tensors: tensors.collect(), values: heads.chain(numbers).collect() }
    }

    /// `None` unless `args` are the label and the abstract indices that `slots` names.
    fn value(&self, slots: &'static str, formula: &Expr, args: &[Expr]) -> Option<Expr> {
        let mut values = self.values.clone();
        (slots.split(' ').count() == args.len()).then_some(())?;
        for (slot, arg) in slots.split(' ').zip(args) {
            values.push(match (slot, arg.labels().as_deref()) {
                ("k", Some([label])) => (slot, label.clone()),
                ("k", _) => return None,
                _ => (slot, arg.as_index()?.into()),
            });
        }
        filled(formula, &values)
    }
}

/// `None` if the metric lacks a tensor that the formula needs.
fn filled(formula: &Expr, values: &[(&str, Expr)]) -> Option<Expr> {
    let mut is_whole = true;
    let filled = formula.replace_names(&mut |name| {
        let value = values.iter().find(|value| value.0 == name.name());
        is_whole &= value.is_some() || ROLES.iter().all(|role| role.0 != name.name());
        value.map(|value| value.1.clone())
    });
    is_whole.then_some(filled)
}

/// The formulas that were put in one input, each with the tensor that it replaced.
#[derive(Default)]
pub struct Expansions(FxHashMap<Expr, Expr>);

impl Expansions {
    /// `None` if `expr` has no derived tensor. One to which the option `"Tensors"` gives a kind is
    /// a tensor of its own.
    pub fn expand<'a>(
        &mut self,
        expr: &Expr,
        inventory: &Inventory,
        glossary: &Glossary,
        metrics: impl Iterator<Item = &'a DerivedTensors>,
    ) -> Option<Expr> {
        let mut used = Vec::new();
        for metric in metrics {
            for &(head, slots, formula) in &metric.tensors {
                if inventory.has_head(head) && glossary.stated_for(head).is_none() {
                    used.push((head, metric, slots, parse(formula).expect("a valid formula")));
                }
            }
        }
        let mut rule = |node: &Expr| {
            let (head, _) = node.signature()?;
            let (_, metric, slots, formula) = used.iter().find(|own| own.0 == head)?;
            let value = metric.value(slots, formula, &node.parts()?.1)?;
            // The engine writes no sum of one term, so none of its results is taken for this.
            let marked = Expr::call(Symbol::PLUS, vec![value]);
            self.0.insert(marked.clone(), node.clone());
            Some(marked)
        };
        (!used.is_empty()).then(|| expr.replace(&mut rule))
    }

    pub fn restore(&self, expr: Expr) -> Expr {
        if self.0.is_empty() {
            return expr;
        }
        expr.replace(&mut |node| match node.args_of(Symbol::PLUS)? {
            [_] => self.0.get(node).cloned(),
            _ => None,
        })
    }

    pub fn restore_in_text(&self, text: String) -> String {
        self.0.iter().fold(text, |text, (formula, tensor)| {
            text.replace(&formula.to_string(), &tensor.to_string())
        })
    }
}
