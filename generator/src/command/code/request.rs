//! A request for standalone code, and its way from lowering to the files.

use crate::command::terminal::Choices;
use crate::error::Error;
use crate::files;
use crate::lower::{
    self, builder::Builder, derivative::differentiate, fitted::Care, plain_text, routine::Routine,
};
use crate::math::{FloatType, Scalar, Tolerance};
use crate::print::code::{self as print, Language, names};
use crate::scheme::read;
use std::path::{Path, PathBuf};

/// The buffers of a fixed size lie on the stack, and beyond this size BLAS is faster by far.
const LARGEST_SIZE: usize = 32;

pub const LANGUAGES: Choices<Language> = &[
    ("c", Language::C, "C99; without --size it calls CBLAS"),
    ("rust", Language::Rust, "a no_std module; needs --size"),
    ("python", Language::Python, "for NumPy, PyTorch and JAX"),
    ("julia", Language::Julia, "for any matrix"),
    ("matlab", Language::Matlab, "for MATLAB and Octave"),
    (
        "cuda",
        Language::Cuda,
        "a __device__ function; needs --size",
    ),
];

#[derive(Clone, Debug)]
pub enum Source {
    Function(String),
    Scheme(PathBuf),
}

/// A request for one file of standalone code, as `matfun-gen code` takes it.
///
/// The file holds the whole algorithm and needs nothing of matfun. It opens with its command, its
/// bound and its cost, and may be used without any condition.
///
/// In a `build.rs`, the directory is that of `OUT_DIR`:
///
/// ```
/// use matfun_gen::{Code, Language};
/// # let folder = tempfile::tempdir()?;
/// # let directory = folder.path();
///
/// let path = Code::function("exp", Language::C).size(3).write(directory)?;
/// let text = std::fs::read_to_string(path)?;
/// assert!(text.contains("int matfun_exp(const double *a, double *result)"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Code {
    pub(super) source: Source,
    pub(super) language: Language,
    pub(super) tolerance: Option<Tolerance>,
    pub(super) scalar: Option<Scalar>,
    pub(super) size: Option<usize>,
    pub(super) name: Option<String>,
    pub(super) complex: bool,
    pub(super) derivative: bool,
    pub(super) unscaled: bool,
    pub(super) unchecked: bool,
}

impl Code {
    fn new(source: Source, language: Language) -> Self {
        Self {
            source,
            language,
            tolerance: None,
            scalar: None,
            size: None,
            name: None,
            complex: false,
            derivative: false,
            unscaled: false,
            unchecked: false,
        }
    }

    /// For `exp`, `expm1`, `log`, `sqrt`, `inverse-sqrt`, `cos`, `sin`, `sin-cos`, `cosh`, `sinh`, `wave`,
    /// `unitary`, `gramian`, or `phi-1` to `phi-10`. `phi` is `phi-1`.
    ///
    /// ```
    /// use matfun_gen::{Code, Language};
    /// # let folder = tempfile::tempdir()?;
    /// assert!(Code::function("gamma", Language::Python).write(folder.path()).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn function(function: &str, language: Language) -> Self {
        Self::new(Source::Function(function.to_owned()), language)
    }

    /// For the scheme in a JSON file of `matfun-gen fit` or `matfun-gen scheme`, or in any other
    /// file that [`Approximation::read`](crate::Approximation::read) takes.
    ///
    /// ```
    /// use matfun_gen::{Code, Language};
    /// # let folder = tempfile::tempdir()?;
    /// let file = folder.path().join("quadratic.json");
    /// std::fs::write(&file, matfun_gen::polynomial_scheme(&"1\n2\n3".parse()?, None)?.to_json())?;
    /// let path = Code::scheme(&file, Language::Matlab).write(folder.path())?;
    /// assert!(path.ends_with("matfun_scheme.m"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn scheme(file: &Path, language: Language) -> Self {
        Self::new(Source::Scheme(file.to_owned()), language)
    }

    /// The error that a function's truncation may commit. The default is the type's unit roundoff.
    ///
    /// ```
    /// use matfun_gen::{Code, Language};
    /// # let folder = tempfile::tempdir()?;
    /// let code = Code::function("exp", Language::Python).tolerance("single".parse()?);
    /// assert!(std::fs::read_to_string(code.write(folder.path())?)?.contains("--tolerance single"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn tolerance(mut self, tolerance: Tolerance) -> Self {
        self.tolerance = Some(tolerance);
        self
    }

    /// The type of the entries. The default is `f64`, or `f32` for a scheme that was fitted for 32
    /// bits or fewer. Python keeps its argument's type, and only its coefficients follow this one.
    ///
    /// ```
    /// use matfun_gen::{Code, Language, Scalar};
    /// # let folder = tempfile::tempdir()?;
    /// let path = Code::function("exp", Language::C).scalar(Scalar::F32).write(folder.path())?;
    /// assert!(std::fs::read_to_string(path)?.contains("cblas_sgemm"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn scalar(mut self, scalar: Scalar) -> Self {
        self.scalar = Some(scalar);
        self
    }

    /// Fixes the number of rows and of columns, from 1 to 32. Rust and CUDA need it.
    ///
    /// ```
    /// use matfun_gen::{Code, Language};
    /// # let folder = tempfile::tempdir()?;
    /// let code = Code::function("exp", Language::Rust);
    /// assert!(code.write(folder.path()).is_err() && code.size(4).write(folder.path()).is_ok());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn size(mut self, size: usize) -> Self {
        self.size = Some(size);
        self
    }

    /// Names the function and its file: a letter, and up to 39 more letters, digits or `_`.
    ///
    /// ```
    /// use matfun_gen::{Code, Language};
    /// # let folder = tempfile::tempdir()?;
    /// let path = Code::function("exp", Language::C).name("propagate").write(folder.path())?;
    /// assert!(path.ends_with("propagate.c"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn name(mut self, name: &str) -> Self {
        self.name = Some(name.to_owned());
        self
    }

    /// Gives C, Rust and CUDA complex entries, each a pair of numbers. The other languages always take them.
    ///
    /// ```
    /// use matfun_gen::{Code, Language};
    /// # let folder = tempfile::tempdir()?;
    /// let path = Code::function("exp", Language::C).complex().write(folder.path())?;
    /// assert!(std::fs::read_to_string(path)?.contains("cblas_zgemm"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn complex(mut self) -> Self {
        self.complex = true;
        self
    }

    /// Adds a direction E as the last argument, and the Fréchet derivative L(A, E) of each result after
    /// the results. A composition from `fit` has none.
    ///
    /// ```
    /// use matfun_gen::{Code, Language};
    /// # let folder = tempfile::tempdir()?;
    /// let path = Code::function("log", Language::Julia).derivative().write(folder.path())?;
    /// assert!(std::fs::read_to_string(path)?.contains("return f, d_f"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn derivative(mut self) -> Self {
        self.derivative = true;
        self
    }

    /// Lets a polar factor, a sign or an inverse root take its matrix as it is, and not scaled into the
    /// domain. A polar factor whose interval has its ends within a factor of 10 needs this.
    ///
    /// ```
    /// use matfun_gen::{Budget, Code, Domain, Goal, Language, fit};
    /// # let folder = tempfile::tempdir()?;
    /// let (file, goal) = (folder.path().join("near.json"), Goal::new("polar", Domain::interval("0.9", "1.1")?)?);
    /// std::fs::write(&file, fit(&goal, Budget::Products(3))?.to_json())?;
    /// let code = Code::scheme(&file, Language::Python);
    /// assert!(code.write(folder.path()).is_err() && code.unscaled().write(folder.path()).is_ok());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn unscaled(mut self) -> Self {
        self.unscaled = true;
        self
    }

    /// Leaves out the test that the matrix lies in a scheme's domain. Outside it the result may then
    /// be wrong by any amount, and a polar factor leaves small singular values short of 1.
    ///
    /// ```
    /// use matfun_gen::{Budget, Code, Domain, Goal, Language, fit};
    /// # let folder = tempfile::tempdir()?;
    /// let (file, goal) = (folder.path().join("polar.json"), Goal::new("polar", Domain::interval("0.1", "1")?)?);
    /// std::fs::write(&file, fit(&goal, Budget::Products(6))?.to_json())?;
    /// let path = Code::scheme(&file, Language::Python).unchecked().write(folder.path())?;
    /// assert!(!std::fs::read_to_string(path)?.contains("OUTSIDE_DOMAIN"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn unchecked(mut self) -> Self {
        self.unchecked = true;
        self
    }

    /// Writes the file into `directory`, and returns its path. C also gets a header beside it.
    ///
    /// Fails for an unknown function, a malformed scheme, a scheme with a tolerance, a tolerance that
    /// the type cannot meet, a size that is missing or out of range, a name that the language or the
    /// code has a use for, and a directory that cannot be written. A failure keeps an existing
    /// file whole.
    ///
    /// ```
    /// use matfun_gen::{Code, Language};
    /// # let folder = tempfile::tempdir()?;
    /// let path = Code::function("phi-2", Language::Python).write(folder.path())?;
    /// assert_eq!(path, folder.path().join("matfun_phi_2.py"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write(&self, directory: &Path) -> Result<PathBuf, Error> {
        self.check()?;
        let (mut routine, subject) = self.lower()?;
        if self.derivative {
            routine = differentiate(&routine);
        }
        let name = (self.name.clone()).unwrap_or(format!("matfun_{}", subject.replace('-', "_")));
        let texts = print::files(&routine, self.language, (&name, self.size), &self.command())?;
        let path = |extension| directory.join(&name).with_extension(extension);
        for (extension, _) in &texts {
            files::check_writable(&path(extension))?;
        }
        for (extension, text) in &texts {
            files::write_atomically(&path(extension), text)?;
        }
        Ok(path(&texts[0].0))
    }

    fn builder(&self, scalar: Scalar) -> Builder {
        let mut builder = Builder::new(scalar);
        builder.is_complex = self.complex && self.language.is_compiled();
        builder.is_differentiated = self.derivative;
        builder
    }

    fn check(&self) -> Result<(), Error> {
        let refuse = |reason: &str| {
            let (what, reason) = ("request", reason.to_owned());
            Err(Error::Malformed { what, reason })
        };
        match (self.size, self.language) {
            (Some(size), _) => Error::check_range("the size", size, 1, LARGEST_SIZE)?,
            (None, Language::Rust | Language::Cuda) => return refuse("Rust and CUDA need a size"),
            (None, _) => {}
        }
        if matches!(self.source, Source::Scheme(_)) && self.tolerance.is_some() {
            return refuse("a scheme takes no tolerance, as its error is fixed");
        }
        (self.name.iter()).try_for_each(|name| names::check(name, self.language))
    }

    /// The routine, and the word for it in its default name.
    fn lower(&self) -> Result<(Routine, &str), Error> {
        match &self.source {
            Source::Function(function) => {
                let scalar = self.scalar.unwrap_or(Scalar::F64);
                let own = if scalar == Scalar::F32 {
                    "single"
                } else {
                    "double"
                };
                let tolerance = self.tolerance.clone().map_or_else(|| own.parse(), Ok)?;
                let size = self.size.filter(|_| self.language.is_compiled());
                Ok((
                    lower::function(self.builder(scalar), function, &tolerance, size)?,
                    function,
                ))
            }
            Source::Scheme(file) => {
                let text = files::read_text(file)?;
                if read::rational::is_rational(&text) {
                    let builder = self.builder(self.scalar.unwrap_or(Scalar::F64));
                    return Ok((
                        lower::rational::lower(builder, &text.parse()?, !self.unchecked)?,
                        "scheme",
                    ));
                }
                let program = read::any_format(&text)?;
                let scalar = self.scalar.unwrap_or(match program.scalar {
                    None | Some(FloatType::F64) => Scalar::F64,
                    Some(_) => Scalar::F32,
                });
                let iteration = program.composition.as_ref().map(|stages| stages.iteration);
                let subject = iteration.map_or("scheme", |iteration| iteration.name());
                let care = Care {
                    normalises: !self.unscaled,
                    tests_domain: !self.unchecked,
                };
                Ok((
                    lower::fitted::lower(self.builder(scalar), &program, care)?,
                    subject,
                ))
            }
        }
    }

    /// The command that gives the same file, but for its `--out`.
    fn command(&self) -> String {
        let source = match &self.source {
            Source::Function(function) => function.clone(),
            Source::Scheme(file) => format!("--scheme {}", plain_text(&file.to_string_lossy())),
        };
        let language = LANGUAGES.iter().find(|choice| choice.1 == self.language);
        let options = [
            ("language", language.map(|choice| choice.0.to_owned())),
            (
                "tolerance",
                (self.tolerance.as_ref()).map(|value| plain_text(&value.to_string())),
            ),
            ("scalar", self.scalar.map(|scalar| scalar.name().to_owned())),
            ("size", self.size.map(|size| size.to_string())),
            ("name", self.name.clone()),
        ];
        let given = options
            .iter()
            .filter_map(|(key, value)| Some(format!(" --{key} {}", value.as_ref()?)));
        let flags = [
            (self.complex, " --complex"),
            (self.derivative, " --derivative"),
            (self.unscaled, " --unscaled"),
            (self.unchecked, " --unchecked"),
        ];
        let flags = flags
            .iter()
            .filter(|flag| flag.0)
            .map(|flag| flag.1.to_owned());
        format!(
            "matfun-gen code {source}{}",
            String::from_iter(given.chain(flags))
        )
    }
}
