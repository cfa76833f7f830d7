//! The functions under test, each with its oracle and the runtime's ways to call it.

use matfun::{BatchError, Error, Matrix, Options, Report, View, ViewMut, Workspace};

use crate::oracle;
use crate::square::{Square, Tested};

macro_rules! functions {
    ($($name:ident: $plain:ident, $into:ident;)*) => {
        #[derive(Clone, Copy, Debug)]
        pub enum Function {
            $($name,)*
        }

        impl Function {
            pub const ALL: &[Self] = &[$(Self::$name),*];

            pub fn oracle(self, a: &Square) -> Square {
                match self { $(Self::$name => oracle::$plain(a),)* }
            }

            pub fn of_array<T: Tested, const N: usize>(self, options: &Options, a: &[[T; N]; N]) -> Result<[[T; N]; N], Error> {
                match self { $(Self::$name => options.$plain(a),)* }
            }

            pub fn of_matrix<T: Tested>(self, options: &Options, a: &Matrix<T>) -> Result<Matrix<T>, Error> {
                match self { $(Self::$name => options.$plain(a),)* }
            }

            pub fn of_view<T: Tested>(self, workspace: &mut Workspace<T>, a: &View<T>, out: &mut ViewMut<T>) -> Result<Report, Error> {
                match self { $(Self::$name => workspace.$into(a, out),)* }
            }

            pub fn of_batch<T: Tested>(self, options: &Options, n: usize, members: &[T], out: &mut [T]) -> Result<(), BatchError> {
                match self { $(Self::$name => options.evaluate_batch(n, members, matfun::Function::$name, out),)* }
            }
        }
    };
}

functions! {
    Exp: exp, exp_into;
    Expm1: expm1, expm1_into;
}
