// Functions of Eigen's matrices, for C++17. The manual is docs/reference/c.md.
//
// A matrix, a map or a block without gaps is read where it lies, by rows or by columns, and the library writes
// straight into the matrix that is returned. Any other expression is evaluated first. A failure throws matfun::Error.
#ifndef MATFUN_HPP
#define MATFUN_HPP

#include "matfun.h"

#include <Eigen/Core>
#include <Eigen/SparseCore>

#include <exception>
#include <stdexcept>
#include <type_traits>
#include <utility>

namespace matfun {

class Error : public std::runtime_error {
  public:
    Error(int status, const char *message) : std::runtime_error(message), status_(status) {}
    int status() const { return status_; }

  private:
    int status_;
};

// It starts with the defaults.
struct Options : matfun_options {
    Options() : matfun_options{} {}
};

namespace detail {

inline void check(int status) {
    if (status != MATFUN_SUCCESS) throw Error(status, matfun_last_error());
}

inline void require(bool holds, const char *message) {
    if (!holds) throw Error(MATFUN_INVALID_ARGUMENT, message);
}

template <class T, class S, class D, class C, class Z> constexpr auto of_type(S s, D d, C c, Z z) {
    if constexpr (std::is_same_v<T, float>) return s;
    else if constexpr (std::is_same_v<T, double>) return d;
    else if constexpr (std::is_same_v<T, std::complex<float>>) return c;
    else {
        static_assert(std::is_same_v<T, std::complex<double>>, "matfun takes float, double and their complex types");
        return z;
    }
}

// The entries of an expression, as those of the matrix type M would lie.
template <class M> class Packed {
  public:
    template <class A> explicit Packed(const Eigen::MatrixBase<A> &a) {
        if constexpr (bool(A::Flags & Eigen::DirectAccessBit) && bool(A::IsRowMajor) == bool(M::IsRowMajor)) {
            const A &stored = a.derived();
            if (stored.innerStride() == 1 && stored.outerStride() == stored.innerSize()) entries_ = stored.data();
        }
        if (!entries_) entries_ = (copy_ = a).data();
    }
    Packed(const Packed &) = delete;
    operator const typename M::Scalar *() const { return entries_; }

  private:
    M copy_;
    const typename M::Scalar *entries_ = nullptr;
};

// Not M(rows, columns), which for two fixed entries would take those as their values.
template <class M> M blank(Eigen::Index rows, Eigen::Index columns) {
    M result;
    result.resize(rows, columns);
    return result;
}

template <class M, class A> M square_like(const Eigen::MatrixBase<A> &a) {
    require(a.rows() == a.cols(), "the matrix is not square");
    return blank<M>(a.rows(), a.cols());
}

template <class A, class B> void require_alike(const A &a, const B &b) {
    require(a.rows() == b.rows() && a.cols() == b.cols(), "the two matrices differ in size");
}

// `call(n, a, result)` is a function of the C library.
template <class A, class F> typename A::PlainObject one(const Eigen::MatrixBase<A> &a, F call) {
    auto result = square_like<typename A::PlainObject>(a);
    check(call(size_t(a.rows()), Packed<typename A::PlainObject>(a), result.data()));
    return result;
}

template <class A, class F> auto two(const Eigen::MatrixBase<A> &a, F call) {
    using M = typename A::PlainObject;
    std::pair<M, M> results{square_like<M>(a), square_like<M>(a)};
    check(call(size_t(a.rows()), Packed<M>(a), results.first.data(), results.second.data()));
    return results;
}

template <class A> constexpr int layout = A::PlainObject::IsRowMajor ? MATFUN_BY_ROWS : MATFUN_BY_COLUMNS;

} // namespace detail

#define MATFUN_C(name) \
    detail::of_type<typename A::Scalar>(matfun_s##name, matfun_d##name, matfun_c##name, matfun_z##name)

// Any function that has a name, such as "exp" or "power(1.5)".
template <class A> auto evaluate(const char *function, const Eigen::MatrixBase<A> &a, const Options &options = {}) {
    return detail::one(a, [&](size_t n, auto &&x, auto f) { return MATFUN_C(evaluate)(function, n, 1, x, f, &options); });
}

#define MATFUN_PLAIN(name, text)                                                                   \
    template <class A> auto name(const Eigen::MatrixBase<A> &a) {                                  \
        return detail::one(a, [](size_t n, auto &&x, auto f) { return MATFUN_C(name)(n, 1, x, f); }); \
    }                                                                                              \
    template <class A> auto name(const Eigen::MatrixBase<A> &a, const Options &options) {          \
        return matfun::evaluate(text, a, options);                                                 \
    }
MATFUN_PLAIN(exp, "exp")
MATFUN_PLAIN(expm1, "expm1")
MATFUN_PLAIN(cos, "cos")
MATFUN_PLAIN(sin, "sin")
MATFUN_PLAIN(tan, "tan")
MATFUN_PLAIN(cosh, "cosh")
MATFUN_PLAIN(sinh, "sinh")
MATFUN_PLAIN(tanh, "tanh")
MATFUN_PLAIN(log, "log")
MATFUN_PLAIN(sqrt, "sqrt")
MATFUN_PLAIN(inverse_sqrt, "power(-0.5)")
MATFUN_PLAIN(sign, "sign")
#undef MATFUN_PLAIN

#define MATFUN_WITH_PARAMETER(name, Type)                                                                     \
    template <class A> auto name(const Eigen::MatrixBase<A> &a, Type p, const Options &options = {}) {        \
        return detail::one(a, [&](size_t n, auto &&x, auto f) { return MATFUN_C(name)(n, 1, x, p, f, &options); }); \
    }
MATFUN_WITH_PARAMETER(power, double)
MATFUN_WITH_PARAMETER(root, int)
MATFUN_WITH_PARAMETER(phi, int)
#undef MATFUN_WITH_PARAMETER

// These give a std::pair.
#define MATFUN_PAIR(name)                                                                      \
    template <class A> auto name(const Eigen::MatrixBase<A> &a, const Options &options = {}) { \
        return detail::two(a, [&](size_t n, auto &&x, auto f, auto g) {                        \
            return MATFUN_C(name)(n, 1, x, f, g, &options);                                    \
        });                                                                                    \
    }
MATFUN_PAIR(sin_cos)
MATFUN_PAIR(sinh_cosh)
MATFUN_PAIR(sqrt_and_inverse)
#undef MATFUN_PAIR

// cos(t sqrt(A)) and sin(t sqrt(A))/sqrt(A).
template <class A> auto wave(const Eigen::MatrixBase<A> &a, double t, const Options &options = {}) {
    return detail::two(a, [&](size_t n, auto &&x, auto f, auto g) { return MATFUN_C(wave)(n, 1, x, t, f, g, &options); });
}

// exp(-iH) for a Hermitian H.
template <class A> auto unitary(const Eigen::MatrixBase<A> &h, const Options &options = {}) {
    using M = typename A::PlainObject;
    using Complex = std::complex<typename A::RealScalar>;
    auto result = detail::square_like<Eigen::Matrix<Complex, M::RowsAtCompileTime, M::ColsAtCompileTime, M::Options>>(h);
    detail::check(MATFUN_C(unitary)(h.rows(), 1, detail::Packed<M>(h), result.data(), &options));
    return result;
}

// The unitary factor of a matrix of any shape.
template <class A> auto polar(const Eigen::MatrixBase<A> &a, const Options &options = {}) {
    using M = typename A::PlainObject;
    auto u = detail::blank<M>(a.rows(), a.cols());
    const size_t lines = M::IsRowMajor ? a.rows() : a.cols(), length = M::IsRowMajor ? a.cols() : a.rows();
    detail::check(MATFUN_C(polar)(lines, length, 1, detail::Packed<M>(a), u.data(), &options));
    return u;
}

// Midpoints and radii that are proved to hold f of each matrix whose entries are within `radius` of those of A.
template <class A, class B>
auto enclose(const char *function, const Eigen::MatrixBase<A> &a, const Eigen::MatrixBase<B> &radius,
             const Options &options = {}) {
    using M = typename A::PlainObject;
    using R = Eigen::Matrix<typename M::RealScalar, M::RowsAtCompileTime, M::ColsAtCompileTime, M::Options>;
    detail::require_alike(a, radius);
    std::pair<M, R> results{detail::square_like<M>(a), detail::square_like<R>(a)};
    detail::check(MATFUN_C(enclose)(function, size_t(a.rows()), 1, detail::Packed<M>(a), detail::Packed<R>(radius),
                                    results.first.data(), results.second.data(), &options));
    return results;
}

template <class A> auto enclose(const char *function, const Eigen::MatrixBase<A> &a, const Options &options = {}) {
    return enclose(function, a, Eigen::MatrixX<typename A::RealScalar>::Zero(a.rows(), a.cols()), options);
}

// exp(tA), and the integral of exp(sA) Q exp(sA^H) over s from 0 to t, for a Hermitian Q.
template <class A, class Q>
auto gramian(const Eigen::MatrixBase<A> &a, const Eigen::MatrixBase<Q> &q, double t, const Options &options = {}) {
    detail::require_alike(a, q);
    const detail::Packed<typename A::PlainObject> noise(q);
    return detail::two(a, [&](size_t n, auto &&x, auto f, auto w) {
        return MATFUN_C(gramian)(detail::layout<A>, n, 1, x, noise, t, f, w, &options);
    });
}

// f(A), and its derivative in the direction E.
template <class A, class E>
auto frechet(const char *function, const Eigen::MatrixBase<A> &a, const Eigen::MatrixBase<E> &e,
             const Options &options = {}) {
    detail::require_alike(a, e);
    return detail::two(a, [&](size_t n, auto &&x, auto f, auto l) {
        return MATFUN_C(frechet)(function, n, 1, x, detail::Packed<typename A::PlainObject>(e), f, l, &options);
    });
}

// Turns a gradient G with respect to f(A) into one with respect to A.
template <class A, class G>
auto adjoint(const char *function, const Eigen::MatrixBase<A> &a, const Eigen::MatrixBase<G> &g,
             const Options &options = {}) {
    detail::require_alike(a, g);
    return detail::one(a, [&](size_t n, auto &&x, auto l) {
        return MATFUN_C(adjoint)(function, n, 1, x, detail::Packed<typename A::PlainObject>(g), l, &options);
    });
}

// An estimate of the relative condition number, in the 1-norm.
template <class A> double condition(const char *function, const Eigen::MatrixBase<A> &a, const Options &options = {}) {
    detail::require(a.rows() == a.cols(), "the matrix is not square");
    const detail::Packed<typename A::PlainObject> entries(a);
    double result;
    detail::check(MATFUN_C(condition)(function, detail::layout<A>, a.rows(), 1, entries, &result, &options));
    return result;
}

namespace detail {

// Carries an exception of the caller's function round the library.
template <class F> struct Guarded {
    F &function;
    std::exception_ptr thrown = nullptr;

    template <class Use> static int run(void *context, Use use) noexcept {
        auto &self = *static_cast<Guarded *>(context);
        try {
            use(self.function);
            return 0;
        } catch (...) {
            self.thrown = std::current_exception();
            return 1;
        }
    }
    int finish(int status) const {
        if (thrown) std::rethrow_exception(thrown);
        return status;
    }
};

template <class T>
using Operator = std::conditional_t<std::is_same_v<T, double>, matfun_doperator, matfun_zoperator>;

template <class V> using Vectors = Eigen::Matrix<typename V::Scalar, Eigen::Dynamic, V::ColsAtCompileTime>;

template <class V, class T = typename V::Scalar>
int act(const char *function, const Operator<T> &a, double t, const Eigen::MatrixBase<V> &v, T *result,
        const Options &options) {
    static_assert(std::is_same_v<typename V::RealScalar, double>, "an action works in double precision");
    require(size_t(v.rows()) == a.n, "the vectors do not have the size of the operator");
    const auto action = of_type<T>(nullptr, matfun_daction, nullptr, matfun_zaction);
    return action(function, &a, 1, &t, v.cols(), Packed<Vectors<V>>(v), result, &options);
}

} // namespace detail

// The caller's own function, where f(z, k) is its k-th derivative at a std::complex<double>.
template <class A, class F> auto analytic(const Eigen::MatrixBase<A> &a, F f, const Options &options = {}) {
    detail::Guarded<F> guarded{f};
    const matfun_derivatives call = [](void *context, const std::complex<double> *z, size_t k, std::complex<double> *value) {
        return detail::Guarded<F>::run(context, [&](F &own) { *value = own(*z, k); });
    };
    return detail::one(a, [&](size_t n, auto &&x, auto result) {
        return guarded.finish(MATFUN_C(analytic)(call, &guarded, n, 1, x, result, &options));
    });
}

// f(tA) V. A sparse matrix that is not compressed by rows is copied.
template <class A, class V>
auto action(const char *function, const Eigen::SparseMatrixBase<A> &a, double t, const Eigen::MatrixBase<V> &v,
            const Options &options = {}) {
    using Rows = Eigen::SparseMatrix<typename V::Scalar, Eigen::RowMajor, typename A::StorageIndex>;
    detail::require(a.rows() == a.cols(), "the matrix is not square");
    const Eigen::Ref<const Rows, Eigen::StandardCompressedFormat> rows(a.derived().template cast<typename V::Scalar>());
    detail::Operator<typename V::Scalar> stored{};
    stored.n = rows.rows();
    stored.index_size = sizeof(typename A::StorageIndex);
    stored.starts = rows.outerIndexPtr();
    stored.columns = rows.innerIndexPtr();
    stored.values = rows.valuePtr();
    auto result = detail::blank<detail::Vectors<V>>(v.rows(), v.cols());
    detail::check(detail::act(function, stored, t, v, result.data(), options));
    return result;
}

// The same for a function apply(x, y) that sets the vector y to A x.
template <class F, class V>
auto matrix_free_action(const char *function, F apply, double t, const Eigen::MatrixBase<V> &v,
                        const Options &options = {}) {
    using T = typename V::Scalar;
    using Vector = Eigen::Matrix<T, Eigen::Dynamic, 1>;
    detail::Guarded<F> guarded{apply};
    detail::Operator<T> product{};
    product.n = v.rows();
    product.context = &guarded;
    product.apply = [](void *context, size_t n, const T *x, T *y) {
        Eigen::Map<Vector> image(y, n);
        return detail::Guarded<F>::run(context, [&](F &own) { own(Eigen::Map<const Vector>(x, n), image); });
    };
    auto result = detail::blank<detail::Vectors<V>>(v.rows(), v.cols());
    detail::check(guarded.finish(detail::act(function, product, t, v, result.data(), options)));
    return result;
}

#undef MATFUN_C

} // namespace matfun

#endif
