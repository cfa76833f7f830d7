//! Times matfun. A new function is a line of `functions!` and an arm of `run`.

use std::convert::identity;
use std::hint::black_box;

use bytemuck::Pod;
use faer::traits::ComplexField;
use faer::{Accum, Mat, Par};
use matfun::{BatchError, Complex, Error, Matrix, Options, Order, Report, Scalar, Workspace};
use matfun_bench::{Figures, Job, Outcome, serve, status_bytes};

/// The library's ways to call one function.
trait Function<T: Scalar> {
    fn array<const N: usize>(a: &[[T; N]; N]) -> Result<[[T; N]; N], Error>;
    fn fresh(options: &Options, a: &Matrix<T>) -> Result<Matrix<T>, Error>;
    fn reusing(
        space: &mut Workspace<T>,
        a: &Matrix<T>,
        out: &mut Matrix<T>,
    ) -> Result<Report, Error>;
    fn batch(options: &Options, n: usize, a: &[T], out: &mut [T]) -> Result<(), BatchError>;
}

macro_rules! functions {
    ($($name:ident $(($exponent:literal))?: $plain:ident, $into:ident;)*) => {$(
        struct $name;

        impl<T: Scalar> Function<T> for $name {
            fn array<const N: usize>(a: &[[T; N]; N]) -> Result<[[T; N]; N], Error> {
                matfun::$plain(a)
            }
            fn fresh(options: &Options, a: &Matrix<T>) -> Result<Matrix<T>, Error> {
                options.$plain(a)
            }
            fn reusing(space: &mut Workspace<T>, a: &Matrix<T>, out: &mut Matrix<T>) -> Result<Report, Error> {
                space.$into(a, out)
            }
            fn batch(options: &Options, n: usize, a: &[T], out: &mut [T]) -> Result<(), BatchError> {
                options.evaluate_batch(n, a, matfun::Function::$name $(($exponent))?, out)
            }
        }
    )*};
}

functions! {
    Exp: exp, exp_into;
    Cos: cos, cos_into;
    Sin: sin, sin_into;
    Cosh: cosh, cosh_into;
    Sinh: sinh, sinh_into;
    Log: log, log_into;
    Sqrt: sqrt, sqrt_into;
    Power(-0.5): inverse_sqrt, inverse_sqrt_into;
}

fn main() -> Outcome<()> {
    serve(env!("CARGO_PKG_VERSION"), |job| match job.scalar.as_str() {
        "f64" => run::<f64>(job),
        "f32" => run::<f32>(job),
        "complex-f64" => run::<Complex<f64>>(job),
        other => Err(format!("unknown scalar {other}").into()),
    })
}

fn run<T: Scalar + Pod + ComplexField>(job: &Job) -> Outcome<Figures> {
    match job.function.as_str() {
        "operations" => matfun_bench::operations::time::<T>(job),
        "product" => product::<T>(job),
        "exp" | "exp-symmetric" => route::<T, Exp>(job),
        "cos" => route::<f64, Cos>(job),
        "sin" => route::<f64, Sin>(job),
        "cosh" => route::<f64, Cosh>(job),
        "sinh" => route::<f64, Sinh>(job),
        "unitary" => unitary(job, |z| z * Complex::I),
        "unitary-real" => unitary(job, |z| -z.im),
        "phi" => phi(job),
        "log" | "log-definite" => route::<f64, Log>(job),
        "sqrt" | "sqrt-definite" => route::<f64, Sqrt>(job),
        "inverse-sqrt" => route::<T, Power>(job),
        "polar" => polar(job),
        "exp-frechet" => frechet(job),
        other => Err(format!("unknown function {other}").into()),
    }
}

fn route<T: Scalar + Pod, F: Function<T>>(job: &Job) -> Outcome<Figures> {
    match (job.mode.as_str(), job.n) {
        ("batch", _) => batch::<T, F>(job),
        ("fresh", _) => fresh::<T, F>(job),
        (_, 2) => arrays::<T, F, 2>(job),
        (_, 3) => arrays::<T, F, 3>(job),
        (_, 4) => arrays::<T, F, 4>(job),
        (_, 6) => arrays::<T, F, 6>(job),
        (_, 8) => arrays::<T, F, 8>(job),
        _ => reusing::<T, F>(job),
    }
}

fn arrays<T: Scalar + Pod, F: Function<T>, const N: usize>(job: &Job) -> Outcome<Figures> {
    let entries = job.read::<T>()?;
    let inputs: &[[[T; N]; N]] = entries.as_chunks().0.as_chunks().0;
    let mut results = inputs.to_vec();
    let seconds = job.time(|| {
        for (a, result) in black_box(inputs).iter().zip(black_box(&mut results)) {
            *result = F::array(a)?;
        }
        Ok(())
    })?;
    job.write(results.as_flattened().as_flattened())?;
    Ok(vec![("seconds", seconds)])
}

fn batch<T: Scalar + Pod, F: Function<T>>(job: &Job) -> Outcome<Figures> {
    let (options, inputs) = (Options::new().threads(job.threads), job.read::<T>()?);
    let mut results = inputs.clone();
    let seconds = job.time(|| Ok(F::batch(&options, job.n, black_box(&inputs), &mut results)?))?;
    job.write(&results)?;
    Ok(vec![("seconds", seconds)])
}

fn fresh<T: Scalar + Pod, F: Function<T>>(job: &Job) -> Outcome<Figures> {
    let options = Options::new().threads(job.threads);
    let seconds = time_matrices(job, identity, |a, result| {
        *result = F::fresh(&options, a)?;
        Ok(())
    })?;
    Ok(vec![("seconds", seconds)])
}

fn reusing<T: Scalar + Pod, F: Function<T>>(job: &Job) -> Outcome<Figures> {
    let mut workspace = Options::new().threads(job.threads).workspace::<T>();
    let (mut products, mut calls) = (0.0, 0.0);
    let seconds = time_matrices(job, identity, |a, result| {
        products += F::reusing(&mut workspace, a, result)?.products() as f64;
        calls += 1.0;
        Ok(())
    })?;
    let scalars = workspace.scalars() as f64;
    let mut figures = vec![
        ("seconds", seconds),
        ("products", products / calls),
        ("workspace", scalars),
    ];
    figures.extend(status_bytes("VmHWM").map(|bytes| ("peak", bytes)));
    Ok(figures)
}

/// The peers' input is −iH, from which `hermitian` takes the entries of H.
fn unitary<T: Scalar<Complex = Complex<f64>>>(
    job: &Job,
    hermitian: fn(Complex<f64>) -> T,
) -> Outcome<Figures> {
    let options = Options::new().threads(job.threads);
    let mut workspace = options.workspace();
    let seconds = time_matrices(job, hermitian, |h, result| match job.mode.as_str() {
        "fresh" => options.unitary(h, None).map(|u| *result = u),
        _ => workspace.unitary_into(h, None, result).map(drop),
    })?;
    Ok(vec![("seconds", seconds)])
}

/// Computes φ₀ to φ₄, and hands in the last.
fn phi(job: &Job) -> Outcome<Figures> {
    let options = Options::new().threads(job.threads);
    let mut workspace = options.workspace::<f64>();
    let all =
        [(); 5].map(|()| Matrix::new(job.n, job.n, Order::RowMajor, vec![0.0; job.n * job.n]));
    let mut all: Vec<_> = all.into_iter().collect::<Result<_, _>>()?;
    let seconds = time_matrices(job, identity, |a, result| {
        match job.mode.as_str() {
            "fresh" => all = options.phi::<_, 5>(a)?.into(),
            _ => _ = workspace.phi_into(a, &mut all)?,
        }
        std::mem::swap(result, &mut all[4]);
        Ok(())
    })?;
    Ok(vec![("seconds", seconds)])
}

/// At the loose tolerance that an optimiser takes.
fn polar(job: &Job) -> Outcome<Figures> {
    let options = Options::new().threads(job.threads).tolerance(1e-3);
    let mut workspace = options.workspace::<f32>();
    let seconds = time_matrices(job, identity, |a, result| match job.mode.as_str() {
        "fresh" => options.polar(a).map(|u| *result = u),
        _ => workspace.polar_into(a, result).map(drop),
    })?;
    Ok(vec![("seconds", seconds)])
}

/// Computes exp and its derivative in the driver's direction, and hands in the derivative.
fn frechet(job: &Job) -> Outcome<Figures> {
    let (n, exp) = (job.n, matfun::Function::Exp);
    let options = Options::new().threads(job.threads);
    let mut workspace = options.workspace::<f64>();
    let entries = (0..n * n).map(|at| ((at / n + 2 * (at % n)) % 5) as f64 - 2.0);
    let direction = Matrix::new(n, n, Order::RowMajor, entries.collect())?;
    let mut value = direction.clone();
    let seconds = time_matrices(job, identity, |a, result| match job.mode.as_str() {
        "fresh" => options
            .frechet(a, exp, &direction)
            .map(|pair| *result = pair.1),
        _ => (workspace.frechet_into(a, exp, &direction, &mut value, result)).map(drop),
    })?;
    Ok(vec![("seconds", seconds)])
}

fn time_matrices<T: Scalar + Pod, A: Scalar>(
    job: &Job,
    argument: fn(T) -> A,
    mut call: impl FnMut(&Matrix<A>, &mut Matrix<T>) -> Result<(), Error>,
) -> Outcome<f64> {
    let (n, columns) = (job.n, job.columns());
    let mut entries = job.read::<T>()?;
    let matrix = |entries: &[T]| Matrix::new(n, columns, Order::RowMajor, entries.to_vec());
    let input = |entries: &[T]| {
        Matrix::new(
            n,
            columns,
            Order::RowMajor,
            entries.iter().copied().map(argument).collect(),
        )
    };
    let inputs = entries
        .chunks(n * columns)
        .map(input)
        .collect::<Result<Vec<_>, _>>()?;
    let mut results = entries
        .chunks(n * columns)
        .map(matrix)
        .collect::<Result<Vec<_>, _>>()?;
    let seconds = job.time(|| {
        let mut pairs = black_box(&inputs).iter().zip(black_box(&mut results));
        Ok(pairs.try_for_each(|(a, result)| call(a, result))?)
    })?;
    for (k, entry) in entries.iter_mut().enumerate() {
        *entry = results[k / (n * columns)][(k / columns % n, k % columns)];
    }
    job.write(&entries)?;
    Ok(seconds)
}

/// One product by faer, the unit in which the cost of a large function is stated.
fn product<T: Pod + ComplexField>(job: &Job) -> Outcome<Figures> {
    let entries = job.read::<T>()?;
    let a = Mat::from_fn(job.n, job.n, |i, j| entries[i * job.n + j]);
    let (b, mut c) = (a.clone(), a.clone());
    let threads = if job.threads == 1 {
        Par::Seq
    } else {
        Par::rayon(job.threads)
    };
    let seconds = job.time(|| {
        for _ in 0..job.count {
            faer::linalg::matmul::matmul(
                black_box(&mut c),
                Accum::Replace,
                &a,
                &b,
                T::one_impl(),
                threads,
            );
        }
        Ok(())
    })?;
    Ok(vec![("seconds", seconds)])
}
