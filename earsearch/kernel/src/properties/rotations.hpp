// Finds most Hamiltonian paths quickly, by Posa's rotations.
#pragma once
#include "properties/dice.hpp"
#include "properties/property.hpp"

namespace {

// The vertices stand in a line, and place i is just before line[i]. A place is a gap if the
// vertices beside it are not adjacent, or if it is at an end and the vertex there may not be that
// end. Reversing the stretch between two places changes no other, so it can move a gap or close it.
class Rotations {
  public:
    uint8_t line[64];

    // Seeks a path through all of `within`, from `firsts` to `lasts`. False proves nothing.
    __attribute__((noinline)) bool find(const Set *given, Set within, Set firsts, Set lasts,
                                        int64_t tries, Course &course) {
        rows = given;
        may_be_first = firsts;
        may_be_last = lasts;
        order = count(within);
        Dice dice(tries);
        for (int i = 0; i < order; i++) {
            const Set fitting = within & may_follow(i);
            line[i] = uint8_t(dice.any_of(fitting ? fitting : within));
            within &= ~only(line[i]);
        }
        for (; tries > 0 && !must_stop(course); tries--) {
            int gap = -1, gaps = 0;
            for (int i = 0; i <= order; i++)
                if (is_gap(i) && !dice.roll(++gaps))
                    gap = i;
            if (!gaps)
                return true;
            const int other = partner(gap, dice);
            for (int a = smaller(gap, other), b = larger(gap, other) - 1; a < b; a++, b--) {
                const uint8_t v = line[a];
                line[a] = line[b];
                line[b] = v;
            }
        }
        return false;
    }

  private:
    const Set *rows;
    Set may_be_first, may_be_last;
    int order;

    Set may_follow(int place) const { return place ? rows[line[place - 1]] : may_be_first; }
    Set may_precede(int place) const { return place < order ? rows[line[place]] : may_be_last; }

    bool is_gap(int place) const {
        return place ? !has(may_precede(place), line[place - 1]) : !has(may_be_first, line[0]);
    }

    // One of the places that leave the fewest gaps. A rare blind choice leads out of dead ends.
    int partner(int gap, Dice &dice) const {
        int chosen = dice.roll(order + 1), best = 1, ties = 0;
        if (!dice.roll(64))
            return chosen;
        for (int place = 0; place <= order; place++) {
            const int a = smaller(gap, place), b = larger(gap, place);
            const int joins =
                b - a < 2 ? 0 : has(may_follow(a), line[b - 1]) + has(may_precede(b), line[a]);
            if (!joins)
                continue;
            const int score = joins + is_gap(place);
            ties = score > best ? 0 : ties;
            best = larger(best, score);
            if (score == best && !dice.roll(++ties))
                chosen = place;
        }
        return chosen;
    }
};

} // namespace
