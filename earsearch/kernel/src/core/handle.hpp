// The handle behind the C interface: one walk of one tree, for one instruction set and one width.
#pragma once
#include "core/interfaces.hpp"

struct earsearch {
    void *walk;
    int rule;
    void *sample; // of earsearch_descend, or null
    void (*close)(void *);
    int (*tops)(void *, earsearch_outcome &);
    int (*explore)(void *, const char *, uint64_t, earsearch_outcome &);
    int (*label)(const char *, earsearch_labelling &);                              // may be null
    int (*deck_partners)(void *, const char *, earsearch_outcome &);                // may be null
    int (*propagate)(void *, const earsearch_trial &, earsearch_outcome &);         // may be null
    int (*check)(void *, earsearch_text, earsearch_reading &, earsearch_outcome &); // may be null
};

// Each tree's open.cpp is compiled for each instruction set, in the namespace of that name.
// All else in it has internal linkage, so the linker cannot lend one path's code to another.
using Opener = earsearch *(const Options &options);
