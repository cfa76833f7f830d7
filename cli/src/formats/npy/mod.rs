//! NumPy's `.npy` format, through npyz.

mod header;
#[cfg(test)]
mod tests;

use std::io::{self, Read, Write};

use half::f16;
use matfun::{Complex, Order};
use npyz::{DType, NpyFile, NpyHeader, TypeChar, WriterBuilder};

use super::ReadError;
use super::axes::{arrange, strides};
use crate::array::{AnyArray, Array, Entry, Shape, SizeError, push};
pub use header::MAGIC;

/// So many entries stay in the cache between their reading and their copying.
const BLOCK: usize = 1 << 13;
/// The most bytes of a string that are read.
const LONGEST_WORD: u64 = 64;

/// The entries of an array as the file has them.
pub struct List {
    pub axes: Vec<u64>,
    strides: Vec<usize>,
    pub entries: AnyArray,
}

impl List {
    /// The entry with an index for each axis.
    pub fn at(&self, indices: &[usize]) -> Complex<f64> {
        let places = indices.iter().zip(&self.strides);
        (self.entries).listed(places.map(|(index, stride)| index * stride).sum())
    }
}

pub fn read(mut stream: impl Read) -> Result<AnyArray, ReadError> {
    let header = header::read(&mut stream)?;
    let shape = Shape::of_axes(header.shape())?;
    let steps = strides(&shape.axes(), order(&header));
    let list = read_entries(header, shape.entries(), &mut stream)?;
    Ok(arrange(list, shape, &steps)?)
}

/// An array that is a part of a matrix, so that any of its axes may be long.
pub fn read_list(mut stream: impl Read) -> Result<List, ReadError> {
    let header = header::read(&mut stream)?;
    let axes = header.shape().to_vec();
    let count = (axes.iter()).fold(1_u64, |all, &one| all.saturating_mul(one));
    let count = Shape::new(None, count, 1)?.entries();
    Ok(List {
        strides: strides(&axes, order(&header)),
        entries: read_entries(header, count, &mut stream)?,
        axes,
    })
}

/// The letters of an array that is one short string, in bytes or in UTF-32.
pub fn read_word(mut stream: impl Read) -> Result<String, ReadError> {
    header::read(&mut stream)?;
    let mut bytes = Vec::new();
    stream.take(LONGEST_WORD).read_to_end(&mut bytes)?;
    let letters = bytes.into_iter().filter(u8::is_ascii_graphic);
    Ok(letters.map(char::from).collect())
}

fn order(header: &NpyHeader) -> Order {
    match header.order() {
        npyz::Order::C => Order::RowMajor,
        npyz::Order::Fortran => Order::ColumnMajor,
    }
}

fn read_entries(
    header: NpyHeader,
    count: usize,
    stream: &mut dyn Read,
) -> Result<AnyArray, ReadError> {
    let dtype = header.dtype();
    let unsupported = || {
        ReadError::Content(format!(
            "the dtype {} is not supported: save float16, float32, float64, complex64, complex128, integers or booleans",
            dtype.descr()
        ))
    };
    let DType::Plain(scalar) = &dtype else {
        return Err(unsupported());
    };
    let data = Data {
        header,
        count,
        stream,
    };
    Ok(match (scalar.type_char(), scalar.size_field()) {
        (TypeChar::Float, 2) => AnyArray::Single(data.read(f16::to_f32)?),
        (TypeChar::Float, 4) => AnyArray::Single(data.read_as_stored()?),
        (TypeChar::Float, 8) => AnyArray::Double(data.read_as_stored()?),
        (TypeChar::Complex, 8) => AnyArray::ComplexSingle(data.read_as_stored()?),
        (TypeChar::Complex, 16) => AnyArray::ComplexDouble(data.read_as_stored()?),
        (TypeChar::Bool, 1) => AnyArray::Double(data.read(<f64 as From<bool>>::from)?),
        (TypeChar::Int, 1) => AnyArray::Double(data.read(<f64 as From<i8>>::from)?),
        (TypeChar::Int, 2) => AnyArray::Double(data.read(<f64 as From<i16>>::from)?),
        (TypeChar::Int, 4) => AnyArray::Double(data.read(<f64 as From<i32>>::from)?),
        (TypeChar::Int, 8) => AnyArray::Double(data.read(|entry: i64| entry as f64)?),
        (TypeChar::Uint, 1) => AnyArray::Double(data.read(<f64 as From<u8>>::from)?),
        (TypeChar::Uint, 2) => AnyArray::Double(data.read(<f64 as From<u16>>::from)?),
        (TypeChar::Uint, 4) => AnyArray::Double(data.read(<f64 as From<u32>>::from)?),
        (TypeChar::Uint, 8) => AnyArray::Double(data.read(|entry: u64| entry as f64)?),
        _ => return Err(unsupported()),
    })
}

/// A stream that stands at its first entry.
struct Data<'a> {
    header: NpyHeader,
    count: usize,
    stream: &'a mut dyn Read,
}

impl Data<'_> {
    /// Entries that have this processor's byte order are read in blocks.
    fn read_as_stored<T: Entry>(self) -> Result<Array<T>, ReadError> {
        if self.header.dtype() != T::default_dtype() {
            return self.read(|entry| entry);
        }
        let (count, mut entries) = (self.count, Vec::new());
        let mut block = vec![T::default(); count.min(BLOCK)];
        while entries.len() < count {
            let block = &mut block[..BLOCK.min(count - entries.len())];
            let mut room: &mut [u8] = bytemuck::cast_slice_mut(block);
            let length = room.len() as u64;
            let filled = io::copy(&mut self.stream.take(length), &mut room)?;
            if filled < length {
                return Err(ReadError::Truncated {
                    found: entries.len() as u64 + filled / size_of::<T>() as u64,
                    expected: count as u64,
                });
            }
            // Only the header says how many more will come, so the list grows as they do.
            (entries.try_reserve(block.len())).map_err(|_| SizeError::Memory(count))?;
            entries.extend_from_slice(block);
        }
        self.finish(entries)
    }

    fn read<S: npyz::Deserialize, T: Entry>(
        self,
        convert: fn(S) -> T,
    ) -> Result<Array<T>, ReadError> {
        let (count, mut entries) = (self.count, Vec::new());
        let stored = NpyFile::with_header(self.header.clone(), &mut *self.stream).data::<S>();
        for entry in stored.map_err(|error| ReadError::Content(error.to_string()))? {
            let entry = entry.map_err(|error| match error.kind() {
                io::ErrorKind::UnexpectedEof => ReadError::Truncated {
                    found: entries.len() as u64,
                    expected: count as u64,
                },
                _ => error.into(),
            })?;
            push(&mut entries, convert(entry))?;
        }
        self.finish(entries)
    }

    fn finish<T: Entry>(self, entries: Vec<T>) -> Result<Array<T>, ReadError> {
        if self.stream.read(&mut [0])? > 0 {
            return Err(ReadError::of(
                "more data follows the array that the header states",
            ));
        }
        Ok(Array::column(entries)?)
    }
}

pub fn write<T: Entry>(array: &Array<T>, stream: impl Write) -> io::Result<()> {
    let order = match array.order {
        Order::RowMajor => npyz::Order::C,
        Order::ColumnMajor => npyz::Order::Fortran,
    };
    let options = npyz::WriteOptions::<T>::new()
        .default_dtype()
        .shape(&array.shape.axes())
        .order(order);
    let mut stream = options.writer(stream).write_header_only()?;
    stream.write_all(bytemuck::cast_slice(&array.entries))
}
