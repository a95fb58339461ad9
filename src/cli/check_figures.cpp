#include "check_figures.h"

#include <algorithm>
#include <functional>

#include "ledd/chips/table.h"
#include "ledd/power/current.h"

namespace ledd::cli {

StageFigures stage_figures(const config::Chain& chain, const config::Stage& stage) {
    StageFigures figures{.own_ma = power::own_current(chain, stage).typical_ma,
                         .dropper_ohms = power::dropper_of(chain, stage),
                         .heat = power::heat_of(chain, stage)};
    for (const power::Channel& channel : power::channels_of(chain, stage)) {
        figures.channel_ma.push_back(channel.current.typical_ma);
        figures.worst_case_ma.push_back(channel.current.worst_case_ma);
        figures.led_average_ma.push_back(channel.current.typical_ma / chain.scan_rows());
    }
    for (auto* list : {&figures.channel_ma, &figures.worst_case_ma, &figures.led_average_ma}) {
        if (!list->empty() &&
            std::ranges::adjacent_find(*list, std::not_equal_to()) == list->end()) {
            list->erase(list->begin() + 1, list->end());
        }
    }
    return figures;
}

power::Load supply_load(const config::Config& config, const config::Supply& supply) {
    power::Load total;
    for (const config::Chain& chain : config.chains) {
        if (chain.supply == supply.name) {
            const power::Load load = power::load_of(chain);
            total.idle_ma += load.idle_ma;
            total.average_ma += load.average_ma;
            total.max_ma += load.max_ma;
            total.worst_case_ma += load.worst_case_ma;
            total.known = total.known && load.known;
        }
    }
    total.average_ma = std::min(total.average_ma, supply.max_ma.value_or(total.average_ma));
    return total;
}

std::vector<std::string> chip_notes(const config::Config& config) {
    std::vector<std::string> notes;
    for (const config::Chain& chain : config.chains) {
        if (!power::load_of(chain).known) {
            notes.push_back(chain.name +
                            ": The current is unknown without rext_ohms, or at constant "
                            "voltage without series_ohms and the voltages.");
        }
    }
    for (const chips::Chip* chip : chips::all) {
        const bool used = std::ranges::any_of(config.chains, [&](const config::Chain& chain) {
            return std::ranges::count(chain.cascade, chip, &config::Stage::chip) > 0;
        });
        if (used && !chip->note.empty()) {
            notes.push_back(std::string(chip->name).append(": ").append(chip->note));
        }
    }
    return notes;
}

}  // namespace ledd::cli
