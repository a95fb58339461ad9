#include "picture_json.h"

#include <algorithm>
#include <array>
#include <charconv>

#include "ledd/render/color.h"
#include "stored_values.h"

namespace ledd::daemon {
namespace {

using nlohmann::json;
using render::Sketch;

template <typename Level>
std::string to_hex(const std::vector<Level>& levels) {
    constexpr std::string_view digits = "0123456789abcdef";
    std::string text;
    for (const unsigned level : levels) {
        for (unsigned shift = 8 * sizeof(Level); shift > 0; shift -= 4) {
            text += digits[(level >> (shift - 4)) & 0xfU];
        }
    }
    return text;
}

template <typename Level>
std::vector<Level> from_hex(const json& saved) {
    constexpr std::size_t digits = 2 * sizeof(Level);
    constexpr const char* fault = "a frame is not pairs of hex digits";
    const auto& text = saved.get_ref<const std::string&>();
    require_stored(text.size() % digits == 0, fault);
    std::vector<Level> levels(text.size() / digits);
    for (std::size_t i = 0; i < levels.size(); ++i) {
        const char* const first = &text[digits * i];
        require_stored(std::from_chars(first, first + digits, levels[i], 16).ptr == first + digits,
                       fault);
    }
    return levels;
}

/// The pixels that have `value`, as pairs of the first and the one after the last.
template <typename Value>
json to_ranges(const std::vector<Value>& pixels, Value value) {
    json ranges = json::array();
    for (auto at = pixels.begin(); (at = std::find(at, pixels.end(), value)) != pixels.end();) {
        const auto end =
            std::find_if(at, pixels.end(), [&](Value other) { return other != value; });
        ranges.push_back(json::array({at - pixels.begin(), end - pixels.begin()}));
        at = end;
    }
    return ranges;
}

template <typename Value>
void fill_ranges(std::vector<Value>& pixels, const json& ranges, Value value) {
    for (const json& range : ranges) {
        const auto [first, end] = range.get<std::array<std::size_t, 2>>();
        require_stored(first <= end && end <= pixels.size(), "a range lies outside the frame");
        std::fill_n(pixels.begin() + first, end - first, value);
    }
}

std::vector<render::View> decode_views(const json& saved, std::size_t pixels) {
    std::vector<render::View> views;
    for (const json& entry : saved) {
        render::View& view = views.emplace_back();
        entry.at("segment").get_to(view.segment);
        entry.at("first").get_to(view.first);
        entry.at("width").get_to(view.width);
        entry.at("height").get_to(view.height);
        entry.at("reversed").get_to(view.reversed);
        require_stored(view.first < pixels && view.width > 0 && view.height > 0 &&
                           view.width <= (pixels - view.first) / view.height,
                       "a frame is shorter than its chain was");
    }
    if (views.empty()) {
        views.push_back({.width = pixels});
    }
    require_stored(views.front().pixels() == pixels, "a frame is longer than its chain was");
    return views;
}

}  // namespace

json encode_picture(const Sketch& picture, Time now) {
    json saved{{"channels_per_pixel", picture.channels},
               {"frame", to_hex(picture.frame)},
               {"effects", json::array()}};
    for (const render::View& view : picture.views) {
        saved["views"].push_back({{"segment", view.segment},
                                  {"first", view.first},
                                  {"width", view.width},
                                  {"height", view.height},
                                  {"reversed", view.reversed}});
    }
    for (const Sketch::Effect& effect : picture.effects) {
        saved["effects"].push_back({{"segment", effect.segment},
                                    {"name", effect.request.name},
                                    {"parameters", effect.request.parameters},
                                    {"age_ms", to_ms(now - effect.start)}});
    }
    if (!picture.effects.empty()) {
        saved["outside_effects"] = to_ranges(picture.shows, Sketch::Shows::frame);
    }
    if (!picture.temperatures.empty()) {
        saved["kelvin"] = picture.temperatures;
    }
    for (const Sketch::Fading& fade : picture.fades) {
        json& entry = saved["fades"].emplace_back(encode_time(fade.time, now));
        entry["pixels"] = to_ranges(fade.pixels, true);
        entry["from"] = to_hex(fade.from);
    }
    return saved;
}

Sketch decode_picture(const json& saved, Time then) {
    Sketch picture{.channels = saved.at("channels_per_pixel").get<std::size_t>(),
                   .frame = from_hex<std::uint8_t>(saved.at("frame"))};
    require_stored((picture.channels == 1 || picture.channels == 3 || picture.channels == 4) &&
                       !picture.frame.empty() && picture.frame.size() % picture.channels == 0,
                   "a frame is not whole pixels of 1, 3 or 4 bytes");
    const std::size_t pixels = picture.frame.size() / picture.channels;
    picture.views = decode_views(optional_key(saved, "views"), pixels);
    for (const json& entry : saved.at("effects")) {
        Sketch::Effect& effect = picture.effects.emplace_back();
        entry.at("segment").get_to(effect.segment);
        entry.at("name").get_to(effect.request.name);
        entry.at("parameters").get_to(effect.request.parameters);
        effect.start = decode_time(entry, then).start;
        if (effect.request.name == "text" && !entry.contains("age_ms")) {
            // Release 1.0.0 drew a box for a character that it lacked, and did not refuse it.
            effect.request.parameters.emplace("missing", "box");
        }
    }
    for (const json& entry : optional_key(saved, "kelvin")) {
        const unsigned kelvin = picture.temperatures.emplace_back(entry.get<unsigned>());
        require_stored(kelvin >= render::min_kelvin && kelvin <= render::max_kelvin,
                       "a colour temperature is out of range");
    }
    picture.shows.assign(pixels, Sketch::Shows::effect);
    fill_ranges(picture.shows, optional_key(saved, "outside_effects"), Sketch::Shows::frame);
    for (const json& entry : optional_key(saved, "fades")) {
        Sketch::Fading& fade = picture.fades.emplace_back();
        fade.time = decode_time(entry, then);
        fade.from = from_hex<std::uint16_t>(entry.at("from"));
        require_stored(fade.from.size() == picture.frame.size(), "a fade does not fit its frame");
        fade.pixels.resize(pixels);
        fill_ranges(fade.pixels, entry.at("pixels"), true);
    }
    return picture;
}

}  // namespace ledd::daemon
