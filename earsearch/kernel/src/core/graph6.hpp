// Reading and writing graph6.
#pragma once
#include "core/sets.hpp"
#include "core/text.hpp"
#include "earsearch_family.h"

namespace {

// A graph's graph6, in which one edge can be changed without writing the rest again.
class Graph6 {
  public:
    char bytes[352]; // enough for 64 vertices, rounded up to whole blocks of 16
    int length;      // without the newline that follows

    void encode(const earsearch_graph &graph) {
        const int n = graph.order;
        header = n < 63 ? 1 : 4;
        length = header + (n * (n - 1) / 2 + 5) / 6;
        memset(bytes, 63, size_t(length));
        bytes[header - 1] = char(63 + n % 64);
        if (header == 4) {
            bytes[0] = '~';
            bytes[2] = char(63 + n / 64);
        }
        bytes[length] = '\n';
        for (int v = 1; v < n; v++)
            for (int u : each(graph.neighbours[v] & below(v)))
                change(u, v, +1);
    }

    // +1 adds the edge uv and -1 removes it.
    void change(int u, int v, int sign) {
        const unsigned high = unsigned(larger(u, v));
        const unsigned place = high * (high - 1) / 2 + unsigned(smaller(u, v));
        char &byte = bytes[unsigned(header) + place / 6];
        byte = char(byte + sign * (32 >> place % 6));
    }

    void write_line(Text &text) const {
        if (char *end = text.reserve(sizeof bytes)) {
            for (int i = 0; i <= length; i += 16)
                memcpy(end + i, bytes + i, 16);
            text.advance(size_t(length) + 1);
        }
    }

  private:
    int header;
};

inline void write_graph6(const earsearch_graph &graph, Text &text, char after) {
    Graph6 code;
    code.encode(graph);
    code.bytes[code.length] = after;
    text.append(code.bytes, size_t(code.length) + 1);
}

// Reads a graph and returns the text that follows it, or null if it is malformed or too large.
template <class AnyGraph>
const char *read_graph6(const char *text, int max_order, AnyGraph &graph) {
    const auto digit = [](char byte) { return byte >= 63 && byte <= 126; };
    if (!digit(*text))
        return nullptr;
    int order = *text++ - 63;
    if (order == 63) {
        if (text[0] != 63 || !digit(text[1]) || !digit(text[2]))
            return nullptr;
        order = (text[1] - 63) * 64 + text[2] - 63;
        text += 3;
    }
    if (order < 1 || order > max_order)
        return nullptr;
    graph.clear(order);
    int bits = 0, left = 0;
    for (int v = 1; v < order; v++)
        for (int u = 0; u < v; u++) {
            if (!left) {
                if (!digit(*text))
                    return nullptr;
                bits = *text++ - 63;
                left = 6;
            }
            left--;
            if (bits >> left & 1)
                graph.add_edge(u, v);
        }
    return digit(*text) ? nullptr : text;
}

} // namespace
