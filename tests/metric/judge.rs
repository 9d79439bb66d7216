//! Values at one point in floating point, from Taylor series of the metric's entries.
//!
//! It shares only the text reader with the engine. Every tensor has all its slots lower, and all its
//! components stored. Riemann comes from the commutator of derivatives.

use std::collections::HashMap;

use invar::unstable::{Expr, parse};
use itertools::{Itertools, iproduct};

pub const COORDINATES: [&str; 5] = ["x", "y", "z", "w", "s"];
const POINT: [f64; 5] = [0.7, 0.4, 0.9, 0.6, 0.3];
const ORDER: usize = 3;

type Series = Vec<f64>;

/// The components, with the last slot changing fastest.
#[derive(Clone)]
pub struct Table {
    pub names: Vec<&'static str>,
    pub components: Vec<Series>,
}

pub struct Judge {
    dimension: usize,
    monomials: Vec<Vec<usize>>,
    /// The places of two monomials, and of their product.
    products: Vec<[usize; 3]>,
    tensors: HashMap<&'static str, Vec<Series>>,
    inverse: Vec<Series>,
    /// Γ^a_bc
    connection: Vec<Series>,
}

fn add(sum: &mut Series, factor: f64, term: &Series) {
    sum.iter_mut().zip(term).for_each(|(own, theirs)| *own += factor * theirs);
}

fn parity(order: &[usize]) -> f64 {
    order.iter().array_combinations().map(|[a, b]| (*b as f64 - *a as f64).clamp(-1., 1.)).product()
}

impl Judge {
    /// `signs` are those of Riemann and Ricci. The vector `v` has the `lower` components.
    pub fn new(matrix: &[String], lower: &[String], signs: [f64; 2]) -> Self {
        let dimension = lower.len();
        let monomials =
            (0..=ORDER).flat_map(|n| (0..dimension).combinations_with_replacement(n)).collect_vec();
        type Numbered<'a> = (usize, &'a Vec<usize>);
        let product = |((i, a), (j, b)): (Numbered, Numbered)| {
            Some([i, j, monomials.iter().position(|own| own.iter().eq(a.iter().merge(b)))?])
        };
        let products = iproduct!(monomials.iter().enumerate(), monomials.iter().enumerate())
            .filter_map(product)
            .collect();
        let (tensors, inverse, connection) = Default::default();
        let mut judge = Self { dimension, monomials, products, tensors, inverse, connection };
        let [metric, vector] = [matrix, lower]
            .map(|all| all.iter().map(|own| judge.scalar(&parse(own).unwrap())).collect_vec());
        let orders = || (0..dimension).permutations(dimension);
        let (mut determinant, mut cofactors) =
            (judge.constant(0.), vec![judge.constant(0.); metric.len()]);
        for (order, skipped) in iproduct!(orders(), 0..=dimension) {
            let rows = (0..dimension).filter(|&row| row != skipped);
            let term = rows.fold(judge.constant(1.), |all, row| {
                judge.times(&all, &metric[row * dimension + order[row]])
            });
            let sum = order
                .get(skipped)
                .map_or(&mut determinant, |column| &mut cofactors[skipped * dimension + column]);
            add(sum, parity(&order), &term);
        }
        judge.inverse =
            cofactors.iter().map(|own| judge.times(own, &judge.power(&determinant, -1.))).collect();
        let slope = |a: usize, b: usize, by| judge.partial(&metric[a * dimension + b], by);
        let symbol = |(a, b, c)| {
            let mut sum = judge.constant(0.);
            for (e, (sign, term)) in (0..dimension).flat_map(|e| {
                [(0.5, slope(e, b, c)), (0.5, slope(e, c, b)), (-0.5, slope(b, c, e))]
                    .map(|own| (e, own))
            }) {
                add(&mut sum, sign, &judge.times(&judge.inverse[a * dimension + e], &term));
            }
            sum
        };
        judge.connection =
            iproduct!(0..dimension, 0..dimension, 0..dimension).map(symbol).collect();

        // (∇_a ∇_b − ∇_b ∇_a) w_c = R_abc^d w_d, and w is each row d of the metric in turn.
        let twice = metric
            .chunks(dimension)
            .map(|row| judge.derivative(&judge.derivative(row)))
            .collect_vec();
        let riemann = judge.tuples(4).into_iter().map(|at| {
            let mut sum = judge.constant(0.);
            add(&mut sum, signs[0], &twice[at[3]][judge.place(&at[..3])]);
            add(&mut sum, -signs[0], &twice[at[3]][judge.place(&[at[1], at[0], at[2]])]);
            sum
        });
        let volume = judge.power(&judge.times(&determinant, &determinant), 0.25);
        let epsilon = judge
            .tuples(dimension)
            .into_iter()
            .map(|at| volume.iter().map(|own| own * parity(&at)).collect());
        judge.tensors = [
            ("RiemannCD", riemann.collect()),
            ("epsilong", epsilon.collect()),
            ("g", metric),
            ("v", vector),
        ]
        .into();
        let (d, sr) = (dimension, signs[1]);
        for (name, definition) in [
            ("RicciCD", format!("{sr} RiemannCD[a,c,b,c]")),
            ("RicciScalarCD", "RicciCD[a,a]".into()),
            ("EinsteinCD", "RicciCD[a,b] - RicciScalarCD[] g[a,b]/2".into()),
            ("TFRicciCD", format!("RicciCD[a,b] - RicciScalarCD[] g[a,b]/{d}")),
            (
                "SchoutenCD",
                format!("(RicciCD[a,b] - RicciScalarCD[] g[a,b]/(2 ({d} - 1)))/({d} - 2)"),
            ),
            (
                "WeylCD",
                format!(
                    "RiemannCD[a,b,c,d] - {sr} (g[a,c] SchoutenCD[b,d] + g[b,d] SchoutenCD[a,c] - g[a,d] SchoutenCD[b,c] - g[b,c] SchoutenCD[a,d])"
                ),
            ),
        ] {
            let components = judge.table(&parse(&definition).unwrap()).components;
            judge.tensors.insert(name, components);
        }
        judge
    }

    fn tuples(&self, rank: usize) -> Vec<Vec<usize>> {
        std::iter::repeat_n(0..self.dimension, rank).multi_cartesian_product().collect()
    }

    fn place(&self, tuple: &[usize]) -> usize {
        tuple.iter().fold(0, |place, own| place * self.dimension + own)
    }

    fn constant(&self, value: f64) -> Series {
        (0..self.monomials.len()).map(|at| if at == 0 { value } else { 0. }).collect()
    }

    fn times(&self, a: &Series, b: &Series) -> Series {
        let mut product = vec![0.; a.len()];
        if a.iter().any(|&own| own != 0.) && b.iter().any(|&own| own != 0.) {
            self.products.iter().for_each(|&[i, j, k]| product[k] += a[i] * b[j]);
        }
        product
    }

    fn partial(&self, series: &Series, by: usize) -> Series {
        let mut slope = self.constant(0.);
        for &[_, j, k] in self.products.iter().filter(|own| own[0] == 1 + by) {
            slope[j] =
                series[k] * self.monomials[k].iter().filter(|&&own| own == by).count() as f64;
        }
        slope
    }

    /// The function whose n-th derivative at the point is `derivative(n)`.
    fn composed(&self, inner: &Series, derivative: impl Fn(usize) -> f64) -> Series {
        let step = [&[0.], &inner[1..]].concat();
        (0..=ORDER).rev().fold(self.constant(0.), |rest, n| {
            let mut sum = self.constant(derivative(n));
            add(&mut sum, 1. / (n + 1) as f64, &self.times(&rest, &step));
            sum
        })
    }

    fn power(&self, base: &Series, exponent: f64) -> Series {
        let falling = |n: usize| (0..n).map(|k| exponent - k as f64).product::<f64>();
        self.composed(base, |n| {
            if falling(n) == 0. { 0. } else { falling(n) * base[0].powf(exponent - n as f64) }
        })
    }

    /// `f` is a sum of two exponentials, and a parameter has a value from its first letter.
    fn function(&self, name: &str, order: i32, u: &Series) -> Series {
        let (x, turn) = (u[0], |n: usize| n as f64 * std::f64::consts::FRAC_PI_2);
        let odd = |n: usize| if n % 2 == 1 { x.sinh() } else { x.cosh() };
        let of = |name| self.function(name, 0, u);
        match name {
            "Sin" => self.composed(u, |n| (x + turn(n)).sin()),
            "Cos" => self.composed(u, |n| (x + turn(n)).cos()),
            "Cosh" => self.composed(u, odd),
            "Sinh" => self.composed(u, |n| odd(n + 1)),
            "Tan" => self.times(&of("Sin"), &self.power(&of("Cos"), -1.)),
            "Tanh" => self.times(&of("Sinh"), &self.power(&of("Cosh"), -1.)),
            "Exp" => self.composed(u, |_| x.exp()),
            "Log" => self.composed(u, |n| [x.ln(), 1. / x, -x.powi(-2), 2. * x.powi(-3)][n]),
            "ArcTan" => {
                let q = 1. + x * x;
                self.composed(u, |n| {
                    [x.atan(), 1. / q, -2. * x / q.powi(2), (6. * x * x - 2.) / q.powi(3)][n]
                })
            }
            "f" => self.composed(u, |n| {
                [0.3f64, -0.8].iter().map(|k| k.powi(order + n as i32) * (k * x).exp()).sum()
            }),
            _ => panic!("the judge lacks {name}"),
        }
    }

    pub fn scalar(&self, expr: &Expr) -> Series {
        let table = self.table(expr);
        assert_eq!(table.names, [""; 0], "{expr}");
        table.components[0].clone()
    }

    /// The new slot comes first.
    fn derivative(&self, components: &[Series]) -> Vec<Series> {
        let rank = components.len().ilog(self.dimension) as usize;
        let component = |at: Vec<usize>| {
            let mut sum = self.partial(&components[self.place(&at[1..])], at[0]);
            for (slot, e) in iproduct!(1..=rank, 0..self.dimension) {
                let moved = [&at[1..slot], &[e], &at[slot + 1..]].concat();
                add(
                    &mut sum,
                    -1.,
                    &self.times(
                        &self.connection[self.place(&[e, at[0], at[slot]])],
                        &components[self.place(&moved)],
                    ),
                );
            }
            sum
        };
        self.tuples(rank + 1).into_iter().map(component).collect()
    }

    pub fn raised(&self, table: &Table, slot: usize) -> Table {
        let component = |at: Vec<usize>| {
            let mut sum = self.constant(0.);
            for e in 0..self.dimension {
                let moved = [&at[..slot], &[e], &at[slot + 1..]].concat();
                add(
                    &mut sum,
                    1.,
                    &self.times(
                        &self.inverse[at[slot] * self.dimension + e],
                        &table.components[self.place(&moved)],
                    ),
                );
            }
            sum
        };
        Table {
            names: table.names.clone(),
            components: self.tuples(table.names.len()).into_iter().map(component).collect(),
        }
    }

    /// The product, summed over each name that comes twice. The others come in alphabetical order.
    fn product(&self, a: Table, mut b: Table) -> Table {
        let all = [&a.names[..], &b.names].concat();
        for slot in (0..b.names.len())
            .filter(|&slot| all[..a.names.len() + slot].contains(&all[a.names.len() + slot]))
        {
            b = self.raised(&b, slot);
        }
        let distinct = all.iter().copied().sorted().dedup().collect_vec();
        let names = distinct
            .iter()
            .copied()
            .filter(|&name| all.iter().filter(|&&own| own == name).count() == 1)
            .collect_vec();
        let mut components = vec![self.constant(0.); self.dimension.pow(names.len() as u32)];
        for at in self.tuples(distinct.len()) {
            let place = |names: &[&str]| {
                names.iter().fold(0, |all, name| {
                    all * self.dimension + at[distinct.binary_search(name).unwrap()]
                })
            };
            add(
                &mut components[place(&names)],
                1.,
                &self.times(&a.components[place(&a.names)], &b.components[place(&b.names)]),
            );
        }
        Table { names, components }
    }

    /// With every free index lower, whatever its height in `expr`.
    pub fn table(&self, expr: &Expr) -> Table {
        let of = |series| Table { names: Vec::new(), components: vec![series] };
        let Some((head, args)) = expr.parts() else {
            let text = expr.to_string();
            let (above, below) = text.split_once('/').unwrap_or((&text, "1"));
            let coordinate = COORDINATES[..self.dimension].iter().position(|own| *own == text);
            let mut series = self.constant(match (coordinate, above.parse::<f64>()) {
                (Some(at), _) => POINT[at],
                (_, Ok(number)) => number / below.parse::<f64>().unwrap(),
                _ if text == "E" => std::f64::consts::E,
                _ => f64::from(text.as_bytes()[0]) / 150.,
            });
            coordinate.into_iter().for_each(|at| series[1 + at] = 1.);
            return of(series);
        };
        let names = |args: &[Expr]| {
            args.iter().map(|own| own.as_index().unwrap().symbol().name()).collect_vec()
        };
        let traced =
            |names, components| self.product(of(self.constant(1.)), Table { names, components });
        if let Some((orders, function)) = head.as_derivative() {
            return of(self.function(
                &function.to_string(),
                orders[0] as i32,
                &self.scalar(&args[0]),
            ));
        } else if let Some((_, index)) = head.parts() {
            let inner = self.table(&args[0]);
            return traced(
                [names(&index), inner.names].concat(),
                self.derivative(&inner.components),
            );
        }
        let each = args.iter().map(|arg| self.table(arg));
        match head.to_string().as_str() {
            "Plus" => each
                .reduce(|mut sum, term| {
                    sum.components
                        .iter_mut()
                        .zip(&term.components)
                        .for_each(|(own, theirs)| add(own, 1., theirs));
                    sum
                })
                .unwrap(),
            "Times" => each.reduce(|a, b| self.product(a, b)).unwrap(),
            "Scalar" => self.table(&args[0]),
            "Power" => of(match (self.scalar(&args[0]), self.scalar(&args[1])) {
                (base, exponent) if matches!(args[1], Expr::Number(_)) => {
                    self.power(&base, exponent[0])
                }
                (base, exponent) => {
                    self.function("Exp", 0, &self.times(&exponent, &self.function("Log", 0, &base)))
                }
            }),
            name => match self.tensors.get(name) {
                Some(components) => traced(names(&args), components.clone()),
                None => of(self.function(name, 0, &self.scalar(&args[0]))),
            },
        }
    }
}
