// The three kinds of object. systemd/io.ledd1.*.xml document their members.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "ledd/daemon/daemon.h"
#include "message.h"
#include "owners.h"

namespace ledd::bus {

inline constexpr const char* manager_path = "/io/ledd1";
inline constexpr const char* manager_interface = "io.ledd1.Manager";
inline constexpr const char* chain_interface = "io.ledd1.Chain";
inline constexpr const char* supply_interface = "io.ledd1.Supply";

/// Who may call what is the bus policy's decision alone.
inline constexpr std::uint64_t by_policy = SD_BUS_VTABLE_UNPRIVILEGED;
inline constexpr std::uint64_t signalled = SD_BUS_VTABLE_PROPERTY_EMITS_CHANGE;
/// Changes with every frame, so no signal is sent.
inline constexpr std::uint64_t fast_moving = 0;

/// A chain, or a segment of one.
struct ChainObject {
    const daemon::Daemon& daemon;
    Owners& owners;
    daemon::Chain& chain;
    render::View view;
    std::size_t index;  ///< Of the view, in the chain's.
    std::string path;
    // As last signalled.
    daemon::Reading reading;
    daemon::Cue cue;
};

struct SupplyObject {
    const daemon::Daemon& daemon;
    config::Supply supply;
};

std::vector<Slot> publish_manager(sd_bus* bus, daemon::Daemon& daemon);
std::vector<Slot> publish_chain(sd_bus* bus, ChainObject& object);
/// Reads the light afresh, and returns the properties that differ.
std::vector<const char*> reread_light(ChainObject& object);
Slot publish_supply(sd_bus* bus, const std::string& path, SupplyObject& object);

/// The `name` of each.
template <typename Named>
std::vector<std::string> names_of(const std::vector<Named>& things) {
    std::vector<std::string> names;
    names.reserve(things.size());
    for (const Named& thing : things) {
        names.push_back(thing.name);
    }
    return names;
}

}  // namespace ledd::bus
