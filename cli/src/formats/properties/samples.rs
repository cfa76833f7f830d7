//! Files as gzip, NumPy, SciPy and MATLAB write them, for the tests.

use std::io::{Cursor, Write};

use flate2::Compression;
use flate2::write::{GzEncoder, ZlibEncoder};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn npy_of(descr: &str, axes: &[usize], data: &[u8]) -> Vec<u8> {
    let shape: String = axes.iter().map(|length| format!("{length},")).collect();
    let text = format!("{{'descr': '{descr}', 'fortran_order': False, 'shape': ({shape})}}\n");
    let length = (text.len() as u16).to_le_bytes();
    [b"\x93NUMPY\x01\0", &length[..], text.as_bytes(), data].concat()
}

pub fn npy(axes: &[usize], entries: &[f64]) -> Vec<u8> {
    let data = Vec::from_iter(entries.iter().flat_map(|entry| entry.to_le_bytes()));
    npy_of("<f8", axes, &data)
}

pub fn npy_integers(entries: &[i32]) -> Vec<u8> {
    let data = Vec::from_iter(entries.iter().flat_map(|entry| entry.to_le_bytes()));
    npy_of("<i4", &[entries.len()], &data)
}

pub fn npy_word(word: &str) -> Vec<u8> {
    npy_of(&format!("|S{}", word.len()), &[], word.as_bytes())
}

pub fn npz(arrays: &[(&str, Vec<u8>)], is_compressed: bool) -> Vec<u8> {
    let options = SimpleFileOptions::default().compression_method(match is_compressed {
        true => CompressionMethod::Deflated,
        false => CompressionMethod::Stored,
    });
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in arrays {
        zip.start_file(format!("{name}.npy"), options).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// Writes MAT-files. A variable is the data of its matrix element.
#[derive(Clone, Copy)]
pub struct Mat {
    pub is_big_endian: bool,
    pub is_compressed: bool,
}

impl Mat {
    fn ordered<const N: usize>(self, mut little: [u8; N]) -> [u8; N] {
        if self.is_big_endian {
            little.reverse();
        }
        little
    }

    pub fn words(self, words: &[i32]) -> Vec<u8> {
        (words
            .iter()
            .flat_map(|word| self.ordered(word.to_le_bytes())))
        .collect()
    }

    fn element(self, kind: i32, data: &[u8]) -> Vec<u8> {
        let mut bytes = match data.len() as i32 {
            length @ 1..=4 => self.words(&[length << 16 | kind]),
            length => self.words(&[kind, length]),
        };
        bytes.extend(data);
        bytes.resize(bytes.len().next_multiple_of(8), 0);
        bytes
    }

    fn doubles(self, values: &[f64]) -> Vec<u8> {
        let data = values.iter().flat_map(|x| self.ordered(x.to_le_bytes()));
        self.element(9, &Vec::from_iter(data))
    }

    pub fn start(self, name: &str, flags: i32, axes: &[i32]) -> Vec<u8> {
        let flags = self.element(6, &self.words(&[flags, 0]));
        let axes = self.element(5, &self.words(axes));
        [flags, axes, self.element(1, name.as_bytes())].concat()
    }

    /// With a second part it is complex.
    pub fn dense(self, name: &str, axes: &[i32], parts: &[&[f64]]) -> Vec<u8> {
        let mut bytes = self.start(name, 6 | (parts.len() as i32 - 1) << 11, axes);
        bytes.extend(parts.iter().flat_map(|part| self.doubles(part)));
        bytes
    }

    pub fn sparse(self, name: &str, axes: &[i32], lists: [&[i32]; 2], values: &[f64]) -> Vec<u8> {
        let [rows, starts] = lists.map(|list| self.element(5, &self.words(list)));
        [
            self.start(name, 5, axes),
            rows,
            starts,
            self.doubles(values),
        ]
        .concat()
    }

    pub fn structure(self, name: &str, fields: &[(&str, Vec<u8>)]) -> Vec<u8> {
        let mut bytes = self.start(name, 2, &[1, 1]);
        let names: String = fields
            .iter()
            .map(|(name, _)| format!("{name:\0<8}"))
            .collect();
        bytes.extend(self.element(5, &self.words(&[8])));
        bytes.extend(self.element(1, names.as_bytes()));
        bytes.extend(fields.iter().flat_map(|(_, data)| self.element(14, data)));
        bytes
    }

    pub fn packed(self, element: &[u8]) -> Vec<u8> {
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
        encoder.write_all(element).unwrap();
        let data = encoder.finish().unwrap();
        [self.words(&[15, data.len() as i32]), data].concat()
    }

    pub fn file(self, variables: &[Vec<u8>]) -> Vec<u8> {
        let mut bytes = format!("{:124}", "MATLAB 5.0 MAT-file").into_bytes();
        bytes.extend(self.ordered([0, 1]).into_iter().chain(self.ordered(*b"IM")));
        for variable in variables {
            let element = self.element(14, variable);
            bytes.extend(match self.is_compressed {
                true => self.packed(&element),
                false => element,
            });
        }
        bytes
    }
}
