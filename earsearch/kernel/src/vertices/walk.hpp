// The depth-first walk of the vertex tree: McKay's canonical augmentation by a vertex.
//
// A node's word is a letter for the order that it aims at, and its graph in graph6. A graph with
// very many neighbourhoods to try shares them out among further nodes, whose words add a `Choice`.
#pragma once
#include "core/logbook.hpp"
#include "vertices/extensions.hpp"

namespace {

// Valid when zeroed, and large: its pages are touched only as deep as the walk goes.
template <int W> class VertexWalk : Extensions<W> {
    using Extensions<W>::g, Extensions<W>::constraints, Extensions<W>::degree_bounds;
    using Extensions<W>::to_come;

  public:
    bool open(const Options &given) {
        const bool is_first_rule = given.rule == 1;
        // Looking ahead to the largest order gains little in these searches.
        degree_bounds.serves_all_orders =
            !is_first_rule && given.min_order < given.max_order && !given.sizes &&
            larger(given.min_degree, given.connectivity) < 2 && given.min_size < given.min_order &&
            2 * given.max_size >= given.max_order * (given.max_order - 1);
        return log.open(given) && this->prepare(given, is_first_rule, log);
    }

    // The second rule is named only where it makes a difference.
    int rule() const {
        return 1 + (degree_bounds.serves_all_orders || this->backtracks || this->has_blacklist);
    }

    void close() {
        log.close();
        constraints.close();
    }

    int tops(earsearch_outcome &outcome) {
        log.start(0);
        g.clear(1);
        for (int n = least_aim(); n <= options().max_order; n++) {
            degree_bounds.aim_at(n, options());
            Set witness;
            if (degree_bounds.most_deficit(1, 0, 0) >= degree_bounds.lowest &&
                !constraints.obstructs(g, 0, 0, witness))
                hand_back(0, nullptr);
        }
        return log.finish(outcome);
    }

    int explore(const char *roots, uint64_t visits, earsearch_outcome &outcome) {
        log.start(visits);
        const auto read = [&](const char *word) { return read_word(word); };
        log.each_root(roots, &g, read, [&](int depth) {
            this->forget_from(0);
            if (root_choice.degree < 0)
                return enter(depth);
            start_parent();
            enter_choice(root_choice, depth);
        });
        return log.finish(outcome);
    }

  private:
    static constexpr int letter = 62; // the word's character for the order 0

    Logbook<W> log;
    Choice root_choice;

    const Options &options() const { return log.options; }
    int least_aim() const {
        return degree_bounds.serves_all_orders ? options().max_order : options().min_order;
    }

    const char *read_word(const char *text) {
        const int order = *text - letter;
        if (order < least_aim() || order > options().max_order)
            return nullptr;
        degree_bounds.aim_at(order, options());
        if (degree_bounds.lowest >= order)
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
        const char order = char(letter + degree_bounds.order);
        log.unfinished.append(&order, 1);
        write_graph6(g, log.unfinished, choice ? ',' : ' ');
        int extreme = 0, squares = 0, share = 0;
        for (int v = 0; v < g.order; v++)
            squares += g.degree[v] * g.degree[v];
        while (degree_bounds.deletes_greatest ? g.at_least[extreme + 1]
                                              : g.at_least[extreme + 1] == g.vertices())
            extreme++;
        if (choice) {
            log.unfinished.append_number(uint64_t(choice->degree), ',');
            log.unfinished.append_number(choice->chosen, ',');
            log.unfinished.append_number(choice->pool, ' ');
            share = 64 * choice->wanted() + count(choice->pool);
        }
        const int spread = (squares - 4 * g.size * g.size / g.order) / g.order;
        log.hand_back(depth, {64 * (degree_bounds.order - 1) + g.order - 1, g.size, share, extreme,
                              smaller(spread, 99)});
    }

    void enter(int depth) {
        if (!log.may_visit(depth))
            return hand_back(depth, nullptr);
        if (log.asks_family() && is_pruned_by_family())
            return;
        if ((!to_come() || (degree_bounds.serves_all_orders && is_in_range())) && log.keeps(g)) {
            log.count(g.order, g.size);
            if (options().keep_graphs)
                write_graph6(g, log.graphs, '\n');
        }
        if (to_come() && !this->is_dead_end() &&
            log.may_grow(g, EARSEARCH_BY_VERTICES, to_come())) {
            start_parent();
            this->each_choice([&](Choice choice) { try_choice(choice, true, depth - 1); });
        }
    }

    // For a graph on the way, of which the look-ahead has ensured nothing.
    bool is_in_range() const {
        return log.covers(g.order, g.size) && g.at_least[options().min_degree] == g.vertices() &&
               is_connected(g, options().connectivity);
    }

    void start_parent() {
        log.efforts[EARSEARCH_PARENTS]++;
        Extensions<W>::start_parent();
        if (log.questions)
            log.questions->forget_parent();
    }

    // In a search of 2-connected graphs, `prune` was promised no others.
    bool is_pruned_by_family() {
        return log.family_prunes_induced(g) ||
               (options().prune &&
                (options().prunes_any || (!to_come() && degree_bounds.connectivity > 1) ||
                 is_connected(g, 2)) &&
                log.family_prunes(g));
    }

    // `is_whole` says that the choice has all the neighbourhoods of its size.
    void try_choice(Choice choice, bool is_whole, int depth) {
        if (choice.wanted() > count(choice.pool) || is_overdue(log))
            return;
        log.efforts[EARSEARCH_CHOICES]++;
        const auto [begin, end] = this->accepted(choice, is_whole);
        if (!begin)
            enter_choice(choice, depth);
        else if (begin != end)
            enter_children(begin, end, depth);
    }

    // A node that only decides whether one more vertex is a neighbour.
    void enter_choice(Choice choice, int depth) {
        if (!log.may_visit(depth))
            return hand_back(depth, &choice);
        this->each_half(choice, [&](Choice half) { try_choice(half, false, depth - 1); });
    }

    void enter_children(Candidate *begin, Candidate *end, int depth) {
        if (to_come() == 1 && log.may_count(depth, uint64_t(end - begin))) {
            end = log.asks_family() ? ask_family(begin, end) : end;
            return count_leaves(begin, log.questions ? log.questions->keep(g, begin, end) : end);
        }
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
