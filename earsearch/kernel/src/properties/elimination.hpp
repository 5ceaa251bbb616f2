// Invariants that take a graph apart, one vertex after another.
#pragma once
#include "core/connectivity.hpp"
#include "properties/memo.hpp"

namespace {

struct Degeneracy : Property {
    Value of(const Rows &g) override {
        int most = 0;
        for (Set left = vertices_of(g), before; left; most += left == before) {
            before = left;
            for (int v : each(before))
                left &= ~(Set{count(g.neighbours[v] & left) <= most} << v);
        }
        return most;
    }
};

// Havel and Hakimi's steps, on the number of vertices of each degree.
struct Residue : Property {
    Value of(const Rows &g) override {
        int with[64] = {};
        for (int v = 0; v < g.order; v++)
            with[count(g.neighbours[v])]++;
        for (int top = g.order - 1; top;) {
            if (!with[top]) {
                top--;
                continue;
            }
            with[top]--;
            for (int degree = top, wanted = top, arriving = 0; wanted || arriving; degree--) {
                const int lowered = smaller(wanted, with[degree]);
                with[degree] += arriving - lowered;
                arriving = lowered;
                wanted -= lowered;
            }
        }
        return with[0];
    }
};

// The least k such that the vertices can go one by one, each with at most k neighbours, which then
// become a clique. What is left of the graph depends only on the set that is gone.
class Treewidth : public Degeneracy {
  public:
    Value of(const Rows &g) override {
        width = int(Degeneracy::of(g));
        for (memo.forget(); !comes_apart(g.neighbours, vertices_of(g)); memo.forget())
            width++;
        return width;
    }

  private:
    Memo memo; // of the sets that do not
    int width;

    bool comes_apart(const Set *rows, Set left) {
        if (count(left) <= width + 1 || must_stop(*course))
            return true;
        if (memo.find(left))
            return false;
        Set choices = 0;
        for (int v : each(left)) {
            if (count(rows[v] & left) > width)
                continue;
            const bool is_safe = leaves_a_minor(rows, rows[v] & left);
            choices = is_safe ? only(v) : choices | only(v);
            if (is_safe)
                break;
        }
        for (int v : each(choices)) {
            Set filled[64];
            for (int w : each(left))
                filled[w] = rows[w] | (has(rows[v], w) ? rows[v] & ~only(w) : 0);
            if (comes_apart(filled, left & ~only(v)))
                return true;
        }
        return memo.keep(left, 0, false);
    }

    // If all neighbours but one are a clique, the step contracts an edge. That raises no width.
    static bool leaves_a_minor(const Set *rows, Set around) {
        Set exceptions = around; // those that are in every missing edge
        for (int w : each(around))
            for (int x : each(around & ~rows[w] & below(w)))
                if (!(exceptions &= only(w) | only(x)))
                    return false;
        return true;
    }
};

// A filled vertex with one empty neighbour fills it. Two empty twins stay so for ever, and twins
// can change places. So some smallest set holds each vertex that has a later twin.
struct ZeroForcingNumber : Property {
    Value of(const Rows &g) override {
        Value total = 0;
        for (Set rest = vertices_of(g), part; rest; rest &= ~part) {
            part = component(g.neighbours, rest & -rest, rest);
            Set needed = 0;
            int size = 64;
            for (int v : each(part)) {
                needed |= twins_within(g, v, part & below(v), part);
                size = smaller(size, count(g.neighbours[v]));
            }
            size = larger(size, count(needed));
            while (!can_fill(g, part, needed, part & ~needed, size - count(needed)))
                size++;
            total += size;
        }
        return total;
    }

  private:
    // With so many more vertices from the pool. One that gets filled anyway is of no use.
    bool can_fill(const Rows &g, Set part, Set filled, Set pool, int more) {
        for (Set before = 0; before != filled;)
            for (int v : each(before = filled))
                filled |= several(g.neighbours[v] & ~filled) ? 0 : g.neighbours[v];
        if (filled == part || must_stop(*course))
            return true;
        for (int v : each(more ? pool & ~filled : 0))
            if (can_fill(g, part, filled | only(v), pool & ~below(v + 1), more - 1))
                return true;
        return false;
    }
};

} // namespace
