// Two conditions on a path through all of a connected set, which starts in `starts` and ends in
// `ends`. Each takes polynomial time.
#pragma once
#include "properties/property.hpp"

namespace {

// Claim. If a set without a start has only one neighbour v outside it, the path ends in that set.
// Proof. The path enters it from v, and would need v again to leave.
class DeadEnds {
  public:
    Set narrow(const Set *given, Set within, Set starts, Set ends) {
        rows = given;
        unseen = within;
        firsts = starts;
        lasts = ends;
        visit(least(starts), 0);
        return lasts;
    }

  private:
    const Set *rows;
    Set unseen, firsts, lasts;

    // Returns the neighbours of v's subtree in a depth-first search. An edge can leave a subtree
    // only for an ancestor.
    Set visit(int v, Set ancestors) {
        unseen &= ~only(v);
        Set around = rows[v];
        while (const Set next = rows[v] & unseen) {
            const Set before = unseen, reached = visit(least(next), ancestors | only(v));
            if (const Set subtree = before & ~unseen; !(reached & ancestors) && !(subtree & firsts))
                lasts &= subtree;
            around |= reached;
        }
        return around;
    }
};

// Add a vertex s that is joined to the starts, and a vertex t that is joined to the ends.
// Claim. If the path exists, then s and t can each choose one neighbour, and each other vertex two,
// so that each is chosen as often as it chooses. Proof. Prolong the path to s and t, and let each
// vertex choose its neighbours on it.
// This fails where an independent set is too large, such as one side of a bipartite graph. It is a
// flow, so augmenting paths decide it.
class TwoNeighbours {
  public:
    bool may_hold(const Set *given, Set within, Set starts, Set ends) {
        if (count(within) > 62) // no labels are free for s and t
            return true;
        const int s = least(~within), t = greatest(~within);
        for (int v : each(within))
            rows[v] = (given[v] & within) | Set{has(starts, v)} << s | Set{has(ends, v)} << t;
        rows[s] = starts;
        rows[t] = ends;
        lacks_one = only(s) | only(t);
        lacks_some = within | lacks_one;
        for (int v : each(lacks_some))
            choices[v] = choosers[v] = 0;
        const Set rounds[] = {within, lacks_some};
        for (Set round : rounds)
            for (int v : each(round))
                if (asked = offered = 0; !choose_another(v))
                    return false;
        return true;
    }

  private:
    Set rows[64], choices[64], choosers[64];
    Set lacks_some, lacks_one; // of the vertices that are not yet chosen often enough
    Set asked, offered;        // what the search for one augmenting path has seen

    void toggle(int v, int w) {
        choices[v] ^= only(w);
        choosers[w] ^= only(v);
    }

    bool choose_another(int v) {
        asked |= only(v);
        const Set open = rows[v] & ~choices[v];
        if (open & lacks_some) {
            const int w = least(open & lacks_some);
            lacks_some &= ~(lacks_one & only(w));
            lacks_one ^= only(w);
            toggle(v, w);
            return true;
        }
        while (open & ~offered) {
            const int w = least(open & ~offered);
            offered |= only(w);
            for (int rival : each(choosers[w]))
                if (!has(asked, rival) && choose_another(rival)) {
                    toggle(rival, w);
                    toggle(v, w);
                    return true;
                }
        }
        return false;
    }
};

} // namespace
