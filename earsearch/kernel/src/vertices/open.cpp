// Opens the vertex tree, which deletes a vertex of least or of greatest degree.
#include "core/open.hpp"
#include "vertices/walk.hpp"

namespace EARSEARCH_PATH {

earsearch *open_vertices(const Options &options) {
    if (options.min_order < 1 || options.clique || options.check_decks)
        return nullptr;
    return with_width(options.max_order, [&](auto width) {
        using Walk = VertexWalk<width.value>;
        earsearch *handle = open_walk<Walk>(options);
        if (handle)
            handle->rule = static_cast<Walk *>(handle->walk)->rule();
        return handle;
    });
}

} // namespace EARSEARCH_PATH
