// Whether all eigenvalues are integers.
#pragma once
#include "algebra/spectra.hpp"

namespace {

struct Integral : Property {
    Value of(const Rows &g) override {
        const Spectra::Asked asked = {g, EARSEARCH_ADJACENCY, false, false};
        const Polynomial *p =
            g.order <= SteppedPolynomial::largest_order ? spectra.polynomial(asked) : nullptr;
        if (p && !may_have_a_greatest_root(g, *p))
            return false;
        spend(*course, 32, g.order);
        const earsearch_real *const all = spectra.spectrum(asked);
        Value verdict = true;
        for (int i = 0; i < g.order; i++)
            if (all[i].radius != 0 && verdict)
                verdict = holds_an_integer(all[i]) ? too_large : false;
        return verdict;
    }

  private:
    Spectra spectra;

    // An integer one, that is. It lies from the mean degree to the greatest, and a value that is
    // not 0 modulo 2^64 is not 0.
    static bool may_have_a_greatest_root(const Rows &g, const Polynomial &p) {
        int top = 0;
        for (int v = 0; v < g.order; v++)
            top = larger(top, count(g.neighbours[v]));
        for (; top * g.order >= 2 * g.size; top -= 4) {
            uint64_t values[4] = {};
            for (int k = p.degree; k >= 0; k--)
#pragma GCC unroll 4
                for (int i = 0; i < 4; i++)
                    values[i] = values[i] * uint64_t(top - i) + uint64_t(int64_t(p.c[k]));
            for (int i = 0; i < 4; i++)
                if (!values[i] && (top - i) * g.order >= 2 * g.size)
                    return true;
        }
        return false;
    }
};

} // namespace
