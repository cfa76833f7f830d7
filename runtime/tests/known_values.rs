//! Each route against closed forms. It needs no oracle, so it is quick to build for another processor.
//!
//! A = Q·T·Q for a reflection Q, where T has triangular blocks of two rows. f(T) has the divided
//! difference of f above its diagonal.

use matfun::{Complex, Error, Function, Matrix, Options, Order, Scalar, View};

type Z = Complex<f64>;
/// A function of matrices, with a function of scalars.
type Pair = (Function, fn(Z) -> Z);

/// On both sides of each size at which the code changes its way.
const SIZES: [usize; 14] = [1, 2, 3, 4, 5, 6, 7, 8, 9, 13, 17, 33, 50, 170];
const FUNCTIONS: [Pair; 9] = [
    (Function::Exp, Z::exp),
    (Function::Cos, Z::cos),
    (Function::Sinh, Z::sinh),
    (Function::Tanh, Z::tanh),
    (Function::Phi(1), |z| (z.exp() - 1.0) / z),
    (Function::Log, Z::ln),
    (Function::Sqrt, Z::sqrt),
    (Function::Power(-0.5), |z| z.sqrt().inv()),
    (Function::Root(3), Z::cbrt),
];

#[derive(Clone, Copy, Debug)]
struct Case {
    n: usize,
    /// It turns the eigenvalues off the real axis, and scales them.
    factor: Z,
    /// With 0 the matrix is normal.
    coupling: f64,
}

impl Case {
    /// The entries of f(A), row by row.
    fn of(self, f: impl Fn(Z) -> Z) -> Vec<Z> {
        let n = self.n;
        let eigenvalue = |k: usize| self.factor * (0.5 + (7 * k % 11) as f64 / 4.0);
        let mut t = vec![Z::ZERO; n * n];
        for k in 0..n {
            t[k * n + k] = f(eigenvalue(k));
            if k % 2 == 1 {
                let (a, b) = (eigenvalue(k - 1), eigenvalue(k));
                t[(k - 1) * n + k] = self.coupling * (f(a) - f(b)) / (a - b);
            }
        }
        let v = Vec::from_iter((0..n).map(|k| (1.0 + k as f64).sin()));
        let scale = 2.0 / v.iter().map(|x| x * x).sum::<f64>();
        // (Q·X)ᵀ, twice.
        let reflect = |x: Vec<Z>| {
            let sums =
                Vec::from_iter((0..n).map(|j| (0..n).map(|i| v[i] * x[i * n + j]).sum::<Z>()));
            let entry = |at: usize| x[at % n * n + at / n] - scale * v[at % n] * sums[at / n];
            Vec::from_iter((0..n * n).map(entry))
        };
        reflect(reflect(t))
    }
}

/// A scalar type, by its conversions and its unit roundoff.
struct Type<T> {
    narrow: fn(Z) -> T,
    widen: fn(T) -> Z,
    roundoff: f64,
}

impl<T: Scalar> Type<T> {
    fn entries(&self, exact: &[Z]) -> Vec<T> {
        exact.iter().copied().map(self.narrow).collect()
    }

    /// These problems have condition numbers of up to about 30.
    #[track_caller]
    fn assert_near(&self, found: &[T], exact: &[Z], what: impl std::fmt::Debug) {
        assert_eq!(found.len(), exact.len());
        let differences = (found.iter().zip(exact)).map(|(&x, y)| ((self.widen)(x) - y).norm_sqr());
        let error = (differences.sum::<f64>() / exact.iter().map(Z::norm_sqr).sum::<f64>()).sqrt();
        assert!(error <= 300.0 * self.roundoff, "{what:?}: {error:e}");
    }

    fn check(&self, turn: Z) {
        let options = Options::new();
        for (n, coupling) in SIZES.into_iter().flat_map(|n| [(n, 0.0), (n, 0.75)]) {
            let case = |scale: f64| Case {
                n,
                factor: turn * scale,
                coupling,
            };
            // An odd count leaves some lanes empty, and the scales differ in their squarings.
            let count = if n <= 9 { 19 } else { 1 };
            let cases = Vec::from_iter((0..count).map(|k| case([3.0, 0.25, 1.0][k % 3])));
            let members = self.entries(&Vec::from_iter(
                cases.iter().flat_map(|case| case.of(|z| z)),
            ));
            let a = View::new(n, n, Order::RowMajor, &members[..n * n]).unwrap();
            for (function, f) in FUNCTIONS.into_iter().step_by(if n > 50 { 6 } else { 1 }) {
                let alone = options.evaluate(&a, function).unwrap();
                self.assert_near(alone.as_slice(), &cases[0].of(f), (function, cases[0]));
                if count > 1 {
                    let mut results = members.clone();
                    (options.evaluate_batch(n, &members, function, &mut results)).unwrap();
                    for (result, case) in results.chunks(n * n).zip(&cases) {
                        self.assert_near(result, &case.of(f), ("batch", function, case));
                    }
                }
            }
            if n <= 17 {
                self.check_derivatives(&a, cases[0]);
            }
        }
    }

    /// L(A, A) = A·f′(A).
    fn check_derivatives(&self, a: &View<T>, case: Case) {
        let slopes: [Pair; 4] = [
            (Function::Analytic(|z, _| z.exp()), |z| z * z.exp()),
            (Function::Exp, |z| z * z.exp()),
            (Function::Sin, |z| z * z.cos()),
            (Function::Sqrt, |z| z.sqrt() / 2.0),
        ];
        for (function, slope) in slopes {
            let found = matfun::frechet(a, function, a).unwrap().1;
            self.assert_near(
                found.as_slice(),
                &case.of(slope),
                ("derivative", function, case),
            );
        }
    }
}

const DOUBLE: Type<f64> = Type {
    narrow: |z| z.re,
    widen: Z::from,
    roundoff: f64::EPSILON / 2.0,
};

#[test]
fn real_double() {
    DOUBLE.check(Z::ONE);
}

#[test]
fn real_single() {
    let single = Type::<f32> {
        narrow: |z| z.re as f32,
        widen: |x| f64::from(x).into(),
        roundoff: f64::from(f32::EPSILON) / 2.0,
    };
    single.check(Z::ONE);
}

#[test]
fn complex_double() {
    let double = Type::<Z> {
        narrow: |z| z,
        widen: |z| z,
        roundoff: DOUBLE.roundoff,
    };
    double.check(Z::cis(0.5));
}

#[test]
fn complex_single() {
    let single = Type::<Complex<f32>> {
        narrow: |z| Complex::new(z.re as f32, z.im as f32),
        widen: |z| Z::new(z.re.into(), z.im.into()),
        roundoff: f64::from(f32::EPSILON) / 2.0,
    };
    single.check(Z::cis(0.5));
}

#[test]
fn an_entry_that_is_not_finite_is_found_in_any_lane() {
    for n in 1..=9 {
        for (row, column) in (0..n * n).map(|at| (at / n, at % n)) {
            let a = Matrix::from_fn(n, n, |i, j| {
                if (i, j) == (row, column) {
                    f32::NAN
                } else {
                    0.25
                }
            });
            for function in [Function::Exp, Function::Cos, Function::Sqrt] {
                assert_eq!(
                    matfun::evaluate(&a, function),
                    Err(Error::NotFinite { row, column })
                );
            }
        }
    }
}
