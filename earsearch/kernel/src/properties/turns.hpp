// An exact search that has run for long lets other methods take a turn, and then goes on where it
// was. The waits and the turns double, so each method gets a fixed share of the time.
#pragma once
#include "core/course.hpp"
#include "core/sets.hpp"

namespace {

class Turns {
  public:
    int taken;

    void begin(const Course &course) {
        taken = 0;
        due = course.efforts[EARSEARCH_STEPS] + first_wait;
    }

    bool is_due(const Course &course) const {
        return __builtin_expect(course.efforts[EARSEARCH_STEPS] >= due, 0);
    }

    // Returns the steps that the turn may take. They are few, as each is dearer than a search's.
    int64_t take(const Course &course) {
        const uint64_t steps = first_wait << smaller(taken++, 40);
        due = course.efforts[EARSEARCH_STEPS] + 2 * steps;
        return int64_t(steps / 4);
    }

  private:
    static constexpr uint64_t first_wait = 1024;
    uint64_t due;
};

} // namespace
