//! Midpoints with proved radii.

use crate::folder::{Folder, load, printed_entries};

/// cos and sin of the double 0.1 times 3, as a high and a low part.
const EXACT: [[f64; 2]; 2] = [
    [0.955336489125606, 3.373326685597237e-17],
    [0.2955202066613396, -1.0679879792170083e-17],
];

#[test]
fn the_radii_hold_the_rotation_and_the_rounding_of_its_time() {
    let folder = Folder::new();
    folder.write("b.csv", "0,-0.1\n0.1,0\n");
    for options in ["", "--tolerance quad"] {
        let run = folder
            .run(&format!("exp b.csv --time 3 --enclose {options}"))
            .succeeded();
        let entries = printed_entries(&run.stdout);
        for (at, [high, low]) in [0, 2].into_iter().zip(EXACT) {
            assert!((entries[at] - high - low).abs() <= entries[4 + at] && entries[4 + at] < 2e-15);
        }
        assert!(["14", "15", "16"].contains(&run.explained("proved digits")));
    }
    let digits = |options| {
        folder
            .run(&format!("exp a.mtx --time 1e6 --enclose {options}"))
            .succeeded()
    };
    assert_eq!(digits("--tolerance 1e-15").explained("proved digits"), "9");
    folder.write("far.csv", "0,-1e6\n1e6,0\n");
    assert_eq!(
        folder
            .run("exp far.csv --enclose --tolerance 1e-15")
            .explained("proved digits"),
        "16"
    );
}

#[test]
fn a_radius_is_a_number_or_a_file() {
    let folder = Folder::new();
    folder.save("zero.npy", &[2, 2], &[0.0_f32; 4]);
    folder.write("r.csv", "0,0.7\n0,0\n");
    folder
        .run("exp zero.npy --enclose --radius r.csv -o e.npy")
        .succeeded();
    let (shape, entries) = load::<f32>(&folder.read("e.npy"));
    assert_eq!(
        (shape, &entries[..5], &entries[6..]),
        (vec![4, 2], &[1.0, 0.0, 0.0, 1.0, 0.0][..], &[0.0; 2][..])
    );
    assert!((0.7..0.7001).contains(&f64::from(entries[5])));
    let run = folder
        .run("exp zero.npy --enclose --radius 1e-3 --time -2")
        .succeeded();
    assert!(
        printed_entries(&run.stdout)
            .iter()
            .filter(|x| (2e-3..2.1e-3).contains(*x))
            .count()
            == 4
    );
    assert_eq!(run.explained("proved digits"), "2");
}

#[test]
fn what_has_no_enclosure_is_refused() {
    let folder = Folder::new();
    folder.save("batch.npy", &[2, 1, 1], &[1.0; 2]);
    folder.write("one.csv", "1\n");
    for (arguments, status, message) in [
        (
            "exp a.mtx --enclose --time 1e40 -o e.npy",
            1,
            "no useful bound",
        ),
        ("exp a.mtx --enclose --radius -1", 1, "each radius must be"),
        (
            "exp a.mtx --enclose --radius one.csv",
            1,
            "expected a 2×2 matrix",
        ),
        ("sign a.mtx --enclose", 1, "an enclosure is of"),
        ("exp batch.npy --enclose", 1, "not a batch"),
        ("exp a.mtx --radius 1", 2, "--radius goes with --enclose"),
        ("exp a.mtx --enclose --cond", 2, "--enclose goes with"),
        ("polar a.mtx --enclose", 2, "--enclose goes with"),
        ("exp a.mtx --enclose --time 1,2", 2, "--enclose goes with"),
    ] {
        folder.run(arguments).assert_failed(status, message);
    }
    assert_eq!(folder.file_count(), 3);
}

#[test]
fn the_rounding_of_a_time_does_not_keep_a_stiff_chain_from_double_double() {
    let folder = Folder::new();
    folder.write("b.csv", "-2.2e-6,0,0\n2.2e-6,-2.3e6,0\n0,2.3e6,0\n");
    let run = folder.run("exp b.csv --time 86400 --enclose").succeeded();
    let entries = printed_entries(&run.stdout);
    assert!((entries[0] - (-2.2e-6 * 86400_f64).exp()).abs() <= entries[9] + 2e-16);
    assert!(entries[9] < 1e-8);
}
