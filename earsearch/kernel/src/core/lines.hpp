// Reads lines of graph6 or sparse6 that may come from anywhere.
#pragma once
#include <cstring>

#include "core/sets.hpp"
#include "earsearch_family.h"

namespace {

constexpr int longest_line = 4096;

// Six bits from each character, the highest first, in words of 48.
struct LineBits {
    uint64_t words[longest_line / 8 + 1];
    int length;

    // False if a character is not from ? to ~. Zeros follow the last bit.
    bool read(const char *next, const char *end) {
        constexpr uint64_t bytes = 0x0101010101010101;
        uint64_t faults = 0, *word = words;
        length = 6 * int(end - next);
        for (const bool is_long = end - next >= 8; next < end; next += 8) {
            const int missing = larger(8 - int(end - next), 0);
            uint64_t x = 63 * bytes;
            if (is_long) {
                memcpy(&x, next - missing, 8);
                x = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? __builtin_bswap64(x) : x;
            }
            for (int i = 0; !is_long && i < 8 - missing; i++)
                x = x << 8 | uint8_t(next[i]);
            // The last character below ? borrows, and so becomes 192 or more.
            x = (x - 63 * bytes) << 8 * missing;
            faults |= x & 192 * bytes;
            x = (x & 0x3f003f003f003f00) >> 2 | (x & 0x003f003f003f003f);
            x = (x & 0x0fff00000fff0000) >> 4 | (x & 0x00000fff00000fff);
            *word++ = x >> 32 << 24 | (x & 0xffffff);
        }
        return !faults;
    }
};

// The pair of vertices that each bit of graph6 stands for.
constexpr struct PairsOfBits {
    uint8_t lower[2016] = {}, higher[2016] = {};

    constexpr PairsOfBits() {
        for (int v = 1, place = 0; v < 64; v++)
            for (int u = 0; u < v; u++, place++) {
                lower[place] = uint8_t(u);
                higher[place] = uint8_t(v);
            }
    }
} pairs_of_bits;

inline void join(earsearch_graph &g, int u, int v) {
    g.neighbours[u] |= only(v);
    g.neighbours[v] |= only(u);
}

inline bool read_dense(const LineBits &bits, char last, earsearch_graph &g) {
    const int padding = bits.length - g.order * (g.order - 1) / 2;
    if (padding < 0 || padding >= 6 || (Set(last - 63) & below(padding)))
        return false;
    int size = 0;
    for (int word = 0; 48 * word < bits.length; word++)
        for (int bit : each(bits.words[word])) {
            const int place = 48 * word + 47 - bit;
            join(g, pairs_of_bits.lower[place], pairs_of_bits.higher[place]);
            size++;
        }
    g.size = size;
    return true;
}

// What follows the last edge must be padding: under six bits, and ones after the first. Some
// published lists have one more ~ after that.
inline bool read_sparse(const LineBits &bits, const char *end, earsearch_graph &g) {
    const uint64_t order = uint64_t(g.order), *word = bits.words;
    const int step = order > 1 ? greatest(order - 1) + 2 : 1, steps = bits.length / step;
    const Set mask = below(step - 1);
    uint64_t store = 0, v = 0;
    int size = 0, used = 0;
    for (int taken = 1, held = -step; taken <= steps; taken++, held -= step) {
        if (held < 0) {
            store = store << 48 | *word++;
            held += 48;
        }
        const uint64_t u = store >> held & mask;
        v += bool(store >> held & (mask + 1));
        if (__builtin_expect(u < v && v < order, 1)) {
            if (has(g.neighbours[v], int(u)))
                return false;
            join(g, int(u), int(v));
            size++;
            used = taken;
        } else if (v >= order || u >= order) {
            break;
        } else if (u == v) {
            return false;
        } else {
            v = u;
        }
    }
    g.size = size;
    int padding = bits.length - used * step;
    if (padding >= 6 && end[-1] == '~') {
        padding -= 6;
        end--;
    }
    return padding < 6 && !(~Set(end[-1] - 63) & below(larger(padding - 1, 0)));
}

// False unless the line is exactly one graph of 1 to 64 vertices. The caller then reads it itself.
inline bool read_line(const char *begin, const char *end, earsearch_graph &g) {
    const bool is_sparse = begin != end && *begin == ':';
    begin += is_sparse;
    const int header = begin != end && *begin == '~' ? 4 : 1;
    if (end - begin < header || end - begin >= longest_line)
        return false;
    g.order = 0;
    for (int i = header > 1; i < header; i++) {
        if (begin[i] < 63 || begin[i] > 126)
            return false;
        g.order = 64 * g.order + begin[i] - 63;
    }
    LineBits bits;
    if (g.order < 1 || g.order > 64 || !bits.read(begin + header, end))
        return false;
    for (int v = 0; v < g.order; v += 8) // one call of varying length is slow to start
        memset(g.neighbours + v, 0, 8 * sizeof(Set));
    return is_sparse ? read_sparse(bits, end, g) : read_dense(bits, end[-1], g);
}

// Calls `visit(begin, end)` for each line that is not empty, while it returns true. Returns how far
// it came: to the start of the line that was refused, or of one that has no newline.
template <class Visit> size_t each_line(earsearch_text text, Visit visit) {
    const char *line = text.bytes, *const last = line + text.length;
    for (; line != last; line++) {
        if (*line == '\n')
            continue;
        const char *const end = static_cast<const char *>(memchr(line, '\n', size_t(last - line)));
        if (!end || !visit(line, end))
            break;
        line = end;
    }
    return size_t(line - text.bytes);
}

} // namespace
