// What there is to choose from, so that a client can build its controls.
#include <fmt/core.h>

#include "ledd/render/effects.h"
#include "ledd/render/palette.h"
#include "manager_members.h"

namespace ledd::bus::manager {
namespace {

void add_parameter(const render::EffectParameter& parameter, Value& value) {
    value.container('a', "{sv}", [&] {
        value.entry("name", "s", parameter.name);
        value.entry("type", "s", render::name_of(parameter.type));
        if (!parameter.fallback.empty()) {
            value.entry("default", "s", parameter.fallback);
        }
        if (parameter.highest != 0) {
            value.entry("min", "d", parameter.lowest);
            value.entry("max", "d", parameter.highest);
        }
        if (!parameter.choices.empty()) {
            value.entry(
                "choices", "as",
                std::vector<std::string>(parameter.choices.begin(), parameter.choices.end()));
        }
    });
}

void add_effect(const render::EffectInfo& effect, Value& value) {
    value.container('a', "{sv}", [&] {
        value.entry("name", "s", effect.name);
        value.entry("summary", "s", effect.summary);
        value.entry("needs_matrix", "b", effect.needs_matrix);
        value.entry("parameters", "aa{sv}", [&] {
            value.container('a', "a{sv}", [&] {
                for (const render::EffectParameter& parameter : effect.parameters) {
                    add_parameter(parameter, value);
                }
            });
        });
    });
}

}  // namespace

void effects(const Daemon& /*daemon*/, Value& value) {
    value.container('a', "a{sv}", [&] {
        for (const render::EffectInfo& effect : render::list_effects()) {
            add_effect(effect, value);
        }
    });
}

void palettes(const Daemon& /*daemon*/, Value& value) {
    value.container('a', "(sas)", [&] {
        for (const render::PaletteInfo& palette : render::list_palettes()) {
            std::vector<std::string> colors;
            colors.reserve(palette.colors.size());
            for (const render::Color& color : palette.colors) {
                colors.push_back(
                    fmt::format("#{:02x}{:02x}{:02x}", color.red, color.green, color.blue));
            }
            value.container('r', "sas", [&] {
                value.add(palette.name);
                value.add(colors);
            });
        }
    });
}

void kelvin_range(const Daemon& /*daemon*/, Value& value) {
    value.append("(uu)", render::min_kelvin, render::max_kelvin);
}

}  // namespace ledd::bus::manager
