//! NumPy's `.npy` format, through npyz.

use std::io::{self, Read, Write};

use matfun::Order;
use npyz::{DType, NpyFile, NpyHeader, TypeChar, WriterBuilder};

use super::ReadError;
use crate::array::{AnyArray, Array, Entry, Shape, SizeError, push};

pub const MAGIC: &[u8] = b"\x93NUMPY";
/// NumPy's own limit on the header, in bytes.
const MAX_HEADER: u32 = 10_000;
/// The header of a plain array opens two: its dictionary and its shape.
const MAX_BRACKETS: usize = 2;
/// So many entries stay in the cache between their reading and their copying.
const BLOCK: usize = 1 << 13;

pub fn read(mut stream: impl Read) -> Result<AnyArray, ReadError> {
    let header = read_header(&mut stream)?;
    let dtype = header.dtype();
    let unsupported = || {
        ReadError::Content(format!(
            "the dtype {} is not supported: save float32, float64, complex64, complex128, integers or booleans",
            dtype.descr()
        ))
    };
    let DType::Plain(scalar) = &dtype else {
        return Err(unsupported());
    };
    let data = Data {
        header,
        stream: &mut stream,
    };
    Ok(match (scalar.type_char(), scalar.size_field()) {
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

/// Bounds the header's length and nesting, which npyz takes on trust, and then lets it parse.
fn read_header(stream: &mut impl Read) -> Result<NpyHeader, ReadError> {
    let refuse = |cause: &str| ReadError::Content(cause.into());
    let mut bytes = Vec::new();
    // The magic, two bytes of version, and a length of two bytes in version 1 or four after it.
    stream.take(12).read_to_end(&mut bytes)?;
    let rest = match bytes.strip_prefix(MAGIC) {
        Some(&[1, _, a, b, _, _]) => u32::from(u16::from_le_bytes([a, b])).saturating_sub(2),
        Some(&[_, _, a, b, c, d]) => u32::from_le_bytes([a, b, c, d]),
        _ => {
            return Err(refuse(
                "not a .npy file: it lacks the signature that numpy.save writes",
            ));
        }
    };
    if rest > MAX_HEADER {
        return Err(refuse(&format!(
            "the .npy header is over the limit of {MAX_HEADER} bytes"
        )));
    }
    let text_start = if bytes[MAGIC.len()] == 1 { 10 } else { 12 };
    stream.take(rest.into()).read_to_end(&mut bytes)?;
    if bytes[text_start..]
        .iter()
        .filter(|byte| b"{[(".contains(byte))
        .count()
        > MAX_BRACKETS
    {
        return Err(refuse(
            "the dtype is not a plain number: records and dates are not supported",
        ));
    }
    NpyHeader::from_reader(&bytes[..]).map_err(|error| match error.kind() {
        io::ErrorKind::UnexpectedEof => refuse("the file ends inside its .npy header"),
        _ => refuse(&format!("cannot read the .npy header: {error}")),
    })
}

/// A stream that stands at its first entry.
struct Data<'a> {
    header: NpyHeader,
    stream: &'a mut dyn Read,
}

impl Data<'_> {
    /// Entries that have this processor's byte order are read in blocks.
    fn read_as_stored<T: Entry>(self) -> Result<Array<T>, ReadError> {
        if self.header.dtype() != T::default_dtype() {
            return self.read(|entry| entry);
        }
        let (shape, mut entries) = (self.shape()?, Vec::new());
        let mut block = vec![T::default(); shape.entries().min(BLOCK)];
        while entries.len() < shape.entries() {
            let block = &mut block[..BLOCK.min(shape.entries() - entries.len())];
            let mut room: &mut [u8] = bytemuck::cast_slice_mut(block);
            let length = room.len() as u64;
            let filled = io::copy(&mut self.stream.take(length), &mut room)?;
            if filled < length {
                return Err(ReadError::Truncated {
                    found: entries.len() as u64 + filled / size_of::<T>() as u64,
                    expected: shape.entries() as u64,
                });
            }
            // Only the header says how many more will come, so the list grows as they do.
            (entries.try_reserve(block.len())).map_err(|_| SizeError::Memory(shape.entries()))?;
            entries.extend_from_slice(block);
        }
        self.finish(shape, entries)
    }

    fn read<S: npyz::Deserialize, T: Entry>(
        self,
        convert: fn(S) -> T,
    ) -> Result<Array<T>, ReadError> {
        let (shape, mut entries) = (self.shape()?, Vec::new());
        let stored = NpyFile::with_header(self.header.clone(), &mut *self.stream).data::<S>();
        for entry in stored.map_err(|error| ReadError::Content(error.to_string()))? {
            let entry = entry.map_err(|error| match error.kind() {
                io::ErrorKind::UnexpectedEof => ReadError::Truncated {
                    found: entries.len() as u64,
                    expected: shape.entries() as u64,
                },
                _ => error.into(),
            })?;
            push(&mut entries, convert(entry))?;
        }
        self.finish(shape, entries)
    }

    fn shape(&self) -> Result<Shape, ReadError> {
        Ok(match *self.header.shape() {
            [rows] => Shape::new(None, rows, 1)?,
            [rows, columns] => Shape::new(None, rows, columns)?,
            [members, rows, columns] => Shape::new(Some(members), rows, columns)?,
            ref other => {
                return Err(ReadError::Content(format!(
                    "the shape {other:?} is not that of a vector, a matrix or a batch"
                )));
            }
        })
    }

    fn finish<T: Entry>(self, shape: Shape, entries: Vec<T>) -> Result<Array<T>, ReadError> {
        if self.stream.read(&mut [0])? > 0 {
            return Err(ReadError::Content(
                "more data follows the array that the header states".into(),
            ));
        }
        let (order, entries) = match (self.header.order(), shape.members) {
            (npyz::Order::C, _) => (Order::RowMajor, entries),
            (npyz::Order::Fortran, None) => (Order::ColumnMajor, entries),
            (npyz::Order::Fortran, Some(_)) => (Order::RowMajor, gather_members(shape, &entries)?),
        };
        Ok(Array {
            shape,
            order,
            entries,
        })
    }
}

/// Fortran order interleaves the members of a batch; this puts them back to back, row-major.
fn gather_members<T: Entry>(shape: Shape, interleaved: &[T]) -> Result<Vec<T>, ReadError> {
    let (members, size) = (shape.members.unwrap_or(1), shape.rows * shape.columns);
    let mut gathered = shape.zeros()?;
    for (index, entry) in gathered.iter_mut().enumerate() {
        let (member, row, column) = (
            index / size,
            index % size / shape.columns,
            index % shape.columns,
        );
        *entry = interleaved[member + members * (row + shape.rows * column)];
    }
    Ok(gathered)
}

pub fn write<T: Entry>(array: &Array<T>, stream: impl Write) -> io::Result<()> {
    let Shape {
        members,
        rows,
        columns,
    } = array.shape;
    let shape: Vec<u64> = members
        .into_iter()
        .chain([rows, columns])
        .map(|n| n as u64)
        .collect();
    let order = match array.order {
        Order::RowMajor => npyz::Order::C,
        Order::ColumnMajor => npyz::Order::Fortran,
    };
    let options = npyz::WriteOptions::<T>::new()
        .default_dtype()
        .shape(&shape)
        .order(order);
    let mut stream = options.writer(stream).write_header_only()?;
    stream.write_all(bytemuck::cast_slice(&array.entries))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn file(descr: &str, fortran: &str, shape: &str, data: &[u8]) -> Vec<u8> {
        let text =
            format!("{{'descr': {descr}, 'fortran_order': {fortran}, 'shape': {shape}, }}\n");
        [
            MAGIC,
            &[1, 0],
            &(text.len() as u16).to_le_bytes(),
            text.as_bytes(),
            data,
        ]
        .concat()
    }

    fn doubles(bytes: &[u8]) -> Array<f64> {
        match read(bytes) {
            Ok(AnyArray::Double(array)) => array,
            other => panic!("{other:?}"),
        }
    }

    #[test]
    fn integers_booleans_and_either_byte_order_become_doubles() {
        for (descr, data, value) in [
            ("'>f8'", &1.5f64.to_be_bytes()[..], 1.5),
            ("'|b1'", &[1], 1.0),
            ("'|i1'", &[255], -1.0),
            ("'|u1'", &[255], 255.0),
            ("'>i2'", &[255, 0], -256.0),
            ("'<u2'", &[0, 255], 65280.0),
            ("'<i4'", &(-7i32).to_le_bytes(), -7.0),
            ("'>u4'", &7u32.to_be_bytes(), 7.0),
            ("'>i8'", &(-7i64).to_be_bytes(), -7.0),
            ("'<u8'", &(1u64 << 63).to_le_bytes(), 2f64.powi(63)),
        ] {
            assert_eq!(
                doubles(&file(descr, "False", "(1, 1)", data)).entries,
                [value],
                "{descr}"
            );
        }
    }

    #[test]
    fn fortran_order_is_honoured() {
        assert_eq!(
            doubles(&file("'|u1'", "True", "(2, 2)", &[1, 2, 3, 4])).entry(0, 1),
            3.0
        );
        assert_eq!(
            doubles(&file("'|u1'", "False", "(2, 2)", &[1, 2, 3, 4])).entry(0, 1),
            2.0
        );
        let batch = doubles(&file(
            "'|u1'",
            "True",
            "(2, 2, 2)",
            &[1, 5, 3, 7, 2, 6, 4, 8],
        ));
        assert_eq!(batch.entries, [1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0]);
    }

    #[test]
    fn faults_are_named() {
        let huge = "(4294967296, 4294967296, 4294967296)";
        for (bytes, message) in [
            (b"1 2\n3 4\n".to_vec(), "not a .npy file"),
            (
                [MAGIC, &[2, 0, 255, 255, 255, 255]].concat(),
                "header is over the limit",
            ),
            (
                file("'<f8'", "False", "(1, 1)", &[])[..30].to_vec(),
                "ends inside its .npy header",
            ),
            (
                file("'<f2'", "False", "(1, 1)", &[0; 2]),
                "dtype '<f2' is not supported",
            ),
            (file("'|O'", "False", "(1, 1)", &[]), "is not supported"),
            (
                file("[('x', '<f8')]", "False", "(1, 1)", &[0; 8]),
                "not a plain number",
            ),
            (
                file("'<f8'", "False", "(3, 1, 1, 1)", &[0; 24]),
                "shape [3, 1, 1, 1] is not",
            ),
            (
                file("'<f8'", "False", "(1000000000, 1000000000)", &[]),
                "over the limit",
            ),
            (
                file("'<f8'", "False", "(1000000000, 4, 4)", &[]),
                "over the limit",
            ),
            (file("'<f8'", "False", huge, &[]), "over the limit"),
            (
                file("'<f8'", "False", "(32768, 32768)", &[0; 20]),
                "ends after 2 of the 1073741824",
            ),
            (
                file("'<f8'", "False", "(1, 1)", &[0; 9]),
                "more data follows",
            ),
        ] {
            let error = read(&bytes[..]).unwrap_err().to_string();
            assert!(error.contains(message), "{message}: {error}");
        }
    }
}
