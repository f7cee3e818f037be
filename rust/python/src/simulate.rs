//! Running a schedule's scenarios on all threads.

use std::convert::Infallible;
use std::sync::atomic::{AtomicU64, Ordering};

use gfjsp_core::Objective;
use gfjsp_core::simulate::{Scratch, Simulation};
use gfjsp_search::for_each_chunk;
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;

use crate::boundary::{detached, schedule_error, unpack};
use crate::shop::Shop;

/// How many steps each thread runs between two looks for Ctrl-C.
const STEPS_PER_ROUND: usize = 20_000_000;

/// Each scenario's objectives in a row, and for each job the number in which it is late.
#[pyfunction]
pub fn simulate<'py>(
    py: Python<'py>,
    shop: &Shop,
    schedule: &[u8],
    settings: &[u8],
    samples: usize,
    threads: usize,
) -> PyResult<(Bound<'py, PyArray1<f64>>, Vec<u64>)> {
    const BATCH: usize = Simulation::BATCH;
    let shop = &shop.0;
    let (values, late) = detached(py, || {
        let simulation =
            Simulation::new(shop, &unpack(schedule)?, unpack(settings)?).map_err(schedule_error)?;
        let mut rows = vec![[0.0; Objective::COUNT]; samples.next_multiple_of(BATCH)];
        let late: Vec<_> = shop.jobs.iter().map(|_| AtomicU64::new(0)).collect();
        let size = STEPS_PER_ROUND.div_ceil(shop.step_count()).next_multiple_of(BATCH) * threads;
        for (done, round) in (0..).step_by(size).zip(rows.chunks_mut(size)) {
            // The method by itself is not general enough in its lifetime.
            #[allow(clippy::redundant_closure_for_method_calls)]
            Python::attach(|py| py.check_signals())?;
            let work = |scratch: &mut Scratch, batch: usize, rows: &mut [_]| {
                let first = done + batch * BATCH;
                let wanted = rows.len().min(samples - first);
                let counts = simulation.run(scratch, first, &mut rows[..wanted]);
                for (total, count) in late.iter().zip(counts) {
                    total.fetch_add(count, Ordering::Relaxed);
                }
                Ok::<_, Infallible>(())
            };
            // A batch costs about as much as decoding the schedule a few times.
            let cost = 4 * shop.step_count();
            let Ok(()) = for_each_chunk(round, BATCH, cost, threads, Scratch::default, work);
        }
        rows.truncate(samples);
        Ok((rows.into_flattened(), late.into_iter().map(AtomicU64::into_inner).collect()))
    })?;
    Ok((values.into_pyarray(py), late))
}
