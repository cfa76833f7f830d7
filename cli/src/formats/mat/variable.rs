//! One variable of a MAT-file: its class, size and name, and then its entries.

use matfun::{Complex, Order};

use super::elements::{Element, Elements};
use crate::array::{AnyArray, Array, Entry, Kind, Shape};
use crate::formats::axes::{arrange, strides};
use crate::formats::lines::quoted;
use crate::formats::sparse::{Operand, Sparse, for_each_compressed, index};
use crate::formats::{ReadError, Request};

const STRUCTURE: u32 = 2;
const SPARSE: u32 = 5;
const SINGLE: u32 = 7;
const NUMERIC: std::ops::RangeInclusive<u32> = 6..=15;
/// Tables, strings and other objects, which state no size.
const OPAQUE: u32 = 17;
const COMPLEX_FLAG: u32 = 1 << 11;
const LOGICAL_FLAG: u32 = 1 << 9;
/// The type of element that holds unsigned bytes.
const BYTES: u32 = 2;

pub struct Variable<'a> {
    pub name: String,
    flags: u32,
    /// Rows, columns, and then those that count pages.
    axes: Vec<u64>,
    rest: Elements<'a>,
}

impl<'a> Variable<'a> {
    /// Reads as far as the name.
    pub fn new(mut rest: Elements<'a>) -> Result<Self, ReadError> {
        let flags = rest.element()?.data.word()?;
        let lengths = match flags & 0xff {
            OPAQUE => vec![1.0; 2],
            _ => rest.element()?.numbers()?,
        };
        let axes = lengths.into_iter().map(|length| Ok(index(length)? as u64));
        Ok(Self {
            axes: axes.collect::<Result<_, ReadError>>()?,
            name: Element::name(rest.element()?.data.bytes),
            flags,
            rest,
        })
    }

    fn class(&self) -> u32 {
        self.flags & 0xff
    }

    /// Whether it is one structure, and not an array of them.
    pub fn has_fields(&self) -> bool {
        self.class() == STRUCTURE && self.axes.iter().all(|&length| length == 1)
    }

    pub fn fields(mut self) -> Result<Vec<(String, Element<'a>)>, ReadError> {
        let width = self.rest.element()?.data.word()?.max(1) as usize;
        let names = self.rest.element()?.data.bytes.chunks_exact(width);
        names
            .map(|name| Ok((Element::name(name), self.rest.element()?)))
            .collect()
    }

    /// `name` is the one by which the user knows it.
    pub fn matrix(mut self, name: &str, request: Request) -> Result<Operand, ReadError> {
        let kind = Kind {
            is_single: self.class() == SINGLE,
            is_complex: self.flags & COMPLEX_FLAG != 0,
        };
        match (self.class(), &self.axes[..]) {
            (SPARSE, &[rows, columns]) => self.sparse(request, [rows, columns], kind),
            (class, [_, _, ..]) if NUMERIC.contains(&class) => {
                let mut steps = strides(&self.axes, Order::ColumnMajor);
                // The pages of an n×n×k array are the members of a batch.
                steps.rotate_left(2);
                self.axes.rotate_left(2);
                let (shape, values) = (Shape::of_axes(&self.axes)?, self.values(kind, 0)?);
                let list = match (kind.is_single, kind.is_complex) {
                    (true, false) => AnyArray::Single(values.list(shape)?),
                    (false, false) => AnyArray::Double(values.list(shape)?),
                    (true, true) => AnyArray::ComplexSingle(values.list(shape)?),
                    (false, true) => AnyArray::ComplexDouble(values.list(shape)?),
                };
                Ok(Operand::Dense(arrange(list, shape, &steps)?))
            }
            _ => Err(ReadError::of(format!(
                "the variable {} is no array of numbers: save the matrix under a name of its own",
                quoted(name)
            ))),
        }
    }

    fn sparse(
        &mut self,
        request: Request,
        size: [u64; 2],
        kind: Kind,
    ) -> Result<Operand, ReadError> {
        let mut matrix = Sparse::empty(request, size, kind)?;
        let rows = self.rest.element()?.numbers()?;
        let starts = self.rest.element()?.numbers()?;
        let values = self.values(kind, index(starts.last().copied().unwrap_or(0.0))?)?;
        let sizes = (size[1] as usize, rows.len().min(values.real.len()));
        for_each_compressed(&starts, sizes, |column, place| {
            matrix.add([index(rows[place])?, column], values.at(place))
        })?;
        matrix.finish()
    }

    /// `stored` is the count of a sparse matrix's entries.
    fn values(&mut self, kind: Kind, stored: usize) -> Result<Values, ReadError> {
        let mut real = self.rest.element()?;
        // MATLAB writes a byte for each true entry of a sparse matrix, but names the type double.
        if self.flags & LOGICAL_FLAG != 0 && real.data.bytes.len() / size_of::<f64>() < stored {
            real.kind = BYTES;
        }
        let (real, mut imaginary) = (real.numbers()?, Vec::new());
        if kind.is_complex {
            imaginary = self.rest.element()?.numbers()?;
            if imaginary.len() != real.len() {
                return Err(ReadError::damaged(
                    "the real and imaginary parts differ in length",
                ));
            }
        }
        Ok(Values { real, imaginary })
    }
}

struct Values {
    real: Vec<f64>,
    /// Empty for a real array.
    imaginary: Vec<f64>,
}

impl Values {
    fn at(&self, place: usize) -> Complex<f64> {
        let imaginary = self.imaginary.get(place).copied();
        Complex::new(self.real[place], imaginary.unwrap_or(0.0))
    }

    fn list<T: Entry>(self, shape: Shape) -> Result<Array<T>, ReadError> {
        if self.real.len() != shape.entries() {
            return Err(ReadError::damaged(
                "the count of entries does not fit the size",
            ));
        }
        let mut entries = shape.zeros()?;
        for (place, entry) in entries.iter_mut().enumerate() {
            *entry = T::narrow(self.at(place));
        }
        Ok(Array::column(entries)?)
    }
}
