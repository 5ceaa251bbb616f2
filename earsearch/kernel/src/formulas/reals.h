/* Reals for compiled formulas: a double, and a bound on its error. A result that has no value, or
 * that the bound leaves open, is no `is_real` or is UNKNOWN. docs/proofs/reals.md has the
 * arguments. Nothing here calls the C library, whose errors are not known and whose version a node
 * may lack. */
#include "formulas/graphs.h"

typedef earsearch_real Real;

#define ROUNDING 0x1p-53
#define UNDERFLOW 1e-290
#define NO_REAL ((Real){0, __builtin_inf()})

INLINE double size_of(double a) { return __builtin_fabs(a); }
/* It makes up for the rounding within a radius. */
INLINE double up(double radius) { return radius * (1 + 0x1p-49); }
INLINE int is_real(Real a) { return a.radius < 1e290; }
INLINE int is_endless(Real a) { return size_of(a.middle) == __builtin_inf(); }
INLINE int is_just(Real a, double value) { return a.middle == value && a.radius == 0; }
INLINE Real exactly(double a) { return (Real){a, 0}; }
INLINE Real negated_real(Real a) { return (Real){-a.middle, a.radius}; }
INLINE Real absolute_real(Real a) { return (Real){size_of(a.middle), a.radius}; }
INLINE Real *reals_of(Sequence a) { return (Real *)a.items; }

/* A result of one rounding, whose operands add `spread` to its error. */
INLINE Real rounded_once(double middle, double spread) {
    return (Real){middle, up(spread + size_of(middle) * ROUNDING + UNDERFLOW)};
}

/* A sequence of reals takes the room of one of numbers. */
INLINE Number as_item(Real a) {
    Number item;
    *(Real *)&item = a;
    return item;
}

typedef union {
    double value;
    uint64_t bits;
} Double;

/* The product of two such numbers is exact. */
INLINE int is_short(double a) {
    return !((Double){a}.bits << 37) && (a == 0 || (size_of(a) > 1e-100 && size_of(a) < 1e100));
}

INLINE Real real_of_whole(Whole a) {
    if (is_infinite(a))
        return exactly((double)a * __builtin_inf());
    return absolute(a) >> 53 ? rounded_once((double)a, 0) : exactly((double)a);
}

/* The sign of a - b. */
INLINE Whole compare_reals(Real a, Real b) {
    const double room = up(a.radius + b.radius);
    if (size_of(a.middle - b.middle) > room || room == 0)
        return (a.middle > b.middle) - (a.middle < b.middle);
    return UNKNOWN;
}

/* Of one spectrum, where only equal eigenvalues have one middle. */
INLINE Whole compare_eigenvalues(Real a, Real b) {
    return a.middle == b.middle ? 0 : compare_reals(a, b);
}

APART __attribute__((cold)) Real add_endless(Real a, Real b) {
    return (is_endless(a) || is_endless(b)) && a.middle != -b.middle ? exactly(a.middle + b.middle)
                                                                     : NO_REAL;
}

INLINE Real add_reals(Real a, Real b) {
    const double sum = a.middle + b.middle, part = sum - a.middle;
    const double lost = (a.middle - (sum - part)) + (b.middle - part); /* exactly, by Knuth */
    const Real made = {sum, up(a.radius + (b.radius + size_of(lost)))};
    return __builtin_expect(is_real(made), 1) ? made : add_endless(a, b);
}

APART __attribute__((cold)) Real multiply_endless(Real a, Real b) {
    const int have_signs = size_of(a.middle) > a.radius && size_of(b.middle) > b.radius;
    return (is_endless(a) || is_endless(b)) && have_signs ? exactly(a.middle * b.middle) : NO_REAL;
}

INLINE Real multiply_reals(Real a, Real b) {
    const double spread = size_of(a.middle) * b.radius + (size_of(b.middle) + b.radius) * a.radius;
    const Real made = rounded_once(a.middle * b.middle, spread);
    if (__builtin_expect(!is_real(made), 0))
        return multiply_endless(a, b);
    const int are_short = a.radius + b.radius == 0 && is_short(a.middle) && is_short(b.middle);
    return spread == 0 && (are_short || is_just(a, 0) || is_just(b, 0)) ? exactly(made.middle)
                                                                        : made;
}

INLINE Real divide_reals(Real a, Real b) {
    const double least = size_of(b.middle) - b.radius, ratio = a.middle / b.middle;
    if (__builtin_expect(!(least > 1e-100) || is_endless(a) || is_endless(b), 0))
        return is_endless(b) && !is_endless(a) ? exactly(0) : NO_REAL;
    if (a.radius + b.radius != 0)
        return rounded_once(ratio, (a.radius + size_of(ratio) * b.radius) / least + 1e-190);
    const int is_exact = is_short(ratio) && is_short(b.middle) && ratio * b.middle == a.middle;
    return is_exact ? exactly(ratio) : rounded_once(ratio, 0);
}

INLINE Real real_of_number(Number a) {
    return a.den == 1 ? real_of_whole(a.num)
                      : divide_reals(real_of_whole(a.num), real_of_whole(a.den));
}

INLINE Real sqrt_of(Real a) {
    if (!(a.middle > a.radius + 1e-100) || is_endless(a))
        return a.middle >= 0 && (is_just(a, 0) || is_endless(a)) ? a : NO_REAL;
    const double root = __builtin_sqrt(a.middle);
    if (a.radius != 0)
        return rounded_once(root, a.radius / root);
    return is_short(root) && root * root == a.middle ? exactly(root) : rounded_once(root, 0);
}

#define LOG_2_HIGH 0x1.62e42feep-1
#define LOG_2_LOW 0x1.a39ef35793c76p-33

APART Real exp_of(Real a) {
    if (is_just(a, 0) || !(size_of(a.middle) < 600 && a.radius < 0x1p-10))
        return is_just(a, 0) ? exactly(1) : is_just(a, -__builtin_inf()) ? exactly(0) : NO_REAL;
    const Whole twos = (Whole)(a.middle * (1 / LOG_2_HIGH) + 1023.5) - 1023;
    const double rest = (a.middle - (double)twos * LOG_2_HIGH) - (double)twos * LOG_2_LOW;
    double sum = 1 / 87178291200.0, factorial_of_k = 87178291200;
#pragma GCC unroll 14
    for (int k = 14; k; k--)
        sum = sum * rest + 1 / (factorial_of_k /= k);
    sum *= (Double){.bits = (uint64_t)(twos + 1023) << 52}.value;
    return rounded_once(sum, sum * (0x1p-48 + 1.01 * a.radius));
}

APART Real log_of(Real a) {
    if (is_just(a, 1) || !(a.middle > 1024 * a.radius + 1e-100) || is_endless(a))
        return is_just(a, 1) ? exactly(0) : NO_REAL;
    const uint64_t bits = (Double){a.middle}.bits;
    const Whole twos = ((Whole)bits - (Whole)(Double){0.70710678}.bits) >> 52;
    const double rest = (Double){.bits = bits - ((uint64_t)twos << 52)}.value;
    const double s = (rest - 1) / (rest + 1);
    double sum = 0;
#pragma GCC unroll 11
    for (int k = 21; k > 0; k -= 2)
        sum = 1.0 / k + sum * (s * s);
    sum = (double)twos * LOG_2_HIGH + ((double)twos * LOG_2_LOW + 2 * s * sum);
    return rounded_once(sum, size_of(sum) * 0x1p-48 + 1.01 * a.radius / a.middle);
}

APART Real whole_power(Real base, Whole exponent) {
    Real product = exactly(1);
    for (Whole left = absolute(exponent); left; left >>= 1) {
        if (!is_real(base) ||
            !is_real(product = left & 1 ? multiply_reals(product, base) : product))
            return NO_REAL;
        base = left > 1 ? multiply_reals(base, base) : base;
    }
    return exponent < 0 ? divide_reals(exactly(1), product) : product;
}

APART Real real_power(Real base, Real exponent) {
    const Whole halves = size_of(exponent.middle) < 1e9 ? (Whole)(2 * exponent.middle) : 0;
    if (is_just(exponent, (double)halves / 2))
        return halves % 2 ? whole_power(sqrt_of(base), halves) : whole_power(base, halves / 2);
    if (is_just(base, 0) && exponent.middle > exponent.radius)
        return base;
    return is_real(base = log_of(base)) ? exp_of(multiply_reals(exponent, base)) : NO_REAL;
}

INLINE Whole floor_of_real(Real a) {
    if (!(size_of(a.middle) < 0x1p52))
        return !is_endless(a) ? UNKNOWN : a.middle > 0 ? INF : -INF;
    const Whole below = (Whole)a.middle - ((double)(Whole)a.middle > a.middle);
    const double part = a.middle - (double)below, room = up(a.radius + 2 * ROUNDING);
    return a.radius == 0 || (part > room && 1 - part > room) ? below : UNKNOWN;
}

INLINE Whole whole_of_real(Real a) {
    const Whole below = floor_of_real(a);
    return below != UNKNOWN && is_just(a, (double)below) ? below : UNKNOWN;
}

/* For the least, `sign` is -1, and for the greatest 1. */
INLINE Real outer_real(Real a, Real b, int sign) {
    Real outer = sign * b.middle > sign * a.middle ? b : a;
    if (compare_reals(a, b) == UNKNOWN)
        outer.radius = a.radius > b.radius ? a.radius : b.radius;
    return outer;
}

APART Sequence sorted_reals(Number *room, Whole length) {
    Real *const items = (Real *)room;
    double widest = 0;
    int are_apart = 1;
    for (Whole i = 0, j; i < length; i++) {
        const Real item = items[i];
        for (j = i; j && items[j - 1].middle > item.middle; j--)
            items[j] = items[j - 1];
        items[j] = item;
        widest = item.radius > widest ? item.radius : widest;
    }
    for (Whole i = 1; i < length; i++)
        are_apart &= compare_reals(items[i - 1], items[i]) != UNKNOWN;
    for (Whole i = 0; !are_apart && i < length; i++)
        items[i].radius = is_endless(items[i]) ? 0 : widest;
    return (Sequence){room, length};
}

/* Its length may be UNKNOWN. */
APART Sequence distinct_reals(Sequence a, Number *room, int are_eigenvalues) {
    const Real *const items = reals_of(a);
    Whole length = 0;
    for (Whole i = 0; i < a.length; i++) {
        const Whole sign = !i                ? 1
                           : are_eigenvalues ? compare_eigenvalues(items[i - 1], items[i])
                                             : compare_reals(items[i - 1], items[i]);
        if (sign == UNKNOWN)
            return (Sequence){room, UNKNOWN};
        if (sign)
            ((Real *)room)[length++] = items[i];
    }
    return (Sequence){room, length};
}

APART Sequence as_reals(Sequence a, Number *room) {
    for (Whole i = 0; i < a.length; i++)
        ((Real *)room)[i] = real_of_number(a.items[i]);
    return (Sequence){room, a.length};
}

INLINE Real real_item(Sequence a, Whole place) {
    place += place < 0 ? a.length : 0;
    return place >= 0 && place < a.length ? reals_of(a)[place] : NO_REAL;
}

APART Whole are_same_reals(Sequence a, Sequence b) {
    Whole verdict = a.length == b.length;
    for (Whole i = 0; verdict && i < a.length; i++) {
        const Whole sign = compare_reals(reals_of(a)[i], reals_of(b)[i]);
        verdict = sign == UNKNOWN ? UNKNOWN : sign ? 0 : verdict;
    }
    return verdict;
}

/* Integers as they are, and if it `rounds`, other reals to 9 places. */
APART Whole hand_over_reals(earsearch_host *host, const Real *items, Whole length, int rounds) {
    Number *const cells = (Number *)host->words;
    for (Whole i = 0; i < length; i++) {
        const Real item = items[i];
        cells[i] = number(is_endless(item) ? floor_of_real(item) : whole_of_real(item));
        if (cells[i].num == UNKNOWN && rounds && size_of(item.middle) < 1e9) {
            const Real units = add_reals(multiply_reals(item, exactly(1e9)), exactly(0.5));
            cells[i] = (Number){floor_of_real(units), 1000000000};
        }
        if (cells[i].num == UNKNOWN)
            return UNKNOWN;
    }
    return hand_over(host, (Sequence){cells, length});
}

APART Whole hand_over_roughly(earsearch_host *host, Real a) {
    if (hand_over_reals(host, &a, 1, 0) != UNKNOWN)
        return EARSEARCH_FRACTIONS;
    *(Real *)host->words = a;
    return size_of(a.middle) < 1e290 ? EARSEARCH_REAL : UNKNOWN;
}
