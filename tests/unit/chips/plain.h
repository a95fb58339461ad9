// The encodings one bit at a time, as the datasheets put them. The tests compare the real encoders
// with these, and the benchmark takes them as its baseline.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

namespace plain {

using Levels = std::span<const std::uint8_t>;

class BitWriter {
public:
    explicit BitWriter(std::span<std::uint8_t> out) : out_(out) { std::ranges::fill(out, 0); }

    void put(bool bit) {
        out_[bits_ / 8] |= static_cast<std::uint8_t>(static_cast<unsigned>(bit) << (7 - bits_ % 8));
        ++bits_;
    }
    void put_zeros(std::size_t bits) { bits_ += bits; }

private:
    std::span<std::uint8_t> out_;
    std::size_t bits_ = 0;
};

inline bool bit_of(unsigned level, int bit) {
    return (level >> bit & 1U) != 0;
}

inline void sm16704(Levels levels, std::span<std::uint8_t> out) {
    constexpr std::size_t reset_bytes = 96;
    std::ranges::fill(out, 0);
    std::size_t symbol = 2 * reset_bytes;
    for (const std::uint8_t level : levels) {
        for (int bit = 7; bit >= 0; --bit, ++symbol) {
            const unsigned pulse = bit_of(level, bit) ? 0b1110 : 0b1000;
            out[symbol / 2] |= static_cast<std::uint8_t>(symbol % 2 == 0 ? pulse << 4U : pulse);
        }
    }
}

inline void one_wire(Levels levels, unsigned bits, unsigned zero_high, unsigned one_high,
                     std::size_t reset_bytes, std::span<std::uint8_t> out) {
    std::ranges::fill(out, 0);
    std::size_t place = 8 * reset_bytes;
    for (const std::uint8_t level : levels) {
        for (int bit = 7; bit >= 0; --bit, place += bits) {
            const unsigned pulse = 0xff00U >> (bit_of(level, bit) ? one_high : zero_high) & 0xffU;
            out[place / 8] |= static_cast<std::uint8_t>(pulse >> place % 8);
        }
    }
}

inline void sm16716(Levels levels, std::span<std::uint8_t> out) {
    BitWriter writer(out);
    writer.put_zeros(56);
    for (std::size_t i = 0; i < levels.size(); ++i) {
        if (i % 3 == 0) {
            writer.put(true);
        }
        for (int bit = 7; bit >= 0; --bit) {
            writer.put(bit_of(levels[i], bit));
        }
    }
}

inline void planes(Levels levels, unsigned depth, std::span<std::uint8_t> out) {
    BitWriter writer(out);
    for (unsigned plane = 0; plane < depth; ++plane) {
        writer.put_zeros((8 - levels.size() % 8) % 8);
        for (std::size_t output = levels.size(); output-- > 0;) {
            writer.put(bit_of(levels[output], static_cast<int>(plane)));
        }
    }
}

}  // namespace plain
