//! Exact arithmetic on the functions that a metric is made of.
//!
//! A [`Quantity`] is an integer polynomial in generators, times powers of factors from one list.
//! Curvature divides only by what the metric's entries and determinant hold, so the list stays
//! short, and trial division by it does the work of a gcd.
//!
//! A generator is *free*, as `r`, `Cos[θ]`, `E^x` and `f'[r]` are, or *algebraic*: a power of it is a
//! polynomial in earlier generators, as with `Sin[θ]`, a root and `I`. A numerator has less than
//! that power, and a factor has no algebraic generator. So a numerator of 0 proves a zero. Any
//! other numerator proves the opposite, unless it has a generator that is *doubtful*: one that may
//! obey a further relation.

mod angles;
mod arithmetic;
mod derivative;
mod factors;
mod functions;
mod layout;
mod powers;
mod quantity;
mod read;
mod residues;
mod sign;
mod span;
mod write;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use self::angles::Angle;
use self::factors::ListedFactor;
use self::powers::Radix;
pub use self::quantity::{Lease, Quantity, Ratio};
pub use self::read::is_unknown_function;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Symbol};
use crate::monitor::Monitor;
use crate::multivariate::{Effort, Multivariate, PowerProduct};
use crate::polynomial::Powers;

/// The steps of one call, which take about a minute.
const STEPS: u64 = 30_000_000_000;

/// The memory of all the quantities that are alive.
const HELD_BYTES: usize = 400 << 20;

const GENERATORS: usize = 2_000;

/// How often the work may start again.
const SEEDS: usize = 200;

pub fn past_limit(what: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Limit, format!("this is past the limit of {what}"))
}

pub fn undefined(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Undefined, message)
}

/// What a generator stands for. A number is a place in the list of radices or of angles.
#[derive(Clone)]
enum Genesis {
    Symbol,
    ImaginaryUnit,
    /// The root of this degree, times what clears its denominators.
    Root {
        radix: usize,
        degree: u32,
        multiplier: Quantity,
    },
    Power {
        radix: usize,
        exponent: Quantity,
    },
    Logarithm(usize),
    Cosine(usize),
    Sine(usize),
    /// Any other function, and the orders of its derivative.
    Call {
        head: Symbol,
        orders: Vec<i64>,
        args: Vec<Quantity>,
    },
}

struct RingGenerator {
    /// How it is written. For a root or a power, its base.
    expr: Expr,
    genesis: Genesis,
    value: Quantity,
    /// For an algebraic one, the degree of its power that is this polynomial.
    relation: Option<(u32, Multivariate)>,
    /// For a free one, its place among the factors.
    factor: Option<usize>,
    is_doubtful: bool,
}

/// What should have been read first. After `E^x`, for one, `E^(x/2)` is no polynomial in the
/// generators, and the work starts again with it as a seed.
#[derive(Clone, PartialEq)]
enum Seed {
    Value(Expr),
    Radix(Expr),
    /// Hyperbolic functions are written as exponentials.
    Exponentials,
}

pub struct Ring<'a> {
    pub effort: &'a Effort<'a>,
    /// Results show these symbols before the others.
    pub coordinates: Vec<Expr>,
    generators: Vec<RingGenerator>,
    factors: Vec<ListedFactor>,
    /// Whether a factor has turned out to be a product.
    has_split_factors: bool,
    /// The divisors that have algebraic generators. A result may be shorter over them.
    irrationals: Vec<Quantity>,
    radices: Vec<Radix>,
    angles: Vec<Angle>,
    symbols: FxHashMap<Expr, usize>,
    /// Products of factors, multiplied out.
    expansions: RefCell<FxHashMap<Powers<usize>, Quantity>>,
    /// By the generator or the factor, and the symbol's generator.
    derivatives: FxHashMap<(usize, usize), Quantity>,
    logarithmic_derivatives: FxHashMap<(usize, usize), Quantity>,
    held_bytes: Rc<Cell<usize>>,
    one: Quantity,
    /// The newest is last.
    seeds: Vec<Seed>,
}

impl<'a> Ring<'a> {
    /// What `work` gives in a ring whose generators suit all that it reads.
    pub fn run<T>(
        monitor: &dyn Monitor,
        mut work: impl FnMut(&mut Ring) -> Result<T>,
    ) -> Result<T> {
        let (effort, mut seeds) = (Effort::new(STEPS, monitor), Vec::new());
        loop {
            let mut ring = Ring::new(&effort, seeds.clone());
            let result = ring.sow(&seeds).and_then(|()| work(&mut ring));
            if ring.seeds.len() == seeds.len() {
                return result;
            }
            seeds = ring.seeds;
        }
    }

    fn new(effort: &'a Effort<'a>, seeds: Vec<Seed>) -> Self {
        let held_bytes = Rc::default();
        let one = Quantity::one(&held_bytes);
        Self {
            effort,
            coordinates: Vec::new(),
            generators: Vec::new(),
            factors: Vec::new(),
            has_split_factors: false,
            irrationals: Vec::new(),
            radices: vec![Radix::new(one.clone(), Symbol::letter(b'E').into())],
            angles: Vec::new(),
            symbols: FxHashMap::default(),
            expansions: RefCell::default(),
            derivatives: FxHashMap::default(),
            logarithmic_derivatives: FxHashMap::default(),
            held_bytes,
            one,
            seeds,
        }
    }

    fn sow(&mut self, seeds: &[Seed]) -> Result<()> {
        for seed in seeds.iter().rev() {
            match seed {
                Seed::Value(expr) => drop(self.read(expr)?),
                Seed::Radix(expr) => {
                    let value = self.read(expr)?;
                    self.as_powers(&value)?;
                }
                Seed::Exponentials => {}
            }
        }
        Ok(())
    }

    /// Stops the work, so that it starts again with `seed`. If that has not helped before, the
    /// work goes on, and the caller makes a doubtful generator.
    fn start_again(&mut self, seed: Seed) -> Result<()> {
        if self.seeds.len() >= SEEDS || self.seeds.iter().filter(|&old| *old == seed).count() > 1 {
            return Ok(());
        }
        self.seeds.push(seed);
        Err(undefined("the generators must be chosen again"))
    }

    /// Adds a generator, and gives its value.
    fn generate(
        &mut self,
        expr: Expr,
        genesis: Genesis,
        relation: Option<(u32, Multivariate)>,
        is_doubtful: bool,
    ) -> Result<Quantity> {
        let variable = self.generators.len();
        if variable == GENERATORS {
            return Err(past_limit(format!("{GENERATORS} symbols, functions and derivatives")));
        }
        let factor = relation.is_none().then_some(self.factors.len());
        let value = match factor {
            Some(factor) => {
                self.factors.push(ListedFactor::of_variable(variable));
                self.factor_power(factor, 1)?
            }
            None => self.held(1.into(), Multivariate::variable(variable), Powers::default())?,
        };
        let own = value.clone();
        self.generators.push(RingGenerator { expr, genesis, value, relation, factor, is_doubtful });
        Ok(own)
    }

    /// A monomial in the generators that `value` has.
    fn support(&self, value: &Quantity) -> PowerProduct {
        let factors = value.powers().bases().map(|&factor| &self.factors[factor].degrees);
        factors.fold(value.numerator().degrees(), |all, own| all.lcm(own))
    }

    fn find_generator(
        &self,
        value: &Quantity,
        test: impl Fn(&RingGenerator) -> bool,
    ) -> Option<&RingGenerator> {
        let support = self.support(value);
        support.iter().map(|(variable, _)| &self.generators[variable]).find(|own| test(own))
    }

    /// A generator of `value` that leaves it open whether `value` is 0, or in lowest terms.
    pub fn doubtful_part(&mut self, value: &Quantity) -> Result<Option<Expr>> {
        let part =
            self.find_generator(value, |own| own.is_doubtful).map(|own| match &own.genesis {
                Genesis::Root { multiplier, .. } => (own.value.clone(), multiplier.clone()),
                _ => (own.value.clone(), self.one.clone()),
            });
        let Some((part, multiplier)) = part else { return Ok(None) };
        let part = self.quotient(&part, &multiplier)?;
        self.write(&part).map(Some)
    }
}
