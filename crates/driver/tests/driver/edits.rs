//! One solver, carried through any sequence of edits, answers as a fresh one does.

use starr_driver::{Options, Scenarios, Solver, Status};

use crate::common::{Case, Market, OBJECTIVES, Random, Rule};

const HISTORY: usize = 240;

/// A case whose scenarios are a window on a longer history.
struct Desk {
    history: Market,
    first_row: usize,
    case: Case,
}

impl Desk {
    fn new(seed: u64) -> Self {
        let case = Case::random(HISTORY, 3 + seed as usize % 12, seed);
        let mut desk = Self { history: case.market.clone(), first_row: 0, case };
        desk.look_at(40, 80);
        desk
    }

    fn look_at(&mut self, first_row: usize, rows: usize) {
        self.first_row = first_row.min(HISTORY - rows);
        self.case.market =
            self.history.select(&Vec::from_iter(self.first_row..self.first_row + rows));
        if let Some(probabilities) = &mut self.case.probabilities {
            probabilities.resize(rows, 0.3);
        }
    }

    /// Makes one random edit and names it.
    fn edit(&mut self, random: &mut Random) -> &'static str {
        let (rows, assets) = (self.case.market.scenarios(), self.history.assets);
        let (case, asset) = (&mut self.case, random.below(assets));
        let name = random.pick(&[
            "beta",
            "rf",
            "objective",
            "view",
            "probabilities",
            "bounds",
            "holdings",
            "slide",
            "slide back",
            "resize",
            "revise a row",
            "add a rule",
            "drop the rules",
        ]);
        match name {
            "beta" => case.beta = random.pick(&[0.5, 0.8, 0.9, 0.95, 0.99]),
            "rf" => case.rf = random.uniform(-5e-4, 1.5e-3),
            "objective" => case.objective = random.pick(&OBJECTIVES),
            "view" => {
                case.rules.expected_returns[asset] =
                    random.chance(0.7).then(|| random.uniform(-2e-3, 5e-3))
            }
            "probabilities" => {
                case.probabilities =
                    Some((0..rows).map(|_| random.uniform(-0.2, 1.0).max(0.0)).collect());
            }
            "bounds" => {
                case.rules.bounds[asset] =
                    random.pick(&[(0.0, 0.0), (0.1, 0.1), (0.05, 0.3), (-0.3, 0.1), (0.0, 1.0)]);
            }
            "holdings" => {
                case.rules.holdings.fill_with(|| random.uniform(0.0, 2.0 / assets as f64))
            }
            "slide" => self.look_at(self.first_row + random.pick(&[1, 1, 5, 100]), rows),
            "slide back" => {
                self.look_at(self.first_row.saturating_sub(random.pick(&[1, 7, 100])), rows)
            }
            "resize" => self.look_at(self.first_row, 20 + random.below(120)),
            "revise a row" => {
                let revised = random.below(rows);
                case.market = case
                    .market
                    .map(|row, _, value| if row == revised { value - 0.05 } else { value });
            }
            "add a rule" => *case = case.clone().with(random.pick(&Rule::ALL), random),
            _ => case.rules = Case::new(case.market.clone()).rules,
        }
        name
    }
}

#[test]
fn after_any_edits_the_warm_answer_equals_a_fresh_one() {
    let (mut optima, mut others, mut warm_pivots, mut fresh_pivots) = (0, 0, 0, 0);
    for seed in 0..80 {
        let (mut desk, mut random) = (Desk::new(seed), Random::new(!seed));
        let mut solver = Solver::new(Options::new().plain(seed % 4 == 0));
        let mut edits = Vec::new();
        for _ in 0..25 {
            edits.push(desk.edit(&mut random));
            let Desk { case, first_row, .. } = &desk;
            let scenarios = Scenarios::from_rows(&case.market.values, case.market.assets).unwrap();
            let warm = solver.solve(&case.problem_on(scenarios.starting_at(*first_row))).unwrap();
            let fresh = case.solve();
            case.check(&warm);
            case.assert_same_optimum(&warm, &fresh, format_args!("seed {seed} after {edits:?}"));

            *if warm.status == Status::Optimal { &mut optima } else { &mut others } += 1;
            warm_pivots += warm.pivots;
            fresh_pivots += fresh.pivots;
        }
    }
    assert!(
        optima > 1000 && others > 50,
        "the edits must pass through both: {optima} and {others}"
    );
    assert!(
        warm_pivots < fresh_pivots,
        "the basis was not used: {warm_pivots} against {fresh_pivots}"
    );
}
