//! Complex functions that keep their digits where the plain formulas cancel.
//!
//! On the negative real axis they take the limit from above, whatever the sign of the zero.

use super::Field;
use core::f64::consts::TAU;
use faer::c64;

pub fn sqrt(z: c64) -> c64 {
    if z.im == 0.0 {
        let root = z.re.abs().sqrt();
        return if z.re < 0.0 {
            c64::new(0.0, root)
        } else {
            root.into()
        };
    }
    let larger = (0.5 * z.modulus() + 0.5 * z.re.abs()).sqrt();
    let smaller = 0.5 * z.im.abs() / larger;
    let (re, im) = if z.re < 0.0 {
        (smaller, larger)
    } else {
        (larger, smaller)
    };
    c64::new(re, im.copysign(z.im))
}

pub fn log(z: c64) -> c64 {
    if z.im != 0.0 && (z - 1.0).modulus() < 0.5 {
        return log1p(z - 1.0);
    }
    c64::new(z.modulus().ln(), (z.im + 0.0).atan2(z.re))
}

/// log(1 + z), for |z| well below 1.
fn log1p(z: c64) -> c64 {
    let excess = z.re * (2.0 + z.re) + z.im * z.im;
    c64::new(0.5 * excess.ln_1p(), z.im.atan2(1.0 + z.re))
}

pub fn power(z: c64, exponent: f64) -> c64 {
    c64::from_polar(z.modulus().powf(exponent), log(z).im * exponent)
}

/// above · (log b − log a) / (b − a), or its limit: the corner of log [[a, above], [0, b]].
pub fn log_corner(a: c64, b: c64, above: c64) -> c64 {
    if a == b {
        return above.over(a);
    }
    let (mut rise, step) = (log(b) - log(a), (b - a).over(a));
    if step.modulus() < 0.5 {
        // Close eigenvalues may still lie on opposite sides of the cut.
        let close = log1p(step);
        rise = close + c64::new(0.0, TAU * ((rise.im - close.im) / TAU).round());
    }
    above.over(b - a) * rise
}
