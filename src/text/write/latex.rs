//! LaTeX for math mode, in the notation of the paper.

use std::borrow::Borrow;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::alphabet;
use super::latex_name as names;
use super::scalars::{self, PowerStyle, derivative};
use super::shape::{Fraction, Precedence, Shape, signed_terms, split_real};
use super::tensor::{Slotted, differentiated};
use crate::expr::{Expr, Index, Indexed, Symbol};
use crate::limits::with_stack;
use crate::text::labels::{self, Look};
use crate::text::letters;
use crate::vocabulary::{Role, Vocabulary, names_a_metric};

/// Wolfram functions whose names in lower case are TeX operators.
const OPERATORS: [&str; 11] =
    ["Exp", "Log", "Sin", "Cos", "Tan", "Sinh", "Cosh", "Tanh", "ArcSin", "ArcCos", "ArcTan"];

pub fn render(expr: &Expr, vocabulary: &Vocabulary) -> String {
    let expr = alphabet::renamed(&scalars::unwrap(expr, vocabulary, PowerStyle::Keep), vocabulary);
    let (indices, lower, names, fields, differentiated, spellings) = Default::default();
    let out = String::new();
    let mut latex =
        Latex { out, vocabulary, indices, lower, names, fields, differentiated, spellings };
    latex.note_names(&expr);
    let looks = latex.names.iter().map(|&name| (names::look(name), name)).into_group_map();
    for alike in looks.into_values() {
        let spelling = |name: Symbol| match alike.len() > 1 && names::name(name).contains(r"\math")
        {
            true => names::spelt(name.name()),
            false => names::name(name),
        };
        latex.spellings.extend(alike.iter().map(|&name| (name, spelling(name))));
    }
    latex.expr(&expr, Precedence::Rule);
    // Nothing else shows that a lone `R` is LaTeX, and not Wolfram's constant.
    let is_shown = latex.out.contains(['\\', '{']) || latex.out == expr.to_string();
    latex.out + if is_shown { "" } else { "{}" }
}

struct Latex<'a> {
    out: String,
    vocabulary: &'a Vocabulary,
    /// The names that are surely indices. They tell the tensor `v[a]` from the function `f[x]`.
    indices: FxHashSet<Symbol>,
    /// Those that are somewhere below, which shows a reader that they are no exponents.
    lower: FxHashSet<Symbol>,
    /// The user's constants, tensors and functions.
    names: FxHashSet<Symbol>,
    fields: FxHashSet<Symbol>,
    /// The fields that a derivative shows to be such.
    differentiated: FxHashSet<Symbol>,
    /// Where two names would print alike, one is spelt out.
    spellings: FxHashMap<Symbol, String>,
}

impl Latex<'_> {
    fn note_names(&mut self, expr: &Expr) {
        expr.visit_while(&mut |node| {
            let Some(tensor) = Slotted::of(node, self.vocabulary) else {
                let operand = derivative(node, self.vocabulary).map(|(_, operand)| operand);
                self.differentiated.extend(operand.and_then(field));
                self.names.extend(node.as_symbol());
                return true;
            };
            if tensor.is_known || tensor.indices.iter().any(|index| index.is_lower()) {
                self.indices.extend(tensor.indices.iter().map(|index| index.symbol()));
            } else {
                self.names.extend(tensor.indices.iter().map(|index| index.symbol()));
            }
            self.lower.extend(tensor.indices.iter().filter(|i| i.is_lower()).map(|i| i.symbol()));
            if tensor.role.is_none() {
                self.names.insert(tensor.head);
                self.fields.extend(field(node));
            }
            false
        });
    }

    fn as_tensor<'e>(&self, expr: &'e Expr) -> Option<Slotted<'e>> {
        Slotted::of(expr, self.vocabulary).filter(|tensor| {
            tensor.is_known
                || tensor.indices.is_empty()
                || tensor.indices.iter().any(|index| self.indices.contains(&index.symbol()))
        })
    }

    /// An underline takes away the meaning that a letter has in print.
    fn name(&mut self, name: Symbol, underlined: bool) {
        let spelling = self.spellings.get(&name).cloned().unwrap_or_else(|| names::name(name));
        match spelling.split_once("_{").filter(|_| underlined) {
            Some((stem, script)) => self.out += &format!(r"\underline{{{stem}}}_{{{script}"),
            None if underlined => self.out += &format!(r"\underline{{{spelling}}}"),
            None => self.out += &spelling,
        }
    }

    fn constant(&mut self, symbol: Symbol) {
        let name = symbol.name();
        let is_taken = letters::is_reserved(name, 0) || letters::is_usual_field(name);
        self.name(symbol, is_taken || self.fields.contains(&symbol));
    }

    /// xPert's `h[LI[2],-a,-b]` is `h^{(2)}{}_{a b}`. A field that nothing shows to be one is `X(x)`.
    fn tensor(&mut self, tensor: &Slotted) {
        let (name, rank) = (tensor.head.name(), tensor.indices.len());
        let is_declared = |head| self.vocabulary.meaning(head).is_some();
        let (upper, lower) = tensor.indices.split_at(rank / 2);
        let is_gdelta = name == "Gdelta" && rank >= 4 && rank % 2 == 0;
        let is_reserved = letters::is_reserved(name, rank) && !is_declared(tensor.head);
        match letter(tensor) {
            // The user's own tensor has taken this letter.
            Some(letter) if is_declared(Symbol::new(letter)) => self.out += &names::spelt(name),
            Some(letter) => self.out += letter,
            None if is_gdelta
                && upper.iter().all(|i| !i.is_lower())
                && lower.iter().all(|i| i.is_lower()) =>
            {
                let row = |row: &[Index]| row.iter().map(|i| names::index(i.symbol())).join(" ");
                return self.out += &format!(r"\delta^{{{}}}_{{{}}}", row(upper), row(lower));
            }
            None if is_gdelta => self.out += r"\delta",
            None => self.name(tensor.head, is_reserved && tensor.role.is_none()),
        }
        let has_script =
            self.out.ends_with('}') && name.contains(|c: char| c.is_ascii_digit() || c == '_');
        if rank > 0 && (has_script || self.needs_mark(tensor)) {
            self.out += "{}";
        }
        if !tensor.labels.is_empty() {
            let labels = tensor.labels.iter().filter_map(Expr::labels).map(Vec::from).concat();
            self.bracketed("^{(", &labels, if rank == 0 { ")}" } else { ")}{}" });
        } else if rank == 0 && tensor.role.is_none() {
            let is_shown =
                letters::is_usual_field(name) || self.differentiated.contains(&tensor.head);
            self.out += if is_shown && !is_reserved { "" } else { "(x)" };
        }
        self.staggered(&tensor.indices);
    }

    /// Whether the first indices would be read as a label or an exponent, with no `{}` before them.
    fn needs_mark(&self, tensor: &Slotted) -> bool {
        let (base, first) = (letter(tensor).unwrap_or(tensor.head.name()), tensor.indices[0]);
        let run = tensor.indices.iter().take_while(|index| index.is_lower() == first.is_lower());
        let letters = run.map(|index| index.symbol().name()).collect_vec();
        match letters[..] {
            _ if !tensor.labels.is_empty() => false,
            _ if first.is_lower() && letters.len() == tensor.indices.len() => {
                labels::subscript(base, &letters, false) != Look::Indices
            }
            [letter] if tensor.indices.len() == 1 => {
                labels::is_usual_power(base, letter)
                    || !self.lower.contains(&first.symbol())
                        && (labels::is_like_exponent(letter) || letters::is_usual_field(base))
            }
            _ => labels::is_word(&letters.concat()) || letters::is_usual_field(letters[0]),
        }
    }

    /// Double braces keep an exponent from being read as indices.
    fn power(&mut self, base: &Expr, exponent: &Expr) {
        match base.as_symbol() {
            Some(e) if e.name() == "e" && exponent.as_integer().is_none() => self.name(e, true),
            _ => self.expr(base, Precedence::Atom),
        }
        let is_name = !self.out.ends_with(')')
            && !self.out.ends_with(r"\mathrm{e}")
            && !matches!(base, Expr::Number(_));
        let is_curvature = self.out.ends_with('R') && exponent.as_symbol().is_some();
        let start = self.out.len();
        self.expr(exponent, Precedence::Rule);
        let text = self.out.split_off(start);
        let is_arithmetic = text.contains(['+', '-'])
            || text.starts_with(|c: char| c.is_ascii_digit())
            || text.starts_with(r"\frac");
        let is_marked = !is_arithmetic && (is_name && !is_curvature || text.contains(r"\left("));
        self.out += &if is_marked { format!("^{{{{{text}}}}}") } else { format!("^{{{text}}}") };
    }

    fn root(&mut self, base: &Expr) {
        let is_small = |x: &Expr| {
            x.parts().is_none_or(|(_, args)| args.iter().all(|arg| !matches!(arg, Expr::Call(_))))
        };
        let text = if is_small(base) { base.to_string() } else { String::new() };
        match &text[..] {
            "Detg[]" | "-Detg[]" => {
                self.out += &format!(r"\sqrt{{{}}}", text.replace("Detg[]", "g"))
            }
            "Abs[Detg[]]" => self.out += r"\sqrt{|g|}",
            "g" | "-g" => self.out += &format!(r"\sqrt{{{}}}", text.replace('g', r"\underline{g}")),
            _ => self.bracketed(r"\sqrt{", &[base], "}"),
        }
    }

    /// Whether a factor stands after the coefficient's fraction, and not above its line.
    fn is_geometric(&self, factor: &Expr) -> bool {
        let base = factor.args_of(Symbol::POWER).and_then(<[Expr]>::first).unwrap_or(factor);
        base.operands(Symbol::TIMES).iter().any(|factor| {
            self.as_tensor(factor).is_some()
                || derivative(factor, self.vocabulary).is_some()
                || label(factor).is_some()
        })
    }

    fn expr(&mut self, expr: &Expr, least: Precedence) {
        let (shape, tensor) = (Shape::of(expr), self.as_tensor(expr));
        let derivative = derivative(expr, self.vocabulary);
        let precedence = match (&shape, &tensor) {
            (Shape::Real(digits), _) if digits.contains("*^") => {
                shape.precedence().min(Precedence::Power)
            }
            (Shape::Indexed(_) | Shape::Call(..), Some(tensor))
                if !tensor.indices.is_empty() || !tensor.labels.is_empty() =>
            {
                Precedence::Power
            }
            _ if derivative.is_some() => Precedence::Power,
            _ => shape.precedence(),
        };
        self.out += if precedence < least { r"\left(" } else { "" };
        with_stack(|| match (&shape, tensor, derivative, label(expr)) {
            (.., Some(label)) => self.out += &label,
            (_, _, Some((operator, operand)), _) => self.derivative(operator, operand),
            (Shape::Indexed(_) | Shape::Call(..), Some(tensor), ..) => self.tensor(&tensor),
            _ => self.shape(shape),
        });
        self.out += if precedence < least { r"\right)" } else { "" };
    }

    fn shape(&mut self, shape: Shape) {
        match shape {
            Shape::Natural(number) => self.out += &number.to_string(),
            Shape::Real(digits) => match split_real(digits) {
                (mantissa, "") => self.out += mantissa,
                (mantissa, power) => self.out += &format!(r"{mantissa} \times 10^{{{power}}}"),
            },
            Shape::String(string) => self.out += &names::text(string),
            Shape::Symbol(symbol) => match symbol.name() {
                "I" => self.out += r"\mathrm{i}",
                "E" => self.out += r"\mathrm{e}",
                "Pi" => self.out += r"\pi",
                "Infinity" => self.out += r"\infty",
                _ => self.constant(symbol),
            },
            Shape::Indexed(call) => {
                let args: Vec<Expr> = call.indices().iter().map(|&index| index.into()).collect();
                self.call(&call.head.into(), &args);
            }
            Shape::Call(head, args) => self.call(head, args),
            // Without the comma, the braces would only group.
            Shape::List(only @ [_]) => self.bracketed(r"\left\{", only, r",\right\}"),
            Shape::List(items) => self.bracketed(r"\left\{", items, r"\right\}"),
            Shape::Root(base) => self.root(base),
            Shape::Power(base, exponent) => self.power(base, exponent),
            Shape::Fraction(term) => self.term(if term.negative { "-" } else { "" }, &term),
            // A paper has `d - 1`, and not `-1 + d`.
            Shape::Sum([number @ Expr::Number(n), rest @ ..])
                if n.is_negative() && !Fraction::of(&rest[0]).negative =>
            {
                self.sum(&[rest, std::slice::from_ref(number)].concat());
            }
            Shape::Sum(terms) => self.sum(terms),
            Shape::Comparison(comparison, sides) => {
                self.joined(&sides, &format!(" {} ", comparison.tex), Precedence::Sum);
            }
            Shape::Rule(left, right) => {
                self.joined(&[left, right], r" \to ", Precedence::Comparison)
            }
        }
    }

    fn sum(&mut self, terms: &[Expr]) {
        signed_terms(terms, 0).for_each(|(sign, term)| self.term(sign, &term));
    }

    fn term(&mut self, sign: &str, term: &Fraction) {
        self.out += sign;
        let mut after: Vec<&Expr> = term.above.iter().map(Borrow::borrow).collect();
        if !term.below.is_empty() {
            let above: Vec<&Expr>;
            (after, above) = after.into_iter().partition(|factor| self.is_geometric(factor));
            self.out += if above.is_empty() { r"\frac{1" } else { r"\frac{" };
            self.side_of_fraction(&above);
            self.out += "}{";
            self.side_of_fraction(&term.below.iter().map(Borrow::borrow).collect_vec());
            self.out += if after.is_empty() { "}" } else { "} " };
        }
        self.factors(&after);
    }

    fn side_of_fraction(&mut self, factors: &[&Expr]) {
        match factors {
            [only] => self.expr(only, Precedence::Sum),
            _ => self.factors(factors),
        }
    }

    /// π follows the number. Derivatives come last, since one would seem to act on what follows it.
    fn factors(&mut self, factors: &[&Expr]) {
        let vocabulary = self.vocabulary;
        fn base(factor: &Expr) -> &Expr {
            factor.args_of(Symbol::POWER).and_then(<[Expr]>::first).unwrap_or(factor)
        }
        let rank = |factor: &&&Expr| match base(factor) {
            Expr::Number(_) | Expr::Real(_) if factor.parts().is_none() => 0,
            Expr::Symbol(name) if name.name() == "Pi" => 1,
            _ => 2 + u8::from(derivative(factor, vocabulary).is_some()),
        };
        for (position, &factor) in factors.iter().sorted_by_key(rank).enumerate() {
            if position > 0 {
                let digits = matches!(base(factor), Expr::Number(_) | Expr::Real(_));
                self.out += if digits { r" \cdot " } else { r"\, " };
            }
            self.expr(factor, Precedence::Power);
        }
    }

    fn joined(&mut self, items: &[impl Borrow<Expr>], by: &str, least: Precedence) {
        for (position, item) in items.iter().enumerate() {
            self.out += if position == 0 { "" } else { by };
            self.expr(item.borrow(), least);
        }
    }

    fn bracketed(&mut self, open: &str, items: &[impl Borrow<Expr>], close: &str) {
        self.out += open;
        self.joined(items, ", ", Precedence::Rule);
        self.out += close;
    }

    fn call(&mut self, head: &Expr, args: &[Expr]) {
        // Where the brackets could hold a factor, `\!` tells that they do not.
        let is_letter = |arg: &Expr| {
            let name = arg.as_symbol().or(field(arg)).map_or("", Symbol::name);
            name.chars().count() == 1
                && (arg.as_symbol().is_some() || letters::is_usual_field(name))
                || self.as_tensor(arg).is_some_and(|tensor| tensor.role == Some(Role::RicciScalar))
        };
        let name = differentiated(head).map_or(head, |(_, function)| function).as_symbol();
        let is_usual = name
            .is_some_and(|name| letters::is_usual_function(name.name()) || name.name() == "Gamma");
        let is_product = |arg: &Expr| {
            let first = arg.args_of(Symbol::TIMES).map_or(arg, |factors| &factors[0]);
            ![Symbol::PLUS, Symbol::SCALAR].iter().any(|&head| first.args_of(head).is_some())
                && derivative(first, self.vocabulary).is_none()
        };
        let mut is_plain =
            args.len() != 1 || is_letter(&args[0]) || is_usual && is_product(&args[0]);
        match head.as_symbol().map(Symbol::name) {
            Some("Scalar") => is_plain = true,
            Some(name) if OPERATORS.contains(&name) => {
                self.out += &format!(r"\{}", name.to_lowercase());
                is_plain = true;
            }
            Some("Gamma") => self.out += r"\Gamma",
            Some("Zeta") => {
                self.out += r"\zeta";
                is_plain = false;
            }
            _ => self.function(head),
        }
        self.bracketed(if is_plain { r"\left(" } else { r"\!\left(" }, args, r"\right)");
    }

    /// `f`, `f''`, `f^{(4)}` or `f^{(1,0)}`.
    fn function(&mut self, head: &Expr) {
        let Some((orders, function)) = differentiated(head) else {
            return match head {
                Expr::Symbol(name) => self.name(
                    *name,
                    matches!(name.name(), "R" | "Γ" | "ζ" | "O" | r"\[ScriptCapitalO]"),
                ),
                // Another derivative, such as `PD[-a]`.
                Expr::Indexed(operator) => {
                    let name = names::spelt(operator.head.name());
                    let name =
                        name.strip_prefix(r"\mathit").map_or(format!("{{{name}}}"), Into::into);
                    self.out += &format!(r"\operatorname{name}");
                    self.staggered(operator.indices());
                }
                _ => self.expr(head, Precedence::Atom),
            };
        };
        self.out += "{";
        with_stack(|| self.function(function));
        match orders.iter().map(Expr::as_integer).exactly_one() {
            Ok(Some(order @ 1..=3)) => self.out += &"'".repeat(order as usize),
            _ => self.bracketed("^{(", &orders, ")}"),
        }
        self.out += "}";
    }

    /// The `x` of `CD[a][CD[-a][x]]`.
    fn boxed<'e>(&self, outer: &Indexed, operand: &'e Expr) -> Option<&'e Expr> {
        let (inner, operand) = derivative(operand, self.vocabulary)?;
        let ([outer], [inner]) = (outer.indices(), inner.indices()) else { return None };
        (outer.symbol() == inner.symbol()).then_some(operand)
    }

    /// Several indices on one derivative are symmetrised.
    fn derivative(&mut self, operator: &Indexed, operand: &Expr) {
        if let Some(operand) = self.boxed(operator, operand) {
            self.out += r"\Box ";
            return self.expr(operand, Precedence::Power);
        }
        // A bracket over several signs takes the indices of one height only.
        if !operator.indices().iter().map(|index| index.is_lower()).all_equal() {
            let start = self.out.len() + r"\nabla^{".len();
            self.out += r"\nabla";
            self.staggered(operator.indices());
            self.out.insert(start, '(');
            self.out.pop();
            self.out += ")} ";
            return self.expr(operand, Precedence::Power);
        }
        let last = operator.indices().len() - 1;
        for (slot, index) in operator.indices().iter().enumerate() {
            let open = if slot == 0 && last > 0 { "(" } else { "" };
            let close = if slot == last && last > 0 { ")" } else { "" };
            let (height, name) = (height(index.is_lower()), names::index(index.symbol()));
            self.out += &format!(r"\nabla{height}{{{open}{name}{close}}} ");
        }
        self.expr(operand, Precedence::Power);
    }

    /// `^{a b}{}_{c}`, so that the order of the slots shows.
    fn staggered(&mut self, indices: &[Index]) {
        let mut runs = indices.chunk_by(|a, b| a.is_lower() == b.is_lower()).map(|run| {
            let names = run.iter().map(|index| names::index(index.symbol())).join(" ");
            format!("{}{{{names}}}", height(run[0].is_lower()))
        });
        self.out += &runs.join("{}");
    }
}

fn height(lower: bool) -> char {
    if lower { '_' } else { '^' }
}

/// The name of `phi[]`.
fn field(expr: &Expr) -> Option<Symbol> {
    let Expr::Indexed(tensor) = expr else { return None };
    tensor.indices().is_empty().then_some(tensor.head)
}

/// The letter of a geometric object.
fn letter(tensor: &Slotted) -> Option<&'static str> {
    Some(match tensor.role {
        Some(Role::Riemann | Role::Ricci | Role::RicciScalar) => "R",
        Some(Role::Weyl) => "C",
        Some(Role::TraceFreeRicci) => "S",
        Some(Role::Einstein) => "G",
        Some(Role::Schouten) => "P",
        Some(Role::Kretschmann) => "K",
        Some(Role::Metric) if !tensor.indices.iter().map(|i| i.is_lower()).all_equal() => r"\delta",
        Some(Role::Metric) if names_a_metric(tensor.head) || tensor.head.name() == "delta" => "g",
        Some(Role::Epsilon) => r"\epsilon",
        Some(Role::Derivative) => r"\nabla",
        Some(Role::Metric) | None => return None,
    })
}

/// `I_{3,2}`, `D_{3,13}`, or with derivatives `I_{\{0,2\},3}`.
fn label(expr: &Expr) -> Option<String> {
    let Expr::Call(call) = expr else { return None };
    let head = match &call.head {
        Expr::Indexed(with_metric) => with_metric.head,
        head => head.as_symbol()?,
    };
    let (letter, case, index) = match (head, &call.args[..]) {
        (Symbol::RINV, [case, index]) => ('I', case, index),
        (Symbol::DUAL_RINV, [case, index]) => ('D', case, index),
        _ => return None,
    };
    let case = match case.args_of(Symbol::LIST) {
        None => case.as_integer()?.to_string(),
        Some(counts) => match counts.iter().map(Expr::as_integer).collect::<Option<Vec<_>>>()? {
            counts if counts.iter().all(|&count| count == 0) => counts.len().to_string(),
            counts => format!(r"\{{{}\}}", counts.iter().join(",")),
        },
    };
    Some(format!("{letter}_{{{case},{}}}", index.as_integer()?))
}
