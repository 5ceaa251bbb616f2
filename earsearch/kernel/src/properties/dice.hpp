// Choices that look random, and are the same on every machine.
#pragma once
#include "core/sets.hpp"

namespace {

class Dice {
  public:
    explicit Dice(int64_t given) : seed(uint32_t(given)) {}

    int roll(int sides) {
        seed = seed * 1664525 + 1013904223;
        return int((seed >> 16) * uint32_t(sides) >> 16);
    }

    int any_of(Set set) {
        for (int skipped = roll(count(set)); skipped; skipped--)
            set &= set - 1;
        return least(set);
    }

  private:
    uint32_t seed;
};

} // namespace
