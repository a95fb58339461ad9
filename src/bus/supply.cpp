#include "ledd/power/load.h"
#include "objects.h"

namespace ledd::bus {
namespace supply {

template <typename Measure>
double total(const SupplyObject& object, Measure measure) {
    double sum = 0;
    for (const auto& chain : object.daemon.chains().all()) {
        sum += chain->config().supply == object.supply.name ? measure(*chain) : 0;
    }
    return sum;
}

double volts(const SupplyObject& object) {
    return object.supply.volts.value_or(0);
}

double budget_ma(const SupplyObject& object) {
    return object.supply.max_ma.value_or(0);
}

double max_ma(const SupplyObject& object) {
    return total(object, [](const auto& chain) { return power::load_of(chain.config()).max_ma; });
}

double current_ma(const SupplyObject& object) {
    return object.daemon.supplies().current_ma(object.supply.name);
}

bool limiting(const SupplyObject& object) {
    return total(object, [](const auto& chain) { return chain.report().limiting ? 1.0 : 0.0; }) > 0;
}

std::vector<std::string> chains(const SupplyObject& object) {
    std::vector<std::string> names;
    for (const config::Chain& chain : object.daemon.config().chains) {
        if (chain.supply == object.supply.name) {
            names.push_back(chain.name);
        }
    }
    return names;
}

template <auto getter>
constexpr auto get = property<SupplyObject, getter>;

const sd_bus_vtable vtable[] = {
    SD_BUS_VTABLE_START(0),
    SD_BUS_PROPERTY("Volts", "d", get<volts>, 0, signalled),
    SD_BUS_PROPERTY("BudgetMa", "d", get<budget_ma>, 0, signalled),
    SD_BUS_PROPERTY("MaxMa", "d", get<max_ma>, 0, signalled),
    SD_BUS_PROPERTY("CurrentMa", "d", get<current_ma>, 0, fast_moving),
    SD_BUS_PROPERTY("Limiting", "b", get<limiting>, 0, signalled),
    SD_BUS_PROPERTY("Chains", "as", get<chains>, 0, signalled),
    SD_BUS_VTABLE_END,
};

}  // namespace supply

Slot publish_supply(sd_bus* bus, const std::string& path, SupplyObject& object) {
    return add_vtable(bus, path, supply_interface, supply::vtable, &object);
}

}  // namespace ledd::bus
