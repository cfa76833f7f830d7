//! The equation A·X ± X·B = C for Schur forms A and B, by halves (Jonsson and Kågström 2002).
#![allow(clippy::needless_range_loop)]

use super::{Field, blocks};
use faer::{MatMut, MatRef, Par};

/// Up to this size a substitution costs less than products.
const LEAF: usize = 8;

/// The columns of a matrix of at most two rows and columns.
type Small<T> = [[T; 2]; 2];

/// Overwrites C with the X of A·X + sign·X·B = C.
///
/// Where the equation is singular X is zero if that solves it, and otherwise huge or not finite.
pub fn solve<T: Field>([a, b]: [MatRef<T>; 2], sign: f64, c: MatMut<T>, par: Par) {
    let (rows, columns) = c.shape();
    let by_rows = rows >= columns;
    match blocks::middle(if by_rows { a } else { b }).filter(|_| rows.max(columns) > LEAF) {
        None => substitute([a, b], sign, c),
        Some(cut) if by_rows => {
            let (upper, corner, _, lower) = a.split_at(cut, cut);
            let (mut top, mut bottom) = c.split_at_row_mut(cut);
            solve([lower, b], sign, bottom.as_mut(), par);
            T::product(top.as_mut(), true, -1.0, [corner, bottom.as_ref()], par);
            solve([upper, b], sign, top, par);
        }
        Some(cut) => {
            let (upper, corner, _, lower) = b.split_at(cut, cut);
            let (mut left, mut right) = c.split_at_col_mut(cut);
            solve([a, upper], sign, left.as_mut(), par);
            T::product(right.as_mut(), true, -sign, [left.as_ref(), corner], par);
            solve([a, lower], sign, right, par);
        }
    }
}

/// Block by block, from the bottom left (Bartels and Stewart 1972).
fn substitute<T: Field>([a, b]: [MatRef<T>; 2], sign: f64, mut c: MatMut<T>) {
    let (rows, columns) = c.shape();
    let (a, b, mut x) = (load(a), load(b), load(c.as_ref()));
    let mut first = 0;
    while first < columns {
        let width = 1 + usize::from(first + 1 < columns && !b[first][first + 1].is_zero());
        for column in first..first + width {
            for earlier in 0..first {
                let (known, factor) = (x[earlier], b[column][earlier] * sign);
                for row in 0..LEAF {
                    x[column][row] -= known[row] * factor;
                }
            }
        }
        let mut end = rows;
        while end > 0 {
            let height = 1 + usize::from(end > 1 && !a[end - 2][end - 1].is_zero());
            end -= height;
            let sides = [corner(&a, end, end), corner(&b, first, first)];
            let block = solve_blocks(sides, sign, corner(&x, end, first), (height, width));
            for j in 0..width {
                for i in 0..height {
                    (x[first + j][end + i], c[(end + i, first + j)]) = (block[j][i], block[j][i]);
                    for (entry, &factor) in x[first + j][..end].iter_mut().zip(&a[end + i]) {
                        *entry -= factor * block[j][i];
                    }
                }
            }
        }
        first += width;
    }
}

fn load<T: Field>(matrix: MatRef<T>) -> [[T; LEAF]; LEAF] {
    let mut columns = [[T::zero(); LEAF]; LEAF];
    for column in 0..matrix.ncols() {
        for row in 0..matrix.nrows() {
            columns[column][row] = matrix[(row, column)];
        }
    }
    columns
}

/// The entries from this row and column on. Those past the edge have no meaning.
#[inline(always)]
pub fn corner<T: Field, const N: usize>(
    columns: &[[T; N]; N],
    row: usize,
    column: usize,
) -> Small<T> {
    let entry = |i: usize, j: usize| columns[(column + j) % N][(row + i) % N];
    [[entry(0, 0), entry(1, 0)], [entry(0, 1), entry(1, 1)]]
}

/// The equation for two single blocks, whose sizes are the shape of C.
#[inline(always)]
pub fn solve_blocks<T: Field>(
    sides: [Small<T>; 2],
    sign: f64,
    c: Small<T>,
    shape: (usize, usize),
) -> Small<T> {
    match shape {
        (2, 2) if T::IS_REAL => eliminate::<T, 2, 4>(sides, sign, c),
        (2, 1) if T::IS_REAL => eliminate::<T, 2, 2>(sides, sign, c),
        (1, 2) if T::IS_REAL => eliminate::<T, 1, 2>(sides, sign, c),
        _ => eliminate::<T, 1, 1>(sides, sign, c),
    }
}

/// Gaussian elimination on the Kronecker form, for `N` unknowns in columns of `ROWS`.
#[inline]
fn eliminate<T: Field, const ROWS: usize, const N: usize>(
    [a, b]: [Small<T>; 2],
    sign: f64,
    c: Small<T>,
) -> Small<T> {
    let mut system = [([T::zero(); N], T::zero()); N];
    for (at, (factors, right)) in system.iter_mut().enumerate() {
        let (row, column) = (at % ROWS, at / ROWS);
        for k in 0..ROWS {
            factors[k + column * ROWS] = a[k][row];
        }
        for k in 0..N / ROWS {
            factors[row + k * ROWS] += b[column][k] * sign;
        }
        *right = c[column][row];
    }
    for k in 0..N {
        for other in k + 1..N {
            if system[other].0[k].magnitude() > system[k].0[k].magnitude() {
                system.swap(k, other);
            }
        }
        if system[k].0[k].is_zero() {
            system[k].0[k] = f64::MIN_POSITIVE.into();
        }
        let (pivot, right) = system[k];
        for other in k + 1..N {
            let factor = system[other].0[k].over(pivot[k]);
            for j in k + 1..N {
                system[other].0[j] -= factor * pivot[j];
            }
            system[other].1 -= factor * right;
        }
    }
    let mut x = [[T::zero(); 2]; 2];
    for k in (0..N).rev() {
        let (factors, mut right) = system[k];
        for j in k + 1..N {
            right -= factors[j] * x[j / ROWS][j % ROWS];
        }
        x[k / ROWS][k % ROWS] = right.over(factors[k]);
    }
    x
}
