// One small number for each of W vertices, where W is 32 or 64.
#pragma once
#include "core/bytes.hpp"

namespace {

template <int W> struct ByteLanes {
    static constexpr int parts = W / block_size;
    Bytes part[parts];

    template <class Make> static ByteLanes build(Make make) {
        ByteLanes result;
#pragma GCC unroll 4
        for (int i = 0; i < parts; i++)
            result.part[i] = Bytes(make(i));
        return result;
    }

    static ByteLanes all(int value) {
        return build([&](int) { return all_bytes(value); });
    }

    int8_t &operator[](int v) { return reinterpret_cast<int8_t *>(part)[v]; }
    int8_t operator[](int v) const { return reinterpret_cast<const int8_t *>(part)[v]; }

    // The set that a mask stands for.
    Set set() const {
        Set result = 0;
#pragma GCC unroll 4
        for (int i = 0; i < parts; i++)
            result |= Set{true_bytes(part[i])} << i * block_size;
        return result;
    }

    // clang-format off
    ByteLanes operator+(const ByteLanes &b) const { return build([&](int i) { return part[i] + b.part[i]; }); }
    ByteLanes operator-(const ByteLanes &b) const { return build([&](int i) { return part[i] - b.part[i]; }); }
    ByteLanes operator&(const ByteLanes &b) const { return build([&](int i) { return part[i] & b.part[i]; }); }
    ByteLanes but(const ByteLanes &b) const { return build([&](int i) { return part[i] & ~b.part[i]; }); }
    ByteLanes min(const ByteLanes &b) const { return build([&](int i) { return smaller(part[i], b.part[i]); }); }
    // Comparisons give masks.
    ByteLanes operator==(const ByteLanes &b) const { return build([&](int i) { return part[i] == b.part[i]; }); }
    ByteLanes operator>(const ByteLanes &b) const { return build([&](int i) { return part[i] > b.part[i]; }); }
    // clang-format on
};

} // namespace
