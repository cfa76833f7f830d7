//! The seeded arguments on which rounding errors are measured. Their entries fit in `f32`.

use super::matrix::Matrix;
use crate::certify::segment::Segment;
use crate::math::{number::dot, random::Random};

/// Complex scalars on the circle of `radius`, as 2×2 real matrices, and real ones across it.
pub fn scalars(radius: f64) -> Vec<Matrix<f64>> {
    let mut random = Random::new(1);
    let mut samples = Vec::new();
    for _ in 0..512 {
        let (real, imaginary) = (random.signed(), random.signed());
        let point = Matrix::new(2, vec![real, -imaginary, imaginary, real]);
        samples.push(scaled(
            &point,
            radius / (real * real + imaginary * imaginary).sqrt(),
        ));
        samples.push(scaled(&Matrix::new(1, vec![random.signed()]), radius));
    }
    samples
}

/// Non-normal matrices with ‖X²‖₁^(1/2) = `radius`, as the runtime scales them: dense ones,
/// triangular ones with a heavy upper part, and dense ones graded by a diagonal similarity.
pub fn matrices(radius: f64) -> Vec<Matrix<f64>> {
    const SIZE: usize = 4;
    let mut random = Random::new(2);
    let sample = |index: usize| {
        let entry = |place: usize| {
            let (row, column) = (place / SIZE, place % SIZE);
            random.signed()
                * match index % 3 {
                    0 => 1.0,
                    1 if row > column => 0.0,
                    1 => {
                        if row == column {
                            1.0
                        } else {
                            3.0
                        }
                    }
                    _ => f64::from(1 << column) / f64::from(1 << row),
                }
        };
        let matrix = Matrix::new(SIZE, (0..SIZE * SIZE).map(entry).collect());
        scaled(&matrix, radius / matrix.product(&matrix).norm().sqrt())
    };
    (0..48).map(sample).collect()
}

/// Scalars across a segment, and normal matrices with their spectrum on it and ‖X²‖₁^(1/2) = `radius`.
pub fn on_segment(segment: Segment, radius: f64) -> [Vec<Matrix<f64>>; 2] {
    const SIZE: usize = 4;
    let mut random = Random::new(3);
    let scalar = |_| {
        let y = random.signed().abs();
        let point = match segment {
            Segment::Imaginary => Matrix::new(2, vec![0.0, -y, y, 0.0]),
            Segment::Positive => Matrix::new(1, vec![y]),
        };
        scaled(&point, radius)
    };
    let scalars = (0..512).map(scalar).collect();
    let matrix = |_| {
        let b = [(); SIZE].map(|()| [(); SIZE].map(|()| random.signed()));
        let entry = |place: usize| {
            let (row, column) = (place / SIZE, place % SIZE);
            match segment {
                Segment::Imaginary => b[row][column] - b[column][row],
                Segment::Positive => dot(&b[row], &b[column]),
            }
        };
        let matrix = Matrix::new(SIZE, (0..SIZE * SIZE).map(entry).collect());
        scaled(&matrix, radius / matrix.product(&matrix).norm().sqrt())
    };
    [scalars, (0..48).map(matrix).collect()]
}

fn scaled(matrix: &Matrix<f64>, factor: f64) -> Matrix<f64> {
    matrix.map(|entry| f64::from((entry * factor) as f32))
}
