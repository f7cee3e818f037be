use gfjsp_core::{Objective, Values};
use rand::SeedableRng;
use serde::Deserialize;

use super::*;

fn points(rows: &[Vec<f64>]) -> Points {
    let values = |row: &Vec<f64>| Values(std::array::from_fn(|at| *row.get(at).unwrap_or(&0.0)));
    let values: Vec<_> = rows.iter().map(values).collect();
    Points::new(&Objective::ALL[..rows[0].len()], values.iter())
}

/// `tests/papers/test_ranking.py` makes sure that these are pymoo's answers.
#[test]
fn fronts_and_crowding_equal_those_of_pymoo() {
    #[derive(Deserialize)]
    struct Case {
        points: Vec<Vec<f64>>,
        fronts: Vec<usize>,
        /// `None` is infinite.
        distances: Vec<Option<f64>>,
    }
    for case in serde_json::from_str::<Vec<Case>>(include_str!("pymoo.json")).unwrap() {
        let standings = Ranking::of(&points(&case.points)).standings;
        assert_eq!(standings.iter().map(|each| each.front).collect::<Vec<_>>(), case.fronts);
        for (standing, expected) in standings.iter().zip(case.distances) {
            // pymoo takes the mean over the objectives where Deb et al. take the sum.
            let mean = standing.distance / case.points[0].len() as f64;
            assert!(expected.map_or(mean.is_infinite(), |expected| (mean - expected).abs() < 1e-6));
        }
    }
}

#[test]
fn fronts_with_many_ties_equal_those_peeled_off_by_the_definition() {
    let mut random = Random::seed_from_u64(1);
    for width in 1..=4 {
        let row = |_| (0..width).map(|_| below(5, &mut random) as f64 - 2.0).collect();
        let rows: Vec<Vec<f64>> = (0..80).map(row).collect();
        let dominates = |a: usize, b: usize| {
            rows[a] != rows[b] && rows[a].iter().zip(&rows[b]).all(|(a, b)| a <= b)
        };
        let mut left: Vec<_> = (0..rows.len()).collect();
        for mut front in points(&rows).fronts(usize::MAX) {
            let (beaten, unbeaten): (Vec<_>, Vec<_>) =
                left.iter().partition(|&&b| left.iter().any(|&a| dominates(a, b)));
            front.sort_unstable();
            assert_eq!(front, unbeaten);
            left = beaten;
        }
        assert!(left.is_empty());
    }
}

#[test]
fn points_that_differ_only_by_rounding_are_duplicates() {
    let rows = [vec![0.3, 1.0], vec![0.4, 1.0], vec![0.1 + 0.2, 1.0], vec![0.3, 2.0]];
    assert_eq!(points(&rows).duplicates(), [2]);
    assert_eq!(points(&rows).elite(), [0]);
}

#[test]
fn the_best_are_taken_by_front_and_then_by_distance() {
    let rows = [[9.0, 9.0], [1.0, 7.0], [0.0, 8.0], [8.0, 0.0], [2.0, 6.0]].map(Vec::from);
    let ranking = Ranking::of(&points(&rows));
    let mut members = ['a', 'b', 'c', 'd', 'e'];
    ranking.promote(&mut members, &ranking.best(3));
    assert_eq!(members, ['c', 'd', 'e', 'a', 'b']);
}
