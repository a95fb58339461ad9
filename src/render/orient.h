#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "ledd/render/scene.h"

namespace ledd::render {

/// Turns pixels from a view's order into the chain's, or back.
template <typename Value>
void orient(const View& view, std::span<Value> values, std::size_t channels) {
    if (!view.reversed) {
        return;
    }
    std::ranges::reverse(values);
    for (std::size_t i = 0; i < values.size(); i += channels) {
        std::ranges::reverse(values.subspan(i, channels));
    }
}

}  // namespace ledd::render
