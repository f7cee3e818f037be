//! An episode of the learning environment, stepped from Python.

use gfjsp_core::check;
use gfjsp_search::learned::{self, FEATURES, Network};
use numpy::{PyArray1, PyArray2, PyArrayMethods};
use pyo3::prelude::*;

use crate::boundary::{detached, fault, input_error, pack, unpack};
use crate::shop::Shop;

type Borrowing<'a> = learned::Episode<'a>;

self_cell::self_cell!(
    /// An episode together with the shop that it borrows.
    struct Owning {
        owner: Py<Shop>,
        #[covariant]
        dependent: Borrowing,
    }
);

/// Candidates lie in a table with `width` rows for each job, one for each option number.
#[pyclass(module = "gfjsp_fast._core")]
pub struct Episode(Owning);

#[pymethods]
impl Episode {
    #[classattr]
    const FEATURES: [&str; FEATURES.len()] = FEATURES;

    #[new]
    fn new(py: Python<'_>, shop: Py<Shop>, goal: &[u8]) -> PyResult<Self> {
        let goal = unpack(goal)?;
        detached(py, || Ok(Self(Owning::new(shop, |shop| Borrowing::new(&shop.get().0, &goal)))))
    }

    #[getter]
    fn is_over(&self) -> bool {
        self.0.borrow_dependent().is_over()
    }

    #[getter]
    fn cost(&self) -> f64 {
        self.0.borrow_dependent().cost()
    }

    #[getter]
    fn cost_unit(&self) -> f64 {
        self.0.borrow_dependent().cost_unit()
    }

    fn forecast(&self, py: Python<'_>) -> PyResult<f64> {
        detached(py, || Ok(self.0.borrow_dependent().forecast()))
    }

    /// A row is 1 and the candidate's features, or zeros where there is no candidate.
    fn observe<'py>(
        &self,
        py: Python<'py>,
        jobs: usize,
        width: usize,
    ) -> PyResult<Bound<'py, PyArray2<f32>>> {
        const COLUMNS: usize = 1 + FEATURES.len();
        let episode = self.0.borrow_dependent();
        let table = detached(py, || {
            let mut table = vec![[0.0; COLUMNS]; jobs * width];
            episode.observe(|job, choice, features| {
                let [ready, rest @ ..] = &mut table[job * width + choice];
                (*ready, *rest) = (1.0, *features);
            });
            Ok(table.into_flattened())
        })?;
        PyArray1::from_vec(py, table).reshape([jobs * width, COLUMNS])
    }

    fn step(&mut self, py: Python<'_>, job: usize, choice: usize) -> PyResult<f64> {
        self.change(py, |episode| episode.step(job, choice))?.map_err(input_error)
    }

    fn scores(&self, py: Python<'_>, layers: &[u8]) -> PyResult<Vec<f32>> {
        detached(py, || Ok(self.0.borrow_dependent().scores(&unpack(layers)?)))
    }

    fn follow(&mut self, py: Python<'_>, layers: &[u8]) -> PyResult<()> {
        let network: Network = unpack(layers)?;
        self.change(py, |episode| episode.follow(&network, || false))
    }

    fn schedule(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        let (shop, episode) = (&self.0.borrow_owner().get().0, self.0.borrow_dependent());
        if !episode.is_over() {
            return Err(input_error("there is no schedule until the episode has ended"));
        }
        detached(py, || {
            let mut schedule = episode.plan().schedule(shop);
            check(shop, &mut schedule).map_err(fault)?;
            pack(&schedule)
        })
    }
}

impl Episode {
    fn change<T: Send>(
        &mut self,
        py: Python<'_>,
        work: impl FnOnce(&mut Borrowing) -> T + Send,
    ) -> PyResult<T> {
        detached(py, || Ok(self.0.with_dependent_mut(|_, episode| work(episode))))
    }
}
