//! Advection and diffusion on a square, with the grid's rows shared between MPI processes.
//!
//! `mpirun -n 2 matfun-mpi-example [SIDE]` computes functions of the distributed operator. The first
//! process computes them again from the whole sparse matrix, and fails if they differ.

mod strip;

use std::process::ExitCode;

use matfun::sparse::{Csr, MatrixFree, Operator, Report};
use matfun::{Error, Function, Matrix, Options};
use mpi::traits::Communicator;
use strip::{STENCIL, Strip};

/// The relative difference that summing in another order may cause.
const LIMIT: f64 = 1e-12;

type Results = Vec<(&'static str, (Vec<f64>, Report))>;

/// Nothing here knows whether the operator is distributed.
fn compute(a: &impl Operator<Scalar = f64>) -> Result<Results, Error> {
    let entry = |row: usize, k: usize| 1.0 + (((a.offset() + row) * (k + 1)) as f64).sin();
    let [u, v] = [0, 1].map(|k| Vec::from_iter((0..a.size()).map(|row| entry(row, k) / 64.0)));
    let (w, options) = (Matrix::from_fn(a.size(), 3, entry), Options::new());
    let (change, report) = options.update(a, Function::Exp, &u, &v)?;
    let ((_, slope), slope_report) = options.frechet_action(a, Function::Exp, &u, &v, &u)?;
    Ok(vec![
        ("exp(20A)·u", options.exp_action(a, 20.0, &u)?),
        ("Σ φ_k(5A)·w_k", options.phi_action(a, 5.0, &w)?),
        ("cos(2A)·u", options.action(a, Function::Cos, 2.0, &u)?),
        ("L_exp(A, uvᵀ)·u", (slope, slope_report)),
        ("diag(exp(A + uvᵀ) − exp(A))", (change.diagonal(), report)),
    ])
}

/// The trace of exp(A) with its standard error. The probes are the same on any number of processes.
fn trace(a: &impl Operator<Scalar = f64>) -> Result<(f64, f64), Error> {
    Ok(Options::new().tolerance(1e-2).trace(a, Function::Exp, 1.0, 1)?.0)
}

fn serial(side: usize) -> Result<(Results, f64), Error> {
    let [before, centre, after] = STENCIL;
    let (mut starts, mut columns, mut values) = (vec![0], Vec::new(), Vec::new());
    for at in 0..side * side {
        let (row, column) = (at / side, at % side);
        let neighbours = [
            (row > 0, at.wrapping_sub(side), before),
            (column > 0, at.wrapping_sub(1), before),
            (true, at, centre),
            (column + 1 < side, at + 1, after),
            (row + 1 < side, at + side, after),
        ];
        for (_, column, value) in neighbours.into_iter().filter(|entry| entry.0) {
            columns.push(column);
            values.push(value);
        }
        starts.push(columns.len());
    }
    let a = Csr::new(&starts, &columns, &values)?;
    // A stored matrix would lower the variance by its own means, and so give another estimate.
    let (estimate, _) = trace(&MatrixFree::new(a.size(), |x, y| a.apply(x, y)))?;
    Ok((compute(&a)?, estimate))
}

fn main() -> Result<ExitCode, Box<dyn std::error::Error>> {
    let universe = mpi::initialize().ok_or("MPI is already running")?;
    let world = universe.world();
    let side = std::env::args()
        .nth(1)
        .map_or(Ok(41), |text| text.parse())?;
    if side < world.size() as usize {
        return Err("the grid needs a row for each process".into());
    }
    let strip = Strip::new(&world, side);
    let (mut results, (estimate, error)) = (compute(&strip)?, trace(&strip)?);
    for (_, (part, _)) in &mut results {
        let mut whole = vec![0.0; side * side];
        whole[strip.offset()..][..part.len()].copy_from_slice(part);
        strip.sum(&mut whole);
        *part = whole;
    }
    if world.rank() != 0 {
        return Ok(ExitCode::SUCCESS);
    }

    println!("{} unknowns on {} processes", side * side, world.size());
    let (serial_results, serial_estimate) = serial(side)?;
    println!("tr exp(A): {estimate:.4} ± {error:.4}, and in series {serial_estimate:.4}");
    // The two runs truncate their series differently, far below the standard error.
    let mut status = ExitCode::from(u8::from(!((estimate - serial_estimate).abs() / error).le(&0.05)));
    for ((name, (found, report)), (_, (exact, _))) in results.iter().zip(serial_results) {
        let gap = (found.iter().zip(&exact)).fold(0.0, |norm: f64, (a, b)| norm.hypot(a - b));
        let difference = gap / exact.iter().fold(0.0, |norm: f64, b| norm.hypot(*b));
        println!("{name}: differs from the serial result by {difference:.1e}; {report}");
        if difference.is_nan() || difference > LIMIT {
            status = ExitCode::FAILURE;
        }
    }
    Ok(status)
}
