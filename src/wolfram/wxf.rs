//! Tokens as WXF, the bytes of `BinarySerialize`.
//!
//! What WXF packs into one token is read as the call that evaluates to it: a packed array as nested
//! lists, an association as `Association[rules]`, and likewise `ByteArray` and `NumericArray`.

use std::iter;

use wolfram_serialize::{ExpressionEnum, NumericArrayEnum, SliceReader, WxfReader, WxfWriter};

use super::token::{RawToken, Token, TokenSource, Unread, machine_real};

const HEADER: &[u8] = b"8:";

/// Bounds the tokens that one element of an array stands for.
const MOST_DIMENSIONS: usize = 64;

pub struct WxfSource<'a> {
    reader: WxfReader<SliceReader<'a>>,
    /// The rest of the call that the last token of the bytes stands for.
    unpacked: Option<Unpacked<'a>>,
}

type Unpacked<'a> = Box<dyn Iterator<Item = Token> + 'a>;

impl From<wolfram_serialize::Error> for Unread {
    #[cold]
    fn from(error: wolfram_serialize::Error) -> Self {
        Unread::Malformed(format!("the request is not valid WXF: {error:?}"))
    }
}

impl TokenSource for WxfSource<'_> {
    #[inline]
    fn next<T>(&mut self, take: impl FnOnce(RawToken) -> T) -> Result<T, Unread> {
        loop {
            if let Some(unpacked) = &mut self.unpacked {
                if let Some(token) = unpacked.next() {
                    return Ok(take(token.raw()));
                }
                self.unpacked = None;
            }
            let reader = &mut self.reader;
            let token = match reader.read_expr_token()? {
                ExpressionEnum::Function => RawToken::Function(length(reader)?),
                ExpressionEnum::Symbol => RawToken::Symbol(reader.read_byte_array()?),
                ExpressionEnum::String => RawToken::String(reader.read_byte_array()?),
                ExpressionEnum::Integer8 => RawToken::Integer(reader.read_i8()?.into()),
                ExpressionEnum::Integer16 => RawToken::Integer(reader.read_i16()?.into()),
                ExpressionEnum::Integer32 => RawToken::Integer(reader.read_i32()?.into()),
                ExpressionEnum::Integer64 => RawToken::Integer(reader.read_i64()?),
                ExpressionEnum::BigInteger => RawToken::integer(reader.read_byte_array()?),
                ExpressionEnum::BigReal => RawToken::Real(reader.read_byte_array()?),
                packed => {
                    self.unpacked = Some(self.unpack(packed)?);
                    continue;
                }
            };
            return Ok(take(token));
        }
    }
}

impl<'a> WxfSource<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self, Unread> {
        let body = bytes.strip_prefix(HEADER);
        let body = body.ok_or_else(|| Unread::expected("the header of uncompressed WXF"))?;
        Ok(Self { reader: WxfReader::new(SliceReader::new(body)), unpacked: None })
    }

    #[cold]
    fn unpack(&mut self, kind: ExpressionEnum) -> Result<Unpacked<'a>, Unread> {
        let reader = &mut self.reader;
        Ok(match kind {
            ExpressionEnum::Real64 => Box::new(iter::once(real(reader.read_f64()?))),
            ExpressionEnum::Association => Box::new(call("Association", length(reader)?)),
            ExpressionEnum::Rule => Box::new(call("Rule", 2)),
            ExpressionEnum::RuleDelayed => Box::new(call("RuleDelayed", 2)),
            ExpressionEnum::ByteArray => {
                let bytes = reader.read_byte_array()?;
                let elements = bytes.iter().map(|&byte| Token::Integer(byte.into()));
                Box::new(call("ByteArray", 1).chain(call("List", bytes.len())).chain(elements))
            }
            ExpressionEnum::NumericArray => {
                let element = reader.read_numeric_type()?;
                let name = Token::String(element.name().into());
                Box::new(call("NumericArray", 2).chain(self.array(element)?).chain([name]))
            }
            _ => {
                let element = reader.read_numeric_type()?;
                self.array(element)?
            }
        })
    }

    /// The nested lists of an array.
    fn array(&mut self, kind: NumericArrayEnum) -> Result<Unpacked<'a>, Unread> {
        let (dimensions, size) = self.reader.read_array_shape(kind.size_in_bytes())?;
        if size == 0 || !(1..=MOST_DIMENSIONS).contains(&dimensions.len()) {
            return Err(Unread::expected("a possible shape for an array"));
        }
        let elements = self.reader.read_bytes(size)?.chunks_exact(kind.size_in_bytes());
        let count = elements.len();
        Ok(Box::new(elements.enumerate().flat_map(move |(position, bytes)| {
            let mut tokens = Vec::new();
            // The elements in one list of this depth. A list opens at each multiple of that.
            let mut span = count;
            for &dimension in &dimensions {
                if position.is_multiple_of(span) {
                    tokens.extend(call("List", dimension));
                }
                span /= dimension;
            }
            push_element(kind, bytes, &mut tokens);
            tokens
        })))
    }
}

fn length(reader: &mut WxfReader<SliceReader>) -> Result<usize, Unread> {
    Ok(reader.read_varint()?.try_into().unwrap_or(usize::MAX))
}

fn call(head: &str, count: usize) -> impl Iterator<Item = Token> + use<> {
    [Token::Function(count), Token::Symbol(format!("System`{head}"))].into_iter()
}

fn real(value: f64) -> Token {
    match value {
        _ if value.is_finite() => Token::Real(format!("{value:?}").replace('e', "*^")),
        _ => Token::Symbol("System`Indeterminate".into()),
    }
}

/// `bytes` are one little-endian element of an array.
fn push_element(kind: NumericArrayEnum, bytes: &[u8], tokens: &mut Vec<Token>) {
    use NumericArrayEnum::*;
    let bits = |bytes: &[u8]| bytes.iter().rfold(0, |bits, &byte| bits << 8 | u64::from(byte));
    let float = |bytes: &[u8]| match bytes.len() {
        4 => real(f32::from_bits(bits(bytes) as u32).into()),
        _ => real(f64::from_bits(bits(bytes))),
    };
    match kind {
        Integer8 | Integer16 | Integer32 | Integer64 => {
            let spare = 64 - 8 * bytes.len();
            tokens.push(Token::Integer((bits(bytes) << spare) as i64 >> spare));
        }
        UnsignedInteger8 | UnsignedInteger16 | UnsignedInteger32 | UnsignedInteger64 => {
            let big = |_| Token::BigInteger(bits(bytes).to_string());
            tokens.push(bits(bytes).try_into().map_or_else(big, Token::Integer));
        }
        Real32 | Real64 => tokens.push(float(bytes)),
        ComplexReal32 | ComplexReal64 => {
            tokens.extend(call("Complex", 2).chain(bytes.chunks(bytes.len() / 2).map(float)));
        }
    }
}

pub fn to_bytes(tokens: &[Token]) -> Vec<u8> {
    let mut writer = WxfWriter::new(HEADER.to_vec());
    for token in tokens {
        let written = match token {
            Token::Function(count) => writer.write_function(*count),
            Token::Symbol(name) if name.contains('`') => writer.write_symbol(name),
            // WXF leaves out only this context. Spelling it makes the name independent of the path.
            Token::Symbol(name) => writer.write_symbol(&format!("System`{name}")),
            Token::String(text) => writer.write_string(text),
            Token::Integer(value) => writer.write_integer(*value),
            Token::BigInteger(digits) => writer.write_big_integer(digits),
            Token::Real(text) => match machine_real(text) {
                Some(value) => writer.write_real(value),
                None => writer.write_big_real(text),
            },
        };
        written.expect("a vector takes any bytes");
    }
    writer.into_inner()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::parse;
    use crate::wolfram::read::TokenReader;

    fn read(bytes: &[u8]) -> Result<crate::expr::Expr, Unread> {
        TokenReader::new(&mut WxfSource::new(bytes)?).expr()
    }

    #[test]
    fn a_reply_reads_back() {
        let atoms = [Token::Integer(-300), Token::BigInteger("9".repeat(70)), real(0.5)];
        let tokens: Vec<_> = call("List", 3).chain(atoms).collect();
        let expected = format!("{{-300,{},0.5}}", "9".repeat(70));
        assert_eq!(read(&to_bytes(&tokens)).unwrap().to_string(), expected);
    }

    #[test]
    fn a_packed_array_is_nested_lists() {
        let bytes = b"8:\xC1\x00\x03\x02\x01\x02\x01\xFF\x03\x04";
        assert_eq!(read(bytes).unwrap(), parse("{{{1,-1}},{{3,4}}}").unwrap());
    }

    #[test]
    fn broken_bytes_are_refused() {
        let (no_elements, huge) =
            (b"8:\xC1\x00\x02\x7F\x00", b"8:s\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\x01");
        for bytes in [&b""[..], b"8:", b"8C:x", b"8:?", b"8:f\x01s\x01f", no_elements, huge] {
            assert!(matches!(read(bytes), Err(Unread::Malformed(_))), "{bytes:?}");
        }
    }
}
