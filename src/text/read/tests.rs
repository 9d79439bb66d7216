//! The grammar, and its shortcuts against the plain way.

use super::parser::{Parser, ParserMode};
use super::*;

fn read(text: &str) -> Expr {
    parse(text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[test]
fn operators_have_wolframs_precedence() {
    for (text, full_form) in [
        ("a - b/c", "Plus[a, Times[-1, b, Power[c, -1]]]"),
        ("-a^2", "Times[-1, Power[a, 2]]"),
        ("a^-b c", "Times[Power[a, Minus[b]], c]"),
        ("a^b^c", "Power[a, Power[b, c]]"),
        ("a/b c/d", "Times[a, Power[b, -1], c, Power[d, -1]]"),
        ("a/(2 b^2 R[c,d] R[-c,-d])", "Times[1/2, a, b^-2, Power[R[c,d] R[-c,-d], -1]]"),
        ("1/2 x 3", "Times[Rational[3, 2], x]"),
        ("2x(y + 1)", "Times[2, x, Plus[y, 1]]"),
        ("a - b", "Subtract[a, b]"),
        ("a/b^2", "Divide[a, Power[b, 2]]"),
        ("1/Sqrt[x]", "Power[x, Rational[-1, 2]]"),
        ("f@g@x^2 y", "Times[Power[f[g[x]], 2], y]"),
        ("a + b // f // g", "g[f[Plus[a, b]]]"),
        ("a -> b -> c == d", "Rule[a, Rule[b, Equal[c, d]]]"),
        ("a < b <= c", "Inequality[a, Less, b, LessEqual, c]"),
        ("f''[x]", "Derivative[2][f][x]"),
        ("n!^2 != 3", "Unequal[Power[Factorial[n], 2], 3]"),
        ("{a, {}, 2*^3, 5*^-1}", "List[a, List[], 2000, Rational[1, 2]]"),
        ("R[a, -b]", "R[a, Times[-1, b]]"),
        ("sqrt(x)*f(x, y)*ln(2)**3", "Sqrt[x] f[x, y] Log[2]^3"),
        ("CD[-a](R[ ])*RInv[[0,2],3]", "CD[-a][R[]] RInv[{0, 2}, 3]"),
    ] {
        assert_eq!(read(text), read(full_form), "{text}");
    }
}

#[test]
fn input_form_is_written_as_it_was_read() {
    for text in [
        "-3 x/2 + y/(a b^2) - 1/Sqrt[z] - (a + b)",
        "(-1)^n (1/2)^(x y) (a^b)^c a^(b^c) x^(2/3)",
        "Scalar[CD[-a][R[b,c]] CD[a][R[-b,-c]]]^2 RInv[g][{0,2},3]",
        "{a -> b,(a -> b) -> c,a == b + 1,(a < b) == c}",
        r#"1.5`20.*^-3 f["a\"b\\"] (a + b)[x] other`x μ$1 \[ScriptA]"#,
        "340282366920938463463374607431768211456 x/3",
    ] {
        assert_eq!(read(text).to_string(), text);
    }
}

/// A sum of mostly plain terms, with all that could mislead a shortcut.
fn random_sum(random: &mut fastrand::Rng) -> String {
    let factors: Vec<_> = "R[a,b,-c,d]|RiemannCD[a, -b1, μ, d$2]|R[]|R[ ]|T[a1,-a12,a1$,a1_2]|a1[a123456,a1234567,a12345678]|T[a1 ,a1`b]|Global`R[-a,b]|3|x|T[a,b,c,d,e]\
        |(R[] + R[a,b] - 1)|Scalar[R[a,b] R[-a,-b]]|CD[a]@R[]|CD[a][R[]]|CD[a] (R[])|Sqrt[x]|Times[a]\
        |R[]^2|R[] **2|R[] (* R[] + R[] *) ^2|f[\"] + 1\"]|R[a,b]!|f[x]'|R[a ,b]|R[- a]"
        .split('|')
        .collect();
    let joints = [" ", " ", "*", " * ", "/", " + ", " - ", "+", " +\n ", "*-", "\n*", " -> "];
    let mut text = String::from("1");
    for _ in 0..300 {
        let rare = usize::from(random.usize(..20) > 0);
        text += joints[random.usize(..joints.len() - rare)];
        text += factors[random.usize(..factors.len())];
    }
    if random.usize(..4) == 0 {
        let at = random.usize(..text.len());
        if text.is_char_boundary(at) {
            text.insert(at, ['\n', ',', ']', '(', '?'][random.usize(..5)]);
        }
    }
    text
}

#[test]
fn shortcuts_and_threads_change_neither_trees_nor_offsets_nor_errors() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut accepted = 0;
    for _ in 0..300 {
        let text = random_sum(&mut random);
        let outcome = |shortcuts, share| {
            let mut parser =
                Parser::new(&text, 0, ParserMode { shortcuts, share, ..ParserMode::START });
            (format!("{:?}", parser.expression().map(|node| node.expr)), parser.at)
        };
        let plain = outcome(false, None);
        assert_eq!(outcome(true, None), plain, "{text}");
        assert_eq!(outcome(true, Some(random.usize(8..200))), plain, "{text}");
        accepted += usize::from(plain.0.starts_with("Ok"));
    }
    assert!(accepted > 200);
}
