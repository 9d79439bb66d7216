//! Random results, written as LaTeX in several spellings and read back.

use fastrand::Rng;
use invar::unstable::commands::READ;
use invar::unstable::{Unwatched, answer_statement};
use invar::{Expression, Format, Options, Output};

use crate::*;

const SCALARS: &str = "1|2/3|-5|α|alpha^2|c1|c_2|M_Pl^2|αPrime|Λ/(1 + x)|Sqrt[2]|I|Pi|x^n|x^(n y)|E^(-2 phi[])\
    |e^x|E^y|K|R|δ|ϕ|ψ[]|phi[]^2|X[]|Y[]^n|K[]|G|Global`I|x$1|ℛ|\\[ScriptCapitalG]|Log[x]|Gamma[1 + x]|Zeta[3]|f[x]|f[x + y]\
    |f[RicciScalarCD[]]|f''[RicciScalarCD[]]|V'[phi[]]|Derivative[1,2][G4][phi[], X[]]|RicciScalarCD[]^n|1/RicciScalarCD[]\
    |Sqrt[-Detg[]]|CD[p][X[]] CD[-p][X[]]|RInv[2,1]|RInv[3,2]|DualRInv[2,1]|RInv[{0,2},3]|RInv[2,2]^2";

const TENSORS: &str = "RicciCD[_,_]|RiemannCD[_,_,_,_]|WeylCD[_,_,_,_]|g[_,_]|epsilong[_,_,_,_]|v[_] v[_]|S[_,_]|G[_,_]\
    |B3[_,_,_] D[_]|h[LI[1],_,_]|CD[_][v[_]]|CD[_][CD[_][phi[]]]|CD[_,_][RicciScalarCD[]]|CD[_][RicciCD[_,_]] w[_]";

fn pick<'a>(choices: &'a str, random: &mut Rng) -> &'a str {
    let choices: Vec<_> = choices.split('|').collect();
    choices[random.usize(..choices.len())]
}

/// A sum with the free indices `free`.
fn random_sum(free: &[&str], random: &mut Rng) -> String {
    let term = |random: &mut Rng| {
        let mut tensors = pick(TENSORS, random).to_owned();
        if random.bool() {
            tensors = format!("{tensors} {}", pick("RicciCD[_,_]|F[_,_]|g[_,_]", random));
        }
        let pairs = (tensors.matches('_').count() - free.len()) / 2;
        let mut indices: Vec<_> =
            (0..pairs).flat_map(|n| [format!("i{n}"), format!("-i{n}")]).collect();
        indices.extend(free.iter().map(|&index| index.to_owned()));
        random.shuffle(&mut indices);
        let tensors = indices.iter().fold(tensors, |text, index| text.replacen('_', index, 1));
        format!("Scalar[{}] Scalar[{}] {tensors}", pick(SCALARS, random), pick(SCALARS, random))
    };
    (0..random.usize(1..4)).map(|_| term(random)).collect::<Vec<_>>().join(" + ")
}

fn spellings(result: &Expression) -> [String; 6] {
    let latex = result.render(Format::Latex);
    let bare = latex.replace(r"\left(", "(").replace(r"\right)", ")");
    [
        latex.clone(),
        result.render_lines(Format::Latex, 20),
        format!("\\begin{{equation}}\n{}\\,.\n\\end{{equation}}", latex.replace(" + ", "\r\n+")),
        format!(
            r"\def\D{{\nabla}} ${}$",
            latex.replace(r"\nabla", r"\D").replace(r"\frac", r"\tfrac")
        ),
        latex
            .replace(r"\nabla", "∇")
            .replace(r"\mu", "μ")
            .replace(" - ", " − ")
            .replace(r"\Box", "□"),
        if latex.contains(r"\left(x\right)") { latex.replace(r"\, ", r" \cdot ") } else { bare },
    ]
}

#[test]
fn latex_reads_back_to_the_same_result() {
    let mut random = Rng::with_seed(13);

    for round in 0..48 {
        let output = [Output::Ricci, Output::Riemann, Output::Weyl, Output::Inv][round % 4];
        let options = Options::new().output(output);
        let free = [&[][..], &["-μ", "-ν"], &["a", "-b"]][round % 3];
        let input = random_sum(free, &mut random);
        let simplified = |expression: &Expression| {
            invar::simplify(expression, &options)
                .unwrap_or_else(|error| panic!("{input}\n{expression}: {error}"))
                .expression
        };
        let result = simplified(&input.parse().unwrap());
        let read =
            |text: &str| text.parse::<Expression>().unwrap_or_else(|e| panic!("{text}: {e}"));
        let [own, others @ ..] = spellings(&result);
        let (tree, expected) = (read(&own), simplified(&result));
        assert_eq!(simplified(&tree), expected, "{own}");
        for text in others.iter().filter(|text| read(text) != tree) {
            assert_eq!(simplified(&read(text)), expected, "{text}");
        }
    }
}

#[test]
fn what_is_carried_reads_back_too() {
    for text in [
        "{x, {y}, {}} -> f[\"a_b\", {1}]",
        "PD[-a][T[b,c]] v[a]",
        "CD[a,-b][CD[-c,-d][u[]]] Gdelta[e,f,-h,-i]",
        "RPerm[{{0,0},0}, Cycles[{{2,3},{4,5},{6,7}}]]",
        "α + alpha + c1 + c_1 + Sqrt[g] + Pi[] + 1.5*^-3 x == y",
    ] {
        let latex = text.parse::<Expression>().unwrap().render(Format::Latex);
        assert_eq!(answer(&latex, ""), answer(text, ""), "{latex}");
    }
    let (text, flags) = ("S[-a,-b] + RicciCD[-a,-b]", "--tensor S:symmetric --output weyl");
    assert_eq!(
        answer(answer(text, &format!("{flags} --format latex")), flags),
        answer(text, flags)
    );
}

#[test]
fn broken_lines_read_back() {
    let text = "EulerInvariant[3]\n-EulerInvariant[3]\n(RInv[2,1] + RInv[2,2] + RInv[3,1] + x)^n";
    let expected = answer(text, "--dim 6");
    for format in ["wolfram", "maple", "latex"] {
        let lines = answer(text, &format!("--dim 6 --format {format} --width 30"));
        assert!(lines.lines().count() > 12, "{lines}");
        let in_labels = |text: &str| answer(text, "--dim 6 --output inv");
        assert_eq!(in_labels(&lines), in_labels(&expected), "{lines}");
    }
}

/// No damage to a text makes the reader or the writer panic, or point outside the text.
#[test]
fn damaged_text_is_read_or_refused() {
    let seeds = [
        include_str!("../../fuzz/seeds/text/paper.tex"),
        include_str!("../../fuzz/seeds/text/cadabra.cdb"),
        include_str!("../../fuzz/seeds/text/plain.txt"),
        include_str!("../../fuzz/seeds/text/defined.wl"),
    ];
    let mut random = Rng::with_seed(1);
    let rounds = std::env::var("INVAR_MUTATIONS").map_or(1000, |rounds| rounds.parse().unwrap());
    for round in 0..rounds {
        let mut text: Vec<char> = seeds[round % seeds.len()].chars().collect();
        for _ in 0..random.usize(1..12) {
            let donor: Vec<char> = seeds[random.usize(..seeds.len())].chars().collect();
            let (from, at) = (random.usize(..donor.len()), random.usize(..text.len()));
            let piece = donor[from..].iter().copied().take(random.usize(..8));
            text.splice(at..text.len().min(at + random.usize(..4)), piece);
        }
        let text: String = text.into_iter().take(random.usize(1..1500)).collect();
        let outcome = std::panic::catch_unwind(|| {
            let source = invar::unstable::source(&text, &READ, &Options::new());
            for statement in source.statements() {
                statement.doubts.iter().for_each(|doubt| drop(source.described(doubt)));
                match answer_statement(&statement, &READ, &Options::new(), &Unwatched) {
                    Ok(read) => drop(read.expression.render_lines(Format::Latex, 20)),
                    Err(error) => assert_ne!(error.kind(), invar::ErrorKind::Internal),
                }
                for &place in statement.expr.as_ref().err().map_or(&[][..], invar::unstable::places)
                {
                    assert!(source.span(place).is_some_and(|span| text.get(span).is_some()));
                }
            }
        });
        assert!(outcome.is_ok(), "{text:?}");
    }
}

#[test]
fn a_constant_named_like_an_operator_or_a_keyword_reads_back() {
    for text in ["CD*k", "Box*R[]", "a mod*z", "for*x", "x/(Log*y)"] {
        let written = simplify(text, "").out;
        assert_eq!(written.trim_end(), text);
    }
}
