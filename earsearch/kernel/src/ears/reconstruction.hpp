// The goal of edge reconstruction. Graphs with one deck are siblings, unless they are minimal.
#pragma once
#include "ears/decks.hpp"
#include "ears/goal.hpp"

namespace {

template <int W> class Reconstruction : public EveryGraph<W> {
  public:
    void see_minimal(Parent<W> &parent) { decks.find_partners(parent); }
    void see_lookalikes(Parent<W> &parent, Pair a, Pair b) { decks.compare_siblings(parent, a, b); }
    void see_siblings(const Child *begin, const Child *end) { decks.count_pairs(begin, end); }

    void start() { decks.clear(); }
    void close() { decks.collisions.release(); }

    bool report(earsearch_outcome &outcome) const {
        outcome.collisions = decks.collisions.view();
        decks.report(outcome.told_apart);
        return !decks.collisions.out_of_memory;
    }

  private:
    DeckCheck<W> decks;
};

} // namespace
