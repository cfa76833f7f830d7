//! Every refusal and every fault of a device is an error that names its cause.

use cudarc::driver::CudaContext;
use matfun::Function;
use matfun::cuda::{Error, Gpu};
use matfun::{Method, Options, Order, View};
use matfun_tables::{DOUBLE, Ladders, Tables};

use crate::host::{self, Counts, counted};

const A: [[f64; 2]; 2] = [[0.0, 4.0], [-4.0, 0.0]];
/// The least size that takes cuBLAS.
const N: usize = 17;

/// A in the corner of an N×N matrix.
fn large() -> [[f64; N]; N] {
    let mut large = [[0.0; N]; N];
    (large[0][1], large[1][0]) = (A[0][1], A[1][0]);
    large
}

/// Raises a limit until the work succeeds, and returns the errors before that.
fn errors_until_success(
    fault: impl Fn(u64) -> Counts,
    mut work: impl FnMut() -> Result<(), Error>,
) -> Vec<Error> {
    let attempt = |limit| {
        let (outcome, counts) = counted(fault(limit), &mut work);
        assert_eq!(counts.live_bytes, 0, "memory is lost at {limit}");
        // Success must not hide a failure on the way.
        assert!(outcome.is_err() || counts.memory_limit + counts.failing_operation > 0);
        outcome.err()
    };
    (1..10_000).map_while(attempt).collect()
}

#[test]
fn a_failure_of_any_operation_is_reported() {
    let mut gpu = host::gpu(&[0, 1]);
    let fault = |failing_operation| Counts {
        failing_operation,
        ..Counts::default()
    };
    let a = large();
    let mut errors = errors_until_success(fault, || gpu.evaluate(&a, Function::Exp).map(drop));
    assert!((40..200).contains(&errors.len()), "{}", errors.len());
    let batch = || gpu.evaluate_batch(2, A.as_flattened(), Function::Exp, &mut [0.0; 4]);
    let of_batch = errors_until_success(fault, batch);
    assert_eq!(of_batch.len(), 4);
    errors.extend(of_batch);
    let small = errors_until_success(fault, || gpu.evaluate(&A, Function::Exp).map(drop));
    // The cosine is probed, and the cube root goes to double-double.
    let batch = || gpu.evaluate_batch(N, a.as_flattened(), Function::Cos, &mut [0.0; N * N]);
    let probed = errors_until_success(fault, batch);
    let wide = errors_until_success(fault, || {
        gpu.evaluate(&[[8.0]], Function::Root(3)).map(drop)
    });
    for more in [small, probed, wide] {
        assert!((15..1000).contains(&more.len()), "{}", more.len());
        errors.extend(more);
    }
    for error in errors {
        assert!(
            matches!(&error, Error::Failed(text) if text.ends_with("_FAILED")),
            "{error}"
        );
    }
}

#[test]
fn a_lack_of_memory_for_any_buffer_is_reported() {
    let mut gpu = host::gpu(&[0, 1]);
    let fault = |words| Counts {
        memory_limit: 8 * words,
        ..Counts::default()
    };
    let a = large();
    let mut errors = errors_until_success(fault, || gpu.evaluate(&a, Function::Exp).map(drop));
    // The argument and the result; seven slots and five vectors with their padding; the facts; and on the second
    // device one matrix and twice 9 columns.
    let group = 7 * (N * N + 3) + 5 * (N + 3) + 8;
    assert_eq!(errors.len() + 1, 2 * N * N + group + N * N + 2 * 9 * N);
    let stream = CudaContext::new(0).unwrap().new_stream().unwrap();
    let [a, mut result] = [(); 2].map(|()| stream.clone_htod(a.as_flattened()).unwrap());
    let batch = || gpu.evaluate_batch_on_device(N, &a, Function::Exp, &mut result);
    let of_batch = errors_until_success(fault, batch);
    assert_eq!(of_batch.len() + 1, group + N * N + 2 * 9 * N);
    errors.extend(of_batch);
    assert!(
        errors
            .iter()
            .all(|error| matches!(error, Error::OutOfMemory { .. }))
    );
}

#[test]
fn a_missing_device_is_named() {
    drop(host::gpu(&[0]));
    let (ordinal, devices) = (2, 2);
    assert_eq!(
        Gpu::new(&[0, 2]).err(),
        Some(Error::NoDevice { ordinal, devices })
    );
    assert!(matches!(Gpu::new(&[]), Err(Error::Unsupported(_))));
}

#[test]
fn wrong_shapes_are_refused() {
    let mut gpu = host::gpu(&[0]);
    let length = |expected, found| Some(Error::Matrix(matfun::Error::Length { expected, found }));
    let (rows, columns) = (1, 4);
    let flat = View::new(rows, columns, Order::RowMajor, A.as_flattened()).unwrap();
    let refusal = Error::Matrix(matfun::Error::NotSquare { rows, columns });
    assert_eq!(gpu.evaluate(&flat, Function::Exp).err(), Some(refusal));
    let mut batch = |n, members, results| {
        let outcome = gpu.evaluate_batch(
            n,
            &vec![0.0; members],
            Function::Exp,
            &mut vec![0.0; results],
        );
        outcome.err()
    };
    assert_eq!(batch(2, 5, 5), length(8, 5));
    assert_eq!(batch(2, 8, 4), length(8, 4));
    assert_eq!(batch(0, 3, 3), length(0, 3));
    assert_eq!([batch(0, 0, 0), batch(2, 0, 0)], [None, None]);

    let buffers = |ordinal| {
        let stream = CudaContext::new(ordinal).unwrap().new_stream().unwrap();
        [(); 2].map(|()| stream.clone_htod(&[0.0_f64; 17 * 17]).unwrap())
    };
    let [a, mut result] = buffers(0);
    let outcome = gpu.evaluate_on_device(18, Order::RowMajor, &a, Function::Exp, &mut result);
    assert_eq!(outcome.err(), length(18 * 18, 17 * 17));
    let outcome = gpu.evaluate_batch_on_device(16, &a, Function::Exp, &mut result);
    assert_eq!(outcome.err(), length(2 * 16 * 16, 17 * 17));
    drop((a, result));
    let [a, mut result] = buffers(1);
    let outcome = gpu.evaluate_batch_on_device(1, &a, Function::Exp, &mut result);
    assert!(matches!(outcome, Err(Error::Unsupported(text)) if text.contains("context")));
}

#[test]
fn custom_tables_are_used_and_other_methods_refused() {
    // Only the lowest rungs of exp, so that both routes must scale much further.
    static FEW: Tables = Tables::new(
        DOUBLE.tolerance,
        Ladders::EMPTY,
        Ladders::EMPTY.with_exp(DOUBLE.double.exp.split_at(3).0),
    );
    let mut gpu = host::gpu(&[0]).options(Options::new().tables(&FEW));
    let (mut single, mut batch) = (A, [0.0; 4]);
    let report = gpu.evaluate_into(&A, Function::Exp, &mut single).unwrap();
    assert_eq!(report.scheme(), FEW.double.exp[2].name);
    (gpu.evaluate_batch(2, A.as_flattened(), Function::Exp, &mut batch)).unwrap();
    assert_eq!(batch, single.as_flattened());
    let limit = matfun_tests::limits::error::<f64>(4.0);
    assert!((single[0][1] - 4_f64.sin()).abs() < limit && (batch[1] - 4_f64.sin()).abs() < limit);
    assert_eq!(
        gpu.evaluate(&A, Function::Cos),
        Err(Error::Matrix(matfun::Error::Tables))
    );

    assert!(matches!(
        gpu.evaluate(&A, Function::Sign),
        Err(Error::Unsupported(_))
    ));
    let mut gpu = gpu.options(Options::new().method(Method::TaylorOnTheFly));
    assert!(matches!(
        gpu.evaluate(&A, Function::Exp),
        Err(Error::Unsupported(_))
    ));
}
