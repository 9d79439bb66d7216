//! What is measured inside one process.

use std::time::Duration;

use fastrand::Rng;
use invar::unstable::{
    Canonicaliser, Case, Field, Kernel, Plan, Points, Settings, Unwatched, cases,
    random_contraction, random_monomial,
};
use invar::{Expression, Format, Level, Options, Output};
use itertools::Itertools;

use crate::measure::{median, on_one_thread, once, report};
use crate::steps::{riemanns, sign};

const fn micros(count: u64) -> Option<Duration> {
    Some(Duration::from_micros(count))
}

const fn millis(count: u64) -> Option<Duration> {
    Some(Duration::from_millis(count))
}

fn read(text: &str) -> Expression {
    text.parse().expect("an expression")
}

fn simplify(expression: &Expression, options: &Options) -> Expression {
    invar::simplify(expression, options).expect("a result").expression
}

fn monomial(case: &Case, seed: u64) -> String {
    random_monomial(case, seed, &Settings::default()).expect("a monomial").to_string()
}

/// Random monomials that are connected and survive step A, which are the costly ones.
fn connected(degree: usize) -> impl Iterator<Item = String> {
    let case = Case::algebraic(degree, false).expect("a case");
    let step_a = Options::new().level(Level::Permutation).output(Output::Riemann);
    (0..).map(move |seed| monomial(&case, seed)).filter(move |text| {
        let form = simplify(&read(text), &step_a).to_string();
        form.matches("Scalar").count() == 1 && !form.contains('^')
    })
}

pub fn long_sums() {
    const TERMS: u32 = 50_000;
    let degree_7 = vec![Case::algebraic(7, false).expect("a case")];
    let order_10 = cases(10, false).expect("cases");
    for (name, cases, target) in [("degree 7", degree_7, 20), ("order 10", order_10, 100)] {
        let terms =
            cases.iter().cycle().zip(0..TERMS.into()).map(|(case, seed)| monomial(case, seed));
        let sum = read(&terms.format(" + ").to_string());
        let time = on_one_thread(|| median(9, || simplify(&sum, &Options::new())));
        let what = format!("A term of a sum of {TERMS} random monomials of {name}, one thread");
        report(&what, time / TERMS, micros(target));
    }
}

pub fn reading_latex() {
    const TERMS: u32 = 50_000;
    let degree_7 = vec![Case::algebraic(7, false).expect("a case")];
    for (name, cases) in [("degree 7", degree_7), ("order 10", cases(10, false).expect("cases"))] {
        let term = |(case, seed)| format!("{}/7 {}", seed % 5 + 1, monomial(case, seed));
        let wolfram = cases.iter().cycle().zip(0..TERMS.into()).map(term).join(" + ");
        let latex = read(&wolfram).render(Format::Latex);
        let times = || [&wolfram, &latex].map(|text| median(9, || read(text)) / TERMS);
        let [wolfram, latex] = on_one_thread(times);
        report(&format!("Reading a term of {name} in Wolfram text, one thread"), wolfram, None);
        report("The same in LaTeX", latex, Some(2 * wolfram));
    }
}

pub fn symmetric_contractions() {
    const N: u32 = 50;
    let ring =
        |slots: [u32; 4]| (0..N).flat_map(|at| slots.map(|s| (2 * at + s) % (2 * N))).collect_vec();
    let circulant =
        |far| (0..N).flat_map(|at| [at, N + at, (at + 1) % N, N + (at + far) % N]).collect_vec();
    let ricci_ring = (0..N).flat_map(|at| [at, N + at, (at + 1) % N, N + at]).collect_vec();
    let mut open_chain = ring([0, 2, 1, 3]);
    open_chain.swap(2, 4 * N as usize - 3);
    let mut canonicaliser = Canonicaliser::default();
    let shapes = [
        ("the ring R_ab^cd R_cd^ef ...", ring([0, 1, 2, 3])),
        ("the ring R_a^c_b^d R_c^e_d^f ...", ring([0, 2, 1, 3])),
        ("the same as a chain, traced at its ends", open_chain),
        ("a ring of Ricci tensors", ricci_ring),
        ("a circulant with steps 1 and 7", circulant(7)),
    ];
    for (name, names) in shapes {
        let monomial = riemanns(names);
        let time = median(9, || sign(&mut canonicaliser, &monomial));
        report(&format!("Step A at degree {N}: {name}"), time, millis(10));
    }
}

pub fn weyl_tensors() {
    let sets = [("I", 4), ("J", 4), ("K", 6)].into_iter();
    let names = sets.flat_map(|(set, count)| {
        (1..=count).map(move |n| format!("NarlikarKarmarkar[\"{set}{n}\"]"))
    });
    let all = read(&format!("{{{}}}", names.format(",")));
    let time = once(|| simplify(&all, &Options::new()));
    report("The 14 Narlikar-Karmarkar invariants together", time, millis(50));

    let weyls = connected(7).map(|text| read(&text.replace("Riemann", "Weyl")));
    let step_a = Options::new().level(Level::Permutation).vacuum(true);
    let weyls =
        weyls.filter(|product| simplify(product, &step_a) != 0.into()).take(5).collect_vec();
    for dimension in ["4", "5", "dim"] {
        let options = Options::new().dimension(read(dimension));
        let slowest = weyls.iter().map(|product| once(|| simplify(product, &options))).max();
        let what =
            format!("Seven Weyl tensors in dimension {dimension}, slowest of {}", weyls.len());
        report(&what, slowest.expect("five"), millis(1000));
    }
}

pub fn high_degrees() {
    const COUNT: usize = 15;
    for (degree, target) in [(8, 20), (10, 300), (12, 5000)] {
        let monomials = connected(degree).take(COUNT).map(|text| read(&text)).collect_vec();
        let pass = || monomials.iter().map(|m| once(|| simplify(m, &Options::new()))).collect_vec();
        let (cold, warm) = (pass(), pass());
        let first_use = cold.iter().sum::<Duration>().saturating_sub(warm.iter().sum());
        let sorted = warm.into_iter().sorted().collect_vec();
        let what = |figure| format!("One monomial of degree {degree} in four dimensions, {figure}");
        report(&what(format!("median of {COUNT}")), sorted[COUNT / 2], millis(target));
        report(&what(format!("slowest of {COUNT}")), sorted[COUNT - 1], millis(target));
        report(&what("first-use cost".into()), first_use, millis(10_000));
    }
}

pub fn cyclic_on_demand() {
    let options = Options::new().dimension(read("dim"));
    let times = connected(10).take(9).map(|text| once(|| simplify(&read(&text), &options)));
    report(
        "One monomial of degree 10 in a symbolic dimension, slowest of 9",
        times.max().expect("nine"),
        None,
    );
}

pub fn contraction_kernel() {
    let factors = Case::algebraic(10, false).expect("a case").factors();
    let (mut rng, mut canonicaliser) = (Rng::with_seed(1), Canonicaliser::default());
    let draws = std::iter::repeat_with(|| random_contraction(&factors, &mut rng));
    let plans =
        draws.filter(|draw| sign(&mut canonicaliser, draw) != 0).map(|draw| Plan::new(&draw, 4));
    let plans = plans.take(10).collect_vec();
    let points = Points::new(Field::solving()[0], 4, 64);
    let time = |kernel| {
        median(5, || plans.iter().map(|plan| points.values(plan, kernel, &Unwatched)).collect_vec())
    };
    let [scalar, vector] = on_one_thread(|| [time(Kernel::Scalar), time(Kernel::Vector)]);
    let ratio = |time| scalar.div_duration_f64(time);
    println!(
        "| The contraction kernel against the scalar path, one thread | {:.1} times | |",
        ratio(vector)
    );
    println!(
        "| The same with threads across points | {:.1} times | |",
        ratio(time(Kernel::Vector))
    );
}
