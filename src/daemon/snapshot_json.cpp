#include "snapshot_json.h"

#include <fmt/core.h>

#include <array>
#include <chrono>
#include <utility>

#include "ledd/base/error.h"
#include "ledd/base/text.h"
#include "picture_json.h"
#include "stored_values.h"

namespace ledd::daemon {
namespace {

using nlohmann::json;

std::int64_t wall_clock_ms() {
    return to_ms(std::chrono::system_clock::now().time_since_epoch());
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
