//! Times each CUDA route beside the CPU and the card's own rates, for `cargo xtask bench --gpu` and the GPU kit.
//!
//! The arguments are the devices, by default 0. `--small` takes tiny cases, `--variants` times other ways to compute
//! them, and `--probe` only names the first device.
//! It fails if a result differs from the CPU's by more than rounding.

mod card;
mod cases;
mod clock;

use std::process::ExitCode;
use std::time::{Duration, Instant};

use matfun::cuda::cudarc::driver::{CudaContext, DevicePtr, DeviceRepr};
use matfun::cuda::{Gpu, Operation, Stack};
use matfun::{Options, Order, View, ViewMut};

use cases::{Case, Scalar, Work};
use clock::{Clock, Outcome};

trait Real: matfun::Scalar + DeviceRepr + From<f32> + Into<f64> {}
impl<T: matfun::Scalar + DeviceRepr + From<f32> + Into<f64>> Real for T {}

/// The ε of bf16. `peers.py` has the same.
const POLAR_TOLERANCE: f64 = 1.0 / 128.0;

/// What the card does in a second: the bytes that a copy reads and writes, and the operations of each scalar's product.
#[derive(Default)]
struct Rates {
    bytes: f64,
    operations: [f64; 4],
}

fn converted<T: Real>(entries: Vec<f32>) -> Vec<T> {
    entries.into_iter().map(T::from).collect()
}

/// The relative difference in the Frobenius norm.
fn difference<T: Real>(found: &[T], expected: &[T]) -> f64 {
    let (mut gap, mut size) = (0.0, 0.0);
    for (&x, &y) in expected.iter().zip(found) {
        gap += (x.into() - y.into()).powi(2);
        size += x.into().powi(2);
    }
    f64::sqrt(gap / size)
}

/// The values or the derivatives on the CPU.
fn on_cpu<T: Real>(case: Case, a: &[T], e: &[T]) -> Outcome<Vec<T>> {
    let (n, options, mut results) = (case.n, Options::new(), a.to_vec());
    match case.function() {
        None => options.polar_batch(case.rows(), n, a, &mut results)?,
        Some(f) if case.has_gradient() => {
            options.frechet_batch(n, a, f, e, &mut a.to_vec(), &mut results)?
        }
        Some(f) => options.evaluate_batch(n, a, f, &mut results)?,
    }
    Ok(results)
}

/// The seconds to copy the matrices, or to form the products of the first member's plan for all, whichever are more.
fn floor<T: Real>(gpu: &mut Gpu, case: Case, a: &[T], rates: &Rates) -> Outcome<f64> {
    let (n, mut first) = (case.n, a[..case.n * case.n].to_vec());
    let products = match case.function() {
        Some(function) => {
            let a = View::new(n, n, Order::RowMajor, &a[..n * n])?;
            let mut result = ViewMut::new(n, n, Order::RowMajor, &mut first)?;
            gpu.evaluate_into(&a, function, &mut result)?.products()
        }
        // Five steps, each with two products of four times the rows and a square one.
        None => 5 * 9,
    };
    // A derivative takes the value again, and two more products for each.
    let (passes, buffers) = if case.has_gradient() { (4, 5) } else { (1, 2) };
    let operations = f64::from(2 * passes * products) * (n.pow(3) * case.count) as f64;
    let copies = (buffers * size_of_val(a)) as f64 / rates.bytes;
    Ok(copies.max(operations / rates.operations[case.scalar as usize]))
}

/// Prints the row of one case, and says whether its results are right.
fn measure<T: Real>(gpu: &mut Gpu, clock: &Clock, case: Case, rates: &Rates) -> Outcome<bool> {
    let (a, stream) = (converted::<T>(case.arguments()), &clock.stream);
    let e = converted::<T>(if case.has_gradient() {
        case.plain()
    } else {
        vec![0.0]
    });
    let output = stream.clone_htod(&vec![T::from(f32::NAN); a.len()])?;
    let inputs = [stream.clone_htod(&a)?, stream.clone_htod(&e)?];
    let [members, directions] = inputs.each_ref().map(|input| input.device_ptr(stream).0);
    let values = Stack {
        rows: case.rows(),
        columns: case.n,
        count: case.count,
        members,
        directions: None,
        results: output.device_ptr(stream).0,
    };
    let derivatives = case.has_gradient().then_some(Stack {
        directions: Some(directions),
        ..values
    });
    let operation = case
        .function()
        .map_or(Operation::Polar, Operation::Function);
    let mut in_place = || {
        clock.on_device(|| {
            for stack in [values].into_iter().chain(derivatives) {
                // SAFETY: the buffers were made for the stack, on this stream.
                unsafe { gpu.enqueue::<T>(stream.cu_stream().cast(), None, operation, stack) }?;
            }
            Ok(())
        })
    };
    let device = in_place()?;
    // A device may have no pool.
    let kept = match card::keep_freed_memory(clock, true) {
        Ok(()) => format!("{:.2e}", in_place()?),
        Err(_) => "no pool".into(),
    };
    let _ = card::keep_freed_memory(clock, false);
    let start = Instant::now();
    let expected = on_cpu(case, &a, &e)?;
    let cpu = start.elapsed().as_secs_f64();

    // The tests allow each side 8u·(1 + ‖A‖) where ‖A‖ is at most √(8n), and a covariance 30u·κ.
    let limit = match case.work {
        Work::Polar => POLAR_TOLERANCE,
        Work::Exp | Work::ExpGradient => {
            16.0 * (1.0 + (8.0 * case.n as f64).sqrt()) * 0.5_f64.powi(case.scalar.digits())
        }
        _ => 30.0 * 60.0 * 0.5_f64.powi(case.scalar.digits()),
    };
    let gap = difference(&stream.clone_dtoh(&output)?, &expected);
    println!(
        "| {case} | {} {gap:.0e} | {device:.2e} | {kept} | {cpu:.2e} | {:.2e} | {} |",
        if gap <= limit { "ok" } else { "FAILED" },
        floor(gpu, case, &a, rates)?,
        case.goal,
    );
    Ok(gap <= limit)
}

/// Prints them too.
fn rates(clock: &Clock, n: usize) -> Outcome<Rates> {
    let entries = Vec::from_iter((0..n * n).map(|k| (k as f32).sin()));
    let (doubles, mut rates) = (converted::<f64>(entries.clone()), Rates::default());
    let (seconds, bytes) = (card::copy(clock, &doubles.repeat(8))?, 64 * n * n);
    rates.bytes = 2.0 * bytes as f64 / seconds;
    let rate = rates.bytes / 1e9;
    println!("| copy of {bytes} bytes | {rate:.0} GB/s in and out | {seconds:.2e} | | | | |");
    // The sign and the last bits of each `f32`, as an f16 between 1/8 and 1/4.
    let half = |x: &f32| (x.to_bits() >> 16 & 0x8000 | 0x3000 | x.to_bits() & 0x3ff) as u16;
    let halves = Vec::from_iter(entries.iter().map(half));
    for scalar in [Scalar::F32, Scalar::F64, Scalar::Tf32, Scalar::F16] {
        let seconds = match scalar {
            Scalar::F64 => card::product::<f64>(clock, (n, &doubles), scalar)?,
            Scalar::F16 => card::product::<f32>(clock, (n, &halves), scalar)?,
            _ => card::product::<f32>(clock, (n, &entries), scalar)?,
        };
        rates.operations[scalar as usize] = 2.0 * (n as f64).powi(3) / seconds;
        let (name, rate) = (scalar.name(), rates.operations[scalar as usize] / 1e12);
        println!("| cuBLAS product, {name}, n = {n} | {rate:.1} TFLOP/s | {seconds:.2e} | | | | |");
    }
    Ok(rates)
}

fn run() -> Outcome<()> {
    let (mut is_small, mut is_probe, mut devices) = (false, false, Vec::new());
    let mut cases: fn(bool) -> Vec<Case> = cases::all;
    for word in std::env::args().skip(1) {
        match word.parse() {
            Ok(ordinal) => devices.push(ordinal),
            _ if word == "--small" => is_small = true,
            _ if word == "--variants" => cases = cases::variants,
            _ if word == "--probe" => is_probe = true,
            _ => return Err(format!("`{word}` is not the number of a device").into()),
        }
    }
    let devices: &[usize] = if devices.is_empty() { &[0] } else { &devices };
    // This names a missing driver or device, at which cudarc would panic.
    Gpu::new(devices)?;
    let streams = devices
        .iter()
        .map(|&ordinal| CudaContext::new(ordinal)?.new_stream());
    let streams = streams.collect::<Result<Vec<_>, _>>()?;
    if is_probe {
        let context = streams[0].context();
        let ((major, minor), size) = (context.compute_capability()?, context.total_mem()? >> 30);
        println!(
            "{}, compute capability {major}.{minor}, {size} GiB",
            context.name()?
        );
        return Ok(());
    }

    let (largest, budget) = match is_small {
        true => (20, Duration::ZERO),
        false => (4096, Duration::from_millis(150)),
    };
    let (mut gpu, stream) = (Gpu::on_streams(&streams)?, streams[0].clone());
    let (clock, mut failures) = (&Clock { stream, budget }, 0);
    println!("| Case | Result | On the device | With memory kept | CPU | Floor | Goal |");
    println!("|---|---|---|---|---|---|---|");
    let rates = &rates(clock, largest)?;
    for case in cases(is_small) {
        let options = match case.work {
            Work::Polar => Options::new().tolerance(POLAR_TOLERANCE),
            _ => Options::new(),
        };
        gpu = gpu.options(options).tf32(case.scalar.digits() == 11);
        gpu.set_variant(case.variant);
        let outcome = match case.scalar {
            Scalar::F64 => measure::<f64>(&mut gpu, clock, case, rates),
            _ => measure::<f32>(&mut gpu, clock, case, rates),
        };
        // One failure must not hide what the other cases show.
        let outcome =
            outcome.inspect_err(|error| println!("| {case} | FAILED: {error} | | | | | |"));
        failures += usize::from(!outcome.unwrap_or(false));
    }
    match failures {
        0 => Ok(()),
        _ => Err(format!("{failures} cases failed").into()),
    }
}

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
