//! What needs no link. `tests/wolfram` runs the built library and the package.

use super::fuzz::{Queue, check_tokens};
use super::read::TokenReader;
use super::token::Token;
use super::write::TokenWriter;
use crate::expr::Expr;
use crate::text::parse;

fn tokens(words: &str) -> Vec<Token> {
    let token = |word: &str| match (word.strip_prefix('@'), word.parse()) {
        (Some(count), _) => Token::Function(count.parse().unwrap()),
        (_, Ok(value)) => Token::Integer(value),
        _ => Token::Symbol(word.into()),
    };
    words.split_whitespace().map(token).collect()
}

/// What `words` read as, and how that is written.
fn read_and_write(words: &str) -> (Expr, Vec<Token>) {
    let mut queue = Queue(tokens(words).into_iter());
    let mut reader = TokenReader::new(&mut queue);
    let expr = reader.expr().unwrap();
    let mut writer = TokenWriter::new(&reader.names, 0);
    writer.expr(&expr);
    (expr, writer.tokens)
}

#[test]
fn tokens_read_as_the_same_tree_as_text() {
    for (words, text) in [
        ("@4 R a @2 Times -1 b c @2 Times -1 d", "R[a,-b,c,-d]"),
        ("@5 R a b c d @2 Times -1 e", "R[a,b,c,d,-e]"),
        ("@1 @1 CD @2 Times -1 a @0 R", "CD[-a][R[]]"),
        ("@2 List a @2 Times -1 b", "{a,-b}"),
        ("@2 System`Times @2 System`Rational 1 2 @2 xAct`Invar`RInv 3 2", "Times[1/2,RInv[3,2]]"),
    ] {
        assert_eq!(read_and_write(words).0, parse(text).unwrap(), "{text}");
    }
}

#[test]
fn names_go_back_in_full() {
    for (given, written) in [
        ("@2 Plus x Global`Plus", "@2 System`Plus x Global`Plus"),
        ("@1 xAct`Invar`RInv xAct`Invar`dim", "@1 Invar`RInv xAct`Invar`dim"),
        ("@1 xAct`xPerm`Cycles @1 List 1", "@1 xAct`xPerm`Cycles @1 System`List 1"),
        ("@2 System`Rational 1 0", "@2 System`Rational 1 0"),
        ("@1 Invar`Private`opaque 7", "@1 Invar`Private`opaque 7"),
    ] {
        assert_eq!(read_and_write(given).1, tokens(written));
    }
}

#[test]
fn names_that_differ_in_one_byte_stay_apart() {
    for length in 1..24 {
        let name = |at: usize| (0..length).map(|i| if i == at { 'y' } else { 'x' }).collect();
        let names: Vec<String> = (0..=length).map(name).collect();
        let words = format!("@{} System`List {1} {1}", 2 * names.len(), names.join(" "));
        assert_eq!(read_and_write(&words).1, tokens(&words));
    }
}

#[test]
fn a_refused_request_is_answered_and_leaves_the_link_empty() {
    let mut queue = Queue(tokens("@2 List @1 f x y").into_iter());
    let reply = super::answer(&mut queue, || false).unwrap();
    assert_eq!(reply[2..4], [Token::String("Failed".into()), Token::String("internal".into())]);
    assert_eq!(queue.0.len(), 0);
}

#[test]
fn random_tokens_are_refused_or_answered() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..3_000 {
        let bytes: Vec<_> =
            (0..rng.usize(..24)).map(|_| rng.u8(..96) + 112 * u8::from(rng.u8(..) < 30)).collect();
        check_tokens(&bytes);
    }
}
