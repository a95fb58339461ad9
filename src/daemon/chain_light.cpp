// What clients, presets and the schedule ask of a chain's own picture and dimmers.
#include <fmt/core.h>

#include <utility>

#include "ledd/base/error.h"
#include "ledd/daemon/chain.h"

namespace ledd::daemon {

void Chain::edit(const Edit& edit, Duration lasting) {
    draft_ = request_.look;
    edit(draft_.scene);
    rehearse_draft(lasting);
    commit_draft({});
}

void Chain::adjust(const render::View& view, const Adjustment& adjustment) {
    const Time now = current_time();
    const std::size_t index = index_of(view);
    draft_ = request_.look;
    Light(draft_, config(), view, index).adjust(adjustment, now);
    rehearse_draft(adjustment.fade);

    const output::Dimmer& before = request_.look.dimmers[index];
    const output::Dimmer& after = draft_.dimmers[index];
    Cue cue = adjustment.changes_picture() ? Cue{} : cue_;
    if (before.is_on() != after.is_on() || before.brightness.to != after.brightness.to) {
        cue.preset.clear();
    }
    // Its next step would switch the chain on again.
    if (index == 0 && adjustment.on && !cue.playlist.empty()) {
        cue.hold.start = cue.paused ? now : cue.hold.start;
        cue.paused = !after.is_on();
    }
    commit_draft(cue);
}

void Chain::draft_preset(const Snapshot& preset, render::Transition fade) {
    render::Sketch picture = refit(preset.picture, views_, config().channels_per_pixel());
    for (render::Sketch::Effect& effect : picture.effects) {
        effect.start = fade.start;
    }
    const auto adjustment_for = [&](const render::View& view) {
        const auto saved = preset.dimmers.find(view.segment);
        return saved == preset.dimmers.end() ? Adjustment{}
                                             : Adjustment{.on = saved->second.is_on(),
                                                          .brightness = saved->second.brightness.to,
                                                          .fade = fade.length};
    };

    draft_ = request_.look;
    const render::View& whole = views_.front();
    const render::Transition unless_dark =
        Light(draft_, config(), whole, 0).picture_fade(adjustment_for(whole), fade.start);
    draft_.scene.fade_into(render::Scene::base, whole, unless_dark, [&] {
        if (const auto lost = draft_.scene.load(render::Scene::base, picture); !lost.empty()) {
            throw InvalidInput(
                fmt::format("the preset no longer fits {}: {}", config().name, lost.front()));
        }
    });
    for (std::size_t i = 0; i < views_.size(); ++i) {
        Adjustment adjustment = adjustment_for(views_[i]);
        adjustment.fade = i == 0 ? fade.length : unless_dark.length;
        Light(draft_, config(), views_[i], i).adjust(adjustment, fade.start);
    }
    rehearse_draft(fade.length);
}

void Chain::commit_draft(const Cue& cue) {
    std::swap(request_.look, draft_);
    resend();
    set_cue(cue);
}

void Chain::set_cue(const Cue& cue) {
    cue_ = cue;
    announce_light();
}

// A fade that ends is a change too.
void Chain::announce_light() {
    watch_fades();
    context_.on_change(*this, Change::light);
}

void Chain::watch_fades() {
    const Time now = current_time();
    std::optional<Time> first_end;
    for (std::size_t i = 0; i < views_.size(); ++i) {
        for (const render::Transition& fade :
             {look().scene.last_fade_on(views_[i]), look().dimmers[i].brightness.time,
              look().dimmers[i].on.time}) {
            if (fade.is_running(now)) {
                first_end = render::sooner(first_end, fade.end());
            }
        }
    }
    if (first_end) {
        fade_end_.start(*first_end - now);
    } else {
        fade_end_.stop();
    }
}

Reading Chain::read(std::size_t view) const {
    return read_light(look(), views_[view], view, current_time());
}

Snapshot Chain::snapshot() const {
    Snapshot snapshot = take_snapshot(config(), look(), current_time());
    snapshot.cue = cue_;
    return snapshot;
}

}  // namespace ledd::daemon
