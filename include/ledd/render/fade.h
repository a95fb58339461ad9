// Gradual changes. All go by the clock, so they need no tending and survive a restart.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "ledd/base/time.h"

namespace ledd::render {

/// The earlier of two moments, where nothing means never.
inline std::optional<Time> sooner(std::optional<Time> a, std::optional<Time> b) {
    return a && (!b || *a < *b) ? a : b;
}

/// The time that a change takes. One of no length is always over.
struct Transition {
    Time start{};
    Duration length{};
    bool operator==(const Transition&) const = default;

    Time end() const { return start + length; }
    bool is_running(Time now) const { return length > Duration{} && now < end(); }
    /// From 0 to 1.
    double done(Time now) const;
    /// When a change made of `steps` equal steps next moves: `now` if they come thick and fast.
    Time next_step(Time now, int steps) const;
};

/// A number on its way to `to`.
struct Ramp {
    double from = 1;
    double to = 1;
    Transition time;

    double at(Time now) const {
        return time.is_running(now) ? std::lerp(from, to, time.done(now)) : to;
    }
    /// Sets out from wherever it is at that moment.
    void move_to(double target, Transition transition);
    std::optional<Time> next_change(Time now) const;
};

/// A frozen picture that gives way to whatever its pixels show next, still or moving.
struct Fade {
    Transition time;
    std::size_t offset = 0;  ///< Of `from`, in the chain's frame.
    std::vector<std::uint16_t> from;
    int steps = 1;  ///< The farthest that a channel has to go.

    /// Mixes `from` into `fine`, which starts at `fine_offset` in the chain's frame.
    void blend(Time now, std::size_t fine_offset, std::span<std::uint16_t> fine) const;
};

}  // namespace ledd::render
