//! Whatever a reader accepts must be written and read back the same. It may not panic on the rest.
#![no_main]
#![allow(dead_code, unused_imports)]

#[path = "../../cli/src/array.rs"]
mod array;
#[path = "../../cli/src/formats/mod.rs"]
mod formats;

// The readers need only these names of the runtime, which would take minutes to instrument.
extern crate self as matfun;
pub use num_complex::Complex;
pub trait Scalar: Copy + Default + PartialEq {}
impl<T: Copy + Default + PartialEq> Scalar for T {}
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Order {
    RowMajor,
    ColumnMajor,
}

use formats::{Format, Role};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let format = Format::of_first_bytes(bytes).unwrap_or(Format::Text(b','));
    // A short coordinate file may rightly stand for gigabytes of zeros.
    let is_long_number = |run: &[u8]| run.len() > 3;
    if matches!(format, Format::MatrixMarket)
        && bytes
            .split(u8::is_ascii_whitespace)
            .skip(5)
            .take(8)
            .any(is_long_number)
    {
        return;
    }
    let role = [Role::Square, Role::Vectors { rows: 2 }][bytes.len() % 2];
    let Ok((array, _)) = format.read(bytes, role) else {
        return;
    };
    let array = array.converted::<Complex<f64>>().unwrap();
    assert_eq!(array.entries.len(), array.shape.entries());
    if let Format::Text(_) = format {
        let mut written = Vec::new();
        format
            .write(&array, &Default::default(), &mut written)
            .unwrap();
        let again = format
            .read(&written[..], role)
            .unwrap()
            .0
            .converted::<Complex<f64>>()
            .unwrap();
        assert!((again.shape, again.entries) == (array.shape, array.entries));
    }
});
