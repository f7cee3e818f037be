use std::collections::BTreeSet;

use gfjsp_core::{GenomeDecoder, Objectives, Placement};
use rand::SeedableRng;
use serde_json::json;

use super::*;

/// A shop with the given number of options for each operation of each job.
fn shop(jobs: &[&[usize]]) -> Shop {
    let operation =
        |&count| json!({"options": vec![json!({"machine": "M", "duration": 1}); count]});
    let jobs = jobs.iter().enumerate().map(|(number, job)| {
        json!({"name": number.to_string(), "operations": job.iter().map(operation).collect::<Vec<_>>()})
    });
    let instance = json!({"machines": [{"name": "M"}], "jobs": jobs.collect::<Vec<_>>()});
    Shop::new(serde_json::from_value(instance).unwrap()).unwrap()
}

#[test]
fn members_keep_their_places_and_the_others_follow_the_donor() {
    let mut jobs = JobSet::new(vec![false, true, false]);
    let (mut sequence, mut choice) = ([0, 1, 0, 2, 1, 2], [0; 6]);
    jobs.cross_sequence(&mut sequence, &[2, 2, 1, 0, 1, 0]);
    jobs.cross_choice(&shop(&[&[2, 2], &[2, 2], &[2, 2]]), &mut choice, &[1; 6]);
    assert_eq!((sequence, choice), ([2, 1, 2, 0, 1, 0], [1, 1, 0, 0, 1, 1]));
}

#[test]
fn uniform_crossover_exchanges_about_half_of_the_genes() {
    let (mut first, mut second) = ([3; 1000], [5; 1000]);
    uniform_crossover(&mut first, &mut second, &mut Random::seed_from_u64(1));
    assert!(first.iter().zip(second).all(|(&a, b)| [(3, 5), (5, 3)].contains(&(a, b))));
    assert!((450..550).contains(&first.iter().filter(|&&gene| gene == 5).count()));
}

#[test]
fn random_genes_reach_every_genome() {
    let (shop, mut random) = (shop(&[&[1, 2], &[3], &[1]]), Random::seed_from_u64(1));
    let draw = |_| {
        let (mut sequence, mut choice) = ([0; 4], [0; 4]);
        random_sequence(&shop, &mut sequence, &mut random);
        random_choice(&shop, &mut choice, &mut random);
        (sequence, choice)
    };
    // 4! / 2! orders, and 2 x 3 choices.
    assert_eq!((0..2000).map(draw).collect::<BTreeSet<_>>().len(), 12 * 6);
}

#[test]
fn mutations_change_a_genome_by_one_move() {
    let (shop, mut random) = (shop(&[&[1], &[3], &[1]]), Random::seed_from_u64(1));
    let mut reached = |genes: [i32; 3], mutate: &dyn Fn(&mut [i32], &mut Random)| {
        let mutants = std::iter::repeat_n(genes, 200).map(|mut genes| {
            mutate(&mut genes, &mut random);
            genes
        });
        Vec::from_iter(mutants.collect::<BTreeSet<_>>())
    };
    assert_eq!(reached([0, 1, 2], &swap_genes), [[0, 2, 1], [1, 0, 2], [2, 1, 0]]);
    assert_eq!(reached([0, 1, 2], &shift_gene), [[0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1]]);
    assert_eq!(
        reached([0, 1, 0], &|choice, random| reassign_one(&shop, choice, random)),
        [[0, 0, 0], [0, 2, 0]]
    );
}

#[test]
fn operators_keep_genomes_valid_even_in_the_smallest_shop() {
    let mut random = Random::seed_from_u64(1);
    for shop in [shop(&[&[1]]), shop(&[&[2, 1, 3], &[4], &[1, 2]])] {
        let mut decoder = GenomeDecoder::new(&shop, Objectives::ALL, Placement::Append);
        let [mut sequence, mut choice, mut donor, mut other] =
            std::array::from_fn(|_| vec![0; shop.operations.len()]);
        random_sequence(&shop, &mut sequence, &mut random);
        let mut jobs = JobSet::default();
        for _ in 0..100 {
            random_sequence(&shop, &mut donor, &mut random);
            random_choice(&shop, &mut other, &mut random);
            jobs.draw(shop.jobs.len(), &mut random);
            jobs.cross_sequence(&mut sequence, &donor);
            jobs.cross_choice(&shop, &mut choice, &other);
            uniform_crossover(&mut choice, &mut other, &mut random);
            swap_genes(&mut sequence, &mut random);
            shift_gene(&mut sequence, &mut random);
            reassign_one(&shop, &mut choice, &mut random);
            assert!(decoder.evaluate(&sequence, &choice).is_ok());
        }
    }
}
