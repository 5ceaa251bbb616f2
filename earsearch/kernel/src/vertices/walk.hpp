// The depth-first walk of the vertex tree: McKay's canonical augmentation by a vertex.
//
// A node's word is a letter for the order that it aims at, and its graph in graph6. A graph with
// very many neighbourhoods to try shares them out among further nodes, whose words add a `Choice`.
#pragma once
#include "constraints/constraints.hpp"
#include "core/logbook.hpp"
#include "vertices/deletion.hpp"
#include "vertices/orbits.hpp"
#include "vertices/outlook.hpp"
#include "vertices/witnesses.hpp"

namespace {

// Valid when zeroed, and large: its pages are touched only as deep as the walk goes.
template <int W> class VertexWalk {
  public:
    bool open(const earsearch_options &given) {
        log.options = given;
        g.prepare();
        if (!constraints.prepare(given))
            return false;
        has_conflicts = constraints.has_conflicts();
        tests_vertices = constraints.tests_vertices();
        outlook.deletes_greatest = !strcmp(given.tree, "vertices-max");
        for (int k = 0; k <= W; k++)
            outlook.most_edges[k] = constraints.most_edges(k);
        return true;
    }

    void close() { log.close(); }

    int tops(earsearch_outcome &outcome) {
        log.start(0);
        g.clear(1);
        for (int n = options().min_order; n <= options().max_order; n++) {
            outlook.aim_at(n, options());
            Set witness;
            if (outlook.most_deficit(1, 0, 0) >= outlook.lowest &&
                !constraints.obstructs(g, 0, 0, witness))
                hand_back(0, nullptr);
        }
        return log.finish(outcome);
    }

    int explore(const char *roots, uint64_t visits, earsearch_outcome &outcome) {
        log.start(visits);
        const auto read = [&](const char *word) { return read_word(word); };
        log.each_root(roots, &g, read, [&](int depth) {
            if (root_choice.degree < 0)
                return enter(depth);
            start_parent();
            enter_choice(root_choice, depth);
        });
        return log.finish(outcome);
    }

  private:
    static constexpr int letter = 62; // the word's character for the order 0

    // What is known of the parent at one order.
    struct Level {
        Limits<W> limits;
        Orbits<W> orbits;
        Fragments<W> fragments;
        bool knows_twins, knows_conflicts, knows_fragments;
        int deficit;
        Witnesses<W> witnesses;
        Candidate candidates[most_candidates + 1];
    };

    Graph<W> g;
    Logbook<W> log;
    Constraints<W> constraints;
    Outlook<W> outlook;
    Neighbourhoods<W> neighbourhoods;
    Deletion<W> deletion;
    Labeller<W> labeller;
    Level levels[W];
    Choice root_choice;
    bool has_conflicts, tests_vertices;

    const earsearch_options &options() const { return log.options; }
    Level &here() { return levels[g.order]; }
    int to_come() const { return outlook.order - g.order; }

    const char *read_word(const char *text) {
        const int order = *text - letter;
        if (order < options().min_order || order > options().max_order)
            return nullptr;
        outlook.aim_at(order, options());
        if (outlook.lowest >= order)
            return nullptr;
        text = read_graph6(text + 1, order, g);
        root_choice.degree = -1;
        if (!text || *text != ',')
            return text;
        uint64_t numbers[3] = {};
        for (uint64_t &number : numbers) {
            if (*text != ',')
                return nullptr;
            for (text++; *text >= '0' && *text <= '9'; text++)
                number = 10 * number + uint64_t(*text - '0');
        }
        root_choice = {int(numbers[0] % 64), numbers[1], numbers[2]};
        const bool fits =
            !((numbers[1] | numbers[2]) & ~g.vertices()) && !(numbers[1] & numbers[2]);
        const int wanted = root_choice.wanted();
        return fits && to_come() && wanted > 0 && wanted < count(numbers[2]) ? text : nullptr;
    }

    __attribute__((noinline)) void hand_back(int depth, const Choice *choice) {
        const char order = char(letter + outlook.order);
        log.unfinished.append(&order, 1);
        write_graph6(g, log.unfinished, choice ? ',' : ' ');
        int extreme = 0, squares = 0, share = 0;
        for (int v = 0; v < g.order; v++)
            squares += g.degree[v] * g.degree[v];
        while (outlook.deletes_greatest ? g.at_least[extreme + 1]
                                        : g.at_least[extreme + 1] == g.vertices())
            extreme++;
        if (choice) {
            log.unfinished.append_number(uint64_t(choice->degree), ',');
            log.unfinished.append_number(choice->chosen, ',');
            log.unfinished.append_number(choice->pool, ' ');
            share = 64 * choice->wanted() + count(choice->pool);
        }
        const int spread = (squares - 4 * g.size * g.size / g.order) / g.order;
        log.hand_back(depth, {64 * (outlook.order - 1) + g.order - 1, g.size, share, extreme,
                              smaller(spread, 99)});
    }

    void enter(int depth) {
        if (!log.may_visit(depth))
            return hand_back(depth, nullptr);
        if (log.asks_family() && is_pruned_by_family())
            return;
        if (!to_come()) {
            if (!log.family_accepts(g))
                return;
            log.count(g.order, g.size);
            if (options().keep_graphs)
                write_graph6(g, log.graphs, '\n');
        } else if (!is_dead_end()) {
            start_parent();
            add_a_vertex(depth);
        }
    }

    // `prune` was promised 2-connected graphs only.
    bool is_pruned_by_family() {
        return log.family_prunes_induced(g) ||
               (options().prune && (!to_come() || is_connected<W>(g, 2)) && log.family_prunes(g));
    }

    bool is_dead_end() const {
        if (outlook.lacks_room(g))
            return true;
        // Each vertex to come raises the connectivity by at most 1.
        if (outlook.connectivity > 2 && outlook.connectivity > to_come())
            return !is_connected<W>(g, outlook.connectivity - to_come());
        // Leaves join no components.
        return outlook.adds_only_leaves(g) &&
               (!outlook.leaves_suffice(g) || (outlook.connectivity && !is_connected<W>(g, 1)));
    }

    void start_parent() {
        Level &level = here();
        level.knows_twins = level.knows_conflicts = level.knows_fragments = false;
        if (tests_vertices)
            level.witnesses.clear();
        level.limits.needy = g.vertices() & ~g.at_least[smaller(outlook.lowest, W)];
        level.deficit = Outlook<W>::deficit(g, smaller(outlook.lowest, W));
    }

    void learn_limits(bool needs_twins) {
        Level &level = here();
        if (has_conflicts && !level.knows_conflicts) {
            memset(level.limits.conflicts, 0, sizeof level.limits.conflicts);
            constraints.add_conflicts(g, level.limits.conflicts);
            level.knows_conflicts = true;
        }
        if (needs_twins && !level.knows_twins) {
            level.orbits.find_twins(g, level.limits.twins);
            level.knows_twins = true;
        }
    }

    // How many needy vertices a new vertex of degree s must take, so that the deficit is
    // affordable.
    int needy_wanted(int s) {
        const int affordable = outlook.most_deficit(g.order + 1, s, g.size + s);
        return affordable < 0 ? s + 1 : here().deficit + larger(outlook.lowest - s, 0) - affordable;
    }

    void add_a_vertex(int depth) {
        const Set all = g.vertices();
        // A vertex that the later ones cannot lift far enough needs this one.
        const int floor = outlook.lowest - to_come() + 1;
        if (floor > 1 && g.at_least[floor - 1] != all)
            return;
        const Set urgent = floor > 0 ? all & ~g.at_least[floor] : 0;
        for (int s = larger(floor, 0); s <= smaller(g.order, outlook.highest); s++) {
            Set forced = urgent, excluded = g.at_least[outlook.highest];
            if (outlook.deletes_greatest) {
                if (g.at_least[s + 1])
                    continue;
                excluded |= g.at_least[s];
            } else {
                if (s > 1 && g.at_least[s - 1] != all)
                    break;
                forced |= all & ~g.at_least[s];
            }
            Choice choice = {s, forced, all & ~forced & ~excluded};
            if ((forced & excluded) || choice.wanted() < 0 ||
                choice.wanted() > count(choice.pool) ||
                needy_wanted(s) > smaller(s, count(here().limits.needy & ~excluded)))
                continue;
            if (!has_conflicts || avoids_conflicts(choice))
                try_choice(choice, true, depth - 1);
        }
    }

    bool avoids_conflicts(Choice &choice) {
        learn_limits(false);
        Set conflicting = 0;
        for (int w : each(choice.chosen))
            conflicting |= here().limits.conflicts[w] & ~only(w);
        choice.pool &= ~conflicting;
        return !(choice.chosen & conflicting);
    }

    // `is_whole` says that the choice has all the neighbourhoods of its size.
    void try_choice(Choice choice, bool is_whole, int depth) {
        const int wanted = choice.wanted(), offered = count(choice.pool);
        if (wanted > offered)
            return;
        // Where a constraint can rule out a part of a choice, smaller parts pay.
        if (has_more_ways(offered, wanted, tests_vertices ? 64 : most_candidates))
            return enter_choice(choice, depth);
        if (wanted == offered && !has_conflicts)
            choice = {choice.degree, choice.chosen | choice.pool, 0};
        learn_limits(choice.wanted() || !is_whole);
        Candidate *const begin = here().candidates;
        Candidate *end =
            neighbourhoods.list(g, here().limits, choice, needy_wanted(choice.degree), begin);
        if (begin != end)
            end = sift(begin, end, is_whole);
        if (begin != end)
            enter_children(begin, end, depth);
    }

    // A node that only decides whether one more vertex is a neighbour.
    void enter_choice(Choice choice, int depth) {
        if (!log.may_visit(depth))
            return hand_back(depth, &choice);
        const Limits<W> &limits = here().limits;
        const int needy_at_most = count(choice.chosen & limits.needy) +
                                  smaller(choice.wanted(), count(choice.pool & limits.needy));
        if (needy_at_most < needy_wanted(choice.degree) || (tests_vertices && is_hopeless(choice)))
            return;
        learn_limits(true);
        const int w = least(choice.pool);
        const Set compatible = choice.pool & ~only(w) & ~limits.conflicts[w];
        try_choice({choice.degree, choice.chosen | only(w), compatible}, false, depth - 1);
        try_choice({choice.degree, choice.chosen, choice.pool & ~limits.twins[w]}, false,
                   depth - 1);
    }

    // The new vertex and the decided ones are an induced subgraph of each child. The answer must
    // not depend on what is cached, and the witness of a subgraph does not hold all of its
    // vertices.
    bool is_hopeless(const Choice &choice) {
        const Set decided = g.vertices() & ~choice.pool;
        Set witness;
        return constraints.tests_edges() ? constraints.obstructs(g, decided, choice.chosen, witness)
                                         : is_obstructed(decided, choice.chosen);
    }

    template <class Keeps> static Candidate *filter(Candidate *begin, Candidate *end, Keeps keeps) {
        Candidate *kept = begin;
        for (const Candidate *next = begin; next != end; next++) {
            const Candidate candidate = *next;
            *kept = candidate;
            kept += keeps(candidate);
        }
        return kept;
    }

    // Each test treats a whole orbit alike, so their order is only a matter of speed.
    Candidate *sift(Candidate *begin, Candidate *end, bool is_whole) {
        const bool is_last = to_come() == 1, are_few = end - begin <= 2;
        if (is_last && !are_few)
            end = keep_connected(begin, end);
        if (tests_vertices)
            end = filter(begin, end, [&](const Candidate &c) {
                return !is_obstructed(g.vertices(), c.neighbours);
            });
        end = here().orbits.thin(g, here().limits.twins, begin, end, is_whole, labeller);
        end = filter(begin, end, [&](const Candidate &c) { return !c.rivals || wins_tie(c); });
        if (is_last && are_few && begin != end)
            end = keep_connected(begin, end);
        if (is_last && (outlook.connectivity > 2 || options().minimal))
            end = filter(begin, end,
                         [&](const Candidate &c) { return passes_last_tests(c.neighbours); });
        return end;
    }

    Candidate *keep_connected(Candidate *begin, Candidate *end) {
        Level &level = here();
        if (!outlook.connectivity)
            return end;
        if (!level.knows_fragments)
            level.fragments.find(g, smaller(outlook.connectivity, 2));
        level.knows_fragments = true;
        for (int i = 0; i < level.fragments.total; i++) {
            const Set fragment = level.fragments.sets[i];
            end = filter(begin, end,
                         [&](const Candidate &c) { return bool(c.neighbours & fragment); });
        }
        return end;
    }

    // On the new vertex and the vertices `within`.
    bool is_obstructed(Set within, Set neighbours) {
        if (here().witnesses.rule_out(within, neighbours))
            return true;
        Set witness;
        if (!constraints.obstructs(g, within, neighbours, witness))
            return false;
        here().witnesses.add(witness, neighbours);
        return true;
    }

    __attribute__((noinline)) bool wins_tie(const Candidate &candidate) {
        const Set twins = twins_of_new(g, candidate.neighbours, candidate.rivals);
        return twins == candidate.rivals || g.with_vertex(candidate.neighbours, [&] {
            return deletion.accepts(g, candidate.rivals, twins);
        });
    }

    bool passes_last_tests(Set neighbours) {
        return g.with_vertex(neighbours, [&] {
            return is_connected<W>(g, outlook.connectivity) &&
                   (!options().minimal || is_minimal(g));
        });
    }

    void enter_children(Candidate *begin, Candidate *end, int depth) {
        if (to_come() == 1 && log.may_visit(depth, uint64_t(end - begin)))
            return count_leaves(begin, log.asks_family() ? ask_family(begin, end) : end);
        for (const Candidate *child = begin; child != end; child++)
            g.with_vertex(child->neighbours, [&] {
                enter(depth);
                return true;
            });
    }

    // A family reads only the rows, so the rest of the graph is left as it is.
    Candidate *ask_family(Candidate *begin, Candidate *end) {
        const int fresh = g.order, degree = count(begin->neighbours);
        const auto join_to = [&](Set neighbours) {
            for (int w : each(g.neighbours[fresh] ^ neighbours))
                g.neighbours[w] ^= only(fresh);
            g.neighbours[fresh] = neighbours;
        };
        g.order++;
        g.size += degree;
        end = filter(begin, end, [&](const Candidate &leaf) {
            join_to(leaf.neighbours);
            return !log.has_failed() && !is_pruned_by_family() && log.family_accepts(g);
        });
        join_to(0);
        g.size -= degree;
        g.order--;
        return end;
    }

    // Each has been generated and accepted. It is only not entered.
    void count_leaves(const Candidate *begin, const Candidate *end) {
        if (begin == end)
            return;
        const int fresh = g.order;
        log.count(fresh + 1, g.size + count(begin->neighbours), uint64_t(end - begin));
        if (!options().keep_graphs)
            return;
        Graph6 code;
        g.resize(fresh + 1);
        code.encode(g);
        g.resize(fresh);
        Set written = 0;
        for (const Candidate *child = begin; child != end; child++) {
            for (int w : each(written ^ child->neighbours))
                code.change(w, fresh, has(written, w) ? -1 : +1);
            written = child->neighbours;
            code.write_line(log.graphs);
        }
    }
};

} // namespace
