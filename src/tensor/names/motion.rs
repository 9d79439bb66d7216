//! Which fields move with the metric, what their perturbations are called, and at which heights
//! the others stay fixed.
//!
//! As in xPert, the n-th derivative of a field by ε is its perturbation with the label `LI[n]`, and
//! the derivative of `h[LI[1],-a,-b]` is `h[LI[2],-a,-b]`. A linear perturbation has no label, and
//! no derivative.

use itertools::Itertools;

use super::fields::{FieldName, name_and_indices};
use crate::declaration::{Kind, Meaning};
use crate::error::{Error, ErrorKind, Result, refusal};
use crate::expr::{Expr, Symbol};
use crate::general::generators;
use crate::limits::{self, with_stack};
use crate::settings::{Changes, Settings};
use crate::vocabulary::Role;

#[derive(Clone, Copy)]
pub struct Motions<'a> {
    settings: &'a Settings,
}

/// The operand and the order of a `Perturbation` or a `Perturbed`.
pub fn as_perturbation(expr: &Expr) -> Result<Option<(Symbol, Expr, usize)>> {
    let is_one = |head: Symbol| head.is(Symbol::PERTURBATION) || head.is(Symbol::PERTURBED);
    let Some(call) = expr.head().filter(|&head| is_one(head)).and_then(|_| expr.built_in_call())
    else {
        return Ok(None);
    };
    let order = call.arguments.get(1).map_or(1.into(), |(_, order)| order.clone());
    let Some(order) = order.as_integer().and_then(|order| usize::try_from(order).ok()) else {
        let message = format!("the order of a perturbation is an integer from 0 up, not `{order}`");
        return Err(Error::new(ErrorKind::Undefined, message).at(expr.offset()));
    };
    Ok(Some((call.symbol, call.arguments[0].1.clone(), order)))
}

/// The highest order to which a part of `expr` is perturbed. Nested orders add.
fn highest_order(expr: &Expr, is_expanded: bool) -> Result<usize> {
    let Expr::Call(call) = expr else { return Ok(0) };
    let own = if is_expanded { as_perturbation(expr)?.map_or(0, |(.., order)| order) } else { 0 };
    let is_expanded =
        is_expanded || expr.head().is_some_and(|head| head.is(Symbol::EXPAND_PERTURBATION));
    let parts = call.args.iter().chain([&call.head]);
    let inner =
        with_stack(|| parts.map(|part| highest_order(part, is_expanded)).fold_ok(0, usize::max))?;
    Ok(own.saturating_add(inner))
}

/// Which slots are upper, for a field that keeps its identities at these heights while the metric
/// changes. The trace of a trace-free tensor would not stay zero.
pub fn upper_slots(name: &FieldName, kind: &Kind, lower: Vec<bool>) -> Result<Vec<bool>> {
    let keeps_heights = || {
        let mut all = generators(kind, lower.len()).into_iter();
        all.all(|own| {
            own.images.iter().zip(&lower).all(|(&to, &from)| lower[usize::from(to)] == from)
        })
    };
    let mixes_heights = |columns: &Vec<Vec<u8>>| {
        !columns.iter().flatten().map(|&slot| lower.get(usize::from(slot))).all_equal()
    };
    if kind.is_trace_free()
        || matches!(kind, Kind::Young(young) if young.tableaux.iter().any(mixes_heights))
        || *kind == Kind::Closed && lower.contains(&false)
        || !keeps_heights()
    {
        let message = format!(
            "what is declared of `{}` depends on the metric, so it cannot be held fixed",
            name.head
        );
        return Err(Error::new(ErrorKind::Undefined, message)
            .with_help("declare only symmetries among indices of one height"));
    }
    Ok(lower.into_iter().map(|lower| !lower).collect())
}

impl<'a> Motions<'a> {
    pub fn new(settings: &'a Settings) -> Self {
        Self { settings }
    }

    fn is_metric(self, head: Symbol) -> bool {
        self.settings.vocabulary.roles(head).contains(&Role::Metric)
    }

    /// The head of each field that moves, the field as it was given, and its perturbation. The
    /// last word on a field comes first.
    fn entries(self) -> impl Iterator<Item = (Symbol, &'a Expr, Symbol)> {
        let all = self.settings.changes.perturbations.iter().rev();
        let all = all
            .filter_map(|(field, name)| Some((field.as_symbol().or(field.head())?, field, *name)));
        all.unique_by(|(head, ..)| *head)
    }

    fn metric_perturbation(self) -> Symbol {
        let given = self.entries().find(|(head, ..)| self.is_metric(*head));
        given.map_or(self.settings.changes.usual, |(.., name)| name)
    }

    /// The field whose perturbation is called `name`, unless that is the metric.
    fn source(self, name: Symbol) -> Option<Symbol> {
        let found = self.entries().find(|(head, _, own)| *own == name && !self.is_metric(*head));
        found.map(|(head, ..)| head)
    }

    /// The derivatives by ε of what has the perturbation `like`, up to `order`.
    fn named(self, like: FieldName, first: usize, order: usize) -> Vec<FieldName> {
        let Changes { linear, label, labelled, .. } = &self.settings.changes;
        let order = if *linear { order.min(1) } else { order };
        if *linear && !labelled.contains(&like.head) {
            return vec![like; order];
        }
        let labelled = |order: usize| {
            let label = Expr::call(*label, vec![(order as i64).into()]);
            FieldName {
                labels: [label].into_iter().chain(like.labels.clone()).collect(),
                ..like.clone()
            }
        };
        (first..first + order).map(labelled).collect()
    }

    /// The derivatives of the metric by ε, from the first up to `order`.
    pub fn of_metric(self, order: usize) -> Vec<FieldName> {
        let head = self.metric_perturbation();
        self.named(FieldName { is_scalar: false, head, labels: Vec::new(), rank: 2 }, 1, order)
    }

    /// The derivatives of a field by ε, from the first up to `order`. Those that are missing are zero.
    pub fn derivatives(self, name: &FieldName, order: usize) -> Vec<FieldName> {
        let is_perturbation =
            name.head == self.metric_perturbation() || self.source(name.head).is_some();
        let own = name.labels.first().and_then(Expr::labels);
        let own =
            own.and_then(|own| usize::try_from(own.iter().exactly_one().ok()?.as_integer()?).ok());
        match (own, self.entries().find(|(head, ..)| *head == name.head)) {
            (Some(own), _) if is_perturbation && !self.settings.changes.linear => self.named(
                FieldName { labels: name.labels[1..].to_vec(), ..name.clone() },
                own + 1,
                order,
            ),
            (_, Some((.., head))) => self.named(FieldName { head, ..name.clone() }, 1, order),
            _ => Vec::new(),
        }
    }

    /// Whether each index of a field is lower as it is declared. Without a declaration all are.
    pub fn declared_heights(self, name: &FieldName) -> Vec<bool> {
        match self.settings.vocabulary.meaning(name.head) {
            Some(Meaning::Tensor { lower: Some(lower), .. }) if lower.len() == name.rank => {
                lower.clone()
            }
            _ => vec![true; name.rank],
        }
    }

    /// The same under a perturbation, where `v[a]:dv` says that it is the upper `v` that moves by `dv`.
    pub fn heights(self, name: &FieldName) -> Vec<bool> {
        let head = self.source(name.head).unwrap_or(name.head);
        let given = self.entries().find(|(own, ..)| *own == head);
        match given.and_then(|(_, field, _)| name_and_indices(field)) {
            Some((_, indices)) if indices.len() == name.rank => {
                indices.iter().map(|index| index.is_lower()).collect()
            }
            _ => self.declared_heights(&FieldName { head, ..name.clone() }),
        }
    }

    /// The perturbations that expanding the `inputs` may bring in beside these `fields`, each with
    /// the identities that it has unless it is declared.
    pub fn needed<'e>(
        self,
        inputs: impl Iterator<Item = &'e Expr>,
        fields: impl Iterator<Item = (&'e FieldName, &'e Kind)> + Clone,
    ) -> Result<Vec<(FieldName, Kind)>> {
        let order = inputs.map(|input| highest_order(input, false)).fold_ok(0, usize::max)?;
        if order == 0 {
            return Ok(Vec::new());
        }
        limits::check_perturbation_order(order)?;
        self.check_names(&fields.clone().map(|(name, _)| name.head).collect_vec())?;
        let of_metric = self.of_metric(order).into_iter().map(|name| (name, Kind::Symmetric));
        let mut needed = of_metric.collect_vec();
        for (name, kind) in fields {
            let is_metrics = name.head == self.metric_perturbation()
                && name.rank == 2
                && !name.labels.is_empty();
            let kind = if is_metrics { &Kind::Symmetric } else { kind };
            needed.extend(is_metrics.then(|| (name.clone(), kind.clone())));
            for derivative in self.derivatives(name, order) {
                let given = self.entries().find(|(head, ..)| *head == name.head);
                if let Some((given, _)) = given.and_then(|(_, field, _)| name_and_indices(field))
                    && given.rank != name.rank
                {
                    let message = format!(
                        "`{}` is perturbed with rank {}, but it has rank {}",
                        name.head, given.rank, name.rank
                    );
                    return Err(Error::new(ErrorKind::Index, message));
                }
                needed.push((derivative, kind.clone()));
            }
        }
        Ok(needed)
    }

    /// Refuses a name that cannot be that of a perturbation, and a field that cannot be given one. Of
    /// the fields that are declared to move, only those that are `present` matter.
    fn check_names(self, present: &[Symbol]) -> Result<()> {
        let (vocabulary, of_metric) = (&self.settings.vocabulary, self.metric_perturbation());
        let taken = |name: Symbol, why: &str| {
            Err(refusal(format!("`{name}` cannot name a perturbation, since it {why}"))
                .with_help("give the perturbation another name, or declare it by DefMetricPerturbation or DefTensorPerturbation"))
        };
        for (head, field, name) in self.entries() {
            let has_upper = || {
                name_and_indices(field)
                    .is_some_and(|(_, all)| all.iter().any(|index| !index.is_lower()))
            };
            if vocabulary.has_role(head) && (!self.is_metric(head) || has_upper()) {
                return Err(refusal(format!("`{field}` has no perturbation of its own"))
                    .with_help("it follows from that of the metric with lower indices"));
            }
            if name == head {
                return taken(name, "names the field itself");
            }
        }
        let others =
            self.entries().filter(|(head, ..)| present.contains(head)).map(|(.., name)| name);
        let names = others.chain([of_metric]).collect_vec();
        if let Some(&name) = names.iter().duplicates().next() {
            return taken(name, "names another one");
        }
        for name in names {
            let is_symmetric =
                |kind| generators(kind, 2).iter().any(|own| own.images == [1, 0] && !own.negative);
            match vocabulary.meaning(name) {
                _ if vocabulary.has_role(name) || name.built_in().is_some() => {
                    return taken(name, "has a meaning of its own");
                }
                Some(Meaning::Tensor { kind, lower }) if name == of_metric => {
                    let has_rank_two = lower.as_ref().is_none_or(|lower| lower.len() == 2);
                    if *kind == Kind::Riemann || !has_rank_two || !is_symmetric(kind) {
                        return taken(name, "is not declared as a symmetric tensor of rank 2");
                    }
                }
                Some(Meaning::Function | Meaning::Inert) => {
                    return taken(name, "is not declared as a tensor");
                }
                _ => {}
            }
        }
        Ok(())
    }
}
