// Finds the values of one graph after another: by a property, a compiled formula, a family's
// function, or else by asking the evaluator.
#pragma once
#include "algebra/algebra.hpp"
#include "core/crash.hpp"
#include "properties/list.hpp"
#include "questions/lists.hpp"
#include "questions/records.hpp"

namespace {

// Valid when zeroed.
class Invariants : earsearch_host {
  public:
    Lists lists;

    bool open(const Options &given, Course &to_follow) {
        options = &given;
        course = &to_follow;
        invariant = invariant_for_formula;
        earsearch_host::algebra = algebra_for_formula;
        earsearch_host::must_stop = [](earsearch_host *host, int64_t taken) -> int {
            return static_cast<Invariants *>(host)->is_stopped_after(taken);
        };
        words = fractions;
        for (int i = 0; i < given.invariant_count; i++) {
            const earsearch_property &wanted = all[i].wanted = given.invariants[i];
            if (wanted.name && !(all[i].property = make_property(wanted, given, to_follow)))
                return false;
        }
        return true;
    }

    void close() {
        for (const Entry &entry : all)
            free(entry.property);
        free(algebra_memory);
        lists.clear();
    }

    // One of these two says which graph is meant.
    void look_at(const earsearch_graph &g) { alone = &g; }
    void look_at(const earsearch_graph &g, const Candidate &candidate) {
        if (!child.parent) {
            child.adopt(g);
            parents++;
        }
        static_cast<Candidate &>(child) = candidate;
        alone = nullptr;
    }

    void forget_parent() { child.parent = nullptr; }
    const earsearch_graph &whole() { return alone ? *alone : child.whole(); }

    // After a failure the value may be anything.
    __attribute__((always_inline)) Value find(int i) {
        const Value value = all[i].property ? by_property(all[i]) : too_large;
        return value != too_large ? value < all[i].wanted.cap ? value : all[i].wanted.cap
                                  : named(i, by_other_means(i));
    }

    // For a formula: the first half of `find`, before `named`. It sets `size` if that is known.
    Value find_roughly(int i, earsearch_real &size) {
        const Value value = by_other_means(i);
        if (value == EARSEARCH_REAL)
            memcpy(&size, fractions, sizeof size);
        else if (value == EARSEARCH_FRACTIONS)
            size.middle = double(fractions[0]) / double(fractions[1]) *
                          (is_finite(fractions[0]) ? 1 : __builtin_inf());
        else if (is_finite(value))
            size.middle = double(value);
        return value;
    }

    // For a formula. Returns false if the evaluator must find the value.
    bool add_to_record(int i, Records &records) {
        const Value value = by_other_means(i), alone_in_words[] = {value, 1};
        if (value == EARSEARCH_FRACTIONS)
            records.add_value(fractions, length);
        else if (value != too_large)
            records.add_value(alone_in_words, 2);
        return value != too_large;
    }

    Value named(int i, Value value) {
        if (value == EARSEARCH_FRACTIONS)
            return name_of(fractions, size_t(length));
        if (value == EARSEARCH_REAL) { // two graphs with the same doubles may still differ
            fractions[2] = Value(rough_values++);
            return name_of(fractions, 3);
        }
        if (value == too_large && !course->status &&
            reply_to(*options, [&] { options->evaluator.evaluate(i, &whole(), &value); }) !=
                EARSEARCH_YES)
            fail(*course, EARSEARCH_FAMILY_FAILED);
        return value;
    }

  private:
    static constexpr int steps_per_beat = 32;

    struct Entry {
        Property *property;
        uint64_t parent_seen;
        earsearch_property wanted;
    };

    const Options *options;
    Course *course;
    Entry all[EARSEARCH_MOST_INVARIANTS];
    const earsearch_graph *alone; // or else it is the child
    Child child;
    uint64_t parents;
    const int32_t *operands; // of the formula that is running
    earsearch_graph derived;
    Value fractions[8192];
    uint64_t rough_values;
    void *algebra_memory;
    bool has_used_a_spectrum, is_careful; // the formula that is running

    __attribute__((always_inline)) Value by_property(Entry &entry) {
        course->efforts[EARSEARCH_INVARIANTS]++;
        if (alone)
            return entry.property->of(*alone);
        if (entry.parent_seen != parents) {
            entry.property->see_parent(*child.parent);
            entry.parent_seen = parents;
        }
        return course->status ? 0 : entry.property->of_child(child);
    }

    __attribute__((noinline)) Value by_other_means(int i) {
        const earsearch_property &wanted = all[i].wanted;
        if (course->status || all[i].property)
            return too_large;
        if (wanted.own)
            return by_family(wanted, whole());
        if (wanted.formula) {
            course->efforts[EARSEARCH_INVARIANTS]++;
            graph = &whole();
            parent = alone ? 0 : parents;
            memory = wanted.memory;
            operands = wanted.operands;
            has_used_a_spectrum = is_careful = false;
            Value value = wanted.formula(this);
            if (value == too_large && (is_careful = has_used_a_spectrum) && !course->status)
                value = wanted.formula(this); // with closer bounds, which take longer
            is_stopped_after(steps);
            return value;
        }
        Value found[EARSEARCH_MOST_INVARIANTS];
        for (int place = 0; place < wanted.operand_count; place++)
            found[place] = course->status ? 0 : find(wanted.operands[place]);
        return wanted.operand_count ? name_of(found, size_t(wanted.operand_count)) : too_large;
    }

    static bool is_finite(Value value) { return value >> 62 == value >> 63; }

    Value name_of(const Value *list, size_t size) {
        const Value name = lists.name(list, size);
        if (name == too_large)
            fail(*course, EARSEARCH_NO_MEMORY);
        return name;
    }

    static Value by_family(const earsearch_property &wanted, const earsearch_graph &g) {
        const earsearch_graph *watched = watch_graph(&g);
        const Value value = wanted.own(&g);
        watch_graph(watched);
        return value >> 61 == value >> 63 ? value : too_large;
    }

    bool is_stopped_after(int64_t taken) {
        const int beats = int(taken / steps_per_beat);
        steps = 0;
        course->efforts[EARSEARCH_STEPS] += uint64_t(beats);
        course->beats_left -= beats;
        return course->beats_left < 0 && poll(*course);
    }

    static int64_t invariant_for_formula(earsearch_host *host, int place, const Set *rows,
                                         Set within) {
        Invariants &self = *static_cast<Invariants *>(host);
        Entry &entry = self.all[self.operands[place]];
        const earsearch_graph &g = rows ? self.renumbered(rows, within) : *self.graph;
        const Value value = !entry.property ? by_family(entry.wanted, g)
                            : rows          ? entry.property->of(g)
                                            : self.by_property(entry);
        spend(*self.course, 4, g.order);
        return !is_overdue(*self.course) && !self.course->status &&
                       (is_finite(value) || value == infinite)
                   ? value
                   : too_large;
    }

    static int64_t algebra_for_formula(earsearch_host *host, int kind, int wanted, const Set *rows,
                                       Set within, int64_t place, void *found) {
        Invariants &self = *static_cast<Invariants *>(host);
        if (!self.algebra_memory && !(self.algebra_memory = calloc(1, sizeof(Algebra) + 64))) {
            fail(*self.course, EARSEARCH_NO_MEMORY);
            return too_large;
        }
        Algebra &algebra = *reinterpret_cast<Algebra *>((uintptr_t(self.algebra_memory) | 63) + 1);
        const earsearch_graph &g = rows ? self.renumbered(rows, within) : *self.graph;
        self.has_used_a_spectrum |= wanted != EARSEARCH_POLYNOMIAL;
        const Value value =
            algebra.answer({g, kind, rows != nullptr, self.is_careful}, wanted, place, found);
        const uint64_t beats = algebra.take_steps();
        self.course->efforts[EARSEARCH_STEPS] += beats;
        self.course->beats_left -= int(beats);
        return is_overdue(*self.course) || self.course->status ? too_large : value;
    }

    const earsearch_graph &renumbered(const Set *rows, Set within) {
        int order = 0, ends = 0;
        for (int v : each(within)) {
            ends += count(rows[v] & within);
#ifdef __BMI2__
            derived.neighbours[order++] = __builtin_ia32_pext_di(rows[v], within);
#else
            Set &row = derived.neighbours[order++] = 0;
            for (int w : each(rows[v] & within))
                row |= only(count(within & below(w)));
#endif
        }
        derived.order = order;
        derived.size = ends / 2;
        return derived;
    }
};

} // namespace
