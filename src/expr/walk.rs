//! The walks of the tree. Each grows the stack as it needs, so none fails on a deep expression.
//!
//! The *nodes* of an expression are the whole, and the nodes of a [`Call`]'s head and arguments. An
//! [`Indexed`] tensor is one node. `any`, and the walks of names and of indices, look into it.
//!
//! [`Call`]: super::Call
//! [`Indexed`]: super::Indexed

use std::convert::Infallible;

use super::{Expr, Index, Symbol};
use crate::limits::with_stack;

impl Expr {
    /// Shows each node to `see`: a call first, then its head, then its arguments.
    pub fn visit<'a>(&'a self, see: &mut impl FnMut(&'a Expr)) {
        self.visit_while(&mut |node| {
            see(node);
            true
        });
    }

    /// As [`Expr::visit`], but enters a call only if `see` gives `true` for it.
    pub fn visit_while<'a>(&'a self, see: &mut impl FnMut(&'a Expr) -> bool) {
        if see(self)
            && let Expr::Call(call) = self
        {
            with_stack(|| {
                call.head.visit_while(see);
                call.args.iter().for_each(|arg| arg.visit_while(see));
            });
        }
    }

    /// The first answer of `find` for a node, in the order of [`Expr::visit`].
    pub fn find_map<'a, T>(&'a self, find: &mut impl FnMut(&'a Expr) -> Option<T>) -> Option<T> {
        find(self).or_else(|| {
            let Expr::Call(call) = self else { return None };
            with_stack(|| [&call.head].into_iter().chain(&call.args).find_map(|x| x.find_map(find)))
        })
    }

    /// As [`Expr::find_map`], but enters no head: in `f[x][y]` it sees the whole and `y`.
    pub fn find_operand<'a, T>(
        &'a self,
        find: &mut impl FnMut(&'a Expr) -> Option<T>,
    ) -> Option<T> {
        find(self).or_else(|| {
            let Expr::Call(call) = self else { return None };
            with_stack(|| call.args.iter().find_map(|arg| arg.find_operand(find)))
        })
    }

    /// Whether `test` holds of a node that [`Expr::find_operand`] sees.
    pub fn any_operand<'a>(&'a self, test: &mut impl FnMut(&'a Expr) -> bool) -> bool {
        self.find_operand(&mut |node| test(node).then_some(())).is_some()
    }

    /// Whether `test` holds of a node.
    pub fn any_node<'a>(&'a self, test: &mut impl FnMut(&'a Expr) -> bool) -> bool {
        self.find_map(&mut |node| test(node).then_some(())).is_some()
    }

    /// Whether `test` holds of a node, or of the head or an index of a tensor.
    pub fn any(&self, test: &mut impl FnMut(&Expr) -> bool) -> bool {
        test(self)
            || self.parts().is_some_and(|(head, args)| {
                with_stack(|| head.any(test) || args.iter().any(|arg| arg.any(test)))
            })
    }

    /// Whether a node is a call of `head`.
    pub fn has_head(&self, head: Symbol) -> bool {
        self.any_node(&mut |node| node.head() == Some(head))
    }

    /// Calls `see` on every symbol, be it a head, an argument or an index.
    pub fn for_each_name(&self, see: &mut impl FnMut(Symbol)) {
        self.visit(&mut |node| match node {
            Expr::Symbol(name) => see(*name),
            Expr::Indexed(tensor) => {
                see(tensor.head);
                tensor.indices().iter().for_each(|index| see(index.symbol()));
            }
            _ => {}
        });
    }

    /// Shows each symbol that stands as `a` or `-a` among the arguments of a tensor or a function.
    pub fn for_each_index(&self, see: &mut impl FnMut(Symbol)) {
        self.visit(&mut |node| match node {
            Expr::Indexed(tensor) => tensor.indices().iter().for_each(|index| see(index.symbol())),
            Expr::Call(call) if node.head().is_some_and(|head| !head.is_structural()) => {
                call.args.iter().filter_map(Expr::as_index).for_each(|index| see(index.symbol()));
            }
            _ => {}
        });
    }

    /// The number of nodes, or `most` if that is less. Shared parts count each time.
    pub fn size(&self, most: usize) -> usize {
        let mut count = 0;
        self.any_node(&mut |_| {
            count += 1;
            count >= most
        });
        count
    }

    /// The number of calls on the longest way down.
    pub fn depth(&self) -> usize {
        let Expr::Call(call) = self else { return 0 };
        1 + with_stack(|| call.args.iter().map(Expr::depth).fold(call.head.depth(), usize::max))
    }

    /// Replaces each outermost node for which `new` has a value.
    pub fn replace(&self, new: &mut impl FnMut(&Expr) -> Option<Expr>) -> Expr {
        let Ok(replaced) = self.try_replace(&mut |node| Ok::<_, Infallible>(new(node)));
        replaced
    }

    /// As [`Expr::replace`], up to the first error.
    pub fn try_replace<E>(
        &self,
        new: &mut impl FnMut(&Expr) -> Result<Option<Expr>, E>,
    ) -> Result<Expr, E> {
        match (new(self)?, self) {
            (Some(value), _) => Ok(value),
            (None, Expr::Call(call)) => with_stack(|| {
                let head = call.head.try_replace(new)?;
                let args = call.args.iter().map(|arg| arg.try_replace(new));
                Ok(Expr::call_at(head, args.collect::<Result<_, E>>()?, call.at))
            }),
            (None, _) => Ok(self.clone()),
        }
    }

    /// As [`Expr::replace`], but leaves every head as it is.
    pub fn replace_operands(&self, new: &mut impl FnMut(&Expr) -> Option<Expr>) -> Expr {
        new(self).unwrap_or_else(|| self.map_args(|arg| arg.replace_operands(new)))
    }

    /// Replaces each symbol for which `new` has a value, be it a head, an argument or an index.
    pub fn replace_names(&self, new: &mut impl FnMut(Symbol) -> Option<Expr>) -> Expr {
        let Some((head, args)) = self.parts() else {
            return self.as_symbol().and_then(new).unwrap_or_else(|| self.clone());
        };
        with_stack(|| {
            let head = head.replace_names(new);
            let args = args.iter().map(|arg| arg.replace_names(new)).collect();
            Expr::call_at(head, args, self.offset())
        })
    }

    /// Applies `new` to each index that [`Expr::for_each_index`] shows.
    pub fn map_indices(&self, new: &mut impl FnMut(Index) -> Index) -> Expr {
        self.map_indices_of(&|head| !head.is_structural(), new)
    }

    /// Applies `new` to each `a` or `-a` among the arguments of a head that `has_slots`.
    pub fn map_indices_of(
        &self,
        has_slots: &impl Fn(Symbol) -> bool,
        new: &mut impl FnMut(Index) -> Index,
    ) -> Expr {
        let Some((head, args)) = self.parts() else { return self.clone() };
        let are_slots = head.as_symbol().is_some_and(has_slots);
        with_stack(|| {
            let head = head.map_indices_of(has_slots, new);
            let args = args.iter().map(|arg| match arg.as_index().filter(|_| are_slots) {
                Some(index) => new(index).into(),
                None => arg.map_indices_of(has_slots, new),
            });
            Expr::call_at(head, args.collect(), self.offset())
        })
    }

    /// One step of a walk: a `Call` with `new` applied to each argument. Any other node stays.
    pub fn map_args(&self, mut new: impl FnMut(&Expr) -> Expr) -> Expr {
        let Ok(mapped) = self.try_map_args(|arg| Ok::<_, Infallible>(new(arg)));
        mapped
    }

    /// As [`Expr::map_args`], up to the first error.
    pub fn try_map_args<E>(&self, new: impl FnMut(&Expr) -> Result<Expr, E>) -> Result<Expr, E> {
        let Expr::Call(call) = self else { return Ok(self.clone()) };
        let args = with_stack(|| call.args.iter().map(new).collect::<Result<_, E>>())?;
        Ok(Expr::call_at(call.head.clone(), args, call.at))
    }
}
