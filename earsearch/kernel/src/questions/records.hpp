// Writes the records of earsearch.h, from which `--distinct` makes its classes.
#pragma once
#include "core/graph6.hpp"
#include "properties/property.hpp"

namespace {

// Valid when zeroed.
class Records {
  public:
    Text text;

    void begin(int order) {
        key.clear();
        const char start[] = {0, 0, 0, 0, char(order)};
        key.append(start, sizeof start);
    }

    // Numerators and denominators in turn.
    void add_value(const Value *words, int64_t length) {
        char *const start = key.reserve(size_t(10 * length + 10)), *end = start;
        bool has_fractions = false;
        for (int64_t i = 0; i < length; i += 2)
            has_fractions |= (words[i + 1] != 1) | is_endless(words[i]);
        if (!start)
            return;
        write(end, uint64_t(length + has_fractions));
        for (int64_t i = 0; i < length; i += 2) {
            const bool is_infinite = has_fractions && is_endless(words[i]);
            const Value top = is_infinite ? words[i] / infinite : words[i];
            write(end, uint64_t(top) << 1 ^ uint64_t(top >> 63));
            if (has_fractions)
                write(end, is_infinite ? 0 : uint64_t(words[i + 1]));
        }
        key.advance(size_t(end - start));
    }

    void finish(const earsearch_graph *kept) {
        while (key.view().length < 8 && !key.out_of_memory)
            key.append("", 1);
        const earsearch_text whole = key.view();
        char *const record = key.out_of_memory ? nullptr : text.reserve(whole.length + 1);
        if (!record) {
            text.out_of_memory = true;
            return;
        }
        const uint32_t length = uint32_t(whole.length - sizeof length);
        memcpy(record, whole.bytes, whole.length);
        memcpy(record, &length, sizeof length);
        record[whole.length] = 0;
        text.advance(whole.length + !kept);
        if (kept)
            write_graph6(*kept, text, 0);
    }

    void close() { key.release(); }

  private:
    Text key;

    static bool is_endless(Value value) { return (value == infinite) | (value == -infinite); }

    static void write(char *&end, uint64_t number) {
        for (; number >> 7; number >>= 7)
            *end++ = char(number | 128);
        *end++ = char(number);
    }
};

} // namespace
