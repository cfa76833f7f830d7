//! Where a mass on a spring can be, if its stiffness, its damping and its start are known only within bounds.
//!
//! The state is x(t) = exp(tA)·x(0). One enclosure holds exp(tA) for every A within the bounds, so the band that it
//! gives is proved, where samples could miss a case. It prints a plot of the band as SVG.

mod plot;

use matfun::{Error, Function};

/// Each is a midpoint and a radius. They are short binary fractions, so their products with a time are exact.
const STIFFNESS: [f64; 2] = [1.0, 1.0 / 64.0];
const DAMPING: [f64; 2] = [0.5, 1.0 / 128.0];
const POSITION: [f64; 2] = [1.0, 1.0 / 16.0];
const STEP: f64 = 1.0 / 16.0;
const STEPS: u8 = 128;

fn times() -> impl Iterator<Item = f64> {
    (0..=STEPS).map(|step| f64::from(step) * STEP)
}

/// The least and the greatest position at this time, from rest.
fn reach(t: f64) -> Result<[f64; 2], Error> {
    let a = [[0.0, t], [-STIFFNESS[0] * t, -DAMPING[0] * t]];
    let radii = [[0.0, 0.0], [STIFFNESS[1] * t, DAMPING[1] * t]];
    let flow = matfun::enclose_within(&a, &radii, Function::Exp)?;
    // Each rounding here is followed by a step outward.
    let (midpoint, radius) = (flow.midpoint[0][0], flow.radius[0][0]);
    let (low, high) = (
        (midpoint - radius).next_down(),
        (midpoint + radius).next_up(),
    );
    let (near, far) = (POSITION[0] - POSITION[1], POSITION[0] + POSITION[1]);
    Ok([
        (low * near).min(low * far).next_down(),
        (high * near).max(high * far).next_up(),
    ])
}

/// The positions at the eight corners of the bounds, from the closed form.
fn corners(t: f64) -> [f64; 8] {
    std::array::from_fn(|corner| {
        let end = |bit: usize, [midpoint, radius]: [f64; 2]| {
            midpoint + [-radius, radius][corner >> bit & 1]
        };
        let decay = end(0, DAMPING) / 2.0;
        let frequency = (end(1, STIFFNESS) - decay * decay).sqrt();
        let (sin, cos) = (frequency * t).sin_cos();
        end(2, POSITION) * (-decay * t).exp() * (cos + decay / frequency * sin)
    })
}

fn main() -> Result<(), Error> {
    let (mut lower, mut upper, mut sampled) = (Vec::new(), Vec::new(), Vec::new());
    for t in times() {
        let [low, high] = reach(t)?;
        lower.push([t, low]);
        upper.push([t, high]);
        sampled.push([t, corners(t).into_iter().fold(f64::MIN, f64::max)]);
        sampled.insert(0, [t, corners(t).into_iter().fold(f64::MAX, f64::min)]);
    }
    let curves = [
        ("proved upper bound", upper),
        ("proved lower bound", lower),
        ("range of the corners", sampled),
    ];
    plot::print(
        "Where an uncertain spring can be",
        ["time", "position"],
        &curves,
    );
    Ok(())
}

#[test]
fn the_band_holds_each_corner_and_stays_narrow() {
    for t in times() {
        let [low, high] = reach(t).unwrap();
        assert!(
            corners(t).iter().all(|x| (low..=high).contains(x)),
            "at {t}"
        );
        assert!(high - low < 0.25, "at {t}: {}", high - low);
    }
}
