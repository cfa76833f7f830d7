//! Finds NVIDIA's libraries, in versions that suit the driver and the device.
//!
//! cudarc would take the first file of a fixed list, whatever its version, and panic where there is
//! none. So only the driver's calls go through cudarc, once the driver is known to be there.
#![allow(unsafe_code)]

use super::Error;
use std::ffi::c_int;
use std::fmt;
use std::mem::ManuallyDrop;

/// The kernels are C++17, which NVRTC takes from this version on.
pub const OLDEST: c_int = 12;
/// CUDA 13 has dropped the devices before this compute capability.
const OLDEST_DEVICE_OF_13: (i32, i32) = (7, 5);

#[derive(Clone, Copy, Debug, Default)]
pub struct Version {
    pub major: c_int,
    pub minor: c_int,
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.major, self.minor)
    }
}

/// What decides which libraries work.
#[derive(Clone, Copy)]
pub struct Platform {
    pub driver: Version,
    pub capability: (i32, i32),
}

#[derive(Clone, Copy)]
pub enum Product {
    Nvrtc,
    Cublas,
}

/// It is never unloaded, so the functions that it gives stay valid.
pub struct Library {
    file: ManuallyDrop<libloading::Library>,
    pub version: Version,
}

fn open(name: &str) -> Option<libloading::Library> {
    // SAFETY: this loads NVIDIA's library, whose initialisers ask nothing of us.
    unsafe { libloading::Library::new(name) }.ok()
}

pub fn require_driver() -> Result<(), Error> {
    let names: &[&str] = match cfg!(windows) {
        true => &["nvcuda.dll"],
        false => &["libcuda.so", "libcuda.so.1"],
    };
    let found = names.iter().find_map(|name| open(name));
    (found.map(drop)).ok_or(Error::Library("the NVIDIA driver (libcuda)"))
}

impl Product {
    fn title(self) -> &'static str {
        match self {
            Self::Nvrtc => "NVRTC (libnvrtc)",
            Self::Cublas => "cuBLAS (libcublas)",
        }
    }

    /// The file of a major version, or the link that has none.
    fn file(self, major: Option<c_int>) -> String {
        let (stem, ending) = match self {
            Self::Nvrtc => ("nvrtc", "0_0"),
            Self::Cublas => ("cublas", ""),
        };
        match (cfg!(windows), major) {
            (true, Some(major)) => format!("{stem}64_{major}{ending}.dll"),
            (true, None) => format!("{stem}.dll"),
            (false, Some(major)) => format!("lib{stem}.so.{major}"),
            (false, None) => format!("lib{stem}.so"),
        }
    }

    fn version(self, file: &libloading::Library) -> Option<Version> {
        type OfNvrtc = unsafe extern "C" fn(*mut c_int, *mut c_int) -> c_int;
        type OfCublas = unsafe extern "system" fn(c_int, *mut c_int) -> c_int;
        let (mut major, mut minor) = (0, 0);
        // SAFETY: every version declares the functions so. Properties 0 and 1 are the two numbers.
        let status = unsafe {
            match self {
                Self::Nvrtc => file.get::<OfNvrtc>("nvrtcVersion").ok()?(&mut major, &mut minor),
                Self::Cublas => {
                    let property = file.get::<OfCublas>("cublasGetProperty").ok()?;
                    property(0, &mut major) | property(1, &mut minor)
                }
            }
        };
        (status == 0).then_some(Version { major, minor })
    }
}

impl Library {
    /// The newest that works. A driver runs the libraries of its own major version and older ones.
    pub fn find(
        product: Product,
        Platform { driver, capability }: Platform,
    ) -> Result<Self, Error> {
        let newest = match capability < OLDEST_DEVICE_OF_13 {
            true => OLDEST,
            false => driver.major,
        };
        // The last two are opened only so that the message can name them.
        let majors = (OLDEST..=newest).rev().map(Some);
        let mut unfit = Vec::new();
        for major in majors.chain([None, Some(newest + 1), Some(OLDEST - 1)]) {
            let name = product.file(major);
            let Some(file) = open(&name) else { continue };
            match product.version(&file) {
                Some(version) if (OLDEST..=newest).contains(&version.major) => {
                    let file = ManuallyDrop::new(file);
                    return Ok(Self { file, version });
                }
                Some(version) => unfit.push(format!("{version} in {name}")),
                None => unfit.push(format!("no version in {name}")),
            }
        }
        if unfit.is_empty() {
            return Err(Error::Library(product.title()));
        }
        let needed = Vec::from_iter((OLDEST..=newest).map(|major| major.to_string()));
        Err(Error::Version(format!(
            "a driver for CUDA {driver} and a device of compute capability {}.{} need {} of version {}, but the library path has only {}",
            capability.0,
            capability.1,
            product.title(),
            needed.join(" or "),
            unfit.join(" and ")
        )))
    }

    /// # Safety
    /// `F` is the type of a pointer to this function.
    pub unsafe fn function<F: Copy>(&self, name: &str) -> Result<F, Error> {
        // SAFETY: the caller's promise.
        let function = unsafe { self.file.get::<F>(name) };
        (function.map(|function| *function))
            .map_err(|error| Error::Failed(format!("to find {name}: {error}")))
    }
}
