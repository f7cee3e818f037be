//! The global and the local part of the GLR start. Both leave the sequence random.

use gfjsp_core::Shop;
use gfjsp_core::shop::JobId;
use rand::seq::SliceRandom;

use crate::Random;
use crate::papers::individual::Individual;

/// Balances the machines' loads over all jobs, which are taken in random order.
pub(super) fn global(shop: &Shop, random: &mut Random) -> Individual {
    let (mut founder, mut loads) =
        (Individual::random(shop, random), vec![0.0; shop.machines.len()]);
    let mut jobs: Vec<_> = (0..shop.jobs.len()).collect();
    jobs.shuffle(random);
    for job in jobs {
        balance(shop, job, &mut loads, &mut founder.choice);
    }
    founder
}

/// Balances the machines' loads within each job.
pub(super) fn local(shop: &Shop, random: &mut Random) -> Individual {
    let (mut founder, mut loads) =
        (Individual::random(shop, random), vec![0.0; shop.machines.len()]);
    for job in 0..shop.jobs.len() {
        loads.fill(0.0);
        balance(shop, job, &mut loads, &mut founder.choice);
    }
    founder
}

/// Gives each operation of `job` the option that leaves its machine with the least load.
fn balance(shop: &Shop, job: JobId, loads: &mut [f64], choice: &mut [i32]) {
    for operation in shop.jobs[job].operations.clone() {
        let options = shop.options_of(operation);
        let outcomes = options.iter().map(|option| loads[option.machine] + option.mean_duration());
        let least = outcomes.enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
        let (number, load) = least.expect("every operation has an option");
        (choice[operation], loads[options[number].machine]) = (number as i32, load);
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use rand::SeedableRng;
    use serde_json::json;

    use super::*;

    #[test]
    fn global_loads_carry_over_between_jobs_and_local_ones_do_not() {
        let options =
            [json!({"machine": "A", "duration": 2}), json!({"machine": "B", "duration": 3})];
        let job = |name| json!({"name": name, "operations": [{"options": options}]});
        let instance =
            json!({"machines": [{"name": "A"}, {"name": "B"}], "jobs": [job("0"), job("1")]});
        let shop = Shop::new(serde_json::from_value(instance).unwrap()).unwrap();
        let choices = |start: fn(&Shop, &mut Random) -> Individual| -> BTreeSet<_> {
            (0..20).map(|seed| start(&shop, &mut Random::seed_from_u64(seed)).choice).collect()
        };
        assert_eq!(choices(global), [vec![0, 1], vec![1, 0]].into());
        assert_eq!(choices(local), [vec![0, 0]].into());
    }
}
