#include "chain_methods.h"

#include <fmt/core.h>

#include <limits>

#include "ledd/base/text.h"

namespace ledd::bus::chain {
namespace {

using render::Scene;
using std::chrono::milliseconds;

constexpr std::uint32_t until_caller_leaves = 0;
constexpr std::uint32_t no_timeout = std::numeric_limits<std::uint32_t>::max();

std::vector<std::uint8_t> frame_of(const ChainObject& object, std::string_view color) {
    return object.chain.look().scene.filled(object.view, color);
}

render::EffectRequest read_effect(Call& call) {
    // Enough of a name to say that there is no such effect.
    const std::string_view name = call.text().substr(0, 2 * max_name_length);
    return {std::string(name), call.parameters()};
}

void show(ChainObject& object, std::span<const std::uint8_t> frame) {
    object.chain.edit([&](Scene& scene) { scene.set_frame(Scene::base, object.view, frame); });
}

void fade_to(ChainObject& object, std::span<const std::uint8_t> frame, Duration duration) {
    object.chain.edit(
        [&](Scene& scene) {
            scene.fade(Scene::base, object.view, frame, current_time(), duration);
        },
        duration);
}

/// The three arguments that every Layer… method starts with.
daemon::Layer read_layer(ChainObject& object, Call& call) {
    const std::string_view name = call.text();
    if (!is_name(name)) {
        throw InvalidInput(fmt::format("a layer's name is 1 to {} letters, digits or _, not {}",
                                       max_name_length, quote(name)));
    }
    daemon::Layer layer{.name = std::string(name), .priority = call.i32(), .owner = call.sender()};
    const std::uint32_t timeout_ms = call.u32();
    if (timeout_ms == until_caller_leaves) {
        layer.ends_with_owner = true;
        object.owners.follow(call);
    } else if (timeout_ms != no_timeout) {
        layer.ends_at = current_time() + milliseconds(timeout_ms);
    }
    return layer;
}

void show_on(const daemon::Layer& layer, ChainObject& object, std::span<const std::uint8_t> frame,
             Duration fade = {}) {
    object.chain.edit_layer(
        layer,
        [&](Scene& scene) { scene.fade(layer.name, object.view, frame, current_time(), fade); },
        fade);
}

}  // namespace

void set_frame(ChainObject& object, Call& call) {
    show(object, call.bytes());
}

void set_pixels(ChainObject& object, Call& call) {
    const std::uint32_t first = call.u32();
    const auto pixels = call.bytes();
    object.chain.edit(
        [&](Scene& scene) { scene.set_pixels(Scene::base, object.view, first, pixels); });
}

void fill(ChainObject& object, Call& call) {
    object.chain.adjust(object.view, {.color = std::string(call.text())});
}

void clear(ChainObject& object, Call& /*call*/) {
    object.chain.adjust(object.view, {.color = "off"});
}

void fade(ChainObject& object, Call& call) {
    object.chain.adjust(object.view,
                        {.color = std::string(call.text()), .fade = milliseconds(call.u32())});
}

void fade_to_frame(ChainObject& object, Call& call) {
    const auto frame = call.bytes();
    fade_to(object, frame, milliseconds(call.u32()));
}

void effect(ChainObject& object, Call& call) {
    const render::EffectRequest request = read_effect(call);
    object.chain.edit([&](Scene& scene) {
        scene.start_effect(Scene::base, object.view, request, current_time());
    });
}

void layer_fill(ChainObject& object, Call& call) {
    const daemon::Layer layer = read_layer(object, call);
    show_on(layer, object, frame_of(object, call.text()));
}

void layer_frame(ChainObject& object, Call& call) {
    const daemon::Layer layer = read_layer(object, call);
    show_on(layer, object, call.bytes());
}

void layer_fade(ChainObject& object, Call& call) {
    const daemon::Layer layer = read_layer(object, call);
    const auto frame = frame_of(object, call.text());
    show_on(layer, object, frame, milliseconds(call.u32()));
}

void layer_fade_to_frame(ChainObject& object, Call& call) {
    const daemon::Layer layer = read_layer(object, call);
    const auto frame = call.bytes();
    show_on(layer, object, frame, milliseconds(call.u32()));
}

void layer_effect(ChainObject& object, Call& call) {
    const daemon::Layer layer = read_layer(object, call);
    const render::EffectRequest request = read_effect(call);
    object.chain.edit_layer(layer, [&](Scene& scene) {
        scene.start_effect(layer.name, object.view, request, current_time());
    });
}

void end_layer(ChainObject& object, Call& call) {
    const std::string_view name = call.text();
    if (object.chain.layers().find(name) == nullptr) {
        const auto names = names_of(object.chain.layers().topmost_first());
        throw InvalidInput(fmt::format("there is no layer {}; this chain has {}", quote(name),
                                       names.empty() ? "none" : join(names, ", ")));
    }
    object.chain.end_layers({std::string(name)});
}

void get_frame(ChainObject& object, Call& call) {
    call.reply(object.chain.look().scene.frame(object.view));
}

void get_shown(ChainObject& object, Call& call) {
    call.reply(object.chain.shown(object.view));
}

void open_stream(ChainObject& object, Call& call) {
    call.reply(object.chain.open_stream(object.view, call.i32(), call.sender()));
}

}  // namespace ledd::bus::chain
