//! The further functions and the derivatives, on matrices whose eigenvectors are known.

use fastrand::Rng;
use half::{bf16, f16};
use matfun::cuda::{self, Gpu};
use matfun::{Complex, Error, Function, Options, Order};
use matfun_tests::families::{Family, random_entry};
use matfun_tests::limits;
use matfun_tests::square::{Entry, Square, Tested, length};

use super::enqueued;
use crate::host::{any_gpu, sized};

/// A product of three reflections.
fn unitary<T: Tested>(n: usize, rng: &mut Rng) -> Square {
    (0..3).fold(Square::identity(n), |q, _| {
        let v = Vec::from_iter((0..n).map(|_| random_entry::<T>(rng)));
        let weight = 2.0 / length(&v).powi(2);
        q.product(&Square::from_fn(n, |i, j| {
            f64::from(i == j) - weight * v[i] * v[j].conj()
        }))
    })
}

/// Q·diag(values)·Qᴴ.
struct Hermitian {
    q: Square,
    values: Vec<f64>,
}

type Scalar = fn(f64) -> f64;

impl Hermitian {
    fn of(&self, f: &dyn Fn(f64) -> f64) -> Square {
        (self.q.map(|_, j, z| z * f(self.values[j]))).product(&self.q.adjoint())
    }

    /// By Daleckii and Krein's formula. The eigenvalues are equal or far apart.
    fn derivative(&self, [f, slope]: [&dyn Fn(f64) -> f64; 2], e: &Square) -> Square {
        let inner = self.q.adjoint().product(e).product(&self.q);
        let weighted = inner.map(|i, j, z| match (self.values[i], self.values[j]) {
            (x, y) if x == y => z * slope(x),
            (x, y) => z * (f(x) - f(y)) / (x - y),
        });
        self.q.product(&weighted).product(&self.q.adjoint())
    }

    /// Holds the value and a derivative, in a batch beside a smaller multiple, to this relative error.
    fn check<T: Tested>(
        &self,
        gpu: &mut Gpu,
        function: Function,
        scalars: [&dyn Fn(f64) -> f64; 2],
        limit: f64,
    ) {
        let (n, a) = (self.q.n, self.of(&|x| x));
        let e = Family::Dense.draw::<T>(n, 1.0, &mut Rng::with_seed(9));
        let members = [a.times(0.75), a]
            .map(|a| a.to_vec::<T>(Order::RowMajor))
            .concat();
        let (mut values, mut slopes) = (members.clone(), members.clone());
        let directions = e.to_vec::<T>(Order::RowMajor).repeat(2);
        gpu.evaluate_batch(n, &members, function, &mut values)
            .unwrap();
        gpu.derivative_batch(n, &members, function, &directions, &mut slopes)
            .unwrap();
        for (found, exact) in [
            (values, self.of(scalars[0])),
            (slopes, self.derivative(scalars, &e)),
        ] {
            let error = Square::from_slice(n, Order::RowMajor, &found[n * n..]).error_from(&exact);
            let name = std::any::type_name::<T>();
            assert!(
                error <= limit,
                "{function}, {name}, n = {n}: {error:e} over {limit:e}"
            );
        }
    }
}

fn spectrum<T: Tested>(n: usize, values: &[f64]) -> Hermitian {
    Hermitian {
        q: unitary::<T>(n, &mut Rng::with_seed(n as u64)),
        values: values.iter().copied().cycle().take(n).collect(),
    }
}

#[test]
fn every_function_with_a_scheme_and_its_derivative() {
    fn check<T: Tested>(n: usize) {
        let all: [(Function, Scalar, Scalar); 10] = [
            (Function::Exp, f64::exp, f64::exp),
            (Function::Expm1, f64::exp_m1, f64::exp),
            (Function::Cos, f64::cos, |x| -x.sin()),
            (Function::Sin, f64::sin, f64::cos),
            (Function::Cosh, f64::cosh, f64::sinh),
            (Function::Sinh, f64::sinh, f64::cosh),
            (Function::Tan, f64::tan, |x| x.cos().powi(-2)),
            (Function::Tanh, f64::tanh, |x| x.cosh().powi(-2)),
            (
                Function::Phi(1),
                |x| x.exp_m1() / x,
                |x| (x.exp() - x.exp_m1() / x) / x,
            ),
            (
                Function::Phi(2),
                |x| (x.exp_m1() - x) / (x * x),
                |x| ((x - 2.0) * x.exp() + x + 2.0) / x.powi(3),
            ),
        ];
        let (mut gpu, a) = (any_gpu(&[0]), spectrum::<T>(n, &[-5.5, 0.75, 3.25, -1.0]));
        for (function, f, slope) in all {
            a.check::<T>(
                &mut gpu,
                function,
                [&f, &slope],
                limits::derivative_error::<T>(8.0),
            );
        }
    }
    check::<f64>(5);
    check::<f32>(sized(18, 130));
    check::<Complex<f64>>(17);
}

#[test]
fn logarithms_roots_and_powers_and_their_derivatives() {
    fn check<T: Tested>(n: usize, least: f64) {
        let (mut gpu, a) = (
            any_gpu(&[0]),
            spectrum::<T>(n, &[40.0, 3.0, 40.0 * least, 11.0]),
        );
        let limit = limits::structured_error::<T>(0.0) / least;
        a.check::<T>(&mut gpu, Function::Log, [&f64::ln, &f64::recip], limit);
        for (function, t) in [
            (Function::Sqrt, 0.5),
            (Function::Power(-0.5), -0.5),
            (Function::Power(-0.25), -0.25),
            (Function::Root(3), 1.0 / 3.0),
        ] {
            a.check::<T>(
                &mut gpu,
                function,
                [&|x| x.powf(t), &|x| t * x.powf(t - 1.0)],
                limit,
            );
        }
    }
    check::<f64>(6, 1e-3);
    check::<f32>(sized(18, 130), 1e-2);
    check::<Complex<f64>>(17, 1e-8);
}

/// No condition number excuses an error here.
#[test]
fn derivatives_at_a_multiple_of_the_identity_lose_no_digit() {
    fn check<T: Tested>() {
        let (gpu, a) = (&mut any_gpu(&[0]), spectrum::<T>(20, &[3.0]));
        let limit = limits::structured_error::<T>(0.0);
        a.check::<T>(gpu, Function::Log, [&f64::ln, &f64::recip], limit);
        a.check::<T>(
            gpu,
            Function::Sqrt,
            [&f64::sqrt, &|x| 0.5 / x.sqrt()],
            limit,
        );
    }
    check::<f32>();
    check::<Complex<f64>>();
}

#[test]
fn a_floor_raises_what_is_below_it() {
    fn check<T: Tested>(n: usize, values: &[f64]) {
        let (floor, a) = (1.0 / 64.0, spectrum::<T>(n, values));
        let mut gpu = any_gpu(&[0]).options(Options::new().floor(floor));
        let limit = limits::structured_error::<T>(0.0) * 4.0 / floor;
        let log: [Scalar; 2] = [
            |x| x.max(1.0 / 64.0).ln(),
            |x| f64::from(x > 1.0 / 64.0) * x.max(1e-9).recip(),
        ];
        a.check::<T>(&mut gpu, Function::Log, [&log[0], &log[1]], limit);
        let slope = |x: f64| f64::from(x > floor) * -0.5 * x.max(floor).powf(-1.5);
        a.check::<T>(
            &mut gpu,
            Function::Power(-0.5),
            [&|x| x.max(floor).powf(-0.5), &slope],
            limit,
        );
    }
    check::<f32>(18, &[4.0, 0.0, 1.0, -0.5, 0.0]);
    check::<f64>(5, &[4.0, 0.0, 1.0, 1e-3]);
    check::<f64>(17, &[4.0, 0.25]);
}

/// The floor is so far below the norm that only the wider arithmetic resolves it.
#[test]
fn a_singular_covariance_keeps_its_digits_under_a_tiny_floor() {
    fn check<T: Tested>(n: usize, floor: f64) {
        // The entries of this projector are exact, for a power of two.
        let ones = Square::from_fn(n, |_, _| (1.0 / n as f64).into());
        let v = |i: usize| (n as f64).sqrt().recip() - f64::from(i == 0);
        let q = Square::from_fn(n, |i, j| (f64::from(i == j) + v(i) * v(j) / v(0)).into());
        let values = Vec::from_iter((0..n).map(|k| f64::from(k == 0)));
        let (a, gpu) = (
            Hermitian { q, values },
            &mut any_gpu(&[0]).options(Options::new().floor(floor)),
        );
        assert!(a.of(&|x| x).error_from(&ones) < 1e-15);
        let (limit, slope) = (limits::structured_error::<T>(0.0), |x: f64| {
            f64::from(x > floor)
        });
        a.check::<T>(gpu, Function::Log, [&|x| x.max(floor).ln(), &slope], limit);
    }
    for n in [4, 32] {
        check::<f32>(n, 1e-7);
        check::<f64>(n, 1e-14);
    }
}

#[test]
fn members_outside_the_domain_are_named_and_the_others_are_right() {
    let mut gpu = any_gpu(&[0]);
    for n in [3, 17] {
        let good = spectrum::<f64>(n, &[2.0, 1.0]);
        let a = good.of(&|x| x);
        let indefinite = spectrum::<f64>(n, &[2.0, -1.0]).of(&|x| x);
        let singular = Square::identity(n).map(|i, _, z| z * f64::from(i > 0));
        let skew = a.map(|i, j, z| z + f64::from((i, j) == (1, 2)));
        let members = [&indefinite, &a, &singular, &skew].map(|a| a.to_vec::<f64>(Order::RowMajor));
        let (members, mut results) = (members.concat(), vec![0.0; 4 * n * n]);
        let outcome = gpu.evaluate_batch(n, &members, Function::Log, &mut results);
        let Err(cuda::Error::Members(failures)) = outcome else {
            panic!("{outcome:?}");
        };
        assert!(failures[0].0 == 0 && failures[0].1.to_string().contains("eigenvalue is negative"));
        let not_hermitian = Error::NotHermitian { row: 1, column: 2 };
        assert_eq!(failures[1..], [(2, Error::Singular), (3, not_hermitian)]);
        for (index, result) in results.chunks(n * n).enumerate() {
            let error =
                Square::from_slice(n, Order::RowMajor, result).error_from(&good.of(&f64::ln));
            assert!(if index == 1 {
                error < 1e-14
            } else {
                result.iter().all(|x| x.is_nan())
            });
        }
    }
}

/// U·Σ·Vᴴ and U·Vᴴ, by rows.
fn with_factor<T: Tested>([rows, columns]: [usize; 2], least: f64) -> [Vec<Entry>; 2] {
    let (mut rng, rank) = (Rng::with_seed(5), rows.min(columns));
    let [u, v] = [rows, columns].map(|n| unitary::<T>(n, &mut rng));
    [least, 1.0].map(|least| {
        let value = |k: usize| least.powf(k as f64 / rank as f64);
        let term = |at: usize, k| u.at(at / columns, k) * value(k) * v.at(at % columns, k).conj();
        Vec::from_iter((0..rows * columns).map(|at| (0..rank).map(|k| term(at, k)).sum()))
    })
}

#[test]
fn the_polar_factor_of_any_shape() {
    fn check<T: Tested>(sides: [usize; 2], least: f64) {
        let [a, exact] = with_factor::<T>(sides, least);
        let members = Vec::from_iter(
            [1e9, 3e9]
                .iter()
                .flat_map(|c| a.iter().map(move |z| T::nearest(z * c))),
        );
        let mut results = members.clone();
        (any_gpu(&[0]).polar_batch(sides[0], sides[1], &members, &mut results)).unwrap();
        let error = matfun_tests::square::relative_error(&results, &exact.repeat(2));
        assert!(
            error <= limits::structured_error::<T>(0.0) / least,
            "{sides:?}: {error:e}"
        );
    }
    check::<f64>([7, 3], 1e-6);
    check::<f32>(sized([12, 40], [130, 520]), 0.1);
    check::<Complex<f64>>([33, 18], 0.01);
    check::<Complex<f64>>([18, 33], 0.01);

    check::<f32>([5, 16], 1e-3);
    check::<Complex<f64>>([9, 9], 0.01);

    let outcome = any_gpu(&[0]).polar_batch(2, 2, &[1.0, 0.0, 2.0, 0.0], &mut [0.0; 4]);
    assert_eq!(
        outcome,
        Err(cuda::Error::Members(vec![(0, Error::Singular)]))
    );
}

/// With the lengths of its columns, which are orthogonal, from 1 down to the least. So no rounding of its entries moves
/// its polar factor by more than that rounding.
fn graded([rows, columns]: [usize; 2], least: f64) -> [Vec<Entry>; 2] {
    let [_, u] = with_factor::<f32>([rows, columns], 1.0);
    let length = |at: usize| least.powf((at % columns) as f64 / (columns - 1) as f64);
    [
        Vec::from_iter(u.iter().enumerate().map(|(at, z)| z * length(at))),
        u,
    ]
}

#[test]
fn the_polar_factor_of_short_entries_is_right_to_their_rounding() {
    fn error<T: matfun::Scalar + Into<f32>>(
        sides: [usize; 2],
        [a, exact]: &[Vec<Entry>; 2],
        short: impl Fn(f64) -> T,
    ) -> f64 {
        let a = Vec::from_iter(a.iter().map(|z| short(z.re)));
        let mut u = a.clone();
        (any_gpu(&[0]).polar_batch(sides[0], sides[1], &a, &mut u)).unwrap();
        matfun_tests::square::relative_error(&Vec::from_iter(u.into_iter().map(T::into)), exact)
    }
    let sides @ [rows, columns] = sized([160, 40], [520, 130]);
    let [brief, half] = [bf16::EPSILON.to_f64(), f16::EPSILON.to_f64()];
    for sides in [sides, [columns, rows], [columns, columns]] {
        let case = with_factor::<f32>(sides, 0.1);
        for scale in [1e-30, 1.0, 1e30] {
            let found = error(sides, &case, |x| bf16::from_f64(x * scale));
            assert!(found < brief, "{sides:?}, {scale:e}: {found:e}");
        }
        let found = error(sides, &case, f16::from_f64);
        assert!(found < 4.0 * half, "{sides:?}: {found:e}");
    }
    // The first takes two passes in f16, and the others are beyond its range.
    for least in [1e-3, 1e-5, 1e-8] {
        let found = error(sides, &graded(sides, least), bf16::from_f64);
        assert!(found < brief, "{least:e}: {found:e}");
    }
}

/// The first column is so short that only double-double, which has no cuBLAS, raises it.
#[test]
fn the_polar_factor_in_double_double() {
    for sides @ [rows, columns] in [[19, 2], [2, 19]] {
        let place =
            |k: usize, line: usize| [2 * k + line, k + 19 * line][usize::from(rows < columns)];
        let (mut a, mut exact) = ([Entry::ZERO; 38], [Entry::ZERO; 38]);
        for (k, line, z) in [(0, 0, (0.0, 0.6)), (18, 0, (0.8, 0.0)), (7, 1, (0.6, -0.8))] {
            exact[place(k, line)] = Entry::new(z.0, z.1);
            a[place(k, line)] = exact[place(k, line)] * [1e-25, 1.0][line];
        }
        let mut u = a;
        (any_gpu(&[0]).polar_batch(rows, columns, &a, &mut u)).unwrap();
        let error = matfun_tests::square::relative_error(&u, &exact);
        assert!(error < 1e-15, "{sides:?}: {error:e}");
    }
}

#[test]
fn the_derivative_of_a_polar_factor() {
    // A/|A| for one column has the derivative (E − U·UᵀE)/|A|.
    for sides @ [rows, columns] in [[3, 1], [1, 3], [18, 1], [1, 18]] {
        let copies = rows * columns / 3;
        let [a, e] = [[3e20_f32, 0.0, 4e20], [25.0, 5.0, 0.0]].map(|x| x.repeat(copies));
        let slope = enqueued(
            &mut any_gpu(&[0]),
            cuda::Operation::Polar,
            [rows, columns],
            &a,
            Some(&e),
        );
        let exact = [3.2e-20, 1e-20, -2.4e-20].map(|x| Entry::from(x / (copies as f64).sqrt()));
        let error = matfun_tests::square::relative_error(&slope, &exact.repeat(copies));
        assert!(error < 1e-6, "{sides:?}: {error:e}");
    }
}

/// These calls have no other route to turn to.
#[test]
fn small_members_that_never_wait_get_tangents_and_powers() {
    fn check<T: Tested>() {
        let (n, gpu) = (6, &mut any_gpu(&[0]));
        let mut assert = |function, a: &Square, exact: Square, condition: f64| {
            let members = a.to_vec::<T>(Order::RowMajor);
            let found = enqueued(
                gpu,
                cuda::Operation::Function(function),
                [n, n],
                &members,
                None,
            );
            let error = Square::from_slice(n, Order::RowMajor, &found).error_from(&exact);
            assert!(
                error <= limits::structured_error::<T>(0.0) * condition,
                "{function}: {error:e}"
            );
        };
        // Half of π is a pole, and the cosh of 301 overflows in f32.
        let a = spectrum::<T>(n, &[std::f64::consts::PI, 0.25, -301.0, 7.0]);
        assert(Function::Tan, &a.of(&|x| x), a.of(&f64::tan), 300.0);
        assert(Function::Tanh, &a.of(&|x| x), a.of(&f64::tanh), 30.0);
        let phi = |x: f64| {
            (0..40)
                .rev()
                .fold(0.0, |sum, k| (1.0 + x * sum) / f64::from(k + 10))
                / 362_880.0
        };
        let a = spectrum::<T>(n, &[-5.5, 0.75, 3.25]);
        assert(Function::Phi(10), &a.of(&|x| x), a.of(&phi), 1.0);
        // A cube, whose root is known without the rounding of 1/3.
        for unit in [
            2_f64.powi(-31),
            2_f64.powi(if T::UNIT_ROUNDOFF < 1e-10 { 301 } else { 31 }),
        ] {
            let a = spectrum::<T>(n, &[unit, 1.5 * unit]);
            assert(Function::Root(3), &a.of(&|x| x.powi(3)), a.of(&|x| x), 1.0);
            assert(
                Function::Power(-0.25),
                &a.of(&|x| x * x),
                a.of(&|x| x.sqrt().recip()),
                1.0,
            );
        }
    }
    check::<f32>();
    check::<f64>();
    let pole = [std::f32::consts::FRAC_PI_2];
    let outcome = any_gpu(&[0]).evaluate_batch(1, &pole, Function::Tan, &mut [0.0]);
    assert_eq!(outcome, Err(cuda::Error::Members(vec![(0, Error::Pole)])));
}

#[test]
fn small_members_get_the_derivative_of_a_high_phi() {
    fn check<T: Tested>(order: usize) {
        let term = |k: i32| {
            (1..=k + order as i32)
                .map(f64::from)
                .product::<f64>()
                .recip()
        };
        let phi = |x: f64| (0..120).map(|k| term(k) * x.powi(k)).sum();
        let slope = |x: f64| {
            (1..120)
                .map(|k| f64::from(k) * term(k) * x.powi(k - 1))
                .sum()
        };
        // The last needs wider arithmetic.
        for values in [
            &[1e-9][..],
            &[0.01],
            &[-2.5, 0.75, 3.25],
            &[28.0, 0.75, -1.0],
        ] {
            let limit = limits::derivative_error::<T>(f64::abs(values[0]));
            let (gpu, function) = (&mut any_gpu(&[0]), Function::Phi(order as _));
            spectrum::<T>(4, values).check::<T>(gpu, function, [&phi, &slope], limit);
        }
    }
    check::<f64>(6);
    check::<f32>(10);
    check::<Complex<f64>>(10);
}

/// It would leave a negative eigenvalue at zero, where the device has no root.
#[test]
fn a_floor_of_zero_takes_only_definite_members() {
    fn check<T: Tested>(function: Function, f: Scalar) {
        let gpu = &mut any_gpu(&[0]).options(Options::new().floor(0.0));
        for (n, least) in [(1, -1.0), (2, -2.0), (5, -0.3), (5, -1e-3), (5, 0.25)] {
            let a = spectrum::<T>(n, &[least, 2.0, 0.7]);
            let members = a.of(&|x| x).to_vec::<T>(Order::RowMajor);
            let found = enqueued(
                gpu,
                cuda::Operation::Function(function),
                [n, n],
                &members,
                None,
            );
            let error = Square::from_slice(n, Order::RowMajor, &found).error_from(&a.of(&f));
            let is_right = match least > 0.0 {
                true => error <= limits::structured_error::<T>(0.0),
                false => found.iter().all(|z| z.to_entry().is_nan()),
            };
            assert!(is_right, "{function}, n = {n}, {least}: {error:e}");
        }
    }
    for (function, f) in [
        (Function::Sqrt, f64::sqrt as Scalar),
        (Function::Log, f64::ln),
    ] {
        check::<f32>(function, f);
        check::<Complex<f64>>(function, f);
    }
}

#[test]
fn a_steep_power_is_right_or_refused() {
    for n in [2, 17] {
        let power = |p: f64, values: &[f64]| {
            let a = spectrum::<f64>(n, values);
            let members = a.of(&|x| x).to_vec::<f64>(Order::RowMajor);
            let mut results = members.clone();
            any_gpu(&[0]).evaluate_batch(n, &members, Function::Power(p), &mut results)?;
            let found = Square::from_slice(n, Order::RowMajor, &results);
            Ok::<_, cuda::Error>(found.error_from(&a.of(&|x| x.powf(p))))
        };
        assert!(power(300.0, &[1.0, 1e-6]).unwrap() < 1e-12);
        assert!(power(-150.0, &[1.0, 1e4]).unwrap() < 1e-9);
        match power(5000.0, &[1.0, 1e-6]) {
            Ok(error) => assert!(error < 1e-11, "{error:e}"),
            Err(error) => assert!(
                error.to_string().contains("exponent is too large"),
                "{error}"
            ),
        }
    }
}

#[test]
fn a_faint_direction_keeps_its_digits_or_is_refused() {
    fn slope<T: Tested>(size: f64, direction: f64) -> Result<f64, cuda::Error> {
        let [a, e] =
            [size, direction].map(|x| Square::identity(17).times(x).to_vec::<T>(Order::RowMajor));
        let mut slopes = a.clone();
        any_gpu(&[0]).derivative_batch(17, &a, Function::Sqrt, &e, &mut slopes)?;
        Ok(slopes[0].to_entry().re * 2.0 * size.sqrt() / direction)
    }
    assert!((slope::<f32>(1e30, 1e-20).unwrap() - 1.0).abs() < 1e-6);
    assert_eq!(
        slope::<f64>(1e300, 1e-100),
        Err(cuda::Error::Members(vec![(0, Error::PrecisionLost)]))
    );
}

/// The kit's sanitizer runs it, for the kernels of solves and of probes.
#[test]
fn a_tangent_of_large_norm() {
    let a = spectrum::<Complex<f64>>(18, &[-30.5, 0.75, 3.25, -1.0]);
    let scalars: [Scalar; 2] = [f64::tanh, |x| x.cosh().powi(-2)];
    let limit = limits::derivative_error::<f64>(32.0);
    a.check::<Complex<f64>>(
        &mut any_gpu(&[0]),
        Function::Tanh,
        [&scalars[0], &scalars[1]],
        limit,
    );
}
