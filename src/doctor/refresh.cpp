// What a chain needs that ledd must refresh all the time: the GPIO registers, and a quiet core.
#include <fmt/core.h>

#include <algorithm>

#include "checks.h"
#include "ledd/base/file.h"
#include "ledd/base/text.h"
#include "ledd/hw/registers.h"

namespace ledd::doctor {
namespace {

/// The highest core of a list such as "0-1,3" that is `limit` or less.
std::optional<unsigned> highest_core(std::string_view list, unsigned limit) {
    std::optional<unsigned> highest;
    for (const std::string& range : split(list, ",")) {
        const std::vector<std::string> ends = split(range, "-");
        const auto first = to_number(ends.front());
        const auto last = to_number(ends.back());
        if (first && last && *first <= limit) {
            highest = std::max(highest.value_or(0), std::min(*last, limit));
        }
    }
    return highest;
}

}  // namespace

void check_registers(const Visit& visit) {
    const Board& board = visit.board;
    const std::string device(
        (board.model.family == Family::pi5 ? hw::rp1_registers : hw::bcm2835_registers).device);
    if (board.has(device)) {
        check_access(visit, device, "gpio");
    } else {
        visit.note(fmt::format(
            "{}, so the kernel writes each edge, which is far slower than gpio.clock_hz.",
            board.is_pi() ? "this kernel has no " + device
                          : "ledd knows only a Raspberry Pi's GPIO registers"));
    }
}

void check_refresh_core(const Visit& visit, std::optional<unsigned> core) {
    const Board& board = visit.board;
    const auto cores = [&](const char* kind) {
        return read_attribute(board.root + "/sys/devices/system/cpu/" + kind).value_or("");
    };
    const auto last = highest_core(cores("present"), ~0U);
    if (!last) {
        return;
    }
    if (!core) {
        if (*last > 0) {
            visit.note(fmt::format(
                "if other work makes it flicker, give it a core of its own: \"refresh_cpu\": {}.",
                *last));
        }
    } else if (*core > *last) {
        visit.problem(fmt::format("this board's last core is {}. Correct refresh_cpu.", *last));
    } else if (*core > 0 && highest_core(cores("isolated"), *core) != core) {
        // Core 0 cannot be spared: the kernel does its own work there.
        const std::string parameter = fmt::format("isolcpus={}", *core);
        const std::string cause =
            fmt::format("core {} is not kept free, so other work makes the LEDs flicker.", *core);
        const std::vector<std::string> words = split(board.written_command_line(), " \t\r\n");
        const auto written = std::ranges::find_if(
            words, [](const std::string& word) { return word.starts_with("isolcpus="); });
        if (written == words.end()) {
            visit.kernel_problem(
                fmt::format("{} Add {} to the kernel command line, and reboot.", cause, parameter),
                parameter);
        } else if (*written == parameter) {
            visit.kernel_problem(fmt::format("{} {} has {}, so reboot.", cause,
                                             board.command_line_file(), parameter),
                                 parameter);
        } else {
            visit.problem(fmt::format("{} Add it to {} in {}, and reboot.", cause, quote(*written),
                                      board.command_line_file()));
        }
    }
}

}  // namespace ledd::doctor
