//! What the kernels need of an instruction set. A vector is always one cache line of numbers.

/// The number of `f64` lanes in a vector.
pub const LANES: usize = 8;

/// The number of `f32` lanes in a vector.
pub const SINGLE_LANES: usize = 16;

/// Arithmetic on `N` lanes of `T`. Holding a value of the type proves that the CPU can do it.
pub trait Lanes<T, const N: usize>: Copy {
    type Vector: Copy;

    fn splat(self, value: T) -> Self::Vector;
    fn load(self, values: &[T; N]) -> Self::Vector;
    fn store(self, vector: Self::Vector) -> [T; N];
    /// `a · b + c`.
    fn mul_add(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector;
}

/// An instruction set.
pub trait Simd: Lanes<f64, LANES> {
    /// The same set in single precision.
    type Single: Lanes<f32, SINGLE_LANES>;

    /// How many vectors the registers hold.
    const VECTORS: usize;

    fn single(self) -> Self::Single;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The sum of the lanes.
    fn single_sum(self, vector: <Self::Single as Lanes<f32, SINGLE_LANES>>::Vector) -> f32;
    /// One bit for each lane below zero.
    fn negative_lanes(self, vector: Self::Vector) -> u8;

    /// Hints that the entry `ahead` places after `value` will soon be read. It need not exist.
    #[inline(always)]
    fn prefetch<T>(self, _value: &T, _ahead: usize) {}

    #[inline(always)]
    fn sum(self, vector: Self::Vector) -> f64 {
        let v = self.store(vector);
        ((v[0] + v[4]) + (v[2] + v[6])) + ((v[1] + v[5]) + (v[3] + v[7]))
    }
}
