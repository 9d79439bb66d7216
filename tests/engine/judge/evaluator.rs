//! The value of an expression at one point of a random spacetime, and the variation of its action.

pub mod changed;

use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

use fastrand::Rng;
use invar::unstable::{Expr, parse};
use invar::{Options, Output};
use itertools::Itertools;

use super::dense::{Dense, SLOTS};
use super::field::{Field, Symmetry};
use super::frame::{Frame, Special};
use super::residue::Residue;
use super::series::Ring;

#[derive(Clone, Copy, Debug)]
pub struct Conventions {
    pub dimension: usize,
    pub sign: i64,
    pub riemann_sign: i64,
    pub ricci_sign: i64,
}

impl Conventions {
    pub const USUAL: Self = Self { dimension: 4, sign: -1, riemann_sign: 1, ricci_sign: 1 };

    pub fn options(self) -> Options {
        let options = Options::new().dimension(self.dimension as i64).sign(self.sign);
        options.riemann_sign(self.riemann_sign).ricci_sign(self.ricci_sign).output(Output::Ricci)
    }
}

/// The tensors that are made from Riemann, as xTensor defines them.
const DEFINITIONS: [(&str, &str); 6] = [
    ("RicciCD", "sr RiemannCD[a,x,b,x]"),
    ("RicciScalarCD", "RicciCD[x,x]"),
    ("TFRicciCD", "RicciCD[a,b] - RicciScalarCD[] g[a,b]/dim"),
    ("EinsteinCD", "RicciCD[a,b] - RicciScalarCD[] g[a,b]/2"),
    ("SchoutenCD", "RicciCD[a,b]/(dim-2) - RicciScalarCD[] g[a,b]/(2 (dim-1) (dim-2))"),
    (
        "WeylCD",
        "RiemannCD[a,b,c,d] - sr ((g[a,c] RicciCD[b,d] + g[b,d] RicciCD[a,c] - g[a,d] RicciCD[b,c] -
         g[b,c] RicciCD[a,d])/(dim-2) - RicciScalarCD[] (g[a,c] g[b,d] - g[a,d] g[b,c])/((dim-1) (dim-2)))",
    ),
];

/// A head, its rank, and a number of derivatives.
type Jet = (&'static str, usize, usize);

/// The heads that are functions of scalars.
const FUNCTIONS: [&str; 2] = ["f", "V"];

/// The symbols `dim`, `sigma`, `sR` and `sr` have the values of the conventions, and `n` is 5.
/// Others are random constants. `Frame0` to `Frame3` are orthonormal vectors, and `AlongTime` is
/// that of the first coordinate. An unknown head is a random field with no symmetry.
pub struct Spacetime {
    conventions: Conventions,
    seed: u64,
    frame: Frame,
    fields: Vec<Field>,
    definitions: Vec<(&'static str, &'static str)>,
    /// The head that has a pole.
    varied: Option<&'static str>,
    tensors: RefCell<HashMap<Jet, Rc<Dense>>>,
    scalars: RefCell<HashMap<(Expr, usize), Dense>>,
}

fn seeded(seed: u64, name: &str) -> Rng {
    let mut hasher = DefaultHasher::new();
    (seed, name).hash(&mut hasher);
    Rng::with_seed(hasher.finish())
}

impl Spacetime {
    /// Riemann may have this many `derivatives`, a closed form one more, and other fields two more.
    pub fn new(conventions: Conventions, derivatives: usize, seed: u64) -> Self {
        let ring = Ring::new(conventions.dimension, conventions.sign, derivatives + 2);
        Self {
            conventions,
            seed,
            frame: Frame::new(Rc::new(ring), None, &mut seeded(seed, "g")),
            fields: Vec::new(),
            definitions: DEFINITIONS.into(),
            varied: None,
            tensors: RefCell::default(),
            scalars: RefCell::default(),
        }
    }

    pub fn special(self, special: Special) -> Self {
        let frame = Frame::special(self.frame.ring.clone(), special, &mut seeded(self.seed, "g"));
        Self { frame, ..self }
    }

    pub fn with_fields(self, fields: &[Field]) -> Self {
        Self { fields: fields.to_vec(), ..self }
    }

    /// Makes `head` a name for `text`, whose free indices are its slots in alphabetical order.
    pub fn define(mut self, head: &'static str, text: &'static str) -> Self {
        self.definitions.push((head, text));
        self
    }

    /// This spacetime, with `Probe[...]` / (x1 ⋯ xd) added to `head` to first order. The probe is
    /// a random constant with the symmetries of `head`.
    pub fn varied(&self, head: &'static str, rank: usize) -> Self {
        let (ring, mut fields) = (self.frame.ring.clone(), self.fields.clone());
        let symmetry =
            if head == "g" { Symmetry::Symmetric } else { self.field(head, rank).symmetry };
        let probe = Field { head: "Probe", rank, symmetry, upper: &[] };
        let pole = probe.components(&ring, &mut seeded(self.seed, "Probe")).as_pole(&ring);
        fields.push(probe);
        Self {
            frame: Frame::new(ring, (head == "g").then_some(pole), &mut seeded(self.seed, "g")),
            fields,
            definitions: self.definitions.clone(),
            varied: Some(head),
            tensors: RefCell::default(),
            scalars: RefCell::default(),
            ..*self
        }
    }

    /// The change of the action in a [`varied`](Self::varied) spacetime: the residue of δ(√g L).
    pub fn change_of_action(&self, lagrangian: &str) -> Residue {
        let (ring, lagrangian) = (&self.frame.ring, parse(lagrangian).unwrap());
        self.dense(&lagrangian, ring.top).times(self.frame.volume(), ring).residue()
    }

    /// The components of `text`: one, if it is a scalar or vanishes.
    pub fn value(&self, text: &str) -> Vec<Residue> {
        let components = self.components(text);
        if components.iter().all(|&component| component == Residue::of(0)) {
            return vec![Residue::of(0)];
        }
        components
    }

    pub fn components(&self, text: &str) -> Vec<Residue> {
        self.dense(&parse(text).unwrap(), 0).at_origin()
    }

    pub fn is_zero(&self, text: &str) -> bool {
        self.value(text) == [Residue::of(0)]
    }

    /// The Taylor series of `expr` to this `degree`. Only the highest degree keeps the poles.
    fn dense(&self, expr: &Expr, degree: usize) -> Dense {
        let ring = &*self.frame.ring;
        let constant = |value| Dense::constant(value, ring.length(degree));
        let Some((head, args)) = expr.parts() else {
            return constant(self.constant(expr));
        };
        let each = || args.iter().map(|arg| self.dense(arg, degree));
        if let Some((orders, name)) = function(&head, args.len()) {
            return self.function(name, &orders, &each().collect_vec());
        }
        match head.as_symbol().map(|head| head.name()) {
            Some("Plus") => each().reduce(|sum, term| sum.plus(&term, ring)).unwrap(),
            Some("Times") => self.product(each().collect()),
            Some("Power") => {
                let exponent = self.dense(&args[1], 0).at_origin()[0];
                let whole = (-99..99).find(|&whole| Residue::of(whole) == exponent);
                self.dense(&args[0], degree).power(whole.expect("an integer exponent"), ring)
            }
            Some("Scalar") => {
                let key = (expr.clone(), degree);
                let known = self.scalars.borrow().get(&key).cloned();
                let value = known.unwrap_or_else(|| self.dense(&args[0], degree));
                self.scalars.borrow_mut().insert(key, value.clone());
                value
            }
            _ => match tensor(expr) {
                Some((head, rank, names)) => {
                    let jet = self.jet(head, rank, names.len() - rank);
                    jet.cut(degree, ring).named(&names).traced(ring)
                }
                None => {
                    let index = head.parts().and_then(|(_, index)| index[0].as_index());
                    let name = index.unwrap_or_else(|| panic!("{expr}")).symbol().name();
                    let inner = self.dense(&args[0], (degree + 1).min(ring.top));
                    let derivative = self.frame.derivative(&inner, "~", &inner.names);
                    derivative.renamed("~", name).traced(ring)
                }
            },
        }
    }

    fn constant(&self, expr: &Expr) -> Residue {
        let Conventions { dimension, sign, riemann_sign, ricci_sign } = self.conventions;
        match (expr, expr.to_string().as_str()) {
            (Expr::Number(number), _) => Residue::parse(&number.to_string()),
            (_, "dim") => Residue::of(dimension as i64),
            (_, "sigma") => Residue::of(sign),
            (_, "sR") => Residue::of(riemann_sign),
            (_, "sr") => Residue::of(ricci_sign),
            (_, "n") => Residue::of(5),
            (_, name) => Residue::random(&mut seeded(self.seed, name)),
        }
    }

    /// A function is a sum of powers of random linear forms in its arguments.
    fn function(&self, name: &str, orders: &[i64], args: &[Dense]) -> Dense {
        let (ring, mut rng) = (&*self.frame.ring, seeded(self.seed, name));
        let term = |degree: i64| {
            let mut form = Dense::constant(Residue::random(&mut rng), ring.length(ring.top));
            let (mut weight, mut exponent) = (Residue::of(1), degree);
            for (arg, &order) in args.iter().zip(orders) {
                let slope = Residue::random(&mut rng);
                form = form.plus(&arg.scaled(slope), ring);
                for _ in 0..order {
                    (weight, exponent) = (weight * slope * Residue::of(exponent), exponent - 1);
                }
            }
            form.power(exponent, ring).scaled(weight)
        };
        [9, 10, 11].map(term).into_iter().reduce(|sum, term| sum.plus(&term, ring)).unwrap()
    }

    /// Multiplies the two factors whose product is smallest, until one is left.
    fn product(&self, mut factors: Vec<Dense>) -> Dense {
        while factors.len() > 1 {
            let growth = |&[i, j]: &[usize; 2]| {
                let (a, b) = (&factors[i].names, &factors[j].names);
                let shared = a.iter().filter(|name| b.contains(name)).count();
                (shared == 0, a.len() + b.len() - 2 * shared)
            };
            let [i, j] = (0..factors.len()).array_combinations().min_by_key(growth).unwrap();
            let other = factors.swap_remove(j);
            factors[i] = factors[i].times(&other, &self.frame.ring);
        }
        factors.remove(0)
    }

    fn field(&self, head: &'static str, rank: usize) -> Field {
        let known = self.fields.iter().find(|field| field.head == head).copied();
        known.unwrap_or(Field { head, rank, symmetry: Symmetry::NONE, upper: &[] })
    }

    fn jet(&self, head: &'static str, rank: usize, derivatives: usize) -> Rc<Dense> {
        if let Some(known) = self.tensors.borrow().get(&(head, rank, derivatives)) {
            return known.clone();
        }
        let (ring, slots) = (&*self.frame.ring, &SLOTS[..rank + derivatives]);
        let definition = self.definitions.iter().find(|(name, _)| *name == head);
        let jet = match (head, definition) {
            _ if derivatives > 0 => {
                let inner = self.jet(head, rank, derivatives - 1);
                self.frame.derivative(&inner, slots[slots.len() - 1], &inner.names)
            }
            ("g" | "delta", _) => Dense::metric(ring),
            ("epsilong", _) => Dense::epsilon(ring),
            ("Frame0" | "Frame1" | "Frame2" | "Frame3", _) => {
                Dense::unit(head[5..].parse().unwrap(), ring)
            }
            ("AlongTime", _) => {
                self.frame.coframe.times(&Dense::unit(0, ring).named(&[SLOTS[1]]), ring)
            }
            ("RiemannCD", _) => {
                self.frame.riemann().scaled(Residue::of(self.conventions.riemann_sign))
            }
            (_, Some((_, text))) => self.dense(&parse(text).unwrap(), ring.top),
            _ => {
                let field = self.field(head, rank);
                let mut components = field.components(ring, &mut seeded(self.seed, head));
                if self.varied == Some(head) {
                    let pole = self.jet("Probe", rank, 0).as_pole(ring);
                    components = components.plus(&pole, ring);
                }
                field.in_frame(components, &self.frame)
            }
        };
        let jet = Rc::new(jet.named(slots));
        self.tensors.borrow_mut().insert((head, rank, derivatives), jet.clone());
        jet
    }
}

/// The orders and the name of `f` or `Derivative[1,0][f]`.
fn function(head: &Expr, arguments: usize) -> Option<(Vec<i64>, &'static str)> {
    let Some((operator, function)) = head.parts() else {
        let name = head.as_symbol()?.name();
        return FUNCTIONS.contains(&name).then(|| (vec![0; arguments], name));
    };
    let orders = operator.parts()?.1.iter().map(Expr::as_integer).collect::<Option<_>>()?;
    Some((orders, function[0].as_symbol()?.name()))
}

/// The head, rank and index names of a tensor under any derivatives.
fn tensor(expr: &Expr) -> Option<(&'static str, usize, Vec<&'static str>)> {
    let (head, args) = expr.parts()?;
    let name = |index: &Expr| Some(index.as_index()?.symbol().name());
    let Some((_, index)) = head.parts() else {
        let head = head.as_symbol()?.name();
        let names = args.iter().map(name).collect::<Option<_>>()?;
        let is_call = ["Plus", "Times", "Power"].contains(&head) || FUNCTIONS.contains(&head);
        return (!is_call).then_some((head, args.len(), names));
    };
    let (head, rank, mut names) = tensor(&args[0])?;
    names.push(name(&index[0])?);
    names.iter().counts().values().all(|&count| count <= 2).then_some((head, rank, names))
}
