#include "ledd/chips/words.h"

#include <algorithm>

namespace ledd::chips::words {
namespace {

constexpr unsigned marker = 0b1110'0000;

}  // namespace

void encode(std::span<const std::uint8_t> levels, std::span<std::uint8_t> out) {
    std::uint8_t* next = std::fill_n(out.data(), start_bytes, 0);
    for (std::size_t i = 0; i < levels.size(); i += 3) {
        *next++ = marker | full_brightness;
        next = std::copy_n(&levels[i], 3, next);
    }
    std::fill(next, out.data() + out.size(), 0);
}

void encode(std::span<const std::uint16_t> levels, std::span<std::uint8_t> out) {
    std::uint8_t* next = std::fill_n(out.data(), start_bytes, 0);
    for (std::size_t i = 0; i < levels.size(); i += 3) {
        const auto pixel = levels.subspan(i, 3);
        const unsigned brightness = std::max((std::ranges::max(pixel) + 254U) / 255, 1U);
        *next++ = static_cast<std::uint8_t>(marker | brightness);
        for (const unsigned level : pixel) {
            *next++ = static_cast<std::uint8_t>(level / brightness);
        }
    }
    std::fill(next, out.data() + out.size(), 0);
}

}  // namespace ledd::chips::words
