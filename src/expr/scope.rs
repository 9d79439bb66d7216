//! Which indices are free, and which are dummies.
//!
//! A product pairs the indices of its factors, and a derivative counts as one of them. A sum hides
//! the dummies of its terms. A power, a function and `Scalar` hide every index. [`Binding`] states
//! this for one node, and [`Scope`] follows it through a tree.
//!
//! In `v[a] (T[-a,b,c] w[-c] + S[-a,b]) Scalar[u[e] u[-e]]` the name `b` is free, `a` is a dummy
//! of the outermost product, and `c` and `e` are hidden dummies.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::{Argument, BuiltInCall, Expr, Index, Symbol};
use crate::limits::with_stack;

/// How a node binds the indices of its parts.
pub enum Binding<'a> {
    Leaf,
    /// The terms of a sum, the sides of an equation or the items of a list.
    Terms(Symbol, &'a [Expr]),
    Factors(&'a [Expr]),
    Power(&'a Expr, &'a Expr),
    /// `CD[-a][x]`, or any other `head[parameters][operands]` that has no row.
    Applied {
        head: &'a Expr,
        operands: &'a [Expr],
    },
    /// A head whose row says what each argument is.
    BuiltIn(BuiltInCall),
    /// A tensor or a function. Only the caller can tell which.
    Named(Symbol, Cow<'a, [Expr]>),
}

impl Expr {
    pub fn binding(&self) -> Binding<'_> {
        let Some((_, args)) = self.parts() else { return Binding::Leaf };
        if let Expr::Call(call) = self {
            match (call.head.as_symbol(), &call.args[..]) {
                (Some(head @ (Symbol::PLUS | Symbol::EQUAL | Symbol::LIST)), terms) => {
                    return Binding::Terms(head, terms);
                }
                (Some(Symbol::TIMES), factors) => return Binding::Factors(factors),
                (Some(Symbol::POWER), [base, exponent]) => return Binding::Power(base, exponent),
                _ => {}
            }
        }
        match (self.built_in_call(), self.head(), self) {
            (Some(call), ..) => Binding::BuiltIn(call),
            (_, Some(head), _) => Binding::Named(head, args),
            (.., Expr::Call(call)) => Binding::Applied { head: &call.head, operands: &call.args },
            _ => Binding::Leaf,
        }
    }
}

/// Whether the arguments of a head that look like `a` or `-a` are indices.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum HasIndices {
    /// It is a function.
    None,
    /// `v[a]` may be a function too, though `v[-a]` is none.
    Perhaps,
    Surely,
}

/// The uses of one name in slots.
#[derive(Clone, Copy, Default)]
pub struct SlotUses {
    /// How many are in the outermost product. An index that is free in a sum counts once.
    pub open: usize,
    /// The height of the last of those.
    pub is_lower: bool,
    /// Whether some use is surely no argument of a function.
    pub is_index: bool,
    /// Whether two uses may be contracted, at any depth.
    pub is_paired: bool,
}

/// The names in the slots of an expression.
#[derive(Default)]
pub struct Scope {
    pub names: FxHashMap<Symbol, SlotUses>,
}

/// Tells tensors from functions.
pub type SlotTest<'a> = &'a dyn Fn(Symbol, &[Index]) -> HasIndices;

impl Scope {
    /// The names of the outermost product. It looks no deeper than it must.
    pub fn outermost(expr: &Expr, slots: SlotTest) -> Self {
        ScopeWalk { slots, is_deep: false }.scope([expr])
    }

    /// The names at every depth.
    pub fn whole(expr: &Expr, slots: SlotTest) -> Self {
        ScopeWalk { slots, is_deep: true }.scope([expr])
    }

    /// The indices that stand in just one slot of each term, in no order.
    pub fn free(&self) -> impl Iterator<Item = Index> {
        let free = self.names.iter().filter(|(_, uses)| uses.open == 1);
        free.map(|(&name, uses)| Index::new(name, uses.is_lower))
    }

    /// The indices that are contracted somewhere and are not free, in no order.
    pub fn dummies(&self) -> impl Iterator<Item = Symbol> {
        let is_dummy = |uses: &SlotUses| uses.is_index && uses.is_paired && uses.open != 1;
        self.names.iter().filter(move |(_, uses)| is_dummy(uses)).map(|(&name, _)| name)
    }

    /// Multiplies by a part that has these uses of `name`.
    fn meet(&mut self, name: Symbol, new: SlotUses) {
        let met = self.names.entry(name).and_modify(|uses| {
            uses.is_lower = if new.open > 0 { new.is_lower } else { uses.is_lower };
            uses.open += new.open;
            uses.is_index |= new.is_index;
            uses.is_paired = true;
        });
        met.or_insert(new);
    }
}

struct ScopeWalk<'a> {
    slots: SlotTest<'a>,
    is_deep: bool,
}

impl ScopeWalk<'_> {
    fn scope<'e>(&self, factors: impl IntoIterator<Item = &'e Expr>) -> Scope {
        let mut scope = Scope::default();
        factors.into_iter().for_each(|factor| self.multiply(&mut scope, factor));
        scope
    }

    fn multiply(&self, scope: &mut Scope, expr: &Expr) {
        if let Expr::Indexed(tensor) = expr
            && tensor.head.built_in().is_none()
        {
            return self.meet_slots(scope, tensor.head, tensor.indices());
        }
        with_stack(|| match expr.binding() {
            Binding::Leaf => {}
            Binding::Factors(factors) => factors.iter().for_each(|x| self.multiply(scope, x)),
            Binding::Terms(head, terms) => {
                for (name, uses) in self.sum(terms).names {
                    let open = if head == Symbol::PLUS { uses.open } else { 0 };
                    scope.meet(name, SlotUses { open, ..uses });
                }
            }
            // `v[a]^2` is `v[a] v[-a]`.
            Binding::Power(base, exponent) => self.hide(scope, [base, exponent], true),
            Binding::Applied { head: head @ Expr::Indexed(_), operands: [operand] } => {
                self.multiply(scope, operand);
                self.multiply(scope, head);
            }
            Binding::Applied { head, operands } => {
                self.hide(scope, operands.iter().chain([head]), false)
            }
            Binding::BuiltIn(call) => {
                call.arguments.iter().for_each(|(kind, arg)| self.argument(scope, *kind, arg))
            }
            Binding::Named(head, args) => {
                let indices: Vec<_> = args.iter().filter_map(Expr::as_index).collect();
                self.meet_slots(scope, head, &indices);
                self.hide(scope, args.iter(), false);
            }
        })
    }

    fn meet_slots(&self, scope: &mut Scope, head: Symbol, indices: &[Index]) {
        let slots = (self.slots)(head, indices);
        for index in indices.iter().filter(|_| slots != HasIndices::None) {
            let is_lower = index.is_lower();
            let is_index = is_lower || slots == HasIndices::Surely;
            let uses = SlotUses { open: 1, is_lower, is_index, is_paired: false };
            scope.meet(index.symbol(), uses);
        }
    }

    fn argument(&self, scope: &mut Scope, kind: Argument, arg: &Expr) {
        match kind {
            Argument::Operand => self.multiply(scope, arg),
            Argument::Closed => self.hide(scope, [arg], false),
            Argument::Direction if self.is_deep => {
                for (name, uses) in self.scope([arg]).names {
                    scope.meet(name, SlotUses { open: 0, is_index: true, is_paired: true, ..uses });
                }
            }
            Argument::Varied => {
                for (name, uses) in self.scope([arg]).names {
                    scope.meet(name, SlotUses { is_lower: !uses.is_lower, ..uses });
                }
            }
            Argument::Direction | Argument::IndexList | Argument::Setting => {}
        }
    }

    /// An operator that has no row may pass an index on, so hidden names may still pair.
    fn hide<'e>(&self, scope: &mut Scope, parts: impl IntoIterator<Item = &'e Expr>, pairs: bool) {
        if self.is_deep {
            for (name, uses) in self.scope(parts).names {
                scope.meet(name, SlotUses { open: 0, is_paired: uses.is_paired || pairs, ..uses });
            }
        }
    }

    fn sum(&self, terms: &[Expr]) -> Scope {
        let mut all = Scope::default();
        for (at, term) in terms.iter().enumerate() {
            let own = self.scope([term]).names;
            for (name, uses) in all.names.iter_mut().filter(|(_, uses)| uses.open == 1) {
                uses.open = usize::from(own.get(name).is_some_and(|own| own.open == 1));
            }
            for (name, own) in own {
                let open = usize::from(at == 0 && own.open == 1);
                let uses = all.names.entry(name).or_insert(SlotUses { open, ..own });
                uses.is_index |= own.is_index;
                uses.is_paired |= own.is_paired;
            }
            if !self.is_deep {
                all.names.retain(|_, uses| uses.open == 1);
                if all.names.is_empty() {
                    break;
                }
            }
        }
        all
    }
}

impl Expr {
    /// Renames the uses that are [open](SlotUses::open). Elsewhere a name means something else.
    pub fn rename_open(&self, names: &FxHashMap<Symbol, Symbol>, slots: SlotTest) -> Expr {
        let renamed = |arg: &Expr| {
            let new = |old: Index| Some(Index::new(*names.get(&old.symbol())?, old.is_lower()));
            arg.as_index().and_then(new).map_or_else(|| arg.clone(), Expr::from)
        };
        let within = |part: &Expr| with_stack(|| part.rename_open(names, slots));
        match self.binding() {
            _ if names.is_empty() => self.clone(),
            Binding::Factors(_) => self.map_args(within),
            Binding::Terms(Symbol::PLUS, _) => {
                let (free, mut names) = (Scope::outermost(self, slots).names, names.clone());
                names.retain(|name, _| free.contains_key(name));
                self.map_args(|term| term.rename_open(&names, slots))
            }
            Binding::Applied { head: head @ Expr::Indexed(_), operands: [operand] } => {
                Expr::call_at(within(head), vec![within(operand)], self.offset())
            }
            Binding::BuiltIn(call) => {
                let arguments =
                    call.arguments.iter().map(|(kind, arg)| match (kind, arg.parts()) {
                        (Argument::Operand | Argument::Varied, _) => within(arg),
                        (Argument::IndexList, Some((list, indices))) => {
                            Expr::call(list.into_owned(), indices.iter().map(renamed).collect())
                        }
                        _ => arg.clone(),
                    });
                self.with_arguments(arguments.collect())
            }
            Binding::Named(head, args) => {
                let indices: Vec<_> = args.iter().filter_map(Expr::as_index).collect();
                match slots(head, &indices) {
                    HasIndices::None => self.clone(),
                    _ => Expr::call_at(
                        head.into(),
                        args.iter().map(renamed).collect(),
                        self.offset(),
                    ),
                }
            }
            _ => self.clone(),
        }
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    fn tensor(head: u8, indices: &str) -> Expr {
        let index =
            |c: u8| Index::new(Symbol::letter(c.to_ascii_lowercase()), c.is_ascii_lowercase());
        Expr::call(Symbol::letter(head), indices.bytes().map(|c| index(c).into()).collect())
    }

    #[test]
    fn sums_and_scalars_hide_their_dummies_and_rows_say_what_operators_show() {
        let inner = Expr::product(vec![tensor(b'T', "aBC"), tensor(b'w', "c")]);
        let sum = Expr::sum(vec![inner, tensor(b'S', "aB")]);
        let scalar = Expr::call(Symbol::SCALAR, vec![tensor(b'S', "Ee")]);
        let varied = Expr::call(Expr::call(Symbol::VAR_L, vec![tensor(b'A', "f")]), vec![scalar]);
        let expr = Expr::product(vec![tensor(b'v', "A"), sum, varied]);
        let scope = Scope::whole(&expr, &|_, _| HasIndices::Surely);
        let free = scope.free().sorted().map(|index| (index.symbol().name(), index.is_lower()));
        assert_eq!(free.collect_vec(), [("b", false), ("f", false)]);
        assert_eq!(scope.dummies().sorted().join(""), "ace");
    }
}
