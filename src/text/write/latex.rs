//! LaTeX for math mode, in the notation of the paper.

use std::borrow::Borrow;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::latex_name as names;
use super::scalars::{self, PowerStyle, derivative};
use super::shape::{Fraction, Precedence, Shape, signed_terms, split_real};
use super::tensor::{self, Slotted, differentiated};
use crate::expr::{Expr, Index, Indexed, Symbol};
use crate::limits::with_stack;
use crate::vocabulary::{Role, Vocabulary, names_a_metric};

/// Wolfram functions whose names in lower case are TeX operators.
const OPERATORS: [&str; 11] =
    ["Exp", "Log", "Sin", "Cos", "Tan", "Sinh", "Cosh", "Tanh", "ArcSin", "ArcCos", "ArcTan"];

pub fn render(expr: &Expr, vocabulary: &Vocabulary) -> String {
    let expr = scalars::unwrap(expr, vocabulary, PowerStyle::Keep);
    let (indices, letters) = Default::default();
    let mut latex = Latex { out: String::new(), vocabulary, indices, letters };
    latex.survey(&expr);
    latex.expr(&expr, Precedence::Rule);
    latex.out
}

struct Latex<'a> {
    out: String,
    vocabulary: &'a Vocabulary,
    /// The names that are surely indices. They tell the tensor `v[a]` from the function `f[x]`.
    indices: FxHashSet<Symbol>,
    /// The letter and rank of each curvature tensor and scalar field, and whether it is curvature.
    letters: FxHashSet<(String, usize, bool)>,
}

impl Latex<'_> {
    fn survey(&mut self, expr: &Expr) {
        if let Some(tensor) = Slotted::of(expr, self.vocabulary) {
            if tensor.is_known || tensor.indices.iter().any(|index| index.is_lower()) {
                self.indices.extend(tensor.indices.iter().map(|index| index.symbol()));
            }
            if tensor.role.is_some() || tensor.indices.is_empty() && tensor.labels.is_empty() {
                self.letters.insert((letter(&tensor), tensor.indices.len(), tensor.role.is_some()));
            }
        } else if let Expr::Call(call) = expr {
            let parts = call.args.iter().chain([&call.head]);
            with_stack(|| parts.for_each(|part| self.survey(part)));
        }
    }

    fn as_tensor<'e>(&self, expr: &'e Expr) -> Option<Slotted<'e>> {
        Slotted::of(expr, self.vocabulary).filter(|tensor| {
            tensor.is_known
                || tensor.indices.is_empty()
                || tensor.indices.iter().any(|index| self.indices.contains(&index.symbol()))
        })
    }

    /// Underlines a constant or a tensor that would look like something else in the expression.
    fn distinct(&mut self, letter: String, looks_like_another: bool) {
        self.out += &if looks_like_another { format!(r"\underline{{{letter}}}") } else { letter };
    }

    fn symbol(&mut self, symbol: Symbol) {
        let letter = names::name(symbol);
        let is_taken = |curvature| self.letters.contains(&(letter.clone(), 0, curvature));
        let (by_curvature, by_field) = (is_taken(true), is_taken(false));
        let letter =
            if by_curvature && by_field { format!(r"\underline{{{letter}}}") } else { letter };
        self.distinct(letter, by_curvature || by_field);
    }

    /// xPert's `h[LI[2],-a,-b]` is `h^{(2)}{}_{a b}`.
    fn tensor(&mut self, tensor: &Slotted) {
        let as_curvature = (letter(tensor), tensor.indices.len(), true);
        let is_taken = tensor.role.is_none() && self.letters.contains(&as_curvature);
        self.distinct(as_curvature.0, is_taken);
        if !tensor.labels.is_empty() {
            let labels = tensor.labels.iter().filter_map(tensor::label).concat();
            self.bracketed("^{(", &labels, if tensor.indices.is_empty() { ")}" } else { ")}{}" });
        }
        self.staggered(&tensor.indices);
    }

    /// Whether a factor stands after the coefficient's fraction, and not above its line.
    fn is_geometric(&self, factor: &Expr) -> bool {
        let base = factor.args_of(Symbol::POWER).and_then(<[Expr]>::first).unwrap_or(factor);
        base.args_of(Symbol::TIMES).unwrap_or(std::slice::from_ref(base)).iter().any(|factor| {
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
                _ => self.symbol(symbol),
            },
            Shape::Indexed(call) => {
                let args: Vec<Expr> = call.indices().iter().map(|&index| index.into()).collect();
                self.call(&call.head.into(), &args);
            }
            Shape::Call(head, args) => self.call(head, args),
            Shape::List(items) => self.bracketed(r"\left\{", items, r"\right\}"),
            Shape::Root(base) => self.bracketed(r"\sqrt{", &[base], "}"),
            Shape::Power(base, exponent) => {
                self.expr(base, Precedence::Atom);
                self.bracketed("^{", &[exponent], "}");
            }
            Shape::Fraction(term) => self.term(if term.negative { "-" } else { "" }, &term),
            Shape::Sum(terms) => {
                signed_terms(terms).for_each(|(sign, term)| self.term(sign, &term))
            }
            Shape::Comparison(comparison, sides) => {
                self.joined(&sides, &format!(" {} ", comparison.tex), Precedence::Sum);
            }
            Shape::Rule(left, right) => {
                self.joined(&[left, right], r" \to ", Precedence::Comparison)
            }
        }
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

    fn factors(&mut self, factors: &[&Expr]) {
        let vocabulary = self.vocabulary;
        let is_derivative = |factor| derivative(factor, vocabulary).is_some();
        let last_plain = factors.iter().rposition(|&factor| !is_derivative(factor));
        for (position, &factor) in factors.iter().enumerate() {
            if position > 0 {
                let base = factor.args_of(Symbol::POWER).and_then(<[Expr]>::first);
                let digits = matches!(base.unwrap_or(factor), Expr::Number(_) | Expr::Real(_));
                self.out += if digits { r" \cdot " } else { r"\, " };
            }
            // A derivative would seem to act on a plain factor after it.
            let fenced = is_derivative(factor) && Some(position) < last_plain;
            self.expr(factor, if fenced { Precedence::Atom } else { Precedence::Power });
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
        match head.as_symbol().map(Symbol::name) {
            Some("Scalar") => {}
            Some(name) if OPERATORS.contains(&name) => {
                self.out += &format!(r"\{}", name.to_lowercase());
            }
            Some("Gamma") => self.out += r"\Gamma",
            Some("Zeta") => self.out += r"\zeta",
            _ => self.function(head),
        }
        self.bracketed(r"\left(", args, r"\right)");
    }

    /// `f`, `f''`, `f^{(4)}` or `f^{(1,0)}`.
    fn function(&mut self, head: &Expr) {
        let Some((orders, function)) = differentiated(head) else {
            return match head.as_symbol() {
                Some(name) => self.out += &names::name(name),
                None => self.expr(head, Precedence::Atom),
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

    /// Several indices on one derivative are symmetrised.
    fn derivative(&mut self, operator: &Indexed, operand: &Expr) {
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

fn letter(tensor: &Slotted) -> String {
    let letter = match tensor.role {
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
        Some(Role::Metric) | None => return names::name(tensor.head),
    };
    letter.to_owned()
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
