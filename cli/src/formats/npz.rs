//! NumPy's `.npz`: a zip archive of `.npy` files, which may be the parts of a sparse matrix of SciPy's.

use std::io::{Cursor, Read};

use zip::{CompressionMethod, ZipArchive};

use super::npy::{self, List};
use super::sparse::{Operand, Sparse, for_each_compressed, index};
use super::{ReadError, Request, packing};
use crate::array::AnyArray;

/// The arrays that `scipy.sparse.save_npz` writes for every layout.
const SPARSE_PARTS: [&str; 3] = ["format", "shape", "data"];

pub fn has_signature(head: &[u8]) -> bool {
    head.starts_with(b"PK\x03\x04") || head.starts_with(b"PK\x05\x06")
}

pub fn read(file: &[u8], request: Request) -> Result<Operand, ReadError> {
    let zip = ZipArchive::new(Cursor::new(file)).map_err(ReadError::damaged)?;
    let names = (zip.file_names()).filter_map(|name| Some(name.strip_suffix(".npy")?.to_owned()));
    let mut archive = Archive {
        names: names.collect(),
        zip,
        unpacked: 0,
    };
    if archive.names.is_empty() {
        return Err(ReadError::of(
            "this zip archive holds no .npy array: unpack it, or save a spreadsheet as .csv",
        ));
    }
    if request.variable.is_none() && SPARSE_PARTS.iter().all(|part| archive.has(part)) {
        return archive.sparse(request);
    }
    let name = archive.names[request.choose(&archive.names)?].clone();
    archive.open(&name, |stream| npy::read(stream).map(Operand::Dense))
}

struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    names: Vec<String>,
    /// The bytes of the compressed arrays that have been opened.
    unpacked: u64,
}

impl Archive<'_> {
    fn has(&self, name: &str) -> bool {
        self.names.iter().any(|other| other == name)
    }

    fn open<O>(
        &mut self,
        name: &str,
        read: impl FnOnce(&mut dyn Read) -> Result<O, ReadError>,
    ) -> Result<O, ReadError> {
        let member = (self.zip.by_name(&format!("{name}.npy")))
            .map_err(|error| ReadError::of(format!("cannot open the array {name:?}: {error}")))?;
        let size = member.size();
        if member.compression() != CompressionMethod::Stored {
            self.unpacked = self.unpacked.saturating_add(size);
            packing::check_size(self.unpacked, "save it without compression")?;
        }
        // The sum is checked by a read past the end.
        read(&mut member.take(size.saturating_add(1))).map_err(|error| match error {
            ReadError::Io(error) => ReadError::damaged(error),
            other => other,
        })
    }

    fn list(&mut self, name: &str) -> Result<List, ReadError> {
        self.open(name, |stream| npy::read_list(stream))
    }

    fn integers(&mut self, name: &str) -> Result<Vec<f64>, ReadError> {
        match self.list(name)?.entries {
            AnyArray::Double(list) => Ok(list.entries),
            _ => Err(ReadError::damaged(format!("{name:?} holds no integers"))),
        }
    }

    fn sparse(&mut self, request: Request) -> Result<Operand, ReadError> {
        let layout = self.open("format", |stream| npy::read_word(stream))?;
        let ([rows, columns], is_vector) = match self.integers("shape")?[..] {
            [rows] => ([index(rows)?, 1], true),
            [rows, columns] => ([index(rows)?, index(columns)?], false),
            _ => return Err(ReadError::of("the sparse array is no matrix or vector")),
        };
        let data = self.list("data")?;
        let mut matrix =
            Sparse::empty(request, [rows as u64, columns as u64], data.entries.kind())?;
        let misfit = || ReadError::damaged("the parts of the sparse matrix do not fit each other");
        match (layout.as_str(), &data.axes[..]) {
            ("csr" | "csc", &[count]) => {
                let (starts, indices) = (self.integers("indptr")?, self.integers("indices")?);
                // A vector is stored as one row, and read as one column.
                let by_rows = layout == "csr" && !is_vector;
                let lines = if by_rows { rows } else { columns };
                let length = indices.len().min(count as usize);
                for_each_compressed(&starts, (lines, length), |line, place| {
                    let other = index(indices[place])?;
                    let at = if by_rows {
                        [line, other]
                    } else {
                        [other, line]
                    };
                    matrix.add(at, data.at(&[place]))
                })?;
            }
            ("bsr", &[count, height @ 1..=u64::MAX, width @ 1..=u64::MAX]) => {
                let (starts, indices) = (self.integers("indptr")?, self.integers("indices")?);
                let [count, height, width] = [count, height, width].map(|size| size as usize);
                let sizes = (rows / height, indices.len().min(count));
                for_each_compressed(&starts, sizes, |line, place| {
                    let left = index(indices[place])?.min(columns) * width;
                    let mut block = (0..height).flat_map(|i| (0..width).map(move |j| (i, j)));
                    block.try_for_each(|(i, j)| {
                        matrix.add([line * height + i, left + j], data.at(&[place, i, j]))
                    })
                })?;
            }
            ("coo", &[count]) => {
                let (down, across) = match is_vector && self.has("coords") {
                    true => (self.integers("coords")?, None),
                    false if is_vector => (self.integers("col")?, None),
                    false => (self.integers("row")?, Some(self.integers("col")?)),
                };
                if (across.iter().chain([&down])).any(|list| list.len() as u64 != count) {
                    return Err(misfit());
                }
                for (place, &row) in down.iter().enumerate() {
                    let column = across.as_ref().map_or(0.0, |across| across[place]);
                    matrix.add([index(row)?, index(column)?], data.at(&[place]))?;
                }
            }
            ("dia", &[count, length]) => {
                let offsets = self.integers("offsets")?;
                if offsets.len() as u64 != count {
                    return Err(misfit());
                }
                // Each diagonal is stored by its columns, with padding where it leaves the matrix.
                for (diagonal, offset) in offsets.into_iter().enumerate() {
                    for column in 0..columns.min(length as usize) {
                        let (row, value) = (column as f64 - offset, data.at(&[diagonal, column]));
                        if (0.0..rows as f64).contains(&row) && value != 0.0.into() {
                            matrix.add([index(row)?, column], value)?;
                        }
                    }
                }
            }
            ("csr" | "csc" | "bsr" | "coo" | "dia", _) => return Err(misfit()),
            _ => {
                return Err(ReadError::of(format!(
                    "the sparse layout {layout:?} is none of csr, csc, bsr, coo and dia"
                )));
            }
        }
        matrix.finish()
    }
}
