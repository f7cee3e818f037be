//! What crosses between Rust and Python: records, errors and the GIL.

use std::panic::{AssertUnwindSafe, catch_unwind};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

pyo3::import_exception!(gfjsp_fast._errors, InputError);
pyo3::import_exception!(gfjsp_fast._errors, ScheduleError);

pub fn input_error(error: impl ToString) -> PyErr {
    InputError::new_err(error.to_string())
}

pub fn schedule_error(error: gfjsp_core::ScheduleError) -> PyErr {
    ScheduleError::new_err(error.0)
}

/// An error that no input should be able to cause.
pub fn fault(cause: impl std::fmt::Display) -> PyErr {
    PyRuntimeError::new_err(format!("a fault in gfjsp-fast itself, please report it: {cause}"))
}

pub fn unpack<T: DeserializeOwned>(bytes: &[u8]) -> PyResult<T> {
    rmp_serde::from_slice(bytes).map_err(input_error)
}

pub fn pack(record: &impl Serialize) -> PyResult<Vec<u8>> {
    rmp_serde::to_vec_named(record).map_err(fault)
}

/// Runs `work` without the GIL, and turns a panic into an ordinary exception.
pub fn detached<T: Send>(py: Python<'_>, work: impl FnOnce() -> PyResult<T> + Send) -> PyResult<T> {
    py.detach(|| {
        catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            Err(fault(text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic")))
        })
    })
}
