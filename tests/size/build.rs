//! Lays out `example` for the emulated board.

fn main() {
    println!("cargo::rerun-if-changed=cortex.x");
    if std::env::var("TARGET").is_ok_and(|target| target.starts_with("thumb")) {
        let folder = env!("CARGO_MANIFEST_DIR");
        println!("cargo::rustc-link-arg-bin=example=-T{folder}/cortex.x");
    }
}
