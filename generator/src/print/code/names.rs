//! Which names a user may give to the emitted function and its file.

use super::Language;
use crate::error::Error;

/// MATLAB takes 63 characters, and the helpers' names are longer than the function's.
const LONGEST: usize = 40;

const C_WORDS: &str = "asm auto bool break case char const continue default do double else enum \
    extern false float for goto if inline int long main register restrict return short signed \
    sizeof static struct switch true typedef typeof union unsigned void volatile while linux unix \
    NULL NAN INFINITY size_t ptrdiff_t float_t double_t abs div exit free rand time index signgam";
/// Each also with `f` and `l` at its end.
const C_MATH: &str = "acos acosh asin asinh atan atan2 atanh cbrt ceil copysign cos cosh erf erfc \
    exp exp10 exp2 expm1 fabs fdim floor fma fmax fmin fmod fpclassify frexp gamma hypot ilogb \
    isfinite isinf isnan isnormal j0 j1 jn ldexp lgamma llrint llround log log10 log1p log2 logb \
    lrint lround modf nan nearbyint nextafter nexttoward pow remainder remquo rint round scalbln \
    scalbn signbit sin sincos sinh sqrt tan tanh tgamma trunc y0 y1 yn cexp clog csqrt ccos csin";
const CPP_WORDS: &str = "alignas alignof and catch class constexpr decltype delete explicit \
    export friend mutable namespace new noexcept not nullptr operator or private protected public \
    std template this throw try typeid typename using virtual xor";
const CUDA_WORDS: &str = "max min norm rsqrt";
const RUST_WORDS: &str = "abstract as async await become box break const continue crate do dyn \
    else enum extern false final fn for gen if impl in let lib loop macro main match mod move mut \
    override priv pub ref return self Self static struct super trait true try type typeof unsafe \
    unsized use virtual where while yield";
const PYTHON_WORDS: &str = "False None True and as assert async await break class continue def del \
    elif else except finally for from global if import in is lambda nonlocal not or pass raise \
    return try while with yield jax numpy torch";
const JULIA_WORDS: &str = "baremodule begin break catch const continue do else elseif end export \
    false finally for function global if import let local macro module quote return struct true \
    try using while";
const MATLAB_WORDS: &str = "break case catch classdef continue do else elseif end endfor \
    endfunction endif endswitch endwhile for function global if otherwise parfor persistent return \
    spmd switch try until while";

fn refusal(name: &str, reason: &str) -> Error {
    let shown: String = name.chars().take(LONGEST + 1).collect();
    Error::Malformed {
        what: "name",
        reason: format!("{shown:?} {reason}"),
    }
}

/// Refuses what is no identifier in every language, and what this language keeps for itself.
pub fn check(name: &str, language: Language) -> Result<(), Error> {
    let is_identifier = name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name
            .chars()
            .all(|next| next.is_ascii_alphanumeric() || next == '_');
    if !is_identifier || name.len() > LONGEST {
        let rule = format!(
            "must be a letter and up to {} more letters, digits or `_`",
            LONGEST - 1
        );
        return Err(refusal(name, &rule));
    }
    let has = |words: &str, name: &str| words.split_whitespace().any(|word| word == name);
    let stem = name.strip_suffix(['f', 'l']).unwrap_or(name);
    let in_c = has(C_WORDS, name) || has(C_MATH, name) || has(C_MATH, stem);
    let is_reserved = match language {
        Language::C => in_c || has(CPP_WORDS, name) || name.starts_with("cblas_"),
        Language::Cuda => in_c || has(CPP_WORDS, name) || has(CUDA_WORDS, name),
        Language::Rust => has(RUST_WORDS, name),
        Language::Python => has(PYTHON_WORDS, name),
        Language::Julia => has(JULIA_WORDS, name),
        Language::Matlab => has(MATLAB_WORDS, name),
    };
    match is_reserved {
        true => Err(refusal(name, &format!("is reserved in {language:?}"))),
        false => Ok(()),
    }
}

/// Refuses a name that occurs in `code`, which was printed under another name, outside its comments
/// and strings. The function would hide what the code means by that name, or be hidden by it.
pub fn check_unused(name: &str, code: &str, comment: &str) -> Result<(), Error> {
    let lines = code
        .lines()
        .map(|line| line.split(comment).next().unwrap_or(line));
    let code = Vec::from_iter(lines).join("\n");
    let mut words = (code.split('"').step_by(2))
        .flat_map(|piece| piece.split(|next: char| !next.is_ascii_alphanumeric() && next != '_'));
    match words.any(|word| word == name) {
        true => Err(refusal(name, "already has a meaning in the emitted code")),
        false => Ok(()),
    }
}
