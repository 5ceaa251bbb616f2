// Long rows of bits, 256 at a time, for asking one question of many things at once.
#pragma once
#include "core/sets.hpp"
#ifdef __AVX2__
#include <immintrin.h>
#endif

namespace {

struct alignas(32) Bits {
    static constexpr int width = 256, words = 4;
#ifdef __AVX2__
    static constexpr int parts = 1;
#else
    static constexpr int parts = 2;
#endif
    typedef uint64_t Part __attribute__((vector_size(32 / parts), may_alias));
    typedef uint64_t Word __attribute__((may_alias));
    Part part[parts];

    template <class Make> static Bits build(Make make) {
        Bits result;
        for (int i = 0; i < parts; i++)
            result.part[i] = make(i);
        return result;
    }

    // clang-format off
    Bits operator&(const Bits &b) const { return build([&](int i) { return part[i] & b.part[i]; }); }
    Bits operator|(const Bits &b) const { return build([&](int i) { return part[i] | b.part[i]; }); }
    Bits operator^(const Bits &b) const { return build([&](int i) { return part[i] ^ b.part[i]; }); }
    Bits operator~() const { return build([&](int i) { return ~part[i]; }); }
    Bits only_if(bool is_kept) const { return build([&](int i) { return part[i] & -uint64_t{is_kept}; }); }
    // Each word by itself.
    Bits raised(int by) const { return build([&](int i) { return part[i] << by; }); }
    Bits lowered(int by) const { return build([&](int i) { return part[i] >> by; }); }
    // clang-format on

    Word &word(int i) { return reinterpret_cast<Word *>(part)[i]; }
    uint64_t word(int i) const { return reinterpret_cast<const Word *>(part)[i]; }
    int total() const { return count(word(0)) + count(word(1)) + count(word(2)) + count(word(3)); }

#ifdef __AVX2__
    bool any() const { return !_mm256_testz_si256(__m256i(part[0]), __m256i(part[0])); }
    Set used_words() const { return 15 ^ unsigned(_mm256_movemask_pd(__m256d(part[0] == 0))); }
#else
    bool any() const {
        const Part both = part[0] | part[1];
        return both[0] | both[1];
    }
    Set used_words() const {
        return Set{word(0) != 0} | Set{word(1) != 0} << 1 | Set{word(2) != 0} << 2 |
               Set{word(3) != 0} << 3;
    }
#endif

    // The places of the first and the last bit that is set. There must be one.
    int first() const {
        const int i = least(used_words());
        return 64 * i + least(word(i));
    }
    int last() const {
        const int i = greatest(used_words());
        return 64 * i + greatest(word(i));
    }

    bool has(int place) const { return word(place / 64) >> place % 64 & 1; }

    static Bits single(int place) {
        const uint64_t bit = only(place % 64), index = uint64_t(place / 64);
#ifdef __AVX2__
        return {{Part(Part{0, 1, 2, 3} == index) & bit}};
#else
        return {{Part(Part{0, 1} == index) & bit, Part(Part{2, 3} == index) & bit}};
#endif
    }
};

// Moves the bits that a mask selects to the low end of each word, in their order. A bit falls by
// the number of gaps below it, and step j makes the falls whose binary digit j is set. BMI2 has an
// instruction for this, but it takes hundreds of cycles on AMD processors before Zen 3.
class Squeezer {
  public:
    explicit Squeezer(const Bits &mask) : selected(mask) {
        Bits places = mask, gaps = ~mask;
#pragma GCC unroll 6
        for (int j = 0; j < steps; j++) {
            Bits odd = gaps; // the places with an odd number of gaps up to them
#pragma GCC unroll 6
            for (int k = 0; k < steps; k++)
                odd = odd ^ odd.raised(1 << k);
            falling[j] = places & odd;
            places = after_step(places, j);
            gaps = gaps & ~odd; // every second gap stays, which halves the numbers
        }
    }

    __attribute__((always_inline)) Bits operator()(const Bits &given) const {
        Bits bits = given & selected;
#pragma GCC unroll 6
        for (int j = 0; j < steps; j++)
            bits = after_step(bits, j);
        return bits;
    }

  private:
    static constexpr int steps = 6;
    Bits selected, falling[steps];

    Bits after_step(const Bits &bits, int j) const {
        return (bits & ~falling[j]) | (bits & falling[j]).lowered(1 << j);
    }
};

// Sets bit i of columns[v] to bit v of rows[i], for 64 rows, by swapping ever smaller squares.
inline void transpose(const uint32_t *rows, uint64_t (&columns)[32]) {
    for (int i = 0; i < 32; i++)
        columns[i] = rows[i] | uint64_t{rows[i + 32]} << 32;
    uint64_t left = 0x0000ffff0000ffff;
#pragma GCC unroll 5
    for (int side = 16; side; side /= 2, left ^= left << side)
        for (int corner = 0; corner < 32; corner += 2 * side)
            for (int i = corner; i < corner + side; i++) {
                const uint64_t differ = (columns[i] >> side ^ columns[i + side]) & left;
                columns[i] ^= differ << side;
                columns[i + side] ^= differ;
            }
}

} // namespace
