//! The logarithm and its relatives, derivatives, condition numbers and checks.

use crate::folder::{Folder, assert_close, load};

#[test]
fn logarithms_roots_and_powers() {
    let (folder, half_turn) = (Folder::new(), std::f64::consts::PI);
    folder.write_market("t.mtx", "array real general|2 2|1|0|15|16");
    folder.write_market("minus.mtx", "array real general|1 1|-1");
    folder
        .run("log a.mtx")
        .assert_printed(&[0.0, half_turn / 2.0, -half_turn / 2.0, 0.0]);
    folder
        .run("sqrt t.mtx")
        .assert_printed(&[1.0, 0.0, 3.0, 4.0]);
    folder
        .run("root t.mtx --degree 4")
        .assert_printed(&[1.0, 0.0, 1.0, 2.0]);
    folder
        .run("power t.mtx --exponent -0.5")
        .assert_printed(&[1.0, 0.0, -0.75, 0.25]);
    folder
        .run("sign t.mtx --time -1")
        .assert_printed(&[-1.0, 0.0, 0.0, -1.0]);
    folder
        .run("log minus.mtx --complex")
        .assert_printed(&[0.0, half_turn]);
    folder.run("log minus.mtx").assert_failed(1, "--complex");
}

#[test]
fn singular_covariances_and_half_turns() {
    let folder = Folder::new();
    folder.write_market("c.mtx", "array real general|2 2|2|2|2|2");
    folder.write_market("turn.mtx", "array real general|2 2|-1|0|0|-1");
    folder
        .run("sqrt c.mtx --floor 0.25")
        .assert_printed(&[1.25, 0.75, 0.75, 1.25]);
    folder
        .run("power c.mtx --exponent -0.5 --pseudo")
        .assert_printed(&[0.25; 4]);
    folder
        .run("sqrt c.mtx --pseudo --direction c.mtx")
        .assert_printed(&[0.5; 4]);
    let half_turn = std::f64::consts::PI;
    folder
        .run("log turn.mtx")
        .assert_printed(&[0.0, -half_turn, half_turn, 0.0]);
    folder
        .run("log a.mtx --pseudo")
        .assert_failed(1, "not Hermitian");
    folder
        .run("exp c.mtx --floor 1")
        .assert_failed(2, "--floor");
}

#[test]
fn derivatives_condition_numbers_and_checks() {
    let folder = Folder::new();
    folder.write_market("n.mtx", "array real general|2 2|0|0|6|0");
    folder.write_market("e.mtx", "array real general|2 2|0|1|0|0");
    folder.write_market("d.mtx", "array real general|2 2|1|0|0|16");
    folder
        .run("exp n.mtx --direction e.mtx")
        .assert_printed(&[3.0, 1.0, 6.0, 3.0]);
    folder
        .run("exp n.mtx --direction e.mtx --adjoint")
        .assert_printed(&[0.0, 1.0, 0.0, 0.0]);
    folder.run("sqrt d.mtx --cond").assert_printed(&[2.0]);
    folder
        .run("sqrt d.mtx --cond --exact")
        .assert_printed(&[2.0]);
    folder
        .run("sqrt d.mtx --cond --device cpu -o -")
        .assert_printed(&[2.0]);
    folder.run("log a.mtx -o x.npy").succeeded();
    folder.run("log a.mtx --check x.npy").succeeded();
    let failed = folder.run("log a.mtx --check e.mtx");
    assert!(failed.status == Some(1) && failed.stderr.contains("fails the check"));
    folder.save("batch.npy", &[1, 2, 2], &[1.0, 0.0, 0.0, 1.0]);
    folder
        .run("exp a.mtx --direction batch.npy")
        .assert_failed(1, "needs that of A, [2, 2]");
}

#[test]
fn the_polar_factor_has_the_shape_of_the_input() {
    let folder = Folder::new();
    folder.write_market("tall.mtx", "array real general|3 2|3|4|0|0|0|-2");
    folder
        .run("polar tall.mtx")
        .assert_printed(&[0.6, 0.8, 0.0, 0.0, 0.0, -1.0]);
    folder.write("wide.csv", "x,y,z\n0,3,4\n");
    folder.run("polar wide.csv --time -2 -o u.npy").succeeded();
    let (shape, entries) = load::<f64>(&folder.read("u.npy"));
    assert_eq!(shape, [1, 3]);
    assert_close(&entries, &[0.0, -0.6, -0.8], 1e-15);

    folder.save("batch.npy", &[2, 1, 2], &[3.0, 4.0, 0.0, -7.0]);
    folder.run("polar batch.npy -o u.npy").succeeded();
    assert_close(
        &load::<f64>(&folder.read("u.npy")).1,
        &[0.6, 0.8, 0.0, -1.0],
        1e-15,
    );
    folder.save("batch.npy", &[2, 1, 2], &[3.0, 4.0, f64::NAN, 1.0]);
    folder
        .run("polar batch.npy -o u.npy")
        .assert_failed(1, "member 1");
    folder
        .run("polar tall.mtx --cond")
        .assert_failed(2, "polar");
}
