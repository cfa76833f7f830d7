//! What crosses between the host and the devices.

use cudarc::driver::CudaContext;
use fastrand::Rng;
use matfun::Function;
use matfun::{Matrix, Order};
use matfun_tests::families::Family;
use matfun_tests::limits;
use matfun_tests::square::Square;

use crate::any_device::assert_close;
use crate::host::{self, Counts, counted};

#[test]
fn a_large_exp_moves_the_matrix_once_each_way_on_one_device_and_on_two() {
    // Odd, so that the shares differ.
    let n = 67;
    let a = Family::Dense.draw::<f64>(n, 90.0, &mut Rng::with_seed(1));
    let matrix = a.to_matrix::<f64>(Order::ColumnMajor);
    let run = |ordinals: &[usize]| {
        let (mut gpu, mut result) = (host::gpu(ordinals), matrix.clone());
        let (report, counts) = counted(Counts::default(), || {
            gpu.evaluate_into(&matrix, Function::Exp, &mut result)
                .unwrap()
        });
        let bytes = size_of_val(matrix.as_slice()) as u64;
        assert!(report.squarings() > 0);
        assert_eq!((counts.uploads, counts.uploaded_bytes), (1, bytes));
        assert_eq!(counts.large_downloads, 1);
        // The norms of A, of its square and of the result, and the trace.
        assert_eq!(counts.downloaded_bytes, bytes + 4 * 32);
        assert_eq!((counts.live_bytes, counts.tf32_products), (0, 0));
        (result, u64::from(report.products()), counts)
    };

    let (alone, products, counts) = run(&[0]);
    assert_eq!(
        (counts.columns, counts.peer_copies),
        ([67 * products, 0], 0)
    );
    let (shared, _, counts) = run(&[0, 1]);
    assert_eq!(counts.columns, [33 * products, 34 * products]);
    assert!(counts.peer_copies > 0 && counts.copies_through_host == 0);
    assert_eq!(alone.as_slice(), shared.as_slice());
    let limit = limits::error::<f64>(a.norm());
    assert_close::<f64>(Function::Exp, &a, &Square::from_matrix(&shared), limit);
}

#[test]
fn a_batch_is_one_launch() {
    let (mut gpu, members) = (host::gpu(&[0]), [0.25_f32; 4 * 50]);
    let (outcome, counts) = counted(Counts::default(), || {
        gpu.evaluate_batch(2, &members, Function::Sin, &mut members.clone())
    });
    assert_eq!(outcome, Ok(()));
    assert_eq!(
        (counts.uploads, counts.launches, counts.live_bytes),
        (1, 1, 0)
    );
    // The results, and a status for each member.
    assert_eq!(counts.downloaded_bytes, 4 * (200 + 50));
}

#[test]
fn device_buffers_stay_on_the_device() {
    let mut gpu = host::gpu(&[0]);
    let stream = CudaContext::new(0).unwrap().new_stream().unwrap();
    let [a, mut result] = [(); 2].map(|()| stream.clone_htod(&[0.5_f64; 25]).unwrap());
    let (outcome, counts) = counted(Counts::default(), || {
        gpu.evaluate_on_device(5, Order::RowMajor, &a, Function::Cosh, &mut result)
    });
    assert!(outcome.is_ok());
    assert_eq!((counts.uploads, counts.large_downloads), (0, 0));
}

#[test]
fn tf32_is_on_only_while_it_is_asked_for() {
    let a = Matrix::new(2, 2, Order::RowMajor, vec![0.1_f32, 0.2, -0.3, 0.0]).unwrap();
    let mut gpu = host::gpu(&[0]);
    for tf32 in [false, true, false] {
        gpu = gpu.tf32(tf32);
        let (_, counts) = counted(Counts::default(), || {
            gpu.evaluate(&a, Function::Exp).unwrap()
        });
        assert_eq!(counts.tf32_products > 0, tf32);
    }
}
