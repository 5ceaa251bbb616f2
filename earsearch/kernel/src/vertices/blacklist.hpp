// One bit for each set of a small parent's vertices, which says that it is no neighbourhood.
//
// What obstructs a new vertex at a graph also does so at its children. So a child's table is its
// parent's, with and without the last vertex, and then the obstacles that need that vertex.
#pragma once
#include "core/bits.hpp"
#include "core/constraints.hpp"
#include "vertices/neighbourhoods.hpp"

namespace {

// Valid when zeroed. The first 8 vertices of a set give its place in a block, and the rest the
// block.
class Blacklist {
  public:
    static constexpr int most_vertices = 13;

    void prepare(const Constraints &given) {
        constraints = &given;
        for (int set = 0; set < Bits::width; set++) {
            const Bits bit = Bits::single(set);
            of_size[count(Set(set))] = of_size[count(Set(set))] | bit;
            with_all[set] = ~Bits{};
        }
        for (int set = 0; set < Bits::width; set++) {
            const int v = least(Set(set) | 256);
            if (set == 1 << v)
                for (int other = 0; other < Bits::width; other++)
                    with_all[set].word(other / 64) ^= Set{!has(Set(other), v)} << other % 64;
            else if (set)
                with_all[set] = with_all[set & (set - 1)] & with_all[1 << v];
            with_none[set] = set ? with_none[set & (set - 1)] & ~with_all[1 << v] : ~Bits{};
        }
    }

    // The graph may have changed from this vertex on.
    void forget_from(int v) { known = smaller(known, v); }

    void learn(const earsearch_graph &g) {
        while (known < g.order)
            learn_next_vertex(g);
    }

    // If not, there were too many obstacles, and a set may be missing.
    bool is_exact(const earsearch_graph &g) const { return !has_gaps[g.order]; }

    // Lists the other sets of a choice that take twins in order. Returns null if they are too many.
    Candidate *list(const earsearch_graph &g, const Set *twins, Choice choice, Candidate *begin) {
        learn(g);
        Set later_twins = 0;
        for (int v : each(choice.pool))
            later_twins |= Set{(twins[v] & below(v)) != 0} << v;
        const Bits fitting =
            with_all[choice.chosen & 255] & with_none[~(choice.chosen | choice.pool) & 255];
        Candidate *end = begin;
        for (Set pool = choice.pool >> 8, more = 0;; more = (more - pool) & pool) {
            const Set high = choice.chosen >> 8 | more;
            const int size = choice.degree - count(high);
            const Bits free =
                size < 0 || size > 8 ? Bits{} : fitting & of_size[size] & ~tables[g.order][high];
            for (int i : each(free.used_words()))
                for (int place : each(free.word(i))) {
                    const Set set = high << 8 | Set(64 * i + place);
                    Set skipped = 0;
                    for (int v : each(set & later_twins))
                        skipped |= twins[v] & below(v) & ~set;
                    *end = {set, 0};
                    if ((end += !skipped) > begin + most_candidates)
                        return nullptr;
                }
            if (more == pool)
                return end;
        }
    }

  private:
    const Constraints *constraints;
    Bits with_all[Bits::width], with_none[Bits::width], of_size[9];
    int known;
    bool has_gaps[most_vertices + 1];
    Bits tables[most_vertices + 1][1 << (most_vertices - 8)];
    Obstacles fresh;

    void learn_next_vertex(const earsearch_graph &g) {
        const int v = known++, half = 1 << larger(v - 8, 0);
        Bits *const table = tables[known];
        for (int i = 0; i < half; i++)
            table[i] = table[half + i] = tables[v][i];
        fresh.total = 0;
        constraints->add_obstacles(g, v, fresh);
        has_gaps[known] = has_gaps[v] || fresh.total > Obstacles::capacity;
        for (int i = 0; i < smaller(fresh.total, Obstacles::capacity); i++) {
            const auto [inside, outside] = fresh.all[i];
            const Bits low = with_all[inside & 255] & with_none[outside & 255];
            const int high = inside >> 8, fixed = (inside | outside) >> 8, first = high & half;
            for (int block = first; block < first + half; block++)
                table[block] = table[block] | low.only_if((block & fixed) == high);
        }
    }
};

} // namespace
