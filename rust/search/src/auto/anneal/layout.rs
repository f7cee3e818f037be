//! Where each step is in a plan's list, and what lies around it.

use std::ops::Range;

use gfjsp_core::shop::{JobId, StepId};
use gfjsp_core::{Plan, Shop};

/// What a step occupies: a machine's number, or this for a trip.
pub(super) const FLEET: u16 = u16::MAX;
const NONE: u32 = u32::MAX;
/// The positions that a search for a resource looks at in one go.
const BLOCK: usize = 16;

#[derive(Default)]
pub(in crate::auto) struct Layout {
    /// By position.
    steps: Vec<u32>,
    resources: Vec<u16>,
    /// By step.
    links: Vec<Link>,
    /// The steps before this position lie in the past, and are no one's mates.
    pub fixed: usize,
}

#[derive(Clone, Copy)]
struct Link {
    position: u32,
    job: u32,
    /// The listed steps of the same job before and after it.
    mates: [u32; 2],
}

impl Layout {
    pub fn new(shop: &Shop, plan: &Plan) -> Self {
        let link = |step| Link { position: NONE, job: shop.job_of(step) as u32, mates: [NONE; 2] };
        let mut links: Vec<_> = (0..shop.step_count()).map(link).collect();
        let mut last = vec![NONE; shop.jobs.len()];
        let fixed = shop.fixed_steps();
        for &step in &plan.steps[fixed..] {
            let previous = std::mem::replace(&mut last[links[step].job as usize], step as u32);
            links[step].mates[0] = previous;
            if let Some(previous) = links.get_mut(previous as usize) {
                previous.mates[1] = step as u32;
            }
        }
        let count = plan.steps.len();
        let mut layout = Self { steps: vec![0; count], resources: vec![0; count], links, fixed };
        layout.update(shop, plan, 0..count);
        layout
    }

    /// Takes over a stretch of the plan.
    #[inline]
    pub fn update(&mut self, shop: &Shop, plan: &Plan, stretch: Range<usize>) {
        for position in stretch {
            let step = plan.steps[position];
            self.steps[position] = step as u32;
            self.resources[position] =
                plan.options.get(step).map_or(FLEET, |&option| shop.options[option].machine as u16);
            self.links[step].position = position as u32;
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.steps.len()
    }

    #[inline]
    pub fn step(&self, position: usize) -> StepId {
        self.steps[position] as StepId
    }

    #[inline]
    pub fn position(&self, step: StepId) -> usize {
        self.links[step].position as usize
    }

    #[inline]
    pub fn job(&self, position: usize) -> JobId {
        self.links[self.step(position)].job as JobId
    }

    #[inline]
    pub fn resource(&self, position: usize) -> u16 {
        self.resources[position]
    }

    /// The position of the same job's next step, or of its previous one.
    #[inline]
    pub fn mate(&self, position: usize, later: bool) -> Option<usize> {
        let mate = self.links[self.step(position)].mates[usize::from(later)];
        self.links.get(mate as usize).map(|link| link.position as usize)
    }

    /// The nearest position after or before `position` that occupies `resource`.
    #[inline]
    pub fn nearest(&self, position: usize, later: bool, resource: u16) -> Option<usize> {
        if later {
            let (blocks, rest) = self.resources[position + 1..].as_chunks();
            let within = |(number, block)| {
                let found = matches(block, resource);
                (found != 0).then(|| number * BLOCK + found.trailing_zeros() as usize)
            };
            let last =
                || Some(blocks.len() * BLOCK + rest.iter().position(|&other| other == resource)?);
            Some(position + 1 + blocks.iter().enumerate().find_map(within).or_else(last)?)
        } else {
            let (rest, blocks) = self.resources[..position].as_rchunks();
            let within = |(number, block)| {
                Some(
                    rest.len()
                        + number * BLOCK
                        + matches(block, resource).checked_ilog2()? as usize,
                )
            };
            let first = || rest.iter().rposition(|&other| other == resource);
            blocks.iter().enumerate().rev().find_map(within).or_else(first)
        }
    }
}

/// One bit for each entry that is `resource`. This compiles to a few vector instructions.
#[inline(always)]
fn matches(block: &[u16; BLOCK], resource: u16) -> u16 {
    (0..BLOCK).fold(0, |bits, lane| bits | u16::from(block[lane] == resource) << lane)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nearest_use_of_a_resource_is_the_one_that_a_plain_search_finds() {
        let resources: Vec<u16> = (0..70).map(|position| position * position % 23).collect();
        let layout = Layout { resources: resources.clone(), ..Layout::default() };
        for (position, resource) in (0..70).flat_map(|at| (0..23).map(move |each| (at, each))) {
            let uses = |&other: &usize| resources[other] == resource;
            assert_eq!(layout.nearest(position, true, resource), (position + 1..70).find(uses));
            assert_eq!(layout.nearest(position, false, resource), (0..position).rfind(uses));
        }
    }
}
