//! A release's public API, as written by `rust_api.py`. It is never edited.

mod simplex {
    mod Basis {
        fn its_shape(it: starr_simplex::Basis) {
            match it {
                starr_simplex::Basis { columns, rows, sides, .. } => {
                    let _: std::vec::Vec<(starr_simplex::Status, f64)> = columns;
                    let _: std::vec::Vec<starr_simplex::Status> = rows;
                    let _: std::vec::Vec<starr_simplex::Side> = sides;
                }
            }
        }
        fn new(
            columns: std::vec::Vec<(starr_simplex::Status, f64)>,
            rows: std::vec::Vec<starr_simplex::Status>,
            sides: std::vec::Vec<starr_simplex::Side>,
        ) -> starr_simplex::Basis {
            starr_simplex::Basis::new(columns, rows, sides)
        }
        fn its_traits(
            it: starr_simplex::Basis,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::default::Default
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Side {
        fn its_shape(it: starr_simplex::Side) {
            match it {
                starr_simplex::Side::Clear => {}
                starr_simplex::Side::Tight => {}
                starr_simplex::Side::Short => {}
            }
        }
        fn into_10(it: f64) -> impl std::convert::From<starr_simplex::Side> {
            it
        }
        fn its_traits(
            it: starr_simplex::Side,
        ) -> impl std::clone::Clone
        + std::cmp::Eq
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Copy
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Status {
        fn its_shape(it: starr_simplex::Status) {
            match it {
                starr_simplex::Status::Basic => {}
                starr_simplex::Status::AtLower => {}
                starr_simplex::Status::AtUpper => {}
                starr_simplex::Status::Between => {}
            }
        }
        fn its_traits(
            it: starr_simplex::Status,
        ) -> impl std::clone::Clone
        + std::cmp::Eq
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Copy
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Error {
        fn its_shape(it: starr_simplex::Error) {
            match it {
                starr_simplex::Error::Shape(field0) => {
                    let _: std::string::String = field0;
                }
                starr_simplex::Error::NotFinite { row, column, value } => {
                    let _: usize = row;
                    let _: usize = column;
                    let _: f64 = value;
                }
                starr_simplex::Error::Value(field0) => {
                    let _: std::string::String = field0;
                }
                _ => {}
            }
        }
        fn its_traits(
            it: starr_simplex::Error,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::error::Error
        + std::fmt::Debug
        + std::fmt::Display
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Matrix {
        fn from_rows<'a>(
            values: &'a [f64],
            columns: usize,
        ) -> std::result::Result<starr_simplex::Matrix<'a>, starr_simplex::Error> {
            starr_simplex::Matrix::from_rows(values, columns)
        }
        fn from_columns<'a>(
            values: &'a [f64],
            columns: usize,
        ) -> std::result::Result<starr_simplex::Matrix<'a>, starr_simplex::Error> {
            starr_simplex::Matrix::from_columns(values, columns)
        }
        fn from_view<'a>(
            view: ndarray::ArrayView2<'a, f64>,
        ) -> std::result::Result<starr_simplex::Matrix<'a>, starr_simplex::Error> {
            starr_simplex::Matrix::from_view(view)
        }
        fn rows<'a>(this: &starr_simplex::Matrix<'a>) -> usize {
            starr_simplex::Matrix::rows(this)
        }
        fn columns<'a>(this: &starr_simplex::Matrix<'a>) -> usize {
            starr_simplex::Matrix::columns(this)
        }
        fn get<'a>(
            this: &starr_simplex::Matrix<'a>,
            row: usize,
            column: usize,
        ) -> std::option::Option<f64> {
            starr_simplex::Matrix::get(this, row, column)
        }
        fn row<'a>(this: &starr_simplex::Matrix<'a>, row: usize) -> std::option::Option<&'a [f64]> {
            starr_simplex::Matrix::row(this, row)
        }
        fn column<'a>(
            this: &starr_simplex::Matrix<'a>,
            column: usize,
        ) -> std::option::Option<&'a [f64]> {
            starr_simplex::Matrix::column(this, column)
        }
        fn slice_rows<'a>(
            this: &starr_simplex::Matrix<'a>,
            rows: std::ops::Range<usize>,
        ) -> std::result::Result<starr_simplex::Matrix<'a>, starr_simplex::Error> {
            starr_simplex::Matrix::slice_rows(this, rows)
        }
        fn its_traits<'a>(
            it: starr_simplex::Matrix<'a>,
        ) -> impl std::clone::Clone
        + std::default::Default
        + std::fmt::Debug
        + std::marker::Copy
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Column {
        fn new(cost: f64, lower: f64, upper: f64) -> starr_simplex::Column {
            starr_simplex::Column::new(cost, lower, upper)
        }
        fn with_matrix_column(this: starr_simplex::Column, column: usize) -> starr_simplex::Column {
            starr_simplex::Column::with_matrix_column(this, column)
        }
        fn with_constant_entry(this: starr_simplex::Column, entry: f64) -> starr_simplex::Column {
            starr_simplex::Column::with_constant_entry(this, entry)
        }
        fn its_traits(
            it: starr_simplex::Column,
        ) -> impl std::clone::Clone
        + std::fmt::Debug
        + std::marker::Copy
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Model {
        fn new<'a>() -> starr_simplex::Model<'a> {
            starr_simplex::Model::new()
        }
        fn add_column<'a>(
            this: &mut starr_simplex::Model<'a>,
            column: starr_simplex::Column,
        ) -> usize {
            starr_simplex::Model::add_column(this, column)
        }
        fn add_row<'a>(
            this: &mut starr_simplex::Model<'a>,
            lower: f64,
            upper: f64,
            coefficients: impl IntoIterator<Item = (usize, f64)>,
        ) -> usize {
            starr_simplex::Model::add_row(this, lower, upper, coefficients)
        }
        fn set_priced_rows<'a>(
            this: &mut starr_simplex::Model<'a>,
            rows: starr_simplex::PricedRows<'a>,
            price: f64,
        ) {
            starr_simplex::Model::set_priced_rows(this, rows, price)
        }
        fn its_traits<'a>(
            it: starr_simplex::Model<'a>,
        ) -> impl std::clone::Clone
        + std::default::Default
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Monitor {
        struct Least;
        impl starr_simplex::Monitor for Least {}
        struct Most;
        impl starr_simplex::Monitor for Most {
            fn proceed(self: &mut Self, _feasible: bool) -> bool {
                unreachable!()
            }
            fn pivoted(self: &mut Self, _pivot: &starr_simplex::Pivot) {
                unreachable!()
            }
        }
        fn is_an_object(it: &dyn starr_simplex::Monitor) {}
        fn implementor_0(it: ()) -> impl starr_simplex::Monitor {
            it
        }
    }
    mod Pivot {
        fn its_shape(it: starr_simplex::Pivot) {
            match it {
                starr_simplex::Pivot {
                    entering,
                    leaving,
                    step,
                    objective,
                    side_changes,
                    core_size,
                    degenerate,
                    ..
                } => {
                    let _: starr_simplex::Variable = entering;
                    let _: starr_simplex::Variable = leaving;
                    let _: f64 = step;
                    let _: f64 = objective;
                    let _: usize = side_changes;
                    let _: usize = core_size;
                    let _: bool = degenerate;
                }
            }
        }
        fn its_traits(
            it: starr_simplex::Pivot,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Copy
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Variable {
        fn its_shape(it: starr_simplex::Variable) {
            match it {
                starr_simplex::Variable::Column(field0) => {
                    let _: usize = field0;
                }
                starr_simplex::Variable::Row(field0) => {
                    let _: usize = field0;
                }
                starr_simplex::Variable::Priced(field0) => {
                    let _: usize = field0;
                }
            }
        }
        fn its_traits(
            it: starr_simplex::Variable,
        ) -> impl std::clone::Clone
        + std::cmp::Eq
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Copy
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Outcome {
        fn its_shape(it: starr_simplex::Outcome) {
            match it {
                starr_simplex::Outcome::Optimal => {}
                starr_simplex::Outcome::Infeasible => {}
                starr_simplex::Outcome::Unbounded => {}
                starr_simplex::Outcome::Interrupted => {}
                starr_simplex::Outcome::Imprecise => {}
                _ => {}
            }
        }
        fn its_traits(
            it: starr_simplex::Outcome,
        ) -> impl std::clone::Clone
        + std::cmp::Eq
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Copy
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod PricedRows {
        fn new<'a>(
            matrix: starr_simplex::Matrix<'a>,
            weights: std::option::Option<std::sync::Arc<[f64]>>,
            parallel: bool,
        ) -> std::result::Result<starr_simplex::PricedRows<'a>, starr_simplex::Error> {
            starr_simplex::PricedRows::new(matrix, weights, parallel)
        }
        fn select<'a>(
            this: &starr_simplex::PricedRows<'a>,
            rows: &[usize],
            weights: std::sync::Arc<[f64]>,
        ) -> std::result::Result<starr_simplex::PricedRows<'a>, starr_simplex::Error> {
            starr_simplex::PricedRows::select(this, rows, weights)
        }
        fn column_sums<'this, 'a>(this: &'this starr_simplex::PricedRows<'a>) -> &'this [f64] {
            starr_simplex::PricedRows::column_sums(this)
        }
        fn magnitudes<'this, 'a>(this: &'this starr_simplex::PricedRows<'a>) -> &'this [f64] {
            starr_simplex::PricedRows::magnitudes(this)
        }
        fn its_traits<'a>(
            it: starr_simplex::PricedRows<'a>,
        ) -> impl std::clone::Clone
        + std::default::Default
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Solver {
        fn new<'a>(
            model: starr_simplex::Model<'a>,
        ) -> std::result::Result<starr_simplex::Solver<'a>, starr_simplex::Error> {
            starr_simplex::Solver::new(model)
        }
        fn set_sifting<'a>(this: &mut starr_simplex::Solver<'a>, enabled: bool) {
            starr_simplex::Solver::set_sifting(this, enabled)
        }
        fn set_parallel<'a>(this: &mut starr_simplex::Solver<'a>, enabled: bool) {
            starr_simplex::Solver::set_parallel(this, enabled)
        }
        fn set_cost<'a>(
            this: &mut starr_simplex::Solver<'a>,
            column: usize,
            cost: f64,
        ) -> std::result::Result<(), starr_simplex::Error> {
            starr_simplex::Solver::set_cost(this, column, cost)
        }
        fn set_price<'a>(
            this: &mut starr_simplex::Solver<'a>,
            price: f64,
        ) -> std::result::Result<(), starr_simplex::Error> {
            starr_simplex::Solver::set_price(this, price)
        }
        fn set_column_bounds<'a>(
            this: &mut starr_simplex::Solver<'a>,
            column: usize,
            lower: f64,
            upper: f64,
        ) -> std::result::Result<(), starr_simplex::Error> {
            starr_simplex::Solver::set_column_bounds(this, column, lower, upper)
        }
        fn set_row_bounds<'a>(
            this: &mut starr_simplex::Solver<'a>,
            row: usize,
            lower: f64,
            upper: f64,
        ) -> std::result::Result<(), starr_simplex::Error> {
            starr_simplex::Solver::set_row_bounds(this, row, lower, upper)
        }
        fn set_basis<'a>(
            this: &mut starr_simplex::Solver<'a>,
            basis: starr_simplex::Basis,
        ) -> std::result::Result<(), starr_simplex::Error> {
            starr_simplex::Solver::set_basis(this, basis)
        }
        fn solve<'a>(this: &mut starr_simplex::Solver<'a>) -> starr_simplex::Outcome {
            starr_simplex::Solver::solve(this)
        }
        fn solve_with<'a>(
            this: &mut starr_simplex::Solver<'a>,
            monitor: &mut dyn starr_simplex::Monitor,
        ) -> starr_simplex::Outcome {
            starr_simplex::Solver::solve_with(this, monitor)
        }
        fn pivots<'a>(this: &starr_simplex::Solver<'a>) -> u64 {
            starr_simplex::Solver::pivots(this)
        }
        fn values<'a>(this: &starr_simplex::Solver<'a>) -> std::vec::Vec<f64> {
            starr_simplex::Solver::values(this)
        }
        fn objective<'a>(this: &starr_simplex::Solver<'a>) -> f64 {
            starr_simplex::Solver::objective(this)
        }
        fn shortfall<'a>(this: &starr_simplex::Solver<'a>) -> f64 {
            starr_simplex::Solver::shortfall(this)
        }
        fn row_duals<'a>(this: &starr_simplex::Solver<'a>) -> std::vec::Vec<f64> {
            starr_simplex::Solver::row_duals(this)
        }
        fn priced_duals<'a>(this: &starr_simplex::Solver<'a>) -> std::vec::Vec<(usize, f64)> {
            starr_simplex::Solver::priced_duals(this)
        }
        fn reduced_costs<'a>(
            this: &starr_simplex::Solver<'a>,
        ) -> std::option::Option<std::vec::Vec<f64>> {
            starr_simplex::Solver::reduced_costs(this)
        }
        fn ray<'a>(this: &starr_simplex::Solver<'a>) -> std::option::Option<std::vec::Vec<f64>> {
            starr_simplex::Solver::ray(this)
        }
        fn basis<'a>(this: &starr_simplex::Solver<'a>) -> starr_simplex::Basis {
            starr_simplex::Solver::basis(this)
        }
        fn its_traits<'a>(
            it: starr_simplex::Solver<'a>,
        ) -> impl std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
}

mod cvar {
    mod Error {
        fn its_shape(it: starr_cvar::Error) {
            match it {
                starr_cvar::Error::Shape { reason, .. } => {
                    let _: std::string::String = reason;
                }
                starr_cvar::Error::NotFinite { row, column, value, .. } => {
                    let _: usize = row;
                    let _: usize = column;
                    let _: f64 = value;
                }
                starr_cvar::Error::Invalid { name, reason, setting, .. } => {
                    let _: std::string::String = name;
                    let _: std::string::String = reason;
                    let _: std::boxed::Box<starr_cvar::Setting> = setting;
                }
                _ => {}
            }
        }
        fn invalid(
            name: impl std::convert::Into<std::string::String>,
            reason: impl std::convert::Into<std::string::String>,
        ) -> starr_cvar::Error {
            starr_cvar::Error::invalid(name, reason)
        }
        fn its_traits(
            it: starr_cvar::Error,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::convert::From<starr_simplex::Error>
        + std::error::Error
        + std::fmt::Debug
        + std::fmt::Display
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Setting {
        fn its_shape(it: starr_cvar::Setting) {
            match it {
                starr_cvar::Setting { key, limit, asset, contradicts, .. } => {
                    let _: std::string::String = key;
                    let _: std::option::Option<std::string::String> = limit;
                    let _: std::option::Option<usize> = asset;
                    let _: std::option::Option<&'static str> = contradicts;
                }
            }
        }
        fn its_traits(
            it: starr_cvar::Setting,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Instance {
        fn new<'a>(
            problem: &starr_cvar::Problem<'a>,
            parallel: bool,
        ) -> std::result::Result<starr_cvar::Instance<'a>, starr_cvar::Error> {
            starr_cvar::Instance::new(problem, parallel)
        }
        fn with_goal<'a>(
            this: &starr_cvar::Instance<'a>,
            objective: starr_cvar::Objective,
            min_return: f64,
        ) -> std::result::Result<starr_cvar::Instance<'a>, starr_cvar::Error> {
            starr_cvar::Instance::with_goal(this, objective, min_return)
        }
        fn problem<'this, 'a>(
            this: &'this starr_cvar::Instance<'a>,
        ) -> &'this starr_cvar::Problem<'a> {
            starr_cvar::Instance::problem(this)
        }
        fn terms<'this, 'a>(this: &'this starr_cvar::Instance<'a>) -> &'this starr_cvar::Terms {
            starr_cvar::Instance::terms(this)
        }
        fn expected_returns<'this, 'a>(this: &'this starr_cvar::Instance<'a>) -> &'this [f64] {
            starr_cvar::Instance::expected_returns(this)
        }
        fn probability<'a>(this: &starr_cvar::Instance<'a>, row: usize) -> f64 {
            starr_cvar::Instance::probability(this, row)
        }
        fn unit<'a>(this: &starr_cvar::Instance<'a>) -> f64 {
            starr_cvar::Instance::unit(this)
        }
        fn tidy<'a>(
            this: &starr_cvar::Instance<'a>,
            weights: std::vec::Vec<f64>,
        ) -> std::vec::Vec<f64> {
            starr_cvar::Instance::tidy(this, weights)
        }
        fn certify<'this, 'a>(
            this: &'this starr_cvar::Instance<'a>,
            weights: std::vec::Vec<f64>,
            multipliers: &starr_cvar::Multipliers,
        ) -> std::result::Result<starr_cvar::Proof<'this>, starr_cvar::Error> {
            starr_cvar::Instance::certify(this, weights, multipliers)
        }
        fn conflict<'a>(
            this: &starr_cvar::Instance<'a>,
        ) -> std::result::Result<
            std::option::Option<std::vec::Vec<starr_cvar::Constraint>>,
            starr_cvar::Error,
        > {
            starr_cvar::Instance::conflict(this)
        }
        fn breaches<'a>(
            this: &starr_cvar::Instance<'a>,
            portfolio: &starr_cvar::Portfolio,
        ) -> std::vec::Vec<starr_cvar::Breach> {
            starr_cvar::Instance::breaches(this, portfolio)
        }
        fn measure<'a>(
            this: &starr_cvar::Instance<'a>,
            weights: std::vec::Vec<f64>,
        ) -> std::result::Result<starr_cvar::Portfolio, starr_cvar::Error> {
            starr_cvar::Instance::measure(this, weights)
        }
        fn losses<'a>(
            this: &starr_cvar::Instance<'a>,
            weights: &[f64],
        ) -> std::result::Result<std::vec::Vec<f64>, starr_cvar::Error> {
            starr_cvar::Instance::losses(this, weights)
        }
        fn its_traits<'a>(
            it: starr_cvar::Instance<'a>,
        ) -> impl std::clone::Clone
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Binding {
        fn its_shape(it: starr_cvar::Binding) {
            match it {
                starr_cvar::Binding { constraint, price, .. } => {
                    let _: starr_cvar::Constraint = constraint;
                    let _: f64 = price;
                }
            }
        }
        fn its_traits(
            it: starr_cvar::Binding,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Breach {
        fn its_shape(it: starr_cvar::Breach) {
            match it {
                starr_cvar::Breach { constraint, value, .. } => {
                    let _: starr_cvar::Constraint = constraint;
                    let _: f64 = value;
                }
            }
        }
        fn its_traits(
            it: starr_cvar::Breach,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Constraint {
        fn its_shape(it: starr_cvar::Constraint) {
            match it {
                starr_cvar::Constraint { kind, name, sense, bound, .. } => {
                    let _: starr_cvar::ConstraintKind = kind;
                    let _: std::string::String = name;
                    let _: starr_cvar::Sense = sense;
                    let _: f64 = bound;
                }
            }
        }
        fn its_traits(
            it: starr_cvar::Constraint,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::fmt::Display
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod ConstraintKind {
        fn its_shape(it: starr_cvar::ConstraintKind) {
            match it {
                starr_cvar::ConstraintKind::Weight(field0) => {
                    let _: usize = field0;
                }
                starr_cvar::ConstraintKind::Budget => {}
                starr_cvar::ConstraintKind::Gross => {}
                starr_cvar::ConstraintKind::Turnover => {}
                starr_cvar::ConstraintKind::Return => {}
                starr_cvar::ConstraintKind::Cvar => {}
                starr_cvar::ConstraintKind::Limit(field0) => {
                    let _: usize = field0;
                }
                starr_cvar::ConstraintKind::Long => {}
                starr_cvar::ConstraintKind::Short => {}
                starr_cvar::ConstraintKind::ActiveWeight(field0) => {
                    let _: usize = field0;
                }
                starr_cvar::ConstraintKind::RiskLimit(field0) => {
                    let _: usize = field0;
                }
                starr_cvar::ConstraintKind::Count => {}
                starr_cvar::ConstraintKind::GroupCount(field0) => {
                    let _: usize = field0;
                }
                starr_cvar::ConstraintKind::LeastPosition => {}
                _ => {}
            }
        }
        fn asset(this: &starr_cvar::ConstraintKind) -> std::option::Option<usize> {
            starr_cvar::ConstraintKind::asset(this)
        }
        fn name(this: &starr_cvar::ConstraintKind) -> &'static str {
            starr_cvar::ConstraintKind::name(this)
        }
        fn its_traits(
            it: starr_cvar::ConstraintKind,
        ) -> impl std::clone::Clone
        + std::cmp::Eq
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Copy
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Sense {
        fn its_shape(it: starr_cvar::Sense) {
            match it {
                starr_cvar::Sense::AtLeast => {}
                starr_cvar::Sense::AtMost => {}
                starr_cvar::Sense::Exactly => {}
            }
        }
        fn name(this: &starr_cvar::Sense) -> &'static str {
            starr_cvar::Sense::name(this)
        }
        fn its_traits(
            it: starr_cvar::Sense,
        ) -> impl std::clone::Clone
        + std::cmp::Eq
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Copy
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Limit {
        fn group(
            name: impl std::convert::Into<std::string::String>,
            assets: impl IntoIterator<Item = usize>,
        ) -> starr_cvar::Limit {
            starr_cvar::Limit::group(name, assets)
        }
        fn linear(
            name: impl std::convert::Into<std::string::String>,
            coefficients: impl IntoIterator<Item = (usize, f64)>,
        ) -> starr_cvar::Limit {
            starr_cvar::Limit::linear(name, coefficients)
        }
        fn min(this: starr_cvar::Limit, min: f64) -> starr_cvar::Limit {
            starr_cvar::Limit::min(this, min)
        }
        fn max(this: starr_cvar::Limit, max: f64) -> starr_cvar::Limit {
            starr_cvar::Limit::max(this, max)
        }
        fn max_assets(this: starr_cvar::Limit, count: usize) -> starr_cvar::Limit {
            starr_cvar::Limit::max_assets(this, count)
        }
        fn its_traits(
            it: starr_cvar::Limit,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Mandate {
        fn new() -> starr_cvar::Mandate {
            starr_cvar::Mandate::new()
        }
        fn budget(this: starr_cvar::Mandate, budget: f64) -> starr_cvar::Mandate {
            starr_cvar::Mandate::budget(this, budget)
        }
        fn budget_range(this: starr_cvar::Mandate, min: f64, max: f64) -> starr_cvar::Mandate {
            starr_cvar::Mandate::budget_range(this, min, max)
        }
        fn min_weight(this: starr_cvar::Mandate, min_weight: f64) -> starr_cvar::Mandate {
            starr_cvar::Mandate::min_weight(this, min_weight)
        }
        fn max_weight(this: starr_cvar::Mandate, max_weight: f64) -> starr_cvar::Mandate {
            starr_cvar::Mandate::max_weight(this, max_weight)
        }
        fn bounds(
            this: starr_cvar::Mandate,
            asset: usize,
            min: f64,
            max: f64,
        ) -> starr_cvar::Mandate {
            starr_cvar::Mandate::bounds(this, asset, min, max)
        }
        fn max_gross(this: starr_cvar::Mandate, max_gross: f64) -> starr_cvar::Mandate {
            starr_cvar::Mandate::max_gross(this, max_gross)
        }
        fn max_long(this: starr_cvar::Mandate, max_long: f64) -> starr_cvar::Mandate {
            starr_cvar::Mandate::max_long(this, max_long)
        }
        fn max_short(this: starr_cvar::Mandate, max_short: f64) -> starr_cvar::Mandate {
            starr_cvar::Mandate::max_short(this, max_short)
        }
        fn max_active_weight(
            this: starr_cvar::Mandate,
            max_active_weight: f64,
        ) -> starr_cvar::Mandate {
            starr_cvar::Mandate::max_active_weight(this, max_active_weight)
        }
        fn max_turnover(this: starr_cvar::Mandate, max_turnover: f64) -> starr_cvar::Mandate {
            starr_cvar::Mandate::max_turnover(this, max_turnover)
        }
        fn max_assets(this: starr_cvar::Mandate, count: usize) -> starr_cvar::Mandate {
            starr_cvar::Mandate::max_assets(this, count)
        }
        fn min_position(this: starr_cvar::Mandate, min_position: f64) -> starr_cvar::Mandate {
            starr_cvar::Mandate::min_position(this, min_position)
        }
        fn min_return(this: starr_cvar::Mandate, min_return: f64) -> starr_cvar::Mandate {
            starr_cvar::Mandate::min_return(this, min_return)
        }
        fn max_cvar(this: starr_cvar::Mandate, max_cvar: f64) -> starr_cvar::Mandate {
            starr_cvar::Mandate::max_cvar(this, max_cvar)
        }
        fn cost(this: starr_cvar::Mandate, cost: f64) -> starr_cvar::Mandate {
            starr_cvar::Mandate::cost(this, cost)
        }
        fn buy_sell_cost(this: starr_cvar::Mandate, buy: f64, sell: f64) -> starr_cvar::Mandate {
            starr_cvar::Mandate::buy_sell_cost(this, buy, sell)
        }
        fn asset_cost(this: starr_cvar::Mandate, asset: usize, cost: f64) -> starr_cvar::Mandate {
            starr_cvar::Mandate::asset_cost(this, asset, cost)
        }
        fn asset_buy_sell_cost(
            this: starr_cvar::Mandate,
            asset: usize,
            buy: f64,
            sell: f64,
        ) -> starr_cvar::Mandate {
            starr_cvar::Mandate::asset_buy_sell_cost(this, asset, buy, sell)
        }
        fn horizon(this: starr_cvar::Mandate, rows: f64) -> starr_cvar::Mandate {
            starr_cvar::Mandate::horizon(this, rows)
        }
        fn holdings(this: starr_cvar::Mandate, holdings: &[f64]) -> starr_cvar::Mandate {
            starr_cvar::Mandate::holdings(this, holdings)
        }
        fn benchmark(this: starr_cvar::Mandate, weights: &[f64]) -> starr_cvar::Mandate {
            starr_cvar::Mandate::benchmark(this, weights)
        }
        fn expected_return(
            this: starr_cvar::Mandate,
            asset: usize,
            expected_return: f64,
        ) -> starr_cvar::Mandate {
            starr_cvar::Mandate::expected_return(this, asset, expected_return)
        }
        fn limit(this: starr_cvar::Mandate, limit: starr_cvar::Limit) -> starr_cvar::Mandate {
            starr_cvar::Mandate::limit(this, limit)
        }
        fn risk_limit(
            this: starr_cvar::Mandate,
            limit: starr_cvar::RiskLimit,
        ) -> starr_cvar::Mandate {
            starr_cvar::Mandate::risk_limit(this, limit)
        }
        fn its_traits(
            it: starr_cvar::Mandate,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::default::Default
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Objective {
        fn its_shape(it: starr_cvar::Objective) {
            match it {
                starr_cvar::Objective::MaxRatio => {}
                starr_cvar::Objective::MinCvar => {}
                starr_cvar::Objective::MaxReturn => {}
                starr_cvar::Objective::Utility { risk_aversion } => {
                    let _: f64 = risk_aversion;
                }
                _ => {}
            }
        }
        fn name(this: &starr_cvar::Objective) -> &'static str {
            starr_cvar::Objective::name(this)
        }
        fn its_traits(
            it: starr_cvar::Objective,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::default::Default
        + std::fmt::Debug
        + std::marker::Copy
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Problem {
        fn new<'a>(scenarios: starr_cvar::Scenarios<'a>) -> starr_cvar::Problem<'a> {
            starr_cvar::Problem::new(scenarios)
        }
        fn with_risk<'a>(
            this: starr_cvar::Problem<'a>,
            risk: starr_cvar::Risk,
        ) -> starr_cvar::Problem<'a> {
            starr_cvar::Problem::with_risk(this, risk)
        }
        fn with_beta<'a>(this: starr_cvar::Problem<'a>, beta: f64) -> starr_cvar::Problem<'a> {
            starr_cvar::Problem::with_beta(this, beta)
        }
        fn with_rf<'a>(this: starr_cvar::Problem<'a>, rf: f64) -> starr_cvar::Problem<'a> {
            starr_cvar::Problem::with_rf(this, rf)
        }
        fn with_objective<'a>(
            this: starr_cvar::Problem<'a>,
            objective: starr_cvar::Objective,
        ) -> starr_cvar::Problem<'a> {
            starr_cvar::Problem::with_objective(this, objective)
        }
        fn with_mandate<'a>(
            this: starr_cvar::Problem<'a>,
            mandate: starr_cvar::Mandate,
        ) -> starr_cvar::Problem<'a> {
            starr_cvar::Problem::with_mandate(this, mandate)
        }
        fn with_names<'a>(
            this: starr_cvar::Problem<'a>,
            names: impl IntoIterator<Item: std::convert::Into<std::string::String>>,
        ) -> starr_cvar::Problem<'a> {
            starr_cvar::Problem::with_names(this, names)
        }
        fn with_scenarios<'other, 'a>(
            this: starr_cvar::Problem<'a>,
            scenarios: starr_cvar::Scenarios<'other>,
        ) -> starr_cvar::Problem<'other> {
            starr_cvar::Problem::with_scenarios(this, scenarios)
        }
        fn scenarios<'this, 'a>(
            this: &'this starr_cvar::Problem<'a>,
        ) -> &'this starr_cvar::Scenarios<'a> {
            starr_cvar::Problem::scenarios(this)
        }
        fn risk<'a>(this: &starr_cvar::Problem<'a>) -> starr_cvar::Risk {
            starr_cvar::Problem::risk(this)
        }
        fn beta<'a>(this: &starr_cvar::Problem<'a>) -> f64 {
            starr_cvar::Problem::beta(this)
        }
        fn rf<'a>(this: &starr_cvar::Problem<'a>) -> f64 {
            starr_cvar::Problem::rf(this)
        }
        fn objective<'a>(this: &starr_cvar::Problem<'a>) -> starr_cvar::Objective {
            starr_cvar::Problem::objective(this)
        }
        fn mandate<'this, 'a>(this: &'this starr_cvar::Problem<'a>) -> &'this starr_cvar::Mandate {
            starr_cvar::Problem::mandate(this)
        }
        fn name<'a>(this: &starr_cvar::Problem<'a>, asset: usize) -> std::string::String {
            starr_cvar::Problem::name(this, asset)
        }
        fn its_traits<'a>(
            it: starr_cvar::Problem<'a>,
        ) -> impl std::clone::Clone
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Risk {
        fn its_shape(it: starr_cvar::Risk) {
            match it {
                starr_cvar::Risk::Loss => {}
                starr_cvar::Risk::Active => {}
                starr_cvar::Risk::Deviation => {}
                starr_cvar::Risk::Drawdown => {}
                _ => {}
            }
        }
        fn name(this: &starr_cvar::Risk) -> &'static str {
            starr_cvar::Risk::name(this)
        }
        fn its_traits(
            it: starr_cvar::Risk,
        ) -> impl std::clone::Clone
        + std::cmp::Eq
        + std::cmp::PartialEq
        + std::default::Default
        + std::fmt::Debug
        + std::fmt::Display
        + std::hash::Hash
        + std::marker::Copy
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod RiskLimit {
        fn new(
            name: impl std::convert::Into<std::string::String>,
            risk: starr_cvar::Risk,
            max: f64,
        ) -> starr_cvar::RiskLimit {
            starr_cvar::RiskLimit::new(name, risk, max)
        }
        fn beta(this: starr_cvar::RiskLimit, beta: f64) -> starr_cvar::RiskLimit {
            starr_cvar::RiskLimit::beta(this, beta)
        }
        fn its_traits(
            it: starr_cvar::RiskLimit,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Scenarios {
        fn from_rows<'a>(
            returns: &'a [f64],
            assets: usize,
        ) -> std::result::Result<starr_cvar::Scenarios<'a>, starr_cvar::Error> {
            starr_cvar::Scenarios::from_rows(returns, assets)
        }
        fn from_columns<'a>(
            returns: &'a [f64],
            assets: usize,
        ) -> std::result::Result<starr_cvar::Scenarios<'a>, starr_cvar::Error> {
            starr_cvar::Scenarios::from_columns(returns, assets)
        }
        fn from_view<'a>(
            returns: ndarray::ArrayView2<'a, f64>,
        ) -> std::result::Result<starr_cvar::Scenarios<'a>, starr_cvar::Error> {
            starr_cvar::Scenarios::from_view(returns)
        }
        fn with_probabilities<'a>(
            this: starr_cvar::Scenarios<'a>,
            probabilities: &[f64],
        ) -> std::result::Result<starr_cvar::Scenarios<'a>, starr_cvar::Error> {
            starr_cvar::Scenarios::with_probabilities(this, probabilities)
        }
        fn with_benchmark<'a>(
            this: starr_cvar::Scenarios<'a>,
            returns: &[f64],
        ) -> std::result::Result<starr_cvar::Scenarios<'a>, starr_cvar::Error> {
            starr_cvar::Scenarios::with_benchmark(this, returns)
        }
        fn window<'a>(
            this: &starr_cvar::Scenarios<'a>,
            rows: std::ops::Range<usize>,
        ) -> std::result::Result<starr_cvar::Scenarios<'a>, starr_cvar::Error> {
            starr_cvar::Scenarios::window(this, rows)
        }
        fn starting_at<'a>(
            this: starr_cvar::Scenarios<'a>,
            first_row: usize,
        ) -> starr_cvar::Scenarios<'a> {
            starr_cvar::Scenarios::starting_at(this, first_row)
        }
        fn scenarios<'a>(this: &starr_cvar::Scenarios<'a>) -> usize {
            starr_cvar::Scenarios::scenarios(this)
        }
        fn assets<'a>(this: &starr_cvar::Scenarios<'a>) -> usize {
            starr_cvar::Scenarios::assets(this)
        }
        fn get<'a>(
            this: &starr_cvar::Scenarios<'a>,
            row: usize,
            asset: usize,
        ) -> std::option::Option<f64> {
            starr_cvar::Scenarios::get(this, row, asset)
        }
        fn probabilities<'this, 'a>(
            this: &'this starr_cvar::Scenarios<'a>,
        ) -> std::option::Option<&'this [f64]> {
            starr_cvar::Scenarios::probabilities(this)
        }
        fn benchmark<'this, 'a>(
            this: &'this starr_cvar::Scenarios<'a>,
        ) -> std::option::Option<&'this [f64]> {
            starr_cvar::Scenarios::benchmark(this)
        }
        fn its_traits<'a>(
            it: starr_cvar::Scenarios<'a>,
        ) -> impl std::clone::Clone
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod LinearLimit {
        fn its_shape(it: starr_cvar::LinearLimit) {
            match it {
                starr_cvar::LinearLimit { name, coefficients, min, max, .. } => {
                    let _: std::string::String = name;
                    let _: std::vec::Vec<f64> = coefficients;
                    let _: f64 = min;
                    let _: f64 = max;
                }
            }
        }
        fn its_traits(
            it: starr_cvar::LinearLimit,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Terms {
        fn its_shape(it: starr_cvar::Terms) {
            match it {
                starr_cvar::Terms {
                    lower,
                    upper,
                    costs,
                    holdings,
                    budget,
                    max_gross,
                    max_turnover,
                    min_return,
                    max_cvar,
                    limits,
                    ..
                } => {
                    let _: std::vec::Vec<f64> = lower;
                    let _: std::vec::Vec<f64> = upper;
                    let _: std::vec::Vec<f64> = costs;
                    let _: std::vec::Vec<f64> = holdings;
                    let _: f64 = budget;
                    let _: f64 = max_gross;
                    let _: f64 = max_turnover;
                    let _: f64 = min_return;
                    let _: f64 = max_cvar;
                    let _: std::vec::Vec<starr_cvar::LinearLimit> = limits;
                }
            }
        }
        fn its_traits(
            it: starr_cvar::Terms,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Basis {
        fn z(this: &starr_cvar::Basis) -> f64 {
            starr_cvar::Basis::z(this)
        }
        fn core_size(this: &starr_cvar::Basis) -> usize {
            starr_cvar::Basis::core_size(this)
        }
        fn side_changes(this: &starr_cvar::Basis, other: &starr_cvar::Basis) -> usize {
            starr_cvar::Basis::side_changes(this, other)
        }
        fn share_kept(this: &starr_cvar::Basis, earlier: &starr_cvar::Basis) -> f64 {
            starr_cvar::Basis::share_kept(this, earlier)
        }
        fn its_traits(
            it: starr_cvar::Basis,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::fmt::Display
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe
        + std::str::FromStr<Err = starr_cvar::Error> {
            it
        }
    }
    mod Program {
        fn new<'a>(
            instance: &'a starr_cvar::Instance<'a>,
            sifting: bool,
        ) -> std::result::Result<starr_cvar::Program<'a>, starr_cvar::Error> {
            starr_cvar::Program::new(instance, sifting)
        }
        fn on_sample<'a>(
            instance: &'a starr_cvar::Instance<'a>,
            count: usize,
        ) -> std::result::Result<starr_cvar::Program<'a>, starr_cvar::Error> {
            starr_cvar::Program::on_sample(instance, count)
        }
        fn set_tradeoff<'a>(
            this: &mut starr_cvar::Program<'a>,
            tradeoff: starr_cvar::Tradeoff,
        ) -> std::result::Result<(), starr_cvar::Error> {
            starr_cvar::Program::set_tradeoff(this, tradeoff)
        }
        fn set_min_return<'a>(
            this: &mut starr_cvar::Program<'a>,
            min_return: f64,
        ) -> std::result::Result<(), starr_cvar::Error> {
            starr_cvar::Program::set_min_return(this, min_return)
        }
        fn weights<'a>(this: &starr_cvar::Program<'a>) -> std::vec::Vec<f64> {
            starr_cvar::Program::weights(this)
        }
        fn mean_and_cvar<'a>(this: &starr_cvar::Program<'a>) -> (f64, f64) {
            starr_cvar::Program::mean_and_cvar(this)
        }
        fn ray<'a>(
            this: &starr_cvar::Program<'a>,
        ) -> std::option::Option<(std::vec::Vec<f64>, f64, f64)> {
            starr_cvar::Program::ray(this)
        }
        fn multipliers<'a>(this: &starr_cvar::Program<'a>) -> starr_cvar::Multipliers {
            starr_cvar::Program::multipliers(this)
        }
        fn start_cold<'a>(
            this: &mut starr_cvar::Program<'a>,
        ) -> std::result::Result<f64, starr_cvar::Error> {
            starr_cvar::Program::start_cold(this)
        }
        fn basis<'a>(this: &starr_cvar::Program<'a>) -> starr_cvar::Basis {
            starr_cvar::Program::basis(this)
        }
        fn set_basis<'a>(
            this: &mut starr_cvar::Program<'a>,
            basis: &starr_cvar::Basis,
        ) -> std::result::Result<(), starr_cvar::Error> {
            starr_cvar::Program::set_basis(this, basis)
        }
        fn solve<'a>(
            this: &mut starr_cvar::Program<'a>,
            monitor: &mut dyn starr_simplex::Monitor,
        ) -> starr_simplex::Outcome {
            starr_cvar::Program::solve(this, monitor)
        }
        fn translator<'this, 'a>(
            this: &'this starr_cvar::Program<'a>,
        ) -> impl std::ops::Fn(
            &'this starr_simplex::Pivot,
        ) -> (starr_cvar::Variable, starr_cvar::Variable, f64) {
            starr_cvar::Program::translator(this)
        }
        fn its_traits<'a>(
            it: starr_cvar::Program<'a>,
        ) -> impl std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Variable {
        fn its_shape(it: starr_cvar::Variable) {
            match it {
                starr_cvar::Variable::Weight(field0) => {
                    let _: usize = field0;
                }
                starr_cvar::Variable::Level => {}
                starr_cvar::Variable::Scenario(field0) => {
                    let _: usize = field0;
                }
                starr_cvar::Variable::Constraint(field0) => {
                    let _: std::string::String = field0;
                }
                _ => {}
            }
        }
        fn its_traits(
            it: starr_cvar::Variable,
        ) -> impl std::clone::Clone
        + std::cmp::Eq
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Certificate {
        fn its_shape(it: starr_cvar::Certificate) {
            match it {
                starr_cvar::Certificate { gap, violation, .. } => {
                    let _: f64 = gap;
                    let _: f64 = violation;
                }
            }
        }
        fn holds(this: &starr_cvar::Certificate) -> bool {
            starr_cvar::Certificate::holds(this)
        }
        fn holds_within(this: &starr_cvar::Certificate, gap: f64) -> bool {
            starr_cvar::Certificate::holds_within(this, gap)
        }
        fn its_traits(
            it: starr_cvar::Certificate,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Copy
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Proof {
        fn its_shape<'a>(it: starr_cvar::Proof<'a>) {
            match it {
                starr_cvar::Proof { portfolio, certificate, .. } => {
                    let _: starr_cvar::Portfolio = portfolio;
                    let _: starr_cvar::Certificate = certificate;
                }
            }
        }
        fn binding<'a>(this: &starr_cvar::Proof<'a>) -> std::vec::Vec<starr_cvar::Binding> {
            starr_cvar::Proof::binding(this)
        }
        fn its_traits<'a>(
            it: starr_cvar::Proof<'a>,
        ) -> impl std::clone::Clone
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Multipliers {
        fn its_traits(
            it: starr_cvar::Multipliers,
        ) -> impl std::clone::Clone
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Tradeoff {
        const MIN_CVAR: starr_cvar::Tradeoff = starr_cvar::Tradeoff::MIN_CVAR;
        fn at(z: f64) -> starr_cvar::Tradeoff {
            starr_cvar::Tradeoff::at(z)
        }
        fn its_traits(
            it: starr_cvar::Tradeoff,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Copy
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Portfolio {
        fn its_shape(it: starr_cvar::Portfolio) {
            match it {
                starr_cvar::Portfolio {
                    weights,
                    mean,
                    var,
                    cvar,
                    ratio,
                    contributions,
                    tail,
                    benchmark_contribution,
                    episodes,
                    risk_limits,
                    ..
                } => {
                    let _: std::vec::Vec<f64> = weights;
                    let _: f64 = mean;
                    let _: f64 = var;
                    let _: f64 = cvar;
                    let _: std::option::Option<f64> = ratio;
                    let _: std::vec::Vec<f64> = contributions;
                    let _: std::vec::Vec<starr_cvar::TailScenario> = tail;
                    let _: f64 = benchmark_contribution;
                    let _: std::vec::Vec<starr_cvar::Episode> = episodes;
                    let _: std::vec::Vec<starr_cvar::RiskLimitValue> = risk_limits;
                }
            }
        }
        fn held(this: &starr_cvar::Portfolio) -> usize {
            starr_cvar::Portfolio::held(this)
        }
        fn weights_array<'this>(
            this: &'this starr_cvar::Portfolio,
        ) -> ndarray::ArrayView1<'this, f64> {
            starr_cvar::Portfolio::weights_array(this)
        }
        fn its_traits(
            it: starr_cvar::Portfolio,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod RiskLimitValue {
        fn its_shape(it: starr_cvar::RiskLimitValue) {
            match it {
                starr_cvar::RiskLimitValue { name, risk, beta, max, value, .. } => {
                    let _: std::string::String = name;
                    let _: starr_cvar::Risk = risk;
                    let _: f64 = beta;
                    let _: f64 = max;
                    let _: f64 = value;
                }
            }
        }
        fn its_traits(
            it: starr_cvar::RiskLimitValue,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Episode {
        fn its_shape(it: starr_cvar::Episode) {
            match it {
                starr_cvar::Episode { rows, trough, depth, weight, .. } => {
                    let _: std::ops::Range<usize> = rows;
                    let _: usize = trough;
                    let _: f64 = depth;
                    let _: f64 = weight;
                }
            }
        }
        fn its_traits(
            it: starr_cvar::Episode,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod TailScenario {
        fn its_shape(it: starr_cvar::TailScenario) {
            match it {
                starr_cvar::TailScenario { row, loss, weight, .. } => {
                    let _: usize = row;
                    let _: f64 = loss;
                    let _: f64 = weight;
                }
            }
        }
        fn its_traits(
            it: starr_cvar::TailScenario,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Copy
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    fn Outcome(it: starr_cvar::Outcome) -> starr_simplex::Outcome {
        it
    }
}

mod driver {
    mod Cause {
        fn its_shape(it: starr_driver::Cause) {
            match it {
                starr_driver::Cause::Conflict { constraints, .. } => {
                    let _: std::vec::Vec<starr_cvar::Constraint> = constraints;
                }
                starr_driver::Cause::Incompatible { constraints, .. } => {
                    let _: std::vec::Vec<starr_cvar::Constraint> = constraints;
                }
                starr_driver::Cause::OutOfReach {
                    constraint,
                    best,
                    is_reachable,
                    min_return,
                    ..
                } => {
                    let _: starr_cvar::Constraint = constraint;
                    let _: f64 = best;
                    let _: bool = is_reachable;
                    let _: std::option::Option<f64> = min_return;
                }
                starr_driver::Cause::NoExcessReturn { rf, best_mean, .. } => {
                    let _: f64 = rf;
                    let _: f64 = best_mean;
                }
                starr_driver::Cause::Riskless { mostly, mean, cvar, .. } => {
                    let _: std::vec::Vec<usize> = mostly;
                    let _: f64 = mean;
                    let _: f64 = cvar;
                }
                starr_driver::Cause::Ray { objective, long, short, .. } => {
                    let _: starr_cvar::Objective = objective;
                    let _: std::vec::Vec<usize> = long;
                    let _: std::vec::Vec<usize> = short;
                }
                starr_driver::Cause::TimeLimit { limit, pivots, .. } => {
                    let _: std::time::Duration = limit;
                    let _: u64 = pivots;
                }
                starr_driver::Cause::PivotLimit { pivots, .. } => {
                    let _: u64 = pivots;
                }
                starr_driver::Cause::NodeLimit { nodes, .. } => {
                    let _: u64 = nodes;
                }
                starr_driver::Cause::Cancelled { pivots, .. } => {
                    let _: u64 = pivots;
                }
                starr_driver::Cause::Rounding => {}
                _ => {}
            }
        }
        fn its_traits(
            it: starr_driver::Cause,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Export {
        fn rows<'a>(this: &starr_driver::Export<'a>) -> usize {
            starr_driver::Export::rows(this)
        }
        fn columns<'a>(this: &starr_driver::Export<'a>) -> usize {
            starr_driver::Export::columns(this)
        }
        fn write_mps<'a>(
            this: &starr_driver::Export<'a>,
            out: impl std::io::Write,
        ) -> std::io::Result<()> {
            starr_driver::Export::write_mps(this, out)
        }
        fn its_traits<'a>(
            it: starr_driver::Export<'a>,
        ) -> impl std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Form {
        fn its_shape(it: starr_driver::Form) {
            match it {
                starr_driver::Form::Parametric { z } => {
                    let _: std::option::Option<f64> = z;
                }
                starr_driver::Form::Single => {}
                starr_driver::Form::Dual => {}
                _ => {}
            }
        }
        fn its_traits(
            it: starr_driver::Form,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Copy
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    fn export<'a>(
        problem: &starr_cvar::Problem<'a>,
        form: starr_driver::Form,
    ) -> std::result::Result<starr_driver::Export<'a>, starr_cvar::Error> {
        starr_driver::export(problem, form)
    }
    mod Observer {
        struct Least;
        impl starr_driver::Observer for Least {}
        struct Most;
        impl starr_driver::Observer for Most {
            fn round(self: &mut Self, _round: &starr_driver::Round) {
                unreachable!()
            }
            fn wants_pivots(self: &Self) -> bool {
                unreachable!()
            }
            fn pivot(self: &mut Self, _pivot: &starr_driver::Pivot) {
                unreachable!()
            }
            fn progress(
                self: &mut Self,
                _progress: &starr_driver::Progress,
            ) -> std::ops::ControlFlow<()> {
                unreachable!()
            }
            fn wants_standing(self: &mut Self) -> bool {
                unreachable!()
            }
            fn standing(self: &mut Self, _standing: &starr_driver::Standing) {
                unreachable!()
            }
        }
        fn is_an_object(it: &dyn starr_driver::Observer) {}
        fn implementor_0(it: ()) -> impl starr_driver::Observer {
            it
        }
    }
    mod Pivot {
        fn its_shape(it: starr_driver::Pivot) {
            match it {
                starr_driver::Pivot {
                    round,
                    entering,
                    leaving,
                    step,
                    objective,
                    side_changes,
                    core_size,
                    degenerate,
                    ..
                } => {
                    let _: usize = round;
                    let _: starr_cvar::Variable = entering;
                    let _: starr_cvar::Variable = leaving;
                    let _: f64 = step;
                    let _: f64 = objective;
                    let _: usize = side_changes;
                    let _: usize = core_size;
                    let _: bool = degenerate;
                }
            }
        }
        fn its_traits(
            it: starr_driver::Pivot,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Progress {
        fn its_shape(it: starr_driver::Progress) {
            match it {
                starr_driver::Progress { pivots, rounds, done, total, nodes, .. } => {
                    let _: u64 = pivots;
                    let _: usize = rounds;
                    let _: usize = done;
                    let _: usize = total;
                    let _: u64 = nodes;
                }
            }
        }
        fn its_traits(
            it: starr_driver::Progress,
        ) -> impl std::clone::Clone
        + std::cmp::Eq
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Copy
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Round {
        fn its_shape(it: starr_driver::Round) {
            match it {
                starr_driver::Round {
                    z,
                    value,
                    excess_return,
                    cvar,
                    pivots,
                    degenerate_pivots,
                    side_changes,
                    core_size,
                    basis_kept,
                    seconds,
                    ..
                } => {
                    let _: f64 = z;
                    let _: f64 = value;
                    let _: f64 = excess_return;
                    let _: f64 = cvar;
                    let _: u64 = pivots;
                    let _: u64 = degenerate_pivots;
                    let _: usize = side_changes;
                    let _: usize = core_size;
                    let _: f64 = basis_kept;
                    let _: f64 = seconds;
                }
            }
        }
        fn its_traits(
            it: starr_driver::Round,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Copy
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Standing {
        fn its_shape(it: starr_driver::Standing) {
            match it {
                starr_driver::Standing { objective, gap, .. } => {
                    let _: std::option::Option<f64> = objective;
                    let _: std::option::Option<f64> = gap;
                }
            }
        }
        fn its_traits(
            it: starr_driver::Standing,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Copy
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Options {
        fn new() -> starr_driver::Options {
            starr_driver::Options::new()
        }
        fn start(this: starr_driver::Options, start: starr_driver::Start) -> starr_driver::Options {
            starr_driver::Options::start(this, start)
        }
        fn plain(this: starr_driver::Options, plain: bool) -> starr_driver::Options {
            starr_driver::Options::plain(this, plain)
        }
        fn z0(this: starr_driver::Options, z0: f64) -> starr_driver::Options {
            starr_driver::Options::z0(this, z0)
        }
        fn tolerance(this: starr_driver::Options, tolerance: f64) -> starr_driver::Options {
            starr_driver::Options::tolerance(this, tolerance)
        }
        fn time_limit(
            this: starr_driver::Options,
            limit: std::time::Duration,
        ) -> starr_driver::Options {
            starr_driver::Options::time_limit(this, limit)
        }
        fn pivot_limit(this: starr_driver::Options, limit: u64) -> starr_driver::Options {
            starr_driver::Options::pivot_limit(this, limit)
        }
        fn node_limit(this: starr_driver::Options, limit: u64) -> starr_driver::Options {
            starr_driver::Options::node_limit(this, limit)
        }
        fn parallel(this: starr_driver::Options, parallel: bool) -> starr_driver::Options {
            starr_driver::Options::parallel(this, parallel)
        }
        fn its_traits(
            it: starr_driver::Options,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::default::Default
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Start {
        fn its_shape(it: starr_driver::Start) {
            match it {
                starr_driver::Start::Warm => {}
                starr_driver::Start::Cold => {}
            }
        }
        fn its_traits(
            it: starr_driver::Start,
        ) -> impl std::clone::Clone
        + std::cmp::Eq
        + std::cmp::PartialEq
        + std::default::Default
        + std::fmt::Debug
        + std::marker::Copy
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Search {
        fn its_shape(it: starr_driver::Search) {
            match it {
                starr_driver::Search { nodes, bound, .. } => {
                    let _: u64 = nodes;
                    let _: std::option::Option<f64> = bound;
                }
            }
        }
        fn its_traits(
            it: starr_driver::Search,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Copy
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Solution {
        fn its_shape(it: starr_driver::Solution) {
            match it {
                starr_driver::Solution {
                    status,
                    message,
                    cause,
                    portfolio,
                    binding,
                    rounds,
                    certificate,
                    search,
                    pivots,
                    seconds,
                    ..
                } => {
                    let _: starr_driver::Status = status;
                    let _: std::option::Option<std::string::String> = message;
                    let _: std::option::Option<starr_driver::Cause> = cause;
                    let _: std::option::Option<starr_cvar::Portfolio> = portfolio;
                    let _: std::vec::Vec<starr_cvar::Binding> = binding;
                    let _: std::vec::Vec<starr_driver::Round> = rounds;
                    let _: std::option::Option<starr_cvar::Certificate> = certificate;
                    let _: std::option::Option<starr_driver::Search> = search;
                    let _: u64 = pivots;
                    let _: f64 = seconds;
                }
            }
        }
        fn its_traits(
            it: starr_driver::Solution,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Status {
        fn its_shape(it: starr_driver::Status) {
            match it {
                starr_driver::Status::Optimal => {}
                starr_driver::Status::Infeasible => {}
                starr_driver::Status::NoExcessReturn => {}
                starr_driver::Status::UnboundedRatio => {}
                starr_driver::Status::Unbounded => {}
                starr_driver::Status::Limit => {}
                starr_driver::Status::Imprecise => {}
                _ => {}
            }
        }
        fn name(this: &starr_driver::Status) -> &'static str {
            starr_driver::Status::name(this)
        }
        fn its_traits(
            it: starr_driver::Status,
        ) -> impl std::clone::Clone
        + std::cmp::Eq
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::fmt::Display
        + std::hash::Hash
        + std::marker::Copy
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    fn Basis(it: starr_driver::Basis) -> starr_cvar::Basis {
        it
    }
    fn Binding(it: starr_driver::Binding) -> starr_cvar::Binding {
        it
    }
    fn Breach(it: starr_driver::Breach) -> starr_cvar::Breach {
        it
    }
    fn Certificate(it: starr_driver::Certificate) -> starr_cvar::Certificate {
        it
    }
    fn Constraint(it: starr_driver::Constraint) -> starr_cvar::Constraint {
        it
    }
    fn ConstraintKind(it: starr_driver::ConstraintKind) -> starr_cvar::ConstraintKind {
        it
    }
    fn Episode(it: starr_driver::Episode) -> starr_cvar::Episode {
        it
    }
    fn Error(it: starr_driver::Error) -> starr_cvar::Error {
        it
    }
    fn Limit(it: starr_driver::Limit) -> starr_cvar::Limit {
        it
    }
    fn Mandate(it: starr_driver::Mandate) -> starr_cvar::Mandate {
        it
    }
    fn Objective(it: starr_driver::Objective) -> starr_cvar::Objective {
        it
    }
    fn Portfolio(it: starr_driver::Portfolio) -> starr_cvar::Portfolio {
        it
    }
    fn Problem(it: starr_driver::Problem) -> starr_cvar::Problem {
        it
    }
    fn Risk(it: starr_driver::Risk) -> starr_cvar::Risk {
        it
    }
    fn RiskLimit(it: starr_driver::RiskLimit) -> starr_cvar::RiskLimit {
        it
    }
    fn RiskLimitValue(it: starr_driver::RiskLimitValue) -> starr_cvar::RiskLimitValue {
        it
    }
    fn Scenarios(it: starr_driver::Scenarios) -> starr_cvar::Scenarios {
        it
    }
    fn Sense(it: starr_driver::Sense) -> starr_cvar::Sense {
        it
    }
    fn Setting(it: starr_driver::Setting) -> starr_cvar::Setting {
        it
    }
    fn TailScenario(it: starr_driver::TailScenario) -> starr_cvar::TailScenario {
        it
    }
    fn Variable(it: starr_driver::Variable) -> starr_cvar::Variable {
        it
    }
    mod Performance {
        fn its_shape(it: starr_driver::Performance) {
            match it {
                starr_driver::Performance {
                    returns,
                    wealth,
                    mean,
                    var,
                    cvar,
                    ratio,
                    max_drawdown,
                    turnover,
                    cost,
                    ruin,
                    ..
                } => {
                    let _: std::vec::Vec<f64> = returns;
                    let _: std::vec::Vec<f64> = wealth;
                    let _: std::option::Option<f64> = mean;
                    let _: std::option::Option<f64> = var;
                    let _: std::option::Option<f64> = cvar;
                    let _: std::option::Option<f64> = ratio;
                    let _: f64 = max_drawdown;
                    let _: f64 = turnover;
                    let _: f64 = cost;
                    let _: std::option::Option<usize> = ruin;
                }
            }
        }
        fn its_traits(
            it: starr_driver::Performance,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Backtest {
        fn its_shape(it: starr_driver::Backtest) {
            match it {
                starr_driver::Backtest {
                    complete,
                    message,
                    windows,
                    strategy,
                    equal_weights,
                    benchmark,
                    pivots,
                    seconds,
                    cause,
                    ..
                } => {
                    let _: bool = complete;
                    let _: std::option::Option<std::string::String> = message;
                    let _: std::vec::Vec<starr_driver::Window> = windows;
                    let _: starr_driver::Performance = strategy;
                    let _: starr_driver::Performance = equal_weights;
                    let _: std::option::Option<starr_driver::Performance> = benchmark;
                    let _: u64 = pivots;
                    let _: f64 = seconds;
                    let _: std::option::Option<starr_driver::Cause> = cause;
                }
            }
        }
        fn failed(this: &starr_driver::Backtest) -> usize {
            starr_driver::Backtest::failed(this)
        }
        fn its_traits(
            it: starr_driver::Backtest,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Gap {
        fn its_shape(it: starr_driver::Gap) {
            match it {
                starr_driver::Gap { asset, rows, .. } => {
                    let _: usize = asset;
                    let _: std::ops::Range<usize> = rows;
                }
            }
        }
        fn its_traits(
            it: starr_driver::Gap,
        ) -> impl std::clone::Clone
        + std::cmp::Eq
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Window {
        fn its_shape(it: starr_driver::Window) {
            match it {
                starr_driver::Window {
                    fitted,
                    held,
                    status,
                    message,
                    cause,
                    weights,
                    mean,
                    var,
                    cvar,
                    ratio,
                    certificate,
                    turnover,
                    cost,
                    pivots,
                    universe,
                    gaps,
                    ..
                } => {
                    let _: std::ops::Range<usize> = fitted;
                    let _: std::ops::Range<usize> = held;
                    let _: starr_driver::Status = status;
                    let _: std::option::Option<std::string::String> = message;
                    let _: std::option::Option<starr_driver::Cause> = cause;
                    let _: std::vec::Vec<f64> = weights;
                    let _: std::option::Option<f64> = mean;
                    let _: std::option::Option<f64> = var;
                    let _: std::option::Option<f64> = cvar;
                    let _: std::option::Option<f64> = ratio;
                    let _: std::option::Option<starr_cvar::Certificate> = certificate;
                    let _: f64 = turnover;
                    let _: f64 = cost;
                    let _: u64 = pivots;
                    let _: usize = universe;
                    let _: std::vec::Vec<starr_driver::Gap> = gaps;
                }
            }
        }
        fn its_traits(
            it: starr_driver::Window,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    fn backtest(
        problem: &starr_cvar::Problem<'_>,
        window: usize,
        step: usize,
        options: &starr_driver::Options,
        observer: &mut dyn starr_driver::Observer,
    ) -> std::result::Result<starr_driver::Backtest, starr_cvar::Error> {
        starr_driver::backtest(problem, window, step, options, observer)
    }
    fn backtest_with_gaps(
        problem: &starr_cvar::Problem<'_>,
        window: usize,
        step: usize,
        options: &starr_driver::Options,
        observer: &mut dyn starr_driver::Observer,
    ) -> std::result::Result<starr_driver::Backtest, starr_cvar::Error> {
        starr_driver::backtest_with_gaps(problem, window, step, options, observer)
    }
    mod Evaluation {
        fn its_shape(it: starr_driver::Evaluation) {
            match it {
                starr_driver::Evaluation { portfolio, breaches, .. } => {
                    let _: starr_cvar::Portfolio = portfolio;
                    let _: std::vec::Vec<starr_cvar::Breach> = breaches;
                }
            }
        }
        fn its_traits(
            it: starr_driver::Evaluation,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    fn evaluate(
        problem: &starr_cvar::Problem<'_>,
        weights: &[f64],
    ) -> std::result::Result<starr_driver::Evaluation, starr_cvar::Error> {
        starr_driver::evaluate(problem, weights)
    }
    fn losses(
        problem: &starr_cvar::Problem<'_>,
        weights: &[f64],
    ) -> std::result::Result<std::vec::Vec<f64>, starr_cvar::Error> {
        starr_driver::losses(problem, weights)
    }
    mod Frontier {
        fn its_shape(it: starr_driver::Frontier) {
            match it {
                starr_driver::Frontier {
                    status,
                    message,
                    cause,
                    points,
                    best,
                    pivots,
                    seconds,
                    ..
                } => {
                    let _: starr_driver::Status = status;
                    let _: std::option::Option<std::string::String> = message;
                    let _: std::option::Option<starr_driver::Cause> = cause;
                    let _: std::vec::Vec<starr_driver::FrontierPoint> = points;
                    let _: std::option::Option<starr_driver::FrontierPoint> = best;
                    let _: u64 = pivots;
                    let _: f64 = seconds;
                }
            }
        }
        fn its_traits(
            it: starr_driver::Frontier,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod FrontierPoint {
        fn its_shape(it: starr_driver::FrontierPoint) {
            match it {
                starr_driver::FrontierPoint { portfolio, certificate, pivots, .. } => {
                    let _: starr_cvar::Portfolio = portfolio;
                    let _: starr_cvar::Certificate = certificate;
                    let _: u64 = pivots;
                }
            }
        }
        fn its_traits(
            it: starr_driver::FrontierPoint,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Spacing {
        fn its_shape(it: starr_driver::Spacing) {
            match it {
                starr_driver::Spacing::Even(field0) => {
                    let _: usize = field0;
                }
                starr_driver::Spacing::Corners => {}
                _ => {}
            }
        }
        fn its_traits(
            it: starr_driver::Spacing,
        ) -> impl std::clone::Clone
        + std::cmp::Eq
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Copy
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    fn frontier(
        problem: &starr_cvar::Problem<'_>,
        spacing: starr_driver::Spacing,
        options: &starr_driver::Options,
        observer: &mut dyn starr_driver::Observer,
    ) -> std::result::Result<starr_driver::Frontier, starr_cvar::Error> {
        starr_driver::frontier(problem, spacing, options, observer)
    }
    mod Shares {
        fn new(
            counts: &[f64],
            prices: &[std::option::Option<f64>],
            cash: f64,
        ) -> starr_driver::Shares {
            starr_driver::Shares::new(counts, prices, cash)
        }
        fn total(this: &starr_driver::Shares) -> f64 {
            starr_driver::Shares::total(this)
        }
        fn weights(this: &starr_driver::Shares) -> std::vec::Vec<f64> {
            starr_driver::Shares::weights(this)
        }
        fn its_traits(
            it: starr_driver::Shares,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Order {
        fn its_shape(it: starr_driver::Order) {
            match it {
                starr_driver::Order { shares, price, amount, .. } => {
                    let _: i64 = shares;
                    let _: f64 = price;
                    let _: f64 = amount;
                }
            }
        }
        fn its_traits(
            it: starr_driver::Order,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Copy
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Rebalance {
        fn its_shape(it: starr_driver::Rebalance) {
            match it {
                starr_driver::Rebalance { turnover, cost, before, trades, rounded, .. } => {
                    let _: f64 = turnover;
                    let _: f64 = cost;
                    let _: starr_cvar::Portfolio = before;
                    let _: std::vec::Vec<starr_driver::Trade> = trades;
                    let _: std::option::Option<starr_driver::Rounded> = rounded;
                }
            }
        }
        fn its_traits(
            it: starr_driver::Rebalance,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Rounded {
        fn its_shape(it: starr_driver::Rounded) {
            match it {
                starr_driver::Rounded { portfolio, breaches, turnover, cost, cash, .. } => {
                    let _: starr_cvar::Portfolio = portfolio;
                    let _: std::vec::Vec<starr_cvar::Breach> = breaches;
                    let _: f64 = turnover;
                    let _: f64 = cost;
                    let _: f64 = cash;
                }
            }
        }
        fn its_traits(
            it: starr_driver::Rounded,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Trade {
        fn its_shape(it: starr_driver::Trade) {
            match it {
                starr_driver::Trade { asset, from, to, order, .. } => {
                    let _: usize = asset;
                    let _: f64 = from;
                    let _: f64 = to;
                    let _: std::option::Option<starr_driver::Order> = order;
                }
            }
        }
        fn its_traits(
            it: starr_driver::Trade,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Copy
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    fn rebalance(
        problem: &starr_cvar::Problem<'_>,
        target: &[f64],
        shares: std::option::Option<&starr_driver::Shares>,
    ) -> std::result::Result<starr_driver::Rebalance, starr_cvar::Error> {
        starr_driver::rebalance(problem, target, shares)
    }
    mod ResamplePlan {
        fn new() -> starr_driver::ResamplePlan {
            starr_driver::ResamplePlan::new()
        }
        fn samples(this: starr_driver::ResamplePlan, samples: usize) -> starr_driver::ResamplePlan {
            starr_driver::ResamplePlan::samples(this, samples)
        }
        fn seed(this: starr_driver::ResamplePlan, seed: u64) -> starr_driver::ResamplePlan {
            starr_driver::ResamplePlan::seed(this, seed)
        }
        fn block(this: starr_driver::ResamplePlan, block: usize) -> starr_driver::ResamplePlan {
            starr_driver::ResamplePlan::block(this, block)
        }
        fn its_traits(
            it: starr_driver::ResamplePlan,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::default::Default
        + std::fmt::Debug
        + std::marker::Copy
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    fn resample(
        problem: &starr_cvar::Problem<'_>,
        plan: starr_driver::ResamplePlan,
        options: &starr_driver::Options,
        observer: &mut dyn starr_driver::Observer,
    ) -> std::result::Result<starr_driver::Resampling, starr_cvar::Error> {
        starr_driver::resample(problem, plan, options, observer)
    }
    mod Figures {
        fn its_shape(it: starr_driver::Figures) {
            match it {
                starr_driver::Figures { mean, var, cvar, ratio, .. } => {
                    let _: f64 = mean;
                    let _: f64 = var;
                    let _: f64 = cvar;
                    let _: std::option::Option<f64> = ratio;
                }
            }
        }
        fn its_traits(
            it: starr_driver::Figures,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Copy
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Resampling {
        fn its_shape(it: starr_driver::Resampling) {
            match it {
                starr_driver::Resampling {
                    status,
                    message,
                    samples,
                    failed,
                    optimum,
                    spread,
                    fitted,
                    out_of_sample,
                    pivots,
                    seconds,
                    cause,
                    ..
                } => {
                    let _: starr_driver::Status = status;
                    let _: std::option::Option<std::string::String> = message;
                    let _: usize = samples;
                    let _: usize = failed;
                    let _: std::option::Option<starr_cvar::Portfolio> = optimum;
                    let _: std::option::Option<starr_driver::WeightSpread> = spread;
                    let _: std::option::Option<starr_driver::Figures> = fitted;
                    let _: std::option::Option<starr_driver::Figures> = out_of_sample;
                    let _: u64 = pivots;
                    let _: f64 = seconds;
                    let _: std::option::Option<starr_driver::Cause> = cause;
                }
            }
        }
        fn its_traits(
            it: starr_driver::Resampling,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod WeightSpread {
        fn its_shape(it: starr_driver::WeightSpread) {
            match it {
                starr_driver::WeightSpread { average, breaches, low, high, held_share, .. } => {
                    let _: starr_cvar::Portfolio = average;
                    let _: std::vec::Vec<starr_cvar::Breach> = breaches;
                    let _: std::vec::Vec<f64> = low;
                    let _: std::vec::Vec<f64> = high;
                    let _: std::vec::Vec<f64> = held_share;
                }
            }
        }
        fn its_traits(
            it: starr_driver::WeightSpread,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Solver {
        fn new(options: starr_driver::Options) -> starr_driver::Solver {
            starr_driver::Solver::new(options)
        }
        fn solve(
            this: &mut starr_driver::Solver,
            problem: &starr_cvar::Problem<'_>,
        ) -> std::result::Result<starr_driver::Solution, starr_cvar::Error> {
            starr_driver::Solver::solve(this, problem)
        }
        fn solve_observed(
            this: &mut starr_driver::Solver,
            problem: &starr_cvar::Problem<'_>,
            observer: &mut dyn starr_driver::Observer,
        ) -> std::result::Result<starr_driver::Solution, starr_cvar::Error> {
            starr_driver::Solver::solve_observed(this, problem, observer)
        }
        fn basis<'this>(
            this: &'this starr_driver::Solver,
        ) -> std::option::Option<&'this starr_cvar::Basis> {
            starr_driver::Solver::basis(this)
        }
        fn set_basis(this: &mut starr_driver::Solver, basis: starr_cvar::Basis) {
            starr_driver::Solver::set_basis(this, basis)
        }
        fn reset(this: &mut starr_driver::Solver) {
            starr_driver::Solver::reset(this)
        }
        fn its_traits(
            it: starr_driver::Solver,
        ) -> impl std::clone::Clone
        + std::default::Default
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    fn solve(
        problem: &starr_cvar::Problem<'_>,
    ) -> std::result::Result<starr_driver::Solution, starr_cvar::Error> {
        starr_driver::solve(problem)
    }
    mod Study {
        fn its_shape(it: starr_driver::Study) {
            match it {
                starr_driver::Study {
                    beta,
                    z0,
                    status,
                    message,
                    cause,
                    warm,
                    cold,
                    order,
                    pivot_saving,
                    time_saving,
                    ..
                } => {
                    let _: f64 = beta;
                    let _: f64 = z0;
                    let _: starr_driver::Status = status;
                    let _: std::option::Option<std::string::String> = message;
                    let _: std::option::Option<starr_driver::Cause> = cause;
                    let _: starr_driver::Trace = warm;
                    let _: starr_driver::Trace = cold;
                    let _: std::option::Option<f64> = order;
                    let _: std::option::Option<f64> = pivot_saving;
                    let _: std::option::Option<f64> = time_saving;
                }
            }
        }
        fn its_traits(
            it: starr_driver::Study,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod StudyPlan {
        fn new() -> starr_driver::StudyPlan {
            starr_driver::StudyPlan::new()
        }
        fn betas(this: starr_driver::StudyPlan, betas: &[f64]) -> starr_driver::StudyPlan {
            starr_driver::StudyPlan::betas(this, betas)
        }
        fn z0s(this: starr_driver::StudyPlan, z0s: &[f64]) -> starr_driver::StudyPlan {
            starr_driver::StudyPlan::z0s(this, z0s)
        }
        fn pivots(this: starr_driver::StudyPlan, pivots: bool) -> starr_driver::StudyPlan {
            starr_driver::StudyPlan::pivots(this, pivots)
        }
        fn its_traits(
            it: starr_driver::StudyPlan,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::default::Default
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    mod Trace {
        fn its_shape(it: starr_driver::Trace) {
            match it {
                starr_driver::Trace { solution, distances, pivots, .. } => {
                    let _: starr_driver::Solution = solution;
                    let _: std::vec::Vec<std::option::Option<f64>> = distances;
                    let _: std::vec::Vec<starr_driver::Pivot> = pivots;
                }
            }
        }
        fn its_traits(
            it: starr_driver::Trace,
        ) -> impl std::clone::Clone
        + std::cmp::PartialEq
        + std::fmt::Debug
        + std::marker::Send
        + std::marker::Sync
        + std::marker::Unpin
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe {
            it
        }
    }
    fn study(
        problem: &starr_cvar::Problem<'_>,
        plan: &starr_driver::StudyPlan,
        options: &starr_driver::Options,
        observer: &mut dyn starr_driver::Observer,
    ) -> std::result::Result<std::vec::Vec<starr_driver::Study>, starr_cvar::Error> {
        starr_driver::study(problem, plan, options, observer)
    }
}
