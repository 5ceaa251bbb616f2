// Looks for a labelling of a partial graph that gives a greater code than its own.
//
// A relabelling has labelled some vertices, whose rows tie with the partial graph's. The others are
// in cells by their labelled neighbours. Its next vertex is one of the first cell, whose row is
// greatest if its neighbours come first in each cell. A relabelling that needs an unfinished vertex
// waits for it, so no step is made twice on the way from a top to a solution.
#pragma once
#include "core/course.hpp"
#include "regular/starts.hpp"

namespace {

template <int W> class Relabellings {
    using B = ByteLanes<W>;

  public:
    // All that the walk must restore when it goes back.
    struct Marks {
        uint16_t
            queued[2 * W]; // relabellings that wait for a vertex, or for a row of the partial graph
        int total, rows;
        Set finished;
        bool has_lost_some;
    } marks;

    void start(const PartialGraph<W> &partial, Course &given) {
        g = &partial;
        course = &given;
        marks = {};
        starts.prepare(partial);
        own_places[starts.plain_rows] = starts.own();
    }

    // False if the partial graph, and so each graph that grows from it, has a greater code.
    bool are_beaten() {
        if (marks.finished == (below(g->order) & ~g->unfinished))
            return true;
        switch (g->degree) {
        case 3:
            return catch_up<3>();
        case 4:
            return catch_up<4>();
        default:
            return catch_up<0>();
        }
    }

    // The last word on a finished graph.
    bool are_all_beaten() { return are_beaten() && (!marks.has_lost_some || beats_all_afresh()); }

  private:
    static constexpr int most_relabellings = 1 << 13;
    enum Verdict { less, same, greater };

    const PartialGraph<W> *g;
    Course *course;
    B places[most_relabellings];                    // where each vertex's cell starts
    uint32_t queues[2 * W][most_relabellings + 16]; // the odd length spreads them over the cache
    uint32_t steps[W * most_relabellings + 16];
    Set earlier_twins[W];
    Starts<W> starts;
    B own_places[W + 1]; // the places in the partial graph's own labelling, before each row

    static uint32_t step(int relabelling, int row, int v) {
        return uint32_t(relabelling << 16 | row << 8 | v);
    }

    // The row of v, if it is labelled next. Each neighbour takes the first free place of its cell.
    template <int D>
    __attribute__((always_inline)) Set row_of(const B &place, int row, int v) const {
        Set taken = only(row);
#pragma GCC unroll 4
        for (int i = 0; i < (D ? D : g->degree); i++)
            taken |= taken + only(place[g->around[v][i]]);
        return taken ^ only(row);
    }

    template <int D> __attribute__((always_inline)) B split(const B &place, int row, int v) const {
        B ahead = B::all(0); // less the number of v's neighbours in the same cell
#pragma GCC unroll 4
        for (int i = 0; i < (D ? D : g->degree); i++)
            ahead = ahead + (place == B::all(place[g->around[v][i]]));
        return place - (ahead.but(g->adjacent[v]) + (place == B::all(row))).but(g->lane_of[v]);
    }

    template <int D> void find_twins(int v) {
        Set twins = below(v);
#pragma GCC unroll 4
        for (int i = 0; i < (D ? D : g->degree); i++)
            twins &= g->neighbours[g->around[v][i]] | only(g->around[v][i]);
        earlier_twins[v] = twins;
    }

    // A cycle is taken up when its last vertex is finished.
    template <int G> __attribute__((noinline)) uint32_t *add_starts(Set before, uint32_t *end) {
        int total = marks.total;
        for (int v : each(marks.finished & ~before)) {
            starts.template each_through<G>(
                v, before, [&](const B &place) __attribute__((always_inline)) {
                    if (~(place == own_places[starts.plain_rows]).set() & below(W))
                        add_relabelling(place, starts.plain_rows, total, end);
                });
            before |= only(v);
        }
        marks.total = total;
        return end;
    }

    __attribute__((always_inline)) void add_relabelling(const B &place, int row, int &total,
                                                        uint32_t *&end, Set but = 0) {
        if (__builtin_expect(total == most_relabellings, 0)) {
            marks.has_lost_some = true;
            return;
        }
        const Set cell = (place == B::all(row)).set(), finished = marks.finished;
        places[total] = place;
        const uint32_t base = step(total++, row, 0);
        for (int w : each(cell & ~but & ~finished))
            queues[w][marks.queued[w]++] = base + unsigned(w);
        for (int w : each(cell & ~but & finished)) {
            *end = base + unsigned(w);
            end += !(earlier_twins[w] & cell);
        }
    }

    template <int D> bool catch_up() {
        const Set finished = below(g->order) & ~g->unfinished, fresh = finished & ~marks.finished;
        const int rows = g->unfinished ? least(g->unfinished) : g->order;
        uint32_t *end = steps;
        const auto release = [&](int queue) {
            int i = 0;
            do // most queues are short
                memcpy(end + i, queues[queue] + i, 16 * sizeof *end);
            while ((i += 16) < marks.queued[queue]);
            end += marks.queued[queue];
        };
        for (int row = marks.rows; row < rows; row++)
            release(W + row);
        for (int v : each(fresh)) {
            find_twins<D>(v);
            release(v);
        }
        const Set before = marks.finished;
        marks.finished = finished;
        const int rows_before = marks.rows;
        marks.rows = rows;
        // The partial graph's own labelling ties, so it is followed without a comparison.
        for (int row = larger(rows_before, starts.plain_rows); row < smaller(rows, g->order - 1);
             row++) {
            if (own_places[row][row + 1] == row)
                add_relabelling(own_places[row], row, marks.total, end, only(row));
            own_places[row + 1] = split<D>(own_places[row], row, row);
        }
        if (starts.plain_rows < g->order)
            end = g->girth == 3   ? add_starts<3>(before, end)
                  : g->girth == 4 ? add_starts<4>(before, end)
                  : g->girth == 5 ? add_starts<5>(before, end)
                                  : add_starts<0>(before, end);
        return follow<D>(end);
    }

    // Makes the steps, and those that follow from them. False if one is greater.
    template <int D> __attribute__((always_inline)) bool follow(uint32_t *end) {
        const int rows = marks.rows, last = g->order - 2; // the last row has no choice
        int total = marks.total;
        for (const uint32_t *next = steps; next != end; next++) {
            const int row = *next >> 8 & 255, v = *next & 255;
            if (__builtin_expect(row >= rows, 0)) {
                uint16_t &queued = marks.queued[W + row];
                queues[W + row][queued] = *next;
                marks.has_lost_some |= queued == most_relabellings;
                queued = uint16_t(smaller(queued + 1, most_relabellings));
                continue;
            }
            const B &place = places[*next >> 16];
            const Set own = row_of<D>(place, row, v), differences = own ^ g->neighbours[row];
            if (__builtin_expect(own & differences & -differences, 0))
                return false;
            if (!differences && row < last)
                add_relabelling(split<D>(place, row, v), row + 1, total, end);
        }
        marks.total = total;
        return true;
    }

    // For a graph with too many relabellings to keep.
    __attribute__((noinline)) bool beats_all_afresh() {
        bool beats = true;
        for (int v = 0; beats && v < g->order; v++)
            starts.template each_through<0>(v, below(v), [&](const B &place) {
                bool is_own = true;
                for (int i = 0; i < g->girth; i++)
                    is_own &= place[i] == i;
                beats = beats && search(place, starts.plain_rows, is_own) != greater;
            });
        return beats;
    }

    // A relabelling that ties to the end is an automorphism, so all
    // else below the vertex at which it left the partial graph's own labelling has been tried.
    Verdict search(const B &place, int row, bool is_own) {
        if (row == g->order || must_stop(*course))
            return same;
        const Set cell = (place == B::all(row)).set();
        for (int v : each(cell)) {
            if (earlier_twins[v] & cell)
                continue;
            const Set own = row_of<0>(place, row, v), differences = own ^ g->neighbours[row];
            if (own & differences & -differences)
                return greater;
            const Verdict verdict =
                differences ? less : search(split<0>(place, row, v), row + 1, is_own && v == row);
            if (verdict == greater || (verdict == same && !is_own))
                return verdict;
        }
        return less;
    }
};

} // namespace
