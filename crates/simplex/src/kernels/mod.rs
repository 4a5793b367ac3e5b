//! The inner loops, each written once over [`Simd`] and compiled for every instruction set. The
//! best one that the CPU has is chosen at run time.

#![allow(unsafe_code)]

mod simd;
#[cfg(test)]
mod tests;

#[cfg(target_arch = "x86_64")]
use simd::{Avx2, Avx512};
use simd::{LANES, Portable, Simd};

/// The number of entries in a [`Tile`].
pub const TILE: usize = 2 * LANES;

/// Sixteen neighbouring entries on two whole cache lines: the unit of the engine's own matrices.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub struct Tile(pub [f64; TILE]);

/// The kernels for one instruction set.
#[derive(Clone, Copy, Debug)]
pub enum Kernels {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
}

impl Kernels {
    /// Every set that this CPU runs, fastest first.
    pub fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let vector = [Avx512::detect().map(Self::Avx512), Avx2::detect().map(Self::Avx2)];
        #[cfg(not(target_arch = "x86_64"))]
        let vector: [Option<Self>; 0] = [];
        vector.into_iter().flatten().chain([Self::Portable])
    }
}

impl Default for Kernels {
    fn default() -> Self {
        Self::available().next().unwrap_or(Self::Portable)
    }
}

/// Turns a function that is generic over [`Simd`] into a method of [`Kernels`].
macro_rules! kernel {
    ($(#[$doc:meta])* fn $name:ident $(<$life:lifetime>)?
     ($simd:ident $(, $argument:ident: $type:ty)* $(,)?) $(-> $result:ty)? $body:block) => {
        impl Kernels {
            $(#[$doc])*
            #[inline]
            pub fn $name $(<$life>)? (self $(, $argument: $type)*) $(-> $result)? {
                #[inline(always)]
                fn generic<$($life,)? S: Simd>($simd: S $(, $argument: $type)*) $(-> $result)? $body

                #[cfg(target_arch = "x86_64")]
                #[target_feature(enable = "avx2,fma")]
                fn avx2 $(<$life>)? (simd: Avx2 $(, $argument: $type)*) $(-> $result)? {
                    generic(simd $(, $argument)*)
                }

                #[cfg(target_arch = "x86_64")]
                #[target_feature(enable = "avx512f")]
                fn avx512 $(<$life>)? (simd: Avx512 $(, $argument: $type)*) $(-> $result)? {
                    generic(simd $(, $argument)*)
                }

                // SAFETY: each variant holds the proof that its features were detected.
                match self {
                    Self::Portable => generic(Portable $(, $argument)*),
                    #[cfg(target_arch = "x86_64")]
                    Self::Avx2(simd) => unsafe { avx2(simd $(, $argument)*) },
                    #[cfg(target_arch = "x86_64")]
                    Self::Avx512(simd) => unsafe { avx512(simd $(, $argument)*) },
                }
            }
        }
    };
}

mod lines;
mod tiles;

pub use lines::for_each_bit;
pub use tiles::Prices;
