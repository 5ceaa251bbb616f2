// Planarity, by the method of Demoucron, Malgrange and Pertuiset: draw a cycle, and then one path
// after another, always from a bridge that fits into the fewest faces.
#pragma once
#include <initializer_list>

#include "core/connectivity.hpp"
#include "properties/property.hpp"

namespace {

class Drawing {
  public:
    Set rows[64];

    // Of the graph on `vertices`. It changes the rows.
    bool is_planar(Set vertices) {
        Set pieces[64];
        int waiting = 0;
        for (pieces[waiting++] = vertices; waiting;) {
            const Set piece = simplify(pieces[--waiting]);
            int ends = 0;
            for (int v : each(piece))
                ends += count(rows[v] & piece);
            if (ends < 18) // K3,3 has nine edges
                continue;
            if (ends > 6 * count(piece) - 12 || !draw(piece, pieces, waiting))
                return false;
        }
        return true;
    }

  private:
    struct Face {
        int length;
        uint8_t cycle[64];
    };
    Face faces[2 * 64];
    int face_count;
    Set on_face[2 * 64], undrawn[64], drawn;

    // A vertex of degree 2 can give way to an edge, and one of lower degree can go.
    Set simplify(Set piece) {
        for (Set doubtful = piece; doubtful;) {
            const int v = least(doubtful);
            const Set row = rows[v] & piece;
            doubtful &= ~only(v);
            if (count(row) > 2)
                continue;
            piece &= ~only(v);
            doubtful |= row;
            for (int w : each(row))
                rows[w] |= row & ~only(w);
        }
        return piece;
    }

    // A part that hangs on at most one vertex can be drawn on its own, so it goes to `pieces`.
    bool draw(Set piece, Set *pieces, int &waiting) {
        for (int v : each(piece))
            undrawn[v] = rows[v] & piece;
        start_with_cycle(piece);
        for (;;) {
            Bridge best = {0, 0, -1, 3};
            for (int u : each(drawn))
                for (int v : each(undrawn[u] & drawn & below(u)))
                    if (best.fits > 1)
                        consider(best, 0, only(u) | only(v));
            for (Set rest = piece & ~drawn; rest && best.fits > 1;) {
                const Set inner = component(rows, rest & -rest, rest);
                Set feet = 0;
                for (int v : each(inner))
                    feet |= rows[v] & drawn;
                rest &= ~inner;
                if (several(feet)) {
                    consider(best, inner, feet);
                } else {
                    pieces[waiting++] = inner | feet;
                    piece &= ~inner;
                }
            }
            if (!best.feet || !best.fits)
                return best.fits;
            draw_path(best);
        }
    }

    struct Bridge {
        Set inner, feet;
        int face, fits; // a face that has all its feet, and how many have, counted up to 2
    };

    void consider(Bridge &best, Set inner, Set feet) const {
        Bridge bridge = {inner, feet, -1, 0};
        for (int f = 0; f < face_count; f++) {
            const bool fits = !(feet & ~on_face[f]);
            bridge.face = fits ? f : bridge.face;
            bridge.fits += fits;
        }
        bridge.fits = smaller(bridge.fits, 2);
        if (bridge.fits < best.fits)
            best = bridge;
    }

    // Every degree is at least 3, so a path that cannot go on has an edge back to itself.
    void start_with_cycle(Set piece) {
        uint8_t path[64];
        int length = 0, start = 0;
        for (Set next = piece, seen = 0; next; next = undrawn[path[length - 1]] & ~seen) {
            path[length++] = uint8_t(least(next));
            seen |= next & -next;
        }
        while (!has(undrawn[path[length - 1]], path[start]))
            start++;
        faces[0].length = length - start;
        memcpy(faces[0].cycle, path + start, size_t(length - start));
        drawn = 0;
        for (int i = start; i < length; i++)
            mark(path[i], path[i > start ? i - 1 : length - 1]);
        faces[1] = faces[0];
        on_face[0] = on_face[1] = drawn;
        face_count = 2;
    }

    void mark(int u, int v) {
        undrawn[u] &= ~only(v);
        undrawn[v] &= ~only(u);
        drawn |= only(u) | only(v);
    }

    // Draws a path through the bridge between two of its feet, which splits the face.
    void draw_path(const Bridge &bridge) {
        const int a = least(bridge.feet), b = greatest(bridge.feet);
        Set layers[64];
        int length = 0;
        for (Set layer = rows[a] & bridge.inner, seen = 0; layer;) {
            layers[length++] = layer;
            seen |= layer;
            Set next = 0;
            for (int v : each(layer & rows[b] ? 0 : layer))
                next |= rows[v];
            layer = next & bridge.inner & ~seen;
        }
        uint8_t path[64]; // from a to b, without both
        int v = b;
        for (int i = length - 1; i >= 0; i--) {
            path[i] = uint8_t(least(layers[i] & rows[v]));
            mark(v, path[i]);
            v = path[i];
        }
        mark(v, a);

        const Face old = faces[bridge.face];
        int place = 0;
        while (old.cycle[place] != a)
            place++;
        // One face goes round from a to b and back along the path, and the other from b to a.
        for (const bool from_a : {true, false}) {
            const int f = from_a ? bridge.face : face_count++;
            faces[f].length = 0;
            on_face[f] = 0;
            const auto add = [&](uint8_t w) {
                faces[f].cycle[faces[f].length++] = w;
                on_face[f] |= only(w);
            };
            for (; old.cycle[place] != (from_a ? b : a);
                 place = place + 1 == old.length ? 0 : place + 1)
                add(old.cycle[place]);
            add(old.cycle[place]);
            for (int i = 0; i < length; i++)
                add(path[from_a ? length - 1 - i : i]);
        }
    }
};

class Planar : public Hereditary {
  public:
    bool prepare(const earsearch_property &, const Options &options) override {
        lacks_triangles = bound_on(options, "girth", 3) > 3 || bound_on(options, "bipartite", 0);
        return true;
    }

    unsigned roles() const override { return tests_edges | obstacles; }

    // Euler's formula.
    int most_edges(int order) const override {
        return order < 3 ? order : lacks_triangles ? 2 * order - 4 : 3 * order - 6;
    }

    Value of(const Rows &g) override { return allows_edge(g, 0, 0); }

    bool allows_edge(const Rows &g, int, int) const override {
        Drawing drawing;
        memcpy(drawing.rows, g.neighbours, size_t(g.order) * sizeof(Set));
        return drawing.is_planar(vertices_of(g));
    }

    bool obstructs(const Rows &g, Set within, Set neighbours, Set &witness) const override {
        if (!several(neighbours))
            return false;
        // Two adjacent neighbours lie on one face.
        if (count(neighbours) == 2 && (g.neighbours[least(neighbours)] & neighbours))
            return false;
        Drawing drawing;
        for (int v = 0; v < g.order; v++)
            drawing.rows[v] = g.neighbours[v] | Set{has(neighbours, v)} << g.order;
        drawing.rows[g.order] = neighbours;
        witness = neighbours;
        return !drawing.is_planar(within | only(g.order));
    }

  private:
    bool lacks_triangles;
};

// It stays planar with one more vertex that is joined to all.
struct Outerplanar : Property {
    Value of(const Rows &g) override {
        if (g.order == 64)
            return too_large;
        Drawing drawing;
        for (int v = 0; v < g.order; v++)
            drawing.rows[v] = g.neighbours[v] | only(g.order);
        drawing.rows[g.order] = vertices_of(g);
        return drawing.is_planar(below(g.order + 1));
    }
};

} // namespace
