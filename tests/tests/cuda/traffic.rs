//! What crosses between the host and the devices.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use cudarc::driver::{CudaContext, DevicePtr};
use fastrand::Rng;
use matfun::Function;
use matfun::cuda::Variant;
use matfun::{Matrix, Order, cuda};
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
        // The survey, the trace, the norm and the floor of the square, and three facts of the result.
        assert_eq!(counts.downloaded_bytes, bytes + 7 * 64);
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

/// `norms` gives the members, which are 17×17.
fn batch_counts(norms: &[f64], memory_limit: u64) -> Counts {
    let draw = |&norm| Family::Dense.draw::<f64>(17, norm, &mut Rng::with_seed(2));
    let members = Vec::from_iter(norms.iter().map(draw));
    let entries = Vec::from_iter(
        members
            .iter()
            .flat_map(|a| a.to_vec::<f64>(Order::RowMajor)),
    );
    let (mut gpu, mut results) = (host::gpu(&[0]), entries.clone());
    let start = Counts {
        memory_limit,
        ..Counts::default()
    };
    let (outcome, counts) = counted(start, || {
        gpu.evaluate_batch(17, &entries, Function::Exp, &mut results)
    });
    assert_eq!((outcome, counts.live_bytes), (Ok(()), 0));
    let (a, last) = (members.last().unwrap(), results.rchunks(17 * 17).next());
    let result = Square::from_slice(17, Order::RowMajor, last.unwrap());
    assert_close::<f64>(Function::Exp, a, &result, limits::error::<f64>(a.norm()));
    counts
}

#[test]
fn large_members_of_like_norm_share_their_launches_and_waits() {
    let [cheap, dear] = [1e-3, 50.0].map(|norm| batch_counts(&[norm; 2], 0));
    let shared = |c: Counts| (c.waits, c.allocations, c.launches, c.batched_calls);
    assert_eq!(
        shared(batch_counts(&[50.0, 30.0, 20.0].repeat(20), 0)),
        shared(dear)
    );
    assert!(cheap.batched_calls + 3 < dear.batched_calls);
    let mixed = batch_counts(&[1e-3, 50.0, 1e-3].repeat(20), 0);
    assert_eq!(
        mixed.batched_calls,
        cheap.batched_calls + dear.batched_calls
    );
    assert_eq!(
        mixed.batched_products,
        40 * cheap.batched_calls + 20 * dear.batched_calls
    );
}

#[test]
fn a_batch_goes_in_parts_that_fit_the_device() {
    // A part takes 1/128 of the memory.
    let for_members = |count: u64| 128 * count * 17 * 17 * 8;
    let whole = batch_counts(&[9.0; 8], 0);
    let parts = batch_counts(&[9.0; 8], for_members(3));
    assert_eq!(parts.batched_calls, 3 * whole.batched_calls);
    assert_eq!(parts.batched_products, whole.batched_products);
    let alone = batch_counts(&[9.0; 7], for_members(1));
    assert_eq!((alone.uploads, alone.batched_calls), (7, 0));

    let mut gpu = host::gpu(&[0]);
    let stream = CudaContext::new(0).unwrap().new_stream().unwrap();
    for n in [2, 17] {
        let mut members = Vec::from_iter((0..7 * n * n).map(|k| (k as f64).sin()));
        members[5 * n * n + 1] = f64::NAN;
        let (mut whole, mut parts) = (members.clone(), members.clone());
        let failure = gpu.evaluate_batch(n, &members, Function::Sin, &mut whole);
        assert!(matches!(&failure, Err(cuda::Error::Members(list)) if list[0].0 == 5));
        let [a, mut result] = [(); 2].map(|()| stream.clone_htod(&members).unwrap());
        let start = Counts {
            memory_limit: (128 * 2 * n * n * 8) as u64,
            ..Counts::default()
        };
        let (outcomes, counts) = counted(start, || {
            let on_host = gpu.evaluate_batch(n, &members, Function::Sin, &mut parts);
            let on_device = gpu.evaluate_batch_on_device(n, &a, Function::Sin, &mut result);
            [on_host, on_device]
        });
        assert!(outcomes.iter().all(|outcome| *outcome == failure) && counts.launches >= 8);
        let bits = |values: &[f64]| Vec::from_iter(values.iter().map(|value| value.to_bits()));
        assert_eq!(bits(&parts), bits(&whole));
        assert_eq!(bits(&stream.clone_dtoh(&result).unwrap()), bits(&whole));
    }
}

#[test]
fn only_a_matrix_above_sixteen_rows_starts_cublas() {
    for (n, handles) in [(1, 0), (16, 0), (17, 2)] {
        let (mut gpu, a) = (host::gpu(&[0, 1]), Square::identity(n));
        let a = a.to_matrix::<f64>(Order::RowMajor);
        let (_, counts) = counted(Counts::default(), || {
            (gpu.evaluate_batch(n, a.as_slice(), Function::Exp, &mut vec![0.0; n * n])).unwrap();
            gpu.evaluate(&a, Function::Exp).unwrap()
        });
        assert_eq!(counts.blas_handles, handles);
    }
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
    let a = Matrix::new(17, 17, Order::RowMajor, vec![0.1_f32; 17 * 17]).unwrap();
    let mut gpu = host::gpu(&[0]);
    for tf32 in [false, true, false] {
        gpu = gpu.tf32(tf32);
        let (_, counts) = counted(Counts::default(), || {
            gpu.evaluate(&a, Function::Exp).unwrap()
        });
        assert_eq!(counts.tf32_products > 0, tf32);
    }
}

#[test]
fn work_on_a_borrowed_stream_takes_only_the_lender_s_memory_and_small_members_never_wait() {
    let (mut gpu, lent) = (host::gpu(&[0]), Arc::new(AtomicU64::new(0)));
    let stream = CudaContext::new(0).unwrap().new_stream().unwrap();
    let (theirs, count) = (stream.clone(), lent.clone());
    let allocator: cuda::Allocator = Arc::new(move |bytes| {
        count.fetch_add(1, Relaxed);
        let buffer = theirs.alloc_zeros::<u8>(bytes).ok()?;
        let address = buffer.device_ptr(&theirs).0;
        Some((address, Box::new(buffer)))
    });
    for n in [3, 16, 17] {
        // The second needs wider arithmetic, and the third has no result.
        let members = [2.0, 1e4, f64::NAN].map(|norm| {
            let a = Family::SkewHermitian.draw::<f64>(n, 1.0, &mut Rng::with_seed(3));
            a.times(norm)
        });
        let entries = members.each_ref().map(|a| a.to_vec::<f64>(Order::RowMajor));
        let [a, result] = [(); 2].map(|()| stream.clone_htod(&entries.concat()).unwrap());
        let stack = cuda::Stack {
            rows: n,
            columns: n,
            count: 3,
            members: a.device_ptr(&stream).0,
            directions: None,
            results: result.device_ptr(&stream).0,
        };
        let (exp, raw) = (
            cuda::Operation::Function(Function::Exp),
            stream.cu_stream().cast(),
        );
        // SAFETY: both buffers hold the stack, in the one context.
        let enqueue = || unsafe { gpu.enqueue::<f64>(raw, Some(allocator.clone()), exp, stack) };
        let (outcome, counts) = counted(Counts::default(), enqueue);
        assert_eq!((outcome, counts.live_bytes), (Ok(()), 0));
        assert_eq!(
            (counts.allocations, counts.large_downloads > 0),
            (lent.load(Relaxed), n > 16)
        );
        if n <= 16 {
            assert_eq!(
                (counts.launches, counts.waits, counts.allocations),
                (2, 0, 0)
            );
        }
        let results = stream.clone_dtoh(&result).unwrap();
        for (a, result) in members[..2].iter().zip(results.chunks(n * n)) {
            let result = Square::from_slice(n, Order::RowMajor, result);
            assert_close::<f64>(Function::Exp, a, &result, limits::error::<f64>(a.norm()));
        }
        assert!(results[2 * n * n..].iter().all(|x| x.is_nan()));
    }
}

#[test]
fn polar_of_short_entries_takes_f16_while_its_range_serves() {
    let mut gpu = host::gpu(&[0, 1]);
    for (least, takes_tf32) in [(1.0, false), (1e-3, false), (1e-7, true)] {
        let entry = |at: usize| {
            half::bf16::from_f64(
                f64::from(at.is_multiple_of(21)) * if at == 0 { least } else { 1.0 },
            )
        };
        let a = Vec::from_iter((0..400).map(entry));
        let mut u = a.clone();
        let (outcome, counts) = counted(Counts::default(), || gpu.polar_batch(20, 20, &a, &mut u));
        assert_eq!((outcome, u[0].to_f32(), u[21].to_f32()), (Ok(()), 1.0, 1.0));
        assert_eq!(
            (counts.half_products > 0, counts.tf32_products > 0),
            (true, takes_tf32)
        );
    }
}

/// The kit's timings check the others, on the sizes for which they are meant.
#[test]
fn the_variants_for_small_members_are_right() {
    let a = Family::Dense.draw::<f64>(4, 3.0, &mut Rng::with_seed(4));
    let (members, mut gpu) = (a.to_vec::<f64>(Order::RowMajor).repeat(3), host::gpu(&[0]));
    for (variant, macro_line) in [
        (Variant::FourRowsInThread, "#define MATFUN_SIZE 4"),
        (Variant::CompiledSize, "#define MATFUN_ROWS 4"),
        (Variant::SmallByCublas, "matfun_survey"),
    ] {
        let mut results = members.clone();
        gpu.set_variant(variant);
        (gpu.evaluate_batch(4, &members, Function::Exp, &mut results)).unwrap();
        assert!(host::last_source().contains(macro_line));
        let result = Square::from_slice(4, Order::RowMajor, &results[32..]);
        assert_close::<f64>(Function::Exp, &a, &result, limits::error::<f64>(a.norm()));
    }
}

#[test]
fn a_stiff_generator_keeps_its_entries_without_double_double() {
    use matfun_tests::sweep::entries;
    let (n, mut rng, mut gpu) = (18, Rng::with_seed(6), host::gpu(&[0]));
    for (case, decades) in (0..12).zip([0.0, 4.0, 12.0].into_iter().cycle()) {
        let has_step =
            |i: usize, j: usize| [true, j == (i + 1) % n, i.abs_diff(j) == 1, j > i][case / 3];
        // Whole multiples of a power of two, so that the oracle's rows sum to zero too.
        let rates = Square::from_fn(n, |i, j| {
            let rate = (1.0 + rng.f64()) * 10_f64.powf(9.0 - decades * rng.f64());
            (f64::from(has_step(i, j)) * (rate * 4096.0).round() / 4096.0).into()
        });
        let a = entries::generator(&rates);
        let exact = matfun_tests::oracle::exp(&a);
        for order in [Order::RowMajor, Order::ColumnMajor] {
            let found = gpu
                .evaluate(&a.to_matrix::<f64>(order), Function::Exp)
                .unwrap();
            let error = entries::worst(&Square::from_matrix(&found), &exact, &exact, 1e-290);
            assert!(error <= entries::limit::<f64>(), "case {case}: {error:e}");
            assert!(
                !host::last_source().contains("#define MATFUN_BITS 106"),
                "case {case}"
            );
        }
    }
}

#[test]
fn a_floor_keeps_small_members_in_their_two_launches() {
    let mut gpu = host::gpu(&[0]).options(matfun::Options::new().floor(0.25));
    let mut roots = [0.0_f32; 4];
    let (outcome, counts) = counted(Counts::default(), || {
        gpu.evaluate_batch(2, &[2.0; 4], Function::Sqrt, &mut roots)
    });
    assert_eq!((outcome, counts.launches), (Ok(()), 2));
    assert_eq!(roots, [1.25, 0.75, 0.75, 1.25]);
}
