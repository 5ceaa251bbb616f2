// Opens the ear tree with the goal that the options ask for.
#include "core/open.hpp"
#include "ears/reconstruction.hpp"
#include "ears/saturation.hpp"
#include "ears/walk.hpp"

namespace {

template <int W> int label_graph(const char *graph6, earsearch_labelling &result) {
    Graph<W> graph;
    graph.prepare();
    if (!read_graph6(graph6, W, graph))
        return EARSEARCH_BAD_WORD;
    Labeller<W> labeller = {};
    labeller.run(graph);
    result = {};
    memcpy(result.label, labeller.labels(), size_t(graph.order));
    memcpy(result.orbit, labeller.group.orbit, size_t(graph.order));
    memcpy(result.factors, labeller.factors, size_t(labeller.factor_count));
    return EARSEARCH_OK;
}

template <int W, class Walk> earsearch *open_with_labels(const Options &options) {
    earsearch *handle = open_walk<Walk>(options);
    if (handle)
        handle->label = label_graph<W>;
    return handle;
}

template <int W> earsearch *open_reconstruction(const Options &options) {
    using Walk = EarWalk<W, Reconstruction<W>>;
    earsearch *handle = open_with_labels<W, Walk>(options);
    if (handle)
        handle->deck_partners = [](void *walk, const char *graph6, earsearch_outcome &outcome) {
            return static_cast<Walk *>(walk)->see_as_minimal(graph6, outcome);
        };
    return handle;
}

// Only the narrowest walks gain much from a copy without the tests of a constraint.
template <int W> earsearch *open_general(const Options &o) {
    if constexpr (W == 16)
        if (o.constraint_count <= 2 && o.min_degree == 2 && o.connectivity == 2)
            return open_with_labels<W, EarWalk<W, EveryGraph<W>>>(o);
    return open_with_labels<W, EarWalk<W, Constrained<W>>>(o);
}

} // namespace

namespace EARSEARCH_PATH {

earsearch *open_ears(const Options &o) {
    if (o.min_order < 3)
        return nullptr;
    // Few searches for decks or saturated graphs can finish beyond 16 vertices.
    constexpr int few = EARSEARCH_WIDTHS & 64 ? EARSEARCH_WIDTHS & ~32 : EARSEARCH_WIDTHS;
    if (o.check_decks)
        return with_width<few>(o.max_order,
                               [&](auto width) { return open_reconstruction<width.value>(o); });
    if (o.clique)
        return with_width<few>(o.max_order, [&](auto width) {
            return open_with_labels<width.value, EarWalk<width.value, Saturation<width.value>>>(o);
        });
    return with_width(o.max_order, [&](auto width) { return open_general<width.value>(o); });
}

} // namespace EARSEARCH_PATH
