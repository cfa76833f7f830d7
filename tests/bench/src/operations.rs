//! The time that the operations of a small exponential would take at the speed of a large product.

use crate::{Figures, Job, Outcome};
use bytemuck::Pod;
use faer::traits::ComplexField;
use faer::{Accum, Mat, Par};
use matfun::{Matrix, Order, Scalar, Workspace};
use matfun_tables::kernels::{EXP_F64, Emitted, Kernels};
use matfun_tables::{DOUBLE, Rung, SINGLE};
use std::hint::black_box;

/// From this size, faer's product is near the processor's peak.
const LARGE: usize = 192;

pub fn time<T: Scalar + Pod + ComplexField>(job: &Job) -> Outcome<Figures> {
    let (n, entries, mut operations) = (job.n, job.read::<T>()?, 0);
    let is_single = job.scalar.ends_with("32");
    for member in entries.chunks(n * n) {
        let a = Matrix::new(n, n, Order::RowMajor, member.to_vec())?;
        let report = Workspace::new().exp_into(&a, &mut a.clone())?;
        let terms = match is_single {
            true => terms(SINGLE.single.exp, report.scheme()),
            false => terms(DOUBLE.double.exp, report.scheme()),
        };
        let thresholds = if is_single {
            SINGLE.taylor
        } else {
            DOUBLE.taylor
        };
        let degree = 1 + thresholds.partition_point(|&theta| theta < EXP_F64.reach);
        let squarings = report.squarings() as usize;
        operations += match (terms, reduction(n)) {
            (Some(terms), _) => (report.products() as usize * n + terms) * n * n,
            (None, Some(fixed)) => (1 + squarings) * n * n * n + fixed + (degree + 1 - n) * n,
            // The powers up to X⁴, and Horner's rule in that.
            (None, None) => ((2 + degree.div_ceil(4) + squarings) * n + degree) * n * n,
        };
    }

    let (a, mut c) = (Mat::<T>::identity(LARGE, LARGE), Mat::zeros(LARGE, LARGE));
    let product = job.time(|| {
        faer::linalg::matmul::matmul(
            black_box(&mut c),
            Accum::Replace,
            &a,
            &a,
            T::one_impl(),
            Par::Seq,
        );
        Ok(())
    })?;
    // `time` has divided by the number of members.
    Ok(vec![(
        "seconds",
        product * operations as f64 / LARGE.pow(3) as f64,
    )])
}

/// The terms of a scheme's linear combinations. The first step has none.
fn terms<R: Default + PartialEq>(ladder: &[Rung<R>], name: &str) -> Option<usize> {
    let scheme = &ladder.iter().find(|rung| rung.name == name)?.scheme;
    let factors = scheme.steps[1..]
        .iter()
        .flat_map(|step| [step.left, step.right]);
    let coefficients = factors.chain(scheme.outputs.iter().copied()).flatten();
    Some(coefficients.filter(|&c| *c != R::default()).count())
}

fn reduction(n: usize) -> Option<usize> {
    match n {
        2 => <Emitted as Kernels<2>>::REDUCTION,
        3 => <Emitted as Kernels<3>>::REDUCTION,
        4 => <Emitted as Kernels<4>>::REDUCTION,
        _ => None,
    }
}
