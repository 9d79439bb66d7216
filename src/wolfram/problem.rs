//! A request as the engine sees it: the input, and the settings of a pass for each metric in it.
//!
//! A name means the same in the input and in the formulas of the options, so they are read as one.

use std::time::{Duration, Instant};

use itertools::Itertools;

use super::geometry;
use super::request::Request;
use super::shield::Shield;
use super::xtensor::{self, Expansions};
use crate::declaration::{Declaration, Meaning};
use crate::engine::Outcome;
use crate::engine::chosen::Chosen;
use crate::engine::option::{OptionSpec, Syntax};
use crate::engine::options::{FIELD, FREE};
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
    pub request: &'a Request,
    pub input: Expr,
    /// The options, whose formulas have been read as the input has.
    pub chosen: Chosen,
    /// The geometry of each pass. Empty if none occurs, and so the first makes the only pass.
    pub positions: Vec<usize>,
    pub passes: Vec<Settings>,
    pub shield: Shield,
    expansions: Expansions,
    /// The doubts about how the input was read.
    pub notices: Remarks,
}

impl<'a> Problem<'a> {
    pub fn new(request: &'a Request) -> Result<Self> {
        let Request { input, geometries: all, options, .. } = request;
        let occurring =
            |inventory: &Inventory| geometry::occurring(all, &options.glossary, inventory);
        let is_equation = |option: &OptionSpec| matches!(option.syntax, Syntax::Equation);
        let formulas = options.chosen.formulas().collect_vec();
        let with_input = |formulas: &mut dyn Iterator<Item = &(&OptionSpec, &Expr)>| {
            Expr::list([input].into_iter().chain(formulas.map(|it| it.1)).cloned().collect())
        };
        let mut whole = with_input(&mut formulas.iter());
        let (mut inventory, mut expansions) = (Inventory::of(&whole), Expansions::default());
        let derived = all.iter().map(|geometry| &geometry.derived);
        if let Some(expanded) = expansions.expand(&whole, &inventory, &options.glossary, derived) {
            (inventory, whole) = (Inventory::of(&expanded), expanded);
        }

        // An equation of a metric that the input lacks has nothing to act on.
        let mut positions = if formulas.iter().any(|it| is_equation(it.0)) {
            occurring(&Inventory::of(&with_input(
                &mut formulas.iter().filter(|it| !is_equation(it.0)),
            )))
        } else {
            occurring(&inventory)
        };
        let free = &named_indices(&options.chosen);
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
        let trees = visible.args_of(Symbol::LIST).expect("it is still a list");
        let (input, chosen) = (trees[0].clone(), options.chosen.without_formulas());
        let mut problem =
            Self { request, input, chosen, positions, passes, shield, expansions, notices };
        let mut of_passes = vec![Chosen::default(); problem.passes.len()];
        for (&(option, written), tree) in formulas.iter().zip(&trees[1..]) {
            problem.chosen.add(option, vec![tree.clone()]);
            for (number, own) in of_passes.iter_mut().enumerate() {
                if !is_equation(option) || problem.pass_of(written)? == Some(number) {
                    own.add(option, vec![tree.clone()]);
                }
            }
        }
        problem.passes.iter_mut().zip(of_passes).try_for_each(|(pass, own)| own.apply(pass))?;
        problem.check_free(free)?;
        Ok(problem)
    }

    /// The pass of the metric in `equation`. One that shows none goes to the first pass.
    fn pass_of(&self, equation: &Expr) -> Result<Option<usize>> {
        let Request { geometries, options, .. } = self.request;
        match geometry::occurring(geometries, &options.glossary, &Inventory::of(equation))[..] {
            [] => Ok(Some(0)),
            [own] => Ok(self.positions.iter().position(|&position| position == own)),
            _ => {
                let message = format!("the given equation `{equation}` holds several metrics");
                Err(Error::new(ErrorKind::Option, message))
            }
        }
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
            notices.add(remark.notice, remark.culprit.clone().map(restore).as_ref());
        }
        Ok(Done { outcome: Outcome { expr, notices }, geometries: positions, engine_time })
    }

    fn restore_in_error(&self, error: Error) -> Error {
        let restore =
            |text: &str| self.expansions.restore_in_text(self.shield.restore_in_text(text));
        let help = error.help().map(restore);
        help.into_iter().fold(error.caused(restore), Error::with_help)
    }
}

/// The indices that the user has asked the result to have.
fn named_indices(chosen: &Chosen) -> Vec<Index> {
    let calls = [&FIELD, &FREE].into_iter().filter_map(|option| chosen.get(option)?.parts());
    calls.flat_map(|(_, args)| args.iter().filter_map(Expr::as_index).collect_vec()).collect()
}

/// A pass may write heads that the input lacks. The others must not take them for their own tensors.
fn keep_apart(passes: &mut [Settings]) {
    let heads: Vec<_> = passes.iter().flat_map(|pass| pass.vocabulary.heads.clone()).collect();
    for Settings { vocabulary, .. } in passes {
        for &(head, _) in &heads {
            if !vocabulary.has_role(head) && vocabulary.meaning(head).is_none() {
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
