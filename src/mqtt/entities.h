// The model in Home Assistant's terms: the payloads that announce each entity, and its state.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "model.h"
#include "topics.h"

namespace ledd::mqtt {

using Payloads = std::map<Entity, std::string>;

/// What Home Assistant calls it when no effect runs.
inline constexpr std::string_view no_effect = "off";

Payloads configs_of(const Model& model, const Topics& topics, const std::string& board_name);
Payloads states_of(const Model& model);

}  // namespace ledd::mqtt
