//! Random coefficients: a fraction has one form, and powers keep their complex values.

use fastrand::Rng;
use invar::Options;
use invar::unstable::{Expr, parse};

use crate::judge::{Conventions, Spacetime};
use crate::support::{noticed, read, simplified, symbolic};
use crate::values::assert_keeps_value;

/// A sum of two or three small terms in `names`, which is never zero.
fn sum(names: &[&str], rng: &mut Rng) -> String {
    let [a, b, c] = [(); 3].map(|()| names[rng.usize(..names.len())]);
    let k = rng.i32(2..5);
    match rng.usize(..4) {
        0 => format!("({a} - {k})"),
        1 => format!("({k} {a} + {b})"),
        2 => format!("({a} {b} + {k})"),
        _ => format!("({k} + {a} - {k} {b} {c})"),
    }
}

#[test]
fn a_rational_function_has_one_form_however_it_is_spelt() {
    let mut rng = Rng::with_seed(26);
    let spacetime = Spacetime::new(Conventions { dimension: 7, ..Conventions::USUAL }, 0, 1);
    let options = symbolic().output(invar::Output::Ricci);
    let rational = ["x", "y", "1/z", "dim", "phi[]", "RicciScalarCD[]"];
    let irrational = ["x", "Sqrt[x]", "I y", "Sqrt[2] y", "E^t", "E^(-t/2)"];
    for round in 0..160 {
        let names = if round % 2 == 0 { rational } else { irrational };
        let [a, b, c, d, e] = [(); 5].map(|()| sum(&names, &mut rng));
        let text = format!("{a}/{b}^2 + {c}/({b} {d})");
        let expanded = |text: String| simplified(&text, &options);
        let above = expanded(format!("({a} {d} + {b} {c}) {e}"));
        let below = expanded(format!("{b}^2 {d} {e}"));
        let result = simplified(&text, &options);
        for same in [
            format!("({above})/({below})"),
            format!("{text} + 1/{e} - {a}/({e} {a})"),
            result.clone(),
        ] {
            assert_eq!(simplified(&same, &options), result, "{same}");
        }
        if names == rational && !text.contains("dim") {
            assert_keeps_value(&text, &options, &spacetime);
        }
    }
}

type Complex = (f64, f64);

fn times((a, b): Complex, (c, d): Complex) -> Complex {
    (a * c - b * d, a * d + b * c)
}

/// The principal value. `None` near a pole or a branch cut, unless the base is a real number.
fn approximate(expr: &Expr, symbols: &[Complex; 3]) -> Option<Complex> {
    let Some((head, args)) = expr.parts() else {
        let text = expr.to_string();
        let (above, below) = text.split_once('/').unwrap_or((&text, "1"));
        return Some(match above {
            "I" => (0., 1.),
            "Pi" => (std::f64::consts::PI, 0.),
            "x" | "y" | "n" => symbols["xyn".find(above)?],
            _ => (above.parse::<f64>().unwrap() / below.parse::<f64>().unwrap(), 0.),
        });
    };
    let values: Vec<_> = args.iter().map(|arg| approximate(arg, symbols)).collect::<Option<_>>()?;
    match head.to_string().as_str() {
        "Plus" => values.into_iter().reduce(|a, b| (a.0 + b.0, a.1 + b.1)),
        "Times" => values.into_iter().reduce(times),
        _ => {
            let (re, im) = values[0];
            let is_exact = matches!(args[0], Expr::Number(_)) || args[1].as_integer().is_some();
            if re.hypot(im) < 1e-6 || re < 0. && im.abs() < 1e-9 && !is_exact {
                return None;
            }
            let (size, angle) = times((re.hypot(im).ln(), im.atan2(re)), values[1]);
            Some((size.exp() * angle.cos(), size.exp() * angle.sin()))
        }
    }
}

fn nested_powers(depth: usize, rng: &mut Rng) -> String {
    if depth == 0 {
        return rng
            .choice(["x", "x", "y", "2", "(-12)", "(2/3)", "Pi", "I", "(1 + x)"])
            .unwrap()
            .into();
    }
    let (a, b) = (nested_powers(depth - 1, rng), nested_powers(rng.usize(..depth), rng));
    let exponents = ["1/2", "1/2", "-1/2", "3/2", "1/3", "2", "-1", "n", "1 - n", "n/2"];
    match rng.usize(..5) {
        0 => format!("({a} + {b})"),
        1 => format!("({a} {b})"),
        2 => format!("({a} {a}^({}))", rng.choice(exponents).unwrap()),
        _ => format!("({a}^({}))", rng.choice(exponents).unwrap()),
    }
}

#[test]
fn powers_keep_their_principal_values_and_read_back() {
    let (mut rng, mut compared) = (Rng::with_seed(27), 0);
    for _ in 0..1200 {
        let text = nested_powers(3, &mut rng);
        let symbols = [(); 3].map(|()| (3. * rng.f64() - 1.5, 3. * rng.f64() - 1.5));
        let value = |text: &str| approximate(&parse(text).unwrap(), &symbols);
        let Some(given) = value(&text) else { continue };
        let result =
            invar::simplify(&read(&text), &symbolic()).expect(&text).expression.to_string();
        assert_eq!(noticed(&result, &symbolic()).0, result, "{text}");
        if let Some(found) = value(&result) {
            let error = (given.0 - found.0).hypot(given.1 - found.1);
            assert!(error < 1e-6 * (1. + given.0.hypot(given.1)), "{text} became {result}");
            compared += 1;
        }
    }
    assert!(compared > 800);
}

#[test]
fn two_spellings_of_a_rational_function_have_one_form() {
    let mut rng = Rng::with_seed(1);
    for length in 2..=9 {
        let mut number = || rng.i32(1..9);
        let below: Vec<_> =
            (0..length).map(|at| format!("({at} + {} x + {} y)", number(), number())).collect();
        let others = |at: usize| [&below[..at], &below[at + 1..]].concat().join(" ");
        let above: Vec<_> = (0..length).map(others).collect();
        let apart = format!("1/{}", below.join(" + 1/"));
        // The sum with 0 multiplies the denominator out.
        let together = format!("({})/(0 + {})", above.join(" + "), below.join(" "));
        let [first, second] = [&apart, &together].map(|text| noticed(text, &Options::new()));
        assert_eq!(first, second, "{apart}");
        assert_eq!(first.1, []);
        assert_eq!(noticed(&format!("{apart} - {together}"), &Options::new()).0, "0");
    }
}

#[test]
fn a_long_common_factor_cancels() {
    let mut rng = Rng::with_seed(23);
    for (terms, last) in [(7, "z"), (7, "dim"), (14, "z"), (14, "phi[]")] {
        let [p, q, c] = [(); 3].map(|()| {
            let term = |_| {
                let [i, j, k] = [(); 3].map(|()| rng.u32(..4));
                format!(" + {} x^{i} y^{j} {last}^{k}", rng.u32(1..20))
            };
            format!("(1{})", (1..terms).map(term).collect::<String>())
        });
        let [above, below] = [&p, &q].map(|own| simplified(&format!("{own} {c}"), &symbolic()));
        let expected = simplified(&format!("{p}/{q}"), &symbolic());
        assert_eq!(noticed(&format!("({above})/({below})"), &symbolic()), (expected, vec![]));
    }
}
