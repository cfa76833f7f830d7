//! A stable scheme with few products for any polynomial.

use crate::certify::Stability;
use crate::error::Error;
use crate::fit::solver;
use crate::math::{Polynomial, Scalar, random::Random, series};
use crate::scheme::forms::Form;
use crate::scheme::normal_form::normal_form;
use crate::scheme::shape::Shape;
use crate::scheme::{PRECISION, Scheme, paterson_stockmeyer};
use rug::{Float, Rational};
use std::fmt;

/// Above this degree the equations take too long to solve.
const HIGHEST_SOLVED_DEGREE: usize = 42;
/// The random starts for one form are this over the squared degree.
const EFFORT: usize = 12_000;
/// Addition chains are tried up to this many products. Beyond, real solutions are rare.
const MOST_CHAINED: usize = 6;
/// The random starts for one chain.
const CHAIN_STARTS: usize = 6;
/// The solutions of one form that are tested for rounding errors.
const SOLUTIONS: usize = 6;
/// The use of the polynomial is unknown, so it must be stable on all sides of its natural scale.
const RADII: [f64; 3] = [0.25, 4.0, 1.0];

/// A scheme for a user's polynomial. It displays as a summary.
///
/// ```
/// let found = matfun_gen::polynomial_scheme(&"1\n2\n3\n4".parse()?, None)?;
/// assert!(found.to_string().starts_with("paterson-stockmeyer: 2 products"));
/// # Ok::<(), matfun_gen::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Evaluation {
    pub(crate) name: &'static str,
    /// It expands to the polynomial to about 100 digits.
    pub(crate) scheme: Scheme<Float>,
    pub(crate) radius: Float,
    pub(crate) stability: Stability,
    pub(crate) fallback: Option<&'static str>,
}

impl Evaluation {
    /// The shape's name, such as `sastre-4s`.
    ///
    /// ```
    /// let found = matfun_gen::polynomial_scheme(&"1\n2\n3\n4".parse()?, None)?;
    /// assert_eq!(found.name(), "paterson-stockmeyer");
    /// # Ok::<(), matfun_gen::Error>(())
    /// ```
    pub fn name(&self) -> &str {
        self.name
    }

    /// The scheme, constant included, rounded to nearest. Only the JSON holds coefficients that
    /// are outside the range of `f64`.
    ///
    /// ```
    /// let found = matfun_gen::polynomial_scheme(&"1\n2\n3\n4".parse()?, None)?;
    /// assert_eq!(found.scheme().steps.len(), 2);
    /// # Ok::<(), matfun_gen::Error>(())
    /// ```
    pub fn scheme(&self) -> Scheme<f64> {
        self.scheme.map(Float::to_f64)
    }

    /// The norm at which the polynomial's first and last terms, the constant apart, are about equal.
    ///
    /// ```
    /// let found = matfun_gen::polynomial_scheme(&"0\n8\n1".parse()?, None)?;
    /// assert_eq!(found.radius(), 8.0);
    /// # Ok::<(), matfun_gen::Error>(())
    /// ```
    pub fn radius(&self) -> f64 {
        self.radius.to_f64()
    }

    /// Its figures in `f64` at that norm, with the largest term scaled to 1.
    ///
    /// ```
    /// let found = matfun_gen::polynomial_scheme(&"1\n2\n3\n4".parse()?, None)?;
    /// assert!(found.stability().scalar_error < 8.0);
    /// # Ok::<(), matfun_gen::Error>(())
    /// ```
    pub fn stability(&self) -> Stability {
        self.stability
    }

    /// Why the scheme is that of Paterson and Stockmeyer, if it is.
    ///
    /// ```
    /// let found = matfun_gen::polynomial_scheme(&"1\n2\n3\n4".parse()?, None)?;
    /// assert!(found.fallback().is_some_and(|reason| reason.contains("cheaper")));
    /// # Ok::<(), matfun_gen::Error>(())
    /// ```
    pub fn fallback(&self) -> Option<&str> {
        self.fallback
    }
}

impl fmt::Display for Evaluation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, products) = (self.name, self.scheme.steps.len());
        write!(
            formatter,
            "{name}: {products} products\nin f64 at norm {:.3}: {}",
            self.radius, self.stability
        )
    }
}

/// The stable scheme with the fewest products that the solver finds for `polynomial`.
///
/// It tries the shapes of Jarlebring and Lorentzon (2025), of Sastre (2018) and of Bader, Blanes and
/// Casas (2019), and falls back to Paterson and Stockmeyer (1973). It fails only if that needs more than `most_products`.
///
/// ```
/// let polynomial = "1\n1\n1/2\n1/3\n1/4\n1/5\n1/6\n1/7\n1/8".parse()?;
/// assert_eq!(matfun_gen::polynomial_scheme(&polynomial, None)?.scheme().steps.len(), 3);
/// # Ok::<(), matfun_gen::Error>(())
/// ```
pub fn polynomial_scheme(
    polynomial: &Polynomial,
    most_products: Option<usize>,
) -> Result<Evaluation, Error> {
    first_stable(polynomial, searches(polynomial.degree()), most_products)
}

/// The same in one form, which must be cheaper than Paterson and Stockmeyer's.
pub fn scheme_in_form(polynomial: &Polynomial, form: Form) -> Result<Scheme<Float>, Error> {
    let products = Some(form.products());
    Ok(first_stable(polynomial, vec![Search::of_named(form)], products)?.scheme)
}

fn first_stable(
    polynomial: &Polynomial,
    mut forms: Vec<Search>,
    most_products: Option<usize>,
) -> Result<Evaluation, Error> {
    let precise = |c: &Rational| Float::with_val(PRECISION, c);
    let coefficients = polynomial.coefficients();
    let degree = polynomial.degree();
    let scale = solver::natural_scale(coefficients);
    let mut target = series::dilated(coefficients, &scale);
    target[0] = Rational::new();
    let largest = target
        .iter()
        .map(|c| c.clone().abs())
        .max()
        .filter(|c| !c.is_zero());
    let amplitude = largest.unwrap_or(Rational::from(1));
    target.iter_mut().for_each(|c| *c /= &amplitude);

    let plain = |list: &[Rational]| paterson_stockmeyer::scheme(list).map(precise);
    let (fallback, radius) = (plain(coefficients), precise(&scale));
    let most = most_products.unwrap_or(usize::MAX);
    forms.retain(|Search { form, .. }| {
        form.products() < fallback.steps.len() && form.products() <= most
    });
    let reason = if degree > HIGHEST_SOLVED_DEGREE {
        "the degree is too high for the solver"
    } else if forms.is_empty() {
        "no known shape is cheaper at this degree"
    } else if let Some((name, mut scheme, stability)) = forms
        .iter()
        .find_map(|search| most_stable_solution(search, &target))
    {
        scheme.outputs[0].iter_mut().for_each(|c| *c *= &amplitude);
        let mut scheme = normal_form(scheme, &radius, &radius);
        scheme.outputs[0][0] = precise(&coefficients[0]);
        return Ok(Evaluation {
            name,
            scheme,
            radius,
            stability,
            fallback: None,
        });
    } else {
        "no cheaper shape gave a real solution that passes the stability test"
    };
    if fallback.steps.len() > most {
        return Err(Error::no_scheme(format!(
            "Paterson–Stockmeyer needs {} products, not {most}, and the search within that limit found nothing",
            fallback.steps.len()
        )));
    }
    Ok(Evaluation {
        name: "paterson-stockmeyer",
        scheme: fallback,
        radius,
        stability: Stability::measure(&plain(&target), 1.0, Scalar::F64),
        fallback: Some(reason),
    })
}

/// One try from a random start.
type Solve = fn(&Shape, &[Vec<Rational>], &mut Random) -> Option<Scheme<f64>>;

/// A form, and how to look for its coefficients.
struct Search {
    form: Form,
    solve: Solve,
    starts: usize,
}

impl Search {
    fn of_named(form: Form) -> Self {
        Self {
            starts: EFFORT / form.order.pow(2),
            form,
            solve: solver::solve,
        }
    }
}

/// The cheapest first: the chains that save a product, and then the named forms.
fn searches(degree: usize) -> Vec<Search> {
    let named = Form::of_degree(degree);
    let fewer = named.first().map(|form| form.products() - 1);
    let chains = (fewer
        .filter(|&products| products <= MOST_CHAINED)
        .into_iter())
    .flat_map(|products| Form::of_chains(degree, products))
    .map(|form| Search {
        form,
        solve: solver::least_norm::solve,
        starts: CHAIN_STARTS,
    });
    chains
        .chain(named.into_iter().map(Search::of_named))
        .collect()
}

/// Of the first few solutions, the stable one with the least error on matrices.
fn most_stable_solution(
    Search {
        form,
        solve,
        starts,
    }: &Search,
    target: &[Rational],
) -> Option<(&'static str, Scheme<Float>, Stability)> {
    let (shape, targets) = (form.shape(1), [target.to_vec()]);
    let mut random = Random::new(1);
    let one = Float::with_val(PRECISION, 1);
    let solutions = (0..*starts).filter_map(|_| solve(&shape, &targets, &mut random));
    let mut solutions: Vec<_> = solutions.take(SOLUTIONS).collect();
    let error = |rough: &Scheme<f64>| {
        Stability::measure(
            &rough.map(|&c| Float::with_val(PRECISION, c)),
            1.0,
            Scalar::F64,
        )
        .matrix_error
    };
    solutions.sort_by_cached_key(|rough| error(rough).abs().to_bits());
    solutions.iter().find_map(|rough| {
        let scheme = normal_form(solver::polish(rough, &targets)?, &one, &one);
        let figures = RADII.iter().try_fold(None, |_, &radius| {
            Stability::check(&scheme, radius, Scalar::F64).map(Some)
        });
        Some((form.name, scheme, figures.ok()??))
    })
}
