// The layers of a chain: those of clients, of streams and of network inputs.
#include <algorithm>
#include <utility>

#include "ledd/base/log.h"
#include "ledd/daemon/chain.h"
#include "ledd/render/sketch.h"

namespace ledd::daemon {

void Chain::edit_layer(const Layer& layer, const Edit& edit, Duration lasting) {
    layers_.check(layer);
    draft_ = request_.look;
    draft_.scene.open_layer(layer.name, layer.priority);
    edit(draft_.scene);
    rehearse_draft(lasting);
    std::swap(request_.look, draft_);
    resend();
    note_layer(layer);
    schedule_expiry();
}

void Chain::feed(const Layer& layer, const render::View& view,
                 std::span<const std::uint8_t> frame) {
    request_.look.scene.open_layer(layer.name, layer.priority);
    const bool is_first = look().scene.is_clear(layer.name);
    request_.look.scene.set_frame(layer.name, view, frame);
    resend();
    if (is_first) {
        warn_if_unseen(layer, view);
    }
    note_layer(layer);
}

/// Someone at a lighting desk sees only that the LEDs do not follow.
void Chain::warn_if_unseen(const Layer& layer, const render::View& view) {
    std::string cause;
    if (const auto hider = look().scene.hider_of(layer.name)) {
        cause = fmt::format("the layer {} is above it", *hider);
    }
    for (std::size_t i = 0; i < views_.size(); ++i) {
        const output::Dimmer& dimmer = look().dimmers[i];
        if (dimmer.first <= view.first && view.end() <= dimmer.end &&
            (!dimmer.is_on() || dimmer.brightness.to == 0)) {
            cause = fmt::format("{}{}{} is {}", config().name, i == 0 ? "" : "/", views_[i].segment,
                                dimmer.is_on() ? "at brightness 0" : "switched off");
        }
    }
    if (!cause.empty() && unseen_log_.allow(current_time())) {
        log::warning("{}: {} is receiving from {}, but cannot be seen: {}", config().name,
                     layer.name, layer.owner, cause);
    }
}

void Chain::note_layer(const Layer& layer) {
    if (layers_.put(layer)) {
        context_.on_change(*this, Change::layers);
    }
}

void Chain::end_layers(const std::vector<std::string>& names) {
    bool any_ended = false;
    for (const std::string& name : names) {
        any_ended |= layers_.remove(name);
        request_.look.scene.close_layer(name);
        streams_.erase(name);
    }
    if (any_ended) {
        resend();
        context_.on_change(*this, Change::layers);
    }
}

void Chain::schedule_expiry() {
    if (const auto next = layers_.next_expiry()) {
        expiry_.start(*next - current_time());
    } else {
        expiry_.stop();
    }
}

Fd Chain::open_stream(const render::View& view, int priority, const std::string& owner) {
    const Layer layer{
        .name = fmt::format("stream:{}", ++streams_opened_), .priority = priority, .owner = owner};
    layers_.check(layer);
    auto stream = std::make_unique<net::Stream>(
        context_.loop, view.pixels() * config().channels_per_pixel(),
        [this, layer, segment = view.segment](std::span<const std::uint8_t> frame) {
            feed(layer, *this->view(segment), frame);
        },
        [this, name = layer.name] { end_layers({name}); });
    Fd writer = stream->take_writer();
    streams_[layer.name] = {view.segment, std::move(stream)};
    request_.look.scene.open_layer(layer.name, priority);
    note_layer(layer);
    return writer;
}

/// Puts every layer into `next`, a scene for the same chain under another config.
void Chain::carry_layers(const config::Chain& config, render::Scene& next) {
    const std::vector<render::View> views = render::views_of(config);
    const std::size_t channels = config.channels_per_pixel();
    const std::vector<Layer> layers = layers_.topmost_first();
    for (auto layer = layers.rbegin(); layer != layers.rend(); ++layer) {
        if (const auto stream = streams_.find(layer->name); stream != streams_.end()) {
            const render::View* from = view(stream->second.segment);
            const auto to = std::ranges::find(views, from->segment, &render::View::segment);
            if (to == views.end() || to->pixels() != from->pixels() ||
                channels != request_.chain->channels_per_pixel()) {
                log::warning("{}: {} is closed, since its frames no longer fit", config.name,
                             layer->name);
                streams_.erase(stream);
                layers_.remove(layer->name);
                continue;
            }
        }
        const render::Sketch sketch = look().scene.sketch(layer->name, views_, current_time());
        next.open_layer(layer->name, layer->priority);
        for (const std::string& lost : next.load(layer->name, refit(sketch, views, channels))) {
            log::warning("{}: layer {}: {}", config.name, layer->name, lost);
        }
    }
}

}  // namespace ledd::daemon
