// Lets the crash handler know which graph a user's family is looking at.
#pragma once
#include "earsearch_family.h"

// Null while this thread walks no user's family.
void watch_graph(const earsearch_graph *graph);
