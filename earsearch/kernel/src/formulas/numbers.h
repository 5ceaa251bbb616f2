/* Checked arithmetic for compiled formulas. Whatever overflows or has no value gives UNKNOWN, which
 * must be no operand. */
#include "formulas/host.h"

#define INLINE static inline __attribute__((always_inline))
#define APART static __attribute__((noinline, unused)) /* which is quicker to compile */
#define INF EARSEARCH_INFINITE
#define UNKNOWN EARSEARCH_UNKNOWN

typedef int64_t Whole;
__extension__ typedef __int128 Wide;

/* The denominator is positive, and is 1 for an infinite one. It need not be in lowest terms. */
typedef struct {
    Whole num, den;
} Number;

INLINE int is_small(Whole a) { return !(((uint64_t)a + (1ull << 60)) >> 61); }
INLINE int is_infinite(Whole a) { return a == INF || a == -INF; }
INLINE int fits(Wide a) { return a > -((Wide)1 << 62) && a < (Wide)1 << 62; }
INLINE Whole absolute(Whole a) { return a < 0 ? -a : a; }

APART __attribute__((cold)) Whole add_large(Whole a, Whole b) {
    if (is_infinite(a) || is_infinite(b))
        return a == -b ? UNKNOWN : is_infinite(a) ? a : b;
    return fits(a + b) ? a + b : UNKNOWN;
}

INLINE Whole add(Whole a, Whole b) {
    return __builtin_expect(is_small(a) & is_small(b), 1) ? a + b : add_large(a, b);
}

APART __attribute__((cold)) Whole multiply_large(Whole a, Whole b) {
    if (is_infinite(a) || is_infinite(b))
        return !a || !b ? UNKNOWN : (a < 0) == (b < 0) ? INF : -INF;
    return fits((Wide)a * b) ? a * b : UNKNOWN;
}

INLINE Whole multiply(Whole a, Whole b) {
    const uint64_t half = 1ull << 30;
    return (((uint64_t)a + half) | ((uint64_t)b + half)) >> 31 ? multiply_large(a, b) : a * b;
}

/* For finite numbers, and b that is not 0. */
INLINE Whole quotient(Whole a, Whole b) { return a / b - (a % b && (a < 0) != (b < 0)); }

APART Whole factorial(Whole a) {
    Whole product = 1;
    for (; a > 1 && a <= 20; a--)
        product *= a;
    return a == 0 || a == 1 ? product : UNKNOWN;
}

APART Whole binomial(Whole a, Whole b) {
    if (a < 0)
        return UNKNOWN;
    Wide product = b >= 0 && b <= a;
    for (Whole i = 0; product && i < b && i < a - b && fits(product); i++)
        product = product * (a - i) / (i + 1);
    return fits(product) ? (Whole)product : UNKNOWN;
}

INLINE Number number(Whole a) { return (Number){a, 1}; }

APART Number in_lowest_terms(Number a) {
    uint64_t x = (uint64_t)absolute(a.num), y = (uint64_t)a.den;
    if (!x || y == 1)
        return number(a.num);
    const int twos = __builtin_ctzll(x | y);
    for (x >>= __builtin_ctzll(x); y;) {
        y >>= __builtin_ctzll(y);
        const uint64_t lesser = x < y ? x : y;
        y = x < y ? y - x : x - y;
        x = lesser;
    }
    return (Number){a.num / (Whole)(x << twos), a.den / (Whole)(x << twos)};
}

APART Number shortened(Wide num, Wide den) {
    Wide x = num < 0 ? -num : num, y = den;
    while (y) {
        const Wide rest = x % y;
        x = y;
        y = rest;
    }
    num /= x;
    den /= x;
    return fits(num) && fits(den) ? (Number){(Whole)num, (Whole)den} : number(UNKNOWN);
}

INLINE Number fraction(Wide num, Wide den) {
    return fits(num) && fits(den) ? (Number){(Whole)num, (Whole)den} : shortened(num, den);
}

INLINE Number negated(Number a) { return (Number){-a.num, a.den}; }

/* The denominator of a long sum soon is a multiple of those of its terms. */
APART Number add_numbers(Number a, Number b) {
    if (is_infinite(a.num) || is_infinite(b.num))
        return number(add_large(a.num, b.num));
    const Whole times = (a.den | b.den) >> 32 ? a.den / b.den : (uint32_t)a.den / (uint32_t)b.den;
    if (times * b.den == a.den)
        return fraction(a.num + (Wide)b.num * times, a.den);
    return fraction((Wide)a.num * b.den + (Wide)b.num * a.den, (Wide)a.den * b.den);
}

INLINE Number multiply_numbers(Number a, Number b) {
    if (is_infinite(a.num) || is_infinite(b.num))
        return number(multiply_large(a.num, b.num));
    return fraction((Wide)a.num * b.num, (Wide)a.den * b.den);
}

INLINE Number divide(Number a, Number b) {
    if (!b.num || is_infinite(b.num))
        return number(!b.num || is_infinite(a.num) ? UNKNOWN : 0);
    return multiply_numbers(a, (Number){b.num < 0 ? -b.den : b.den, absolute(b.num)});
}

INLINE Whole floor_of(Number a) { return a.den == 1 ? a.num : quotient(a.num, a.den); }

INLINE Whole as_whole(Number a) {
    return is_infinite(a.num) || a.num % a.den ? UNKNOWN : a.num / a.den;
}

APART Number power(Number base, Whole exponent) {
    Number product = number(1);
    for (Whole left = absolute(exponent); left && product.num != UNKNOWN; left >>= 1) {
        if (base.num == UNKNOWN)
            return base;
        product = left & 1 ? multiply_numbers(product, base) : product;
        base = left > 1 ? multiply_numbers(base, base) : base;
    }
    return exponent < 0 && product.num != UNKNOWN ? divide(number(1), product) : product;
}

/* The sign of a - b. */
INLINE int compare(Number a, Number b) {
    if (a.den == b.den || is_infinite(a.num) || is_infinite(b.num))
        return (a.num > b.num) - (a.num < b.num);
    const Wide difference = (Wide)a.num * b.den - (Wide)b.num * a.den;
    return (difference > 0) - (difference < 0);
}

typedef struct {
    Number *items;
    Whole length;
} Sequence;

/* Short sequences of small whole numbers are the common case, and are counted out. */
APART Sequence sorted(Number *items, Whole length) {
    uint64_t present = 0, outside = length > 64;
    for (Whole i = 0; i < length; i++)
        outside |= ((uint64_t)items[i].num >> 6) | (uint64_t)(items[i].den - 1);
    if (!outside) {
        uint8_t places[64] = {0}, total = 0;
        for (Whole i = 0; i < length; i++) {
            present |= 1ull << items[i].num;
            places[items[i].num]++;
        }
        uint8_t ends[65] = {0};
        for (; present; present &= present - 1) {
            ends[total] = (uint8_t)__builtin_ctzll(present);
            total = (uint8_t)(total + places[ends[total]]);
        }
        for (Whole i = 0, value = 0; i < length; i++)
            items[i].num = value = ends[i] > value ? ends[i] : value;
    }
    for (Whole i = 1, j; outside && i < length; i++) {
        const Number item = items[i];
        for (j = i; j && compare(items[j - 1], item) > 0; j--)
            items[j] = items[j - 1];
        items[j] = item;
    }
    return (Sequence){items, length};
}

APART Sequence reversed(Sequence a, Number *room) {
    for (Whole i = 0; i < a.length; i++)
        room[i] = a.items[a.length - 1 - i];
    return (Sequence){room, a.length};
}

APART Sequence distinct(Sequence a, Number *room) {
    Whole length = 0;
    for (Whole i = 0; i < a.length; i++)
        if (!i || compare(a.items[i - 1], a.items[i]))
            room[length++] = a.items[i];
    return (Sequence){room, length};
}

INLINE Whole clamped(Whole place, Whole length) {
    place += place < 0 ? length : 0;
    return place < 0 ? 0 : place > length ? length : place;
}

INLINE Sequence slice(Sequence a, Whole start, Whole end) {
    start = clamped(start, a.length);
    end = clamped(end, a.length);
    return (Sequence){a.items + start, end > start ? end - start : 0};
}

INLINE Number item(Sequence a, Whole place) {
    place += place < 0 ? a.length : 0;
    return place >= 0 && place < a.length ? a.items[place] : number(UNKNOWN);
}

APART int are_same(Sequence a, Sequence b) {
    for (Whole i = 0; a.length == b.length && i < a.length; i++)
        if (compare(a.items[i], b.items[i]))
            return 0;
    return a.length == b.length;
}

APART Whole hand_over(earsearch_host *host, Sequence a) {
    host->length = 2 * a.length;
    for (Whole i = 0; i < a.length; i++) {
        const Number lowest = a.items[i].den == 1 ? a.items[i] : in_lowest_terms(a.items[i]);
        host->words[2 * i] = lowest.num;
        host->words[2 * i + 1] = lowest.den;
    }
    return EARSEARCH_FRACTIONS;
}
