//! Tables as one C99 header.

use super::decimal;
use crate::certify::Rung;
use crate::ladder::Ladders;
use crate::math::{Scalar, Tolerance};
use crate::published::LogPade;
use crate::targets::catalogue::{FIELDS, LOG_MEANING};
use rug::{Float, float::Round};

/// Rises when a program on an earlier header would misread this one.
const VERSION: u32 = 1;

const TYPES: &str = "\
/* A scheme starts from the basis I, X. Step k, counted from 0, multiplies two combinations of the
 * k + 2 matrices so far and appends the product. Each output combines the whole basis.
 * `coefficients` lists the left and the right factor of each step, then the outputs.
 * The error is certified up to `theta` for the unrounded coefficients. */
typedef struct {
    const char *name;
    int products;
    int outputs;
    /* The last power up to which the scheme agrees with the function's Taylor series. */
    int order;
    matfun_number theta;
    /* The same for the Fréchet derivative, or 0 where nothing is certified. */
    matfun_number beta;
    const matfun_number *coefficients;
} matfun_rung;

/* The sum of weight * X / (I + node * X) over `degree` terms. `terms` lists each node with its weight. */
typedef struct {
    int degree;
    matfun_number theta;
    matfun_number beta;
    const matfun_number *terms;
} matfun_log_pade;
";

/// The header. Without a `scalar` its numbers are doubles, or strings where those are too coarse.
pub fn header(ladders: &Ladders, tolerance: &Tolerance, scalar: Option<Scalar>) -> String {
    let command = super::command_line(tolerance, scalar);
    let scalar = scalar.or((!decimal::is_needed(tolerance)).then_some(Scalar::F64));
    let number = |value: &Float, direction| match scalar {
        Some(Scalar::F32) => Scalar::F32.text(value, direction) + "f",
        Some(Scalar::F64) => Scalar::F64.text(value, direction),
        None => format!("\"{}\"", decimal::text(value, direction, tolerance)),
    };
    let kind = match scalar {
        Some(Scalar::F32) => "float ",
        Some(Scalar::F64) => "double ",
        None => "const char *",
    };
    let mut text = format!(
        "/* Emitted by `{command} --format c`. Do not edit. */\n\n\
         #ifndef MATFUN_TABLES_H\n#define MATFUN_TABLES_H\n\n\
         #define MATFUN_FORMAT_VERSION {VERSION}\n#define MATFUN_TOLERANCE {}\n\ntypedef {kind}matfun_number;\n\n{TYPES}",
        Scalar::tolerance_text(tolerance)
    );
    for field in FIELDS {
        text += &format!("\n/* {}: {} */\n", field.name, field.meaning);
        for ladder in ladders.of(field) {
            let name = format!("matfun_{}", ladder.function.name.replace('-', "_"));
            let (arrays, rows): (String, String) = ladder
                .rungs
                .iter()
                .map(|rung| entry(&name, rung, &number))
                .unzip();
            text += &format!(
                "\n{arrays}#define {}_RUNGS {}\nstatic const matfun_rung {name}[] = {{\n{rows}}};\n",
                name.to_uppercase(),
                ladder.rungs.len()
            );
        }
    }
    text + &logarithm(&ladders.log, &number) + "\n#endif\n"
}

fn logarithm(approximants: &[LogPade], number: &dyn Fn(&Float, Round) -> String) -> String {
    let (mut arrays, mut rows) = (String::new(), String::new());
    for (degree, pade) in (1..).zip(approximants) {
        let terms = pade.nodes.iter().zip(&pade.weights);
        let lines: String = terms
            .map(|(node, weight)| [node, weight].map(|value| number(value, Round::Nearest)))
            .map(|[node, weight]| format!("    {node}, {weight},\n"))
            .collect();
        let [theta, beta] =
            [&pade.theta, &pade.beta].map(|reach| number(reach.lower(), Round::Zero));
        arrays += &format!("static const matfun_number matfun_log_{degree}[] = {{\n{lines}}};\n");
        rows += &format!("    {{{degree}, {theta}, {beta}, matfun_log_{degree}}},\n");
    }
    format!(
        "\n/* log: {LOG_MEANING} */\n\n{arrays}#define MATFUN_LOG_DEGREES {}\n\
         static const matfun_log_pade matfun_log[] = {{\n{rows}}};\n",
        approximants.len()
    )
}

/// A rung's array of coefficients, and its row in the ladder.
fn entry(ladder: &str, rung: &Rung, number: &dyn Fn(&Float, Round) -> String) -> (String, String) {
    let (products, outputs) = (rung.scheme.steps.len(), rung.scheme.outputs.len());
    let scheme = rung.scheme.map(|c| number(c, Round::Nearest));
    let lines: String = scheme
        .lists()
        .map(|list| format!("    {},\n", list.join(", ")))
        .collect();
    let (array, theta) = (
        format!("{ladder}_in_{products}"),
        number(rung.theta.lower(), Round::Zero),
    );
    let beta = number(&rung.theta.beta(), Round::Zero);
    (
        format!("static const matfun_number {array}[] = {{\n{lines}}};\n"),
        format!(
            "    {{\"{}\", {products}, {outputs}, {}, {theta}, {beta}, {array}}},\n",
            rung.name, rung.order
        ),
    )
}
