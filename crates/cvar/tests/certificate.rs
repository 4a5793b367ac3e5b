//! The certificate must refuse whatever is not optimal, however slightly.

use starr_cvar::{
    Instance, Mandate, Multipliers, Objective, Outcome, Problem, Program, Scenarios, Tradeoff,
};

const ASSETS: usize = 6;

fn returns(seed: u64) -> Vec<f64> {
    let mut state = seed;
    let mut next = || {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        0.1 * ((state >> 11) as f64 / (1_u64 << 53) as f64 - 0.46)
    };
    (0..200 * ASSETS).map(|_| next()).collect()
}

fn instance(returns: &[f64], objective: Objective, mandate: Mandate) -> Instance<'_> {
    let problem = Problem::new(Scenarios::from_rows(returns, ASSETS).unwrap());
    Instance::new(&problem.with_objective(objective).with_mandate(mandate), false).unwrap()
}

fn solved(instance: &Instance, z: f64) -> (Vec<f64>, Multipliers) {
    let mut program = Program::new(instance, true).unwrap();
    program.set_tradeoff(Tradeoff::at(z)).unwrap();
    assert_eq!(program.solve(&mut ()), Outcome::Optimal);
    (program.weights(), program.multipliers())
}

fn best_ratio(instance: &Instance) -> f64 {
    (0..12).fold(0.0, |z, _| instance.measure(solved(instance, z).0).unwrap().ratio.unwrap())
}

/// Runs `test` on the optimum of every objective, with and without kinks in the weights.
fn on_optima(test: impl Fn(&Instance, Vec<f64>, &Multipliers)) {
    let kinked = Mandate::new().min_weight(-0.2).max_gross(1.2).holdings(&[0.1; ASSETS]).cost(1e-4);
    for (seed, mandate) in (0..20).zip([Mandate::new(), kinked].into_iter().cycle()) {
        let returns = returns(seed);
        let ratio = best_ratio(&instance(&returns, Objective::MaxRatio, mandate.clone()));
        let utility = Objective::Utility { risk_aversion: 0.5 };
        let goals = [
            (Objective::MaxRatio, ratio),
            (Objective::MinCvar, f64::INFINITY),
            (Objective::MaxReturn, 0.0),
            (utility, 0.5),
        ];
        for (objective, z) in goals {
            let instance = instance(&returns, objective, mandate.clone());
            let (weights, multipliers) = solved(&instance, z);
            test(&instance, weights, &multipliers);
        }
    }
}

#[test]
fn accepts_the_optimum() {
    on_optima(|instance, weights, multipliers| {
        let certificate = instance.certify(weights, multipliers).unwrap().certificate;
        assert!(certificate.holds() && certificate.gap < 1e-11, "{certificate:?}");
    });
}

#[test]
fn rejects_an_allowed_portfolio_a_hundredth_of_a_percent_away() {
    on_optima(|instance, weights, multipliers| {
        let diluted =
            weights.iter().map(|weight| 0.9999 * weight + 0.0001 / ASSETS as f64).collect();
        let certificate = instance.certify(diluted, multipliers).unwrap().certificate;
        assert!(!certificate.holds() && certificate.violation < 1e-12, "{certificate:?}");
    });
}

#[test]
fn rejects_a_portfolio_just_over_its_budget() {
    on_optima(|instance, weights, multipliers| {
        let inflated = weights.iter().map(|weight| weight * (1.0 + 1e-7)).collect();
        let certificate = instance.certify(inflated, multipliers).unwrap().certificate;
        assert!(!certificate.holds() && certificate.violation > 5e-8, "{certificate:?}");
    });
}

#[test]
fn rejects_the_optimum_of_another_z_with_its_own_multipliers() {
    for seed in 0..20 {
        let returns = returns(seed);
        let instance = instance(&returns, Objective::MaxRatio, Mandate::new());
        let ratio = best_ratio(&instance);
        for z in [0.0, 0.5 * ratio, 2.0 * ratio, f64::INFINITY] {
            let (weights, multipliers) = solved(&instance, z);
            assert!(
                !instance.certify(weights, &multipliers).unwrap().certificate.holds(),
                "seed {seed}, z {z}"
            );
        }
    }
}

#[test]
fn the_gap_covers_the_true_error_whatever_the_multipliers() {
    for seed in 0..20 {
        let (returns, other) = (returns(seed), returns(seed + 100));
        let [own, other] =
            [&returns, &other].map(|r| instance(r, Objective::MinCvar, Mandate::new()));
        let least = own.measure(solved(&own, f64::INFINITY).0).unwrap().cvar;
        let (weights, multipliers) = solved(&other, f64::INFINITY);
        let proof = own.certify(weights, &multipliers).unwrap();
        let error = 1.0 - least / proof.portfolio.cvar;
        assert!(error > 1e-6 && proof.certificate.gap >= error, "seed {seed}");
    }
}
