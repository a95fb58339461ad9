// Packets as the three specifications lay them out, and a sink that remembers.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "ledd/chips/table.h"
#include "ledd/net/receiver.h"

namespace packets {

using Octets = std::vector<std::uint8_t>;

inline Octets operator+(Octets left, const Octets& right) {
    left.insert(left.end(), right.begin(), right.end());
    return left;
}

inline Octets text(std::string value, std::size_t size) {
    value.resize(size);
    return {value.begin(), value.end()};
}

/// High byte first.
inline Octets number(std::uint64_t value, std::size_t size) {
    Octets octets;
    while (size-- > 0) {
        octets.push_back(static_cast<std::uint8_t>(value >> (8 * size)));
    }
    return octets;
}

inline Octets pdu(const Octets& body) {
    return number(0x7000 | (body.size() + 2), 2) + body;
}

inline Octets acn_root(unsigned vector, std::uint8_t cid, const Octets& framing) {
    return Octets{0, 0x10, 0, 0} + text("ASC-E1.17", 12) +
           pdu(number(vector, 4) + Octets(16, cid) + pdu(framing));
}

struct E131 {
    unsigned universe = 1;
    Octets slots;
    std::uint8_t cid = 1;
    unsigned priority = 100;
    unsigned sync = 0;
    unsigned sequence = 0;
    unsigned options = 0;
    unsigned start_code = 0;

    Octets octets() const {
        const Octets dmp = Octets{0x02, 0xa1, 0, 0, 0, 1} + number(slots.size() + 1, 2) +
                           number(start_code, 1) + slots;
        return acn_root(4, cid,
                        number(2, 4) + text("desk", 64) + number(priority, 1) + number(sync, 2) +
                            number(sequence, 1) + number(options, 1) + number(universe, 2) +
                            pdu(dmp));
    }
};

inline Octets e131_sync(unsigned address, unsigned sequence) {
    return acn_root(8, 1, number(1, 4) + number(sequence, 1) + number(address, 2) + Octets{0, 0});
}

inline Octets art_net(unsigned operation, const Octets& rest) {
    return text("Art-Net", 8) + number(operation, 1) + number(operation >> 8U, 1) + number(14, 2) +
           rest;
}

inline Octets art_dmx(unsigned universe, const Octets& slots, unsigned sequence = 0) {
    return art_net(0x5000, number(sequence, 1) + Octets{0} + number(universe, 1) +
                               number(universe >> 8U, 1) + number(slots.size(), 2) + slots);
}

inline Octets art_sync() {
    return art_net(0x5200, {0, 0});
}

inline Octets ddp_write(std::uint32_t offset, const Octets& data, bool push) {
    return number(push ? 0x41 : 0x40, 1) + Octets{7, 1, 1} + number(offset, 4) +
           number(data.size(), 2) + data;
}

struct Recorder : ledd::net::Sink {
    void show(std::string_view chain, std::string_view input, int priority, std::string_view sender,
              std::span<const std::uint8_t> frame) override {
        frames.emplace_back(frame.begin(), frame.end());
        origin = std::string(chain) + " " + std::string(input) + " " + std::to_string(priority) +
                 " " + std::string(sender);
    }

    void end(std::string_view chain, std::string_view input) override {
        ended.push_back(std::string(chain) + " " + std::string(input));
    }

    std::vector<Octets> frames;
    std::string origin;
    std::vector<std::string> ended;
};

/// SM16716, or SM16704 for "RGBW".
inline ledd::config::Chain chain_of(std::size_t pixels, const ledd::config::Input& input,
                                    const std::string& order = "RGB") {
    const auto* chip = order.size() == 4 ? &ledd::chips::sm16704 : &ledd::chips::sm16716;
    return {.name = "sign",
            .cascade = {{.chip = chip, .count = pixels}},
            .color_order = order,
            .inputs = {input}};
}

inline std::uint64_t counter_of(const std::vector<ledd::net::InputStatus>& inputs,
                                std::string_view name) {
    for (const auto& [key, count] : inputs.at(0).counters) {
        if (key == name) {
            return count;
        }
    }
    throw std::out_of_range(std::string(name));
}

}  // namespace packets
