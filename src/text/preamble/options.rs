//! The options of declarations, of which none that changes a value is dropped in silence.

use super::{Directive, Preamble};
use crate::expr::{Expr, Symbol};
use crate::vocabulary::is_among;

/// The options that change no value that Invar gives.
const IDLE: &str = "PrintAs DefInfo ProtectNewSymbol Master Validate Dagger Tangent TensorID \
    ForceSymmetries GradeOfTensor SymbolOfCovD CurvatureRelations SymCovDQ DefMetricPerturbation \
    OtherDependencies epsilonOrientationInBasis WeightedWithBasis Verbose";

/// Those that a declaration honours or refuses.
const HEEDED: &str = "Torsion InducedFrom FlatMetric Curvature WeightOfTensor";

pub fn is_idle_option(key: &str) -> bool {
    is_among(IDLE, key)
}

fn is_off(value: &Expr) -> bool {
    value.as_integer() == Some(0)
        || value.args_of(Symbol::LIST).is_some_and(<[_]>::is_empty)
        || value.as_symbol().is_some_and(|value| matches!(value.name(), "False" | "Null" | "None"))
}

impl Directive {
    /// The value of the option `key`, unless that turns it off.
    pub(super) fn option(&self, key: &str) -> Option<&Expr> {
        self.options
            .iter()
            .find(|(given, _)| given == key)
            .map(|own| &own.1)
            .filter(|own| !is_off(own))
    }

    /// Whether the option `key` has a value that turns it on.
    pub(super) fn turns_on(&self, key: &str) -> bool {
        self.options.iter().any(|(given, value)| given == key && !is_off(value))
    }

    pub(super) fn turns_off(&self, key: &str) -> bool {
        self.options.iter().any(|(given, value)| given == key && is_off(value))
    }

    /// The options that may change a value and are not applied, with the names that they bear on.
    pub fn dropped_options(&self, preamble: &Preamble) -> Option<(Vec<Symbol>, String)> {
        let subject = match self.name {
            // What these declare is left alone.
            "DefCovD" | "DefInertHead" | "DefVBundle" => return None,
            "DefMetric" => None,
            _ => self.args.first(),
        };
        let subjects =
            subject.into_iter().flat_map(Expr::items).filter(|_| self.name != "DefManifold");
        let names = subjects.filter_map(|subject| subject.head().or(subject.as_symbol()));
        let is_applied = |key: &str| names.clone().any(|name| preamble.has_equation(name, key));
        let is_dropped = |(key, value): &&(String, Expr)| {
            !is_off(value)
                && !is_applied(key)
                && !is_idle_option(key)
                && HEEDED.split(' ').all(|known| known != key)
        };
        let dropped = self.options.iter().filter(is_dropped);
        let dropped: Vec<_> = dropped.map(|(key, value)| format!("`{key} -> {value}`")).collect();
        (!dropped.is_empty()).then(|| (names.collect(), dropped.join(" and ")))
    }
}
