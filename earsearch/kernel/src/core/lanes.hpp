// One 16-bit number for each of W vertices, in vector registers.
//
// Arithmetic wraps, and no result depends on W or on the width of a register, so every path walks
// the same tree.
#pragma once
#include <cstring>

#include "core/sets.hpp"
#if defined(__SSE2__)
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "earsearch needs a little-endian machine");

namespace {

#ifdef __AVX2__
constexpr int chunk_lanes = 16;
#else
constexpr int chunk_lanes = 8;
#endif
typedef uint16_t Chunk __attribute__((vector_size(2 * chunk_lanes)));
typedef int16_t SignedChunk __attribute__((vector_size(2 * chunk_lanes)));

#ifdef __AVX2__
constexpr Chunk lane_bits = {1,   2,   4,    8,    16,   32,   64,    128,
                             256, 512, 1024, 2048, 4096, 8192, 16384, 32768};

inline __m128i low_half(Chunk chunk) { return _mm256_castsi256_si128(__m256i(chunk)); }
inline __m128i high_half(Chunk chunk) { return _mm256_extracti128_si256(__m256i(chunk), 1); }

inline Set true_lanes(Chunk mask) {
    return unsigned(_mm_movemask_epi8(_mm_packs_epi16(low_half(mask), high_half(mask))));
}

#else
constexpr Chunk lane_bits = {1, 2, 4, 8, 16, 32, 64, 128};

// Two chunks at once.
inline Set true_lanes(Chunk low, Chunk high) {
#if defined(__SSE2__)
    return unsigned(_mm_movemask_epi8(_mm_packs_epi16(__m128i(low), __m128i(high))));
#else
    const Chunk bits = (low & lane_bits) | (high & lane_bits << 8);
#ifdef __aarch64__
    return vaddvq_u16(uint16x8_t(bits));
#else
    uint64_t words[2];
    memcpy(words, &bits, sizeof words);
    return (words[0] | words[1]) * 0x0001000100010001 >> 48;
#endif
#endif
}
#endif

template <int W> struct Lanes {
    static constexpr int chunks = W / chunk_lanes;
    Chunk chunk[chunks];

    template <class Make> static Lanes build(Make make) {
        Lanes result;
#pragma GCC unroll 8
        for (int i = 0; i < chunks; i++)
            result.chunk[i] = Chunk(make(i));
        return result;
    }

    static Lanes all(unsigned value) {
        return build([&](int) { return Chunk{} + uint16_t(value); });
    }

    // A mask: all ones in the lanes of `set`, and zero in the others.
    static Lanes mask(Set set) {
        return build([&](int i) {
            const uint16_t part = uint16_t(set >> i * chunk_lanes);
            return (lane_bits & part) == lane_bits;
        });
    }

    // The set that a mask stands for.
    Set set() const {
        Set result = 0;
#ifdef __AVX2__
        for (int i = 0; i < chunks; i++)
            result |= true_lanes(chunk[i]) << i * chunk_lanes;
#else
        for (int i = 0; i < chunks; i += 2)
            result |= true_lanes(chunk[i], chunk[i + 1]) << i * chunk_lanes;
#endif
        return result;
    }

    uint16_t operator[](int v) const {
        uint16_t value;
        memcpy(&value, reinterpret_cast<const char *>(chunk) + 2 * v, 2);
        return value;
    }

    // One vertex's number in every lane.
    Lanes spread(size_t v) const {
        uint16_t value;
        memcpy(&value, reinterpret_cast<const char *>(chunk) + 2 * v, 2);
        return all(value);
    }

    void put(int v, unsigned value) {
        const uint16_t narrow = uint16_t(value);
        memcpy(reinterpret_cast<char *>(chunk) + 2 * v, &narrow, 2);
    }

    uint16_t total() const {
        Chunk sum = chunk[0];
        for (int i = 1; i < chunks; i++)
            sum += chunk[i];
        uint16_t result = 0;
        for (int i = 0; i < chunk_lanes; i++)
            result = uint16_t(result + sum[i]);
        return result;
    }

    // clang-format off
    Lanes operator+(const Lanes &b) const { return build([&](int i) { return chunk[i] + b.chunk[i]; }); }
    Lanes operator-(const Lanes &b) const { return build([&](int i) { return chunk[i] - b.chunk[i]; }); }
    Lanes operator*(const Lanes &b) const { return build([&](int i) { return chunk[i] * b.chunk[i]; }); }
    Lanes operator&(const Lanes &b) const { return build([&](int i) { return chunk[i] & b.chunk[i]; }); }
    Lanes operator^(const Lanes &b) const { return build([&](int i) { return chunk[i] ^ b.chunk[i]; }); }
    Lanes operator<<(int bits) const { return build([&](int i) { return chunk[i] << bits; }); }
    Lanes operator>>(int bits) const { return build([&](int i) { return chunk[i] >> bits; }); }
    // Comparisons give masks, and read the lanes as signed.
    Lanes operator==(const Lanes &b) const { return build([&](int i) { return chunk[i] == b.chunk[i]; }); }
    Lanes operator>(const Lanes &b) const {
        return build([&](int i) { return SignedChunk(chunk[i]) > SignedChunk(b.chunk[i]); });
    }
    // clang-format on

    Lanes max(const Lanes &other) const {
        return build([&](int i) {
            const SignedChunk a = SignedChunk(chunk[i]), b = SignedChunk(other.chunk[i]);
#ifdef __clang__
            return (a & (a > b)) | (b & ~(a > b));
#else
            return a > b ? a : b;
#endif
        });
    }
};

// A fixed scrambling of 16-bit numbers.
template <int W> Lanes<W> scramble(const Lanes<W> &values) {
    using L = Lanes<W>;
    const L x = (values + L::all(0x3d4d)) * L::all(0x88b5);
    return (x ^ x >> 7) * L::all(0xdb2d);
}

} // namespace
