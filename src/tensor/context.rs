//! What one call of the engine shares, and the path of a polynomial to its result.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashSet;

use super::fields::Fields;
use super::general::GivenRules;
use super::geometry::Geometry;
use super::read::Reader;
use super::style::Style;
use super::weyl;
use super::writer::Writer;
use crate::declaration::Kind;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, STRUCTURAL, Symbol};
use crate::general::{Core, Theory};
use crate::limits::with_stack;
use crate::monitor::Monitor;
use crate::notice::{Notice, Remarks};
use crate::polynomial::{Atom, Invariant, Monomial, Polynomial, Term};
use crate::reduce::Reducer;
use crate::settings::{Level, Modulo, Output, Settings};
use crate::store::Store;

pub struct Context<'a> {
    pub settings: &'a Settings,
    pub store: &'static Store,
    pub reducer: Reducer<'a>,
    pub(super) monitor: &'a dyn Monitor,
    pub(super) geometry: Geometry,
    pub(super) style: Style,
    notices: Mutex<Remarks>,
    input: Option<Expr>,
    spells_exp: OnceLock<bool>,
    pub(super) given: GivenRules,
    /// Found when the first head that is not curvature is met.
    fields: Arc<OnceLock<Result<Fields>>>,
    /// By [`Modulo`].
    cores: [OnceLock<Arc<Core>>; 3],
}

fn has_head(expr: &Expr, wanted: Symbol) -> bool {
    expr.parts().is_some_and(|(head, args)| {
        head.as_symbol() == Some(wanted) || with_stack(|| args.iter().any(|a| has_head(a, wanted)))
    })
}

impl<'a> Context<'a> {
    /// Results will use the names and the form of labels that `input` does.
    pub fn new(
        input: Option<&Expr>,
        settings: &'a Settings,
        monitor: &'a dyn Monitor,
    ) -> Result<Self> {
        let mut context = Self::without_rules(input, settings, monitor)?;
        if settings.level < Level::Commutation
            && (settings.modulo != Modulo::Nothing || !settings.given.is_empty())
        {
            let message = "given equations and total derivatives need derivatives to be commuted";
            return Err(Error::new(ErrorKind::Option, message)
                .with_help("choose level `commutation` or a later one"));
        }
        if !settings.given.is_empty() {
            context.given = GivenRules::of(&context)?;
            context.cores = Default::default();
        }
        Ok(context)
    }

    /// One for the same input, with other settings and notices of its own.
    pub(super) fn variant<'b>(
        &'b self,
        settings: &'b Settings,
        given: GivenRules,
    ) -> Result<Context<'b>> {
        let plain = Context::without_rules(self.input.as_ref(), settings, self.monitor)?;
        Ok(Context { given, fields: self.fields.clone(), ..plain })
    }

    fn without_rules(
        input: Option<&Expr>,
        settings: &'a Settings,
        monitor: &'a dyn Monitor,
    ) -> Result<Self> {
        let (store, geometry) = (Store::embedded()?, Geometry::new(settings)?);
        Ok(Self {
            settings,
            store,
            reducer: Reducer::new(store, settings.level, geometry.integer, monitor),
            monitor,
            geometry,
            style: Style::new(input, &settings.vocabulary),
            notices: Mutex::default(),
            input: input.cloned(),
            spells_exp: OnceLock::new(),
            given: GivenRules::default(),
            fields: Arc::default(),
            cores: Default::default(),
        })
    }

    pub(super) fn fields(&self) -> Result<&Fields> {
        let find = || {
            Fields::of(
                self.input.iter().chain(&self.settings.given).chain(&self.settings.basis),
                &self.settings.vocabulary,
            )
            .inspect(|fields| {
                if let Some(head) = fields.doubt {
                    let reading = format!("`{head}` is a tensor; declare it if it is a function");
                    self.notify(Notice::Ambiguous, Some(&Expr::String(reading.into())));
                }
            })
        };
        self.fields.get_or_init(find).as_ref().map_err(Error::clone)
    }

    pub(super) fn core(&self, modulo: Modulo) -> Result<&Core> {
        let (kinds, given) = (&self.fields()?.kinds, &self.given.identities);
        Ok(self.cores[modulo as usize].get_or_init(|| {
            let sources = given.iter().map(|_| Kind::Generated(Vec::new()));
            Core::of(Theory {
                fields: kinds.iter().cloned().chain(sources).collect(),
                level: self.settings.level,
                dimension: self.geometry.integer,
                vacuum: self.settings.vacuum,
                given: given.clone(),
                modulo,
            })
        }))
    }

    pub fn has_duals(&self) -> bool {
        self.geometry.integer == Some(4)
    }

    /// Whether the input has `Exp[x]`, which results then write for `E^x`.
    pub(super) fn spells_exp(&self) -> bool {
        let has_exp = |input| has_head(input, Symbol::new("Exp"));
        *self.spells_exp.get_or_init(|| self.input.as_ref().is_some_and(has_exp))
    }

    pub(super) fn notify(&self, notice: Notice, culprit: Option<&Expr>) {
        self.notices.lock().unwrap_or_else(PoisonError::into_inner).add(notice, culprit);
    }

    pub(super) fn merge_notices(&self, others: Remarks) {
        self.notices.lock().unwrap_or_else(PoisonError::into_inner).merge(others);
    }

    pub fn into_notices(self) -> Remarks {
        self.notices.into_inner().unwrap_or_else(PoisonError::into_inner)
    }

    /// The value of `expr`, not yet reduced.
    pub fn polynomial(&self, expr: &Expr) -> Result<Polynomial> {
        Reader::new(self, &self.settings.vocabulary).polynomial(expr)
    }

    /// The number and the sum of the leading `terms` that the fast path can read.
    pub fn plain_terms(&self, terms: impl Iterator<Item = Expr>) -> Result<(usize, Polynomial)> {
        let mut reader = Reader::new(self, &self.settings.vocabulary);
        let (mut count, mut sum, mut term) = (0, Polynomial::default(), Term::one());
        for expr in terms {
            if !reader.plain_term(&expr, &mut term)? {
                break;
            }
            sum.add_borrowed(&term)?;
            count += 1;
        }
        Ok((count, sum))
    }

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
    fn as_shown(&self, mut sum: Polynomial) -> Result<Polynomial> {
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
