//! The algorithms that change a value and are carried out: `substitute`, `asym` and `sym`.

use itertools::Itertools;

use super::super::super::build::Parsed;
use super::super::super::dummies::{free_names, replace_indices};
use super::super::super::syntax_error;
use super::super::scanner::Scanner;
use super::super::statements::Progress;
use super::{Notebook, python, reference};
use crate::error::Result;
use crate::expr::{Expr, Index, Symbol};
use crate::parity::sort_with_parity;

/// `substitute(ex, $A -> B$, repeat=True)`
pub struct AlgorithmCall<'a> {
    algorithm: &'a str,
    /// The expression that it changes.
    pub target: &'a str,
    /// Where its second argument starts and ends, without any dollars.
    start: usize,
    end: usize,
    /// Whether it has `repeat=True`, and whether it antisymmetrises.
    repeats: bool,
    is_odd: bool,
}

impl<'a> Notebook<'a> {
    /// `None` if the `statement` at `at` is anything but one such call, on an expression that we know.
    pub(super) fn algorithm_call(
        &self,
        statement: &'a str,
        at: usize,
    ) -> Option<AlgorithmCall<'a>> {
        let algorithm = python::identifier(statement);
        matches!(algorithm, "substitute" | "asym" | "sym").then_some(())?;
        let (opening, rest) = statement.split_once(',')?;
        let target = match opening[algorithm.len()..].trim_start().strip_prefix('(')?.trim() {
            "_" | "%" => self.latest.last()?,
            name => name,
        };
        let rest = rest.trim_start();
        let (inside, after, skipped) = match rest.strip_prefix('$') {
            Some(formula) => formula.split_once('$').map(|(inside, after)| (inside, after, 1))?,
            None => (python::identifier(rest), &rest[python::identifier(rest).len()..], 0),
        };
        let start = at + statement.len() - rest.len() + skipped;
        let mut call = AlgorithmCall {
            algorithm,
            target: self.named.get_key_value(target)?.0,
            start,
            end: start + inside.len(),
            repeats: false,
            is_odd: algorithm == "asym",
        };
        let options = after
            .trim_end()
            .trim_end_matches(':')
            .strip_suffix(')')?
            .replace([' ', '\n', '\r'], "");
        for option in options.split(',').filter(|option| !option.is_empty()) {
            match (algorithm, option) {
                ("substitute", "repeat=True") => call.repeats = true,
                ("substitute", "repeat=False" | "deep=True") => {}
                ("asym" | "sym", "antisymmetric=True") => call.is_odd = true,
                ("asym" | "sym", "antisymmetric=False") => call.is_odd = false,
                _ => return None,
            }
        }
        (!inside.trim().is_empty() && !self.idle_functions.contains(algorithm)).then_some(call)
    }

    /// The new value of the call's target.
    pub(super) fn changed(
        &mut self,
        call: &AlgorithmCall<'a>,
        scanner: &mut Scanner<'a>,
        progress: &mut Progress,
    ) -> Result<Parsed> {
        let start = call.start;
        let operand = self.resolved(
            Ok(Parsed::leaf(reference(call.target))),
            "",
            start,
            false,
            scanner,
            progress,
        )?;
        let (text, dimension) = (&scanner.text[start..call.end], scanner.measure.clone());
        (scanner.at, scanner.depth) = (start, 1);
        if call.algorithm != "substitute" {
            return averaged(
                operand,
                &listed_indices(call.end, scanner)?,
                call.is_odd,
                start,
                scanner,
            );
        }
        let rules = match text.trim() {
            name if python::identifier(name) == name => Parsed::leaf(reference(name)),
            _ => {
                let mut rules = vec![scanner.expression()?];
                while scanner.eat(",") {
                    rules.push(scanner.expression()?);
                }
                scanner.ahead();
                if scanner.at != call.end {
                    return Err(scanner.unexpected());
                }
                Parsed::named("List", rules, start)?
            }
        };
        let rules = self.resolved(Ok(rules), text, start, true, scanner, progress)?;
        scanner.measure = dimension.or(scanner.measure.take());
        let head = if call.repeats { Symbol::REPLACE_REPEATED } else { Symbol::REPLACE_ALL };
        Parsed::call(Parsed::leaf(head), vec![operand, rules], start)
    }
}

/// Takes `_{a}, _{b}, ^{c}`, which stops at `end`.
fn listed_indices(end: usize, scanner: &mut Scanner) -> Result<Vec<Index>> {
    let mut indices = Vec::new();
    loop {
        let (at, scripts) = (scanner.at, scanner.scripts(0)?);
        let [placed] = &scanner.indices(&scripts.rows)?.0[..] else {
            return Err(syntax_error("each item of this list must be one index", at)
                .with_help("write it as in `$_{a}, _{b}$`"));
        };
        indices.push(placed.index);
        if !scanner.eat(",") {
            return if scanner.at == end { Ok(indices) } else { Err(scanner.unexpected()) };
        }
    }
}

/// The mean over the orders of the `indices`. One may be an end of a dummy, which its height tells.
fn averaged(
    operand: Parsed,
    indices: &[Index],
    is_odd: bool,
    at: usize,
    scanner: &mut Scanner,
) -> Result<Parsed> {
    let free = free_names(&operand.expr);
    let occurrences = |term: &Expr, sought: Index| {
        let mut count = 0;
        term.map_indices(&mut |index| {
            count += usize::from(index == sought);
            index
        });
        count
    };
    let terms = operand.expr.operands(Symbol::PLUS);
    let is_unclear = |&&index: &&Index| match free.contains(&index.symbol()) {
        true => occurrences(&operand.expr, index) == 0,
        false => terms.iter().any(|term| occurrences(term, index) != 1),
    };
    if let Some(index) = indices.iter().find(is_unclear).or(indices.iter().duplicates().next()) {
        let message =
            format!("the index `{}` must stand once in each term, at this height", index.symbol());
        return Err(syntax_error(message, at));
    }
    if indices.iter().all(|index| free.contains(&index.symbol())) {
        let list =
            Parsed::named("List", indices.iter().map(|&index| Parsed::leaf(index)).collect(), at)?;
        let head = if is_odd { Symbol::ANTISYMMETRIZE } else { Symbol::SYMMETRIZE };
        return Parsed::call(Parsed::leaf(head), vec![operand, list], at);
    }
    let mut terms = Vec::new();
    for mut order in (0..indices.len()).permutations(indices.len()) {
        scanner.charge(4 * operand.expr.size(usize::MAX), at)?;
        let moved = |old| Some(indices[order[indices.iter().position(|&index| index == old)?]]);
        let term = replace_indices(&operand.expr, &moved);
        let sign = if is_odd && sort_with_parity(&mut order) { -1 } else { 1 };
        terms.push(Expr::product(vec![sign.into(), term]));
    }
    let weight = Expr::from(terms.len() as i64).power(-1);
    Ok(Parsed::of(Expr::product(vec![weight, Expr::sum(terms)])))
}
