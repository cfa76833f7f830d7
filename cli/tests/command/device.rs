//! `--device`, on the host device of the CUDA tests.

#[path = "../../../tests/tests/cuda/host/libraries.rs"]
mod libraries;

use crate::folder::{Folder, Run, assert_close, load, printed_entries};

/// Runs the command on an array of this shape.
fn matfun(arguments: &str, shape: &[u64], entries: &[f64], environment: &[(&str, &str)]) -> Run {
    let folder = Folder::new();
    folder.save("a.npy", shape, entries);
    let mut command = folder.command(&format!("{arguments} a.npy"));
    command
        .env("LD_LIBRARY_PATH", libraries::build())
        .env("XDG_CACHE_HOME", folder.0.path())
        .env_remove("CUDA_VISIBLE_DEVICES")
        .envs(environment.iter().copied());
    Run::of(&mut command)
}

const JORDAN: [f64; 4] = [2.0, 1.0, 0.0, 2.0];

#[test]
fn each_function_of_a_matrix_and_of_a_batch_is_right() {
    let x = 2_f64;
    for (function, value, slope) in [
        ("exp", x.exp(), x.exp()),
        ("expm1", x.exp_m1(), x.exp()),
        ("cos", x.cos(), -x.sin()),
        ("sin", x.sin(), x.cos()),
        ("cosh", x.cosh(), x.sinh()),
        ("sinh", x.sinh(), x.cosh()),
    ] {
        let run = |device: &str, shape: &[u64]| {
            let arguments = format!("{function} --device {device} --time 2");
            matfun(&arguments, shape, &JORDAN.map(|entry| entry / 2.0), &[])
                .succeeded()
                .stdout
        };
        let (columns, rows) = (
            printed_entries(&run("cuda:1,0", &[2, 2])),
            load(&run("cuda", &[1, 2, 2])).1,
        );
        assert_close(&columns, &[value, 0.0, slope, value], 1e-15);
        assert_close(&rows, &[value, slope, 0.0, value], 1e-15);
    }
}

#[test]
fn polar_takes_any_shape() {
    // The columns are orthogonal, with the lengths 5 and 2.
    let (a, u) = (
        [3.0, 0.0, 4.0, 0.0, 0.0, 2.0],
        [0.6, 0.0, 0.8, 0.0, 0.0, 1.0],
    );
    let batch = matfun("polar --device cuda --time=-2", &[1, 3, 2], &a, &[]);
    assert_close(
        &load::<f64>(&batch.succeeded().stdout).1,
        &u.map(|x| -x),
        1e-15,
    );
    let alone = matfun("polar --device cuda", &[3, 2], &a, &[]);
    assert_close(
        &printed_entries(&alone.succeeded().stdout),
        &[0.6, 0.8, 0.0, 0.0, 0.0, 1.0],
        1e-15,
    );
}

#[test]
fn a_direction_gives_the_derivative_or_its_adjoint() {
    // For A = 2I + N, L(A, E) = e²·(E + (NE + EN)/2 + NEN/6), and the adjoint has Nᵀ. The file is by columns.
    let folder = Folder::new();
    let path = folder.0.path().join("e.mtx");
    std::fs::write(
        &path,
        "%%MatrixMarket matrix array real general\n2 2\n0\n6\n0\n0\n",
    )
    .unwrap();
    for (option, columns) in [
        ("", [3.0, 6.0, 1.0, 3.0]),
        ("--adjoint", [0.0, 6.0, 0.0, 0.0]),
    ] {
        let arguments = format!("exp --device cuda {option} --direction {}", path.display());
        let run = matfun(&arguments, &[2, 2], &JORDAN, &[]).succeeded();
        assert_close(
            &printed_entries(&run.stdout),
            &columns.map(|x| x * 2_f64.exp()),
            1e-14,
        );
        matfun(&arguments, &[1, 2, 2], &JORDAN, &[]).assert_failed(1, "needs that of A");
    }
    let batch = matfun(
        "log --device cuda --direction a.npy",
        &[2, 1, 1],
        &[3.0, 7.0],
        &[],
    );
    assert_close(&load::<f64>(&batch.succeeded().stdout).1, &[1.0; 2], 1e-15);
}

#[test]
fn processes_that_race_share_one_file_in_the_users_cache() {
    let cache = tempfile::tempdir().unwrap();
    let environment = [("XDG_CACHE_HOME", cache.path().to_str().unwrap())];
    let run = || {
        let run = matfun("exp --device cuda", &[1, 1, 1], &[0.0], &environment);
        assert_eq!(load::<f64>(&run.succeeded().stdout).1, [1.0]);
    };
    std::thread::scope(|scope| (0..4).for_each(|_| drop(scope.spawn(run))));
    run();
    let files = std::fs::read_dir(cache.path().join("matfun")).unwrap();
    assert_eq!(files.count(), 1);
}

#[test]
fn a_small_matrix_needs_no_cublas() {
    let folder = tempfile::tempdir().unwrap();
    for name in libraries::LIBRARIES
        .iter()
        .filter(|name| !name.contains("blas"))
    {
        std::fs::copy(libraries::build().join(name), folder.path().join(name)).unwrap();
    }
    let environment = [("LD_LIBRARY_PATH", folder.path().to_str().unwrap())];
    let run = matfun("exp --device cuda", &[2, 2], &JORDAN, &environment);
    let e = 2_f64.exp();
    assert_close(
        &printed_entries(&run.succeeded().stdout),
        &[e, 0.0, e, e],
        1e-15,
    );
}

#[test]
fn a_failure_names_its_cause_and_never_falls_back_to_the_cpu() {
    let run = |arguments, environment| matfun(arguments, &[2, 2], &JORDAN, environment);
    let hidden = [("CUDA_VISIBLE_DEVICES", "")];
    run("exp --device cuda", &hidden).assert_failed(1, "no CUDA device 0");
    run("exp --device cuda:0,2", &[]).assert_failed(1, "no CUDA device 2");
    let small = [("MATFUN_HOST_MEMORY", "100")];
    run("exp --device cuda", &small).assert_failed(1, "out of CUDA device memory");
    run("sign --device cuda", &[]).assert_failed(1, "offers neither the sign");
    run("log --device cuda", &[]).assert_failed(1, "not Hermitian");
    run("exp --device cuda:", &[]).assert_failed(2, "such as cuda:0,1");
    run("exp --device cuda --cond", &[]).assert_failed(2, "only on the CPU");
    run("sin-cos --device cuda", &[]).assert_failed(2, "one result");
    run("exp --device cuda --check a.npy", &[]).assert_failed(2, "only on the CPU");
    run("polar --device cuda --direction a.npy", &[]).assert_failed(2, "not with polar");
    matfun("polar --device cuda", &[2, 1], &[0.0; 2], &[]).assert_failed(1, "singular");
    let batch = matfun("exp --device cuda", &[2, 1, 1], &[1.0, f64::NAN], &[]);
    batch.assert_failed(1, "member 1: the entry in row 0, column 0");

    // The machine's own driver, if it has one, is shown no device.
    let bare = [("LD_LIBRARY_PATH", ""), hidden[0]];
    let without = run("exp --device cuda", &bare);
    let cause = match without.stderr.contains("no CUDA device") {
        true => "the driver finds 0",
        false => "cannot load the NVIDIA driver",
    };
    without.assert_failed(1, cause);
    assert_eq!(run("exp --device cpu", &bare).status, Some(0));
}

#[test]
fn versions_that_do_not_fit_are_named() {
    let run = |driver, toolkit, capability| {
        let machine = [
            ("MATFUN_HOST_DRIVER", driver),
            ("MATFUN_HOST_TOOLKIT", toolkit),
            ("MATFUN_HOST_CAPABILITY", capability),
        ];
        matfun("exp --device cuda", &[1, 1, 1], &[0.0], &machine)
    };
    // A device that NVRTC does not know takes PTX, if the driver is new enough for that.
    assert_eq!(
        load::<f64>(&run("13020", "13000", "120").succeeded().stdout).1,
        [1.0]
    );
    run("13000", "13020", "120").assert_failed(1, "for CUDA 13.0, cannot load what NVRTC 13.2");
    run("11080", "13020", "90").assert_failed(1, "for CUDA 11.8, but one for CUDA 12 or later");

    // A toolkit of the machine's own would fit.
    let cache = std::process::Command::new("/sbin/ldconfig")
        .arg("-p")
        .output();
    if cache.is_ok_and(|cache| String::from_utf8_lossy(&cache.stdout).contains("libnvrtc.so.12")) {
        return eprintln!("not tried: a missing NVRTC 12, as this machine has one");
    }
    let found = "of version 12, but the library path has only 11.8 in libnvrtc.so and 13.2 in libnvrtc.so.13";
    run("12040", "13020", "90").assert_failed(1, found);
    run("13020", "13020", "70").assert_failed(1, found);
}
