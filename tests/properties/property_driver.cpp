// Shows each of the kernel's properties a parent's children, with unrelated graphs between them.
//
// A case is a parent, the unrelated graphs and the children, each list after its length. A graph is
// its order and its rows, and a child its neighbours and the vertices that tie. For each case and property it
// prints a line: the name, then for each child its value by the step and by a second copy of the
// property, which sees nothing else. It leaves out a line that would take long.
#include <cstdio>
#include <string>
#include <vector>

#include "properties/list.hpp"

namespace {

int polls_left;

int poll_briefly() { return --polls_left < 0 ? EARSEARCH_GIVE_UP : EARSEARCH_GO_ON; }

bool read(Set &number) {
    unsigned long long given = 0;
    const bool is_read = scanf("%llu", &given) == 1;
    number = given;
    return is_read;
}

bool read(Candidate &child) { return read(child.neighbours) && read(child.tied); }

bool read(earsearch_graph &g) {
    Set order;
    if (!read(order))
        return false;
    g = {int(order), 0, {}};
    for (int v = 0; v < g.order && read(g.neighbours[v]); v++)
        g.size += count(g.neighbours[v] & below(v));
    return true;
}

template <class Item> std::vector<Item> read_list() {
    Set length;
    std::vector<Item> items(read(length) ? length : 0);
    for (Item &item : items)
        read(item);
    return items;
}

} // namespace

int main(int, char **words) {
    for (earsearch_graph parent; read(parent);) {
        const auto unrelated = read_list<earsearch_graph>();
        const auto children = read_list<Candidate>();
        for (const auto &entry : properties) {
            Course course = {EARSEARCH_OK, 0, 0, poll_briefly};
            const earsearch_property wanted = {entry.name, 0, words[1]};
            Property *stepping = make_property(wanted, {}, course);
            Property *fresh = make_property(wanted, {}, course);
            Child child;
            std::string line = entry.name;
            polls_left = 20;
            child.adopt(parent);
            stepping->see_parent(parent);
            for (size_t i = 0; i < children.size() && !course.status; i++) {
                stepping->of(unrelated[i % unrelated.size()]);
                static_cast<Candidate &>(child) = children[i];
                line += " " + std::to_string(course.status ? 0 : stepping->of_child(child));
                line += " " + std::to_string(course.status ? 0 : fresh->of(child.whole()));
            }
            puts(course.status ? entry.name : line.c_str());
            free(stepping);
            free(fresh);
        }
    }
}
