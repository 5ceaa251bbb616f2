// Every property, by its name. To add one, write its header and give it a line here.
#pragma once
#include <cstdlib>
#include <new>

#include "properties/colourings.hpp"
#include "properties/cuts.hpp"
#include "properties/cyclic_cuts.hpp"
#include "properties/distances.hpp"
#include "properties/domination.hpp"
#include "properties/edge_colourings.hpp"
#include "properties/elimination.hpp"
#include "properties/holes.hpp"
#include "properties/integral.hpp"
#include "properties/long_paths.hpp"
#include "properties/matchings.hpp"
#include "properties/surfaces.hpp"
#include "properties/symmetry.hpp"
#include "properties/tours.hpp"

namespace {

template <class Made> Made *make() {
    void *memory = aligned_alloc(64, (sizeof(Made) + 63) / 64 * 64);
    return memory ? new (memory) Made() : nullptr;
}

template <class Made> Property *as_property() { return make<Made>(); }

constexpr struct {
    const char *name;
    Property *(*make)();
} properties[] = {
    {"edges", as_property<Edges>},
    {"min_degree", as_property<Degree<false>>},
    {"max_degree", as_property<Degree<true>>},
    {"components", as_property<Components>},
    {"triangles", as_property<Triangles>},
    {"regular", as_property<Regular>},
    {"eulerian", as_property<Eulerian>},
    {"diameter", as_property<Eccentricity<true>>},
    {"radius", as_property<Eccentricity<false>>},
    {"connectivity", as_property<Connectivity>},
    {"edge_connectivity", as_property<EdgeConnectivity>},
    {"cyclic_connectivity", as_property<CyclicConnectivity>},
    {"minimal", as_property<Minimal>},
    {"girth", as_property<Girth>},
    {"bipartite", as_property<Bipartite>},
    {"copies", as_property<Copies<false>>},
    {"induced_copies", as_property<Copies<true>>},
    {"chordal", as_property<Chordal>},
    {"split", as_property<Split>},
    {"perfect", as_property<Perfect>},
    {"planar", as_property<Planar>},
    {"clique_number", as_property<CliqueNumber<false>>},
    {"independence_number", as_property<CliqueNumber<true>>},
    {"chromatic_number", as_property<ChromaticNumber>},
    {"chromatic_index", as_property<ChromaticIndex>},
    {"domination_number", as_property<DominationNumber>},
    {"matching_number", as_property<MatchingNumber>},
    {"perfect_matchings", as_property<PerfectMatchings>},
    {"group_order", as_property<Automorphisms<false>>},
    {"orbits", as_property<Automorphisms<true>>},
    {"vertex_transitive", as_property<VertexTransitive>},
    {"hamiltonian", as_property<Hamiltonian>},
    {"traceable", as_property<Traceable>},
    {"hamiltonian_connected", as_property<HamiltonianConnected>},
    {"hamiltonian_cycles", as_property<HamiltonianCycles>},
    {"longest_path", as_property<LongestOf<false, false>>},
    {"circumference", as_property<LongestOf<false, true>>},
    {"longest_induced_path", as_property<LongestOf<true, false>>},
    {"longest_induced_cycle", as_property<LongestOf<true, true>>},
    {"degeneracy", as_property<Degeneracy>},
    {"residue", as_property<Residue>},
    {"treewidth", as_property<Treewidth>},
    {"zero_forcing_number", as_property<ZeroForcingNumber>},
    {"outerplanar", as_property<Outerplanar>},
    {"self_complementary", as_property<SelfComplementary>},
    {"integral", as_property<Integral>},
};

inline Property *make_property(const earsearch_property &wanted, const Options &options,
                               Course &course) {
    for (const auto &entry : properties)
        if (Property *made = strcmp(entry.name, wanted.name) ? nullptr : entry.make()) {
            made->course = &course;
            made->bound = wanted.bound;
            if (made->prepare(wanted, options))
                return made;
            free(made);
        }
    return nullptr;
}

} // namespace
