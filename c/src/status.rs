//! The library's errors as numbers, with their messages.

use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char, c_int};

use matfun::Error;

/// Each status with its message, in the order of their numbers. A new one goes last.
macro_rules! statuses {
    ($($name:ident $message:literal,)*) => {
        #[derive(Clone, Copy)]
        pub enum Status { $($name),* }
        const MESSAGES: &[&CStr] = &[$($message),*];
    };
}

statuses! {
    Success c"success",
    InvalidArgument c"an argument or an option is out of range",
    NotFinite c"an entry of the input is NaN or infinite",
    Overflow c"the result overflows the scalar type",
    Singular c"the matrix is singular to working precision",
    NoRoot c"the matrix has no principal root",
    NotReal c"the result of this real matrix is complex",
    Defective c"a negative eigenvalue has a Jordan block",
    ImaginaryEigenvalue c"an eigenvalue lies on the imaginary axis",
    Pole c"an eigenvalue lies on a pole of the function",
    NotHermitian c"the matrix is not Hermitian",
    PrecisionLost c"rounding leaves no correct digit in the result",
    NoConvergence c"the method did not converge",
    OverLimit c"the work needs more products or memory than the options allow",
    OutOfMemory c"out of memory",
    Stopped c"a callback returned a number other than 0",
    Fault c"a fault in matfun itself",
    Unproved c"no useful bound can be proved",
}

impl From<Error> for Status {
    fn from(error: Error) -> Self {
        match error {
            Error::NotFinite { .. } | Error::OperatorNotFinite => Self::NotFinite,
            Error::Overflow => Self::Overflow,
            Error::Singular => Self::Singular,
            Error::NoRoot => Self::NoRoot,
            Error::NegativeEigenvalue => Self::NotReal,
            Error::Defective => Self::Defective,
            Error::ImaginaryEigenvalue => Self::ImaginaryEigenvalue,
            Error::Pole => Self::Pole,
            Error::NotHermitian { .. } => Self::NotHermitian,
            Error::PrecisionLost | Error::IllConditioned => Self::PrecisionLost,
            Error::NoConvergence => Self::NoConvergence,
            Error::Budget { .. } | Error::MemoryLimit { .. } => Self::OverLimit,
            Error::OutOfMemory { .. } => Self::OutOfMemory,
            Error::Unproved => Self::Unproved,
            _ => Self::InvalidArgument,
        }
    }
}

thread_local! {
    static LAST: RefCell<CString> = RefCell::default();
}

/// Keeps the message for [`matfun_last_error`].
#[cold]
pub fn fail(status: Status, message: String) -> c_int {
    // A thread that is ending may have lost its variables, and then keeps nothing.
    _ = LAST.try_with(|last| last.replace(CString::new(message).unwrap_or_default()));
    status as c_int
}

/// The same for the matrix with this index, if there are several.
#[cold]
pub fn report(error: Error, member: Option<usize>) -> c_int {
    let cause = match error {
        // Only the caller knows which index is the row.
        Error::NotFinite { .. } => MESSAGES[Status::NotFinite as usize]
            .to_string_lossy()
            .into(),
        _ => error.to_string(),
    };
    let place = member.map_or(String::new(), |index| format!("matrix {index}: "));
    fail(error.into(), place + &cause)
}

#[unsafe(no_mangle)]
extern "C" fn matfun_status_message(status: c_int) -> *const c_char {
    (MESSAGES.get(status as usize).unwrap_or(&c"no such status")).as_ptr()
}

#[unsafe(no_mangle)]
extern "C" fn matfun_last_error() -> *const c_char {
    (LAST.try_with(|last| last.borrow().as_ptr())).unwrap_or(c"".as_ptr())
}
