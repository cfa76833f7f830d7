//! The discrete Fourier transform, at any precision.

use rug::Complex;

/// exp(2πi·k/`count`) for k below `count`, which is a power of two.
pub fn roots_of_unity(count: usize, precision: u32) -> Vec<Complex> {
    let mut roots = vec![Complex::with_val(precision, 1)];
    while roots.len() < count {
        let turn = Complex::root_of_unity(count as u32, roots.len() as u32);
        let turn = Complex::with_val(precision, turn);
        for index in 0..roots.len() {
            roots.push(roots[index].clone() * &turn);
        }
    }
    roots
}

/// Σ_j values_j·ω^(jk) for each k, where `roots` holds the powers of ω (Cooley and Tukey 1965).
pub fn transform(values: Vec<Complex>, roots: &[Complex]) -> Vec<Complex> {
    let count = values.len();
    if count == 1 {
        return values;
    }
    let mut halves = [Vec::new(), Vec::new()];
    for (index, value) in values.into_iter().enumerate() {
        halves[index % 2].push(value);
    }
    let [mut low, mut high] = halves.map(|half| transform(half, roots));
    let turns = roots.iter().step_by(roots.len() / count);
    for ((even, odd), turn) in low.iter_mut().zip(&mut high).zip(turns) {
        let turned = odd.clone() * turn;
        *odd = even.clone() - &turned;
        *even += turned;
    }
    low.append(&mut high);
    low
}
