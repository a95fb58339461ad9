#include "ledd/protocols/cycle.h"

#include <algorithm>

namespace ledd::protocols {

Cycle plan_cycle(Costs costs, unsigned depth, unsigned rows, double target_hz, Duration min_pulse) {
    // In the dark around each plane: latch up and down, and enable on. Each row is also selected
    // and deselected.
    const Duration switching = (3 * depth + (rows > 1 ? 2 : 0)) * costs.write;
    const unsigned units = (1U << depth) - 1;
    const auto with_unit = [&](Duration unit) {
        Duration row = switching + units * unit;
        for (unsigned bit = 0; bit < depth; ++bit) {
            // The lowest plane is a row's last, and a row starts with a shift in the dark. Any
            // other hides a shift only if the time freed by dimming it would pay for that shift.
            if (bit == 0 || !hides_shift(unit * (1U << bit) - costs.shift, costs)) {
                row += costs.shift;
            }
        }
        return Cycle{unit, rows * row, to_seconds(units * unit) / to_seconds(row)};
    };

    const auto target =
        std::chrono::duration_cast<Duration>(std::chrono::duration<double>(1 / target_hz));
    const Duration shortest = std::max(costs.write + min_pulse, Duration{1});
    const auto finer = [](Duration unit) { return std::max(unit / 1000, Duration{1}); };
    Cycle cycle = with_unit(std::max(target / (rows * units), shortest));
    while (cycle.length > target && cycle.unit > shortest) {
        cycle = with_unit(std::max(cycle.unit - finer(cycle.unit), shortest));
    }
    while (cycle.lit_share < 0.5) {
        cycle = with_unit(cycle.unit + finer(cycle.unit));
    }
    return cycle;
}

Duration min_enable_pulse(const config::Chain& chain) {
    Duration longest{};
    for (const config::Stage& stage : chain.cascade) {
        longest = std::max(longest, stage.chip->min_enable_pulse);
    }
    return longest;
}

}  // namespace ledd::protocols
