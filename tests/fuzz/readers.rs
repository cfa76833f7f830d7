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

use formats::{Format, Request, Role};

/// A short sparse file may rightly stand for gigabytes of zeros.
const MOST_ENTRIES: usize = 1 << 16;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let request = Request {
        role: [Role::Square, Role::Vectors { rows: 2 }, Role::AnyShape][bytes.len() % 3],
        variable: (bytes.len() % 5 == 0).then_some("s.A"),
        stays_sparse: true,
    };
    let read = |bytes: &[u8]| {
        let contents = formats::read(bytes, None, request).ok()?;
        (contents.operand.shape().entries() <= MOST_ENTRIES).then_some(())?;
        let array = contents.operand.into_dense().unwrap();
        Some((
            array.converted::<Complex<f64>>().unwrap(),
            contents.delimiter,
        ))
    };
    let Some((array, delimiter)) = read(bytes) else {
        return;
    };
    assert_eq!(array.entries.len(), array.shape.entries());
    if let Some(delimiter) = delimiter {
        let mut written = Vec::new();
        (Format::Text(delimiter).write(&array, &Default::default(), &mut written)).unwrap();
        let again = read(&written).unwrap().0;
        assert!((again.shape, again.entries) == (array.shape, array.entries));
    }
});
