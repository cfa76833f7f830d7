//! The options for derivatives, condition numbers and checks.

use std::path::{Path, PathBuf};

#[derive(Clone, Debug, clap::Args)]
pub struct Request {
    /// Give the Fréchet derivative of f at A in the direction of the matrix in this file
    #[arg(long, value_name = "E", conflicts_with_all = ["cond", "check"])]
    pub direction: Option<PathBuf>,

    /// With --direction: apply the adjoint of the derivative, as gradients need
    #[arg(long)]
    pub adjoint: bool,

    /// Give an estimate of the relative condition number of f at A, in the 1-norm
    #[arg(long, conflicts_with = "check")]
    pub cond: bool,

    /// With --cond: give the exact number, at the cost of n² derivatives
    #[arg(long)]
    pub exact: bool,

    /// Test by an identity whether the matrix in this file is a stably computed f(A)
    #[arg(long, value_name = "X", conflicts_with = "output")]
    pub check: Option<PathBuf>,
}

impl Request {
    pub fn is_made(&self) -> bool {
        self.cond || self.file().is_some()
    }

    /// The file of the second matrix.
    pub fn file(&self) -> Option<&Path> {
        self.direction.as_deref().or(self.check.as_deref())
    }
}
