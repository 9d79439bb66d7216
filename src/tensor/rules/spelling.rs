//! The ways in which Wolfram, xTensor and Cadabra write a rule.

use crate::error::{Error, Result, refusal};
use crate::expr::{Expr, Symbol};

/// A rule with its patterns taken off: `F[p_,q_]` is `F[p,q]`, with the `variables` p and q.
#[derive(Clone)]
pub struct WrittenRule {
    pub left: Expr,
    pub right: Expr,
    pub variables: Vec<Symbol>,
    /// Whether `__` ended the arguments of the left side.
    pub takes_more: bool,
}

impl WrittenRule {
    pub fn plain(left: Expr, right: Expr) -> Self {
        Self { left, right, variables: Vec::new(), takes_more: false }
    }

    pub fn refusal(&self, cause: &str) -> Error {
        let left = self.left.to_string().replace("$,", ",").replace("$]", "]");
        refusal(format!("the rule for `{left}` {cause}"))
    }
}

/// The head of a [`WrittenRule`] as an expression, which has neither patterns nor held parts.
const CHECKED: &str = "Invar`Private`CheckedRule";

/// The rules of `given` in a form in which their names can be read as those of any other formula.
pub fn checked_rules(given: &Expr) -> Result<Expr> {
    let each = read(std::slice::from_ref(given))?.into_iter().map(|rule| {
        let variables = Expr::list(rule.variables.into_iter().map(Expr::from).collect());
        let args = vec![rule.left, rule.right, variables, i64::from(rule.takes_more).into()];
        Expr::call(Symbol::new(CHECKED), args)
    });
    Ok(Expr::list(each.collect()))
}

fn name(expr: &Expr) -> &'static str {
    expr.head().map_or("", Symbol::short_name)
}

/// Whether `expr` can only be meant as a rule, and so has no value to simplify.
pub fn is_rule(expr: &Expr) -> bool {
    let is_pattern = |node: &Expr| matches!(name(node), "Pattern" | "Blank" | "BlankSequence");
    match (name(expr), expr.parts()) {
        ("MakeRule" | "IndexRule" | "IndexRuleDelayed" | "RuleDelayed", _) => true,
        ("Rule", Some((_, sides))) => {
            sides.first().is_some_and(|x| x.any_node(&mut |n| is_pattern(n)))
        }
        ("Join", Some((_, lists))) => {
            lists.iter().any(|list| list.any_node(&mut |n| name(n) != "Join" && is_rule(n)))
        }
        _ => false,
    }
}

/// The rules in these lists of rules, in order.
pub fn read(given: &[Expr]) -> Result<Vec<WrittenRule>> {
    let (mut rules, mut unread) = (Vec::new(), given.iter().rev().cloned().collect::<Vec<_>>());
    while let Some(next) = unread.pop() {
        let args = next.parts().map(|(_, args)| args.into_owned()).unwrap_or_default();
        match (name(&next), &args[..]) {
            ("List" | "Join" | "Union", _)
            | ("Flatten" | "Dispatch" | "Evaluate" | "ToRule", [_]) => {
                unread.extend(args.into_iter().rev())
            }
            (
                "Rule" | "RuleDelayed" | "IndexRule" | "IndexRuleDelayed" | "Equal",
                [left, right],
            ) => rules.push(without_patterns(left, right)?),
            ("CheckedRule", [left, right, variables, more]) => rules.push(WrittenRule {
                variables: variables.items().iter().filter_map(Expr::as_symbol).collect(),
                takes_more: more.as_integer() == Some(1),
                ..WrittenRule::plain(left.clone(), right.clone())
            }),
            ("MakeRule", [sides, options @ ..]) => rules.push(made(sides, options)?),
            _ => {
                return Err(refusal(format!("`{next}` is not a rule")).with_help(
                    "write `left -> right`, `MakeRule[{left, right}]` or a list of those",
                ));
            }
        }
    }
    Ok(rules)
}

/// Every rule acts at any heights and under the symmetries, so only one option matters.
fn made(sides: &Expr, options: &[Expr]) -> Result<WrittenRule> {
    let sides = unwrapped(sides);
    let Some([left, right]) = sides.args_of(Symbol::LIST) else {
        return Err(refusal("`MakeRule` takes a list of two sides, and no condition"));
    };
    for option in options {
        let word = |expr: &Expr| expr.as_symbol().map_or("", Symbol::short_name);
        let is_idle = matches!(option.args_of(Symbol::RULE), Some([key, value])
            if word(key) != "PatternIndices" || word(value) == "All");
        if !is_idle {
            return Err(refusal(format!("`{option}` is not supported in `MakeRule`")));
        }
    }
    without_patterns(left, right)
}

/// `expr` without what only steers Wolfram's evaluation, or shields dummies.
fn unwrapped(expr: &Expr) -> Expr {
    let inner = |expr: &Expr| match (name(expr), &*expr.parts()?.1) {
        ("HoldPattern" | "Evaluate", [inner]) => Some(inner.clone()),
        ("Module", [locals, body]) => {
            let are_names = locals.args_of(Symbol::LIST)?.iter().all(|x| x.as_symbol().is_some());
            are_names.then(|| body.clone())
        }
        _ => None,
    };
    std::iter::successors(Some(expr.clone()), inner).last().expect("there is a first")
}

fn without_patterns(left: &Expr, right: &Expr) -> Result<WrittenRule> {
    let mut rule = WrittenRule::plain(unwrapped(left), unwrapped(right));
    // `f -> Function[x, x^2]` is about `f[x_]`.
    if let (Some(function), "Function", Some((_, args))) =
        (rule.left.as_symbol(), name(&rule.right), rule.right.parts())
    {
        let [parameters, body] = &args[..] else {
            return Err(rule
                .refusal("has a function with no named parameters")
                .with_help("write it as `f[x_] -> x^2`"));
        };
        let parameters = parameters.items();
        let variables = parameters.iter().filter_map(Expr::as_symbol).collect();
        let left = Expr::call(function, parameters.to_vec());
        return Ok(WrittenRule { variables, ..WrittenRule::plain(left, body.clone()) });
    }
    let is_sequence = |arg: &Expr| matches!(name(arg), "BlankSequence" | "BlankNullSequence");
    let mut left = rule.left.clone();
    if let Some((head, args)) = rule.left.parts()
        && let Some((_, first)) = args.split_last().filter(|(last, _)| is_sequence(last))
    {
        (left, rule.takes_more) = (Expr::call(head.into_owned(), first.to_vec()), true);
    }
    let mut variables = Vec::new();
    left = left.replace(&mut |node| {
        let variable = variable(node, variables.len())?;
        variables.push(variable);
        Some(variable.into())
    });
    let mut is_unread = |node: &Expr| {
        is_sequence(node)
            || matches!(
                name(node),
                "Pattern" | "Blank" | "PatternTest" | "Condition" | "Alternatives"
            )
    };
    if left.any_node(&mut is_unread) || rule.right.any_node(&mut is_unread) {
        return Err(rule
            .refusal("has a condition or a kind of pattern that is not supported")
            .with_help("use only patterns such as `a_`, on the left"));
    }
    Ok(WrittenRule { left, variables, ..rule })
}

/// The `a` of `a_`, `a_Symbol` and xTensor's ``a_?TangentM`Q``. A lone `_` is named by its `number`.
fn variable(node: &Expr, number: usize) -> Option<Symbol> {
    let (_, args) =
        node.parts().filter(|_| matches!(name(node), "Pattern" | "Blank" | "PatternTest"))?;
    match (name(node), &args[..]) {
        ("Blank", []) => Some(Symbol::new(&format!("any{number}$"))),
        ("Blank", [Expr::Symbol(kind)]) if kind.short_name() == "Symbol" => {
            variable(&Expr::call(node.head()?, Vec::new()), number)
        }
        ("Pattern", [Expr::Symbol(variable), blank]) => self::variable(blank, 0).map(|_| *variable),
        ("PatternTest", [pattern, Expr::Symbol(test)])
            if matches!(
                test.short_name(),
                "Q" | "pmQ" | "AIndexQ" | "ABIndexQ" | "GIndexQ" | "EIndexQ"
            ) =>
        {
            variable(pattern, number)
        }
        _ => None,
    }
}
