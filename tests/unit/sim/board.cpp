#include "ledd/sim/board.h"

#include <sys/mman.h>

#include <array>

#include "catch.h"
#include "ledd/base/file.h"
#include "ledd/base/handle.h"
#include "ledd/base/text.h"
#include "ledd/chips/table.h"

using namespace ledd;
using namespace std::chrono_literals;
namespace pin = hw::pin;

namespace {

using Shares = std::vector<double>;
using Bytes = std::vector<std::uint8_t>;

config::Line line(const std::string& name) {
    return {.id = name};
}

/// One SM16705 on SPI at 1 MHz.
config::Chain panel(const decltype(config::Latched::enable)& enable, std::uint8_t mode = 0) {
    const config::Spi spi{.device = "/dev/spidev0.0", .speed_hz = 1'000'000, .mode = mode};
    return {.name = "panel",
            .cascade = {{.chip = &chips::sm16705}},
            .wiring = config::Latched{.serial = spi, .latch = line("LE"), .enable = enable}};
}

config::Chain scanned(config::Scan::Select select, unsigned rows, bool active_low) {
    const config::Scan scan{
        .rows = rows, .select = select, .lines = {line("A"), line("B")}, .active_low = active_low};
    return panel(config::Multiplexed{.enable = line("OE"), .scan = scan});
}

config::Chain strip(std::uint32_t speed_hz) {
    return {.name = "strip",
            .cascade = {{.chip = &chips::sm16704}},
            .wiring = config::OneWire{{.device = "/dev/spidev1.0", .speed_hz = speed_hz}}};
}

/// R 0x80, G 0, B 0x01, W 0xff, as 1000 for a zero and 1110 for a one, between two resets.
Bytes strip_frame() {
    Bytes bytes(96, 0);
    bytes.insert(bytes.end(), {0xe8, 0x88, 0x88, 0x88, 0x88, 0x88, 0x88, 0x88, 0x88, 0x88, 0x88,
                               0x8e, 0xee, 0xee, 0xee, 0xee});
    bytes.resize(bytes.size() + 96);
    return bytes;
}

void load(hw::Port& port, std::uint8_t byte, hw::Pins others = pin::enable) {
    port.spi->write(std::array{byte});
    port.lines->set(others | pin::latch);
    port.lines->set(others);
}

/// Enables the outputs for exactly `time`.
void flash(hw::Port& port, Duration time, hw::Pins rows = 0) {
    port.lines->set(rows);
    port.clock->wait_until(port.clock->now() + time - 1us);
    port.lines->set(rows | pin::enable);
}

constexpr hw::Pins row_lines(hw::Pins levels) {
    return levels << pin::first_row_bit;
}

struct Fixture {
    std::string breaches(std::string_view chain = "panel") const {
        return join(board.breaches(chain), "\n");
    }

    std::vector<Shares> seen;
    sim::Board board{
        {.real_time = false, .on_change = [this](std::string_view, std::span<const double> shown) {
             seen.emplace_back(shown.begin(), shown.end());
         }}};
};

const Shares dark(8, 0);
const Shares first_two{1, 1, 0, 0, 0, 0, 0, 0};

}  // namespace

TEST_CASE_METHOD(Fixture, "SM16704 takes 4-bit symbols from 3.158 to 3.333 MHz") {
    const auto [speed_hz, fits] = GENERATE(table<std::uint32_t, bool>(
        {{3'150'000, false}, {3'158'000, true}, {3'333'000, true}, {3'340'000, false}}));
    const hw::Port port = board.open(strip(speed_hz));
    CHECK_FALSE(port.lines);
    port.spi->write(strip_frame());
    CHECK(board.shown("strip") == Shares(4, 0));
    port.clock->rest();
    CHECK(board.shown("strip") == Shares{128 / 255.0, 0, 1 / 255.0, 1});
    CHECK(breaches("strip").empty() == fits);
}

TEST_CASE_METHOD(Fixture, "a one-wire frame that is split over two transfers has a gap") {
    const hw::Port port = board.open(strip(3'300'000));
    const Bytes frame = strip_frame();
    port.spi->write(std::span(frame).first(100));
    port.spi->write(std::span(frame).subspan(100));
    CHECK_THAT(breaches("strip"), has_text("a bit's low time is 109"));
}

TEST_CASE_METHOD(Fixture, "only SPI modes 0 and 3 keep data still at the rising edge") {
    const int mode = GENERATE(0, 1, 2, 3);
    hw::Port port = board.open(panel(config::TiedLow{}, static_cast<std::uint8_t>(mode)));
    load(port, 0b11);
    port.clock->rest();
    if (mode == 0 || mode == 3) {
        CHECK(board.shown("panel") == first_two);
        CHECK(breaches().empty());
    } else {
        CHECK_THAT(breaches(), has_text("data setup time is 0 ns"));
    }
}

TEST_CASE_METHOD(Fixture, "writes cost virtual time, and a transfer has a limit") {
    const hw::Port port = board.open(panel(line("OE")));
    const Time start = port.clock->now();
    port.lines->set(pin::enable);
    CHECK(port.clock->now() - start == 1us);
    port.spi->write(Bytes(4096));
    CHECK(port.clock->now() - start == 1us + 10us + 4096 * 8us);
    port.clock->wait_until(start + 1h);
    port.clock->wait_until(start);
    CHECK(port.clock->now() - start == 1h);

    CHECK_THROWS_AS(port.spi->write(Bytes(4097)), hw::Error);
    CHECK(board.open(strip(3'300'000)).spi->max_transfer_bytes() == 65532);
}

TEST_CASE("in real time a burst lasts at least as long as on the wire") {
    sim::Board board({.real_time = true});
    const hw::Port port = board.open(panel(line("OE")));
    const Time start = std::chrono::steady_clock::now();
    port.spi->write(Bytes(4096));
    port.clock->rest();
    CHECK(std::chrono::steady_clock::now() - start >= 4096 * 8us);
}

TEST_CASE_METHOD(Fixture, "bit-banged data reaches the chips through an inverter") {
    config::Chain chain = panel(config::TiedLow{});
    auto& wiring = std::get<config::Latched>(chain.wiring);
    wiring.serial = config::BitBang{line("SDI"), line("CLK")};
    wiring.invert_data = true;
    const hw::Port port = board.open(chain);
    CHECK_FALSE(port.spi);
    CHECK(board.shown("panel") != dark);  // With enable tied low, the noise shows.
    for (const hw::Pins data : {1, 1, 1, 1, 1, 1, 0, 0}) {
        port.lines->set(data * pin::data);
        port.lines->set(data * pin::data | pin::clock);
    }
    port.lines->set(pin::latch);
    port.clock->rest();
    CHECK(board.shown("panel") == first_two);
    CHECK(breaches().empty());
}

TEST_CASE_METHOD(Fixture, "every change of the light is announced as it happens") {
    hw::Port port = board.open(panel(line("OE")));
    load(port, 0b11);
    port.lines->set(0);
    load(port, 0xff, 0);
    load(port, 0xff, 0);
    port.lines->set(pin::enable);
    CHECK(seen == std::vector{dark, first_two, Shares(8, 1), dark});
    CHECK(breaches().empty());
}

TEST_CASE_METHOD(Fixture, "enabling the outputs before a frame is latched is a breach") {
    SECTION("by a line") {
        board.open(panel(line("OE"))).lines->set(0);
    }
    SECTION("by PWM") {
        board.open(panel(config::Pwm{.chip = "pwm"})).pwm->set_low_time(1us);
    }
    CHECK_THAT(breaches(), has_text("power-up noise"));
}

TEST_CASE_METHOD(Fixture, "PWM scales the light by its low time") {
    hw::Port port = board.open(panel(config::Pwm{.chip = "pwm", .frequency_hz = 2000}));
    REQUIRE(port.pwm->period() == 500us);
    load(port, 0b1, 0);
    CHECK(seen == std::vector<Shares>{dark});
    port.pwm->set_low_time(125us);
    CHECK(seen.back() == Shares{0.25, 0, 0, 0, 0, 0, 0, 0});
    CHECK_THROWS_AS(port.pwm->set_low_time(501us), hw::Error);

    port.pwm->set_low_time(500ns);
    CHECK(breaches().empty());
    port.pwm->set_low_time(499ns);
    CHECK(breaches() == "enable pulse is 499 ns; the chips need 500 ns or more");
}

TEST_CASE_METHOD(Fixture, "a multiplexed chain shows its on-time over the last burst") {
    hw::Port port = board.open(panel(config::Multiplexed{.enable = line("OE"), .depth = 2}));
    for (int cycle = 0; cycle < 2; ++cycle) {
        const Time start = port.clock->now();
        load(port, 0b101);
        flash(port, 250us);
        load(port, 0b110);
        flash(port, 500us);
        port.clock->wait_until(start + 1ms);
        port.clock->rest();
        CHECK(board.shown("panel") == Shares{0.25, 0.5, 0.75, 0, 0, 0, 0, 0});
    }
    CHECK(seen.size() == 2);
    CHECK(breaches().empty());

    port = {};
    CHECK(board.shown("panel") == dark);
}

TEST_CASE_METHOD(Fixture, "light goes to the row that the lines select") {
    using Select = config::Scan::Select;
    const auto [select, active_low, levels] = GENERATE(table<Select, bool, hw::Pins>({
        {Select::address, false, 0b01},
        {Select::address, true, 0b10},
        {Select::line_per_row, false, 0b10},
        {Select::line_per_row, true, 0b01},
    }));
    hw::Port port = board.open(scanned(select, 2, active_low));
    const Time start = port.clock->now();
    load(port, 0b1, pin::enable | row_lines(levels));
    flash(port, 250us, row_lines(levels));
    port.clock->wait_until(start + 1ms);
    port.clock->rest();

    Shares expected(16, 0);
    expected[8] = 0.5;  // Half of the second row's turn.
    CHECK(board.shown("panel") == expected);
    CHECK(breaches().empty());
}

TEST_CASE_METHOD(Fixture, "whatever would ghost on a scanned panel is a breach") {
    using Select = config::Scan::Select;
    using Writes = std::vector<hw::Pins>;
    constexpr hw::Pins off = pin::enable;
    const auto [select, writes, breach] = GENERATE_COPY(table<Select, Writes, std::string>({
        {Select::address, Writes{0, row_lines(1)}, "the row changes while"},
        {Select::address, Writes{row_lines(1)}, "the row changes while"},
        {Select::address, Writes{0, off | row_lines(1)}, "the row changes while"},
        {Select::address, Writes{0, pin::latch}, "the latch changes while"},
        {Select::address, Writes{off | row_lines(2), row_lines(2)}, "the address of no row"},
        {Select::line_per_row, Writes{off | row_lines(0b11)}, "two row lines are active"},
    }));
    hw::Port port = board.open(scanned(select, 2, false));
    load(port, 0b1);
    for (const hw::Pins levels : writes) {
        CHECK(breaches().empty());
        port.lines->set(levels);
    }
    CHECK_THAT(breaches(), has_text(breach));
}

TEST_CASE_METHOD(Fixture, "a device has one holder at a time") {
    hw::Port port = board.open(panel(line("OE")));
    config::Chain other = panel(line("OE2"));
    other.name = "other";
    CHECK_THROWS_AS(board.open(other), hw::Busy);
    CHECK_THROWS_WITH(board.open(other), "/dev/spidev0.0 is busy: chain panel holds it");
    std::get<config::Latched>(other.wiring).serial = config::BitBang{line("SDI"), line("CLK")};
    CHECK_THROWS_WITH(board.open(other), "line LE is busy: chain panel holds it");
    CHECK(board.shown("other").empty());

    port = {};
    CHECK_NOTHROW(board.open(other));
}

TEST_CASE_METHOD(Fixture, "the chips outlive the port, unless other chips take their place") {
    config::Chain chain = panel(line("OE"));
    hw::Port port = board.open(chain);
    load(port, 0b11);
    port.lines->set(0);
    port = {};
    CHECK(board.shown("panel") == first_two);

    port = board.open(chain);
    CHECK(board.shown("panel") == dark);
    port.lines->set(0);
    port = {};
    CHECK(board.shown("panel") == first_two);
    CHECK(breaches().empty());

    chain.cascade[0].count = 2;
    board.open(chain).lines->set(0);
    CHECK_THAT(breaches(), has_text("power-up noise"));
}

TEST_CASE_METHOD(Fixture, "a name that is open twice means the newer port until that closes") {
    const hw::Port older = board.open(panel(line("OE")));
    config::Chain rewired = strip(3'300'000);
    rewired.name = "panel";
    hw::Port newer = board.open(rewired);
    CHECK(board.shown("panel").size() == 4);
    newer = {};
    CHECK(board.shown("panel").size() == 8);
}

TEST_CASE_METHOD(Fixture, "a failing chain can be neither written nor opened") {
    const config::Chain chain = panel(config::Pwm{.chip = "pwm"});
    hw::Port port = board.open(chain);
    board.fail("panel", true);
    CHECK_THROWS_AS(port.spi->write(Bytes(1)), hw::Error);
    CHECK_THROWS_AS(port.lines->set(0), hw::Error);
    CHECK_THROWS_AS(port.pwm->set_low_time({}), hw::Error);
    port = {};
    CHECK_THROWS_WITH(board.open(chain), has_text("simulated fault"));
    board.fail("panel", false);
    CHECK_NOTHROW(board.open(chain).lines->set(0));
}

TEST_CASE("the trace is complete after each burst, and leaves out a repeated refresh cycle") {
    const Fd file(memfd_create("trace", 0));
    const std::string path = "/proc/self/fd/" + std::to_string(file.get());
    const config::Chain chain = panel(config::Multiplexed{.enable = line("OE"), .depth = 2});
    sim::Board board({.real_time = false, .vcd_path = path, .traced = {strip(1), chain}});
    const std::string header = read_file(path, 4096);
    CHECK_THAT(header, has_text("$timescale 10 ns $end"));
    CHECK_THAT(header, has_text("$var wire 1 A strip_data $end\n$var wire 1 B panel_data $end"));
    CHECK_THAT(header, has_text("panel_enable $end\n$upscope $end\n$enddefinitions $end\n"
                                "#0\n0A\n0B\n0C\n0D\n1E\n"));

    hw::Port port = board.open(chain);
    port.lines->set(pin::enable | pin::latch);
    port.lines->set(pin::enable);
    port.clock->rest();
    CHECK(read_file(path, 4096) == header + "#100\n1D\n#200\n0D\n#2200\n");

    std::vector<std::size_t> sizes;
    for (const Duration time : {5us, 5us, 5us, 6us}) {
        load(port, 0);
        flash(port, time);
        port.clock->rest();
        sizes.push_back(read_file(path, 4096).size());
    }
    CHECK(sizes[2] == sizes[0]);
    CHECK(sizes[3] > sizes[2]);
}

TEST_CASE("a trace that cannot be created says where and why") {
    CHECK_THROWS_WITH(sim::Board({.vcd_path = "/nonexistent/pins.vcd"}),
                      "cannot create the trace /nonexistent/pins.vcd: No such file or directory");
}
