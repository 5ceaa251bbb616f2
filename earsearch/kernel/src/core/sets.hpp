// Sets of vertices as machine words.
#pragma once
#include <cstdint>

namespace {

using Set = uint64_t;

constexpr Set only(int v) { return Set{1} << v; }
constexpr Set below(int v) { return v >= 64 ? ~Set{0} : only(v) - 1; }
constexpr bool has(Set set, int v) { return set >> v & 1; }
constexpr bool several(Set set) { return set & (set - 1); }
inline int least(Set set) { return __builtin_ctzll(set); }
inline int greatest(Set set) { return 63 - __builtin_clzll(set); }
inline int count(Set set) { return __builtin_popcountll(set); }
constexpr int larger(int a, int b) { return a > b ? a : b; }
constexpr int smaller(int a, int b) { return a < b ? a : b; }

// for (int v : each(set))
struct each {
    Set rest;
    explicit each(Set set) : rest(set) {}
    each begin() const { return *this; }
    each end() const { return each(0); }
    bool operator!=(each) const { return rest; }
    int operator*() const { return least(rest); }
    void operator++() { rest &= rest - 1; }
};

struct Pair {
    uint8_t u, v;
    Pair() = default;
    Pair(int first, int second) : u(uint8_t(first)), v(uint8_t(second)) {}
    Set ends() const { return only(u) | only(v); }
};

} // namespace
