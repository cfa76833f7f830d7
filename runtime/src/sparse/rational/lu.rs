//! Sparse LU factorisations of A − σI, whose size is bounded before any is started.

use crate::base::Error;
use crate::base::memory::zeroed;
use crate::linalg::schur::scratch;
use crate::sparse::operator::Stored;
use crate::sparse::{Number, Operator};
use faer::dyn_stack::{MemStack, StackReq};
use faer::sparse::linalg::lu::{LuRef, NumericLu, SymbolicLu, factorize_symbolic_lu};
use faer::sparse::linalg::{LuError, qr};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::traits::ComplexField;
use faer::{Conj, MatMut, Par, c64};

/// The scalars of the rational methods. Narrower input is widened.
pub trait Wide: Number + ComplexField {}
impl Wide for f64 {}
impl Wide for c64 {}

/// The nanoseconds of the analysis for each entry of A, of a factorisation for each entry of its factors
/// and each multiplication, and of a solve for each entry of the factors and each row.
pub const ANALYSIS_TIME: f64 = 250.0;
const FACTOR_TIME: [f64; 2] = [8.0, 0.05];
const SOLVE_TIME: [f64; 2] = [0.6, 12.0];

/// What all the shifts share.
pub struct Analysis {
    symbolic: SymbolicLu<usize>,
    /// Whether the factors are those of Aᵀ.
    transposed: bool,
    /// Bounds on the entries of both factors and on the multiplications, whatever the pivots are.
    entries: f64,
    multiplications: f64,
}

/// Of the transpose, as faer reads columns.
fn pattern<W: Wide>(a: &Stored<W>) -> SymbolicSparseColMatRef<'_, usize> {
    SymbolicSparseColMatRef::new_checked(a.size(), a.size(), &a.starts, None, &a.columns)
}

impl Analysis {
    /// With any row pivots, each factor of M fits the pattern of the Cholesky factor of MᵀM (George and
    /// Ng 1985). A long row makes that dense, so M is A or Aᵀ, whichever has the shorter rows.
    pub fn new<W: Wide>(a: &Stored<W>, transpose: &Stored<W>) -> Result<Self, Error> {
        let crowding = |a: &Stored<W>| {
            (a.starts
                .windows(2)
                .map(|ends| ((ends[1] - ends[0]) as f64).powi(2)))
            .sum::<f64>()
        };
        let transposed = crowding(transpose) < crowding(a);
        let [columns, rows] = if transposed {
            [a, transpose]
        } else {
            [transpose, a]
        }
        .map(pattern);
        Self::of_pattern(columns, rows, transposed)
    }

    #[cfg_attr(not(debug_assertions), inline)]
    fn of_pattern(
        m: SymbolicSparseColMatRef<usize>,
        transpose: SymbolicSparseColMatRef<usize>,
        transposed: bool,
    ) -> Result<Self, Error> {
        let (n, bytes) = (m.nrows(), size_of_val(m.row_idx()));
        let symbolic = factorize_symbolic_lu(m, Default::default());
        let symbolic = symbolic.map_err(|_| Error::OutOfMemory { bytes })?;
        let mut memory = scratch(StackReq::any_of(&[
            qr::col_etree_scratch::<usize>(n, n),
            qr::postorder_scratch::<usize>(n),
            qr::column_counts_aat_scratch::<usize>(n, n),
        ]))?;
        let (stack, order) = (MemStack::new(&mut memory), Some(symbolic.col_perm()));
        let (mut parents, mut post) = (zeroed(n)?, zeroed(n)?);
        let (mut counts, mut firsts) = (zeroed(n)?, zeroed(n)?);
        let tree = qr::col_etree(m, order, &mut parents, stack);
        qr::postorder(&mut post, tree, stack);
        qr::column_counts_ata(
            &mut counts,
            &mut firsts,
            transpose,
            order,
            tree,
            &post,
            stack,
        );
        let counts = counts.iter().map(|&count| count as f64);
        Ok(Self {
            entries: 2.0 * counts.clone().sum::<f64>(),
            multiplications: counts.map(|count| count * count).sum(),
            symbolic,
            transposed,
        })
    }

    /// Of one factorisation, with an index for each entry.
    pub fn bytes<W: Wide>(&self) -> f64 {
        self.entries * (size_of::<W>() + size_of::<usize>()) as f64
    }

    pub fn factor_time<W: Wide>(&self) -> f64 {
        FACTOR_TIME[0] * self.entries + W::SLOWNESS * FACTOR_TIME[1] * self.multiplications
    }

    pub fn solve_time<W: Wide>(&self) -> f64 {
        W::SLOWNESS * SOLVE_TIME[0] * self.entries + SOLVE_TIME[1] * self.symbolic.nrows() as f64
    }

    pub fn factorise<W: Wide>(
        &self,
        a: &Stored<W>,
        shift: c64,
        par: Par,
    ) -> Result<NumericLu<usize, W>, Error> {
        let transpose = (!self.transposed).then(|| a.transposed()).transpose()?;
        let m = transpose.as_ref().unwrap_or(a);
        let mut values = zeroed::<W>(m.values.len())?;
        for line in 0..m.size() {
            for (at, (other, value)) in (m.starts[line]..).zip(m.row(line)) {
                values[at] = if other == line {
                    value - W::of_wide(shift)
                } else {
                    value
                };
            }
        }
        let request = (self.symbolic).factorize_numeric_lu_scratch::<W>(par, Default::default());
        let (mut factors, mut memory) = (NumericLu::new(), scratch(request)?);
        let (m, stack) = (
            SparseColMatRef::new(pattern(m), &values),
            MemStack::new(&mut memory),
        );
        match (self.symbolic).factorize_numeric_lu(&mut factors, m, par, stack, Default::default())
        {
            Ok(_) => Ok(factors),
            Err(LuError::SymbolicSingular { .. }) => Err(Error::Singular),
            Err(LuError::Generic(_)) => Err(Error::OutOfMemory {
                bytes: self.bytes::<W>() as usize,
            }),
        }
    }

    /// x ← (A − σI)⁻¹·x. It is not finite if a pivot is zero.
    pub fn solve<W: Wide>(&self, factors: &NumericLu<usize, W>, x: &mut [W]) -> Result<(), Error> {
        let (lu, n) = (LuRef::new_unchecked(&self.symbolic, factors), x.len());
        let mut memory = scratch(self.symbolic.solve_in_place_scratch::<W>(1, Par::Seq))?;
        let (x, stack) = (
            MatMut::from_column_major_slice_mut(x, n, 1),
            MemStack::new(&mut memory),
        );
        match self.transposed {
            true => lu.solve_transpose_in_place_with_conj(Conj::No, x, Par::Seq, stack),
            false => lu.solve_in_place_with_conj(Conj::No, x, Par::Seq, stack),
        }
        Ok(())
    }
}
