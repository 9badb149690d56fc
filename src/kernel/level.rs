//! Choosing a vector level at run time.

use fearless_simd::Level;

/// The kernels, at one vector level that this processor supports.
#[derive(Clone, Copy, Debug)]
pub struct Kernels {
    pub(super) level: Level,
}

impl Default for Kernels {
    fn default() -> Self {
        Self::fastest()
    }
}

impl Kernels {
    /// The best level of this processor.
    pub fn fastest() -> Self {
        Self { level: Level::new() }
    }

    /// Every level that this processor can run, fastest first.
    pub fn available() -> Vec<Self> {
        let mut all = vec![Self::fastest()];
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        {
            let best = Level::new();
            let lower = [
                best.as_avx2().map(Level::Avx2),
                best.as_sse4_2().map(Level::Sse4_2),
                best.as_sse2().map(Level::Sse2),
            ];
            all.extend(lower.into_iter().flatten().map(|level| Self { level }));
        }
        all.dedup_by_key(|kernels| kernels.name());
        all
    }

    /// The level's name: `avx512`, `avx2`, `sse4.2`, `sse2`, `neon`, `simd128` or `portable`.
    pub fn name(self) -> &'static str {
        match self.level {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Avx512(_) => "avx512",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Avx2(_) => "avx2",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Sse4_2(_) => "sse4.2",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Sse2(_) => "sse2",
            #[cfg(target_arch = "aarch64")]
            Level::Neon(_) => "neon",
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            Level::WasmSimd128(_) => "simd128",
            _ => "portable",
        }
    }
}
