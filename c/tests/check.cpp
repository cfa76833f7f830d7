// The installed C++ header against Taylor's series and identities, for each way in which Eigen holds a matrix.
#define EIGEN_RUNTIME_NO_MALLOC
#include <cstdio>
#include <cstdlib>
#include <matfun.hpp>

using Eigen::MatrixXd;
using Rows = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

static void check(bool holds, int line) {
    if (!holds) std::fprintf(stderr, "%s:%d fails\n", __FILE__, line), std::exit(1);
}
#define CHECK(...) check(__VA_ARGS__, __LINE__)

static bool near(const MatrixXd &found, const MatrixXd &exact) { return (found - exact).norm() < 1e-12; }
static MatrixXd times(const MatrixXd &a, const MatrixXd &b) { return a.lazyProduct(b); }

static MatrixXd series(const MatrixXd &a) {
    MatrixXd term = MatrixXd::Identity(a.rows(), a.rows()), sum = term;
    for (int k = 1; k < 40; k++) sum += term = times(term, a) / k;
    return sum;
}

template <class Thrown, class F> static bool throws(F work) {
    try {
        work();
    } catch (const Thrown &) {
        return true;
    }
    return false;
}

int main() {
    const MatrixXd a = MatrixXd::Random(4, 4) / 2, e = MatrixXd::Random(4, 4), f = series(a);
    const Rows by_rows = a;
    CHECK(near(matfun::exp(a), f) && near(matfun::exp(by_rows), f) && near(matfun::exp(2 * a), times(f, f)));
    CHECK(near(matfun::exp(a.transpose()), f.transpose()));
    CHECK(near(matfun::exp(a.block(1, 0, 3, 3)), series(a.block(1, 0, 3, 3))));
    CHECK(near(matfun::log(f), a) && near(matfun::power(f, 0.5), series(a / 2)));
    CHECK(near(matfun::sqrt_and_inverse(f).second, series(-a / 2)));
    CHECK(near(matfun::analytic(a, [](std::complex<double> z, size_t) { return std::exp(z); }), f));

    // These sizes keep their memory from call to call, whatever the type and the size before.
    for (int n : {20, 9, 20}) {
        const MatrixXd b = MatrixXd::Random(n, n) / n;
        CHECK(near(matfun::exp(b), series(b)) && near(matfun::log(series(b)), b));
        if (n == 9) CHECK((matfun::exp(b.cast<float>()).cast<double>() - series(b)).norm() < 1e-5);
    }

    // Neither the input nor the result is copied to the heap.
    const Eigen::Matrix4d fixed = a;
    Eigen::internal::set_is_malloc_allowed(false);
    CHECK(static_cast<const double *>(matfun::detail::Packed<MatrixXd>(a)) == a.data());
    const Eigen::Matrix4d of_fixed = matfun::exp(fixed);
    Eigen::internal::set_is_malloc_allowed(true);
    CHECK(near(of_fixed, f));

    MatrixXd doubled = MatrixXd::Zero(8, 8);
    doubled.block(0, 0, 4, 4) = a, doubled.block(4, 4, 4, 4) = a, doubled.block(0, 4, 4, 4) = e;
    const MatrixXd slope = series(doubled).block(0, 4, 4, 4);
    CHECK(near(matfun::frechet("exp", by_rows, e).second, slope));
    CHECK(near(matfun::adjoint("exp", a.transpose(), e), slope));
    CHECK(std::abs(matfun::condition("exp", a) / matfun::condition("exp", by_rows) - 1) < 1e-12);
    const MatrixXd tall = a.leftCols(2), u = matfun::polar(tall), p = times(u.transpose(), tall);
    CHECK(near(times(u, p), tall) && near(p, p.transpose()) && near(matfun::polar(Rows(tall)), u));
    const MatrixXd q = times(e, e.transpose()), w = matfun::gramian(a, q, 1.0).second;
    CHECK(near(times(a, w) + times(w, a.transpose()), times(times(f, q), f.transpose()) - q));
    CHECK(near(matfun::gramian(by_rows, q, 1.0).second, w));
    const auto [centre, radius] = matfun::enclose("exp", by_rows);
    CHECK(near(centre, f) && radius.minCoeff() > 0 && radius.maxCoeff() < 1e-12);
    const auto shear = matfun::enclose("exp", Eigen::Matrix2cd::Zero(), Eigen::Matrix2d{{0, 0.5}, {0, 0}}).second;
    CHECK(shear(0, 1) >= 0.5 && shear(0, 1) < 0.51 && shear(1, 0) == 0);
    const auto turn = matfun::unitary(Eigen::Matrix2f::Identity());
    CHECK(std::abs(turn(0, 0) - std::polar(1.0f, -1.0f)) < 1e-6);
    CHECK(near(matfun::wave(times(a, a), 1.0).first, matfun::cos(a)));

    const Eigen::SparseMatrix<double> sparse = a.sparseView();
    CHECK(near(matfun::action("exp", sparse, 1.0, e), times(f, e)));
    const auto apply = [&](auto x, auto &y) { y = times(a, x); };
    CHECK(near(matfun::matrix_free_action("exp", apply, 1.0, e), times(f, e)));
    CHECK(throws<int>([&] { matfun::matrix_free_action("exp", [](auto, auto &) { throw 1; }, 1.0, e); }));

    matfun::Options options;
    options.tolerance = 2;
    CHECK(throws<matfun::Error>([&] { matfun::exp(a, options); }));
    CHECK(throws<matfun::Error>([&] { matfun::exp(tall); }));
    CHECK(throws<matfun::Error>([&] { matfun::frechet("exp", a, doubled); }));
}
