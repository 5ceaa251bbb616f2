// The spectra and the polynomials that a compiled formula asks for.
#pragma once
#include "algebra/counting.hpp"
#include "algebra/spectra.hpp"

namespace {

// Valid when zeroed, and large: only the pages that a question needs are touched.
class Algebra {
  public:
    using Asked = Spectra::Asked;

    // Since this was last called.
    uint64_t take_steps() {
        const uint64_t taken = spectra.steps;
        spectra.steps = 0;
        return taken;
    }

    // As `earsearch_wanted` says.
    Value answer(const Asked &asked, int wanted, int64_t place, void *found) {
        const int n = asked.g.order;
        if (wanted == EARSEARCH_POLYNOMIAL)
            return polynomial(asked, static_cast<Value *>(found));
        if (wanted == EARSEARCH_SPECTRUM) {
            const earsearch_real *const all = spectra.spectrum(asked);
            for (int i = 0; all && i < n; i++)
                static_cast<earsearch_real *>(found)[i] = all[i];
            return all ? n : too_large;
        }
        if (place < -n || place >= n)
            return too_large;
        place += place < 0 ? n : 0;
        if (wanted == EARSEARCH_SIGN)
            return spectra.compare_eigenvalue(asked, int(place),
                                              double(*static_cast<Value *>(found)));
        return spectra.find_eigenvalue(asked, int(place), *static_cast<earsearch_real *>(found))
                   ? 1
                   : too_large;
    }

  private:
    Spectra spectra;
    Counting countings[3];

    Value polynomial(const Asked &asked, Value *words) {
        Value length = too_large;
        if (asked.kind >= EARSEARCH_INDEPENDENCE) {
            Value found[65];
            Counting &counting = countings[asked.kind - EARSEARCH_INDEPENDENCE];
            counting.steps = 0;
            length = counting.find(asked.g, asked.kind, found);
            spectra.steps += counting.steps / 2;
            for (Value k = 0; k < length; k++)
                words[2 * k] = found[k];
        } else if (const Polynomial *p = spectra.polynomial(asked)) {
            for (length = 0; length <= p->degree; length++)
                words[2 * length] = Value(p->c[length]);
        }
        for (Value k = 0; k < length; k++)
            words[2 * k + 1] = 1;
        return length;
    }
};

} // namespace
