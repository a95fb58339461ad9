#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace ledd::net {

/// Where frames go. An input is known by a name such as "sacn:1", "ddp" or "ddp/left".
/// `chain` is a chain's name, or "CHAIN/SEGMENT".
class Sink {
public:
    virtual ~Sink() = default;

    /// `frame` has the length of the chain or segment, and the chain's pixel format.
    virtual void show(std::string_view chain, std::string_view input, int priority,
                      std::string_view sender, std::span<const std::uint8_t> frame) = 0;
    virtual void end(std::string_view chain, std::string_view input) = 0;
};

}  // namespace ledd::net
