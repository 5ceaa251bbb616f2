// Opens the vertex tree, which deletes a vertex of least or of greatest degree.
#include "core/open.hpp"
#include "vertices/walk.hpp"

namespace EARSEARCH_PATH {

earsearch *open_vertices(const Options &options) {
    if (options.min_order < 1 || options.clique || options.check_decks)
        return nullptr;
    const char *rule =
        strcmp(options.tree, "vertices") ? "vertices-greatest-1" : "vertices-least-1";
    return with_width(options.max_order, [&](auto width) {
        return open_walk<width.value, VertexWalk<width.value>>(options, rule);
    });
}

} // namespace EARSEARCH_PATH
