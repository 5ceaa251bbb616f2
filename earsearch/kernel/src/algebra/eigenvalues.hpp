// All eigenvalues of a symmetric matrix, each within a bound that docs/proofs/reals.md proves.
//
// Householder's reflections make the matrix tridiagonal. Halving and Newton's method then guess
// twelve eigenvalues at a time, and Sturm's count confirms each guess.
#pragma once
#include "algebra/matrix.hpp"

namespace {

class Eigenvalues {
  public:
    // Greatest first. It spoils the matrix, and `found` needs room for 72.
    void find(Matrix &a, earsearch_real *found) {
        n = a.order;
        const double squares = a.sum_of_squares() + 1, norm = __builtin_sqrt(squares);
        mean = 0;
        for (int v = 0; v < n; v++)
            mean += a.at(v, v);
        mean /= n;
        spread = __builtin_sqrt(squares - n * mean * mean);
        make_tridiagonal(a);
        const double radius = (18 * n * n + 144 * n) * rounding * norm;
        for (int first = 0; first < n; first += 4 * chains) {
            find_group(first, norm, 16 * n * rounding * norm);
            for (int i = 0; i < 4 * chains; i++)
                found[first + i] = {guess[i / 4][i % 4], radius};
        }
    }

  private:
    static constexpr int chains = 3; // of arithmetic, which the processor works on side by side
    static constexpr double negligible = 1e-60;

    int n;
    double mean, spread;              // no eigenvalue is further than that from the mean
    double diagonal[64], squared[64]; // the latter of the entry between k - 1 and k
    Four low[chains], high[chains], guess[chains];
    FourMasks wanted[chains]; // minus the eigenvalues that stand after each

    template <class Step> static void each_chain(Step step) {
#pragma GCC unroll 3
        for (int j = 0; j < chains; j++)
            step(j);
    }

    // The step for k clears all of row k before its entry k - 1.
    void make_tridiagonal(Matrix &a) {
        for (int k = n - 1; k > 0; k--) {
            switch ((k + 3) / 4) {
            case 1:
                reflect<1>(a, k);
                break;
            case 2:
                reflect<2>(a, k);
                break;
            case 3:
                reflect<3>(a, k);
                break;
            default:
                reflect<0>(a, k);
            }
        }
        diagonal[0] = a.at(0, 0);
    }

    // The vector i of a row, with 0 for each entry from k on.
    static Four before(int k, int i, const Four &all) {
        return Four(FourMasks(all) & (FourMasks{0, 1, 2, 3} < k - 4 * i));
    }

    // With a width that is known, the vectors stay in registers.
    template <int known> void reflect(Matrix &a, int k) {
        const int width = known ? known : (k + 3) / 4;
        Four v[known ? known : 16], p[known ? known : 16], sum = {};
        const auto each = [&](auto step) {
#pragma GCC unroll 3
            for (int i = 0; i < width; i++)
                step(i);
        };
        const Four *const x = a.row(k);
        each([&](int i) {
            v[i] = before(k, i, x[i]);
            sum += v[i] * v[i];
            p[i] = Four{};
        });
        const double total = sum_of(sum), last = a.at(k, k - 1);
        diagonal[k] = a.at(k, k);
        squared[k] = total > negligible ? total : negligible;
        if (k == 1 || total <= negligible)
            return;
        const double length = __builtin_copysign(__builtin_sqrt(total), last);
        const double inverse = 1 / (total + last * length);
        for (int w = 0; w < k - 1; w++)
            each([&](int i) { p[i] += a.at(k, w) * a.row(w)[i]; });
        v[width - 1] += length * Matrix::bits[1 << (k - 1) % 4];
        sum = Four{};
        each([&](int i) {
            p[i] = before(k, i, p[i] + (last + length) * a.row(k - 1)[i]);
            sum += p[i] * v[i];
        });
        const Four along = spread_sum_of(sum) * (inverse * inverse / 2);
        Four ends[2][known ? known : 16];
        each([&](int i) {
            ends[0][i] = v[i];
            ends[1][i] = p[i] = p[i] * inverse - along * v[i];
        });
        const double *const vs = reinterpret_cast<double *>(ends[0]);
        const double *const ps = reinterpret_cast<double *>(ends[1]);
        for (int w = k - 1; w >= 0; w--) {
            Four *const row = a.row(w);
            const double of_v = vs[w], of_p = ps[w];
            each([&](int i) { row[i] -= of_v * p[i] + of_p * v[i]; });
        }
    }

    void find_group(int first, double norm, double margin) {
        each_chain([&](int j) {
            const FourMasks after = FourMasks{0, 1, 2, 3} + (first + 4 * j + 1 - n);
            wanted[j] = after > 0 ? 0 : after;
        });
        start_from_a_grid();
        for (int round = 0; round < 4; round++) {
            for (int times = round ? 5 : n > 16 ? 8 : 5; times--;)
                halve<false>();
            if (guess_by_newton() && are_confirmed(margin))
                return;
        }
        each_chain([&](int j) { low[j] = -(high[j] = Four{} + norm); });
        for (double width = 2 * norm; width > margin; width /= 2)
            halve<true>();
        each_chain([&](int j) { guess[j] = (low[j] + high[j]) / 2; });
    }

    // Twelve points cut the range of all eigenvalues into thirteen parts.
    void start_from_a_grid() {
        const double part = 2 * spread / 13, start = mean - spread;
        Four x[chains];
        FourMasks below[chains];
        each_chain([&](int j) { x[j] = start + (Four{1, 2, 3, 4} + 4 * j) * part; });
        count_quickly(x, below);
        each_chain([&](int j) {
            FourMasks passed = FourMasks(Four{} + 0x1.8p52);
#pragma GCC unroll 12
            for (int i = 0; i < 4 * chains; i++)
                passed += (FourMasks{} + below[i / 4][i % 4]) < wanted[j];
            high[j] = mean + spread + (Four(passed) - 0x1.8p52) * part;
            low[j] = high[j] - part;
        });
    }

    template <bool is_sure> void halve() {
        Four x[chains];
        FourMasks below[chains];
        each_chain([&](int j) { x[j] = (low[j] + high[j]) / 2; });
        is_sure ? count_surely(x, below) : count_quickly(x, below);
        each_chain([&](int j) {
            const FourMasks is_above = below[j] < wanted[j];
            high[j] = is_above ? x[j] : high[j];
            low[j] = is_above ? low[j] : x[j];
        });
    }

    // Minus the eigenvalues below x. A pivot of 0 makes the next one infinite, which is right.
    void count_surely(const Four *x, FourMasks *below) const {
        Four pivot[chains];
        each_chain([&](int j) { below[j] = FourMasks(pivot[j] = diagonal[0] - x[j]) < 0; });
        for (int k = 1; k < n; k++)
            each_chain([&](int j) {
                pivot[j] = (diagonal[k] - x[j]) - squared[k] / pivot[j];
                below[j] += FourMasks(pivot[j]) < 0;
            });
    }

    // The same by the leading minors, which need no division but can underflow.
    void count_quickly(const Four *x, FourMasks *below) const {
        Four earlier[chains], minor[chains];
        each_chain([&](int j) {
            earlier[j] = Four{} + 1;
            below[j] = FourMasks(minor[j] = diagonal[0] - x[j]) < 0;
        });
#pragma GCC unroll 2
        for (int k = 1; k < n; k++)
            each_chain([&](int j) {
                const Four next = (diagonal[k] - x[j]) * minor[j] - squared[k] * earlier[j];
                below[j] += (FourMasks(next) ^ FourMasks(minor[j])) < 0;
                earlier[j] = minor[j];
                minor[j] = next;
            });
    }

    // It is slow at a repeated eigenvalue, which is nearly always an integer. Returns false if some
    // guess is surely wrong.
    bool guess_by_newton() {
        Four x[chains], step[chains];
        each_chain([&](int j) { x[j] = (low[j] + high[j]) / 2; });
        for (int times = 0; times < 4; times++) {
            Four value[chains], slope[chains];
            by_minors(x, value, slope);
            each_chain([&](int j) { x[j] -= step[j] = value[j] / slope[j]; });
        }
        FourMasks may_be_right = ~FourMasks{};
        each_chain([&](int j) {
            const Four width = high[j] - low[j], middle = (low[j] + high[j]) / 2;
            const Four integer = (middle + 0x1.8p52) - 0x1.8p52;
            const FourMasks has_converged = step[j] * step[j] < 1e-13;
            guess[j] = has_converged ? x[j] : integer;
            may_be_right &=
                has_converged | ((integer - middle) * (integer - middle) < width * width);
        });
        return are_all(may_be_right);
    }

    // The determinant of xI - T, and its derivative.
    __attribute__((always_inline)) void by_minors(const Four *x, Four *minor, Four *slope) const {
        Four earlier[chains], slope_earlier[chains];
        each_chain([&](int j) {
            earlier[j] = slope[j] = Four{} + 1;
            slope_earlier[j] = Four{};
            minor[j] = x[j] - diagonal[0];
        });
#pragma GCC unroll 2
        for (int k = 1; k < n; k++)
            each_chain([&](int j) {
                const Four factor = x[j] - diagonal[k];
                const Four next = factor * minor[j] - squared[k] * earlier[j];
                const Four next_slope =
                    factor * slope[j] + (minor[j] - squared[k] * slope_earlier[j]);
                earlier[j] = minor[j];
                minor[j] = next;
                slope_earlier[j] = slope[j];
                slope[j] = next_slope;
            });
    }

    static bool are_all(const FourMasks &a) { return a[0] & a[1] & a[2] & a[3]; }

    bool are_confirmed(double margin) const {
        Four left[chains], right[chains];
        FourMasks below_left[chains], below_right[chains], are_right = ~FourMasks{};
        each_chain([&](int j) {
            left[j] = guess[j] - margin;
            right[j] = guess[j] + margin;
        });
        count_surely(left, below_left);
        count_surely(right, below_right);
        each_chain([&](int j) {
            are_right &=
                (below_left[j] >= wanted[j]) & (below_right[j] < wanted[j]) & (left[j] < right[j]);
        });
        return are_all(are_right);
    }
};

} // namespace
