//! The `matfun-gen` command.

fn main() -> std::process::ExitCode {
    matfun_gen::run_command()
}
