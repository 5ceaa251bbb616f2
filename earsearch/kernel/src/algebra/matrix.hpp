// A symmetric matrix of a graph, as doubles, four to a vector.
#pragma once
#include "properties/property.hpp"

namespace {

typedef double Four __attribute__((vector_size(32), may_alias));
typedef int64_t FourMasks __attribute__((vector_size(32)));

constexpr double rounding = 0x1p-53;

inline double size_of(double a) { return __builtin_fabs(a); }
// In each lane.
inline Four spread_sum_of(const Four &a) {
    const Four pairs = a + Four{a[1], a[0], a[3], a[2]};
    return pairs + Four{pairs[2], pairs[3], pairs[0], pairs[1]};
}
inline double sum_of(const Four &a) { return spread_sum_of(a)[0]; }
// For a number below 2^51.
inline double nearest_integer(double a) { return (a + 0x1.8p52) - 0x1.8p52; }

// The entries beyond the order are 0.
class Matrix {
  public:
    int order, width; // which counts the vectors of a row

    Four *row(int v) { return vectors + v * width; }
    const Four *row(int v) const { return vectors + v * width; }
    double &at(int v, int w) { return reinterpret_cast<double *>(row(v))[w]; }
    double at(int v, int w) const { return reinterpret_cast<const double *>(row(v))[w]; }

    void resize(int n) {
        order = n;
        width = (n + 3) / 4;
    }

    double sum_of_squares() const {
        Four sums[2] = {};
        for (int i = 0; i < order * width; i++) {
            const Four sum = sums[0] + vectors[i] * vectors[i];
            sums[0] = sums[1];
            sums[1] = sum;
        }
        return sum_of(sums[0] + sums[1]);
    }

    // Returns false if the graph has no such matrix.
    bool fill(const earsearch_graph &g, int kind) {
        resize(g.order);
        if (kind == EARSEARCH_DISTANCE)
            return fill_distances(g);
        const bool is_seidel = kind == EARSEARCH_SEIDEL;
        const bool has_degrees = kind == EARSEARCH_LAPLACIAN || kind == EARSEARCH_SIGNLESS;
        const double step = is_seidel ? -2 : kind == EARSEARCH_LAPLACIAN ? -1 : 1;
        const int n = order, across = width;
        for (int i = 0; i < across; i++) {
            const Four base = bits[(is_seidel ? vertices_of(g) : 0) >> 4 * i & 15];
            for (int v = 0; v < n; v++)
                vectors[v * across + i] = step * bits[g.neighbours[v] >> 4 * i & 15] + base;
        }
        for (int v = 0; (is_seidel || has_degrees) && v < n; v++)
            vectors[v * across + v / 4] +=
                (is_seidel ? -1 : count(g.neighbours[v])) * 1.0 * bits[1 << v % 4];
        return true;
    }

    static constexpr Four bits[16] = {{0, 0, 0, 0}, {1, 0, 0, 0}, {0, 1, 0, 0}, {1, 1, 0, 0},
                                      {0, 0, 1, 0}, {1, 0, 1, 0}, {0, 1, 1, 0}, {1, 1, 1, 0},
                                      {0, 0, 0, 1}, {1, 0, 0, 1}, {0, 1, 0, 1}, {1, 1, 0, 1},
                                      {0, 0, 1, 1}, {1, 0, 1, 1}, {0, 1, 1, 1}, {1, 1, 1, 1}};

  private:
    Four vectors[64 * 16 + 2]; // so that three can be taken at once from any place

    // A distance is the number of steps after which a vertex is still not reached.
    bool fill_distances(const earsearch_graph &g) {
        for (int v = 0; v < order; v++) {
            for (int i = 0; i < width; i++)
                row(v)[i] = Four{};
            for (Set front = only(v), left = vertices_of(g) ^ front; left; left ^= front) {
                for (int i = 0; i < width; i++)
                    row(v)[i] += bits[left >> 4 * i & 15];
                if (!(front = neighbours_of(g, front) & left))
                    return false;
            }
        }
        return true;
    }
};

} // namespace
