//! Makes an expression that was read from text safe to evaluate.
//!
//! The kernel distributes powers and merges equal factors, and xTensor wants each dummy once upper,
//! once lower and nowhere else in its term. So `(R_ab)^2` becomes `Scalar[R[-a,-b] R[a,b]]`.

use itertools::Itertools;

use super::names::PRIVATE;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Argument, Binding, BuiltInCall, Expr, Index, Symbol};
use crate::limits::{self, with_stack};
use crate::tensor::Fields;
use crate::vocabulary::Vocabulary;

/// Its indices are marked, so that they differ from constants of the same names.
pub struct Scoped {
    pub expr: Expr,
    pub free: Vec<Index>,
    /// The dummies that no `Scalar` hides.
    dummies: Vec<Symbol>,
}

pub struct Scoper<'a> {
    vocabulary: &'a Vocabulary,
    fields: Fields,
    fresh: usize,
    copied_nodes: usize,
    /// The heads of the tensors that are not the geometry's own.
    pub tensors: Vec<Symbol>,
}

fn marked(name: &str) -> Symbol {
    Symbol::new(&format!("{PRIVATE}index`{name}"))
}

/// The name in the text of a marked index. One that the text lacks has a `$`.
pub fn index_name(symbol: Symbol) -> Option<&'static str> {
    symbol.name().strip_prefix(PRIVATE)?.strip_prefix("index`")
}

fn misused(index: Symbol, how: &str) -> Error {
    Error::new(ErrorKind::Index, format!("index `{}` {how}", index.without_context()))
}

impl Scoped {
    fn closed(expr: Expr) -> Self {
        Self { expr, free: Vec::new(), dummies: Vec::new() }
    }

    fn shielded(self) -> Result<Expr> {
        match (self.free.first(), self.dummies.is_empty()) {
            (Some(free), _) => Err(misused(free.symbol(), "is free inside a power or a function")),
            (None, true) => Ok(self.expr),
            (None, false) => Ok(Expr::call(Symbol::SCALAR, vec![self.expr])),
        }
    }
}

impl<'a> Scoper<'a> {
    pub fn new(expr: &Expr, vocabulary: &'a Vocabulary) -> Result<Self> {
        let fields = Fields::of([expr].into_iter(), vocabulary)?;
        Ok(Self { vocabulary, fields, fresh: 0, copied_nodes: 0, tensors: Vec::new() })
    }

    pub fn scoped(&mut self, expr: &Expr) -> Result<Scoped> {
        with_stack(|| match expr.binding() {
            Binding::Leaf => Ok(Scoped::closed(expr.clone())),
            Binding::Factors(_) => {
                let (factors, whole) = self.contracted_factors(expr)?;
                Ok(Scoped { expr: Expr::product(factors), ..whole })
            }
            Binding::Terms(head, terms) => {
                let terms: Vec<_> = terms.iter().map(|term| self.scoped(term)).try_collect()?;
                let free = terms.iter().flat_map(|term| &term.free).unique_by(|i| i.symbol());
                let dummies = terms.iter().flat_map(|term| &term.dummies).unique();
                let (free, dummies) = (free.copied().collect(), dummies.copied().collect());
                let expr = Expr::call(head, terms.into_iter().map(|term| term.expr).collect());
                Ok(Scoped { expr, free, dummies })
            }
            Binding::Power(base, exponent) => self.power(base, exponent),
            Binding::BuiltIn(call) => self.built_in(expr, &call),
            Binding::Named(name, args) if self.is_tensor(name, expr) => {
                let (indices, whole) = self.contracted(args.iter().map(slot).collect())?;
                Ok(Scoped { expr: Expr::call(name, indices), ..whole })
            }
            Binding::Applied { head, operands } if self.is_derivative(head) => {
                let (name, indices) = head.parts().expect("a derivative has brackets");
                let mut parts = indices.iter().map(slot).collect_vec();
                operands.iter().try_for_each(|arg| self.scoped(arg).map(|arg| parts.push(arg)))?;
                let (mut parts, whole) = self.contracted(parts)?;
                let operands = parts.split_off(indices.len());
                let expr = Expr::call(Expr::call(name.into_owned(), parts), operands);
                Ok(Scoped { expr, ..whole })
            }
            Binding::Named(..) | Binding::Applied { .. } => {
                expr.try_map_args(|arg| self.scoped(arg)?.shielded()).map(Scoped::closed)
            }
        })
    }

    fn built_in(&mut self, expr: &Expr, call: &BuiltInCall) -> Result<Scoped> {
        if call.symbol == Symbol::SCALAR {
            return self.scoped(&call.arguments[0].1)?.shielded().map(Scoped::closed);
        }
        let mut parts = Vec::new();
        for (kind, arg) in &call.arguments {
            parts.push(match kind {
                Argument::Operand => self.scoped(arg)?,
                Argument::Closed => Scoped::closed(self.scoped(arg)?.shielded()?),
                Argument::Direction => {
                    let Scoped { expr, free, mut dummies } = self.scoped(arg)?;
                    dummies.extend(free.iter().map(|index| index.symbol()));
                    Scoped { expr, free: Vec::new(), dummies }
                }
                Argument::Varied => {
                    let mut field = self.scoped(arg)?;
                    field.free.iter_mut().for_each(|i| *i = Index::new(i.symbol(), !i.is_lower()));
                    field
                }
                Argument::IndexList => Scoped::closed(arg.map_args(|index| slot(index).expr)),
                Argument::Setting => Scoped::closed(arg.clone()),
            });
        }
        let (parts, whole) = self.contracted(parts)?;
        Ok(Scoped { expr: expr.with_arguments(parts), ..whole })
    }

    fn is_derivative(&self, head: &Expr) -> bool {
        self.vocabulary.is_derivative(head)
    }

    fn is_tensor(&mut self, head: Symbol, call: &Expr) -> bool {
        let is_field = self.fields.read(call).is_some();
        self.tensors.extend((is_field && !self.tensors.contains(&head)).then_some(head));
        is_field || head == Symbol::GDELTA || self.vocabulary.has_role(head)
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Result<Scoped> {
        let base = self.scoped(base)?;
        if let (false, Some(count @ (2 | -2))) = (base.free.is_empty(), exponent.as_integer()) {
            self.copied_nodes += base.expr.size(usize::MAX);
            limits::check_repetition(self.copied_nodes)?;
            let (free, dummies) = (base.free.clone(), base.dummies.clone());
            let copy = Scoped { expr: base.expr.clone(), free, dummies };
            let (factors, whole) = self.contracted(vec![base, copy])?;
            let square = Scoped { expr: Expr::product(factors), ..whole }.shielded()?;
            return Ok(Scoped::closed(square.power(count / 2)));
        }
        let parts = vec![base.shielded()?, self.scoped(exponent)?.shielded()?];
        Ok(Scoped::closed(Expr::call(Symbol::POWER, parts)))
    }

    fn contracted_factors(&mut self, product: &Expr) -> Result<(Vec<Expr>, Scoped)> {
        let (mut factors, mut unread) = (Vec::new(), vec![product]);
        while let Some(next) = unread.pop() {
            match next.args_of(Symbol::TIMES) {
                Some(inner) => unread.extend(inner.iter().rev()),
                None => factors.push(self.scoped(next)?),
            }
        }
        self.contracted(factors)
    }

    /// The `parts` of one term with their dummies apart and in pairs, and the term's indices.
    fn contracted(&mut self, parts: Vec<Scoped>) -> Result<(Vec<Expr>, Scoped)> {
        let uses = parts.iter().flat_map(|part| &part.free).map(|index| index.symbol()).counts();
        if let Some(index) = uses.iter().filter(|used| *used.1 > 2).map(|used| *used.0).min() {
            return Err(misused(index, "appears three times in one term"));
        }
        let (mut written, mut whole) = (Vec::new(), Scoped::closed(1.into()));
        for Scoped { expr, free, dummies } in parts {
            let (mut renamed, mut flipped) = (Vec::new(), Vec::new());
            for mut dummy in dummies {
                if uses.contains_key(&dummy) || whole.dummies.contains(&dummy) {
                    self.fresh += 1;
                    let fresh = marked(&format!("${}", self.fresh));
                    renamed.push((std::mem::replace(&mut dummy, fresh), fresh));
                }
                whole.dummies.push(dummy);
            }
            for index in free {
                match whole.free.iter().position(|other| other.symbol() == index.symbol()) {
                    Some(at) => {
                        flipped.extend((whole.free.remove(at) == index).then_some(index.symbol()));
                        whole.dummies.push(index.symbol());
                    }
                    None => whole.free.push(index),
                }
            }
            let mut rule = |index: Index| {
                let name = renamed.iter().find(|pair| pair.0 == index.symbol());
                let is_lower = index.is_lower() != flipped.contains(&index.symbol());
                Index::new(name.map_or(index.symbol(), |pair| pair.1), is_lower)
            };
            let stays = renamed.is_empty() && flipped.is_empty();
            written.push(match expr.as_index() {
                _ if stays => expr,
                Some(index) => rule(index).into(),
                None => expr.map_indices(&mut rule),
            });
        }
        Ok((written, whole))
    }
}

/// An argument of a tensor: an index, or a label such as `LI[1]`.
fn slot(argument: &Expr) -> Scoped {
    let Some(index) = argument.as_index() else { return Scoped::closed(argument.clone()) };
    let index = Index::new(marked(index.symbol().name()), index.is_lower());
    Scoped { expr: index.into(), free: vec![index], dummies: Vec::new() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::parse;

    fn scoped(text: &str) -> Result<String> {
        let (expr, vocabulary) = (parse(text)?, Vocabulary::default());
        let scoped = Scoper::new(&expr, &vocabulary)?.scoped(&expr)?;
        Ok(scoped.expr.to_string().replace(marked("").name(), ""))
    }

    #[test]
    fn dummies_are_paired_kept_apart_and_hidden_from_powers() {
        for (text, expected) in [
            ("R[-a,-a] CD[b][v[b]]", "R[-a,a] CD[b][v[-b]]"),
            ("(u[-a] + v[-a]) (u[-a] - v[-a])", "(u[-a] + v[-a]) (u[a] - v[a])"),
            ("(R[a,b] v[-b])^2", "Scalar[(R[a,b] v[-b]) (R[-a,$1] v[-$1])]"),
            ("v[-a] (1 + R[a,-a])", "v[-a] (1 + R[$1,-$1])"),
            ("f[a] Log[R[a,a]] R[a,a]", "f[a] Log[Scalar[R[a,-a]]] R[a,-a]"),
        ] {
            assert_eq!(scoped(text).unwrap(), expected);
        }
    }

    #[test]
    fn a_misused_index_and_a_doubling_tower_are_refused() {
        let tower = (0..40).fold("1".to_owned(), |inner, _| format!("(v[-a] {inner})^2"));
        for (text, kind) in [
            ("v[-a] v[a] v[a]", ErrorKind::Index),
            ("R[a,b]^3", ErrorKind::Index),
            ("Exp[R[a,b]]", ErrorKind::Index),
            (&tower, ErrorKind::Limit),
        ] {
            assert_eq!(scoped(text).unwrap_err().kind(), kind, "{text}");
        }
    }
}
