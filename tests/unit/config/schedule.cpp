// location and schedule.
#include "configs.h"

using namespace configs;
using namespace std::chrono_literals;

namespace {

using ledd::config::TimeOfDay;

std::string with_entry(const std::string& keys, const std::string& chain = strip) {
    return with_chain(
        chain + R"("segments": [{"name": "left"}])",
        R"("location": {"latitude": 51.5, "longitude": 0}, "schedule": [{)" + keys + "}]");
}

ledd::config::ScheduleEntry entry_of(const std::string& keys) {
    return config_of(with_entry(keys)).schedule.entries.at(0);
}

std::string switched_at(const std::string& time) {
    return R"("on": true, "at": ")" + time + "\"";
}

}  // namespace

TEST_CASE("a time of day is by the clock or by the sun") {
    const auto time = [](const std::string& text) { return entry_of(switched_at(text)).time; };
    for (const char* text : {"19:00", "19:00:00", "7pm", "7:00 PM", "7 p.m."}) {
        CHECK(time(text) == TimeOfDay{.offset = 19h});
    }
    CHECK(time("7:05:09").offset == 7h + 5min + 9s);
    CHECK(time("12:30 am").offset == 30min);
    CHECK(time("12 pm") == time("noon"));
    CHECK(time("midnight") == time("00:00"));
    CHECK(time("sunset-30m") == TimeOfDay{TimeOfDay::From::sunset, -30min});
    CHECK(time("Sunrise + 1 h 15 min") == TimeOfDay{TimeOfDay::From::sunrise, 75min});
    CHECK(time("dawn").from == TimeOfDay::From::dawn);
    CHECK(time("dusk").from == TimeOfDay::From::dusk);
}

TEST_CASE("a bad time names its place") {
    for (const char* text : {"24:00", "7", "730", "7.30", "7:5", "7:60", "13pm", "7:30x", "-1:00",
                             "1:00:00:00", "7:", "evening"}) {
        check_refused(with_entry(switched_at(text)),
                      "f:1: schedule[0].at: \"" + std::string(text) + "\" is not a time of day");
    }
    for (const char* text : {"sunset-30", "sunset 30m", "sunset+13h", "sunset-", "sunset--1h"}) {
        check_refused(with_entry(switched_at(text)), "with its sign and unit");
    }
    check_refused(with_entry(switched_at("sunste-30m")), R"(Did you mean "sunset-30m"?)");
    check_refused(with_entry(switched_at("07：30")), "a full-width colon");
    check_refused(with_entry(switched_at("sunset–30m")), "a typographic dash");
    check_refused(with_entry(R"("on": true, "at": 07:30)"), R"(Type "07:30")");
    check_refused(R"({"schedule": [{"at": "dusk", "preset": "a"}]})", R"(add "location")");
}

TEST_CASE("days are names, ranges and lists") {
    const auto days = [](const std::string& text) {
        return entry_of(switched_at("noon") + ", \"days\": " + text).days.to_string();
    };
    // Saturday is on the left.
    CHECK(days(R"("mon-fri")") == "0111110");
    CHECK(days(R"("weekdays")") == "0111110");
    CHECK(days(R"("Friday - Monday")") == "1100011");
    CHECK(days(R"("tues, thu-fri")") == "0110100");
    CHECK(days(R"(["weekends", "wed"])") == "1001001");
    CHECK(entry_of(switched_at("noon")).days.all());
    check_refused(with_entry(switched_at("noon") + R"(, "days": "mo-fr")"), R"("mo" is not a day)");
    check_refused(with_entry(switched_at("noon") + R"(, "days": [])"), "the list is empty");
}

TEST_CASE("a place may be written as a map gives it") {
    const auto place = [](const std::string& keys) { return "{\"location\": {" + keys + "}}"; };
    CHECK(config_of(place(R"("latitude": "33.9° S", "longitude": "70.7W")")).schedule.location ==
          ledd::config::Location{-33.9, -70.7});
    check_refused(place(R"("latitude": "-33.9 S", "longitude": 0)"), "expected a number");
    check_refused(place(R"("latitude": "33.9 E", "longitude": 0)"), "expected a number");
    check_refused(place(R"("latitude": 151, "longitude": 0)"), "out of range");
    CHECK_THAT(warnings_of(place(R"("latitude": 1, "longitude": 2)")), has_text("no effect"));
}

TEST_CASE("an entry applies a preset, or sets chains") {
    using ledd::config::Action;
    const std::string at = R"("at": "sunset", )";
    CHECK(entry_of(at + R"("preset": "evening", "fade_ms": "5m")").action ==
          Action{.preset = "evening", .fade = 5min});
    CHECK(entry_of(at + R"("color": "red")").action ==
          Action{.chains = {"a"}, .color = "red", .on = true});
    CHECK(entry_of(at + R"("brightness": "20%", "chains": "a/left")").action ==
          Action{.chains = {"a/left"}, .brightness = 0.2});
    check_refused(with_entry(at), "does nothing");
    check_refused(with_entry(at + R"("preset": "a", "on": true)"), "an entry of its own");
    check_refused(with_entry(at + R"("on": true, "chains": ["a/lfet"])"), R"(mean "a/left"?)");
    check_refused(with_entry(at + R"("color": "rde")"), "schedule[0].color");
    check_refused(with_entry(at + R"("brightness": 0.5)", panel), "no way to dim");
}
