// Overfull sets. A colour has at most (|S| - 1) / 2 edges within a set S of odd size, so k colours
// are too few if S has more than k times as many edges.
#pragma once
#include "core/course.hpp"
#include "core/sets.hpp"

namespace {

inline bool is_overfull(const Set *rows, Set set, int colours) {
    int ends = 0;
    for (int v : each(set))
        ends += count(rows[v] & set);
    return count(set) % 2 && ends > colours * (count(set) - 1);
}

// Join a further vertex, the root, to each v by k - deg v edges. Then k|S| - 2e(S) edges leave S,
// so an odd S is overfull just if fewer than k leave it. By Padberg and Rao, a least such cut is
// below some edge of a Gomory-Hu tree. The tree is built by Gusfield's method.
class OverfullSearch {
  public:
    // True rests on `is_overfull` alone.
    bool find(const Set *rows, Set part, int colours, Course &course) {
        memset(edges, 0, sizeof edges);
        for (int v : each(part)) {
            for (int w : each(rows[v]))
                edges[v][w] = 1;
            edges[v][root] = edges[root][v] = uint8_t(colours - count(rows[v]));
        }
        uint8_t above[root + 1];
        memset(above, root, sizeof above);
        for (int v : each(part)) {
            const int w = above[v];
            cut(part, v, w, course);
            for (int x : each(part & ~only(v)))
                if (is_reached[x] && above[x] == w)
                    above[x] = uint8_t(v);
            if (is_reached[above[w]]) {
                above[v] = above[w];
                above[w] = uint8_t(v);
            }
            if (course.status)
                return false;
        }
        Set branches[64] = {};
        for (int v : each(part))
            for (int x = v; x != root; x = above[x])
                branches[x] |= only(v);
        for (int v : each(part))
            if (is_overfull(rows, branches[v], colours))
                return true;
        return false;
    }

  private:
    static constexpr int root = 64;
    uint8_t edges[root + 1][root + 1], unused[root + 1][root + 1];
    bool is_reached[root + 1];

    // What is reached in the end is the source's side of a least cut.
    void cut(Set part, int source, int sink, Course &course) {
        memcpy(unused, edges, sizeof edges);
        for (bool grows = true; grows && !must_stop(course);) {
            memset(is_reached, 0, sizeof is_reached);
            is_reached[source] = true;
            uint8_t queue[root + 1] = {uint8_t(source)}, before[root + 1];
            for (int next = 0, total = 1; next < total && !is_reached[sink]; next++) {
                const int v = queue[next];
                const auto reach = [&](int w) {
                    if (unused[v][w] && !is_reached[w]) {
                        is_reached[w] = true;
                        before[w] = uint8_t(v);
                        queue[total++] = uint8_t(w);
                    }
                };
                reach(root);
                for (int w : each(part))
                    reach(w);
            }
            grows = is_reached[sink];
            for (int w = sink; grows && w != source; w = before[w]) {
                unused[before[w]][w]--;
                unused[w][before[w]]++;
            }
        }
    }
};

} // namespace
