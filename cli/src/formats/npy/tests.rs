use super::*;

fn file(descr: &str, fortran: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let text = format!("{{'descr': {descr}, 'fortran_order': {fortran}, 'shape': {shape}, }}\n");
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
fn headers_of_python_2_and_of_other_programs_are_read() {
    for descr in ["'=f8'", "\"f8\"", "'|f8'", "'d'", "'=d'", "'float64'"] {
        let bytes = file(descr, "False", "(1L, 1L)", &1.5f64.to_ne_bytes());
        assert_eq!(doubles(&bytes).entries, [1.5], "{descr}");
    }
}

#[test]
fn half_precision_becomes_single() {
    let bytes = file("'>f2'", "False", "(2,)", &[0xc1, 0x00, 0x00, 0x01]);
    let Ok(AnyArray::Single(column)) = read(&bytes[..]) else {
        panic!("not read as single");
    };
    assert_eq!(column.entries, [-2.5, 2f32.powi(-24)]);
}

#[test]
fn leading_axes_are_kept_in_either_order() {
    let data = Vec::from_iter(0..12);
    let batch = doubles(&file("'|u1'", "True", "(2, 3, 1, 2)", &data));
    let expected = [0, 6, 2, 8, 4, 10, 1, 7, 3, 9, 5, 11].map(f64::from);
    assert_eq!(batch.entries, expected);
    let mut written = Vec::new();
    write(&batch, &mut written).unwrap();
    let again = doubles(&written);
    assert_eq!(again.shape.axes(), [2, 3, 1, 2]);
    assert_eq!(again.entries, expected);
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
            file("'<f16'", "False", "(1, 1)", &[0; 16]),
            "dtype '<f16' is not supported",
        ),
        (file("'|O'", "False", "(1, 1)", &[]), "is not supported"),
        (
            file("[('x', '<f8')]", "False", "(1, 1)", &[0; 8]),
            "not a plain number",
        ),
        (
            file("'<f8'", "False", "(3,1,1,1,1,1,1,1,1,1,1)", &[0; 24]),
            "11 axes is over the limit",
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
