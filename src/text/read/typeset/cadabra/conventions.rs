//! Where an expression means to Cadabra something else than it does in print.

use std::sync::Arc;

use itertools::Itertools;

use super::super::super::syntax_error;
use super::super::scanner::Scanner;
use super::super::subjects::is_geometric;
use super::objects::words;
use super::properties::Properties;
use crate::error::Result;
use crate::expr::{Expr, Index, Symbol};

impl Properties<'_> {
    /// `expr`, which was read from `text`, with Cadabra's generalised delta and special scalars.
    pub fn translated(&self, expr: &Expr, text: &str, at: usize, scanner: &mut Scanner) -> Expr {
        if self.has_any && ["_{(", "^{(", "_{[", "^{["].iter().any(|sign| text.contains(sign)) {
            scanner.doubt(at, "brackets on indices average, though to Cadabra they do not");
        }
        let metric = self.holders.get("Metric").filter(|metric| metric.name() != "g");
        let is_g =
            |(at, word): (usize, &str)| word == "g" && text[at + 1..].starts_with(['_', '^']);
        if let Some(metric) = metric.filter(|_| words(text).any(is_g)) {
            scanner.doubt(at, format!("`g` and `{metric}` are one metric"));
        }
        expr.replace_operands(&mut |part| match part.name_and_arity()? {
            (name, 0) => self.scalars.get(&name).cloned(),
            (name, _) if name == Symbol::GDELTA => self.generalised_delta(part, at, scanner),
            _ => None,
        })
    }

    /// Cadabra's δ_{a b c d} is δ_{a b} δ_{c d}, antisymmetrised in `a` and `c` with weight one.
    fn generalised_delta(&self, delta: &Expr, at: usize, scanner: &mut Scanner) -> Option<Expr> {
        let (head, args) = delta.parts()?;
        let indices: Vec<Index> = args.iter().map(Expr::as_index).collect::<Option<_>>()?;
        let is_stacked = indices.chunk_by(|a, b| a.is_lower() == b.is_lower()).count() == 2;
        if is_stacked && !self.has_delta {
            let reading =
                "this delta is the determinant of print; `KroneckerDelta` makes it Cadabra's";
            scanner.doubt(at, reading);
            return None;
        }
        if is_stacked || !self.has_delta {
            let reading =
                r"Cadabra's delta pairs each index with the next, as in `\delta^{a}_{c}^{b}_{d}`";
            scanner.doubt(at, reading);
        }
        let slots = args.iter().step_by(2).chain(args.iter().skip(1).step_by(2)).cloned();
        let determinant = Expr::call_at(head.into_owned(), slots.collect(), delta.offset());
        let weight = (2..=args.len() as i64 / 2).map(|factor| Expr::from(factor).power(-1));
        Some(Expr::product(weight.chain([determinant]).collect()))
    }

    /// Checks an expression against the declarations, and sets the sign for its epsilon.
    /// Returns a tensor that it differentiates and that has no `Depends`.
    pub fn check(&self, expr: &Expr, at: usize, scanner: &mut Scanner) -> Result<Option<Symbol>> {
        let (mut names, mut differentiated) = (Vec::new(), Vec::new());
        expr.visit(&mut |part| names.extend(part.name_and_arity()));
        expr.replace_operands(&mut |part| {
            let Expr::Call(call) = part else { return None };
            call.head.name_and_arity().filter(|&(head, rank)| head == Symbol::CD && rank > 0)?;
            part.visit(&mut |inner| {
                if let Expr::Indexed(tensor) = inner
                    && tensor.head != Symbol::CD
                {
                    differentiated.push(tensor.head);
                }
            });
            Some(part.clone())
        });
        let refusal = |message: String| Err(syntax_error(message, at));
        let mut signature = self.signature;
        for (name, rank) in names.into_iter().unique() {
            let is_renamed = |(old, new): (&Symbol, &Symbol)| *new == name && *old != name;
            match self.tensors.get(&name) {
                _ if self.only_traceless.contains(&name) => {
                    return refusal(format!(
                        "`Traceless` is supported only if `{name}` is `Symmetric` or has a tableau"
                    ));
                }
                Some((_, Some(declared))) if *declared != rank && rank > 1 => {
                    return refusal(format!(
                        "`{name}` was declared with {declared} indices, not {rank}"
                    ));
                }
                _ if name.name() == "epsilong" => signature = self.sign_of_epsilon(at, scanner),
                _ if name != Symbol::CD && (name.name(), rank) != ("g", 2) => {
                    if let Some((old, _)) = scanner.aliases.iter().find(|&alias| is_renamed(alias))
                    {
                        return refusal(format!("`{old}` was not declared with {rank} indices"));
                    }
                }
                _ => {}
            }
        }
        if scanner.preamble.signature != signature.map(Expr::from) {
            Arc::make_mut(&mut scanner.preamble).signature = signature.map(Expr::from);
        }
        Ok(differentiated
            .into_iter()
            .find(|name| !is_geometric(*name) && !self.fields.contains(name)))
    }

    /// Cadabra's epsilon is Euclidean, unless it names a metric of the signature -1.
    fn sign_of_epsilon(&self, at: usize, scanner: &mut Scanner) -> Option<i64> {
        let is_declared = self.holders.contains_key("EpsilonTensor");
        if self.signature == Some(-1) && !self.epsilon_has_metric {
            let reading = "epsilon has the metric's signature; Cadabra needs `EpsilonTensor(metric=...)` for that";
            scanner.doubt(at, reading);
        } else if self.signature.is_none() && !is_declared {
            let sign = match self.has_any {
                true => "is Euclidean".into(),
                false => format!("has the sign of {}", scanner.hints.speller.option("sign", "")),
            };
            scanner.doubt(at, format!("epsilon {sign}; declare it an `EpsilonTensor`"));
        }
        self.signature.or(self.has_any.then_some(1))
    }
}
