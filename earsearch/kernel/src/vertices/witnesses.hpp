// The latest obstructions that were found at one parent. One rules out many neighbourhoods, and
// trying them all at once costs less than looking for a new one.
#pragma once
#include <cstring>
#include <type_traits>

#include "core/sets.hpp"

namespace {

template <int W> class Witnesses {
  public:
    void clear() { total = 0; }

    // No neighbourhood may meet `witness` as this one does.
    void add(Set witness, Set neighbours) {
        const int place = total % capacity, block = place / lanes;
        const Vector here = place % lanes ? Vector(numbers() == Row(place % lanes)) : ~Vector{};
        sets[block] ^= (sets[block] ^ Row(witness)) & here;
        parts[block] ^= (parts[block] ^ Row(witness & neighbours)) & here;
        total++;
    }

    bool rule_out(Set within, Set neighbours) const {
        Vector found = {};
        for (int block = 0; block * lanes < smaller(total, capacity); block++)
            found |= Vector((((sets[block] & Row(neighbours)) ^ parts[block]) |
                             (sets[block] & Row(~within))) == 0);
        uint64_t words[2];
        memcpy(words, &found, sizeof words);
        return words[0] | words[1];
    }

  private:
    using Row =
        std::conditional_t<W == 16, uint16_t, std::conditional_t<W == 32, uint32_t, uint64_t>>;
    typedef Row Vector __attribute__((vector_size(16)));
    static constexpr int lanes = 16 / sizeof(Row), capacity = 64;

    Vector sets[capacity / lanes], parts[capacity / lanes]; // a block's first fills all its lanes
    int total;

    static Vector numbers() {
        Vector result;
        for (int i = 0; i < lanes; i++)
            result[i] = Row(i);
        return result;
    }
};

} // namespace
