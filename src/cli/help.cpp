#include "ledd/cli/help.h"

#include <fmt/core.h>

#include "ledd/render/effects.h"

namespace ledd::cli {

std::string effect_notes() {
    std::string text = "Effects, and their parameters with the defaults:\n";
    for (const render::EffectInfo& effect : render::list_effects()) {
        text += fmt::format("  {:<9} {}\n{:11}", effect.name, effect.summary, "");
        for (const render::EffectParameter& parameter : effect.parameters) {
            text += fmt::format(" {}={}", parameter.name,
                                parameter.fallback.empty() ? "(required)" : parameter.fallback);
        }
        text += '\n';
    }
    return text + '\n';
}

std::string color_notes() {
    return "A colour is #rgb, #rrggbb, #rrggbbww, a CSS colour name, on or off.\n"
           "In a shell, leave out the # or put the colour in quotes.\n\n";
}

}  // namespace ledd::cli
