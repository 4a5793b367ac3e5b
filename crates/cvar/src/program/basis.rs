//! A basis in the problem's own terms, so that it outlives the LP that it came from.

use super::lp::Program;
use super::pieces::MOST_PIECES;
use crate::Error;
use starr_simplex::{self as simplex, Side, Status};

/// Where a solve ended, and so a place for another to start.
///
/// It fits any problem on the same number of assets: other scenarios, probabilities, β, bounds,
/// holdings or limits. It is only ever a hint, so a stale one costs time but cannot change an
/// answer. [`Display`](std::fmt::Display) and [`FromStr`](std::str::FromStr) store and load it.
#[derive(Clone, Debug, PartialEq)]
pub struct Basis {
    /// The weight on CVaR in the objective that it was reached under.
    pub(super) z: f64,
    pub(super) level: (Status, f64),
    pub(super) assets: Vec<Asset>,
    pub(super) rows: Vec<Status>,
    /// The number of the first scenario, in the history that windows are cut from.
    pub(super) first_row: usize,
    pub(super) sides: Vec<Side>,
}

/// The status and value of each piece of one weight.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Asset([Option<(Status, f64)>; MOST_PIECES]);

impl Asset {
    pub fn new(pieces: &[(Status, f64)]) -> Self {
        Self(std::array::from_fn(|index| pieces.get(index).copied()))
    }

    pub fn pieces(&self) -> impl Iterator<Item = (Status, f64)> {
        self.0.iter().flatten().copied()
    }

    fn is_basic(&self) -> bool {
        self.pieces().any(|piece| piece.0 == Status::Basic)
    }
}

impl Basis {
    /// The `z` of the Q(z) that it was reached in.
    pub fn z(&self) -> f64 {
        self.z
    }

    /// The size of the core: how many weights are basic, with the VaR level.
    pub fn core_size(&self) -> usize {
        let columns = self.assets.iter().flat_map(Asset::pieces).chain([self.level]);
        columns.filter(|column| column.0 == Status::Basic).count()
    }

    /// How many scenarios that both bases have are on different sides of the VaR level.
    pub fn side_changes(&self, other: &Self) -> usize {
        self.count_shared(other, |side, other| side != other)
    }

    /// The share of `earlier`'s core, its basic weights and its scenarios at the VaR level, that is
    /// in this one too.
    pub fn share_kept(&self, earlier: &Self) -> f64 {
        let shared = |other: &Self| {
            let assets = other.assets.iter().zip(&earlier.assets);
            assets.filter(|(new, old)| new.is_basic() && old.is_basic()).count()
                + other
                    .count_shared(earlier, |new, old| (new == Side::Tight) & (old == Side::Tight))
        };
        let had = shared(earlier);
        if had == 0 { 1.0 } else { shared(self) as f64 / had as f64 }
    }

    /// How many scenarios that both bases have pass `test`.
    fn count_shared(&self, other: &Self, test: impl Fn(Side, Side) -> bool) -> usize {
        let first = self.first_row.max(other.first_row);
        let [own, other] = [self, other]
            .map(|basis| basis.sides.get(first - basis.first_row..).unwrap_or_default());
        // In groups whose count fits a byte, which lets the comparison vectorise.
        let count = |(own, other): (&[Side], &[Side])| {
            own.iter().zip(other).map(|(&a, &b)| u8::from(test(a, b))).sum::<u8>()
        };
        own.chunks(128).zip(other.chunks(128)).map(count).map(usize::from).sum()
    }
}

impl Program<'_> {
    /// The current basis.
    pub fn basis(&self) -> Basis {
        let simplex::Basis { columns, rows, mut sides, .. } = self.solver.basis();
        let assets = self.pieces.by_asset().map(|range| Asset::new(&columns[range]));
        if let Some(sample) = &self.sample {
            let sampled =
                std::mem::replace(&mut sides, vec![Side::Clear; self.instance.scenarios()]);
            sample.iter().zip(sampled).for_each(|(&row, side)| sides[row] = side);
        }
        Basis {
            z: if self.tradeoff.on_mean > 0.0 { self.tradeoff.on_cvar } else { f64::INFINITY },
            level: columns[self.level_column()],
            assets: assets.collect(),
            rows,
            first_row: self.instance.problem.scenarios().first_row,
            sides,
        }
    }

    /// Starts the next solve from `basis`. One for another number of assets is refused.
    pub fn set_basis(&mut self, basis: &Basis) -> Result<(), Error> {
        Error::check_length(
            "weights in the basis",
            basis.assets.len(),
            self.instance.assets(),
            "assets",
        )?;
        let mut columns = Vec::with_capacity(self.level_column() + 1);
        for (asset, range) in basis.assets.iter().zip(self.pieces.by_asset()) {
            if asset.pieces().count() == range.len() {
                columns.extend(asset.pieces());
                continue;
            }
            // The kinks have changed, so only the weight carries over.
            let weight: f64 = asset.pieces().map(|piece| piece.1).sum();
            columns.extend(self.pieces.all[range].iter().map(|piece| {
                let is_basic = asset.is_basic() && (piece.from..=piece.to).contains(&weight);
                (if is_basic { Status::Basic } else { Status::Between }, piece.value_at(weight))
            }));
        }
        columns.push(basis.level);
        let mut rows = basis.rows.clone();
        rows.resize(self.instance.terms.rows().count(), Status::Basic);
        // New scenarios start clear, and the first scan puts them right.
        let shift = self.instance.problem.scenarios().first_row.wrapping_sub(basis.first_row);
        let side = |row| {
            basis
                .sides
                .get(self.table_row(row).wrapping_add(shift))
                .map_or(Side::Clear, |&side| side)
        };
        let sides = (0..self.scenarios()).map(side).collect();
        Ok(self.solver.set_basis(simplex::Basis::new(columns, rows, sides))?)
    }
}
