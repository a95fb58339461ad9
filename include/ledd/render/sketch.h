// One layer of a scene as plain data, which can be stored, and fitted to a chain of another shape.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "ledd/render/fade.h"
#include "ledd/render/scene.h"

namespace ledd::render {

struct Sketch {
    enum class Shows : std::uint8_t {
        effect,  ///< The newest one that was started on it. With none, as `nothing`.
        frame,
        nothing,  ///< What is beneath. The base layer shows its frame.
    };

    struct Effect {
        std::string segment;
        EffectRequest request;
        Time start;
    };

    struct Fading {
        Transition time;
        std::vector<bool> pixels;         ///< Whether each takes part.
        std::vector<std::uint16_t> from;  ///< As long as the frame.
    };

    std::vector<View> views;  ///< Of the chain that it was made for, the whole chain first.
    std::size_t channels = 0;
    std::vector<std::uint8_t> frame;
    std::vector<Shows> shows;     ///< For each pixel.
    std::vector<Effect> effects;  ///< Oldest first.
    std::vector<Fading> fades;
    std::vector<unsigned> temperatures;  ///< Those that colours in the frame were given as.
};

/// Pixels keep their place. A chain or segment of one colour has that colour at its new size and
/// place, and an effect goes with its segment; other pixels that are new are dark.
Sketch refit(const Sketch& sketch, const std::vector<View>& views, std::size_t channels);

}  // namespace ledd::render
