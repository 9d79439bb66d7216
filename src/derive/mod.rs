//! Derives and verifies the store, a file for each kind of identity. Only `invar store` runs this.

mod audit;
mod bianchi;
mod build;
mod commutation;
mod dimension;
mod generators;
mod sieve;
mod signature;
mod verify;

pub use build::build;
pub use verify::verify;
