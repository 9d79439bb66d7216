//! `TeXToRiemann`: a text in a notation of print, with the heads of the first geometry.
//!
//! Every other name goes back as `word[name, its spelling in Latin letters, use]`, for
//! `Kernel/TeX.wl` to look up in the session.

use itertools::Itertools;

use super::glossary::Glossary;
use super::names::{INERT_SCALAR, PRIVATE};
use super::request::Request;
use super::scope::{Scoper, index_name};
use crate::declaration::Kind;
use crate::engine::transcription::{Transcript, taken_for_curvature, transcript};
use crate::engine::{self, Outcome};
use crate::error::{Result, refusal};
use crate::expr::{Expr, Index, Symbol};
use crate::limits::with_stack;
use crate::monitor::Unwatched;
use crate::settings::Settings;
use crate::text::spelt_name;
use crate::vocabulary::{Inventory, Role, Vocabulary, is_wolfram_function};

pub fn transcribe(request: &Request) -> Result<Outcome> {
    let Request { options, input, .. } = request;
    let geometry = request.geometries.first().ok_or_else(|| refusal("a geometry is missing"))?;
    let (glossary, pass) = (&options.glossary, geometry.settings(options, &Inventory::default()));
    let Transcript { expr, vocabulary, notices } =
        transcript(input, &options.chosen, &tensors(glossary), &pass)?;
    let mut scoper = Scoper::new(&expr, &vocabulary)?;
    let scoped = scoper.scoped(&expr)?;
    let is_defined =
        |head: &Symbol| glossary.tensors.iter().any(|own| own.head.without_context() == *head);
    let are_known = geometry.is_declared() && scoper.tensors.iter().all(is_defined);
    let scalar = match request.names.scalar_is_xtensors() && !are_known {
        true => Symbol::new(INERT_SCALAR),
        false => Symbol::SCALAR,
    };
    let wording =
        Wording { text: &vocabulary, session: &pass.vocabulary, free: scoped.free, scalar };
    Ok(Outcome { expr: wording.of(&scoped.expr, false)?, notices })
}

/// The session's tensors, and whether each changes sign when two indices are exchanged.
fn tensors(glossary: &Glossary) -> Vec<(Symbol, Option<bool>)> {
    let defined =
        glossary.tensors.iter().map(|own| (own.head, Kind::Generated(own.symmetries.clone())));
    let stated = glossary
        .stated
        .iter()
        .map(|(head, kind)| (*head, kind.identities().unwrap_or(Kind::Symmetric)));
    defined.chain(stated).map(|(head, kind)| (head, kind.swap_changes_sign())).collect()
}

struct Wording<'a> {
    text: &'a Vocabulary,
    session: &'a Vocabulary,
    free: Vec<Index>,
    scalar: Symbol,
}

impl Wording<'_> {
    /// `is_called` says whether `expr` is a function or a tensor, and not its value.
    fn of(&self, expr: &Expr, is_called: bool) -> Result<Expr> {
        match (expr, expr.parts()) {
            (Expr::Symbol(symbol), _) => Ok(self.symbol(*symbol, is_called)),
            (Expr::Real(_), _) => {
                engine::simplify(expr, &Settings::default(), &Unwatched).map(|exact| exact.expr)
            }
            (_, Some((head, args))) => with_stack(|| {
                self.check_own_name(&head, args.len())?;
                // The `f` of `Derivative[1][f]` is called too.
                let is_primed = is_called && head.parts().is_some();
                let args = args.iter().map(|arg| self.of(arg, is_primed)).try_collect()?;
                Ok(Expr::call(self.of(&head, true)?, args))
            }),
            _ => Ok(expr.clone()),
        }
    }

    /// Refuses a tensor of the user's, such as `\underline{R}_{ab}`, that would become curvature.
    fn check_own_name(&self, head: &Expr, rank: usize) -> Result<()> {
        let Some(head) = head.as_symbol().filter(|&head| Vocabulary::is_papers(head)) else {
            return Ok(());
        };
        if self.text.meaning(head).is_none() && Vocabulary::default().role(head, rank).is_some() {
            return Err(taken_for_curvature(head));
        }
        Ok(())
    }

    fn symbol(&self, symbol: Symbol, is_called: bool) -> Expr {
        if let Some(name) = index_name(symbol) {
            let is_free = self.free.iter().any(|index| index.symbol() == symbol);
            return word(name, if is_free { "Free" } else { "Dummy" });
        }
        let name = symbol.name();
        if !is_called {
            let is_number = matches!(name, "E" | "I" | "Infinity" | "Pi");
            return if is_number { symbol.into() } else { word(name, "Constant") };
        }
        match self.text.roles(symbol).next().and_then(|role| self.session.head(role)) {
            Some(head) => head.into(),
            None if symbol == Symbol::SCALAR => self.scalar.into(),
            None if is_built_in(symbol) => symbol.into(),
            None if name == "Detg" => {
                let metric = self.session.head(Role::Metric).expect("every role has a head");
                word(&format!("Det{}", metric.without_context()), "Head")
            }
            None => word(name, "Head"),
        }
    }
}

pub(super) fn is_built_in(head: Symbol) -> bool {
    head.is_structural()
        || head.is_invariant()
        || is_wolfram_function(head)
        || head == Symbol::DERIVATIVE
}

pub(super) fn word(name: &str, usage: &str) -> Expr {
    let spelt = spelt_name(Symbol::new(name)).map_or(name, |spelt| spelt.name());
    let texts = [name, spelt, usage].map(Expr::string);
    Expr::call(Symbol::new(&format!("{PRIVATE}word")), texts.into())
}
