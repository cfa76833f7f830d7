//! A routine as one standalone file.
//!
//! A language's printer writes the statements. Its frame, a template, holds the signature and the
//! few helpers that the statements call.

mod branches;
mod c;
mod language;
mod matrix_languages;
pub mod names;
mod printer;
mod python;
mod rust;
pub mod team;
mod text;

pub use language::Language;

use crate::error::Error;
use crate::lower::routine::{Failure, Routine};
use matrix_languages::{Julia, Matlab, MatrixLanguage};
use printer::{Job, Printer};
use std::sync::LazyLock;
use tera::{Context, Tera};
use text::Text;

/// Entry i of the vector that tests a domain is ((i mod m)²·a + b) mod m, less m/2, for these m, a and
/// b. No entry is zero, and the quadratic residues have no pattern that an eigenvector is likely to
/// share. Every step is exact in `f32`.
const PROBE: [u32; 3] = [251, 157, 201];
/// Balancing only saves squarings, so it may stop before it has converged.
const BALANCING_SWEEPS: u32 = 8;

/// A build script may ask for many files, so the frames are parsed once.
static FRAMES: LazyLock<tera::TeraResult<Tera>> = LazyLock::new(|| {
    let c = concat!(
        include_str!("frames/c_opening.tera"),
        include_str!("frames/c_scalars.tera"),
        include_str!("frames/c_matrices.tera"),
        include_str!("frames/c_function.tera"),
    );
    let rust = concat!(
        include_str!("frames/rust.tera"),
        include_str!("frames/rust_scalars.tera")
    );
    let python = concat!(
        include_str!("frames/python.tera"),
        include_str!("frames/python_helpers.tera")
    );
    let mut frames = Tera::default();
    frames.add_raw_templates([
        ("c", c),
        ("rust", rust),
        ("python", python),
        ("julia", include_str!("frames/julia.tera")),
        ("matlab", include_str!("frames/matlab.tera")),
    ])?;
    Ok(frames)
});

fn bad_frame(error: &tera::Error) -> Error {
    let (what, reason) = ("template", error.to_string());
    Error::Malformed { what, reason }
}

/// The files for `command`, each after its extension, the main one first. The function has this name,
/// which [`names::check`] has passed.
pub fn files(
    routine: &Routine,
    language: Language,
    (name, size): (&str, Option<usize>),
    command: &str,
) -> Result<Vec<(&'static str, String)>, Error> {
    let print = |name, is_header| {
        let job = &Job {
            routine,
            name,
            size,
            used: Default::default(),
            named: Default::default(),
        };
        let is_cuda = language == Language::Cuda;
        let file = File {
            language,
            command,
            is_header,
        };
        match language {
            Language::C | Language::Cuda => file.print(&c::C { job, is_cuda }, "c"),
            Language::Rust => file.print(&rust::Rust(job), "rust"),
            Language::Python => file.print(&python::Python { job, mask: None }, "python"),
            Language::Julia => file.print::<Julia>(&MatrixLanguage(job), "julia"),
            Language::Matlab => file.print::<Matlab>(&MatrixLanguage(job), "matlab"),
        }
    };
    // No user's name starts with `_`.
    let (unnamed, comment) = print("_", false)?;
    names::check_unused(name, &unnamed, comment)?;
    let mut all = vec![(language.extension(), print(name, false)?.0)];
    if language == Language::C {
        all.push(("h", print(name, true)?.0));
    }
    Ok(all)
}

struct File<'a> {
    language: Language,
    command: &'a str,
    is_header: bool,
}

impl File<'_> {
    /// The text, and what starts a comment in it.
    fn print<P: Printer>(&self, printer: &P, frame: &str) -> Result<(String, &'static str), Error> {
        let (job, routine) = (printer.job(), printer.job().routine);
        let mut body = Text {
            lines: Vec::new(),
            depth: 1,
        };
        printer.statements(&mut body, &routine.statements);

        let mut context = Context::new();
        context.insert("head", &self.head(job, P::COMMENT));
        context.insert("header", &self.is_header);
        context.insert("body", &body.lines.join("\n"));
        let results = routine.results.iter();
        context.insert(
            "results",
            &Vec::from_iter(results.clone().map(|result| printer.matrix(result.1))),
        );
        context.insert("outputs", &Vec::from_iter(results.map(|result| &result.0)));
        context.insert(
            "inputs",
            &Vec::from_iter(routine.arguments.iter().map(|&a| job.name_of(a))),
        );
        context.insert("buffers", &job.aliases());
        context.insert("uses", &Vec::from_iter(job.used.borrow().iter().copied()));
        context.insert("name", job.name);
        context.insert(
            "has_capitals",
            &job.name.contains(|next: char| next.is_uppercase()),
        );
        context.insert("n", &job.size.unwrap_or(0));
        context.insert("unroll", c::unroll(job));
        context.insert("narrow_bits", &routine.narrow_bits.unwrap_or(0));
        context.insert("single", &job.is_single());
        context.insert("complex", &routine.is_complex);
        context.insert("cuda", &(self.language == Language::Cuda));
        context.insert("rectangular", &routine.is_rectangular());
        context.insert("any_order", &routine.commutes_with_transposes());
        // The shift may double the norm. Python's trace takes its most steps from this and from ε.
        let spare_steps = -routine.least_reach.unwrap_or(1.0).log2().floor().min(0.0);
        context.insert("spare_steps", &(spare_steps as u32));
        for (key, failure) in [
            ("not_finite", Failure::NotFinite),
            ("overflow", Failure::Overflow),
            ("precision_lost", Failure::PrecisionLost),
            ("outside_domain", Failure::OutsideDomain),
        ] {
            // It is empty for a failure that cannot happen.
            let message = routine
                .can_fail(failure)
                .then(|| printer::message(routine, failure));
            context.insert(key, message.unwrap_or_default());
        }
        context.insert("probe", &PROBE);
        context.insert("sweeps", &BALANCING_SWEEPS);
        let (degree, [ln_2, quarter_turn]) = rust::scalar_constants(job);
        context.insert("series_degree", &degree);
        context.insert("ln_2", &ln_2.join(", "));
        context.insert("quarter_turn", &quarter_turn.join(", "));
        let frames = FRAMES.as_ref().map_err(bad_frame)?;
        let text = (frames.render(frame, &context)).map_err(|error| bad_frame(&error))?;
        Ok((text.trim_end().to_owned() + "\n", P::COMMENT))
    }

    /// The comment that opens the file: its command, value, bound, cost and terms of use.
    fn head(&self, job: &Job, mark: &str) -> String {
        let description = &job.routine.description;
        let mut cost = match description.products {
            [least, most] if least < most && self.language != Language::Python => {
                format!("{least} to {most} matrix products by the norm")
            }
            [_, 1] => "1 matrix product".to_owned(),
            [_, most] => format!("{most} matrix products"),
        };
        if !description.further_products.is_empty() {
            cost += &format!(", {}", description.further_products);
        }
        if self.language.is_compiled() {
            cost += &format!(". Buffers: {}", job.routine.buffer_count());
        }
        let paragraphs = [
            format!("Value: {}.", description.value),
            format!("Bound: {}", description.bound),
            format!("Cost: {cost}."),
            "You may use, change and pass on this file without any condition.".to_owned(),
        ];
        let lines = paragraphs
            .iter()
            .flat_map(|words| text::comment(mark, words, 0));
        let mut opening = text::comment(mark, &format!("Emitted by `{}`.", self.command), 0);
        opening.push(mark.to_owned());
        Vec::from_iter(opening.into_iter().chain(lines)).join("\n")
    }
}
