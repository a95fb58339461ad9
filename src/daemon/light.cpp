#include "ledd/daemon/light.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "ledd/base/error.h"
#include "ledd/daemon/errors.h"
#include "ledd/render/animation.h"
#include "ledd/render/effects.h"

namespace ledd::daemon {
namespace {

bool takes_color(std::string_view effect) {
    return std::ranges::any_of(render::list_effects(), [&](const render::EffectInfo& info) {
        return info.name == effect &&
               std::ranges::count(info.parameters, "color", &render::EffectParameter::name) != 0;
    });
}

}  // namespace

void Light::adjust(const Adjustment& adjustment, Time now) {
    const render::Transition unless_dark = picture_fade(adjustment, now);
    const bool dims = can_dim(chain_, view_);
    if (adjustment.changes_picture()) {
        look_.scene.fade_into(render::Scene::base, view_, unless_dark,
                              [&] { change_picture(adjustment, now); });
    }
    if (adjustment.brightness) {
        check_brightness(*adjustment.brightness);
        dimmer_.brightness.move_to(*adjustment.brightness, unless_dark);
    }
    if (adjustment.on) {
        dimmer_.on.move_to(*adjustment.on ? 1 : 0, {now, dims ? adjustment.fade : Duration{}});
    }
}

render::Transition Light::picture_fade(const Adjustment& adjustment, Time now) const {
    const bool comes_on = adjustment.on.value_or(false) && dimmer_.on.at(now) == 0;
    return {now, comes_on ? Duration{} : adjustment.fade};
}

void Light::change_picture(const Adjustment& adjustment, Time now) {
    render::Scene& scene = look_.scene;
    if (adjustment.effect.value_or("").empty() && adjustment.parameters &&
        !adjustment.parameters->empty() &&
        (adjustment.effect || adjustment.color || scene.effect_on(view_) == nullptr)) {
        throw InvalidInput("parameters need an effect, and none would be running. Name one");
    }
    if (adjustment.color) {
        scene.fill(view_, *adjustment.color);
    }
    if (adjustment.effect && adjustment.effect->empty()) {
        scene.end_effects(view_);
    } else if (adjustment.effect) {
        start_effect(adjustment, now);
    } else if (adjustment.parameters) {
        scene.adjust_effect(view_, *adjustment.parameters);
    }
}

void Light::start_effect(const Adjustment& adjustment, Time now) {
    render::EffectRequest request{.name = adjustment.effect.value_or("")};
    if (adjustment.parameters) {
        request.parameters = *adjustment.parameters;
    }
    if (adjustment.color && takes_color(request.name)) {
        request.parameters.emplace("color", *adjustment.color);
    }
    look_.scene.start_effect(render::Scene::base, view_, request, now);
}

void Light::check_brightness(double brightness) const {
    if (std::isnan(brightness) || brightness < 0 || brightness > 1) {
        throw InvalidInput(fmt::format("brightness is 0 to 1, not {}", brightness));
    }
    if (brightness < 1 && !can_dim(chain_, view_)) {
        throw NotSupported(
            fmt::format("{} cannot dim: its outputs are on or off. Give it {}a depth above 1",
                        view_.segment.empty() ? chain_.name : "segment " + view_.segment,
                        view_.segment.empty() ? "a pwm channel on enable, or " : "a chain with "));
    }
}

Reading read_light(const output::Look& look, const render::View& view, std::size_t index,
                   Time now) {
    const output::Dimmer& dimmer = look.dimmers[index];
    Reading reading{.on = dimmer.is_on(), .brightness = dimmer.brightness.to};
    if (const auto color = look.scene.color_of(view)) {
        reading.color = color->hex;
        reading.kelvin = color->kelvin;
    }
    if (const render::Motion* motion = look.scene.effect_on(view)) {
        reading.effect = motion->effect.value_or(render::EffectRequest{});
    }
    for (const Reading::RunningFade& fade :
         {Reading::RunningFade{"picture", look.scene.last_fade_on(view)},
          Reading::RunningFade{"brightness", dimmer.brightness.time},
          Reading::RunningFade{"on", dimmer.on.time}}) {
        if (fade.time.is_running(now)) {
            reading.fades.push_back(fade);
        }
    }
    return reading;
}

}  // namespace ledd::daemon
