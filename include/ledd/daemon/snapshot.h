#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "ledd/output/look.h"
#include "ledd/render/sketch.h"

namespace ledd::daemon {

/// The preset that a chain shows, and its place in a playlist.
struct Cue {
    std::string preset;  ///< Empty once the light has been changed.
    std::string playlist;
    std::size_t step = 0;
    render::Transition hold;  ///< Of this step.
    bool paused = false;      ///< While the chain is switched off.

    std::optional<Time> next_step() const {
        return playlist.empty() || paused ? std::nullopt : std::optional(hold.end());
    }
};

/// What of a chain outlives a config or the daemon: the base layer and the dimmers.
struct Snapshot {
    render::Sketch picture;
    std::map<std::string, output::Dimmer>
        dimmers;  ///< By segment; the whole chain's name is empty.
    /// The config's `brightness` at the time, which shows whether it has been edited since.
    std::optional<double> configured_brightness;
    Cue cue;
};

/// By chain.
using SavedState = std::map<std::string, Snapshot>;

Snapshot take_snapshot(const config::Chain& chain, const output::Look& look, Time now);

/// Dark, at the config's brightness.
output::Look dark_look(const config::Chain& chain);

/// As much of the snapshot as applies to the chain as it is now. What a client has set is kept,
/// unless the config sets it anew. Logs what is lost.
output::Look restored_look(const config::Chain& chain, const Snapshot& snapshot);

}  // namespace ledd::daemon
