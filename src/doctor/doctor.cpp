#include "ledd/doctor/doctor.h"

#include <algorithm>

#include "checks.h"
#include "ledd/base/file.h"
#include "ledd/base/text.h"
#include "ledd/hw/lines.h"

namespace ledd::doctor {
namespace {

void add_once(std::vector<std::string>& list, const std::string& chain, std::string_view text) {
    const std::string line = printable((chain.empty() ? "" : chain + ": ").append(text));
    if (std::ranges::find(list, line) == list.end()) {
        list.push_back(line);
    }
}

}  // namespace

void Visit::problem(std::string_view text) const {
    add_once(result.problems, chain, text);
}

void Visit::note(std::string_view text) const {
    add_once(result.notes, chain, text);
}

Examination examine(const config::Config& config, const std::string& root,
                    const hw::GpioChips* chips) {
    const Board board(root);
    Examination result{.board = board.name};
    for (const config::Chain& chain : config.chains) {
        const Visit visit{config, board, result, chain.name};
        if (const config::Spi* spi = config::spi_of(chain.wiring)) {
            check_spi(visit, chain, *spi);
        }
        if (const config::Pwm* pwm = config::hookup_of(chain.wiring).pwm) {
            check_pwm(visit, *pwm);
        }
    }
    const Visit visit{config, board, result};
    check_bufsiz(visit);
    check_lines(visit, chips);
    return result;
}

Examination examine(const config::Config& config, const std::string& root) {
    const bool has_lines = std::ranges::any_of(config.chains, [](const config::Chain& chain) {
        return !hw::roles_of(chain.wiring).empty();
    });
    if (!has_lines || real_path(root) != "/") {
        return examine(config, root, nullptr);
    }
    const hw::GpioChips chips = hw::scan_gpio_chips();
    return examine(config, root, &chips);
}

std::vector<std::string> findings(const config::Config& config, const std::string& root) {
    return examine(config, root).problems;
}

}  // namespace ledd::doctor
