// Turns each bit, or each two bits, of a byte into a byte, sixteen bytes at a time, on processors
// that can look up a whole vector in a table. Compilers do not find that instruction by themselves.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace ledd::chips {

/// The byte for each value of two bits. Only the first four count; the rest fill a vector.
using DibitTable = std::array<std::uint8_t, 16>;

/// Writes four bytes for each of `in`, highest bits first. Returns how many of `in` it did: whole
/// vectors only, and none on other processors.
std::size_t expand_dibits(const DibitTable& table, std::span<const std::uint8_t> in,
                          std::uint8_t* out);

/// Likewise, but eight bytes for each of `in`: `zero` or `one` for each bit.
std::size_t expand_bits(std::uint8_t zero, std::uint8_t one, std::span<const std::uint8_t> in,
                        std::uint8_t* out);

}  // namespace ledd::chips
