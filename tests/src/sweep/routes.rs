//! Every way to ask the runtime for a function of one matrix.

use matfun::{BatchError, Error, Function, Method, Options, Order};

use super::subject::Subject;
use crate::published::{self, METHODS};
use crate::square::{Square, Tested};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Route {
    Automatic(&'static str),
    /// The value that comes with a derivative.
    BesideDerivative(&'static str),
    Derivative(&'static str),
    Method(Method),
}

pub type Answer = (Route, Result<Vec<Square>, Error>);

/// The derivatives, in this direction, and the named methods are optional, as they take longer.
pub fn answers<T: Tested<Complex: Tested>>(
    subject: Subject,
    options: &Options,
    a: &Square,
    direction: Option<&Square>,
    with_methods: bool,
) -> Vec<Answer> {
    let mut answers = match subject {
        Subject::Named(function) => automatic::<T>(function, options, a),
        Subject::Other(relative) => (relative.answers::<T>(options, a).into_iter())
            .map(|(name, answer)| (Route::Automatic(name), answer))
            .collect(),
    };
    if let (Subject::Named(function), Some(e)) = (subject, direction) {
        answers.extend(derivatives::<T>(function, options, a, e));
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
    if a.n <= 5 {
        answers.push(("batch", in_batch::<T>(function, options, a)));
    }
    let answer =
        |(name, result): (_, Result<_, _>)| (Route::Automatic(name), result.map(|x| vec![x]));
    answers.into_iter().map(answer).collect()
}

/// The matrix among neighbours of other norms, which fill the SIMD lanes.
fn in_batch<T: Tested>(function: Function, options: &Options, a: &Square) -> Result<Square, Error> {
    const PLACE: usize = 2;
    let scales = [0.0, 0.125, 1.0, 7.0].into_iter().cycle().take(16);
    let members =
        Vec::from_iter(scales.flat_map(|scale| a.times(scale).to_vec::<T>(Order::RowMajor)));
    let mut results = members.clone();
    let failure = match options.evaluate_batch(a.n, &members, function, &mut results) {
        Err(BatchError::Members(failures)) => {
            failures.into_iter().find(|failure| failure.0 == PLACE)
        }
        other => other.map(|()| None).expect("the batch is well formed"),
    };
    match failure {
        Some((_, error)) => Err(error),
        None => Ok(Square::from_slice(
            a.n,
            Order::RowMajor,
            &results[PLACE * a.n * a.n..],
        )),
    }
}

fn derivatives<T: Tested>(
    function: Function,
    options: &Options,
    a: &Square,
    e: &Square,
) -> Vec<Answer> {
    let [a, e] = [a, e].map(|matrix| matrix.to_matrix::<T>(Order::RowMajor));
    let reused = || {
        let mut derivative = options.derivative(&a, function)?;
        Ok((derivative.value()?, derivative.apply(&e)?))
    };
    let mut answers = Vec::new();
    for (name, pair) in [
        ("frechet", options.frechet(&a, function, &e)),
        ("derivative", reused()),
    ] {
        let pair = pair.map(|(value, slope)| [value, slope].map(|x| vec![Square::from_matrix(&x)]));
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
        _ => return Vec::new(),
    };
    let splitting = (published::Subject::Exp, Method::SplitDiagonal);
    let methods = METHODS
        .iter()
        .chain([&splitting])
        .filter(|entry| entry.0 == subject);
    let answer = |&(_, method): &(_, Method)| {
        let outcome = subject.run::<T>(options.method(method), a, Order::RowMajor);
        (Route::Method(method), outcome.map(|(results, _)| results))
    };
    methods.map(answer).collect()
}
