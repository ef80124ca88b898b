//! Random numbers that are the same on every platform.

use crate::base::arithmetic::scramble;

#[derive(Default)]
pub struct Random(u64);

impl Random {
    #[inline]
    pub fn next_bits(&mut self) -> u64 {
        self.0 += 1;
        scramble(self.0)
    }

    #[inline]
    pub fn pick(&mut self, positions: &[u32]) -> Option<usize> {
        (!positions.is_empty())
            .then(|| positions[below(self.next_bits(), positions.len())] as usize)
    }

    /// A number with an exponential distribution, to within a few percent. Its mean is 1.
    #[inline]
    pub fn exponential(&mut self) -> f64 {
        // The bits of a float are its logarithm, joined up with straight lines.
        let bits = (((self.next_bits() >> 34) + 1) as i32 as f32).to_bits() as i32;
        f64::from(((127 + 30) << 23) - bits) * (std::f64::consts::LN_2 / f64::from(1 << 23))
    }
}

/// A number below `limit`, from the low 21 of `bits`.
#[inline]
pub fn below(bits: u64, limit: usize) -> usize {
    (((bits & 0x1f_ffff) * limit as u64) >> 21) as usize
}
