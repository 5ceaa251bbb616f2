// The depth-first walk of the completion tree. docs/proofs/completion-tree.md has the proofs.
//
// A node's word is the path to it: the order, the root's degree, the vertices that stage one chose
// for its cliques, and the decisions of stage two. Reading a word checks that its steps are
// consistent, not that they are canonical: `verify` shows that a campaign has only true nodes.
#pragma once
#include "completions/stage_one.hpp"
#include "completions/stage_two.hpp"
#include "completions/trial.hpp"
#include "core/logbook.hpp"

namespace {

// Valid when zeroed, and large: its pages are touched only as deep as the walk goes.
template <int W, int Digits> class CompletionWalk {
  public:
    bool open(const Options &given) {
        roots_at_greatest = !strcmp(given.tree, "completions-max");
        is_first_rule = given.rule == 1;
        one.prepare();
        graph.prepare();
        return log.open(given);
    }

    void close() {
        log.close();
        two.close();
    }

    int tops(earsearch_outcome &outcome) {
        log.start(0);
        for (int n = options().min_order; n <= options().max_order; n++)
            for (int d = 0; d < n; d++)
                if (start_top(n, d) && rules_at(0).settle())
                    hand_back(0, 0, stage_one_states[0]);
        return log.finish(outcome);
    }

    int explore(const char *roots, uint64_t visits, earsearch_outcome &outcome) {
        log.start(visits);
        const auto read = [&](const char *text) { return read_stage_one(text); };
        log.each_root(roots, nullptr, read, [&](int depth) { enter_root(depth); });
        const int status = log.finish(outcome);
        return two.out_of_memory ? EARSEARCH_NO_MEMORY : status;
    }

    // See earsearch_propagate.
    int propagate(const earsearch_trial &trial, earsearch_outcome &outcome) {
        log.start(0);
        loaded_length = 0;
        run_trial(two, options(), trial, [&](const State<W> &state) {
            write_graph6(as_graph(state.edges, options().max_order), log.graphs, '\n');
            write_graph6(as_graph(state.open, options().max_order), log.graphs, '\n');
        });
        return log.finish(outcome);
    }

  private:
    static constexpr int letter = 63; // the word's character for the number 0
    static constexpr int most_chosen = W * W / 4, most_decided = StageTwo<W, Digits>::most_levels;

    Logbook<W> log;
    StageOne<W> one;
    StageTwo<W, Digits> two;
    Graph<W> graph;
    Labeller<W> labeller;
    bool roots_at_greatest, is_first_rule;

    Bounds bounds;
    int degree;                   // of the root, which is vertex 0
    State<W> stage_one_states[W]; // by the number of cliques
    char word[2 + most_chosen + most_decided];

    // The root that is being entered, and the leaf of stage one that `two` holds.
    int root_chosen, root_decided, loaded_length;
    char loaded_word[2 + most_chosen];
    bool loaded_is_alive;

    const Options &options() const { return log.options; }
    int clique_size() const { return bounds.r - 2; }
    int all_chosen() const { return (bounds.order - 1 - degree) * clique_size(); }
    CliqueRules<W> rules_at(int cliques) { return {&stage_one_states[cliques], &bounds}; }

    // Every degree of a solution is from 2r - 4 to n - 4, but for the complement of a cycle.
    bool start_top(int n, int d) {
        const Options &o = options();
        const int lowest = larger(2 * o.clique - 4, o.min_degree);
        const int highest =
            smaller(is_first_rule || n == 2 * o.clique - 1 ? n - 3 : n - 4, o.max_degree);
        if (n < o.min_order || n > o.max_order || d < lowest || d > highest)
            return false;
        // The rank pays where the root has at most four non-neighbours.
        const bool ranks_roots = !is_first_rule && !roots_at_greatest && d >= n - 5;
        bounds = {n, o.clique, lowest, highest, o.min_size, o.max_size, ranks_roots};
        (roots_at_greatest ? bounds.highest : bounds.lowest) = d;
        degree = d;
        word[0] = char(letter + n - 1);
        word[1] = char(letter + d);
        stage_one_states[0].reset(n);
        CliqueRules<W> rules = rules_at(0);
        for (int v = 1; v < n; v++)
            v <= d ? rules.join(0, v) : rules.part(0, v);
        return true;
    }

    // The cliques that are whole make up the state. Of the next one, only the word knows.
    const char *read_stage_one(const char *text) {
        const auto is_letter = [](char byte) { return byte >= letter && byte < letter + 64; };
        if (!is_letter(text[0]) || !is_letter(text[1]) ||
            !start_top(text[0] - letter + 1, text[1] - letter))
            return nullptr;
        memset(one.cliques, 0, sizeof one.cliques);
        for (root_chosen = 0, text += 2; is_letter(*text); root_chosen++, text++) {
            const int v = *text - letter;
            Set &clique = one.cliques[root_chosen / clique_size()];
            if (root_chosen == all_chosen() || v < 1 || v > degree || clique >> v)
                return nullptr;
            clique |= only(v);
            word[2 + root_chosen] = *text;
        }
        root_decided = int(strspn(text, "01"));
        if (root_decided && (root_chosen < all_chosen() || root_decided > most_decided))
            return nullptr;
        memcpy(word + 2 + root_chosen, text, size_t(root_decided));
        return is_loaded(2 + root_chosen) || settle_read_cliques() ? text + root_decided : nullptr;
    }

    bool settle_read_cliques() {
        const int known = root_chosen / clique_size();
        stage_one_states[known] = stage_one_states[0];
        CliqueRules<W> rules = rules_at(known);
        for (int i = 0; i < known; i++)
            if (!complete_with(rules, i))
                return false;
        return rules.settle();
    }

    bool is_loaded(int length) const {
        return length == loaded_length && !memcmp(word, loaded_word, size_t(length));
    }

    bool complete_with(CliqueRules<W> &rules, int i) {
        return rules.join_all(one.cliques[i] | only(degree + 1 + i));
    }

    void enter_root(int depth) {
        if (!root_decided)
            return enter_stage_one(root_chosen, depth);
        if (!load_stage_two())
            return log.refuse_word();
        two.with_rules([&](auto rules) {
            for (int level = 0; level < root_decided; level++) {
                rules.tidy();
                if (!choose(rules, level) ||
                    !two.step(rules, level, word[2 + root_chosen + level] == '1'))
                    return log.refuse_word();
            }
            enter_stage_two(rules, root_decided, depth);
        });
    }

    bool load_stage_two() {
        const int length = 2 + all_chosen();
        if (!is_loaded(length)) {
            loaded_is_alive = two.begin(stage_one_states[bounds.order - 1 - degree], bounds);
            loaded_length = length;
            memcpy(loaded_word, word, size_t(length));
        }
        return loaded_is_alive;
    }

    // A clique is chosen vertex by vertex, in rising order, so that no node has many children.
    void enter_stage_one(int chosen, int depth) {
        const int known = chosen / clique_size(), wanted = clique_size() - chosen % clique_size();
        if (chosen == all_chosen())
            return start_stage_two(depth);
        const State<W> &state = stage_one_states[known];
        if (!log.may_visit(depth))
            return hand_back(depth, chosen, state);

        const Set so_far = wanted == clique_size() ? 0 : one.cliques[known];
        Set pool = state.possible(degree + 1 + known) & state.edges[0];
        for (int v : each(so_far))
            pool &= state.possible(v) & ~below(v);
        for (int v : each(pool & (one.class_starts(degree, known) | so_far << 1))) {
            if (count(pool & state.possible(v) & ~below(v)) < wanted - 1)
                continue;
            one.cliques[known] = so_far | only(v);
            word[2 + chosen] = char(letter + v);
            if (wanted > 1 || accept_clique(known))
                enter_stage_one(chosen + 1, depth - 1);
        }
    }

    bool accept_clique(int known) {
        if (!one.may_be_canonical(known + 1))
            return false;
        stage_one_states[known + 1] = stage_one_states[known];
        CliqueRules<W> rules = rules_at(known + 1);
        return complete_with(rules, known) && one.is_canonical(degree, known + 1) && rules.settle();
    }

    void start_stage_two(int depth) {
        if (load_stage_two())
            two.with_rules([&](auto rules) { enter_stage_two(rules, 0, depth); });
    }

    template <class Rules> bool choose(const Rules &rules, int level) {
        const bool few_non_edges = roots_at_greatest || degree == bounds.order - 3;
        // From 19 to 21 vertices, its weights gained up to this degree and lost above it.
        const bool is_k4 = bounds.r == 4 && degree <= 8 && !is_first_rule;
        const Taste &taste = few_non_edges ? taste_at_greatest_degree
                             : is_k4       ? taste_for_k4
                                           : taste_at_least_degree;
        return two.choose(rules, level, taste);
    }

    // The second child takes over the table, so only the first needs a copy.
    template <class Rules> void enter_stage_two(Rules rules, int level, int depth) {
        char *const decisions = word + 2 + all_chosen();
        for (;; level++, depth--) {
            if (!log.may_visit(depth))
                return hand_back(depth, all_chosen() + level, two.levels[level].state);
            if (!choose(rules, level))
                return record_solution(level);
            rules.tidy();
            Rules copy = rules.fork();
            decisions[level] = '0';
            if (two.step(copy, level, false))
                enter_stage_two(copy, level + 1, depth - 1);
            decisions[level] = '1';
            if (!two.step(rules, level, true))
                return;
        }
    }

    // A solution is kept under the roots of one orbit, and there only its first copy.
    __attribute__((noinline)) void record_solution(int level) {
        as_graph(two.levels[level].state.edges, bounds.order);
        labeller.run(graph);
        const auto rank = [&](int v) {
            const auto rows = [&](int u) { return graph.neighbours[u]; };
            return labeller.labels()[v] -
                   W * bounds.ranks_roots * count_strangers(graph.strangers(v), rows);
        };
        int root = 0;
        for (int v = 0; v < graph.order; v++)
            if (graph.degree[v] == degree && rank(v) > rank(root))
                root = v;
        if (labeller.group.orbit[root] != labeller.group.orbit[0] || !two.is_first_copy(level) ||
            !log.keeps(graph))
            return;
        log.count(graph.order, graph.size);
        if (options().keep_graphs)
            write_graph6(graph, log.graphs, '\n');
    }

    const Graph<W> &as_graph(const typename State<W>::Row *rows, int order) {
        graph.clear(order);
        for (int u = 0; u < order; u++)
            for (int v : each(rows[u] & below(u)))
                graph.add_edge(u, v);
        return graph;
    }

    __attribute__((noinline)) void hand_back(int depth, int steps, const State<W> &state) {
        int open_pairs = 0, sure = 0;
        for (int v = 0; v < bounds.order; v++) {
            open_pairs += count(state.open[v] & below(v));
            sure += count(state.edges[v] & below(v));
        }
        log.unfinished.append(word, size_t(2 + steps));
        log.unfinished.append(" ", 1);
        const int top = 64 * (bounds.order - 1) + degree;
        log.hand_back(depth, {top, smaller(steps, all_chosen()), open_pairs / 2, sure / 3});
    }
};

} // namespace
