// How long each effect takes to draw a large panel.
#include "ledd/render/effects.h"

#include <benchmark/benchmark.h>

#include <chrono>
#include <cstdint>
#include <functional>
#include <map>

#include "figures.h"
#include "ledd/render/animation.h"

namespace ledd::bench {
namespace {

/// The mean over a second of the effect, at the best of many turns: all else is other work.
double seconds_to_draw(const render::EffectInfo& effect) {
    using namespace std::chrono_literals;
    const render::Canvas panel{.width = 128, .height = 64, .channels = 3};
    render::EffectRequest request{.name = std::string(effect.name)};
    for (const render::EffectParameter& parameter : effect.parameters) {
        if (parameter.fallback.empty()) {
            request.parameters[std::string(parameter.name)] = "50";
        }
    }
    const auto animation = render::make_effect(request, panel);
    std::vector<std::uint16_t> fine(panel.width * panel.height * panel.channels);
    constexpr int frames = 10;
    Duration best = Duration::max();
    for (int turn = 0; turn < 50; ++turn) {
        const Time start = current_time();
        for (int frame = 0; frame < frames; ++frame) {
            animation->draw(5s + frame * 100ms, 0, fine);
            benchmark::DoNotOptimize(fine.data());
        }
        best = std::min(best, current_time() - start);
    }
    return to_seconds(best) / frames;
}

}  // namespace

void measure_effects() {
    std::multimap<double, std::string_view, std::greater<>> slowest_first;
    double plain = 0;
    for (const render::EffectInfo& effect : render::list_effects()) {
        const double seconds = seconds_to_draw(effect);
        slowest_first.emplace(seconds, effect.name);
        plain = effect.name == "breathe" ? seconds : plain;
    }
    for (const auto& [seconds, name] : slowest_first) {
        report(fmt::format("128x64 of {}, against breathe", name), microseconds(seconds),
               microseconds(plain), fmt::format("{:.1f}x", seconds / plain), "< 1 ms",
               seconds < 1e-3);
    }
}

}  // namespace ledd::bench
