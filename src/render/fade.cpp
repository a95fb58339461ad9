#include "ledd/render/fade.h"

#include <algorithm>
#include <chrono>
#include <cmath>

namespace ledd::render {

double Transition::done(Time now) const {
    return is_running(now) ? std::max(0.0, to_seconds(now - start) / to_seconds(length)) : 1;
}

// A sunrise that takes an hour need not be drawn at video rate.
Time Transition::next_step(Time now, int steps) const {
    const Duration step = length / std::max(steps, 1);
    return step < std::chrono::milliseconds(1) ? now : std::min(now + step, end());
}

void Ramp::move_to(double target, Transition transition) {
    from = at(transition.start);
    to = target;
    time = from != to ? transition : Transition{};
}

std::optional<Time> Ramp::next_change(Time now) const {
    // Dithering divides each of 256 levels by 16.
    constexpr double finest_steps = 4096;
    if (!time.is_running(now)) {
        return std::nullopt;
    }
    return time.next_step(now, static_cast<int>(std::abs(to - from) * finest_steps));
}

void Fade::blend(Time now, std::size_t fine_offset, std::span<std::uint16_t> fine) const {
    constexpr unsigned whole = 1U << 16U;
    const auto done = static_cast<unsigned>(time.done(now) * whole);
    const std::uint16_t* const old = &from[fine_offset - offset];
    for (std::size_t i = 0; i < fine.size(); ++i) {
        const unsigned sum = old[i] * (whole - done) + fine[i] * done;
        fine[i] = static_cast<std::uint16_t>((sum + whole / 2) / whole);
    }
}

}  // namespace ledd::render
