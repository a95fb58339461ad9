#include "planes.h"

#include <algorithm>
#include <bit>

#include "ledd/chips/latched.h"

namespace ledd::output {

using chips::latched::plane_bytes;

Planes::Planes(const config::Chain& chain)
    : outputs_(chain.outputs()),
      depth_(std::popcount(chain.max_level())),
      inverted_(std::get<config::Latched>(chain.wiring).invert_data),
      bytes_(plane_bytes(outputs_) * depth_ * chain.scan_rows(), inverted_ ? 0xff : 0),
      row_(depth_ > 8 ? outputs_ : 0) {}

void Planes::compute(Levels levels) {
    const std::size_t length = plane_bytes(outputs_);
    for (std::size_t row = 0; row * outputs_ < levels.size(); ++row) {
        const Levels of_row = levels.part(row * outputs_, outputs_);
        const auto planes = std::span(bytes_).subspan(row * depth_ * length);
        if (of_row.wide.empty()) {
            chips::latched::encode(of_row.narrow, depth_, planes);
            continue;
        }
        for (const unsigned lowest : {0U, 8U}) {
            std::ranges::transform(of_row.wide, row_.begin(), [lowest](std::uint16_t level) {
                return static_cast<std::uint8_t>(level >> lowest);
            });
            chips::latched::encode(row_, std::min(depth_ - lowest, 8U),
                                   planes.subspan(lowest * length));
        }
    }
    if (inverted_) {
        for (std::uint8_t& byte : bytes_) {
            byte = static_cast<std::uint8_t>(~byte);
        }
    }
}

std::span<const std::uint8_t> Planes::at(unsigned row, unsigned bit) const {
    const std::size_t length = plane_bytes(outputs_);
    return std::span(bytes_).subspan((row * depth_ + bit) * length, length);
}

}  // namespace ledd::output
