//! Eight doubles at a time, with AVX2 where the processor has it.
//!
//! Both versions do the same IEEE operations in the same order, so they give the same bits.

use std::ops::{Add, Div, Mul, Sub};

/// The slots in a leaf of the price tree, and the children of each node above.
pub const WIDTH: usize = 8;
pub type Eight = [f64; WIDTH];
/// For each lane, +∞ in it and −∞ in the others.
static SPIKES: [Eight; WIDTH] = {
    let (mut spikes, mut lane) = ([[f64::NEG_INFINITY; WIDTH]; WIDTH], 0);
    while lane < WIDTH {
        spikes[lane][lane] = f64::INFINITY;
        lane += 1;
    }
    spikes
};

/// Adding this leaves a number rounded to a whole one, in the lowest bits of the sum.
pub const ROUNDER: f64 = 1.5 * (1_u64 << 52) as f64;

/// One double or eight, so that a formula is written once for both.
pub trait Number:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    fn splat(value: f64) -> Self;
    /// The lesser, or `other` if either is NaN.
    fn lesser(self, other: Self) -> Self;
    /// The greater, or `other` if either is NaN.
    fn greater(self, other: Self) -> Self;
    /// `then` where `self` is below `other`, and `otherwise` elsewhere.
    fn if_below(self, other: Self, then: Self, otherwise: Self) -> Self;
    /// Applies a function that is simple enough for the compiler to vectorise.
    fn map(self, each: impl Fn(f64) -> f64) -> Self;

    /// The nearest whole number, for sizes below 2⁵¹. Not every processor has an instruction for it.
    #[inline(always)]
    fn rounded(self) -> Self {
        (self + Self::splat(ROUNDER)) - Self::splat(ROUNDER)
    }
}

pub trait Lanes: Number {
    /// Runs `work` compiled for these lanes. All that it calls on them must be inlined into it.
    fn run<T>(work: impl FnOnce() -> T) -> T;
    fn load(values: &Eight) -> Self;
    fn store(self) -> Eight;
    /// A bit for each lane in which `self` is below `other`.
    fn below(self, other: Self) -> u32;
    fn least(self) -> f64;

    /// With `value` in one lane. Writing that lane to memory would stall the next load, and picking
    /// it would become a masked store, which is very slow on AMD processors.
    #[inline(always)]
    fn with(self, lane: usize, value: f64) -> Self {
        let spike = Self::load(&SPIKES[lane]);
        self.lesser(Self::splat(0.0) - spike).greater(Self::splat(value).lesser(spike))
    }
}

/// The numbers of the set bits, lowest first.
#[inline(always)]
pub fn each_lane(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (bits != 0).then(|| bits.trailing_zeros() as usize % WIDTH)?;
        bits &= bits - 1;
        Some(lane)
    })
}

impl Number for f64 {
    #[inline(always)]
    fn splat(value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn lesser(self, other: Self) -> Self {
        if self < other { self } else { other }
    }

    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        if self > other { self } else { other }
    }

    #[inline(always)]
    fn if_below(self, other: Self, then: Self, otherwise: Self) -> Self {
        if self < other { then } else { otherwise }
    }

    #[inline(always)]
    fn map(self, each: impl Fn(f64) -> f64) -> Self {
        each(self)
    }
}

macro_rules! operators {
    ($lanes:ty: $($operator:ident $method:ident $each:expr;)+) => {$(
        impl $operator for $lanes {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.zip(other, $each)
            }
        }
    )+};
}

/// An array with a value for each lane. Written out, it compiles faster, and needs no unrolling.
macro_rules! each {
    ($lane:ident => $value:expr) => {
        each!($lane => $value; 0 1 2 3 4 5 6 7)
    };
    ($lane:ident => $value:expr; $($number:literal)+) => {
        [$({
            let $lane: usize = $number;
            $value
        }),+]
    };
}

/// For any processor.
#[derive(Clone, Copy)]
pub struct Portable(Eight);

impl Portable {
    #[inline(always)]
    fn zip(self, other: Self, both: impl Fn(f64, f64) -> f64) -> Self {
        Portable(each!(lane => both(self.0[lane], other.0[lane])))
    }
}

operators!(Portable: Add add f64::add; Sub sub f64::sub; Mul mul f64::mul; Div div f64::div;);

impl Number for Portable {
    #[inline(always)]
    fn splat(value: f64) -> Self {
        Portable([value; WIDTH])
    }

    #[inline(always)]
    fn lesser(self, other: Self) -> Self {
        self.zip(other, f64::lesser)
    }

    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        self.zip(other, f64::greater)
    }

    #[inline(always)]
    fn if_below(self, other: Self, then: Self, otherwise: Self) -> Self {
        Portable(
            each!(lane => self.0[lane].if_below(other.0[lane], then.0[lane], otherwise.0[lane])),
        )
    }

    #[inline(always)]
    fn map(self, each: impl Fn(f64) -> f64) -> Self {
        Portable(each!(lane => each(self.0[lane])))
    }
}

impl Lanes for Portable {
    #[inline(never)]
    fn run<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    #[inline(always)]
    fn load(values: &Eight) -> Self {
        Portable(*values)
    }

    #[inline(always)]
    fn store(self) -> Eight {
        self.0
    }

    #[inline(always)]
    fn below(self, other: Self) -> u32 {
        let [a, b, c, d, e, f, g, h] =
            each!(lane => u32::from(self.0[lane] < other.0[lane]) << lane);
        a | b | c | d | e | f | g | h
    }

    #[inline(always)]
    fn least(self) -> f64 {
        let pair = |lane: usize| self.0[lane].lesser(self.0[lane + 4]);
        pair(0).lesser(pair(2)).lesser(pair(1).lesser(pair(3)))
    }
}

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
pub mod avx {
    //! Every `unsafe` block here needs only that the processor has AVX2.

    use super::{Add, Div, Eight, Lanes, Mul, Number, Sub};
    #[cfg(target_arch = "x86")]
    use std::arch::x86::*;
    #[cfg(target_arch = "x86_64")]
    use std::arch::x86_64::*;
    use std::mem::transmute;

    /// Named only by code that has checked [`is_available`].
    #[derive(Clone, Copy)]
    pub struct Avx([__m256d; 2]);

    pub fn is_available() -> bool {
        is_x86_feature_detected!("avx2")
    }

    impl Avx {
        #[inline(always)]
        fn zip(self, other: Self, each: unsafe fn(__m256d, __m256d) -> __m256d) -> Self {
            // SAFETY: `each` is an AVX intrinsic, and AVX2 is available.
            unsafe { Avx([each(self.0[0], other.0[0]), each(self.0[1], other.0[1])]) }
        }
    }

    operators!(Avx: Add add _mm256_add_pd; Sub sub _mm256_sub_pd; Mul mul _mm256_mul_pd; Div div _mm256_div_pd;);

    impl Number for Avx {
        #[inline(always)]
        fn splat(value: f64) -> Self {
            Self::load(&[value; 8])
        }

        #[inline(always)]
        fn lesser(self, other: Self) -> Self {
            self.zip(other, _mm256_min_pd)
        }

        #[inline(always)]
        fn greater(self, other: Self) -> Self {
            self.zip(other, _mm256_max_pd)
        }

        #[inline(always)]
        fn if_below(self, other: Self, then: Self, otherwise: Self) -> Self {
            let [low, high] = self.zip(other, _mm256_cmp_pd::<_CMP_LT_OQ>).0;
            // SAFETY: AVX2 is available.
            unsafe {
                Avx([
                    _mm256_blendv_pd(otherwise.0[0], then.0[0], low),
                    _mm256_blendv_pd(otherwise.0[1], then.0[1], high),
                ])
            }
        }

        #[inline(always)]
        fn map(self, each: impl Fn(f64) -> f64) -> Self {
            let values = self.store();
            Self::load(&each!(lane => each(values[lane])))
        }
    }

    impl Lanes for Avx {
        #[inline(always)]
        fn run<T>(work: impl FnOnce() -> T) -> T {
            #[target_feature(enable = "avx2")]
            fn with_avx<T>(work: impl FnOnce() -> T) -> T {
                work()
            }
            // SAFETY: AVX2 is available.
            unsafe { with_avx(work) }
        }

        #[inline(always)]
        fn load(values: &Eight) -> Self {
            // SAFETY: both types are eight doubles.
            unsafe { transmute::<Eight, Avx>(*values) }
        }

        #[inline(always)]
        fn store(self) -> Eight {
            // SAFETY: both types are eight doubles.
            unsafe { transmute::<Avx, Eight>(self) }
        }

        #[inline(always)]
        fn below(self, other: Self) -> u32 {
            let [low, high] = self.zip(other, _mm256_cmp_pd::<_CMP_LT_OQ>).0;
            // SAFETY: AVX2 is available.
            unsafe { (_mm256_movemask_pd(low) | _mm256_movemask_pd(high) << 4) as u32 }
        }

        #[inline(always)]
        fn least(self) -> f64 {
            // SAFETY: AVX2 is available, and the transmuted types are all plain doubles.
            unsafe {
                let [a, b] =
                    transmute::<__m256d, [__m128d; 2]>(_mm256_min_pd(self.0[0], self.0[1]));
                let least = transmute::<__m128d, [f64; 2]>(_mm_min_pd(a, b));
                least[0].lesser(least[1])
            }
        }
    }
}
