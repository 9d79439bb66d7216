//! A request as the engine sees it: the input, and the settings of a pass for each metric in it.
//!
//! A name means the same in the input, the given equations and the basis, so they are read as one.

use std::time::{Duration, Instant};

use super::advice::for_the_paclet;
use super::geometry;
use super::request::{Request, arguments};
use super::shield::Shield;
use super::xtensor::{self, Expansions};
use crate::declaration::{Declaration, Meaning};
use crate::engine::Outcome;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Index, Symbol};
use crate::notice::{Notice, Remarks};
use crate::settings::Settings;
use crate::tensor::bracket_scalars;
use crate::vocabulary::{Inventory, Role, Vocabulary};

pub struct Done {
    pub outcome: Outcome,
    /// The positions of the geometries that were used.
    pub geometries: Vec<usize>,
    /// The time that the engine took, against which the benchmark measures the link.
    pub engine_time: Duration,
}

pub struct Problem<'a> {
    request: &'a Request,
    pub input: Expr,
    /// The geometry of each pass. Empty if none occurs, and so the first makes the only pass.
    pub positions: Vec<usize>,
    pub passes: Vec<Settings>,
    pub shield: Shield,
    expansions: Expansions,
    /// On how the input was read.
    pub notices: Remarks,
}

impl<'a> Problem<'a> {
    /// `free` are the indices that the user has asked the result to have.
    pub fn new(request: &'a Request, free: &[Index]) -> Result<Self> {
        let Request { input, geometries: all, options, .. } = request;
        let occurring =
            |inventory: &Inventory| geometry::occurring(all, &options.glossary, inventory);
        let [given, basis] = [&options.given, &options.basis].map(|list| Expr::list(list.clone()));
        let mut whole = Expr::list(vec![input.clone(), basis.clone(), given]);
        let (mut inventory, mut expansions) = (Inventory::of(&whole), Expansions::default());
        let derived = all.iter().map(|geometry| &geometry.derived);
        if let Some(expanded) = expansions.expand(&whole, &inventory, &options.glossary, derived) {
            (inventory, whole) = (Inventory::of(&expanded), expanded);
        }

        // An equation of a metric that the input lacks has nothing to act on.
        let mut positions = match options.given[..] {
            [] => occurring(&inventory),
            _ => occurring(&Inventory::of(&Expr::list(vec![input.clone(), basis]))),
        };
        if positions.is_empty() {
            let owner = |index: &Index| {
                all.iter().position(|own| own.owns_index(index.symbol(), &options.glossary))
            };
            positions =
                free.iter().find_map(owner).map_or_else(|| occurring(&inventory), |i| vec![i]);
        }
        let mut passes = geometry::passes(all, &positions, options, &inventory);
        keep_apart(&mut passes);

        let (mut shield, mut notices) = (Shield::default(), Remarks::default());
        let mut visible = shield.hide(&whole, &inventory, all);
        shield.declare(&mut passes);
        for pass in &passes {
            if let Some((bracketed, name)) = with_brackets(&visible, &inventory, &pass.vocabulary) {
                notices.add(Notice::BareScalarCurvature, Some(&name.into()));
                visible = bracketed;
            }
        }
        let [input, basis, given] = arguments(&visible)?;
        let items = |list: &Expr| list.args_of(Symbol::LIST).unwrap_or_default().to_vec();
        passes.iter_mut().for_each(|pass| pass.basis = items(basis));
        let mut problem =
            Self { request, input: input.clone(), positions, passes, shield, expansions, notices };
        for (equation, written) in items(given).into_iter().zip(&options.given) {
            problem.give(equation, written)?;
        }
        problem.check_free(free)?;
        Ok(problem)
    }

    /// Gives `equation` to the pass of its own metric. One that shows none goes to the first pass.
    fn give(&mut self, equation: Expr, written: &Expr) -> Result<()> {
        let Request { geometries, options, .. } = self.request;
        let pass =
            match geometry::occurring(geometries, &options.glossary, &Inventory::of(written))[..] {
                [] => Some(0),
                [own] => self.positions.iter().position(|&position| position == own),
                _ => {
                    let message = format!("the given equation `{written}` holds several metrics");
                    return Err(Error::new(ErrorKind::Option, message));
                }
            };
        if let Some(pass) = pass.and_then(|pass| self.passes.get_mut(pass)) {
            pass.given.push(equation);
        }
        Ok(())
    }

    /// Refuses a free index that xTensor would not take for one of the metric's.
    fn check_free(&self, free: &[Index]) -> Result<()> {
        let Request { geometries, options, .. } = self.request;
        let geometry = geometries.get(self.positions.first().copied().unwrap_or(0));
        let is_foreign = |index: &Symbol| {
            geometry.is_some_and(|g| g.is_declared() && !g.owns_index(*index, &options.glossary))
        };
        match free.iter().map(|index| index.symbol()).find(is_foreign) {
            Some(index) if self.passes.len() == 1 => {
                let message = format!("`{index}` is not an index of the metric's bundle");
                Err(Error::new(ErrorKind::Index, message))
            }
            _ => Ok(()),
        }
    }

    /// For work that has a meaning for one metric only.
    pub fn only_pass(&self) -> Result<&Settings> {
        let [only] = &self.passes[..] else {
            let message = "several metrics occur, but an action or a basis belongs to one";
            return Err(Error::new(ErrorKind::Option, message)
                .with_help("treat each metric's part by itself"));
        };
        Ok(only)
    }

    /// What `work` gives, in the session's own terms.
    pub fn solve(self, work: impl FnOnce(&Self) -> Result<Outcome>) -> Result<Done> {
        let started = Instant::now();
        let outcome = work(&self).map_err(|error| self.restore_in_error(error))?;
        let engine_time = started.elapsed();
        let Self { request, positions, passes, shield, expansions, mut notices, .. } = self;
        let restore = |expr| expansions.restore(shield.restore(expr));
        let expr = restore(xtensor::adapt(outcome.expr, request, &passes));
        for remark in outcome.notices.iter() {
            let culprit = remark.culprit.clone().map(|part| match part {
                Expr::String(detail) => Expr::String(for_the_paclet(&detail).into()),
                part => restore(part),
            });
            notices.add(remark.notice, culprit.as_ref());
        }
        Ok(Done { outcome: Outcome { expr, notices }, geometries: positions, engine_time })
    }

    fn restore_in_error(&self, error: Error) -> Error {
        let restore =
            |text: &str| self.expansions.restore_in_text(self.shield.restore_in_text(text));
        let restored = Error::new(error.kind(), restore(&error.to_string()));
        let restored = error.help().map(restore).into_iter().fold(restored, Error::with_help);
        error.places().iter().copied().fold(restored, Error::at_place)
    }
}

/// A pass may write heads that the input lacks. The others must not take them for their own tensors.
fn keep_apart(passes: &mut [Settings]) {
    let heads: Vec<_> = passes.iter().flat_map(|pass| pass.vocabulary.heads.clone()).collect();
    for Settings { vocabulary, .. } in passes {
        for &(head, _) in &heads {
            if vocabulary.roles(head).next().is_none() && vocabulary.meaning(head).is_none() {
                vocabulary.declared.push(Declaration { head, meaning: Meaning::Inert });
            }
        }
    }
}

/// `expr` with brackets after each bare name of a scalar curvature, and the first such name.
fn with_brackets(
    expr: &Expr,
    inventory: &Inventory,
    vocabulary: &Vocabulary,
) -> Option<(Expr, Symbol)> {
    let is_bare = |&(head, role): &(Symbol, Role)| role.rank() == 0 && inventory.has_bare(head);
    vocabulary.heads.iter().any(is_bare).then(|| bracket_scalars(expr, vocabulary))?
}
