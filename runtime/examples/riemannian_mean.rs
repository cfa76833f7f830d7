//! The Riemannian mean of a thousand covariances, as a brain–computer interface takes it.
//!
//! It is the M from which the logarithms of the whitened matrices M^(−1/2)·C·M^(−1/2) sum to zero.
//! Each step whitens by the present M, takes one batch of logarithms, and moves along their mean L
//! to M^(1/2)·exp(L)·M^(1/2).

use matfun::{Function, Options};

const N: usize = 8;
const COUNT: usize = 1000;
const MOST_STEPS: usize = 50;

type Square = [[f64; N]; N];
type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

fn square(entry: impl Fn(usize, usize) -> f64) -> Square {
    std::array::from_fn(|i| std::array::from_fn(|j| entry(i, j)))
}

/// W·C·Wᵀ.
fn congruence(w: &Square, c: &Square) -> Square {
    let half = square(|i, j| (0..N).map(|k| w[i][k] * c[k][j]).sum());
    square(|i, j| (0..N).map(|k| half[i][k] * w[j][k]).sum())
}

/// The covariances of short recordings from channels that leak into their neighbours.
fn covariances() -> Vec<Square> {
    let mixing = square(|i, j| 0.5_f64.powi(i.abs_diff(j) as i32));
    let recording = |index: usize| {
        let signal = |channel: usize, time: usize| {
            ((index * 997 + channel * 61 + time) as f64).powi(2).sin()
        };
        let sources =
            square(|i, j| (0..40).map(|t| signal(i, t) * signal(j, t)).sum::<f64>() / 40.0);
        congruence(&mixing, &sources)
    };
    (0..COUNT).map(recording).collect()
}

/// The mean, and the length of each step towards it.
fn riemannian_mean(members: &[Square]) -> Outcome<(Square, Vec<f64>)> {
    let average =
        |all: &[Square]| square(|i, j| all.iter().map(|c| c[i][j]).sum::<f64>() / all.len() as f64);
    let (mut mean, mut logarithms, mut lengths) = (average(members), members.to_vec(), Vec::new());
    for _ in 0..MOST_STEPS {
        let (root, inverse) = matfun::sqrt_and_inverse(&mean)?;
        let whitened = Vec::from_iter(members.iter().map(|c| congruence(&inverse, c)));
        let results = logarithms.as_flattened_mut().as_flattened_mut();
        Options::new().evaluate_batch(
            N,
            whitened.as_flattened().as_flattened(),
            Function::Log,
            results,
        )?;
        let step = average(&logarithms);
        mean = congruence(&root, &matfun::exp(&step)?);
        let length = step
            .as_flattened()
            .iter()
            .map(|x| x * x)
            .sum::<f64>()
            .sqrt();
        lengths.push(length);
        if length < 1e-13 {
            return Ok((mean, lengths));
        }
    }
    Err("the mean did not converge".into())
}

fn main() -> Outcome<()> {
    let (members, start) = (covariances(), std::time::Instant::now());
    let (mean, lengths) = riemannian_mean(&members)?;
    println!(
        "{} steps in {:.1?}, the last of length {:.1e}",
        lengths.len(),
        start.elapsed(),
        lengths[lengths.len() - 1]
    );
    mean.iter().for_each(|row| println!("{row:7.4?}"));
    Ok(())
}

/// The mean of diagonal matrices is geometric, entry by entry, and it follows any congruence.
#[test]
fn the_mean_of_mixed_sources_is_the_mixture_of_their_geometric_means() -> Outcome<()> {
    let mixing = square(|i, j| 0.6_f64.powi(i.abs_diff(j) as i32) * if i < j { -1.0 } else { 1.0 });
    let level = |index: usize, channel: usize| ((index * N + channel) as f64).powi(2).sin();
    let mixed = |power: &dyn Fn(usize) -> f64| {
        congruence(&mixing, &square(|i, j| f64::from(i == j) * power(i).exp()))
    };
    let members = Vec::from_iter((0..COUNT).map(|index| mixed(&|channel| level(index, channel))));
    let exact =
        mixed(&|channel| (0..COUNT).map(|index| level(index, channel)).sum::<f64>() / COUNT as f64);
    let (mean, _) = riemannian_mean(&members)?;
    assert!(
        (mean.as_flattened().iter().zip(exact.as_flattened())).all(|(x, y)| (x - y).abs() < 1e-12)
    );
    assert!(riemannian_mean(&covariances())?.1.len() < 20);
    Ok(())
}
