#include "ledd/protocols/one_wire_code.h"

#include <random>

#include "catch.h"
#include "ledd/chips/table.h"
#include "ledd/chips/words.h"

using namespace ledd;
using namespace std::chrono_literals;

namespace {

/// As the drivers do it: the divider is rounded up, on a Pi to an even number.
std::vector<double> bits_on_every_board_ns(std::uint32_t request_hz) {
    std::vector<double> bits;
    for (const unsigned mhz : {48, 200, 250, 400, 500, 550}) {
        unsigned divider = (mhz * 1'000'000 + request_hz - 1) / request_hz;
        divider += mhz == 48 ? 0 : divider % 2;
        bits.push_back(1000.0 * divider / mhz);
    }
    return bits;
}

bool inside(const chips::Window& window, double ns) {
    return ns >= static_cast<double>(window.min.count()) - 1e-3 &&
           ns <= static_cast<double>(window.max.count()) + 1e-3;
}

std::size_t boards_suited(const chips::Pulses& pulses, const chips::one_wire::Code& code) {
    return std::ranges::count_if(bits_on_every_board_ns(code.speed_hz), [&](double bit) {
        return inside(pulses.zero_high, code.zero_high * bit) &&
               inside(pulses.one_high, code.one_high * bit) &&
               inside(pulses.zero_low, (code.bits - code.zero_high) * bit) &&
               inside(pulses.one_low, (code.bits - code.one_high) * bit) &&
               inside(pulses.period, code.bits * bit) &&
               static_cast<double>(8 * code.reset_bytes) * bit >=
                   static_cast<double>(pulses.reset.count());
    });
}

}  // namespace

TEST_CASE("SM16704 gets 1000 and 1110 at 3.3 MHz, between resets of 96 bytes") {
    CHECK(protocols::derive_code(chips::sm16704.pulses) ==
          chips::one_wire::Code{4, 1, 3, 3'300'000, 96});
}

TEST_CASE("every one-wire chip of the table gets four bits that suit all six clocks") {
    for (const chips::Chip* chip : chips::all) {
        if (chip->protocol == chips::Protocol::one_wire) {
            CAPTURE(chip->name);
            const auto code = protocols::derive_code(chip->pulses).value();
            CHECK(code.bits == 4);
            CHECK(boards_suited(chip->pulses, code) == 6);
        }
    }
}

TEST_CASE("for any windows, a code suits exactly the boards that are not said to miss") {
    std::mt19937 dice(2812);
    const auto between = [&](int least, int most) {
        return Duration(least + dice() % (most - least));
    };
    int found = 0;
    for (int round = 0; round < 100; ++round) {
        const Duration period = between(900, 2600);
        const Duration zero = period * (15 + dice() % 20) / 100;
        const Duration one = period * (50 + dice() % 30) / 100;
        const Duration slack = between(10, 120);
        const auto around = [&](Duration time) {
            return chips::Window{time - slack, time + slack};
        };
        const chips::Pulses pulses{around(zero),         around(one), around(period - zero),
                                   around(period - one), {},          between(50'000, 900'000)};
        if (const auto code = protocols::derive_code(pulses)) {
            ++found;
            CHECK(boards_suited(pulses, *code) +
                      protocols::boards_missed(pulses, *code, code->speed_hz).size() ==
                  6);
        }
    }
    CHECK(found > 30);
}

TEST_CASE("fine steps never give an output more than its level, nor a whole step less") {
    std::mt19937 dice(102);
    for (int round = 0; round < 2000; ++round) {
        const auto top = 1 + dice() % (chips::words::max_fine_level >> dice() % 8);
        std::vector<std::uint16_t> levels(3);
        std::ranges::generate(levels,
                              [&] { return static_cast<std::uint16_t>(dice() % (top + 1)); });
        std::vector<std::uint8_t> out(chips::words::encoded_bytes(3));
        chips::words::encode(levels, out);
        const unsigned brightness = out[4] & 31U;
        for (std::size_t i = 0; i < 3; ++i) {
            REQUIRE(levels[i] - out[5 + i] * brightness < brightness);
        }
    }
}
