// What the lights do at which time of day.
#pragma once

#include <bitset>
#include <chrono>
#include <optional>
#include <string>
#include <vector>

namespace ledd::config {

/// In degrees; north and east are positive.
struct Location {
    double latitude = 0;
    double longitude = 0;
    bool operator==(const Location&) const = default;
};

struct TimeOfDay {
    enum class From { midnight, dawn, sunrise, sunset, dusk };

    From from = From::midnight;
    std::chrono::seconds offset{};  ///< From midnight, it is what the clock on the wall reads.
    bool operator==(const TimeOfDay&) const = default;
};

/// Sunday is bit 0, as in std::chrono and struct tm.
using Weekdays = std::bitset<7>;

/// Either a preset, or any of a colour, on and brightness for `chains`.
struct Action {
    std::string preset;               ///< Or a playlist. Only the daemon knows whether it exists.
    std::vector<std::string> chains;  ///< "porch" or "porch/left". Empty only with a preset.
    std::string color;                ///< Empty leaves the picture.
    std::optional<bool> on;
    std::optional<double> brightness;
    std::chrono::milliseconds fade{};
    bool operator==(const Action&) const = default;
};

struct ScheduleEntry {
    std::string at;  ///< As it was typed, for messages.
    TimeOfDay time;
    Weekdays days = Weekdays().set();
    Action action;
    bool operator==(const ScheduleEntry&) const = default;
};

struct Schedule {
    std::optional<Location> location;  ///< Present if any entry goes by the sun.
    bool trust_clock = false;          ///< Go by the clock though nothing says that it is right.
    std::vector<ScheduleEntry> entries;
    bool operator==(const Schedule&) const = default;
};

}  // namespace ledd::config
