//! The macros that complete the templates of `matfun-tables`, as `matfun-gen emit` writes them.

use crate::api::Scalar;
use crate::api::scalar::RealOf;
use crate::base::entry::{Entry, Real};
use matfun_tables::{Ladders, Rung};

/// All that the kernels for large matrices need.
pub fn types<T: Entry>() -> String {
    let real = match size_of::<T::Real>() {
        4 => "float",
        _ => "double",
    };
    format!(
        "#define MATFUN_REAL {real}\n#define MATFUN_PARTS {}\n",
        T::PARTS
    )
}

/// What the kernel for batches needs.
pub fn batch<T: Scalar>(ladders: &Ladders<RealOf<T>>) -> String {
    let mut text = types::<T::Working>();
    #[cfg(feature = "half")]
    {
        use std::any::TypeId;
        if TypeId::of::<T>() == TypeId::of::<half::f16>() {
            text += "#define MATFUN_F16\n";
        } else if TypeId::of::<T>() == TypeId::of::<half::bf16>() {
            text += "#define MATFUN_BF16\n";
        }
    }
    for (name, ladder) in [
        ("EXP", ladders.exp),
        ("COS", ladders.cos),
        ("SINC", ladders.sinc),
        ("WAVE", ladders.wave),
    ] {
        let rows: String = ladder.iter().map(row).collect();
        text += &format!("#define MATFUN_{name}{rows}\n");
    }
    text
}

fn row<R: Real>(Rung { scheme, theta, .. }: &Rung<R>) -> String {
    // The shortest decimal that reads back exactly.
    let suffix = if size_of::<R>() == 4 { "f" } else { "" };
    let number = |value: &R| format!("{value:?}{suffix}");
    let factors = scheme.steps.iter().flat_map(|step| [step.left, step.right]);
    let lists = factors.chain(scheme.outputs.iter().copied());
    let coefficients: Vec<_> = lists.flatten().map(number).collect();
    format!(
        " \\\n    {{{}, {}, {{{}}}}},",
        scheme.steps.len(),
        number(theta),
        coefficients.join(", ")
    )
}

#[test]
fn the_batch_kernel_plans_by_the_same_constants() {
    use crate::backend::BASIS;
    use crate::functions::exp::DEEPEST_MEAN;
    use crate::functions::trig::MAX_COSINE_ONLY_DOUBLINGS;
    use crate::scheme::shift::{
        LEAST_ANGLE, LEAST_SHIFT, REMAINING_ANGLE, REMAINING_NORM, SAFE_SHARE,
    };
    for text in [
        format!("REMAINING_NORM = {REMAINING_NORM}, LEAST_SHIFT = {LEAST_SHIFT};"),
        format!("REMAINING_ANGLE = {REMAINING_ANGLE}, LEAST_ANGLE = {LEAST_ANGLE};"),
        format!("DEEPEST_MEAN = {DEEPEST_MEAN};"),
        format!("WIDEST_ANGLE = {};", crate::scheme::select::WIDEST_ANGLE),
        format!("real({SAFE_SHARE}) * MAX_EXPONENT"),
        format!("OWN_DOUBLINGS = {MAX_COSINE_ONLY_DOUBLINGS};"),
        format!("MOST_PRODUCTS = {};", BASIS.len()),
    ] {
        assert!(matfun_tables::cuda::BATCH.contains(&text), "{text}");
    }
}
