// What goes with the records of interfaces.hpp.
#pragma once
#include <cstring>

#include "core/interfaces.hpp"

namespace {

constexpr int beats_per_poll = 1 << 16;

// After a failure nothing more is visited, and the caller discards the outcome.
inline void fail(Course &course, int status) {
    course.status = course.status ? course.status : status;
    course.budget = 0;
    course.beats_left = 0;
}

__attribute__((noinline)) inline bool poll(Course &course) {
    const int patience = course.status || !course.poll ? EARSEARCH_GO_ON : course.poll();
    if (patience == EARSEARCH_VISIT_NO_MORE)
        course.budget = 0;
    if (patience == EARSEARCH_GIVE_UP)
        fail(course, EARSEARCH_GIVEN_UP);
    course.beats_left = course.status ? 0 : beats_per_poll;
    return course.status;
}

// Every search that can take long asks this at each step. Then it may answer anything.
inline bool must_stop(Course &course) {
    course.efforts[EARSEARCH_STEPS]++;
    return __builtin_expect(--course.beats_left < 0, 0) && poll(course);
}

// For work on a whole graph, which takes the longer the larger that is. It cannot be cut short, so
// the walk asks `is_overdue` afterwards.
inline void spend(Course &course, int times, int order) {
    const int steps = times * order * order / 64;
    course.efforts[EARSEARCH_STEPS] += uint64_t(steps);
    course.beats_left = course.beats_left > steps ? course.beats_left - steps : 0;
}
inline bool is_overdue(Course &course) {
    return __builtin_expect(course.beats_left <= 0, 0) && poll(course);
}

template <class Call> int reply_to(const earsearch_options &options, Call call) {
    *options.reply = EARSEARCH_FAILED;
    call();
    return *options.reply;
}

// A family's answer, which is negative if it has failed.
inline int run_test(const earsearch_options &options, earsearch_test test,
                    const earsearch_graph &g) {
    return options.tests_reply ? reply_to(options, [&] { test(&g); }) : test(&g);
}

inline int bound_on(const earsearch_options &options, const char *name, int otherwise) {
    for (int i = 0; i < options.constraint_count; i++)
        if (!strcmp(options.constraints[i].name, name))
            return options.constraints[i].bound;
    return otherwise;
}

} // namespace
