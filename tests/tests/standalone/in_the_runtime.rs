//! A rational function from `emit --scheme`, in the runtime. The module is the stored sample of its format.

use matfun::sparse::Csr;
use matfun::{Error, Function, Matrix};
use matfun_gen::RationalFit;
use std::f64::consts::PI;

mod stored {
    include!("../../formats/rational-1.in");
}

/// It stands for exp(−x) on [0, ∞).
const DECAY: Function = Function::Scheme(&stored::SCHEME);

fn fit() -> RationalFit {
    include_str!("../../formats/rational-1.json")
        .parse()
        .unwrap()
}

/// The Laplacian of a path has sines for eigenvectors.
#[test]
fn a_rational_function_meets_its_bound_on_matrices_and_in_actions() {
    for (n, stiffness) in [(4, 0.1), (40, 1e3), (3000, 50.0)] {
        let entry = |i: usize, j: usize| stiffness * [2.0, -1.0, 0.0][i.abs_diff(j).min(2)];
        let with_weights = |f: fn(f64) -> f64| {
            let mode = |i: usize, k: usize| {
                let angle = PI * k as f64 / (n + 1) as f64;
                f(4.0 * stiffness * (angle / 2.0).sin().powi(2)) * (angle * (i + 1) as f64).sin()
            };
            Vec::from_iter(
                (0..n).map(|i| (1..n).step_by(1 + n / 64).map(|k| mode(i, k)).sum::<f64>()),
            )
        };
        let (v, exact) = (with_weights(|_| 1.0), with_weights(|x| (-x).exp()));
        let length = |v: Vec<f64>| v.iter().map(|x| x * x).sum::<f64>().sqrt();
        let share = |found: Vec<f64>| {
            length(found.iter().zip(&exact).map(|(x, y)| x - y).collect()) / length(v.clone())
        };

        let (mut starts, mut columns, mut values) = (vec![0], Vec::new(), Vec::new());
        for i in 0..n {
            let near = i.max(1) - 1..n.min(i + 2);
            values.extend(near.clone().map(|j| entry(i, j)));
            columns.extend(near);
            starts.push(columns.len());
        }
        let action = matfun::action(
            &Csr::new(&starts, &columns, &values).unwrap(),
            DECAY,
            1.0,
            &v,
        )
        .unwrap();
        assert!(share(action) <= fit().error(), "the action at n = {n}");
        if n < 100 {
            let f = matfun::evaluate(&Matrix::from_fn(n, n, entry), DECAY).unwrap();
            let image = (0..n).map(|i| (0..n).map(|j| f[(i, j)] * v[j]).sum());
            assert!(
                share(image.collect()) <= fit().error(),
                "the matrix at n = {n}"
            );
        }
    }
}

#[test]
fn a_rational_function_takes_the_end_of_its_half_line_and_nothing_beyond() {
    for outside in [-0.1, -10.0, -1e3, -1e5, -1e8, -1e12, -1e15, -1e30] {
        assert_eq!(
            matfun::evaluate(&[[0.5, 0.25], [0.0, outside]], DECAY),
            Err(Error::Spectrum),
            "{outside}"
        );
        assert_eq!(
            matfun::evaluate(&[[0.5, 0.25], [0.0, outside as f32]], DECAY),
            Err(Error::Spectrum),
            "{outside}"
        );
    }
    // The eigenvalues are 0 and 2000.
    let [[_, half], _] = matfun::evaluate(&[[1e3_f32, -1e3], [-1e3, 1e3]], DECAY).unwrap();
    assert!((half - 0.5).abs() < 1e-4, "{half}");
}
