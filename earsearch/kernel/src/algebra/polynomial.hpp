// A monic polynomial with integer coefficients and real roots, and what it says of them exactly.
// Its integers are doubles, and a method gives up before one of them could be rounded.
#pragma once
#include "algebra/matrix.hpp"

namespace {

struct Polynomial {
    static constexpr double largest_exact = 0x1p53;

    alignas(32) double c[68]; // item k belongs to x^k
    int degree;

    struct Roots {
        int above, at;
    };

    // By Descartes' rule. Returns false if it gives up.
    bool roots_around(double integer, Roots &roots) const {
        if (!(bound_at(size_of(integer) + 1) < largest_exact / 2))
            return false;
        double shifted[68];
        for (int k = 0; k <= degree; k++)
            shifted[k] = c[k];
        for (int from = degree - 1; from >= 0 && integer != 0; from--)
            for (int k = from; k < degree; k++)
                shifted[k] += integer * shifted[k + 1];
        roots = {0, 0};
        while (shifted[roots.at] == 0)
            roots.at++;
        bool is_negative = false;
        for (int k = degree - 1; k >= roots.at; k--) {
            const bool changes = (shifted[k] != 0) & ((shifted[k] < 0) != is_negative);
            roots.above += changes;
            is_negative ^= changes;
        }
        return true;
    }

    // For roots that add up to 0. Newton's method never leaves the right side of them.
    bool find_greatest_root(earsearch_real &root) const {
        if (degree < 4)
            return false;
        const double fourth_powers = 2 * c[degree - 2] * c[degree - 2] - 4 * c[degree - 4];
        const double share = (2 * degree + 16) * rounding;
        double x = __builtin_sqrt(__builtin_sqrt(fourth_powers + 1));
        typedef double Two __attribute__((vector_size(16)));
        for (int times = 0; times < 16; times++) {
            Two value = {1, 1}, slope = {}; // and bounds on the sizes of their terms
            for (int k = degree - 1; k >= 0; k--) {
                slope = slope * x + value;
                value = value * x + Two{c[k], size_of(c[k])};
            }
            const double error = share * value[1], slope_error = share * slope[1];
            if (value[0] <= 4 * error) {
                const double reach = degree * (value[0] + error) / (slope[0] - slope_error);
                root = {x - reach / 2, reach * 0.51 + 2 * rounding * x};
                return slope[0] > 2 * slope_error && reach > 0 && reach < 1e-10;
            }
            x = x * (1 + 4 * rounding) - (value[0] - error) / (slope[0] + slope_error);
        }
        return false;
    }

    // For a ball that holds just one root. It stays as it is unless a smaller one is confirmed.
    void narrow(earsearch_real &root) const {
        double slope = 0;
        for (int k = degree; k; k--)
            slope = slope * root.middle + k * c[k];
        const double x = root.middle - closely_at(root.middle) / slope;
        const double step = 8 * rounding * (size_of(x) + 1);
        const double error = 8 * degree * degree * rounding * rounding * bound_at(size_of(x) + 1);
        const double left = closely_at(x - step), right = closely_at(x + step);
        if (size_of(x - root.middle) + 2 * step < root.radius && (left < 0) != (right < 0) &&
            size_of(left) > 2 * error && size_of(right) > 2 * error)
            root = {x, 1.25 * step};
    }

    // Whether it divides both this and its derivative. No may also mean that it has given up.
    bool has_repeated_factor(const Polynomial &factor) const {
        double own[68], derivative[68];
        for (int k = 0; k <= degree; k++) {
            own[k] = c[k];
            derivative[k] = k * c[k];
        }
        return factor.divides(own, degree) && factor.divides(derivative + 1, degree - 1);
    }

  private:
    double bound_at(double x) const {
        double bound = 0;
        for (int k = degree; k >= 0; k--)
            bound = bound * x + size_of(c[k]);
        return bound;
    }

    // Horner's rule with the errors of its steps added back, as if in twice the precision.
    double closely_at(double x) const {
        const auto upper_half = [](double a) { return a * 0x8000001 - (a * 0x8000001 - a); };
        const double x_high = upper_half(x), x_low = x - x_high;
        double value = 1, lost = 0;
        for (int k = degree - 1; k >= 0; k--) {
            const double high = upper_half(value), low = value - high, product = value * x;
            const double of_product =
                low * x_low - (((product - high * x_high) - low * x_high) - high * x_low);
            value = product + c[k];
            const double part = value - product;
            lost = lost * x + (of_product + ((product - (value - part)) + (c[k] - part)));
        }
        return value + lost;
    }

    bool divides(double *rest, int top) const {
        const double most = largest_exact / 128 / bound_at(1);
        bool is_exact = true;
        for (int k = 0; k <= top; k++)
            is_exact &= size_of(rest[k]) < largest_exact / 2;
        for (; top >= degree; top--) {
            is_exact &= size_of(rest[top]) < most;
            for (int k = 0; k < degree; k++)
                rest[top - degree + k] -= rest[top] * c[k];
        }
        for (; top >= 0; top--)
            is_exact &= rest[top] == 0;
        return is_exact;
    }
};

} // namespace
