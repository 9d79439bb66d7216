//! A spacetime with another metric, whose curvature is computed afresh, and the Lie derivative by
//! partial derivatives. Neither uses a formula for how anything changes.
//!
//! ε is one more variable of the Taylor series. A result is compared in coordinates, with its free
//! indices at their heights, since the orthonormal frame changes with the metric.

use std::cell::RefCell;
use std::rc::Rc;

use invar::unstable::parse;

use super::{Spacetime, seeded};
use crate::judge::dense::{Dense, SLOTS};
use crate::judge::field::{Field, Symmetry};
use crate::judge::frame::Frame;
use crate::judge::residue::Residue;

/// The field that is the derivative of `field` by ε of this `order`: `dT2` for `T`.
pub fn perturbation_of(field: Field, order: usize) -> Field {
    Field { head: format!("d{}{order}", field.head).leak(), ..field }
}

pub const METRIC: Field = Field { head: "g", rank: 2, symmetry: Symmetry::Symmetric, upper: &[] };

fn factorial(count: usize) -> Residue {
    Residue::of((1..=count as i64).product())
}

impl Spacetime {
    fn in_coordinates_as_declared(&self, field: Field) -> Dense {
        field.components(&self.frame.ring, &mut seeded(self.seed, field.head))
    }

    /// Makes `Detg[]` the determinant of the metric, and `Volume[]` the root of its modulus.
    pub fn with_determinant(self) -> Self {
        let volume = self.frame.volume();
        let square =
            volume.times(volume, &self.frame.ring).scaled(Residue::of(self.conventions.sign));
        let known =
            [(("Volume", 0, 0), Rc::new(volume.clone())), (("Detg", 0, 0), Rc::new(square))];
        self.tensors.borrow_mut().extend(known);
        self
    }

    /// The spacetime of this `frame`, in which the `fields` have these components in coordinates.
    fn with_frame(
        &self,
        frame: Frame,
        fields: &[Field],
        components: impl Fn(Field) -> Dense,
    ) -> Self {
        let jet = |&field: &Field| {
            let tensor = field.in_frame(components(field), &frame).named(&SLOTS[..field.rank]);
            ((field.head, field.rank, 0), Rc::new(tensor))
        };
        let tensors = RefCell::new(fields.iter().map(jet).collect());
        let (fields, definitions) = (self.fields.clone(), self.definitions.clone());
        Self { frame, fields, definitions, tensors, scalars: RefCell::default(), ..*self }
            .with_determinant()
    }

    /// The metric g + ε dg1 + ε² dg2/2 + ..., to this `order`. Of the `fields`, those that are
    /// `moving` do likewise. All stop after the derivative of order `last`.
    pub fn perturbed(&self, order: usize, last: usize, fields: &[Field], moving: &[Field]) -> Self {
        let shared = Rc::new(self.frame.ring.with_parameter(order));
        let ring = &*shared;
        let term = |tensor: Dense, power| {
            tensor.times_parameter(power, ring).scaled(factorial(power).pow(-1))
        };
        let of_metric = (1..=last).map(|power| {
            let field = perturbation_of(METRIC, power);
            term(field.in_frame(self.in_coordinates_as_declared(field), &self.frame), power)
        });
        let change =
            of_metric.reduce(|sum, term| sum.plus(&term, ring)).unwrap().named(&["a", "b"]);
        // The new coframe is √(1 + change) times the old one, by the binomial series.
        let mut power = term(self.frame.coframe.clone(), 0).named(&["a", "m"]);
        let mut coframe = power.clone();
        for k in 1..=order as i64 {
            let ratio = Residue::of(3 - 2 * k) / Residue::of(2 * k);
            power = change.times(&power.named(&["b", "m"]), ring).scaled(ratio);
            coframe = coframe.plus(&power, ring);
        }
        let components = |field: Field| {
            let powers = (1..=last).filter(|_| moving.iter().any(|own| own.head == field.head));
            powers.fold(term(self.in_coordinates_as_declared(field), 0), |sum, power| {
                sum.plus(
                    &term(self.in_coordinates_as_declared(perturbation_of(field, power)), power),
                    ring,
                )
            })
        };
        self.with_frame(
            Frame::of_coframe(shared.clone(), coframe.named(&SLOTS[..2])),
            fields,
            components,
        )
    }

    /// The metric `factor`² g, with each of the `fields` multiplied by `factor` to its `weight`.
    pub fn rescaled(&self, factor: &str, fields: &[Field], weight: impl Fn(Field) -> i64) -> Self {
        let ring = &*self.frame.ring;
        let factor = self.dense(&parse(factor).unwrap(), ring.top);
        let frame =
            Frame::of_coframe(self.frame.ring.clone(), self.frame.coframe.times(&factor, ring));
        self.with_frame(frame, fields, |field| {
            self.in_coordinates_as_declared(field).times(&factor.power(weight(field), ring), ring)
        })
    }

    /// The series of `text` in coordinates. Its free indices are lower, but for the `upper` ones.
    fn in_coordinates(&self, text: &str, upper: &[&str], degree: usize) -> Dense {
        let (ring, tensor) = (&*self.frame.ring, self.dense(&parse(text).unwrap(), degree));
        tensor.names.clone().into_iter().fold(tensor, |tensor, name| {
            let change =
                if upper.contains(&name) { &self.frame.vectors } else { &self.frame.coframe };
            tensor.renamed(name, "%").times(&change.clone().named(&["%", name]), ring)
        })
    }

    /// The derivative of this `order` by ε, as [`Self::value`] would give it in the first spacetime.
    pub fn derivative_by_parameter(
        &self,
        text: &str,
        upper: &[&str],
        order: usize,
    ) -> Vec<Residue> {
        shortened(
            self.in_coordinates(text, upper, 0).scaled(factorial(order)).coefficients_at(order),
        )
    }

    /// The Lie derivative of a tensor, or of a density of this `weight`, along the vector `v[z]`.
    pub fn lie_derivative(
        &self,
        vector: &str,
        text: &str,
        upper: &[&str],
        weight: i64,
    ) -> Vec<Residue> {
        let ring = &*self.frame.ring;
        let (vector, tensor) =
            (self.in_coordinates(vector, &["z"], 1), self.in_coordinates(text, upper, 1));
        // ∂_n v^z
        let gradient = vector.gradient("~", ring);
        let expansion = gradient.clone().named(&["z", "z"]).scaled(Residue::of(weight));
        let mut sum = tensor
            .gradient("z", ring)
            .times(&vector, ring)
            .plus(&expansion.times(&tensor, ring), ring);
        for &name in &tensor.names {
            let (indices, sign) =
                if upper.contains(&name) { ([name, "%"], -1) } else { (["%", name], 1) };
            let moved = tensor.clone().renamed(name, "%").scaled(Residue::of(sign));
            sum = sum.plus(&moved.times(&gradient.clone().named(&indices), ring), ring);
        }
        shortened(sum.at_origin())
    }
}

/// One component, if all vanish.
fn shortened(components: Vec<Residue>) -> Vec<Residue> {
    let zero = Residue::of(0);
    if components.iter().all(|&own| own == zero) { vec![zero] } else { components }
}
