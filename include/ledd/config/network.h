// The network inputs of a config, and where they listen.
#pragma once

#include <chrono>
#include <cstdint>
#include <vector>

namespace ledd::config {

struct Input {
    enum class Protocol { sacn, artnet, ddp };

    Protocol protocol = Protocol::sacn;
    unsigned universe = 0;
    unsigned start_channel = 1;
    unsigned channels_per_universe = 512;
    unsigned channels_per_pixel = 0;  ///< As sent: the chain's own, or 3 into an RGBW chain.
    int priority = 100;
    std::chrono::milliseconds timeout{2500};
    bool hold = false;  ///< Keep the last frame when the sender stops.
    bool operator==(const Input&) const = default;
};

/// An IPv4 network, in host byte order.
struct Subnet {
    std::uint32_t address = 0;
    std::uint32_t mask = 0;
    bool operator==(const Subnet&) const = default;
};

struct Network {
    std::uint32_t bind = 0;     ///< IPv4, in host byte order; 0 is every address.
    std::vector<Subnet> allow;  ///< Empty allows every sender.
    std::uint16_t sacn_port = 5568;
    std::uint16_t artnet_port = 6454;
    std::uint16_t ddp_port = 4048;
    bool operator==(const Network&) const = default;
};

}  // namespace ledd::config
