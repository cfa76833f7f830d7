//! What a Krylov space can have missed.
//!
//! Two equal approximations prove nothing where f is flat on the Ritz values, or convergence pauses.
//! But each basis vector is a known function of A times the unit start, v_k = r_k(A)·v_0. For an
//! eigenvalue λ with the unit left eigenvector w this gives wᴴv_k = r_k(λ)·wᴴv_0, so
//!
//! |wᴴv_0| ≤ 1/‖r(λ)‖, and |wᴴ(f(A)·v_0 − Σ y_k·v_k)| ≤ |f(λ) − Σ y_k·r_k(λ)| / ‖r(λ)‖.
//!
//! The first is the bound of Christoffel's function. Both are evaluated at points that cover the
//! region where eigenvalues can lie, and hold whether or not A is normal.

use super::projected::{Dense, has_edge_at_zero};
use super::small::{self, Small};
use crate::sparse::Properties;
use core::f64::consts::{FRAC_1_SQRT_2, PI};
use faer::c64;

/// The points along each side of the region.
const ALONG_A_SIDE: usize = 24;
/// From point to point on a ray from the origin, on the real axis and off it.
const RATIOS: [f64; 2] = [2.0, 4.0];
/// Rays start at this share of the scale on which f changes, or this many roundings from zero.
const NEAREST_SHARE: f64 = 0.25;
const NEAREST_ROUNDINGS: f64 = 64.0;

/// A set that holds the eigenvalues: a rectangle, as far as it lies in a disc.
#[derive(Clone, Copy, Debug)]
pub struct Region {
    pub real: [f64; 2],
    pub imaginary: [f64; 2],
    pub centre: c64,
    pub radius: f64,
}

impl Region {
    /// Where the properties bound nothing, ‖A‖ is taken to be at most `norm`.
    pub fn new(known: Properties, norm: f64) -> Self {
        let (centre, radius) =
            (known.disc).unwrap_or((c64::ZERO, known.norm_bound().unwrap_or(norm)));
        let side = |bounds: Option<[f64; 2]>, middle: f64| {
            let [low, high] = bounds.unwrap_or([f64::NEG_INFINITY, f64::INFINITY]);
            [
                low.max(middle - radius).min(high),
                high.min(middle + radius).max(low),
            ]
        };
        Self {
            real: side(known.real, centre.re),
            imaginary: side(known.imaginary, centre.im),
            centre,
            radius,
        }
    }

    /// The largest modulus in it, or a little more.
    pub fn reach(&self) -> f64 {
        let [re, im] = [self.real, self.imaginary].map(|[low, high]| low.abs().max(high.abs()));
        re.hypot(im).min(self.centre.norm() + self.radius)
    }

    /// A point of it near z.
    fn nearest(&self, z: c64) -> c64 {
        let clamped = |z: c64| {
            let part = |x: f64, [low, high]: [f64; 2]| x.max(low).min(high);
            c64::new(part(z.re, self.real), part(z.im, self.imaginary))
        };
        let z = clamped(z);
        match (z - self.centre).norm() {
            distance if distance > self.radius => {
                clamped(self.centre + (z - self.centre) * (self.radius / distance))
            }
            _ => z,
        }
    }

    /// Its sides, and rays from an origin that start at this distance.
    fn points(&self, origin: f64, nearest: f64) -> Vec<c64> {
        let mut points = Vec::new();
        for k in 0..=ALONG_A_SIDE {
            let share = (1.0 - (PI * k as f64 / ALONG_A_SIDE as f64).cos()) / 2.0;
            let [re, im] =
                [self.real, self.imaginary].map(|[low, high]| low + share * (high - low));
            points.extend([self.imaginary[0], 0.0, self.imaginary[1]].map(|im| c64::new(re, im)));
            points.extend(self.real.map(|re| c64::new(re, im)));
        }
        let slant = c64::new(FRAC_1_SQRT_2, FRAC_1_SQRT_2);
        for direction in [c64::ONE, slant, c64::I, -slant.conj()] {
            let ratio = RATIOS[usize::from(direction.im != 0.0)];
            let radii = core::iter::successors(Some(nearest), |radius| Some(radius * ratio));
            for radius in radii.take_while(|&radius| radius < self.reach() + origin.abs()) {
                points.extend([radius, -radius].map(|radius| direction * radius + origin));
            }
        }
        points.iter_mut().for_each(|z| *z = self.nearest(*z));
        points.sort_unstable_by(|a, b| a.re.total_cmp(&b.re).then(a.im.total_cmp(&b.im)));
        points.dedup();
        points
    }
}

/// How a basis vector came from the last: A·v_k, or (A − pole·I)⁻¹·v_k, has these coordinates.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    pub pole: Option<c64>,
    pub coordinates: &'a [c64],
}

pub struct Probe {
    pub point: c64,
    /// A smaller part of the start along an eigenvector here is within the problem's conditioning.
    negligible: f64,
    /// f(t·point) at each time, once it is needed.
    values: Vec<Option<c64>>,
    /// The most that an eigenvalue here can add to the relative error.
    pub gap: f64,
}

/// The points that are not yet ruled out.
pub struct Probes(pub Vec<Probe>);

impl Probes {
    /// For a function that changes around `origin`, and a basis with this unit roundoff.
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn new(region: Region, origin: f64, dense: &Dense, times: &[f64], roundoff: f64) -> Self {
        let longest = times
            .iter()
            .fold(0.0_f64, |most, time| most.max(time.abs()));
        let (norm, has_edge) = (region.reach(), has_edge_at_zero(dense.function));
        let least = (NEAREST_ROUNDINGS * roundoff * norm).max(f64::MIN_POSITIVE);
        let nearest = if has_edge {
            least
        } else {
            (NEAREST_SHARE / longest).max(least * roundoff)
        };
        let probe = |point: c64| Probe {
            point,
            // A change of A by one rounding moves f(λ) by this share.
            negligible: match has_edge {
                true => roundoff * (1.0 + norm / point.norm()),
                false => (roundoff * (1.0 + norm * longest)).min(roundoff.sqrt()),
            },
            values: Vec::new(),
            gap: 1.0,
        };
        let points = region
            .points(origin, nearest.max(f64::MIN_POSITIVE))
            .into_iter();
        let is_needed = |z: &c64| !(dense.real && z.im < 0.0 || has_edge && z.norm() < least);
        Self(points.filter(is_needed).map(probe).collect())
    }

    /// The largest gap of the approximations with these coordinates, for a start of this norm.
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn measure(
        &mut self,
        dense: &Dense,
        times: &[f64],
        steps: &[Step],
        (start, solution): (f64, &[Small]),
    ) -> f64 {
        let mut dense = *dense;
        dense.real = false;
        let sizes = Vec::from_iter(solution.iter().map(small::norm));
        self.0.retain_mut(|probe| {
            let Some((basis, length)) = basis_at(probe, steps) else {
                return false;
            };
            if probe.values.is_empty() {
                probe.values.extend(times.iter().map(
                    |time| match dense.scalar(probe.point * time) {
                        Err(crate::base::Error::Overflow) => Some(c64::from(f64::INFINITY)),
                        // An eigenvalue outside the domain shows among the Ritz values.
                        value => value.ok(),
                    },
                ));
            }
            probe.gap = 0.0;
            for ((value, y), size) in probe.values.iter().zip(solution).zip(&sizes) {
                let Some(value) = value else { continue };
                let fitted: c64 = small::column(y, 0)
                    .zip(&basis)
                    .map(|(y, r)| y * (r / length))
                    .sum();
                // An infinite value makes NaN of the other part.
                let gap = (value * (start / length) - fitted).norm().min(f64::MAX);
                probe.gap = probe.gap.max(gap / size.max(f64::MIN_POSITIVE));
            }
            true
        });
        self.0.iter().fold(0.0, |most, probe| most.max(probe.gap))
    }
}

/// r(λ) and its norm, unless that leaves room only for a negligible part of the start.
fn basis_at(probe: &Probe, steps: &[Step]) -> Option<(Vec<c64>, f64)> {
    let (mut values, mut squares) = (vec![c64::ONE], 1.0);
    for (k, step) in steps.iter().enumerate() {
        let image = match step.pole {
            None => values[k] * probe.point,
            Some(pole) => values[k].fdiv(probe.point - pole),
        };
        let known: c64 = step
            .coordinates
            .iter()
            .zip(&values)
            .map(|(c, r)| c * r)
            .sum();
        values.push((image - known) / step.coordinates.get(k + 1)?.re);
        squares += values[k + 1].norm_sqr();
        if squares.is_nan() || squares * probe.negligible.powi(2) > 1.0 {
            return None;
        }
    }
    Some((values, squares.sqrt()))
}
