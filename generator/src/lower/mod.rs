//! Lowers a function of the catalogue, or a scheme, to one routine that every language prints.
//!
//! A routine is the whole algorithm: the tests, the shift, the scaling, the steps of each scheme and
//! the recovery. Its matrices come with their buffers. The runtime's own [kernels](kernel) are lowered here too.

mod buffers;
pub mod builder;
pub mod derivative;
mod domain;
mod exp;
pub mod expression;
pub mod fitted;
pub mod floor;
mod gramian;
mod guards;
pub mod kernel;
mod log;
mod phi;
mod plan;
pub mod polar;
pub mod rational;
mod remainder;
mod root;
pub mod routine;
pub mod tangent;
mod trig;
mod wave;

use crate::error::{Error, find_by_name};
use crate::math::{Scalar, Tolerance};
use crate::targets::catalogue::{FIELDS, Source};
use builder::Builder;
use exp::Exp;
use routine::Routine;
use trig::Part::{Cosine, Sine};
use trig::Trig;

/// A comment shows this many bytes of a user's text.
const LONGEST_TEXT: usize = 400;

#[derive(Clone, Copy)]
enum Function {
    Exp(Exp),
    Trig(Trig),
    Wave,
    Gramian,
    Log,
    Root { is_inverse: bool },
    Phi(usize),
}

fn functions() -> Vec<(String, Function)> {
    let trig = |parts, is_hyperbolic| {
        Function::Trig(Trig {
            parts,
            is_hyperbolic,
        })
    };
    let named = [
        ("exp", Function::Exp(Exp::Plain)),
        ("expm1", Function::Exp(Exp::MinusOne)),
        ("log", Function::Log),
        ("sqrt", Function::Root { is_inverse: false }),
        ("inverse-sqrt", Function::Root { is_inverse: true }),
        ("cos", trig(&[Cosine], false)),
        ("sin", trig(&[Sine], false)),
        ("sin-cos", trig(&[Sine, Cosine], false)),
        ("cosh", trig(&[Cosine], true)),
        ("sinh", trig(&[Sine], true)),
        ("wave", Function::Wave),
        ("unitary", Function::Exp(Exp::Unitary)),
        ("gramian", Function::Gramian),
        ("phi", Function::Phi(1)),
    ];
    let highest = FIELDS.iter().find_map(|field| match field.source {
        Source::Phi { highest } => Some(highest),
        _ => None,
    });
    let phis = (1..=highest.unwrap_or(0)).map(|p| (format!("phi-{p}"), Function::Phi(p)));
    let named = named.map(|(name, function)| (name.to_owned(), function));
    named.into_iter().chain(phis).collect()
}

/// The routine of the function with this name. `size` is that of the arrays, if it is compiled for one.
pub fn function(
    builder: Builder,
    name: &str,
    tolerance: &Tolerance,
    size: Option<usize>,
) -> Result<Routine, Error> {
    let scalar = builder.scalar();
    let roundoff = match scalar {
        Scalar::F32 => f64::from(f32::EPSILON),
        Scalar::F64 => f64::EPSILON,
    } / 2.0;
    // 1e-16 is a common way to say 2^-53.
    if tolerance.to_f64() < roundoff / 2.0 {
        return Err(Error::out_of_reach(
            tolerance.to_f64(),
            &format!(
                "rounding the result to {} alone costs up to {roundoff:.1e}",
                scalar.name()
            ),
        ));
    }
    match find_by_name(&functions(), name, |(name, _)| name)?.1 {
        Function::Exp(kind) => exp::lower(builder, kind, tolerance, size),
        Function::Trig(trig) => trig.lower(builder, tolerance),
        Function::Wave => wave::lower(builder, tolerance),
        Function::Gramian => gramian::lower(builder, tolerance),
        Function::Log => Ok(log::lower(builder, tolerance)),
        Function::Root { is_inverse } => Ok(root::lower(builder, is_inverse, tolerance)),
        Function::Phi(order) => phi::lower(builder, order, tolerance),
    }
}

/// A user's text as a line comment of any language can hold it. Other bytes show as `%0A` does.
///
/// Besides the ends of lines, that keeps out C's `\` and `??/`, which join lines, and the `:` or `=`
/// of Python's declaration of an encoding.
pub fn plain_text(text: &str) -> String {
    let shown = text.bytes().take(LONGEST_TEXT).map(|byte| {
        match byte.is_ascii_alphanumeric() || b" +-*/^().,_".contains(&byte) {
            true => char::from(byte).to_string(),
            false => format!("%{byte:02X}"),
        }
    });
    let rest = (text.len() > LONGEST_TEXT).then(|| "...".to_owned());
    shown.chain(rest).collect()
}
