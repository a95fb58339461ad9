#include "ledd/base/units.h"

#include <cmath>
#include <random>
#include <string>

#include "catch.h"

using namespace ledd;
using namespace std::chrono_literals;

TEST_CASE("a time may be typed in any unit, and a bare number is milliseconds") {
    CHECK(to_duration("250") == 250ms);
    CHECK(to_duration("010") == 10ms);
    CHECK(to_duration("250ms") == 250ms);
    CHECK(to_duration("1.5s") == 1500ms);
    CHECK(to_duration(".1s") == 100ms);
    CHECK(to_duration("30m") == 30min);
    CHECK(to_duration("2H") == 2h);
    CHECK(to_duration("1h30m") == 90min);
    CHECK(to_duration(" 1 hour 30 min ") == 90min);
    CHECK(to_duration("1d2h3m4s5ms") == 26h + 3min + 4s + 5ms);
}

TEST_CASE("what could mean two times is refused") {
    for (const char* text :
         {"", "s", "1.5", "1.5ms", "1h30", "30m1h", "1s1s", "1:30", "-1s", "1,5s", "1.2.3s", "nan",
          "infs", "0x10", "1e3", "5 parsecs", "1 000"}) {
        INFO(text);
        CHECK_FALSE(to_duration(text));
    }
    CHECK_THROWS_WITH(parse_duration("soon", 0s, 1h), has_text("such as 250ms, 1.5s or 1h30m"));
    CHECK_THROWS_WITH(parse_duration("1,5s", 0s, 1h), has_text("Use a point"));
    CHECK_THROWS_WITH(parse_duration("61m", 1ms, 1h), has_text(R"(from 1ms to 1h, got "61m")"));
    CHECK_THROWS_WITH(parse_duration("0", 1ms, 1h), has_text("from 1ms to 1h"));
    CHECK_THROWS_WITH(parse_duration(std::string(40, '9') + "h", 1ms, 1h), has_text("to 1h"));
}

TEST_CASE("a time is printed as it would be typed") {
    CHECK(format_duration(0ms) == "0ms");
    CHECK(format_duration(1500ms) == "1.5s");
    CHECK(format_duration(90min) == "1h30m");
    std::mt19937 random(1);
    for (int i = 0; i < 1000; ++i) {
        const std::chrono::milliseconds duration(random() >> (i % 32));
        REQUIRE(to_duration(format_duration(duration)) == duration);
    }
}

TEST_CASE("a share is a fraction or a percentage") {
    for (const char* text : {"0.3", ".3", "30%", " 30 % ", "30\uff05"}) {
        CHECK(parse_share(text) == 0.3);
    }
    CHECK(parse_share("1") == 1);
    CHECK(parse_share("1%") == 0.01);
    CHECK_FALSE(std::signbit(parse_share("-0")));
    for (const char* text : {"", "%", "101%", "-1%", "nan", "30%%", "half"}) {
        CHECK_THROWS_WITH(parse_share(text), has_text("expected 0 to 1, or 0% to 100%"));
    }
    CHECK_THROWS_WITH(parse_share("30"), has_text("Did you mean 30%?"));
    CHECK_THROWS_WITH(parse_share("0,3"), has_text("Use a point"));
}
