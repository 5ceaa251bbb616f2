// Opens the tree of trees.
#include "core/open.hpp"
#include "trees/walk.hpp"

namespace EARSEARCH_PATH {

earsearch *open_trees(const Options &options) {
    if (options.min_order < 1 || options.clique || options.check_decks)
        return nullptr;
    return open_walk<TreeWalk>(options);
}

} // namespace EARSEARCH_PATH
