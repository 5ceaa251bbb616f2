// Propagation on a table of the sets of r vertices. docs/proofs/completion-tree.md proves it.
//
// A closed set must gain a second non-edge, or it would be a second completion. A set that is
// parted but not closed is a possible completion of its non-edge.
#pragma once
#include "completions/table.hpp"

namespace {

// What one call of `settle` works with.
struct Agenda {
    Bits nearly_full[most_blocks]; // the sets that have come to miss at most two pairs
    Bits candidates[most_blocks];
    Pair parted[32 * 31 / 2]; // the non-edges that the table has not seen yet
    int parted_count;
    Set touched; // the vertices whose degrees have changed

    void clear(int blocks) {
        for (int i = 0; i < blocks; i++)
            nearly_full[i] = {};
        parted_count = 0;
        touched = 0;
    }
};

template <int Digits> struct TableRules {
    using Block = typename SetTable<Digits>::Block;

    static constexpr bool can_focus = true;

    State<32> *state;
    const Bounds *bounds;
    SetTable<Digits> table;
    Agenda *agenda;

    // For a table that has just been built.
    bool start() {
        agenda->clear(table.blocks);
        for (int i = 0; i < table.blocks; i++)
            agenda->nearly_full[i] = nearly_full(table.block[i]);
        return settle();
    }

    TableRules fork() const { return {state, bounds, table.copy(), agenda}; }

    // Shrinking costs as much as some tens of steps, so it waits until it halves the table.
    void tidy() {
        if (table.blocks <= 6)
            return;
        const int alive = table.count_alive();
        if (2 * ((alive + Bits::width - 1) / Bits::width) <= table.blocks)
            table = table.shrunk(alive);
    }

    bool join(int u, int v) {
        if (!has(state->open[u], v))
            return has(state->edges[u], v);
        state->make_edge(u, v);
        agenda->touched |= only(u) | only(v);
        const Bits *const first = table.row(u), *const second = table.row(v);
        for (int i = 0, blocks = table.blocks; i < blocks; i++)
            count_down(i, first[i] & second[i]);
        return true;
    }

    // For an open pair.
    bool part(int u, int v) {
        state->make_non_edge(u, v);
        agenda->touched |= only(u) | only(v);
        agenda->parted[agenda->parted_count++] = Pair(u, v);
        return smaller(count(state->possible(u)), count(state->possible(v))) >= bounds->lowest;
    }

    // Closes the possible completions of the focus that hold one of `vertices`, or else hold none.
    void rule_out(const Focus &focus, Set vertices, bool those_that_hold) {
        for (int i = 0; i < table.blocks; i++) {
            Bits holding = {};
            for (int w : each(vertices))
                holding = holding | table.row(w)[i];
            close(i, completions(focus.u, focus.v, i) & (those_that_hold ? holding : ~holding));
        }
    }

    Bits completions(int u, int v, int i) const {
        return table.block[i].alive & ~table.block[i].closed & table.row(u)[i] & table.row(v)[i];
    }

    // While `focus` is owing, the other non-edges are not examined. Leaves the agenda empty.
    bool settle(const Focus &focus = {}) {
        const bool alive = propagate(focus) && state->size_can_fit(*bounds);
        if (!alive)
            agenda->clear(table.blocks);
        return alive;
    }

  private:
    // The cheap rules come first, since half of all states die of them.
    bool propagate(const Focus &focus) {
        for (bool changed = true; changed;) {
            changed = false;
            if (!fill_last_pairs(changed))
                return false;
            for (int v : each(agenda->touched)) {
                agenda->touched &= ~only(v);
                if (!apply_degrees(*this, v, changed))
                    return false;
            }
            if (!changed && bounds->ranks_roots && !rank_roots(changed))
                return false;
            if (changed)
                continue;
            strike_twice_parted();
            strike_by_conflicts();
            const bool consistent = has(state->owing[focus.u], focus.v)
                                        ? join_shared(focus.u, focus.v, changed)
                                        : spend_spare_neighbours(changed) &&
                                              (changed || join_what_completions_share(changed));
            if (!consistent)
                return false;
        }
        return true;
    }

    // A vertex that has all the non-edges it may have is of least degree. Its non-neighbours must
    // be able to have as many non-edges as the root's have.
    bool rank_roots(bool &changed) {
        const auto possible = [&](int v) { return state->possible(v); };
        const auto edges = [&](int v) { return state->edges[v]; };
        const int needed = count_strangers(state->non_edges(0, *bounds), possible);
        for (int v = 1; needed && v < bounds->order; v++) {
            if (count(possible(v)) != bounds->lowest)
                continue;
            const Set others = state->non_edges(v, *bounds);
            const int spare = count_strangers(others, edges) - needed;
            if (spare < 0)
                return false;
            for (int u : each(spare ? 0 : others))
                for (int w : each(others & state->open[u])) {
                    changed = true;
                    if (!part(u, w))
                        return false;
                }
        }
        return true;
    }

    static Bits nearly_full(const Block &block) {
        return block.alive & ~(block.more_than_3() | (block.digit[0] & block.digit[1]));
    }

    __attribute__((always_inline)) void count_down(int i, const Bits &sets) {
        Block &block = table.block[i];
        Bits borrow = sets;
#pragma GCC unroll 8
        for (Bits &digit : block.digit) {
            digit = digit ^ borrow;
            borrow = borrow & digit;
        }
        agenda->nearly_full[i] = agenda->nearly_full[i] | (sets & nearly_full(block));
    }

    __attribute__((always_inline)) void close(int i, const Bits &sets) {
        table.block[i].closed = table.block[i].closed | sets;
        count_down(i, sets);
    }

    // The ends of the pairs that a set misses.
    Set loose_ends(int i, int place, bool is_closed) const {
        const Set set = table.sets[i * Bits::width + place];
        Set open = 0, owing = 0;
        for (int v : each(set)) {
            open |= state->open[v];
            owing |= state->owing[v];
        }
        return (is_closed ? open : open | owing) & set;
    }

    // A set that misses one pair makes it a non-edge, and completes it unless the set is closed.
    // A set that misses none is a K_r or a second completion.
    bool fill_last_pairs(bool &changed) {
        for (int i = 0; i < table.blocks; i++) {
            Block &block = table.block[i];
            for (;;) {
                const Bits found = agenda->nearly_full[i] & block.alive & ~block.digit[1];
                if (!found.any())
                    break;
                if ((found & ~block.digit[0]).any())
                    return false;
                const int place = found.first();
                const bool is_closed = block.closed.has(place);
                const Set ends = loose_ends(i, place, is_closed);
                block.alive = block.alive & ~Bits::single(place);
                if (!ends) // it has a second non-edge, which the table has yet to see
                    continue;
                const int u = least(ends), v = greatest(ends);
                if (has(state->open[u], v) && !part(u, v))
                    return false;
                if (!is_closed) {
                    state->make_completed(u, v);
                    for (int j = 0; j < table.blocks; j++)
                        close(j, completions(u, v, j));
                    changed = true;
                }
            }
        }
        return true;
    }

    void strike_twice_parted() {
        for (int p = 0; p < agenda->parted_count; p++) {
            const Bits *const first = table.row(agenda->parted[p].u);
            const Bits *const second = table.row(agenda->parted[p].v);
            for (int i = 0, blocks = table.blocks; i < blocks; i++) {
                Block &block = table.block[i];
                const Bits both = first[i] & second[i];
                block.alive = block.alive & ~(both & block.parted);
                block.parted = block.parted | both;
            }
        }
        agenda->parted_count = 0;
    }

    // One of the two open pairs of a closed set is a non-edge. So any other set that holds both,
    // and has a non-edge already, will have two.
    void strike_by_conflicts() {
        for (int i = 0; i < table.blocks; i++) {
            Block &block = table.block[i];
            Bits found = agenda->nearly_full[i] & block.closed;
            agenda->nearly_full[i] = {};
            while ((found = found & block.alive).any()) {
                const int place = found.first();
                strike_parted_around(loose_ends(i, place, true));
                found = found & block.alive;
                block.alive = block.alive | Bits::single(place);
            }
        }
    }

    // For three or four vertices.
    void strike_parted_around(Set ends) {
        const Set inner = ends & (ends - 1) & ~only(greatest(ends));
        const Bits *const a = table.row(least(ends)), *const b = table.row(greatest(ends));
        const Bits *const c = table.row(least(inner)), *const d = table.row(greatest(inner));
        for (int i = 0, blocks = table.blocks; i < blocks; i++) {
            Block &block = table.block[i];
            block.alive = block.alive & ~(a[i] & b[i] & c[i] & d[i] & block.parted);
        }
    }

    // A star at v is a closed set whose open pairs all end at v, so one of them is a non-edge.
    // Stars with no pair in common each cost v another of its possible neighbours.
    bool spend_spare_neighbours(bool &changed) {
        for (int v = 0; v < bounds->order && !changed; v++) {
            int spare = count(state->possible(v)) - bounds->lowest;
            const Set open = state->open[v];
            if (spare > 3 || count(open) <= 2 * spare) // it is unlikely to run out
                continue;
            Set in_stars = 0;
            for (int i = 0; i < table.blocks; i++)
                for (Bits stars = small_stars(v, i); stars.any();) {
                    const int place = stars.first();
                    stars = stars & ~Bits::single(place);
                    const Set ends = table.sets[i * Bits::width + place] & open;
                    if (!(ends & in_stars)) {
                        in_stars |= ends;
                        spare--;
                    }
                }
            if (spare < 0)
                return false;
            for (int w : each(spare ? 0 : open & ~in_stars)) {
                join(v, w);
                changed = true;
            }
        }
        return true;
    }

    // Those with two or three open pairs.
    Bits small_stars(int v, int i) const {
        const Block &block = table.block[i];
        const Bits small = block.alive & block.closed & table.row(v)[i] & ~block.more_than_3();
        if (!small.any())
            return small;
        Bits one = {}, two = {}, three = {};
        for (int w : each(state->open[v])) {
            three = three | (two & table.row(w)[i]);
            two = two | (one & table.row(w)[i]);
            one = one | table.row(w)[i];
        }
        return small & ((two & ~block.digit[0]) | three);
    }

    // Stops at the first non-edge that forces anything, so that the cheap rules see it.
    bool join_what_completions_share(bool &changed) {
        for (int u = bounds->order - 1; u > 0; u--)
            for (int v : each(state->owing[u] & below(u))) {
                if (!join_shared(u, v, changed))
                    return false;
                if (changed)
                    return true;
            }
        return true;
    }

    bool join_shared(int u, int v, bool &changed) {
        const Set shared = shared_by_completions(u, v);
        return shared && join_open_pairs(*this, shared, changed);
    }

    // The vertices that are in every possible completion of uv, or 0 if there is none.
    Set shared_by_completions(int u, int v) {
        const Bits *const first = table.row(u), *const second = table.row(v);
        Bits *const candidates = agenda->candidates;
        const int blocks = table.blocks;
        int low = blocks, high = -1;
        for (int i = 0; i < blocks; i++) {
            candidates[i] = table.block[i].alive & ~table.block[i].closed & first[i] & second[i];
            const bool any = candidates[i].any();
            high = any ? i : high;
            low = smaller(low, any ? i : blocks);
        }
        if (high < 0)
            return 0;
        Set shared = table.sets[low * Bits::width + candidates[low].first()] &
                     table.sets[high * Bits::width + candidates[high].last()];
        for (int w : each(shared & ~(only(u) | only(v)))) {
            const Bits *const third = table.row(w);
            Bits without = {};
            for (int i = 0; i < blocks; i++)
                without = without | (candidates[i] & ~third[i]);
            shared &= ~(Set{without.any()} << w);
        }
        return shared;
    }
};

} // namespace
