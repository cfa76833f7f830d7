//! Builds the host device: stand-ins for NVIDIA's three libraries, under their names.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;

macro_rules! sources {
    ($($name:literal),*) => { &[$(($name, include_str!($name))),*] };
}
const SOURCES: &[(&str, &str)] = sources!(
    "language.hpp",
    "machine.hpp",
    "turns.cpp",
    "driver.cpp",
    "blas.cpp",
    "compiler.cpp"
);

/// The first holds all the code, and the others only depend on it.
pub const LIBRARIES: [&str; 3] = ["libcuda.so", "libcublas.so.13", "libnvrtc.so.13"];
/// Many machines have a link without a version to an old toolkit, which must not be chosen.
const OLD_NVRTC: &str =
    "extern \"C\" int nvrtcVersion(int *a, int *b) { return *a = 11, *b = 8, 0; }";

/// Runs g++ in `folder`.
pub fn compile(folder: &Path, arguments: &[&str]) {
    let output = Command::new("g++")
        .current_dir(folder)
        .args(["-std=c++20", "-O1", "-pthread"])
        .args(arguments)
        .output()
        .expect("the CUDA tests need Linux and g++ 12 or later");
    let messages = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "g++ {arguments:?}: {messages}");
}

/// NVRTC fuses a product with a sum wherever it can, which changes the rounding. These options let g++ do so.
fn fusing() -> Vec<&'static str> {
    #[cfg(target_arch = "x86_64")]
    let instruction = is_x86_feature_detected!("fma").then_some("-mfma");
    #[cfg(not(target_arch = "x86_64"))]
    let instruction = None;
    let options = ["-ffp-contract=fast", "-fexpensive-optimizations"];
    options.into_iter().chain(instruction).collect()
}

/// The folder with the libraries and their sources. It is kept until those change.
pub fn build() -> PathBuf {
    let mut hasher = DefaultHasher::new();
    (SOURCES, fusing(), env!("CARGO_TARGET_TMPDIR")).hash(&mut hasher);
    let name = format!("host-device-{:x}", hasher.finish());
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::create_dir_all(&folder).unwrap();
    let turn = File::create(folder.join("lock")).unwrap();
    turn.lock().unwrap();
    if folder.join("built").exists() {
        return folder;
    }

    for (name, text) in SOURCES {
        fs::write(folder.join(name), text).unwrap();
    }
    // One unit, so that the standard headers are read once.
    let unit: String = (SOURCES.iter())
        .map(|(name, _)| format!("#include \"{name}\"\n"))
        .collect();
    fs::write(folder.join("all.cpp"), unit).unwrap();
    let define = format!("-DFOLDER={:?}", folder.display().to_string());
    let fuses = format!("-DFUSING={:?}", fusing().join(" "));
    for library in LIBRARIES {
        let inputs: &[&str] = match library == LIBRARIES[0] {
            true => &[&define, &fuses, "all.cpp", "-ldl"],
            false => &["-Wl,--no-as-needed", LIBRARIES[0]],
        };
        let soname = format!("-Wl,-soname,{library}");
        let options = ["-shared", "-fPIC", &soname, "-o", library];
        compile(&folder, &[&options, inputs].concat());
    }
    // Reading the headers takes as long as compiling a kernel.
    let header = vec!["-fPIC", "-x", "c++-header", "language.hpp"];
    compile(&folder, &[fusing(), header].concat());
    fs::write(folder.join("old.cpp"), OLD_NVRTC).unwrap();
    compile(
        &folder,
        &["-shared", "-fPIC", "old.cpp", "-o", "libnvrtc.so"],
    );
    fs::write(folder.join("built"), "").unwrap();
    folder
}
