//! The caller's pointers as slices, after every check that can be made.
//!
//! Only a caller in C can make the types here. It promises that each array has the length that the header
//! states, and stays for the whole call. So the lengths that are passed here must be the header's.

use std::ffi::{CStr, c_char};
use std::ops::Range;
use std::slice;

use matfun::{Error, Scalar};

/// No function has more arrays.
const MOST_ARRAYS: usize = 7;

#[repr(transparent)]
#[derive(Clone, Copy)]
pub struct In<T>(*const T);

#[repr(transparent)]
#[derive(Clone, Copy)]
pub struct Out<T>(*mut T);

#[repr(transparent)]
#[derive(Clone, Copy)]
pub struct Text(*const c_char);

impl<T> In<T> {
    pub fn is_null(&self) -> bool {
        self.0.is_null()
    }

    pub fn cast<U>(self) -> In<U> {
        In(self.0.cast())
    }
}

impl<T> Out<T> {
    pub fn is_null(&self) -> bool {
        self.0.is_null()
    }
}

impl Text {
    pub fn get<'a>(self) -> Option<&'a str> {
        // SAFETY: the caller's promise is a text that ends with a zero.
        (!self.0.is_null()).then(|| unsafe { CStr::from_ptr(self.0) }.to_str().unwrap_or("?"))
    }
}

/// The memory that one call has taken: first all its inputs, then its results.
#[derive(Default)]
pub struct Arrays {
    taken: [Range<usize>; MOST_ARRAYS],
    count: usize,
}

impl Arrays {
    /// Returns the number of entries.
    #[inline]
    fn take<T>(&mut self, start: *const T, shape: [usize; 3]) -> Result<usize, Error> {
        let bytes = (shape.iter()).fold(size_of::<T>(), |all, &size| all.saturating_mul(size));
        if bytes > isize::MAX as usize {
            return Err(Error::Parameter("the sizes are too large for any array"));
        }
        if bytes > 0 && (start.is_null() || !start.is_aligned()) {
            return Err(Error::Parameter("an array is NULL or not aligned"));
        }
        self.taken[self.count] = start.addr()..start.addr().saturating_add(bytes);
        self.count += 1;
        Ok(bytes / size_of::<T>())
    }

    #[inline]
    pub fn input<'a, T>(&mut self, array: In<T>, shape: [usize; 3]) -> Result<&'a [T], Error> {
        Ok(match self.take(array.0, shape)? {
            0 => &[],
            // SAFETY: the caller's promise, and the checks above.
            length => unsafe { slice::from_raw_parts(array.0, length) },
        })
    }

    #[inline]
    pub fn output<'a, T>(
        &mut self,
        array: Out<T>,
        shape: [usize; 3],
    ) -> Result<&'a mut [T], Error> {
        let length @ 1.. = self.take(array.0, shape)? else {
            return Ok(&mut []);
        };
        let (own, earlier) = (&self.taken[self.count - 1], &self.taken[..self.count - 1]);
        if (earlier.iter()).any(|other| own.start.max(other.start) < own.end.min(other.end)) {
            return Err(Error::Parameter("a result overlaps another array"));
        }
        // SAFETY: the caller's promise, and the checks above.
        Ok(unsafe { slice::from_raw_parts_mut(array.0, length) })
    }
}

pub fn fill_with_nan<T: Scalar>(entries: &mut [T]) {
    // SAFETY: a scalar is one or two floats, and a float with all its bits set is a NaN.
    unsafe { entries.as_mut_ptr().write_bytes(0xff, entries.len()) };
}
