//! The Fréchet distance of two Gaussians, by which generated images are scored.
//!
//! Its square is ‖m₁ − m₂‖² + trace(C₁ + C₂ − 2·(R·C₂·R)^(1/2)), where R is the root of C₁. Both roots
//! are of semidefinite matrices, so they are real, even with fewer samples than features.

use matfun::{Error, Matrix};

const FEATURES: usize = 96;

struct Gaussian {
    mean: Vec<f64>,
    covariance: Matrix<f64>,
}

impl Gaussian {
    /// The one that fits these samples, each of which is a row.
    fn of(samples: &Matrix<f64>) -> Self {
        let (count, n) = (samples.rows(), samples.columns());
        let mean = Vec::from_iter(
            (0..n).map(|j| (0..count).map(|k| samples[(k, j)]).sum::<f64>() / count as f64),
        );
        let centred = |k, j| samples[(k, j)] - mean[j];
        let moment = |i, j| {
            (0..count)
                .map(|k| centred(k, i) * centred(k, j))
                .sum::<f64>()
        };
        let covariance = Matrix::from_fn(n, n, |i, j| moment(i, j) / (count - 1) as f64);
        Self { mean, covariance }
    }

    fn squared_distance(&self, other: &Self) -> Result<f64, Error> {
        let root = matfun::sqrt(&self.covariance)?;
        let cross = matfun::sqrt(&product(&product(&root, &other.covariance), &root))?;
        let term = |k: usize| {
            let spread = self.covariance[(k, k)] + other.covariance[(k, k)] - 2.0 * cross[(k, k)];
            (self.mean[k] - other.mean[k]).powi(2) + spread
        };
        Ok((0..self.mean.len()).map(term).sum())
    }
}

fn product(left: &Matrix<f64>, right: &Matrix<f64>) -> Matrix<f64> {
    let n = left.rows();
    Matrix::from_fn(n, n, |i, j| {
        (0..n).map(|k| left[(i, k)] * right[(k, j)]).sum()
    })
}

/// Features that are correlated with their neighbours, times `scale` and plus `offset`.
fn samples(first: usize, count: usize, scale: f64, offset: f64) -> Matrix<f64> {
    let noise = |k: usize, j: usize| (((first + k) * 101 + j) as f64).powi(2).sin();
    Matrix::from_fn(count, FEATURES, |k, j| {
        scale * (noise(k, j) + 0.5 * noise(k, j + 1)) + offset
    })
}

fn main() -> Result<(), Error> {
    let real = Gaussian::of(&samples(0, 2000, 1.0, 0.0));
    for (name, count, scale, offset) in [
        ("more of the same", 2000, 1.0, 0.0),
        ("too little variety", 2000, 0.5, 0.0),
        ("biased", 2000, 1.0, 0.3),
        ("fewer samples than features", 50, 1.0, 0.0),
    ] {
        let generated = Gaussian::of(&samples(2000, count, scale, offset));
        println!("{name}: {:.4}", real.squared_distance(&generated)?);
    }
    Ok(())
}

/// Between x and s·x + c it is ‖m₁ − m₂‖² + (s − 1)²·trace C.
#[test]
fn a_scaled_copy_is_at_the_known_distance_at_any_rank() -> Result<(), Error> {
    for count in [400, 30] {
        let [first, second] =
            [(1.0, 0.0), (3.0, 0.25)].map(|(s, c)| Gaussian::of(&samples(0, count, s, c)));
        let term = |k: usize| (2.0 * first.mean[k] + 0.25).powi(2) + 4.0 * first.covariance[(k, k)];
        let (found, exact) = (
            first.squared_distance(&second)?,
            (0..FEATURES).map(term).sum::<f64>(),
        );
        assert!(
            (found - exact).abs() < 1e-12 * exact,
            "{count} samples: {found} for {exact}"
        );
    }
    Ok(())
}
