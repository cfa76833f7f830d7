//! The `matfun` command as a user runs it.

mod apply;
mod device;
mod enclose;
mod files;
mod folder;
mod functions;
mod output;
mod refusals;
mod schur;
