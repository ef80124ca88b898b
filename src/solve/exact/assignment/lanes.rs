//! Eight doubles at a time, with AVX where the processor has it.
//!
//! Both versions do the same IEEE operations in the same order, so they give the same bits.

use std::ops::{Add, Mul, Sub};

/// The slots in a leaf of the price tree, and the children of each node above.
pub const WIDTH: usize = 8;
pub type Eight = [f64; WIDTH];
const STEPS: Eight = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];

/// One double or eight, so that a formula is written once for both.
pub trait Number: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {
    fn splat(value: f64) -> Self;
    /// The lesser, or `other` if either is NaN.
    fn lesser(self, other: Self) -> Self;
    /// The greater, or `other` if either is NaN.
    fn greater(self, other: Self) -> Self;
}

pub trait Lanes: Number {
    /// Runs `work` compiled for these lanes. All that it calls on them must be inlined into it.
    fn run<T>(work: impl FnOnce() -> T) -> T;
    fn load(values: &Eight) -> Self;
    fn store(self) -> Eight;
    /// A bit for each lane in which `self` is below `other`.
    fn below(self, other: Self) -> u32;
    /// `then` in the lanes where `self` is below `other`, and `otherwise` in the rest.
    fn if_below(self, other: Self, then: Self, otherwise: Self) -> Self;
    /// The least lane and the next least.
    fn two_least(self) -> (f64, f64);

    #[inline(always)]
    fn least(self) -> f64 {
        self.two_least().0
    }

    /// `first`, and `step` more in each next lane.
    #[inline(always)]
    fn ramp(first: f64, step: f64) -> Self {
        Self::splat(first) + Self::load(&STEPS) * Self::splat(step)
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

operators!(Portable: Add add f64::add; Sub sub f64::sub; Mul mul f64::mul;);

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
    fn if_below(self, other: Self, then: Self, otherwise: Self) -> Self {
        let pick = |lane: usize| {
            if self.0[lane] < other.0[lane] { then.0[lane] } else { otherwise.0[lane] }
        };
        Portable(each!(lane => pick(lane)))
    }

    #[inline(always)]
    fn two_least(self) -> (f64, f64) {
        let pair = |lane: usize| {
            (self.0[lane].lesser(self.0[lane + 4]), self.0[lane].greater(self.0[lane + 4]))
        };
        merge_least(merge_least(pair(0), pair(2)), merge_least(pair(1), pair(3)))
    }
}

/// The two least of two such pairs.
#[inline(always)]
pub fn merge_least(a: (f64, f64), b: (f64, f64)) -> (f64, f64) {
    (a.0.lesser(b.0), a.0.greater(b.0).lesser(a.1.lesser(b.1)))
}

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
pub mod avx {
    //! Every `unsafe` block here needs only that the processor has AVX.

    use super::{Add, Eight, Lanes, Mul, Number, Sub, merge_least};
    #[cfg(target_arch = "x86")]
    use std::arch::x86::*;
    #[cfg(target_arch = "x86_64")]
    use std::arch::x86_64::*;
    use std::mem::transmute;

    /// Named only by code that has checked [`is_available`].
    #[derive(Clone, Copy)]
    pub struct Avx([__m256d; 2]);

    pub fn is_available() -> bool {
        is_x86_feature_detected!("avx")
    }

    impl Avx {
        #[inline(always)]
        fn zip(self, other: Self, each: unsafe fn(__m256d, __m256d) -> __m256d) -> Self {
            // SAFETY: `each` is an AVX intrinsic, and AVX is available.
            unsafe { Avx([each(self.0[0], other.0[0]), each(self.0[1], other.0[1])]) }
        }
    }

    operators!(Avx: Add add _mm256_add_pd; Sub sub _mm256_sub_pd; Mul mul _mm256_mul_pd;);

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
    }

    impl Lanes for Avx {
        #[inline(always)]
        fn run<T>(work: impl FnOnce() -> T) -> T {
            #[target_feature(enable = "avx")]
            fn with_avx<T>(work: impl FnOnce() -> T) -> T {
                work()
            }
            // SAFETY: AVX is available.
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
            // SAFETY: AVX is available.
            unsafe { (_mm256_movemask_pd(low) | _mm256_movemask_pd(high) << 4) as u32 }
        }

        #[inline(always)]
        fn if_below(self, other: Self, then: Self, otherwise: Self) -> Self {
            let [low, high] = self.zip(other, _mm256_cmp_pd::<_CMP_LT_OQ>).0;
            // SAFETY: AVX is available.
            unsafe {
                Avx([
                    _mm256_blendv_pd(otherwise.0[0], then.0[0], low),
                    _mm256_blendv_pd(otherwise.0[1], then.0[1], high),
                ])
            }
        }

        #[inline(always)]
        fn two_least(self) -> (f64, f64) {
            // SAFETY: AVX is available, and the transmuted types are all plain doubles.
            unsafe {
                let [a, b] =
                    transmute::<__m256d, [__m128d; 2]>(_mm256_min_pd(self.0[0], self.0[1]));
                let [c, d] =
                    transmute::<__m256d, [__m128d; 2]>(_mm256_max_pd(self.0[0], self.0[1]));
                let least = transmute::<__m128d, [f64; 2]>(_mm_min_pd(a, b));
                let next =
                    transmute::<__m128d, [f64; 2]>(_mm_min_pd(_mm_max_pd(a, b), _mm_min_pd(c, d)));
                merge_least((least[0], next[0]), (least[1], next[1]))
            }
        }
    }
}
