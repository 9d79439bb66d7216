//! What a statement does to the declarations and the settings, and what its refusal costs.

use super::super::declarations::{Declarations, refuse_changes};
use super::clear::cleared_names;
use super::{Language, Loss, Runner};
use crate::error::{Result, refusal};
use crate::expr::{Expr, Symbol};
use crate::text::preamble::{Directive, Preamble, Timing, Values};

impl Runner<'_> {
    /// Carries out `AutomaticRules[u, rules]`, or an `IndexSet` that is no plain definition, and
    /// says whether `expr` is one.
    pub(super) fn install_rules(&mut self, expr: &Expr) -> Result<bool> {
        let Some((name, (_, args))) = expr.head().zip(expr.parts()) else { return Ok(false) };
        let (owner, rules) = match (name.name(), &args[..]) {
            ("AutomaticRules", [Expr::Symbol(owner), rules, options @ ..])
                if options.iter().all(|option| option.head() == Some(Symbol::RULE)) =>
            {
                (Some(*owner), rules.clone())
            }
            ("IndexSet" | "IndexSetDelayed", sides @ [left, _]) => {
                (left.head(), Expr::call(Symbol::RULE, sides.to_vec()))
            }
            ("AutomaticRules" | "IndexSet" | "IndexSetDelayed", _) => {
                return Err(refusal(format!("the arguments of `{name}` cannot be read")).with_help(
                    "write `AutomaticRules[u, MakeRule[{left, right}]]` or `IndexSet[left, right]`",
                ));
            }
            _ => return Ok(false),
        };
        refuse_changes(&rules, &self.declarations.preamble)?;
        self.shows(Language::Wolfram);
        self.preamble().rules.push_back_mut((owner, rules));
        Ok(true)
    }

    pub(super) fn declare(&mut self, directive: &Directive, at: usize) -> Result<()> {
        self.shows(Language::Wolfram);
        self.preamble().declare(directive)?;
        if directive.name == "DefScalarFunction" {
            self.definitions.dummies.functions.extend(directive.names()?);
        }
        let dropped = directive.dropped_options(self.preamble());
        let values = &mut self.definitions.values;
        values.conventions +=
            usize::from(matches!(directive.name, "UndefManifold" | "UndefMetric"));
        if directive.name.starts_with("Undef") {
            for name in directive.names()? {
                self.forget(name);
            }
        } else if let Some((names, options)) = dropped {
            let given = self.definitions.program.speller.option("given", "");
            let caveat = |of: String| {
                format!(
                    "the option {options} of `{of}` is not applied; give its equations by {given}"
                )
            };
            for &name in &names {
                values
                    .change(name, |binding| binding.caveat = Some(caveat(name.to_string()).into()));
            }
            if names.is_empty() {
                self.definitions.doubt(at, caveat(directive.name.into()));
            }
        }
        Ok(())
    }

    fn forget(&mut self, name: Symbol) {
        self.definitions.values.change(name, |binding| *binding = Default::default());
        self.definitions.dummies.functions.remove(&name);
        self.preamble().clear(name);
    }

    /// Carries out `Clear[x]`, `Quit[]` or Maple's `restart`, and says whether `expr` is one.
    pub(super) fn clear(&mut self, expr: &Expr, at: usize) -> Result<bool> {
        let expr = match expr.args_of(Symbol::new("Quiet")) {
            Some([inner, ..]) => inner,
            _ => expr,
        };
        let name = expr.head().or(expr.as_symbol()).map_or("", Symbol::name);
        if matches!(name, "Quit" | "Exit") || name == "restart" && expr.as_symbol().is_some() {
            self.shows(if name == "restart" { Language::Maple } else { Language::Wolfram });
            self.declarations = Declarations::default();
            self.definitions.values = Values::default();
            return Ok(true);
        }
        let Some(names) =
            cleared_names(expr, &self.definitions.values, &self.declarations.preamble, at)?
        else {
            return Ok(false);
        };
        self.shows(Language::Wolfram);
        for name in names {
            self.forget(name);
            self.definitions
                .program
                .settings
                .extend(Preamble::is_setting(name).then_some((name, None)));
        }
        self.apply_settings(true).map(|_| true)
    }

    /// Takes over the settings that the statement assigned, and says whether there were any.
    pub(super) fn apply_settings(&mut self, only_assigns: bool) -> Result<bool> {
        let settings = std::mem::take(&mut self.definitions.program.settings);
        let in_effect = settings.iter().find(|(name, _)| !Preamble::is_idle_setting(*name));
        if let (Some((name, _)), false) = (in_effect, only_assigns) {
            return Err(refusal(format!("`{name}` is carried out only as a statement of its own")));
        }
        let signs = |own: &Preamble| {
            [&own.riemann_sign, &own.ricci_sign].map(|sign| sign.clone().unwrap_or(1.into()))
        };
        let before = signs(&self.declarations.preamble);
        for (name, value) in &settings {
            self.preamble().set(*name, value.clone());
        }
        self.definitions.values.conventions +=
            usize::from(signs(&self.declarations.preamble) != before);
        Ok(only_assigns && !settings.is_empty())
    }

    /// Undoes a refused statement, and refuses from now on what its `text` may have changed.
    pub(super) fn lose(&mut self, text: &str, before: Values) {
        let result = self.refused_result.take().map(|result| Loss::of(&result.to_string()));
        let losses: Vec<_> =
            self.definitions.program.losses().chain(result).chain([Loss::of(text)]).collect();
        let values = &mut self.definitions.values;
        let changes = values.changes + 1;
        *values = before;
        values.changes = changes;
        for Loss { assigned, defined, everything } in losses {
            defined.into_iter().for_each(|name| values.lose(name, Timing::Lost));
            assigned.into_iter().for_each(|name| values.lose(name, Timing::Refused));
            self.declarations.refused = self.declarations.refused.take().or(everything);
        }
    }
}
