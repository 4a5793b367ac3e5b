//! The plain sequence, warm beside cold.

use starr_driver::{Error, Objective, Options, Status, Study, StudyPlan, study};

use crate::common::{Case, Market, assert_close};

fn run(case: &Case, plan: &StudyPlan) -> Vec<Study> {
    study(&case.problem(), plan, &Options::new(), &mut ()).unwrap()
}

#[test]
fn both_runs_reach_the_optimum_of_a_single_solve_under_any_rules() {
    for seed in 0..60 {
        let case = Case { objective: Objective::MaxRatio, ..Case::random(90, 8, seed) };
        let alone = case.solve();
        for study in run(&case, &StudyPlan::new().z0s(&[0.0, 3.0]).pivots(true)) {
            assert_eq!(study.status, alone.status, "seed {seed}");
            for trace in [&study.warm, &study.cold] {
                case.assert_same_optimum(&trace.solution, &alone, seed);
                assert_eq!(trace.distances.len(), trace.solution.rounds.len());
                if study.status == Status::Optimal {
                    assert_eq!(trace.pivots.len() as u64, trace.solution.pivots, "seed {seed}");
                    assert!(
                        trace.pivots.iter().all(|pivot| pivot.round < trace.distances.len()),
                        "seed {seed}"
                    );
                }
            }
        }
    }
}

#[test]
fn the_rounds_are_newtons_steps() {
    let case = Case::new(Market::factor(600, 25, 4));
    let study = &run(&case, &StudyPlan::new())[0];
    let (warm, cold) = (&study.warm.solution, &study.cold.solution);
    assert_eq!((study.z0, warm.rounds[0].z, warm.rounds.len()), (0.0, 0.0, cold.rounds.len()));
    for pair in warm.rounds.windows(2) {
        assert_close(pair[1].z, pair[0].excess_return / pair[0].cvar, 1e-12, "the next z");
    }

    let best = case.optimum(warm).unwrap();
    let errors: Vec<f64> = warm.rounds.iter().map(|round| best - round.z).collect();
    let &[first, second, third, _] = errors.last_chunk().unwrap();
    assert_eq!(study.warm.distances.last_chunk(), Some(&[Some(third), Some(0.0)]));
    // By its definition: the exponent that fits the same constant to both steps.
    let order = study.order.unwrap();
    assert_close(third / second.powf(order), second / first.powf(order), 1e-9, "the order");

    assert!(warm.pivots < cold.pivots && study.warm.pivots.is_empty());
    assert_close(
        study.pivot_saving.unwrap(),
        (cold.pivots - warm.pivots) as f64 / cold.pivots as f64,
        1e-12,
        "saving",
    );
}

#[test]
fn a_start_at_the_best_z_shows_no_order() {
    let case = Case::new(Market::factor(200, 10, 5));
    let best = case.optimum(&case.solve()).unwrap();
    let study = &run(&case, &StudyPlan::new().z0s(&[best]))[0];
    assert_eq!((study.warm.distances.as_slice(), study.order), (&[Some(0.0)][..], None));
}

#[test]
fn a_limit_covers_all_the_runs() {
    let case = Case::new(Market::factor(200, 10, 6));
    let plan = StudyPlan::new().betas(&[0.9, 0.8, 0.7]);
    let first = &run(&case, &plan)[0];
    let allowed = first.warm.solution.pivots + first.cold.solution.pivots + 2;
    let studies =
        study(&case.problem(), &plan, &Options::new().pivot_limit(allowed), &mut ()).unwrap();
    let outcomes: Vec<_> = studies
        .iter()
        .map(|study| (study.beta, study.status, study.pivot_saving.is_some()))
        .collect();
    assert_eq!(outcomes, [(0.9, Status::Optimal, true), (0.8, Status::Limit, false)]);
}

#[test]
fn bad_plans_are_named() {
    let market = Market::factor(30, 3, 7);
    let faults = [
        ("beta", StudyPlan::new().betas(&[0.9, 1.5]), Objective::MaxRatio),
        ("z0", StudyPlan::new().z0s(&[0.0, -1.0]), Objective::MaxRatio),
        ("objective", StudyPlan::new(), Objective::MinCvar),
    ];
    for (wanted, plan, objective) in faults {
        let outcome =
            study(&market.problem().with_objective(objective), &plan, &Options::new(), &mut ());
        assert!(
            matches!(&outcome, Err(Error::Invalid { name, .. }) if name == wanted),
            "{outcome:?}"
        );
    }
}
