// The characteristic polynomial of a matrix, and that of a graph's adjacency matrix by one step
// from its parent's. docs/proofs/reals.md has the arguments.
#pragma once
#include "algebra/parent.hpp"
#include "algebra/polynomial.hpp"

namespace {

// Faddeev and LeVerrier's recurrence.
class Adjugate {
  public:
    Matrix matrix;

    // Sets the matrix's polynomial, and shows `see` the part of the adjugate of xI - M that belongs
    // to each x^k. Returns false if the numbers get too large.
    template <class See> bool find(Polynomial &found, See see) {
        const int n = found.degree = matrix.order, width = matrix.width;
        const double widest = list_entries(), most = Polynomial::largest_exact / 4 / n / widest;
        Matrix *now = terms, *next = terms + 1;
        now->resize(n);
        next->resize(n);
        memset(now->row(0), 0, size_t(n * width) * sizeof(Four));
        found.c[n] = 1;
        for (int k = n - 1; k >= 0; k--) {
            for (int v = 0; v < n; v++)
                now->row(v)[v / 4] += found.c[k + 1] * Matrix::bits[1 << v % 4];
            if (!(bound_on_minors < most || now->sum_of_squares() < most * most))
                return false;
            see(*now, k);
            double trace = 0;
            for (int v = 0; v < n; v++) {
                for (int i = 0; i < width; i += 3)
                    multiply(v, *now, i, next->row(v) + i);
                trace += next->at(v, v);
            }
            found.c[k] = -trace / (n - k);
            Matrix *const spare = now;
            now = next;
            next = spare;
        }
        return true;
    }

  private:
    struct Entry {
        double value;
        int start; // of the row that it multiplies
    };

    Matrix terms[2];
    Entry
        entries[64 * 66]; // those that are not 0, and a few more, so that few rows differ in length
    int ends[65];
    double bound_on_minors; // on any sum of those that an entry of the adjugate has

    // Returns the greatest sum of a row, or the order if that is greater.
    double list_entries() {
        double widest = matrix.order;
        bound_on_minors = 1;
        for (int v = 0, used = ends[0] = 0; v < matrix.order; ends[++v] = used) {
            double sum = 0;
            for (int w = 0; w < matrix.order; w++) {
                entries[used] = {matrix.at(v, w), w * matrix.width};
                used += matrix.at(v, w) != 0;
                sum += size_of(matrix.at(v, w));
            }
            entries[used] = {0, 0};
            used += used & 1;
            widest = sum > widest ? sum : widest;
            bound_on_minors *= 1.001 + sum;
        }
        return widest;
    }

    // Three vectors of the row v of the product. Any beyond the row are written again later.
    void multiply(int v, const Matrix &term, int i, Four *made) const {
        Four first = {}, second = {}, third = {};
        for (const Entry *one = entries + ends[v]; one != entries + ends[v + 1]; one += 2) {
            const Four *const a = term.row(0) + one[0].start + i;
            const Four *const b = term.row(0) + one[1].start + i;
            first += one[0].value * a[0] + one[1].value * b[0];
            second += one[0].value * a[1] + one[1].value * b[1];
            third += one[0].value * a[2] + one[1].value * b[2];
        }
        made[0] = first;
        made[1] = second;
        made[2] = third;
    }
};

// For adjacency matrices. Valid when zeroed.
class SteppedPolynomial {
  public:
    static constexpr int largest_order = 32;

    // x times the parent's polynomial, less the entries of its adjugate among the last vertex's
    // neighbours. Returns false if the numbers get too large.
    bool find(const earsearch_graph &g, Adjugate &adjugate, Polynomial &found, uint64_t &steps) {
        if (parent.becomes_that_of(g)) {
            is_exact = see_parent(adjugate);
            steps += uint64_t(g.order * g.order * (g.size + g.order) / 128);
        }
        const Set neighbours = g.neighbours[g.order - 1];
        for (int i = 0; is_exact && i < stride; i += 3) {
            const Four *const start = reinterpret_cast<const Four *>(shifted.c) + i;
            Four first = start[0], second = start[1], third = start[2];
            for (int v : each(neighbours))
                for (int w : each(neighbours & below(v + 1))) {
                    const Four *const entry = entries + place(v, w) * stride + i;
                    first -= entry[0];
                    second -= entry[1];
                    third -= entry[2];
                }
            Four *const made = reinterpret_cast<Four *>(found.c) + i;
            made[0] = first;
            made[1] = second;
            made[2] = third;
        }
        found.c[found.degree = g.order] = 1;
        return is_exact;
    }

  private:
    LatestParent parent;
    bool is_exact;
    Polynomial shifted; // the parent's, times x
    int stride;
    // For each v and w up to v, a polynomial. Where they differ, it counts both orders.
    Four entries[largest_order * (largest_order - 1) / 2 * (largest_order / 4) + 2];

    static int place(int v, int w) { return v * (v + 1) / 2 + w; }

    bool see_parent(Adjugate &adjugate) {
        const int n = parent.graph.order;
        stride = n / 4 + 1;
        memset(entries, 0, size_t(place(n, 0) * stride) * sizeof(Four));
        adjugate.matrix.fill(parent.graph, EARSEARCH_ADJACENCY);
        const bool is_found = adjugate.find(shifted, [&](const Matrix &term, int k) {
            double *entry = reinterpret_cast<double *>(entries) + k;
            for (int v = 0; v < n; v++, entry += 4 * stride) {
                for (int w = 0; w < v; w++, entry += 4 * stride)
                    *entry = 2 * term.at(v, w);
                *entry = term.at(v, v);
            }
        });
        for (int k = n + 1; k >= 0; k--)
            shifted.c[k] = k ? shifted.c[k - 1] : 0;
        return is_found;
    }
};

} // namespace
