// One byte for each of a block of edges, and tables that look up a byte for each edge's end.
//
// This file, lanes.hpp and bits.hpp are the only ones that know the instruction set.
#pragma once
#include "core/lanes.hpp"

namespace {

constexpr int block_size = 2 * chunk_lanes;
typedef int8_t Bytes __attribute__((vector_size(block_size)));
typedef uint8_t WrappingBytes __attribute__((vector_size(block_size)));

inline Bytes all_bytes(int value) { return Bytes{} + int8_t(value); }
inline Bytes wrapping_sum(Bytes a, Bytes b) { return Bytes(WrappingBytes(a) + WrappingBytes(b)); }

#ifdef __AVX2__
inline uint32_t true_bytes(Bytes mask) { return uint32_t(_mm256_movemask_epi8(__m256i(mask))); }
inline Bytes larger(Bytes a, Bytes b) { return Bytes(_mm256_max_epi8(__m256i(a), __m256i(b))); }
inline Bytes smaller(Bytes a, Bytes b) { return Bytes(_mm256_min_epi8(__m256i(a), __m256i(b))); }

// The low byte of each vertex's lane.
template <int W> class Table {
  public:
    explicit Table(const Lanes<W> &lanes) {
        const __m256i low_bytes = _mm256_set1_epi64x(0x0e0c0a0806040200);
        for (int i = 0; i < W / 16; i++)
            parts[i] = _mm256_permute4x64_epi64(
                _mm256_shuffle_epi8(__m256i(lanes.chunk[i]), low_bytes), 0x88);
    }

    Bytes operator[](Bytes vertices) const {
        __m256i result = _mm256_shuffle_epi8(parts[0], __m256i(vertices));
        for (int i = 1; i < W / 16; i++)
            result = _mm256_blendv_epi8(result, _mm256_shuffle_epi8(parts[i], __m256i(vertices)),
                                        __m256i(vertices >= int8_t(16 * i)));
        return Bytes(result);
    }

  private:
    __m256i parts[W / 16];
};
#else
inline uint32_t true_bytes(Bytes mask) {
#ifdef __SSE2__
    return uint32_t(_mm_movemask_epi8(__m128i(mask)));
#else
    uint64_t words[2];
    mask &= Bytes{1, 2, 4, 8, 16, 32, 64, -128, 1, 2, 4, 8, 16, 32, 64, -128};
    memcpy(words, &mask, sizeof words);
    const auto sum = [](uint64_t word) { return uint32_t(word * 0x0101010101010101 >> 56); };
    return sum(words[0]) | sum(words[1]) << 8;
#endif
}
inline Bytes larger(Bytes a, Bytes b) { return a ^ ((a ^ b) & Bytes(b > a)); }
inline Bytes smaller(Bytes a, Bytes b) { return a ^ ((a ^ b) & Bytes(a > b)); }

#if defined(__SSSE3__) || defined(__aarch64__)
template <int W> class Table {
  public:
    explicit Table(const Lanes<W> &lanes) {
        for (int i = 0; i < W / 16; i++)
            parts[i] = low_bytes(lanes.chunk[2 * i], lanes.chunk[2 * i + 1]);
    }

    Bytes operator[](Bytes vertices) const {
        Bytes result = shuffle(parts[0], vertices);
        for (int i = 1; i < W / 16; i++) {
            const Bytes here = Bytes(vertices >= int8_t(16 * i));
            result ^= (result ^ shuffle(parts[i], vertices & 15)) & here;
        }
        return result;
    }

  private:
    Bytes parts[W / 16];

#ifdef __SSSE3__
    static Bytes low_bytes(Chunk a, Chunk b) {
        return Bytes(_mm_packus_epi16(__m128i(a & 255), __m128i(b & 255)));
    }
    static Bytes shuffle(Bytes table, Bytes places) {
        return Bytes(_mm_shuffle_epi8(__m128i(table), __m128i(places)));
    }
#else
    static Bytes low_bytes(Chunk a, Chunk b) {
        return Bytes(vuzp1q_u8(uint8x16_t(a), uint8x16_t(b)));
    }
    static Bytes shuffle(Bytes table, Bytes places) {
        return Bytes(vqtbl1q_u8(uint8x16_t(table), uint8x16_t(places)));
    }
#endif
};
#else
template <int W> class Table {
  public:
    explicit Table(const Lanes<W> &lanes) {
        for (int v = 0; v < W; v++)
            bytes[v] = uint8_t(lanes[v]);
        bytes[0x80] = 0;
    }

    Bytes operator[](Bytes vertices) const {
        uint8_t index[block_size];
        memcpy(index, &vertices, sizeof index);
        Chunk result;
        for (int i = 0; i < chunk_lanes; i++)
            result[i] = uint16_t(bytes[index[2 * i]] | bytes[index[2 * i + 1]] << 8);
        return Bytes(result);
    }

  private:
    uint8_t bytes[0x81];
};
#endif
#endif

// A list of pairs of vertices, stored so that a block of first or second ends is one register.
template <int W> struct PairList {
    static constexpr int capacity = (W * (W - 1) / 2 + 63) / 64 * 64;
    alignas(block_size) uint8_t first[capacity], second[capacity];

    Pair operator[](int i) const { return Pair(first[i], second[i]); }
    void put(int i, int u, int v) {
        first[i] = uint8_t(u);
        second[i] = uint8_t(v);
    }
    void blank(int i) { put(i, 0x80, 0); } // every table gives 0 for its first end
    Bytes firsts(size_t start) const { return load(first + start); }
    Bytes seconds(size_t start) const { return load(second + start); }

  private:
    static Bytes load(const uint8_t *from) {
        Bytes result;
        memcpy(&result, from, sizeof result);
        return result;
    }
};

} // namespace
