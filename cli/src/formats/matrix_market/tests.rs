use super::*;
use crate::formats::Role;

fn read(stream: impl Read) -> Result<AnyArray, ReadError> {
    Ok(super::read(stream, Role::AnyShape.into())?.into_dense()?)
}

fn file(kind: &str, body: &str) -> Vec<u8> {
    format!(
        "%%MatrixMarket matrix {kind}\n{}\n",
        body.replace('|', "\n")
    )
    .into_bytes()
}

fn real(bytes: &[u8]) -> Vec<f64> {
    match read(bytes) {
        Ok(AnyArray::Double(array)) => array.entries,
        other => panic!("{other:?}"),
    }
}

#[test]
fn real_kinds_give_their_columns() {
    for (kind, body, columns) in [
        ("array real general", "2 2|1|2|3|4", [1.0, 2.0, 3.0, 4.0]),
        (
            "ARRAY Integer Symmetric",
            "% note||2 2|1|2|3",
            [1.0, 2.0, 2.0, 3.0],
        ),
        (
            "array real skew-symmetric",
            "2 2|5D-1",
            [0.0, 0.5, -0.5, 0.0],
        ),
        (
            "coordinate real general",
            "2 2 3|1 2 1|2 2 7 % note|1 2 2",
            [0.0, 0.0, 3.0, 7.0],
        ),
        (
            "coordinate pattern symmetric",
            "2 2 2|2 1|1 1",
            [1.0, 1.0, 1.0, 0.0],
        ),
        (
            "coordinate real symmetric",
            "2 2 2|1 2 4|1 2 1",
            [0.0, 5.0, 5.0, 0.0],
        ),
        (
            "coordinate integer skew-symmetric",
            "2 2 1|2 1 3",
            [0.0, 3.0, -3.0, 0.0],
        ),
        ("coordinate real general", "2 2 0", [0.0; 4]),
    ] {
        assert_eq!(real(&file(kind, body)), columns, "{kind}");
    }
    assert_eq!(real(&file("array real general", "0 0")), []);
}

#[test]
fn a_vector_is_one_column() {
    for text in [
        "%%MatrixMarket vector array real general\n3\n0\n2.5\n-1\n",
        "%%MatrixMarket vector coordinate real general\n3 2\n3 -1\n2 2.5\n",
        "%%MatrixMarket vector coordinate real\n3 2\n3 -1\n2 2.5\n",
    ] {
        assert_eq!(real(text.as_bytes()), [0.0, 2.5, -1.0], "{text}");
        assert_eq!(read(text.as_bytes()).unwrap().shape().axes(), [3, 1]);
    }
}

#[test]
fn a_wrong_shape_is_refused_at_the_size_line() {
    let bytes = file("coordinate real general", "30000 32000 1|1 1 1");
    for (role, message) in [
        (
            Role::Square,
            "line 2: the matrix is 30000×32000, not square",
        ),
        (Role::Vectors { rows: 2 }, "line 2: A has 2 rows, but V is"),
    ] {
        let error = super::read(&bytes[..], role.into()).err().unwrap();
        assert!(error.to_string().starts_with(message), "{error}");
    }
}

#[test]
fn only_hermitian_files_conjugate() {
    for (kind, body, upper) in [
        (
            "array complex hermitian",
            "2 2|0 0|1 2|0 0",
            Complex::new(1.0, -2.0),
        ),
        (
            "coordinate complex hermitian",
            "2 2 1|2 1 1 2",
            Complex::new(1.0, -2.0),
        ),
        (
            "coordinate complex symmetric",
            "2 2 1|2 1 1 2",
            Complex::new(1.0, 2.0),
        ),
        (
            "array complex skew-symmetric",
            "2 2|1 2",
            Complex::new(-1.0, -2.0),
        ),
    ] {
        let Ok(AnyArray::ComplexDouble(matrix)) = read(&file(kind, body)[..]) else {
            panic!("{kind}");
        };
        assert_eq!(
            (matrix.entry(1, 0), matrix.entry(0, 1)),
            (Complex::new(1.0, 2.0), upper)
        );
    }
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    let text = "%%MatrixMarket matrix array real general\n% é\n1 2\n1.5\n\u{2212}2";
    let marked = format!("\u{feff}{text}");
    for bytes in [
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into_bytes(),
        b"%%MatrixMarket matrix array real general\n% \xe9\n1\t2\n1.5\n-2\n\x1a".to_vec(),
    ] {
        assert_eq!(real(&bytes), [1.5, -2.0]);
    }
}

#[test]
fn faults_are_named_with_their_line() {
    for (kind, body, message) in [
        ("array real", "1 1|1", "line 1: expected a banner"),
        (
            "array octonion general",
            "1 1|1",
            "line 1: \"octonion\" is not one of real",
        ),
        ("array pattern general", "1 1", "line 1: a pattern needs"),
        ("array real general", "", "ends before its size line"),
        (
            "array real general",
            "1000000000 1000000000",
            "over the limit of 32768 rows",
        ),
        (
            "coordinate real general",
            "2 2 99999999999",
            "entries are over the limit",
        ),
        (
            "array real general",
            "32768 32768|1",
            "ends after 1 of the 1073741824 entries",
        ),
        (
            "array real general",
            "1 1|1|2",
            "line 4: more than the 1 entries",
        ),
        (
            "array real general",
            "2 2|1 2|3 4",
            "line 3: expected 1 number",
        ),
        (
            "array real general",
            "1 1\r|\r|NaN",
            "line 4: \"NaN\" is not a finite",
        ),
        ("array real general", "1 1|1,5", "write a decimal point"),
        (
            "array real symmetric",
            "2 3",
            "line 2: a 2×3 matrix is not square",
        ),
        (
            "coordinate real general",
            "2 2 1|0 1 5",
            "row 0 is outside 1 to 2",
        ),
        (
            "coordinate real general",
            "2 2 1|1 3 5",
            "column 3 is outside 1 to 2",
        ),
        (
            "coordinate real general",
            "1 1 2|1 1 1e308|1 1 1e308",
            "line 4: the sum",
        ),
        (
            "coordinate real symmetric",
            "2 2 2|1 2 5|2 1 5",
            "line 4: line 3 already implies",
        ),
        (
            "coordinate real skew-symmetric",
            "2 2 1|1 1 5",
            "must be zero",
        ),
        (
            "coordinate complex hermitian",
            "2 2 1|1 1 5 1",
            "must be real",
        ),
    ] {
        let error = read(&file(kind, body)[..]).unwrap_err().to_string();
        assert!(error.contains(message), "{kind} {body}: {error}");
    }
}

#[test]
fn an_endless_line_is_refused() {
    let error = read(io::repeat(b'7')).unwrap_err().to_string();
    assert!(error.contains("line 1: longer than the limit"), "{error}");
}
