// The eigenvalues of a graph, by whichever method is quickest. Each method may give up, and leave
// the graph to the plain evaluator. docs/proofs/reals.md has the arguments.
#pragma once
#include "algebra/characteristic.hpp"
#include "algebra/eigenvalues.hpp"

namespace {

// For one that is not exact.
inline bool holds_an_integer(earsearch_real x) {
    return size_of(x.middle - nearest_integer(x.middle)) < 2 * x.radius;
}

// Valid when zeroed.
class Spectra {
  public:
    struct Asked {
        const earsearch_graph &g;
        int kind;
        bool is_derived, is_careful;
    };

    uint64_t steps; // since the caller has last cleared them

    const Polynomial *polynomial(const Asked &asked) {
        return find_characteristic(asked) ? &p : nullptr;
    }

    // Greatest first, or null. An integer is exact unless the polynomial is too large. Only equal
    // eigenvalues have one middle.
    const earsearch_real *spectrum(const Asked &asked) {
        Spectrum &kept = spectra[asked.kind][asked.is_derived];
        const size_t bytes = size_t(asked.g.order) * sizeof(Set);
        if (kept.order != asked.g.order || memcmp(kept.rows, asked.g.neighbours, bytes)) {
            if (!matrix.fill(asked.g, asked.kind))
                return nullptr;
            memcpy(kept.rows, asked.g.neighbours, bytes);
            kept.order = asked.g.order;
            kept.is_narrowed = false;
            steps += uint64_t(kept.order * kept.order * (kept.order + 30) / 128);
            eigenvalues.find(matrix, kept.values);
            find_exact_ones(asked, kept.values);
        }
        if (asked.is_careful && !kept.is_narrowed && find_characteristic(asked))
            narrow(kept.values);
        kept.is_narrowed |= asked.is_careful;
        return kept.values;
    }

    bool find_eigenvalue(const Asked &asked, int place, earsearch_real &found) {
        if (!place && !asked.is_careful && can_step(asked) && find_characteristic(asked) &&
            p.find_greatest_root(found) && !holds_an_integer(found))
            return true;
        const earsearch_real *const all = spectrum(asked);
        found = all ? all[place] : found;
        return all;
    }

    // The sign of that eigenvalue less the integer.
    Value compare_eigenvalue(const Asked &asked, int place, double integer) {
        if (Polynomial::Roots roots;
            can_step(asked) && find_characteristic(asked) && p.roots_around(integer, roots))
            return place < roots.above ? 1 : place < roots.above + roots.at ? 0 : -1;
        const earsearch_real *const all = spectrum(asked);
        const double gap = all ? all[place].middle - integer : 0;
        const bool is_clear = all && (size_of(gap) > 2 * all[place].radius || !all[place].radius);
        return is_clear ? (gap > 0) - (gap < 0) : too_large;
    }

  private:
    struct Spectrum {
        int order;
        bool is_narrowed;
        Set rows[64];
        earsearch_real values[72];
    };

    Matrix matrix;
    Polynomial p;
    Adjugate adjugate;
    // One for derived graphs, and one for each of the last levels, which a tree asks about in turn.
    SteppedPolynomial stepped[4];
    Eigenvalues eigenvalues;
    Spectrum spectra[EARSEARCH_INDEPENDENCE][2];

    static bool can_step(const Asked &asked) {
        return asked.kind == EARSEARCH_ADJACENCY && asked.g.order &&
               asked.g.order <= SteppedPolynomial::largest_order;
    }

    // Sets p.
    bool find_characteristic(const Asked &asked) {
        const earsearch_graph &g = asked.g;
        if (can_step(asked))
            return stepped[asked.is_derived ? 3 : g.order % 3].find(g, adjugate, p, steps);
        steps += uint64_t(g.order * g.order * (g.size + g.order) / 128);
        return adjugate.matrix.fill(g, asked.kind) && adjugate.find(p, [](const Matrix &, int) {});
    }

    static bool are_close(earsearch_real a, earsearch_real b) {
        return size_of(a.middle - b.middle) <= 2 * (a.radius + b.radius);
    }

    // The gaps from an integer to all other eigenvalues have a product of at least 1. So if that
    // leaves no room for a tiny gap, those that are near it are made exact.
    static bool is_that_integer(earsearch_real *values, int n, double near) {
        const double integer = nearest_integer(near);
        double product = 1, tiny = 0;
        Set held = 0;
        for (int i = 0; i < n; i++) {
            const double gap = size_of(values[i].middle - integer), most = gap + values[i].radius;
            const bool is_held = gap <= 2 * values[i].radius;
            held |= Set{is_held} << i;
            product *= is_held ? 1 : most;
            tiny = is_held && most > tiny ? most : tiny;
        }
        const bool is_exact = tiny * product < 0.99;
        for (int i : each(is_exact ? held : 0))
            values[i] = {integer, 0};
        return is_exact;
    }

    void find_exact_ones(const Asked &asked, earsearch_real *values) {
        const int n = asked.g.order;
        if (asked.kind == EARSEARCH_LAPLACIAN && n)
            values[n - 1] = {0, 0};
        Set near_integers = 0, near_others = 0;
        for (int i = 0; i < n; i++) {
            near_integers |= Set{holds_an_integer(values[i])} << i;
            near_others |= Set{i && are_close(values[i - 1], values[i])} << i;
        }
        bool is_open = false;
        for (int i : each(near_integers))
            is_open |= values[i].radius != 0 && !is_that_integer(values, n, values[i].middle);
        for (int i : each(near_others))
            is_open |= values[i - 1].radius + values[i].radius != 0;
        if (!is_open)
            return;
        const bool has_polynomial = find_characteristic(asked);
        for (int i = 0; has_polynomial && i < n; i++) {
            const double integer = nearest_integer(values[i].middle);
            Polynomial::Roots roots;
            if (holds_an_integer(values[i]) && p.roots_around(integer, roots))
                for (int k = 0; k < roots.at; k++)
                    values[roots.above + k] = {integer, 0};
        }
        settle_repeated_ones(values, n, has_polynomial);
    }

    // If the polynomial has as few distinct roots as there are runs of close values, then each run
    // is one root. If not, no two inexact values may have one middle.
    void settle_repeated_ones(earsearch_real *values, int n, bool has_polynomial) const {
        Polynomial repeats;
        repeats.c[repeats.degree = 0] = 1;
        bool is_open = false;
        for (int i = 1; i < n; i++)
            if (are_close(values[i - 1], values[i])) {
                is_open |= values[i - 1].radius + values[i].radius != 0;
                repeats.c[++repeats.degree] = 0;
                for (int k = repeats.degree; k >= 0; k--)
                    repeats.c[k] = (k ? repeats.c[k - 1] : 0) - values[i].middle * repeats.c[k];
            }
        if (!is_open)
            return;
        for (int k = 0; k < repeats.degree; k++)
            repeats.c[k] = nearest_integer(repeats.c[k]);
        const bool are_equal = has_polynomial && p.has_repeated_factor(repeats);
        for (int i = n - 1; are_equal && i > 0; i--)
            if (are_close(values[i - 1], values[i]))
                values[i - 1] = values[i];
        for (int i = 0; !are_equal && i < n; i++)
            for (int other = 0; values[i].radius != 0 && other < n; other++)
                if (other != i && values[other].middle == values[i].middle) {
                    values[i].middle += values[i].radius / 64;
                    values[i].radius *= 1.04;
                    other = -1;
                }
    }

    void narrow(earsearch_real *values) const {
        Set crowded = 0;
        for (int i = 0; i < p.degree; i++)
            for (int other = 0; other < i; other++)
                crowded |= are_close(values[other], values[i]) ? only(other) | only(i) : 0;
        for (int i : each(below(p.degree) & ~crowded))
            if (values[i].radius != 0)
                p.narrow(values[i]);
    }
};

} // namespace
