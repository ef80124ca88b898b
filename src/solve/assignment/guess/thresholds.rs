//! How the classes respond to a threshold on marginal cost, and which thresholds are worth trying.

use crate::base::{Result, Watch, memory};
use crate::problem::LARGEST_COST;
use crate::solve::assignment::classes::Class;

/// The deviations, before a copy is made, at which its marginal cost is tabulated. They are
/// dense around −½, where copies are usually made, and thin out to where few ever are.
const GRID: [f64; 15] =
    [-17.0, -5.0, -3.0, -2.0, -1.5, -1.0, -0.75, -0.5, -0.25, 0.0, 0.5, 1.0, 2.0, 4.0, 16.0];

/// How one class responds to a threshold.
pub struct Response {
    marginals: [f64; GRID.len()],
    /// The least and the most that its deviation bounds allow.
    leads: (f64, f64),
}

impl Response {
    pub fn new(class: &Class) -> Self {
        let spec = &class.spec;
        let cost = |deviation: f64| spec.penalty.at(deviation).min(LARGEST_COST);
        let mut marginals = GRID.map(|deviation| cost(deviation + 1.0) - cost(deviation));
        // Keeps them in order where the cap has flattened them.
        (GRID.len() / 2 + 1..GRID.len())
            .for_each(|at| marginals[at] = marginals[at].max(marginals[at - 1]));
        (0..GRID.len() / 2)
            .rev()
            .for_each(|at| marginals[at] = marginals[at].min(marginals[at + 1]));
        let drift = spec.rate.units(spec.rate.demand);
        let (behind, ahead) = (spec.rate.units(spec.most_behind), spec.rate.units(spec.most_ahead));
        let most = spec.rate.demand as f64;
        Response { marginals, leads: (-behind.min(most) - drift, ahead.min(most) - 1.0 + drift) }
    }

    /// The deviation at which the next copy's marginal cost has come down to `threshold`.
    pub fn lead(&self, threshold: f64) -> f64 {
        let below = self.marginals.iter().filter(|&&marginal| marginal < threshold).count();
        let at_most = self.marginals.iter().filter(|&&marginal| marginal <= threshold).count();
        let lead = if at_most > below {
            (-0.5_f64).clamp(GRID[below], GRID[at_most - 1])
        } else {
            let at = below.clamp(1, GRID.len() - 1);
            let share = (threshold - self.marginals[at - 1])
                / (self.marginals[at] - self.marginals[at - 1]);
            GRID[at - 1] + share * (GRID[at] - GRID[at - 1])
        };
        lead.max(self.leads.0).min(self.leads.1)
    }
}

/// For each of `shortfalls`, a threshold that on average lets in that many more copies than zero
/// does, to within `precision`. They come back in rising order, with zero among them.
pub fn choose(
    classes: &[Class],
    responses: &[Response],
    shortfalls: &[f64],
    precision: f64,
    watch: &mut Watch,
) -> Result<Vec<f64>> {
    let mut gain = |threshold: f64| -> Result<f64> {
        watch.spend(classes.len())?;
        let gains = classes.iter().zip(responses).map(|(class, response)| {
            let most = class.spec.rate.demand as f64 * 0.5;
            (response.lead(threshold) + 0.5).clamp(-most, most) * f64::from(class.supply)
        });
        Ok(gains.sum())
    };
    let scale = scale(responses);
    let outermost = responses
        .iter()
        .flat_map(|response| response.marginals)
        .fold(0.0, |most, marginal| marginal.abs().max(most));
    let at_zero = gain(0.0)?;
    // The thresholds tried so far, in order, with their gains.
    let mut known = memory::copied(&[
        (-outermost, gain(-outermost)?),
        (0.0, at_zero),
        (outermost, gain(outermost)?),
    ])?;
    let mut chosen = memory::filled(0.0, shortfalls.len() + 1)?;
    for (chosen, shortfall) in chosen.iter_mut().zip(shortfalls) {
        let target = at_zero + shortfall;
        // The limits in this loop only end a search that has stopped gaining: halving an exponent
        // 32 times crosses all doubles, and thresholds a millionth apart give the same guess.
        for attempt in 0..64 {
            let after = known.partition_point(|point| point.1 < target).clamp(1, known.len() - 1);
            let (low, high) = (known[after - 1], known[after]);
            let nearer = if target - low.1 < high.1 - target { low } else { high };
            *chosen = nearer.0;
            // Interpolation suits smooth penalties, and halving the exponent suits weights far apart.
            let threshold = if attempt % 2 == 0 {
                low.0 + (high.0 - low.0) * ((target - low.1) / (high.1 - low.1))
            } else {
                let (inner, outer) = if high.0 > 0.0 { (low.0, high.0) } else { (high.0, low.0) };
                if inner == 0.0 {
                    outer * 1e-4
                } else {
                    (inner.abs().sqrt() * outer.abs().sqrt()).copysign(outer)
                }
            };
            let at_a_jump = high.0 - low.0 <= 1e-6 * low.0.abs() + 1e-30 * scale;
            if (nearer.1 - target).abs() <= precision
                || at_a_jump
                || !(low.0..high.0).contains(&threshold)
            {
                break;
            }
            known.try_reserve(1)?;
            known.insert(after, (threshold, gain(threshold)?));
        }
    }
    chosen.sort_unstable_by(f64::total_cmp);
    chosen.dedup();
    Ok(chosen)
}

/// The size of the largest marginal cost that is likely to matter: that of half a unit either side of
/// the usual lead or, where a dead band makes that zero, a small share of the outermost.
pub fn scale(responses: &[Response]) -> f64 {
    let within = |response: &Response, points: usize| {
        let middle = GRID.len() / 2;
        response.marginals[middle + points].max(-response.marginals[middle - points])
    };
    responses
        .iter()
        .map(|response| within(response, 2).max(1e-9 * within(response, 7)))
        .fold(0.0, f64::max)
}
