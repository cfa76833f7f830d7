//! φ_p by scaling and recovering (Al-Mohy and Liu 2025), with a polynomial for φ_p.
//!
//! φ_j = X·φ_(j+1) + I/j! gives the lower ones. The recovery is
//! φ_j(2X) = 2^-j (φ₀·φ_j + Σ φ_k / (j − k)!) over k from 1 to j, and φ₀ is squared like exp. It
//! runs on g_j = φ_j·j!/p!, for which the weights are binomial coefficients and so exact.

use super::builder::Builder;
use super::expression::Sum;
use super::guards::{Guards, HARMLESS_NORM, Yardstick};
use super::routine::{Description, Routine};
use super::{exp, plan};
use crate::error::Error;
use crate::math::Tolerance;

/// No shift applies to φ, so the scaling brings the mean eigenvalue to the right of minus this.
const DEEPEST_MEAN: f64 = 2.0;

fn factorial(k: usize) -> f64 {
    (1..=k).product::<usize>() as f64
}

pub fn lower(mut builder: Builder, order: usize, tolerance: &Tolerance) -> Result<Routine, Error> {
    let rungs = plan::rungs(&format!("phi-{order}"), tolerance, builder.scalar())?;
    let guards = Guards::USUAL.balancing(&builder);
    let x = guards.moderate_argument(&mut builder);
    let x2 = builder.product("x2", x, x);
    let output = ("q", &*format!("{order}! phi_{order}(x) - I"));
    let powers = ([x, x2], plan::SquareNorm::Of(x2));
    let ladder = (&rungs[..], plan::Bound::Forward, tolerance);
    let q = plan::at_scaled_argument(&mut builder, ladder, powers, Some(DEEPEST_MEAN), output);

    builder.paragraph(format!(
        "gj = phi_j(x) j!/{order}!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I."
    ));
    let constant = builder.nearest(factorial(order).recip());
    let highest = Sum::of(constant, q).plus_identity(constant);
    // g_j is at place j − 1 once all are there.
    let mut g = vec![builder.combination(&format!("g{order}"), highest)];
    for j in (1..order).rev() {
        let lower = builder.product(&format!("g{j}"), x, g[0]);
        let weight = builder.nearest(1.0 / (j + 1) as f64);
        builder.assign(lower, Sum::of(weight, lower).plus_identity(constant));
        g.insert(0, lower);
    }
    let e = builder.product("e", x, Sum::of(factorial(order), g[0]));

    builder.paragraph(
        "Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 \
         to j. The division comes first, as the product alone could overflow.",
    );
    let offset = exp::offset(&mut builder);
    builder.repeat("undo_halving", |builder| {
        for j in (1..=order).rev() {
            let share = 0.5_f64.powi(j as i32);
            let power = Sum::of(share, e).plus(share, offset);
            let product = builder.product("product", power, g[j - 1]);
            let sum = (1..=j).fold(Sum::from(product), |sum, k| {
                let binomial = factorial(j) / (factorial(k) * factorial(j - k));
                sum.plus(share * binomial, g[k - 1])
            });
            builder.assign(g[j - 1], sum);
        }
        exp::square(builder, e, offset);
    });

    guards.sound_result(&mut builder, g[order - 1], Yardstick::Itself);
    let description = Description {
        value: format!("phi_{order}(A), the sum of A^k / (k + {order})! over k >= 0"),
        bound: format!(
            "Without rounding, the exponential that the result implies belongs to A + E with \
             norm(E) <= {:e} * norm(A).",
            tolerance.to_f64()
        ),
        products: plan::products(&rungs, order),
        further_products: format!(
            "{} more for each halving, and 2 to check the result if norm(A) > {HARMLESS_NORM}",
            order + 1
        ),
        outside: None,
    };
    Ok(builder.finish(&[("result", g[order - 1])], description))
}
