// Opens the tree of regular graphs.
#include "core/open.hpp"
#include "regular/walk.hpp"

namespace EARSEARCH_PATH {

earsearch *open_regular(const Options &options) {
    if (options.min_order < 1 || options.clique || options.check_decks)
        return nullptr;
    return with_width<EARSEARCH_WIDTHS & ~16>(options.max_order, [&](auto width) {
        return open_walk<RegularWalk<width.value>>(options);
    });
}

} // namespace EARSEARCH_PATH
