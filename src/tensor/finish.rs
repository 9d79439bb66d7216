//! The path of a polynomial to its result.

use super::context::{Context, has_head};
use super::weyl;
use super::write::writer::Writer;
use crate::error::Result;
use crate::expr::{Expr, STRUCTURAL, Symbol};
use crate::notice::Notice;
use crate::polynomial::{Atom, Invariant, Monomial, Polynomial, Term};
use crate::reduce::{is_ansatz, map_ansatz};
use crate::settings::{Level, Modulo, Output};
use rustc_hash::FxHashSet;

impl Context<'_> {
    pub fn result(&self, sum: Polynomial) -> Result<Expr> {
        self.write(self.finish(sum)?)
    }

    /// [`Self::finish`] for a whole expression, which unlike a part of one is taken as a Lagrangian.
    pub fn finish_whole(&self, sum: Polynomial) -> Result<Polynomial> {
        match self.settings.modulo {
            Modulo::Nothing => self.finish(sum),
            _ => self.with_normal_coefficients(self.as_shown(self.reduce_action(sum)?)?),
        }
    }

    /// For a sum to which no more identities are to be applied.
    pub fn result_of_reduced(&self, sum: Polynomial) -> Result<Expr> {
        self.write(self.with_normal_coefficients(self.as_shown(sum)?)?)
    }

    /// Whether two results are known to be equal. Their difference may vanish even where
    /// coefficients have no unique form.
    pub fn agree(&self, left: &Expr, right: &Expr) -> Result<bool> {
        let has_power = has_head(left, Symbol::POWER) || has_head(right, Symbol::POWER);
        if left == right || !has_power && self.settings.output != Output::Shortest {
            return Ok(left == right);
        }
        // It has a context of its own, so that its notices are not the caller's.
        let context = self.variant(self.settings, self.given.clone())?;
        let difference =
            Expr::sum(vec![left.clone(), Expr::product(vec![(-1).into(), right.clone()])]);
        match context.polynomial(&difference).and_then(|sum| context.finish_whole(sum)) {
            Ok(difference) => Ok(difference.is_zero()),
            Err(_) => self.monitor.check().map(|()| false),
        }
    }

    /// The normal form under this call's signs.
    pub(super) fn reduce(&self, sum: Polynomial) -> Result<Polynomial> {
        self.reduce_at(self.settings.level, sum)
    }

    pub(super) fn reduce_at(&self, level: Level, mut sum: Polynomial) -> Result<Polynomial> {
        self.geometry.convert(&mut sum)?;
        let mut reduced = self.reducer.at(level).reduce(sum)?;
        self.geometry.convert(&mut reduced)?;
        Ok(reduced)
    }

    /// The polynomial that the result shows. Its invariants may have negative exponents, and in
    /// Weyl form they stand for their twins.
    pub(super) fn finish(&self, mut sum: Polynomial) -> Result<Polynomial> {
        let is_direct = |monomial: &Monomial| {
            monomial.scalars.bases().all(|atom| atom.component().is_none())
                && monomial.invariants.bases().all(|own| weyl::converts_directly(self, own))
        };
        let is_direct = self.shows_twins()
            && self.settings.given.is_empty()
            && sum.iter().all(|(m, _)| is_direct(m));
        let given = is_direct.then(|| sum.clone());
        sum = self.reduce_and_impose(sum)?;
        let products: FxHashSet<_> = sum.iter().map(|(monomial, _)| &monomial.invariants).collect();
        if let Some(product) =
            products.into_iter().filter(|own| !self.reducer.is_settled(own)).min()
        {
            let culprit =
                Writer::new(self, &Polynomial::default()).product(product, &Default::default())?;
            self.notify(Notice::NotMinimal, Some(&Expr::product(culprit.form)));
        }
        // Twins are reduced once they are found, so they may be found for the shorter sum.
        let sum = given.filter(|given| given.len() < sum.len()).unwrap_or(sum);
        self.with_normal_coefficients(self.as_shown(sum)?)
    }

    /// Applies the identities to a product of finished polynomials.
    pub(super) fn reduced_again(&self, sum: Polynomial) -> Result<Polynomial> {
        self.as_shown(self.reduce_and_impose(self.unfinished(sum)?)?)
    }

    /// A finished polynomial, as reading it would give it.
    pub(super) fn unfinished(&self, mut sum: Polynomial) -> Result<Polynomial> {
        for mut term in sum.take_terms(|monomial| monomial.invariants.iter().any(|(_, n)| n < 0)) {
            for (invariant, exponent) in std::mem::take(&mut term.monomial.invariants).iter() {
                match exponent {
                    ..0 => term.multiply_atom(&Atom::Finished(invariant.clone()), exponent),
                    _ => term.monomial.invariants.multiply_by(invariant.clone(), exponent),
                }
            }
            sum.push(term)?;
        }
        if self.shows_twins() {
            weyl::expand_twins(self, &mut sum)?;
        }
        Ok(sum)
    }

    /// In a vacuum each invariant is its twin.
    fn shows_twins(&self) -> bool {
        self.settings.output == Output::Weyl && !self.settings.vacuum
    }

    fn reduce_and_impose(&self, mut sum: Polynomial) -> Result<Polynomial> {
        self.reduce_general(&mut sum)?;
        if sum.invariants().next().is_some() {
            self.impose_vacuum(&mut sum)?;
            sum = self.reduce(sum)?;
            self.impose_vacuum(&mut sum)?;
        }
        Ok(sum)
    }

    /// A normal form in the invariants of the output.
    fn as_shown(&self, sum: Polynomial) -> Result<Polynomial> {
        match self.shows_twins() && is_ansatz(&sum) {
            true => map_ansatz(sum, self.monitor, |sum| self.each_as_shown(sum)),
            false => self.each_as_shown(sum),
        }
    }

    fn each_as_shown(&self, mut sum: Polynomial) -> Result<Polynomial> {
        if self.shows_twins() {
            weyl::rewrite(self, &mut sum)?;
        }
        self.spell_out_dimension(&mut sum)?;
        let is_finished = |atom: &Atom| matches!(atom, Atom::Finished(_));
        for mut term in sum.take_terms(|monomial| monomial.scalars.bases().any(is_finished)) {
            for (atom, exponent) in term.monomial.scalars.take(is_finished).iter() {
                if let Atom::Finished(invariant) = atom {
                    term.monomial.invariants.multiply_by(invariant.clone(), exponent);
                }
            }
            sum.push(term)?;
        }
        Ok(sum)
    }

    /// A dimension such as `p + q` must cancel against the input's own p and q.
    fn spell_out_dimension(&self, sum: &mut Polynomial) -> Result<()> {
        let variable = &self.geometry.variable;
        if STRUCTURAL.iter().all(|&head| variable.args_of(head).is_none()) {
            return Ok(());
        }
        for Term { monomial, coefficient } in std::mem::take(sum).into_terms() {
            let (number, factors) = coefficient.factors(variable);
            let term = Term { monomial, coefficient: number.into() };
            sum.add_multiple(&self.polynomial(&Expr::product(factors))?, &term)?;
        }
        Ok(())
    }

    /// Drops the terms that have a Ricci tensor. A basis takes traced invariants first, so what
    /// vanishes in a vacuum has a normal form of such terms only.
    pub(super) fn impose_vacuum(&self, sum: &mut Polynomial) -> Result<()> {
        if !self.settings.vacuum {
            return Ok(());
        }
        let mut vanishing = FxHashSet::default();
        for invariant in sum.invariants() {
            if self.vanishes_in_vacuum(invariant)? {
                vanishing.insert(invariant.clone());
            }
        }
        sum.retain(|monomial, _| !monomial.invariants.bases().any(|i| vanishing.contains(i)));
        Ok(())
    }

    pub fn vanishes_in_vacuum(&self, invariant: &Invariant) -> Result<bool> {
        Ok(!self.geometry.has_weyl() || self.store.contraction(invariant)?.traced_factors(1) > 0)
    }
}
