//! Random options and tensors of every kind, with a spacetime that judges the results.

use std::fmt;

use fastrand::Rng;
use invar::{Expression, Notice, Options, Output, TensorKind};
use itertools::Itertools;

use crate::judge::{Conventions, Field, Spacetime, Symmetry};
use crate::monomial::Monomial;
use crate::support::read;

pub const OUTPUTS: [Output; 4] = [Output::Ricci, Output::Riemann, Output::Weyl, Output::Inv];

const fn field(head: &'static str, rank: usize, symmetry: Symmetry) -> Field {
    Field { head, rank, symmetry, upper: &[] }
}

pub const FIELDS: [Field; 18] = [
    field("phi", 0, Symmetry::NONE),
    field("chi", 0, Symmetry::NONE),
    field("A", 1, Symmetry::NONE),
    Field { upper: &[0], ..field("v", 1, Symmetry::NONE) },
    Field { upper: &[0], ..field("T", 2, Symmetry::NONE) },
    field("h", 2, Symmetry::Symmetric),
    Field { upper: &[0, 1], ..field("B", 2, Symmetry::Antisymmetric) },
    field("S", 3, Symmetry::Symmetric),
    field("N3", 3, Symmetry::Antisymmetric),
    field("Q", 4, Symmetry::Riemann),
    Field { upper: &[2], ..field("Y", 3, Symmetry::Generated(&[(&[1, 0, 2], -1)])) },
    field("Z", 3, Symmetry::Generated(&[(&[1, 2, 0], 1)])),
    field("X", 4, Symmetry::Generated(&[(&[1, 2, 3, 0], -1)])),
    field("u", 1, Symmetry::Closed),
    field("F", 2, Symmetry::Closed),
    field("H", 3, Symmetry::Closed),
    field("k", 2, Symmetry::TraceFree),
    field("K3", 3, Symmetry::TraceFree),
];

/// What the options cannot say of [`FIELDS`].
const DECLARATIONS: &str = "DefTensor[A[-a], M]; DefTensor[v[a], M]; DefTensor[T[a,-b], M];
    DefTensor[B[a,b], M, Antisymmetric[{a,b}]]; DefTensor[Y[-a,-b,c], M, Antisymmetric[{1,2}]];
    DefTensor[Z[-a,-b,-c], M, GenSet[Cycles[{1,2,3}]]];
    DefTensor[X[-a,-b,-c,-d], M, GenSet[-Cycles[{1,2,3,4}]]];
    DefConstantSymbol[{x, n, L, m, sigma, sR, sr}];";

pub type Factor = (&'static str, usize, usize);

/// The seeds of a test that runs `count` of them. `INVAR_SEEDS=3` takes the third such batch.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    let batch = std::env::var("INVAR_SEEDS").map_or(1, |batch| batch.parse().unwrap());
    (batch - 1) * count..batch * count
}

/// A random test skips the draws for which no term is found. This says that it judged enough.
#[track_caller]
pub fn assert_judged(count: usize, least: usize) {
    println!("judged {count} at {}", std::panic::Location::caller());
    assert!(count >= least, "only {count} draws were judged, not {least}");
}

pub fn declared(text: &str) -> Expression {
    read(&format!("{DECLARATIONS} {text}"))
}

#[track_caller]
pub fn answer(text: &str, options: &Options) -> (String, Vec<Notice>) {
    println!("{text}");
    let result = invar::simplify(&declared(text), options);
    let result = result.unwrap_or_else(|error| panic!("{text}: {error}"));
    (result.expression.to_string(), result.notices)
}

pub struct Trial {
    pub seed: u64,
    pub rng: Rng,
    pub conventions: Conventions,
    pub is_symbolic: bool,
    /// The greatest size of a term, as docs/tensors.md counts it.
    pub size: usize,
    /// The conventions, some of them as symbols, and the kinds of the fields.
    pub options: Options,
}

impl Trial {
    /// In one of these `dimensions`, where 0 is a symbolic one.
    pub fn new(seed: u64, dimensions: &[usize]) -> Self {
        let mut rng = Rng::with_seed(seed);
        let dimension = dimensions[seed as usize % dimensions.len()];
        let (is_symbolic, dimension) = (dimension == 0, if dimension == 0 { 4 } else { dimension });
        let [sign, riemann_sign, ricci_sign] = [(); 3].map(|()| if rng.bool() { 1 } else { -1 });
        let mut spelt =
            |number: i64, symbol| if rng.usize(..5) == 0 { read(symbol) } else { number.into() };
        let mut options = Options::new()
            .dimension(if is_symbolic { read("dim") } else { (dimension as i64).into() })
            .sign(spelt(sign, "sigma"))
            .riemann_sign(spelt(riemann_sign, "sR"))
            .ricci_sign(spelt(ricci_sign, "sr"));
        for Field { head, symmetry, .. } in FIELDS {
            let kind = match symmetry {
                Symmetry::Generated(_) => continue,
                Symmetry::Symmetric => TensorKind::Symmetric,
                Symmetry::Antisymmetric => TensorKind::Antisymmetric,
                Symmetry::Riemann => TensorKind::Riemann,
                Symmetry::TraceFree => TensorKind::TraceFree,
                Symmetry::Closed => TensorKind::Closed,
            };
            options = options.tensor(head, kind);
        }
        let conventions = Conventions { dimension, sign, riemann_sign, ricci_sign };
        Self { seed, rng, conventions, is_symbolic, size: 8, options }
    }

    /// One in which Riemann may have this many `derivatives`.
    pub fn spacetime(&self, derivatives: usize) -> Spacetime {
        Spacetime::new(self.conventions, derivatives, self.seed).with_fields(&FIELDS)
    }

    pub fn choose<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    /// Up to `most` of these fields, which are often alike.
    pub fn fields(&mut self, choices: &[Field], most: usize) -> Vec<Field> {
        let pair = [self.choose(choices), self.choose(choices)];
        (0..self.rng.usize(..=most)).map(|_| self.choose(&pair)).collect()
    }

    fn curvature(&mut self) -> Factor {
        let heads = [
            ("RiemannCD", 4, 0),
            ("RiemannCD", 4, 0),
            ("RicciCD", 2, 0),
            ("RicciScalarCD", 0, 0),
            ("EinsteinCD", 2, 0),
            ("TFRicciCD", 2, 0),
            ("WeylCD", 4, 0),
            ("SchoutenCD", 2, 0),
        ];
        self.choose(&heads[..if self.conventions.dimension == 2 { 6 } else { 8 }])
    }

    /// Curvature and derivatives of this `order`, and these `fields`.
    pub fn factors(&mut self, order: usize, fields: &[Field]) -> Vec<Factor> {
        let curvatures = self.rng.usize(usize::from(fields.is_empty() && order > 1)..=order / 2);
        let mut factors = (0..curvatures).map(|_| self.curvature()).collect_vec();
        factors.extend(fields.iter().map(|field| (field.head, field.rank, 0)));
        for _ in 2 * curvatures..order {
            let at = self.rng.usize(..factors.len().max(1));
            factors.get_mut(at).into_iter().for_each(|factor| factor.2 += 1);
        }
        factors
    }

    /// A term that the judge can afford, if one is found. An epsilon or a metric may join it.
    pub fn term(&mut self, order: usize, fields: &[Field], free: usize) -> Option<Monomial> {
        let dimension = self.conventions.dimension;
        let (widest, most) = [(9, 18), (8, 16), (7, 14), (6, 12)][dimension - 2];
        (0..20).find_map(|_| {
            let mut factors = self.factors(order, fields);
            let epsilons = if self.is_symbolic { 0 } else { self.choose(&[0, 0, 0, 0, 1, 1, 2]) };
            factors.extend(vec![("epsilong", dimension, 0); epsilons]);
            factors.extend(vec![("g", 2, 0); self.choose(&[0, 0, 0, 1])]);
            let slots = factors.iter().map(|(_, rank, derivatives)| rank + derivatives);
            let all: usize = slots.clone().sum();
            let ranks: usize = fields.iter().map(|field| field.rank).sum();
            let size = order + ranks + free + epsilons % 2 * dimension;
            let fits = slots.max()? <= widest && (free..=most).contains(&all) && size <= self.size;
            (fits && (all - free).is_multiple_of(2))
                .then(|| Monomial::open(&factors, free, &mut self.rng))
        })
    }

    /// `result` with tensors in place of its labels.
    pub fn unlabelled(&self, result: &str) -> String {
        match result.contains("RInv") || result.contains("RPerm") {
            true => answer(result, &self.options.clone().level(invar::Level::Permutation)).0,
            false => result.to_owned(),
        }
    }
}

impl fmt::Display for Trial {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { seed, conventions, is_symbolic, .. } = self;
        write!(f, "seed {seed}, {conventions:?}, symbolic {is_symbolic}")
    }
}
