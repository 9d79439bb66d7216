//! The entries of a metric, from its matrix or its line element.

use std::collections::BTreeMap;
use std::rc::Rc;

use itertools::{Itertools, iproduct};

use super::array::{Array, Component};
use super::chart::{Chart, differentiated, has_differential, is_matrix, rows, without_d};
use super::quoted;
use super::ring::{Quantity, Ring, undefined};
use super::values::{for_each_operand, is_parameter};
use crate::error::{Error, Result, refusal};
use crate::expr::{Expr, Symbol};
use crate::limits::with_stack;

/// A polynomial in the differentials, each term by the sorted numbers of its coordinates.
type DifferentialForm = BTreeMap<Vec<usize>, Quantity>;

/// The items of nested lists that have `dimension` items at each of `rank` levels.
pub fn flattened(expr: &Expr, rank: usize, dimension: usize) -> Option<Vec<(Component, Expr)>> {
    let lists = rows(expr).map(|rows| Expr::list(rows.into_iter().map(Expr::list).collect()));
    let mut items = vec![(Component::default(), lists.unwrap_or_else(|| expr.clone()))];
    for slot in 0..rank {
        let mut inner = Vec::new();
        for (at, list) in &items {
            let list = items_of(list).filter(|list| list.len() == dimension)?;
            inner.extend((0..).zip(list).map(|(own, item)| (at.with(slot, own), item)));
        }
        items = inner;
    }
    items.iter().all(|(_, item)| item.args_of(Symbol::LIST).is_none()).then_some(items)
}

/// The items of a list, with any factors that stand beside it.
pub fn items_of(expr: &Expr) -> Option<Vec<Expr>> {
    let factors = expr.operands(Symbol::TIMES);
    let (at, items) =
        factors.iter().enumerate().find_map(|(at, own)| Some((at, own.args_of(Symbol::LIST)?)))?;
    let scaled = |item: &Expr| {
        Expr::product([&factors[..at], item.operands(Symbol::TIMES), &factors[at + 1..]].concat())
    };
    Some(items.iter().map(scaled).collect())
}

/// Whether `expr` gives a tensor by its components.
pub fn is_array(expr: &Expr) -> bool {
    items_of(expr).is_some() || is_matrix(expr)
}

impl Chart {
    pub fn entries(&self, ring: &mut Ring) -> Result<Rc<Array>> {
        if is_matrix(&self.body) { self.of_matrix(ring) } else { self.of_line_element(ring) }
    }

    fn of_matrix(&self, ring: &mut Ring) -> Result<Rc<Array>> {
        let count = self.coordinates.len();
        let items = flattened(&self.body, 2, count).ok_or_else(|| {
            refusal(format!(
                "for {count} coordinates, the metric must be a {count} by {count} matrix"
            ))
        })?;
        let entries =
            items.iter().map(|(at, item)| Ok((*at, ring.read(item)?))).collect::<Result<_>>()?;
        let matrix = Array::new(ring, vec![true; 2], entries)?;
        for (at, value) in &matrix.entries {
            if !ring.difference(value, &ring.sum(matrix.get(at.picked(&[1, 0])))?)?.is_zero() {
                let [a, b] = [0, 1].map(|slot| &self.coordinates[at.get(slot)]);
                return Err(refusal(format!(
                    "the metric is not symmetric: its entries {{{a},{b}}} and {{{b},{a}}} differ"
                )));
            }
        }
        Ok(matrix)
    }

    fn of_line_element(&self, ring: &mut Ring) -> Result<Rc<Array>> {
        let mut entries = Vec::new();
        for (differentials, value) in self.form(ring, &self.body)? {
            match differentials[..] {
                [a, b] if a == b => entries.push((Component::new([a, a]), value)),
                [a, b] => {
                    let half = value.scaled(&crate::rational::Rational::new(1, 2));
                    entries.extend([[a, b], [b, a]].map(|at| (Component::new(at), half.clone())));
                }
                [a] => {
                    return Err(self.not_quadratic(format!(
                        "it has a term that is linear in `d{}`",
                        self.coordinates[a]
                    )));
                }
                _ => {
                    let rest = quoted(&ring.write(&value)?);
                    return Err(self.not_quadratic(format!("`{rest}` has no differential")));
                }
            }
        }
        let is_absent = |at: &usize| entries.iter().all(|(own, _)| own.get(0) != *at);
        if let Some(absent) =
            (0..self.coordinates.len()).find(is_absent).map(|at| &self.coordinates[at])
        {
            return Err(undefined(format!(
                "the metric is degenerate: it has no term in the differential of the coordinate `{absent}`"
            )));
        }
        Array::new(ring, vec![true; 2], entries)
    }

    /// A symbol such as `dphi` that is still there shows the likely cause.
    fn not_quadratic(&self, cause: String) -> Error {
        let mut stray = None;
        for_each_operand(&self.body, &mut |part| {
            stray = stray.or(part.as_symbol().and_then(without_d))
        });
        match stray {
            Some(name) => missing(&name.into()),
            None => {
                refusal(format!("the line element is not quadratic in the differentials: {cause}"))
            }
        }
    }

    /// No coefficient is zero.
    fn form(&self, ring: &mut Ring, expr: &Expr) -> Result<DifferentialForm> {
        let mut terms = BTreeMap::<Vec<usize>, Vec<Quantity>>::new();
        let mut each = |args: &[Expr]| {
            with_stack(|| args.iter().map(|arg| self.form(ring, arg)).collect::<Result<Vec<_>>>())
        };
        match (expr.head(), expr.parts().as_ref().map(|(_, args)| &args[..]).unwrap_or_default()) {
            _ if !has_differential(expr) => drop(terms.insert(Vec::new(), vec![ring.read(expr)?])),
            (Some(Symbol::PLUS), args) => each(args)?
                .into_iter()
                .flatten()
                .for_each(|(at, own)| terms.entry(at).or_default().push(own)),
            (Some(Symbol::TIMES), factors) => {
                let factors = each(factors)?;
                return self.product(ring, &factors, expr);
            }
            (Some(Symbol::POWER), [base, exponent])
                if matches!(exponent.as_integer(), Some(1 | 2)) =>
            {
                let base = each(std::slice::from_ref(base))?.remove(0);
                return self.product(
                    ring,
                    &vec![base; exponent.as_integer().unwrap_or(1) as usize],
                    expr,
                );
            }
            _ => {
                let function = differentiated(expr).filter(|of| !has_differential(of));
                let function = function
                    .ok_or_else(|| self.not_quadratic(format!("it has `{}`", shown(expr))))?;
                if let Some(at) = self.coordinates.iter().position(|own| *own == function) {
                    return Ok([(vec![at], ring.number(1))].into());
                } else if is_parameter(&function) {
                    return Err(missing(&function));
                }
                let value = ring.read(&function)?;
                for (at, coordinate) in self.coordinates.iter().enumerate() {
                    terms.insert(vec![at], vec![ring.derivative(&value, coordinate)?]);
                }
            }
        }
        let sums = terms.into_iter().map(|(at, own)| Ok((at, ring.sum(&own)?)));
        sums.filter_ok(|(_, sum)| !sum.is_zero()).collect()
    }

    fn product(
        &self,
        ring: &Ring,
        factors: &[DifferentialForm],
        source: &Expr,
    ) -> Result<DifferentialForm> {
        factors.iter().try_fold(
            [(Vec::new(), ring.number(1))].into(),
            |all: DifferentialForm, factor| {
                let mut terms = BTreeMap::<Vec<usize>, Vec<_>>::new();
                for ((x, a), (y, b)) in iproduct!(&all, factor) {
                    if x.len() + y.len() > 2 {
                        return Err(
                            self.not_quadratic(format!("`{}` has more than two", shown(source)))
                        );
                    }
                    terms.entry(x.iter().chain(y).copied().sorted().collect()).or_default().push((
                        1.into(),
                        a,
                        b,
                    ));
                }
                let sums = terms.into_iter().map(|(at, own)| Ok((at, ring.sum_of_products(own)?)));
                sums.filter_ok(|(_, sum)| !sum.is_zero()).collect()
            },
        )
    }
}

fn missing(name: &Expr) -> Error {
    refusal(format!("the line element has `d{name}`, but `{name}` is missing from the coordinates"))
}

/// For a message, with `dx` for `Dt[x]`.
fn shown(expr: &Expr) -> String {
    quoted(&expr.replace(&mut |part| {
        Some(Symbol::new(&format!("d{}", differentiated(part)?.as_symbol()?)).into())
    }))
}
