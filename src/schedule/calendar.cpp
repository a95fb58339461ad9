#include "ledd/schedule/calendar.h"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "ledd/base/text.h"
#include "ledd/base/units.h"
#include "ledd/schedule/sun.h"

namespace ledd::schedule {
namespace {

using config::Schedule;
using config::ScheduleEntry;
using std::chrono::days;

/// An offset, or a sunset after midnight, moves a firing this far from its date at most.
constexpr days spill{2};
/// At a pole the sun sets once a year.
constexpr days longest_wait{370};

bool goes_by_clock(const ScheduleEntry& entry) {
    return entry.time.from == config::TimeOfDay::From::midnight;
}

std::optional<Moment> firing_on(const Schedule& schedule, const ScheduleEntry& entry, Date date) {
    if (!entry.days[std::chrono::weekday(date).c_encoding()]) {
        return std::nullopt;
    }
    if (goes_by_clock(entry)) {
        return to_moment(date + entry.time.offset);
    }
    const auto sun =
        schedule.location ? sun_time(*schedule.location, date, entry.time.from) : std::nullopt;
    return sun ? std::optional(*sun + entry.time.offset) : std::nullopt;
}

std::optional<Moment> last_firing(const Schedule& schedule, const ScheduleEntry& entry,
                                  Moment now) {
    const Date today = date_of(now);
    for (Date date = today + spill; date > today - longest_wait; --date) {
        if (const auto time = firing_on(schedule, entry, date); time && *time <= now) {
            return time;
        }
    }
    return std::nullopt;
}

/// Times that daylight saving skips all fire at once, and keep their order. Equal times go as they
/// stand in the file.
void sort_events(std::vector<Event>& events) {
    std::ranges::sort(events, {}, [](const Event& event) {
        const auto on_wall = goes_by_clock(*event.entry)
                                 ? event.entry->time.offset
                                 : to_wall(event.time) - date_of(event.time);
        // Measured back from the firing, since a skip may pass midnight.
        const auto overdue = (to_wall(event.time).time_since_epoch() - on_wall) % days(1);
        return std::tuple(event.time, -overdue, event.entry);
    });
}

}  // namespace

std::vector<Event> events_between(const Schedule& schedule, Moment start, Moment end) {
    std::vector<Event> events;
    for (Date date = date_of(start) - spill; date <= date_of(end) + spill; ++date) {
        for (const ScheduleEntry& entry : schedule.entries) {
            const auto time = firing_on(schedule, entry, date);
            if (time && *time >= start && *time < end) {
                events.push_back({*time, &entry});
            }
        }
    }
    sort_events(events);
    return events;
}

std::vector<Event> standing_events(const Schedule& schedule, Moment now) {
    std::vector<Event> events;
    for (const ScheduleEntry& entry : schedule.entries) {
        if (const auto time = last_firing(schedule, entry, now)) {
            events.push_back({*time, &entry});
        }
    }
    sort_events(events);
    return events;
}

std::span<const Event> left_to_play(std::span<const Event> standing,
                                    std::span<const Event> played) {
    while (!standing.empty() && std::ranges::count(played, standing.front()) > 0) {
        standing = standing.subspan(1);
    }
    return standing;
}

std::optional<Moment> next_firing(const Schedule& schedule, const ScheduleEntry& entry,
                                  Moment now) {
    const Date today = date_of(now);
    for (Date date = today - spill; date < today + longest_wait; ++date) {
        if (const auto time = firing_on(schedule, entry, date); time && *time > now) {
            return time;
        }
    }
    return std::nullopt;
}

std::optional<std::string> zone_mismatch(const Schedule& schedule, Moment now) {
    // In the far west of China, which keeps Beijing's time, noon is three hours late.
    constexpr std::chrono::minutes most_in_any_zone{210};
    if (!schedule.location) {
        return std::nullopt;
    }
    const Date today = date_of(now);
    const Moment noon = solar_noon(*schedule.location, today);
    if (std::chrono::abs(to_wall(noon) - (today + std::chrono::hours(12))) <= most_in_any_zone) {
        return std::nullopt;
    }
    return fmt::format(
        "at longitude {} the sun is highest at {} by this board's clock. A longitude to the west "
        "is negative; if it is right, set the time zone with `timedatectl set-timezone`.",
        schedule.location->longitude, iso_time(noon).substr(sizeof "2026-06-21", 5));
}

std::string describe(const config::Action& action) {
    std::vector<std::string> parts;
    if (!action.preset.empty()) {
        parts.push_back("preset " + quote(action.preset));
    }
    if (action.on) {
        parts.emplace_back(*action.on ? "on" : "off");
    }
    if (!action.color.empty()) {
        parts.push_back(action.color);
    }
    if (action.brightness) {
        parts.push_back(fmt::format("{:.4g}%", *action.brightness * 100));
    }
    if (action.fade.count() > 0) {
        parts.push_back("fading for " + format_duration(action.fade));
    }
    return (action.chains.empty() ? "" : join(action.chains, ", ") + ": ") + join(parts, ", ");
}

}  // namespace ledd::schedule
