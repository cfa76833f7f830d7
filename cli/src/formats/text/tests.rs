use matfun::Complex;

use super::{Labels, read, write};
use crate::array::Array;
use crate::formats::Role;

fn parse(bytes: &[u8]) -> Result<(Array<Complex<f64>>, Labels), String> {
    parse_as(bytes, Role::Square)
}

fn parse_as(bytes: &[u8], role: Role) -> Result<(Array<Complex<f64>>, Labels), String> {
    let contents = read(bytes, role, b',').map_err(|error| error.to_string())?;
    let array = contents.operand.into_dense().unwrap();
    Ok((array.converted().unwrap(), contents.labels))
}

fn assert_reads(text: &str, columns: usize, expected: &[Complex<f64>]) {
    let (array, _) = parse(text.as_bytes()).unwrap_or_else(|error| panic!("{text:?}: {error}"));
    assert_eq!(
        (array.shape.columns, &array.entries[..]),
        (columns, expected),
        "{text:?}"
    );
}

#[test]
fn every_program_gives_the_same_matrix() {
    let expected = [1.5, -2.0, 0.25, 1234.0].map(Complex::from);
    for text in [
        "1.5,-2\n0.25,1234",
        "V1,V2\n1,1.5,-2\n2,0.25,1234\n",
        "1.5, -2,\r\n\r\n,,\r\n.25, 1234,\r\n",
        "\u{feff}1,5;\u{2212}2\n0,25;1.234\n",
        "sep=;\n1,5;-2\n25%;1 234\n",
        "\"1,5\",\"-2\"\n\"0,25\",\"1234\"\n",
        "1.5,-2\n0.25,\"1,234\"\n",
        "1,5\t-2\n0,25\t1234\n",
        "a\tb\nm\tm\n1.5\t-2\n0.25\t1 234\n",
        "     0    1\n0  1.5  -2\n1  0.25  1234\n",
        ",AAA,NA\nAAA,1.5,-2\nNA,0.25,1234\n",
        "1,5 -2\n0,25 1234\n",
        "   1.5000000e+00  -2.0000000e+00\n   2.5D-01   1.234e3 # the last\n",
        "# Created by Octave\n# name: A\n# type: matrix\n# rows: 2\n# columns: 2\n 1.5 -2\n 0.25 1234\n\n",
        "A =\n\n  1.5  -2\n  0.25  1234\n",
        "A = [1.5, -2; 0.25, 1234];",
        "A = [\n1.5 -2 % first\n0.25 1234\n];",
        "array([[ 1.5, -2. ],\n       [ 0.25,\n 1234. ]], dtype=float32)",
        "[[1.5 -2]\n [0.25 1234]]",
        "Rates [per day]\nA = ...\n[1.5 -2; 0.25 1234]",
        "a = torch.tensor([[1.5, -2], [0.25, 1234]])",
        "     [,1] [,2]\n[1,] 1.50   -2\n[2,] 0.25 1234\n",
        "\"\",\"V1\",\"V2\"\n\"1\",1.5,-2\n\"2\",0.25,1234\n",
        "\"V1\" \"V2\"\n\"1\" 1.5 -2\n\"2\" 0.25 1234\n",
        ",0,1\n0,1.5,-2\n1,0.25,1234\n",
        "0,1\n1.5,-2\n0.25,1234\n",
        "\ta\tb\na\t1.5\t-2\nb\t0.25\t1234\n",
        "from/to,7,9\n7,1.5,-2\n9,0.25,1234\n",
        "id,a,b\n1,1.5,-2\n2,0.25,1234\n",
        "Rates in 2024\n1.5 -2\n0.25 1234\nSource: our own\n",
        "Rates\n1.5,-2\n0.25,1234\n",
        "Rates,,,\n,,,\n,,\"a,\nfirst\",b\n,a,1.5,-2\n,b,0.25,1234\n,,,\nSource: us,,,\n",
    ] {
        assert_reads(text, 2, &expected);
    }
}

#[test]
fn complex_entries_have_many_spellings() {
    let expected =
        [(1.5, 2.0), (0.0, -1e-3), (-3.0, 0.0), (4.0, -5.0)].map(|(re, im)| Complex::new(re, im));
    for text in [
        "1.5+2i,-1e-3i\n-3,4-5i",
        "1.5+2.0im -0.001im\n-3 4.0-5.0im",
        "1,5+2i;-0,001i\n-3;4-5i",
        " (1.5e+00+2e+00j)  (0+-1e-03j)\n (-3+0j) (4-5j)",
        " (1.5,2) (0,-0.001)\n (-3,0) (4,-5)",
        "1.5000 + 2.0000i   0.0000 - 0.0010i\n-3.0000 + 0.0000i   4.0000 - 5.0000i",
        "[[ 1.5+2.j     0. -0.001j]\n [-3. +0.j     4. -5.j   ]]",
        "[[(1.5+2j), -0.001j], [-3, 4 -5j]]",
        "   0   1\n0  1.5+ 2.0j  0.0-0.001j\n1 -3.0+0.0j  4.0- 5.0j\n",
    ] {
        assert_reads(text, 2, &expected);
    }
    let (zero, i) = (Complex::ZERO, Complex::I);
    assert_reads("[[0, -1j], [1j, 0]]", 2, &[zero, -i, i, zero]);
}

#[test]
fn doubt_is_refused_with_its_line_and_cause() {
    for (text, message) in [
        (
            "1;2\n3;1,234\n",
            "line 2: \"1,234\" may have decimals or thousands",
        ),
        (
            "1.234;2\n3;4\n",
            "line 1: \"1.234\" may have decimals or thousands",
        ),
        (
            "1,5;2\n3;4.5\n",
            "line 2: \"4.5\" has the decimal mark '.', but line 1",
        ),
        (
            "1;2\n3;\u{2212}1,234\n",
            "line 2: \"\u{2212}1,234\" may have decimals",
        ),
        ("NA\n", "line 1: \"NA\" is not a number"),
        (
            "1,2\n3,4\n5,6\n",
            "line 1: the matrix that starts here is 3×2",
        ),
        (
            "0,1.5,2\n1,3,4\n",
            "line 1: the matrix that starts here is 2×3",
        ),
        ("\"V1\"\n2,5\n", "line 2: the comma may be decimal"),
        (
            "A =\n Columns 1 and 2:\n1 2\n",
            "line 2: this display is in blocks",
        ),
        (
            "# type: int32 matrix\n# ndims: 2\n1 1\n5\n",
            "line 2: this is not a plain matrix",
        ),
        ("1,2,3\n4,,6\n7,8,9\n", "line 2: a cell is empty"),
        (",2,3\n4,5,6\n7,8,9\n", "line 1: the first cell is empty"),
        ("\ta\tb\na\t\t2\nb\t3\t4\n", "line 2: a cell is empty"),
        ("1,2,3\n4,5\n7,8,9\n", "line 2: the row has 2 filled cells"),
        (
            "3 3\n1 2 3\n4 5 6\n7 8 9\n",
            "line 1: the row has 2 filled cells",
        ),
        ("1,x,3\n4,5,6\n7,8,9\n", "line 1: \"x\" is not a number"),
        ("x,2,3\n4,5,6\n7,8,9\n", "line 1: \"x\" is not a number"),
        ("1,2,3\n4,5,6\nx,8,9\n", "line 3: \"x\" is not a number"),
        ("1,2\n#N/A,4\n", "line 2: \"#N/A\" is not a number"),
        ("1,NaN\n3,4\n", "line 1: \"NaN\" is not a finite"),
        ("1,2\n(3),4\n", "line 2: \"(3)\" is not a number"),
        (
            "1 2\nColumns 3 through 4\n3 4\n",
            "line 2: \"Columns 3 through 4\" stands between",
        ),
        ("1.0e+03 *\n1 2\n3 4\n", "line 1: this display is rounded"),
        (
            "# type: sparse matrix\n1 1 2\n2 2 3\n3 3 4\n",
            "line 1: this is not a full matrix",
        ),
        (",a,Total\na,1,1\nTotal,1,1\n", "line 3: totals"),
        (
            "A = [1 2; 3 4]';",
            "line 1: the matrix is part of an expression",
        ),
        (
            "np.array([[1, 2],\n[3, 4]], dtype=float).T",
            "line 2: the matrix is part",
        ),
        ("A = 1e-3 * [\n1 2\n3 4\n];", "line 1: the matrix is part"),
        ("10^3 ×\n1 2\n3 4\n", "line 1: this display is rounded"),
        ("(1,1) 5\n(2,2) 7\n", "line 1: this is not a full matrix"),
        (
            ",A,B\nB,1,2\nA,3,4\n",
            "line 1: the columns are not in the order",
        ),
        ("[[1/2, 1/2], [0, 1]]", "line 1: \"1/2\" is not a number"),
        ("[[np.pi, 0], [0, 1]]", "line 1: \"np.pi\" is not a number"),
        ("[pi 0 0; 0 1 0; 0 0 1]", "line 1: \"pi\" is not a number"),
        ("[1 2; 3 4; a b c]", "line 1: the row has 3"),
        (
            "[0 1; 1 2; 3 4]",
            "line 1: the matrix that starts here is 3×2",
        ),
        ("1 2\n[3 4]", "line 1: these numbers stand outside"),
        (",1\n2,3\n", "line 1: the first cell is empty"),
        ("1O 2\n3 4\n", "line 1: \"1O\" is not a number"),
        ("pi,0,0\n0,1,0\n0,0,1\n", "line 1: \"pi\" is not a number"),
        (
            "1/3,1/3,1/3\n1/2,0.5,0\n1/4,0,0.75\n",
            "line 1: \"1/3\" is not a number",
        ),
        ("inv([1 2; 3 4])", "line 1: the matrix is part"),
        (
            "np.linalg.inv(np.array([[1, 2], [3, 4]]))",
            "line 1: the matrix is part",
        ),
        ("A = 0.5 * ...\n[1 2; 3 4]", "line 1: the matrix is part"),
        ("[[1,3] [2,4]]", "line 1: in Julia these lists are columns"),
        (
            "a 1 2 3\nb 4 5 6\n",
            "line 1: the matrix that starts here is 2×3",
        ),
        ("[1 2; 3 4", "line 1: a bracket is not closed"),
        (
            "\"a,b\n1,2\n3,4\n",
            "line 1: a quotation mark is not closed",
        ),
        ("PK\u{3}\u{4}", "line 1: this is not text"),
        ("# nothing\n", "the file holds no numbers"),
    ] {
        let error = parse(text.as_bytes()).map(|read| read.0).expect_err(text);
        assert!(error.starts_with(message), "{text:?}: {error}");
    }
}

#[test]
fn vectors_keep_numbers_that_happen_to_count() {
    let read = |text: &str, rows| {
        let (array, _) = parse_as(text.as_bytes(), Role::Vectors { rows })?;
        Ok::<_, String>(Vec::from_iter(array.entries.iter().map(|entry| entry.re)))
    };
    for (text, rows) in [
        ("0,1\n1,3\n2,5\n", 3),
        ("u,v\n0,1\n1,3\n2,5\n", 3),
        ("0,1\n0,1\n1,3\n2,5\n", 3),
        ("\"V1\" \"V2\"\n\"1\" 0 1\n\"2\" 1 3\n\"3\" 2 5\n", 3),
        ("u,v,w\n0,1,1\n3,2,5\n", 2),
        ("0\n0\n1\n1\n3\n2\n5\n", 6),
    ] {
        assert_eq!(
            read(text, rows),
            Ok(vec![0.0, 1.0, 1.0, 3.0, 2.0, 5.0]),
            "{text:?}"
        );
    }
    assert_eq!(read("u,v,w\n1,5,6\n2,7,8\n", 2).unwrap().len(), 6);
    assert_eq!(read("\"a\" 2,5\n\"b\" 3,25\n", 2), Ok(vec![2.5, 3.25]));
    let error = read("x\n1,5\n7,25\n", 2).unwrap_err();
    assert!(
        error.starts_with("line 2: the comma may be decimal"),
        "{error}"
    );
}

#[test]
fn a_list_is_a_column_and_no_formula_is_a_label() {
    let read = |text: &str| {
        let (array, _) = parse_as(text.as_bytes(), Role::Vectors { rows: 3 })?;
        Ok::<_, String>((array.shape.rows, array.entries[2].re))
    };
    for text in [
        "[1, 2, 3]",
        "[1. 2. 3.]",
        "array([1., 2.,\n 3.])",
        "[1; 2; 3]",
    ] {
        assert_eq!(read(text), Ok((3, 3.0)), "{text:?}");
    }
    assert_eq!(read("[[1, 2, 3]]"), Ok((1, 3.0)));
    for (text, message) in [
        ("1/2 1\n1/3 2\n1/4 3\n", "line 1: \"1/2\" is not"),
        ("sqrt(2) 1\nsqrt(3) 2\n-i 3\n", "line 1: \"sqrt(2)\" is not"),
        ("[1] 1 2 3", "line 1: this display of a vector"),
        (
            "0 1\n1 2\n2 3\nName: x, dtype: int64",
            "line 4: this display of a vector",
        ),
    ] {
        assert!(read(text).unwrap_err().starts_with(message), "{text:?}");
    }
}

#[test]
fn labels_may_hold_spaces() {
    let two = |first: &str, second: &str| vec![first.to_owned(), second.to_owned()];
    for (header, [first, second], columns) in [
        ("State 1 State 2", ["State 1", "State 2"], None),
        ("   0 to 4  5 to 9", ["0 to 4", "5 to 9"], None),
        ("from New York Ohio", ["New York", "Ohio"], None),
        ("Area 51 Ohio", ["Area 51", "Ohio"], None),
        ("To 1 To 2", ["From 1", "From 2"], Some(two("To 1", "To 2"))),
        ("[,1] [,2]", ["S 1", "S 2"], Some(two("[,1]", "[,2]"))),
        ("", ["New York", "New Mexico"], Some(Vec::new())),
    ] {
        let text = format!("{header}\n{first} 1 0.5\n{second} 2 -3\n");
        assert_reads(&text, 2, &[1.0, 0.5, 2.0, -3.0].map(Complex::from));
        let (labels, rows) = (parse(text.as_bytes()).unwrap().1, two(first, second));
        assert_eq!(labels.columns, columns.unwrap_or(rows.clone()), "{text}");
        assert_eq!(labels.rows, rows, "{text}");
    }
    // Where the numbers fit as they stand, none is a part of a label.
    assert_reads("x 1 5\nx 2 7", 2, &[1.0, 5.0, 2.0, 7.0].map(Complex::from));
    let named = parse_as(b"u v\nx 1 5\nx 2 7", Role::Vectors { rows: 2 });
    assert_eq!(named.unwrap().0.shape.columns, 2);
    let long: String = (1..=100).map(|k| format!("State {k} 0.5\n")).collect();
    let (vector, labels) = parse_as(long.as_bytes(), Role::Vectors { rows: 100 }).unwrap();
    assert_eq!(vector.entries, [0.5.into(); 100]);
    assert_eq!(labels.rows[99], "State 100");
}

#[test]
fn a_comma_that_may_be_decimal_gets_a_note() {
    let note = |text: &str, role| read(text.as_bytes(), role, b',').unwrap().note;
    let vectors = Role::Vectors { rows: 2 };
    assert!(note("1,5\n2,25\n", vectors).is_some());
    assert_eq!(note("1,5\n2,25\n", Role::Square), None);
    for text in ["u,v\n1,5\n2,25", "1,5\n2,-25", "1,5\n2,2.5", "[1,5; 2,25]"] {
        assert_eq!(note(text, vectors), None, "{text}");
    }
}

#[test]
fn a_caption_gives_no_labels() {
    for caption in ["A =", "A =\n\nDiagonal Matrix", "2×2 Matrix{Int64}:"] {
        let (_, labels) = parse(format!("{caption}\n1 0\n0 2\n").as_bytes()).unwrap();
        assert_eq!(labels, Labels::default());
    }
}

#[test]
fn long_lines_are_read_or_refused() {
    // Work that grew as the square of the padding would never end.
    assert_reads(&format!("[5{}]", " ".repeat(1 << 22)), 1, &[5.0.into()]);
    let error = parse("1,".repeat(40_000).as_bytes())
        .map(|read| read.0)
        .unwrap_err();
    assert!(
        error.starts_with("line 1: the row is over the limit"),
        "{error}"
    );
}

#[test]
fn a_legacy_code_page_keeps_its_labels_and_signs() {
    let (array, labels) = parse(b";S\xfcd;Ost\nS\xfcd;\x961;2\nOst;3;4\n").unwrap();
    assert_eq!((array.entries[0].re, &labels.rows[0][..]), (-1.0, "Süd"));
    assert_eq!(labels.doubtful_code_page(), Some("windows-1252"));
}

#[test]
fn labels_stay_text_and_read_back() {
    let names = ["=1+1", "007", "SEPT2", "a, \"b\" c", "Süd", "'q", "#x"]
        .map(String::from)
        .to_vec();
    let labels = Labels {
        rows: names.clone(),
        columns: names,
        code_page: None,
    };
    let (array, _) = parse("1 2 3 4 5 6 7\n".repeat(7).as_bytes()).unwrap();
    for delimiter in *b",\t " {
        let mut bytes = Vec::new();
        write(&array, &labels, delimiter, &mut bytes).unwrap();
        let (again, found) = parse(&bytes).unwrap();
        assert_eq!((&again.entries, &found), (&array.entries, &labels));
        let header = String::from_utf8(bytes)
            .unwrap()
            .replace(char::from(delimiter), ",");
        assert!(
            header.starts_with("\u{feff},'=1+1,'007,'SEPT2,"),
            "{header}"
        );
    }
}

#[test]
fn no_separator_makes_a_formula_of_part_of_a_label() {
    let names = ["x;=1+1;", "y, -z", "a\t\"@b", "p;'=q,'+r", "s;'t"].map(String::from);
    let labels = Labels {
        rows: names.to_vec(),
        columns: names.to_vec(),
        code_page: None,
    };
    let (array, _) = parse("1 2 3 4 5+1j\n".repeat(5).as_bytes()).unwrap();
    for delimiter in *b",;\t " {
        let mut bytes = Vec::new();
        write(&array, &labels, delimiter, &mut bytes).unwrap();
        let (again, found) = parse(&bytes).unwrap();
        assert_eq!((&again.entries, &found), (&array.entries, &labels));
        for separator in *b",;\t" {
            let mut reader = csv::ReaderBuilder::new();
            reader
                .delimiter(separator)
                .has_headers(false)
                .flexible(true);
            for row in reader.from_reader(&bytes[..]).records() {
                let row = row.unwrap();
                let is_formula = |cell: &str| cell.trim().starts_with(['=', '+', '-', '@']);
                assert!(!row.iter().any(is_formula), "{row:?}");
            }
        }
    }
}
