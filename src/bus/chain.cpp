// The properties of io.ledd1.Chain, and its table of members.
#include <algorithm>
#include <bit>
#include <cerrno>

#include "chain_methods.h"
#include "ledd/base/text.h"
#include "ledd/power/load.h"

namespace ledd::bus {
namespace chain {

using Object = const ChainObject&;

std::uint32_t to_u32(std::size_t count) {
    return static_cast<std::uint32_t>(count);
}

// clang-format off
std::uint32_t pixels(Object o) { return to_u32(o.view.pixels()); }
std::uint32_t channels_per_pixel(Object o) { return to_u32(o.chain.config().channels_per_pixel()); }
std::uint32_t width(Object o) { return to_u32(o.view.width); }
std::uint32_t height(Object o) { return to_u32(o.view.height); }
std::uint32_t depth(Object o) { return std::popcount(o.chain.config().max_level()); }
std::string state(Object o) { return o.chain.state(); }
std::string_view pixel_format(Object o) { return render::format_name(o.chain.config().channels_per_pixel()); }
bool on(Object o) { return o.reading.on; }
double brightness(Object o) { return o.reading.brightness; }
std::string color(Object o) { return o.reading.color; }
std::uint32_t kelvin(Object o) { return o.reading.kelvin; }
std::string effect_name(Object o) { return o.reading.effect.name; }
std::map<std::string, std::string> effect_parameters(Object o) { return o.reading.effect.parameters; }
std::string preset(Object o) { return o.cue.preset; }
std::string playlist(Object o) { return o.cue.playlist; }
bool can_dim(Object o) { return daemon::can_dim(o.chain.config(), o.view); }
std::string supply_name(Object o) { return o.chain.config().supply; }
double max_ma(Object o) { return power::load_of(o.chain.config()).max_ma; }
double worst_case_ma(Object o) { return power::load_of(o.chain.config()).worst_case_ma; }
double current_ma(Object o) { return o.chain.report().current_ma; }
bool limiting(Object o) { return o.chain.report().limiting; }
double refresh_hz(Object o) { return o.chain.report().refresh_hz; }
std::uint64_t overruns(Object o) { return o.chain.report().overruns; }
std::uint64_t frames_sent(Object o) { return o.chain.report().frames_sent; }
// clang-format on

std::vector<std::string> segments(Object o) {
    return o.view.segment.empty() ? names_of(o.chain.config().segments)
                                  : std::vector<std::string>{};
}

std::string_view white_rule(Object o) {
    const config::WhiteRule rule = o.chain.config().correction.white;
    return rule == config::WhiteRule::replace ? "replace"
           : rule == config::WhiteRule::add   ? "add"
                                              : "none";
}

/// At least 1, since 0 stands for no end.
std::uint32_t ms_until(Time end) {
    return milliseconds_of(std::max(end - current_time(), Duration{1}));
}

void fades(Object o, Value& value) {
    value.container('a', "(suu)", [&] {
        for (const daemon::Reading::RunningFade& each : o.reading.fades) {
            value.append("(suu)", std::string(each.of).c_str(), milliseconds_of(each.time.length),
                         ms_until(each.time.end()));
        }
    });
}

void cascade(Object o, Value& value) {
    const config::Chain& config = o.chain.config();
    const power::Load load = power::load_of(config);
    value.container('a', "(suad)", [&] {
        for (std::size_t i = 0; i < config.cascade.size(); ++i) {
            value.container('r', "suad", [&] {
                value.add(std::string(config.cascade[i].chip->name));
                value.add(to_u32(config.cascade[i].count));
                value.container('a', "d", [&] {
                    for (const double ma : load.stages[i].output_ma) {
                        value.add(ma);
                    }
                });
            });
        }
    });
}

void layers(Object o, Value& value) {
    value.container('a', "(sisu)", [&] {
        for (const daemon::Layer& layer : o.chain.layers().topmost_first()) {
            value.append("(sisu)", layer.name.c_str(), layer.priority,
                         printable(layer.owner).c_str(),
                         layer.ends_at ? ms_until(*layer.ends_at) : 0);
        }
    });
}

void inputs(Object o, Value& value) {
    value.container('a', "(sa{st})", [&] {
        for (const net::InputStatus& input : o.daemon.receiver().status(o.chain.config().name)) {
            value.container('r', "sa{st}", [&] {
                value.add(input.name);
                value.container('a', "{st}", [&] {
                    for (const auto& counter : input.counters) {
                        value.append("{st}", counter.first.c_str(), counter.second);
                    }
                });
            });
        }
    });
}

/// sd-bus answers Properties.Set as soon as the setter returns, which is before the frame is out.
/// So the call is taken here, ahead of the table.
int intercept_set(sd_bus_message* message, void* object, sd_bus_error* error) {
    const char* interface = nullptr;
    const char* name = nullptr;
    const bool is_set =
        sd_bus_message_is_method_call(message, "org.freedesktop.DBus.Properties", "Set") > 0 &&
        sd_bus_message_has_signature(message, "ssv") > 0 &&
        sd_bus_message_read(message, "ss", &interface, &name) > 0 &&
        std::string_view(interface) == chain_interface;
    if (is_set && std::string_view(name) == "Brightness") {
        return method<ChainObject, on_wire<set_brightness>>(message, object, error);
    }
    if (is_set && std::string_view(name) == "On") {
        return method<ChainObject, on_wire<set_on>>(message, object, error);
    }
    return 0;
}

/// Only marks the property as writable: intercept_set() comes first.
int unreached_setter(sd_bus* /*bus*/, const char* /*path*/, const char* /*interface*/,
                     const char* /*name*/, sd_bus_message* /*value*/, void* /*object*/,
                     sd_bus_error* /*error*/) {
    return -EINVAL;
}

template <auto handler>
constexpr auto call = method<ChainObject, handler>;
template <auto handler>
constexpr auto change = call<on_wire<handler>>;
template <auto getter>
constexpr auto get = property<ChainObject, getter>;

// clang-format off
#define LEDD_LAYER_NAMES SD_BUS_PARAM(layer) SD_BUS_PARAM(priority) SD_BUS_PARAM(timeout_ms)
#define LEDD_CHANGE(name, signature, names, handler) \
    SD_BUS_METHOD_WITH_NAMES(name, signature, names, "", "", change<handler>, by_policy)

const sd_bus_vtable vtable[] = {
    SD_BUS_VTABLE_START(0),
    LEDD_CHANGE("SetFrame", "ay", SD_BUS_PARAM(frame), set_frame),
    LEDD_CHANGE("SetPixels", "uay", SD_BUS_PARAM(first) SD_BUS_PARAM(pixels), set_pixels),
    LEDD_CHANGE("Fill", "s", SD_BUS_PARAM(color), fill),
    LEDD_CHANGE("Clear", "", "", clear),
    LEDD_CHANGE("Fade", "su", SD_BUS_PARAM(color) SD_BUS_PARAM(milliseconds), fade),
    LEDD_CHANGE("FadeToFrame", "ayu", SD_BUS_PARAM(frame) SD_BUS_PARAM(milliseconds), fade_to_frame),
    LEDD_CHANGE("Effect", "sa{ss}", SD_BUS_PARAM(effect) SD_BUS_PARAM(parameters), effect),
    LEDD_CHANGE("Apply", "a{sv}", SD_BUS_PARAM(changes), apply),
    LEDD_CHANGE("LayerFill", "sius", LEDD_LAYER_NAMES SD_BUS_PARAM(color), layer_fill),
    LEDD_CHANGE("LayerFrame", "siuay", LEDD_LAYER_NAMES SD_BUS_PARAM(frame), layer_frame),
    LEDD_CHANGE("LayerFade", "siusu",
                LEDD_LAYER_NAMES SD_BUS_PARAM(color) SD_BUS_PARAM(milliseconds), layer_fade),
    LEDD_CHANGE("LayerFadeToFrame", "siuayu",
                LEDD_LAYER_NAMES SD_BUS_PARAM(frame) SD_BUS_PARAM(milliseconds), layer_fade_to_frame),
    LEDD_CHANGE("LayerEffect", "siusa{ss}",
                LEDD_LAYER_NAMES SD_BUS_PARAM(effect) SD_BUS_PARAM(parameters), layer_effect),
    LEDD_CHANGE("EndLayer", "s", SD_BUS_PARAM(layer), end_layer),
    SD_BUS_METHOD_WITH_NAMES("OpenStream", "i", SD_BUS_PARAM(priority), "h", SD_BUS_PARAM(fd),
                             call<open_stream>, by_policy),
    SD_BUS_METHOD_WITH_NAMES("GetFrame", "", "", "ay", SD_BUS_PARAM(frame), call<get_frame>, by_policy),
    SD_BUS_METHOD_WITH_NAMES("GetShown", "", "", "ay", SD_BUS_PARAM(frame), call<get_shown>, by_policy),
    SD_BUS_SIGNAL("PictureChanged", "", 0),

    SD_BUS_PROPERTY("Pixels", "u", get<pixels>, 0, signalled),
    SD_BUS_PROPERTY("ChannelsPerPixel", "u", get<channels_per_pixel>, 0, signalled),
    SD_BUS_PROPERTY("PixelFormat", "s", get<pixel_format>, 0, signalled),
    SD_BUS_PROPERTY("WhiteRule", "s", get<white_rule>, 0, signalled),
    SD_BUS_PROPERTY("Width", "u", get<width>, 0, signalled),
    SD_BUS_PROPERTY("Height", "u", get<height>, 0, signalled),
    SD_BUS_PROPERTY("Depth", "u", get<depth>, 0, signalled),
    SD_BUS_PROPERTY("Segments", "as", get<segments>, 0, signalled),
    SD_BUS_PROPERTY("State", "s", get<state>, 0, signalled),
    SD_BUS_WRITABLE_PROPERTY("On", "b", get<on>, unreached_setter, 0, signalled | by_policy),
    SD_BUS_WRITABLE_PROPERTY("Brightness", "d", get<brightness>, unreached_setter, 0,
                             signalled | by_policy),
    SD_BUS_PROPERTY("Color", "s", get<color>, 0, signalled),
    SD_BUS_PROPERTY("Kelvin", "u", get<kelvin>, 0, signalled),
    SD_BUS_PROPERTY("EffectName", "s", get<effect_name>, 0, signalled),
    SD_BUS_PROPERTY("EffectParameters", "a{ss}", get<effect_parameters>, 0, signalled),
    SD_BUS_PROPERTY("Fades", "a(suu)", get<fades>, 0, signalled),
    SD_BUS_PROPERTY("Preset", "s", get<preset>, 0, signalled),
    SD_BUS_PROPERTY("Playlist", "s", get<playlist>, 0, signalled),
    SD_BUS_PROPERTY("CanDim", "b", get<can_dim>, 0, signalled),
    SD_BUS_PROPERTY("Cascade", "a(suad)", get<cascade>, 0, signalled),
    SD_BUS_PROPERTY("Supply", "s", get<supply_name>, 0, signalled),
    SD_BUS_PROPERTY("MaxMa", "d", get<max_ma>, 0, signalled),
    SD_BUS_PROPERTY("WorstCaseMa", "d", get<worst_case_ma>, 0, signalled),
    SD_BUS_PROPERTY("CurrentMa", "d", get<current_ma>, 0, fast_moving),
    SD_BUS_PROPERTY("Limiting", "b", get<limiting>, 0, signalled),
    SD_BUS_PROPERTY("RefreshHz", "d", get<refresh_hz>, 0, fast_moving),
    SD_BUS_PROPERTY("Overruns", "t", get<overruns>, 0, fast_moving),
    SD_BUS_PROPERTY("FramesSent", "t", get<frames_sent>, 0, fast_moving),
    SD_BUS_PROPERTY("Layers", "a(sisu)", get<layers>, 0, signalled),
    SD_BUS_PROPERTY("Inputs", "a(sa{st})", get<inputs>, 0, fast_moving),
    SD_BUS_VTABLE_END,
};
// clang-format on

}  // namespace chain

std::vector<Slot> publish_chain(sd_bus* bus, ChainObject& object) {
    const std::string& path = object.path;
    reread_light(object);
    std::vector<Slot> slots;
    slots.push_back(add_vtable(bus, path, chain_interface, chain::vtable, &object));
    sd_bus_slot* slot = nullptr;
    check_sd(sd_bus_add_object(bus, &slot, path.c_str(), chain::intercept_set, &object),
             "cannot publish " + path);
    slots.emplace_back(slot);
    return slots;
}

}  // namespace ledd::bus
