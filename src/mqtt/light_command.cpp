#include "light_command.h"

#include <fmt/core.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "entities.h"
#include "ledd/base/error.h"
#include "ledd/base/text.h"
#include "ledd/render/color.h"

namespace ledd::mqtt {
namespace {

using Field = nlohmann::ordered_json;

double number_in(const Field& field, std::string_view key, double lowest, double highest) {
    if (!field.is_number() || field.get<double>() < lowest || field.get<double>() > highest) {
        throw InvalidInput(fmt::format("{} is a number from {} to {}", key, lowest, highest));
    }
    return field.get<double>();
}

std::uint32_t seconds_as_ms(const Field& field, std::string_view key) {
    constexpr double day_s = 86'400;
    return static_cast<std::uint32_t>(std::lround(1000 * number_in(field, key, 0, day_s)));
}

std::string hex_color(const Field& field) {
    const bool has_white = field.contains("w");
    if (field.size() != (has_white ? 4U : 3U) || !field.contains("r") || !field.contains("g") ||
        !field.contains("b")) {
        throw InvalidInput("color is an object of r, g, b and perhaps w");
    }
    const auto level = [&](const char* key) {
        return std::lround(number_in(field.at(key), key, 0, 255));
    };
    return fmt::format("#{:02x}{:02x}{:02x}{}", level("r"), level("g"), level("b"),
                       has_white ? fmt::format("{:02x}", level("w")) : "");
}

std::string effect_name(const Field& field) {
    const std::string name = field.is_string() ? field.get<std::string>() : "";
    if (!is_name(name)) {
        throw InvalidInput(fmt::format("effect is an effect's name, or \"{}\"", no_effect));
    }
    return name == no_effect ? "" : name;
}

}  // namespace

LightCommand parse_light_command(std::string_view payload) {
    const Field fields = Field::parse(payload, nullptr, false);
    // The parser stops at a NUL as if it were the end.
    if (!fields.is_object() || payload.find('\0') != std::string_view::npos) {
        throw InvalidInput(R"(expected a JSON object, such as {"state": "ON"})");
    }
    if (!fields.contains("state") || (fields.at("state") != "ON" && fields.at("state") != "OFF")) {
        throw InvalidInput(R"(state is "ON" or "OFF")");
    }
    if (fields.contains("color") && fields.contains("color_temp")) {
        throw InvalidInput("give color or color_temp, not both");
    }
    LightCommand command{.on = fields.at("state") == "ON"};
    for (const auto& item : fields.items()) {
        const std::string& key = item.key();
        if (key == "brightness") {
            command.brightness = number_in(item.value(), key, 0, 255) / 255;
        } else if (key == "color") {
            command.color = hex_color(item.value());
        } else if (key == "color_temp") {
            command.color = fmt::format(
                "{:.0f}K", number_in(item.value(), key, render::min_kelvin, render::max_kelvin));
        } else if (key == "effect") {
            command.effect = effect_name(item.value());
        } else if (key == "transition") {
            command.transition_ms = seconds_as_ms(item.value(), key);
        } else if (key == "flash") {
            command.flash_ms = seconds_as_ms(item.value(), key);
        } else if (key != "state") {
            throw InvalidInput(
                fmt::format("there is no key {}: expected state, brightness, color, color_temp, "
                            "effect, transition or flash",
                            quote(key)));
        }
    }
    if (command.brightness == 0.0) {
        command.on = false;
        command.brightness.reset();
    }
    return command;
}

}  // namespace ledd::mqtt
