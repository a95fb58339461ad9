// The real drivers against the chip models, on simulated time.
#include "ledd/output/driver.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "configs.h"
#include "ledd/protocols/cycle.h"
#include "ledd/sim/board.h"

using namespace ledd;
using namespace std::chrono_literals;

namespace {

const std::string on_spi = R"("spi": {"device": "/dev/spidev0.0"})";
const std::string on_fast_spi = R"("spi": {"device": "/dev/spidev0.0", "speed_hz": 8000000})";
const std::string control_lines = R"("gpio": {"latch": "C", "enable": "D"})";
const std::string all_lines = R"("gpio": {"data": "A", "clock": "B", "latch": "C", "enable": "D"})";
const std::string mixed_cascade =
    R"("cascade": [{"chip": "SM16705"}, {"chip": "SM16106", "count": 2}, {"chip": "SM16207"}], )";

struct Bench {
    explicit Bench(const std::string& members)
        : chain(chain_of(members)), driver(output::make_driver(chain, board.open(chain))) {}

    std::vector<double> show(const std::vector<std::uint8_t>& levels, double duty = 1) const {
        driver->show(levels, duty);
        CHECK(board.breaches("leds").empty());
        return board.shown("leds");
    }

    /// The largest distance of an output's light from its level, as a share of `full_scale`.
    double worst_error(const std::vector<std::uint8_t>& levels, double duty,
                       double full_scale) const {
        const std::vector<double> light = show(levels, duty);
        REQUIRE(light.size() == levels.size());
        double worst = 0;
        for (std::size_t i = 0; i < levels.size(); ++i) {
            worst = std::max(
                worst, std::abs(light[i] / full_scale - duty * levels[i] / chain.max_level()));
            if (levels[i] == 0) {
                REQUIRE(light[i] == 0);
            }
        }
        return worst;
    }

    sim::Board board{{.real_time = false}};
    config::Chain chain;
    std::unique_ptr<output::Driver> driver;
};

}  // namespace

TEST_CASE("any frame, encoded, then decoded by the model, is the frame") {
    const std::string members =
        GENERATE(as<std::string>{}, R"("chip": "SM16704", "count": 1, )" + on_spi,
                 R"("chip": "SM16704", "count": 61, )" + on_spi,
                 R"("chip": "SM16716", "count": 1, )" + on_spi,
                 R"("chip": "SM16716", "count": 1301, )" + on_spi,
                 R"("chip": "SM16716", "count": 70, "gpio": {"data": "A", "clock": "B"})",
                 R"("chip": "SM16716", "count": 9, "spi": {"device": "/dev/spidev0.0", "mode": 3})",
                 R"("chip": "SM16705", "count": 3, )" + all_lines,
                 R"("chip": "SM16106", "count": 2100, )" + on_spi + ", " + control_lines,
                 R"("chip": "SM16207", "invert_data": true, "gpio": {"latch": "C"}, )" + on_spi,
                 mixed_cascade + all_lines, mixed_cascade + on_spi + ", " + control_lines);
    CAPTURE(members);
    const Bench bench(members);
    std::mt19937 dice(1);
    for (int round = 0; round < 6; ++round) {
        const auto levels = random_levels(dice, bench.chain.levels(), bench.chain.max_level());
        CHECK(bench.worst_error(levels, 1, 1) < 1e-6);
    }
    output::blank(*bench.driver, bench.chain);
    CHECK(bench.board.shown("leds") == std::vector<double>(bench.chain.levels()));
}

TEST_CASE("SM16716 show the first frame, wherever the last driver stopped in its own") {
    const config::Chain chain = chain_of(R"("chip": "SM16716", "count": 3, )" + on_spi);
    for (std::size_t data_bytes = 1; data_bytes < 10; ++data_bytes) {
        CAPTURE(data_bytes);
        sim::Board board({.real_time = false});
        std::vector<std::uint8_t> cut_short(7);
        cut_short.resize(7 + data_bytes, 0xff);
        board.open(chain).spi->write(cut_short);
        output::blank(*output::make_driver(chain, board.open(chain)), chain);
        CHECK(board.shown("leds") == std::vector<double>(9));
    }
}

TEST_CASE("power-up noise is never lit, and PWM never passes the old picture or the new") {
    const config::Chain chain = chain_of(
        R"("chip": "SM16705", "gpio": {"latch": "C"}, "pwm": {"chip": "p", "channel": 0}, )" +
        on_spi);
    double most_light = 0;
    sim::Board board({.real_time = false, .on_change = [&](auto, std::span<const double> shown) {
                          most_light = std::max(most_light,
                                                std::accumulate(shown.begin(), shown.end(), 0.0));
                      }});
    const auto driver = output::make_driver(chain, board.open(chain));
    const std::vector<std::uint8_t> one{1, 0, 0, 0, 0, 0, 0, 0};
    const std::vector<std::uint8_t> eight(8, 1);
    driver->show(one, 1);
    driver->show(eight, 0.125);
    driver->show(one, 1);
    // Neither may give a pulse under the SM16705's 500 ns.
    driver->show(one, 0.9999);
    driver->show(one, 0.0001);
    CHECK(most_light == Approx(1));
    CHECK(board.breaches("leds").empty());
}

TEST_CASE("four SM16106 on SPI show 8 bits at 200 Hz, each output within 2% of full scale") {
    const Bench bench(R"("chip": "SM16106", "count": 4, "depth": 8, )" + on_fast_spi + ", " +
                      control_lines);
    std::vector<std::uint8_t> levels(64);
    for (int first = 0; first < 256; first += 64) {
        std::iota(levels.begin(), levels.end(), static_cast<std::uint8_t>(first));
        CHECK(bench.worst_error(levels, 1, 1) < 0.02);
    }
    CHECK(bench.driver->refresh_hz() >= 200);
    CHECK(bench.driver->refresh_hz() < 205);
}

TEST_CASE("grey and scanned rows keep their proportions at any depth and brightness") {
    const std::string wiring =
        GENERATE(as<std::string>{}, all_lines, on_spi + ", " + control_lines);
    const std::string scan = GENERATE(
        as<std::string>{}, "", R"(, "scan": {"rows": 4, "address_lines": ["E", "F"]})",
        R"(, "scan": {"rows": 3, "address_lines": ["E", "F"], "active_low": true}, "invert_data": true)",
        R"(, "scan": {"rows": 3, "row_lines": ["E", "F", "G"]})",
        R"(, "scan": {"rows": 2, "row_lines": ["E", "F"], "active_low": true})");
    const int depth = GENERATE(1, 2, 5, 8);
    CAPTURE(wiring, scan, depth);
    const Bench bench(mixed_cascade + wiring + scan + R"(, "refresh_hz": 200, "depth": )" +
                      std::to_string(depth));
    const double full_scale = bench.driver->lit_share();
    CHECK(full_scale >= 0.5);

    std::mt19937 dice(depth);
    for (const double duty : {1.0, 0.6, 0.3, 0.01}) {
        CAPTURE(duty);
        const auto levels = random_levels(dice, bench.chain.levels(), bench.chain.max_level());
        CHECK(bench.worst_error(levels, duty, full_scale) < 0.02);
    }
}

TEST_CASE("a dark multiplexed chain needs no refreshing") {
    const Bench bench(R"("chip": "SM16106", "depth": 4, )" + all_lines);
    bench.show(std::vector<std::uint8_t>(16, 3));
    CHECK(bench.driver->needs_refresh());
    bench.show(std::vector<std::uint8_t>(16, 0));
    CHECK_FALSE(bench.driver->needs_refresh());
}

TEST_CASE("a transfer that fails while a row is lit leaves enable off and no row driven") {
    struct Lines : hw::OutputLines {
        void set(hw::Pins levels) override { *pins = levels; }
        hw::Pins* pins = nullptr;
    };
    struct Spi : hw::SpiDevice {
        void write(std::span<const std::uint8_t> /*bytes*/) override {
            if ((*pins & hw::pin::enable) == 0) {
                throw hw::Error("failed");
            }
        }
        std::size_t max_transfer_bytes() const override { return 4096; }
        hw::Pins* pins = nullptr;
    };
    const config::Chain chain = chain_of(
        R"("chip": "SM16106", "depth": 4, "scan": {"rows": 2, "row_lines": ["E", "F"]}, )" +
        on_spi + ", " + control_lines);
    hw::Pins pins = hw::pin::enable;
    auto lines = std::make_unique<Lines>();
    auto spi = std::make_unique<Spi>();
    lines->pins = spi->pins = &pins;
    sim::Board board({.real_time = false});
    const auto driver =
        output::make_driver(chain, {board.open(chain).clock, std::move(spi), std::move(lines)});
    CHECK_THROWS_AS(driver->show(std::vector<std::uint8_t>(32, 15), 1), hw::Error);
    CHECK(pins == hw::pin::enable);
}

TEST_CASE("wiring too slow for the rate gets a longer cycle, not a dark one") {
    const protocols::Cycle cycle =
        protocols::plan_cycle({.write = 10us, .shift = 2560us}, 8, 1, 200, 500ns);
    CHECK(cycle.length > 20ms);
    CHECK(cycle.lit_share == Approx(0.5).margin(0.1));
}
