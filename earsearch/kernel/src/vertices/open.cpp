// Opens the vertex tree, which deletes a vertex of least or of greatest degree.
#include "core/open.hpp"
#include "vertices/walk.hpp"

namespace EARSEARCH_PATH {

earsearch *open_vertices(const earsearch_options &options) {
    if (options.min_order < 1 || options.clique || options.check_decks)
        return nullptr;
    const char *rule =
        strcmp(options.tree, "vertices") ? "vertices-greatest-1" : "vertices-least-1";
    return options.max_order <= 16   ? open_walk<16, VertexWalk<16>>(options, rule)
           : options.max_order <= 32 ? open_walk<32, VertexWalk<32>>(options, rule)
                                     : open_walk<64, VertexWalk<64>>(options, rule);
}

} // namespace EARSEARCH_PATH
