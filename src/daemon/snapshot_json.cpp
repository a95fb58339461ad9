#include "snapshot_json.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>

#include "ledd/base/error.h"
#include "ledd/base/text.h"
#include "ledd/render/color.h"

namespace ledd::daemon {
namespace {

using nlohmann::json;
using render::Sketch;
using std::chrono::milliseconds;

std::int64_t wall_clock_ms() {
    return to_ms(std::chrono::system_clock::now().time_since_epoch());
}

/// Held within 50 years, so that sums of a few cannot overflow.
Duration from_ms(double count) {
    constexpr double longest = 50 * 365 * 86'400e3;
    return milliseconds(static_cast<std::int64_t>(std::clamp(count, 0.0, longest)));
}

void require_stored(bool holds, const char* fault) {
    if (!holds) {
        throw InvalidInput(fault);
    }
}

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

/// Null, which counts as empty, for a key that is left out.
const json& optional_key(const json& object, const char* key) {
    static const json nothing;
    return object.contains(key) ? object.at(key) : nothing;
}

json encode_time(const render::Transition& time, Time now) {
    return {{"age_ms", to_ms(now - time.start)}, {"length_ms", to_ms(time.length)}};
}

render::Transition decode_time(const json& saved, Time then) {
    return {then - from_ms(saved.value("age_ms", 0.0)), from_ms(saved.value("length_ms", 0.0))};
}

double decode_share(const json& saved) {
    const auto share = saved.get<double>();
    require_stored(share >= 0 && share <= 1, "a brightness is not between 0 and 1");
    return share;
}

constexpr std::array<std::pair<const char*, render::Ramp output::Dimmer::*>, 2> ramp_keys{
    {{"brightness_fades", &output::Dimmer::brightness}, {"on_fades", &output::Dimmer::on}}};

void encode_dimmers(const Snapshot& snapshot, Time now, json& saved) {
    for (const auto& [segment, dimmer] : snapshot.dimmers) {
        saved["brightness"][segment] = dimmer.brightness.to;
        if (!dimmer.is_on()) {
            saved["off"].push_back(segment);
        }
        for (const auto& [key, member] : ramp_keys) {
            if (const render::Ramp& ramp = dimmer.*member; ramp.time.is_running(now)) {
                (saved[key][segment] = encode_time(ramp.time, now))["from"] = ramp.from;
            }
        }
    }
}

void decode_dimmers(const json& saved, Time then, Snapshot& snapshot) {
    for (const auto& entry : saved.at("brightness").items()) {
        snapshot.dimmers[entry.key()].brightness.to = decode_share(entry.value());
    }
    for (const json& segment : optional_key(saved, "off")) {
        snapshot.dimmers[segment.get<std::string>()].on.to = 0;
    }
    for (const auto& [key, member] : ramp_keys) {
        for (const auto& entry : optional_key(saved, key).items()) {
            render::Ramp& ramp = snapshot.dimmers[entry.key()].*member;
            ramp.from = decode_share(entry.value().at("from"));
            ramp.time = decode_time(entry.value(), then);
        }
    }
}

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

json encode_cue(const Cue& cue, Time now) {
    json saved = cue.paused ? encode_time({now, cue.hold.length}, now) : encode_time(cue.hold, now);
    saved.update({{"name", cue.playlist}, {"step", cue.step}, {"paused", cue.paused}});
    return saved;
}

Cue decode_cue(const json& saved, Time then) {
    Cue cue{.preset = printable(saved.value("preset", ""))};
    if (const json& playlist = optional_key(saved, "playlist"); !playlist.is_null()) {
        cue.playlist = printable(playlist.at("name").get<std::string>());
        playlist.at("step").get_to(cue.step);
        playlist.at("paused").get_to(cue.paused);
        cue.hold = decode_time(playlist, then);
    }
    return cue;
}

json encode_snapshot(const Snapshot& snapshot) {
    const Time now = current_time();
    json saved = encode_picture(snapshot.picture, now);
    encode_dimmers(snapshot, now, saved);
    if (snapshot.configured_brightness) {
        saved["configured_brightness"] = *snapshot.configured_brightness;
    }
    if (!snapshot.cue.preset.empty()) {
        saved["preset"] = snapshot.cue.preset;
    }
    if (!snapshot.cue.playlist.empty()) {
        saved["playlist"] = encode_cue(snapshot.cue, now);
    }
    // A still picture has no date, so that saving it twice gives the same file.
    if (!snapshot.picture.effects.empty() || snapshot.cue.next_step() || saved.contains("fades") ||
        saved.contains("brightness_fades") || saved.contains("on_fades")) {
        saved["saved_at_ms"] = wall_clock_ms();
    }
    return saved;
}

Snapshot decode_snapshot(const json& saved) {
    const auto now_ms = static_cast<double>(wall_clock_ms());
    const Time then = current_time() - from_ms(now_ms - saved.value("saved_at_ms", now_ms));
    Snapshot snapshot{.picture = decode_picture(saved, then), .cue = decode_cue(saved, then)};
    decode_dimmers(saved, then, snapshot);
    if (saved.contains("configured_brightness")) {
        snapshot.configured_brightness = decode_share(saved.at("configured_brightness"));
    }
    return snapshot;
}

}  // namespace

json encode_chains(const SavedState& chains) {
    json saved = json::object();
    for (const auto& [name, snapshot] : chains) {
        saved[name] = encode_snapshot(snapshot);
    }
    return saved;
}

SavedState decode_chains(const json& saved) {
    SavedState chains;
    for (const auto& chain : saved.items()) {
        require_stored(is_name(chain.key()), "a chain's name is not letters, digits and _");
        chains[chain.key()] = decode_snapshot(chain.value());
    }
    return chains;
}

void read_stored(std::string_view text, int version, const std::function<void(const json&)>& read) {
    try {
        const json file = json::parse(text);
        if (const int found = file.at("version").get<int>(); found != version) {
            throw InvalidInput(
                fmt::format("it is of version {}, and this ledd reads version {}", found, version));
        }
        read(file);
    } catch (const json::parse_error& error) {
        throw InvalidInput(fmt::format("it is cut short or damaged at byte {}", error.byte));
    } catch (const json::exception& error) {
        throw InvalidInput(fmt::format("it is damaged: {}", error.what()));
    }
}

}  // namespace ledd::daemon
