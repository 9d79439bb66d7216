//! Symbols as the kernel names them, with a context, and as the engine does.
//!
//! The engine knows the symbols of ``System` `` and ``Invar` `` by their bare names. Every other
//! symbol keeps its context, so a user's own `Plus` or `RInv` means nothing special.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::token::Unread;
use crate::expr::{Expr, Symbol};

/// The context of the package's placeholders.
pub const PRIVATE: &str = "Invar`Private`";

/// A `Scalar` without xTensor's rules.
pub const INERT_SCALAR: &str = "Invar`Private`Scalar";

const XPERM_CYCLES: &str = "xAct`xPerm`Cycles";

/// The first and last eight bytes and the length, which identify a name of 8 to [`SHORT`] bytes.
type Fingerprint = (u64, u64, usize);

const SHORT: usize = 16;

/// The symbols of one call.
pub struct Names {
    seen: FxHashMap<Box<[u8]>, Symbol>,
    /// Spares most look-ups the table, and its comparison of bytes.
    recent: Box<[(Fingerprint, Symbol); 256]>,
    /// The full name of `Scalar`: xTensor's, or the user's own.
    scalar: String,
    /// The `n` of each real that came as `opaque[n, digits]`. Where no fraction takes its place, it
    /// goes back as `opaque[n]`.
    pub decimals: FxHashMap<Arc<str>, i64>,
}

impl Names {
    pub fn new(scalar: String) -> Self {
        let recent = Box::new([((0, 0, 0), Symbol::LIST); 256]);
        Self { seen: FxHashMap::default(), recent, scalar, decimals: FxHashMap::default() }
    }

    /// The symbol of a name that has been read before.
    #[inline]
    pub fn known(&self, name: &[u8]) -> Option<Symbol> {
        match recent_key(name) {
            Some((slot, key)) if self.recent[slot].0 == key => Some(self.recent[slot].1),
            _ => self.seen.get(name).copied(),
        }
    }

    pub fn read(&mut self, bytes: &[u8]) -> Result<Symbol, Unread> {
        let name = str::from_utf8(bytes).ok().filter(|name| !name.contains('\0'));
        let name = name.filter(|name| !name.is_empty() && !name.ends_with('`'));
        let name = name.ok_or_else(|| Unread::expected("a valid name for a symbol"))?;
        let symbol = match name.rsplit_once('`') {
            _ if name == self.scalar || name == INERT_SCALAR => Symbol::SCALAR,
            _ if name == XPERM_CYCLES => Symbol::CYCLES,
            Some(("System", bare)) => Symbol::new(bare),
            Some(("Invar" | "xAct`Invar", bare)) if is_exported(Symbol::new(bare)) => {
                Symbol::new(bare)
            }
            _ => Symbol::new(name),
        };
        self.seen.insert(bytes.into(), symbol);
        if let Some((slot, key)) = recent_key(bytes) {
            self.recent[slot] = (key, symbol);
        }
        Ok(symbol)
    }

    pub fn scalar_is_xtensors(&self) -> bool {
        self.scalar.starts_with("xAct`")
    }

    /// The name under which the kernel finds `symbol`.
    pub fn full_name(&self, symbol: Symbol) -> String {
        let name = symbol.name();
        // A name that came bare has a context that only the kernel knows.
        let came_bare = || self.seen.contains_key(name.as_bytes()) && !is_structural(symbol);
        if symbol == Symbol::SCALAR {
            self.scalar.clone()
        } else if is_exported(symbol) {
            format!("Invar`{name}")
        } else if name.contains('`') || came_bare() {
            name.into()
        } else {
            format!("System`{name}")
        }
    }

    /// The head of `Cycles[args]`, which is xPerm's if it came in xPerm's shape.
    pub fn cycles_head(&self, args: &[Expr]) -> String {
        let is_list = |expr: &Expr| expr.args_of(Symbol::LIST).is_some();
        let system_shape = matches!(args, [cycles]
            if cycles.args_of(Symbol::LIST).is_some_and(|cycles| cycles.iter().all(is_list)));
        if !system_shape && self.seen.contains_key(XPERM_CYCLES.as_bytes()) {
            XPERM_CYCLES.into()
        } else {
            self.full_name(Symbol::CYCLES)
        }
    }

    /// A message with the contexts of this call's symbols left out.
    pub fn shorten(&self, message: &str) -> String {
        let mut contexts: Vec<_> = (self.seen.values())
            .filter_map(|symbol| symbol.name().rfind('`').map(|end| &symbol.name()[..=end]))
            .collect();
        contexts.sort_unstable_by_key(|&context| (std::cmp::Reverse(context.len()), context));
        contexts.dedup();
        let message = message.replace(PRIVATE, "");
        contexts.iter().fold(message, |message, context| message.replace(context, ""))
    }
}

#[inline]
fn recent_key(name: &[u8]) -> Option<(usize, Fingerprint)> {
    let (first, last) = (name.first_chunk()?, name.last_chunk()?);
    let (first, last) = (u64::from_le_bytes(*first), u64::from_le_bytes(*last));
    let slot = (last ^ last >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56;
    (name.len() <= SHORT).then_some((slot as usize, (first, last, name.len())))
}

fn is_exported(symbol: Symbol) -> bool {
    symbol.is_invariant()
}

fn is_structural(symbol: Symbol) -> bool {
    [Symbol::PLUS, Symbol::TIMES, Symbol::POWER, Symbol::LIST, Symbol::RULE].contains(&symbol)
}
