// Reads lines of graph6 or sparse6 that may come from anywhere.
#pragma once
#include <cstring>

#include "core/sets.hpp"
#include "earsearch_family.h"

namespace {

// Six bits from each character, the highest first.
class BitReader {
  public:
    BitReader(const char *begin, const char *end) : next(begin), left(6 * int(end - begin)) {}

    int bits_left() const { return left; }

    // At most 32.
    uint64_t take(int bits) {
        for (; held < bits; held += 6)
            store = store << 6 | uint64_t(*next++ - 63);
        held -= bits;
        left -= bits;
        return store >> held & below(bits);
    }

  private:
    const char *next;
    int left, held = 0;
    uint64_t store = 0;
};

inline void join(earsearch_graph &g, int u, int v) {
    g.neighbours[u] |= only(v);
    g.neighbours[v] |= only(u);
    g.size++;
}

inline bool read_dense(BitReader bits, earsearch_graph &g) {
    const int padding = bits.bits_left() - g.order * (g.order - 1) / 2;
    if (padding < 0 || padding >= 6)
        return false;
    for (int v = 1; v < g.order; v++)
        for (int start = 0; start < v; start += 32) {
            const int width = smaller(32, v - start);
            for (int place : each(bits.take(width)))
                join(g, start + width - 1 - place, v);
        }
    return !bits.take(padding);
}

// What follows the last edge must be padding: under six bits, and ones after the first.
inline bool read_sparse(BitReader bits, earsearch_graph &g) {
    const int width = g.order > 1 ? greatest(Set(g.order - 1)) + 1 : 0;
    BitReader rest = bits;
    for (int v = 0; bits.bits_left() > width;) {
        v += int(bits.take(1));
        const int u = int(bits.take(width));
        if (v >= g.order || u >= g.order)
            break;
        if (u > v) {
            v = u;
        } else if (u == v || has(g.neighbours[v], u)) {
            return false;
        } else {
            join(g, u, v);
            rest = bits;
        }
    }
    const int padding = rest.bits_left(), ones = larger(padding - 1, 0);
    return padding < 6 && (rest.take(padding) & below(ones)) == below(ones);
}

// False unless the line is exactly one graph of 1 to 64 vertices. The caller then reads it itself.
inline bool read_line(const char *begin, const char *end, earsearch_graph &g) {
    const bool is_sparse = begin != end && *begin == ':';
    begin += is_sparse;
    bool in_range = begin != end && end - begin < 4096;
    for (const char *next = begin; in_range && next != end; next++)
        in_range = *next >= 63 && *next <= 126;
    if (!in_range || (*begin == '~' && end - begin < 4))
        return false;
    BitReader bits(begin + (*begin == '~'), end);
    g.order = int(bits.take(*begin == '~' ? 18 : 6));
    if (g.order < 1 || g.order > 64)
        return false;
    g.size = 0;
    memset(g.neighbours, 0, size_t(g.order) * sizeof g.neighbours[0]);
    return is_sparse ? read_sparse(bits, g) : read_dense(bits, g);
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
