//! Every way to ask the runtime for a function of one matrix.

use std::mem::discriminant;

use matfun::{BatchError, Error, Function, Method, Options, Order};

use super::subject::Subject;
use crate::published::{self, METHODS, Named};
use crate::square::{Square, Tested};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Route {
    Automatic(&'static str),
    /// The value that comes with a derivative.
    BesideDerivative(&'static str),
    Derivative(&'static str),
    Method(Named),
    /// The derivative by that method.
    ComplexStep,
}

/// Larger members of a batch take the routes of one matrix.
const LARGEST_BATCHED: usize = 6;
const PLACE: usize = 2;

pub type Answer = (Route, Result<Vec<Square>, Error>);

/// The derivatives, in this direction, and the named methods are optional, as they take longer.
pub fn answers<T: Tested<Complex: Tested>>(
    subject: Subject,
    options: &Options,
    a: &Square,
    direction: Option<&Square>,
    with_methods: bool,
) -> Vec<Answer> {
    if let Some(answers) = super::device::answers::<T>(subject, options, a, direction) {
        let routes = [
            Route::Automatic("CUDA"),
            Route::Automatic("CUDA batch"),
            Route::Derivative("CUDA batch"),
        ];
        let judged = routes.into_iter().zip(answers);
        return judged
            .filter_map(|(route, answer)| Some((route, answer?.map(|x| vec![x]))))
            .collect();
    }
    let mut answers = match subject {
        Subject::Named(function) => automatic::<T>(function, options, a),
        Subject::Other(relative) => (relative.answers::<T>(options, a).into_iter())
            .map(|(name, answer)| (Route::Automatic(name), answer))
            .collect(),
    };
    if let (Subject::Named(function), Some(e)) = (subject, direction) {
        answers.extend(derivatives::<T>(function, options, a, e));
    }
    if let (Subject::Named(function @ (Function::Exp | Function::Cos | Function::Sin)), Some(e)) =
        (subject, direction)
        && with_methods
        && !T::IS_COMPLEX
    {
        let [a, e] = [a, e].map(|matrix| matrix.to_matrix::<T>(Order::RowMajor));
        let pair = options
            .method(Method::ComplexStep)
            .frechet(&a, function, &e);
        answers.push((
            Route::ComplexStep,
            pair.map(|(_, slope)| vec![Square::from_matrix(&slope)]),
        ));
    }
    if with_methods {
        answers.extend(by_methods::<T>(subject, options, a));
    }
    answers
}

fn automatic<T: Tested>(function: Function, options: &Options, a: &Square) -> Vec<Answer> {
    let matrix = |order| {
        (options.evaluate(&a.to_matrix::<T>(order), function)).map(|x| Square::from_matrix(&x))
    };
    let mut answers = vec![
        ("row-major matrix", matrix(Order::RowMajor)),
        ("column-major matrix", matrix(Order::ColumnMajor)),
    ];
    macro_rules! arrays {
        ($($n:literal)*) => {$(if a.n == $n {
            let result = options.evaluate(&a.to_array::<T, $n>(), function);
            answers.push(("array", result.map(|x| Square::from_array(&x))));
        })*};
    }
    arrays!(1 2 3 4 5 8 32 33);
    if a.n <= LARGEST_BATCHED {
        answers.push(("batch", in_batch::<T>(function, options, a)));
    }
    // Both roots are refused where the inverse is, so only that one answers for a refusal.
    let both = || options.sqrt_and_inverse(&a.to_matrix::<T>(Order::RowMajor));
    let one_of_both = match function {
        Function::Sqrt => both().ok().map(|(root, _)| Ok(root)),
        Function::Power(-0.5) => Some(both().map(|(_, inverse)| inverse)),
        _ => None,
    };
    answers.extend(one_of_both.map(|x| ("both roots", x.map(|x| Square::from_matrix(&x)))));
    if !T::IS_COMPLEX && answers[0].1.is_ok() {
        let mut real = a.to_matrix::<T>(Order::RowMajor);
        let parts = (options.workspace()).parts_into(&real.clone(), function, &mut real);
        // A half turn has a real logarithm beside its principal one.
        if !(matches!(function, Function::Log)
            && options
                .real(false)
                .log(&a.to_matrix::<T>(Order::RowMajor))
                .is_err())
        {
            answers.push(("parts", parts.map(|_| Square::from_matrix(&real))));
            // The matrix is then definite, and this floor holds nothing.
            if matches!(function, Function::Log | Function::Power(-0.5)) && *a == a.adjoint() {
                let floored = options
                    .floor(0.0)
                    .evaluate(&a.to_matrix::<T>(Order::RowMajor), function);
                answers.push(("floor", floored.map(|x| Square::from_matrix(&x))));
            }
        }
    }
    let answer =
        |(name, result): (_, Result<_, _>)| (Route::Automatic(name), result.map(|x| vec![x]));
    answers.into_iter().map(answer).collect()
}

/// The matrix at [`PLACE`] among neighbours of other norms, which fill the SIMD lanes.
fn among_neighbours<T: Tested>(a: &Square) -> Vec<T> {
    let scales = [0.0, 0.125, 1.0, 7.0].into_iter().cycle().take(16);
    Vec::from_iter(scales.flat_map(|scale| a.times(scale).to_vec::<T>(Order::RowMajor)))
}

/// The error of that member, or else its part of the results.
fn at_place<T: Tested>(
    n: usize,
    outcome: &Result<(), BatchError>,
    results: &[T],
) -> Result<Square, Error> {
    match outcome {
        Err(BatchError::Members(failures)) => {
            if let Some((_, error)) = failures.iter().find(|failure| failure.0 == PLACE) {
                return Err(*error);
            }
        }
        other => assert!(other.is_ok(), "the batch is well formed: {other:?}"),
    }
    Ok(Square::from_slice(
        n,
        Order::RowMajor,
        &results[PLACE * n * n..],
    ))
}

fn in_batch<T: Tested>(function: Function, options: &Options, a: &Square) -> Result<Square, Error> {
    let members = among_neighbours::<T>(a);
    let mut results = members.clone();
    let outcome = options.evaluate_batch(a.n, &members, function, &mut results);
    at_place(a.n, &outcome, &results)
}

fn pair_in_batch<T: Tested>(
    function: Function,
    options: &Options,
    a: &Square,
    e: &Square,
) -> Result<[Square; 2], Error> {
    let [members, directions] = [a, e].map(among_neighbours::<T>);
    let (mut values, mut slopes) = (members.clone(), members.clone());
    let outcome = options.frechet_batch(
        a.n,
        &members,
        function,
        &directions,
        &mut values,
        &mut slopes,
    );
    Ok([
        at_place(a.n, &outcome, &values)?,
        at_place(a.n, &outcome, &slopes)?,
    ])
}

fn derivatives<T: Tested>(
    function: Function,
    options: &Options,
    a: &Square,
    e: &Square,
) -> Vec<Answer> {
    let batch =
        (a.n <= LARGEST_BATCHED).then(|| ("batch", pair_in_batch::<T>(function, options, a, e)));
    let [a, e] = [a, e].map(|matrix| matrix.to_matrix::<T>(Order::RowMajor));
    let reused = || {
        let mut derivative = options.derivative(&a, function)?;
        Ok((derivative.value()?, derivative.apply(&e)?))
    };
    let alone = [
        ("frechet", options.frechet(&a, function, &e)),
        ("derivative", reused()),
    ];
    let alone = alone.map(|(name, pair)| {
        (
            name,
            pair.map(|(value, slope)| [value, slope].map(|x| Square::from_matrix(&x))),
        )
    });
    let mut answers = Vec::new();
    for (name, pair) in alone.into_iter().chain(batch) {
        let pair = pair.map(|pair| pair.map(|x| vec![x]));
        answers.push((
            Route::BesideDerivative(name),
            pair.clone().map(|[value, _]| value),
        ));
        answers.push((Route::Derivative(name), pair.map(|[_, slope]| slope)));
    }
    answers
}

fn by_methods<T: Tested<Complex: Tested>>(
    subject: Subject,
    options: &Options,
    a: &Square,
) -> Vec<Answer> {
    use crate::relatives::Relative;
    let subject = match subject {
        Subject::Named(Function::Exp) => published::Subject::Exp,
        Subject::Named(Function::Cos) => published::Subject::Cos,
        Subject::Named(Function::Sin) => published::Subject::Sin,
        Subject::Named(Function::Cosh) => published::Subject::Cosh,
        Subject::Other(Relative::Unitary(_)) => published::Subject::Unitary,
        Subject::Other(Relative::Phi(4)) => published::Subject::Phi,
        Subject::Other(Relative::Wave(time)) => published::Subject::Wave(time),
        _ => return Vec::new(),
    };
    let splitting = (published::Subject::Exp, Named(Method::SplitDiagonal, None));
    let methods = (METHODS.iter().chain([&splitting]))
        .filter(|entry| discriminant(&entry.0) == discriminant(&subject));
    let answer = |&(_, method): &(_, Named)| {
        let outcome = subject.run::<T>(method.with(*options), a, Order::RowMajor);
        (Route::Method(method), outcome.map(|(results, _)| results))
    };
    methods.map(answer).collect()
}
