// Bit-banging against a bare libgpiod loop, on the system test's virtual board.
#include <gpiod.h>

#include <array>
#include <numeric>

#include "figures.h"
#include "ledd/base/error.h"
#include "ledd/base/handle.h"
#include "ledd/chips/clocked.h"
#include "ledd/chips/table.h"
#include "ledd/hw/linux_board.h"
#include "ledd/output/driver.h"

namespace {

using namespace ledd;

class BareLines {
public:
    BareLines() : chip_(gpiod_chip_open("/dev/gpiochip0")) {
        std::array<unsigned, 2> offsets{7, 8};
        check_errno(chip_ ? 0 : -1, "cannot open /dev/gpiochip0");
        check_errno(gpiod_chip_get_lines(chip_.get(), offsets.data(), 2, &lines_), "no such lines");
        check_errno(gpiod_line_request_bulk_output(&lines_, "bench", nullptr),
                    "cannot request lines");
    }

    void shift(std::span<const std::uint8_t> bytes) {
        for (const std::uint8_t byte : bytes) {
            for (int bit = 7; bit >= 0; --bit) {
                std::array<int, 2> data_and_clock{byte >> bit & 1, 0};
                gpiod_line_set_value_bulk(&lines_, data_and_clock.data());
                data_and_clock[1] = 1;
                gpiod_line_set_value_bulk(&lines_, data_and_clock.data());
            }
        }
    }

private:
    Handle<gpiod_chip, gpiod_chip_close> chip_;
    gpiod_line_bulk lines_{};
};

template <typename Work>
double seconds_for(Work work) {
    const Time start = current_time();
    work();
    return to_seconds(current_time() - start);
}

void measure_bit_banging() {
    const config::Chain chain{.name = "bench",
                              .cascade = {{.chip = &chips::sm16716, .count = 40}},
                              .wiring = config::Clocked{config::BitBang{{"GPIO5"}, {"GPIO6"}}}};
    const auto driver = output::make_driver(chain, hw::LinuxBoard().open(chain));
    std::vector<std::uint8_t> levels(chain.levels());
    std::iota(levels.begin(), levels.end(), std::uint8_t{77});
    std::vector<std::uint8_t> bytes(chips::clocked::encoded_bytes(levels.size()));
    chips::clocked::encode(levels, bytes);
    BareLines bare;

    std::vector<double> ours;
    std::vector<double> baseline;
    for (int round = 0; round < 500; ++round) {
        ours.push_back(seconds_for([&] { driver->show(levels, 1); }));
        baseline.push_back(seconds_for([&] { bare.shift(bytes); }));
    }
    const auto kbit_s = [&](const std::vector<double>& times) {
        return 8e-3 * static_cast<double>(bytes.size()) / bench::percentile(times, 0.5);
    };
    const double ratio = kbit_s(ours) / kbit_s(baseline);
    bench::report_heading();
    bench::report("Bit-banging, emulated", fmt::format("{:.0f} kbit/s", kbit_s(ours)),
                  fmt::format("{:.0f} kbit/s", kbit_s(baseline)),
                  fmt::format("{:.0f}%", 100 * ratio), ">= 90%", ratio >= 0.9);
}

}  // namespace

int main() {
    try {
        measure_bit_banging();
    } catch (const std::exception& error) {
        std::fprintf(stderr, "ledd_bench_gpio: %s\n", error.what());
        return 1;
    }
}
