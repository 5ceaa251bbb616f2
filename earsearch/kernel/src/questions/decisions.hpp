// The evaluator's decisions so far, as a tree: each node names an invariant, and its value leads
// on.
//
// Few graphs differ in the values that matter, so the evaluator is seldom called. The kernel thus
// needs no arithmetic, and finds only the invariants on which a verdict depends.
#pragma once
#include <cstdlib>
#include <cstring>

#include "properties/property.hpp"

namespace {

struct Decision {
    Value value; // with `from`, the key
    int32_t from, id;
    int32_t cell, group;
    int32_t step; // an earsearch_verdict, or an invariant
    int32_t close_calls;
    double score, slack;
};

// Valid when zeroed.
class Decisions {
  public:
    static constexpr int32_t top = -1;

    const Decision *find(int32_t from, Value value) const {
        for (size_t place = hash(from, value); table; place++) {
            const Decision &entry = table[place & (capacity - 1)];
            if (entry.from == from && entry.value == value)
                return &entry;
            if (!entry.from)
                break;
        }
        return nullptr;
    }

    // Returns null if memory is short. No id is used twice, so forgetting others does no harm.
    const Decision *add(Decision decision) {
        if (4 * total >= capacity && !make_room())
            return nullptr;
        decision.id = ++last_id;
        return place(decision);
    }

    // Call this between two graphs.
    void renew_ids() {
        if (last_id < 1 << 30)
            return;
        close();
        *this = {};
    }

    void close() { free(table); }

  private:
    static constexpr size_t most_capacity = 1 << 20; // 48 MB
    Decision *table;
    size_t capacity, total;
    int32_t last_id;

    static size_t hash(int32_t from, Value value) {
        return size_t(uint32_t(from) * 0x9e37u) +
               size_t(uint64_t(value) * 0x9e3779b97f4a7c15 >> 40);
    }

    const Decision *place(const Decision &decision) {
        size_t at = hash(decision.from, decision.value);
        while (table[at & (capacity - 1)].from)
            at++;
        total++;
        return &(table[at & (capacity - 1)] = decision);
    }

    // A table of the greatest size starts afresh.
    bool make_room() {
        const Decisions old = *this;
        capacity = !capacity ? 256 : capacity < most_capacity ? 2 * capacity : capacity;
        table = static_cast<Decision *>(calloc(capacity, sizeof(Decision)));
        total = 0;
        for (size_t at = 0; table && at < old.capacity && capacity > old.capacity; at++)
            if (old.table[at].from)
                place(old.table[at]);
        free(old.table);
        capacity = table ? capacity : 0;
        return table;
    }
};

} // namespace
