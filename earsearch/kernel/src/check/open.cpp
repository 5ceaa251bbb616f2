// Opens a handle that walks no tree, and only judges the graphs that it is given.
#include "core/open.hpp"
#include "check/judge.hpp"
#include "core/lines.hpp"

namespace {

// Valid when zeroed.
class Checker {
  public:
    bool open(const earsearch_options &given) {
        options = given;
        return narrow.prepare(given) && wide.prepare(given);
    }
    void close() { accepted.release(); }
    int tops(earsearch_outcome &) { return EARSEARCH_BAD_WORD; }
    int explore(const char *, uint64_t, earsearch_outcome &) { return EARSEARCH_BAD_WORD; }

    int check(earsearch_text lines, earsearch_verdicts &verdicts) {
        accepted.clear();
        verdicts = {};
        verdicts.used = each_line(lines, [&](const char *begin, const char *end) {
            if (!read_line(begin, end, graph))
                return false;
            verdicts.graphs++;
            if (graph.order <= 16 ? narrow.accepts(graph, options) : wide.accepts(graph, options))
                accepted.append(begin, size_t(end - begin) + 1);
            return true;
        });
        verdicts.accepted = accepted.view();
        return accepted.out_of_memory ? EARSEARCH_NO_MEMORY : EARSEARCH_OK;
    }

  private:
    earsearch_options options;
    earsearch_graph graph;
    Judge<16> narrow;
    Judge<64> wide;
    Text accepted;
};

} // namespace

namespace EARSEARCH_PATH {

earsearch *open_check(const earsearch_options &options) {
    earsearch *handle = open_walk<64, Checker>(options, "");
    if (handle)
        handle->check = [](void *checker, earsearch_text lines, earsearch_verdicts &verdicts) {
            return static_cast<Checker *>(checker)->check(lines, verdicts);
        };
    return handle;
}

} // namespace EARSEARCH_PATH
