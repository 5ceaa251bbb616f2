// Opens a handle that walks no tree, and only judges the graphs that it is given.
#include "core/open.hpp"
#include "check/judge.hpp"
#include "core/lines.hpp"
#include "core/logbook.hpp"

namespace {

// Valid when zeroed.
class Checker {
  public:
    bool open(const earsearch_options &given) {
        log.options = given;
        return narrow.prepare(given) && wide.prepare(given);
    }
    void close() { log.close(); }
    int tops(earsearch_outcome &) { return EARSEARCH_BAD_WORD; }
    int explore(const char *, uint64_t, earsearch_outcome &) { return EARSEARCH_BAD_WORD; }

    int check(earsearch_text lines, size_t &used, earsearch_outcome &outcome) {
        log.start(~uint64_t{0});
        watch_graph(log.asks_family() ? &graph : nullptr);
        used = each_line(lines, [&](const char *begin, const char *end) {
            if (!read_line(begin, end, graph) || !log.may_visit(1))
                return false;
            if (is_solution())
                log.graphs.append(begin, size_t(end - begin) + 1);
            return true;
        });
        watch_graph(nullptr);
        return log.finish(outcome);
    }

  private:
    Logbook<64> log;
    earsearch_graph graph;
    Judge<16> narrow;
    Judge<64> wide;

    bool is_solution() {
        const earsearch_options &o = log.options;
        return (graph.order <= 16 ? narrow.accepts(graph, o) : wide.accepts(graph, o)) &&
               !log.family_prunes(graph) && !log.family_prunes_induced(graph) &&
               log.family_accepts(graph);
    }
};

} // namespace

namespace EARSEARCH_PATH {

earsearch *open_check(const earsearch_options &options) {
    earsearch *handle = open_walk<64, Checker>(options, "");
    if (handle)
        handle->check = [](void *checker, earsearch_text lines, size_t &used,
                           earsearch_outcome &outcome) {
            return static_cast<Checker *>(checker)->check(lines, used, outcome);
        };
    return handle;
}

} // namespace EARSEARCH_PATH
