//! A square lattice of masses and springs between fixed walls, stepped exactly by the wave pair (Tung,
//! Ibáñez, Defez and Sastre 2020).
//!
//! The displacements in the two directions are matrices X and Y, with X″ + XA = 0 and Y″ + AY = 0 for the
//! second difference A. The energy stays the same to rounding at any step. It prints a plot as SVG.

mod plot;

use matfun::{Error, Matrix};

const SIDE: usize = 8;

/// A·B + sign·C·D.
fn two_products([a, b]: [&Matrix<f64>; 2], sign: f64, [c, d]: [&Matrix<f64>; 2]) -> Matrix<f64> {
    let term = |i, j, k| a[(i, k)] * b[(k, j)] + sign * c[(i, k)] * d[(k, j)];
    Matrix::from_fn(SIDE, SIDE, |i, j| (0..SIDE).map(|k| term(i, j, k)).sum())
}

fn half_dot(a: &Matrix<f64>, b: &Matrix<f64>) -> f64 {
    let rows = (0..SIDE).flat_map(|i| (0..SIDE).map(move |j| a[(i, j)] * b[(i, j)]));
    rows.sum::<f64>() / 2.0
}

/// The kinetic and the potential energy at each step.
fn energies(step: f64, steps: usize) -> Result<Vec<[f64; 2]>, Error> {
    let a = Matrix::from_fn(SIDE, SIDE, |i, j| match i.abs_diff(j) {
        0 => 2.0,
        1 => -1.0,
        _ => 0.0,
    });
    let (cos, sinc) = matfun::wave(&a, step)?;

    // A is symmetric, so the transpose of X moves like Y. Each has its displacements and velocities.
    let irregular = |seed: usize| {
        Matrix::from_fn(SIDE, SIDE, |i, j| {
            0.2 * ((seed + i * i * 7 + j * j * j) as f64).sin()
        })
    };
    let mut directions = [1, 2].map(|seed| [irregular(seed), Matrix::zeros(SIDE, SIDE)]);
    let advance = |_| {
        let mut energy = [0.0; 2];
        for [position, velocity] in &mut directions {
            let force = two_products([&a, position], 0.0, [&a, &a]);
            energy[0] += half_dot(velocity, velocity);
            energy[1] += half_dot(position, &force);
            *position = two_products([&cos, position], 1.0, [&sinc, velocity]);
            *velocity = two_products([&cos, velocity], -1.0, [&sinc, &force]);
        }
        energy
    };
    Ok((0..steps).map(advance).collect())
}

fn main() -> Result<(), Error> {
    let step = 0.1;
    let energies = energies(step, 200)?;
    let curve = |part: fn(&[f64; 2]) -> f64| {
        (energies.iter().enumerate())
            .map(|(index, energy)| [index as f64 * step, part(energy)])
            .collect()
    };
    let curves = [
        ("kinetic", curve(|e| e[0])),
        ("potential", curve(|e| e[1])),
        ("total", curve(|e| e[0] + e[1])),
    ];
    plot::print(
        "A lattice of 8 by 8 oscillators",
        ["time", "energy"],
        &curves,
    );
    Ok(())
}

#[test]
fn energy_changes_its_form_but_not_its_sum() {
    // The step is eight times the period of the fastest mode.
    let energies = energies(25.0, 1000).unwrap();
    let total = energies[0][1];
    assert!(energies.iter().any(|[kinetic, _]| *kinetic > 0.4 * total));
    for [kinetic, potential] in energies {
        assert!(((kinetic + potential) / total - 1.0).abs() < 1e-11);
    }
}
