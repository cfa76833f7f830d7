//! `--apply`, on sparse and dense files.

use std::fmt::Write;

use crate::folder::{Folder, Run, load, printed_entries};

/// The matrix and the vectors are as `Folder::write_market` takes them.
fn matfun(arguments: &str, a: &str, v: &str) -> Run {
    let folder = Folder::new();
    folder.write_market("a.mtx", a);
    folder.write_market("v.mtx", v);
    folder.run(&format!("{arguments} a.mtx --apply v.mtx"))
}

const FIRST: &str = "array real general|2 1|1|0";
const TURN: &str = "coordinate real skew-symmetric|2 2 1|2 1 1";

#[test]
fn each_kind_of_file_gives_its_product() {
    let (cos, sin) = (2_f64.cos(), 2_f64.sin());
    for a in [
        TURN,
        "coordinate real general|2 2 3|2 1 0.25|1 2 -1|2 1 0.75",
        "array real general|2 2|0|1|-1|0",
    ] {
        matfun("exp --time -2", a, FIRST).assert_printed(&[cos, -sin]);
    }
    matfun(
        "exp --time 2 --method leja-action",
        TURN,
        "array real general|2 2|1|0|0|1",
    )
    .assert_printed(&[cos, sin, -sin, cos]);
    matfun("exp --time 2", TURN, "array complex general|2 1|0 1|0 0")
        .assert_printed(&[0.0, cos, 0.0, sin]);
    matfun(
        "sin --time 2",
        "coordinate complex hermitian|2 2 1|2 1 0 1",
        FIRST,
    )
    .assert_printed(&[0.0, 0.0, 0.0, sin]);
    matfun(
        "sqrt",
        "coordinate real symmetric|2 2 3|1 1 5|2 1 4|2 2 5",
        FIRST,
    )
    .assert_printed(&[2.0, 1.0]);
}

#[test]
fn a_matrix_too_large_to_be_dense_stays_sparse() {
    // It shifts down, so its exponential spreads the first unit vector into 1/k!.
    let n = 50_000;
    let mut a = format!("coordinate pattern general|{n} {n} {}", n - 1);
    (1..n).for_each(|row| write!(a, "|{} {row}", row + 1).unwrap());
    let run = matfun(
        "exp --explain",
        &a,
        &format!("coordinate real general|{n} 1 1|1 1 1"),
    );
    let terms = (1..=n).scan(1.0, |term, k| {
        Some(std::mem::replace(term, *term / f64::from(k)))
    });
    run.assert_printed(&Vec::from_iter(terms));
    assert!(
        ["method: ", "products: ", "estimated error: "]
            .iter()
            .all(|label| run.stderr.contains(label))
    );
}

#[test]
fn the_condition_number_is_that_of_the_scaled_matrix() {
    let run = matfun(
        "exp --cond --time 3",
        "coordinate real general|1 1 1|1 1 1",
        "array real general|1 1|2",
    );
    let number = printed_entries(&run.succeeded().stdout)[0];
    assert!((number - 7.0).abs() < 1e-3, "{number}");
}

#[test]
fn failures_name_their_cause() {
    for (arguments, a, status, cause) in [
        (
            "exp",
            "coordinate real general|1000000000 1000000000 0",
            1,
            "1000000000 rows, but V is 2×1",
        ),
        ("exp", "coordinate real general|2 3 0", 1, "not square"),
        (
            "exp",
            "coordinate real general|2 2 2|1 1 1e308|1 1 1e308",
            1,
            "line 4",
        ),
        (
            "exp",
            "coordinate real symmetric|2 2 2|1 2 1|2 1 1",
            1,
            "already implies",
        ),
        (
            "exp --time 1e12 --method chebyshev-action",
            TURN,
            1,
            "--max-products",
        ),
        (
            "exp --time 100 --max-products 50 --method taylor-action",
            TURN,
            1,
            "budget of 50",
        ),
        ("cos --method lanczos", TURN, 1, "Hermitian"),
        ("sin-cos", TURN, 2, "one result"),
        ("exp --device cuda", TURN, 2, "only on the CPU"),
    ] {
        matfun(arguments, a, FIRST).assert_failed(status, cause);
    }
}

#[test]
fn a_table_of_vectors_that_starts_like_a_header_is_whole() {
    let folder = Folder::new();
    folder.write_market("zero.mtx", "coordinate real general|3 3 0");
    folder.write("v.csv", "0,1\n2,3\n4,5\n");
    folder
        .run("exp zero.mtx --apply v.csv")
        .assert_printed(&[0.0, 1.0, 2.0, 3.0, 4.0, 5.0]);
}

#[test]
fn unitary_evolves_a_real_state_by_a_sparse_hamiltonian() {
    let (cos, sin) = (2_f64.cos(), 2_f64.sin());
    let flip = "coordinate real symmetric|2 2 1|2 1 1";
    matfun("unitary --time 2", flip, FIRST).assert_printed(&[cos, 0.0, 0.0, -sin]);
    matfun("unitary", TURN, FIRST).assert_failed(1, "Hermitian");
}

#[test]
fn several_times_add_a_leading_dimension() {
    let folder = Folder::new();
    folder.write_market("a.mtx", TURN);
    folder.write_market("v.mtx", FIRST);
    let times = [5.0_f64, 0.0, 0.5, 1.0];
    let states = Vec::from_iter(times.iter().flat_map(|t| [t.cos(), t.sin()]));
    let turns = Vec::from_iter(
        times
            .iter()
            .flat_map(|t| [t.cos(), -t.sin(), t.sin(), t.cos()]),
    );
    for (request, shape, exact) in [
        ("--apply v.mtx", &[4, 2, 1][..], &states),
        ("", &[4, 2, 2], &turns),
    ] {
        folder
            .run(&format!("exp a.mtx --time 5,0..1:3 -o y.npy {request}"))
            .succeeded();
        let (found_shape, found) = load::<f64>(&folder.read("y.npy"));
        assert_eq!(found_shape, shape, "{request}");
        assert!(
            found.iter().zip(exact).all(|(x, y)| (x - y).abs() < 1e-14),
            "{request}: {found:?}"
        );
    }
    folder
        .run("polar a.mtx --time 1,2 -o y.npy")
        .assert_failed(2, "one time");
}

#[test]
fn a_direction_gives_the_derivative_times_the_vector() {
    let folder = Folder::new();
    folder.write_market("a.mtx", "coordinate real general|2 2 2|1 1 1|2 2 2");
    folder.write_market("e.mtx", "coordinate real general|2 2 2|1 1 3|2 1 1");
    folder.write_market("v.mtx", FIRST);
    let (e, square) = (1_f64.exp(), 2_f64.exp());
    folder
        .run("exp a.mtx --direction e.mtx --apply v.mtx")
        .assert_printed(&[3.0 * e, square - e]);
}

#[test]
fn a_change_of_low_rank_gives_its_diagonal() {
    let folder = Folder::new();
    folder.write_market("a.mtx", "coordinate real general|2 2 2|1 1 1|2 2 2");
    folder.write_market("b.mtx", FIRST);
    let (e, square) = (1_f64.exp(), 2_f64.exp());
    folder
        .run("exp a.mtx --update b.mtx b.mtx --diagonal")
        .assert_printed(&[square - e, 0.0]);
    folder
        .run("exp a.mtx --low-rank b.mtx b.mtx --diagonal")
        .assert_printed(&[e, 0.0]);
}

#[test]
fn a_direction_of_low_rank_gives_the_derivative_times_the_vector() {
    let folder = Folder::new();
    folder.write_market("a.mtx", "coordinate real general|2 2 2|1 1 1|2 2 2");
    folder.write_market("y.mtx", "array real general|2 1|3|1");
    folder.write_market("long.mtx", "array real general|3 1|3|1|1");
    folder.write_market("v.mtx", FIRST);
    let (e, square) = (1_f64.exp(), 2_f64.exp());
    for method in ["", " --method a-priori-arnoldi"] {
        folder
            .run(&format!(
                "exp a.mtx --low-rank y.mtx v.mtx --apply v.mtx{method}"
            ))
            .assert_printed(&[3.0 * e, square - e]);
    }
    folder
        .run("exp a.mtx --low-rank long.mtx long.mtx --apply v.mtx")
        .assert_failed(1, "3");
    folder
        .run("exp a.mtx --update y.mtx v.mtx --apply v.mtx")
        .assert_failed(2, "--apply");
}

#[test]
fn poles_and_the_memory_limit_reach_the_rational_method() {
    let a = "coordinate real symmetric|2 2 3|1 1 5|2 1 4|2 2 5";
    let run = matfun("sqrt --poles -1,inf --explain", a, FIRST);
    run.assert_printed(&[2.0, 1.0]);
    assert_eq!(run.explained("method"), "rational-krylov");
    matfun("sqrt --method rational-krylov --max-memory 100", a, FIRST)
        .assert_failed(1, "--max-memory");
}
