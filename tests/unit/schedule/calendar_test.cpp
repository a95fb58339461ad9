// The sun's times are held against python3-ephem in tests/daemon/test_schedule.py.
#include "ledd/schedule/calendar.h"

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <ctime>
#include <random>
#include <string>
#include <vector>

#include "catch.h"
#include "ledd/base/event.h"
#include "ledd/schedule/scheduler.h"

using namespace ledd;
using namespace ledd::schedule;
using namespace std::chrono_literals;
using From = config::TimeOfDay::From;
using Names = std::vector<std::string>;

namespace {

/// Central Europe's rules, spelt out so that no zone file is needed.
void use_zone(const char* rules = "CET-1CEST,M3.5.0,M10.5.0/3") {
    setenv("TZ", rules, 1);
    tzset();
}

Moment utc(std::chrono::year_month_day date, std::chrono::seconds time = {}) {
    return std::chrono::sys_days(date) + time;
}

config::ScheduleEntry entry_for(const std::string& preset, From from, std::chrono::seconds offset) {
    return {.time = {from, offset}, .action = {.preset = preset}};
}

config::Schedule porch_at(config::Location place) {
    return {.location = place,
            .entries = {entry_for("warm", From::sunset, 0s), entry_for("dim", From::midnight, 23h),
                        entry_for("off", From::sunrise, 0s)}};
}

Names presets_of(std::span<const Event> events) {
    Names names;
    for (const Event& event : events) {
        names.push_back(event.entry->action.preset);
    }
    return names;
}

constexpr config::Location berlin{52.52, 13.4};
constexpr config::Location tromso{69.65, 18.96};

}  // namespace

TEST_CASE("times that daylight saving skips fire once, at the skip, and in their order") {
    use_zone();
    const config::Schedule plan{.entries = {entry_for("3:00", From::midnight, 3h),
                                            entry_for("2:30", From::midnight, 150min),
                                            entry_for("2:00", From::midnight, 2h)}};
    const auto events = events_between(plan, utc(2026y / 3 / 28, 12h), utc(2026y / 3 / 29, 12h));
    CHECK(presets_of(events) == Names{"2:00", "2:30", "3:00"});
    for (const Event& event : events) {
        CHECK(iso_time(event.time) == "2026-03-29T03:00:00+02:00");
    }
}

TEST_CASE("a time that daylight saving repeats fires the first time only") {
    use_zone();
    const config::Schedule plan{.entries = {entry_for("a", From::midnight, 150min)}};
    const auto first =
        next_firing(plan, plan.entries[0], utc(2026y / 10 / 24, 12h)).value_or(Moment{});
    CHECK(iso_time(first) == "2026-10-25T02:30:00+02:00");
    CHECK(next_firing(plan, plan.entries[0], first) == utc(2026y / 10 / 26, 90min));
    CHECK(standing_events(plan, first + 1h) == standing_events(plan, first));
}

TEST_CASE("a zone to the west, off the hour, is printed with its sign") {
    use_zone("NST3:30");
    CHECK(iso_time(utc(2026y / 1 / 1)) == "2025-12-31T20:30:00-03:30");
}

TEST_CASE("a jump plays what it passed, and a jump that passes nothing plays nothing") {
    use_zone();
    const config::Schedule plan = porch_at(berlin);
    const auto jump = [&](std::chrono::seconds from, std::chrono::seconds to) {
        const Moment midnight = utc(2026y / 6 / 21) - 2h;
        return presets_of(left_to_play(standing_events(plan, midnight + to),
                                       standing_events(plan, midnight + from)));
    };
    CHECK(jump(12h, 20h).empty());
    CHECK(jump(20h, 12h).empty());
    CHECK(jump(23h - 1s, 23h) == Names{"dim"});
    CHECK(jump(12h, 26h) == Names{"warm", "dim"});
    CHECK(jump(26h, 22h) == Names{"dim", "off", "warm"});
}

TEST_CASE("in a polar night or day, the last sunset or sunrise stands, however long ago") {
    use_zone();
    const config::Schedule plan = porch_at(tromso);
    CHECK(presets_of(standing_events(plan, utc(2027y / 1 / 5, 12h))) ==
          Names{"off", "warm", "dim"});
    CHECK(presets_of(standing_events(plan, utc(2026y / 7 / 10, 12h))) ==
          Names{"warm", "off", "dim"});
}

TEST_CASE("anywhere on earth, stepping from firing to firing meets each event once") {
    use_zone();
    std::mt19937 random(1);
    const auto between = [&](int lowest, int highest) {
        return std::uniform_int_distribution(lowest, highest)(random);
    };
    for (int round = 0; round < 100; ++round) {
        config::Schedule plan{
            .location = config::Location{1.0 * between(-90, 90), 1.0 * between(-180, 180)},
            .entries = {entry_for("a", static_cast<From>(between(0, 4)), between(0, 720) * 1min)}};
        config::ScheduleEntry& entry = plan.entries[0];
        entry.days = between(1, 127);
        entry.time.offset *= entry.time.from != From::midnight && round % 2 == 0 ? -1 : 1;
        Moment now = utc(2026y / 1 / 1) + between(0, 8760) * 1h;
        for (const Event& event : events_between(plan, now + 1s, now + std::chrono::days(10))) {
            REQUIRE(next_firing(plan, entry, now) == event.time);
            now = event.time;
            REQUIRE(standing_events(plan, now) == std::vector{event});
        }
    }
}

TEST_CASE("a scheduler catches up with what is left of a fade, and then fires on time") {
    use_zone("UTC0");
    const Moment now = std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now());
    const auto in = [&](std::chrono::seconds delay) {
        return (now + delay).time_since_epoch() % 24h;
    };
    config::Schedule plan{.trust_clock = true,
                          .entries = {entry_for("fading", From::midnight, in(-20min)),
                                      entry_for("soon", From::midnight, in(2s))}};
    plan.entries[0].action.fade = 30min;

    const EventLoop loop = make_event_loop();
    std::vector<config::Action> played;
    Scheduler scheduler(loop.get(), [&](std::span<const config::Action> actions) {
        played.insert(played.end(), actions.begin(), actions.end());
    });
    scheduler.follow(plan);
    scheduler.follow(plan);
    while (played.back().preset != "soon") {
        sd_event_run(loop.get(), UINT64_MAX);
    }
    CHECK(std::chrono::system_clock::now() >= now + 2s);
    const config::Action& fading = played.at(played.size() - 2);
    CHECK((fading.fade > 9min && fading.fade <= 10min));
    CHECK(std::ranges::count(played, "fading", &config::Action::preset) == 1);
    CHECK(scheduler.coming().size() == 14);
}
