// The characteristic polynomial of a matrix, and that of a graph's adjacency matrix by one step
// from its parent's. docs/proofs/reals.md has the arguments.
#pragma once
#include "algebra/polynomial.hpp"

namespace {

class Characteristic {
  public:
    // The steps of a parent that is no larger are kept.
    static constexpr int largest_parent = 31;

    // By Faddeev and LeVerrier's recurrence. Returns false if the numbers get too large.
    bool find(const Matrix &a, Polynomial &found, bool is_parent = false) {
        const int n = found.degree = a.order, width = a.width;
        Set support[64];
        double widest = n;
        for (int v = 0; v < n; v++) {
            double sum = 0;
            support[v] = 0;
            for (int w = 0; w < n; w++) {
                support[v] |= Set{a.at(v, w) != 0} << w;
                sum += size_of(a.at(v, w));
            }
            widest = sum > widest ? sum : widest;
        }
        const double most = Polynomial::largest_exact / 4 / n / widest;
        Matrix *now = terms, *next = terms + 1;
        now->resize(n);
        next->resize(n);
        memset(now->row(0), 0, size_t(n * width) * sizeof(Four));
        found.c[n] = 1;
        for (int k = n - 1; k >= 0; k--) { // `now` is the part of the adjugate that belongs to x^k
            for (int v = 0; v < n; v++)
                now->at(v, v) += found.c[k + 1];
            if (is_parent)
                keep(*now, k);
            Four squares = {};
            for (int i = 0; i < n * width; i++)
                squares += now->row(0)[i] * now->row(0)[i];
            if (!(sum_of(squares) < most * most))
                return false;
            double trace = 0;
            for (int v = 0; v < n; v++) {
                for (int i = 0; i < width; i += 3)
                    multiply_row(a, v, support[v], *now, i, next->row(v) + i);
                trace += next->at(v, v);
            }
            found.c[k] = -trace / (n - k);
            Matrix *const spare = now;
            now = next;
            next = spare;
        }
        return true;
    }

    bool see_parent(const Matrix &a) {
        stride = a.order / 4 + 1;
        memset(adjugate, 0, size_t(place(a.order, 0) * stride) * sizeof(Four));
        if (!find(a, parent, true))
            return false;
        for (int k = 4 * stride - 1; k >= 0; k--)
            parent.c[k] = k && k <= a.order + 1 ? parent.c[k - 1] : 0;
        return true;
    }

    // x times the parent's polynomial, less the entries of its adjugate among the neighbours.
    void of_child(Set neighbours, Polynomial &found) const {
        for (int i = 0; i < stride; i += 3) {
            const Four *const start = reinterpret_cast<const Four *>(parent.c) + i;
            Four sums[3] = {start[0], start[1], start[2]};
            for (int v : each(neighbours))
                for (int w : each(neighbours & below(v + 1))) {
                    const Four *const entry = adjugate + place(v, w) * stride + i;
                    sums[0] -= entry[0];
                    sums[1] -= entry[1];
                    sums[2] -= entry[2];
                }
            memcpy(found.c + 4 * i, sums, sizeof sums);
        }
        found.c[found.degree = parent.degree + 1] = 1;
    }

  private:
    Matrix terms[2];
    Polynomial parent; // times x
    int stride;
    // For each v and w up to v, a polynomial. Where they differ, it counts both orders.
    Four adjugate[largest_parent * (largest_parent + 1) / 2 * 8 + 2];

    static int place(int v, int w) { return v * (v + 1) / 2 + w; }

    void keep(const Matrix &term, int k) {
        double *entry = reinterpret_cast<double *>(adjugate) + k;
        for (int v = 0; v < term.order; v++)
            for (int w = 0; w <= v; w++, entry += 4 * stride)
                *entry = term.at(v, w) * (v == w ? 1 : 2);
    }

    // Three vectors of the row v of a times b, of which any beyond the row are written again later.
    static void multiply_row(const Matrix &a, int v, Set support, const Matrix &b, int i,
                             Four *made) {
        Four sums[3] = {};
        for (int w : each(support)) {
            sums[0] += a.at(v, w) * b.row(w)[i];
            sums[1] += a.at(v, w) * b.row(w)[i + 1];
            sums[2] += a.at(v, w) * b.row(w)[i + 2];
        }
        memcpy(made, sums, sizeof sums);
    }
};

} // namespace
