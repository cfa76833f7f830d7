//! L·D·Lᵀ = θI − hA for a real symmetric A and eight complex θ at once, with one in each SIMD lane.
//!
//! The shifts share their pattern, so one pass over the indices serves all. No pivots are exchanged, as
//! the field of values of θI − hA keeps away from zero.

use crate::base::Error;
use crate::base::memory::{collected, zeroed};
use crate::base::simd::{InstructionSet, Kernel, Vector, dispatch};
use crate::sparse::Operator;
use crate::sparse::operator::Stored;
use core::iter::repeat_n;
use faer::c64;

pub const SHIFTS: usize = 8;

/// The real parts and the imaginary parts of a number for each shift.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Lanes(pub [[f64; SHIFTS]; 2]);

impl Lanes {
    pub fn of(numbers: [c64; SHIFTS]) -> Self {
        Self([numbers.map(|z| z.re), numbers.map(|z| z.im)])
    }

    pub fn zeros(count: usize) -> Result<Vec<Self>, Error> {
        collected(repeat_n(Self::default(), count))
    }
}

/// [`Lanes`] in registers.
#[derive(Clone, Copy)]
pub struct Complexes<V>(pub V, pub V);

#[inline(always)]
pub fn read<I: InstructionSet<Real = f64>>(lanes: &Lanes) -> Complexes<I::Eight> {
    Complexes(Vector::read(&lanes.0[0]), Vector::read(&lanes.0[1]))
}

impl<V: Vector<Real = f64>> Complexes<V> {
    #[inline(always)]
    pub fn write(self, lanes: &mut Lanes) {
        self.0.write(&mut lanes.0[0]);
        self.1.write(&mut lanes.0[1]);
    }

    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        self.times_plus(other, Self(V::zeros(), V::zeros()))
    }

    #[inline(always)]
    pub fn times_plus(self, other: Self, sum: Self) -> Self {
        let re = (self.0.times_plus(other.0, sum.0)).minus(self.1.times(other.1));
        Self(
            re,
            self.0
                .times_plus(other.1, self.1.times_plus(other.0, sum.1)),
        )
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self(self.0.plus(other.0), self.1.plus(other.1))
    }

    #[inline(always)]
    fn reciprocal(self) -> Self {
        // The square of the modulus may be out of range.
        let size = self.0.magnitude().plus(self.1.magnitude());
        let (re, im) = (self.0.quotient(size), self.1.quotient(size));
        let square = re.times_plus(re, im.times(im)).times(size);
        Self(re.quotient(square), V::zeros().minus(im).quotient(square))
    }
}

/// Where L has its entries below the diagonal, by columns.
pub struct Pattern {
    /// The first row of each column, or the size.
    parents: Vec<usize>,
    starts: Vec<usize>,
    rows: Vec<u32>,
}

impl Pattern {
    /// Counts the entries, and leaves their rows for `fill`. The size fits in 32 bits.
    pub fn count(a: &Stored<f64>) -> Result<Self, Error> {
        let n = a.size();
        let (mut parents, mut starts) = (collected(repeat_n(n, n))?, zeroed::<usize>(n + 1)?);
        walk(a, &mut parents, |_, column| starts[column + 1] += 1)?;
        (0..n).for_each(|column| starts[column + 1] += starts[column]);
        Ok(Self {
            parents,
            starts,
            rows: Vec::new(),
        })
    }

    pub fn entries(&self) -> usize {
        self.starts[self.parents.len()]
    }

    pub fn multiplications(&self) -> f64 {
        let square = |ends: &[usize]| ((ends[1] - ends[0]) as f64).powi(2);
        self.starts.windows(2).map(square).sum::<f64>() / 2.0
    }

    pub fn fill(&mut self, a: &Stored<f64>) -> Result<(), Error> {
        if self.rows.len() < self.entries() {
            let (mut rows, mut ends) = (
                zeroed(self.entries())?,
                collected(self.starts.iter().copied())?,
            );
            walk(a, &mut self.parents, |row, column| {
                rows[ends[column]] = row as u32;
                ends[column] += 1;
            })?;
            self.rows = rows;
        }
        Ok(())
    }
}

/// Visits the entries of L row by row. Those of a row lie on the paths from the entries of A up the
/// elimination tree (Liu 1990), which it builds on the way.
fn walk(
    a: &Stored<f64>,
    parents: &mut [usize],
    mut visit: impl FnMut(usize, usize),
) -> Result<(), Error> {
    let mut seen = zeroed::<usize>(a.size())?;
    for row in 0..a.size() {
        seen[row] = row;
        for (mut column, _) in a.row(row).take_while(|entry| entry.0 < row) {
            while core::mem::replace(&mut seen[column], row) != row {
                visit(row, column);
                parents[column] = parents[column].min(row);
                column = parents[column];
            }
        }
    }
    Ok(())
}

pub struct Factors {
    /// Of −L, in the order of the pattern.
    entries: Vec<Lanes>,
    pivots: Vec<Lanes>,
    reciprocals: Vec<Lanes>,
}

/// θI − hA.
#[derive(Clone, Copy)]
pub struct Shifted<'a> {
    pub a: &'a Stored<f64>,
    /// The sums of the rows, if hA is a matrix of rates in which nothing grows. A pivot is then its row's
    /// sum less the rest of the row, which keeps the slow modes (Grassmann, Taksar and Heyman 1985).
    pub sums: Option<&'a [f64]>,
    pub step: f64,
    pub shifts: Lanes,
}

impl Factors {
    pub fn new(pattern: &Pattern, matrix: Shifted) -> Result<Self, Error> {
        let n = matrix.a.size();
        let mut factors = Self {
            entries: Lanes::zeros(pattern.entries())?,
            pivots: Lanes::zeros(n)?,
            reciprocals: Lanes::zeros(n)?,
        };
        dispatch(Factorise {
            pattern,
            matrix,
            factors: &mut factors,
            line: &mut Lanes::zeros(n)?,
            sums: &mut Lanes::zeros(n)?,
            next: &mut collected(pattern.starts.iter().copied())?,
            waiting: &mut collected(repeat_n([n; 2], n + 1))?,
        });
        Ok(factors)
    }

    /// For real shifts.
    pub fn is_definite(&self) -> bool {
        self.pivots.iter().all(|pivot| pivot.0[0][0] > 0.0)
    }

    /// x ← (θI − hA)⁻¹·x.
    pub fn solve(&self, pattern: &Pattern, x: &mut [Lanes]) {
        dispatch(Solve(pattern, self, x));
    }
}

/// Each column gathers the changes from those before it.
struct Factorise<'a> {
    pattern: &'a Pattern,
    matrix: Shifted<'a>,
    factors: &'a mut Factors,
    line: &'a mut [Lanes],
    sums: &'a mut [Lanes],
    /// For each column, the place of its first entry that has yet to change another column.
    next: &'a mut [usize],
    /// The first column that waits for this one, and the next that waits for the same as this one.
    waiting: &'a mut [[usize; 2]],
}

impl Kernel<f64> for Factorise<'_> {
    type Output = ();

    #[inline(always)]
    fn run<I: InstructionSet<Real = f64>>(self) {
        let Self {
            pattern,
            matrix,
            factors,
            line,
            sums,
            next,
            waiting,
        } = self;
        let (Pattern { starts, rows, .. }, n) = (pattern, line.len());

        for column in 0..n {
            // The line holds the negatives of the entries.
            for at in matrix.a.starts[column]..matrix.a.starts[column + 1] {
                if matrix.a.columns[at] >= column {
                    line[matrix.a.columns[at]].0[0] = [matrix.step * matrix.a.values[at]; SHIFTS];
                }
            }
            let mut sum = read::<I>(&matrix.shifts);
            if let Some(sums) = matrix.sums {
                sum.0 = sum.0.minus(Vector::splat(matrix.step * sums[column]));
            }
            let mut earlier = waiting[column][0];
            while earlier < n {
                let (first, end, following) =
                    (next[earlier], starts[earlier + 1], waiting[earlier][1]);
                let own = read::<I>(&factors.entries[first]);
                let weight = own.times(read::<I>(&factors.pivots[earlier]));
                sum = own.times_plus(read::<I>(&sums[earlier]), sum);
                for (&row, entry) in rows[first..end].iter().zip(&factors.entries[first..end]) {
                    let target = &mut line[row as usize];
                    weight
                        .times_plus(read::<I>(entry), read::<I>(target))
                        .write(target);
                }
                next[earlier] += 1;
                let row = if first + 1 < end {
                    rows[first + 1] as usize
                } else {
                    n
                };
                waiting[earlier][1] = core::mem::replace(&mut waiting[row][0], earlier);
                earlier = following;
            }
            sum.write(&mut sums[column]);

            let (places, diagonal) = (starts[column]..starts[column + 1], read::<I>(&line[column]));
            let mut pivot = read::<I>(&matrix.shifts);
            pivot = Complexes(pivot.0.minus(diagonal.0), pivot.1.minus(diagonal.1));
            if matrix.sums.is_some() {
                pivot = sum;
                for &row in &rows[places.clone()] {
                    pivot = pivot.plus(read::<I>(&line[row as usize]));
                }
            }
            let reciprocal = pivot.reciprocal();
            pivot.write(&mut factors.pivots[column]);
            reciprocal.write(&mut factors.reciprocals[column]);
            for at in places {
                let entry = core::mem::take(&mut line[rows[at] as usize]);
                read::<I>(&entry)
                    .times(reciprocal)
                    .write(&mut factors.entries[at]);
            }
            waiting[column][1] =
                core::mem::replace(&mut waiting[pattern.parents[column]][0], column);
        }
    }
}

struct Solve<'a>(&'a Pattern, &'a Factors, &'a mut [Lanes]);

impl Kernel<f64> for Solve<'_> {
    type Output = ();

    #[inline(always)]
    fn run<I: InstructionSet<Real = f64>>(self) {
        let Self(Pattern { starts, rows, .. }, factors, x) = self;

        for column in 0..x.len() {
            let (own, places) = (read::<I>(&x[column]), starts[column]..starts[column + 1]);
            for (&row, entry) in rows[places.clone()].iter().zip(&factors.entries[places]) {
                let target = &mut x[row as usize];
                own.times_plus(read::<I>(entry), read::<I>(target))
                    .write(target);
            }
        }
        for column in (0..x.len()).rev() {
            let places = starts[column]..starts[column + 1];
            let mut sum = read::<I>(&x[column]).times(read::<I>(&factors.reciprocals[column]));
            for (&row, entry) in rows[places.clone()]
                .iter()
                .zip(&factors.entries[places])
                .rev()
            {
                sum = sum.plus(read::<I>(entry).times(read::<I>(&x[row as usize])));
            }
            sum.write(&mut x[column]);
        }
    }
}
