// The keys location, schedule and trust_clock.
#include <map>
#include <string>
#include <utility>

#include "ledd/base/error.h"
#include "ledd/base/text.h"
#include "ledd/config/limits.h"
#include "ledd/render/color.h"
#include "readers.h"
#include "times.h"

namespace ledd::config {
namespace {

/// The chain behind each "porch" and "porch/left".
using Targets = std::map<std::string, const Chain*>;

Targets targets_of(const std::vector<Chain>& chains) {
    Targets targets;
    for (const Chain& chain : chains) {
        targets[chain.name] = &chain;
        for (const Segment& segment : chain.segments) {
            targets[chain.name + "/" + segment.name] = &chain;
        }
    }
    return targets;
}

/// The entries of a list, or the value as a list of one.
std::vector<Value> one_or_more(const Value& value, std::size_t max_size) {
    if (!value.is_list()) {
        return value ? std::vector{value} : std::vector<Value>{};
    }
    if (value.size() == 0) {
        value.error("the list is empty. Fill it, or remove this key to mean all.");
    }
    return value.list(max_size);
}

template <typename Result>
Result parse_text(const Value& value, Result (*parse)(std::string_view)) {
    try {
        const auto text = value.text();
        return text ? parse(*text) : Result{};
    } catch (const InvalidInput& error) {
        value.error("{}", error.what());
        return {};
    }
}

std::optional<Location> read_location(const Value& value) {
    if (!value.object({"latitude", "longitude"})) {
        return std::nullopt;
    }
    return Location{value["latitude"]
                        .required("Give it in degrees; south is negative.")
                        .number({-90, 90, "°N"})
                        .value_or(0),
                    value["longitude"]
                        .required("Give it in degrees; west is negative.")
                        .number({-180, 180, "°E"})
                        .value_or(0)};
}

std::vector<std::string> read_targets(const Value& value, const Targets& targets) {
    std::vector<std::string> names;
    for (const Value& entry : one_or_more(value, limits::chains)) {
        const auto name = entry.text();
        if (name && targets.contains(*name)) {
            names.push_back(*name);
        } else if (name) {
            Words known;
            for (const auto& target : targets) {
                known.emplace_back(target.first);
            }
            entry.error("there is no chain or segment {}. {}", quote(*name),
                        known.empty() ? "Add it to chains." : suggest(*name, known, "chains"));
        }
    }
    return names;
}

void check_action_fits(const Value& value, const Action& action, const Chain& chain) {
    if (action.brightness && *action.brightness < 1 && !chain.can_dim()) {
        value["brightness"].error("chain {} has no way to dim. Leave it out with \"chains\".",
                                  quote(chain.name));
    }
    try {
        if (!action.color.empty() && !value["color"].faulty()) {
            render::parse_pixel(action.color, chain.channels_per_pixel());
        }
    } catch (const InvalidInput& error) {
        value["color"].error("on chain {}: {}", quote(chain.name), error.what());
    }
}

/// `chains` is null if they have errors, and then nothing is held against them.
Action read_action(const Value& value, const std::vector<Chain>* chains, const Targets& targets) {
    Action action{.fade = value["fade_ms"].duration(0, 86'400'000).value_or(Action{}.fade)};
    if (value["preset"]) {
        action.preset = value["preset"].preset_name().value_or("");
        for (const std::string_view key : {"chains", "color", "on", "brightness"}) {
            value[key].refuse("a preset says this itself. Move it to an entry of its own.");
        }
        return action;
    }
    if (!value["color"] && !value["on"] && !value["brightness"] && !value.faulty()) {
        value.error("this entry does nothing. Give it a preset, or color, on or brightness.");
    }
    action.color = value["color"].text().value_or("");
    action.on = value["on"].boolean();
    if (!action.on && value["color"]) {
        action.on = true;
    }
    action.brightness = value["brightness"].share();
    if (chains == nullptr) {
        return action;
    }
    action.chains = read_targets(value["chains"], targets);
    if (!value["chains"]) {
        for (const Chain& chain : *chains) {
            action.chains.push_back(chain.name);
        }
    }
    for (const std::string& name : action.chains) {
        check_action_fits(value, action, *targets.at(name));
    }
    return action;
}

void read_times(const Value& value, ScheduleEntry& entry) {
    const Value at = value["at"];
    entry.time =
        parse_text(at.required(R"(Give a time, such as "07:30" or "sunset".)"), parse_time_of_day);
    entry.at = at.faulty() ? "" : at.text().value_or("");
    if (value["days"]) {
        entry.days.reset();
        for (const Value& days : one_or_more(value["days"], entry.days.size())) {
            entry.days |= parse_text(days, parse_weekdays);
        }
    }
}

}  // namespace

Schedule read_schedule(const Value& root, const std::vector<Chain>& chains) {
    Schedule schedule{.location = read_location(root["location"]),
                      .trust_clock = root["trust_clock"].boolean().value_or(false)};
    const Targets targets = root["schedule"] ? targets_of(chains) : Targets{};
    bool goes_by_sun = false;
    for (const Value& value : root["schedule"].list(limits::schedule_entries)) {
        if (!value.object(
                {"at", "days", "preset", "chains", "color", "on", "brightness", "fade_ms"})) {
            continue;
        }
        ScheduleEntry& entry = schedule.entries.emplace_back();
        entry.action = read_action(value, root["chains"].faulty() ? nullptr : &chains, targets);
        read_times(value, entry);
        if (entry.time.from != TimeOfDay::From::midnight && !std::exchange(goes_by_sun, true) &&
            !root["location"]) {
            value["at"].error(
                R"(the sun's times depend on the place. At the top of the file, add )"
                R"("location": {{"latitude": 51.5, "longitude": -0.1}}, with yours.)");
        }
    }
    if (schedule.location && !goes_by_sun && !root["schedule"].faulty()) {
        root["location"].warning("this has no effect: no entry of schedule goes by the sun.");
    }
    if (schedule.trust_clock && root["schedule"].size() == 0) {
        root["trust_clock"].warning("this has no effect without a schedule.");
    }
    return schedule;
}

}  // namespace ledd::config
