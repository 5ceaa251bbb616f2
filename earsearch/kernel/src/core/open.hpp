// Puts a tree's walk behind a handle.
#pragma once
#include <cstdlib>

#include "core/handle.hpp"

namespace {

// A Walk is valid when zeroed, and has `open`, `tops`, `explore` and `close`.
template <class Walk> earsearch *open_walk(const Options &options) {
    // The handle and the walk share one zeroed block, which earsearch_close frees.
    constexpr size_t align = alignof(Walk);
    auto *handle = static_cast<earsearch *>(calloc(1, sizeof(earsearch) + align + sizeof(Walk)));
    if (!handle)
        return nullptr;
    char *const after = reinterpret_cast<char *>(handle + 1);
    handle->walk = after + (align - reinterpret_cast<uintptr_t>(after) % align);
    handle->rule = options.rule;
    handle->close = [](void *walk) { static_cast<Walk *>(walk)->close(); };
    handle->tops = [](void *walk, earsearch_outcome &outcome) {
        return static_cast<Walk *>(walk)->tops(outcome);
    };
    handle->explore = [](void *walk, const char *roots, uint64_t budget,
                         earsearch_outcome &outcome) {
        return static_cast<Walk *>(walk)->explore(roots, budget, outcome);
    };
    if (static_cast<Walk *>(handle->walk)->open(options))
        return handle;
    handle->close(handle->walk);
    free(handle);
    return nullptr;
}

// Calls `open` with the least width that holds the order, of those that this path is compiled for:
// the powers of 2 in EARSEARCH_WIDTHS. No result depends on the width.
template <int W> struct Width {
    static constexpr int value = W;
};

template <int widths = EARSEARCH_WIDTHS, class Open> earsearch *with_width(int order, Open open) {
    constexpr int least = widths & -widths;
    if constexpr (widths != least)
        if (order > least)
            return with_width<widths - least>(order, open);
    return order > least ? nullptr : open(Width<least>());
}

} // namespace
