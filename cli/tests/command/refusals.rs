//! Refused input and wrong usage.

use crate::folder::Folder;

#[test]
fn refusals_exit_with_1_and_keep_an_existing_output() {
    let folder = Folder::new();
    folder.write("kept.mtx", "precious");
    folder.write("a.xyz", "\0\0\0");
    folder.save("wide.npy", &[1, 2], &[1.0, 2.0]);
    folder.save("wide-batch.npy", &[1, 1, 2], &[1.0, 2.0]);
    folder.save("nan.npy", &[2, 2], &[0.0, 0.0, f64::NAN, 0.0]);
    folder.save("large.npy", &[1, 1], &[100f32]);
    let files = folder.file_count();
    for (input, message) in [
        ("missing.mtx", "missing.mtx: "),
        ("a.xyz", "this is not text"),
        ("wide.npy", "square"),
        ("nan.npy", "row 1, column 0 (counting from 0)"),
        ("large.npy", "overflow"),
        ("large.npy --time 1e38", "by --time 1e38 overflows"),
    ] {
        folder
            .run(&format!("exp {input} -o kept.mtx"))
            .assert_failed(1, message);
        folder
            .run(&format!("exp {input} -o new.npy"))
            .assert_failed(1, message);
    }
    folder
        .run("exp wide-batch.npy")
        .assert_failed(1, "1×2, not square");
    folder
        .run("exp a.mtx -o missing/e.mtx")
        .assert_failed(1, "cannot write missing/e.mtx");
    assert_eq!(
        (folder.read("kept.mtx"), folder.file_count()),
        (b"precious".to_vec(), files)
    );
}

#[test]
fn wrong_usage_exits_with_2() {
    let folder = Folder::new();
    for (arguments, message) in [
        ("", "Usage"),
        ("exponential a.mtx", "exponential"),
        ("exp a.mtx --time nan", "finite number"),
        ("exp a.mtx --tolerance 0", "between 0 and 1"),
        ("exp a.mtx --threads many", "--threads"),
        ("power a.mtx", "needs --exponent"),
        ("log a.mtx --degree 2", "--degree"),
        ("wave a.mtx --cond", "one result"),
        ("exp a.mtx --adjoint", "--adjoint goes with"),
        ("exp a.mtx --adjoint --cond", "--adjoint goes with"),
        ("exp a.mtx --exact --direction a.mtx", "--exact goes with"),
        (
            "exp a.mtx --max-products 5 --check a.mtx",
            "go with --apply",
        ),
        ("exp a.mtx -o e.xyz", "must end in .mtx, .npy, .csv"),
    ] {
        folder.run(arguments).assert_failed(2, message);
    }
}
