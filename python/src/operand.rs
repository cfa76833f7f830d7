//! A dense, a sparse or a matrix-free A as an operator, and a caller's own function of one.

use std::cell::RefCell;
use std::marker::PhantomData;

use matfun::sparse::{Number, Operator, Properties};
use matfun::{Complex, Error, Function};
use numpy::{Element, PyArray1, PyUntypedArray};
use pyo3::prelude::*;

use crate::guard::call_back;
use crate::stack::read;

pub type Owned<'py> = Bound<'py, PyUntypedArray>;

#[derive(FromPyObject)]
pub enum Operand<'py> {
    Dense(Owned<'py>),
    /// The starts of the rows, the columns and the values.
    Compressed(Owned<'py>, Owned<'py>, Owned<'py>),
    /// `product(x, adjoint)` gives A·x or Aᴴ·x, or `None` if there is no adjoint. With whether A is Hermitian.
    Product(Py<PyAny>, bool),
}

/// Evaluates the body with `make`, which gives the operator of this size. Its entries stay borrowed meanwhile.
macro_rules! with_operator {
    ($a:expr, $size:expr, $T:ty, $make:ident => $body:expr) => {
        match $a {
            Operand::Dense(a) => {
                let a = &a;
                borrow!(a: $T =>);
                let $make = || View::new($size, $size, Order::RowMajor, a);
                $body
            }
            Operand::Compressed(starts, columns, values) => {
                let (starts, columns, values) = (&starts, &columns, &values);
                with_type_of!(starts, I in [i32, i64] => {
                    borrow!(starts: I, columns: I, values: $T =>);
                    let $make = || Csr::new(starts, columns, values);
                    $body
                })
            }
            Operand::Product(product, is_hermitian) => {
                let $make = || Ok($crate::operand::Callable::<$T>::new($size, product, is_hermitian));
                $body
            }
        }
    };
}
pub(crate) use with_operator;

pub struct Callable<T> {
    size: usize,
    product: Py<PyAny>,
    is_hermitian: bool,
    scalar: PhantomData<T>,
}

impl<T: Number + Element> Callable<T> {
    pub fn new(size: usize, product: Py<PyAny>, is_hermitian: bool) -> Self {
        Self {
            size,
            product,
            is_hermitian,
            scalar: PhantomData,
        }
    }

    fn multiply(&self, x: &[T], y: &mut [T], adjoint: bool) -> bool {
        call_back(|py| {
            let image = self
                .product
                .bind(py)
                .call1((PyArray1::from_slice(py, x), adjoint))?;
            if !image.is_none() {
                y.copy_from_slice(read::<T>(image.cast()?)?.as_slice()?);
            }
            Ok(!image.is_none())
        })
    }
}

impl<T: Number + Element> Operator for Callable<T> {
    type Scalar = T;

    fn size(&self) -> usize {
        self.size
    }

    fn apply(&self, x: &[T], y: &mut [T]) {
        self.multiply(x, y, false);
    }

    fn apply_adjoint(&self, x: &[T], y: &mut [T]) -> bool {
        self.multiply(x, y, true)
    }

    fn properties(&self) -> Result<Properties, Error> {
        let known = Properties::new();
        Ok(if self.is_hermitian {
            known.hermitian()
        } else {
            known
        })
    }
}

thread_local! {
    /// The derivatives of the caller's functions in the calls that are under way, with the innermost last.
    static OWN: RefCell<Vec<Py<PyAny>>> = const { RefCell::new(Vec::new()) };
}

/// The function of the innermost [`Lent`] on this thread. A [`Function`] can hold no state of its own.
pub const OWN_FUNCTION: Function = Function::Analytic(|z, order| {
    call_back(
        |py| match OWN.with_borrow(|own| own.last().map(|own| own.clone_ref(py))) {
            Some(derivatives) => derivatives.call1(py, (z, order))?.extract(py),
            None => Ok(Complex::from(f64::NAN)),
        },
    )
});

/// While it lives, [`OWN_FUNCTION`] has these derivatives.
pub struct Lent(());

impl Lent {
    pub fn new(py: Python, derivatives: &Py<PyAny>) -> Self {
        OWN.with_borrow_mut(|own| own.push(derivatives.clone_ref(py)));
        Self(())
    }
}

impl Drop for Lent {
    fn drop(&mut self) {
        drop(OWN.with_borrow_mut(Vec::pop));
    }
}
