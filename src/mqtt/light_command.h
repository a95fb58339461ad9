// A command to a light, in the JSON that Home Assistant sends.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace ledd::mqtt {

struct LightCommand {
    bool on = false;
    std::optional<double> brightness;   ///< Above 0, up to 1.
    std::optional<std::string> color;   ///< As ledd takes colours.
    std::optional<std::string> effect;  ///< Empty ends it.
    std::uint32_t transition_ms = 0;
    std::uint32_t flash_ms = 0;
};

/// Throws InvalidInput.
LightCommand parse_light_command(std::string_view payload);

}  // namespace ledd::mqtt
