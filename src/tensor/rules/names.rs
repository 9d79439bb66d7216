//! The rules whose left side is one name, and the filling of marks. Both act on the tree.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::marker::Marker;
use super::replacer::{LeftSide, ReadyRule, Replacer, difference, expanded};
use super::spelling::WrittenRule;
use crate::error::Result;
use crate::expr::{Argument, Binding, Expr, Index, Symbol};
use crate::limits::with_stack;
use crate::notice::Notice;
use crate::settings::Changes;
use crate::tensor::Context;

/// The name, the orders of the derivatives and the arguments of `f[x]` or `f'[x]`.
pub fn as_function(expr: &Expr) -> Option<(Symbol, Vec<i64>, Vec<Expr>)> {
    let (head, args) = expr.parts()?;
    let (orders, function) =
        head.as_derivative().unwrap_or((vec![0; args.len()], head.into_owned()));
    let name = function.as_symbol().filter(|name| !name.is_structural())?;
    (orders.len() == args.len()).then(|| (name, orders, args.into_owned()))
}

/// The fields that a perturbation or a conformal change moves.
fn changed_fields(changes: &Changes) -> impl Iterator<Item = Symbol> {
    let moving = changes.perturbations.iter().filter_map(|(field, _)| field.name_and_arity());
    moving.map(|(name, _)| name).chain(changes.weights.iter().map(|&(name, _)| name))
}

/// What the variables of a rule stand for.
#[derive(Default)]
struct Bindings {
    values: Vec<(Symbol, Expr)>,
    legs: Vec<Index>,
    indices: Vec<Index>,
}

pub struct NamePass<'a> {
    replacer: &'a Replacer<'a>,
    /// Whether each rule acts in this walk.
    is_active: Vec<bool>,
    /// Whether a value waits behind a mark, so that no product is found in it.
    is_marking: bool,
    /// The marks of scalars, each with its value.
    waiting: Vec<(Expr, Expr)>,
    /// The numbers of the rules that have matched.
    matched: Vec<usize>,
    /// How many values were zero.
    zeros: usize,
}

impl<'a> NamePass<'a> {
    pub fn new(replacer: &'a Replacer<'a>) -> Self {
        let is_active = vec![false; replacer.rules.len()];
        Self {
            replacer,
            is_active,
            is_marking: false,
            waiting: Vec::new(),
            matched: Vec::new(),
            zeros: 0,
        }
    }

    /// Marks the constants and the functions that are no part of a product. That comes first,
    /// since expanding would drop the derivative of one, and apply the chain rule to the other.
    pub fn marked(&mut self, context: &Context, expr: &Expr) -> Result<Expr> {
        let (rules, mut in_products) = (&self.replacer.rules, FxHashSet::default());
        for rule in rules.iter().filter(|rule| matches!(rule.side, LeftSide::Product { .. })) {
            rule.written.left.for_each_name(&mut |name| in_products.extend([name]));
        }
        let is_early = |rule: &ReadyRule| match rule.side {
            LeftSide::Symbol(name) => {
                !in_products.contains(&name)
                    && !context.fields().is_ok_and(|all| all.ranks(name).next().is_some())
            }
            LeftSide::Function(name) => !in_products.contains(&name),
            _ => false,
        };
        (self.is_active, self.is_marking) = (rules.iter().map(is_early).collect(), true);
        self.walk(context, expr)
    }

    /// Fills every mark, and applies the rules that have not acted yet.
    pub fn filled(&mut self, context: &Context, expr: &Expr) -> Result<Expr> {
        self.is_active.iter_mut().for_each(|is_active| *is_active = !*is_active);
        self.is_marking = false;
        self.walk(context, expr)
    }

    /// Applies the rules that define a name, unless that is itself varied.
    pub fn defined(&mut self, context: &Context, expr: &Expr) -> Result<Expr> {
        let mut varied = changed_fields(&context.settings.changes).collect_vec();
        expr.visit(&mut |node| {
            let arguments = node.built_in_call().into_iter().flat_map(|call| call.arguments);
            varied.extend(
                arguments.filter(|arg| arg.0 == Argument::Varied).filter_map(|arg| arg.1.head()),
            );
        });
        let defines = |rule: &ReadyRule| match rule.side {
            LeftSide::Symbol(name) | LeftSide::Field(name) => !varied.contains(&name),
            LeftSide::Function(name) => {
                rule.written.left.head() == Some(name)
                    && !context.settings.vocabulary.is_determinant(name)
            }
            LeftSide::Product { .. } => false,
        };
        self.is_active = self.replacer.rules.iter().map(defines).collect();
        self.walk(context, expr)
    }

    fn walk(&mut self, context: &Context, expr: &Expr) -> Result<Expr> {
        if let Some(value) = self.value(context, expr)? {
            self.zeros += usize::from(is_zero(&value));
            return Ok(value);
        }
        let before = self.zeros;
        let new = with_stack(|| match expr.binding() {
            Binding::BuiltIn(call) => {
                let arguments = call.arguments.iter().map(|(kind, arg)| match kind {
                    Argument::Operand | Argument::Closed => self.walk(context, arg),
                    Argument::Setting if arg.parts().is_none() => self.walk(context, arg),
                    _ => Ok(arg.clone()),
                });
                Ok(expr.with_arguments(arguments.try_collect()?))
            }
            Binding::Named(head, args) => {
                let args = self.arguments(context, head, &args)?;
                Ok(Expr::call_at(head.into(), args, expr.offset()))
            }
            _ => expr.try_map_args(|part| self.walk(context, part)),
        })?;
        if self.is_now_constant(context, expr, &new) {
            self.zeros += 1;
            return Ok(0.into());
        }
        Ok(if self.zeros > before { with_zero_spread(new, context) } else { new })
    }

    /// Whether `old` is the derivative of a field, and `new` that of the symbol put in its place.
    /// As input, that would be left alone.
    fn is_now_constant(&self, context: &Context, old: &Expr, new: &Expr) -> bool {
        let vocabulary = &context.settings.vocabulary;
        let (Expr::Call(old), Expr::Call(new)) = (old, new) else { return false };
        let ([field], [Expr::Symbol(name)]) = (&old.args[..], &new.args[..]) else { return false };
        let is_constant = vocabulary.is_derivative(&old.head)
            && field.parts().is_some()
            && vocabulary.meaning(*name).is_none();
        if is_constant && !vocabulary.constants.contains(name) && !self.is_marking {
            self.replacer.notify(Notice::SymbolsTakenAsConstant, &new.args[0]);
        }
        is_constant
    }

    fn arguments(&mut self, context: &Context, head: Symbol, args: &[Expr]) -> Result<Vec<Expr>> {
        let has_slots = self.replacer.has_slots(head);
        let each = args.iter().map(|arg| match has_slots && arg.as_index().is_some() {
            true => Ok(arg.clone()),
            false => self.walk(context, arg),
        });
        each.collect()
    }

    /// What takes the place of `node`, if it is a mark or a left side.
    fn value(&mut self, context: &Context, node: &Expr) -> Result<Option<Expr>> {
        let replacer = self.replacer;
        let name = match node {
            Expr::Call(call) if call.head.as_symbol().is_none() => {
                as_function(node).map(|own| own.0)
            }
            _ => node.head().or(node.as_symbol()),
        };
        let Some(name) = name.filter(|name| !name.is_structural()) else { return Ok(None) };
        if let Some((_, value)) = self.waiting.iter().find(|(mark, _)| mark == node) {
            return Ok(Some(replacer.with_fresh_dummies(value)));
        }
        for (number, ReadyRule { written, side }) in replacer.rules.iter().enumerate() {
            let value = match side {
                LeftSide::Product { mark, legs } if *mark == name => {
                    let args = node.parts().map(|(_, args)| args).unwrap_or_default();
                    let indices = args.iter().filter_map(Expr::as_index).collect_vec();
                    return replacer.instance(&written.right, legs, &indices).map(Some);
                }
                _ if !self.is_active[number] => None,
                LeftSide::Symbol(own) if *own == name => self.by_name(context, written, node)?,
                LeftSide::Function(own) if *own == name => self.function(context, written, node)?,
                LeftSide::Field(own) if *own == name => self.field(context, written, node)?,
                _ => None,
            };
            if let Some(value) = value {
                replacer.count_match();
                self.matched.push(number);
                return Ok(Some(self.marked_value(value)));
            }
        }
        Ok(None)
    }

    /// A constant is marked by a symbol, and any other scalar by a field.
    fn marked_value(&mut self, value: Expr) -> Expr {
        if !self.is_marking || matches!(value, Expr::Number(_)) {
            return value;
        }
        if let Some((mark, _)) = self.waiting.iter().find(|(_, own)| *own == value) {
            return mark.clone();
        }
        let name = Symbol::new(&format!("Invar`Private`value{}", self.waiting.len()));
        let mark = if self.replacer.has_tensors(&value) {
            Expr::call(name, Vec::new())
        } else {
            name.into()
        };
        self.waiting.push((mark.clone(), value));
        mark
    }

    /// A rule for the name alone renames a head, or stands for all of its calls.
    fn by_name(
        &mut self,
        context: &Context,
        rule: &WrittenRule,
        node: &Expr,
    ) -> Result<Option<Expr>> {
        let Some((name, orders, args)) = as_function(node) else {
            return self.replacer.instance(&rule.right, &[], &[]).map(Some);
        };
        if context.settings.vocabulary.has_role(name) {
            return Ok(None);
        }
        if let Some(new) = rule.right.as_symbol() {
            let head = node.parts().expect("it is a call").0;
            let head = head.replace_names(&mut |old| (old == name).then(|| new.into()));
            return Ok(Some(Expr::call_at(head, self.inner(context, name, &args)?, node.offset())));
        }
        let is_tensor =
            context.fields()?.read(node).is_some_and(|(_, indices)| !indices.is_empty());
        if is_tensor && rule.right.as_integer() != Some(0) {
            self.replacer.note_miss(
                &rule.refusal("does not act on that tensor; write its indices").to_string(),
            );
            return Ok(None);
        }
        self.differentiated(&rule.right, &args, &orders, rule)
    }

    /// The arguments of a call that is replaced. No product would be sought in them later.
    fn inner(&mut self, context: &Context, head: Symbol, args: &[Expr]) -> Result<Vec<Expr>> {
        if !self.is_marking {
            return self.arguments(context, head, args);
        }
        let each = args
            .iter()
            .map(|arg| Ok(with_stack(|| self.replacer.once(arg))?.unwrap_or(arg.clone())));
        each.collect()
    }

    fn function(
        &mut self,
        context: &Context,
        rule: &WrittenRule,
        node: &Expr,
    ) -> Result<Option<Expr>> {
        let (Some((name, least, own)), Some((_, orders, args))) =
            (as_function(&rule.left), as_function(node))
        else {
            return Ok(None);
        };
        let further = orders.iter().zip(&least).map(|(order, least)| order - least).collect_vec();
        let mut bindings = Bindings::default();
        if own.len() != args.len()
            || further.iter().any(|&order| order < 0)
            || !own.iter().zip(&args).all(|(own, arg)| bindings.bind(context, rule, own, arg))
        {
            return Ok(None);
        }
        let Some(body) = self.differentiated(&rule.right, &own, &further, rule)? else {
            return Ok(None);
        };
        let (variables, values): (Vec<_>, Vec<_>) = bindings.values.into_iter().unzip();
        let values = variables.into_iter().zip(self.inner(context, name, &values)?).collect_vec();
        self.replacer.with_values(&body, &values).map(Some)
    }

    /// A new instance of `body`, differentiated by each of the `arguments` as often as `orders` say.
    fn differentiated(
        &self,
        body: &Expr,
        arguments: &[Expr],
        orders: &[i64],
        rule: &WrittenRule,
    ) -> Result<Option<Expr>> {
        let derivative = self.replacer.derivative(body, arguments, orders)?;
        if derivative.is_none() {
            self.replacer
                .note_miss(&rule.refusal("does not give its further derivatives").to_string());
        }
        derivative.map(|body| self.replacer.instance(&body, &[], &[])).transpose()
    }

    fn field(
        &mut self,
        context: &Context,
        rule: &WrittenRule,
        node: &Expr,
    ) -> Result<Option<Expr>> {
        let (Some((_, own)), Some((_, args))) = (rule.left.parts(), node.parts()) else {
            return Ok(None);
        };
        let mut bindings = Bindings::default();
        let mut fits = |(own, arg): (&Expr, &Expr)| match (own.as_index(), arg.as_index()) {
            (Some(leg), Some(index)) => {
                bindings.legs.push(leg);
                bindings.indices.push(index);
                true
            }
            (None, None) => bindings.bind(context, rule, own, arg),
            _ => false,
        };
        let is_as_long = own.len() == args.len() || rule.takes_more && own.len() < args.len();
        if !is_as_long || !own.iter().zip(args.iter()).all(&mut fits) {
            return Ok(None);
        }
        let body = self.replacer.instance(&rule.right, &bindings.legs, &bindings.indices)?;
        self.replacer.with_values(&body, &bindings.values).map(Some)
    }
}

fn is_zero(expr: &Expr) -> bool {
    expr.operands(Symbol::TIMES).first().and_then(Expr::as_integer) == Some(0)
}

/// `0` for `0 v[a]`, `CD[-a][0]` and the like. A zero has no indices, so it would leave those of
/// the other factors free. Denominators stay, since they may vanish too.
fn with_zero_spread(expr: Expr, context: &Context) -> Expr {
    let is_linear = |head: &Expr| {
        context.settings.vocabulary.is_derivative(head)
            || head.head().is_some_and(|name| name.is(Symbol::PD) || name.is(Symbol::LIE_D))
    };
    let vanishes = match expr.binding() {
        Binding::Factors(factors) => factors.iter().any(is_zero),
        Binding::Terms(Symbol::PLUS, terms) => terms.iter().all(is_zero),
        Binding::Power(base, exponent) => is_zero(base) && exponent.as_integer() > Some(0),
        Binding::Applied { head, operands: [operand] } => is_linear(head) && is_zero(operand),
        Binding::BuiltIn(call) => {
            matches!(
                call.symbol,
                Symbol::SCALAR
                    | Symbol::SYMMETRIZE
                    | Symbol::ANTISYMMETRIZE
                    | Symbol::LIE_D
                    | Symbol::PERTURBATION
            ) && call.arguments.iter().any(|(kind, arg)| {
                matches!(kind, Argument::Operand | Argument::Closed) && is_zero(arg)
            })
        }
        _ => false,
    };
    if !vanishes {
        return expr;
    }
    let mut factors = vec![0.into()];
    expr.visit_while(&mut |node| {
        let divides =
            matches!(node.args_of(Symbol::POWER), Some([_, Expr::Number(n)]) if n.is_negative());
        factors.extend(divides.then(|| node.clone()));
        !divides
    });
    Expr::product(factors)
}

impl Bindings {
    /// Whether `arg` is what the `rule` has as `own`. Arguments that are equal need not look alike.
    fn bind(&mut self, context: &Context, rule: &WrittenRule, own: &Expr, arg: &Expr) -> bool {
        let is_equal = |own: &Expr| {
            own == arg
                || expanded(&context.quiet(), &difference(own, arg))
                    .is_ok_and(|rest| rest.is_zero())
        };
        let is_variable = |name: &Symbol| rule.variables.contains(name);
        if let Some(variable) = own.as_symbol().filter(is_variable) {
            let known = self
                .values
                .iter()
                .find(|known| known.0 == variable)
                .map(|known| is_equal(&known.1));
            self.values.extend(known.is_none().then(|| (variable, arg.clone())));
            return known.unwrap_or(true);
        }
        if !own.any(&mut |part| part.as_symbol().as_ref().is_some_and(is_variable)) {
            return is_equal(own);
        }
        own.parts().zip(arg.parts()).is_some_and(|((head, own), (other, args))| {
            head == other
                && own.len() == args.len()
                && with_stack(|| {
                    own.iter().zip(args.iter()).all(|(own, arg)| self.bind(context, rule, own, arg))
                })
        })
    }
}

impl Replacer<'_> {
    /// The numbers of the rules that match somewhere in `expr`.
    pub fn rules_matching(&self, expr: &Expr) -> Result<Vec<usize>> {
        self.in_context(expr, |context| {
            let context = &context.quiet();
            let (mut names, mut marker) = (NamePass::new(self), Marker::new(self, context)?);
            names.filled(context, expr)?;
            marker.marked(expr)?;
            Ok(names.matched.into_iter().chain(marker.matched).unique().collect())
        })
    }
}
