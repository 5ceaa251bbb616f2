// Stage two: each node has two children, 0 and 1.
//
// With a focus, a vertex is in its completion (0) or is not (1). Without one, an open pair is a
// non-edge (0) or an edge (1).
#pragma once
#include <cstdlib>

#include "completions/branching.hpp"
#include "completions/clique_rules.hpp"
#include "completions/copies.hpp"
#include "completions/table_rules.hpp"

namespace {

// Valid when zeroed. It holds the states on the way down from a leaf of stage one.
template <int W, int Digits> class StageTwo {
  public:
    // No focus begins below this level. Each step then decides a pair, which bounds the depth.
    static constexpr int last_focus_level = 400;
    static constexpr int most_levels = last_focus_level + W + W * (W - 1) / 2;

    struct Level {
        State<W> state;
        Focus focus;
        int member; // what it branches on if it has a focus,
        Pair pair;  // and if it has none
        bool took_second;
    };
    Level levels[most_levels + 1];
    bool out_of_memory;

    void close() { free(memory); }

    // Takes the leaf of stage one. Returns false if it has no solution.
    bool begin(const State<W> &state, const Bounds &given, bool allows_table = true) {
        bounds = given;
        levels[0].state = state;
        levels[0].focus = {};
        has_table = false;
        if constexpr (W == 32)
            if (allows_table && build_table())
                return first.start();
        return true;
    }

    // Calls `use` with rules for level 0, which it may change. It can be called again and again.
    template <class Use> auto with_rules(Use use) {
        if constexpr (W == 32)
            if (has_table)
                return use(first.fork());
        return use(CliqueRules<W>{&levels[0].state, &bounds});
    }

    // Returns false at a solution.
    template <class Rules> bool choose(const Rules &rules, int level, const Taste &taste) {
        Level &here = levels[level];
        // The root's rank comes first, and so before any focus.
        const Set others = bounds.ranks_roots ? here.state.non_edges(0, bounds) : 0;
        for (int u : each(others))
            if (const Set open = here.state.open[u] & others) {
                here.pair = Pair(u, least(open));
                return true;
            }
        if constexpr (Rules::can_focus) {
            if (!has(here.state.owing[here.focus.u], here.focus.v))
                here.focus = level <= last_focus_level ? choose_focus(rules, taste) : Focus{};
            if (here.focus.is_set()) {
                here.member = choose_member(rules, here.focus, taste.member);
                return true;
            }
        }
        return choose_pair(here.state, bounds, taste.pair, here.pair);
    }

    // Turns the rules of a level into those of a child. Returns false if that has no solution.
    //
    // If a solution agrees with the first child after a swap of twins, a copy of it is below the
    // first child. So the second child denies the first at every image under such swaps.
    template <class Rules> bool step(Rules &rules, int level, bool takes_second) {
        Level &parent = levels[level], &child = levels[level + 1];
        const auto twins = [&](int v) { return parent.state.twins_of(v, bounds.order); };
        parent.took_second = takes_second;
        child.state = parent.state;
        child.focus = parent.focus;
        rules.state = &child.state;
        if constexpr (Rules::can_focus)
            if (Focus &focus = child.focus; focus.is_set()) {
                const int w = parent.member;
                const Set vertices = takes_second ? twins(w) & ~focus.decided() : only(w);
                (takes_second ? focus.outside : focus.inside) |= vertices;
                rules.rule_out(focus, vertices, takes_second);
                return rules.settle(focus);
            }
        if (!takes_second) {
            rules.part(parent.pair.u, parent.pair.v);
            return rules.settle();
        }
        const Set others = twins(parent.pair.v);
        for (int u : each(twins(parent.pair.u)))
            for (int v : each(others & ~only(u)))
                if (!rules.join(u, v))
                    return false;
        return rules.settle();
    }

    // Of the leaves that are copies of one solution, exactly one took the second child only where
    // the first holds no copy.
    bool is_first_copy(int leaf) const {
        for (int level = 0; level < leaf; level++) {
            Level other = levels[level];
            if (!other.took_second)
                continue;
            if (other.focus.is_set())
                other.focus.inside |= only(other.member);
            else
                other.state.make_non_edge(other.pair.u, other.pair.v);
            if (CopyFinder<W>{levels[leaf].state, other.state, other.focus, bounds}.finds_one())
                return false;
        }
        return true;
    }

  private:
    static constexpr int most_sets = W == 32 ? most_blocks * Bits::width : 1;

    Bounds bounds;
    bool has_table;
    TableRules<Digits> first;
    Agenda agenda;
    uint32_t sets[most_sets];
    void *memory;
    size_t room;

    bool build_table() {
        State<32> &state = levels[0].state;
        if (bounds.r * (bounds.r - 1) / 2 >= 1 << Digits)
            return false;
        const uint32_t *const end =
            list_sets(state, 0, bounds.r, bounds.vertices(), 0, false, sets, sets + most_sets);
        if (!end)
            return false;
        const int total = int(end - sets);
        const size_t needed =
            SetTable<Digits>::room_for(total / Bits::width + 1, bounds.order, most_levels);
        if (needed > room) {
            free(memory);
            memory = aligned_alloc(sizeof(Bits), needed * sizeof(Bits));
            room = memory ? needed : 0;
            out_of_memory |= !memory;
        }
        if (!memory)
            return false;
        Bits *const bits = static_cast<Bits *>(memory);
        first = {&state, &bounds, SetTable<Digits>::build(state, bounds, sets, total, bits),
                 &agenda};
        has_table = true;
        return true;
    }
};

} // namespace
