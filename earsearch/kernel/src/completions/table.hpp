// The sets of r vertices that can still matter, one bit for each in every row of a table.
//
// A non-edge with its completion is a set of r vertices with one non-edge, and a K_r is one with
// none. So a set with two non-edges never matters again, and the table is short.
#pragma once
#include <cstring>

#include "completions/state.hpp"
#include "core/bits.hpp"

namespace {

constexpr int most_blocks = 1024;

// Returns the end of the list, or null if it would pass `limit`. The vertices of `fitting` can
// join `chosen` without a new non-edge, and those of `costly` with the only one.
inline uint32_t *list_sets(const State<32> &state, Set chosen, int wanted, Set fitting, Set costly,
                           bool has_non_edge, uint32_t *end, const uint32_t *limit) {
    if (wanted == 1) {
        if (limit - end < 32)
            return nullptr;
        for (int v : each(fitting | costly))
            *end++ = uint32_t(chosen | only(v));
        return end;
    }
    for (Set rest = fitting | costly; end && count(rest) >= wanted;) {
        const int v = least(rest);
        rest &= ~only(v);
        const Set near = rest & state.possible(v);
        const bool spent = has_non_edge || has(costly, v);
        const Set next_costly = spent ? 0 : (costly & near) | (fitting & rest & ~near);
        end = list_sets(state, chosen | only(v), wanted - 1, fitting & near, next_costly, spent,
                        end, limit);
    }
    return end;
}

// A view of a table, whose memory is a stack: a copy lies at `free`, above its original.
template <int Digits> struct SetTable {
    struct Block {
        Bits alive;
        Bits parted;        // the set has a non-edge
        Bits closed;        // it has a non-edge, and must not be that one's completion
        Bits digit[Digits]; // the number of its pairs that are open or, unless it is closed, owing

        Bits more_than_3() const {
            Bits high = digit[2];
            for (int j = 3; j < Digits; j++)
                high = high | digit[j];
            return high;
        }
    };

    int blocks, order;
    const uint32_t *sets;
    Bits *members; // a row for each vertex: the sets that contain it
    Block *block;
    Bits *free;

    static constexpr int planes = sizeof(Block) / sizeof(Bits);
    static constexpr int bits_of_sets = Bits::width * sizeof(uint32_t) / sizeof(Bits);

    // For a table with its copies down a path. Each shrinking halves it, so the shrunk tables add
    // up to no more than the first.
    static size_t room_for(int blocks, int order, int depth) {
        return size_t(blocks + 1) *
               size_t(planes * (depth + 2) + 2 * (planes + order + bits_of_sets));
    }

    const Bits *row(int v) const { return members + v * blocks; }

    // `list` must have room to be filled up to a whole block.
    static SetTable build(const State<32> &state, const Bounds &bounds, uint32_t *list, int total,
                          Bits *memory) {
        SetTable table = blank(total, bounds.order, memory);
        table.sets = list;
        memset(list + total, 0, size_t(table.blocks * Bits::width - total) * sizeof *list);
        for (int w = 0; w < table.blocks * Bits::words; w++) {
            uint64_t columns[32];
            transpose(list + 64 * w, columns);
            for (int v = 0; v < table.order; v++)
                table.members[v * table.blocks + w / 4].word(w % 4) = columns[v];
        }
        for (int i = 0; i < table.blocks; i++)
            table.block[i] = table.describe(state, bounds, i);
        return table;
    }

    SetTable copy() const {
        SetTable other = *this;
        other.block = reinterpret_cast<Block *>(free);
        other.free = free + blocks * planes;
        for (int i = 0; i < blocks; i++)
            other.block[i] = block[i];
        return other;
    }

    int count_alive() const {
        int total = 0;
        for (int i = 0; i < blocks; i++)
            total += block[i].alive.total();
        return total;
    }

    // The same table without its dead sets. The order stays, so no decision depends on this.
    SetTable shrunk(int alive) const {
        SetTable other = blank(alive, order, free);
        uint32_t *list = reinterpret_cast<uint32_t *>(other.free);
        other.sets = list;
        other.free += other.blocks * bits_of_sets;
        const int words = blocks * Bits::words, new_words = other.blocks * Bits::words;
        const auto mask = [&](int w) { return block[w / 4].alive.word(w % 4); };
        for (int w = 0; w < words; w++)
            for (int place : each(mask(w)))
                *list++ = sets[64 * w + place];

        uint64_t packed[most_blocks * Bits::words + 1];
        const auto pack = [&](const Bits *from, int from_stride, Bits *to, int to_stride) {
            uint64_t filling = 0;
            unsigned done = 0;
            for (int i = 0; i < blocks; i++)
#pragma GCC unroll 4
                for (int w = 0; w < Bits::words; w++) {
                    const uint64_t selected = block[i].alive.word(w);
                    const uint64_t fresh = squeeze(from[i * from_stride].word(w), selected);
                    const unsigned used = done % 64, next = done + unsigned(count(selected));
                    filling |= fresh << used;
                    packed[done / 64] = filling;
                    filling = next / 64 == done / 64 ? filling : fresh >> 1 >> (63 - used);
                    done = next;
                }
            packed[done / 64] = filling;
            for (int w = 0; w < new_words; w++)
                to[w / 4 * to_stride].word(w % 4) = w <= int(done / 64) ? packed[w] : 0;
        };
        for (int v = 0; v < order; v++)
            pack(row(v), 1, other.members + v * other.blocks, 1);
        for (int which = 0; which < planes; which++)
            pack(plane(0, which), planes, other.plane(0, which), planes);
        return other;
    }

  private:
    Bits *plane(int i, int which) const { return reinterpret_cast<Bits *>(block + i) + which; }

    static SetTable blank(int total, int order, Bits *memory) {
        const int blocks = (total + Bits::width - 1) / Bits::width;
        Bits *const after = memory + order * blocks;
        return {blocks,
                order,
                nullptr,
                memory,
                reinterpret_cast<Block *>(after),
                after + planes * blocks};
    }

    Block describe(const State<32> &state, const Bounds &bounds, int i) const {
        Block result = {};
        for (int u = 0; u < order; u++)
            for (int v : each(below(u) & ~Set{state.edges[u]})) {
                Bits both = row(u)[i] & row(v)[i];
                if (has(state.non_edges(u, bounds), v))
                    result.parted = result.parted | both;
                if (!has(state.missing(u), v)) {
                    result.closed = result.closed | both;
                    continue;
                }
                for (Bits &digit : result.digit) {
                    digit = digit ^ both;
                    both = both & ~digit;
                }
            }
        // A set in which nothing is missing is a completion that is known already, or is padding.
        result.alive = result.digit[0] | result.digit[1] | result.more_than_3();
        return result;
    }
};

} // namespace
