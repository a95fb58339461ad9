#include "ledd/daemon/chain.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ledd/base/log.h"
#include "ledd/base/text.h"
#include "ledd/daemon/errors.h"
#include "ledd/daemon/snapshot.h"

namespace ledd::daemon {
namespace {

std::vector<double> simulated_light(const sim::Board& simulator, const config::Chain& chain) {
    std::vector<double> light;
    for (const config::Chain& part : config::wired_parts(chain)) {
        std::vector<double> of_part = simulator.shown(part.name);
        of_part.resize(part.levels());
        light.insert(light.end(), of_part.begin(), of_part.end());
    }
    return light;
}

}  // namespace

Chain::Chain(const Context& context, const config::Chain& config, output::Look look, Cue cue)
    : context_(context),
      request_{std::make_shared<const config::Chain>(config), std::move(look)},
      draft_(request_.look),
      cue_(std::move(cue)),
      views_(render::views_of(config)),
      replies_(config.frame_bytes()),
      expiry_(context.loop,
              [this] {
                  end_layers(layers_.expired(current_time()));
                  schedule_expiry();
              }),
      fade_end_(context.loop, [this] { announce_light(); }),
      picture_watch_(context.loop, *this, [this] { context_.on_change(*this, Change::shown); }),
      news_(context.loop, [this] { read_report(); }) {
    watch_fades();
}

void Chain::attach(std::unique_ptr<output::Driver> driver) {
    worker_ = std::make_unique<output::Worker>(context_.board, context_.supplies, request_,
                                               std::move(driver), [this] { news_.ring(); });
}

void Chain::resend() {
    ++request_.sequence;
    unposted_ = true;
    release();
}

void Chain::release() {
    if (!context_.holding && std::exchange(unposted_, false)) {
        worker_->post(request_);
    }
}

void Chain::stop(config::OnStop how) {
    if (worker_) {
        worker_->signal(how == config::OnStop::keep ? output::Mailbox::stop_lit
                                                    : output::Mailbox::stop_dark);
    }
}

void Chain::detach() {
    worker_.reset();
}

void Chain::reconfigure(const config::Chain& config) {
    if (config.brightness != request_.chain->brightness) {
        cue_.preset.clear();
    }
    output::Look look = restored_look(config, snapshot());
    carry_layers(config, look.scene);
    request_.look = std::move(look);
    request_.chain = std::make_shared<const config::Chain>(config);
    views_ = render::views_of(config);
    replies_.set_frame_bytes(config.frame_bytes());
    rehearsal_.reset();
    layout_.reset();
    watch_fades();
}

void Chain::await(Time deadline) {
    worker_->notices().await(request_.sequence, deadline);
    read_report();
}

/// The worker would not send a picture that does not fit, but it would still be the one asked for.
void Chain::rehearse_draft(Duration lasting) {
    if (!config().can_dim()) {
        if (!rehearsal_) {
            rehearsal_.emplace(config());
        }
        const Time now = current_time();
        for (const Time moment : {now, now + lasting}) {
            const output::Wish wish = rehearsal_->compose(draft_, moment, 1);
            if (const auto reason = rehearsal_->refusal(wish, worker_->room_ma())) {
                throw OverBudget(*reason);
            }
        }
    }
}

const render::View* Chain::view(std::string_view segment) const {
    const auto found = std::ranges::find(views_, segment, &render::View::segment);
    return found != views_.end() ? &*found : nullptr;
}

std::size_t Chain::index_of(const render::View& view) const {
    return std::ranges::find(views_, view.segment, &render::View::segment) - views_.begin();
}

std::vector<std::uint8_t> Chain::shown(const render::View& view) const {
    std::vector<double> light = context_.simulator != nullptr
                                    ? simulated_light(*context_.simulator, config())
                                    : worker_->notices().shown(config().max_level());
    light.resize(config().levels());
    std::vector<std::uint8_t> outputs(light.size());
    std::ranges::transform(light, outputs.begin(), [](double share) {
        return static_cast<std::uint8_t>(std::lround(255 * std::min(share, 1.0)));
    });

    if (!layout_) {
        layout_.emplace(config());
    }
    std::vector<std::uint8_t> frame(config().frame_bytes());
    layout_->to_frame(outputs, frame);
    render::Scene whole(config());
    whole.set_frame(render::Scene::base, views_.front(), frame);
    return whole.frame(view);
}

void Chain::read_report() {
    const output::Report report = worker_->notices().read();
    const bool ok = report.problem == output::Problem::none;
    if (std::string state = ok ? "ok" : printable(report.cause); state != state_) {
        state_ = std::move(state);
        if (state_log_.allow(current_time())) {
            log::write(
                ok ? log::Level::info : log::Level::error,
                fmt::format("{}: {}{}{}", config().name, ok ? "working again" : state_,
                            report.problem == output::Problem::hardware ? "; retrying" : "",
                            state_log_.spent() ? " (no more of this for some minutes)" : ""));
        }
        context_.on_change(*this, Change::state);
    }
    if (std::exchange(limiting_, report.limiting) != report.limiting) {
        context_.on_change(*this, Change::limiting);
    }
    replies_.answer(report);
    picture_watch_.look();
}

}  // namespace ledd::daemon
