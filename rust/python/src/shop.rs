//! A compiled shop: checking, bounding and solving.

use gfjsp_core::{Decoder, Objectives, Schedule, Timing, check, lower_bounds};
use gfjsp_search::{Progress, Request, SolveError, charge_for_change, quick_plan};
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;

use crate::boundary::{detached, fault, input_error, pack, schedule_error, unpack};

#[pyclass(frozen, module = "gfjsp_fast._core")]
pub struct Shop(pub gfjsp_core::Shop);

#[pymethods]
impl Shop {
    #[new]
    fn new(py: Python<'_>, instance: &[u8]) -> PyResult<Self> {
        detached(py, || gfjsp_core::Shop::new(unpack(instance)?).map(Self).map_err(input_error))
    }

    #[getter]
    fn tick(&self) -> f64 {
        self.0.clock.time(1)
    }

    #[getter]
    fn horizon(&self) -> f64 {
        self.0.clock.time(self.0.horizon)
    }

    #[getter]
    fn has_intervals(&self) -> bool {
        self.0.features.intervals
    }

    #[getter]
    fn operation_count(&self) -> usize {
        self.0.operations.len()
    }

    fn lower_bounds(&self, py: Python<'_>) -> PyResult<Vec<f64>> {
        detached(py, || Ok(lower_bounds(&self.0).0.into()))
    }

    fn quick_values(&self, py: Python<'_>) -> PyResult<Vec<f64>> {
        detached(py, || {
            Ok(Decoder::new(&self.0, Objectives::ALL, Timing::Earliest)
                .evaluate(&quick_plan(&self.0))
                .0
                .into())
        })
    }

    fn resumed(
        &self,
        py: Python<'_>,
        resumption: &[u8],
        goal: &[u8],
        change_weight: f64,
    ) -> PyResult<Self> {
        detached(py, || {
            let mut shop = self.0.resumed(&unpack(resumption)?).map_err(input_error)?;
            charge_for_change(&mut shop, &unpack(goal)?, change_weight);
            Ok(Self(shop))
        })
    }

    fn check(&self, py: Python<'_>, schedule: &[u8]) -> PyResult<Vec<u8>> {
        detached(py, || {
            let mut schedule: Schedule = unpack(schedule)?;
            check(&self.0, &mut schedule).map_err(schedule_error)?;
            pack(&schedule)
        })
    }

    fn solve(
        &self,
        py: Python<'_>,
        request: &[u8],
        on_progress: Option<Py<PyAny>>,
    ) -> PyResult<Vec<u8>> {
        detached(py, || {
            let request: Request = unpack(request)?;
            let mut raised = None;
            let outcome = gfjsp_search::solve(&self.0, &request, |progress| {
                raised = Python::attach(|py| show(py, on_progress.as_ref(), progress)).err();
                raised.is_none()
            });
            if let Some(error) = raised.filter(|error| {
                !Python::attach(|py| error.is_instance_of::<PyKeyboardInterrupt>(py))
            }) {
                return Err(error);
            }
            pack(&outcome.map_err(|error| match error {
                SolveError::Start(error) => {
                    input_error(format!("the start schedule is not valid for this shop: {error}"))
                }
                SolveError::Unsound(error) => fault(error),
            })?)
        })
    }
}

fn show(py: Python<'_>, on_progress: Option<&Py<PyAny>>, progress: Progress) -> PyResult<()> {
    py.check_signals()?;
    if let Some(callback) = on_progress.filter(|_| !progress.values.is_empty()) {
        callback.call1(py, (progress.seconds, progress.iteration, progress.values))?;
    }
    Ok(())
}
