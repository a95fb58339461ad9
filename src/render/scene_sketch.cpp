// A layer of a scene to a Sketch, and back.
#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "ledd/base/error.h"
#include "ledd/base/text.h"
#include "ledd/render/animation.h"
#include "ledd/render/sketch.h"

namespace ledd::render {
namespace {

/// Calls `use(first, end)` for each stretch of neighbouring pixels that `is_chosen`.
template <typename IsChosen, typename Use>
void for_each_stretch(std::size_t first, std::size_t end, IsChosen is_chosen, Use use) {
    while (first < end) {
        std::size_t stop = first;
        while (stop < end && is_chosen(stop)) {
            ++stop;
        }
        if (stop > first) {
            use(first, stop);
        }
        first = stop + 1;
    }
}

}  // namespace

Sketch Scene::sketch(std::string_view layer, const std::vector<View>& views, Time now) const {
    const Layer& source = layers_[find(layer)];
    Sketch sketch{.views = views,
                  .channels = channels_,
                  .frame = source.bytes,
                  .temperatures = temperatures_};
    sketch.shows.assign(pixels_, Sketch::Shows::nothing);

    std::map<std::uint64_t, const Motion*> oldest_first;
    std::vector<const Fade*> fades;
    for (const Run& run : source.runs) {
        const std::size_t count = run.end - run.first;
        std::fill_n(&sketch.shows[run.first], count,
                    run.motion ? Sketch::Shows::effect : Sketch::Shows::frame);
        if (run.motion) {
            oldest_first.emplace(run.motion->serial, run.motion.get());
        }
        if (!run.is_fading(now)) {
            continue;
        }
        const std::size_t index = std::ranges::find(fades, run.fade.get()) - fades.begin();
        if (index == fades.size()) {
            fades.push_back(run.fade.get());
            Sketch::Fading& fading = sketch.fades.emplace_back();
            fading.time = run.fade->time;
            fading.pixels.resize(pixels_);
            fading.from.resize(pixels_ * channels_);
            std::ranges::copy(run.fade->from, &fading.from[run.fade->offset]);
        }
        std::fill_n(sketch.fades[index].pixels.begin() + static_cast<std::ptrdiff_t>(run.first),
                    count, true);
    }
    for (const auto& entry : oldest_first) {
        const Motion& motion = *entry.second;
        sketch.effects.push_back(
            {motion.view.segment, motion.effect.value_or(EffectRequest{}), motion.start});
    }
    return sketch;
}

std::vector<std::string> Scene::load(std::string_view layer, const Sketch& sketch) {
    Layer& target = layers_[find(layer)];
    target.bytes = sketch.frame;
    target.runs.clear();
    const auto cover_where = [&](const View& view, Sketch::Shows shows, const Run& like) {
        for_each_stretch(
            view.first, view.end(), [&](std::size_t i) { return sketch.shows[i] == shows; },
            [&](std::size_t first, std::size_t end) {
                paint(target.runs, {.first = first, .end = end, .motion = like.motion});
            });
    };
    if (layer == base) {
        paint(target.runs, {.end = pixels_});
        temperatures_ = channels_ > 1 ? sketch.temperatures : std::vector<unsigned>{};
    }
    cover_where(sketch.views.front(), Sketch::Shows::frame, {});

    std::vector<std::string> lost;
    for (const Sketch::Effect& effect : sketch.effects) {
        try {
            const auto view = std::ranges::find(sketch.views, effect.segment, &View::segment);
            if (view == sketch.views.end()) {
                throw InvalidInput(fmt::format("there is no segment {}", quote(effect.segment)));
            }
            cover_where(*view, Sketch::Shows::effect,
                        {.motion = make_motion(*view, effect.request, effect.start, ++serial_)});
        } catch (const InvalidInput& error) {
            lost.push_back(fmt::format("the effect {} cannot run: {}", quote(effect.request.name),
                                       error.what()));
        }
    }

    for (const Sketch::Fading& fading : sketch.fades) {
        const auto fade = make_fade_of(target, {.width = pixels_}, fading.from, fading.time);
        for_each_stretch(
            0, pixels_, [&](std::size_t i) { return bool{fading.pixels[i]}; },
            [&](std::size_t first, std::size_t end) {
                restyle(target.runs, first, end, [&](Run& run) { run.fade = fade; });
            });
    }
    flatten(layers_.size(), visible_);
    return lost;
}

}  // namespace ledd::render
