// Opens a handle that walks no tree, and only judges the graphs that it is given.
#include <ctime>

#include "check/judge.hpp"
#include "core/lines.hpp"
#include "core/logbook.hpp"
#include "core/open.hpp"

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

    int check(earsearch_text lines, earsearch_reading &reading, earsearch_outcome &outcome) {
        log.start(reading.budget);
        watch_graph(log.asks_family() ? &graph : nullptr);
        time_t polled = time(nullptr);
        const size_t used = each_line(lines, [&](const char *begin, const char *end) {
            reading.used = size_t(begin - lines.bytes);
            if (!read_line(begin, end, graph) || !log.may_visit(1))
                return false;
            if (is_solution()) {
                log.count(graph.order, graph.size);
                if (reading.copy == EARSEARCH_AS_GRAPH6 && *begin == ':')
                    write_graph6(graph, log.graphs, '\n');
                else if (reading.copy != EARSEARCH_NO_COPY)
                    log.graphs.append(begin, size_t(end - begin) + 1);
                if (reading.wants_one)
                    log.budget = 0;
            }
            // A user's function counts no steps, and a list can turn slow at any graph.
            if ((log.asks_family() || log.questions) && time(nullptr) != polled) {
                polled = time(nullptr);
                poll(log);
            }
            return !log.has_failed();
        });
        reading.used = used;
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
        handle->check = [](void *checker, earsearch_text lines, earsearch_reading &reading,
                           earsearch_outcome &outcome) {
            return static_cast<Checker *>(checker)->check(lines, reading, outcome);
        };
    return handle;
}

} // namespace EARSEARCH_PATH
