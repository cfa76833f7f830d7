//! Fisher's equation u′ = D·Δu + u·(1 − u) in a cube, with a million unknowns.
//!
//! The integrator is Cox and Matthews's of second order. Each stage is one sum of φ functions of the same
//! matrix, which is prepared once. `cargo run --release --example reaction_diffusion [SIDE]`

use matfun::sparse::Csr;
use matfun::{Error, Function, Matrix, Options};

const DIFFUSION: f64 = 0.01;

/// The starts, columns and values of D·Δ on side³ cells, with no flow through the walls.
fn diffusion(side: usize) -> (Vec<u32>, Vec<u32>, Vec<f64>) {
    let (mut starts, mut columns, mut values) = (vec![0], Vec::new(), Vec::new());
    let (strides, rate) = ([side * side, side, 1], DIFFUSION * (side * side) as f64);
    for cell in 0..side.pow(3) {
        let before = strides
            .iter()
            .filter(|&stride| cell / stride % side > 0)
            .map(|stride| cell - stride);
        let after = strides
            .iter()
            .rev()
            .filter(|&stride| cell / stride % side + 1 < side)
            .map(|stride| cell + stride);
        let row = Vec::from_iter(before.chain([cell]).chain(after));
        for &other in &row {
            columns.push(other as u32);
            values.push(if other == cell {
                rate * (1.0 - row.len() as f64)
            } else {
                rate
            });
        }
        starts.push(columns.len() as u32);
    }
    (starts, columns, values)
}

/// Calls `watch` with the time and the state after each step.
fn integrate(
    side: usize,
    mut u: Vec<f64>,
    (end, steps): (f64, usize),
    mut watch: impl FnMut(f64, &[f64]),
) -> Result<Vec<f64>, Error> {
    let ((starts, columns, values), h) = (diffusion(side), end / steps as f64);
    let a = Csr::new(&starts, &columns, &values)?;
    let mut step = Options::new()
        .tolerance(1e-8)
        .prepare(&a, Function::Exp, h)?;
    let growth = |u: f64| h * u * (1.0 - u);
    for count in 1..=steps {
        let first = step.apply_phi(&Matrix::from_fn(u.len(), 2, |i, k| [u[i], growth(u[i])][k]))?;
        let terms = |i: usize, k: usize| [u[i], growth(u[i]), growth(first[i]) - growth(u[i])][k];
        u = step.apply_phi(&Matrix::from_fn(u.len(), 3, terms))?;
        watch(count as f64 * h, &u);
    }
    Ok(u)
}

/// A colony in one corner.
fn colony(side: usize) -> Vec<f64> {
    let square = |index: usize| (((index % side) as f64 + 0.5) / side as f64).powi(2);
    let distance = |cell: usize| square(cell) + square(cell / side) + square(cell / side / side);
    (0..side.pow(3))
        .map(|cell| (-10.0 * distance(cell)).exp())
        .collect()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let side = std::env::args()
        .nth(1)
        .map_or(Ok(100), |text| text.parse())?;
    println!(
        "{} unknowns\n time  share of the cube that is settled",
        usize::pow(side, 3)
    );
    integrate(side, colony(side), (6.0, 24), |time, u| {
        println!("{time:5.2}  {:.4}", u.iter().sum::<f64>() / u.len() as f64);
    })?;
    Ok(())
}

#[test]
fn a_level_state_follows_the_logistic_curve_and_the_order_is_two() {
    let level = integrate(4, vec![0.1; 64], (2.0, 200), |_, _| ()).unwrap();
    assert!((level[7] - 1.0 / (1.0 + 9.0 * (-2.0_f64).exp())).abs() < 1e-5);

    let [coarse, middle, fine] =
        [8, 16, 32].map(|steps| integrate(12, colony(12), (2.0, steps), |_, _| ()).unwrap()[0]);
    assert!((3.5..4.5).contains(&((coarse - middle) / (middle - fine))));
}
