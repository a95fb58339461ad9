#include "ledd/render/sketch.h"

#include <algorithm>
#include <array>
#include <functional>
#include <limits>

namespace ledd::render {
namespace {

/// Carries anything that is kept pixel by pixel from one shape of a chain to another.
class Refitter {
public:
    Refitter(const std::vector<View>& before, const std::vector<View>& after)
        : before_(before), after_(after) {}

    /// The values of a segment go with it if they stand out as one block, or if it is in `moving`.
    template <typename Value>
    std::vector<Value> carry(const std::vector<Value>& old, Value fresh,
                             const std::vector<std::string>& moving = {}) const {
        std::vector<Value> values(after_.front().pixels());
        copy(old, before_.front(), values, after_.front(), fresh);
        for (const View& to : std::span(after_).subspan(1)) {
            const auto from = std::ranges::find(before_, to.segment, &View::segment);
            if (from != before_.end() && *from != to &&
                (is_block(old, *from) || std::ranges::count(moving, to.segment) != 0)) {
                copy(old, *from, values, to, fresh);
            }
        }
        return values;
    }

    template <typename Level>
    std::vector<Level> carry_frame(const std::vector<Level>& old, std::size_t old_channels,
                                   std::size_t channels) const {
        std::vector<std::array<Level, 4>> pixels(old.size() / old_channels);
        for (std::size_t i = 0; i < pixels.size(); ++i) {
            std::copy_n(&old[i * old_channels], old_channels, pixels[i].begin());
            convert(pixels[i], old_channels, channels);
        }
        std::vector<Level> frame;
        for (const auto& pixel : carry(pixels, {})) {
            frame.insert(frame.end(), pixel.begin(), pixel.begin() + channels);
        }
        return frame;
    }

private:
    template <typename Value>
    static bool is_even(const std::vector<Value>& values, const View& view) {
        const auto end = values.begin() + view.first + view.pixels();
        return std::adjacent_find(values.begin() + view.first, end, std::not_equal_to{}) == end;
    }

    template <typename Value>
    static bool is_block(const std::vector<Value>& values, const View& view) {
        const std::size_t end = view.first + view.pixels();
        return is_even(values, view) &&
               (view.first == 0 || values[view.first - 1] != values[view.first]) &&
               (end == values.size() || values[end] != values[view.first]);
    }

    /// From matrix to matrix by row and column; otherwise along the strip.
    template <typename Value>
    static void copy(const std::vector<Value>& old, const View& from, std::vector<Value>& values,
                     const View& to, Value fresh) {
        const Value beyond = is_even(old, from) ? Value(old[from.first]) : fresh;
        const bool by_rows = from.height > 1 && to.height > 1;
        for (std::size_t i = 0; i < to.pixels(); ++i) {
            const std::size_t source = by_rows ? i / to.width * from.width + i % to.width : i;
            const bool known = source < from.pixels() && (!by_rows || i % to.width < from.width);
            values[to.place_of(i)] = known ? Value(old[from.place_of(source)]) : beyond;
        }
    }

    template <typename Level>
    static void convert(std::array<Level, 4>& pixel, std::size_t from, std::size_t to) {
        if (to == 1) {
            pixel = {std::ranges::max(pixel)};
        } else if (from == 1) {
            pixel = {pixel[0], pixel[0], pixel[0]};
        } else if (to == 3) {
            const auto with_white = [&](int level) {
                return static_cast<Level>(
                    std::min<int>(level + pixel[3], std::numeric_limits<Level>::max()));
            };
            pixel = {with_white(pixel[0]), with_white(pixel[1]), with_white(pixel[2])};
        }
    }

    const std::vector<View>& before_;
    const std::vector<View>& after_;
};

}  // namespace

Sketch refit(const Sketch& sketch, const std::vector<View>& views, std::size_t channels) {
    const Refitter refitter(sketch.views, views);
    std::vector<std::string> with_effects;
    with_effects.reserve(sketch.effects.size());
    for (const Sketch::Effect& effect : sketch.effects) {
        with_effects.push_back(effect.segment);
    }

    Sketch result = sketch;
    result.views = views;
    result.channels = channels;
    result.frame = refitter.carry_frame(sketch.frame, sketch.channels, channels);
    result.shows = refitter.carry(sketch.shows, Sketch::Shows::effect, with_effects);
    for (Sketch::Fading& fade : result.fades) {
        fade.pixels = refitter.carry(fade.pixels, false);
        fade.from = refitter.carry_frame(fade.from, sketch.channels, channels);
    }
    return result;
}

}  // namespace ledd::render
