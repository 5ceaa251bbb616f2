// Sorts graphs into classes by their keys, for `--distinct`. Whole keys are compared.
#pragma once
#include <cstdlib>
#include <cstring>

#include "earsearch.h"

// Valid when zeroed, once the first two are set.
struct earsearch_classes {
    uint64_t most_bytes;
    bool keeps_graphs;
    earsearch_class_figures figures[65];

    // Returns false if that needs too much memory.
    bool add(earsearch_text records) {
        Record waiting[ahead];
        const char *next = records.bytes, *const end = next + records.length;
        while (next != end) {
            int total = 0;
            if (4 * (classes + ahead) > 3 * slots() && !double_the_table())
                return false;
            for (; total < ahead && next != end; total++) {
                next = read(next, waiting[total]);
                __builtin_prefetch(table + home_of(waiting[total].hash));
            }
            for (int i = 0; i < total; i++)
                if (!add(waiting[i]))
                    return false;
        }
        return true;
    }

    // The next part of a text that has a line for each class of several graphs, or nothing.
    size_t write(char *text, size_t room) {
        size_t length = 0;
        while (length + longest_graph < room && (member || find_next_class())) {
            const char *const graph = reinterpret_cast<const char *>(words + member + 1);
            const size_t size = strlen(graph);
            memcpy(text + length, graph, size);
            member = words[member];
            text[length + size] = member ? ' ' : '\n';
            length += size + 1;
        }
        return length;
    }

    void close() {
        free(words);
        free(table);
    }

  private:
    static constexpr int ahead = 16;
    static constexpr size_t longest_graph = 352;

    struct Record {
        const char *key, *graph; // the key begins with its length
        size_t key_bytes, graph_bytes;
        uint32_t hash;
        int order;
    };
    struct Slot {
        uint32_t hash, place;
    };

    // A class is the number of its graphs, the place of the latest if they are kept, and its key. A
    // graph is the place of the one before, and its text. No place is 0.
    uint64_t *words;
    size_t used, room_for_words, classes;
    Slot *table;
    int bits;
    size_t slot_written;
    uint64_t member;
    int order_written;

    size_t slots() const { return bits ? size_t{1} << bits : 0; }
    size_t home_of(uint32_t hash) const { return hash >> (32 - bits); }
    char *key_of(size_t place) {
        return reinterpret_cast<char *>(words + place + 1 + keeps_graphs);
    }

    static const char *read(const char *text, Record &record) {
        uint32_t length;
        memcpy(&length, text, sizeof length);
        record.key = text;
        record.order = text[sizeof length];
        record.key_bytes = sizeof length + length;
        record.graph = text + record.key_bytes;
        record.graph_bytes = strlen(record.graph) + 1;
        uint64_t hash = 0, word;
        for (size_t at = 0; at < record.key_bytes; at += 8) { // a key has at least 8 bytes
            memcpy(&word, text + (at + 8 < record.key_bytes ? at : record.key_bytes - 8), 8);
            hash = (hash ^ word) * 0x9e3779b97f4a7c15;
            hash ^= hash >> 29;
        }
        record.hash = uint32_t(hash * 0xbf58476d1ce4e5b9 >> 32);
        return record.graph + record.graph_bytes;
    }

    bool add(const Record &record) {
        size_t at = home_of(record.hash);
        for (; table[at].place; at = (at + 1) & (slots() - 1))
            if (const char *key = key_of(table[at].place);
                table[at].hash == record.hash && !memcmp(key, record.key, 4) &&
                !memcmp(key, record.key, record.key_bytes))
                break;
        earsearch_class_figures &row = figures[record.order];
        if (!table[at].place) {
            const size_t place = append(1 + keeps_graphs, record.key, record.key_bytes);
            if (!place)
                return false;
            table[at] = {record.hash, uint32_t(place)};
            classes++;
            row.values++;
        }
        const size_t place = table[at].place;
        if (keeps_graphs) {
            const size_t added = append(1, record.graph, record.graph_bytes);
            if (!added)
                return false;
            words[added] = words[place + 1];
            words[place + 1] = added;
        }
        const uint64_t size = ++words[place];
        row.graphs++;
        row.with_mates += size < 3 ? 2 * (size - 1) : 1;
        row.largest_class = size > row.largest_class ? size : row.largest_class;
        return true;
    }

    // So many words of 0, and then the bytes. Returns their place, or 0.
    size_t append(size_t zeros, const char *bytes, size_t length) {
        const size_t place = used ? used : 1, end = place + zeros + (length + 7) / 8;
        if (end > room_for_words) {
            const size_t wanted = end + end / 16 + 4096;
            const bool fits = !(wanted >> 32) && 8 * (wanted + slots()) <= most_bytes;
            void *const moved = fits ? realloc(words, 8 * wanted) : nullptr;
            if (!moved)
                return 0;
            words = static_cast<uint64_t *>(moved);
            room_for_words = wanted;
        }
        words[place] = words[place + zeros - 1] = 0;
        memcpy(words + place + zeros, bytes, length);
        used = end;
        return place;
    }

    bool double_the_table() {
        const size_t before = slots(), wanted = before ? 2 * before : 1024;
        const bool fits = 8 * (room_for_words + before + wanted) <= most_bytes;
        Slot *const wider = fits ? static_cast<Slot *>(calloc(wanted, sizeof(Slot))) : nullptr;
        if (!wider)
            return false;
        bits = __builtin_ctzll(wanted);
        for (size_t old = 0; old < before; old++) {
            size_t at = home_of(table[old].hash);
            while (table[old].place && wider[at].place)
                at = (at + 1) & (wanted - 1);
            if (table[old].place)
                wider[at] = table[old];
        }
        free(table);
        table = wider;
        return true;
    }

    // The smaller graphs come first.
    bool find_next_class() {
        for (; keeps_graphs && order_written <= 64; order_written++, slot_written = 0)
            while (figures[order_written].with_mates && slot_written < slots())
                if (const size_t place = table[slot_written++].place;
                    place && words[place] > 1 && key_of(place)[4] == order_written)
                    return (member = words[place + 1]);
        return false;
    }
};
