//! The closed curves of [`contour`](super::contour), by an angle from 0 to 2π.

use crate::sparse::krylov::probes::Region;
use core::f64::consts::{FRAC_PI_2, PI};
use faer::c64;

/// The ellipse passes the eigenvalues by at most this much, along the axis on which an entire f grows.
const MARGIN: f64 = 2.0;
/// The half-height of the ellipse in the plane of log z. Below π it holds only one logarithm of an eigenvalue.
pub const HEIGHT: f64 = 0.875 * PI;
/// The conformal map is for an interval that is wider by this factor at each end, as those are estimates.
const WIDENING: f64 = 4.0;

pub enum Curve {
    /// centre + axes[0]·cos θ + i·axes[1]·sin θ.
    Ellipse { centre: c64, axes: [f64; 2] },
    /// In the plane of log z, the contour of method 2 of Hale, Higham and Trefethen 2008. An annulus is mapped
    /// onto the plane of w = √z without the negative axis and the roots of an interval. Its middle circle becomes
    /// w = √centre·(1 + k·sn t)/(1 − k·sn t), on the line Im t = K′/2 of the elliptic function with modulus k.
    Conformal { log_centre: f64, k: f64 },
}

impl Curve {
    /// Round the rectangle of tA, for a function that grows along this axis.
    pub fn round(region: Region, time: f64, axis: usize) -> Self {
        let sides = [region.real, region.imaginary];
        let [x, y] = sides.map(|[low, high]| ((high - low) * time.abs() / 2.0).max(0.5));
        let [re, im] = sides.map(|[low, high]| low.midpoint(high) * time);
        // This one meets the corners. One with the same foci and a wider gap converges faster.
        let tight = [x, y].map(|side| side.sqrt() * (x + y).sqrt());
        let gap = (MARGIN / (tight[1 - axis] + tight[axis].sqrt())).min(1.0);
        Self::Ellipse {
            centre: c64::new(re, im),
            axes: [0, 1].map(|k| tight[k] * gap.cosh() + tight[1 - k] * gap.sinh()),
        }
    }

    /// Round the logarithms of the numbers between these two. They are the foci of the ellipse.
    pub fn round_logarithms([least, most]: [f64; 2], is_conformal: bool) -> Self {
        let (low, high) = (least.min(most).ln(), most.ln());
        match is_conformal {
            true => Self::Conformal {
                log_centre: low.midpoint(high),
                k: ((high - low) / 8.0 + WIDENING.ln() / 4.0).tanh(),
            },
            false => Self::Ellipse {
                centre: low.midpoint(high).into(),
                axes: [((high - low) / 2.0).hypot(HEIGHT), HEIGHT],
            },
        }
    }

    /// Half its width and half its height.
    pub fn halves(&self) -> [f64; 2] {
        match *self {
            Self::Ellipse { axes, .. } => axes,
            Self::Conformal { k, .. } => [4.0 * k.sqrt().atanh(), 4.0 * k.sqrt().atan()],
        }
    }

    /// Rounding moves a point off the curve by a share of this.
    pub fn extent(&self) -> f64 {
        let [width, height] = self.halves();
        width.max(height)
            + match *self {
                Self::Ellipse { centre, .. } => centre.norm(),
                Self::Conformal { log_centre, k } => log_centre.abs() + 4.0 / (1.0 - k),
            }
    }

    /// The point at this angle, and its derivative over i.
    pub fn at(&self, angle: f64) -> (c64, c64) {
        match *self {
            Self::Ellipse {
                centre,
                axes: [a, b],
            } => {
                let (sin, cos) = angle.sin_cos();
                (
                    centre + c64::new(a * cos, b * sin),
                    c64::new(b * cos, a * sin),
                )
            }
            Self::Conformal { log_centre, k } => {
                let (amplitude, mean) = amplitude(FRAC_PI_2 - angle, k);
                let (sn, cn) = amplitude.sin_cos();
                let (dn, below) = ((1.0 - k * k * sn * sn).sqrt(), 1.0 + k * sn * sn);
                // k·sn t moves on the circle of radius √k, at this speed.
                let u = c64::new((1.0 + k) * sn, cn * dn) * (k.sqrt() / below);
                let speed = (1.0 + k) * (1.0 - k * sn * sn) / (below * mean);
                (
                    ((1.0 + u) / (1.0 - u)).ln() * 2.0 + log_centre,
                    u / (1.0 - u * u) * (4.0 * speed),
                )
            }
        }
    }
}

/// Jacobi's amplitude at 2K/π times this angle, and π/(2K), by the arithmetic–geometric mean.
fn amplitude(angle: f64, k: f64) -> (f64, f64) {
    fn descend(angle: f64, a: f64, b: f64) -> (f64, f64) {
        if a - b <= f64::EPSILON * a {
            return (angle, a);
        }
        let (next, mean) = descend(2.0 * angle, a.midpoint(b), (a * b).sqrt());
        (next.midpoint(((a - b) / (a + b) * next.sin()).asin()), mean)
    }
    descend(angle, 1.0, ((1.0 - k) * (1.0 + k)).sqrt())
}
