// Finds most edge colourings quickly, by swapping two colours along a path.
#pragma once
#include "core/course.hpp"
#include "properties/dice.hpp"

namespace {

// Some edges have colours, and those at one vertex differ.
struct PartialColouring {
    Set waiting[64], open[64]; // at each vertex, the edges without a colour and the free colours
    uint8_t along[64][64];     // where the edge of a colour leads

    void start(const Set *rows, Set part, int colours) {
        for (int v : each(part)) {
            waiting[v] = rows[v];
            open[v] = below(colours);
        }
    }

    // Gives the edge uv the colour c, or takes it away.
    void toggle(int u, int v, int c) {
        waiting[u] ^= only(v);
        waiting[v] ^= only(u);
        open[u] ^= only(c);
        open[v] ^= only(c);
        along[u][c] = uint8_t(v);
        along[v][c] = uint8_t(u);
    }
};

class KempeChains : PartialColouring {
  public:
    // False proves nothing.
    bool colour(const Set *rows, Set part, int colours, int64_t tries, Course &course) {
        start(rows, part, colours);
        Dice dice(tries);
        for (Set rest = part; rest;) {
            int u = least(rest);
            if (!waiting[u]) {
                rest &= rest - 1;
                continue;
            }
            int v = least(waiting[u]);
            while (!(open[u] & open[v])) {
                if (--tries < 0 || must_stop(course))
                    return false;
                // With only the colours that u lacks, this could circle one odd cycle for ever.
                const int a = dice.any_of(dice.roll(2) ? open[u] : below(colours) & ~open[v]);
                swap_along(v, a, dice.any_of(open[v]));
                if (!(open[u] & open[v])) { // another edge has to wait
                    const int c = dice.any_of(open[u]), w = along[v][c];
                    toggle(v, w, c);
                    toggle(u, v, c);
                    u = dice.roll(2) ? v : w;
                    v ^= w ^ u;
                }
            }
            toggle(u, v, least(open[u] & open[v]));
        }
        return true;
    }

  private:
    // The path starts at v, which has the colour a and lacks b.
    void swap_along(int v, int a, int b) {
        uint8_t path[65] = {uint8_t(v)};
        int length = 0;
        for (int c = a; !has(open[path[length]], c); c ^= a ^ b, length++) {
            path[length + 1] = along[path[length]][c];
            toggle(path[length], path[length + 1], c);
        }
        for (int i = 0; i < length; i++)
            toggle(path[i], path[i + 1], i % 2 ? a : b);
    }
};

} // namespace
