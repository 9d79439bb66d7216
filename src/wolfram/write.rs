//! An expression to tokens.

use rustc_hash::FxHashSet;

use super::geometry::dummy_number;
use super::names::{Names, PRIVATE};
use super::read::OPAQUE_MARK;
use super::token::Token;
use crate::expr::{Expr, Symbol};
use crate::limits::with_stack;
use crate::rational::Rational;

pub struct TokenWriter<'a> {
    names: &'a Names,
    pub tokens: Vec<Token>,
    /// Every symbol written so far, generated dummies aside.
    pub symbols: FxHashSet<Symbol>,
    /// How many generated dummies of each geometry were written.
    pub dummies: Vec<usize>,
}

impl<'a> TokenWriter<'a> {
    pub fn new(names: &'a Names, geometries: usize) -> Self {
        let dummies = vec![0; geometries];
        Self { names, tokens: Vec::new(), symbols: FxHashSet::default(), dummies }
    }

    /// Starts a call of a ``System` `` symbol.
    pub fn open(&mut self, head: &str, count: usize) {
        self.tokens.extend([Token::Function(count), Token::Symbol(format!("System`{head}"))]);
    }

    pub fn expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Number(number) if number.is_integer() => self.integer(number),
            Expr::Number(number) => {
                self.open("Rational", 2);
                self.integer(&number.numerator());
                self.integer(&number.denominator());
            }
            Expr::Real(text) => {
                let marked = text.strip_prefix(OPAQUE_MARK).and_then(|n| n.parse().ok());
                match marked.or(self.names.decimals.get(text).copied()) {
                    Some(number) => self.placeholder("opaque", &[number]),
                    None => self.tokens.push(Token::Real(text.to_string())),
                }
            }
            Expr::String(text) => self.tokens.push(Token::String(text.to_string())),
            Expr::Symbol(symbol) => self.symbol(*symbol),
            Expr::Indexed(tensor) => {
                self.tokens.push(Token::Function(tensor.indices().len()));
                self.symbol(tensor.head);
                for index in tensor.indices() {
                    if index.is_lower() {
                        self.open("Times", 2);
                        self.tokens.push(Token::Integer(-1));
                    }
                    self.symbol(index.symbol());
                }
            }
            Expr::Call(call) => with_stack(|| {
                self.tokens.push(Token::Function(call.args.len()));
                if call.head.as_symbol() == Some(Symbol::CYCLES) {
                    self.tokens.push(Token::Symbol(self.names.cycles_head(&call.args)));
                } else {
                    self.expr(&call.head);
                }
                call.args.iter().for_each(|arg| self.expr(arg));
            }),
        }
    }

    fn integer(&mut self, integer: &Rational) {
        let big = || Token::BigInteger(integer.to_string());
        self.tokens.push(integer.to_i64().map_or_else(big, Token::Integer));
    }

    fn symbol(&mut self, symbol: Symbol) {
        if let Some((geometry, number)) = dummy_number(symbol)
            && let Some(count) = self.dummies.get_mut(geometry)
        {
            *count = number.max(*count);
            return self.placeholder("dummy", &[geometry as i64 + 1, number as i64]);
        }
        self.symbols.insert(symbol);
        self.tokens.push(Token::Symbol(self.names.full_name(symbol)));
    }

    fn placeholder(&mut self, head: &str, numbers: &[i64]) {
        self.tokens.push(Token::Function(numbers.len()));
        self.tokens.push(Token::Symbol(format!("{PRIVATE}{head}")));
        self.tokens.extend(numbers.iter().copied().map(Token::Integer));
    }
}
