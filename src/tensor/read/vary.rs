//! `VarL[field][L]`, which is (1/√g) δ(√g L)/δ field, and `VarD[field, CD][L]`, which has no √g.

use itertools::Itertools;

use super::product::index_error;
use super::{Reader, Value};
use crate::canonical::{Name, Tensor};
use crate::declaration::Kind;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Index, Symbol};
use crate::limits::with_stack;
use crate::notice::Notice;
use crate::polynomial::{Atom, Polynomial, Term};
use crate::tensor::calculus::Variation;
use crate::tensor::general::take_measure;
use crate::tensor::names::assumptions;
use crate::tensor::names::roles::roles;
use crate::tensor::terms::{Expanded, Spelled};
use crate::vocabulary::Role;

fn refusal(message: String) -> Error {
    Error::new(ErrorKind::Undefined, message)
}

impl Reader<'_> {
    /// The value of `source`. `None` if the Lagrangian holds something that cannot be varied.
    pub(super) fn variation(
        &mut self,
        source: &Expr,
        field: &Expr,
        lagrangian: &Expr,
        has_measure: bool,
    ) -> Result<Option<Value>> {
        let (tensor, indices) = self.varied_field(field)?;
        if let Tensor::Field { id, rank } = tensor
            && !self.has_field(lagrangian, tensor)
        {
            let fields = self.context.fields()?;
            let head = fields.head(id);
            if let Some(used) = fields.ranks(head).find(|&used| used != usize::from(rank)) {
                let message = format!("`{head}` has rank {used} in the Lagrangian, not {rank}");
                return Err(Error::new(ErrorKind::Index, message));
            }
        }
        self.notify_assumptions(lagrangian, tensor)?;
        self.off_shell(source, |reader| match reader.lagrangian(lagrangian)? {
            Some(sum) => reader.field_equation(sum, tensor, &indices, has_measure),
            None => Ok(None),
        })
    }

    /// The terms of a scalar, with Riemann as their only curvature tensor.
    fn lagrangian(&mut self, lagrangian: &Expr) -> Result<Option<Polynomial>> {
        match self.value(lagrangian)? {
            Value::Scalar(sum) => self.gatherer()?.without_derived(sum, false).map(Some),
            Value::Open(open) => open.certainly_free().first().map_or(Ok(None), |free| {
                let name = free.index.symbol();
                let message = format!("a Lagrangian is a scalar, but `{name}` is a free index");
                Err(index_error(message, "contract it", &[*free]))
            }),
        }
    }

    /// The variation of `sum` by a `tensor` that has these `indices`.
    fn field_equation(
        &mut self,
        sum: Polynomial,
        tensor: Tensor,
        indices: &[Index],
        has_measure: bool,
    ) -> Result<Option<Expanded>> {
        let (context, mut equation) = (self.context, Polynomial::default());
        let opposite = indices.iter().map(|i| Index::new(i.symbol(), !i.is_lower())).collect_vec();
        let free = opposite.iter().copied().sorted().collect_vec();
        let (mut variation, mut shows_measure) = (Variation::new(context, tensor), None);
        variation.calculus.budget.set_left(self.calculus.budget.left());
        for mut term in sum.into_terms() {
            let own = has_measure && !take_measure(context, &mut term).monomial.scalars.is_one();
            if *shows_measure.get_or_insert(own) != own && tensor == Tensor::Metric {
                self.assume("the terms that lack the measure are varied as if they had it; write it on all or none");
            }
            match tensor {
                Tensor::Field { id, .. } => {
                    self.notify_bare_field(&term, context.fields()?.head(id))
                }
                Tensor::Riemann => self.notify_commuted(&term)?,
                _ => term.negate_if(!indices[0].is_lower()),
            }
            let Some(terms) = variation.of(&term, has_measure)? else { return Ok(None) };
            for mut term in terms {
                for name in &mut term.tensors.names {
                    if let Some(own) = opposite.get(*name as usize) {
                        *name = free.partition_point(|index| index < own) as Name;
                    }
                }
                self.gatherer()?.add(term, &free, &mut equation)?;
            }
        }
        self.calculus.budget.set_left(variation.calculus.budget.left());
        Ok(Some(Expanded { sum: equation, free }))
    }

    /// Says so if commuting the derivatives in `term` would bring in Riemann tensors.
    fn notify_commuted(&mut self, term: &Term) -> Result<()> {
        let has_commutator = |part: &Spelled| {
            let mut factors = part.tensors.factors.iter();
            factors.any(|factor| factor.derivatives >= 2 && factor.slots() > 2)
        };
        if self.calculus.density_differential(term)?.iter().flatten().any(has_commutator) {
            self.assume("Wald's tensor depends on the order of the derivatives, which is taken as written; symmetrise them for Iyer and Wald's");
        }
        Ok(())
    }

    /// Says what varying `lagrangian` by `field` takes for granted.
    fn notify_assumptions(&self, lagrangian: &Expr, field: Tensor) -> Result<()> {
        let (fields, settings) = (self.context.fields()?, self.context.settings);
        let cast = roles(lagrangian, fields, self.vocabulary);
        let varied = match field {
            Tensor::Field { id, rank } => Some((fields.head(id), usize::from(rank))),
            _ => None,
        };
        let name = varied.map(|(name, _)| name);
        if let Some(name) = name.filter(|&name| cast.iter().all(|other| other.name != name)) {
            self.assume(&format!(
                "`{}` does not occur, so its equation is 0; check its name",
                name.short_name()
            ));
        }
        let constants = assumptions::held_constant(&cast, name, settings);
        constants
            .iter()
            .chain(&assumptions::of_tensors(&cast, varied, settings))
            .for_each(|words| self.assume(words));
        Ok(())
    }

    fn has_field(&self, expr: &Expr, field: Tensor) -> bool {
        let read = self.context.fields().ok().and_then(|fields| fields.read(expr));
        let is_within = |args: &[Expr]| args.iter().any(|arg| self.has_field(arg, field));
        read.is_some_and(|(tensor, _)| tensor == field)
            || expr.parts().is_some_and(|(_, args)| with_stack(|| is_within(&args)))
    }

    fn varied_field(&self, field: &Expr) -> Result<(Tensor, Vec<Index>)> {
        let fields = self.context.fields()?;
        let (tensor, indices) = match field {
            Expr::Indexed(metric)
                if self.vocabulary.role(metric.head, metric.indices().len())
                    == Some(Role::Metric) =>
            {
                (Tensor::Metric, metric.indices().to_vec())
            }
            Expr::Indexed(riemann)
                if self.vocabulary.role(riemann.head, riemann.indices().len())
                    == Some(Role::Riemann) =>
            {
                (Tensor::Riemann, riemann.indices().to_vec())
            }
            _ => fields.read(field).ok_or_else(|| {
                refusal(format!("`{field}` is not a field, so it cannot be varied"))
                    .with_help("write it with its indices, as in g[-a,-b], A[-a] or phi[]")
            })?,
        };
        if !indices.iter().map(|index| index.symbol()).all_unique() {
            return Err(Error::new(
                ErrorKind::Index,
                format!("the indices of `{field}` must differ"),
            ));
        }
        match tensor {
            Tensor::Metric if indices[0].is_lower() != indices[1].is_lower() => {
                Err(refusal(format!("`{field}` is a constant"))
                    .with_help("give the metric two lower indices, or two upper"))
            }
            Tensor::Field { id, rank } => match fields.kinds[usize::from(id)] {
                Kind::Closed => Err(refusal(format!(
                    "`{field}` is a closed form, so its components are not independent"
                ))
                .with_help("write it as the derivative of its potential, and vary that")),
                ref kind if kind.is_trace_free() && rank > 2 => Err(refusal(format!(
                    "`{field}` is trace-free and of rank {rank}, which cannot be varied"
                ))
                .with_help("declare it with its traces, and remove the traces of the result")),
                _ => Ok((tensor, indices)),
            },
            _ => Ok((tensor, indices)),
        }
    }

    /// Says so if `term` has the name of the varied field without brackets.
    fn notify_bare_field(&self, term: &Term, name: Symbol) {
        let is_bare = |atom: &Atom| match atom {
            Atom::Symbol(symbol) => *symbol == name,
            _ => atom.enclosed().is_some_and(|expr| super::function::has_argument(expr, name)),
        };
        if term.monomial.scalars.bases().any(is_bare) {
            self.context.notify(Notice::SymbolsTakenAsConstant, Some(&name.into()));
        }
    }
}
