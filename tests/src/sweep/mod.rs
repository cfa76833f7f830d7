//! A search for wrong answers and false refusals on structured input.
//!
//! A seed draws two small matrices from the `families`, and MPFR finds their eigenvectors once.
//! Each of many trials then builds a `problem` from them, picks a function and a scalar type, and
//! has the `judge` hold every route to the `reference`. Each seed also has one of the `chains`.

mod actions;
pub mod cases;
pub mod chains;
mod device;
mod draw;
pub mod enclosures;
pub mod entries;
mod families;
mod judge;
mod polar;
mod problem;
mod reference;
mod routes;
mod subject;

use fastrand::Rng;
use matfun::Complex;
use matfun::sparse::Number;

use crate::relatives::Relative;
use crate::square::{Square, Tested};
pub use device::on_device;
use judge::Trial;
pub use polar::polar_fault;
use problem::{Block, Problem};
pub use routes::{Route, answers};
pub use subject::Subject;

/// The trials of a seed on matrices with exact entries, on those that rounding has touched, and on unsymmetric ones
/// in mixed units.
const TRIALS: [usize; 3] = [40, 12, 6];
/// Larger inputs are described, as nobody reads them.
const LARGEST_PRINTED: usize = 12;
/// The polar factor takes no other path beyond this size.
const LARGEST_POLAR: usize = 48;

#[derive(Default)]
pub struct Findings {
    pub answers: usize,
    /// Each is a line that says what is wrong, and the input in a form that `matfun` reads.
    pub failures: Vec<String>,
}

pub fn run(seed: u64) -> Findings {
    with_chains_up_to(usize::MAX, seed)
}

/// Leaves out a chain of more rows, which may take seconds in double-double.
pub fn with_chains_up_to(rows: usize, seed: u64) -> Findings {
    let (mut rng, mut findings) = (Rng::with_seed(seed), Findings::default());
    let complex = rng.u8(..4) == 0;
    let mut blocks = [(); 2].map(|()| Block::new(families::draw(complex, &mut rng)));
    let mut note = |(answers, failure): (usize, Option<String>)| {
        findings.answers += answers;
        (findings.failures).extend(failure.map(|text| format!("seed {seed}: {text}")));
    };
    let trial = |blocks: &[_; 2], is_unscaled: bool, rng: &mut Rng| {
        let attempt = match (complex || rng.u8(..3) == 0, rng.bool()) {
            (false, false) => attempt::<f32>,
            (false, true) => attempt::<f64>,
            (true, false) => attempt::<Complex<f32>>,
            (true, true) => attempt::<Complex<f64>>,
        };
        attempt(blocks, is_unscaled, &mut rng.fork())
    };
    (0..TRIALS[0]).for_each(|_| note(trial(&blocks, false, &mut rng)));
    blocks[0] = Block::new(families::draw_rounded(complex, &mut rng));
    (0..TRIALS[1]).for_each(|_| note(trial(&blocks, true, &mut rng)));
    note(match rng.u8(..4) {
        0 => chains::attempt::<f32>(rows, &mut rng),
        _ => chains::attempt::<f64>(rows, &mut rng),
    });
    blocks[0] = Block::new(families::draw_unsymmetric(complex, &mut rng));
    (0..TRIALS[2]).for_each(|_| note(trial(&blocks, true, &mut rng)));
    findings.answers += entries::run(seed, &mut findings.failures);
    findings
}

fn attempt<T: Tested<Complex: Tested> + Number>(
    blocks: &[std::rc::Rc<Block>; 2],
    is_unscaled: bool,
    rng: &mut Rng,
) -> (usize, Option<String>) {
    let is_hermitian = |block: &Block| block.member.a == block.member.a.adjoint();
    let subject = match is_unscaled {
        true => Subject::draw_unscaled(rng),
        false => Subject::draw(is_hermitian(&blocks[0]), rng),
    };
    let is_unitary = matches!(subject, Subject::Other(Relative::Unitary(_)));
    let second = usize::from(!is_unitary || is_hermitian(&blocks[1]));
    let entries = draw::Entries {
        complex: T::IS_COMPLEX,
        digits: -T::UNIT_ROUNDOFF.log2() as i32,
        range: T::LARGEST.log2().round() as i32,
    };
    let problem = draw::problem(
        &[blocks[0].clone(), blocks[second].clone()],
        subject,
        entries,
        rng,
    );
    let tolerance = (rng.u8(..6) == 0).then(|| 2_f64.powi(-rng.i32(8..entries.digits)));
    let mut trial = Trial {
        with_derivatives: problem.size() < 80 && rng.u8(..4) == 0,
        with_methods: problem.size() < 80 && tolerance.is_none() && rng.u8(..3) == 0,
        with_actions: (problem.size() < 80 && rng.u8(..3) == 0 && !subject.has_unknown_pole())
            .then(|| rng.u64(..))
            .filter(|_| !device::is_asked()),
        problem,
        subject,
        tolerance,
    };
    let verdict = trial.judge::<T>();
    let Some(mut fault) = verdict.fault else {
        return (
            verdict.answers,
            of_polar::<T>(&trial, rng).or_else(|| of_real_log::<T>(&trial)),
        );
    };
    while let Some(smaller) = simpler(&trial.problem).into_iter().find_map(|problem| {
        let trial = Trial {
            problem,
            ..trial.clone()
        };
        trial.judge::<T>().fault.map(|fault| (trial, fault))
    }) {
        (trial, fault) = smaller;
    }
    (
        verdict.answers,
        Some(describe::<T>(&trial, &fault.0, &fault.1)),
    )
}

/// The fault in the polar factor of a corner of the trial's matrix, for some of the trials.
fn of_polar<T: Tested>(trial: &Trial, rng: &mut Rng) -> Option<String> {
    let n = trial.problem.size();
    if trial.subject.has_scheme() || n > LARGEST_POLAR {
        return None;
    }
    let a = trial.problem.spread(&trial.problem.core()).0.rounded::<T>();
    let shape = [(n, n), (n, rng.usize(1..=n)), (rng.usize(1..=n), n)][rng.usize(..3)];
    a.entries.iter().all(|z| z.is_finite()).then_some(())?;
    let fault = polar_fault::<T>(&a, shape, trial.tolerance)?;
    Some(describe::<T>(
        trial,
        &format!("polar of {shape:?}: {fault}"),
        &a,
    ))
}

/// The fault in a real logarithm that is not the principal one, which only its exponential can judge.
fn of_real_log<T: Tested>(trial: &Trial) -> Option<String> {
    let is_log = matches!(trial.subject, Subject::Named(matfun::Function::Log));
    (is_log && !T::IS_COMPLEX && trial.problem.size() <= LARGEST_PRINTED).then_some(())?;
    let a = trial.problem.spread(&trial.problem.core()).0.rounded::<T>();
    let input = a.to_matrix::<T>(matfun::Order::RowMajor);
    matfun::Options::new().real(false).log(&input).err()?;
    let log = Square::from_matrix(&matfun::log(&input).ok()?);
    let error = crate::oracle::exp(&log).error_from(&a);
    // Eigenvalues may be joined across 1024 epsilons, or 48 roundings.
    let limit = crate::limits::log_backward_error::<T>(log.norm(), 0.0)
        + 2048.0 * f64::EPSILON
        + 96.0 * T::UNIT_ROUNDOFF;
    (error > limit).then(|| {
        describe::<T>(
            trial,
            &format!("exp of the real logarithm is off by {error:.1e}"),
            &a,
        )
    })
}

/// The problem without one of its parts, copies or disguises.
fn simpler(problem: &Problem) -> Vec<Problem> {
    let mut all = Vec::new();
    let mut change = |applies: bool, step: &dyn Fn(&mut Problem)| {
        if applies {
            all.push(problem.clone());
            all.last_mut().map(step);
        }
    };
    for (index, part) in problem.parts.iter().enumerate() {
        change(problem.parts.len() > 1, &|problem| {
            drop(problem.parts.remove(index))
        });
        change(part.copies > 1, &|problem| problem.parts[index].copies /= 2);
    }
    change(problem.reflection.is_some(), &|problem| {
        problem.reflection = None
    });
    change(problem.permutation.is_some(), &|problem| {
        problem.permutation = None
    });
    change(problem.transposed, &|problem| problem.transposed = false);
    all
}

fn describe<T: Tested>(trial: &Trial, fault: &str, a: &Square) -> String {
    let part = |part: &problem::Part| format!("{} × {}", part.copies, part.block.member.family);
    let parts = Vec::from_iter(trial.problem.parts.iter().map(part)).join(" ⊕ ");
    let scalar = std::any::type_name::<T>().replace("num_complex::", "");
    let tolerance = trial
        .tolerance
        .map_or(String::new(), |value| format!(", tolerance {value:e}"));
    let (title, shown) = match a.n <= LARGEST_PRINTED {
        true => ("input", a.clone()),
        false => ("its blocks", trial.problem.core().rounded().rounded::<T>()),
    };
    let entry = |z: &Complex<f64>| match z.im {
        0.0 => format!("{:?}", z.re),
        im => format!("{:?}{im:+?}i", z.re),
    };
    let row = |row: &[_]| Vec::from_iter(row.iter().map(entry)).join(" ");
    let rows = Vec::from_iter(shown.entries.chunks(shown.n).map(row)).join("; ");
    format!(
        "{}, {scalar}{tolerance}, n = {}, {parts}, {fault}\n  {title}: [{rows}]",
        trial.subject.name(),
        a.n
    )
}
