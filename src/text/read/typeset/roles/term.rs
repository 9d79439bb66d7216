//! What only a whole term shows of its indices: components, colours, and powers that are none.

use itertools::Itertools;

use super::super::evidence::Seen;
use super::super::scanner::Scanner;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Index, Symbol};
use crate::limits::with_stack;
use crate::place::Offset;
use crate::text::letters::{self, Alphabet};
use crate::text::{NameRole, labels};
use crate::vocabulary::{Role, curvature_name};

/// A tensor or a derivative in a term.
struct IndexedFactor {
    head: Symbol,
    indices: Vec<Index>,
    at: usize,
    /// Whether it is the user's, and no object of the metric.
    is_own: bool,
    /// Whether it is within a power, which hides its indices from the other factors.
    is_raised: bool,
}

impl IndexedFactor {
    fn names(&self) -> impl Iterator<Item = Symbol> {
        self.indices.iter().map(|index| index.symbol())
    }
}

impl Scanner<'_> {
    /// Doubts or refuses the indices of `term`, which starts at `start`.
    pub fn check_term(&mut self, term: &Expr, start: usize) -> Result<()> {
        let mut factors = Vec::new();
        self.indexed_factors(term, false, &mut factors);
        if factors.is_empty() {
            return Ok(());
        }
        if !self.doubt_coordinates(&factors) {
            self.doubt_alphabets(&factors);
        }
        self.doubt_left_duals(&factors, start);
        self.check_powers(&factors)
    }

    /// The terms of a sum within `expr` have been checked by themselves.
    fn indexed_factors(&self, expr: &Expr, is_raised: bool, found: &mut Vec<IndexedFactor>) {
        let Some((head, args)) = expr.parts() else { return };
        let mut within = |parts: &[Expr], is_raised| {
            with_stack(|| parts.iter().for_each(|x| self.indexed_factors(x, is_raised, found)))
        };
        match head.as_symbol() {
            Some(Symbol::TIMES) => within(&args, is_raised),
            Some(Symbol::POWER | Symbol::SCALAR) => within(&args[..args.len().min(1)], true),
            None if matches!(*head, Expr::Indexed(_)) => {
                within(&[head.into_owned()], is_raised);
                within(&args, is_raised);
            }
            Some(head) if !args.is_empty() => {
                let is_own = self.evidence.rulings.contains_key(&(head, NameRole::Tensor));
                let is_geometric = || {
                    curvature_name(head).is_some()
                        || matches!(head.name(), "CD" | "∂" | "g" | "epsilong" | "Gdelta")
                };
                if is_own || is_geometric() {
                    let indices = args.iter().filter_map(Expr::as_index).collect();
                    let at = expr.offset().get().unwrap_or(self.at);
                    found.push(IndexedFactor { head, indices, at, is_own, is_raised });
                }
            }
            _ => {}
        }
    }

    /// `t` is more often a coordinate than an index, unless a neighbour of it is an index too.
    /// So are the letters of `R_{nn}` and `T_{uu}`, which stand for vectors.
    fn doubt_coordinates(&mut self, factors: &[IndexedFactor]) -> bool {
        for (name, factor) in factors.iter().flat_map(|f| f.names().map(move |name| (name, f))) {
            let (at, neighbours) = (factor.at, letters::neighbours_of_coordinate(name.name()));
            let is_doubled = matches!(factor.indices[..], [first, second] if first == second)
                && matches!(name.name(), "n" | "u" | "v");
            let is_lone = neighbours.is_some_and(|neighbours| {
                !neighbours.split(' ').any(|n| self.evidence.shows(Symbol::new(n), Seen::Index))
            });
            if (is_lone || is_doubled) && !self.is_declared(name, NameRole::Index) {
                let help =
                    format!("choose another letter, or give {}", self.role_option(name, "index"));
                let reading = "is an index that takes every value, and components are not read";
                self.doubt(at, format!("`{name}` {reading}; {help}"));
                return true;
            }
        }
        false
    }

    fn doubt_alphabets(&mut self, factors: &[IndexedFactor]) {
        let mut first: Option<(Symbol, Alphabet)> = None;
        for factor in factors {
            for name in factor.names() {
                // On curvature these are abstract or of a frame, and give the same value.
                let is_harmless = !factor.is_own
                    && name.name().is_ascii()
                    && name.name().starts_with(|c| ('a'..='h').contains(&c));
                let Some(alphabet) = letters::alphabet(name.name())
                    .filter(|_| !is_harmless && !self.is_declared(name, NameRole::Index))
                else {
                    continue;
                };
                let (other, known) = *first.get_or_insert((name, alphabet));
                if known != alphabet {
                    let odd = if alphabet == Alphabet::Greek { other } else { name };
                    let reading =
                        "are indices of one manifold, and neither is of a colour or of space";
                    let help =
                        format!("use one alphabet, or give {}", self.role_option(odd, "index"));
                    return self
                        .doubt(factor.at, format!("`{other}` and `{name}` {reading}; {help}"));
                }
            }
        }
    }

    /// Some authors put the star on the left and dualise the second pair. Pontryagin's density is
    /// the same either way.
    fn doubt_left_duals(&mut self, factors: &[IndexedFactor], start: usize) {
        let own = self.left_duals.extract_if(.., |(at, _)| *at >= start).collect_vec();
        for (at, names) in own {
            let is_partner = |factor: &IndexedFactor| {
                matches!(curvature_name(factor.head), Some((Role::Riemann | Role::Weyl, _)))
                    && factor.names().all(|name| names.contains(&name))
            };
            if !factors.iter().any(is_partner) {
                let help = r"for the last two write `R^*_{abcd}`, or write out the `\epsilon`";
                self.doubt(at, format!("this star dualises the first two indices; {help}"));
            }
        }
    }

    /// `H^2_{ab} R^{ab}` has no square of `H`, and `x^d R_{abcd} R^{abcd}` has no vector.
    fn check_powers(&mut self, factors: &[IndexedFactor]) -> Result<()> {
        if !factors
            .iter()
            .any(|factor| factor.is_raised || factor.is_own && factor.indices.len() == 1)
        {
            return Ok(());
        }
        let visible = factors.iter().filter(|factor| !factor.is_raised);
        let uses = visible.flat_map(IndexedFactor::names).counts();
        for factor in factors {
            let (head, at) = (factor.head, factor.at);
            let is_string_square = head.name() == "H" && factor.indices.len() == 2;
            if factor.is_raised {
                let is_own_square =
                    !self.text[..at].trim_end().ends_with('(') && head != Symbol::CD;
                if is_string_square && is_own_square
                    || factor.names().any(|name| uses.get(&name) == Some(&1))
                {
                    let reading =
                        "this power contracts the tensor with itself, and leaves no index";
                    self.doubt(at, format!("{reading}; write the product out"));
                }
            } else if let [index] = factor.indices[..]
                && factor.is_own
                && !index.is_lower()
                && !self.evidence.shows(head, Seen::Vector)
            {
                let name = index.symbol();
                let help = format!("write an exponent as `^{{{{{name}}}}}`");
                let is_like_exponent = "dDNp".contains(name.name())
                    && !labels::is_usual_vector(head.name())
                    && !self.is_declared(name, NameRole::Index);
                if uses[&name] > 2 {
                    let message = format!("index `{name}` appears three times in one term");
                    return Err(Error::new(ErrorKind::Index, message)
                        .at(Offset::new(at))
                        .with_help(format!("rename the index, or {help}")));
                } else if uses[&name] == 1 && is_like_exponent {
                    self.doubt(
                        at,
                        format!("`{name}` is an index; {help}, or an index as `{{}}^{{{name}}}`"),
                    );
                }
            }
        }
        Ok(())
    }
}
