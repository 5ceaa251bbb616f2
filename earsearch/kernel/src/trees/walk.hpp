// The depth-first walk over trees, each as the sequence of its vertices' levels below its centre.
// docs/proofs/tree-of-trees.md has the proof.
//
// A node's word is a letter each for the order, the diameter and the levels after the first path.
#pragma once
#include "core/constraints.hpp"
#include "core/logbook.hpp"

namespace {

// Valid when zeroed. With an odd diameter the root is the middle of an edge, and no vertex.
class TreeWalk {
  public:
    bool open(const Options &given) {
        if (!log.open(given) || !constraints.prepare(given, log))
            return false;
        is_plain = !log.asks_family() && !log.questions && !constraints.tests_vertices();
        return true;
    }

    void close() {
        log.close();
        constraints.close();
    }

    int tops(earsearch_outcome &outcome) {
        log.start(0);
        for (int n = options().min_order; n <= options().max_order; n++)
            for (int length = 0; length < n; length++)
                if (start_top(n, length))
                    hand_back(0);
        return log.finish(outcome);
    }

    int explore(const char *roots, uint64_t visits, earsearch_outcome &outcome) {
        log.start(visits);
        const auto read = [&](const char *word) { return read_word(word); };
        log.each_root(roots, &g, read, [&](int depth) { enter(root, depth); });
        return log.finish(outcome);
    }

  private:
    static constexpr int letter = 62;

    struct State {
        int period; // the last vertices repeat those so many places before, or 0
        int second; // where the root's second branch starts, or 0
        Set open;   // the levels at which the next vertex would have a parent with room for it
    };

    Logbook<64> log;
    Constraints constraints;
    earsearch_graph g;
    State root;
    int aim, diameter, height, top_order, root_order;
    bool is_plain;
    uint8_t level[64], room[64];
    uint8_t last_at[65]; // for each level, its latest vertex

    const Options &options() const { return log.options; }

    // A top is a path from the centre to the greatest level.
    bool start_top(int n, int length) {
        const Options &o = options();
        if (n > o.max_order || length < smaller(n - 1, 2) || length >= n || !log.covers(n, n - 1) ||
            o.min_degree > (n > 1) || o.max_degree < smaller(length, 2) || o.connectivity > 1)
            return false;
        aim = n;
        diameter = length;
        height = (length + 1) / 2;
        const int is_odd = length % 2;
        g = {1, 0, {}};
        level[0] = uint8_t(is_odd);
        last_at[0] = last_at[1] = 0;
        room[0] = uint8_t(o.max_degree - is_odd);
        root = {0, 0, only(1) | Set{room[0] > 0} << (1 + is_odd)};
        for (int next = 1 + is_odd; next <= height; next++)
            root = add_vertex(root, next);
        top_order = g.order;
        return true;
    }

    const char *read_word(const char *text) {
        if (text[0] < letter || text[1] < letter || !start_top(text[0] - letter, text[1] - letter))
            return nullptr;
        for (text += 2; *text >= letter && *text < letter + 64; text++) {
            if (g.order == aim || !has(choices(root), *text - letter))
                return nullptr;
            root = add_vertex(root, *text - letter);
        }
        root_order = g.order;
        return text;
    }

    __attribute__((noinline)) void hand_back(int depth) {
        char word[68] = {char(letter + aim), char(letter + diameter)}, *end = word + 2;
        int branches = 0;
        for (int v = top_order; v < g.order; v++) {
            *end++ = char(letter + level[v]);
            branches += level[v] == 1;
        }
        *end++ = ' ';
        log.unfinished.append(word, size_t(end - word));
        log.hand_back(depth, {aim, diameter, g.order, smaller(branches, 1), level[g.order - 1]});
    }

    // The levels that the next vertex can have. The second branch must reach the greatest one too.
    __attribute__((always_inline)) Set choices(const State &state) const {
        const int k = g.order, deeper = level[k - 1] + 1;
        const int most = state.period ? level[k - state.period] : height;
        const Set levels = state.open & below(most + 1);
        if (!state.second)
            return aim - k == height ? levels & only(1) : levels;
        return k < state.second + height ? levels & only(deeper) : levels;
    }

    __attribute__((always_inline)) State add_vertex(State state, int at) {
        const int v = g.order++, parent = last_at[at - 1];
        if (!state.period || at != level[v - state.period])
            state.period = at <= level[v - 1] ? v - last_at[at] : 0;
        const bool is_second = at == 1 && (v > 1 || diameter % 2);
        // The other end of the central edge has had its room kept, and is the root's last child.
        const bool ends_edge = at == 1 && diameter % 2;
        state.second = is_second && !state.second ? v : state.second;
        level[v] = uint8_t(at);
        last_at[at] = uint8_t(v);
        room[v] = uint8_t(options().max_degree - 1);
        room[parent]--;
        state.open = (state.open & below(at)) | Set{room[parent] && !ends_edge} << at |
                     Set{room[v] > 0} << (at + 1);
        g.neighbours[v] = only(parent);
        g.neighbours[parent] |= only(v);
        g.size++;
        return state;
    }

    void enter(State state, int depth) {
        if (!log.may_visit(depth))
            return hand_back(depth);
        if (!is_plain && is_pruned())
            return;
        if (g.order == aim)
            return log.offer(g);
        const Set levels = choices(state);
        if (g.order + 1 == aim && is_plain && !options().keep_graphs &&
            log.may_count(depth - 1, uint64_t(count(levels))))
            return log.count(aim, aim - 1, uint64_t(count(levels)));
        for (int at : each(levels)) {
            const int v = g.order, parent = last_at[at - 1];
            const uint8_t before = last_at[at];
            enter(add_vertex(state, at), depth - 1);
            last_at[at] = before;
            room[parent]++;
            g.neighbours[parent] ^= only(v);
            g.order--;
            g.size--;
        }
    }

    // Each node is an induced subgraph of all that grow from it.
    __attribute__((noinline)) bool is_pruned() {
        const int v = g.order - 1;
        Set witness;
        if (g.order == root_order ? !constraints.admit(g)
                                  : constraints.obstructs(g, below(v), g.neighbours[v], witness))
            return true;
        return g.order < aim && (log.family_prunes_induced(g) || log.family_prunes(g) ||
                                 !log.may_grow(g, EARSEARCH_BY_VERTICES, aim - g.order));
    }
};

} // namespace
