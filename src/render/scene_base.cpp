// The base layer as a light: its colour, its effect and its fade.
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "ledd/render/animation.h"
#include "ledd/render/color.h"
#include "ledd/render/scene.h"

namespace ledd::render {
namespace {

Pixel pixel_of_temperature(unsigned kelvin, std::size_t channels) {
    return parse_pixel(fmt::format("{}K", kelvin), channels);
}

bool has_pixel(std::span<const std::uint8_t> frame, const Pixel& pixel, std::size_t channels) {
    for (std::size_t i = 0; i < frame.size(); i += channels) {
        if (std::ranges::equal(frame.subspan(i, channels), std::span(pixel).first(channels))) {
            return true;
        }
    }
    return false;
}

}  // namespace

void Scene::fill(const View& view, std::string_view color) {
    set_frame(base, view, filled(view, color));
    const Pixel given = parse_pixel(color, channels_);
    std::erase_if(temperatures_, [&](unsigned kelvin) {
        const Pixel pixel = pixel_of_temperature(kelvin, channels_);
        return pixel == given || !has_pixel(layers_.front().bytes, pixel, channels_);
    });
    if (const auto kelvin = kelvin_of(color); kelvin && channels_ > 1) {
        temperatures_.push_back(*kelvin);
    }
}

std::optional<Scene::PlainColor> Scene::color_of(const View& view) const {
    const auto bytes =
        std::span(layers_.front().bytes).subspan(view.first * channels_, view.pixels() * channels_);
    if (!std::ranges::equal(bytes.subspan(channels_), bytes.first(bytes.size() - channels_))) {
        return std::nullopt;
    }
    PlainColor color{.hex = "#"};
    for (std::size_t i = 0; i < std::max<std::size_t>(channels_, 3); ++i) {
        color.hex += fmt::format("{:02x}", bytes[i % channels_]);
    }
    for (const unsigned kelvin : temperatures_) {
        if (has_pixel(bytes.first(channels_), pixel_of_temperature(kelvin, channels_), channels_)) {
            color.kelvin = kelvin;
        }
    }
    return color;
}

const Motion* Scene::effect_on(const View& view) const {
    const Motion* newest = nullptr;
    for (const Run& run : layers_.front().runs) {
        const Motion* motion = run.motion.get();
        if (motion != nullptr && run.overlaps(view.first, view.end()) &&
            motion->view.first <= view.first && view.end() <= motion->view.end() &&
            (newest == nullptr || motion->serial > newest->serial)) {
            newest = motion;
        }
    }
    return newest;
}

void Scene::adjust_effect(const View& view, std::map<std::string, std::string> parameters) {
    const Motion* old = effect_on(view);
    if (old == nullptr || !old->effect) {
        return;
    }
    parameters.insert(old->effect->parameters.begin(), old->effect->parameters.end());
    const EffectRequest request{old->effect->name, std::move(parameters)};
    if (old->view != view) {
        // The segment has shown part of a larger effect, and gets one of its own.
        start_effect(base, view, request, old->start);
        return;
    }
    const auto motion = make_motion(view, request, old->start, old->serial);
    restyle(layers_.front().runs, view.first, view.end(), [&](Run& run) {
        if (run.motion.get() == old) {
            run.motion = motion;
        }
    });
    flatten(layers_.size(), visible_);
}

void Scene::end_effects(const View& view) {
    restyle(layers_.front().runs, view.first, view.end(), [](Run& run) { run.motion.reset(); });
    flatten(layers_.size(), visible_);
}

Transition Scene::last_fade_on(const View& view) const {
    Transition last{.start = Time::min()};
    for (const Run& run : layers_.front().runs) {
        if (run.fade && run.overlaps(view.first, view.end()) && run.fade->time.end() > last.end()) {
            last = run.fade->time;
        }
    }
    return last;
}

}  // namespace ledd::render
