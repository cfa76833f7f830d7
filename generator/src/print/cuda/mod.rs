//! CUDA kernels. A file is a few macros before a template.
//!
//! The kernel for small members is printed from the lowered routines. The others are the operations of a
//! backend, on which the runtime runs its own algorithms.

use super::code::team;
use super::rust::REGEN;
use crate::error::Error;
use crate::fit::composition;
use crate::lower::{self, builder::Builder, derivative::differentiate};
use crate::math::{Scalar, Tolerance};

const ENTRIES: [&str; 3] = [
    include_str!("entry.cuh"),
    include_str!("storage.cuh"),
    include_str!("argument.cuh"),
];

/// The functions of the kernel for small members. `batch.cuh` tells their kinds by this order.
const FUNCTIONS: &str = "exp expm1 phi phi-2 phi-3 phi-4 phi-5 phi-6 phi-7 phi-8 phi-9 phi-10 \
                         cos sin cosh sinh tan tanh log sqrt inverse-sqrt power polar";
/// `batch.cuh` composes a power of these routines.
const IN_POWERS: [&str; 3] = ["exp", "log", "sqrt"];

/// What decides whether a result stands, and where it is computed. The runtime reads some for its own route, and a
/// test holds the others to its own.
const GUARDS: [(&str, f64, &str); 9] = [
    (
        "HARMLESS_NORM",
        24.0,
        "Below this norm, cancellation cannot cost more than the condition does.",
    ),
    (
        "TAME_NORM",
        128.0,
        "Up to this norm a small exponential stands if it is within `TAME_RESULT` times its trace. No shift then harms a slow mode.",
    ),
    ("TAME_RESULT", 128.0, "See `TAME_NORM`."),
    (
        "AGREEMENT",
        1.0 / (1_u64 << 42) as f64,
        "Two runs in wider arithmetic agree if they differ by this share, or by the rounding of the result.",
    ),
    (
        "LEAST_SHARE",
        1.0 / 4096.0,
        "Near a zero of the function, a result counts as this share of the terms that cancel.",
    ),
    (
        "SINGULAR",
        0.125,
        "A definite matrix is singular to rounding if ε times its inverse, in the units of its diagonal, exceeds this.",
    ),
    (
        "MOST_GRADING",
        16.0,
        "A definite matrix whose diagonal spans more has mixed units, which need more than an error that is small in norm.",
    ),
    (
        "BALANCED_FROM",
        1024.0,
        "From this norm an argument is balanced in wider arithmetic.",
    ),
    (
        "HALF_SCALE",
        256.0,
        "In f16 the polar factor is held times this, which keeps the digits of a column 2⁻¹⁴ times the others.",
    ),
];

/// The compositions start from singular values down to 2 to minus this.
const COMPOSED_BITS: u32 = 7;

fn banner(command: &str) -> String {
    format!("// Emitted by `{command}`. Do not edit.\n\n")
}

/// The names and texts of the files of `matfun-tables`. The runtime puts its macros before the two templates.
pub fn templates() -> Result<[(String, String); 3], Error> {
    let files = [
        ("batch.cu", batch(&"double".parse()?)?),
        ("large.cu", large()),
        ("cuda.rs", module()?),
    ];
    Ok(files.map(|(name, text)| (name.to_owned(), banner(REGEN) + &text)))
}

fn module() -> Result<String, Error> {
    let mut text = format!(
        r#"//! CUDA source, which compiles after macros that give the types, and what its routes plan by.

/// The kernel for small members.
pub const BATCH: &str = include_str!("batch.cu");
/// The kernels for groups of matrices of any size.
pub const LARGE: &str = include_str!("large.cu");
/// The functions of [`BATCH`], each at its `MATFUN_FUNCTION`.
pub const FUNCTIONS: &[&str] = &{:?};
/// The first three terms of M^(−1/2) at I. They take a distance d from I to less than d³.
pub const NEWTON_SCHULZ: [f64; 3] = {:?};
"#,
        Vec::from_iter(FUNCTIONS.split(' ')),
        lower::polar::NEWTON_SCHULZ
    );
    for (name, value, meaning) in GUARDS {
        text += &format!("/// {meaning}\npub const {name}: f64 = {value:?};\n");
    }
    let stages = composition::quintics(COMPOSED_BITS)?;
    text += "/// Each is the least s for which s·q(s²) is fitted, and the coefficients of q. It maps the range from there to 1\n\
             /// into that of the next stage, with a margin for rounding to bf16. The last leaves nearly 1.\n\
             pub const STAGES: &[(f64, [f64; 3])] = &[\n";
    text.extend(stages.iter().map(|stage| format!("    {stage:?},\n")));
    Ok(text + "];\n")
}

/// What both templates start with.
fn head() -> String {
    let guards = GUARDS.map(|(name, value, _)| format!("#define {name} {value:?}\n"));
    ENTRIES.join("\n") + "\n" + &guards.concat() + "\n"
}

fn large() -> String {
    head() + include_str!("large.cuh")
}

fn batch(tolerance: &Tolerance) -> Result<String, Error> {
    let mut text = head();
    text += "// MATFUN_FUNCTION is one of these. MATFUN_ROUTINE_BITS chooses the routines for float or for double.\n";
    for (name, number) in FUNCTIONS.split(' ').zip(0..) {
        let own = name.replace('-', "_");
        text += &format!("#define FUNCTION_{} {number}\n", own.to_uppercase());
    }
    for (name, value) in [
        ("FUNCTION", "FUNCTION_EXP"),
        ("DERIVATIVE", "0"),
        ("FLOOR", "0"),
        ("ROOTS", "0"),
        ("ROUTINE_BITS", "MATFUN_BITS"),
    ] {
        text += &format!("#ifndef MATFUN_{name}\n#define MATFUN_{name} {value}\n#endif\n");
    }
    text += concat!("\n", include_str!("team.cuh"));
    for (scalar, full, relation) in [(Scalar::F32, "single", "=="), (Scalar::F64, "double", ">")] {
        let full: Tolerance = full.parse()?;
        let tolerance = std::cmp::max_by_key(tolerance, &full, |tolerance| tolerance.value());
        for (name, number) in FUNCTIONS.split(' ').zip(0..) {
            for is_differentiated in [false, true] {
                let mut builder = Builder::new(scalar);
                (builder.is_differentiated, builder.is_retried) = (is_differentiated, true);
                let mut routine = match name {
                    "power" => continue,
                    "polar" => lower::polar::lower(builder),
                    "tan" | "tanh" => lower::tangent::lower(builder, name == "tanh", tolerance)?,
                    _ => lower::function(builder, name, tolerance, None)?,
                };
                if is_differentiated {
                    routine = differentiate(&routine);
                }
                let own = format!("of_{}", name.replace('-', "_"));
                let chosen = format!("MATFUN_FUNCTION == {number}");
                let needed = match IN_POWERS.contains(&name) {
                    true => format!("({chosen} || MATFUN_FUNCTION == FUNCTION_POWER)"),
                    false => chosen.clone(),
                };
                text += &format!(
                    "\n#if {needed} && MATFUN_DERIVATIVE == {} && MATFUN_ROUTINE_BITS {relation} 24\n{}\
                     #if {chosen}\n#define routine {own}\n#endif\n#endif\n",
                    u8::from(is_differentiated),
                    team::function(&own, &routine)
                );
            }
        }
    }
    let stages = Vec::from_iter(
        composition::quintics(COMPOSED_BITS)?
            .iter()
            .map(|stage| stage.1),
    );
    let raised = lower::floor::lower(Builder::new(Scalar::F64), "team.floor", &stages);
    for (order, routine) in [&raised, &differentiate(&raised)].into_iter().enumerate() {
        text += &format!(
            "\n#if MATFUN_FLOOR && defined(MATFUN_RETRY) && MATFUN_DERIVATIVE == {order}\n{}#endif\n",
            team::function("raised", routine)
        );
    }
    Ok(text + "\n" + include_str!("batch.cuh"))
}

/// The names and texts of files that each compile alone, for `only` this precision or for both.
pub fn files(tolerance: &Tolerance, only: Option<Scalar>) -> Result<Vec<(String, String)>, Error> {
    let banner = banner(&(super::command_line(tolerance, only) + " --format cuda"));
    let (batch, large, mut files) = (batch(tolerance)?, large(), Vec::new());
    for (name, scalar, stored, parts) in [
        ("f32", Scalar::F32, 24, 1),
        ("complex_f32", Scalar::F32, 24, 2),
        ("f16", Scalar::F32, 11, 1),
        ("bf16", Scalar::F32, 8, 1),
        ("f64", Scalar::F64, 53, 1),
        ("complex_f64", Scalar::F64, 53, 2),
    ] {
        if only.is_none_or(|only| only == scalar) {
            let types = format!(
                "{banner}#define MATFUN_STORED_BITS {stored}\n#define MATFUN_PARTS {parts}\n\
                 #ifndef MATFUN_BITS\n#define MATFUN_BITS {}\n#endif\n",
                stored.max(24)
            );
            files.push((format!("batch_{name}.cu"), format!("{types}{batch}")));
            files.push((format!("large_{name}.cu"), format!("{types}{large}")));
        }
    }
    Ok(files)
}
