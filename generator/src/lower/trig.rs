//! cos and sin, cosh and sinh, by a scheme in Y = X² and the double-angle formulas.
//!
//! The scheme gives E = cos X − I and sin(X)/X − I, and at −Y the hyperbolic pair. Doubling squares
//! C + iS, or C + S and C − S, so that every error grows by 2, as the condition does. Only near a
//! peak is the condition smaller. There the error lies in the modulus of C + iS, which is known to
//! be 1, so a step of Newton's method for C² + S² = I takes it out.

use super::builder::Builder;
use super::expression::{Expression, Matrix, Sum, variable};
use super::guards::{Guards, HARMLESS_NORM, Yardstick};
use super::plan::{self, SHIFT, Scaling, SquareNorm};
use super::routine::{Description, Product, Routine, SCALE, Statement};
use crate::certify::Rung;
use crate::error::Error;
use crate::math::Tolerance;

/// A shift must leave at most this share of ‖A²‖, and so save two doublings.
const REMAINING_SQUARE: f64 = 0.0625;
/// At a wider angle the terms of the series are hundreds of times their sum.
const WIDEST_ANGLE: f64 = 5.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Sine,
    Cosine,
}

#[derive(Clone, Copy)]
pub struct Trig {
    pub parts: &'static [Part],
    pub is_hyperbolic: bool,
}

/// Quarters Y as often as it takes, and returns cos √Y − I and sin √Y / √Y − I. With `is_negated` that is
/// at −Y. Defines `scale2`, by which Y was multiplied.
pub fn at_scaled_square(
    builder: &mut Builder,
    rungs: &[Rung],
    y: Matrix,
    is_negated: bool,
) -> [Matrix; 2] {
    builder.paragraph("Halve the angle until the norm of y^2 is at most theta^2.");
    let y2 = builder.product("y2", y, y);
    let scaling = Scaling {
        degree: 2,
        widest: WIDEST_ANGLE * WIDEST_ANGLE,
        deepest_mean: None,
    };
    let theta = plan::reach(builder, &rungs[rungs.len() - 1]);
    plan::halve(builder, theta, (y, Some(SquareNorm::Of(y2))), &scaling);
    builder.define("scale2", variable(SCALE) * SCALE);
    let weight = if is_negated {
        -variable("scale2")
    } else {
        variable("scale2")
    };
    builder.assign(y, Sum::of(weight, y));
    builder.assign(y2, Sum::of(variable("scale2") * "scale2", y2));

    builder.paragraph("e = cos(sqrt(y)) - I, and q = sin(sqrt(y))/sqrt(y) - I.");
    let outputs = ["e", "q"].map(|name| builder.matrix(name));
    let ladder = (rungs, plan::Bound::Forward);
    plan::evaluate(builder, ladder, &scaling, ([y, y2], "scale2"), &outputs);
    outputs
}

/// Halves X as often as it takes, and returns cos X − I and sin X, or the hyperbolic pair. Y is X².
pub fn at_scaled_argument(
    builder: &mut Builder,
    rungs: &[Rung],
    [x, y]: [Matrix; 2],
    is_hyperbolic: bool,
) -> [Matrix; 2] {
    let [e, q] = at_scaled_square(builder, rungs, y, is_hyperbolic);
    builder.paragraph(["s = sin(x).", "s = sinh(x)."][usize::from(is_hyperbolic)]);
    builder.assign(x, Sum::of(SCALE, x));
    let s = builder.combination("s", x.into());
    builder.push(Statement::Multiply(Product::Added, s, [x, q]));
    [e, s]
}

impl Trig {
    pub fn lower(self, mut builder: Builder, tolerance: &Tolerance) -> Result<Routine, Error> {
        let rungs = plan::rungs("wave", tolerance, builder.scalar())?;
        let (h, sign) = if self.is_hyperbolic {
            ("h", -1.0)
        } else {
            ("", 1.0)
        };
        let x = Guards::USUAL.moderate_argument(&mut builder);
        // Along the real axis the addition formula of cosh and sinh cancels.
        let y = match self.is_hyperbolic {
            true => builder.product("y", x, x),
            false => plan::shifted(&mut builder, x, "y", REMAINING_SQUARE, false),
        };
        let [e, s] = at_scaled_argument(&mut builder, &rungs, [x, y], self.is_hyperbolic);

        if self.is_hyperbolic {
            builder.paragraph("Undo each halving by squaring cosh + sinh and cosh - sinh.");
            builder.repeat("undo_halving", |builder| double_hyperbolic(builder, e, s));
        } else {
            builder.paragraph(
                "Undo each halving by squaring cos + i sin. se and es differ by rounding, which \
                 would grow if one stood for the other.",
            );
            builder.repeat("undo_halving", |builder| double(builder, e, s));
        }
        let results = self.undo_shift(&mut builder, e, s);
        // That step costs the small entries digits, and wider arithmetic does not.
        if !builder.is_retried {
            restore_modulus(&mut builder, [e, s], &results, sign);
        }

        for &other in &results[1..] {
            Guards::USUAL.finite_result(&mut builder, other);
        }
        Guards::USUAL.sound_result(&mut builder, results[0], Yardstick::AtLeastOne);
        let value =
            |part: &Part| format!("{}{h}(A)", if *part == Part::Sine { "sin" } else { "cos" });
        let description = Description {
            value: Vec::from_iter(self.parts.iter().map(value)).join(" and "),
            bound: format!(
                "Without rounding, cos{h}(X) and sin{h}(X)/X are within {:e} * max(1, norm(X^2) / \
                 theta) at the scaled argument X. Undoing a halving doubles that error.",
                tolerance.to_f64()
            ),
            products: plan::products(&rungs, 2),
            further_products: format!(
                "{}, 3 to correct a small result of many halvings, and 2 to check the result if \
                 norm(A) > {HARMLESS_NORM}",
                match self.is_hyperbolic {
                    true => "2 more for each halving",
                    false => "3 more for each halving, 1 for a shift",
                }
            ),
            outside: None,
        };
        Ok(match results[..] {
            [sine, cosine] => builder.finish(&[("sin_a", sine), ("cos_a", cosine)], description),
            _ => builder.finish(&[("result", results[0])], description),
        })
    }

    /// The results, from E and S of the shifted argument.
    fn undo_shift(self, builder: &mut Builder, e: Matrix, s: Matrix) -> Vec<Matrix> {
        if !self.is_hyperbolic {
            builder.paragraph("The addition formula undoes the shift.");
            builder.define("cosine", variable(SHIFT).call("cos"));
            builder.define("sine", variable(SHIFT).call("sin"));
        }
        let result = |(part, name): (&Part, &str)| {
            let sum = match (part, self.is_hyperbolic) {
                (Part::Sine, true) => s.into(),
                (Part::Cosine, true) => Sum::from(e).plus_identity(1.0),
                (Part::Sine, false) => Sum::of("cosine", s).plus("sine", e).plus_identity("sine"),
                (Part::Cosine, false) => Sum::of("cosine", e)
                    .plus(-variable("sine"), s)
                    .plus_identity("cosine"),
            };
            builder.combination(name, sum)
        };
        self.parts.iter().zip(["f", "g"]).map(result).collect()
    }
}

/// E ← 2E + E² − S² and S ← 2S + SE + ES, in three products.
pub fn double(builder: &mut Builder, e: Matrix, s: Matrix) {
    let product = builder.product(
        "product",
        Sum::from(e).plus(-1.0, s),
        Sum::from(e).plus(1.0, s),
    );
    let (se, es) = (builder.product("se", s, e), builder.product("es", e, s));
    builder.assign(
        e,
        Sum::from(se).plus(-1.0, es).plus(1.0, product).plus(2.0, e),
    );
    builder.assign(s, Sum::from(se).plus(1.0, es).plus(2.0, s));
}

/// E ← 2E + 2(P² + M²) and S ← 2S + 2(P² − M²), for P and M = (E ± S)/2.
pub fn double_hyperbolic(builder: &mut Builder, e: Matrix, s: Matrix) {
    let [plus, minus] = [("rising", 0.5), ("falling", -0.5)].map(|(name, weight)| {
        let half = builder.combination("part", Sum::of(0.5, e).plus(weight, s));
        builder.product(name, half, half)
    });
    builder.assign(e, Sum::of(2.0, plus).plus(2.0, minus).plus(2.0, e));
    builder.assign(s, Sum::of(2.0, plus).plus(-2.0, minus).plus(2.0, s));
}

/// F ← F − F·D/2, for the defect D = C² + sign·S² − I.
fn restore_modulus(builder: &mut Builder, [e, s]: [Matrix; 2], results: &[Matrix], sign: f64) {
    let identity = if sign > 0.0 {
        "cos^2 + sin^2"
    } else {
        "cosh^2 - sinh^2"
    };
    builder.paragraph(format!(
        "Near a peak the doublings lose more than the condition explains. Restoring {identity} = I \
         cures that, if the squares are too small to bring a larger error of their own."
    ));
    let c = builder.combination("c", Sum::from(e).plus_identity(1.0));
    builder.define("norm_c", Expression::Norm(c));
    builder.define("norm_s", Expression::Norm(s));
    let squares = variable("norm_c") * "norm_c" + variable("norm_s") * "norm_s";
    // The squares are at least 1, so a single halving never takes this step.
    let helps = (squares * SCALE).is("<", 0.5);
    builder.when("restore", helps, |builder| {
        let defect = builder.product("defect", e, e);
        let s2 = builder.product("s2", s, s);
        builder.assign(
            defect,
            Sum::of(0.5, defect).plus(0.5 * sign, s2).plus(1.0, e),
        );
        for &f in results {
            let excess = builder.product("excess", f, defect);
            builder.assign(f, Sum::from(f).plus(-1.0, excess));
        }
    });
}
