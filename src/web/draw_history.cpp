#include "draw_history.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <vector>

#include "ledd/base/text.h"

namespace ledd::web {

void DrawHistory::record(std::int64_t second, const client::Snapshot& supplies) {
    for (const client::Snapshot& supply : supplies) {
        Reading& reading = readings_[supply.at("name").get<std::string>()][second];
        reading.ma = std::max(reading.ma, std::lround(supply.at("current_ma").get<double>()));
        reading.limiting = reading.limiting || supply.at("limiting").get<bool>();
    }
}

std::string DrawHistory::json(std::int64_t second) {
    constexpr std::int64_t span_s = 300;
    std::vector<std::string> supplies;
    for (auto& [name, readings] : readings_) {
        readings.erase(readings.begin(), readings.lower_bound(second - span_s));
        std::string points;
        for (const auto& [then, reading] : readings) {
            points += fmt::format("{}[{},{},{:d}]", points.empty() ? "" : ",", second - then,
                                  reading.ma, reading.limiting);
        }
        supplies.push_back(fmt::format("{}:[{}]", client::Snapshot(name).dump(), points));
    }
    std::erase_if(readings_, [](const auto& entry) { return entry.second.empty(); });
    return fmt::format(R"({{"second":{},"span_s":{},"supplies":{{{}}}}})", second, span_s,
                       join(supplies, ","));
}

}  // namespace ledd::web
