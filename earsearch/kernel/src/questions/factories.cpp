// Makes the constraints and the questions of a search.
#include "questions/answers.hpp"

namespace {

Constraint *open_constraint(const earsearch_property &wanted, const Options &options,
                            Course &course) {
    return make_property(wanted, options, course);
}

Questions *open_questions(const Options &options, Course &course) {
    Answers *made = make<Answers>();
    if (!made || made->open(options, course))
        return made;
    made->close();
    free(made);
    return nullptr;
}

} // namespace

namespace EARSEARCH_PATH {

Factories factories() { return {open_constraint, open_questions}; }

} // namespace EARSEARCH_PATH
