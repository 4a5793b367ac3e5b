//! The keys of a mandate. A row here makes a key known to files, to Python and to the search for
//! slips.

use starr_driver::Mandate;

use super::figure::Unit;

pub struct Key {
    /// In its standard spelling.
    pub name: &'static str,
    /// What its numbers count.
    pub unit: Unit,
    pub form: Form,
}

/// What a key holds, and the builder that takes it.
#[derive(Clone, Copy)]
pub enum Form {
    /// A number that cannot be lifted.
    Exact(fn(Mandate, f64) -> Mandate),
    /// A number, or nothing for the given one.
    Number(fn(Mandate, f64) -> Mandate, f64),
    /// A number for some of the assets.
    ByAsset(fn(Mandate, usize, f64) -> Mandate),
    /// A least and a largest number for some of the assets.
    RangeByAsset(fn(Mandate, usize, f64, f64) -> Mandate),
    /// A number for every asset: 0 for one that is left out.
    Portfolio(fn(Mandate, &[f64]) -> Mandate),
    /// Any number of linear limits.
    Limits,
}

const NO_FLOOR: f64 = f64::NEG_INFINITY;
const NO_CAP: f64 = f64::INFINITY;

pub const KEYS: &[Key] = &[
    key("budget", Unit::Budget, Form::Exact(Mandate::budget)),
    key("min_weight", Unit::Weight, Form::Number(Mandate::min_weight, NO_FLOOR)),
    key("max_weight", Unit::Weight, Form::Number(Mandate::max_weight, NO_CAP)),
    key("max_gross", Unit::Exposure, Form::Number(Mandate::max_gross, NO_CAP)),
    key("max_turnover", Unit::Turnover, Form::Number(Mandate::max_turnover, NO_CAP)),
    key("min_return", Unit::Mean, Form::Number(Mandate::min_return, NO_FLOOR)),
    key("max_cvar", Unit::Loss, Form::Number(Mandate::max_cvar, NO_CAP)),
    key("cost", Unit::Cost, Form::Number(Mandate::cost, 0.0)),
    key("bounds", Unit::Weight, Form::RangeByAsset(Mandate::bounds)),
    key("costs", Unit::Cost, Form::ByAsset(Mandate::asset_cost)),
    key("holdings", Unit::Holding, Form::Portfolio(Mandate::holdings)),
    key("expected_returns", Unit::Mean, Form::ByAsset(Mandate::expected_return)),
    key("limit", Unit::Group, Form::Limits),
];

const fn key(name: &'static str, unit: Unit, form: Form) -> Key {
    Key { name, unit, form }
}
