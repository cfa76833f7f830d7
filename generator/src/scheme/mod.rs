//! Evaluation schemes: the one kind of program behind every polynomial method.

pub mod expansion;
pub mod forms;
pub mod fraction;
pub mod normal_form;
pub mod paterson_stockmeyer;
pub mod program;
pub mod read;
pub mod resolvents;
pub mod shape;

use crate::math::number::Number;

/// The bits of each coefficient of a scheme that is solved to full accuracy.
pub const PRECISION: u32 = 384;

/// One product of two linear combinations of I, X and the earlier products.
///
/// ```
/// let scheme = matfun_gen::polynomial_scheme(&"1\n2\n3".parse()?, None)?.scheme();
/// let square = &scheme.steps[0];
/// assert!(square.left == [0.0, 1.0] && square.right == [0.0, 1.0]);
/// # Ok::<(), matfun_gen::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step<T> {
    /// The left factor's coefficients: k + 2 of them in step k, counted from 0.
    pub left: Vec<T>,
    /// The right factor's coefficients.
    pub right: Vec<T>,
}

/// A program that starts from the basis I, X and appends one product a step.
///
/// ```
/// let scheme = matfun_gen::polynomial_scheme(&"1\n2\n3".parse()?, None)?.scheme();
/// let combine = |list: &[f64], basis: &[f64]| list.iter().zip(basis).map(|(c, b)| c * b).sum::<f64>();
/// let mut basis = vec![1.0, 10.0];
/// for step in &scheme.steps {
///     basis.push(combine(&step.left, &basis) * combine(&step.right, &basis));
/// }
/// assert_eq!(combine(&scheme.outputs[0], &basis), 321.0);
/// # Ok::<(), matfun_gen::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scheme<T> {
    /// The products, in order.
    pub steps: Vec<Step<T>>,
    /// The results, as linear combinations of the whole basis.
    pub outputs: Vec<Vec<T>>,
}

impl<T> Scheme<T> {
    /// The scheme with each coefficient converted: left then right of each step, then the outputs.
    pub(crate) fn map<U>(&self, mut convert: impl FnMut(&T) -> U) -> Scheme<U> {
        let mut list = |list: &Vec<T>| list.iter().map(&mut convert).collect();
        let steps = self.steps.iter().map(|step| Step {
            left: list(&step.left),
            right: list(&step.right),
        });
        Scheme {
            steps: steps.collect(),
            outputs: self.outputs.iter().map(list).collect(),
        }
    }

    /// Every list of coefficients, in the order of `map`.
    pub(crate) fn lists(&self) -> impl Iterator<Item = &Vec<T>> {
        let factors = self.steps.iter().flat_map(|step| [&step.left, &step.right]);
        factors.chain(&self.outputs)
    }

    /// Every coefficient, in the order of `map`.
    pub(crate) fn coefficients(&self) -> impl Iterator<Item = &T> {
        self.lists().flatten()
    }

    /// Runs the scheme in any algebra, given its I and X. Returns the basis and the outputs.
    pub(crate) fn run<V>(
        &self,
        start: [V; 2],
        combine: impl Fn(&[T], &[V]) -> V,
        mut multiply: impl FnMut(V, V) -> V,
    ) -> (Vec<V>, Vec<V>) {
        let mut basis = Vec::from(start);
        for step in &self.steps {
            basis.push(multiply(
                combine(&step.left, &basis),
                combine(&step.right, &basis),
            ));
        }
        let outputs = self
            .outputs
            .iter()
            .map(|output| combine(output, &basis))
            .collect();
        (basis, outputs)
    }

    fn uses(&mut self, index: usize) -> impl Iterator<Item = &mut T> {
        let factors = self
            .steps
            .iter_mut()
            .flat_map(|step| [&mut step.left, &mut step.right]);
        factors
            .chain(&mut self.outputs)
            .filter_map(move |list| list.get_mut(index))
    }

    /// Divides every use of basis element `index` by `divisor`.
    pub(crate) fn divide_uses(&mut self, index: usize, divisor: &T)
    where
        T: Number,
    {
        self.uses(index).for_each(|c| *c = c.clone() / divisor);
    }

    /// Divides the factors of a step by `left` and `right`, leaving the outputs as they were.
    pub(crate) fn divide_factors(&mut self, index: usize, left: &T, right: &T)
    where
        T: Number,
    {
        let step = &mut self.steps[index];
        for (list, divisor) in [(&mut step.left, left), (&mut step.right, right)] {
            list.iter_mut().for_each(|c| *c = c.clone() / divisor);
        }
        self.uses(index + 2)
            .for_each(|c| *c = c.clone() * left * right);
    }
}

/// The basis element of a combination that has only one.
fn only_element<T: Number>(list: &[T]) -> Option<usize> {
    let mut used = (0..list.len()).filter(|&index| !list[index].vanishes());
    used.next().filter(|_| used.next().is_none())
}
