//! What a file holds: a dense matrix or a batch of them, and the limits on its size.

use matfun::{Complex, Order};

/// The most columns of a dense matrix, and so the most rows of a square one.
pub const MAX_DIMENSION: u64 = 1 << 15;
/// The most entries of a file, and the most members of a batch.
pub const MAX_ENTRIES: u64 = MAX_DIMENSION * MAX_DIMENSION;
/// The most axes of a batch before its rows and columns.
const MAX_LEADING: usize = 8;

#[derive(Debug, thiserror::Error)]
pub enum SizeError {
    #[error(
        "a {0}×{1} matrix is over the limit of {MAX_DIMENSION} rows and columns, or {MAX_ENTRIES} entries in fewer columns"
    )]
    Dimension(u64, u64),
    #[error("a sparse {0}×{1} matrix is over the limit of {MAX_ENTRIES} rows and columns")]
    Sparse(u64, u64),
    #[error("a batch of {0} {1}×{2} matrices is over the limit of {MAX_ENTRIES} entries")]
    Batch(u64, u64, u64),
    #[error("an array of {0} axes is over the limit of {most}", most = MAX_LEADING + 2)]
    Axes(usize),
    #[error("not enough memory for {0} entries")]
    Memory(usize),
}

/// A shape that is within the limits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shape {
    /// How many matrices a batch has; `None` for a plain matrix.
    pub members: Option<usize>,
    pub rows: usize,
    pub columns: usize,
    /// The axes that count the members, where they are several.
    leading: [Option<u32>; MAX_LEADING],
}

impl Shape {
    pub fn new(members: Option<u64>, rows: u64, columns: u64) -> Result<Self, SizeError> {
        if columns > MAX_DIMENSION || rows > MAX_ENTRIES / columns.max(1) {
            return Err(SizeError::Dimension(rows, columns));
        }
        match members {
            Some(count) if count > MAX_ENTRIES / (rows * columns).max(1) => {
                Err(SizeError::Batch(count, rows, columns))
            }
            _ => Ok(Self {
                members: members.map(|count| count as usize),
                rows: rows as usize,
                columns: columns as usize,
                leading: [None; MAX_LEADING],
            }),
        }
    }

    /// Of an array as NumPy has it. The last two axes are the rows and columns, and one alone is a column.
    pub fn of_axes(axes: &[u64]) -> Result<Self, SizeError> {
        match *axes {
            [] => Self::new(None, 1, 1),
            [rows] => Self::new(None, rows, 1),
            [rows, columns] => Self::new(None, rows, columns),
            [members, rows, columns] => Self::new(Some(members), rows, columns),
            _ if axes.len() > MAX_LEADING + 2 => Err(SizeError::Axes(axes.len())),
            [ref leading @ .., rows, columns] => {
                let members = (leading.iter()).fold(1_u64, |all, &one| all.saturating_mul(one));
                let mut shape = Self::new(Some(members), rows, columns)?;
                for (kept, &length) in shape.leading.iter_mut().zip(leading) {
                    let too_long = |_| SizeError::Batch(length, rows, columns);
                    *kept = Some(length.try_into().map_err(too_long)?);
                }
                Ok(shape)
            }
        }
    }

    pub fn axes(self) -> Vec<u64> {
        let mut axes = Vec::from_iter(self.leading.into_iter().flatten().map(u64::from));
        let members = self.members.filter(|_| axes.is_empty());
        let rest = members.into_iter().chain([self.rows, self.columns]);
        axes.extend(rest.map(|length| length as u64));
        axes
    }

    /// Of a matrix whose zeros are never stored.
    pub fn sparse(rows: u64, columns: u64) -> Result<Self, SizeError> {
        if rows.max(columns) > MAX_ENTRIES {
            return Err(SizeError::Sparse(rows, columns));
        }
        Ok(Self {
            members: None,
            rows: rows as usize,
            columns: columns as usize,
            leading: [None; MAX_LEADING],
        })
    }

    /// Of a batch of so many matrices like this one, or of one alone.
    pub fn with_members(mut self, members: Option<usize>) -> Self {
        (self.members, self.leading) = (members, [None; MAX_LEADING]);
        self
    }

    pub fn with_rows(self, rows: usize) -> Self {
        Self { rows, ..self }
    }

    pub fn entries(self) -> usize {
        self.members.unwrap_or(1) * self.rows * self.columns
    }

    /// A zero for every entry.
    pub fn zeros<T: Entry>(self) -> Result<Vec<T>, SizeError> {
        let mut zeros = Vec::new();
        zeros
            .try_reserve_exact(self.entries())
            .map_err(|_| SizeError::Memory(self.entries()))?;
        zeros.resize(self.entries(), T::narrow(Complex::new(0.0, 0.0)));
        Ok(zeros)
    }
}

/// Appends to a list whose final length only an untrusted header states.
pub fn push<T>(list: &mut Vec<T>, item: T) -> Result<(), SizeError> {
    list.try_reserve(1)
        .map_err(|_| SizeError::Memory(list.len() + 1))?;
    list.push(item);
    Ok(())
}

/// A matrix in either order, or row-major matrices back to back.
#[derive(Debug)]
pub struct Array<T> {
    pub shape: Shape,
    pub order: Order,
    pub entries: Vec<T>,
}

impl<T: Entry> Array<T> {
    pub fn column(entries: Vec<T>) -> Result<Self, SizeError> {
        Ok(Self {
            shape: Shape::new(None, entries.len() as u64, 1)?,
            order: Order::RowMajor,
            entries,
        })
    }

    pub fn converted<U: Entry>(&self) -> Result<Array<U>, SizeError> {
        let (shape, order, mut entries) = (self.shape, self.order, self.shape.zeros()?);
        for (entry, source) in entries.iter_mut().zip(&self.entries) {
            *entry = U::narrow(source.widen());
        }
        Ok(Array {
            shape,
            order,
            entries,
        })
    }

    /// An entry of a plain matrix.
    pub fn entry(&self, row: usize, column: usize) -> T {
        match self.order {
            Order::RowMajor => self.entries[row * self.shape.columns + column],
            Order::ColumnMajor => self.entries[column * self.shape.rows + row],
        }
    }
}

/// One of the four scalar types.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Kind {
    pub is_single: bool,
    pub is_complex: bool,
}

/// An array of the scalar type that its file named.
#[derive(Debug)]
pub enum AnyArray {
    Single(Array<f32>),
    Double(Array<f64>),
    ComplexSingle(Array<Complex<f32>>),
    ComplexDouble(Array<Complex<f64>>),
}

impl AnyArray {
    pub fn shape(&self) -> Shape {
        match self {
            Self::Single(array) => array.shape,
            Self::Double(array) => array.shape,
            Self::ComplexSingle(array) => array.shape,
            Self::ComplexDouble(array) => array.shape,
        }
    }

    pub fn is_complex(&self) -> bool {
        matches!(self, Self::ComplexSingle(_) | Self::ComplexDouble(_))
    }

    pub fn kind(&self) -> Kind {
        Kind {
            is_single: matches!(self, Self::Single(_) | Self::ComplexSingle(_)),
            is_complex: self.is_complex(),
        }
    }

    /// The entry in this place of the list.
    pub fn listed(&self, place: usize) -> Complex<f64> {
        match self {
            Self::Single(array) => array.entries[place].widen(),
            Self::Double(array) => array.entries[place].widen(),
            Self::ComplexSingle(array) => array.entries[place].widen(),
            Self::ComplexDouble(array) => array.entries[place].widen(),
        }
    }

    /// The same values in the complex type of their precision.
    pub fn into_complex(self) -> Result<Self, SizeError> {
        Ok(match self {
            Self::Single(array) => Self::ComplexSingle(array.converted()?),
            Self::Double(array) => Self::ComplexDouble(array.converted()?),
            complex => complex,
        })
    }

    /// The nearest values of another type.
    pub fn converted<T: Entry>(&self) -> Result<Array<T>, SizeError> {
        match self {
            Self::Single(array) => array.converted(),
            Self::Double(array) => array.converted(),
            Self::ComplexSingle(array) => array.converted(),
            Self::ComplexDouble(array) => array.converted(),
        }
    }
}

/// A scalar type that files can hold and the library can compute in.
pub trait Entry: matfun::Scalar + bytemuck::Pod + npyz::AutoSerialize + npyz::Deserialize {
    const HAS_IMAGINARY_PART: bool;

    /// The same value, exactly.
    fn widen(self) -> Complex<f64>;

    /// The nearest value; a real type drops the imaginary part.
    fn narrow(value: Complex<f64>) -> Self;
}

macro_rules! entries_of_precision {
    ($real:ty) => {
        impl Entry for $real {
            const HAS_IMAGINARY_PART: bool = false;

            fn widen(self) -> Complex<f64> {
                Complex::new(self.into(), 0.0)
            }

            fn narrow(value: Complex<f64>) -> Self {
                value.re as $real
            }
        }

        impl Entry for Complex<$real> {
            const HAS_IMAGINARY_PART: bool = true;

            fn widen(self) -> Complex<f64> {
                Complex::new(self.re.into(), self.im.into())
            }

            fn narrow(value: Complex<f64>) -> Self {
                Complex::new(value.re as $real, value.im as $real)
            }
        }
    };
}

entries_of_precision!(f32);
entries_of_precision!(f64);
