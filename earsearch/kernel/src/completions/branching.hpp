// Chooses what stage two branches on. Any choice is sound, so this is only about speed. The
// weights come from a local search on the work done for r from 4 to 7, or for 4 alone, and are
// part of the rule.
#pragma once
#include "completions/state.hpp"
#include "core/bits.hpp"

namespace {

// Weights for an open pair. The highest score wins.
struct PairTaste {
    int edges, open, owing, nearly_tight; // of each end
    int most_edges, most_open;            // of the end at which these count most
    int edge_edge, edge_open, open_open, owing_edge, owing_open; // of each third vertex
};

// For an owing non-edge, beside the logarithm of its number of completions. The lowest wins.
struct FocusTaste {
    int sure_common, possible_common, possible, edges, owing;
};

// For a vertex that some completions of the focus have. The highest wins.
struct MemberTaste {
    int share, balance, new_edges, possible, edges, edges_in_pool, owing;
};

struct Taste {
    PairTaste pair;
    FocusTaste focus;
    MemberTaste member;
    int patience; // a focus has at most so many times 2^(r-1) completions, or any number if 0
};

// Below a root of least degree, few non-edges are to spare, so a decision on one pair has many
// consequences. Below a root of greatest degree, or with two non-neighbours, only completions have.
constexpr Taste taste_at_least_degree = {{-54, -12, 12, 73, -28, -27, 262, 43, 11, 12, 32},
                                         {32, 39, -5, 7, -34},
                                         {91, 42, 188, 96, -20, 82, 45},
                                         2};
constexpr Taste taste_for_k4 = {{-62, -6, -19, -27, -43, -51, 104, 31, 12, 62, 28},
                                {-1, 91, -2, -35, -56},
                                {-146, 167, 250, 56, -61, 85, -113},
                                3};
constexpr Taste taste_at_greatest_degree = {{0, 0, 0, 0, 0, 0, -100, -100, -100, 100, 40},
                                            {-70, 120, 155, 70, 60},
                                            {95, 30, 109, 140, 15, 15, 40},
                                            0};

// 200 times the binary logarithm, on straight lines between the powers of 2.
inline int scaled_log(int number) {
    const int exponent = greatest(Set(number));
    return 200 * (exponent - 1) + (200 * number >> exponent);
}

// Gives no focus if every owing non-edge has too many completions to go through.
template <class Rules> Focus choose_focus(const Rules &rules, const Taste &taste) {
    const auto &s = *rules.state;
    const FocusTaste &t = taste.focus;
    const int most = taste.patience ? taste.patience << (rules.bounds->r - 1) : INT32_MAX;
    int own[32];
    for (int v = 0; v < rules.bounds->order; v++)
        own[v] = t.possible * count(s.possible(v)) + t.edges * count(s.edges[v]) +
                 t.owing * count(s.owing[v]);
    Focus best = {};
    int lowest = INT32_MAX;
    for (int u = 0; u < rules.bounds->order; u++)
        for (int v : each(s.owing[u] & below(u))) {
            const int rest = own[u] + own[v] + t.sure_common * count(s.edges[u] & s.edges[v]) +
                             t.possible_common * count(s.possible(u) & s.possible(v));
            int total = 0;
            if (rest + scaled_log(2) >= lowest) // with one completion it would not be owing
                continue;
            for (int i = 0; i < rules.table.blocks && total <= most; i++)
                total += rules.completions(u, v, i).total();
            if (const int score = total > most ? lowest : scaled_log(total) + rest;
                score < lowest) {
                lowest = score;
                best = {u, v, 0, 0};
            }
        }
    return best;
}

// The focus has several possible completions, so some vertex is in one and not in another.
template <class Rules>
int choose_member(const Rules &rules, const Focus &focus, const MemberTaste &t) {
    const auto &s = *rules.state;
    Bits *const completions = rules.agenda->candidates;
    int total = 0;
    for (int i = 0; i < rules.table.blocks; i++) {
        completions[i] = rules.completions(focus.u, focus.v, i);
        total += completions[i].total();
    }
    const Set pool = s.possible(focus.u) & s.possible(focus.v);
    const Set chosen = focus.inside | only(focus.u) | only(focus.v);
    int64_t best = INT64_MIN; // a score carries its vertex in its low bits
    for (int w : each(pool & ~focus.decided())) {
        int holding = 0;
        for (int i = 0; i < rules.table.blocks; i++)
            holding += (completions[i] & rules.table.row(w)[i]).total();
        const int fewer = smaller(holding, total - holding);
        const int64_t own = t.new_edges * count(s.open[w] & chosen) +
                            t.possible * count(s.possible(w)) + t.edges * count(s.edges[w]) +
                            t.edges_in_pool * count(s.edges[w] & pool) +
                            t.owing * count(s.owing[w]);
        const int64_t score =
            64 * (own * total + 4 * t.share * holding + 8 * t.balance * fewer) + w;
        best = fewer && score > best ? score : best;
    }
    return int(best & 63);
}

// Returns false if no pair is open.
template <int W>
bool choose_pair(const State<W> &s, const Bounds &bounds, const PairTaste &t, Pair &pair) {
    int own[W], lead[W];
    for (int v = 0; v < bounds.order; v++) {
        const int edges = count(s.edges[v]), open = count(s.open[v]);
        const bool nearly_tight = edges + open == bounds.lowest + 1 || edges + 1 == bounds.highest;
        own[v] = t.edges * edges + t.open * open + t.owing * count(s.owing[v]) +
                 t.nearly_tight * nearly_tight;
        lead[v] = t.most_edges * edges + t.most_open * open;
    }
    int best = INT32_MIN; // a score carries its pair in its low bits
    for (int u = 0; u < bounds.order; u++)
        for (int v : each(s.open[u] & below(u))) {
            const auto crossed = [&](const auto &a, const auto &b) {
                return count((a[u] & b[v]) | (a[v] & b[u]));
            };
            const int score = own[u] + own[v] + larger(lead[u], lead[v]) +
                              t.edge_edge * count(s.edges[u] & s.edges[v]) +
                              t.edge_open * crossed(s.edges, s.open) +
                              t.open_open * count(s.open[u] & s.open[v]) +
                              t.owing_edge * crossed(s.owing, s.edges) +
                              t.owing_open * crossed(s.owing, s.open);
            best = larger(best, 4096 * score + 64 * u + v);
        }
    pair = Pair(best >> 6 & 63, best & 63);
    return best != INT32_MIN;
}

} // namespace
