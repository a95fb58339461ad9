#include "serial.h"

#include <algorithm>
#include <cmath>

#include "ledd/power/figure.h"

namespace ledd::protocols {
namespace {

using power::figure;

struct ClockLimit {
    double hz = HUGE_VAL;
    std::string cause;

    void lower_to(double other_hz, const std::string& other_cause) {
        if (other_hz < hz) {
            *this = {other_hz, other_cause};
        }
    }

    void lower_to(Duration period, const std::string& other_cause) {
        if (period > Duration::zero()) {
            lower_to(std::floor(1e9 / static_cast<double>(period.count())), other_cause);
        }
    }
};

}  // namespace

config::Hookup hookup_of(const config::Serial& serial) {
    config::Hookup hookup{.spi = std::get_if<config::Spi>(&serial),
                          .wires = config::pin::data | config::pin::clock};
    if (const auto* bit_bang = std::get_if<config::BitBang>(&serial)) {
        hookup.lines = {{config::pin::data, bit_bang->data, "data"},
                        {config::pin::clock, bit_bang->clock, "clock"}};
    }
    return hookup;
}

void review_clock_rate(const config::Chain& chain, std::uint32_t hz, std::string_view key,
                       const power::Findings& found) {
    ClockLimit limit;
    ClockLimit advised;
    const chips::Chip* previous = nullptr;
    for (const config::Stage& stage : chain.cascade) {
        const chips::Chip& chip = *stage.chip;
        advised.lower_to(chip.clock_hz.max, chips::a(chip));
        limit.lower_to(chip.clock_hz.absolute_max,
                       fmt::format("{} is rated for {} MHz", chips::a(chip),
                                   figure(chip.clock_hz.absolute_max / 1e6)));
        limit.lower_to(2 * chip.min_clock_pulse,
                       fmt::format("{} needs the clock high and low for {} ns each", chips::a(chip),
                                   chip.min_clock_pulse.count()));
        for (const chips::Chip* from : {previous, stage.count > 1 ? &chip : nullptr}) {
            if (from != nullptr) {
                const Duration needed = from->serial_out_delay + chip.setup_time;
                limit.lower_to(needed, fmt::format("a bit takes {} ns from {} into the next {}",
                                                   needed.count(), chips::a(*from), chip.name));
            }
        }
        previous = &chip;
    }
    const std::string fix = figure(std::min(limit.hz, advised.hz), 0);
    if (hz > limit.hz) {
        found.error(key, "{} MHz is too fast: {}. Use {} or less.", figure(hz / 1e6, 6),
                    limit.cause, fix);
    } else if (hz > advised.hz) {
        found.warning(key, "{} MHz is more than is recommended for {}. Use {} or less.",
                      figure(hz / 1e6, 6), advised.cause, fix);
    }
}

std::vector<power::Finding> review_spi_clock(const config::Chain& chain) {
    std::vector<power::Finding> list;
    if (const config::Spi* spi = config::spi_of(chain.wiring)) {
        review_clock_rate(chain, spi->speed_hz, "speed_hz", {list, std::nullopt});
    }
    return list;
}

}  // namespace ledd::protocols
