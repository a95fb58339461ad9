// Whether a chain's GPIO lines and PWM channel exist and are free.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "checks.h"
#include "ledd/base/file.h"
#include "ledd/base/text.h"
#include "ledd/hw/lines.h"
#include "ledd/hw/pwm.h"

namespace ledd::doctor {
namespace {

/// Where the stock overlays put an SPI bus.
struct BusPins {
    std::optional<Family> family;  ///< Every Pi, if there is none.
    unsigned bus;
    std::array<std::string_view, 3> signals;  ///< MISO, MOSI, clock
    std::array<std::string_view, 3> selects;
};

constexpr std::array bus_pins{
    BusPins{std::nullopt, 0, {"GPIO9", "GPIO10", "GPIO11"}, {"GPIO8", "GPIO7"}},
    BusPins{std::nullopt, 1, {"GPIO19", "GPIO20", "GPIO21"}, {"GPIO18", "GPIO17", "GPIO16"}},
    BusPins{Family::pi4, 3, {"GPIO1", "GPIO2", "GPIO3"}, {"GPIO0", "GPIO24"}},
    BusPins{Family::pi4, 4, {"GPIO5", "GPIO6", "GPIO7"}, {"GPIO4", "GPIO25"}},
    BusPins{Family::pi4, 5, {"GPIO13", "GPIO14", "GPIO15"}, {"GPIO12", "GPIO26"}},
    BusPins{Family::pi4, 6, {"GPIO19", "GPIO20", "GPIO21"}, {"GPIO18", "GPIO27"}},
    BusPins{Family::pi5, 2, {"GPIO1", "GPIO2", "GPIO3"}, {"GPIO0", "GPIO24"}},
    BusPins{Family::pi5, 3, {"GPIO5", "GPIO6", "GPIO7"}, {"GPIO4", "GPIO25"}},
    BusPins{Family::pi5, 5, {"GPIO13", "GPIO14", "GPIO15"}, {"GPIO12", "GPIO26"}},
    BusPins{Family::beaglebone, 0, {"P9_21", "P9_18", "P9_22"}, {"P9_17"}},
    BusPins{Family::beaglebone, 1, {"P9_29", "P9_30", "P9_31"}, {"P9_28"}},
};

bool is_header_chip(const std::string& label) {
    return label.starts_with("pinctrl-bcm2") || label == "pinctrl-rp1";
}

/// The name in `bus_pins`, in lower case. On a Pi's header the offset is the GPIO number.
std::string header_name(const config::Line& line, const std::optional<hw::FoundLine>& found) {
    if (found && is_header_chip(found->chip->label)) {
        return fmt::format("gpio{}", found->offset);
    }
    const auto* offset = std::get_if<unsigned>(&line.id);
    if (!found && offset != nullptr) {
        const bool on_header = is_header_chip(line.chip) || base_name(line.chip) == "gpiochip0";
        return on_header ? fmt::format("gpio{}", *offset) : "";
    }
    const std::string& name =
        found ? found->chip->lines[found->offset].name : std::get<std::string>(line.id);
    return lower_case(split(name, " ").front());
}

/// A BeagleBone can have a bus's device while its pins are GPIOs, so there only use counts.
bool bus_in_use(const Visit& visit, unsigned bus) {
    const Board& board = visit.board;
    const bool configured =
        std::ranges::any_of(visit.config.chains, [&](const config::Chain& chain) {
            const config::Spi* spi = config::spi_of(chain.wiring);
            return spi != nullptr && bus_number(board, spi->device) == bus;
        });
    return configured ||
           (board.is_pi() && exists(fmt::format("{}/sys/class/spi_master/spi{}", board.root, bus)));
}

/// What the pin does for the bus, if anything.
std::string role_on_bus(const Board& board, const BusPins& pins, const std::string& name) {
    constexpr std::array<std::string_view, 3> signals{"MISO", "MOSI", "clock"};
    const bool no_miso = board.has_line(fmt::format("dtoverlay=spi{}", pins.bus), "no_miso");
    for (std::size_t i = no_miso ? 1 : 0; i < signals.size(); ++i) {
        if (name == lower_case(pins.signals.at(i))) {
            return std::string(signals.at(i));
        }
    }
    const bool no_selects = board.has_line(fmt::format("dtoverlay=spi{}-0cs", pins.bus), "");
    for (std::size_t i = 0; i < pins.selects.size() && !no_selects; ++i) {
        if (name == lower_case(pins.selects.at(i)) &&
            exists(fmt::format("{}/dev/spidev{}.{}", board.root, pins.bus, i))) {
            return fmt::format("chip select {}", i);
        }
    }
    return {};
}

bool check_not_on_spi(const Visit& visit, const config::Line& line, const std::string& name) {
    const Board& board = visit.board;
    for (const BusPins& pins : bus_pins) {
        const bool here = pins.family ? *pins.family == board.model.family : board.is_pi();
        const std::string role = here && !name.empty() ? role_on_bus(board, pins, name) : "";
        if (!role.empty() && bus_in_use(visit, pins.bus)) {
            visit.problem(
                fmt::format("line {} is the {} of SPI{}, which is in use, and a pin "
                            "cannot serve both. Choose another line.",
                            hw::describe(line), role, pins.bus));
            return false;
        }
    }
    return true;
}

std::optional<hw::FoundLine> look_up(const Visit& visit, const hw::GpioChips* chips,
                                     const config::Line& line) {
    if (chips == nullptr) {
        return std::nullopt;
    }
    try {
        return hw::find_line(*chips, line);
    } catch (const hw::Error& error) {
        if (chips->failures.empty()) {
            const std::string_view text = error.what();
            visit.problem(fmt::format("{}{}", text, text.ends_with('?') ? "" : "."));
        } else {
            visit.note(
                "not every line could be looked up, because a GPIO chip cannot be opened. "
                "Run sudo leddctl doctor.");
        }
        return std::nullopt;
    }
}

}  // namespace

void check_lines(const Visit& visit, const hw::GpioChips* chips) {
    std::map<std::pair<std::string, unsigned>, std::string> users;
    bool all_found = true;
    for (const config::Chain& chain : visit.config.chains) {
        const Visit own{visit.config, visit.board, visit.result, chain.name};
        for (const hw::Role& role : hw::roles_of(chain.wiring)) {
            const auto found = look_up(own, chips, role.line);
            all_found = all_found && found;
            if (!check_not_on_spi(own, role.line, header_name(role.line, found)) || !found) {
                continue;
            }
            const std::string name = hw::describe(role.line);
            const hw::GpioLine& line = found->chip->lines[found->offset];
            const auto user = users.emplace(std::pair(found->chip->path, found->offset),
                                            fmt::format("{} of chain {}", name, chain.name));
            if (!user.second) {
                own.problem(fmt::format("line {} is the same pin as line {}. Choose another line.",
                                        name, user.first->second));
            } else if (hw::is_taken(line) && !line.consumer.starts_with("ledd:")) {
                own.problem(
                    fmt::format("line {} is held by {}. Free it, or choose another line.", name,
                                line.consumer.empty() ? "the kernel" : quote(line.consumer)));
            }
            check_access(visit, found->chip->path, "gpio");
        }
    }
    if (all_found) {
        return;
    }
    if (chips == nullptr) {
        visit.note("line names are not looked up, which takes the running board.");
    }
    for (const std::string& node : list_directory(visit.board.root + "/dev", "gpiochip")) {
        check_access(visit, "/dev/" + node, "gpio");
    }
}

void check_pwm(const Visit& visit, const config::Pwm& pwm) {
    const Board& board = visit.board;
    try {
        const std::string chip = "/sys/class/pwm/" + base_name(hw::find_pwm_chip(pwm, board.root));
        const auto channels = to_number(read_attribute(board.root + chip + "/npwm").value_or(""));
        if (channels && pwm.channel >= *channels) {
            visit.problem(
                fmt::format("PWM chip {} has {} channels, counted from 0. Correct "
                            "pwm.channel.",
                            quote(pwm.chip), *channels));
        }
        check_access(visit, chip + "/export", "gpio");
    } catch (const hw::Error& error) {
        visit.problem(fmt::format(
            "{}. Correct pwm.chip, or {} and reboot.", error.what(),
            board.is_pi() ? fmt::format("add dtoverlay=pwm to {}/config.txt", board.boot)
                          : "enable the PWM in the device tree"));
    }
}

}  // namespace ledd::doctor
