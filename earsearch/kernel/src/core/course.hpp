// What goes with the records of interfaces.hpp.
#pragma once
#include <cstring>

#include "core/interfaces.hpp"

namespace {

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
    course.beats_left = course.status ? 0 : 1 << 16;
    return course.status;
}

// Every search that can take long asks this at each step. Then it may answer anything.
inline bool must_stop(Course &course) {
    course.efforts[EARSEARCH_STEPS]++;
    return __builtin_expect(--course.beats_left < 0, 0) && poll(course);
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
