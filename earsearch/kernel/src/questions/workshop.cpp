// Makes the constraints and the questions of a search.
#include "questions/inquirer.hpp"

namespace {

Constraint *open_constraint(const earsearch_property &wanted, const Options &options,
                            Course &course) {
    return make_property(wanted, options, course);
}

Questions *open_questions(const Options &options, Course &course) {
    Inquirer *made = make<Inquirer>();
    if (!made || made->open(options, course))
        return made;
    made->close();
    free(made);
    return nullptr;
}

} // namespace

namespace EARSEARCH_PATH {

Workshop workshop() { return {open_constraint, open_questions}; }

} // namespace EARSEARCH_PATH
