//! Single steps on input that the peers get too. Each prints seconds.

use std::hint::black_box;
use std::time::Duration;

use invar::unstable::{
    Canonicaliser, Contraction, Core, Form, Kind, Session, Tensor, Theory, Unwatched,
};
use itertools::Itertools;

use crate::measure::{median, once};

/// Each chunk of terms counts with its least time in several passes, as in `bliss/main.cc`. Other
/// work on the machine then drops out.
const CHUNK: usize = 25;
const PASSES: usize = 4;

/// Seconds for each monomial of a file that has one a line, as the index number of each slot.
pub fn permutation(file: &str) {
    let text = std::fs::read_to_string(file).expect("the file of monomials");
    let monomials: Vec<_> = text.lines().map(contraction).collect();
    let mut canonicaliser = Canonicaliser::default();
    let mut vanishing = 0;
    let time = median(7, || {
        let signs = monomials.iter().map(|monomial| sign(&mut canonicaliser, monomial));
        vanishing = signs.filter(|&sign| sign == 0).count();
    });
    println!("{} {vanishing}", time.as_secs_f64() / monomials.len() as f64);
}

fn contraction(line: &str) -> Contraction {
    riemanns(numbers(line))
}

fn numbers(line: &str) -> Vec<u32> {
    line.split(' ').map(|name| name.parse().expect("an index number")).collect()
}

pub fn riemanns(names: Vec<u32>) -> Contraction {
    let mut contraction = Contraction::default();
    names.chunks(4).for_each(|names| contraction.push(Tensor::Riemann, names));
    contraction
}

/// The whole of step A: the graph, its connected parts, and the form and sign of each.
pub fn sign(canonicaliser: &mut Canonicaliser, monomial: &Contraction) -> i8 {
    let loaded = canonicaliser.load_scalar(monomial).expect("within the limits");
    let visit = |form: Form| {
        black_box(form);
        Ok(())
    };
    loaded.split(visit).expect("within the limits")
}

/// Seconds for each term of a file whose first line has the kind and rank of each factor, by the
/// core that a whole run would use.
pub fn canonical(file: &str) {
    let text = std::fs::read_to_string(file).expect("the file of terms");
    let (shape, terms) = text.split_once('\n').expect("a line of factors");
    let shape: Vec<(&str, &str)> = shape.split(' ').tuples().collect();
    let fields = shape.iter().unique().collect_vec();
    let mut blank = Contraction::default();
    for factor @ (kind, rank) in &shape {
        let id = fields.iter().position(|known| *known == factor).expect("listed") as u8;
        let field = Tensor::Field { id, rank: rank.parse().expect("a rank") };
        let tensor = if *kind == "riemann" { Tensor::Riemann } else { field };
        blank.push(tensor, &vec![0; tensor.rank()]);
    }
    let term = |line| Contraction { names: numbers(line).into(), ..blank.clone() };
    let terms = terms.lines().map(term).collect_vec();
    let kinds = fields.iter().map(|(kind, _)| match *kind {
        "symmetric" => Kind::Symmetric,
        "antisymmetric" => Kind::Antisymmetric,
        _ => Kind::Generated(Vec::new()),
    });
    let core = Core::of(Theory::of_slot_symmetries(kinds.collect()));
    let (mut session, mut canonicaliser) =
        (Session::new(&core, &Unwatched), Canonicaliser::default());
    let is_curvature = blank.count(Tensor::Riemann) == shape.len();
    let mut vanishes = |term: &&Contraction| match is_curvature {
        true => sign(&mut canonicaliser, term) == 0,
        false => black_box(session.canonical(term)).expect("within the limits").is_none(),
    };
    let vanishing = terms.iter().filter(&mut vanishes).count();
    let mut least = vec![Duration::MAX; terms.len().div_ceil(CHUNK)];
    for _ in 0..PASSES {
        for (chunk, least) in terms.chunks(CHUNK).zip(&mut least) {
            *least = once(|| chunk.iter().filter(&mut vanishes).count()).min(*least);
        }
    }
    let time: Duration = least.into_iter().sum();
    println!("{} {vanishing}", time.as_secs_f64() / terms.len() as f64);
}

/// Seconds to load a file and parse it.
pub fn read(file: &str) {
    let time = median(1, || {
        let text = std::fs::read_to_string(file).expect("the file");
        (invar::unstable::parse(&text).expect("an expression"), text)
    });
    println!("{}", time.as_secs_f64());
}
