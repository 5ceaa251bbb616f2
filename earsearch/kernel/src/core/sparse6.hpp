// Writing sparse6.
#pragma once
#include "core/sets.hpp"
#include "earsearch_family.h"

namespace {

// Writes one line, and returns its end.
inline char *write_sparse6(const earsearch_graph &g, char *out) {
    uint64_t store = 0;
    int held = 0;
    const auto put = [&](int value, int bits) {
        store = store << bits | uint64_t(value);
        for (held += bits; held >= 6; held -= 6)
            *out++ = char(63 + (store >> (held - 6) & 63));
    };
    *out++ = ':';
    put(g.order < 63 ? g.order : 63 << 18 | g.order, g.order < 63 ? 6 : 24);
    const int width = g.order > 1 ? greatest(Set(g.order - 1)) + 1 : 0;
    int current = 0;
    for (int v = 0; v < g.order; v++)
        for (int u : each(g.neighbours[v] & below(v))) {
            if (v > current + 1)
                put(1 << width | v, width + 1);
            put((v == current + 1) << width | u, width + 1);
            current = v;
        }
    // Here a padding of ones alone would read as a loop at the last vertex.
    if (held && g.order == 1 << width && current == g.order - 2 && 6 - held > width)
        put(0, 1);
    if (held)
        put(int(below(6 - held)), 6 - held);
    *out++ = '\n';
    return out;
}

} // namespace
