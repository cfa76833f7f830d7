//! One self-contained HTML page about the shipped tables.

mod figures;
mod literature;
mod plot;

use crate::error::Error;
use crate::files;
use crate::ladder::{self, Ladder, function_scheme};
use crate::math::{Scalar, Tolerance};
use crate::published::table_threshold;
use crate::targets::catalogue::{FIELDS, SHIPPED_TOLERANCES};
use literature::Published;
use std::path::Path;

/// The tolerances whose costs are plotted. The first has its errors plotted too.
const PLOTTED: [&str; 2] = ["double", "single"];

/// Writes the report on the workspace at `root` to `out`.
pub fn write(root: &Path, out: &Path, progress: &mut dyn FnMut(&str)) -> Result<(), Error> {
    files::check_writable(out)?;
    let published = comparison(&literature::read(root)?)?;
    let (mut costs, mut errors, mut tables) = (String::new(), String::new(), String::new());
    for name in SHIPPED_TOLERANCES.iter().rev() {
        let tolerance = name.parse()?;
        let ladders = ladder::derive(&tolerance)?.schemes;
        for ladder in &ladders {
            progress(&ladder.summary(&tolerance));
        }
        if PLOTTED.contains(name) {
            costs += &figures::products(&ladders[0], &tolerance)?;
        }
        if *name == PLOTTED[0] {
            errors = figures::errors(&ladders, &tolerance);
        }
        let open = if PLOTTED.contains(name) { " open" } else { "" };
        let table = thresholds(&ladders, &tolerance);
        tables += &format!("<details{open}><summary>{name}</summary>{table}</details>\n");
    }
    let meanings = FIELDS
        .iter()
        .map(|field| format!("<li><b>{}</b>. {}</li>", field.name, field.meaning));
    let page = format!(
        "<!DOCTYPE html>\n<html lang='en'><meta charset='utf-8'><meta name='viewport' content='width=device-width'>\n\
         <title>The tables of matfun</title><style>{}</style>\n<h1>The tables of matfun</h1>\n\
         <h2>Products against norm</h2><p>Each method takes its cheapest scheme and number of squarings.</p>{costs}\
         <h2>Error curves</h2><p>The unrounded schemes on scalars. θ holds for matrices, so it lies at or before the crossing.</p>{errors}\
         <h2>Beside the published values</h2>{published}\
         <h2>The shipped ladders</h2><p>Each cell gives the certified θ, the scheme, and its measured rounding error \
         in the coarsest type that meets the tolerance.</p><ul>{}</ul>{tables}</html>\n",
        include_str!("style.css"),
        meanings.collect::<String>()
    );
    files::write_atomically(out, &page)
}

fn table(headings: &[&str], rows: &[Vec<String>]) -> String {
    let rows = rows
        .iter()
        .map(|cells| format!("<tr><td>{}</tr>\n", cells.join("<td>")));
    format!(
        "<table><tr><th>{}</tr>\n{}</table>",
        headings.join("<th>"),
        rows.collect::<String>()
    )
}

fn thresholds(ladders: &[Ladder], tolerance: &Tolerance) -> String {
    let row = |ladder: &Ladder| {
        let cells = ladder.rungs.iter().map(|rung| {
            let figures = rung.stability(Scalar::working(tolerance));
            let error = figures.scalar_error.max(figures.matrix_error);
            let theta =
                rung.theta
                    .lower()
                    .to_string_radix_round(10, Some(4), rug::float::Round::Down);
            format!("{theta} <small>{}, {error:.0}u</small>", rung.name)
        });
        [ladder.function.name.clone()]
            .into_iter()
            .chain(cells)
            .collect()
    };
    let rows: Vec<_> = ladders.iter().map(row).collect();
    table(&["Function", "1 product", "2", "3", "4", "5"], &rows)
}

fn comparison(published: &[Published]) -> Result<String, Error> {
    let row = |entry: &Published| {
        let Published {
            name,
            size,
            tolerance,
            ..
        } = entry;
        let (size, ours) = if entry.is_scheme {
            (
                format!("{size} products"),
                function_scheme(name, *size, tolerance)?.theta.to_string(),
            )
        } else {
            (
                format!("degree {size}"),
                table_threshold(name, *size, None, tolerance)?.to_string(),
            )
        };
        Ok(vec![
            name.clone(),
            size,
            tolerance.to_string(),
            ours,
            entry.theta.clone(),
            entry.source.clone(),
        ])
    };
    let rows = published
        .iter()
        .map(row)
        .collect::<Result<Vec<_>, Error>>()?;
    Ok(table(
        &[
            "Name",
            "Size",
            "Tolerance",
            "Our θ",
            "θ of the published method",
            "Source",
        ],
        &rows,
    ))
}
