//! The extension module `gfjsp_fast._core`.
//!
//! Records cross the boundary as `MessagePack`, so neither side walks the other's objects.
#![allow(clippy::needless_pass_by_value)] // PyO3 hands arguments over by value.

mod boundary;
mod environment;
mod evaluator;
mod shop;
mod simulate;

#[pyo3::pymodule]
mod _core {
    #[pymodule_export]
    use crate::{
        environment::Episode,
        evaluator::{Evaluator, operators::Operators},
        shop::Shop,
        simulate::simulate,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const MAX_OPERATIONS: usize = gfjsp_core::shop::MAX_OPERATIONS;
    #[pymodule_export]
    const MAX_MACHINES: usize = gfjsp_core::shop::MAX_MACHINES;
}
