// The spectra and the polynomials that a compiled formula asks for. Each method may give up, and
// leave the graph to the plain evaluator.
#pragma once
#include "algebra/characteristic.hpp"
#include "algebra/counting.hpp"
#include "algebra/eigenvalues.hpp"

namespace {

// Valid when zeroed, and large: only the pages that a question needs are touched.
class Algebra {
  public:
    struct Asked {
        const earsearch_graph &g;
        int kind;
        uint64_t parent; // as in `earsearch_host`
        bool is_derived, is_careful;
    };

    uint64_t steps; // since the caller has last cleared them

    // As `earsearch_wanted` says.
    Value answer(const Asked &asked, int wanted, int64_t place, void *found) {
        const int n = asked.g.order;
        if (wanted == EARSEARCH_POLYNOMIAL)
            return polynomial(asked, static_cast<Value *>(found));
        if (wanted == EARSEARCH_SPECTRUM) {
            const earsearch_real *const all = spectrum(asked);
            for (int i = 0; all && i < n; i++)
                static_cast<earsearch_real *>(found)[i] = all[i];
            return all ? n : too_large;
        }
        if (place < -n || place >= n)
            return too_large;
        place += place < 0 ? n : 0;
        if (wanted == EARSEARCH_SIGN)
            return compare_eigenvalue(asked, int(place), double(*static_cast<Value *>(found)));
        return find_eigenvalue(asked, int(place), *static_cast<earsearch_real *>(found))
                   ? 1
                   : too_large;
    }

  private:
    // Without a parent, the polynomial of a larger graph takes longer than its spectrum.
    static constexpr int largest_quick = 16;

    struct Spectrum {
        int order;
        bool is_narrowed;
        Set rows[64];
        earsearch_real values[72];
    };

    Matrix matrix;
    Polynomial p;
    Characteristic characteristic;
    uint64_t known_parent;
    bool has_parent;
    Eigenvalues eigenvalues;
    Spectrum spectra[EARSEARCH_INDEPENDENCE][2];
    Counting countings[3];

    Value polynomial(const Asked &asked, Value *words) {
        Value found[65], length = too_large;
        if (asked.kind >= EARSEARCH_INDEPENDENCE) {
            Counting &counting = countings[asked.kind - EARSEARCH_INDEPENDENCE];
            counting.steps = 0;
            length = counting.find(asked.g, asked.kind, asked.parent, found);
            steps += counting.steps / 2;
        } else if (find_characteristic(asked)) {
            for (length = 0; length <= p.degree; length++)
                found[length] = Value(p.c[length]);
        }
        for (Value k = 0; k < length; k++) {
            words[2 * k] = found[k];
            words[2 * k + 1] = 1;
        }
        return length;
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
        if (!place && has_quick_polynomial(asked) && !asked.is_careful &&
            p.find_greatest_root(found) && !holds_an_integer(found))
            return true;
        const earsearch_real *const all = spectrum(asked);
        found = all ? all[place] : found;
        return all;
    }

    // The sign of that eigenvalue less the integer.
    Value compare_eigenvalue(const Asked &asked, int place, double integer) {
        if (Polynomial::Roots roots; has_quick_polynomial(asked) && p.roots_around(integer, roots))
            return place < roots.above ? 1 : place < roots.above + roots.at ? 0 : -1;
        const earsearch_real *const all = spectrum(asked);
        const double gap = all ? all[place].middle - integer : 0;
        const bool is_clear = all && (size_of(gap) > 2 * all[place].radius || !all[place].radius);
        return is_clear ? (gap > 0) - (gap < 0) : too_large;
    }

    static bool can_step(const Asked &asked) {
        return asked.kind == EARSEARCH_ADJACENCY && asked.parent &&
               asked.g.order - 1 <= Characteristic::largest_parent;
    }

    bool has_quick_polynomial(const Asked &asked) {
        const bool is_small = asked.kind == EARSEARCH_ADJACENCY && asked.g.order <= largest_quick;
        return (is_small || can_step(asked)) && find_characteristic(asked);
    }

    // Sets p.
    bool find_characteristic(const Asked &asked) {
        const earsearch_graph &g = asked.g;
        const uint64_t cost = uint64_t(g.order * g.order * (g.size + g.order) / 128);
        if (can_step(asked) && known_parent != asked.parent) {
            earsearch_graph parent;
            parent.order = g.order - 1;
            for (int v = 0; v < parent.order; v++)
                parent.neighbours[v] = g.neighbours[v] & below(parent.order);
            matrix.fill(parent, asked.kind);
            has_parent = characteristic.see_parent(matrix);
            known_parent = asked.parent;
            steps += cost;
        }
        if (can_step(asked) && has_parent) {
            characteristic.of_child(g.neighbours[g.order - 1], p);
            return true;
        }
        steps += cost;
        return matrix.fill(g, asked.kind) && characteristic.find(matrix, p);
    }

    static bool holds_an_integer(earsearch_real x) {
        return x.radius != 0 && size_of(x.middle - nearest_integer(x.middle)) <= x.radius;
    }

    static bool are_close(earsearch_real a, earsearch_real b) {
        return size_of(a.middle - b.middle) <= 2 * (a.radius + b.radius);
    }

    void find_exact_ones(const Asked &asked, earsearch_real *values) {
        const int n = asked.g.order;
        if (asked.kind == EARSEARCH_LAPLACIAN && n)
            values[n - 1] = {0, 0};
        bool is_open = false;
        for (int i = 0; i < n; i++)
            is_open |= holds_an_integer(values[i]) | (i && are_close(values[i - 1], values[i]));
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
