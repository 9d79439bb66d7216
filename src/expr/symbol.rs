//! Interned names, so that a symbol is four bytes and compares in one instruction.

use std::cmp::Ordering;
use std::fmt;

use dashmap::DashMap;
use once_cell::sync::Lazy;
use rustc_hash::FxBuildHasher;

use super::heads;

/// A name. Symbols sort by their text, so no result depends on the order of interning.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol(u32);

/// One-character ASCII names are their own code, and need no table.
const ASCII: u32 = 128;
/// The heads of the table come next, then the usual names of the geometry.
const FIRST_USUAL: u32 = ASCII + heads::NAMES.len() as u32;
const USUAL: [&str; 4] = ["RiemannCD", "RicciCD", "RicciScalarCD", "CD"];
const FIRST_INTERNED: u32 = FIRST_USUAL + USUAL.len() as u32;

const CODES: [u8; ASCII as usize] = {
    let mut characters = [0; ASCII as usize];
    let mut code = 0;
    while code < characters.len() {
        characters[code] = code as u8;
        code += 1;
    }
    characters
};

const CHARACTERS: &str = match str::from_utf8(&CODES) {
    Ok(characters) => characters,
    Err(_) => panic!("ASCII is UTF-8"),
};

/// Sorting and printing read names by the million, so that takes no lock.
static NAMES: boxcar::Vec<&str> = boxcar::Vec::new();
static INTERNED: Lazy<DashMap<&str, Symbol, FxBuildHasher>> = Lazy::new(DashMap::default);

impl Symbol {
    pub const RIEMANN_CD: Self = Self(FIRST_USUAL);
    pub const RICCI_CD: Self = Self(FIRST_USUAL + 1);
    pub const RICCI_SCALAR_CD: Self = Self(FIRST_USUAL + 2);
    pub const CD: Self = Self(FIRST_USUAL + 3);

    /// The imaginary unit.
    pub const I: Self = Self::letter(b'I');

    /// The symbol whose name is one ASCII character.
    pub const fn letter(character: u8) -> Self {
        assert!(character.is_ascii());
        Self(character as u32)
    }

    pub(super) const fn of_row(row: u32) -> Self {
        Self(ASCII + row)
    }

    /// Its place in the table of built-in heads.
    #[inline]
    pub(super) fn row(self) -> Option<usize> {
        (ASCII..FIRST_USUAL).contains(&self.0).then(|| (self.0 - ASCII) as usize)
    }

    pub fn new(name: &str) -> Self {
        if let [character] = name.as_bytes() {
            return Self::letter(*character);
        }
        let usual = USUAL.iter().position(|usual| *usual == name);
        let known = usual.map(|at| Self(FIRST_USUAL + at as u32)).or_else(|| heads::named(name));
        let known = known.or_else(|| INTERNED.get(name).map(|known| *known));
        known.unwrap_or_else(|| {
            let name = &*String::leak(name.into());
            *INTERNED.entry(name).or_insert_with(|| Self(FIRST_INTERNED + NAMES.push(name) as u32))
        })
    }

    pub fn name(self) -> &'static str {
        let id = self.0 as usize;
        match self.0 {
            ..ASCII => &CHARACTERS[id..id + 1],
            ASCII..FIRST_USUAL => heads::NAMES[id - ASCII as usize],
            FIRST_USUAL..FIRST_INTERNED => USUAL[id - FIRST_USUAL as usize],
            _ => NAMES[id - FIRST_INTERNED as usize],
        }
    }

    /// The name, if it is one ASCII letter.
    #[inline]
    pub fn as_letter(self) -> Option<char> {
        u8::try_from(self.0).ok().filter(u8::is_ascii_alphabetic).map(char::from)
    }

    /// The name without its context.
    pub fn short_name(self) -> &'static str {
        self.name().rsplit('`').next().unwrap_or_default()
    }

    pub fn without_context(self) -> Self {
        Self::new(self.short_name())
    }

    /// The name without Wolfram's own context. A user's symbol keeps its context.
    pub fn system_name(self) -> &'static str {
        self.name().trim_start_matches("System`")
    }

    /// A small number that no other symbol has. It differs from run to run.
    pub fn id(self) -> u32 {
        self.0
    }
}

impl Ord for Symbol {
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other { Ordering::Equal } else { self.name().cmp(other.name()) }
    }
}

impl PartialOrd for Symbol {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// An abstract index: `a` is upper and `-a` is lower.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Index(u32);

impl Index {
    pub const fn new(symbol: Symbol, lower: bool) -> Self {
        Self(symbol.0 << 1 | lower as u32)
    }

    pub fn symbol(self) -> Symbol {
        Symbol(self.0 >> 1)
    }

    pub fn is_lower(self) -> bool {
        self.0 & 1 == 1
    }
}

impl Ord for Index {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.symbol(), self.is_lower()).cmp(&(other.symbol(), other.is_lower()))
    }
}

impl PartialOrd for Index {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
