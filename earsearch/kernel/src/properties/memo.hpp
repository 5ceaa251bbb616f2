// What a search over one graph has learnt of its states. A state may be forgotten at any time.
#pragma once
#include "properties/property.hpp"

namespace {

// Valid when zeroed.
class Memo {
  public:
    void forget() { era++; }

    const Value *find(Set set, int v = 0) {
        const Entry &entry = slot(set, v);
        return entry.set == set && entry.stamp == stamp(v) ? &entry.value : nullptr;
    }

    Value keep(Set set, int v, Value value) {
        slot(set, v) = {set, stamp(v), value};
        return value;
    }

  private:
    struct Entry {
        Set set;
        uint64_t stamp;
        Value value;
    };
    Entry entries[1 << 14];
    uint64_t era;

    uint64_t stamp(int v) const { return (era + 1) << 6 | uint64_t(v); }
    Entry &slot(Set set, int v) { return entries[(set * 0x9e3779b97f4a7c15 >> 50) ^ Set(v)]; }
};

// For counts. A count that is too large stays so.
inline Value add_times(Value total, int times, Value more) {
    const bool overflows = __builtin_mul_overflow(more, Value{times}, &more) ||
                           __builtin_add_overflow(total, more, &more);
    return overflows || total < 0 || more < 0 || more >> 62 ? too_large : more;
}

} // namespace
