// Lets the crash handler know which graph a user's family is looking at.
#pragma once
#include "earsearch_family.h"

// Null while this thread walks no user's family. Returns the graph that was watched before.
const earsearch_graph *watch_graph(const earsearch_graph *graph);
