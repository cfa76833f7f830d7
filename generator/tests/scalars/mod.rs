//! A scheme's JSON run on numbers, without the generator.

use rug::{Complex, Float};
use serde_json::Value;

pub const BITS: u32 = 320;

/// A decimal string.
pub fn number(value: &Value) -> Float {
    Float::with_val(BITS, Float::parse(value.as_str().unwrap()).unwrap())
}

/// The coefficient lists of a scheme: the factors of each step, then the output.
pub struct Lists(pub Vec<Vec<Float>>);

impl Lists {
    pub fn new(scheme: &Value) -> Self {
        let steps = scheme["steps"].as_array().unwrap();
        assert_eq!(scheme["products"], steps.len());
        let factors = steps
            .iter()
            .flat_map(|step| [&step["left"], &step["right"]]);
        let list = |list: &Value| list.as_array().unwrap().iter().map(number).collect();
        Self(factors.chain([&scheme["output"]]).map(list).collect())
    }

    /// The output in any algebra.
    pub fn run<V>(
        &self,
        start: [V; 2],
        combine: impl Fn(&[Float], &[V]) -> V,
        multiply: impl Fn(V, V) -> V,
    ) -> V {
        let (mut basis, (steps, output)) = (Vec::from(start), self.0.as_chunks::<2>());
        for [left, right] in steps {
            assert!(left.len() == basis.len() && right.len() == basis.len());
            basis.push(multiply(combine(left, &basis), combine(right, &basis)));
        }
        combine(&output[0], &basis)
    }

    pub fn at(&self, x: &Complex) -> Complex {
        let combine = |list: &[Float], basis: &[Complex]| {
            let terms = list.iter().zip(basis).filter(|(c, _)| !c.is_zero());
            terms.fold(Complex::new(BITS), |sum, (c, element)| {
                sum + element.clone() * c
            })
        };
        self.run(
            [Complex::with_val(BITS, 1), x.clone()],
            combine,
            |left, right| left * right,
        )
    }
}

/// The points of the scheme's domain at `count` + 1 angles from 0 to π: Chebyshev's on an interval,
/// and on a disc those of its circle.
pub fn points(scheme: &Value, count: u32) -> Vec<Complex> {
    let domain = &scheme["domain"];
    let point = |index: u32| {
        let turn = Complex::with_val(BITS, Complex::root_of_unity(2 * count, index));
        if domain["disc"].is_string() {
            return turn * number(&domain["disc"]);
        }
        let [low, high] = [0, 1].map(|end| number(&domain["interval"][end]));
        Complex::with_val(
            BITS,
            (high - &low) * (turn.real().clone() + 1u32) / 2u32 + low,
        )
    };
    (0..=count).map(point).collect()
}

/// The largest error at those points, absolute or relative as the scheme says.
pub fn sampled_error(scheme: &Value, function: impl Fn(Complex) -> Complex, count: u32) -> f64 {
    let lists = Lists::new(scheme);
    let error = |x: Complex| {
        let truth = function(x.clone());
        let difference = lists.at(&x) - &truth;
        let error = if scheme["relative"] == true {
            difference / truth
        } else {
            difference
        };
        error.abs().real().to_f64()
    };
    points(scheme, count)
        .into_iter()
        .map(error)
        .fold(0.0, f64::max)
}

/// Checks that the scheme's bound holds on a dense sample, and lies within 1% of it. Returns both.
pub fn assert_sharp(scheme: &Value, function: impl Fn(Complex) -> Complex, count: u32) -> [f64; 2] {
    let (bound, sampled) = (
        number(&scheme["error"]).to_f64(),
        sampled_error(scheme, function, count),
    );
    assert!(
        sampled <= bound && bound <= 1.01 * sampled,
        "{}: the bound is {bound:e} and the sample {sampled:e}",
        scheme["function"]
    );
    [bound, sampled]
}

pub fn json(approximation: &matfun_gen::Approximation) -> Value {
    serde_json::from_str(&approximation.to_json()).unwrap()
}
