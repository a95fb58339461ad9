#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "ledd/output/look.h"
#include "ledd/render/sketch.h"

namespace ledd::daemon {

/// What of a chain outlives a config or the daemon: the base layer and the dimmers.
struct Snapshot {
    render::Sketch picture;
    std::map<std::string, output::Dimmer>
        dimmers;  ///< By segment; the whole chain's name is empty.
    /// The config's `brightness` at the time, which shows whether it has been edited since.
    std::optional<double> configured_brightness;
};

Snapshot take_snapshot(const config::Chain& chain, const output::Look& look, Time now);

/// Dark, at the config's brightness.
output::Look dark_look(const config::Chain& chain);

/// Enable dims all outputs at once, so a segment needs levels of its own.
inline bool can_dim(const config::Chain& chain, const render::View& view) {
    return view.segment.empty() ? chain.can_dim() : chain.max_level() > 1;
}

/// As much of the snapshot as applies to the chain as it is now. What a client has set is kept,
/// unless the config sets it anew. Logs what is lost.
output::Look restored_look(const config::Chain& chain, const Snapshot& snapshot);

}  // namespace ledd::daemon
