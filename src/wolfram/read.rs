//! Tokens to an expression, without recursion and within the limits.
//!
//! Nearly every token of a long sum belongs to an index, so `-a` and `R[a,-b,c,-d]` are built
//! without allocating.

use num_bigint::BigInt;

use super::names::{Names, PRIVATE};
use super::token::{RawToken, TokenSource, Unread};
use crate::error::{Error, ErrorKind};
use crate::expr::{Expr, Index, Indexed, Symbol};
use crate::limits::{DEPTH, NUMBER_BITS};
use crate::place::Offset;
use crate::rational::Rational;

/// Starts the text of an [`Expr::Real`] that stands for `opaque[n]`, a constant that the package
/// keeps on its side of the link. In the text of an error the package replaces it too.
pub const OPAQUE_MARK: char = '#';

/// The request wraps the user's expression in this many levels.
const ENVELOPE: usize = 1;

/// A finished node that waits for its parent. It fits a register, which keeps the loop fast.
#[derive(Clone, Copy)]
enum Item {
    Symbol(Symbol),
    /// `-a`.
    Negated(Symbol),
    MinusOne,
    /// The expression is on a stack of its own.
    Built,
}

/// What one token amounts to.
enum Step {
    Open(usize),
    Atom(Item),
    Refuse,
}

/// An open function: its head is at `start` of the item stack and its arguments end at `end`.
struct OpenCall {
    start: usize,
    end: usize,
}

pub struct TokenReader<'a, S> {
    source: &'a mut S,
    pub names: Names,
    /// The tokens that the link is known to hold still.
    owed: usize,
    /// Numbers the calls, so that an error can point at one.
    calls: usize,
    rational: Symbol,
    opaque: Symbol,
}

impl<'a, S: TokenSource> TokenReader<'a, S> {
    /// A reader of the one expression that `source` holds.
    pub fn new(source: &'a mut S) -> Self {
        Self {
            source,
            names: Names::new(String::new()),
            owed: 1,
            calls: 0,
            rational: Symbol::new("Rational"),
            opaque: Symbol::new(&format!("{PRIVATE}opaque")),
        }
    }

    #[inline]
    fn next<T>(&mut self, take: impl FnOnce(RawToken, &mut Names) -> T) -> Result<T, Unread> {
        let Self { source, names, owed, .. } = self;
        let taken = source.next(|token| {
            *owed = match token {
                RawToken::Function(count) => owed.saturating_add(count),
                _ => *owed - 1,
            };
            take(token, names)
        });
        taken.inspect_err(|_| self.owed = 0)
    }

    /// Reads the start of a list of `length` elements, which are then read one by one.
    pub fn open_list(&mut self, length: usize) -> Result<(), Unread> {
        let fits = self.next(|token, _| matches!(token, RawToken::Function(n) if n == length))?;
        if fits && self.expr()? == Symbol::LIST.into() {
            return Ok(());
        }
        Err(Unread::expected("its list of arguments"))
    }

    /// Empties the link, as a reply may only be written to an empty one.
    pub fn drain(&mut self) {
        while self.owed > 0 && self.next(|_, _| ()).is_ok() {}
    }

    pub fn expr(&mut self) -> Result<Expr, Unread> {
        let (mut items, mut built, mut outer) = (Vec::new(), Vec::new(), Vec::new());
        let mut frame = OpenCall { start: 0, end: 1 };
        let mut refusal = None;
        loop {
            let step = self.next(|token, names| {
                let common = match token {
                    RawToken::Function(count) => return Step::Open(count),
                    RawToken::Symbol(name) => names.known(name).map(Item::Symbol),
                    RawToken::Integer(-1) => Some(Item::MinusOne),
                    _ => None,
                };
                let rare = || {
                    rare_atom(token, names, &mut built).map_err(|cause| refusal = Some(cause)).ok()
                };
                common.or_else(rare).map_or(Step::Refuse, Step::Atom)
            })?;
            let mut item = match step {
                Step::Atom(item) => item,
                Step::Open(count) if outer.len() < DEPTH + ENVELOPE => {
                    let start = items.len();
                    let inner =
                        OpenCall { start, end: start.saturating_add(count).saturating_add(1) };
                    outer.push(std::mem::replace(&mut frame, inner));
                    continue;
                }
                _ => {
                    let too_deep = || past_limit(format!("nesting is limited to {DEPTH} levels"));
                    return Err(refusal.unwrap_or_else(too_deep));
                }
            };
            loop {
                items.push(item);
                if items.len() < frame.end {
                    break;
                }
                let Some(parent) = outer.pop() else {
                    return Ok(item.into_expr(&mut built.into_iter()));
                };
                item = match items[frame.start..] {
                    [Item::Symbol(Symbol::TIMES), Item::MinusOne, Item::Symbol(a)] => {
                        Item::Negated(a)
                    }
                    ref call => self.close(call, &mut built),
                };
                items.truncate(frame.start);
                frame = parent;
            }
        }
    }

    /// Builds a call from its head and arguments.
    #[inline]
    fn close(&mut self, call: &[Item], built: &mut Vec<Expr>) -> Item {
        self.calls += 1;
        let at = Offset::new(self.calls);
        if let Some(tensor) = tensor(call, at) {
            built.push(Expr::Indexed(tensor));
        } else {
            let count = call.iter().filter(|item| matches!(item, Item::Built)).count();
            let mut parts = built.drain(built.len() - count..);
            let head = call[0].into_expr(&mut parts);
            let args = call[1..].iter().map(|item| item.into_expr(&mut parts)).collect();
            drop(parts);
            built.push(self.call(head, args, at));
        }
        Item::Built
    }

    fn call(&mut self, head: Expr, args: Vec<Expr>, at: Offset) -> Expr {
        match (head.as_symbol(), &args[..]) {
            (Some(head), [Expr::Number(n), Expr::Number(d)])
                if head == self.rational && n.is_integer() && d.is_integer() && !d.is_zero() =>
            {
                Expr::Number(n / d)
            }
            (Some(head), [Expr::Number(n)]) if head == self.opaque && n.to_i64().is_some() => {
                Expr::Real(format!("{OPAQUE_MARK}{n}").into())
            }
            (Some(head), [Expr::Number(n), Expr::String(digits)])
                if head == self.opaque && !digits.starts_with(OPAQUE_MARK) =>
            {
                self.names.decimals.extend(n.to_i64().map(|n| (digits.clone(), n)));
                Expr::Real(digits.clone())
            }
            _ => Expr::call_at(head, args, at),
        }
    }
}

/// A number, a string, or the first use of a symbol.
#[cold]
fn rare_atom(token: RawToken, names: &mut Names, built: &mut Vec<Expr>) -> Result<Item, Unread> {
    built.push(match token {
        RawToken::Symbol(name) => return names.read(name).map(Item::Symbol),
        RawToken::Integer(value) => value.into(),
        RawToken::BigInteger(digits) => integer(digits)?,
        RawToken::Real(bytes) => real(bytes)?,
        RawToken::String(bytes) => Expr::String(string(bytes)?.into()),
        RawToken::Function(_) => return Err(Unread::expected("an atom")),
    });
    Ok(Item::Built)
}

#[inline]
fn tensor(call: &[Item], at: Offset) -> Option<Indexed> {
    let [Item::Symbol(head), args @ ..] = call else { return None };
    let mut buffer = [Index::new(*head, false); Indexed::CAPACITY];
    let indices = buffer.get_mut(..args.len())?;
    for (index, arg) in indices.iter_mut().zip(args) {
        *index = match *arg {
            Item::Symbol(symbol) => Index::new(symbol, false),
            Item::Negated(symbol) => Index::new(symbol, true),
            _ => return None,
        };
    }
    Indexed::new(*head, indices, at)
}

fn integer(digits: &[u8]) -> Result<Expr, Unread> {
    let digits = text(digits)?;
    let too_long = || past_limit(format!("exact numbers are limited to {NUMBER_BITS} bits"));
    // Parsing takes quadratic time, so look at the length first: a digit is over three bits.
    if digits.len() as u64 > NUMBER_BITS / 3 {
        return Err(too_long());
    }
    let big: BigInt = digits.parse().map_err(|_| Unread::expected("the digits of an integer"))?;
    if big.bits() > NUMBER_BITS {
        return Err(too_long());
    }
    Ok(Expr::Number(Rational::from(big)))
}

fn real(bytes: &[u8]) -> Result<Expr, Unread> {
    match text(bytes)? {
        real if real.starts_with(OPAQUE_MARK) => Err(Unread::expected("the digits of a real")),
        real => Ok(Expr::Real(real.into())),
    }
}

fn text(bytes: &[u8]) -> Result<&str, Unread> {
    str::from_utf8(bytes).map_err(|_| Unread::expected("text in UTF-8"))
}

/// The kernel's strings may hold half of a surrogate pair.
fn string(bytes: &[u8]) -> Result<&str, Unread> {
    let refusal = || Error::new(ErrorKind::Syntax, "a string is not valid Unicode");
    str::from_utf8(bytes).map_err(|_| Unread::Refused(refusal()))
}

fn past_limit(message: String) -> Unread {
    Unread::Refused(Error::new(ErrorKind::Limit, message))
}

impl Item {
    #[inline]
    fn into_expr(self, built: &mut impl Iterator<Item = Expr>) -> Expr {
        match self {
            Item::Symbol(symbol) => symbol.into(),
            Item::Negated(symbol) => Index::new(symbol, true).into(),
            Item::MinusOne => (-1).into(),
            Item::Built => built.next().expect("each built item has its expression"),
        }
    }
}
