//! What a call asks of the device, checked and in one form for both routes.

use super::Error;
use super::definite::{Definite, Goal};
use super::device::Address;
use crate::api::scalar::Working;
use crate::api::{Options, Scalar};
use crate::base::Order;
use crate::base::entry::{Entry, Real};
use crate::dispatch::Task;
use crate::functions::{Family, Function, Spectral};
use crate::methods::spectral::Cutoff;
use matfun_tables::cuda::FUNCTIONS;

/// Up to this size a matrix needs no cuBLAS, and a member of a batch has a thread for each entry in one
/// block of at most 256.
pub const LARGEST_SMALL: usize = 16;

/// What to compute of each member of a [`Stack`].
///
/// ```
/// use matfun::{Function, cuda::Operation};
/// let operations = [Operation::Function(Function::Log), Operation::Polar];
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Operation {
    /// A function of square matrices.
    Function(Function),
    /// The [`polar`](crate::polar()) factor of matrices of full rank.
    Polar,
}

/// The addresses on a device of matrices that are row-major and back to back, for [`Gpu::enqueue`](super::Gpu::enqueue).
///
/// ```
/// fn values(n: usize, count: usize, members: u64, results: u64) -> matfun::cuda::Stack {
///     matfun::cuda::Stack { rows: n, columns: n, count, members, directions: None, results }
/// }
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Stack {
    /// Of each matrix.
    pub rows: usize,
    /// Of each matrix.
    pub columns: usize,
    /// The number of matrices at each address.
    pub count: usize,
    /// The arguments.
    pub members: Address,
    /// If there are any, the results are the Fréchet derivatives in these directions.
    pub directions: Option<Address>,
    /// They overlap neither of the others.
    pub results: Address,
}

impl Stack {
    /// The kernels count the entries of a member in 32 bits.
    pub(super) fn check_size(&self) -> Result<(), Error> {
        u32::try_from(self.rows.saturating_mul(self.columns))
            .map(drop)
            .map_err(|_| Error::Unsupported("a matrix on a CUDA device has fewer than 2³² entries"))
    }
}

#[derive(Clone, Copy)]
pub enum Algorithm<T: Entry> {
    Scheme(Task<T>),
    Definite(Definite),
}

/// `T` is the working type.
#[derive(Clone, Copy)]
pub struct Request<T: Entry> {
    pub algorithm: Algorithm<T>,
    /// The routine of the kernel for small members, if it has one for this work.
    pub routine: Option<usize>,
    pub tolerance: f64,
    /// The bits of the significand in the buffers.
    pub stored_bits: u32,
    /// That of the buffers, by which an error names an entry.
    pub order: Order,
}

impl<W: Entry> Request<W> {
    pub fn new<T: Scalar<Working = W>>(
        options: &Options,
        operation: Operation,
        has_directions: bool,
    ) -> Result<Self, Error> {
        let automatic = options.check_automatic();
        automatic.map_err(|_| Error::Unsupported("CUDA offers only the automatic method"))?;
        let tables = options.whole_tables::<T>()?;
        let algorithm = match operation {
            Operation::Polar => Algorithm::Definite(Definite {
                goal: Goal::Polar,
                floor: None,
            }),
            Operation::Function(function) => match function.family()? {
                Family::Scheme(scheme) => {
                    let task: Task<Working<T>> = options.task::<T>(scheme)?;
                    if has_directions {
                        task.check_derivative()?;
                    }
                    Algorithm::Scheme(task)
                }
                Family::Spectral(spectral) => {
                    let (goal, floor) = (goal(spectral)?, floor(options)?);
                    Algorithm::Definite(Definite { goal, floor })
                }
            },
        };
        let name = routine_name(operation, &algorithm).filter(|_| !options.has_custom_tables());
        Ok(Self {
            algorithm,
            routine: name.and_then(|name| FUNCTIONS.iter().position(|&known| known == name)),
            tolerance: options.given_tolerance().unwrap_or(tables.tolerance),
            stored_bits: -T::TABLES.tolerance.exponent() as u32,
            order: Order::RowMajor,
        })
    }

    /// The bytes of one matrix in the buffers.
    pub fn bytes(&self, stack: &Stack) -> usize {
        let word = self.stored_bits.next_power_of_two().max(16) / 8;
        stack.rows * stack.columns * W::PARTS * word as usize
    }

    /// What comes before a template, for arithmetic of these bits.
    pub fn macros(&self, bits: u32) -> String {
        format!(
            "#define MATFUN_STORED_BITS {}\n#define MATFUN_PARTS {}\n#define MATFUN_BITS {bits}\n",
            self.stored_bits,
            W::PARTS
        )
    }
}

fn routine_name<T: Entry>(operation: Operation, algorithm: &Algorithm<T>) -> Option<String> {
    let name = match (operation, algorithm) {
        (_, Algorithm::Definite(definite)) => match definite.goal {
            Goal::Log => "log",
            Goal::Power(0.5, _) => "sqrt",
            Goal::Power(-0.5, _) => "inverse-sqrt",
            Goal::Power(..) => "power",
            Goal::Polar => "polar",
        },
        (Operation::Function(function), _) => match function {
            Function::Exp | Function::Phi(0) => "exp",
            Function::Expm1 => "expm1",
            Function::Phi(1) => "phi",
            Function::Phi(order) => return Some(format!("phi-{order}")),
            Function::Cos => "cos",
            Function::Sin => "sin",
            Function::Cosh => "cosh",
            Function::Sinh => "sinh",
            Function::Tan => "tan",
            Function::Tanh => "tanh",
            _ => return None,
        },
        _ => return None,
    };
    Some(name.into())
}

fn goal(function: Spectral) -> Result<Goal, Error> {
    Ok(match function {
        Spectral::Log => Goal::Log,
        Spectral::Sqrt => Goal::Power(0.5, Some(2)),
        Spectral::Power(exponent) => Goal::Power(exponent.value, exponent.degree),
        Spectral::Sign | Spectral::Analytic(_) => {
            return Err(Error::Unsupported(
                "CUDA offers neither the sign nor a caller's own function",
            ));
        }
    })
}

fn floor(options: &Options) -> Result<Option<f64>, Error> {
    match options.cutoff {
        None => Ok(None),
        Some(Cutoff::Floor(floor)) if (0.0..f64::INFINITY).contains(&floor) => Ok(Some(floor)),
        Some(Cutoff::Floor(_)) => {
            Err(crate::base::Error::Parameter("the floor must be finite and not negative").into())
        }
        Some(Cutoff::Pseudo) => Err(Error::Unsupported(
            "CUDA offers a floor for small eigenvalues, but not `pseudo`",
        )),
    }
}
