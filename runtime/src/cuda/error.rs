//! Why a call on a GPU failed.

use crate::base::BatchError;
use std::fmt;

/// Why a function gave no result on a GPU. No failure sends the work to the CPU.
///
/// ```
/// use matfun::cuda::{Error, Gpu};
/// let error = Gpu::new(&[1000]).unwrap_err();
/// assert!(matches!(error, Error::Library(_) | Error::NoDevice { ordinal: 1000, .. }));
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// The input was refused, or the result overflows, as it would on the CPU.
    Matrix(crate::base::Error),
    /// The members of a batch with these indices failed, and their results are NaN. The others
    /// are right.
    Members(Vec<(usize, crate::base::Error)>),
    /// This library of NVIDIA's could not be loaded.
    Library(&'static str),
    /// The driver, NVRTC or cuBLAS has a version that does not fit. The text names those that were
    /// found and those that are needed.
    Version(String),
    /// There is no such device.
    NoDevice {
        /// The device that was asked for, counting from 0.
        ordinal: usize,
        /// How many there are.
        devices: usize,
    },
    /// A device has no room for a buffer.
    OutOfMemory {
        /// The size of the buffer.
        bytes: usize,
    },
    /// The request is outside what this module offers. The text says how.
    Unsupported(&'static str),
    /// The driver, NVRTC or cuBLAS failed. The text says at what, and how.
    Failed(String),
}

impl From<crate::base::Error> for Error {
    fn from(error: crate::base::Error) -> Self {
        Self::Matrix(error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Matrix(error) => error.fmt(f),
            Self::Members(failures) => BatchError::Members(failures.clone()).fmt(f),
            Self::Library(name) => write!(
                f,
                "cannot load {name}, which CUDA needs: install it for CUDA 12 or 13, or add its folder to the library path"
            ),
            Self::NoDevice { ordinal, devices } => write!(
                f,
                "there is no CUDA device {ordinal} (counting from 0): the driver finds {devices}"
            ),
            Self::OutOfMemory { bytes } => {
                write!(
                    f,
                    "out of CUDA device memory: no room for {bytes} more bytes"
                )
            }
            Self::Unsupported(limit) => f.write_str(limit),
            Self::Version(mismatch) => f.write_str(mismatch),
            Self::Failed(message) => write!(f, "CUDA failed {message}"),
        }
    }
}

impl std::error::Error for Error {}
