//! Tensors, derivatives and products: where indices meet.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::open::{Node, Open, Use, uses_in};
use super::{Reader, Value};
use crate::canonical::{Contraction, Tensor};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Index, Indexed, Symbol};
use crate::limits;
use crate::notice::Notice;
use crate::polynomial::{Atom, Enclosed, Polynomial};
use crate::tensor::names::indices::possible_indices;
use crate::vocabulary::{Role, Vocabulary};

/// The factors of a product, once its contractions are made.
pub struct Factors {
    pub scalars: Vec<Polynomial>,
    pub opens: Vec<Open>,
}

pub fn index_error(message: String, help: &str, uses: &[Use]) -> Error {
    let error = Error::new(ErrorKind::Index, message).with_help(help);
    uses.iter().filter_map(|used| used.place).take(4).fold(error, Error::at_place)
}

fn open_tensor(expr: &Expr, tensor: Tensor, indices: &[Index]) -> Open {
    let node = Node::Tensor(expr.clone(), tensor, indices.into());
    Open { node, uses: uses_in(expr, indices).collect(), held: None }
}

/// The expression, if `scalar` is just one that Invar does not know.
fn as_opaque(scalar: &Polynomial) -> Option<Enclosed> {
    let term = scalar.as_term()?;
    match term.monomial.scalars.as_single()? {
        Atom::Opaque(expr) if term.monomial.invariants.is_one() && term.coefficient == 1.into() => {
            Some(expr.clone())
        }
        _ => None,
    }
}

fn shares_index(expr: &Expr, opens: &[Open], vocabulary: &Vocabulary) -> bool {
    let uses = || opens.iter().flat_map(|open| &open.uses);
    let is_free =
        |index: &Index| uses().filter(|used| used.index.symbol() == index.symbol()).count() == 1;
    !opens.is_empty() && possible_indices(expr, vocabulary).iter().any(is_free)
}

impl Reader<'_> {
    pub(super) fn indexed(&mut self, expr: &Expr, tensor: &Indexed) -> Result<Value> {
        let role = self.vocabulary.role(tensor.head, tensor.indices().len());
        let Some(role) = role.filter(|&role| role != Role::Derivative) else {
            let (head, args) = expr.parts().expect("a call");
            return self.by_head(expr, &head, &args);
        };
        let known = match role {
            Role::Riemann => Tensor::Riemann,
            Role::Ricci => Tensor::Ricci,
            Role::RicciScalar => Tensor::Scalar,
            Role::Weyl => Tensor::Weyl,
            Role::TraceFreeRicci => Tensor::TraceFreeRicci,
            Role::Einstein => Tensor::Einstein,
            Role::Schouten => Tensor::Schouten,
            Role::Metric => Tensor::Metric,
            Role::Epsilon => Tensor::Epsilon,
            Role::Kretschmann => {
                let (mut square, mut value) = (Contraction::default(), Polynomial::default());
                (0..2).for_each(|_| square.push(Tensor::Riemann, &[0, 1, 2, 3]));
                self.labeller.add(&square, 1, &mut value)?;
                return Ok(Value::Scalar(value));
            }
            Role::Derivative => unreachable!("a derivative is not a tensor"),
        };
        let held =
            (role == Role::Epsilon && !self.context.has_duals()).then_some(Notice::NotMinimal);
        Ok(Value::Open(Open { held, ..open_tensor(expr, known, tensor.indices()) }))
    }

    /// A field, `Gdelta`, or the epsilon of a dimension other than four.
    pub(super) fn other_tensor(
        &mut self,
        expr: &Expr,
        head: &Expr,
        args: &[Expr],
    ) -> Result<Option<Open>> {
        let Some(head) = head.as_symbol().filter(|_| !self.vocabulary.takes_no_indices(head))
        else {
            return Ok(None);
        };
        let indices = || args.iter().map(Expr::as_index).collect::<Option<Vec<_>>>();
        if self.vocabulary.roles(head).contains(&Role::Epsilon) {
            let fits = self.context.geometry.integer == Some(args.len())
                && limits::check_free(args.len()).is_ok();
            return Ok(indices()
                .filter(|_| fits)
                .map(|all| open_tensor(expr, Tensor::epsilon(all.len() as u8), &all)));
        }
        if head.short_name() == "Gdelta"
            && let Some(indices) = indices()
        {
            if indices.is_empty() || indices.len() % 2 == 1 {
                let message =
                    format!("`Gdelta` takes an even number of indices, not {}", indices.len());
                return Err(index_error(message, "give it as many upper indices as lower", &[]));
            }
            let uses = uses_in(expr, &indices).collect();
            return Ok(Some(Open {
                node: Node::Determinant(expr.clone(), indices),
                uses,
                held: None,
            }));
        }
        // A scalar field is a coefficient until it is differentiated.
        let field = self.context.fields()?.read(expr).filter(|(_, indices)| !indices.is_empty());
        Ok(field.map(|(tensor, indices)| open_tensor(expr, tensor, &indices)))
    }

    /// The indices of `CD[-a]`, or of the symmetrised `CD[-a,-b]`.
    pub(super) fn derivative_indices(&self, head: &Expr) -> Option<Vec<Index>> {
        let (name, args) = head.parts()?;
        (self.vocabulary.role(name.as_symbol()?, args.len()) == Some(Role::Derivative))
            .then(|| args.iter().map(Expr::as_index).collect())?
    }

    pub(super) fn derivative(
        &mut self,
        expr: &Expr,
        head: &Expr,
        indices: Vec<Index>,
        inner: &Expr,
    ) -> Result<Value> {
        let (operand, mut fault) = (self.value(inner)?, None);
        let mut is_held = false;
        if let Value::Scalar(value) = &operand {
            // A derivative of nothing but undeclared symbols is surely not meant to be zero.
            is_held = value
                .iter()
                .any(|(monomial, _)| self.calculus.assumed_constant(monomial).is_some());
            for term in value.clone().into_terms() {
                is_held &= self.calculus.differential(&term)?.is_some_and(|parts| parts.is_empty());
            }
        }
        let operand = match operand {
            Value::Open(operand) => operand,
            Value::Scalar(value) => Open::scalar(value),
        };
        is_held |= operand.any_scalar(&mut |scalar| {
            scalar.atoms().any(|atom| match self.calculus.is_differentiable(atom) {
                Ok(is_differentiable) => !is_differentiable,
                Err(error) => fault.replace(error).is_none(),
            })
        });
        fault.map_or(Ok(()), Err)?;
        let held = operand.held.or(is_held.then_some(Notice::NotCurvatureScalar));
        let uses = uses_in(head, &indices).chain(operand.uses.iter().copied()).collect();
        Ok(Value::Open(Open {
            node: Node::Derivative(expr.clone(), indices, Box::new(operand)),
            uses,
            held,
        }))
    }

    /// A product, or a lone factor.
    pub(super) fn product(&mut self, expr: &Expr) -> Result<Value> {
        let factors = self.factors(expr)?;
        self.multiplied(factors)
    }

    pub(super) fn factors(&mut self, expr: &Expr) -> Result<Factors> {
        let (mut scalars, mut opens, mut unread) = (Vec::new(), Vec::new(), vec![expr]);
        while let Some(next) = unread.pop() {
            match next.args_of(Symbol::TIMES) {
                Some(factors) => unread.extend(factors.iter().rev()),
                None => match self.factor(next)? {
                    Value::Scalar(scalar) => scalars.push(scalar),
                    Value::Open(open) => opens.push(open),
                },
            }
        }
        // What looked like a function, as `v[a]` does, is a tensor if `a` is an index here.
        let tensors = scalars.extract_if(.., |scalar| {
            as_opaque(scalar).is_some_and(|expr| shares_index(&expr, &opens, self.vocabulary))
        });
        for expr in tensors.filter_map(|scalar| as_opaque(&scalar)).collect_vec() {
            let indices = possible_indices(&expr, self.vocabulary);
            opens.push(Open::foreign((*expr).clone(), indices, Notice::NotCurvatureScalar));
        }
        self.contract(scalars, opens)
    }

    /// Each connected group of `opens` that is a scalar becomes one.
    pub(super) fn contract(
        &mut self,
        mut scalars: Vec<Polynomial>,
        opens: Vec<Open>,
    ) -> Result<Factors> {
        let mut left_open = Vec::new();
        for factors in self.connected(opens)? {
            let group = Open::product(Polynomial::one(), factors);
            if group.held.is_none() && group.free().is_empty() {
                scalars.push(self.close(&group)?);
            } else if let Node::Product(_, factors) = group.node {
                left_open.extend(factors);
            }
        }
        Ok(Factors { scalars, opens: left_open })
    }

    pub(super) fn multiplied(&mut self, Factors { mut scalars, opens }: Factors) -> Result<Value> {
        scalars.sort_by_key(Polynomial::len);
        let mut scalars = scalars.into_iter();
        let first = scalars.next().unwrap_or_else(Polynomial::one);
        let scalar = scalars.try_fold(first, |product, factor| {
            self.calculus.budget.spend(product.bases() / 8)?;
            product.times(&factor, &self.calculus.budget)
        })?;
        if opens.is_empty() {
            return Ok(Value::Scalar(scalar));
        }
        let mut open = Open::product(scalar, opens);
        // Such a tensor may also stand in a sum, as in `(v[a] + u[a]) R[-a,b]`.
        let is_tensor = |atom: &Atom| matches!(atom, Atom::Opaque(expr) if shares_index(expr, std::slice::from_ref(&open), self.vocabulary));
        if open.held.is_none() && open.any_scalar(&mut |scalar| scalar.atoms().any(is_tensor)) {
            open.held = Some(Notice::NotCurvatureScalar);
        }
        Ok(Value::Open(open))
    }

    /// Groups the factors that share indices, and refuses an index that is misused.
    fn connected(&self, factors: Vec<Open>) -> Result<Vec<Vec<Open>>> {
        let mut group: Vec<usize> = (0..factors.len()).collect();
        let root = |group: &mut [usize], mut at: usize| {
            while group[at] != at {
                group[at] = group[group[at]];
                at = group[at];
            }
            at
        };
        let mut seen: FxHashMap<Symbol, (usize, Vec<Use>)> = FxHashMap::default();
        let all = || {
            factors.iter().enumerate().flat_map(|(at, f)| f.uses.iter().map(move |used| (at, used)))
        };
        let certain = |used: &Use| used.place.is_some();
        for (at, used) in
            all().filter(|(_, u)| certain(u)).chain(all().filter(|(_, u)| !certain(u)))
        {
            let (first, uses) = seen.entry(used.index.symbol()).or_insert((at, Vec::new()));
            if certain(used) {
                uses.push(*used);
                self.check_uses(uses)?;
            } else if uses.len() == 2 {
                // Two tensors contract this symbol already, so here it is something else.
                continue;
            }
            let (mine, theirs) = (root(&mut group, at), root(&mut group, *first));
            group[mine.max(theirs)] = mine.min(theirs);
        }
        let rooted =
            factors.into_iter().enumerate().map(|(at, factor)| (root(&mut group, at), factor));
        let groups = rooted.sorted_by_key(|(root, _)| *root).chunk_by(|(root, _)| *root);
        Ok(groups.into_iter().map(|(_, group)| group.map(|(_, factor)| factor).collect()).collect())
    }

    fn check_uses(&self, uses: &[Use]) -> Result<()> {
        match uses {
            [first, _, _] => Err(index_error(
                format!("index `{}` appears three times in one term", first.index.symbol()),
                "wrap each scalar factor in Scalar[...], or rename the index",
                uses,
            )),
            [first, second] if self.vocabulary.strict_heights && first.index == second.index => {
                Err(index_error(
                    format!("index `{}` appears twice at the same height", first.index.symbol()),
                    "a dummy is once upper and once lower",
                    uses,
                ))
            }
            _ => Ok(()),
        }
    }
}
