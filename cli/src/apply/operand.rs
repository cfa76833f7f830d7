//! A matrix of any file as an operator in compressed rows.

use matfun::Complex;
use matfun::sparse::{Csr, Number};

use crate::array::{Entry, push};
use crate::compute::ComputeError;
use crate::formats::Operand;

/// Mirror entries of a Hermitian matrix may differ by this many times ε·√n of the largest entry, as
/// they may in the dense function.
const ASYMMETRY: f64 = 8.0;

/// The columns rise in each row.
pub struct Rows<T> {
    starts: Vec<u32>,
    columns: Vec<u32>,
    pub values: Vec<T>,
}

impl<T: Entry + Number> Rows<T> {
    /// Of one square matrix.
    pub fn new(a: Operand) -> Result<Self, ComputeError> {
        let (starts, columns, values) = match a {
            Operand::Sparse(a) => a.compress()?,
            Operand::Dense(a) => {
                let a = a.converted::<T>()?;
                let (mut starts, mut columns, mut values) = (vec![0], Vec::new(), Vec::new());
                for row in 0..a.shape.rows {
                    for column in
                        (0..a.shape.columns).filter(|&column| !a.entry(row, column).is_zero())
                    {
                        push(&mut columns, column as u32)?;
                        push(&mut values, a.entry(row, column))?;
                    }
                    push(&mut starts, columns.len() as u32)?;
                }
                (starts, columns, values)
            }
        };
        Ok(Self {
            starts,
            columns,
            values,
        })
    }

    pub fn operator(&self) -> Result<Csr<'_, T, u32>, matfun::Error> {
        Csr::new(&self.starts, &self.columns, &self.values)
    }

    /// Replaces a Hermitian H by −iH, which is then skew-Hermitian to the last bit. `T` is complex.
    pub fn turn(&mut self, epsilon: f64) -> Result<(), matfun::Error> {
        self.operator()?;
        let n = self.starts.len() - 1;
        let largest =
            (self.values.iter()).fold(0.0_f64, |most, value| most.max(value.widen().l1_norm()));
        let allowed = largest * (ASYMMETRY * epsilon * (n as f64).sqrt());
        let places = |row: usize| self.starts[row] as usize..self.starts[row + 1] as usize;
        for (row, at) in (0..n).flat_map(|row| places(row).map(move |at| (row, at))) {
            let column = self.columns[at] as usize;
            let found = self.columns[places(column)].binary_search(&(row as u32));
            let mirror = found.ok().map(|offset| places(column).start + offset);
            if mirror.is_some_and(|mirror| mirror < at) {
                continue;
            }
            let own = self.values[at].widen();
            let other = mirror.map_or(Complex::ZERO, |mirror| self.values[mirror].widen().conj());
            if (own - other).l1_norm() > allowed {
                return Err(matfun::Error::NotHermitian { row, column });
            }
            let mean = mirror.map_or(Complex::ZERO, |_| own + (other - own) / 2.0);
            self.values[at] = T::narrow(Complex::new(mean.im, -mean.re));
            self.values[mirror.unwrap_or(at)] = T::narrow(Complex::new(-mean.im, -mean.re));
        }
        Ok(())
    }
}
