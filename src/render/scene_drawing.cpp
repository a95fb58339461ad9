// What a scene shows at a moment, and the fades that start from there.
#include <algorithm>
#include <cstdlib>
#include <limits>
#include <utility>

#include "ledd/render/animation.h"
#include "ledd/render/scene.h"
#include "orient.h"

namespace ledd::render {

std::optional<Time> Scene::render(Time now, Picture& picture) const {
    // Both, so that the first fade after a still picture does not allocate.
    picture.coarse.resize(pixels_ * channels_);
    picture.fine.resize(pixels_ * channels_);
    picture.is_fine = false;

    std::optional<Time> next;
    for (const Run& run : visible_) {
        picture.is_fine |= run.shows_effect(now) || run.is_fading(now);
        next = sooner(next, run.next_change(now));
    }
    if (picture.is_fine) {
        draw(visible_, now, picture.fine);
        return next;
    }
    for (const Run& run : visible_) {
        const std::size_t offset = run.first * channels_;
        std::copy_n(&layers_[run.layer].bytes[offset], (run.end - run.first) * channels_,
                    &picture.coarse[offset]);
    }
    return std::nullopt;
}

void Scene::draw(const Runs& runs, Time now, std::span<std::uint16_t> fine) const {
    for (const Run& run : runs) {
        const std::size_t offset = run.first * channels_;
        const auto part = fine.subspan(offset, (run.end - run.first) * channels_);
        if (run.shows_effect(now)) {
            const View& view = run.motion->view;
            const std::size_t first = view.reversed ? view.end() - run.end : run.first - view.first;
            run.motion->animation->draw(run.motion->age(now), first, part);
            orient(view, part, channels_);
        } else {
            const std::uint8_t* still = &layers_[run.layer].bytes[offset];
            std::transform(still, still + part.size(), part.begin(), to_fine);
        }
        if (run.is_fading(now)) {
            run.fade->blend(now, offset, part);
        }
    }
}

void Scene::fade_into(std::string_view layer, const View& view, Transition time,
                      const std::function<void()>& change) {
    if (time.length <= Duration{}) {
        change();
        return;
    }
    // Where this layer is clear, the fade starts from what is beneath.
    const std::size_t index = find(layer);
    Runs runs;
    flatten(index + 1, runs);
    std::vector<std::uint16_t> shown(pixels_ * channels_);
    draw(runs, time.start, shown);

    change();
    const auto fade = make_fade_of(layers_[index], view, shown, time);
    restyle(layers_[index].runs, view.first, view.end(), [&](Run& run) { run.fade = fade; });
    flatten(layers_.size(), visible_);
}

/// From the view's part of `shown`, which is as long as the chain's frame, to what `layer` has.
std::shared_ptr<const Fade> Scene::make_fade_of(const Layer& layer, const View& view,
                                                std::span<const std::uint16_t> shown,
                                                Transition time) const {
    const std::size_t offset = view.first * channels_;
    const auto from = shown.subspan(offset, view.pixels() * channels_);
    Fade fade{.time = time, .offset = offset, .from = {from.begin(), from.end()}};
    for (std::size_t i = 0; i < from.size(); ++i) {
        fade.steps = std::max(fade.steps, std::abs(to_fine(layer.bytes[offset + i]) - from[i]));
    }
    if (std::ranges::any_of(layer.runs, [&](const Run& run) {
            return run.motion && run.overlaps(view.first, view.end());
        })) {
        fade.steps = std::numeric_limits<std::uint16_t>::max();
    }
    return std::make_shared<Fade>(std::move(fade));
}

}  // namespace ledd::render
