//! Capture in a CUDA graph. The host device stops the process at any call that would ruin one.

use cudarc::driver::sys::{CUgraphInstantiate_flags, CUstreamCaptureMode};
use cudarc::driver::{CudaContext, DevicePtr};
use matfun::cuda::{Error, Operation, Stack};
use matfun::{Function, Options};

use crate::any_device::enqueued;
use crate::host::{self, Counts, counted};

/// Captures a first call, from the opening of the device on, and replays it on other entries. Returns the call's outcome,
/// the launches of the replay, and its results.
fn replayed(
    (operation, options): (Operation, Options),
    n: usize,
    members: &[f32],
    directions: Option<&[f32]>,
) -> (Result<(), Error>, u64, Vec<f32>) {
    // This loads the host device.
    drop(host::gpu(&[0]));
    let stream = CudaContext::new(0).unwrap().new_stream().unwrap();
    let mut buffers = [(); 3].map(|()| stream.alloc_zeros::<f32>(members.len()).unwrap());
    let [a, e, results] = buffers.each_ref().map(|x| x.device_ptr(&stream).0);
    let stack = Stack {
        rows: n,
        columns: n,
        count: members.len() / (n * n),
        members: a,
        directions: directions.map(|_| e),
        results,
    };
    (stream.begin_capture(CUstreamCaptureMode::CU_STREAM_CAPTURE_MODE_GLOBAL)).unwrap();
    let mut gpu = host::gpu(&[0]).options(options);
    // SAFETY: the buffers hold the stack, in the one context.
    let outcome = unsafe { gpu.enqueue::<f32>(stream.cu_stream().cast(), None, operation, stack) };
    let graph = stream.end_capture(CUgraphInstantiate_flags(0)).unwrap();
    for (entries, buffer) in [members, directions.unwrap_or(members)]
        .iter()
        .zip(&mut buffers)
    {
        stream.memcpy_htod(*entries, buffer).unwrap();
    }
    let ((), counts) = counted(Counts::default(), || graph.unwrap().launch().unwrap());
    (
        outcome,
        counts.launches,
        stream.clone_dtoh(&buffers[2]).unwrap(),
    )
}

#[test]
fn every_operation_on_small_members_is_a_graph_of_two_launches() {
    // The second needs wider arithmetic.
    let (members, e) = ([4.0, 1.0, 1.0, 3.0, 40.0, 0.01, 0.01, 1e-3], [0.5; 8]);
    let (of, plain) = (Operation::Function, Options::new());
    for (operation, options, directions) in [
        (of(Function::Exp), plain, None),
        (of(Function::Tanh), plain, None),
        (of(Function::Phi(10)), plain, None),
        (of(Function::Phi(10)), plain, Some(&e[..])),
        (of(Function::Root(3)), plain, None),
        (of(Function::Power(-0.25)), plain, None),
        (of(Function::Sqrt), plain.floor(0.0), None),
        (of(Function::Sqrt), plain.floor(0.25), None),
        (Operation::Polar, plain, None),
    ] {
        let gpu = &mut host::gpu(&[0]).options(options);
        let expected = enqueued(gpu, operation, [2, 2], &members, directions);
        let found = replayed((operation, options), 2, &members, directions);
        // NaN would equal nothing.
        assert_eq!(found, (Ok(()), 2, expected), "{operation:?}");
    }
}

#[test]
fn work_that_waits_is_refused_and_leaves_the_capture_whole() {
    let exp = (Operation::Function(Function::Exp), Options::new());
    let (outcome, launches, _) = replayed(exp, 17, &[0.0; 17 * 17], None);
    assert!(matches!(outcome, Err(Error::Unsupported(text)) if text.contains("up to 16×16")));
    assert_eq!(launches, 0);
}
