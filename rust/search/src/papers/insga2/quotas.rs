//! How many of each front survive (Equations 24 and 25).

/// The `size` members that survive, from fronts that list their least crowded members first.
pub(super) fn select(
    fronts: &[Vec<usize>],
    size: usize,
    elite_share: f64,
    decay: f64,
) -> Vec<usize> {
    let sizes: Vec<_> = fronts.iter().map(Vec::len).collect();
    let kept = fronts.iter().zip(quotas(&sizes, size, elite_share, decay));
    kept.flat_map(|(front, quota)| &front[..quota]).copied().collect()
}

fn quotas(fronts: &[usize], size: usize, elite_share: f64, decay: f64) -> Vec<usize> {
    let weights = || std::iter::successors(Some(1.0), |weight| Some(weight * decay));
    let unit = size as f64 / weights().take(fronts.len()).sum::<f64>();
    let mut quotas = vec![fronts[0].min((elite_share * size as f64).round() as usize).max(1)];
    let (mut overflow, mut room) = (0.0, size - quotas[0]);
    for (&available, weight) in fronts.iter().zip(weights()).skip(1) {
        let allowed = unit * weight + overflow;
        overflow = (allowed - available as f64).max(0.0);
        // Step 8 takes any excess from the last fronts.
        let quota = available.min(allowed.round() as usize).min(room);
        room -= quota;
        quotas.push(quota);
    }
    // The quotas can also fall short, and then the best of the rest make up the number.
    for (quota, available) in quotas.iter_mut().zip(fronts) {
        let more = room.min(available - *quota);
        (*quota, room) = (*quota + more, room - more);
    }
    quotas
}

#[cfg(test)]
mod tests {
    use super::*;

    // With three fronts and a decay of 0.8, 244 places divide into 100, 80 and 64.

    #[test]
    fn later_fronts_get_geometric_shares() {
        assert_eq!(quotas(&[200, 200, 88], 244, 100.0 / 244.0, 0.8), [100, 80, 64]);
    }

    #[test]
    fn a_small_front_passes_its_places_on() {
        assert_eq!(quotas(&[200, 30, 258], 244, 100.0 / 244.0, 0.8), [100, 30, 114]);
    }

    #[test]
    fn an_excess_is_cut_from_the_last_front() {
        assert_eq!(quotas(&[200, 200, 88], 244, 0.5, 0.8), [122, 80, 42]);
    }

    #[test]
    fn a_shortfall_is_made_up_from_the_best() {
        assert_eq!(quotas(&[70, 200, 218], 244, 0.25, 0.8), [70, 110, 64]);
        assert_eq!(quotas(&[488], 244, 0.25, 0.8), [244]);
    }
}
