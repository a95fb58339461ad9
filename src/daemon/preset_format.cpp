#include "preset_format.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "ledd/base/error.h"
#include "ledd/base/text.h"
#include "ledd/base/units.h"
#include "ledd/daemon/errors.h"
#include "snapshot_json.h"
#include "stored_values.h"

namespace ledd::daemon {
namespace {

constexpr int preset_version = 1;

Playlist decode_playlist(const nlohmann::json& saved) {
    Playlist playlist{.repeats = saved.at("repeat").get<bool>()};
    for (const nlohmann::json& step : saved.at("steps")) {
        playlist.steps.push_back(
            {preset_name(step.at("preset").get<std::string>()),
             std::chrono::milliseconds(step.at("hold_ms").get<std::uint32_t>()),
             std::chrono::milliseconds(step.at("fade_ms").get<std::uint32_t>())});
    }
    playlist.check();
    return playlist;
}

}  // namespace

std::string preset_name(std::string_view text) {
    const std::string_view name = trim(text);
    const auto starts_character = [](unsigned char byte) { return (byte & 0xc0U) != 0x80; };
    if (name.empty() ||
        std::cmp_greater(std::ranges::count_if(name, starts_character), max_name_length) ||
        printable(name) != name) {
        throw InvalidInput(fmt::format("a preset's name is 1 to {} printable characters, not {}",
                                       max_name_length, quote(text)));
    }
    return std::string(name);
}

void Playlist::check() const {
    constexpr std::chrono::milliseconds shortest_hold(100);
    if (steps.empty()) {
        throw InvalidInput("a playlist needs a step");
    }
    if (steps.size() > max_steps) {
        throw TooMany(fmt::format("a playlist takes {} steps", max_steps));
    }
    for (const Step& step : steps) {
        if (step.hold < shortest_hold) {
            throw InvalidInput(fmt::format(
                "a step lasts {} or more, and {} has {}", format_duration(shortest_hold),
                quote(step.preset), format_duration(std::chrono::milliseconds(to_ms(step.hold)))));
        }
    }
}

std::string encode_preset(const StoredPreset& preset) {
    nlohmann::json file{{"version", preset_version}, {"name", preset.name}};
    if (preset.playlist) {
        file["playlist"]["repeat"] = preset.playlist->repeats;
        for (const Playlist::Step& step : preset.playlist->steps) {
            file["playlist"]["steps"].push_back({{"preset", step.preset},
                                                 {"hold_ms", to_ms(step.hold)},
                                                 {"fade_ms", to_ms(step.fade)}});
        }
    } else {
        file["chains"] = encode_chains(preset.chains);
    }
    return file.dump(1) + "\n";
}

StoredPreset decode_preset(std::string_view text) {
    StoredPreset preset;
    read_stored(text, preset_version, [&](const nlohmann::json& file) {
        preset.name = preset_name(file.at("name").get<std::string>());
        if (file.contains("playlist")) {
            preset.playlist = decode_playlist(file.at("playlist"));
        } else {
            preset.chains = decode_chains(file.at("chains"));
            if (preset.chains.empty()) {
                throw InvalidInput("it has no chains");
            }
        }
    });
    return preset;
}

}  // namespace ledd::daemon
