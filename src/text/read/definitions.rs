//! Working out a statement: its defined names and tensors, and `Box`. [`script`] adds Wolfram's statements.

use std::sync::Arc;

use once_cell::unsync::OnceCell;
use rustc_hash::{FxHashMap, FxHashSet};

use super::build::Parsed;
use super::dummies::DummySupply;
use super::script::{self, Program};
use super::statement::Statement;
use super::{abridged, syntax_error, templates};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Index, Symbol};
use crate::limits::with_stack;
use crate::place::Offset;
use crate::text::Doubt;
use crate::text::preamble::{Assigned, Preamble, Template, Timing, Values};
use crate::vocabulary::{curvature_name, names_a_derivative};

/// The uses of one definition within itself, as in Mathematica.
const MOST_RECURSION: usize = 1_024;

/// The bytes that names, macros and brackets on indices may add to a text.
pub fn allowance(text: &str) -> usize {
    (1 << 24) + 4 * text.len()
}

pub fn too_much(text: &str, at: usize) -> Error {
    let limit = allowance(text);
    let message = format!("names and abbreviations expand past the limit of {limit} bytes");
    Error::new(ErrorKind::Limit, message).at(Offset::new(at))
}

/// `expr`, which comes from another text, with the calls that `preamble` defines written out.
pub fn expand_templates(expr: &Expr, preamble: &Preamble) -> Result<Expr> {
    Ok(expanded(expr, preamble, Provenance::OtherText)?.unwrap_or_else(|| expr.clone()))
}

/// The value that the text of `preamble` gives to `name`, or to `name[]`.
pub fn defined_value(name: Symbol, preamble: &Preamble) -> Result<Option<Expr>> {
    match expanded(&name.into(), preamble, Provenance::Statement)? {
        None => expanded(&Expr::call(name, Vec::new()), preamble, Provenance::Statement),
        value => Ok(value),
    }
}

fn expanded(expr: &Expr, preamble: &Preamble, provenance: Provenance) -> Result<Option<Expr>> {
    if !preamble.has_templates() && preamble.values.is_empty() {
        return Ok(None);
    }
    let text = expr.to_string();
    let mut definitions = Definitions::new(&text);
    definitions.values = preamble.values.clone();
    definitions.dummies.skip_to(preamble.values.unused_number);
    definitions.program.is_on = !preamble.is_typeset;
    let spot = Spot { at: 0, preamble, provenance, is_held: true };
    Ok(definitions.substitute(expr, spot).map_err(Error::unplaced)?.map(|node| node.expr))
}

/// Where a part of a statement stands.
#[derive(Clone, Copy)]
pub struct Spot<'a> {
    pub at: usize,
    pub preamble: &'a Preamble,
    pub provenance: Provenance<'a>,
    /// Whether it is an argument, which its head may not evaluate, or may evaluate many times.
    pub is_held: bool,
}

#[derive(Clone, Copy)]
pub enum Provenance<'a> {
    Statement,
    /// The text of an option, whose bare names are its own.
    OtherText,
    /// A value or a definition, and its dummies once they are asked for.
    Stored(&'a Expr, &'a OnceCell<FxHashSet<Symbol>>),
}

pub struct Definitions<'a> {
    pub dummies: DummySupply<'a>,
    pub values: Values,
    pub program: Program,
    /// The assignments whose values have been used, by their number among the statements.
    pub used: Vec<usize>,
    /// Where the uses of the last statement start in `used`.
    pub first_use: usize,
    /// The bytes that uses have added so far.
    pub added: usize,
    /// Those that refused statements added. They are given back, up to one allowance in all.
    refunded: usize,
    pub doubts: Vec<Doubt>,
    text: &'a str,
    has_box: bool,
    /// The names whose values are being worked out.
    pub open_names: FxHashSet<Symbol>,
    /// How many uses of each head's definitions are being expanded.
    open_heads: FxHashMap<Symbol, usize>,
}

impl<'a> Definitions<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            dummies: DummySupply::new(text),
            values: Values::default(),
            program: Program::default(),
            used: Vec::new(),
            first_use: 0,
            added: 0,
            refunded: 0,
            doubts: Vec::new(),
            text,
            has_box: text.contains("Box"),
            open_names: FxHashSet::default(),
            open_heads: FxHashMap::default(),
        }
    }

    /// Gives `name` a value that later ones do not change. `None` if the assignment was refused.
    pub fn define(&mut self, name: Symbol, value: Option<Parsed>, length: usize, statement: usize) {
        let Some(Parsed { expr, depth }) = value else {
            return self.values.lose(name, Timing::Refused);
        };
        let (statement, timing) = (Some(statement), Timing::Frozen);
        self.values.set(name, Some(Arc::new(Assigned { expr, depth, length, statement, timing })));
    }

    pub fn defines(&self, name: Symbol) -> bool {
        self.values.own(name).is_some()
    }

    /// Marks the assignments that were used.
    pub fn marked(self, mut statements: Vec<Option<Statement>>) -> Vec<Statement> {
        for used in self.used {
            statements[used].iter_mut().for_each(|statement| statement.is_used = true);
        }
        statements.into_iter().flatten().collect()
    }

    /// Replaces each defined name in the statement at `at` by its value.
    pub fn expand(&mut self, node: Parsed, at: usize, preamble: &Preamble) -> Result<Parsed> {
        self.first_use = self.used.len();
        if self.values.is_empty()
            && !self.has_box
            && !preamble.has_templates()
            && !self.program.is_on
        {
            return Ok(node);
        }
        let (added, spot) =
            (self.added, Spot { at, preamble, provenance: Provenance::Statement, is_held: false });
        let expanded = self.substitute(&node.expr, spot);
        if expanded.is_err() && self.refunded < allowance(self.text) {
            self.refunded += std::mem::replace(&mut self.added, added) - added;
        }
        Ok(expanded?.unwrap_or(node))
    }

    pub fn evaluated(&mut self, expr: &Expr, spot: Spot) -> Result<Parsed> {
        Ok(with_stack(|| self.substitute(expr, spot))?.unwrap_or_else(|| Parsed::of(expr.clone())))
    }

    /// What `stored`, which was written or worked out earlier, stands for now.
    pub fn evaluated_again(&mut self, stored: &Expr, spot: Spot) -> Result<Parsed> {
        self.evaluated(
            stored,
            Spot { provenance: Provenance::Stored(stored, &OnceCell::new()), ..spot },
        )
    }

    /// `None` if `expr` holds no defined name.
    pub fn substitute(&mut self, expr: &Expr, spot: Spot) -> Result<Option<Parsed>> {
        if let Expr::Symbol(name) = expr {
            let is_own = matches!(spot.provenance, Provenance::OtherText);
            return if is_own { Ok(None) } else { self.value(*name, spot) };
        }
        let spot = Spot { at: expr.offset().get().unwrap_or(spot.at), ..spot };
        if self.program.is_on
            && let Some(result) = self.carry_out(expr, spot)?
        {
            return Ok(Some(result));
        }
        let node = self.substitute_in_parts(expr, spot)?;
        let result =
            self.apply(node.as_ref().map_or(expr, |node| &node.expr), node.is_some(), spot)?;
        Ok(result.or(node))
    }

    /// The value of a call whose parts have their values, which `is_changed` them or not.
    fn apply(&mut self, call: &Expr, is_changed: bool, spot: Spot) -> Result<Option<Parsed>> {
        let Spot { at, preamble, .. } = spot;
        let Some(head) = call.head() else { return self.derivative_of_definition(call, spot) };
        let args = || call.parts().map(|(_, args)| args.into_owned()).unwrap_or_default();
        let literals =
            self.values.binding(head).map(|own| &own.literals).filter(|all| !all.is_empty());
        if literals.is_some() || preamble.has_template(head) {
            let args = if literals.is_some() { script::with_numbers(args()) } else { args() };
            if let Some(value) = literals.and_then(|all| all.get(&args)).cloned() {
                return self
                    .within(head, &value.expr, spot, |own| own.used_value(&value, spot))
                    .map(Some);
            }
            if let Some(template) = templates::choose(preamble, head, &args) {
                return self.instance(template, &args, spot).map(Some);
            }
        }
        self.tell_caveat(head, at);
        self.check_unapplied(call, spot);
        match head.name() {
            "Box" if !preamble.declares(head) => match &args()[..] {
                [operand] => self.boxed(operand.clone(), spot).map(Some),
                _ => Ok(None),
            },
            // `D[a,b]` may be a tensor.
            "D" if self.program.is_on => {
                let args = args();
                let names: Option<Vec<_>> =
                    args.iter().map(|arg| Some(arg.as_index()?.symbol())).collect();
                let is_tensor =
                    names.is_some_and(|names| !is_changed || names.first() != names.get(1));
                if is_tensor { Ok(None) } else { self.differentiate(&args, spot) }
            }
            _ => Ok(None),
        }
    }

    fn instance(&mut self, template: &Template, args: &[Expr], spot: Spot) -> Result<Parsed> {
        let (head, at) = (template.head, spot.at);
        self.charge(template.length, at)?;
        let instance = templates::instance(template, args, &mut self.dummies, at)?;
        if instance.is_doubtful {
            let reading = "is one tensor, whose indices the metric moves; its field keeps the \
                heights of the definition";
            self.doubt(at, format!("`{head}` {reading}"));
        }
        let value = &instance.value.expr;
        self.charge_for(value, at)?;
        self.within(head, value, spot, |own| own.evaluated_again(value, spot))
    }

    /// Does the `work` of finding the `value` of a call of `head`.
    fn within(
        &mut self,
        head: Symbol,
        value: &Expr,
        spot: Spot,
        work: impl FnOnce(&mut Self) -> Result<Parsed>,
    ) -> Result<Parsed> {
        let open = self.open_heads.entry(head).or_default();
        if *open == MOST_RECURSION {
            return Err(circular(head, spot.at));
        }
        *open += 1;
        let result = work(self);
        *self.open_heads.entry(head).or_default() -= 1;
        result.inspect_err(|_| self.program.implicate(head, value))
    }

    fn boxed(&mut self, operand: Expr, Spot { at, preamble, .. }: Spot) -> Result<Parsed> {
        let declared = preamble.metric.as_ref().map(|metric| metric.derivative);
        let name = declared.or_else(|| derivative_in(&operand)).unwrap_or(Symbol::CD);
        let dummy = self.dummies.fresh();
        let derivative = |operand, lower| {
            let index = Parsed::leaf(Index::new(dummy, lower));
            Parsed::call(Parsed::call(Parsed::leaf(name), vec![index], at)?, vec![operand], at)
        };
        [true, false].into_iter().try_fold(Parsed::of(operand), derivative)
    }

    pub fn charge(&mut self, bytes: usize, at: usize) -> Result<()> {
        self.added += bytes;
        if self.added > allowance(self.text) { Err(too_much(self.text, at)) } else { Ok(()) }
    }

    /// Charges for writing out `expr`, and returns its length.
    pub fn charge_for(&mut self, expr: &Expr, at: usize) -> Result<usize> {
        let length = self.length(expr);
        self.charge(length, at).map(|()| length)
    }

    /// About the bytes of `expr`, or more than the allowance.
    pub fn length(&self, expr: &Expr) -> usize {
        4 * expr.size(allowance(self.text) / 4 + 1)
    }

    pub fn doubt(&mut self, at: usize, reading: String) {
        const MOST: usize = 16;
        if self.doubts.len() < MOST && self.doubts.iter().all(|known| known.reading != reading) {
            self.doubts.push(Doubt { at: Offset::new(at), reading });
        }
    }

    pub fn tell_caveat(&mut self, name: Symbol, at: usize) {
        let caveat = self.values.binding(name).and_then(|binding| binding.caveat.as_ref());
        if let Some(caveat) = caveat.filter(|_| !self.program.is_equating) {
            self.doubt(at, caveat.to_string());
        }
    }
}

pub fn circular(name: Symbol, at: usize) -> Error {
    syntax_error(format!("`{}` is defined in terms of itself", abridged(name.name())), at)
}

/// The derivative that the first curvature tensor or operator in `expr` belongs to.
fn derivative_in(expr: &Expr) -> Option<Symbol> {
    expr.find_map(&mut |node| match node {
        Expr::Indexed(operator) if names_a_derivative(operator.head) => Some(operator.head),
        Expr::Indexed(tensor) => curvature_name(tensor.head)?.1,
        _ => None,
    })
}
