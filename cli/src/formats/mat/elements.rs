//! The data elements of which a MAT-file is made: a type, a length, and that many bytes.

use std::borrow::Cow;
use std::io::Read;

use flate2::bufread::ZlibDecoder;

use crate::array::SizeError;
use crate::formats::{ReadError, packing};

pub const MATRIX: u32 = 14;
const COMPRESSED: u32 = 15;
const TAG: usize = 8;

/// Elements that follow each other.
#[derive(Clone, Copy)]
pub struct Elements<'a> {
    pub bytes: &'a [u8],
    pub is_big_endian: bool,
}

#[derive(Clone, Copy)]
pub struct Element<'a> {
    pub kind: u32,
    pub data: Elements<'a>,
}

impl<'a> Elements<'a> {
    pub fn with<'b>(self, bytes: &'b [u8]) -> Elements<'b> {
        Elements {
            bytes,
            is_big_endian: self.is_big_endian,
        }
    }

    fn take(&mut self, count: usize) -> Result<&'a [u8], ReadError> {
        (self.bytes.split_off(..count)).ok_or(ReadError::damaged("a variable ends too soon"))
    }

    pub fn word(&mut self) -> Result<u32, ReadError> {
        let mut word = [0; 4];
        word.copy_from_slice(self.take(4)?);
        Ok(match self.is_big_endian {
            true => u32::from_be_bytes(word),
            false => u32::from_le_bytes(word),
        })
    }

    pub fn element(&mut self) -> Result<Element<'a>, ReadError> {
        // An element of up to four bytes has its type and its length in one word.
        let (kind, length, room) = match self.word()? {
            word if word >> 16 != 0 => (word & 0xffff, (word >> 16) as usize, 4),
            COMPRESSED => (COMPRESSED, self.word()? as usize, 1),
            kind => (kind, self.word()? as usize, TAG),
        };
        let data = self.with(self.take(length)?);
        let padding = (room - length % room) % room;
        self.take(padding.min(self.bytes.len()))?;
        Ok(Element { kind, data })
    }
}

impl<'a> Element<'a> {
    /// The start of a matrix element, compressed or not: at most `most` bytes.
    pub fn start(self, most: usize) -> Result<Cow<'a, [u8]>, ReadError> {
        if self.kind != COMPRESSED {
            return self.matrix_data().map(Cow::from);
        }
        let (stream, mut bytes) = (self.open()?.0, Vec::new());
        (stream.take(most as u64).read_to_end(&mut bytes)).map_err(ReadError::damaged)?;
        Ok(bytes.into())
    }

    /// All of a matrix element. `unpacked` counts the bytes that the file has been unpacked to.
    pub fn whole(self, unpacked: &mut u64) -> Result<Cow<'a, [u8]>, ReadError> {
        if self.kind != COMPRESSED {
            return self.matrix_data().map(Cow::from);
        }
        let ((stream, length), mut bytes) = (self.open()?, Vec::new());
        *unpacked += length;
        packing::check_size(*unpacked, "save it with -v6, or with -nocompression")?;
        // The sum is checked by a read past the end and its padding.
        (stream.take(length + TAG as u64).read_to_end(&mut bytes)).map_err(ReadError::damaged)?;
        if bytes.len() as u64 == length + TAG as u64 {
            return Err(ReadError::damaged("a variable is longer than it states"));
        }
        Ok(bytes.into())
    }

    fn matrix_data(self) -> Result<&'a [u8], ReadError> {
        match self.kind {
            MATRIX => Ok(self.data.bytes),
            _ => Err(ReadError::damaged("an element is no variable")),
        }
    }

    /// The unpacked data of the matrix element within, and the length that it states.
    fn open(self) -> Result<(impl Read, u64), ReadError> {
        let (mut stream, mut tag) = (ZlibDecoder::new(self.data.bytes), [0; TAG]);
        stream.read_exact(&mut tag).map_err(ReadError::damaged)?;
        let mut tag = self.data.with(&tag);
        let kind = tag.word()?;
        Self { kind, ..self }.matrix_data()?;
        Ok((stream, tag.word()?.into()))
    }

    /// The text before the first zero.
    pub fn name(bytes: &[u8]) -> String {
        let text = bytes.split(|&byte| byte == 0).next().unwrap_or_default();
        String::from_utf8_lossy(text).into_owned()
    }

    /// MATLAB stores whole numbers in the smallest type that holds them, whatever their class.
    pub fn numbers(self) -> Result<Vec<f64>, ReadError> {
        macro_rules! of_type {
            ($stored:ty) => {
                self.decoded(|bytes| <$stored>::from_le_bytes(bytes) as f64)
            };
        }
        match self.kind {
            1 => of_type!(i8),
            2 => of_type!(u8),
            3 => of_type!(i16),
            4 => of_type!(u16),
            5 => of_type!(i32),
            6 => of_type!(u32),
            7 => of_type!(f32),
            9 => self.decoded(f64::from_le_bytes),
            12 => of_type!(i64),
            13 => of_type!(u64),
            kind => Err(ReadError::damaged(format!("{kind} is no type of number"))),
        }
    }

    fn decoded<const N: usize>(self, decode: fn([u8; N]) -> f64) -> Result<Vec<f64>, ReadError> {
        let (stored, mut numbers) = (self.data.bytes.as_chunks::<N>().0, Vec::new());
        (numbers.try_reserve_exact(stored.len())).map_err(|_| SizeError::Memory(stored.len()))?;
        numbers.extend(stored.iter().copied().map(|mut bytes| {
            if self.data.is_big_endian {
                bytes.reverse();
            }
            decode(bytes)
        }));
        Ok(numbers)
    }
}
