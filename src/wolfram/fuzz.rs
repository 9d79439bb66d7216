//! Drives the library without a link, for the unit tests and the fuzzer.

use super::names::Names;
use super::read::TokenReader;
use super::token::{RawToken, Token, TokenSource, Unread};
use super::write::TokenWriter;
use super::wxf::WxfSource;
use crate::limits::with_stack;
use crate::text::parse;

/// Tokens in memory, standing in for a link.
pub(super) struct Queue(pub std::vec::IntoIter<Token>);

impl TokenSource for Queue {
    fn next<T>(&mut self, take: impl FnOnce(RawToken) -> T) -> Result<T, Unread> {
        Ok(take(self.0.next().ok_or_else(|| Unread::expected("a token"))?.raw()))
    }
}

const SYMBOLS: [&str; 24] = [
    "System`List",
    "System`Plus",
    "System`Times",
    "System`Power",
    "System`Rational",
    "System`Complex",
    "System`Rule",
    "System`Hold",
    "System`Cycles",
    "xAct`xPerm`Cycles",
    "Times",
    "Invar`RInv",
    "Invar`DualRInv",
    "xAct`Invar`RPerm",
    "Invar`Private`opaque",
    "Global`Scalar",
    "Global`R",
    "Global`epsilon",
    "Global`CD",
    "Global`g",
    "Global`a",
    "Global`b",
    "Global`c",
    "d",
];

/// One token for each byte or two, so that the fuzzer soon finds tensors.
fn tokens(mut bytes: &[u8]) -> Vec<Token> {
    let mut tokens = Vec::new();
    while let Some(&byte) = bytes.split_off_first() {
        let low = usize::from(byte % 32);
        let mut text = || {
            let text = bytes.split_off(..low.min(bytes.len())).unwrap_or_default();
            String::from_utf8_lossy(text).into_owned()
        };
        match byte / 32 {
            0 => tokens.push(Token::Function(if low == 31 { usize::MAX } else { low % 6 })),
            1 => tokens.push(Token::Symbol(SYMBOLS[low % SYMBOLS.len()].into())),
            2 => tokens.push(Token::Integer(low as i64 - 4)),
            3 => tokens.push(Token::BigInteger(text())),
            4 => {
                tokens.push(if low % 2 == 0 { Token::Real(text()) } else { Token::String(text()) })
            }
            5 => tokens.push(Token::Symbol(text())),
            6 => tokens.extend([
                Token::Function(2),
                Token::Symbol("System`Times".into()),
                Token::Integer(-1),
                Token::Symbol(SYMBOLS[SYMBOLS.len() - 1 - low % 4].into()),
            ]),
            _ => {
                let call = [Token::Function(1), Token::Symbol("Global`f".into())];
                tokens.extend(call.iter().cycle().take(2 * low * low).cloned());
            }
        }
    }
    tokens
}

/// Panics if the library mishandles `bytes` as WXF, or the tokens that they spell.
pub fn check_tokens(bytes: &[u8]) {
    with_stack(|| {
        if let Ok(mut source) = WxfSource::new(&[b"8:", bytes].concat()) {
            let mut reader = TokenReader::new(&mut source);
            drop(reader.expr());
            reader.drain();
        }
    });
    let tokens = tokens(bytes);
    if round_trip(tokens.clone()) {
        is_answered(tokens);
    }
}

/// As the input of the cheapest command, an expression passes through all of this module.
fn is_answered(input: Vec<Token>) {
    const REQUEST: &str = r#"{"RiemannToRicci", "Global`Scalar", {}, {{
        "Declared" -> True, "Metric" -> {}, "Symmetrises" -> False, "Aliases" -> {"Riemann" -> "Global`R"},
        "Heads" -> {"Riemann" -> "Global`Rm", "Ricci" -> "Global`R", "Derivative" -> "Global`CD"},
        "Dimension" -> 4, "Sign" -> 1, "RiemannSign" -> 1, "RicciSign" -> 1}}, HoldComplete[0]}"#;
    let names = Names::new(String::new());
    let mut request = TokenWriter::new(&names, 0);
    request.expr(&parse(REQUEST).expect("the request is well formed"));
    request.tokens.pop();
    request.tokens.extend(input);
    let reply = super::answer(&mut Queue(request.tokens.into_iter()), || false);
    let reply = reply.expect("nobody aborts");
    assert_ne!(reply[3], Token::String("internal".into()), "{reply:?}");
}

/// Whether the tokens start with an expression. Its written form must read back the same, and the
/// reader must take one expression's tokens whether or not it refuses them.
fn round_trip(tokens: Vec<Token>) -> bool {
    let mut owed = 1_usize;
    let last = tokens.iter().position(|token| {
        owed =
            if let Token::Function(count) = token { owed.saturating_add(*count) } else { owed - 1 };
        owed == 0
    });
    let after = last.map_or(0, |last| tokens.len() - last - 1);

    with_stack(|| {
        let mut queue = Queue(tokens.into_iter());
        let mut reader = TokenReader::new(&mut queue);
        let read = reader.expr();
        reader.drain();
        if let Ok(expr) = &read {
            let mut writer = TokenWriter::new(&reader.names, 0);
            writer.expr(expr);
            let again = TokenReader::new(&mut Queue(writer.tokens.into_iter())).expr();
            assert!(again.is_ok_and(|again| again == *expr));
        }
        assert_eq!(queue.0.len(), after);
        read.is_ok()
    })
}
