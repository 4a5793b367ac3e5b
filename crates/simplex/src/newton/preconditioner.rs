//! An approximate solver for Newton's equations,
//!
//! ```text
//! (SᵀGS + D) Δx + Nᵀ Δλ = top
//!          N Δx − E Δλ = bottom
//! ```
//!
//! `G` is the Hessian of a sample of the priced rows, with one row for each variable; `S` adds up
//! each variable's pieces; `D` is diagonal; and `N` holds the model's rows and the caps. With
//! `K = S D⁻¹ Sᵀ`, which is diagonal, and `T = K⁻¹ S D⁻¹`, which averages over pieces,
//!
//! ```text
//! (SᵀGS + D)⁻¹ = D⁻¹ (I − SᵀT) + Tᵀ (G + K⁻¹)⁻¹ T
//! ```
//!
//! So only `G + K⁻¹ = UᵀU` is factored, in single precision. `N` goes through a Schur complement.

use super::layout::Layout;
use super::vector::{add_multiple, dot, largest};
use crate::dense::Cholesky;
use crate::kernels::{Kernels, SINGLE_TILE, SingleTile};

/// This share of its own diagonal is added to `G`, to cover rounding. Each failure to factor
/// multiplies it by the second figure, until it passes the third.
const FIRST_SHIFT: f64 = 1e-6;
const SHIFT_GROWTH: f64 = 8.0;
const LARGEST_SHIFT: f64 = 1e-2;

/// A variable this much stiffer than a sampled row is as good as fixed. Beyond it, products in the
/// factorisation would be subnormal, and slow.
const STIFFEST: f64 = 1e14;

/// A row of `N` depends on the earlier ones if they leave less than this share of its square.
const DEPENDENT: f64 = 1e-11;

/// A vector `b`, half solved.
#[derive(Clone, Debug)]
struct Half {
    /// `U⁻ᵀ T b`.
    shared: Vec<f64>,
    /// `D⁻¹ (I − SᵀT) b`, or nothing if every variable is one piece.
    own: Vec<f64>,
}

#[derive(Clone, Debug)]
pub struct Preconditioner {
    layout: Layout,
    cholesky: Cholesky,
    /// The factored matrix is divided by this, to fit single precision.
    unit: f64,
    shift: f64,
    diagonal: Vec<f64>,
    /// Each piece's entry of `T`.
    parts: Vec<f64>,
    normals: Vec<Half>,
    /// The rows of the Schur complement's lower Cholesky factor.
    schur: Vec<Vec<f64>>,
    kernels: Kernels,
}

impl Preconditioner {
    pub fn new(layout: Layout, kernels: Kernels, parallel: bool) -> Self {
        Self {
            layout,
            cholesky: Cholesky::new(kernels, parallel),
            unit: 1.0,
            shift: FIRST_SHIFT,
            diagonal: Vec::new(),
            parts: Vec::new(),
            normals: Vec::new(),
            schur: Vec::new(),
            kernels,
        }
    }

    /// `D`.
    pub fn diagonal(&self) -> &[f64] {
        &self.diagonal
    }

    /// Takes `D`, and `G = Σ weight · row · rowᵀ`, whose entries are near `unit`. Says whether they
    /// could be factored.
    pub fn factor(
        &mut self,
        diagonal: Vec<f64>,
        sample: &[(f64, &[SingleTile])],
        unit: f64,
    ) -> bool {
        let stiffness = self.layout.stiffness(diagonal.iter().copied());
        let pieces = self.layout.pieces.iter().zip(&diagonal);
        self.parts = pieces.map(|(&(at, piece), own)| piece.factor * stiffness[at] / own).collect();
        self.diagonal = diagonal;
        self.unit = unit;

        let terms: Vec<_> =
            sample.iter().map(|&(weight, row)| ((weight / unit) as f32, row)).collect();
        while self.shift <= LARGEST_SHIFT {
            self.cholesky.set_products(stiffness.len().div_ceil(SINGLE_TILE), &terms);
            for (variable, entry) in self.cholesky.diagonal().enumerate() {
                // The padding is an identity matrix.
                let own = stiffness.get(variable).map_or(1.0, |own| (own / unit).min(STIFFEST));
                *entry = (f64::from(*entry) * (1.0 + self.shift) + own) as f32;
            }
            if self.cholesky.factor() {
                return true;
            }
            self.shift *= SHIFT_GROWTH;
        }
        false
    }

    /// Takes `N`, and the rows of `E` up to the diagonal.
    pub fn set_rows(&mut self, normals: &[Vec<f64>], mut schur: Vec<Vec<f64>>) {
        self.normals = normals.iter().map(|normal| self.half_solve(normal)).collect();
        for (index, normal) in normals.iter().enumerate() {
            let (earlier, later) = schur.split_at_mut(index);
            let row = &mut later[0];
            add_multiple(row, 1.0, &self.products(&self.normals[index], normal, index + 1));
            for (column, above) in earlier.iter().enumerate() {
                row[column] = (row[column] - dot(&row[..column], &above[..column])) / above[column];
            }
            let square = row[index] - dot(&row[..index], &row[..index]);
            // An infinite pivot leaves the row's multiplier as it is.
            row[index] =
                if square > DEPENDENT * row[index] { square.sqrt() } else { f64::INFINITY };
        }
        self.schur = schur;
    }

    /// `(Δx, Δλ)`.
    pub fn solve(&self, top: &[f64], bottom: &[f64]) -> (Vec<f64>, Vec<f64>) {
        let mut half = self.half_solve(top);
        let mut forces = self.products(&half, top, bottom.len());
        for (index, row) in self.schur.iter().enumerate() {
            let known = bottom[index] + dot(&row[..index], &forces[..index]);
            forces[index] = (forces[index] - known) / row[index];
        }
        for (index, row) in self.schur.iter().enumerate().rev() {
            let force = forces[index] / row[index];
            forces[index] = force;
            add_multiple(&mut forces[..index], -force, row);
            add_multiple(&mut half.shared, -force, &self.normals[index].shared);
            add_multiple(&mut half.own, -force, &self.normals[index].own);
        }
        let moves = self.in_singles(&half.shared, Cholesky::solve_upper);
        let mut rates = half.own;
        rates.resize(self.parts.len(), 0.0);
        for ((rate, &(place, _)), part) in
            rates.iter_mut().zip(&self.layout.pieces).zip(&self.parts)
        {
            *rate += part * moves[place];
        }
        (rates, forces)
    }

    /// `normal · (SᵀGS + D)⁻¹ · vector`, for the first `count` normals.
    fn products(&self, half: &Half, vector: &[f64], count: usize) -> Vec<f64> {
        let dots = |vector: &[f64], part: fn(&Half) -> &[f64]| {
            let mut products = vec![0.0; count];
            self.kernels.dots(&mut products, vector, |row| part(&self.normals[row]));
            products
        };
        let mut products = dots(&half.shared, |normal| &normal.shared);
        if !half.own.is_empty() {
            add_multiple(&mut products, 1.0, &dots(vector, |normal| &normal.own));
        }
        products
    }

    fn half_solve(&self, vector: &[f64]) -> Half {
        let Layout { variables, pieces } = &self.layout;
        let mut averages = vec![0.0; variables.len()];
        for ((&(place, _), part), entry) in pieces.iter().zip(&self.parts).zip(vector) {
            averages[place] += part * entry;
        }
        let mut own = Vec::new();
        if pieces.len() > variables.len() {
            for ((&(place, piece), entry), diagonal) in
                pieces.iter().zip(vector).zip(&self.diagonal)
            {
                own.push((entry - piece.factor * averages[place]) / diagonal);
            }
        }
        Half { shared: self.in_singles(&averages, Cholesky::solve_lower), own }
    }

    fn in_singles(&self, vector: &[f64], solve: fn(&Cholesky, &mut [f32])) -> Vec<f64> {
        let size = largest(vector);
        let mut singles: Vec<f32> = vector.iter().map(|entry| (entry / size) as f32).collect();
        singles.resize(vector.len().next_multiple_of(SINGLE_TILE), 0.0);
        solve(&self.cholesky, &mut singles);
        let scale = size / self.unit.sqrt();
        singles[..vector.len()].iter().map(|&entry| scale * f64::from(entry)).collect()
    }
}
