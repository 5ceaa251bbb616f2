// Estimates any tree from a sample of each level in turn. Nodes are only words here.
//
// A node of the sample has a weight, which is the number of nodes that it stands for. Each child is
// drawn with some probability p, and then has its parent's weight over p, so the sums are unbiased.
// The arithmetic is that of IEEE 754 in a fixed order, so all machines draw alike.
#pragma once
#include <initializer_list>

#include "core/handle.hpp"
#include "core/text.hpp"

namespace {

// Valid when zeroed.
class Sample {
  public:
    int descend(earsearch &search, earsearch_survey &survey, earsearch_outcome &outcome) {
        swap(words, parent_words);
        swap(nodes, parents);
        words.clear();
        nodes.clear();
        if (!survey.depth++) {
            luck = __builtin_sqrt(survey.width + 2.0);
            luck -= int(luck);
            parents.clear();
            if (const int status = search.tops(search.walk, outcome))
                return status;
            add_children(outcome.unfinished, 1, survey);
        }
        for (const Node *node = begin(parents); node != end(parents); node++) {
            if (survey.spent > survey.limit)
                return EARSEARCH_GIVEN_UP;
            const char *const root = parent_words.view().bytes + node->word;
            if (const int status = search.explore(search.walk, root, UINT64_MAX, outcome))
                return status;
            double work = survey.costs[0] * double(outcome.visited);
            for (int i = 0; i < EARSEARCH_EFFORTS; i++)
                work += survey.costs[i + 1] * double(outcome.efforts[i]);
            survey.work += node->weight * work;
            survey.graphs += node->weight * graphs_on(survey.order, outcome.counts);
            survey.spent += work + words_per_root * survey.word_cost;
            add_children(outcome.unfinished, node->weight, survey);
        }
        if (words.out_of_memory || nodes.out_of_memory)
            return EARSEARCH_NO_MEMORY;
        if (size(nodes) > size_t(survey.width)) {
            draw(survey.width);
            survey.has_missed = true;
        }
        survey.waiting = int(size(nodes));
        return EARSEARCH_OK;
    }

    void close() {
        for (Text *text : {&words, &parent_words, &nodes, &parents})
            text->release();
    }

  private:
    static constexpr int words_per_root = 4; // what it costs to start a walk at a node

    struct Node {
        uint64_t kind;
        size_t word; // its place in the words, where it stands as a root of one level
        double weight;
    };
    Text words, parent_words, nodes, parents;
    double luck;

    static void swap(Text &one, Text &other) {
        const Text held = one;
        one = other;
        other = held;
    }
    static Node *begin(Text &list) { return (Node *)list.view().bytes; }
    static size_t size(Text &list) { return list.view().length / sizeof(Node); }
    static Node *end(Text &list) { return begin(list) + size(list); }

    static uint64_t read_number(const char *&text) {
        uint64_t number = 0;
        for (; *text >= '0'; text++)
            number = 10 * number + uint64_t(*text - '0');
        text++;
        return number;
    }

    static double graphs_on(int order, earsearch_text counts) {
        uint64_t total = 0;
        for (const char *text = counts.bytes; text != counts.bytes + counts.length;) {
            const bool is_wanted = read_number(text) == uint64_t(order);
            read_number(text);
            total += is_wanted * read_number(text);
        }
        return double(total);
    }

    void add_children(earsearch_text lines, double weight, earsearch_survey &survey) {
        for (const char *text = lines.bytes, *last = text + lines.length; text != last;) {
            const char *const word = text;
            text = static_cast<const char *>(memchr(word, ' ', size_t(last - word))) + 1;
            const size_t place = words.view().length;
            words.append(word, size_t(text - word));
            words.append("1\n", 3);
            read_number(text);
            const Node child = {read_number(text), place, weight};
            nodes.append(reinterpret_cast<const char *>(&child), sizeof child);
            survey.spent += survey.word_cost;
        }
    }

    // Calls `visit(first, last, root)` for each clan of kinds, with the square root of its weight.
    template <class Visit> void each_clan(Visit visit) {
        for (Node *first = begin(nodes), *last = first; first != end(nodes); first = last) {
            double weight = 0;
            for (; last != end(nodes) && last->kind >> 12 == first->kind >> 12; last++)
                weight += last->weight;
            visit(first, last, __builtin_sqrt(weight));
        }
    }

    // Keeps about `width` nodes, at equal steps through the kinds. A clan's share is only the root
    // of its weight, since rare ones can have the largest subtrees.
    void draw(int width) {
        qsort(begin(nodes), size(nodes), sizeof(Node), [](const void *one, const void *other) {
            const Node &a = *static_cast<const Node *>(one);
            const Node &b = *static_cast<const Node *>(other);
            return (a.kind != b.kind ? a.kind < b.kind : a.word < b.word) ? -1 : 1;
        });
        double roots = 0;
        each_clan([&](Node *, Node *, double root) { roots += root; });
        Node *kept = begin(nodes);
        each_clan([&](Node *first, Node *last, double root) {
            const double step = root * roots / width;
            for (; first != last; first++) {
                const double weight = first->weight < step ? step : first->weight;
                luck += first->weight / weight;
                if (luck >= 1) {
                    luck -= 1;
                    *kept++ = {first->kind, first->word, weight};
                }
            }
        });
        const size_t total = size_t(kept - begin(nodes));
        nodes.clear();
        nodes.advance(total * sizeof(Node));
    }
};

} // namespace
