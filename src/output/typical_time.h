#pragma once

#include <algorithm>
#include <array>

#include "ledd/hw/port.h"

namespace ledd::output {

/// The median of a few tries, which ignores a pre-emption.
template <typename Action>
Duration typical_time(hw::Clock& clock, Action action) {
    std::array<Duration, 5> times{};
    for (Duration& time : times) {
        const Time start = clock.now();
        action();
        time = clock.now() - start;
    }
    std::ranges::sort(times);
    return times[times.size() / 2];
}

}  // namespace ledd::output
