// Opens a handle that walks no tree, and only judges the graphs that it is given.
#include "core/open.hpp"
#include "check/judge.hpp"
#include "core/lines.hpp"
#include "core/logbook.hpp"

namespace {

// Valid when zeroed.
class Checker {
  public:
    bool open(const Options &given) { return log.open(given) && judge.prepare(given, log); }
    void close() {
        log.close();
        judge.close();
    }
    int tops(earsearch_outcome &) { return EARSEARCH_BAD_WORD; }
    int explore(const char *, uint64_t, earsearch_outcome &) { return EARSEARCH_BAD_WORD; }

    int check(earsearch_text lines, bool wants_one, size_t &used, earsearch_outcome &outcome) {
        log.start(~uint64_t{0});
        watch_graph(log.asks_family() ? &graph : nullptr);
        used = each_line(lines, [&](const char *begin, const char *end) {
            if ((wants_one && log.graphs.view().length) || !read_line(begin, end, graph) ||
                !log.may_visit(1))
                return false;
            if (is_solution()) {
                log.count(graph.order, graph.size);
                log.graphs.append(begin, size_t(end - begin) + 1);
            }
            return true;
        });
        watch_graph(nullptr);
        return log.finish(outcome);
    }

  private:
    Logbook<64> log;
    earsearch_graph graph;
    Judge judge;

    bool is_solution() {
        return judge.accepts(graph, log.options) && !log.family_prunes(graph) &&
               !log.family_prunes_induced(graph) && log.keeps(graph);
    }
};

} // namespace

namespace EARSEARCH_PATH {

earsearch *open_check(const Options &options) {
    earsearch *handle = open_walk<Checker>(options);
    if (handle)
        handle->check = [](void *checker, earsearch_text lines, bool wants_one, size_t &used,
                           earsearch_outcome &outcome) {
            return static_cast<Checker *>(checker)->check(lines, wants_one, used, outcome);
        };
    return handle;
}

} // namespace EARSEARCH_PATH
