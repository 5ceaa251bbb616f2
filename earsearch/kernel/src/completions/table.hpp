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
        for (Bits *bits = other.members; bits != other.plane(other.blocks, 0); bits++)
            *bits = {};
        for (int i = 0; i < blocks; i++) {
            if (!block[i].alive.any())
                continue;
            squeeze_block(i, other, int(list - other.sets));
            for (int w = 0; w < Bits::words; w++)
                for (int place : each(block[i].alive.word(w)))
                    *list++ = sets[i * Bits::width + 64 * w + place];
        }
        return other;
    }

  private:
    Bits *plane(int i, int which) const { return reinterpret_cast<Bits *>(block + i) + which; }

    // Adds the living sets of block i to `other`, which has `done` sets and zeros after them.
    void squeeze_block(int i, const SetTable &other, int done) const {
        const Squeezer squeeze(block[i].alive);
        unsigned shift[Bits::words];
        size_t low[Bits::words], high[Bits::words]; // the two words that each one's bits reach
        for (int w = 0, last = other.blocks * Bits::words - 1; w < Bits::words; w++) {
            shift[w] = unsigned(done % 64);
            low[w] = size_t(smaller(done / 64, last));
            high[w] = size_t(smaller(done / 64 + 1, last));
            done += count(block[i].alive.word(w));
        }
        const auto add = [&](const Bits &from, Bits *to) __attribute__((always_inline)) {
            const Bits fresh = squeeze(from);
            Bits::Word *const words = reinterpret_cast<Bits::Word *>(to);
#pragma GCC unroll 4
            for (int w = 0; w < Bits::words; w++) {
                words[low[w]] |= fresh.word(w) << shift[w];
                words[high[w]] |= fresh.word(w) >> 1 >> (63 - shift[w]);
            }
        };
        for (int v = 0; v < order; v++)
            add(row(v)[i], other.members + v * other.blocks);
        for (int w = 0; w < Bits::words; w++) { // a plane's blocks lie apart
            low[w] += low[w] / Bits::words * Bits::words * (planes - 1);
            high[w] += high[w] / Bits::words * Bits::words * (planes - 1);
        }
        for (int which = 0; which < planes; which++)
            add(*plane(i, which), other.plane(0, which));
    }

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
