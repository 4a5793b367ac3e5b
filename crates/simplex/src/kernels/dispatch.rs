//! The choice of an instruction set, at run time.

#[cfg(target_arch = "x86_64")]
use super::{avx2::Avx2, avx512::Avx512};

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

/// Compiles `$body` once for each instruction set, and runs the one that `$kernels` holds. Whatever
/// the body does with vectors must be inlined into it, or it is compiled for the plain target.
macro_rules! dispatch {
    ($kernels:expr, |$simd:ident| $body:expr) => {
        match $kernels {
            Kernels::Portable => {
                let $simd = super::portable::Portable;
                $body
            }
            #[cfg(target_arch = "x86_64")]
            Kernels::Avx2($simd) => $simd.run(
                #[inline(always)]
                move || $body,
            ),
            #[cfg(target_arch = "x86_64")]
            Kernels::Avx512($simd) => $simd.run(
                #[inline(always)]
                move || $body,
            ),
        }
    };
}

pub(super) use dispatch;

impl Kernels {
    /// Runs plain loops that the compiler can vectorise. `body` must be marked `#[inline(always)]`.
    #[inline(always)]
    pub fn vectorised<R>(self, body: impl FnOnce() -> R) -> R {
        dispatch!(self, |_simd| body())
    }
}
