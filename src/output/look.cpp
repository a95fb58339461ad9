#include "ledd/output/look.h"

#include <algorithm>

namespace ledd::output {

std::optional<Time> Look::next_change(Time now) const {
    const auto stays_dark = [&](std::size_t first, std::size_t end) {
        const auto holds = [&](const render::Ramp& ramp) {
            return ramp.to == 0 && !ramp.time.is_running(now);
        };
        return std::ranges::any_of(dimmers, [&](const Dimmer& dimmer) {
            return dimmer.first <= first && end <= dimmer.end &&
                   (holds(dimmer.on) || holds(dimmer.brightness));
        });
    };
    std::optional<Time> next;
    for (const render::Run& run : scene.visible()) {
        if (const auto change = run.next_change(now); change && !stays_dark(run.first, run.end)) {
            next = render::sooner(next, change);
        }
    }
    for (const Dimmer& dimmer : dimmers) {
        const auto change =
            render::sooner(dimmer.brightness.next_change(now), dimmer.on.next_change(now));
        if (change && !stays_dark(dimmer.first, dimmer.end)) {
            next = render::sooner(next, change);
        }
    }
    return next;
}

}  // namespace ledd::output
