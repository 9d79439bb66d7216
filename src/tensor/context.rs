//! What one call of the engine shares.
//!
//! The folders of `tensor/` import one way, but the mathematics is recursive: `f[R[]]` is an atom
//! that keeps its argument as an expression. So `polynomial`, `scalar`, `result` and `write` here
//! are the only ways from a lower folder back to reading and finishing.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use once_cell::race::OnceBox;

use super::coefficient::with_tidy_coefficients;
use super::finish::finish;
use super::general::{Currents, GivenRules};
use super::geometry::Geometry;
use super::names::fields::Fields;
use super::names::style::Style;
use super::read::Reader;
use super::write::write_terms;
use crate::declaration::Kind;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Symbol};
use crate::general::{Core, Theory};
use crate::limits::Budget;
use crate::monitor::Monitor;
use crate::notice::{Notice, Remarks};
use crate::polynomial::{Finished, Polynomial};
use crate::reduce::{Findings, Reducer};
use crate::settings::{Level, Modulo, Output, Settings};
use crate::sharing::{in_order, share};
use crate::store::Store;

/// A clone adds to the same notices.
#[derive(Clone)]
pub struct Context<'a> {
    pub settings: &'a Settings,
    pub store: &'static Store,
    pub reducer: Reducer<'a>,
    /// Kept only for the shortest form, whose search reduces like terms many times.
    pub(super) findings: Option<Arc<Findings>>,
    pub(super) monitor: &'a dyn Monitor,
    pub(super) geometry: Geometry,
    pub(super) style: Style,
    notices: Arc<Mutex<Remarks>>,
    input: Option<Expr>,
    spells_exp: OnceLock<bool>,
    pub(super) given: GivenRules,
    /// Whether a basis modulo divergences has few [bred](Theory::bred) fields with no derivative.
    pub(super) prefers_derivatives: bool,
    /// By that preference, then without an epsilon and with one. Found when an action needs them.
    pub(super) currents: Arc<[[OnceBox<Currents>; 2]; 2]>,
    /// Found when the first head that is not curvature is met.
    fields: Arc<OnceLock<Result<Fields>>>,
    /// By [`Modulo`].
    cores: [OnceLock<Arc<Core>>; 3],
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
        let is_declared = !settings.vocabulary.equations.is_empty();
        if !settings.given.is_empty() || is_declared && settings.level >= Level::Commutation {
            context.given = GivenRules::of(&context)?;
            context.cores = Default::default();
        }
        Ok(context)
    }

    /// A context for the same input, with other settings and notices of its own.
    pub(super) fn variant<'b>(
        &'b self,
        settings: &'b Settings,
        given: GivenRules,
    ) -> Result<Context<'b>> {
        let plain = Context::without_rules(self.input.as_ref(), settings, self.monitor)?;
        Ok(Context { given, fields: self.fields.clone(), findings: self.findings.clone(), ..plain })
    }

    /// A copy under other equations.
    pub(super) fn with_given(&self, given: GivenRules) -> Self {
        Self { given, cores: Default::default(), currents: Arc::default(), ..self.clone() }
    }

    /// A copy whose notices are its own.
    pub(super) fn quiet(&self) -> Self {
        Self { notices: Arc::default(), ..self.clone() }
    }

    /// A copy that uses the second basis modulo divergences, if the given equations call for one.
    pub(super) fn preferring_derivatives(&self) -> Option<Self> {
        let has_other = !self.prefers_derivatives
            && self.settings.modulo != Modulo::Nothing
            && !self.given.bred().is_empty();
        has_other.then(|| Self {
            prefers_derivatives: true,
            cores: Default::default(),
            ..self.clone()
        })
    }

    /// What `work` gives for each of the `items`, on all cores if it `is_long`. A fault stops the
    /// later ones.
    pub fn map_shared<'b, T: Sync, U: Send>(
        &self,
        items: &'b [T],
        is_long: bool,
        task: &str,
        work: impl Fn(&'b T, &Context) -> Result<U> + Sync,
    ) -> Result<Vec<U>> {
        if !is_long {
            return items.iter().map(|item| work(item, self)).collect();
        }
        let shares = share(items.len(), task, self.monitor, |claims| {
            let own = Context {
                reducer: self.reducer.watched_by(claims),
                monitor: claims,
                ..self.clone()
            };
            claims.map(|at| work(&items[at], &own))
        });
        shares.map(in_order)
    }

    fn without_rules(
        input: Option<&Expr>,
        settings: &'a Settings,
        monitor: &'a dyn Monitor,
    ) -> Result<Self> {
        let (store, geometry) = (Store::shipped()?, Geometry::new(settings)?);
        Ok(Self {
            settings,
            store,
            reducer: Reducer::new(store, settings.level, geometry.integer, monitor),
            findings: (settings.output == Output::Shortest).then(Arc::default),
            monitor,
            geometry,
            style: Style::new(input, &settings.vocabulary),
            notices: Arc::default(),
            input: input.cloned(),
            spells_exp: OnceLock::new(),
            given: GivenRules::default(),
            prefers_derivatives: false,
            currents: Arc::default(),
            fields: Arc::default(),
            cores: Default::default(),
        })
    }

    pub(super) fn fields(&self) -> Result<&Fields> {
        let find = || {
            let inputs = self.input.iter().chain(&self.settings.given).chain(&self.settings.basis);
            Fields::of(inputs.clone(), &self.settings.vocabulary)
                .and_then(|fields| fields.with_perturbations(inputs, self.settings))
                .inspect(|fields| {
                    for doubt in &fields.doubts {
                        self.notify(Notice::Ambiguous, Some(&Expr::String(doubt[..].into())));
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
                bred: match self.prefers_derivatives && modulo != Modulo::Nothing {
                    true => self.given.bred(),
                    false => Vec::new(),
                },
            })
        }))
    }

    pub fn has_duals(&self) -> bool {
        self.geometry.integer == Some(4)
    }

    /// Whether the input has `Exp[x]`, which results then write for `E^x`.
    pub(super) fn spells_exp(&self) -> bool {
        let has_exp = |input: &Expr| input.has_head(Symbol::new("Exp"));
        *self.spells_exp.get_or_init(|| self.input.as_ref().is_some_and(has_exp))
    }

    pub(super) fn notify(&self, notice: Notice, culprit: Option<&Expr>) {
        self.notices.lock().unwrap_or_else(PoisonError::into_inner).add(notice, culprit);
    }

    pub(super) fn has_notice(&self, notice: Notice) -> bool {
        self.notices.lock().unwrap_or_else(PoisonError::into_inner).contains(notice)
    }

    pub(super) fn merge_notices(&self, others: Remarks) {
        self.notices.lock().unwrap_or_else(PoisonError::into_inner).merge(others);
    }

    pub fn into_notices(self) -> Remarks {
        std::mem::take(&mut self.notices.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// The value of `expr`, not yet reduced.
    pub fn polynomial(&self, expr: &Expr) -> Result<Polynomial> {
        Reader::new(self, &self.settings.vocabulary).polynomial(expr)
    }

    /// The value of an argument of an atom, if it is a scalar. It is charged to `budget`.
    pub(super) fn scalar(&self, expr: &Expr, budget: &Budget) -> Result<Option<Polynomial>> {
        Reader::new(self, &self.settings.vocabulary).scalar(expr, budget)
    }

    /// The normal form of `sum`, as an expression.
    pub fn result(&self, sum: Polynomial) -> Result<Expr> {
        self.write(finish(self, sum)?)
    }

    /// Writes `sum` with its fractions and powers as people write them.
    pub fn write(&self, sum: Finished) -> Result<Expr> {
        write_terms(self, with_tidy_coefficients(self, sum)?)
    }
}
