//! The role of every name in an expression, whatever its notation was, as the engine takes it.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::fields::{Fields, name_and_indices};
use super::heads::as_derivative;
use super::labels;
use crate::declaration::Meaning;
use crate::expr::{Expr, Index, Symbol};
use crate::limits::with_stack;
use crate::text::{NameRole, Reason, alphabet};
use crate::vocabulary::{Role, Vocabulary, is_wolfram_function};

/// One role of one name.
pub struct Casting {
    pub name: Symbol,
    pub role: NameRole,
    pub reason: Reason,
    /// The number of a tensor's indices.
    pub rank: usize,
    /// Whether it is the user's, and nothing of the metric or of Wolfram's language.
    pub is_own: bool,
    /// Whether a constant, with no field beside it, is an argument of one of the user's functions
    /// or of an exponential.
    pub is_argument: bool,
    /// Whether a constant stands somewhere outside all functions.
    pub is_factor: bool,
    /// Whether a tensor has indices of two alphabets, as `B[A,-μ]` has.
    pub has_two_alphabets: bool,
}

/// The roles in `expr`, in order of appearance. `fields` must be those of an input that holds it.
pub fn roles(expr: &Expr, fields: &Fields, vocabulary: &Vocabulary) -> Vec<Casting> {
    let mut cast = Cast {
        fields,
        vocabulary,
        all: Vec::new(),
        positions: FxHashMap::default(),
        is_in_function: false,
    };
    cast.visit(expr, false);
    cast.all
}

struct Cast<'a> {
    fields: &'a Fields,
    vocabulary: &'a Vocabulary,
    all: Vec<Casting>,
    positions: FxHashMap<(Symbol, NameRole, usize), usize>,
    is_in_function: bool,
}

impl Cast<'_> {
    fn add(&mut self, name: Symbol, role: NameRole, rank: usize, reason: Reason) -> &mut Casting {
        let position = *self.positions.entry((name, role, rank)).or_insert(self.all.len());
        if position == self.all.len() {
            let (is_own, is_argument, is_factor, has_two_alphabets) = Default::default();
            self.all.push(Casting {
                name,
                role,
                reason,
                rank,
                is_own,
                is_argument,
                is_factor,
                has_two_alphabets,
            });
        }
        &mut self.all[position]
    }

    fn add_indices(&mut self, indices: &[Index]) {
        for index in indices {
            self.add(index.symbol(), NameRole::Index, 0, Reason::Shown("it fills a slot"));
        }
    }

    fn add_tensor(&mut self, head: Symbol, indices: &[Index], reason: Reason, is_own: bool) {
        let role = if indices.is_empty() { NameRole::Field } else { NameRole::Tensor };
        let tensor = self.add(head, role, indices.len(), reason);
        let mut alphabets =
            indices.iter().filter_map(|index| alphabet(index.symbol().short_name()));
        tensor.is_own = is_own;
        tensor.has_two_alphabets |= is_own && !alphabets.all_equal();
        self.add_indices(indices);
    }

    fn visit(&mut self, expr: &Expr, is_argument: bool) {
        let Some((head, args)) = expr.parts() else {
            return expr.as_symbol().into_iter().for_each(|name| self.symbol(name, is_argument));
        };
        let name = as_derivative(&head).map_or(head.as_symbol(), |(_, of)| of.as_symbol());
        let (mut are_arguments, was_in_function) = (is_argument, self.is_in_function);
        match name {
            Some(Symbol::POWER)
                if args
                    .first()
                    .and_then(Expr::as_symbol)
                    .is_some_and(|e| e.system_name() == "E") =>
            {
                are_arguments = true
            }
            Some(name) if name.is_structural() => {}
            _ if labels::head(&head).is_some() || name.is_some_and(Symbol::is_named_invariant) => {
                let name =
                    labels::head(&head).map(|(name, _)| name).or(name).expect("one is known");
                return self.add_tensor(name, &[], Reason::Shown("a curvature scalar"), false);
            }
            Some(_) if self.tensor(expr) => return,
            Some(name) if !self.vocabulary.is_inert(&head, &args) => {
                (are_arguments, self.is_in_function) = (self.function(name), true);
            }
            _ => return self.operator(&head, &args),
        }
        for arg in args.iter() {
            with_stack(|| self.visit(arg, are_arguments && is_arithmetic(arg)));
        }
        self.is_in_function = was_in_function;
    }

    fn symbol(&mut self, name: Symbol, is_argument: bool) {
        let is_number = matches!(name.system_name(), "Pi" | "E" | "I" | "Infinity");
        let (role, reason) = match self.vocabulary.meaning(name) {
            _ if is_number => (NameRole::Constant, Reason::Shown("a number")),
            _ if self.vocabulary.constants.contains(&name) => {
                (NameRole::Constant, Reason::Declared)
            }
            Some(Meaning::Inert) => (NameRole::Operator, Reason::Declared),
            _ => (NameRole::Constant, Reason::Default),
        };
        let is_factor = !self.is_in_function;
        let constant = self.add(name, role, 0, reason);
        constant.is_factor |= is_factor;
        constant.is_own = !is_number;
        constant.is_argument |= is_argument;
    }

    /// Whether `expr` is a tensor or a scalar field.
    fn tensor(&mut self, expr: &Expr) -> bool {
        let Some((name, indices)) = name_and_indices(expr) else { return false };
        let geometric = self.vocabulary.role(name.head, name.rank);
        let geometric =
            geometric.or(self.vocabulary.roles(name.head).find(|&r| r == Role::Epsilon));
        let (reason, is_own) = match (geometric, self.fields.reason(&name)) {
            (Some(role), _) => (Reason::Shown(description(role)), false),
            (_, Some(reason)) => (reason, true),
            _ if name.head.is(Symbol::GDELTA) => (Reason::Shown("the generalised delta"), false),
            _ if self.vocabulary.is_determinant(name.head) => {
                (Reason::Shown("the metric's determinant"), false)
            }
            _ => return false,
        };
        self.add_tensor(name.head, &indices, reason, is_own);
        true
    }

    /// Whether its argument is usually a field: it is the user's function, or the exponential.
    fn function(&mut self, name: Symbol) -> bool {
        let is_built_in = is_wolfram_function(name) || name.system_name() == "Complex";
        let reason = match () {
            _ if self.vocabulary.meaning(name).is_some() => Reason::Declared,
            _ if is_built_in => Reason::Shown("a known function"),
            _ => Reason::Shown("nothing shows its arguments to be indices"),
        };
        self.add(name, NameRole::Function, 0, reason).is_own = !is_built_in;
        !is_built_in || name.system_name() == "Exp"
    }

    /// `CD[-a][x]`, `VarL[g[-a,-b]][x]`, `Symmetrize[x, {a,b}]` or `Christoffel[a,-b,-c]`.
    fn operator(&mut self, head: &Expr, args: &[Expr]) {
        let (name, parameters) = match head.parts() {
            Some((name, parameters)) => (name.as_symbol(), parameters.into_owned()),
            None => (head.as_symbol(), Vec::new()),
        };
        if let Some(name) = name {
            let reason = match self.vocabulary.role(name, 1) {
                Some(role) => Reason::Shown(description(role)),
                None if self.vocabulary.meaning(name).is_some() => Reason::Declared,
                None => Reason::Shown("its name or its brackets are an operator's"),
            };
            self.add(name, NameRole::Operator, 0, reason);
        }
        let has_slots = parameters.is_empty() && args.len() > 2;
        let slots = parameters.iter().map(|x| (x, true)).chain(args.iter().map(|x| (x, has_slots)));
        for (part, is_slot) in slots {
            let items = part.operands(Symbol::LIST);
            match items.iter().map(Expr::as_index).collect::<Option<Vec<_>>>() {
                Some(indices) if is_slot || part.args_of(Symbol::LIST).is_some() => {
                    self.add_indices(&indices)
                }
                _ => with_stack(|| self.visit(part, false)),
            }
        }
    }
}

/// Whether `expr` holds nothing but symbols and numbers.
fn is_arithmetic(expr: &Expr) -> bool {
    let is_call = |node: &Expr| matches!(node, Expr::Call(_) | Expr::Indexed(_));
    !expr.any_node(&mut |node| is_call(node) && !node.head().is_some_and(Symbol::is_structural))
}

fn description(role: Role) -> &'static str {
    match role {
        Role::Riemann => "the Riemann tensor",
        Role::Ricci => "the Ricci tensor",
        Role::RicciScalar => "the scalar curvature",
        Role::Weyl => "the Weyl tensor",
        Role::TraceFreeRicci => "the trace-free Ricci tensor",
        Role::Einstein => "the Einstein tensor",
        Role::Schouten => "the Schouten tensor",
        Role::Kretschmann => "the Kretschmann scalar",
        Role::Metric => "the metric",
        Role::Epsilon => "the epsilon tensor",
        Role::Derivative => "the covariant derivative",
    }
}
