// A growing buffer of output. The kernel uses no C++ runtime, so that it loads on any node.
#pragma once
#include <cstdlib>
#include <cstring>

#include "earsearch.h"

namespace {

// Valid when zeroed.
class Text {
  public:
    bool out_of_memory;

    // Room for `extra` bytes, or null. They count once `advance` is called.
    char *reserve(size_t extra) {
        return length + extra <= capacity || grow(extra) ? bytes + length : nullptr;
    }
    void advance(size_t used) { length += used; }

    void append(const char *source, size_t size) {
        if (char *end = reserve(size)) {
            memcpy(end, source, size);
            length += size;
        }
    }

    void append_number(uint64_t number, char after) {
        char digits[21];
        size_t start = sizeof digits;
        digits[--start] = after;
        do
            digits[--start] = char('0' + number % 10);
        while (number /= 10);
        append(digits + start, sizeof digits - start);
    }

    earsearch_text view() const { return {bytes, length}; }
    void clear() {
        length = 0;
        out_of_memory = false;
    }
    void release() { free(bytes); }

  private:
    char *bytes;
    size_t length, capacity;

    __attribute__((noinline)) bool grow(size_t extra) {
        const size_t wanted = 2 * (length + extra);
        char *moved = static_cast<char *>(realloc(bytes, wanted));
        if (!moved) {
            out_of_memory = true;
            return false;
        }
        bytes = moved;
        capacity = wanted;
        return true;
    }
};

} // namespace
