//! The components of an expression, found as it stands: each sum, product and derivative is one
//! array. Labels, variations and the like are first [spelled out](spelled) by `tensor/`.

mod answer;
mod fields;
mod network;
mod spelled;
mod symmetry;

use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use self::network::{Contractions, Valued};
use super::array::{Array, Component};
use super::quoted;
use super::ring::{Quantity, Ring, past_limit, undefined};
use super::scene::{Scene, definite};
use super::spacetime::{Curvature, Spacetime};
use super::values::is_number;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, HeadClass, Index, Symbol};
use crate::limits::with_stack;
use crate::notice::Notice;
use crate::settings::Settings;
use crate::tensor::named_definition;
use crate::vocabulary::{Role, Vocabulary};

/// Epsilon has the factorial of this many components.
const EPSILON_DIMENSION: usize = 9;

pub struct Evaluator<'a, 'r> {
    ring: &'a mut Ring<'r>,
    scene: &'a mut Scene,
    settings: &'a Settings,
    /// That of the expression at hand. The definition of a named invariant has its own.
    vocabulary: Rc<Vocabulary>,
    /// The indices that are lower somewhere in the input.
    lower_indices: Vec<Symbol>,
    spacetime: Spacetime,
    /// The tensors of the metric, with the signs of this call.
    tensors: FxHashMap<Role, Rc<Array>>,
    /// By the place of each among the scene's. `None` while it is being found.
    fields: FxHashMap<usize, Option<Rc<Array>>>,
    /// The scalars that were found: invariants, and `Scalar[...]`.
    scalars: FxHashMap<Expr, Quantity>,
    contractions: Contractions,
    /// Whether the expression at hand has been spelled out, so that no operator should be left.
    is_spelled: bool,
    /// Whether it stands under a derivative.
    is_differentiated: bool,
}

fn index_error(message: String) -> Error {
    Error::new(ErrorKind::Index, message)
}

fn cannot_evaluate(expr: &Expr) -> Error {
    undefined(format!("`{}` cannot be evaluated on a metric", quoted(expr)))
}

fn indices(args: &[Expr]) -> Option<Vec<Index>> {
    args.iter().map(Expr::as_index).collect()
}

impl<'a, 'r> Evaluator<'a, 'r> {
    pub fn new(
        ring: &'a mut Ring<'r>,
        scene: &'a mut Scene,
        settings: &'a Settings,
        input: &Expr,
    ) -> Result<Self> {
        let mut lower_indices = Vec::new();
        input.map_indices(&mut |index| {
            lower_indices.extend(index.is_lower().then_some(index.symbol()));
            index
        });
        let (spacetime, vocabulary) =
            (scene.spacetime(ring)?, Rc::new(settings.vocabulary.clone()));
        let (tensors, fields, scalars, contractions) = Default::default();
        let (is_spelled, is_differentiated) = (false, false);
        Ok(Self {
            ring,
            scene,
            settings,
            vocabulary,
            lower_indices,
            spacetime,
            tensors,
            fields,
            scalars,
            contractions,
            is_spelled,
            is_differentiated,
        })
    }

    fn value(&mut self, expr: &Expr) -> Result<Valued> {
        if let Some(known) = is_shared(expr).then(|| self.scalars.get(expr)).flatten() {
            return self.of_scalar(known.clone());
        }
        let value =
            with_stack(|| self.value_anew(expr)).map_err(|error| error.or_at(expr.offset()))?;
        if is_shared(expr) && !self.ring.is_crowded() {
            self.scalars.insert(expr.clone(), self.ring.sum(value.array.at(&[]))?);
        }
        Ok(value)
    }

    fn scalar(&mut self, expr: &Expr) -> Result<Quantity> {
        let value = self.value(expr)?;
        if let Some(free) = value.free.first() {
            let message = format!(
                "`{}` must be a scalar, but has the free index `{}`",
                quoted(expr),
                free.symbol
            );
            return Err(index_error(message).at(expr.offset()));
        }
        self.ring.sum(value.array.at(&[]))
    }

    fn value_anew(&mut self, expr: &Expr) -> Result<Valued> {
        let Some((head, args)) = expr.parts() else {
            let name = expr
                .as_symbol()
                .map_or(expr.clone(), |name| self.scene.spellings.resolved(name).into());
            self.doubt_constant(&name);
            return self.of_function(&name);
        };
        let name = head.as_symbol();
        if name
            .or(head.head())
            .is_some_and(|own| own.is_label() || own.class() == Some(HeadClass::Operator))
        {
            return self.spelled_out(expr);
        }
        match (name, &args[..]) {
            (Some(Symbol::PLUS), terms) => {
                let values = terms.iter().map(|term| self.value(term)).try_collect()?;
                self.sum(values)
            }
            (Some(Symbol::TIMES), factors) => {
                let values = factors.iter().map(|factor| self.value(factor)).try_collect()?;
                self.product(values)
            }
            (Some(Symbol::POWER), [base, two]) if two.as_integer() == Some(2) => {
                let base = self.value(base)?.hiding_dummies();
                Ok(self.product(vec![base.clone(), base])?.hiding_dummies())
            }
            (Some(name), _) if name.is_named_invariant() && self.vocabulary.owns_plain_labels => {
                match named_definition(name, &args, self.spacetime.dimension() == 4)? {
                    Some((definition, vocabulary)) => self.in_vocabulary(&definition, vocabulary),
                    None => self.spelled_out(expr),
                }
            }
            (None, [operand]) if head.as_derivative().is_none() && !self.is_christoffel(&head) => {
                self.operator(expr, &head, operand)
            }
            _ => match self.tensor(expr, &head, &args)? {
                Some(tensor) => Ok(tensor),
                None => self.function(expr, &head, &args),
            },
        }
    }

    fn in_vocabulary(&mut self, scalar: &Expr, vocabulary: Vocabulary) -> Result<Valued> {
        let outer = std::mem::replace(&mut self.vocabulary, Rc::new(vocabulary));
        let value = self.scalar(scalar).map_err(Error::unplaced);
        self.vocabulary = outer;
        self.of_scalar(value?)
    }

    /// For an expression with no tensor in it.
    fn of_function(&mut self, expr: &Expr) -> Result<Valued> {
        let expr = self.scene.names.applied(expr, self.ring.effort.monitor)?;
        let value = self.ring.read(&expr)?;
        self.of_scalar(value)
    }

    fn function(&mut self, expr: &Expr, head: &Expr, args: &[Expr]) -> Result<Valued> {
        let head = head.replace_names(&mut |name| Some(self.scene.spellings.resolved(name).into()));
        let name =
            head.as_derivative().map_or(head.as_symbol(), |(_, function)| function.as_symbol());
        match name {
            Some(Symbol::LIST) => {
                return Err(undefined("a list cannot be part of a product, a sum or a function"));
            }
            Some(name) if self.is_operator(name, args) => return self.spelled_out(expr),
            None => return self.spelled_out(expr),
            _ => {}
        }
        let values: Vec<_> = args.iter().map(|arg| self.scalar(arg)).try_collect()?;
        if name.is_some_and(|name| self.scene.names.defines_function(name)) {
            let args = values.iter().map(|value| self.ring.write(value)).try_collect()?;
            return self.of_function(&Expr::call(head, args));
        }
        let value = self.ring.apply(expr, &head, &values)?;
        self.of_scalar(value)
    }

    /// The value of the operand of a derivative.
    fn differentiated(&mut self, operand: &Expr) -> Result<Valued> {
        let outer = std::mem::replace(&mut self.is_differentiated, true);
        let value = self.value(operand);
        self.is_differentiated = outer;
        value
    }

    /// A symbol under a derivative that neither the metric nor a value has may be meant as a field.
    fn doubt_constant(&mut self, expr: &Expr) {
        let is_known =
            |name| self.scene.spellings.contains(name) || self.vocabulary.constants.contains(&name);
        if self.is_differentiated
            && !is_number(expr)
            && expr.as_symbol().is_some_and(|name| !is_known(name))
            && !self.spacetime.coordinates.contains(expr)
        {
            self.scene.notices.add(Notice::SymbolsTakenAsConstant, Some(expr));
        }
    }

    /// `g[-t,-t]` is a trace, though it looks like a component.
    fn doubt_component(&mut self, tensor: &Expr, slots: &[Index]) {
        let is_coordinate = |own: &Index| {
            self.spacetime.coordinates.contains(&self.scene.spellings.resolved(own.symbol()).into())
        };
        let is_usual_index =
            |own: &Index| own.symbol().short_name().len() == 1 && own.symbol().short_name() != "t";
        let is_unusual = !slots.iter().all_unique() || !slots.iter().all(is_usual_index);
        if slots.iter().all(is_coordinate) && is_unusual && !self.is_spelled {
            let words =
                format!("the indices of `{tensor}` take every value, and name no component");
            self.scene.notices.say(Notice::Ambiguous, &words);
        }
    }

    /// `CD[-a][x]` and `PD[-a][x]`.
    fn operator(&mut self, expr: &Expr, head: &Expr, operand: &Expr) -> Result<Valued> {
        let index =
            head.parts().and_then(|(_, args)| indices(&args)?.into_iter().exactly_one().ok());
        match (
            head.head(),
            index.filter(|own| !self.vocabulary.other_indices.contains(&own.symbol())),
        ) {
            (Some(name), Some(index))
                if self.vocabulary.role(name, 1) == Some(Role::Derivative) =>
            {
                let operand = self.differentiated(operand)?;
                let array = self.spacetime.derivative(self.ring, &operand.array)?;
                self.under_derivative(array, index, operand)
            }
            (Some(name), Some(index)) if name.is(Symbol::PD) => {
                let operand = self.differentiated(operand)?;
                let written = self.as_written(&operand)?;
                let array = self.spacetime.partial(self.ring, &written)?;
                self.under_derivative(array, index, operand)
            }
            _ => self.spelled_out(expr),
        }
    }

    /// `Christoffel`, `ChristoffelCD`, `Christoffel[CD]` or `Gamma`.
    fn is_christoffel(&self, head: &Expr) -> bool {
        let mut derivatives = self.vocabulary.heads.iter().filter(|own| own.1 == Role::Derivative);
        let (name, owner) = match head.parts() {
            Some((name, owner)) => {
                (name.as_symbol(), owner.iter().exactly_one().ok().and_then(Expr::as_symbol))
            }
            None => (head.as_symbol(), None),
        };
        match (name.map_or("", Symbol::short_name), owner) {
            ("Gamma" | "Γ" | "Christoffel", None) => head.as_symbol().is_some(),
            ("Christoffel", Some(owner)) => derivatives.any(|own| own.0 == owner),
            (name, _) => {
                derivatives.any(|own| name.strip_prefix("Christoffel") == Some(own.0.short_name()))
            }
        }
    }

    /// `None` if `expr` is a function.
    fn tensor(&mut self, expr: &Expr, head: &Expr, args: &[Expr]) -> Result<Option<Valued>> {
        let slots = args.iter().skip_while(|arg| arg.labels().is_some()).cloned().collect_vec();
        let Some(slots) = indices(&slots) else {
            let is_ours =
                head.as_symbol().is_some_and(|own| self.vocabulary.role(own, args.len()).is_some());
            return if is_ours { Err(cannot_evaluate(expr)) } else { Ok(None) };
        };
        if self.is_known_function(expr, &slots) {
            return Ok(None);
        }
        if slots.iter().any(|own| self.vocabulary.other_indices.contains(&own.symbol())) {
            return Err(cannot_evaluate(expr));
        }
        let roles = head.as_symbol().map_or(Vec::new(), |own| self.vocabulary.roles(own).collect());
        let dimension = self.spacetime.dimension();
        let rank = |role: &Role| {
            if *role == Role::Epsilon { dimension } else { role.rank() }
        };
        let role = roles.iter().find(|&role| rank(role) == args.len() && *role != Role::Derivative);
        let array = match role {
            Some(Role::Metric) => {
                self.spacetime.joining([0, 1].map(|at| !slots[at].is_lower())).clone()
            }
            Some(&role) => self.of_role(role)?,
            None => match self.field(expr)? {
                Some(array) => array,
                None if slots.len() == 3 && args.len() == 3 && self.is_christoffel(head) => {
                    self.spacetime.get(self.ring, Curvature::Christoffel)?
                }
                None if !self.is_tensor(expr, &slots) => return Ok(None),
                None if roles.is_empty() => return self.without_value(expr).map(Some),
                None => {
                    let ranks = roles.iter().map(rank).join(" or ");
                    return Err(index_error(format!(
                        "`{head}` takes {ranks} indices, not {}",
                        args.len()
                    )));
                }
            },
        };
        self.doubt_component(expr, &slots);
        self.labelled(array, &slots).map(Some)
    }

    fn of_role(&mut self, role: Role) -> Result<Rc<Array>> {
        if let Some(known) = self.tensors.get(&role) {
            return Ok(known.clone());
        }
        let of_riemann = definite(&self.settings.riemann_sign, "Riemann")?;
        let of_ricci = of_riemann * definite(&self.settings.ricci_sign, "Ricci")?;
        let mut signed = |which, sign: i64| {
            let array = self.spacetime.get(self.ring, which)?;
            if sign > 0 {
                Ok(array)
            } else {
                array.mapped(self.ring, "signs", |_, own| Ok(own.negated()))
            }
        };
        let array = match role {
            Role::Riemann => signed(Curvature::Riemann, of_riemann)?,
            Role::Weyl => signed(Curvature::Weyl, of_riemann)?,
            Role::Ricci => signed(Curvature::Ricci, of_ricci)?,
            Role::RicciScalar => signed(Curvature::Scalar, of_ricci)?,
            Role::TraceFreeRicci => signed(Curvature::TraceFreeRicci, of_ricci)?,
            Role::Einstein => signed(Curvature::Einstein, of_ricci)?,
            Role::Schouten => signed(Curvature::Schouten, of_ricci)?,
            Role::Kretschmann => {
                let riemann = self.of_role(Role::Riemann)?;
                let slots = [b'a', b'b', b'c', b'd'].map(Symbol::letter);
                let factors = [true, false].map(|is_lower| {
                    self.labelled(riemann.clone(), &slots.map(|own| Index::new(own, is_lower)))
                });
                self.product(factors.into_iter().try_collect()?)?.array
            }
            Role::Epsilon => self.epsilon()?,
            Role::Metric | Role::Derivative => unreachable!("the caller takes these"),
        };
        self.tensors.insert(role, array.clone());
        Ok(array)
    }

    /// That of the determinant.
    fn sign(&mut self) -> Result<i64> {
        let sign = self.scene.sign(self.ring, &self.spacetime.determinant)?;
        if sign.is_none() {
            self.scene.notices.say(
                Notice::Assumed,
                "the determinant of the metric is taken as negative; give its sign",
            );
        }
        Ok(sign.unwrap_or(-1))
    }

    /// With lower indices in the order of the coordinates, it is +√|g|.
    fn epsilon(&mut self) -> Result<Rc<Array>> {
        let dimension = self.spacetime.dimension();
        if dimension > EPSILON_DIMENSION {
            return Err(past_limit(format!("{EPSILON_DIMENSION} dimensions for epsilon")));
        }
        self.scene.rely_on_order();
        let sign = self.sign()?.into();
        let [outside, root] = self.ring.square_root(&self.spacetime.determinant.scaled(&sign))?;
        let mut volume = self.ring.product(&outside, &root)?;
        // At a point, what is positive by custom may be seen not to be.
        if !self.scene.point.is_generic()
            && let Ok(there) = self.scene.point.value(self.ring, &outside)
            && !there.is_zero()
            && self.ring.is_negative(&there, true)? == Some(true)
        {
            volume = volume.negated();
        }
        let entry = |order: Vec<usize>| {
            let is_odd = order.iter().array_combinations().filter(|[a, b]| a > b).count() % 2 == 1;
            (Component::new(order), if is_odd { volume.negated() } else { volume.clone() })
        };
        Array::new(
            self.ring,
            vec![true; dimension],
            (0..dimension).permutations(dimension).map(entry).collect(),
        )
    }
}

/// Whether `expr` is a scalar that is likely to come again, and means the same wherever it does.
fn is_shared(expr: &Expr) -> bool {
    expr.head().is_some_and(|head| head.is_invariant() || head == Symbol::SCALAR)
}
