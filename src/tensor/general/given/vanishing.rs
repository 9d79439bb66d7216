//! An equation, as a sum that vanishes.

use itertools::Itertools;

use super::super::pass::{Pass, Passed, run_pass};
use crate::canonical::{Contraction, Name};
use crate::declaration::SlotSymmetry;
use crate::error::{Result, refusal};
use crate::expr::{Expr, Index, Symbol};
use crate::general::{FIRST_DUMMY, SlotGroup};
use crate::limits;
use crate::polynomial::{Atom, Coefficient, Finished, Polynomial, Powers, Term};
use crate::settings::Modulo;
use crate::tensor::Context;
use crate::tensor::calculus::Calculus;
use crate::tensor::terms::{Gatherer, Reach, Spelled, free_indices, spell};

/// Reduces all the tensors of a term together.
pub const WHOLE: Pass = Pass { reach: Reach::Invariants, modulo: Modulo::Nothing };

#[derive(Clone, Default)]
pub struct Vanishing {
    /// Their free indices are 0, 1, 2, ...
    pub terms: Vec<Spelled>,
    pub free: usize,
    /// What was divided by on the way to it. Only the product of this and the sum is known to vanish.
    pub divisor: Powers<Atom>,
}

/// Names for the free indices of an equation, sorted.
pub fn indices(count: usize) -> Vec<Index> {
    let name = |at: usize| match at {
        ..6 => Symbol::letter(b'a' + at as u8),
        _ => Symbol::new(&format!("f{at:02}")),
    };
    (0..count).map(|at| Index::new(name(at), true)).collect()
}

/// The sum of some `terms`, whose first names stand for the `free` indices.
pub fn gathered(
    context: &Context,
    terms: impl IntoIterator<Item = Spelled>,
    free: &[Index],
) -> Result<Polynomial> {
    let (mut gatherer, mut sum) = (Gatherer::new(context)?, Polynomial::default());
    terms.into_iter().try_for_each(|term| gatherer.add(term, free, &mut sum))?;
    Ok(sum)
}

impl Vanishing {
    /// Reads `LEFT == RIGHT`.
    pub fn read(given: &Expr, context: &Context) -> Result<Self> {
        let Some([left, right]) = given.args_of(Symbol::EQUAL) else {
            return Err(refusal("it is not of the form LEFT == RIGHT"));
        };
        let negated = Expr::product(vec![(-1).into(), right.clone()]);
        let sum = context.polynomial(&Expr::sum(vec![left.clone(), negated]))?;
        if sum.atoms().any(|atom| matches!(atom, Atom::Carried(..))) {
            return Err(refusal("it holds something that is not a tensor of this connection"));
        }
        let equation = Self::of(sum, context)?;
        limits::check_given_indices(equation.free)?;
        Ok(equation)
    }

    pub fn of(sum: Polynomial, context: &Context) -> Result<Self> {
        let mut equation = Self::default();
        for term in sum.into_terms().sorted_by(|a, b| a.monomial.cmp(&b.monomial)) {
            let free = free_indices(&term.monomial);
            equation.free = free.len();
            equation.terms.push(spell(context, &term, &free, Reach::ScalarFields)?);
        }
        Ok(equation)
    }

    pub fn sum(&self, context: &Context) -> Result<Polynomial> {
        gathered(context, self.terms.iter().cloned(), &indices(self.free))
    }

    /// As `... == 0`.
    pub fn written(&self, context: &Context) -> Result<Expr> {
        let sum = context.write(Finished::assume(self.sum(context)?))?;
        Ok(Expr::call(Symbol::EQUAL, vec![sum, 0.into()]))
    }

    /// The normal form under the identities and the rules of `context`.
    pub fn passed(&self, context: &Context) -> Result<Passed> {
        run_pass(context, self.sum(context)?, WHOLE)
    }

    pub fn reduced(&self, context: &Context) -> Result<Self> {
        Ok(Self { divisor: self.divisor.clone(), ..Self::of(self.passed(context)?.sum, context)? })
    }

    pub fn scale(&mut self, factor: &Term) {
        for term in &mut self.terms {
            term.scalar.multiply(&factor.monomial, &factor.coefficient);
        }
    }

    /// Gives the free indices these `names`. Two with one name are contracted.
    pub fn renamed(&self, names: &[Name]) -> Self {
        let terms = self.times(&Contraction::default(), names).collect();
        let free = names.iter().filter(|&&name| name < FIRST_DUMMY).count();
        Self { terms, free, divisor: self.divisor.clone() }
    }

    /// The terms of its product with `cofactor`, in which its free indices have these `names`.
    pub fn times(&self, cofactor: &Contraction, names: &[Name]) -> impl Iterator<Item = Spelled> {
        let fresh = names.iter().fold(cofactor.fresh_name(), |fresh, name| fresh.max(name + 1));
        self.terms.iter().cloned().map(move |mut term| {
            for name in &mut term.tensors.names {
                *name = names.get(*name as usize).copied().unwrap_or(fresh + *name);
            }
            term.tensors.append(cofactor);
            term
        })
    }

    pub fn trace(&self, pair: [usize; 2]) -> Self {
        let mut others = 0..;
        let name = |at| if pair.contains(&at) { Some(FIRST_DUMMY) } else { others.next() };
        self.renamed(&(0..self.free).filter_map(name).collect_vec())
    }

    /// Its new free index is the last.
    pub fn derivative(&self, context: &Context) -> Result<Self> {
        let terms = Calculus::new(context).differentiated(&self.terms, self.free as Name)?;
        // From f X = 0 follows f² ∇X = 0, for a function f.
        let (mut divisor, mut calculus) = (self.divisor.clone(), Calculus::new(context));
        for (atom, exponent) in self.divisor.iter() {
            if !is_constant(&atom.clone().into(), &mut calculus)? {
                divisor.multiply_by(atom.clone(), exponent);
            }
        }
        Ok(Self { terms, free: self.free + 1, divisor })
    }

    /// What is left of it once the part that has the `symmetry` is taken away.
    pub fn asymmetry(&self, symmetry: &SlotSymmetry) -> Self {
        let mut moved = self.renamed(&symmetry.images.iter().map(|&to| to.into()).collect_vec());
        moved.scale(&Coefficient::from(if symmetry.negative { 1 } else { -1 }).into());
        moved.terms.extend_from_slice(&self.terms);
        moved
    }

    /// Exchanges of two free indices, and of two sets of them, whose [asymmetry](Self::asymmetry)
    /// `vanishes`. There may be other symmetries, and to miss one only costs time.
    pub fn symmetries(
        &self,
        mut vanishes: impl FnMut(Self) -> Result<bool>,
    ) -> Result<Vec<SlotSymmetry>> {
        let (mut found, mut blocks) = (Vec::new(), Vec::<Vec<usize>>::new());
        let mut holds = |first: &[usize], second: &[usize]| {
            let mut images = (0..self.free as u8).collect_vec();
            first.iter().zip(second).for_each(|(&a, &b)| images.swap(a, b));
            for negative in [false, true] {
                let symmetry = SlotSymmetry { images: images.clone(), negative };
                if vanishes(self.asymmetry(&symmetry))? {
                    found.push(symmetry);
                    return Ok(true);
                }
            }
            Ok::<_, crate::error::Error>(false)
        };
        'indices: for index in 0..self.free {
            for block in &mut blocks {
                if holds(&block[..1], &[index])? {
                    block.push(index);
                    continue 'indices;
                }
            }
            blocks.push(vec![index]);
        }
        for [first, second] in blocks.iter().filter(|block| block.len() > 1).array_combinations() {
            if first.len() == second.len() {
                holds(first, second)?;
            }
        }
        Ok(found)
    }
}

/// One pair of slots for each trace that the blocks of `group` tell apart.
pub fn trace_pairs(group: &SlotGroup) -> Vec<[usize; 2]> {
    let pairs = (0..group.block_of.len()).array_combinations();
    pairs.unique_by(|pair| pair.map(|slot| group.block_of[slot])).collect()
}

pub fn is_constant(scalar: &Term, calculus: &mut Calculus) -> Result<bool> {
    Ok(calculus.differential(scalar)?.is_some_and(|parts| parts.is_empty()))
}

/// Whether dividing by `atom` assumes nothing, as for a sign, π, √2 or an exponential.
pub fn is_never_zero(atom: &Atom) -> bool {
    let is_number = |symbol: Symbol| matches!(symbol.system_name(), "Pi" | "E");
    match atom {
        Atom::ImaginaryUnit | Atom::Sign(_) => true,
        Atom::Symbol(symbol) => is_number(*symbol),
        Atom::Opaque(expr) => expr.args_of(Symbol::POWER).is_some_and(|args| {
            matches!(args[0], Expr::Number(_)) || args[0].as_symbol().is_some_and(is_number)
        }),
        _ => false,
    }
}
