//! Sends one matrix down every route of the runtime.

use std::any::type_name;
use std::fmt::Debug;

use matfun::{BatchError, Error, Options, Order, View, ViewMut};

use crate::function::Function;
use crate::square::{Square, Tested};

/// Makes a test for each of the runtime's scalar types out of each function that is generic over `Tested`.
#[macro_export]
macro_rules! for_each_scalar {
    ($($test:ident),* $(,)?) => {$(
        mod $test {
            #[test]
            fn single() {
                super::$test::<f32>();
            }
            #[test]
            fn double() {
                super::$test::<f64>();
            }
            #[test]
            fn complex_single() {
                super::$test::<matfun::Complex<f32>>();
            }
            #[test]
            fn complex_double() {
                super::$test::<matfun::Complex<f64>>();
            }
        }
    )*};
}

/// One call of the runtime.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub function: Function,
    pub options: &'a Options,
    pub a: &'a Square,
}

/// A route's name, and what came back.
pub type Answer = (&'static str, Result<Square, Error>);

impl Call<'_> {
    /// The answer of every route that takes a matrix of this size.
    pub fn answers<T: Tested>(self) -> Vec<Answer> {
        let mut answers = vec![
            ("row-major matrix", self.matrix::<T>(Order::RowMajor)),
            ("column-major matrix", self.matrix::<T>(Order::ColumnMajor)),
            (
                "rows into columns",
                self.view::<T>(Order::RowMajor, Order::ColumnMajor),
            ),
            (
                "columns into rows",
                self.view::<T>(Order::ColumnMajor, Order::RowMajor),
            ),
            ("batch of one", self.batch::<T>(1)),
        ];
        if self.a.n <= 8 {
            answers.push(("batch that fills the SIMD lanes", self.batch::<T>(32)));
        }
        macro_rules! arrays {
            ($($n:literal)*) => {
                match self.a.n {
                    $($n => answers.push(("array", self.array::<T, $n>())),)*
                    _ => {}
                }
            };
        }
        arrays!(0 1 2 3 4 5 6 7 8 9 17 33);
        answers
    }

    /// Panics unless every route comes within `limit` of `exact`. `case` names the matrix.
    pub fn assert_close<T: Tested>(self, exact: &Square, limit: f64, case: impl Debug) {
        for (route, answer) in self.answers::<T>() {
            let error = answer.map(|result| result.error_from(exact));
            assert!(
                matches!(error, Ok(error) if error <= limit),
                "{:?} of {case:?} (n = {}, norm {:e}, {}, {route}): {error:?} against the limit {limit:e}",
                self.function,
                self.a.n,
                self.a.norm(),
                type_name::<T>(),
            );
        }
    }

    fn array<T: Tested, const N: usize>(self) -> Result<Square, Error> {
        let rows = self
            .function
            .of_array(self.options, &self.a.to_array::<T, N>())?;
        Ok(Square::from_array(&rows))
    }

    fn matrix<T: Tested>(self, order: Order) -> Result<Square, Error> {
        Ok(Square::from_matrix(
            &self
                .function
                .of_matrix(self.options, &self.a.to_matrix::<T>(order))?,
        ))
    }

    fn view<T: Tested>(self, from: Order, to: Order) -> Result<Square, Error> {
        let (n, entries, mut out) = (self.a.n, self.a.to_vec::<T>(from), self.stale_output::<T>());
        let (a, mut view) = (
            View::new(n, n, from, &entries)?,
            ViewMut::new(n, n, to, &mut out)?,
        );
        self.function
            .of_view(&mut self.options.workspace(), &a, &mut view)?;
        Ok(Square::from_slice(n, to, &out))
    }

    fn batch<T: Tested>(self, copies: usize) -> Result<Square, Error> {
        let entries = self.a.to_vec::<T>(Order::RowMajor).repeat(copies);
        let mut out = self.stale_output::<T>().repeat(copies);
        match self
            .function
            .of_batch(self.options, self.a.n, &entries, &mut out)
        {
            Ok(()) => Ok(Square::from_slice(self.a.n, Order::RowMajor, &out)),
            Err(BatchError::Input(error)) => Err(error),
            Err(BatchError::Members(mut failures)) => Err(failures.remove(0).1),
            Err(other) => panic!("{other}"),
        }
    }

    /// NaN throughout, which shows any entry that the runtime reads or leaves unwritten.
    fn stale_output<T: Tested>(self) -> Vec<T> {
        self.a.times(f64::NAN).to_vec(Order::RowMajor)
    }
}
