#include "ledd/chips/one_wire.h"

#include <algorithm>
#include <cstring>

#include "expand.h"

namespace ledd::chips::one_wire {

Encoder::Encoder(const Code& code) : code_(code) {
    const std::size_t symbols_per_byte = 8 / code.bits;
    for (unsigned level = 0; level < symbols_of_.size(); ++level) {
        for (unsigned bit = 0; bit < 8; ++bit) {
            const unsigned high = (level << bit & 0x80U) != 0 ? code.one_high : code.zero_high;
            const unsigned symbol = 0xff00U >> high & 0xffU;
            symbols_of_[level][bit / symbols_per_byte] |=
                static_cast<std::uint8_t>(symbol >> bit % symbols_per_byte * code.bits);
        }
    }
}

template <std::size_t bytes>
void Encoder::look_up(std::span<const std::uint8_t> levels, std::uint8_t* out) const {
    const auto* const symbols_of = symbols_of_.data();
    const std::size_t count = levels.size();
#pragma GCC unroll 4
    for (std::size_t i = 0; i < count; ++i) {
        std::memcpy(out + i * bytes, symbols_of[levels[i]].data(), bytes);
    }
}

void Encoder::encode(std::span<const std::uint8_t> levels, std::span<std::uint8_t> out) const {
    std::uint8_t* const symbols = std::fill_n(out.data(), code_.reset_bytes, 0);
    // A level's last byte is that of its lowest bits.
    const auto last_byte = [this](unsigned level) { return symbols_of_[level][code_.bits - 1]; };
    if (code_.bits == 4) {
        const std::size_t done = expand_dibits(
            {last_byte(0), last_byte(1), last_byte(2), last_byte(3)}, levels, symbols);
        look_up<4>(levels.subspan(done), symbols + 4 * done);
    } else {
        const std::size_t done = expand_bits(last_byte(0), last_byte(1), levels, symbols);
        look_up<8>(levels.subspan(done), symbols + 8 * done);
    }
    std::fill_n(symbols + levels.size() * code_.bits, code_.reset_bytes, 0);
}

}  // namespace ledd::chips::one_wire
