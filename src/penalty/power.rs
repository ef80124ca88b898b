//! `weight × distance^exponent`, and its sum over evenly spaced distances in constant time.

use std::f64::consts::TAU;

/// `B_2k / (2k)!`, the Euler-Maclaurin coefficients.
const CORRECTIONS: [f64; 7] = [
    1.0 / 12.0,
    -1.0 / 720.0,
    1.0 / 30_240.0,
    -1.0 / 1_209_600.0,
    1.0 / 47_900_160.0,
    -691.0 / 1_307_674_368_000.0,
    1.0 / 74_724_249_600.0,
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Power {
    pub weight: f64,
    pub exponent: f64,
}

/// Above this exponent, stepping down from where Euler-Maclaurin holds would cancel too many digits.
const STEEPEST_STEPPED: f64 = 4.0;

impl Power {
    pub fn new(weight: f64, exponent: f64) -> Self {
        // Zero times a power that has overflowed would be NaN.
        if weight == 0.0 {
            Power { weight: 0.0, exponent: 2.0 }
        } else {
            Power { weight, exponent }
        }
    }

    #[inline]
    pub fn at(&self, distance: f64) -> f64 {
        self.weight
            * match self.exponent {
                2.0 => distance * distance,
                1.0 => distance,
                1.5 => distance * distance.sqrt(),
                3.0 => distance * distance * distance,
                exponent => libm::pow(distance, exponent),
            }
    }

    /// The sum over `count` distances, `step` apart, from `nearest` outwards.
    #[inline]
    pub fn sum(&self, nearest: f64, step: f64, count: f64) -> f64 {
        // The distances are evenly spaced, so they have this mean and variance and no skew. Their
        // squares then average `mean² + variance`, and their cubes `mean³ + 3 × mean × variance`.
        let mean = nearest + step * (count - 1.0) * 0.5;
        let variance = step * step * (count * count - 1.0) / 12.0;
        match self.exponent {
            2.0 => self.weight * (count * (mean * mean + variance)),
            1.0 => self.weight * (count * mean),
            3.0 => self.weight * (count * mean * (mean * mean + 3.0 * variance)),
            _ => self.sum_any(nearest, step, count),
        }
    }

    /// Adds the terms near zero one by one and the rest by Euler-Maclaurin.
    fn sum_any(&self, nearest: f64, step: f64, count: f64) -> f64 {
        let smooth_from = (self.smooth_from() - nearest / step).ceil().max(0.0);
        // The formula takes about as long as three terms do.
        let direct = if count < smooth_from + 3.0 { count } else { smooth_from };
        let mut total = 0.0;
        if direct < count {
            let (low, high) = (nearest + direct * step, nearest + (count - 1.0) * step);
            total = self.at(high) * (self.antiderivative(high / step) + 0.5);
            if total.is_infinite() {
                return total;
            }
            total -= self.at(low) * (self.antiderivative(low / step) - 0.5);
        }
        for index in (0..direct as u32).rev() {
            let term = self.at(nearest + f64::from(index) * step);
            total += term;
            // The terms fall quickly from here, so together they are below the total's last bit.
            if term <= total * 1e-19 {
                break;
            }
        }
        total
    }

    /// The smooth function of `top` that grows by the term there with each whole step.
    pub fn smooth_sum(&self, top: f64) -> f64 {
        let steps = (self.smooth_from() - top).ceil().max(0.0);
        if steps > 0.0 && self.exponent > STEEPEST_STEPPED {
            let (whole, part) = (top.floor(), top - top.floor());
            let terms = (0..=whole as u32).map(|step| self.at(part + f64::from(step)));
            return terms.fold(-self.weight * self.hurwitz(part), |sum, term| sum + term);
        }
        let far = self.at(top + steps) * (self.antiderivative(top + steps) + 0.5);
        (1..=steps as u32).rev().fold(far, |sum, step| sum - self.at(top + f64::from(step)))
    }

    /// Hurwitz's zeta function at minus the exponent, for a `part` from 0 to 1, by its Fourier series.
    fn hurwitz(&self, part: f64) -> f64 {
        let order = self.exponent + 1.0;
        // The waves after these add up to less than 1e-15.
        let count = libm::pow(10.0, 12.5 / self.exponent) as u32 + 1;
        let wave = |n: f64| libm::cos(TAU * (n * part - order / 4.0)) / libm::pow(n, order);
        let series: f64 = (1..=count).rev().map(f64::from).map(wave).sum();
        2.0 * libm::tgamma(order) / libm::pow(TAU, order) * series
    }

    /// From so many steps out, the first term that Euler-Maclaurin omits is below a double's precision.
    fn smooth_from(&self) -> f64 {
        (1.5 * self.exponent).max(7.0)
    }

    /// The integral and the corrections at an end `steps` from zero, over the term there.
    fn antiderivative(&self, steps: f64) -> f64 {
        let mut order = self.exponent;
        let mut derivative = order / steps;
        let inverse_square = 1.0 / (steps * steps);
        let mut total = steps / (order + 1.0);
        for correction in CORRECTIONS {
            total += correction * derivative;
            derivative *= (order - 1.0) * (order - 2.0) * inverse_square;
            order -= 2.0;
        }
        total
    }
}

#[cfg(test)]
mod tests {
    use super::Power;

    #[test]
    fn sums_match_term_by_term_addition() {
        for exponent in [1.0, 1.01, 1.5, 2.0, 2.7, 3.0, 7.25, 40.0] {
            for (nearest, step) in [(0.0, 0.001), (0.0003, 0.002), (0.4, 0.3), (5.0, 0.01)] {
                for count in [1, 2, 11, 20, 21, 170, 3000] {
                    let power = Power::new(2.5, exponent);
                    let plain: f64 = (0..count).map(|m| power.at(nearest + m as f64 * step)).sum();
                    let quick = power.sum(nearest, step, count as f64);
                    assert!((quick - plain).abs() <= 1e-12 * plain, "{exponent} {nearest} {count}");
                }
            }
        }
    }
}
