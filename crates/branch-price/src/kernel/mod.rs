//! The hot loops, compiled once for each vector width and chosen at run time.
//!
//! Every path does the same operations on each element in the same order, with no fused
//! multiply-add, so all give the same bits.

#[cfg(test)]
mod tests;

use std::hint::black_box;

/// The LP's dense vectors have a multiple of this many elements.
pub const BLOCK: usize = 16;
/// Smaller results of a solve with the basis are rounding noise.
pub const NOISE: f64 = 1e-14;

/// `BLOCK` vectors of `BLOCK` parts each, stored part by part.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Tile(pub [[f32; BLOCK]; BLOCK]);

/// An instruction set that this processor has. The default is the portable one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Isa(Level);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Level {
    #[default]
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl Isa {
    pub fn level(self) -> Level {
        self.0
    }

    /// The widest instruction set of this processor.
    pub fn detect() -> Self {
        Self::available().last().unwrap_or(Self(Level::Portable))
    }

    /// All that this processor can run, the portable one first.
    pub fn available() -> impl Iterator<Item = Self> {
        [
            (Level::Portable, true),
            #[cfg(target_arch = "x86_64")]
            (Level::Avx2, is_x86_feature_detected!("avx2")),
            #[cfg(target_arch = "x86_64")]
            (Level::Avx512, is_x86_feature_detected!("avx512f")),
        ]
        .into_iter()
        .filter_map(|(level, present)| present.then_some(Self(level)))
    }
}

macro_rules! kernel {
    ($(#[$doc:meta])* fn $name:ident($($arg:ident: $type:ty),* $(,)?) $(-> $out:ty)? $body:block) => {
        $(#[$doc])*
        pub fn $name(isa: Isa, $($arg: $type),*) $(-> $out)? {
            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx2")]
            fn avx2($($arg: $type),*) $(-> $out)? $body
            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx512f")]
            fn avx512($($arg: $type),*) $(-> $out)? $body
            use $crate::kernel::Level;
            match isa.level() {
                Level::Portable => $body,
                #[cfg(target_arch = "x86_64")]
                // SAFETY: an `Isa` of this level exists only if AVX2 was detected.
                Level::Avx2 => unsafe { avx2($($arg),*) },
                #[cfg(target_arch = "x86_64")]
                // SAFETY: an `Isa` of this level exists only if AVX-512F was detected.
                Level::Avx512 => unsafe { avx512($($arg),*) },
            }
        }
    };
}
pub(crate) use kernel;

kernel! {
    /// The knapsack step: `row[c] = max(row[c], row[c - length] + value)`, all on the old row.
    fn offer_item(row: &mut [i64], length: usize, value: i64) {
        const STEP: usize = 16;
        let mut end = row.len();
        // Downwards, and each step reads before it writes, so no new cell is ever read.
        while end >= length + STEP {
            end -= STEP;
            let mut with = [0; STEP];
            with.copy_from_slice(&row[end - length..][..STEP]);
            for (cell, with) in row[end..][..STEP].iter_mut().zip(with) {
                *cell = with.wrapping_add(value).max(*cell);
            }
        }
        for room in (length..end).rev() {
            row[room] = row[room - length].wrapping_add(value).max(row[room]);
        }
    }
}

kernel! {
    /// The same step from the row `old` into `row`, which may be shorter.
    fn offer_item_from(row: &mut [i64], old: &[i64], length: usize, value: i64) {
        let length = length.min(row.len());
        row[..length].copy_from_slice(&old[..length]);
        for ((cell, &without), &with) in row[length..].iter_mut().zip(&old[length..]).zip(old) {
            *cell = with.wrapping_add(value).max(without);
        }
    }
}

kernel! {
    /// For each vector of `etas` and its pivot in turn, `x -= x[pivot] * eta`.
    /// Returns how many of them changed `x`.
    fn apply_etas(x: &mut [f64], etas: &[f64], pivots: &[usize]) -> usize {
        let mut applied = 0;
        for (eta, &pivot) in etas.chunks_exact(x.len()).zip(pivots) {
            let factor = x[pivot];
            if factor.abs() > NOISE {
                applied += 1;
                for (x, eta) in x.as_chunks_mut::<BLOCK>().0.iter_mut().zip(eta.as_chunks::<BLOCK>().0) {
                    *x = std::array::from_fn(|lane| x[lane] - factor * eta[lane]);
                    keep_blocks_whole();
                }
            }
        }
        applied
    }
}

kernel! {
    /// The transpose of [`apply_etas`]: from the last to the first, `x[pivot] -= x . eta`.
    fn apply_etas_transposed(x: &mut [f64], etas: &[f64], pivots: &[usize]) {
        for (eta, &pivot) in etas.chunks_exact(x.len()).zip(pivots).rev() {
            let sums = lane_products(x, eta);
            let half: [f64; 8] = std::array::from_fn(|lane| sums[lane] + sums[lane + 8]);
            let quarter: [f64; 4] = std::array::from_fn(|lane| half[lane] + half[lane + 4]);
            x[pivot] -= (quarter[0] + quarter[2]) + (quarter[1] + quarter[3]);
        }
    }
}

/// Stops the compiler from vectorising a loop across its blocks, which takes slow gathers.
#[inline(always)]
fn keep_blocks_whole() {
    black_box(());
}

/// The scalar product in parts: element `i` counts towards part `i % BLOCK`.
#[inline(always)]
pub fn lane_products(left: &[f64], right: &[f64]) -> [f64; BLOCK] {
    let mut sums = [0.0; BLOCK];
    for (left, right) in left.as_chunks::<BLOCK>().0.iter().zip(right.as_chunks::<BLOCK>().0) {
        for lane in 0..BLOCK {
            sums[lane] += left[lane] * right[lane];
        }
    }
    // Opaque, or the compiler lets the caller's sum of the parts narrow the vectors of the loop.
    black_box(sums)
}

kernel! {
    /// Subtracts `along[j] * change` from each vector `j`, and sets `norms[j]` to `floor` plus its
    /// squared length.
    fn update_sketch(tiles: &mut [Tile], norms: &mut [f64], along: &[f64], change: &[f32; BLOCK], floor: f32) {
        let blocks = norms.as_chunks_mut::<BLOCK>().0.iter_mut().zip(along.as_chunks::<BLOCK>().0);
        for (Tile(tile), (norms, along)) in tiles.iter_mut().zip(blocks) {
            let along: [f32; BLOCK] = black_box(std::array::from_fn(|lane| along[lane] as f32));
            let mut sums = [floor; BLOCK];
            for (part, &change) in tile.iter_mut().zip(change) {
                for lane in 0..BLOCK {
                    part[lane] -= change * along[lane];
                    sums[lane] += part[lane] * part[lane];
                }
            }
            let sums = black_box(sums);
            *norms = std::array::from_fn(|lane| f64::from(sums[lane]));
        }
    }
}

kernel! {
    /// Subtracts `along[j] * change` from each vector `j`.
    fn update_parts(vectors: &mut [[f32; BLOCK]], along: &[f64], change: &[f32; BLOCK]) {
        for (parts, &along) in vectors.iter_mut().zip(along).filter(|&(_, &along)| along != 0.0) {
            *parts = std::array::from_fn(|part| parts[part] - along as f32 * change[part]);
        }
    }
}

kernel! {
    /// `values -= step * along`.
    fn subtract(values: &mut [f64], step: f64, along: &[f64]) {
        for (value, &along) in values.iter_mut().zip(along) {
            *value -= step * along;
        }
    }
}

kernel! {
    /// The last index with the largest `value^2 / weight` among values below `-tolerance`.
    /// Scores are compared by their leading bits, which leaves room for the index.
    fn steepest(values: &[f64], weights: &[f64], tolerance: f64) -> Option<usize> {
        const INDEX: i64 = (1 << 24) - 1;
        let mut best = -1;
        for (index, (&value, &weight)) in values.iter().zip(weights).enumerate() {
            let key = (value * value / weight).to_bits() as i64 & !INDEX | index as i64;
            best = best.max(if value < -tolerance { key } else { -1 });
        }
        (best >= 0).then_some((best & INDEX) as usize)
    }
}

kernel! {
    /// Harris's ratio test: of the indices that reach zero first, give or take `tolerance`, as
    /// `values` move by `-sign * along`, the one with the largest pivot.
    fn ratio_test(values: &[f64], along: &[f64], sign: f64, tolerance: f64) -> Option<usize> {
        const INDEX: i64 = (1 << 24) - 1;
        const SMALLEST_PIVOT: f64 = 1e-8;
        // Floats above zero are ordered like their bits, and integer reductions vectorise.
        let mut limit = i64::MAX;
        for (&value, &along) in values.iter().zip(along) {
            let room = if value > 0.0 { value } else { 0.0 } + tolerance;
            let ratio = (room / (sign * along)).to_bits() as i64;
            limit = limit.min(if sign * along > SMALLEST_PIVOT { ratio } else { i64::MAX });
        }
        let limit = f64::from_bits(limit as u64);
        let mut best = -1;
        for (index, (&value, &along)) in values.iter().zip(along).enumerate() {
            let pivot = sign * along;
            let key = pivot.to_bits() as i64 & !INDEX | index as i64;
            best = best.max(if (pivot > SMALLEST_PIVOT) & (value <= limit * pivot) { key } else { -1 });
        }
        (best >= 0).then_some((best & INDEX) as usize)
    }
}
