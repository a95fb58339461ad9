// Which pixels show what, kept as ranges.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "ledd/render/fade.h"

namespace ledd::render {

struct Motion;

struct Run {
    std::size_t first = 0;
    std::size_t end = 0;
    /// Null for still pixels. An effect or a fade lives only as long as some run shows it.
    std::shared_ptr<const Motion> motion;
    std::shared_ptr<const Fade> fade;
    std::size_t layer = 0;  ///< Set when layers are flattened.

    bool overlaps(std::size_t from, std::size_t to) const { return first < to && from < end; }
    bool shows_effect(Time now) const;
    bool is_fading(Time now) const { return fade && fade->time.is_running(now); }
    /// When it next looks different (`now` if all the time), or nothing if it stays.
    std::optional<Time> next_change(Time now) const;
};

/// In order, and never overlapping.
using Runs = std::vector<Run>;

/// Puts `run` over whatever its pixels showed, and joins it to neighbours that show the same.
void paint(Runs& runs, Run run);

/// Changes what the runs show from pixel `first` up to `end`, splitting those that reach beyond.
void restyle(Runs& runs, std::size_t first, std::size_t end,
             const std::function<void(Run&)>& change);

}  // namespace ledd::render
