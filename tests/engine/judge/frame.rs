//! A random metric as an orthonormal frame, and its connection by Koszul's formula.
//!
//! A coordinate index is contracted with the constant metric, as a frame index is. At the origin
//! the two kinds agree.

use std::cell::OnceCell;
use std::rc::Rc;

use fastrand::Rng;
use itertools::Itertools;

use super::dense::{Dense, parity};
use super::residue::Residue;
use super::series::Ring;

pub struct Frame {
    pub ring: Rc<Ring>,
    /// θ_am and e_am, with the frame index first.
    pub coframe: Dense,
    pub vectors: Dense,
    /// g(∇_a e_b, e_c).
    connection: Dense,
    volume: OnceCell<Dense>,
}

/// A metric that is random but for one property.
#[derive(Clone, Copy, Debug)]
pub enum Special {
    /// It does not depend on the first coordinate, t.
    Stationary,
    /// The first vector of the frame is geodesic: its covector is dt + A_i(x) dx^i, and no other has dt.
    Geodesic,
    ConformallyFlat,
}

fn at(tensor: &Dense, names: &[&'static str]) -> Dense {
    tensor.clone().named(names)
}

impl Frame {
    /// A `change` is added to the metric with lower coordinate indices.
    pub fn new(shared: Rc<Ring>, change: Option<Dense>, rng: &mut Rng) -> Self {
        let (ring, half) = (&*shared, Residue::of(2).pow(-1));
        let coframe = Dense::random(2, ring, rng).without_origin().plus(&Dense::metric(ring), ring);
        let coframe =
            change.iter().fold(coframe, |sum, change| sum.plus(&change.scaled(half), ring));
        Self::of_coframe(shared, coframe)
    }

    pub fn special(shared: Rc<Ring>, special: Special, rng: &mut Rng) -> Self {
        let (ring, random) = (&*shared, Dense::random(2, &shared, rng));
        let change = match special {
            Special::Stationary => random.masked(ring, |_, variables| !variables.contains(&0)),
            Special::Geodesic => random
                .masked(ring, |i, variables| i[1] > 0 && (i[0] > 0 || !variables.contains(&0))),
            Special::ConformallyFlat => random.component(0).times(&Dense::metric(ring), ring),
        };
        let coframe = change.without_origin().plus(&Dense::metric(ring), ring);
        Self::of_coframe(shared, coframe)
    }

    pub fn of_coframe(shared: Rc<Ring>, coframe: Dense) -> Self {
        let (ring, half) = (&*shared, Residue::of(2).pow(-1));
        // Newton's iteration for e_am θ_b^m = g_ab.
        let scale = ring.signs[0] / coframe.at_origin()[0];
        let mut vectors = at(&Dense::metric(ring), &["a", "m"]).scaled(scale);
        for _ in 0..ring.newton_steps() {
            let unit = vectors.times(&at(&coframe, &["b", "m"]), ring);
            let again = unit.times(&at(&vectors, &["b", "m"]), ring);
            vectors = vectors.scaled(Residue::of(2)).minus(&again, ring);
        }
        let along = at(&vectors, &["b", "n"]).gradient("m", ring).times(&vectors, ring);
        let along = along.times(&at(&coframe, &["c", "n"]), ring);
        let bracket = along.minus(&at(&along, &["b", "a", "c"]), ring);
        let connection = bracket
            .minus(&at(&bracket, &["b", "c", "a"]), ring)
            .plus(&at(&bracket, &["c", "a", "b"]), ring)
            .scaled(half);
        Self { ring: shared, coframe, vectors, connection, volume: OnceCell::new() }
    }

    /// The covariant derivative, for which only the `slots` of `tensor` are indices.
    pub fn derivative(&self, tensor: &Dense, name: &'static str, slots: &[&'static str]) -> Dense {
        let ring = &*self.ring;
        let along = tensor.gradient("%", ring).times(&at(&self.vectors, &[name, "%"]), ring);
        let connection = self.connection.no_longer_than(&along, ring);
        slots.iter().fold(along, |sum, &slot| {
            let moved = tensor.clone().renamed(slot, "%");
            sum.minus(&moved.times(&at(&connection, &[name, slot, "%"]), ring), ring)
        })
    }

    /// R_abcd, by (∇_a ∇_b − ∇_b ∇_a) w_c = R_abc^d w_d for each covector w of the frame.
    pub fn riemann(&self) -> Dense {
        let covectors = at(&Dense::metric(&self.ring), &["c", "d"]);
        let twice = self.derivative(&self.derivative(&covectors, "b", &["c"]), "a", &["b", "c"]);
        twice.minus(&at(&twice, &["b", "a", "c", "d"]), &self.ring)
    }

    /// √g, which is 1 at the origin.
    pub fn volume(&self) -> &Dense {
        let (ring, dimension) = (&*self.ring, self.ring.dimension());
        let term = |columns: Vec<usize>| {
            let sign = Dense::constant(parity(&columns) * ring.signs[0], ring.length(ring.top));
            let entries = columns.iter().zip(0..).map(|(column, row)| row * dimension + column);
            entries.fold(sign, |product, at| product.times(&self.coframe.component(at), ring))
        };
        self.volume.get_or_init(|| {
            let terms = (0..dimension).permutations(dimension).map(term);
            terms.reduce(|sum, term| sum.plus(&term, ring)).unwrap()
        })
    }
}
