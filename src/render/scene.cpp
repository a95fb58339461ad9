#include "ledd/render/scene.h"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "ledd/base/error.h"
#include "ledd/base/text.h"
#include "ledd/render/animation.h"
#include "ledd/render/color.h"
#include "orient.h"

namespace ledd::render {
namespace {

/// Where `count` pixels of a view, from its pixel `first` on, begin in the chain.
std::size_t chain_index(const View& view, std::size_t first, std::size_t count) {
    return view.first + (view.reversed ? view.pixels() - first - count : first);
}

std::string_view channel_names(std::size_t channels) {
    return channels == 4 ? "R,G,B,W" : channels == 3 ? "R,G,B" : "one byte";
}

}  // namespace

Scene::Scene(const config::Chain& chain)
    : pixels_(chain.pixels()),
      channels_(chain.channels_per_pixel()),
      has_grey_(chain.max_level() > 1) {
    layers_.push_back({.bytes = std::vector<std::uint8_t>(chain.frame_bytes())});
    cover(layers_.front(), {.end = pixels_});
}

void Scene::open_layer(std::string_view layer, int priority) {
    if (layer == base) {
        throw InvalidInput("a layer needs a name");
    }
    const auto found = std::ranges::find(layers_, layer, &Layer::name);
    if (found == layers_.end()) {
        layers_.push_back({.name = std::string(layer),
                           .priority = priority,
                           .serial = ++serial_,
                           .bytes = std::vector<std::uint8_t>(pixels_ * channels_)});
    } else {
        found->priority = priority;
    }
    std::sort(layers_.begin() + 1, layers_.end(), [](const Layer& a, const Layer& b) {
        return std::tie(a.priority, a.serial) < std::tie(b.priority, b.serial);
    });
    flatten(layers_.size(), visible_);
}

void Scene::close_layer(std::string_view layer) {
    if (layer == base) {
        throw InvalidInput("the base layer cannot be ended");
    }
    std::erase_if(layers_, [layer](const Layer& other) { return other.name == layer; });
    flatten(layers_.size(), visible_);
}

void Scene::set_frame(std::string_view layer, const View& view,
                      std::span<const std::uint8_t> frame) {
    check_frame(view, frame);
    set_pixels(layer, view, 0, frame);
}

void Scene::set_pixels(std::string_view layer, const View& view, std::size_t first,
                       std::span<const std::uint8_t> pixels) {
    const std::size_t count = pixels.size() / channels_;
    if (pixels.size() % channels_ != 0) {
        throw InvalidInput(fmt::format("expected whole pixels of {} bytes ({}), got {} bytes",
                                       channels_, channel_names(channels_), pixels.size()));
    }
    if (first >= view.pixels() || count > view.pixels() - first) {
        throw InvalidInput(fmt::format("expected pixels in the range 0 to {}, got {} from {} on",
                                       view.pixels() - 1, count, first));
    }
    Layer& target = layers_[find(layer)];
    store(target, view, first, pixels);
    const std::size_t start = chain_index(view, first, count);
    cover(target, {.first = start, .end = start + count});
}

void Scene::fade(std::string_view layer, const View& view, std::span<const std::uint8_t> frame,
                 Time now, Duration duration) {
    fade_into(layer, view, {now, duration}, [&] { set_frame(layer, view, frame); });
}

void Scene::start_effect(std::string_view layer, const View& view, const EffectRequest& effect,
                         Time now) {
    cover(layers_[find(layer)], {.first = view.first,
                                 .end = view.end(),
                                 .motion = make_motion(view, effect, now, ++serial_)});
}

std::shared_ptr<const Motion> Scene::make_motion(const View& view, const EffectRequest& effect,
                                                 Time start, std::uint64_t serial) const {
    const Canvas canvas{
        .width = view.width, .height = view.height, .channels = channels_, .has_grey = has_grey_};
    return std::make_shared<Motion>(Motion{.animation = make_effect(effect, canvas),
                                           .view = view,
                                           .start = start,
                                           .effect = effect,
                                           .serial = serial});
}

std::vector<std::uint8_t> Scene::filled(const View& view, std::string_view color) const {
    const Pixel pixel = parse_pixel(color, channels_);
    std::vector<std::uint8_t> frame(view.pixels() * channels_);
    for (std::size_t i = 0; i < frame.size(); i += channels_) {
        std::copy_n(pixel.begin(), channels_, &frame[i]);
    }
    return frame;
}

std::vector<std::uint8_t> Scene::frame(const View& view) const {
    const auto part =
        std::span(layers_.front().bytes).subspan(view.first * channels_, view.pixels() * channels_);
    std::vector<std::uint8_t> result(part.begin(), part.end());
    orient(view, std::span(result), channels_);
    return result;
}

std::optional<std::string> Scene::hider_of(std::string_view layer) const {
    const std::size_t index = find(layer);
    if (layers_[index].runs.empty() || std::ranges::count(visible_, index, &Run::layer) != 0) {
        return std::nullopt;
    }
    const auto above =
        std::ranges::upper_bound(visible_, layers_[index].runs.front().first, {}, &Run::end);
    return layers_[above->layer].name;
}

std::size_t Scene::find(std::string_view layer) const {
    const auto found = std::ranges::find(layers_, layer, &Layer::name);
    if (found == layers_.end()) {
        throw InvalidInput(fmt::format("there is no layer {}", quote(layer)));
    }
    return found - layers_.begin();
}

void Scene::check_frame(const View& view, std::span<const std::uint8_t> frame) const {
    if (frame.size() != view.pixels() * channels_) {
        throw InvalidInput(fmt::format("expected a frame of {} bytes ({} pixels of {}), got {}",
                                       view.pixels() * channels_, view.pixels(),
                                       channel_names(channels_), frame.size()));
    }
}

void Scene::store(Layer& layer, const View& view, std::size_t first,
                  std::span<const std::uint8_t> pixels) const {
    const std::size_t start = chain_index(view, first, pixels.size() / channels_);
    const auto place = std::span(layer.bytes).subspan(start * channels_, pixels.size());
    std::copy(pixels.begin(), pixels.end(), place.begin());
    orient(view, place, channels_);
}

void Scene::cover(Layer& layer, Run run) {
    paint(layer.runs, std::move(run));
    flatten(layers_.size(), visible_);
}

void Scene::flatten(std::size_t layers, Runs& runs) const {
    runs.clear();
    for (std::size_t index = 0; index < layers; ++index) {
        for (Run run : layers_[index].runs) {
            run.layer = index;
            paint(runs, std::move(run));
        }
    }
}

}  // namespace ledd::render
