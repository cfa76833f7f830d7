//! The poles of a rational Krylov space. They decide its speed, and never its result.
//!
//! A pole serves the eigenvalues of about its own modulus. So the automatic poles lie on a ray that
//! avoids the spectrum, at a few moduli that share their factorisations, and each step takes the one
//! whose probes have the largest gap. That is the greedy choice of Druskin and Simoncini (2011), on a grid.

use crate::base::Error;
use crate::functions::Function;
use crate::sparse::krylov::probes::{Probes, Region};
use crate::sparse::krylov::projected::has_edge_at_zero;
use faer::c64;

/// From one modulus to the next, unless memory holds too few factorisations for that.
const RATIO: f64 = 16.0;
/// The first pole of exp lies this far right of the spectrum of tA. For 16 digits the best is near 15
/// (van den Eshof and Hochbruck 2006). The fraction keeps it off the eigenvalues of simple matrices.
const DECAY_POLE: f64 = 5.0 * core::f64::consts::PI;
/// Bounds on the real parts of tA up to this are taken for the true ones.
const CREDIBLE_GROWTH: f64 = 32.0;
/// Nearer to zero than this share of the norm, a solve with a singular matrix has few digits to refine.
const LEAST_SHARE: f64 = 1e-12;
/// A step is expected to multiply the gaps by these, at its own modulus and at the next.
const EXPECTED_GAIN: [f64; 2] = [0.25, 0.7];

/// Where a function's poles belong.
#[derive(Clone, Copy, PartialEq)]
pub enum Ray {
    /// For exp and φ, which decay to the left.
    Right,
    /// Along the cut of the logarithm and the roots.
    Left,
    /// In conjugate pairs, for a step between the half-planes.
    Imaginary,
}

impl Ray {
    /// `None` for a function that oscillates along the real axis, grows both ways, or is a polynomial.
    pub fn of(function: Function) -> Option<Self> {
        match function {
            Function::Exp | Function::Expm1 | Function::Phi(_) => Some(Self::Right),
            Function::Sign | Function::Tanh | Function::Analytic(_) => Some(Self::Imaginary),
            _ => has_edge_at_zero(function).then_some(Self::Left),
        }
    }
}

/// Poles to take in turn, where no probes can choose them. `distance` tells how far the spectrum lies from
/// a point.
pub fn cycle(
    ray: Option<Ray>,
    norm: f64,
    distance: &dyn Fn(c64) -> Result<f64, Error>,
) -> Result<Vec<c64>, Error> {
    if ray == Some(Ray::Right) {
        return Ok(vec![DECAY_POLE.into()]);
    }
    let least = distance((-LEAST_SHARE * norm).into())?;
    let rungs = ((norm / least).log(RATIO).ceil() as i32).clamp(1, f64::MANTISSA_DIGITS as i32);
    let pole =
        |rung| c64::from(-least * (norm / least).powf((f64::from(rung) + 0.5) / f64::from(rungs)));
    Ok((0..rungs).map(pole).collect())
}

/// `None` stands for infinity, whose step is a product with A.
pub type Pole = Option<c64>;

pub enum Poles {
    /// Taken in turn.
    Given(core::iter::Cycle<std::vec::IntoIter<Pole>>),
    Automatic(Ladder),
}

/// The poles at the moduli `first`·ratio^k from the origin.
pub struct Ladder {
    ray: Ray,
    pub origin: f64,
    first: f64,
    ratio: f64,
    /// For each k, the gap that is expected by now.
    gaps: Vec<f64>,
    /// For each k, whether the next pole is the lower of its pair.
    is_lower: Vec<bool>,
}

impl Ladder {
    /// For positive times, and memory for this many factorisations.
    pub fn new(ray: Ray, function: Function, region: Region, times: &[f64], slots: usize) -> Self {
        let [shortest, longest] =
            [f64::min, f64::max].map(|pick| times.iter().copied().reduce(pick).unwrap_or(1.0));
        let (right, norm) = (region.real[1], region.reach().max(f64::MIN_POSITIVE));
        let (origin, first, span) = match ray {
            Ray::Right => {
                // The matrix has a norm near 1, and a pole far beyond that would round it away.
                let first = DECAY_POLE / (shortest.sqrt() * longest.sqrt()).max(1.0);
                // φ changes around zero, however far left the spectrum lies.
                let follows = right * longest <= CREDIBLE_GROWTH
                    && (right > 0.0 || matches!(function, Function::Exp));
                (
                    if follows { right } else { 0.0 },
                    first,
                    (norm / first).max(1.0),
                )
            }
            _ if has_edge_at_zero(function) => (0.0, norm, LEAST_SHARE),
            _ => (0.0, norm, (norm * longest).recip().clamp(LEAST_SHARE, 1.0)),
        };
        let slots = if ray == Ray::Imaginary {
            slots / 2
        } else {
            slots
        };
        let rungs = (span.ln().abs() / RATIO.ln())
            .ceil()
            .min(f64::from(f64::MANTISSA_DIGITS));
        let rungs = rungs
            .min(slots.saturating_sub(usize::from(ray == Ray::Right)) as f64)
            .max(1.0);
        let ratio = (span.ln().abs() / rungs).exp().max(2.0);
        let mut gaps = vec![0.0; rungs as usize + 1];
        gaps[0] = 1.0;
        Self {
            ray,
            origin,
            first,
            ratio: if ray == Ray::Right {
                ratio
            } else {
                ratio.recip()
            },
            is_lower: vec![false; gaps.len()],
            gaps,
        }
    }

    /// The pole of the operator that is projected: that of exp, or else infinity.
    pub fn base(&self) -> Pole {
        (self.ray == Ray::Right).then_some(c64::from(self.origin + self.first))
    }

    /// Takes in the gaps of the probes. No Ritz value is smaller than `least`.
    pub fn update(&mut self, probes: &Probes, least: f64) {
        let mut gaps = vec![0.0_f64; self.gaps.len()];
        for probe in &probes.0 {
            let z = probe.point - self.origin;
            let rung = match self.ray {
                // The first pole serves all that has decayed, as far as it is real.
                Ray::Right if z.re < 0.0 && z.im.abs() < self.first.max(-z.re / RATIO) => 0.0,
                Ray::Right => (z.norm() / self.first).log(self.ratio),
                _ => (z.norm().max(least) / self.first).log(self.ratio),
            };
            let rung = (rung.round() as usize).min(gaps.len() - 1);
            gaps[rung] = gaps[rung].max(probe.gap.min(1.0));
        }
        if gaps.iter().any(|&gap| gap > 0.0) {
            self.gaps = gaps;
        }
    }

    fn next(&mut self) -> Pole {
        let rungs = (0..self.gaps.len()).rev();
        let rung = rungs
            .max_by(|&a, &b| self.gaps[a].total_cmp(&self.gaps[b]))
            .unwrap_or(0);
        for (other, gap) in self.gaps.iter_mut().enumerate() {
            *gap *= EXPECTED_GAIN.get(other.abs_diff(rung)).unwrap_or(&1.0);
        }
        self.is_lower[rung] ^= true;
        let modulus = self.first * self.ratio.powi(rung as i32);
        match self.ray {
            Ray::Right => Some(c64::from(self.origin + modulus)),
            _ if rung == 0 => None,
            Ray::Left => Some(c64::from(-modulus)),
            Ray::Imaginary => Some(c64::new(
                0.0,
                if self.is_lower[rung] {
                    -modulus
                } else {
                    modulus
                },
            )),
        }
    }
}

impl Poles {
    pub fn next(&mut self) -> Pole {
        match self {
            Self::Given(poles) => poles.next().flatten(),
            Self::Automatic(ladder) => ladder.next(),
        }
    }
}
