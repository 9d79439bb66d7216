//! How a message names an option: as a flag, a Wolfram rule or a keyword, whichever its reader types.

use std::fmt::Debug;

/// One way in to the engine.
pub trait Spelling: Debug + Sync + std::panic::RefUnwindSafe {
    /// The option that the command calls `--flag value`, as it is typed here. The `value` may be
    /// empty. `None` if there is no such option here.
    fn option(&self, flag: &str, value: &str) -> Option<String>;
}

/// The command's spelling.
#[derive(Debug)]
pub struct Flags;

impl Spelling for Flags {
    fn option(&self, flag: &str, value: &str) -> Option<String> {
        let gap = if value.is_empty() { "" } else { " " };
        Some(format!("`--{flag}{gap}{value}`"))
    }
}

/// The spelling of one call. It changes no result, so comparisons ignore it.
#[derive(Clone, Copy, Debug)]
pub struct Speller(pub &'static dyn Spelling);

impl Speller {
    /// For an option that every way in has.
    pub fn option(self, flag: &str, value: &str) -> String {
        self.0.option(flag, value).or_else(|| Flags.option(flag, value)).unwrap_or_default()
    }
}

impl Default for Speller {
    fn default() -> Self {
        Self(&Flags)
    }
}

impl PartialEq for Speller {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}
