#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "ledd/render/fade.h"
#include "ledd/render/scene.h"

namespace ledd::output {

/// The switch and the brightness of a chain or a segment. They act on every layer.
struct Dimmer {
    std::size_t first = 0;  ///< Its pixels.
    std::size_t end = 0;
    render::Ramp brightness;
    render::Ramp on;  ///< Heading for 1 or 0.

    bool is_on() const { return on.to != 0; }
    double level(Time now) const { return brightness.at(now) * on.at(now); }
};

/// All that a chain is asked to show.
struct Look {
    render::Scene scene;
    std::vector<Dimmer> dimmers;  ///< For each of render::views_of().

    /// When the light next changes by itself (`now` if all the time), or nothing if it stays. An
    /// effect on pixels that are switched off changes nothing.
    std::optional<Time> next_change(Time now) const;
};

}  // namespace ledd::output
