// Opens the completion tree, rooted at a vertex of least or of greatest degree.
#include "core/open.hpp"
#include "completions/walk.hpp"

namespace {

template <int W, int Digits> earsearch *open_with(const Options &options) {
    using Walk = CompletionWalk<W, Digits>;
    earsearch *handle = open_walk<Walk>(options);
    if (handle)
        handle->propagate = [](void *walk, const earsearch_trial &trial, earsearch_outcome &out) {
            return static_cast<Walk *>(walk)->propagate(trial, out);
        };
    return handle;
}

} // namespace

namespace EARSEARCH_PATH {

// The digits must be able to count the pairs in a set of r vertices.
earsearch *open_completions(const Options &options) {
    if (options.clique < 3)
        return nullptr;
    if constexpr (EARSEARCH_WIDTHS & 64)
        if (options.max_order > 32)
            return open_with<64, 4>(options);
    if constexpr (EARSEARCH_WIDTHS & 16) // the paths for speed
        if (options.clique <= 6)
            return open_with<32, 4>(options);
    return open_with<32, 6>(options);
}

} // namespace EARSEARCH_PATH
