//! `VarL[field][L]`, which is (1/√g) δ(√g L)/δ field.
//!
//! The chain rule leaves closed contractions to vary. For each factor, its derivatives are moved
//! one by one onto the rest of the term, its *cofactor*. Varying the metric by h also gives a term
//! for each contraction, each epsilon, and each connection:
//!
//! ```text
//! δΓ^e_ms = (h^e_s;m + h^e_m;s − h_ms^;e) / 2,    δR_abc^d = δΓ^d_ac;b − δΓ^d_bc;a
//! ```

use itertools::Itertools;

use super::{Reader, Value};
use crate::canonical::{Contraction, Name, Tensor};
use crate::declaration::{Kind, Meaning};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Index, Symbol};
use crate::limits::with_stack;
use crate::notice::Notice;
use crate::polynomial::{Atom, Coefficient, Polynomial, Term};
use crate::rational::Rational;
use crate::settings::{Level, Output, Settings};
use crate::tensor::calculus::scaled;
use crate::tensor::general::{GivenRules, take_measure};
use crate::tensor::names::{assumptions, roles::roles};
use crate::tensor::terms::{Gatherer, Spelled, symmetrised};
use crate::vocabulary::Role;

fn refusal(message: String) -> Error {
    Error::new(ErrorKind::Undefined, message)
}

fn half(sign: i64) -> Coefficient {
    Rational::new(sign, 2).into()
}

/// Gives each term one more factor.
fn times(terms: &[Spelled], tensor: Tensor, names: &[Name]) -> Vec<Spelled> {
    let mut terms = terms.to_vec();
    terms.iter_mut().for_each(|term| term.tensors.push(tensor, names));
    terms
}

/// Makes these `names` the free indices 0, 1, 2, ...
fn freed(terms: Vec<Spelled>, names: &[Name]) -> Vec<Spelled> {
    (0..).zip(names).fold(terms, |terms, (leg, &name)| times(&terms, Tensor::Metric, &[leg, name]))
}

impl Reader<'_> {
    /// The variation and its free indices. `None` if the Lagrangian holds something that cannot be varied.
    pub(super) fn variation(
        &mut self,
        field: &Expr,
        lagrangian: &Expr,
    ) -> Result<Option<(Expr, Vec<Index>)>> {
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
        // The equations of the fields hold only once they are varied.
        let (level, output) = (Level::Permutation, Output::Riemann);
        let settings = Settings { level, output, vacuum: false, ..self.context.settings.clone() };
        let context = self.context.variant(&settings, GivenRules::default())?;
        let mut reader = Reader::new(&context, self.vocabulary);
        reader.calculus.budget.set_left(self.calculus.budget.left());
        let sum = match reader.value(lagrangian)? {
            Value::Scalar(sum) => sum,
            Value::Open(open) => match open.certainly_free().first() {
                Some(free) => {
                    let message = format!(
                        "a Lagrangian is a scalar, but `{}` is a free index",
                        free.index.symbol()
                    );
                    return Err(super::product::index_error(message, "contract it", &[*free]));
                }
                None => return Ok(None),
            },
        };
        let mut gatherer = Gatherer::new(&context)?;
        let (mut equation, free) =
            (Polynomial::default(), indices.iter().map(|i| Index::new(i.symbol(), !i.is_lower())));
        let (free, sorted): (Vec<_>, Vec<_>) = (free.clone().collect(), free.sorted().collect());
        let mut has_measure = None;
        for mut term in gatherer.without_derived(sum, false)?.into_terms() {
            let own = !take_measure(&context, &mut term).monomial.scalars.is_one();
            if *has_measure.get_or_insert(own) != own && tensor == Tensor::Metric {
                self.assume("the terms that lack the measure are varied as if they had it; write it on all or none");
            }
            if let Tensor::Field { id, .. } = tensor {
                reader.notify_bare_field(&term, context.fields()?.head(id));
            }
            let Some(mut terms) = reader.varied_term(&term, tensor)? else { return Ok(None) };
            if tensor == Tensor::Metric && !indices[0].is_lower() {
                terms = scaled(terms, &(-1).into());
            }
            for mut term in terms {
                for name in
                    term.tensors.names.iter_mut().filter(|name| (**name as usize) < free.len())
                {
                    *name = sorted.partition_point(|index| *index < free[*name as usize]) as Name;
                }
                gatherer.add(term, &sorted, &mut equation)?;
            }
        }
        self.calculus.budget.set_left(reader.calculus.budget.left());
        let equation = context.result(equation)?;
        drop((reader, gatherer));
        self.context.merge_notices(context.into_notices());
        Ok(Some((equation, free)))
    }

    fn assume(&self, words: &str) {
        self.context.notify(Notice::Assumed, Some(&Expr::String(words.into())));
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
                Kind::TraceFree if rank > 2 => Err(refusal(format!(
                    "`{field}` is trace-free and of rank {rank}, which cannot be varied"
                ))
                .with_help("declare it symmetric, and remove the traces of the result")),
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

    /// The terms of the variation, with free indices 0, 1, 2, ...
    fn varied_term(&mut self, term: &Term, field: Tensor) -> Result<Option<Vec<Spelled>>> {
        let Some(parts) = self.calculus.differential(term)? else { return Ok(None) };
        let mut terms = Vec::new();
        if field == Tensor::Metric {
            let whole = [Spelled { scalar: term.clone(), tensors: Contraction::default() }];
            terms.extend(scaled(times(&whole, Tensor::Metric, &[0, 1]), &half(1)));
        }
        for Spelled { scalar, tensors } in parts {
            let part = Spelled { scalar, tensors: self.calculus.with_fresh_names(tensors) };
            if field == Tensor::Metric {
                self.vary_contractions(&part, &mut terms)?;
            }
            for at in part
                .tensors
                .factors
                .iter()
                .positions(|f| field == Tensor::Metric || f.tensor == field)
            {
                self.vary_factor(&part, at, field, &mut terms)?;
            }
        }
        let Tensor::Field { id, rank } = field else {
            return symmetrised(&terms, &Kind::Symmetric, 2).map(Some);
        };
        let kind = &self.context.fields()?.kinds[usize::from(id)];
        if *kind == Kind::TraceFree {
            let mut traces =
                scaled(terms.clone(), &self.context.geometry.dimension.recip().negated());
            let dummy = self.calculus.fresh(1);
            traces
                .iter_mut()
                .flat_map(|term| &mut term.tensors.names)
                .filter(|name| **name < 2)
                .for_each(|name| *name = dummy);
            terms.extend(times(&traces, Tensor::Metric, &[0, 1]));
        }
        symmetrised(&terms, kind, rank.into()).map(Some)
    }

    /// Whether `tensor` is held fixed, or has its simplest variation, with this slot upper.
    fn is_upper(&self, tensor: Tensor, slot: usize) -> Result<bool> {
        let Tensor::Field { id, .. } = tensor else {
            return Ok(tensor == Tensor::Riemann && slot == 3);
        };
        let head = self.context.fields()?.head(id);
        let Some(Meaning::Tensor { kind, lower }) = self.vocabulary.meaning(head) else {
            return Ok(false);
        };
        let is_upper = lower.as_ref().is_some_and(|lower| lower.get(slot) == Some(&false));
        let is_mixed = lower.as_ref().is_some_and(|lower| !lower.iter().all_equal());
        let has_symmetry = *kind != Kind::Generated(Vec::new());
        if *kind == Kind::TraceFree
            || *kind == Kind::Closed && is_upper
            || is_mixed && has_symmetry && !self.keeps_heights(kind, lower)?
        {
            return Err(refusal(format!(
                "what is declared of `{head}` depends on the metric, so it cannot be held fixed"
            ))
            .with_help("declare only symmetries among indices of one height"));
        }
        Ok(is_upper)
    }

    /// Whether no symmetry of a `kind` exchanges an upper slot with a lower one.
    fn keeps_heights(&self, kind: &Kind, lower: &Option<Vec<bool>>) -> Result<bool> {
        let lower = lower.as_deref().unwrap_or_default();
        let generators = crate::general::generators(kind, lower.len());
        Ok(generators.iter().all(|own| {
            own.images.iter().zip(lower).all(|(&to, &from)| lower[usize::from(to)] == from)
        }))
    }

    /// The metrics that join two slots of one height.
    fn vary_contractions(&mut self, part: &Spelled, terms: &mut Vec<Spelled>) -> Result<()> {
        let mut is_upper = Vec::new();
        for factor in &part.tensors.factors {
            for slot in 0..factor.slots() {
                is_upper.push(self.is_upper(factor.tensor, slot)?);
            }
        }
        let names = &part.tensors.names;
        for [first, second] in (0..names.len()).array_combinations() {
            if names[first] == names[second] && is_upper[first] == is_upper[second] {
                let mut term = part.clone();
                (term.tensors.names[first], term.tensors.names[second]) = (0, 1);
                term.scalar.negate_if(!is_upper[first]);
                self.calculus.allow(&term, 1)?;
                terms.push(term);
            }
        }
        Ok(())
    }

    fn vary_factor(
        &mut self,
        part: &Spelled,
        at: usize,
        field: Tensor,
        terms: &mut Vec<Spelled>,
    ) -> Result<()> {
        let (tensor, mut rest) = (part.tensors.factors[at].tensor, part.clone());
        if tensor.is_epsilon() {
            terms.extend(scaled(times(&[rest], Tensor::Metric, &[0, 1]), &half(1)));
            return Ok(());
        }
        let ends = rest.tensors.remove(at);
        let mut slots = (self.calculus.fresh(ends.len())..).take(ends.len()).collect_vec();
        ends.iter()
            .zip(&slots)
            .for_each(|(&end, &slot)| rest.tensors.push(Tensor::Metric, &[end, slot]));
        let mut cofactor = vec![rest];
        while slots.len() > tensor.rank() {
            let outer = slots.remove(slots.len() - 1);
            for slot in (0..slots.len()).filter(|_| field == Tensor::Metric) {
                let (mut operand, other) = (slots.clone(), self.calculus.fresh(1));
                let own = std::mem::replace(&mut operand[slot], other);
                let (sign, connection) = match self.is_upper(tensor, slot)? {
                    true => (1, [own, outer, other]),
                    false => (-1, [other, outer, own]),
                };
                self.vary_connection(&times(&cofactor, tensor, &operand), connection, sign, terms)?;
            }
            cofactor = scaled(self.calculus.differentiated(&cofactor, outer)?, &(-1).into());
        }
        if tensor == field {
            terms.extend(freed(cofactor, &slots));
        } else if let (Tensor::Riemann, &[a, b, c, d]) = (tensor, &slots[..]) {
            cofactor
                .iter_mut()
                .for_each(|term| self.context.geometry.riemann_sign.apply(&mut term.scalar, 1));
            for (sign, outer, inner) in [(-1, b, a), (1, a, b)] {
                let moved = self.calculus.differentiated(&cofactor, outer)?;
                self.vary_connection(&moved, [d, inner, c], sign, terms)?;
            }
        }
        Ok(())
    }

    /// Adds `sign` times `cofactor` times δΓ^e_ms, with the derivative moved off h.
    fn vary_connection(
        &mut self,
        cofactor: &[Spelled],
        [e, m, s]: [Name; 3],
        sign: i64,
        terms: &mut Vec<Spelled>,
    ) -> Result<()> {
        for (weight, outer, pair) in [(-1, m, [e, s]), (-1, s, [e, m]), (1, e, [m, s])] {
            terms.extend(freed(
                scaled(self.calculus.differentiated(cofactor, outer)?, &half(sign * weight)),
                &pair,
            ));
        }
        Ok(())
    }
}
