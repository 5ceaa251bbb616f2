// Gives each list of values one value that stands for it, so that a decision can depend on it.
#pragma once
#include <cstdlib>
#include <cstring>

#include "properties/property.hpp"

namespace {

// Valid when zeroed.
class Lists {
  public:
    // Each list is its length and then its values. It is named by its place here.
    Value *words;

    // Returns `too_large` if memory is short.
    Value name(const Value *list, size_t length) {
        if ((2 * total >= capacity || used + length + 1 > room) && !make_room(length))
            return too_large;
        uint32_t *slot = slot_of(list, length);
        if (!*slot) {
            *slot = uint32_t(used + 1);
            words[used] = Value(length);
            memcpy(words + used + 1, list, length * sizeof *list);
            used += length + 1;
            total++;
        }
        return EARSEARCH_FIRST_LIST + *slot - 1;
    }

    bool is_full() const { return used > most_words; }

    void clear() {
        free(words);
        free(slots);
        *this = {};
    }

  private:
    static constexpr size_t most_words = 1 << 22; // 32 MB
    uint32_t *slots;                              // one more than a list's place, or 0
    size_t used, room, total, capacity;

    uint32_t *slot_of(const Value *list, size_t length) const {
        uint64_t hash = length;
        for (size_t i = 0; i < length; i++)
            hash += (uint64_t(list[i]) * 0x9e3779b97f4a7c15 + hash) << 5 ^ hash >> 27;
        for (size_t at = hash * 0x9e3779b97f4a7c15 >> 32;; at++) {
            uint32_t *slot = slots + (at & (capacity - 1));
            if (!*slot || (words[*slot - 1] == Value(length) &&
                           !memcmp(words + *slot, list, length * sizeof *list)))
                return slot;
        }
    }

    bool make_room(size_t length) {
        const size_t wanted = 2 * (used + length + 1);
        void *moved = realloc(words, wanted * sizeof *words);
        if (!moved)
            return false;
        words = static_cast<Value *>(moved);
        room = wanted;
        if (2 * total < capacity)
            return true;
        const size_t wider = capacity ? 2 * capacity : 256;
        if (!(moved = calloc(wider, sizeof *slots)))
            return false;
        free(slots);
        slots = static_cast<uint32_t *>(moved);
        capacity = wider;
        for (size_t at = 0; at < used; at += size_t(words[at]) + 1)
            *slot_of(words + at + 1, size_t(words[at])) = uint32_t(at + 1);
        return true;
    }
};

} // namespace
