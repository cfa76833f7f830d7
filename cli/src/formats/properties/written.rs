//! The formats that are written as well as read.

use fastrand::Rng;
use matfun::{Complex, Order};

use super::dense;
use crate::array::{Array, Entry, Shape};
use crate::formats::{Format, Role};

const FORMATS: [Format; 5] = [
    Format::MatrixMarket,
    Format::Npy,
    Format::Text(b','),
    Format::Text(b'\t'),
    Format::Text(b' '),
];

/// A matrix whose entries are any finite values of the type, subnormals and −0 among them.
fn random_matrix<T: Entry>(rng: &mut Rng) -> Array<T> {
    let shape = Shape::new(None, rng.u64(0..5), rng.u64(0..5)).unwrap();
    let order = if rng.bool() {
        Order::RowMajor
    } else {
        Order::ColumnMajor
    };
    let mut part = || match rng.u8(0..8) {
        0 => -0.0,
        1 => f64::from_bits(rng.u64(0..1 << 52)),
        2..5 => f32::from_bits(rng.u32(..)).into(),
        _ => f64::from_bits(rng.u64(..)),
    };
    let entries = std::iter::repeat_with(|| T::narrow(Complex::new(part(), part())))
        .filter(|entry| entry.widen().is_finite())
        .take(shape.entries())
        .collect();
    Array {
        shape,
        order,
        entries,
    }
}

type Bits = (Shape, Vec<[u64; 2]>);

fn bits<T: Entry>(array: &Array<T>) -> Bits {
    let columns = array.shape.columns;
    assert_eq!(array.entries.len(), array.shape.entries());
    let entries = (0..array.shape.entries()).map(|k| array.entry(k / columns, k % columns).widen());
    (
        array.shape,
        entries
            .map(|entry| [entry.re.to_bits(), entry.im.to_bits()])
            .collect(),
    )
}

fn written<T: Entry>(format: Format, array: &Array<T>) -> Vec<u8> {
    let mut bytes = Vec::new();
    format
        .write(array, &Default::default(), &mut bytes)
        .unwrap();
    bytes
}

#[test]
fn output_reads_back_to_the_same_bits() {
    fn round_trip<T: Entry>(format: Format, rng: &mut Rng) {
        let matrix = random_matrix::<T>(rng);
        if matrix.entries.is_empty() && matches!(format, Format::Text(_)) {
            return;
        }
        let role = Role::Vectors {
            rows: matrix.shape.rows,
        };
        let read = dense(&written(format, &matrix), Some(format), role).unwrap();
        assert_eq!(
            bits(&read.converted::<Complex<f64>>().unwrap()),
            bits(&matrix),
            "{format:?}"
        );
    }
    let mut rng = Rng::with_seed(1);
    for format in FORMATS.repeat(200) {
        round_trip::<f32>(format, &mut rng);
        round_trip::<f64>(format, &mut rng);
        round_trip::<Complex<f32>>(format, &mut rng);
        round_trip::<Complex<f64>>(format, &mut rng);
    }
}

#[test]
fn every_cut_of_a_npy_file_is_refused() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..10 {
        let bytes = written(Format::Npy, &random_matrix::<f64>(&mut rng));
        for length in 0..bytes.len() {
            assert!(
                dense(&bytes[..length], Some(Format::Npy), Role::Square).is_err(),
                "{length}"
            );
        }
    }
}

#[test]
fn a_damaged_file_gives_a_whole_array_or_a_message() {
    const SPARSE: [&str; 3] = [
        "%%MatrixMarket matrix coordinate complex hermitian\n3 3 2\n2 1 1.5 -2D0\n3 3 1 0\n",
        "%%MatrixMarket matrix coordinate pattern general\n% note\n3 3 3\n1 2\n3 1\n1 2\n",
        "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n-2.5-100\n3\n",
    ];
    const TABLES: [&str; 4] = [
        "Rates;;\n;\"a\";b\na;1,5;1.234\nb;\u{2212}2%;3+4i\n",
        "A = [1 + 2i, 3; 4 (5,6)];\n",
        "array([[1. +2.j, 3],\n [4, 5]])\n",
        "id\t1\t2\n1\t0.5\t2 # note\n2\t3\t4\n",
    ];
    const SYMBOLS: &[u8] = b"];\"\t#j0123456789 \n\r-+.,%()['<>fcid\xe2\xff\0";
    let mut rng = Rng::with_seed(3);
    let (mut accepted, mut refused) = (0, 0);
    for format in FORMATS.repeat(10_000) {
        let mut bytes = match format {
            Format::MatrixMarket if rng.bool() => SPARSE[rng.usize(..SPARSE.len())].into(),
            Format::Text(_) => TABLES[rng.usize(..TABLES.len())].into(),
            _ => written(format, &random_matrix::<Complex<f32>>(&mut rng)),
        };
        for _ in 0..rng.usize(1..4) {
            let (place, symbol) = (
                rng.usize(..bytes.len()),
                SYMBOLS[rng.usize(..SYMBOLS.len())],
            );
            match rng.u8(0..3) {
                0 => bytes.insert(place, symbol),
                1 => bytes[place] = symbol,
                _ => drop(bytes.remove(place)),
            }
        }
        let role = [Role::Square, Role::Vectors { rows: 2 }][rng.usize(..2)];
        match dense(&bytes, Some(format), role) {
            Ok(array) => {
                let array = array.converted::<Complex<f64>>().unwrap();
                assert_eq!(array.entries.len(), array.shape.entries());
                accepted += 1;
            }
            Err(_) => refused += 1,
        }
    }
    assert!(
        accepted > 500 && refused > 500,
        "{accepted} accepted, {refused} refused"
    );
}
