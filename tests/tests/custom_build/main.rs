//! Emitted tables serve a crate outside the workspace, and a C program.

use std::path::Path;
use std::{fs, process::Command};

use fastrand::Rng;
use matfun_gen::{Budget, Domain, Format, Goal};
use matfun_tests::families::Family;
use matfun_tests::square::Square;
use matfun_tests::{limits, oracle};

/// Runs `command`, which must succeed, and returns the numbers on each line that it prints.
fn run(command: &mut Command) -> Vec<Vec<f64>> {
    let output = command.output().unwrap();
    let messages = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{command:?}: {messages}");
    let numbers = |line: &str| line.split(' ').map(|x| x.parse().unwrap()).collect();
    String::from_utf8(output.stdout)
        .unwrap()
        .lines()
        .map(numbers)
        .collect()
}

/// Passes seeded matrices to `program`, and checks the exp that ends each line. Returns the lines.
fn assert_meets(program: &mut Command, tolerance: f64) -> Vec<Vec<f64>> {
    let (mut rng, mut cases) = (Rng::with_seed(12), Vec::new());
    for family in [Family::Dense, Family::Markov, Family::Hermitian] {
        for norm in [1e-8, 1e-4, 0.03, 0.4, 2.0, 5.0, 20.0] {
            let a = family.draw::<f64>(4, norm, &mut rng);
            let entries: Vec<_> = a.entries.iter().map(|z| format!("{:e}", z.re)).collect();
            program.arg(entries.join(" "));
            cases.push((a, norm));
        }
    }
    let lines = run(program);
    assert_eq!(lines.len(), cases.len());
    for (line, (a, norm)) in lines.iter().zip(cases) {
        let found = Square::from_fn(4, |i, j| line[line.len() - 16 + 4 * i + j].into());
        let error = found.error_from(&oracle::exp(&a));
        let limit = limits::error_at_tolerance::<f64>(norm, tolerance);
        assert!(error <= limit, "{error:e} at norm {norm}");
    }
    lines
}

/// The command that runs a crate in `folder` with this `main.rs`, on the runtime without std.
fn outside(folder: &Path, name: &str, main: &str) -> Command {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    fs::write(folder.join("src/main.rs"), main).unwrap();
    let manifest = format!(
        "[package]\nname = '{name}'\nedition = '2024'\n[workspace]\n[lints.rust]\nwarnings = 'deny'\n\
         [profile.dev]\ndebug = false\n\
         [dependencies]\nmatfun = {{ path = {:?}, default-features = false }}\n",
        workspace.join("runtime")
    );
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    // The workspace's versions are already on this machine.
    fs::copy(workspace.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo
        .current_dir(folder)
        .args(["run", "--quiet", "--offline", "--target-dir"])
        .arg(Path::new(env!("CARGO_TARGET_TMPDIR")).join(".."))
        .arg("--");
    cargo
}

/// The program in the manual that starts with this module.
fn from_manual(module: &str) -> &'static str {
    let mut blocks = include_str!("../../../docs/reference/tolerances.md").split("```");
    let program = |block: &'static str| block.strip_prefix("rust,ignore\n");
    (blocks.find_map(|block| program(block).filter(|program| program.starts_with(module)))).unwrap()
}

#[test]
fn the_manual_evaluates_a_scheme_of_the_user() {
    let folder = tempfile::tempdir().unwrap();
    let goal = Goal::new("1/(1+exp(8*x))", Domain::interval("-1", "1").unwrap()).unwrap();
    let found = matfun_gen::fit(&goal, Budget::Products(6)).unwrap();
    matfun_gen::emit_scheme(&found, &folder.path().join("src")).unwrap();
    assert!(
        run(&mut outside(
            folder.path(),
            "fermi",
            from_manual("mod scheme;")
        ))
        .is_empty()
    );
}

#[test]
fn the_runtime_evaluates_fitted_schemes_within_their_bounds() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let domain = || Domain::interval("0.25", "1").unwrap();
    let cases = [
        ("root", Goal::new("sqrt(x)", domain()), 3, [0.5, 1.0]),
        ("sign", Goal::new("sign", domain()), 9, [-1.0, 1.0]),
        ("inverse", Goal::inverse_root(2, domain()), 6, [2.0, 1.0]),
    ];
    let expected = cases.map(|(name, goal, products, values)| {
        let found = matfun_gen::fit(&goal.unwrap(), Budget::Products(products)).unwrap();
        matfun_gen::emit_scheme(&found, &folder.join("src").join(name)).unwrap();
        (values, found.error().unwrap())
    });
    let rational = matfun_gen::fit_rational("sqrt(x)", ["0.25", "1"], 3, false).unwrap();
    matfun_gen::emit_rational(&rational, &folder.join("src/rational")).unwrap();
    let expected = [&expected[..], &[([0.5, 1.0], rational.error())]].concat();
    let lines = run(&mut outside(folder, "fitted", include_str!("fitted.rs")));
    assert_eq!(lines.len(), expected.len());
    for (line, (values, bound)) in lines.iter().zip(expected) {
        let error = (line[0] - values[0]).abs().max((line[1] - values[1]).abs());
        assert!(
            bound < 1e-3 && error <= bound + 1e-14,
            "{line:?}, bound {bound:e}"
        );
    }

    let polar = "(15/8, -10/8, 3/8)".parse().unwrap();
    let polar = matfun_gen::certify(&polar, &Goal::new("polar", domain()).unwrap()).unwrap();
    let refusal = matfun_gen::emit_scheme(&polar, folder).unwrap_err();
    assert!(refusal.to_string().contains("transposes"), "{refusal}");
}

#[test]
fn a_crate_outside_meets_its_tolerance_with_fewer_products() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, tolerance) = (folder.path(), "1e-6".parse().unwrap());
    matfun_gen::emit(&tolerance, Format::Rust, None, &folder.join("src")).unwrap();
    let mut cargo = outside(folder, "outside", include_str!("outside.rs"));
    let lines = assert_meets(&mut cargo, 1e-6);
    let [custom, double] = [0, 1].map(|column| lines.iter().map(|line| line[column]).sum::<f64>());
    assert!(lines.iter().all(|line| line[0] <= line[1]), "{lines:?}");
    assert!(custom < 0.9 * double, "{custom} products against {double}");
    run(&mut outside(folder, "manual", from_manual("mod tables;")));
}

#[test]
fn a_c_program_on_the_header_gets_exp_right() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    matfun_gen::emit(&"double".parse().unwrap(), Format::C, None, folder).unwrap();
    fs::write(folder.join("exp.c"), include_str!("exp.c")).unwrap();
    let arguments = "-std=c99 -pedantic -Wall -Wextra -Werror exp.c -o exp -lm";
    run(Command::new("gcc")
        .current_dir(folder)
        .args(arguments.split(' ')));
    assert_meets(&mut Command::new(folder.join("exp")), f64::EPSILON / 2.0);
}
