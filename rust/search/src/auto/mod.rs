//! The default search.

use gfjsp_core::Plan;

use crate::{Run, quick_plan};

pub(crate) fn search(run: &Run) -> Vec<Plan> {
    vec![quick_plan(run.shop)]
}
