// Whether a chain's GPIO lines exist and are free.
#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "checks.h"
#include "ledd/base/file.h"
#include "ledd/base/text.h"
#include "ledd/config/line_pin.h"
#include "ledd/doctor/pin_uses.h"
#include "ledd/hw/port.h"

namespace ledd::doctor {
namespace {

/// Without the running board, only the line's spelling tells whether it is this board's.
void check_spelling(const Visit& visit, const config::Line& line) {
    const Board& board = visit.board;
    const auto pin = config::header_pin_of(line);
    if (pin && line.chip.empty() && board.model.family != Family::other &&
        (pin->header == Header::pi) != board.is_pi()) {
        visit.problem(fmt::format("line {} is a {}'s pin. This board's are named as in \"{}\".",
                                  hw::describe(line), board.is_pi() ? "BeagleBone" : "Raspberry Pi",
                                  spare_lines(board.model.family).front()));
    }
}

/// Whether the pin is there to be a GPIO.
bool check_pin(const Visit& visit, const std::vector<PinUse>& uses, const config::Line& line,
               HeaderPin pin) {
    if (const auto use = std::ranges::find(uses, pin, &PinUse::pin); use != uses.end()) {
        visit.problem(
            fmt::format("line {} is {} of {}, which is in use, and a pin cannot serve both. Choose "
                        "another line{}.",
                        hw::describe(line), use->role, use->owner,
                        use->release.empty() ? "" : ", or " + use->release));
        return false;
    }
    const std::string state = pinmux_state(visit.board, pin).value_or("gpio");
    // These two are I2C2 unless they are told otherwise.
    const bool gpio_by_default = pin != table_pin("P9_19") && pin != table_pin("P9_20");
    if (!state.starts_with("gpio") && (state != "default" || !gpio_by_default)) {
        visit.problem(
            fmt::format("line {} is switched to {}, so as a GPIO it drives nothing. Choose another "
                        "line, or run config-pin {} gpio "
                        "after each boot.",
                        hw::describe(line), quote(state), config_pin_name(pin)));
        return false;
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
    const std::vector<PinUse> uses = pin_uses(visit.board, visit.config);
    bool all_found = true;
    for (const config::Chain& chain : visit.config.chains) {
        const Visit own{visit.config, visit.board, visit.result, chain.name};
        for (const config::Role& role : config::hookup_of(chain.wiring).lines) {
            const auto found = look_up(own, chips, role.line);
            all_found = all_found && found;
            if (chips == nullptr) {
                check_spelling(own, role.line);
            }
            const auto pin = found ? hw::header_pin_of(*found) : pin_on(visit.board, role.line);
            if ((pin && !check_pin(own, uses, role.line, *pin)) || !found) {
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

}  // namespace ledd::doctor
