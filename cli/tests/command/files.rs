//! Where the input comes from, and the form that the result takes.

#[allow(dead_code, reason = "the unit tests of the readers use the rest")]
#[path = "../../src/formats/properties/samples.rs"]
mod samples;

use std::fs::File;

use matfun::Complex;
use npyz::{AutoSerialize, Deserialize};

use crate::folder::{Folder, ROTATION, Run, assert_close, load, printed_entries};

#[test]
fn exp_goes_to_standard_output_or_a_file() {
    let folder = Folder::new();
    let printed = folder.run("exp a.mtx --time -5e-1 --threads 1").succeeded();
    let (sin, cos) = (-0.5f64).sin_cos();
    assert_close(
        &printed_entries(&printed.stdout),
        &[cos, sin, -sin, cos],
        1e-15,
    );
    assert_eq!(printed.stderr, "");

    let saved = folder.run("exp a.mtx --time=-0.5 -o E.MTX").succeeded();
    assert_eq!(
        (saved.stdout, folder.read("E.MTX")),
        (vec![], printed.stdout)
    );
}

#[test]
fn expm1_keeps_small_entries_and_reads_standard_input() {
    let folder = Folder::new();
    let input = File::open(folder.0.path().join("a.mtx")).unwrap();
    let run = Run::of(folder.command("expm1 - --time 1e-10").stdin(input)).succeeded();
    assert_close(
        &printed_entries(&run.stdout),
        &[-5e-21, 1e-10, -1e-10, -5e-21],
        1e-14,
    );
}

#[test]
fn npy_results_keep_dtype_and_shape() {
    fn check<T: AutoSerialize + Deserialize + Copy + PartialEq + std::fmt::Debug>(zero: T, one: T) {
        let folder = Folder::new();
        for (shape, input, result) in [
            (
                vec![2, 2],
                vec![zero, one, zero, zero],
                vec![one, one, zero, one],
            ),
            (vec![2, 1, 1], vec![zero, zero], vec![one, one]),
            (vec![0, 0], vec![], vec![]),
            (vec![0, 3, 3], vec![], vec![]),
            (vec![3, 0, 0], vec![], vec![]),
        ] {
            folder.save("a.npy", &shape, &input);
            folder.run("exp a.npy -o e.npy").succeeded();
            assert_eq!(load(&folder.read("e.npy")), (shape, result));
        }
    }
    check(0f32, 1f32);
    check(0f64, 1f64);
    check(Complex::new(0f32, 0.0), Complex::new(1.0, 0.0));
    check(Complex::new(0f64, 0.0), Complex::new(1.0, 0.0));
}

#[test]
fn a_compressed_file_and_a_named_variable_give_what_the_plain_file_does() {
    let folder = Folder::new();
    let mat = samples::Mat {
        is_big_endian: false,
        is_compressed: true,
    };
    let a = mat.sparse("A", &[2, 2], [&[1, 0], &[0, 1, 2]], &[1.0, -1.0]);
    let v = mat.dense("v", &[2, 1], &[&[1.0, 0.0]]);
    folder.write("w.mat", mat.file(&[a, v]));
    folder.write("a.mtx.gz", samples::gzip(ROTATION.as_bytes()));
    folder.write("12:30.csv", "0,-1\n1,0");
    let (sin, cos) = 1f64.sin_cos();
    for input in ["a.mtx.gz", "w.mat:A", "12:30.csv"] {
        let run = folder.run(&format!("exp {input} --apply w.mat:v"));
        run.assert_printed(&[cos, sin]);
    }
    (folder.run("exp w.mat:A")).assert_printed(&[cos, sin, -sin, cos]);
    (folder.run("exp w.mat")).assert_failed(1, "FILE:NAME with one of \"A\", \"v\"");
}

#[test]
fn each_member_of_a_batch_has_its_own_direction() {
    let folder = Folder::new();
    // For N² = 0 and E = I, L(N, E) = I + N, and the adjoint has Nᵀ.
    folder.save(
        "a.npy",
        &[2, 1, 2, 2],
        &[0.0, 3.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0],
    );
    folder.save(
        "e.npy",
        &[2, 1, 2, 2],
        &[1.0, 0.0, 0.0, 1.0, 5.0, 6.0, 7.0, 8.0],
    );
    for (option, first) in [
        ("", [1.0, 3.0, 0.0, 1.0]),
        ("--adjoint", [1.0, 0.0, 3.0, 1.0]),
    ] {
        let run = folder.run(&format!("exp a.npy --direction e.npy {option}"));
        let (shape, entries) = load(&run.succeeded().stdout);
        assert_eq!(shape, [2, 1, 2, 2]);
        assert_close(&entries, &[first, [5.0, 6.0, 7.0, 8.0]].concat(), 1e-15);
    }
    (folder.run("exp a.npy --direction a.mtx")).assert_failed(1, "needs that of A, [2, 1, 2, 2]");
}

#[test]
fn an_exponent_may_be_a_fraction() {
    let folder = Folder::new();
    folder.write("a.csv", "4096");
    (folder.run("power a.csv --exponent 1/12")).assert_printed(&[2.0]);
    (folder.run("power a.csv --exponent 1/0")).assert_failed(2, "finite number");
}

#[test]
fn a_table_keeps_its_labels_whatever_its_name_and_encoding() {
    let (folder, table) = (Folder::new(), "Rates;;\r\n;a;=b\r\na;0;1,5\r\n=b;0;0\r\n");
    let marked = format!("\u{feff}{table}");
    let wide: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    folder.write("a.dat", table);
    folder.write("wide.csv", &wide);
    folder.write("unmarked.csv", &wide[2..]);
    (folder.run("exp unmarked.csv")).assert_failed(1, "byte-order mark");
    for (legacy, label) in [
        (&b"Z\xfcrich"[..], "Zürich"),
        (b"\xb5g \xb0C", "µg °C"),
        (b"\xcc\xee\xf1\xea\xe2\xe0", "Москва"),
    ] {
        folder.write(
            "legacy.csv",
            [b",", legacy, b"\n", legacy, b",0\n"].concat(),
        );
        folder.run("exp legacy.csv -o e.csv").succeeded();
        assert_eq!(
            folder.read("e.csv"),
            format!("\u{feff},{label}\n{label},1.0\n").as_bytes()
        );
    }
    for input in ["a.dat", "wide.csv"] {
        folder.run(&format!("exp {input} -o e.csv")).succeeded();
        assert_eq!(folder.read("e.csv"), b",a,'=b\na,1.0,1.5\n'=b,0.0,1.0\n");
    }
    // Read as a table, its size line would pass for a row.
    folder.write("market.txt", ROTATION);
    folder.run("exp market.txt -o e.npy").succeeded();
}
