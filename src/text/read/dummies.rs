//! New dummies for an assigned value that becomes a factor, so that they meet no other index.

use once_cell::unsync::OnceCell;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{name, script};
use crate::expr::{Expr, Index, Symbol};
use crate::limits::with_stack;
use crate::vocabulary::{Vocabulary, curvature_name, is_wolfram_function, is_wrapper};

/// Makes names such as `a$1`, as xTensor does, which the text does not have.
pub struct DummySupply<'a> {
    text: &'a str,
    unused_number: Option<u128>,
    /// The heads that are declared or defined as functions.
    pub functions: FxHashSet<Symbol>,
    /// The heads that the text declares as tensors, or gives a lower index.
    tensors: OnceCell<FxHashSet<&'a str>>,
}

/// The uses of a name in the slots of one product.
#[derive(Default)]
struct SlotUses {
    count: usize,
    /// Whether one of them is surely no argument of a function.
    is_index: bool,
}

impl<'a> DummySupply<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            unused_number: None,
            functions: FxHashSet::default(),
            tensors: OnceCell::new(),
        }
    }

    pub fn renamed(&mut self, value: &Expr) -> Expr {
        let mut uses = FxHashMap::default();
        count_uses(value, &mut uses);
        uses.retain(|_, uses| uses.count == 2 && uses.is_index);
        self.for_each_argument(value, |name| _ = uses.remove(&name));
        if uses.is_empty() {
            return value.clone();
        }
        rename(value, &self.new_names(uses.into_keys().collect()))
    }

    pub fn may_have_indices(&self, head: Symbol) -> bool {
        has_slots(head) && !self.functions.contains(&head)
    }

    /// Visits the `x` of `V[-x]`, where `V` is a function.
    fn for_each_argument(&self, expr: &Expr, mut visit: impl FnMut(Symbol)) {
        if self.functions.is_empty() {
            return;
        }
        expr.any(&mut |part| {
            let call = slots(part).filter(|(head, _)| self.functions.contains(head));
            call.into_iter()
                .flat_map(|(_, indices)| indices)
                .for_each(|index| visit(index.symbol()));
            false
        });
    }

    /// Whether `body` takes each of its `parameters` for a number, as `x^2` and `Sin[x]` do.
    pub fn is_function(&self, body: &Expr, parameters: &[Index]) -> bool {
        parameters.iter().all(|parameter| {
            let is_parameter =
                |arg: &Expr| arg.as_index().map(Index::symbol) == Some(parameter.symbol());
            let takes_numbers = |head: Symbol| head != Symbol::LIST && !self.may_have_indices(head);
            let mut computes = |part: &Expr| {
                part.as_index().is_none()
                    && part.head().is_some_and(takes_numbers)
                    && part.parts().is_some_and(|(_, args)| args.iter().any(is_parameter))
            };
            is_parameter(body) || body.any(&mut computes)
        })
    }

    /// The dummies of `body`, with those that sums and powers hide.
    ///
    /// The `t` of `V[t] a[t]` is none, unless the text or `is_tensor` shows a head to be a tensor.
    pub fn dummies_of(
        &self,
        body: &Expr,
        is_tensor: &dyn Fn(Symbol, &[Index]) -> bool,
    ) -> FxHashSet<Symbol> {
        let is_tensor = |head: Symbol, indices: &[Index]| {
            is_tensor(head, indices)
                || self.tensors.get_or_init(|| shown_tensors(self.text)).contains(head.name())
        };
        let mut uses = FxHashMap::default();
        count_pairs(body, &is_tensor, &mut uses);
        uses.retain(|_, uses| uses.is_index && uses.count > 0);
        free_names(body).iter().for_each(|name| _ = uses.remove(name));
        self.for_each_argument(body, |name| _ = uses.remove(&name));
        uses.into_keys().collect()
    }

    /// Renames all the dummies of a definition, which an argument could meet.
    pub fn renamed_throughout(
        &mut self,
        body: &Expr,
        parameters: &[Index],
        is_tensor: &dyn Fn(Symbol, &[Index]) -> bool,
    ) -> Expr {
        let mut dummies = self.dummies_of(body, is_tensor);
        parameters.iter().for_each(|parameter| _ = dummies.remove(&parameter.symbol()));
        let names = self.new_names(dummies.into_iter().collect());
        replace_indices(body, &|old| Some(Index::new(*names.get(&old.symbol())?, old.is_lower())))
    }

    /// Makes no name with a number below `unused`, which another text has given.
    pub fn skip_to(&mut self, unused: Option<u128>) {
        self.unused_number = unused.max(Some(self.next_number()));
    }

    pub fn fresh(&mut self) -> Symbol {
        self.fresh_like(Symbol::letter(b'a'))
    }

    pub fn fresh_like(&mut self, stem: Symbol) -> Symbol {
        self.new_names(vec![stem])[&stem]
    }

    fn new_names(&mut self, mut dummies: Vec<Symbol>) -> FxHashMap<Symbol, Symbol> {
        let number = self.next_number();
        let stem = |name: Symbol| {
            let parts = name.name().rsplit_once('$').filter(|(_, n)| n.parse::<u64>().is_ok());
            parts.map_or(name.name(), |(stem, _)| stem)
        };
        dummies.sort();
        self.unused_number = Some(number + dummies.len() as u128);
        let names = dummies.into_iter().zip(number..);
        names.map(|(name, n)| (name, Symbol::new(&format!("{}${n}", stem(name))))).collect()
    }

    pub fn next_number(&self) -> u128 {
        self.unused_number.unwrap_or_else(|| {
            let numbers = self.text.split('$').skip(1).filter_map(|rest| {
                rest[..rest.bytes().take_while(u8::is_ascii_digit).count()].parse::<u64>().ok()
            });
            numbers.max().map_or(1, |largest| u128::from(largest) + 1)
        })
    }
}

fn has_slots(head: Symbol) -> bool {
    !head.is_structural()
        && !is_wolfram_function(head)
        && !is_wrapper(head)
        && !script::takes_no_indices(head)
}

/// The head and the slots of a call whose arguments may be indices.
fn slots(expr: &Expr) -> Option<(Symbol, Vec<Index>)> {
    let (head, args) = expr.parts()?;
    let head = head.as_symbol().filter(|&head| has_slots(head))?;
    Some((head, args.iter().filter_map(Expr::as_index).collect()))
}

/// A sum hides its own dummies, and shows the names that are free in all its terms.
fn count_uses(expr: &Expr, uses: &mut FxHashMap<Symbol, SlotUses>) {
    let mut add = |name, count, is_index| {
        let uses = uses.entry(name).or_default();
        (uses.count, uses.is_index) = (uses.count + count, uses.is_index || is_index);
    };
    if let Some((head, indices)) = slots(expr) {
        let is_curvature = Vocabulary::is_papers(head) || curvature_name(head).is_some();
        for index in indices {
            add(index.symbol(), 1, is_curvature || index.is_lower());
        }
        return;
    }
    let Expr::Call(call) = expr else { return };
    match (&call.head, &call.args[..]) {
        (Expr::Symbol(Symbol::PLUS), terms) => {
            free_in_all(terms).into_iter().for_each(|(name, uses)| add(name, 1, uses.is_index));
        }
        (Expr::Symbol(Symbol::TIMES), parts) | (Expr::Indexed(_), parts @ [_]) => {
            with_stack(|| parts.iter().chain([&call.head]).for_each(|part| count_uses(part, uses)))
        }
        _ => {}
    }
}

/// Counts the places where two parts of `expr` may contract a name. Returns the names in its slots.
fn count_pairs(
    expr: &Expr,
    is_tensor: &dyn Fn(Symbol, &[Index]) -> bool,
    uses: &mut FxHashMap<Symbol, SlotUses>,
) -> FxHashSet<Symbol> {
    let mut names = FxHashSet::default();
    let Some((head, args)) = expr.parts() else { return names };
    if let Some((head, indices)) = slots(expr) {
        let is_curvature = Vocabulary::is_papers(head) || curvature_name(head).is_some();
        let is_tensor = is_curvature || !indices.is_empty() && is_tensor(head, &indices);
        for index in indices {
            let uses = uses.entry(index.symbol()).or_default();
            uses.is_index |= is_tensor || index.is_lower();
            uses.count += usize::from(!names.insert(index.symbol()));
        }
    }
    let is_sum = matches!(expr.head(), Some(Symbol::PLUS | Symbol::LIST | Symbol::EQUAL));
    let is_power = expr.head() == Some(Symbol::POWER);
    for part in args.iter().chain([&*head]) {
        for name in with_stack(|| count_pairs(part, is_tensor, uses)) {
            let is_pair = !names.insert(name) && !is_sum || is_power;
            uses.entry(name).or_default().count += usize::from(is_pair);
        }
    }
    names
}

/// The `T` of each `DefTensor[T[`, and of each `T[a,-b]`.
fn shown_tensors(text: &str) -> FxHashSet<&str> {
    let pieces = || text.split('[');
    let shown = pieces().zip(pieces().skip(1)).filter_map(|(before, after)| {
        let head = before.rsplit(|c: char| !c.is_alphanumeric() && c != '$').next()?;
        let first = after.trim_start_matches([' ', '{']);
        let mut slots = after.split(']').next()?.split(',').map(str::trim);
        match head {
            "DefTensor" => Some(&first[..name::length(first)]),
            _ => slots
                .any(|slot| slot.strip_prefix('-').is_some_and(|i| name::length(i) == i.len()))
                .then_some(head),
        }
    });
    shown.collect()
}

/// The names that stand in just one slot of each term.
pub fn free_names(expr: &Expr) -> Vec<Symbol> {
    free_in_all(std::slice::from_ref(expr)).into_keys().collect()
}

/// `expr` with other indices in some of its slots. A name elsewhere is a constant, and stays.
pub fn replace_indices(expr: &Expr, new: &dyn Fn(Index) -> Option<Index>) -> Expr {
    let Some((head, args)) = expr.parts() else { return expr.clone() };
    let has_slots = slots(expr).is_some() || head.as_symbol() == Some(Symbol::LIST);
    let replaced = |arg: &Expr| match arg.as_index().filter(|_| has_slots).and_then(new) {
        Some(index) => index.into(),
        None => replace_indices(arg, new),
    };
    with_stack(|| {
        Expr::call_at(
            replace_indices(&head, new),
            args.iter().map(replaced).collect(),
            expr.offset(),
        )
    })
}

fn free_in_all(terms: &[Expr]) -> FxHashMap<Symbol, SlotUses> {
    let mut common: Option<FxHashMap<Symbol, SlotUses>> = None;
    for term in terms {
        let mut uses = FxHashMap::default();
        with_stack(|| count_uses(term, &mut uses));
        uses.retain(|name, uses| {
            uses.count == 1 && common.as_ref().is_none_or(|common| common.contains_key(name))
        });
        if common.insert(uses).is_empty() {
            break;
        }
    }
    common.unwrap_or_default()
}

/// Renames just the uses that [`count_uses`] counts. Elsewhere a name may be a constant.
fn rename(expr: &Expr, names: &FxHashMap<Symbol, Symbol>) -> Expr {
    let Some((head, args)) = expr.parts().filter(|_| !names.is_empty()) else {
        return expr.clone();
    };
    let each = |names| with_stack(|| args.iter().map(|arg| rename(arg, names)).collect());
    let new_slot = |arg: &Expr| {
        let index = arg.as_index()?;
        Some(Index::new(*names.get(&index.symbol())?, index.is_lower()).into())
    };
    let args = match (&*head, &args[..]) {
        (Expr::Symbol(Symbol::PLUS), terms) => {
            let (free, mut names) = (free_in_all(terms), names.clone());
            names.retain(|name, _| free.contains_key(name));
            with_stack(|| terms.iter().map(|term| rename(term, &names)).collect())
        }
        (Expr::Symbol(Symbol::TIMES), _) | (Expr::Indexed(_), [_]) => each(names),
        _ if slots(expr).is_some() => {
            args.iter().map(|arg| new_slot(arg).unwrap_or_else(|| arg.clone())).collect()
        }
        _ => return expr.clone(),
    };
    Expr::call_at(rename(&head, names), args, expr.offset())
}
