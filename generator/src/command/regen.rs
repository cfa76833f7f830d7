//! Writes or compares the sources of `matfun-tables`.

use super::emit::for_runtime;
use crate::error::Error;
use crate::files;
use crate::ladder::resolvents::Resolvents;
use crate::lower::kernel::series::Exp;
use crate::print::{cuda, enclosures, fractions, resolvents, rust};
use crate::targets::catalogue::SHIPPED_TOLERANCES;
use rug::Rational;
use std::path::Path;

/// The action of a matrix of rates is right in each entry down to this share of the largest.
const FLOOR: f64 = 1e-30;

/// Brings `generated/src` of the workspace at `root` up to date, or with `check` only compares it.
pub fn regenerate(root: &Path, check: bool, progress: &mut dyn FnMut(&str)) -> Result<(), Error> {
    // Stray files get deleted, so be sure that this is the workspace.
    let manifest = root.join("generated/Cargo.toml");
    manifest.metadata().map_err(Error::at(&manifest))?;
    let mut sources = vec![("lib.rs".to_owned(), rust::crate_root())];
    sources.extend(cuda::templates()?);
    sources.push(("methods.rs".to_owned(), rust::methods_module()?));
    let mut all = Vec::new();
    for name in SHIPPED_TOLERANCES {
        let tolerance = name.parse()?;
        let derived = for_runtime(&tolerance)?;
        for ladder in &derived.0.schemes {
            progress(&ladder.summary(&tolerance));
        }
        all.push((name, tolerance, derived));
    }
    // The kernels are chosen by exp, which is the first ladder, at the tightest tolerance.
    let (ladders, action) = &all[all.len() - 1].2;
    let (exp, rungs) = (Exp::new(&action.taylor), &ladders.schemes[0].rungs);
    let kernels = exp.kernels(&rungs[rungs.len() - 1]);
    sources.push((
        "kernels.rs".to_owned(),
        rust::kernels_module(&exp, &kernels),
    ));
    sources.push(("enclosures.rs".to_owned(), enclosures::module(ladders)));
    let mut shared = rust::SharedSchemes::new();
    for (name, tolerance, derived) in &all {
        sources.push((
            format!("{}.rs", rust::module_name(name)),
            rust::shipped_module(derived, tolerance, &kernels, &mut shared),
        ));
    }
    sources.push(("shared.rs".to_owned(), rust::shared_module(&shared)));
    sources.push(("splittings.rs".to_owned(), rust::splittings_module()?));
    sources.push(("roots.rs".to_owned(), rust::roots_module()?));
    let resolvents = Resolvents::within(
        &(Rational::from_f64(FLOOR).unwrap_or_default() >> f64::MANTISSA_DIGITS),
    )?;
    sources.push((
        "resolvents.rs".to_owned(),
        resolvents::module(&resolvents, FLOOR),
    ));
    let at_rounding = Resolvents::within(&(Rational::from(1) >> (f64::MANTISSA_DIGITS - 2)))?;
    sources.push(("fractions.rs".to_owned(), fractions::module(&at_rounding)));
    files::synchronise(&root.join("generated/src"), &sources, check, progress)
}
