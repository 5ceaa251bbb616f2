// Opens the ear tree with the goal that the options ask for.
#include "core/open.hpp"
#include "ears/reconstruction.hpp"
#include "ears/saturation.hpp"
#include "ears/walk.hpp"

namespace {

constexpr const char *rule = "ears-then-cards-3";

template <int W> earsearch *open_reconstruction(const earsearch_options &options) {
    using Walk = EarWalk<W, Reconstruction<W>>;
    earsearch *handle = open_walk<W, Walk>(options, rule);
    if (handle)
        handle->deck_partners = [](void *walk, const char *graph6, earsearch_outcome &outcome) {
            return static_cast<Walk *>(walk)->see_as_minimal(graph6, outcome);
        };
    return handle;
}

template <int W> earsearch *open_goal(const earsearch_options &o) {
    if (o.check_decks)
        return open_reconstruction<W>(o);
    if (o.clique)
        return open_walk<W, EarWalk<W, Saturation<W>>>(o, rule);
    if (o.min_degree > 2 || o.max_degree < o.max_order - 1 || o.girth > 3 || o.bipartite ||
        (o.forbidden && *o.forbidden) || (o.forbidden_induced && *o.forbidden_induced) ||
        o.connectivity > 2 || o.chordal || o.perfect || o.split || o.planar)
        return open_walk<W, EarWalk<W, Constrained<W>>>(o, rule);
    return open_walk<W, EarWalk<W, EveryGraph<W>>>(o, rule);
}

} // namespace

namespace EARSEARCH_PATH {

earsearch *open_ears(const earsearch_options &options) {
    if (options.min_order < 3)
        return nullptr;
    return options.max_order <= 16   ? open_goal<16>(options)
           : options.max_order <= 32 ? open_goal<32>(options)
                                     : open_goal<64>(options);
}

} // namespace EARSEARCH_PATH
